"""What to draw, as plain arrays. Every renderer draws a `Figure` by the rules stated here.

Positions have three coordinates; a flat figure has z = 0 and y upwards. Widths, sizes and offsets are in
logical pixels and do not change with the zoom; an export scales them all by one factor. Colours are sRGB
with straight alpha, from 0 to 1.

A flat figure is painted in order: `meshes`, `lines`, `markers`, then its inset and the overlay.
A spatial figure is painted in these passes, each in the figure's order:

1. opaque meshes, which alone hide what lies behind them;
2. glass meshes, hidden by opaque meshes unless they are `xray`, and blended in any order;
3. lines, which win against a mesh in which they lie, and fade behind meshes, but not below `xray`;
4. markers, those behind an opaque mesh faded by `xray`;
5. the inset, by these same rules on a fresh ground (`layout/inset.py`);
6. the overlay: labels, colour bar, legend and caption (`layout/placement.py`).

Arrays are never written to. One that does not depend on μ is the same object in successive figures.
`style` names a part's role in lower-case words ("model", "ball edge", "cell 7"), for TikZ and for picking.
"""

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal, NamedTuple, TypeVar, dataclass_transform

import numpy as np

from wassvar.base.arrays import FloatArray, IntArray
from wassvar.view import Camera

Colour = tuple[float, float, float, float]
Point = tuple[float, float, float]
Size = tuple[float, float]
Margins = tuple[float, float, float, float]
Box = tuple[float, float, float, float]  # left, top, width and height in logical pixels
Shape = Literal["disc", "ring", "diamond", "square"]
Symbol = Shape | Literal["line", "dashes"]

LIGHT = np.array([-0.42, 0.56, 0.714])
"""The direction towards the light, fixed to the viewer: x to the right, y up, z towards the eye."""

SUBSCRIPT_SCALE = 0.72
"""The size of a subscript or a superscript, relative to its label's."""

_Class = TypeVar("_Class")


@dataclass_transform(eq_default=False, frozen_default=True)
def _drawn(cls: type[_Class]) -> type[_Class]:
    """A dataclass that only the type checker holds frozen.

    Each frame of a drag makes a hundred of these, and a frozen dataclass takes five times as long to make.
    """
    return dataclass(eq=False, slots=True)(cls)


def brightness(normals: FloatArray, shading: float) -> FloatArray:
    """The factor on red, green and blue for unit `normals` (..., 3) in the viewer's frame; two-sided."""
    lit: FloatArray = np.sqrt(0.8 * (normals @ LIGHT) ** 2 + 0.2 * normals[..., 2] ** 2)
    return 1.0 - shading * (1.0 - lit)


@_drawn
class ColourMap:
    """Colours for the values from `low` to `high`; values beyond take the colour of the nearer end."""

    table: FloatArray  # (k, 4): evenly spaced, interpolated linearly
    low: float
    high: float  # above `low`

    def __call__(self, values: FloatArray) -> FloatArray:
        """(...) in, (..., 4) out."""
        last = len(self.table) - 1
        place = np.clip((values - self.low) * (last / (self.high - self.low)), 0, last)
        below = np.minimum(place.astype(np.int64), last - 1)
        share = (place - below)[..., None]
        colours: FloatArray = self.table[below] * (1 - share) + self.table[below + 1] * share
        return colours

    def shades(self, count: int) -> FloatArray:
        """(count, 4): the colours at evenly spaced values from `low` to `high`."""
        return _shades(self.table.tobytes(), count)


@lru_cache(maxsize=8)
def _shades(table: bytes, count: int) -> FloatArray:
    return ColourMap(np.frombuffer(table).reshape(-1, 4), 0.0, 1.0)(np.linspace(0.0, 1.0, count))


@_drawn
class Mesh:
    """Triangles, seen from both sides. Where colours meet sharply, the triangles are cut along the border."""

    style: str
    vertices: FloatArray  # (v, 3); some may be unused
    triangles: IntArray  # (t, 3)
    colour: Colour | FloatArray = (0.5, 0.5, 0.5, 1.0)  # one, or (v, 4); its alpha is ignored
    opacity: float = 1.0  # below 1 the mesh is glass
    normals: FloatArray | None = None  # (v, 3), unit, either sign but coherent in a triangle; None: unlit
    shading: float = 0.0  # see `brightness`
    values: FloatArray | None = None  # (v,): with `colour_map`, replaces `colour`
    colour_map: ColourMap | None = None
    closed: bool = False  # solids, counter-clockwise from outside: only triangles facing the eye are drawn
    cells: IntArray | None = None  # (t,): the label of each triangle's cell, for picking
    xray: bool = False  # glass that is painted over opaque meshes even where it lies behind them
    boxes: bool = False  # whether it is upright rectangles, each four vertices from its lower left corner

    @property
    def glass(self) -> bool:
        """Whether what lies behind shows through."""
        return self.opacity < 1.0

    def vertex_colours(self) -> FloatArray:
        """(v, 4): the colour at each vertex before lighting, with the mesh's opacity as alpha."""
        colours = np.empty((len(self.vertices), 4))
        mapped = self.values is not None and self.colour_map is not None
        colours[:] = self.colour_map(self.values) if mapped else self.colour  # type: ignore[misc, arg-type]
        colours[:, 3] = self.opacity
        return colours


