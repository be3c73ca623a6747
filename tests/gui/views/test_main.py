"""The main view past four states, and the panels beside it."""

from fractions import Fraction

import numpy as np
import pytest
from PySide6.QtCore import Qt

from tests.support.mouse import LEFT, Mouse, picture, show
from wassvar import load_scene
from wassvar_gui.panels.results.parameters import ParametersPanel
from wassvar_gui.panels.results.plan import PlanPanel
from wassvar_gui.views.bars import BarsView
from wassvar_gui.views.main import MainView
from wassvar_gui.views.simplex import SimplexView


@pytest.fixture
def bars(qtbot, make_session):
    return show(qtbot, BarsView(make_session("independence-2x3")), (520, 260))


def at(view, *position):
    return view.projection.project(np.array([*position, 0.0][:3]))[:2]


def test_the_main_view_follows_the_number_of_states(qtbot, back_end, session):
    main = MainView(session)
    with qtbot.waitSignal(main.drawn):
        show(qtbot, main)
    assert main.view == "simplex" and not main.bars.isVisible()
    with qtbot.waitSignal(session.problem_changed, timeout=60_000):
        session.open(load_scene("independence-2x3"))
    assert main.view == "table"
    session.set_appearance(main_view="parameters")
    assert main.view == "parameters" and main.bars.isVisible()
    assert main.current.uses_opengl == (back_end == "opengl")
    assert picture(main.current).std() > 0.03


def test_a_bar_stays_under_the_mouse_and_the_others_keep_their_proportions(bars):
    session, mouse = bars.session, Mouse(bars)
    before, start = session.solution.mu_array, bars.top_pixel(1)
    mouse.press(start)
    mouse.move(start + np.array([0, 15]))
    mouse.move(start + np.array([90, 30]))
    assert bars.top_pixel(1) == pytest.approx(start + np.array([0, 30]), abs=2.5)
    mouse.release()
    others, others_before = np.delete(session.solution.mu_array, 1), np.delete(before, 1)
    assert others / others.sum() == pytest.approx(others_before / others_before.sum(), abs=2e-3)
    assert len(session.history.past) == 1


@pytest.mark.parametrize(("height", "mass"), [(-3000, 1), (3000, 0)])
def test_a_bar_stops_at_all_and_at_nothing(bars, height, mass):
    Mouse(bars).drag(bars.top_pixel(2), (100, height))
    assert bars.session.scene.mu[2] == mass


def test_keys_choose_a_bar_and_change_it(qtbot, bars):
    bars.session.set_mu([20, 20, 10, 10, 20, 20])
    for key in (
        Qt.Key.Key_Right,
        Qt.Key.Key_Right,
        Qt.Key.Key_Up,
        Qt.Key.Key_Up,
        Qt.Key.Key_Up,
        Qt.Key.Key_Down,
    ):
        qtbot.keyClick(bars, key)
    assert bars.session.scene.mu[2] == Fraction(12, 100)


def test_a_provisional_answer_is_marked_until_its_bound_closes(qtbot, make_session):
    session = make_session("independence-2x3")
    main = show(qtbot, MainView(session))

    def marked():
        top = picture(main.bars)[: int(20 * main.devicePixelRatioF())]
        return (top[..., 0] - top[..., 2] > 0.1).mean() > 0.15

    Mouse(main.bars).drag(main.bars.top_pixel(0), main.bars.top_pixel(0) + np.array([0, 20]), steps=1)
    assert not session.solution.complete and marked()
    qtbot.waitUntil(lambda: session.solution.complete, timeout=60_000)
    assert not marked()


def test_pointing_in_the_panel_shows_in_the_simplex(qtbot, session):
    simplex, panel = show(qtbot, SimplexView(session)), show(qtbot, ParametersPanel(session))
    before = picture(simplex)
    Mouse(panel.current).move(at(panel.current, 0.9, 0.3))
    assert session.display.highlight.hovered_parameters == pytest.approx((0.9, 0.3), abs=0.01)
    assert session.display.highlight.hovered_point == pytest.approx((0.27, 0.63, 0.03, 0.07), abs=0.01)
    assert session.display.highlight.hovered_cell is not None
    assert (np.abs(picture(simplex) - before).max(axis=2) > 0.1).sum() > 100


def test_the_switch_gives_a_graph_with_a_camera_of_its_own(qtbot, back_end, session):
    panel, before = show(qtbot, ParametersPanel(session)), session.scene
    assert panel.current.figure.frame.flat
    qtbot.mouseClick(panel.plots.switch, LEFT)
    assert not panel.current.figure.frame.flat
    Mouse(panel.current).drag((30, 200), (80, 200))
    assert session.scene.appearance.graph_camera.azimuth < before.appearance.graph_camera.azimuth
    assert session.scene.camera == before.camera


def test_the_plan_steps_through_tied_minimizers(qtbot, session):
    session.set_mu([1, 4, 4, 1])
    plan = show(qtbot, PlanPanel(session))
    first = picture(plan)
    qtbot.mouseClick(plan.chooser, LEFT)
    assert session.display.highlight.minimizer == 1 and plan.chooser.text().startswith("2 of 2")
    assert np.abs(picture(plan) - first)[60:].max() > 0.2
    session.set_mu([1, 2, 3, 5])
    assert not plan.chooser.isVisible()


def test_pointing_at_the_plan_tells_the_cost_of_an_entry(qtbot, make_session):
    session = make_session("hardy-weinberg")
    session.set_mu([1, 8, 1])  # ν* = (1, 2, 1)/4, so 0.15 goes from the middle state to each end
    plan = show(qtbot, PlanPanel(session))
    Mouse(plan).move(at(plan, 1.5, -0.5))
    assert plan.readout == ["from Aa in μ to AA in ν", "mass 0.15 × distance 1 = 0.15"]


def test_the_provisional_answer_of_a_drag_is_never_below_the_final_one(qtbot, bars):
    session = bars.session
    Mouse(bars).drag(bars.top_pixel(3), bars.top_pixel(3) - np.array([0, 40]), steps=1)
    first = session.solution
    qtbot.waitUntil(lambda: session.solution.complete, timeout=60_000)
    assert not first.complete and first.mu == session.solution.mu
    assert session.solution.lower_bound <= session.solution.distance <= first.distance + 1e-6
