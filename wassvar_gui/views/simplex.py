"""The triangle or the tetrahedron, in which μ is dragged."""

from dataclasses import replace

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QWidget

from wassvar.pictures.build import views_for
from wassvar.pictures.primitives.figure import Figure
from wassvar.pictures.primitives.space import embed
from wassvar.scene import Scene
from wassvar_gui.state.session import Session
from wassvar_gui.views import cues
from wassvar_gui.views.gestures.moving import MoveMu
from wassvar_gui.views.gestures.reach import Reach
from wassvar_gui.views.map import MappedView


def has_simplex(scene: Scene) -> bool:
    """Whether the scene's simplex can be drawn."""
    return "simplex" in views_for(scene)


class SimplexView(MappedView):
    """The main view for three or four states. Until μ is first moved, it points out what to drag."""

    def __init__(self, session: Session, parent: QWidget | None = None, *, opengl: bool = True) -> None:
        super().__init__(session, "simplex", parent, opengl=opengl)
        self.hinting = True
        self._first_mu = session.scene.mu
        self.describe("Simplex", "Drag μ, or move it with the arrow keys. Drag elsewhere to move the view.")
        session.workers.busy_changed.connect(self.sheet.update)
        session.problem_changed.connect(self._keep_hint)
        session.solution_changed.connect(self._drop_hint)

    def reach(self) -> Reach:
        size, plane = self.session.scene.size, self.session.display.drag_plane
        corners = np.eye(size) if plane is None else plane
        return Reach(corners, embed(corners), self.projection, solid=plane is None and size == 4)

    def paint_cues(self, painter: QPainter) -> None:
        area, theme = QRectF(self.rect()), self.session.display.theme
        if not self.session.solution.complete:
            cues.paint_provisional(painter, area, theme, refining=self.session.refinement.busy, along=1.0)
        if self.hinting and self.mode is None:
            cues.paint_callout(painter, area, theme, self.mu_pixel(), "Drag μ")
        if footer := self._footer():
            cues.paint_footer(painter, area, theme, footer)
        super().paint_cues(painter)

    def _footer(self) -> str:
        if isinstance(self.mode, MoveMu):
            depth = "Wheel or Shift: depth  ·  " if self.mode.grip.reach.solid else ""
            return f"{depth}Ctrl: no snapping  ·  Esc: put μ back"
        if self.has_plane and not self.note:
            return "Ctrl+drag: turn the plane  ·  Shift+wheel: move it"
        if self.note or not self.hinting:
            return self.note
        return f"Drag elsewhere to {'slide' if self.figure.frame.flat else 'turn'} the view  ·  Wheel: zoom"

    def _keep_hint(self) -> None:
        self._first_mu = self.session.scene.mu

    def _drop_hint(self) -> None:
        self.hinting = self.hinting and self.session.scene.mu == self._first_mu


class SmallSimplexView(SimplexView):
    """For a panel. The keys and the hints are left to the main picture."""

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.hinting = False

    def build(self) -> Figure:
        return replace(super().build(), colour_bar=None, legend=())

    def _footer(self) -> str:
        return ""
