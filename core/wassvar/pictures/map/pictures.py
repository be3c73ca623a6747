"""The map's two pictures: in the simplex, and for four states also flat."""

from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from wassvar.base.arrays import FloatArray
from wassvar.base.caches import cached
from wassvar.maps.atlas import VoronoiCell
from wassvar.maps.plane import Plane
from wassvar.models.mesh.shape import unit
from wassvar.pictures.figure_input import FigureInput
from wassvar.pictures.layout.placement import BAR_MARGIN
from wassvar.pictures.map import colours, key, words
from wassvar.pictures.map.drawing import area, blank, lettering, placing, sheet
from wassvar.pictures.map.planes import plane_of
from wassvar.pictures.plots.axes import notice
from wassvar.pictures.primitives.cutting import area_vectors, path, unshared
from wassvar.pictures.primitives.figure import (
    Colour,
    ColourBar,
    Figure,
    Frame,
    Label,
    Lines,
    Markers,
    Mesh,
    Run,
)
from wassvar.pictures.primitives.parts import Part, assemble
from wassvar.pictures.primitives.space import as_point
from wassvar.pictures.primitives.text import MU, NU, W
from wassvar.pictures.primitives.theme import Theme, faded

if TYPE_CHECKING:
    from wassvar.problem import Problem

_GLASS = 0.22  # a surface's opacity over the map
_TITLE = (*W, Run("("), *MU, Run(", model)"))


def in_simplex(inputs: FigureInput, frame: Frame, layers: list[Part]) -> Figure:
    """The map beneath the other layers of the simplex, whose surfaces turn to glass."""
    clear = [
        replace(part, opacity=part.opacity * _GLASS)
        if isinstance(part, Mesh) and part.style == "model"
        else part
        for part in layers
    ]
    parts = [*_map_parts(inputs, None), *clear, *_voronoi(inputs.voronoi, None, inputs.theme)]
    return _with_key(inputs, frame, parts)


def flat_figure(inputs: FigureInput) -> Figure:
    """The plane in the tetrahedron, seen from straight above."""
    plane, theme = plane_of(inputs.scene), inputs.theme
    if not len(plane.corners):
        square = Frame((0.0, 0.0, 0.0), (1.0, 1.0, 0.0))
        return assemble(square, theme, [notice(theme, "Here the plane only touches the simplex.")])
    place, parts = placing(plane), _map_parts(inputs, plane)
    if inputs.strength("simplex"):
        parts += _side_labels(plane, theme)
    if strength := inputs.strength("points"):
        mu, colour = place(inputs.solution.mu_array), faded(theme.mu, strength)
        parts.append(Markers("mu", mu[None], colour, 13.0, outline=faded(theme.background, strength)))
        label = Label("mu", MU, as_point(mu), colour, 17.0, halo=theme.background, dodging=True)
        parts.insert(0, replace(label, away_from=label.position))
    corners = place(plane.corners)
    margins = (24.0, 22.0, 24.0, 50.0 if inputs.standalone else 22.0)
    frame = Frame(as_point(corners.min(axis=0)), as_point(corners.max(axis=0)), margins=margins)
    if inputs.standalone:
        foot = (float(frame.low[0] + frame.high[0]) / 2, frame.low[1], 0.0)
        caption = words.typeset(f"the plane {words.plane_text(plane)}")
        parts.append(Label("caption", caption, foot, theme.ink, 12.0, offset=(0.0, 34.0)))
    return _with_key(inputs, frame, [*parts, *_voronoi(inputs.voronoi, plane, theme)])


def _with_key(inputs: FigureInput, frame: Frame, parts: list[Part]) -> Figure:
    """Assemble the figure with its colour bar. It gets a legend only for export: the window has a panel."""
    atlas, by_piece = inputs.atlas, inputs.scene.appearance.map_colouring == "piece"
    shown, (left, top, right, bottom) = inputs.strength("key") > 0, frame.margins
    if not by_piece and shown:
        right = max(right, BAR_MARGIN + 8)
        if atlas is not None and atlas.relief.bands:
            scale = colours.band_colours(atlas, inputs.theme)
            parts.append(
                ColourBar(_TITLE, scale, inputs.solution.distance, None, not inputs.solution.complete)
            )
    if inputs.standalone and shown:
        entries = list(key.region_entries(atlas, inputs.theme)) if atlas and by_piece else []
        if entries:
            entries += key.state_entries(inputs.scene)
            right = min(right, left)
            # A tetrahedron is widest some way above its foot; a section of it may have any shape.
            frame = replace(frame, taper=1.0 if inputs.scene.size == 3 else 0.0 if frame.flat else 0.85)
        parts = [*key.line_entries(inputs), *entries, *parts]
    return assemble(replace(frame, margins=(left, top, right, bottom)), inputs.theme, parts, key=shown)


