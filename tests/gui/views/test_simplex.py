"""Dragging μ and moving the camera, with real events."""

from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest
from PySide6.QtCore import Qt

from tests.support.mouse import CONTROL, RIGHT, SHIFT, Mouse, colour_at, show
from tests.support.transport import emd
from wassvar.pictures.primitives.space import embed
from wassvar_gui.views.simplex import SimplexView

INSIDE = [3, 3, 2, 5]


@pytest.fixture
def view(qtbot, session):
    session.set_mu(INSIDE)
    return show(qtbot, SimplexView(session))


def pixel_of(view, nu):
    return view.projection.project(embed(np.array(nu, dtype=float)))[:2]


@pytest.mark.parametrize("example", ["independence", "hardy-weinberg"])
def test_mu_is_drawn_under_the_mouse_with_its_true_distance(qtbot, make_session, back_end, example):
    session = make_session(example)
    view = show(qtbot, SimplexView(session))
    mouse, before = Mouse(view), session.scene.mu
    target = pixel_of(view, np.arange(2, session.scene.size + 2) / sum(range(2, session.scene.size + 2)))
    assert view.hinting
    mouse.drag(view.mu_pixel(), target)
    mouse.move([2, 2])
    assert session.scene.mu != before and not view.hinting
    assert pixel_of(view, session.scene.mu) == pytest.approx(target, abs=5)
    assert max(mass.denominator for mass in session.scene.mu) <= 1000
    assert session.solution.distance == session.problem.solve(session.scene.mu).distance
    assert colour_at(view, view.mu_pixel()) == pytest.approx(session.display.theme.mu[:3], abs=0.05)


def test_mu_slides_along_the_boundary_and_comes_back(view, session):
    mouse, start = Mouse(view), view.mu_pixel()
    mouse.press(start)
    seen = set()
    for pixel in ([2, 100], [2, 2], [-300, 600]):
        mouse.move(pixel)
        assert min(session.scene.mu) == 0
        seen.add(session.scene.mu)
    mouse.move(start)
    mouse.release()
    assert len(seen) > 1
    assert session.solution.mu_array == pytest.approx(np.array(INSIDE) / 13, abs=0.02)


def test_a_drag_is_one_step_of_undo_and_a_click_none(view, session):
    mouse, before, steps = Mouse(view), session.scene.mu, len(session.history.past)
    mouse.click(view.mu_pixel() + 5)
    assert session.scene.mu == before and len(session.history.past) == steps
    mouse.drag(view.mu_pixel(), view.mu_pixel() + 40, steps=6)
    assert len(session.history.past) == steps + 1
    session.undo()
    assert session.scene.mu == before


def test_of_a_burst_of_moves_only_the_last_is_solved_and_painted(qtbot, back_end, view, session):
    mouse, start, solved, painted = Mouse(view), view.mu_pixel(), [], []
    before = session.scene.mu
    mouse.press(start)
    session.solution_changed.connect(lambda: solved.append(session.scene.mu))
    view.painted.connect(lambda: painted.append(session.scene.mu))
    mouse.burst([start + 4 * step for step in range(1, 11)])
    qtbot.waitUntil(lambda: bool(solved) and solved[-1] in painted)
    assert solved == [mu for mu in painted if mu != before] == [session.scene.mu]
    assert view.mu_pixel() == pytest.approx(start + 40, abs=5)
    mouse.release()


@pytest.mark.parametrize("way", ["escape", "undo"])
def test_a_drag_can_be_taken_back_with_the_button_down(qtbot, view, session, way):
    mouse, before, start = Mouse(view), session.scene.mu, view.mu_pixel()
    mouse.press(start)
    mouse.move(start + 30)
    if way == "escape":
        qtbot.keyClick(view, Qt.Key.Key_Escape)
    else:
        session.undo()
    mouse.move(start + 50)
    mouse.release()
    assert session.scene.mu == before and not session.dragging


