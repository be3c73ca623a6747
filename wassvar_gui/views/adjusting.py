"""Views in which a drag changes the metric or a constant: its graph, its map, and the sweep."""

import math
from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction

import numpy as np
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QWidget

from wassvar.base.arrays import FloatArray
from wassvar.maps.metrics.planes import metric_plane
from wassvar.pictures.metrics.graph import handles
from wassvar.pictures.slow_parts import swept_constant
from wassvar.scene import Scene
from wassvar.transport.metric import with_distance
from wassvar_gui.state.session import Session
from wassvar_gui.views import cues
from wassvar_gui.views.gestures.modes import Mode
from wassvar_gui.views.gestures.moving import GRAB_PIXELS
from wassvar_gui.views.navigation import CONTROL
from wassvar_gui.views.scene_view import SceneView

SNAP_PIXELS = 6.0
SCALE_PIXELS = 120
"""A distance grows by the largest entry of d over a drag of this length."""

Change = Callable[[Scene, FloatArray, bool], Scene]
"""The scene for the mouse at a pixel, with snapping on or off."""


class Adjust(Mode):
    """One step of undo, or none if it is cancelled."""

    cursor = Qt.CursorShape.ClosedHandCursor
    slack = 0.0

    def __init__(self, session: Session, label: str, change: Change) -> None:
        session.begin_drag()
        self._session, self._label, self._change, self._start = session, label, change, session.scene

    def move(self, pixel: FloatArray, modifiers: Qt.KeyboardModifier) -> None:
        self._session.adjust(self._label, lambda scene: self._change(scene, pixel, not modifiers & CONTROL))

    def cancel(self) -> None:
        self._session.adjust(self._label, lambda _: self._start)

    def finish(self) -> None:
        self._session.end_drag()


class _AdjustingView(SceneView):
    def __init__(self, session: Session, view: str, parent: QWidget | None = None) -> None:
        super().__init__(session, view, parent, opengl=False)

    def hover(self, pixel: FloatArray | None) -> None:
        self.setCursor(Qt.CursorShape.OpenHandCursor)

    def click(self, pixel: FloatArray) -> None:
        """The press has done it."""

    def position(self, pixel: FloatArray) -> FloatArray:
        return self.projection.unproject(np.append(pixel, 0.0))

    def start(self, label: str, change: Change, pixel: FloatArray, modifiers: Qt.KeyboardModifier) -> Mode:
        mode = Adjust(self.session, label, change)
        mode.move(pixel, modifiers)
        return mode


class SweepView(_AdjustingView):
    """The constant follows the mouse, and snaps to the kinks and the jumps."""

    def __init__(self, session: Session, parent: QWidget | None = None) -> None:
        super().__init__(session, "sweep", parent)
        self.describe("W against a constant", "Drag across the plot to set the constant.")

    def mode_for(self, pixel: FloatArray, button: Qt.MouseButton, modifiers: Qt.KeyboardModifier) -> Mode:
        constant, sweep = swept_constant(self.session.scene), self.figure_input().sweep
        reach = SNAP_PIXELS / self.projection.scale * float(constant.high - constant.low)

        def change(scene: Scene, at: FloatArray, snapping: bool) -> Scene:
            value = constant.along(Fraction(round(200 * min(max(float(self.position(at)[0]), 0), 1)), 200))
            events = sweep.events if sweep and snapping else ()
            near = [each.value for each in events if each.kind != "end" and abs(each.value - value) < reach]
            return scene.with_constants(**{constant.name: near[0] if near else value})

        return self.start(f"Change {constant.name}", change, pixel, modifiers)


class MetricMapView(_AdjustingView):
    """d follows the mouse, and snaps to the walls of the fan."""

    def __init__(self, session: Session, parent: QWidget | None = None) -> None:
        super().__init__(session, "metrics", parent)
        self.describe("Map of all metrics", "Drag d. It snaps to the walls unless Ctrl is held.")

    def mode_for(self, pixel: FloatArray, button: Qt.MouseButton, modifiers: Qt.KeyboardModifier) -> Mode:
        plane = metric_plane(self.session.scene)
        assert plane is not None

        def change(scene: Scene, at: FloatArray, snapping: bool) -> Scene:
            place, chart = plane.nearest_place(self.position(at)), self.figure_input().metric_map
            if chart is None:
                return plane.scene_at(
                    scene, (Fraction(int(place[0] * 200), 200), Fraction(int(place[1] * 200), 200))
                )
            return plane.scene_at(
                scene, chart.snap(scene, place, snapping * SNAP_PIXELS / self.projection.scale)
            )

        return self.start("Move the Metric", change, pixel, modifiers)

    def paint_cues(self, painter: QPainter) -> None:
        if self.figure_input().metric_map is None:
            cues.paint_footer(
                painter, QRectF(self.rect()), self.session.display.theme, "Mapping the metrics…"
            )
        super().paint_cues(painter)


class MetricGraphView(_AdjustingView):
    """A distance grows as its number is dragged up or to the right."""

    def __init__(self, session: Session, parent: QWidget | None = None) -> None:
        super().__init__(session, "metric", parent)
        self.keeps_triangle = True
        self.describe("Graph of the metric", "Drag a distance up or down.")

    def handle_pixel(self, pair: tuple[int, int]) -> FloatArray:
        """(2,): where this distance is written."""
        return self.projection.project(handles(self.session.scene)[pair])[:2]

    def hover(self, pixel: FloatArray | None) -> None:
        held = pixel is not None and self._pair_at(pixel)
        self.setCursor(Qt.CursorShape.SizeVerCursor if held else Qt.CursorShape.ArrowCursor)

    def mode_for(self, pixel: FloatArray, button: Qt.MouseButton, modifiers: Qt.KeyboardModifier) -> Mode:
        metric, pair = self.session.scene.metric, self._pair_at(pixel)
        if pair is None:
            return Mode()
        step = Fraction(10) ** math.floor(math.log10(metric.scale)) / 50

        def change(scene: Scene, at: FloatArray, snapping: bool) -> Scene:
            steps = round(float((at - pixel) @ (1, -1)) / SCALE_PIXELS * metric.scale / step)
            distance = max(metric.entries[pair[0]][pair[1]] + steps * step, step)
            return replace(scene, metric=with_distance(metric, pair, distance, triangle=self.keeps_triangle))

        return Adjust(self.session, "Change a Distance", change)

    def _pair_at(self, pixel: FloatArray) -> tuple[int, int] | None:
        gaps = {
            pair: float(np.hypot(*(self.handle_pixel(pair) - pixel))) for pair in handles(self.session.scene)
        }
        return min(gaps, key=gaps.__getitem__) if min(gaps.values()) <= 1.5 * GRAB_PIXELS else None
