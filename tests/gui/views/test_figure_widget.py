"""Both back ends draw a figure by the same rules."""

import os
import shutil
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest
import shiboken6
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDockWidget, QMainWindow

from tests.support.drawings import BLUE, FROM_ABOVE, GREEN, RED, figure_of, octahedron, saddle, sheet, tangle
from tests.support.mouse import colour_at, picture, show
from wassvar.pictures.primitives.figure import Figure, Frame, Label, LegendEntry, Lines, Markers
from wassvar.pictures.primitives.text import plain
from wassvar.view import Camera
from wassvar_gui.render.opengl.items import Items
from wassvar_gui.render.opengl.support import SWITCH, OpenGLError, current_functions
from wassvar_gui.views.figure_widget import FigureWidget

SIZE = (300, 300)
opengl_only = pytest.mark.parametrize("back_end", ["opengl", "card"], indirect=True)
every_back_end = pytest.mark.parametrize("back_end", ["opengl", "card", "painter"], indirect=True)


@pytest.fixture(params=[True, False], ids=["software", "card"])
def either_driver(request, monkeypatch):
    monkeypatch.setattr("wassvar_gui.views.figure_widget.is_software", lambda: request.param)


class Still(FigureWidget):
    def __init__(self, figure, camera=FROM_ABOVE, opengl=True):
        super().__init__(opengl=opengl)
        self.shown, self.eye, self.builds = figure, camera, 0

    def build(self):
        self.builds += 1
        return self.shown

    def camera(self):
        return self.eye

    def colour(self, x, y):
        return colour_at(self, self.projection.project(np.array([x, y, 0.0])))


def level(height):
    return lambda x, y: height


@every_back_end
def test_the_nearer_of_two_crossing_meshes_is_seen(qtbot, back_end):
    view = show(qtbot, Still(figure_of(meshes=(sheet(RED, lambda x, y: x), sheet(BLUE, level(0))))), SIZE)
    assert view.uses_opengl == (back_end != "painter")
    assert view.colour(0.4, 0) == pytest.approx(RED[:3], abs=0.02)
    assert view.colour(-0.4, 0) == pytest.approx(BLUE[:3], abs=0.02)
    assert view.colour(0.9, 0.9) == pytest.approx((1, 1, 1), abs=0.02)


def test_glass_is_blended_and_hides_nothing(qtbot, back_end):
    meshes = (sheet(RED, level(0.5), 0.5), sheet(BLUE, level(0)))
    view = show(qtbot, Still(figure_of(meshes=meshes)), SIZE)
    assert view.colour(0.3, 0.1) == pytest.approx((0.5, 0, 0.5), abs=0.02)


@pytest.mark.parametrize(("xray", "green"), [(0.0, 0.0), (0.4, 0.4), (1.0, 1.0)])
def test_what_is_hidden_shows_by_its_xray(qtbot, back_end, xray, green):
    figure = figure_of(
        meshes=(sheet(BLUE, level(0)),),
        lines=(Lines("line", np.array([[[-0.95, 0, -0.5], [0.95, 0, -0.5]]]), GREEN, 6, xray=xray),),
        markers=(Markers("point", np.array([[0, 0.5, -0.5]]), GREEN, 14, xray=xray),),
    )
    view = show(qtbot, Still(figure), SIZE)
    assert view.colour(0.9, 0) == pytest.approx(GREEN[:3], abs=0.03)
    assert view.colour(0.2, 0) == pytest.approx((0, green, 1 - green), abs=0.03)
    assert view.colour(0, 0.5) == pytest.approx((0, green, 1 - green), abs=0.03)


@pytest.mark.parametrize(("height", "green"), [(0.3, 1.0), (0.0, 1.0), (-0.3, 0.25)])
def test_glass_fades_only_the_lines_behind_it(qtbot, back_end, height, green):
    line = Lines("line", np.array([[[-0.5, 0, height], [0.5, 0, height]]]), GREEN, 6)
    view = show(qtbot, Still(figure_of(meshes=(sheet(BLUE, level(0), 0.75),), lines=(line,))), SIZE)
    assert view.colour(0.2, 0)[1] == pytest.approx(green + (1 - green) * 0.25, abs=0.03)


