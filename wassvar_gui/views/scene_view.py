"""One of the session's figures, live, with hover and selection linked to every other view."""

from dataclasses import replace

import numpy as np
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QWidget

from wassvar.base.arrays import FloatArray
from wassvar.pictures.build import build_figure, camera_for
from wassvar.pictures.figure_input import FigureInput
from wassvar.pictures.layout.picking import Pick, pick
from wassvar.pictures.looks import is_close_up
from wassvar.pictures.primitives.figure import Figure
from wassvar.view import Appearance, Camera
from wassvar_gui.state.session import Session
from wassvar_gui.views import cues
from wassvar_gui.views.gestures.moving import ChangeMu
from wassvar_gui.views.navigation import NavigableWidget
from wassvar_gui.views.readout import describe


class SceneView(NavigableWidget):
    """Shows the figure that `figure.build` knows as `view`."""

    def __init__(
        self, session: Session, view: str, parent: QWidget | None = None, *, opengl: bool = True
    ) -> None:
        super().__init__(parent, opengl=opengl)
        self.session, self.view = session, view
        self.readout: list[str] = []  # about what is under the mouse
        self._pointer = np.zeros(2)
        self._pointing = False  # whether the session's hover is this view's
        self._drafted = self._following = False
        session.problem_changed.connect(self._start_afresh)
        session.dragging_changed.connect(self._follow_dragging)
        session.appearance_changed.connect(self._follow_appearance)
        for signal in (
            session.scene_changed,
            session.display.highlight_changed,
            session.display.theme_changed,
            session.display.slow_parts_changed,
        ):
            signal.connect(self.rebuild)
        session.display.theme_changed.connect(self._follow_text_scale)
        self._follow_text_scale()
        if view == "simplex":
            session.camera_changed.connect(self.reproject)
        self._appearance = session.scene.appearance

    def describe(self, name: str, tip: str) -> None:
        """The tip goes to the status bar, as a tooltip would cover the picture and its readout."""
        self.setAccessibleName(name)
        self.setAccessibleDescription(tip)
        self.setStatusTip(tip)

    # What is shown

    def figure_input(self) -> FigureInput:
        """What the figure is made from. A view follows the solution only once it has asked for this."""
        if not self._following:
            self._following = True
            self.session.solution_changed.connect(self._follow_solution)
        return self.session.figure_input(self._drafted)

    def build(self) -> Figure:
        return build_figure(self.view, self.figure_input())

    def camera(self) -> Camera:
        return camera_for(self.view, self.session.scene)

    def home(self) -> Camera | None:
        origin = (
            self.session.history.origin
        )  # an example's cameras are well chosen; a file's are where it was left
        example = origin.saved if origin.path is None else None
        if self.view == "simplex" and is_close_up(self.session.scene):
            return Appearance().contact_camera
        if self.view == "simplex":
            return example.camera if example else Camera()
        if self.figure.frame.flat:
            return None
        return (example.appearance if example else Appearance()).graph_camera

    def set_camera(self, camera: Camera) -> None:
        if self.view == "simplex" and is_close_up(self.session.scene):
            self.session.set_appearance(contact_camera=camera)
        elif self.view == "simplex":
            self.session.set_camera(camera)
        else:
            self.session.set_appearance(graph_camera=camera)
        self._follow_dragging()

    def in_motion(self) -> bool:
        return self.session.dragging or super().in_motion()

    def end_mode(self) -> None:
        if self.mode is not None:
            super().end_mode()
            self._follow_dragging()

    def paint_cues(self, painter: QPainter) -> None:
        area, theme = QRectF(self.rect()), self.session.display.theme
        if self.tabbed_to:
            cues.paint_focus(painter, area, theme)
        if self.readout:
            cues.paint_readout(painter, area, theme, self._pointer, self.readout)

    # Pointing

    def pick(self, pixel: FloatArray) -> Pick:
        """What is under the pixel."""
        if self.figure.corners is not None:  # a close-up
            return Pick()
        return pick(self.view, self.figure_input(), self.figure, self.projection, *pixel.tolist())

    def hover(self, pixel: FloatArray | None) -> None:
        if pixel is None and not self._pointing:
            return
        found = Pick() if pixel is None else self.pick(pixel)
        self._pointing = pixel is not None
        self.show_readout(pixel, describe(found, self.figure_input()))
        if self.mode is None:
            self.setCursor(Qt.CursorShape.ArrowCursor if found.nu is None else Qt.CursorShape.CrossCursor)
        highlight = replace(
            self.session.display.highlight,
            hovered_cell=found.cell,
            hovered_point=_as_tuple(found.nu),
            hovered_parameters=_as_tuple(found.parameters),
        )
        if highlight != self.session.display.highlight:
            self.session.display.set_highlight(highlight)

    def show_readout(self, pixel: FloatArray | None, rows: list[str]) -> None:
        """Put these rows beside the mouse, or with none take the readout away."""
        if rows or self.readout:
            self.readout, self._pointer = rows, self._pointer if pixel is None else pixel
            self.text_layer.update()

    def click(self, pixel: FloatArray) -> None:
        found, highlight = self.pick(pixel), self.session.display.highlight
        if self.session.scene.appearance.look == "map":
            self.session.display.select_point(found.nu)
        elif found.minimizer is not None and found.minimizer != highlight.minimizer:
            self.session.display.select_minimizer(found.minimizer)
        else:
            self.session.display.select_cell(None if found.cell == highlight.selected_cell else found.cell)

    def press_key(self, key: int, modifiers: Qt.KeyboardModifier) -> bool:
        highlight = self.session.display.highlight
        if key == Qt.Key.Key_Escape and (highlight.selected_cell or highlight.selected_point):
            self.session.display.set_highlight(replace(highlight, selected_cell=None, selected_point=None))
            return True
        return super().press_key(key, modifiers)

    # Following the session

    def _start_afresh(self) -> None:
        self._follow_solution()
        if not self.session.dragging:  # a gesture that moves the model or the metric goes on
            self.end_mode()

    def _follow_solution(self) -> None:
        if self._following and not self.isVisible():  # most views are hidden, and cost a drag nothing
            self._following = False
            self.session.solution_changed.disconnect(self._follow_solution)
        self.readout = []
        self.rebuild()

    def _follow_text_scale(self) -> None:
        self.set_text_scale(self.session.display.text_scale)

    def _follow_appearance(self) -> None:
        before, self._appearance = self._appearance, self.session.scene.appearance
        now = self._appearance
        if replace(before, graph_camera=now.graph_camera, contact_camera=now.contact_camera) != now:
            self.readout = []
            self.rebuild()
        else:
            self.reproject()

    def _follow_dragging(self) -> None:
        """Draw coarsely while μ moves; and while the camera does, if QPainter has to sort the triangles."""
        if isinstance(self.mode, ChangeMu) and not self.session.dragging:
            self.end_mode()  # an undo ends the session's drag while the button is still down
        draft = self.session.dragging or (super().in_motion() and not self.uses_opengl)
        if draft != self._drafted:
            self._drafted = draft
            self.rebuild()


def _as_tuple(values: FloatArray | None) -> tuple[float, ...] | None:
    return None if values is None else tuple(map(float, values))
