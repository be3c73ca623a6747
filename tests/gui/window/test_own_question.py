"""Tables, sliders, the metric, the test and the close-ups, as a user works them."""

from fractions import Fraction

import numpy as np
import pytest
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QAbstractButton

from tests.support import user
from tests.support.mouse import Mouse, colour_at
from wassvar import load_scene, save_scene
from wassvar.maps.metrics.planes import metric_plane
from wassvar.pictures.primitives.space import embed
from wassvar_gui.panels.inputs.assignment import AssignmentDialog
from wassvar_gui.panels.inputs.table_dialog import TableDialog
from wassvar_gui.window.app import open_window

SURVEY = "id,stress,pain\n" + "".join(
    f"{k},{pair}\n"
    for k, pair in enumerate(["low,dull"] * 9 + ["high,ouch"] * 7 + ["low,fine"] * 5 + ["high,dull"])
)


def paste(window, text):
    QGuiApplication.clipboard().setText(text)
    user.press(window, "F6", "Ctrl+V")


def at_rest(session):
    user.until(lambda: session.solution.complete and not session.problem.is_sketch)


def test_a_pasted_table_becomes_a_scene_with_the_users_order(make_window, tmp_path):
    window = make_window("titanic")
    paste(window, SURVEY)
    dialog = user.shown(window, TableDialog)
    levels = dialog.boxes[1].levels
    levels.model().moveRow(levels.rootIndex(), 1, levels.rootIndex(), 0)
    user.click(dialog.boxes[1].ordered)
    user.click(dialog.ok_button)
    user.prepared(window.session)
    scene = window.session.scene
    assert (scene.variables[1].levels, scene.variables[1].ordered) == (("fine", "dull", "ouch"), True)
    assert (scene.counts, scene.source, window.stage.view.view) == ((5, 9, 0, 0, 1, 7), "", "table")
    assert window.session.modified


def test_a_table_on_the_command_line_opens_the_window_on_it(qtbot, tmp_path):
    (tmp_path / "survey.csv").write_text(SURVEY)
    window = open_window(str(tmp_path / "survey.csv"))
    assert (window.session.scene.sample_size, window.session.modified) == (22, True)
    window.close_unasked()
    window.deleteLater()


def test_data_put_into_an_example_drop_its_credit_and_keep_n_through_undo_and_saving(make_window, tmp_path):
    window = make_window("berkeley")
    paste(window, "10 20 30 40")
    user.click(user.shown(window, AssignmentDialog).ok_button)
    assert (window.session.scene.title, window.session.scene.source, window.session.modified) == (
        "",
        "",
        True,
    )
    save_scene(window.session.scene, tmp_path / "a.json")
    assert load_scene(tmp_path / "a.json").counts == (10, 20, 30, 40)
    window.session.undo()
    assert window.session.scene.sample_size == 4526


def test_dragging_a_cell_changes_its_count_and_its_colour(make_window):
    window = make_window("titanic")
    view, before = window.stage.view.current, window.session.scene.counts
    start = view.cell_pixel(1)
    corner = start + np.array([0.45, -0.35]) * view.projection.scale
    Mouse(view).drag(start, start - (0, 150))
    counts = window.session.scene.counts
    assert counts[1] > 500 and counts[2:] == before[2:] and len(window.session.history.past) == 1
    red, _, blue = colour_at(view, corner)[:3]
    assert red > blue


def test_one_click_changes_the_model_of_a_table(make_window):
    window = make_window("titanic")
    choice = window.workspace.sidebar.scene.table_model
    choice.setCurrentText("No three-way interaction")
    choice.activated.emit(choice.currentIndex())
    user.prepared(window.session)
    assert window.session.solution.distance == pytest.approx(0.005756, abs=2e-6)


@pytest.mark.parametrize("name", ["inbreeding", "odds-ratio", "weighted-bits"])
def test_at_rest_a_sliders_answer_is_that_of_the_numbers_written_out(make_window, name):
    window = make_window(name)
    session, row = window.session, window.workspace.sidebar.constants.rows[0]
    first = session.scene
    user.slide(row.slider, 0.2, 0.7)
    assert not session.solution.complete
    at_rest(session)
    scene = session.scene
    plain = load_scene(
        {"wassvar": 2, "model": scene.model.to_json(), "metric": scene.metric.entries, "mu": scene.mu}
    )
    assert session.solution.distance == plain.problem.solve(scene.mu).distance and scene != first
    session.undo()
    user.prepared(session)
    assert session.scene == first


def test_a_value_without_an_answer_is_named_and_the_drag_goes_on(make_window):
    window = make_window(load_scene("weighted-bits").with_constants(w=1))
    session, panel = window.session, window.workspace.sidebar.constants
    panel.rows[0].set_range("-1, 1")
    mouse, slider = Mouse(panel.rows[0].slider), panel.rows[0].slider
    mouse.press(np.array([8, slider.height() / 2]))
    session.flush()
    assert "negative" in panel.error.text() and session.dragging
    mouse.move(np.array([0.75 * slider.width(), slider.height() / 2]))
    mouse.release()
    assert 0 < session.scene.constants["w"].value < 1 and not panel.error.isVisible()


