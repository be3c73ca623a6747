"""The guided tour: a card above the picture that sets the scene for each thing it explains."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from PySide6.QtCore import Signal
from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import QFrame

from wassvar.base.rationals import read_distribution
from wassvar.files.examples import example_text
from wassvar.files.scenes import scene_from_text
from wassvar.scene import Scene
from wassvar.view import Appearance, Layer
from wassvar_gui.panels.common.controls import button, column, label, row, tool_button
from wassvar_gui.state.session import Session


@dataclass(frozen=True)
class Stop:
    """One step of the tour: its words, and the scene that it opens."""

    title: str
    text: str
    example: str
    mu: tuple[int, ...]
    appearance: Appearance = Appearance()  # noqa: RUF009
    subject: str = ""  # the part of the window that it points at

    def scene(self) -> Scene:
        scene = scene_from_text(example_text(self.example))
        return replace(scene, mu=read_distribution(self.mu), appearance=self.appearance)


STOPS = (
    Stop(
        "The question",
        "Each point of the triangle is a distribution on three states, and the curve is a model. W is the "
        "least cost of moving the mass of μ until it lies on the model, at ν*. Drag the red point μ.",
        "hardy-weinberg",
        (7, 2, 5),
        subject="mu",
    ),
    Stop(
        "The plan",
        "The transport plan says how the mass moves: each column is a state of μ, and each row one of ν*. "
        "The blue entries move, and W is what they cost.",
        "hardy-weinberg",
        (7, 2, 5),
        subject="plan",
    ),
    Stop(
        "The ball",
        "The hexagon holds all that μ reaches for a given cost. Press play beside Radius, on the left: "
        "it first meets the model at ν*, when its radius is W.",
        "hardy-weinberg",
        (7, 2, 5),
        Appearance(ball_radius=0.12),
        "radius",
    ),
    Stop(
        "The metric",
        "The metric gives the cost of moving mass between two states. Drag one of its three numbers up or "
        "down: the ball changes shape, and another point of the model may become the nearest.",
        "hardy-weinberg",
        (7, 2, 5),
        subject="metric",
    ),
    Stop(
        "The cells",
        "μ cuts the triangle into six cells. On each, W is linear and one pattern of transport is best. The "
        "table below has the minimum on each cell, and the least is the answer. Point at a row.",
        "hardy-weinberg",
        (7, 2, 5),
        Appearance(look="cells", colouring="plain", explode=0.0, model=Layer(True)),
        "cells",
    ),
    Stop(
        "A tie",
        "Four states make a tetrahedron, and two independent bits a surface in it. Here the ball touches "
        "twice. Drag μ a little: one minimizer wins, and its rival stays as a hollow marker.",
        "independence",
        (1, 4, 4, 1),
        Appearance(look="contact"),
        "minimizers",
    ),
    Stop(
        "Every μ at once",
        "The map colours each μ by the formula that gives W there. Across a tie line the minimizer "
        "jumps. Drag μ near the tie line, and it snaps on.",
        "hardy-weinberg",
        (3, 1, 3),
        Appearance(look="map"),
        "mu",
    ),
    Stop(
        "Your turn",
        "The list at the top left has more examples, each with something to try. Edit… takes your own model "
        "and metric, and Import… your own data. F1 lists the keys, and Undo takes back anything.",
        "independence",
        (1, 4, 4, 1),
        subject="gallery",
    ),
)


class Tour(QFrame):
    started = Signal()
    pointed = Signal(str)  # the subject of the stop on show; empty when the tour is over

    def __init__(self, session: Session, open_scene: Callable[[Scene], object]) -> None:
        super().__init__()
        self._session, self._open_scene = session, open_scene
        self.setProperty("role", "card")
        self.stop = 0
        self._awaited: tuple[int, Scene] | None = None
        self._shown: Scene | None = None
        self.title, self.count, self.text = label(role="heading"), label(role="muted"), label(wrap=True)
        self.back_button = button("Back", "Go to the stop before", lambda: self._go_to(self.stop - 1))
        self.next_button = button("Next", "Go on with the tour", lambda: self._go_to(self.stop + 1))
        self.next_button.setProperty("role", "primary")
        for step in (self.back_button, self.next_button):
            step.setAutoDefault(True)  # Enter presses it
        leave = tool_button("close", "End the tour", self._end, "icon")
        heading = row(self.title, self.count, None, self.back_button, self.next_button, leave)
        self.setLayout(column(heading, self.text, margins=(12, 7, 8, 9)))
        session.history.changed.connect(self._follow_scene)
        self.hide()

    def hideEvent(self, event: QHideEvent) -> None:
        self.pointed.emit("")

    def start(self) -> None:
        self.started.emit()
        self._go_to(0)

    def _go_to(self, stop: int) -> None:
        if stop == len(STOPS):
            self._end()
        else:
            self._awaited = (stop, STOPS[stop].scene())
            self._open_scene(self._awaited[1])

    def _end(self) -> None:
        self._awaited = None
        self.hide()

    def _follow_scene(self) -> None:
        """Show a stop once its scene has opened, and end the tour if the user opens another scene."""
        opened = self._session.history.origin.saved
        if self._awaited is not None and opened is self._awaited[1]:
            self._show_stop(self._awaited[0])
            self._awaited, self._shown = None, opened
        elif opened is not self._shown:
            self.hide()

    def _show_stop(self, stop: int) -> None:
        self.stop = stop
        self.title.setText(STOPS[stop].title)
        self.count.setText(f"{stop + 1} of {len(STOPS)}")
        self.text.setText(STOPS[stop].text)
        self.back_button.setEnabled(stop > 0)
        self.next_button.setText("Done" if stop == len(STOPS) - 1 else "Next")
        self.show()
        self.next_button.setFocus()
        self.pointed.emit(STOPS[stop].subject)
