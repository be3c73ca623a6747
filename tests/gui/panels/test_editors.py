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
    return show(qtbot, editor, (400, 640))


def type_model(editor, parameters, formulas):
    user.type_into(editor.model_page.parameters, parameters)
    user.type_into(editor.model_page.formulas, formulas)
    editor.model_page.read()


def take_metric(editor, title):
    user.click(next(button for button in editor.question.buttons if button.text() == title))


def paste_matrix(editor, text):
    editor.open_page("metric")
    QGuiApplication.clipboard().setText(text)
    user.focus(editor.metric_page.grid)
    user.press(editor, "Ctrl+V")


def test_a_typed_model_is_shown_as_read_and_solved_with_its_own_number_of_states(editor, session):
    type_model(editor, "", "p**2\n2p(1−p)\n(1-p)²")
    assert editor.model_page.reading.toPlainText().startswith("ν₁ ∝ p²\nν₂ ∝ 2p(1 − p)\nν₃ ∝ (1 − p)²")
    take_metric(editor, "Discrete")
    user.click(editor.ok_button)
    assert session.preparation.busy and editor.isVisible()
    user.prepared(session)
    assert not editor.isVisible() and session.scene.title == ""
    assert session.scene.model.parameters == ("p",)
    session.set_mu([1, 8, 1])
    assert session.solution.distance == pytest.approx(0.3)


@pytest.mark.parametrize(
    ("formulas", "cause", "marked"),
    [("p\nq\np @ 1\n1", "@", "@"), ("p\nq\n1\nsin(p)", "sin", "sin"), ("p\n(q\n1\n1", "bracket", "(")],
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
    assert editor.metric_page.states == 3 and editor.metric_page.read().entries[1][0] == 1.5
    paste_matrix(editor, "0\t1\t2\n1\t0\t1\n3\t1\t0")
    assert "symmetric" in editor.metric_page.error.text()


def test_a_graph_gives_the_lengths_of_its_shortest_paths(editor):
    editor.open_page("metric")
    user.choose(editor.metric_page.form, "graph")
    user.type_into(editor.metric_page.edges, "1-2\n2 3 1/2\n2 4 3")
    assert editor.metric_page.grid.texts()[2] == ["3/2", "1/2", "0", "7/2"]


def test_a_named_family_brings_its_states_and_offers_its_metric(editor):
    user.choose(editor.model_page.form, "family")
    user.type_into(editor.model_page.family.shape, "2x3")
    editor.model_page.read()
    take_metric(editor, "Hamming, 2×3")
    assert len(set(editor.names_page.names())) == 6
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


def test_a_model_of_another_size_never_replaces_the_metric_unasked(editor, session):
    scene, hamming = session.scene, editor.metric_page.grid.texts()
    type_model(editor, "", "1\nt\nt^2\nt^3\nt^4")
    user.click(editor.ok_button)
    assert editor.question.isVisible() and editor.metric_page.grid.texts() == hamming
    assert session.scene is scene and not session.preparation.busy
    type_model(editor, "", "1\nt\nt^2\nt^3")
    assert not editor.question.isVisible() and editor.metric_page.grid.texts() == hamming
    type_model(editor, "", "1\nt\nt^2\nt^3\nt^4")
    take_metric(editor, "Edit mine")
    assert [line[:4] for line in editor.metric_page.grid.texts()[:4]] == hamming


def test_equations_have_as_many_states_as_they_name_unless_the_user_adds_some(editor):
    page = editor.model_page
    user.choose(page.form, "equations")
    user.type_into(page.formulas, "x_2^2 = 4 x1 x₃")
    assert page.read().size == 3
    user.type_into(page.states, "4", "Tab")
    user.type_into(page.formulas, "x1 = x2")
    assert page.read().size == 4


@pytest.mark.parametrize(
    ("formulas", "declared", "groups"),
    [
        (["pq", "p(1-q)", "1-p"], "", "p, q"),
        (["a^2", "2ab", "(1 − a − b)^2"], "", "(a, b)"),
        (["p1", "p2", "1-(p1+p2)"], "", "(p1, p2)"),
        (["a", "b", "1-a-2b", "1-a-ab", "11-a-b"], "", "a, b"),
        (["rho", "s", "1-rho-s", "u"], "s, rho, idle", "s, rho, u"),
    ],
)
def test_the_parameters_and_their_groups_follow_from_the_formulas(formulas, declared, groups):
    assert typed.write_parameters(typed.infer_parameters(formulas, declared)) == groups


@pytest.mark.parametrize("text", ["1*3 + 2*3", "[13][23]", "[[1, 3], [2, 3]]", "13, 23", "1:3; 2:3"])
def test_margins_are_read_in_the_usual_notations(text):
    assert typed.read_margins(text) == [[1, 3], [2, 3]]


def test_a_graph_that_is_half_typed_survives_a_change_of_the_scene(editor, session):
    editor.open_page("metric")
    user.choose(editor.metric_page.form, "graph")
    user.click(editor.apply_button)
    user.prepared(session)
    assert not editor.unapplied
    editor.metric_page.edges.appendPlainText("1 4 -")
    session.undo()
    user.prepared(session)
    assert editor.unapplied and editor.metric_page.edges.toPlainText().endswith("1 4 -")


@pytest.fixture
def genotype_editor(qtbot, make_session):
    editor = SceneEditor(make_session("hardy-weinberg"))
    editor.open_page("model")
    show(qtbot, editor, (400, 640))
    user.choose(editor.model_page.form, "equations")
    return editor


def test_unknowns_may_be_named_after_the_states_and_follow_new_names(genotype_editor):
    page = genotype_editor.model_page
    user.type_into(page.formulas, "x2^2 = 4 x1 x3")
    numbered = page.read().polynomials
    user.type_into(page.formulas, "p_{Aa}^2 = 4 p_{AA} p_{aa}")
    assert page.read().polynomials == numbered and not page.offer.isVisible()
    user.type_into(page.formulas, "p_{AB}^2 = 4 p_{AA} p_{aa}")
    assert page.read() is None
    genotype_editor.open_page("names")
    user.type_into(genotype_editor.names_page.fields[1], "AB")
    assert page.read().polynomials == numbered


def test_a_constant_is_told_from_unknowns_named_after_the_states(genotype_editor):
    page, session = genotype_editor.model_page, genotype_editor._session
    user.type_into(page.formulas, "p_{Aa}^2 = k p_{AA} p_{aa}")
    assert page.read() is None
    assert [button.text() for button in page.offer.buttons if button.isVisible()] == ["Slider for k"]
    user.click(page.offer.buttons[0])
    user.click(genotype_editor.ok_button)
    user.prepared(session)
    session.set_mu([1, 2, 4])
    assert session.scene.constants["k"].value == 1 and session.solution.distance == 0


def test_a_fault_beside_named_unknowns_is_marked_where_it_was_typed(genotype_editor):
    page = genotype_editor.model_page
    user.type_into(page.formulas, "p_{Aa}^2 = 4 p_{AA} p_{aa} @ 1")
    assert page.read() is None
    assert [mark.cursor.selectedText() for mark in page.formulas.extraSelections()] == ["@"]
    user.type_into(page.formulas, "p_{Aa}^2 = odds p_{AA} p_{aa}")
    assert page.read() is None
    assert [mark.cursor.selectedText() for mark in page.formulas.extraSelections()] == ["odds"]
