"""A figure under construction: each layer makes some parts, and their sum is put in a frame."""

from collections import defaultdict
from functools import lru_cache
from typing import Any

import numpy as np

from wassvar.base.arrays import FloatArray, IntArray
from wassvar.pictures.primitives.figure import (
    Colour,
    ColourBar,
    Figure,
    Frame,
    Label,
    LegendEntry,
    Lines,
    Markers,
    Mesh,
)
from wassvar.pictures.primitives.theme import Theme

Part = Mesh | Lines | Markers | Label | LegendEntry | ColourBar

_BOX_CORNERS = np.eye(5)[:4, [0, 1, 4, 2, 1, 4, 2, 3, 4, 0, 3, 4]]
"""From left, bottom, right and top to the four corners, anticlockwise."""


def assemble(frame: Frame, theme: Theme, parts: list[Part], *, key: bool = True) -> Figure:
    """Sort the parts by kind, in their order, leaving out the empty ones. The last colour bar counts."""
    kinds: defaultdict[type, list[Any]] = defaultdict(list)
    for part in parts:
        kinds[type(part)].append(part)
    return Figure(
        frame,
        theme.background,
        theme.ink,
        tuple([mesh for mesh in kinds[Mesh] if len(mesh.triangles) and mesh.opacity > 0]),
        tuple([lines for lines in kinds[Lines] if len(lines.segments)]),
        tuple([markers for markers in kinds[Markers] if len(markers.positions)]),
        tuple(kinds[Label]),
        kinds[ColourBar][-1] if key and kinds[ColourBar] else None,
        tuple(kinds[LegendEntry]) if key else (),
    )


def boxes(style: str, extents: FloatArray, colour: Colour | FloatArray, opacity: float = 1.0) -> Mesh:
    """Rectangles (b, 4) given by left, bottom, right and top, in one colour or one (b, 4) for each."""
    corners = (extents @ _BOX_CORNERS).reshape(-1, 3)
    colour = colour if isinstance(colour, tuple) else colour.repeat(4, axis=0)
    return Mesh(style, corners, _box_triangles(len(extents)), colour, opacity, boxes=True)


@lru_cache(maxsize=64)
def _box_triangles(count: int) -> IntArray:
    return (4 * np.arange(count)[:, None] + (0, 1, 2, 0, 2, 3)).reshape(-1, 3)


def box_edges(extents: FloatArray) -> FloatArray:
    """The sides (4b, 2, 3) of such rectangles."""
    corners = np.zeros((len(extents), 8, 3))
    corners[..., :2] = extents[:, ((0, 1), (2, 1), (2, 1), (2, 3), (2, 3), (0, 3), (0, 3), (0, 1))]
    return corners.reshape(-1, 2, 3)
