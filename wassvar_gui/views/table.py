"""The table or the graph of the states, in which a cell is dragged up and down."""

from dataclasses import replace
from fractions import Fraction

import numpy as np
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QWidget

from wassvar.base.arrays import FloatArray
from wassvar.pictures.table.layout import layout_of
from wassvar_gui.state.masses import slide
from wassvar_gui.state.session import Session
from wassvar_gui.views import cues
from wassvar_gui.views.gestures.modes import Mode
from wassvar_gui.views.gestures.moving import ChangeMu
from wassvar_gui.views.states import StatesView

DOUBLING_PIXELS = 70
"""A drag of this length adds to a cell as much as it held, or as much as the average cell if that is more."""


class MoveCell(ChangeMu):
    """A count changes, and N with it. A probability takes from the other cells."""

    cursor = Qt.CursorShape.SizeVerCursor
    slack = 2.0

    def __init__(self, session: Session, state: int, height: float) -> None:
        super().__init__(session)
        self._state, self._height, self._scene = state, height, session.scene

    def move(self, pixel: FloatArray, modifiers: Qt.KeyboardModifier) -> None:
        self.raise_by((self._height - float(pixel[1])) / DOUBLING_PIXELS)

    def raise_by(self, share: float, least: int = 0) -> None:
        scene, state = self._scene, self._state
        mass = max(float(self.start[state]) + share * max(float(self.start[state]), 1 / scene.size), 0.0)
        if scene.counts is None or scene.sample_size is None:
            self.session.set_mu(slide(self.start, state, Fraction(round(min(mass, 1.0) * 1000), 1000)))
            return
        counts = list(scene.counts)
        counts[state] = max(round(mass * scene.sample_size), 0)
        if counts[state] == scene.counts[state]:
            counts[state] = max(counts[state] + least, 0)
        if sum(counts) > 1:
            self.session.adjust("Change a Count", lambda now: now.with_mu(counts))

    def cancel(self) -> None:
        self.session.adjust(
            "Change a Count", lambda now: replace(now, mu=self.start, sample_size=self._scene.sample_size)
        )


class TableView(StatesView):
    def __init__(self, session: Session, parent: QWidget | None = None) -> None:
        super().__init__(session, "table", parent)
        self.describe("Table", "Drag a cell up or down, or choose one and change it with the arrow keys.")

    def cell_pixel(self, state: int) -> FloatArray:
        """(2,): the middle of a cell on the screen."""
        centre = layout_of(self.session.scene, self.session.display.theme).centres[state]
        return self.projection.project(np.append(centre, 0.0))[:2]

    def mode_for(self, pixel: FloatArray, button: Qt.MouseButton, modifiers: Qt.KeyboardModifier) -> Mode:
        state = self._state_at(pixel)
        if button != Qt.MouseButton.LeftButton or state is None:
            return Mode()
        self.chosen, self.hinting = state, False
        return MoveCell(self.session, state, float(pixel[1]))

    def hover(self, pixel: FloatArray | None) -> None:
        state, rows = None if pixel is None else self._state_at(pixel), []
        if state is not None and (minimizer := self.figure_input().minimizer):
            mu, nu = self.session.solution.mu_array[state], minimizer.nu[state]
            rows = [self.session.scene.state_names[state], f"μ = {mu:.4g},  ν* = {nu:.4g}"]
        self.show_readout(pixel, rows)
        self.setCursor(MoveCell.cursor if rows else Qt.CursorShape.ArrowCursor)

    def raise_chosen(self, steps: int) -> None:
        step = MoveCell(self.session, self.chosen, 0.0)
        step.raise_by(0.05 * steps, least=1 if steps > 0 else -1)
        step.finish()

    def paint_cues(self, painter: QPainter) -> None:
        area, theme = QRectF(self.rect()), self.session.display.theme
        if not self.session.solution.complete:
            cues.paint_provisional(painter, area, theme, refining=self.session.refinement.busy, along=1.0)
        if self.hinting:
            cues.paint_callout(
                painter, area, theme, self.cell_pixel(0) - 0.36 * self.projection.scale, "Drag a cell"
            )
        elif self.tabbed_to:
            cues.paint_halo(painter, theme, self.cell_pixel(min(self.chosen, self.session.scene.size - 1)))
        super().paint_cues(painter)

    def _state_at(self, pixel: FloatArray) -> int | None:
        position = self.projection.unproject(np.append(pixel, 0.0))
        return layout_of(self.session.scene, self.session.display.theme).state_at(position)