@_drawn
class Lines:
    """Straight segments with round ends. A curve is a run of segments, each from where the last ended."""

    style: str
    segments: FloatArray  # (s, 2, 3)
    colour: Colour | FloatArray  # one, or (s, 4)
    width: float = 1.0
    dashed: bool = False  # 5 pixels on, 4 off; only long segments are dashed
    xray: float = 0.0  # the factor on alpha behind an opaque mesh: 0 hides, 1 ignores depth


@_drawn
class Markers:
    """Symbols that face the viewer. A ring is hollow, and drawn as a line 1.6 wide in `colour`."""

    style: str
    positions: FloatArray  # (m, 3)
    colour: Colour | FloatArray  # one, or (m, 4)
    size: float = 10.0  # the diameter, the diamond's diagonal or the square's side, without the outline
    shape: Shape = "disc"
    outline: Colour | None = None  # a band 1.5 wide around the symbol; on both sides of a ring, 1 wide
    xray: float = 1.0


class Run(NamedTuple):
    """A stretch of plain text, which is never read as markup."""

    text: str
    level: Literal[-1, 0, 1] = 0  # subscript, baseline, superscript
    italic: bool = False


Text = tuple[Run, ...]


@_drawn
class Label:
    """Text tied to a point. Renderers get it placed from `layout/placement.py`."""

    style: str
    text: Text
    position: Point
    colour: Colour
    size: float = 13.0  # the font's size in pixels
    anchor: tuple[float, float] = (0.5, 0.5)  # the point of the text's box put there: (0, 0) is top left
    offset: tuple[float, float] = (0.0, 0.0)  # right and down
    angle: float = 0.0  # degrees, counter-clockwise about the anchor
    bold: bool = False
    halo: Colour | None = None  # an outline 1.5 wide that lifts the text off a busy ground
    away_from: Point | None = None  # if given, the text stands `gap` off `position`, on the far side
    gap: float = 8.0
    room: tuple[float, float] | None = None  # a box in a flat figure's units: shrink to fit, or leave out
    places: FloatArray | None = None  # (p, 3, 3) triangles: go to the largest in plain view, or be left out
    area: Point | None = None  # the normal of its piece, as long as the area: left out if that looks small
    optional: bool = False  # left out if it would overlap another label or a marker
    dodging: bool = False  # with `away_from`: goes round its point to a side that is free
    brief: Text | None = None  # stands in for the text in a cramped view
    rest: tuple[Text, ...] = ()  # further rows, beneath the text


@_drawn
class ColourBar:
    """The key to a heat map."""

    title: Text
    colour_map: ColourMap
    mark: float | None = None  # the distance to the model, marked as W
    radius: float | None = None  # of a ball that the user has set; marked as r
    provisional: bool = False  # whether the mark is only an upper bound


class LegendEntry(NamedTuple):
    """One row of the legend."""

    text: Text
    colour: Colour
    symbol: Symbol = "square"
    rest: tuple[Text, ...] = ()  # further rows of a long text
    notes: tuple[Text, ...] = ()  # smaller rows beneath
    ground: Colour | None = None  # a patch behind a symbol that would not show on the background


@dataclass(frozen=True)
class Frame:
    """The part of space that a view shows at zoom 1."""

    low: Point
    high: Point
    flat: bool = True  # a flat figure fits the box; a spatial one, its width and height from any side
    stretch: bool = False  # whether a flat figure may scale x and y differently
    tallest: float = math.inf  # how many times longer than x it may make y
    margins: Margins = (0.0, 0.0, 0.0, 0.0)  # left, top, right, bottom
    cramped: tuple[float, Margins] | None = None  # a width below which the view takes these margins
    # If given, the picture makes way for the legend. From a tip, it widens over this share of its height.
    taper: float | None = None
    triangle: bool = False  # whether it holds the triangle, whose corner may reach beneath the colour bar

    def cramped_margins(self, width: float) -> Margins | None:
        """None if a view of this width has room enough."""
        return self.cramped[1] if self.cramped and width < self.cramped[0] else None


@_drawn
class Inset:
    """A small picture in the top right corner. It is not clipped, so it must keep within its frame."""

    figure: "Figure"
    camera: Camera
    title: Text = ()
    share: float = 0.36  # its side, over the shorter side of the view
    source: Point | None = None  # the middle of what it magnifies, which is circled in the large picture
    reach: float = 0.0  # the radius of that part: once this is large on the screen, the inset is left out


@_drawn
class Figure:
    """A whole picture. No mesh, set of lines or set of markers in it is empty."""

    frame: Frame
    background: Colour
    ink: Colour  # for the text of the colour bar and the legend
    meshes: tuple[Mesh, ...] = ()
    lines: tuple[Lines, ...] = ()
    markers: tuple[Markers, ...] = ()
    labels: tuple[Label, ...] = ()
    colour_bar: ColourBar | None = None
    legend: tuple[LegendEntry, ...] = ()
    legend_below: bool = (
        False  # whether it runs in rows beneath the picture, and not down its top left corner
    )
    caption: str = ""  # a sentence at the foot of the view
    inset: Inset | None = None
    corners: FloatArray | None = None  # (n, 3), in a close-up: a distribution ν is drawn at `ν @ corners`
