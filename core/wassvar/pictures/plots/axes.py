"""A plot's two axes. The plot fills the unit square."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from wassvar.base.arrays import FloatArray
from wassvar.pictures.parameters.axes import TICK_SIZE, TITLE_SIZE, left_axis, tick_room
from wassvar.pictures.primitives.figure import Figure, Frame, Label, Lines, Text
from wassvar.pictures.primitives.parts import Part, assemble
from wassvar.pictures.primitives.text import plain, ticks
from wassvar.pictures.primitives.theme import Theme


@dataclass(frozen=True)
class Plot:
    """x runs from `left` to `right`, and y from 0 to `top`."""

    left: float
    right: float
    top: float

    def at(self, x: ArrayLike, y: ArrayLike) -> FloatArray:
        """(..., 3): where these values are drawn."""
        across, up = np.broadcast_arrays(
            (np.asarray(x, dtype=float) - self.left) / (self.right - self.left), y
        )
        return np.stack([across, up / self.top, np.zeros_like(across)], axis=-1)

    def figure(self, theme: Theme, across: Text, up: Text, parts: list[Part], *, key: bool = True) -> Figure:
        """The parts within the axes, which have these titles."""
        rising = tuple((y / self.top, caption) for y, caption in ticks(0.0, self.top, 4))
        marks = [(float(self.at(x, 0)[0]), caption) for x, caption in ticks(self.left, self.right, 5)]
        axes = left_axis(theme, rising, up, 1.0, 1.0)
        axes.append(
            Label("axis title", across, (0.5, 0.0, 0.0), theme.ink, TITLE_SIZE, (0.5, 0.0), (0.0, 23.0))
        )
        axes.append(
            Lines("axis", np.array([[(x, 0.0, 0.0), (x, -0.015, 0.0)] for x, _ in marks]), theme.muted)
        )
        axes += [
            Label(
                "tick",
                plain(text),
                (x, 0.0, 0.0),
                theme.muted,
                TICK_SIZE,
                (0.5, 0.0),
                (0.0, 5.0),
                optional=True,
            )
            for x, text in marks
        ]
        frame = Frame(
            (0.0, 0.0, 0.0), (1.0, 1.0, 0.0), stretch=True, margins=(tick_room(rising), 28.0, 16.0, 44.0)
        )
        return assemble(frame, theme, axes + parts, key=key)


def notice(theme: Theme, words: str) -> Label:
    """In the middle of a plot that has nothing to show yet."""
    return Label(
        "notice", plain(words), (0.5, 0.5, 0.0), theme.muted, 12.0, room=(1.0, 1.0), halo=theme.background
    )
