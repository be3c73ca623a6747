"""μ as bars that are dragged up and down, for any number of states."""

import math
from dataclasses import replace
from fractions import Fraction

import numpy as np
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QWidget

from wassvar.base.arrays import Distribution, FloatArray
from wassvar.pictures.figure_input import FigureInput
from wassvar.pictures.primitives.camera import Projection
from wassvar_gui.state.masses import slide
from wassvar_gui.state.session import Session
from wassvar_gui.views import cues
from wassvar_gui.views.gestures.modes import Mode
from wassvar_gui.views.gestures.moving import GRAB_PIXELS, ChangeMu
from wassvar_gui.views.navigation import CONTROL
from wassvar_gui.views.states import StatesView

KEY_MASS = Fraction(1, 100)


class MoveBar(ChangeMu):
    """One bar follows the mouse, and the others share the rest as they did at the press."""

    cursor = Qt.CursorShape.SizeVerCursor

    def __init__(
        self, session: Session, state: int, projection: Projection, top: float, offset: float
    ) -> None:
        super().__init__(session)
        self.state = state
        self._top = top
        floor, ceiling = projection.project(np.array([[0.0, 0.0, 0.0], [0.0, 1.0, 0.0]]))[:, 1].tolist()
        self._floor, self._unit = floor - offset, floor - ceiling  # the mouse's y for no mass; pixels for all

    @property
    def top(self) -> float:
        """The top of the scale, which holds still until the bar is pulled past it."""
        return max(self._top, float(self.session.scene.mu[self.state]))

    def move(self, pixel: FloatArray, modifiers: Qt.KeyboardModifier) -> None:
        mass = (self._floor - float(pixel[1])) / self._unit
        steps = 1000 if modifiers & CONTROL or self._unit > 600 else 200
        tidy = Fraction(round(min(max(mass, 0.0), 1.0) * steps), steps)
        self.session.set_mu(slide(self.start, self.state, tidy))


class BarsView(StatesView):
    def __init__(self, session: Session, parent: QWidget | None = None) -> None:
        super().__init__(session, "bars", parent)
        self._keyed: dict[
            tuple[int, Distribution], Distribution
        ] = {}  # from a bar and μ, to μ before the run of keys
        self.describe("Bars of μ", "Drag a bar, or choose one and change it with the arrow keys.")

    def figure_input(self) -> FigureInput:
        inputs = super().figure_input()
        return replace(inputs, bar_top=self.mode.top) if isinstance(self.mode, MoveBar) else inputs

    def top_pixel(self, state: int) -> FloatArray:
        """(2,): the middle of a bar's top on the screen."""
        return self.projection.project(np.array([state + 0.5, self.session.solution.mu_array[state], 0]))[:2]

    def mode_for(self, pixel: FloatArray, button: Qt.MouseButton, modifiers: Qt.KeyboardModifier) -> Mode:
        state = self._state_at(pixel)
        if button != Qt.MouseButton.LeftButton or state is None:
            return Mode()
        self.chosen, self.hinting = state, False
        offset = float(self.top_pixel(state)[1] - pixel[1])
        near = abs(offset) <= GRAB_PIXELS / 2
        mode = MoveBar(self.session, state, self.projection, self.figure.frame.high[1], offset if near else 0)
        if not near:
            mode.move(pixel, modifiers)
        return mode

    def hover(self, pixel: FloatArray | None) -> None:
        super().hover(pixel)
        if pixel is not None and self._state_at(pixel) is not None:
            self.setCursor(MoveBar.cursor)

    def paint_cues(self, painter: QPainter) -> None:
        area, theme, mu = QRectF(self.rect()), self.session.display.theme, self.session.solution.mu_array
        if not self.session.solution.complete:
            cues.paint_provisional(painter, area, theme, refining=self.session.refinement.busy, along=0.38)
        if self.hinting:
            below_notice, tallest = area.adjusted(0, 18, 0, 0), self.top_pixel(int(mu.argmax()))
            cues.paint_callout(painter, below_notice, theme, tallest, "Drag a bar", inward=True)
        elif self.tabbed_to or isinstance(self.mode, MoveBar):
            state = min(self.chosen, len(mu) - 1)
            cues.paint_halo(painter, theme, self.top_pixel(state))
            cues.paint_readout(painter, area, theme, self.top_pixel(state), [f"{mu[state]:.3f}"])
        super().paint_cues(painter)

    def _state_at(self, pixel: FloatArray) -> int | None:
        state = math.floor(self.projection.unproject(np.append(pixel, 0.0))[0])
        floor = self.projection.project(np.zeros(3))[1]
        return state if 0 <= state < self.session.scene.size and pixel[1] <= floor + GRAB_PIXELS / 2 else None

    def raise_chosen(self, steps: int) -> None:
        """The other bars are scaled from where the run began, so that rounding does not add up."""
        mu = self.session.scene.mu
        start = self._keyed.get((self.chosen, mu), mu)
        mass = round(mu[self.chosen] / KEY_MASS + steps) * KEY_MASS
        self.session.set_mu(slide(start, self.chosen, min(max(mass, Fraction(0)), Fraction(1))), "keys")
        self.session.flush()
        self._keyed = {(self.chosen, self.session.scene.mu): start}