@pytest.mark.parametrize("way", ["wheel", "wheel in a drag", "shift", "key"])
def test_mu_moves_away_along_its_line_of_sight(qtbot, view, session, way):
    mouse, camera = Mouse(view), session.scene.camera
    pixel, depth = view.reach().locate(session.solution.mu_array)
    if way == "wheel":
        mouse.move(pixel)
        mouse.wheel(2)
    elif way == "wheel in a drag":
        mouse.press(pixel)
        mouse.wheel(2)
        mouse.release()
    elif way == "shift":
        mouse.drag(pixel, pixel - (0, 20), modifiers=SHIFT)
    else:
        qtbot.keyClick(view, Qt.Key.Key_PageUp, SHIFT)
    after, deeper = view.reach().locate(session.solution.mu_array)
    assert after == pytest.approx(pixel, abs=4) and deeper > depth + 0.05
    assert session.scene.camera == camera


@pytest.mark.parametrize(("key", "way"), [(Qt.Key.Key_Right, (1, 0)), (Qt.Key.Key_Up, (0, -1))])
def test_arrow_keys_move_mu_their_way(qtbot, view, key, way):
    start = view.mu_pixel()
    for _ in range(6):
        qtbot.keyClick(view, key)
    shift = view.mu_pixel() - start
    assert shift @ way > 25 and np.linalg.norm(shift - (shift @ way) * np.array(way)) < 4


def test_a_double_click_brings_mu(view):
    target = pixel_of(view, [0.5, 0.1, 0.3, 0.1])
    Mouse(view).double_click(target)
    assert view.mu_pixel() == pytest.approx(target, abs=5)
    assert not view.session.dragging and view.session.display.highlight.selected_cell is None


def test_control_turns_snapping_off(qtbot, make_session):
    session = make_session("hardy-weinberg")
    session.set_mu([5, 3, 2])
    view = show(qtbot, SimplexView(session))
    mouse, beside_centre = Mouse(view), pixel_of(view, [1 / 3] * 3) + np.array([1.5, 0])
    mouse.drag(view.mu_pixel(), beside_centre)
    assert session.scene.mu == (Fraction(1, 3),) * 3
    mouse.drag(view.mu_pixel(), view.mu_pixel() + np.array([2, 0]), modifiers=CONTROL)
    assert session.scene.mu != (Fraction(1, 3),) * 3


def test_the_camera_orbits_slides_zooms_and_resets_and_leaves_mu(qtbot, back_end, view, session):
    mouse, home, mu, corner = Mouse(view), session.scene.camera, session.scene.mu, np.array([30, 200])
    mouse.drag(corner, corner + np.array([50, 20]))
    assert session.scene.camera.azimuth < home.azimuth and session.scene.camera.elevation > home.elevation
    before = view.mu_pixel()
    mouse.drag(corner, corner + np.array([25, -10]), RIGHT)
    assert view.mu_pixel() - before == pytest.approx((25, -10), abs=0.1)
    mouse.wheel(2)
    assert session.scene.camera.zoom > home.zoom
    session.set_camera(replace(session.scene.camera, orthographic=True))
    assert colour_at(view, view.mu_pixel()) == pytest.approx(session.display.theme.mu[:3], abs=0.05)
    qtbot.keyClick(view, Qt.Key.Key_Home)
    assert session.scene.camera == replace(home, orthographic=True) and session.scene.mu == mu


def test_pointing_at_the_model_tells_nu_and_its_distance(view, session):
    mouse = Mouse(view)
    mouse.move(pixel_of(view, np.outer([0.8, 0.2], [0.2, 0.8]).ravel()))
    nu = np.array(session.display.highlight.hovered_point)
    assert pixel_of(view, nu) == pytest.approx(mouse.pixel, abs=2)
    assert nu[0] * nu[3] == pytest.approx(nu[1] * nu[2], abs=1e-3)
    told = next(row for row in view.readout if row.startswith("W(μ, ν)"))
    assert float(told.split("=")[1]) == pytest.approx(
        emd(session.scene.metric.array, session.solution.mu_array, nu), rel=1e-3
    )
    mouse.move([2, 2])
    assert session.display.highlight.hovered_point is None and not view.readout


def test_a_click_selects_a_cell_and_escape_clears_it(qtbot, view, session):
    Mouse(view).click(pixel_of(view, np.outer([0.8, 0.2], [0.2, 0.8]).ravel()))
    assert session.display.highlight.selected_cell == session.display.highlight.hovered_cell is not None
    qtbot.keyClick(view, Qt.Key.Key_Escape)
    assert session.display.highlight.selected_cell is None
