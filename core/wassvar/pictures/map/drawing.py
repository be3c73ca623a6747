"""A map as meshes, lines and labels. `flat` is its plane if that is drawn flat, and None in the simplex."""

from collections.abc import Callable

import numpy as np

from wassvar.base.arrays import FloatArray
from wassvar.base.caches import cached
from wassvar.maps.atlas import Atlas
from wassvar.maps.plane import Plane
from wassvar.pictures.map import colours
from wassvar.pictures.map.words import letter
from wassvar.pictures.primitives.cutting import fans, path
from wassvar.pictures.primitives.figure import Colour, Label, Lines, Mesh
from wassvar.pictures.primitives.parts import Part
from wassvar.pictures.primitives.space import as_point, embed
from wassvar.pictures.primitives.text import plain
from wassvar.pictures.primitives.theme import Theme, faded, mixed

# In diameters of the plane: the room that a letter leaves a marker, and the least radius for a second letter.
_CLEARANCE, _TINY = 0.07, 0.016


def placing(flat: Plane | None) -> Callable[[FloatArray], FloatArray]:
    """The function that takes distributions (..., n) to their positions (..., 3) in the figure."""
    return embed if flat is None else lambda mus: flat.flatten(mus) @ np.eye(2, 3)


def area(style: str, triangles: FloatArray, colour: Colour, opacity: float = 1.0) -> Mesh:
    """Positions (t, 3, 3) as an unlit mesh."""
    vertices, corners = np.unique(triangles.reshape(-1, 3), axis=0, return_inverse=True)
    return Mesh(style, vertices, corners.reshape(-1, 3), colour, opacity)


@cached(8)
def blank(plane: Plane, flat: Plane | None, theme: Theme) -> tuple[Mesh, Lines]:
    """The empty plane, which stands in until its map is computed, and the plane's edge."""
    corners = placing(flat)(plane.corners)
    fan, edge = fans((tuple(range(len(corners))),)), path(corners, closed=True)
    return Mesh("plane", corners, fan, theme.grid), Lines("plane edge", edge, theme.ink, 1.2, xray=0.3)


@cached(8)
def sheet(atlas: Atlas, flat: Plane | None, theme: Theme, by_piece: bool, lagging: bool) -> tuple[Part, ...]:
    """The regions, or the bands of W, with their borders. A map `lagging` behind its plane is pale."""
    place, share = placing(flat), 0.45 if lagging else 0.0
    parts: list[Part] = []
    if by_piece:
        for k, colour in enumerate(colours.region_colours(atlas, theme)):
            triangles = place(atlas.regions[k].triangles)
            parts.append(area(f"region {letter(k).lower()}", triangles, mixed(colour, theme.grid, share)))
    else:
        scale, step = colours.band_colours(atlas, theme), atlas.relief.step
        for k, band in enumerate(atlas.relief.bands):
            red, green, blue, _ = scale(np.array((k + 0.5) * step)).tolist()
            parts.append(area(f"band {k}", place(band), mixed((red, green, blue, 1.0), theme.grid, share)))
        parts.append(Lines("contour", place(atlas.relief.contours), faded(theme.ink, 0.4), 0.7))
    for kind, strokes in atlas.hatching.items():
        colour = faded(colours.hatching_colour(kind, theme), 0.45)
        parts.append(Lines(f"{kind} hatching", place(strokes), colour, 0.7))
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


@cached(4)
def _letter_places(atlas: Atlas) -> tuple[list[str], FloatArray, FloatArray]:
    places = [
        (letter(k), centre, radius)
        for k, region in enumerate(atlas.regions)
        for centre, radius in zip(region.centres, region.radii, strict=True)
        if radius >= min(_TINY * atlas.plane.diameter, region.radii.max())
    ]
    names, centres, radii = zip(*sorted(places, key=lambda place: -place[2]), strict=True)
    return list(names), np.array(centres), np.array(radii)
