"""The triangle or the tetrahedron, in which μ is dragged."""

from dataclasses import replace

import numpy as np
from PySide6.QtCore import QRectF, QTimer
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QWidget

from wassvar.base.arrays import FloatArray
from wassvar.pictures.build import views_for
from wassvar.pictures.contact.framing import Framing
from wassvar.pictures.contact.picture import best_framing, contact_figure, is_section
from wassvar.pictures.contact.section import section_of
from wassvar.pictures.looks import is_close_up
from wassvar.pictures.primitives.figure import Figure
from wassvar.pictures.primitives.space import embed
from wassvar.scene import Scene
from wassvar_gui.state.session import Session
from wassvar_gui.views import cues
from wassvar_gui.views.gestures.moving import MoveMu
from wassvar_gui.views.gestures.reach import Reach
from wassvar_gui.views.map import MappedView

SAMPLE_PIXELS = 6.0
GLIDE = 0.25
"""The share of its way that a close-up goes in one frame."""

LARGEST_BALL = 1.4
"""While μ is held in a close-up, the ball may grow to this many times its proper size."""


def has_simplex(scene: Scene) -> bool:
    """Whether the scene's simplex can be drawn."""
    return "simplex" in views_for(scene)


class SimplexView(MappedView):
    """The main view for three or four states. Until μ is first moved, it points out what to drag."""

    def __init__(self, session: Session, parent: QWidget | None = None, *, opengl: bool = True) -> None:
        super().__init__(session, "simplex", parent, opengl=opengl)
        self.hinting = True
        self._first_mu = session.scene.mu
        self._shown: Framing | None = None  # of a close-up
        self._held: tuple[Framing, FloatArray] | None = None  # that, and μ, when μ was taken
        self._glide = QTimer(self, singleShot=True, interval=16)
        self._glide.timeout.connect(self.rebuild)
        self.describe("Simplex", "Drag μ, or move it with the arrow keys. Drag elsewhere to move the view.")
        session.workers.busy_changed.connect(self.text_layer.update)
        session.problem_changed.connect(self._keep_hint)
        session.solution_changed.connect(self._drop_hint)

    def build(self) -> Figure:
        if not is_close_up(self.session.scene):
            self._shown = None
            return super().build()
        inputs = self.figure_input()
        self._shown = self._next_framing(best_framing(inputs), inputs.solution.mu_array)
        return contact_figure(inputs, self._shown)

    def _next_framing(self, goal: Framing, mu: FloatArray) -> Framing:
        """A close-up glides to its best framing. While μ is held in it, it keeps still so that μ can move."""
        shown = self._shown
        if shown is None or shown.axes.shape != goal.axes.shape or shown.flat != goal.flat:
            return goal
        goal = goal.turned_like(shown) if self.session.dragging else goal
        if not isinstance(self.mode, MoveMu):
            self._held = None
            step = shown.towards(goal, GLIDE)
            if step is not goal:
                self._glide.start()
            return step
        first, start = self._held = self._held or (shown, np.array(self.mode.start, dtype=float))
        radius = max(first.radius, goal.radius / LARGEST_BALL)
        return Framing(goal.axes if goal.flat else first.axes, radius, mu @ first.corners(start))

    def point_at(self, pixel: FloatArray) -> FloatArray:
        if not is_close_up(self.session.scene) and (nu := self.pick(pixel).nu) is not None:
            depth = self.projection.project(embed(nu))[2]
            return self.projection.unproject(np.append(pixel, depth))
        return super().point_at(pixel)

    def reach(self) -> Reach:
        if (places := self.figure.corners) is not None:
            flat = is_section(self.session.scene)
            ends = section_of(self.figure_input()).outline if flat else np.eye(len(places))
            return Reach(ends, ends @ places, self.projection, solid=not flat and len(places) == 4)
        size, plane = self.session.scene.size, self.session.display.drag_plane
        corners = np.eye(size) if plane is None else plane
        return Reach(corners, embed(corners), self.projection, solid=plane is None and size == 4)

    def paint_cues(self, painter: QPainter) -> None:
        area, theme = QRectF(self.rect()), self.session.display.theme
        if not self.session.solution.complete:
            cues.paint_provisional(painter, area, theme, refining=self.session.refinement.busy, along=1.0)
        if self.hinting and self.mode is None:
            cues.paint_callout(painter, area, theme, self.mu_pixel(), "Drag μ")
        if (footer := self._footer()) and not self.figure.caption:
            cues.paint_footer(painter, area, theme, footer)
        super().paint_cues(painter)

    def click(self, pixel: FloatArray) -> None:
        """A click on a sample makes it μ."""
        inputs = self.figure_input()
        if inputs.sample_answers and inputs.strength("samples") and self.figure.corners is None:
            gaps = np.hypot(*(self.projection.project(embed(inputs.sample_answers.mus))[:, :2] - pixel).T)
            if gaps.min() <= SAMPLE_PIXELS:
                self.session.choose_sample(int(gaps.argmin()))
                return
        super().click(pixel)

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
        return replace(super().build(), colour_bar=None, legend=(), inset=None, caption="")

    def _footer(self) -> str:
        return ""