def test_dense_glass_covers_only_the_glass_behind_it(qtbot, back_end):
    meshes = (sheet(BLUE, level(0), 0.9), sheet(RED, lambda x, y: x, 0.4))
    view = show(qtbot, Still(figure_of(meshes=meshes)), SIZE)
    assert view.colour(0.4, 0) == pytest.approx((0.46, 0.06, 0.6), abs=0.02)
    assert view.colour(-0.4, 0) == pytest.approx((0.1, 0.06, 0.96), abs=0.02)


@every_back_end
def test_widths_are_logical_pixels(qtbot, back_end):
    figure = figure_of(lines=(Lines("line", np.array([[[-0.9, 0, 0], [0.9, 0, 0]]]), BLUE, 5),))
    view = show(qtbot, Still(figure), SIZE)
    pixels = picture(view)
    ink = (1 - pixels[:, pixels.shape[1] // 2, 0]).sum()
    assert ink / view.devicePixelRatioF() == pytest.approx(5, abs=0.3)


def test_widths_hold_at_a_scale_factor_of_two():
    test = f"{__file__}::test_widths_are_logical_pixels"
    command = [sys.executable, "-m", "pytest", "-q", "-p", "no:cacheprovider", test]
    done = subprocess.run(
        command, env=os.environ | {"QT_SCALE_FACTOR": "2"}, capture_output=True, timeout=120
    )
    assert done.returncode == 0, done.stdout.decode()


@opengl_only
@pytest.mark.parametrize(
    "figure",
    [
        tangle(),
        tangle(surface_opacity=0.6),
        figure_of(meshes=(replace(octahedron(RED, 0.8, 1.0), closed=True),)),
        figure_of(flat=True, meshes=(replace(saddle(), normals=None),)),
    ],
    ids=["opaque", "glass", "solid", "flat"],
)
def test_opengl_draws_what_the_painter_draws(qtbot, back_end, figure):
    views = [show(qtbot, Still(figure, Camera(30, 30), opengl), SIZE) for opengl in (True, False)]
    qtbot.waitUntil(lambda: not any(view.canvas.coarse for view in views))
    difference = np.abs(picture(views[0]) - picture(views[1])).max(axis=2)
    assert picture(views[0]).std() > 0.1
    assert difference.mean() < 0.02
    assert (difference > 0.25).mean() < 0.005


def test_a_burst_of_changes_is_built_once_and_a_hidden_view_never(qtbot, back_end):
    view = show(qtbot, Still(tangle()), SIZE)
    before = view.builds
    with qtbot.waitSignal(view.painted):
        for _ in range(20):
            view.rebuild()
    view.hide()
    view.rebuild()
    qtbot.wait(20)
    assert view.builds == before + 1


@opengl_only
def test_arrays_that_stay_are_not_uploaded_again(qtbot, back_end):
    view = show(qtbot, Still(tangle()), SIZE)
    buffers = (view.canvas.item if back_end == "card" else view.canvas.offscreen).items.buffers
    uploads = buffers.uploads
    view.eye = Camera(10, 50)
    with qtbot.waitSignal(view.painted):
        view.rebuild()
    assert buffers.uploads == uploads > 0


def test_the_painter_takes_over_when_opengl_fails(qtbot, either_driver, monkeypatch):
    def fail(*arguments):
        raise OpenGLError("the driver has no room for a buffer")

    monkeypatch.setattr(Items, "draw", fail)
    view = show(qtbot, Still(figure_of(meshes=(sheet(RED, level(0)),))), SIZE)
    qtbot.waitUntil(lambda: not view.uses_opengl)
    assert "no room for a buffer" in view.note
    assert view.colour(0, 0) == pytest.approx(RED[:3], abs=0.02)


def test_the_painter_takes_over_from_a_driver_that_draws_nothing(qtbot, either_driver, monkeypatch):
    monkeypatch.setattr(Items, "draw", lambda *arguments: None)
    view = show(qtbot, Still(figure_of(meshes=(sheet(RED, level(0)),))), SIZE)
    qtbot.waitUntil(lambda: not view.uses_opengl)
    assert "draws nothing" in view.note
    assert view.colour(0, 0) == pytest.approx(RED[:3], abs=0.02)


@pytest.mark.skipif(not shutil.which("xvfb-run"), reason="needs Xvfb")
def test_a_16_bit_display_is_drawn_without_opengl():
    code = (
        "from PySide6.QtGui import QGuiApplication; from wassvar_gui.render.opengl.support import obstacle;"
        "application = QGuiApplication([]); print(obstacle())"
    )
    display = ["xvfb-run", "--auto-servernum", "--server-num=400", "--server-args=-screen 0 640x480x16"]
    result = subprocess.run(
        [*display, sys.executable, "-c", code], capture_output=True, text=True, timeout=60
    )
    assert "too few colours" in result.stdout


@pytest.mark.parametrize("back_end", ["card"], indirect=True)
def test_the_opengl_functions_are_not_borrowed_from_a_context_that_may_go_first(qtbot, back_end):
    view = show(qtbot, Still(figure_of(meshes=(sheet(RED, level(0)),))), SIZE)
    view.canvas.makeCurrent()
    assert shiboken6.ownedByPython(current_functions())


def test_turning_opengl_off_is_noted(qtbot, monkeypatch):
    monkeypatch.setenv(SWITCH, "1")
    assert SWITCH in show(qtbot, Still(tangle()), SIZE).note


@opengl_only
def test_a_view_survives_floating_its_dock(qtbot, back_end):
    window, dock, view = QMainWindow(), QDockWidget(), Still(figure_of(meshes=(sheet(RED, level(0)),)))
    dock.setWidget(view)
    window.addDockWidget(Qt.DockWidgetArea.LeftDockWidgetArea, dock)
    show(qtbot, window)
    for floating in (True, False):
        dock.setFloating(floating)
        qtbot.waitExposed(dock.window())
        qtbot.wait(50)
        assert view.uses_opengl
        assert view.colour(0, 0) == pytest.approx(RED[:3], abs=0.02)


@every_back_end
def test_larger_text_enlarges_markers_and_labels_and_they_stay_at_their_points(qtbot, back_end):
    point = np.array([[0.5, 0.5, 0.0]])
    figure = figure_of(markers=(Markers("mu", point, RED, 10.0),))
    label = Label("name", plain("H"), (-0.5, -0.5, 0.0), BLUE, 16.0, bold=True)
    view = show(qtbot, Still(replace(figure, labels=(label,))), (600, 400))

    def spot(colour):
        rows, columns = (np.abs(picture(view) - colour[:3]).max(axis=2) < 0.3).nonzero()
        return np.array([columns.mean(), rows.mean()]) + 0.5, np.ptp(rows) + 1

    usual = spot(RED)[1], spot(BLUE)[1]
    view.set_text_scale(2.0)
    (marker_at, marker_height), (label_at, label_height) = spot(RED), spot(BLUE)
    assert (marker_height, label_height) == pytest.approx(2 * np.array(usual), abs=3)
    assert marker_at == pytest.approx(view.projection.project(point[0])[:2], abs=1)
    assert label_at == pytest.approx(view.projection.pixel(label.position), abs=3)


def test_a_picture_makes_room_for_a_legend_that_appears_beneath_it(qtbot):
    frame = Frame((0.0, 0.0, 0.0), (1.0, 1.0, 0.0), stretch=True)
    view = show(qtbot, Still(Figure(frame, BLUE, GREEN, legend_below=True), opengl=False), SIZE)
    assert view.projection.pixel(frame.low)[1] == pytest.approx(SIZE[1])
    view.shown = replace(view.shown, legend=(LegendEntry(plain("sample"), RED),))
    view.rebuild()
    assert view.projection.pixel(frame.low)[1] == pytest.approx(SIZE[1] - 22)
