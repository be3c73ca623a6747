import os
from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtGui import QGuiApplication

from tests.support.mouse import Mouse, colour_at, show
from tests.support.user import choose, click, focus, foresee, press, until
from wassvar import binomial, load_scene
from wassvar.algebra.reports.document import to_text
from wassvar.base.rationals import read_distribution
from wassvar.models.reading import read_model_and_metric
from wassvar.scene import Scene
from wassvar_gui.panels.algebra.panel import AlgebraPanel
from wassvar_gui.state.exact import ExactAnswer


@pytest.fixture
def make_panel(qtbot, make_session):
    def make(scene):
        session = make_session(scene)
        panel = AlgebraPanel(session, ExactAnswer(session))
        show(qtbot, panel, (900, 260))
        return session, panel

    return make


def turn_to(panel, chapter):
    click(panel.chapter_buttons[chapter])
    until(lambda: panel.view.document and not panel.algebra.work)


def shown(panel):
    return to_text(panel.view.document)


def middle(panel, cell):
    area = dict(panel.view.areas())[cell]
    return np.array([area.right() - 4, area.center().y()])


def alive(process):
    try:
        os.kill(process, 0)
    except ProcessLookupError:
        return False
    return True


def test_the_exact_value_follows_a_drag_and_the_formula_changes_during_it(make_panel):
    session, panel = make_panel("hardy-weinberg")
    until(lambda: "Formula in force" in shown(panel))
    for words in ("W = √2 − 8/7", "49x² + 112x − 34", "W = 2(√μ₁)(1 − √μ₁) − μ₂"):
        assert words in shown(panel)
    session.begin_drag()
    session.set_mu([1, 8, 1])
    session.flush()
    assert "8/7" not in shown(panel)
    steps = iter(range(800, 10**9))

    def keep_moving():
        session.set_mu([100, next(steps), 100])
        return "W = μ₂ − 1/2" in shown(panel)

    until(keep_moving)
    session.set_mu([1, 8, 1])
    session.end_drag()
    until(lambda: "W = 3/10" in shown(panel))
    assert not panel.copy_buttons["CSV"].isEnabled()


def test_a_chapter_that_had_to_be_computed_opens_at_the_selected_cell(make_panel):
    session, panel = make_panel("hardy-weinberg")
    session.display.select_cell(6)
    turn_to(panel, "cases")
    assert 6 in dict(panel.view.areas())


def test_primes_are_linked_with_their_cells_and_chapters_can_be_copied(make_panel):
    session, panel = make_panel("hardy-weinberg")
    turn_to(panel, "primes")
    mouse, port = Mouse(panel.view.viewport()), panel.view.viewport()
    plain = colour_at(port, middle(panel, 3))
    mouse.move(middle(panel, 2))
    assert session.display.highlight.hovered_cell == 2
    mouse.click(middle(panel, 3))
    assert session.display.highlight.selected_cell == 3
    assert np.abs(colour_at(port, middle(panel, 3)) - plain).max() > 0.1
    focus(panel.view)
    press(panel.view, "Down", "Ctrl+C")
    assert session.display.highlight.selected_cell == 4
    assert "⟨y₁₂, y₂₁, y₃₁, y₃₂⟩" in QGuiApplication.clipboard().text()

    turn_to(panel, "cases")
    assert 4 in dict(panel.view.areas())
    session.display.select_cell(6)
    assert 6 in dict(panel.view.areas()) and 1 not in dict(panel.view.areas())
    for form, words in {"LaTeX": r"\sqrt{\mu_{1}}", "text": "√μ₁", "CSV": "sqrt(mu1)"}.items():
        click(panel.copy_buttons[form])
        assert words in QGuiApplication.clipboard().text()

    turn_to(panel, "dual")
    assert "degree is 2" in shown(panel)
    session.open(foresee(session, load_scene("elliptic-cubic")))
    assert "degree is 2" not in shown(panel)
    until(lambda: "Φ = c₀⁶ − 2(c₁ + c₂ + c₃)c₀⁵" in shown(panel))


def test_a_chapter_past_its_limit_names_the_limit_and_a_narrow_panel_reaches_it(make_panel):
    _, panel = make_panel("independence-3x3")
    until(lambda: "limited to 8 states" in shown(panel))
    assert not any(button.isEnabled() for button in panel.copy_buttons.values())
    panel.resize(400, 200)
    until(panel.choice.isVisible)
    assert panel.copy_buttons["CSV"].geometry().right() < panel.width() == 400
    choose(panel.choice, "mu")
    assert "limited to 4 states" in shown(panel)


def test_cancelling_or_closing_leaves_no_process(make_panel):
    model, metric = read_model_and_metric(binomial(5), "line")
    session, panel = make_panel(Scene(model, metric, read_distribution([3, 1, 1, 1, 1, 3], 6)))
    worker = session.workers.named("algebra")
    click(panel.chapter_buttons["cases"])
    until(lambda: panel.cancel_button.isVisible() and panel.progress.value() > 0)
    first = worker.process_id
    session.set_mu([1, 1, 1, 1, 1, 3])
    assert panel.algebra.work and alive(first)
    click(panel.cancel_button)
    assert not alive(first) and worker.process_id is None
    assert panel.step.whole == "Cancelled." and not panel.view.document

    click(panel.retry_button)
    second = until(lambda: worker.process_id)
    session.close()
    assert not alive(second)


def test_the_search_for_an_exact_value_can_be_cancelled_and_taken_up_again(make_panel):
    session, panel = make_panel(replace(load_scene("hardy-weinberg"), mu=read_distribution([1, 8, 1], 3)))
    with_rest = []
    session.refinement.rested.connect(
        lambda: (with_rest.append(session.workers.named("exact").process_id), panel.algebra.cancel())
    )
    until(lambda: with_rest)
    assert not alive(with_rest[0]) and "cancelled" in panel.step.whole
    click(panel.retry_button)
    until(lambda: "W = 3/10" in shown(panel))


def test_the_window_shows_the_exact_value_and_closes_without_a_process(make_window):
    window = make_window("hardy-weinberg")
    readout = window.workspace.answer.readout
    until(lambda: readout.value.whole == "W = √2 − 8/7" and readout.formula.whole)
    assert readout.formula.whole == "Here W = 2(√μ₁)(1 − √μ₁) − μ₂"
    press(window, "Ctrl+7")
    panel = window.workspace.tables.pages["Algebra"]
    assert panel.isVisible() and "√2 − 8/7" in shown(panel)
    panel.algebra.turn_to("cases")
    processes = [
        until(lambda name=name: window.session.workers.named(name).process_id)
        for name in ("exact", "algebra")
    ]
    window.close()
    assert not any(map(alive, processes))


def test_the_degrees_page_marks_the_touching_face_and_follows_mu(make_panel):
    session, panel = make_panel("hardy-weinberg")
    turn_to(panel, "degrees")
    assert "Polar degrees\n  2, 2" in shown(panel) and "vertex   2        6          ◆" in shown(panel)
    assert panel.ball.isVisible() and "touching face" in {marks.style for marks in panel.ball.figure.markers}
    session.set_mu([1, 8, 1])
    until(lambda: "edge     1        6          ◆" in shown(panel))
    turn_to(panel, "primes")
    assert not panel.ball.isVisible()