def _map_parts(inputs: FigureInput, flat: Plane | None) -> list[Part]:
    """The map as far as it is computed, the plane's edge, and where the model meets the plane."""
    plane, atlas, theme = plane_of(inputs.scene), inputs.atlas, inputs.theme
    empty, edge = blank(plane, flat, theme)
    if atlas is None:
        parts: list[Part] = [empty]
    else:
        by_piece = inputs.scene.appearance.map_colouring == "piece"
        parts = [*sheet(atlas, flat, theme, by_piece, atlas.plane != plane)]
        if by_piece and atlas.regions and atlas.plane == plane:
            nus = [each.nu for each in inputs.solution.minimizers if plane.holds(each.nu)]
            parts += lettering(atlas, flat, theme, np.array([inputs.solution.mu_array, *nus]))
    if plane.size == 4:
        parts.append(edge)
        if (strength := inputs.strength("model")) and len(plane.corners):
            parts += _model_in(inputs.problem, plane, flat, faded(theme.model, strength))
    return parts


@cached(4)
def _model_in(problem: "Problem", plane: Plane, flat: Plane | None, colour: Colour) -> tuple[Part, ...]:
    curves, points = map(placing(flat), model_section(problem, plane))
    style = "model section"
    return Lines(style, curves, colour, 2.2), Markers(style, points, colour, 7.0, xray=0.4)


@cached(4)
def model_section(problem: "Problem", plane: Plane) -> tuple[FloatArray, FloatArray]:
    """The segments (s, 2, n) and the points (p, n) that the model has in the plane."""
    mesh = problem.meshes.fine
    return _section(plane, mesh.nus[mesh.triangles], mesh.nus[mesh.segments], mesh.nus[mesh.points])


def _section(
    plane: Plane, triangles: FloatArray, segments: FloatArray, points: FloatArray
) -> tuple[FloatArray, FloatArray]:
    curves = np.concatenate([plane.section(triangles), segments[plane.holds(segments).all(axis=1)]])
    return curves, np.concatenate([plane.section(segments)[:, 0], points[plane.holds(points)]])


@cached(4)
def _voronoi(cell: VoronoiCell | None, flat: Plane | None, theme: Theme) -> tuple[Part, ...]:
    """The whole cell with its point ν in the simplex; on a flat plane, what lies in that."""
    if cell is None:
        return ()
    place, colour = placing(flat), colours.voronoi_colour(theme)
    triangles, segments, parts = cell.triangles, cell.segments, list[Part]()
    if flat is None:
        at = place(cell.nu)
        parts.append(Markers("chosen point", at[None], colour, 17.0, "ring", theme.background))
        label = Label("chosen point", NU, as_point(at), colour, 16.0, halo=theme.background, gap=11.0)
        parts.append(replace(label, away_from=label.position, dodging=True))
    else:
        segments, points = _section(flat, triangles, segments, cell.nu[None])
        triangles = triangles[flat.holds(triangles).all(axis=1)]
        parts.append(Markers("voronoi point", place(points), colour, 8.0, outline=theme.background))
    lines, fill = place(segments), area("voronoi cell", place(triangles), colour, 0.38)
    if flat is None and len(cell.nu) == 4:
        corners = place(triangles)
        normals = unit(area_vectors(corners)).repeat(3, axis=0)
        fill = Mesh("voronoi cell", corners.reshape(-1, 3), unshared(len(corners)), colour, 0.3, normals, 0.7)
    return (
        fill,
        Lines("voronoi casing", lines, theme.background, 4.6, xray=0.4),
        Lines("voronoi cell", lines, colour, 2.8, xray=0.5),
        *parts,
    )


@cached(4)
def _side_labels(plane: Plane, theme: Theme) -> tuple[Label, ...]:
    """Label each side of the plane's polygon with the masses that vanish there."""
    place, labels = placing(plane), []
    for start, end in path(plane.corners, closed=True):
        vanishing = np.flatnonzero((start + end == 0) & (plane.corners.max(axis=0) > 0))
        names = list(map(words.mass_name, vanishing.tolist()))
        way = place(end) - place(start)
        if names and (length := float(np.linalg.norm(way))) > 0.16 * plane.diameter:
            angle = (float(np.degrees(np.arctan2(way[1], way[0]))) + 90) % 180 - 90
            outwards = (11 * way[1] / length, 11 * way[0] / length)
            text, middle = words.typeset(" = ".join([*names, "0"])), as_point(place((start + end) / 2))
            labels.append(Label("side", text, middle, theme.muted, 12.0, offset=outwards, angle=angle))
    return tuple(labels)
