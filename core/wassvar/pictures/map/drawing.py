"""An atlas as meshes, lines and labels, wherever its plane is put: in the simplex, or flat."""

from collections.abc import Callable
from functools import lru_cache

import numpy as np

from wassvar.base.arrays import FloatArray
from wassvar.maps.atlas import Atlas
from wassvar.maps.plane import Plane
from wassvar.pictures.map import colours
from wassvar.pictures.map.words import letter
from wassvar.pictures.primitives.figure import Colour, Label, Lines, Mesh
from wassvar.pictures.primitives.parts import Part
from wassvar.pictures.primitives.space import as_point, embed
from wassvar.pictures.primitives.text import plain
from wassvar.pictures.primitives.theme import Theme, faded, mixed

# In diameters of the plane: the room that a letter leaves a marker, and the least radius for a second letter.
_CLEARANCE, _TINY = 0.07, 0.016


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
    """A map that lags behind its plane is pale."""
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
    tie_lines = place(atlas.tie_lines)
    parts += [
        Lines("border", place(atlas.borders), theme.background, 1.3 if by_piece else 1.0),
        Lines("tie line casing", tie_lines, theme.background, 4.8),
        Lines("tie line", tie_lines, faded(colours.tie_line_colour(theme), 1 - share), 2.8),
    ]
    return tuple(parts)


def lettering(atlas: Atlas, flat: Plane | None, theme: Theme, marked: FloatArray) -> list[Part]:
    """A letter in each part of a region that is not tiny. It steps aside for the `marked` points (m, n)."""
    names, centres, radii = _letter_places(atlas)
    gaps = centres[:, None] - marked
    gaps = gaps[np.arange(len(names)), np.linalg.norm(gaps, axis=2).argmin(axis=1)]
    ways = atlas.plane.flatten(gaps) + np.array([0.0, 1e-9])
    lengths = np.linalg.norm(ways, axis=1)
    steps = np.clip(_CLEARANCE * atlas.plane.diameter - lengths, 0.0, 0.8 * radii)
    moved = atlas.plane.lift(atlas.plane.flatten(centres) + ways * (steps / lengths)[:, None])
    spatial = flat is None and atlas.plane.size == 4
    sizes = np.clip(radii / atlas.plane.diameter * 450, 9.0, 13.0).round().tolist()
    return [
        Label("region", plain(name), as_point(at), theme.ink, size, bold=True, optional=spatial or size < 13)
        for name, at, size in zip(names, placing(flat)(moved), sizes, strict=True)
    ]


@lru_cache(maxsize=4)
def _letter_places(atlas: Atlas) -> tuple[list[str], FloatArray, FloatArray]:
    places = [
        (letter(k), centre, radius)
        for k, region in enumerate(atlas.regions)
        for centre, radius in zip(region.centres, region.radii, strict=True)
        if radius >= min(_TINY * atlas.plane.diameter, region.radii.max())
    ]
    names, centres, radii = zip(*sorted(places, key=lambda place: -place[2]), strict=True)
    return list(names), np.array(centres), np.array(radii)
