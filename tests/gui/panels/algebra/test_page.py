import numpy as np
import pytest
from PySide6.QtGui import QFont

from tests.support.mouse import picture, show
from wassvar import metric_algebra
from wassvar.algebra.reports.document import Paragraph
from wassvar.algebra.reports.report import primes_report
from wassvar.pictures.primitives.theme import DARK
from wassvar.polynomials.expression import (
    Absolute,
    Listing,
    Power,
    Product,
    Quotient,
    Root,
    Symbol,
    add,
    indexed,
)
from wassvar_gui.panels.algebra.page import PageLayout
from wassvar_gui.panels.algebra.typesetter import Typesetter
from wassvar_gui.panels.algebra.view import PageView

X, LONG = Symbol("x"), add(indexed("mu", 30))


@pytest.fixture
def setter(qapp):
    return Typesetter(QFont(), 14)


def letters(box, x=0.0, y=0.0):
    """Each run of letters with its place, in the order of reading."""
    own = [(box.letters[1], x, y)] if box.letters and box.letters[1] else []
    return own + [run for dx, dy, part in box.parts for run in letters(part, x + dx, y + dy)]


def spelt(box):
    return "".join(run for run, _, _ in letters(box))


def test_a_fraction_is_stacked_and_indices_leave_the_baseline(setter):
    heights = {run: y for run, _, y in letters(setter.box(Quotient(Power(Symbol("mu", "1"), 2), X)))}
    assert heights["2"] < heights["μ"] < heights["1"] < 0 < heights["x"]


@pytest.mark.parametrize(
    "formula",
    [
        LONG,
        7**200,
        Root(LONG, 3),
        Quotient(LONG, Root(LONG)),
        Product((X, Power(LONG, 2), Absolute(LONG))),
        Listing((LONG, X)),
    ],
    ids=lambda formula: type(formula).__name__,
)
def test_a_wide_formula_is_broken_to_fit_and_loses_nothing(setter, formula):
    (strip,) = PageLayout((Paragraph((formula,)),), setter, 260).strips
    assert strip.box.width <= 260 < setter.box(formula).width
    assert spelt(strip.box).replace("/", "") == spelt(setter.box(formula))


def test_a_formula_that_would_fill_pages_is_cut_with_a_note(setter):
    (strip,) = PageLayout((Paragraph((add(indexed("mu", 5000)),)),), setter, 900).strips
    assert spelt(strip.box).endswith("(a copy has it all)")


def test_a_long_table_is_set_only_where_it_is_seen_and_follows_the_theme(qtbot, make_session):
    session = make_session("hardy-weinberg")
    view = PageView(session)
    show(qtbot, view, (700, 200))
    view.show_document(primes_report(metric_algebra(np.outer(range(6), range(6)))), keep_place=False)
    session.display.select_cell(200)
    assert 200 in dict(view.areas())
    assert sum(strip.box is not None for strip in view.page.strips) < 50
    light = picture(view.viewport())
    session.display.set_theme(DARK)
    dark = picture(view.viewport())
    assert light.min() < 0.3 < 0.8 < light.mean() and dark.mean() < 0.3 < 0.7 < dark.max()
