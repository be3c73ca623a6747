from dataclasses import replace

import pytest
from PySide6.QtGui import QGuiApplication

from tests.support import user
from tests.support.mouse import Mouse, colour_at, show
from wassvar import load_scene
from wassvar.algebra.numbers import ExactNumber
from wassvar_gui.panels.common.formula_label import radicands
from wassvar_gui.panels.results.answer import AnswerPanel
from wassvar_gui.panels.results.cells.table import CellTable
from wassvar_gui.panels.results.reporting import distance_text, exact_value_lines, minimizer_lines, standing


@pytest.fixture
def table(qtbot, session):
    return show(qtbot, CellTable(session), (800, 240))


def middle_of_row(table, row):
    return 14, table.rowViewportPosition(row) + table.rowHeight(row) // 2


def test_the_answer_names_a_tie_and_lets_either_minimizer_be_chosen(qtbot, session):
    panel = show(qtbot, AnswerPanel(session), (360, 300))
    assert panel.headline.texts() == ("W = 0.2649110641", "A tie: 2 minimizers")
    Mouse(panel.minimizers).click((60, panel.minimizers.tops[1] + 5))
    assert session.display.highlight.minimizer == 1
    session.set_mu([1, 5, 3, 1])
    assert panel.headline.texts()[1] == "One minimizer" and session.display.highlight.minimizer == 0


def test_a_cost_that_is_no_metric_gets_its_note(qtbot, make_session):
    panel = show(qtbot, AnswerPanel(make_session("squared-distance")))
    assert panel.notes.isVisible() and "triangle inequality" in panel.notes.text()


def test_an_open_bound_is_called_provisional_and_rounded_outward(session):
    interval = replace(session.solution, distance=0.12345601, lower_bound=0.11111119, complete=False)
    assert distance_text(interval) == "W ≤ 0.123457"
    assert standing(interval, refining=True) == "Provisional: W ≥ 0.1111111 proved"


def test_the_table_puts_the_winning_cell_first_in_its_own_colour(table, session):
    session.set_mu([1, 5, 3, 1])
    cells = table.rows.cells
    assert len(cells) == 20 and cells[0].label in session.solution.minimizers[0].cells
    minima = [cell.minimum for cell in cells if cell.minimum is not None]
    assert minima == pytest.approx(sorted(minima))
    swatch = colour_at(table.viewport(), middle_of_row(table, 0))
    assert swatch == pytest.approx(session.display.theme.cell(cells[0].label)[:3], abs=0.01)


def test_pointing_and_selecting_in_the_table_reach_the_session_and_back(table, session):
    mouse, cells = Mouse(table.viewport()), table.rows.cells
    mouse.move(middle_of_row(table, 2))
    assert session.display.highlight.hovered_cell == cells[2].label
    mouse.click(middle_of_row(table, 1))
    user.focus(table)
    user.press(table, "Down", "Down")
    assert session.display.highlight.selected_cell == cells[3].label
    session.display.select_cell(cells[-1].label)
    assert 0 <= middle_of_row(table, 19)[1] < table.viewport().height()


def test_the_table_follows_a_new_problem_and_copies_for_a_spreadsheet(table, session):
    session.open(user.foresee(session, load_scene("hardy-weinberg")))
    user.focus(table)
    user.press(table, "Space", "Ctrl+C")
    rows = [line.split("\t") for line in QGuiApplication.clipboard().text().splitlines()[1:]]
    assert [row[0] for row in rows] == list("123456")
    assert float(rows[2][1]) == pytest.approx(2**0.5 - 8 / 7, abs=1e-13) and rows[2][2] == "ν₂ − μ₂"


def test_each_minimizer_stands_with_its_own_closed_form(qtbot, session):
    panel = show(qtbot, AnswerPanel(session))
    user.until(lambda: any(panel.minimizers.exact_lines))
    assert [" ".join(lines) for lines in panel.minimizers.exact_lines] == [
        "= ((√10)/5 − 2/5, 7/5 − (2√10)/5, 2/5, (√10)/5 − 2/5)",
        "= ((√10)/5 − 2/5, 2/5, 7/5 − (2√10)/5, (√10)/5 − 2/5)",
    ]
    session.set_mu([1, 2, 3, 4])
    session.flush()
    assert not any(panel.minimizers.exact_lines)


def test_a_cubic_distance_is_shown_in_radicals_if_it_has_them():
    assert exact_value_lines(ExactNumber((1, 6, 12, -7), 0))[0] == "W = ∛15 − 2"
    assert exact_value_lines(ExactNumber((1, 0, 1, -1), 0))[0].startswith("W ∈ [0.6823")


def test_the_answer_for_a_finite_set_speaks_of_no_bound():
    scene = load_scene("finite-set")
    assert standing(scene.problem.solve(scene.mu), refining=False) == "One minimizer"
    assert standing(scene.problem.solve(scene.model.points[0]), refining=False) == "μ lies on the model"


@pytest.mark.parametrize(
    ("text", "barred"),
    [
        ("(2√10)/5 − 1", ["10"]),
        ("2(√μ₂)(1 − √μ₂)", ["μ₂", "μ₂"]),
        ("∛(2 + √(μ₁ + 1)) − 3", ["(2 + √(μ₁ + 1))", "(μ₁ + 1)"]),
        ("√(μ₁ + …", ["(μ₁ + …"]),
    ],
)
def test_the_bar_of_a_root_covers_just_its_radicand(text, barred):
    assert [text[start:end] for start, end in radicands(text)] == barred


def test_a_list_of_cells_that_was_cut_short_is_not_given_as_their_number():
    scene = load_scene("berkeley-departments")
    minimizer = replace(scene.problem.quick(scene.mu).minimizers[0], _cells=range(100, 116))
    assert minimizer_lines(minimizer, scene.model)[1].endswith("in 16+ cells")


def test_a_line_of_a_minimizer_gets_more_room_when_it_wraps_further(qtbot, session, monkeypatch):
    panel = show(qtbot, AnswerPanel(session), (360, 500))
    session.begin_drag()
    session.set_mu([1, 5, 3, 1])
    user.until(lambda: panel.minimizers.count == 1)
    before, line = panel.minimizers.height(), panel.fontMetrics().lineSpacing()
    lines = ("ν*", "p = 1\nq = 1\nin 256+ cells")
    monkeypatch.setattr("wassvar_gui.panels.results.minimizers.minimizer_lines", lambda *_: lines)
    session.set_mu([1, 6, 3, 1])
    user.until(lambda: panel.minimizers.height() > before)
    assert panel.minimizers.height() == pytest.approx(before + 2 * line, abs=2)
