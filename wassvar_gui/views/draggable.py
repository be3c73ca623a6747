"""A view in which μ is moved with the mouse, the wheel and the arrow keys."""

import numpy as np
from PySide6.QtCore import QRectF, Qt, QTimer
from PySide6.QtGui import QMouseEvent, QPainter
from PySide6.QtWidgets import QWidget

from wassvar.base.arrays import Distribution, FloatArray
from wassvar_gui.state.session import Session
from wassvar_gui.views import cues
from wassvar_gui.views.gestures.modes import Mode
from wassvar_gui.views.gestures.moving import GRAB_PIXELS, NOTCH_PIXELS, MoveMu, place_mu
from wassvar_gui.views.gestures.reach import Grip, Reach
from wassvar_gui.views.navigation import ARROWS, CONTROL, SHIFT, pixel_of
from wassvar_gui.views.scene_view import SceneView

KEY_PIXELS = 5.0

_DEPTH_KEYS: dict[int, float] = {Qt.Key.Key_PageUp: 1.0, Qt.Key.Key_PageDown: -1.0}
_CUE_MS = 1200


class DraggableView(SceneView):
    """A subclass says, by `reach`, which distributions it shows and where."""

    def __init__(
        self, session: Session, view: str, parent: QWidget | None = None, *, opengl: bool = True
    ) -> None:
        super().__init__(session, view, parent, opengl=opengl)
        self._over_mu = False
        self._nudged: tuple[Grip, Distribution] | None = None  # the last step by key or wheel, and its μ
        self._depth_cue = QTimer(self, singleShot=True, interval=_CUE_MS)
        self._depth_cue.timeout.connect(self.text_layer.update)

    def reach(self) -> Reach:
        """Where μ can go, under the present projection."""
        raise NotImplementedError

    def mu_pixel(self) -> FloatArray:
        """(2,): where μ is on the screen."""
        return self.reach().locate(self.session.solution.mu_array)[0]

    def mode_for(self, pixel: FloatArray, button: Qt.MouseButton, modifiers: Qt.KeyboardModifier) -> Mode:
        if button == Qt.MouseButton.LeftButton and self._is_on_mu(pixel):
            return MoveMu(self.session, self._grip(), pixel)
        return super().mode_for(pixel, button, modifiers)

    def hover(self, pixel: FloatArray | None) -> None:
        over = pixel is not None and self._is_on_mu(pixel)
        super().hover(None if over else pixel)
        if over:
            self.setCursor(Qt.CursorShape.OpenHandCursor)
        if over != self._over_mu:
            self._over_mu = over
            self.text_layer.update()

    def scroll_by(self, notches: float, pixel: FloatArray, modifiers: Qt.KeyboardModifier) -> bool:
        if not (self.reach().solid and (modifiers & SHIFT or self._is_on_mu(pixel))):
            return super().scroll_by(notches, pixel, modifiers)
        self._nudge(self._grip().pushed(notches * NOTCH_PIXELS))
        self._depth_cue.start()
        return True

    def press_key(self, key: int, modifiers: Qt.KeyboardModifier) -> bool:
        in_depth = key in _DEPTH_KEYS and self.reach().solid
        if modifiers & CONTROL or not (in_depth or key in ARROWS):
            return super().press_key(key, modifiers)
        step = KEY_PIXELS * (5 if modifiers & SHIFT else 1)
        self.session.flush()
        before = self.session.scene.mu
        for _ in range(4):  # one step may fall back on the point to which μ had snapped
            grip = self._grip()
            moved = (
                grip.pushed(_DEPTH_KEYS[key] * step)
                if in_depth
                else grip.moved_to(grip.pixel + ARROWS[key] * step)
            )
            self._nudge(Grip.on(grip.reach, moved.mu))
            if self.session.scene.mu != before:
                break
        if in_depth:
            self._depth_cue.start()
        return True

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        """Bring μ to the mouse, and hold it there until the button is released."""
        pixel = pixel_of(event)
        if self.mode is None and event.button() == Qt.MouseButton.LeftButton and not self._is_on_mu(pixel):
            self.click(pixel)  # which takes back the selection that the first press made
            self.session.begin_drag()
            place_mu(self.session, self._grip().moved_to(pixel), free=bool(event.modifiers() & CONTROL))
            self.session.flush()
            if not self._is_on_mu(pixel):
                self.session.end_drag()
                return
        self.mousePressEvent(event)

    def paint_cues(self, painter: QPainter) -> None:
        area, theme = QRectF(self.rect()), self.session.display.theme
        moving = self.mode if isinstance(self.mode, MoveMu) else None
        if moving or self._over_mu or self._depth_cue.isActive():
            grip = moving.grip if moving else self._grip()
            if self._over_mu and not moving:
                cues.paint_halo(painter, theme, grip.pixel)
            if grip.reach.solid:
                section = moving.in_depth if moving else self._depth_cue.isActive()
                cues.paint_depth(painter, area, theme, grip, section=section)
        super().paint_cues(painter)

    def _is_on_mu(self, pixel: FloatArray) -> bool:
        return bool(np.hypot(*(pixel - self.mu_pixel())) <= GRAB_PIXELS)

    def _grip(self) -> Grip:
        reach = self.reach()
        if self._nudged is not None and self._nudged[1] == self.session.scene.mu:
            return Grip.on(reach, self._nudged[0].mu)
        return Grip.on(reach, self.session.solution.mu_array)

    def _nudge(self, grip: Grip) -> None:
        place_mu(self.session, grip, run="keys")
        self.session.flush()
        self._nudged = (grip, self.session.scene.mu)
        self.text_layer.update()