def test_a_new_name_in_the_editor_is_offered_a_slider(make_window):
    window = make_window()
    window.edit("model")
    page = window.editor.model_page
    user.choose(page.form, "equations")
    user.type_into(page.formulas, "x1 x4 = k x2 x3")
    page.read()
    user.click(
        next(each for each in page.offer.findChildren(QAbstractButton) if each.text() == "Slider for k")
    )
    user.click(window.editor.ok_button)
    user.prepared(window.session)
    assert window.workspace.sidebar.constants.rows[0].isVisible()
    assert window.session.scene.with_constants(k=3).model != window.session.scene.model


def test_a_dragged_distance_stops_at_its_detour(make_window):
    window = make_window("hardy-weinberg")
    sidebar = window.workspace.sidebar
    next(section for section in sidebar.sections if section.body is sidebar.distances).fold(False)
    user.pause(20)
    graph = sidebar.distances.graph
    start = graph.handle_pixel((0, 2))
    Mouse(graph).drag(start, start + np.array([60, -100]))
    assert window.session.scene.metric.entries[0] == (0, 1, 2)


def test_d_snaps_to_a_wall_on_the_map_of_metrics_which_names_its_binomial(make_window):
    window = make_window("hardy-weinberg")
    user.click(window.stage.looks.buttons["metrics"])
    view, plane = window.stage.view.current, metric_plane(window.session.scene)
    user.until(lambda: view.figure_input().metric_map is not None)
    start, end = (
        view.projection.project(plane.embed(np.array(at)))[:2] for at in ((0.33, 0.33), (0.495, 0.2))
    )
    Mouse(view).drag(start, end)
    assert plane.place_of(window.session.scene)[0] == Fraction(1, 2)
    assert "initial term of y" in view.figure.caption


def test_the_test_asks_for_n_and_its_band_shrinks_as_n_grows(make_window):
    window = make_window("hardy-weinberg")
    panel, view = window.workspace.answer.chance, window.stage.view.simplex

    def band():
        (mesh,) = [mesh for mesh in view.figure.meshes if mesh.style == "band"]
        return mesh.vertices[:, 1].max()

    user.press(window, "Ctrl+R")
    assert "size of the sample" in panel.text.text()
    user.type_into(panel.field, "140", "Return")
    user.until(lambda: panel.job.value is not None and panel.job.value.critical is not None)
    assert "p = 0.001" in panel.text.text() and "95% interval" in panel.text.text()
    wide = band()
    user.slide(panel.slider, 0.3, 0.8)
    assert window.session.scene.sample_size > 5000 and band() < wide


def test_a_click_on_a_sample_makes_it_mu(make_window):
    window = make_window("loci")
    job, view, samples = (
        window.workspace.jobs["sample_answers"],
        window.stage.view.simplex,
        window.session.scene.samples,
    )
    user.until(lambda: job.value is not None)
    far = int(job.value.mus[:, 0].argmax())
    Mouse(view).click(view.projection.project(embed(job.value.mus[far]))[:2])
    assert window.session.scene.counts == samples.counts[far]
    page = window.workspace.tables.pages["Samples"]
    page.rows.sort(2)
    page.list.selectRow(0)
    assert window.session.solution.distance == pytest.approx(job.value.distances.min())


@pytest.mark.parametrize("keys", ["Ctrl+5", "Ctrl+6"])
def test_mu_follows_the_mouse_in_a_close_up(make_window, keys):
    window = make_window("berkeley")
    user.press(window, keys)
    view, mouse = window.stage.view.simplex, Mouse(window.stage.view.simplex)
    start = view.mu_pixel()
    mouse.press(start)
    for step in range(1, 5):
        mouse.move(start + step * np.array([6, -8]))
    window.session.flush()
    assert view.mu_pixel() == pytest.approx(start + np.array([24, -32]), abs=8)
    mouse.release()
    assert "touches with" in view.figure.caption


def test_after_a_zoom_the_view_turns_about_what_was_zoomed_to(window):
    view = window.stage.view.simplex
    pixel = view.projection.project(embed(window.session.problem.model.evaluate(np.array([0.8, 0.3]))))[:2]
    mouse = Mouse(view)
    mouse.move(pixel)
    mouse.wheel(3)
    mouse.drag(np.array([30.0, 400.0]), np.array([120.0, 430.0]))
    assert view.projection.project(np.array(window.session.scene.camera.pivot))[:2] == pytest.approx(
        pixel, abs=1.5
    )


def test_the_ball_grows_until_it_touches(window):
    session, play = window.session, window.workspace.sidebar.shapes.play
    user.click(play)
    user.until(lambda: session.scene.appearance.ball_radius is not None)
    assert session.scene.appearance.ball_radius < session.solution.distance
    user.until(lambda: not play.playing)
    assert session.scene.appearance.ball_radius is None
