"""A figure widget whose camera follows the mouse and the keys."""

from dataclasses import replace

import numpy as np
from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QFocusEvent, QHideEvent, QKeyEvent, QMouseEvent, QSinglePointEvent, QWheelEvent
from PySide6.QtWidgets import QWidget

from wassvar.base.arrays import FloatArray
from wassvar.view import Camera
from wassvar_gui.views.figure_widget import FigureWidget
from wassvar_gui.views.gestures.modes import Mode, Orbit, Pan, panned, pivoted, turned, zoomed

SHIFT = Qt.KeyboardModifier.ShiftModifier
CONTROL = Qt.KeyboardModifier.ControlModifier
ARROWS: dict[int, FloatArray] = {
    Qt.Key.Key_Left: np.array([-1.0, 0.0]),
    Qt.Key.Key_Right: np.array([1.0, 0.0]),
    Qt.Key.Key_Up: np.array([0.0, -1.0]),
    Qt.Key.Key_Down: np.array([0.0, 1.0]),
}
_ZOOM_KEYS: dict[int, int] = {Qt.Key.Key_Plus: 1, Qt.Key.Key_Equal: 1, Qt.Key.Key_Minus: -1}
_ZOOM_STEP = 1.15
_KEY_PIXELS = 12.5


def pixel_of(event: QSinglePointEvent) -> FloatArray:
    """(2,): where the mouse is, in logical pixels."""
    return np.array([event.position().x(), event.position().y()])


class NavigableWidget(FigureWidget):
    """Runs one `Mode` from a press to its release; a press that does not move is a click."""

    def __init__(self, parent: QWidget | None = None, *, opengl: bool = True) -> None:
        super().__init__(parent, opengl=opengl)
        self.mode: Mode | None = None
        self.tabbed_to = False  # whether the focus came by the keyboard, and so has to be shown
        self._pressed_at = np.zeros(2)
        self._button = Qt.MouseButton.NoButton
        self._moved = False
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.PreventContextMenu)

    # For subclasses

    def home(self) -> Camera | None:
        """The camera to which the view is reset; None if the camera is fixed, as a plot's is."""
        return None

    def set_camera(self, camera: Camera) -> None:
        raise NotImplementedError

    def mode_for(self, pixel: FloatArray, button: Qt.MouseButton, modifiers: Qt.KeyboardModifier) -> Mode:
        """What a press here starts."""
        if self.home() is None:
            return Mode()
        if button == Qt.MouseButton.LeftButton and not (modifiers & SHIFT or self.figure.frame.flat):
            return Orbit(self.camera(), pixel, self.set_camera)
        return Pan(self.camera(), pixel, self.set_camera, self.projection.unit)

    def hover(self, pixel: FloatArray | None) -> None:
        """The mouse is here with no button down, or no longer points at anything."""

    def click(self, pixel: FloatArray) -> None:
        """The left button was pressed and released here."""

    def point_at(self, pixel: FloatArray) -> FloatArray:
        """(3,): what a zoom at this pixel goes to, and the view then turns about."""
        frame = self.figure.frame
        pivot = self.camera().pivot or np.add(frame.low, frame.high) / 2
        return self.projection.unproject(np.append(pixel, self.projection.project(np.array(pivot))[2]))

    def scroll_by(self, notches: float, pixel: FloatArray, modifiers: Qt.KeyboardModifier) -> bool:
        """Act on the wheel, and say whether that did anything."""
        if self.home() is not None:
            camera = zoomed(self.camera(), _ZOOM_STEP**notches, pixel, self.projection)
            if not self.figure.frame.flat and notches > 0:
                camera = pivoted(camera, self.point_at(pixel), pixel, self.projection)
            self.set_camera(camera)
        return self.home() is not None

    def press_key(self, key: int, modifiers: Qt.KeyboardModifier) -> bool:
        """Act on a key, and say whether it means anything here."""
        camera = self.camera()
        if self.home() is None:
            return False
        if key in ARROWS and (modifiers & SHIFT or self.figure.frame.flat):
            self.set_camera(panned(camera, ARROWS[key] * _KEY_PIXELS, self.projection.unit))
        elif key in ARROWS:
            self.set_camera(turned(camera, ARROWS[key] * _KEY_PIXELS))
        elif key in _ZOOM_KEYS:
            self.zoom(_ZOOM_KEYS[key])
        elif key == Qt.Key.Key_Home:
            self.reset_view()
        else:
            return False
        return True

    # For commands

    def zoom(self, steps: float) -> None:
        """Zoom in, or for negative steps out, about the middle of the view."""
        if self.home() is not None:
            centre = np.array(self.projection.centre)
            self.set_camera(zoomed(self.camera(), _ZOOM_STEP**steps, centre, self.projection))

    def reset_view(self) -> None:
        if (home := self.home()) is not None:
            self.set_camera(replace(home, orthographic=self.camera().orthographic))

    def in_motion(self) -> bool:
        return self.mode is not None and self._moved

    def end_mode(self) -> None:
        """End the gesture under way, if there is one, and keep what it has done."""
        mode, self.mode = self.mode, None
        if mode is not None:
            mode.finish()
            self.unsetCursor()
            self.text_layer.update()

    # Events

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if self.mode is None:
            self._pressed_at, self._button, self._moved = pixel_of(event), event.button(), False
            self.mode = self.mode_for(self._pressed_at, self._button, event.modifiers())
            if not self.mode.slack:
                self.setCursor(self.mode.cursor)
                self.text_layer.update()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        pixel = pixel_of(event)
        if not event.buttons() & self._button:  # a menu or a dialog may have taken the release
            self.end_mode()
        if self.mode is None:
            if not event.buttons():
                self.hover(pixel)
            return
        if not self._moved and np.hypot(*(pixel - self._pressed_at)) > self.mode.slack:
            self._moved = True
            self.hover(None)
            self.setCursor(self.mode.cursor)
        if self._moved:
            self.mode.move(pixel, event.modifiers())

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if self.mode is None or event.button() != self._button:
            return
        clicked = self.mode.slack and not self._moved and self._button == Qt.MouseButton.LeftButton
        self.end_mode()
        if clicked:
            self.click(self._pressed_at)
        self.hover(pixel_of(event) if self.rect().contains(event.position().toPoint()) else None)

    def wheelEvent(self, event: QWheelEvent) -> None:
        # With Shift held, some systems report the wheel as sideways.
        notches = min(max((event.angleDelta().y() or event.angleDelta().x()) / 120, -10), 10)
        if self.mode is not None:
            self.mode.scroll(notches)
        else:
            event.setAccepted(self.scroll_by(notches, pixel_of(event), event.modifiers()))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if self.mode is None:
            event.setAccepted(self.press_key(event.key(), event.modifiers()))
        elif event.key() == Qt.Key.Key_Escape:
            self.mode.cancel()
            self.end_mode()

    def focusInEvent(self, event: QFocusEvent) -> None:
        self.tabbed_to = event.reason() in (Qt.FocusReason.TabFocusReason, Qt.FocusReason.BacktabFocusReason)
        self.text_layer.update()

    def focusOutEvent(self, event: QFocusEvent) -> None:
        self.tabbed_to = False
        self.text_layer.update()

    def leaveEvent(self, event: QEvent) -> None:
        if self.mode is None:
            self.hover(None)

    def hideEvent(self, event: QHideEvent) -> None:
        self.end_mode()
