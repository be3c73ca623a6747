from fractions import Fraction

import numpy as np
import pytest
from PySide6.QtCore import Qt

from tests.support.mouse import CONTROL, Mouse, colour_at, show
from wassvar.pictures.looks import with_look
from wassvar.pictures.map.colours import region_colours
from wassvar.pictures.map.planes import plane_of
from wassvar_gui.panels.map.likelihood import LikelihoodReadout
from wassvar_gui.panels.map.panel import MapPanel
from wassvar_gui.views.simplex import SimplexView

WAIT = 120_000


def open_map(qtbot, session):
    panel = show(qtbot, MapPanel(session), (480, 760))
    session.show_appearance(with_look(session.scene.appearance, "map"))
    return panel


def wait_for_rest(qtbot, panel):
    qtbot.waitUntil(lambda: not panel.state.activity, timeout=WAIT)
    assert not panel.state.obstacle


def pixel_of(view, mu):
    return view.reach().locate(np.array(mu))[0]


def test_the_flat_map_sharpens_and_mu_is_dragged_on_it_and_snaps_to_the_tie_line(qtbot, session):
    stages = []
    session.display.slow_parts_changed.connect(
        lambda: stages.append(getattr(session.figure_input().atlas, "stage", None))
    )
    panel = open_map(qtbot, session)
    wait_for_rest(qtbot, panel)
    atlas, view, mouse = panel.state.atlas, panel.flat, Mouse(panel.flat)
    assert [stage for stage in stages if stage is not None] == [0, 1, 2]

    inside = np.array([0.05, 0.58, 0.27, 0.1])
    expected = region_colours(atlas, session.display.theme)[atlas.region_at(inside)]
    np.testing.assert_allclose(colour_at(view, pixel_of(view, inside)), expected[:3], atol=0.02)

    mouse.drag(view.mu_pixel(), pixel_of(view, inside))
    assert len(session.solution.minimizers) == 1 and session.scene.mu[3] == Fraction(1, 10)
    assert panel.legend.currentItem().text() == "2(√μ₂)(1 − √μ₂) − μ₁ − μ₄\nedge μ₃→μ₁, μ₃→μ₄"

    beside_tie_line = pixel_of(view, [0.3, 0.3, 0.3, 0.1]) + np.array([4.0, 0.0])
    mouse.drag(view.mu_pixel(), beside_tie_line, modifiers=CONTROL)
    assert len(session.solution.minimizers) == 1
    mouse.drag(view.mu_pixel(), beside_tie_line + np.array([0.0, 12.0]))
    assert len(session.solution.minimizers) == 2
    assert panel.state.atlas is atlas and not panel.state.activity


def test_the_plane_is_moved_and_turned_and_the_map_follows(qtbot, session):
    panel = open_map(qtbot, session)
    view = show(qtbot, SimplexView(session, opengl=False))
    qtbot.keyClick(view, Qt.Key.Key_PageUp)
    assert session.scene.mu[3] == Fraction(11, 100)
    panel.controls.move_slider.setValue(30)
    session.flush()
    assert session.scene.mu[3] == Fraction(3, 10)

    mu, level = session.scene.mu, plane_of(session.scene)
    Mouse(view).drag((30, 200), (90, 230), modifiers=CONTROL)
    turned = plane_of(session.scene)
    assert session.scene.mu == mu and turned.normal != level.normal
    assert turned.holds(session.display.drag_plane).all()
    qtbot.waitUntil(lambda: panel.state.atlas is not None and panel.state.atlas.plane == turned, timeout=WAIT)
    session.undo()
    assert panel.state.plane == level and panel.state.atlas is None

    qtbot.mouseClick(panel.button, Qt.MouseButton.LeftButton)
    assert not panel.state.activity and panel.button.text() == "Resume"
    session.show_appearance(with_look(session.scene.appearance, "distance"))
    assert (
        session.display.drag_plane is None
        and session.display.snap is None
        and session.figure_input().atlas is None
    )


def test_a_plane_that_only_touches_the_simplex_takes_every_gesture(qtbot, session):
    session.set_mu([0, 0, 0, 1])
    panel = open_map(qtbot, session)
    panel.state.stop()
    Mouse(panel.flat).drag((100, 100), (140, 120))
    assert session.scene.mu == (0, 0, 0, 1) and session.display.drag_plane is None
    qtbot.keyClick(panel.flat, Qt.Key.Key_PageDown)
    assert session.scene.mu[3] == Fraction(99, 100)


def test_a_click_on_the_model_shows_its_voronoi_cell(qtbot, make_session):
    session = make_session("hardy-weinberg")
    panel = open_map(qtbot, session)
    view = show(qtbot, SimplexView(session, opengl=False))
    assert panel.flat.isHidden()
    Mouse(view).click(pixel_of(view, [0.25, 0.5, 0.25]))
    wait_for_rest(qtbot, panel)
    assert panel.state.voronoi.nu == pytest.approx([0.25, 0.5, 0.25])
    assert "voronoi cell" in {mesh.style for mesh in view.figure.meshes}
    Mouse(view).move(pixel_of(view, [0.1, 0.8, 0.1]))
    assert view.readout[0] == "A:  μ₂ − 1/2"
    qtbot.keyClick(view, Qt.Key.Key_Escape)
    assert session.figure_input().voronoi is None


def test_the_answer_compares_the_two_estimates_and_follows_mu(qtbot, session):
    readout = show(qtbot, LikelihoodReadout(session), (340, 160))
    qtbot.mouseClick(readout.switch, Qt.MouseButton.LeftButton)
    qtbot.waitUntil(lambda: readout.answer.current, timeout=WAIT)
    assert readout.table.rows()[1:3] == [
        ("Wasserstein", "0.264911", "0.265507"),
        ("Likelihood", "0.3", "0.192745"),
    ]
    session.set_mu([1, 1, 2, 4])
    session.set_mu([1, 1, 3, 5])
    assert not readout.answer.current
    qtbot.waitUntil(lambda: readout.answer.current, timeout=WAIT)
    assert session.figure_input().likelihood.estimate.nu == pytest.approx([0.08, 0.12, 0.32, 0.48])
    qtbot.mouseClick(readout.close_button, Qt.MouseButton.LeftButton)
    assert readout.table.isHidden() and session.figure_input().likelihood is None
