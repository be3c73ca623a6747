"""A plot's two axes. The plot fills the unit square."""

from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from wassvar.base.arrays import FloatArray
from wassvar.pictures.figure_input import FigureInput
from wassvar.pictures.parameters.axes import bottom_axis, left_axis, tick_room
from wassvar.pictures.primitives.figure import Figure, Frame, Label, Lines, Text
from wassvar.pictures.primitives.parts import Part, assemble
from wassvar.pictures.primitives.text import plain, ticks
from wassvar.pictures.primitives.theme import Theme

_X, _Y, _ = np.eye(3)


@dataclass(frozen=True)
class Plot:
    """The ranges of a plot: x runs from `left` to `right`, and y from 0 to `top`."""

    left: float
    right: float
    top: float

    def at(self, x: ArrayLike, y: ArrayLike) -> FloatArray:
        """(..., 3): where these values are drawn."""
        across = (np.asarray(x, float)[..., None] - self.left) / (self.right - self.left)
        return np.asarray(across * _X + np.asarray(y, float)[..., None] / self.top * _Y)

    def figure(self, inputs: FigureInput, across: Text, up: Text, parts: list[Part]) -> Figure:
        """The parts within axes that have these titles, above their legend."""
        frame, axes = _axes(self, inputs.theme, across, up)
        figure = assemble(frame, inputs.theme, [*axes, *parts], key=inputs.strength("key") > 0)
        return replace(figure, legend_below=True)


@lru_cache(maxsize=8)
def _axes(plot: Plot, theme: Theme, across: Text, up: Text) -> tuple[Frame, list[Part]]:
    rising = tuple((y / plot.top, caption) for y, caption in ticks(0.0, plot.top, 4))
    marks = tuple((float(plot.at(x, 0)[0]), caption) for x, caption in ticks(plot.left, plot.right, 5))
    dashes = Lines("axis", np.array([[(x, 0.0, 0.0), (x, -0.015, 0.0)] for x, _ in marks]), theme.muted)
    frame = Frame(
        (0.0, 0.0, 0.0), (1.0, 1.0, 0.0), stretch=True, margins=(tick_room(rising), 28.0, 16.0, 44.0)
    )
    return frame, [*left_axis(theme, rising, up, 1.0, 1.0), dashes, *bottom_axis(theme, across, marks, 23.0)]


def notice(theme: Theme, words: str) -> Label:
    """Words for the middle of the unit square, where there is nothing to show."""
    return Label(
        "notice", plain(words), (0.5, 0.5, 0.0), theme.muted, 12.0, room=(1.0, 1.0), halo=theme.background
    )
