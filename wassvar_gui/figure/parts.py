"""A figure under construction: each layer makes some parts, and their sum is put in a frame."""

import numpy as np

from wassvar.arrays import FloatArray
from wassvar_gui.figure.figure import (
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
from wassvar_gui.figure.theme import Theme

Part = Mesh | Lines | Markers | Label | LegendEntry | ColourBar


def assemble(frame: Frame, theme: Theme, parts: list[Part], *, key: bool = True) -> Figure:
    """Sort the parts by kind, in their order, leaving out the empty ones. The last colour bar counts."""
    bars = [part for part in parts if isinstance(part, ColourBar)] if key else []
    return Figure(
        frame,
        theme.background,
        theme.ink,
        tuple(
            [part for part in parts if isinstance(part, Mesh) and len(part.triangles) and part.opacity > 0]
        ),
        tuple([part for part in parts if isinstance(part, Lines) and len(part.segments)]),
        tuple([part for part in parts if isinstance(part, Markers) and len(part.positions)]),
        tuple([part for part in parts if isinstance(part, Label)]),
        bars[-1] if bars else None,
        tuple([part for part in parts if isinstance(part, LegendEntry)]) if key else (),
    )


def boxes(style: str, extents: FloatArray, colour: Colour | FloatArray, opacity: float = 1.0) -> Mesh:
    """Rectangles (b, 4) given by left, bottom, right and top, in one colour or one (b, 4) for each."""
    corners = np.zeros((len(extents), 4, 3))
    corners[..., :2] = extents[:, ((0, 1), (2, 1), (2, 3), (0, 3))]
    triangles = (4 * np.arange(len(extents))[:, None] + (0, 1, 2, 0, 2, 3)).reshape(-1, 3)
    colour = colour if isinstance(colour, tuple) else colour.repeat(4, axis=0)
    return Mesh(style, corners.reshape(-1, 3), triangles, colour, opacity)


def box_edges(extents: FloatArray) -> FloatArray:
    """The sides (4b, 2, 3) of such rectangles."""
    corners = np.zeros((len(extents), 8, 3))
    corners[..., :2] = extents[:, ((0, 1), (2, 1), (2, 1), (2, 3), (2, 3), (0, 3), (0, 3), (0, 1))]
    return corners.reshape(-1, 2, 3)
