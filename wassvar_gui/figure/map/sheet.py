"""An atlas as meshes, lines and labels, wherever its plane is put: in the simplex, or flat."""

from collections.abc import Callable
from functools import lru_cache

import numpy as np

from wassvar.arrays import FloatArray
from wassvar.atlas.atlas import Atlas
from wassvar.atlas.plane import Plane
from wassvar_gui.figure.figure import Colour, Label, Lines, Mesh
from wassvar_gui.figure.map import colours
from wassvar_gui.figure.map.words import letter, typeset
from wassvar_gui.figure.parts import Part
from wassvar_gui.figure.space import as_point, embed
from wassvar_gui.figure.text import plain, text_width
from wassvar_gui.figure.theme import Theme, faded, mixed

_FORMULA_SIZE = 11.5
_PIXELS = 270.0
"""About the pixels that a unit between distributions takes in a large picture."""


def placing(flat: Plane | None) -> Callable[[FloatArray], FloatArray]:
    """From distributions (..., n) to positions (..., 3): on a plane laid flat, or else in the simplex."""
    return embed if flat is None else lambda mus: flat.flatten(mus) @ np.eye(2, 3)


def area(style: str, triangles: FloatArray, colour: Colour, opacity: float = 1.0) -> Mesh:
    """Positions (t, 3, 3) as an unlit mesh."""
    vertices, corners = np.unique(triangles.reshape(-1, 3), axis=0, return_inverse=True)
    return Mesh(style, vertices, corners.reshape(-1, 3), colour, opacity)


@lru_cache(maxsize=8)
def blank(plane: Plane, flat: Plane | None, theme: Theme) -> tuple[Mesh, Lines]:
    """The plane before its map has come, and its edge."""
    corners = placing(flat)(plane.corners)
    fan = np.array([(0, k, k + 1) for k in range(1, len(corners) - 1)], dtype=np.int64).reshape(-1, 3)
    edge = np.stack([corners, np.roll(corners, -1, axis=0)], axis=1)
    return Mesh("plane", corners, fan, theme.grid), Lines("plane edge", edge, theme.ink, 1.2, xray=0.3)


@lru_cache(maxsize=8)
def sheet(atlas: Atlas, flat: Plane | None, theme: Theme, by_piece: bool, lagging: bool) -> tuple[Part, ...]:
    """A map that lags behind its plane is pale, and has no lettering."""
    place, share = placing(flat), 0.45 if lagging else 0.0
    parts: list[Part] = []
    if by_piece:
        for k, (region, colour) in enumerate(
            zip(atlas.regions, colours.region_colours(atlas, theme), strict=True)
        ):
            parts.append(
                area(f"region {letter(k).lower()}", place(region.triangles), mixed(colour, theme.grid, share))
            )
    else:
        scale, step = colours.band_colours(atlas, theme), atlas.relief.step
        for k, band in enumerate(atlas.relief.bands):
            red, green, blue, _ = scale(np.array((k + 0.5) * step)).tolist()
            parts.append(area(f"band {k}", place(band), mixed((red, green, blue, 1.0), theme.grid, share)))
        parts.append(Lines("contour", place(atlas.relief.contours), faded(theme.ink, 0.4), 0.7))
    for kind, strokes in atlas.hatching.items():
        parts.append(
            Lines(f"{kind} hatching", place(strokes), faded(colours.hatching_colour(kind, theme), 0.45), 0.7)
        )
    walls = place(atlas.walls)
    parts += [
        Lines("border", place(atlas.borders), theme.background, 1.3 if by_piece else 1.0),
        Lines("wall casing", walls, theme.background, 4.8),
        Lines("wall", walls, faded(colours.wall_colour(theme), 1 - share), 2.8),
    ]
    if by_piece and not lagging:
        parts += _lettering(atlas, flat, theme)
    return tuple(parts)


def _lettering(atlas: Atlas, flat: Plane | None, theme: Theme) -> list[Label]:
    """A letter in each part of a region, and in the triangle its formula where there is room."""
    place, level = placing(flat), flat is not None or atlas.plane.size == 3
    stretch = 1.0 if flat is not None else float(np.linalg.norm(np.subtract(*embed(np.eye(3))[:2]))) / 2**0.5
    labels = []
    for k, region in enumerate(atlas.regions):
        for centre, radius in zip(place(region.centres), region.radii.tolist(), strict=True):
            if radius < 0.012 * atlas.plane.diameter and radius < region.radii.max():
                continue
            at, formula = as_point(centre), typeset(region.formula)
            size = min(max(radius * _PIXELS * 1.3, 9.0), 13.0)
            fits = text_width(formula) * _FORMULA_SIZE < 2.3 * radius * _PIXELS
            worded = level and fits and bool(formula) and radius == region.radii.max()
            name = plain(letter(k))
            labels.append(Label("region", name, at, theme.ink, size, bold=True, optional=True))
            if worded:
                room = (2.3 * radius * stretch, radius * stretch)
                labels.append(
                    Label("formula", formula, at, theme.ink, _FORMULA_SIZE, offset=(0.0, 16.0), room=room)
                )
    return labels
