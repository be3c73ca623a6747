"""The mouse mode that moves μ."""

from PySide6.QtCore import Qt

from wassvar.base.arrays import FloatArray
from wassvar_gui.state.session import Session
from wassvar_gui.views.gestures.modes import Mode
from wassvar_gui.views.gestures.reach import Grip
from wassvar_gui.views.gestures.snapping import tidy
from wassvar_gui.views.navigation import CONTROL, SHIFT

GRAB_PIXELS = 14.0
"""From how far μ can be taken hold of."""

NOTCH_PIXELS = 10.0
"""How far one notch of the wheel moves μ in depth."""


def place_mu(session: Session, grip: Grip, *, free: bool = False, run: str | None = None) -> None:
    """Put μ where it is held: on what the session snaps to, or on tidy rationals, unless it is `free`."""
    mu, pixel = grip.mu, grip.reach.pixel
    snapped = None if session.display.snap is None else session.display.snap(mu, pixel, free)
    session.set_mu(snapped or tidy(mu, pixel, free=free), run)


class ChangeMu(Mode):
    """A drag of the session: one step of undo, or none if it is cancelled."""

    cursor = Qt.CursorShape.ClosedHandCursor
    slack = 0.0

    def __init__(self, session: Session) -> None:
        session.begin_drag()
        self.session, self.start = session, session.scene.mu

    def cancel(self) -> None:
        self.session.set_mu(self.start)

    def finish(self) -> None:
        self.session.end_drag()


class MoveMu(ChangeMu):
    """μ follows the mouse across the screen or, while Shift is down, along its line of sight."""

    def __init__(self, session: Session, grip: Grip, pixel: FloatArray) -> None:
        super().__init__(session)
        self.grip = grip
        self.in_depth = False  # whether the last move was along the line of sight
        self._mouse = pixel
        self._offset = grip.pixel - pixel  # μ is seldom taken at its very centre, and must not jump
        self._plunge: tuple[Grip, float] | None = None  # the grip and the mouse's y when Shift went down
        self._free = False

    def move(self, pixel: FloatArray, modifiers: Qt.KeyboardModifier) -> None:
        self._free = bool(modifiers & CONTROL)
        if modifiers & SHIFT and self.grip.reach.solid:
            self._plunge = start, height = self._plunge or (self.grip, float(self._mouse[1]))
            self._offset = start.pixel - pixel
            self._hold(start.pushed(height - pixel[1]), in_depth=True)
        else:
            self._plunge = None
            self._hold(self.grip.moved_to(pixel + self._offset), in_depth=False)
        self._mouse = pixel

    def scroll(self, notches: float) -> None:
        if self.grip.reach.solid:
            self._plunge = None
            self._hold(self.grip.pushed(notches * NOTCH_PIXELS), in_depth=True)

    def _hold(self, grip: Grip, *, in_depth: bool) -> None:
        self.grip, self.in_depth = grip, in_depth
        place_mu(self.session, grip, free=self._free)
