"""The colours of the pictures, in a light and a dark theme."""

from dataclasses import dataclass

import numpy as np

from wassvar.base.arrays import FloatArray, IntArray
from wassvar.pictures.primitives.figure import Colour


def rgb(code: str) -> Colour:
    """The colour written as "#rrggbb"."""
    red, green, blue = bytes.fromhex(code[1:])
    return (red / 255, green / 255, blue / 255, 1.0)


def hex_code(colour: Colour) -> str:
    """The colour as "#rrggbb", without its alpha."""
    return "#" + bytes(round(255 * channel) for channel in colour[:3]).hex()


def faded(colour: Colour, alpha: float) -> Colour:
    """The same colour with its alpha multiplied."""
    return (colour[0], colour[1], colour[2], colour[3] * alpha)


def mixed(colour: Colour, other: Colour, share: float) -> Colour:
    """The colour `share` of the way to `other`."""
    red, green, blue, alpha = (a + (b - a) * share for a, b in zip(colour, other, strict=True))
    return (red, green, blue, alpha)


def palette(codes: str) -> FloatArray:
    """(k, 4) from colour codes with spaces between."""
    return np.array([rgb(code) for code in codes.split()])


def ink_on(colour: Colour) -> Colour:
    """Black or white, whichever is easier to read on this colour."""
    luminance = 0.2126 * colour[0] ** 2.2 + 0.7152 * colour[1] ** 2.2 + 0.0722 * colour[2] ** 2.2
    return rgb("#15191f") if luminance > 0.22 else WHITE


WHITE = rgb("#ffffff")

CELL_COLOURS = palette(
    "#77aadd #ee8866 #eedd88 #ffaabb #44bb99 #99ddff #bbcc33 #c873ba #5b8ccb #dd7788 "
    "#eeb844 #4fa565 #9d8fdd #cceebb #b45f88 #44c0e8 #aaa65a #d3c4f0 #c98f5c #4f9aa6"
)
"""The first seven are from Paul Tol's light scheme. Where colours are alike, borders and labels tell."""

VIRIDIS = palette(
    "#440154 #48186a #472d7b #424086 #3b528b #33638d #2c728e #26828e #21918c "
    "#1fa088 #28ae80 #3fbc73 #5ec962 #84d44b #addc30 #d8e219 #fde725"
)
"""Samples of the colour map by Stéfan van der Walt and Nathaniel Smith (CC0)."""


@dataclass(frozen=True, eq=False)
class Theme:
    """A colour for each role. The cells' colours are the same in both themes."""

    name: str
    background: Colour
    ink: Colour  # text and the simplex's edges
    muted: Colour  # secondary text
    grid: Colour
    mu: Colour
    minimizer: Colour
    ball: Colour
    contact: Colour  # the face of the ball that touches the model
    glass: Colour  # the ball's body: pale, so that it frosts the model's colours and does not muddy them
    model: Colour  # a curve that is coloured neither by W nor by cell
    surface: Colour  # the same for a surface
    likelihood: Colour
    accent: Colour  # what is pointed at
    heat: FloatArray  # (k, 4), from near to far

    @property
    def dark(self) -> bool:
        """Whether the ground is dark."""
        return self.background[0] < 0.5

    def cell(self, label: int) -> Colour:
        """The colour of the cell with this label."""
        red, green, blue, alpha = CELL_COLOURS[(label - 1) % len(CELL_COLOURS)].tolist()
        return (red, green, blue, alpha)

    def cells(self, labels: IntArray) -> FloatArray:
        """(..., 4): the colours of many cells."""
        return CELL_COLOURS[(labels - 1) % len(CELL_COLOURS)]


LIGHT = Theme(
    name="light",
    background=rgb("#ffffff"),
    ink=rgb("#20262e"),
    muted=rgb("#66707c"),
    grid=rgb("#e3e7ec"),
    mu=rgb("#d7301f"),
    minimizer=rgb("#15191f"),
    ball=rgb("#e2521f"),
    contact=rgb("#b3002d"),
    glass=rgb("#ffd2bd"),
    model=rgb("#2a5da0"),
    surface=rgb("#8fb4e0"),
    likelihood=rgb("#b0399a"),
    accent=rgb("#0072d6"),
    heat=VIRIDIS[:0:-1].copy(),
)

DARK = Theme(
    name="dark",
    background=rgb("#171b21"),
    ink=rgb("#e4e8ee"),
    muted=rgb("#98a2af"),
    grid=rgb("#2b323c"),
    mu=rgb("#ff5a45"),
    minimizer=rgb("#ffffff"),
    ball=rgb("#ff8a5c"),
    contact=rgb("#ff4778"),
    glass=rgb("#ffb89a"),
    model=rgb("#8dbaf2"),
    surface=rgb("#6f9bd1"),
    likelihood=rgb("#ee82d9"),
    accent=rgb("#5cb3ff"),
    heat=VIRIDIS[:1:-1].copy(),
)

THEMES = {theme.name: theme for theme in (LIGHT, DARK)}
