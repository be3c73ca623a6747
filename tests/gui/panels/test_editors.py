import pytest
from PySide6.QtGui import QGuiApplication

from tests.support import user
from tests.support.mouse import Mouse, show
from wassvar_gui.panels.inputs.editors import typed
from wassvar_gui.panels.inputs.editors.dialog import SceneEditor


@pytest.fixture
def editor(qtbot, session):
    editor = SceneEditor(session)
    editor.open_page("model")
    return show(qtbot, editor, (680, 420))


def type_model(editor, parameters, formulas):
    user.type_into(editor.model_page.parameters, parameters)
    user.type_into(editor.model_page.formulas, formulas)
    editor.model_page.settle()


def paste_matrix(editor, text):
    editor.open_page("metric")
    QGuiApplication.clipboard().setText(text)
    user.focus(editor.metric_page.grid)
    user.press(editor, "Ctrl+V")


def test_a_typed_model_is_shown_as_read_and_solved_with_its_own_number_of_states(editor, session):
    type_model(editor, "p, q", "p**2\n2p(1−p)\n(1-p)²")
    assert editor.model_page.reading.toPlainText().startswith("ν₁ ∝ p²\nν₂ ∝ 2p(1 − p)\nν₃ ∝ (1 − p)²")
    user.choose(editor.metric_page.form, "discrete")
    user.click(editor.ok_button)
    assert session.preparation.busy and editor.isVisible()
    user.prepared(session)
    assert not editor.isVisible() and session.scene.title == ""
    assert session.scene.model.parameters == ("p",)
    session.set_mu([1, 8, 1])
    assert session.solution.distance == pytest.approx(0.3)


@pytest.mark.parametrize(
    ("formulas", "cause", "marked"),
    [("p\nq\nz + 1\n1", "'z'", "z"), ("p\nq\n1\nsin(p)", "sin", "sin"), ("p\n(q\n1\n1", "bracket", "(")],
)
def test_a_bad_formula_is_marked_and_explained_and_the_scene_stays(editor, session, formulas, cause, marked):
    scene, page = session.scene, editor.model_page
    type_model(editor, "p, q", formulas)
    user.click(editor.ok_button)
    assert cause in page.error.text()
    assert [mark.cursor.selectedText() for mark in page.formulas.extraSelections()] == [marked]
    assert editor.isVisible() and session.scene is scene and not session.preparation.busy


def test_cancelled_work_leaves_the_editor_open_with_what_was_typed(editor, session):
    type_model(editor, "t", "1\nt\nt^2\nt^5")
    user.press(editor, "Ctrl+Return")
    session.workers.cancel()
    assert editor.isVisible() and "not applied" in editor.status.text()
    assert editor.model_page.formulas.toPlainText().endswith("t^5") and not session.modified


def test_the_grid_mirrors_a_typed_entry_and_names_a_broken_triangle(editor):
    editor.open_page("metric")
    page, grid = editor.metric_page, editor.metric_page.grid
    user.activate(editor)
    Mouse(grid.viewport()).click(grid.visualItemRect(grid.item(0, 3)).center().toTuple())
    user.press(editor, "9", "Return")
    assert grid.item(3, 0).text() == "9" and page.form.currentData() == "matrix"
    assert "triangle inequality" in page.notes.text() and editor.isVisible()


def test_a_pasted_matrix_sets_the_size_and_an_asymmetric_one_is_reported(editor):
    paste_matrix(editor, "0\t1,5\t2\r\n1,5\t0\t1\r\n2\t1\t0\r\n")
    assert editor.states.value() == 3 and editor.metric_page.read().entries[1][0] == 1.5
    paste_matrix(editor, "0\t1\t2\n1\t0\t1\n3\t1\t0")
    assert "symmetric" in editor.metric_page.error.text()


def test_a_graph_gives_the_lengths_of_its_shortest_paths(editor):
    editor.open_page("metric")
    user.choose(editor.metric_page.form, "graph")
    user.type_into(editor.metric_page.edges, "1-2\n2 3 1/2\n2 4 3")
    assert editor.metric_page.grid.texts()[2] == ["3/2", "1/2", "0", "7/2"]


def test_a_named_family_brings_its_states_and_its_metric(editor):
    user.choose(editor.model_page.form, "family")
    user.type_into(editor.model_page.family.shape, "2x3")
    editor.model_page.settle()
    assert editor.states.value() == 6 and len(set(editor.names_page.names())) == 6
    assert editor.metric_page.grid.texts()[0] == list("011122")


def test_a_new_name_is_one_step_and_needs_no_new_problem(editor, session):
    editor.open_page("names")
    user.type_into(editor.names_page.fields[0], "<b>", "Return")
    assert session.scene.states[0] == "<b>" and len(session.history.past) == 1 and not editor.isVisible()


def test_a_model_may_be_typed_on_one_line_and_parameters_in_groups():
    assert [entry.text for entry in typed.split_formulas("(p^2, 2p(1-p), (1-p)^2)")] == [
        "p^2",
        "2p(1-p)",
        "(1-p)^2",
    ]
    assert typed.read_parameters("(a, b), c") == [["a", "b"], "c"]
