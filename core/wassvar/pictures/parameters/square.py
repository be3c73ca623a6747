"""W over two parameters: as a map, and as a graph in space."""

from functools import lru_cache

import numpy as np

from wassvar.base.arrays import FloatArray
from wassvar.models.mesh.shape import unit
from wassvar.pictures.figure_input import FigureInput
from wassvar.pictures.layout.placement import BAR_MARGIN
from wassvar.pictures.parameters.axes import (
    TICK_SIZE,
    TITLE_SIZE,
    UNIT_TICKS,
    bottom_axis,
    box_axes,
    round_top,
    value_ticks,
)
from wassvar.pictures.parameters.domain import model_of, parameter_names
from wassvar.pictures.parameters.preimages import preimages
from wassvar.pictures.primitives.cutting import fans, path, unshared
from wassvar.pictures.primitives.figure import ColourMap, Figure, Frame, Label, Lines, Mesh, Text
from wassvar.pictures.primitives.parts import Part, assemble
from wassvar.pictures.primitives.text import W, plain, ticks
from wassvar.pictures.primitives.theme import WHITE, Theme, faded
from wassvar.pictures.relief.sampling import Relief, heat_bar, heat_scale, relief_of
from wassvar.pictures.simplex.points import continuum_lines, minimizer_set, model_points
from wassvar.pictures.simplex.surface import SHADING, Placing, colouring, piece_labels, surface_lines

_HEIGHT = 0.46
"""Of the graph's box, whose floor is the unit square."""

_MAP_FRAME = Frame((0.0, 0.0, 0.0), (1.0, 1.0, 0.0), margins=(46.0, 12.0, BAR_MARGIN, 36.0))


def square_figure(inputs: FigureInput) -> Figure:
    """The domain, coloured where its image lies in the simplex."""
    relief, theme = relief_of(inputs), inputs.theme
    shape, scale = relief.shape, heat_scale(inputs, relief.values)
    parts = list(_map_axes(theme, parameter_names(inputs), len(model_of(inputs).groups) == 1))
    if shape.covers_domain:
        del parts[0]
    if colouring(inputs, relief) == "cell":
        positions, labels = shape.in_domain(relief.patches.corners).reshape(-1, 3), relief.patches.labels
        parts.append(Mesh("model", positions, unshared(len(labels)), theme.cells(labels).repeat(3, axis=0)))
    else:
        positions, triangles = shape.domain_positions, shape.mesh.triangles
        parts.append(Mesh("model", positions, triangles, values=relief.values, colour_map=scale))
        parts.append(heat_bar(inputs, scale))
    parts += _markings(inputs, relief, scale, shape.in_domain, 0.0)
    return assemble(_MAP_FRAME, theme, parts, key=inputs.strength("key") > 0)


def graph_figure(inputs: FigureInput) -> Figure:
    """The surface is cut along its creases, which therefore stay sharp."""
    relief, theme = relief_of(inputs), inputs.theme
    shape, scale = relief.shape, heat_scale(inputs, relief.values)
    top = round_top(scale.high)
    rise = _HEIGHT / top

    def place(sites: FloatArray) -> FloatArray:
        positions = shape.in_domain(sites)
        positions[..., 2] = relief.distance(sites) * rise
        return positions

    rising = tuple((value * rise, caption) for value, caption in value_ticks(top))
    parts = list(box_axes(theme, (*parameter_names(inputs), W), rising, _HEIGHT, hiding=True))
    positions, labels = place(relief.patches.corners).reshape(-1, 3), relief.patches.labels
    normals, triangles = _graph_normals(inputs, relief, rise), unshared(len(labels))
    if keyed := colouring(inputs, relief) != "cell":
        values = positions[:, 2] / rise
        parts.append(Mesh("model", positions, triangles, theme.surface, 1.0, normals, SHADING, values, scale))
        parts.append(heat_bar(inputs, scale))
    else:
        parts.append(
            Mesh("model", positions, triangles, theme.cells(labels).repeat(3, axis=0), 1.0, normals, SHADING)
        )
    parts.append(Lines("model edge", place(relief.rim.corners), faded(theme.ink, 0.7), 1.0))
    parts += _markings(inputs, relief, scale, place, rise)
    if inputs.strength("points"):
        tips = [(*at, 0.0) for m in inputs.solution.minimizers for at in preimages(inputs, m.parameters)]
        drops = np.array(tips).reshape(-1, 1, 3) + np.outer((0, inputs.solution.distance * rise), (0, 0, 1))
        parts.append(Lines("drop", drops, theme.ink, 1.0, dashed=True, xray=0.35))
    margins = (34.0, 8.0, BAR_MARGIN + 16 if keyed else 34.0, 22.0)
    frame = Frame((-0.2, -0.2, -0.46), (1.2, 1.2, 0.8), flat=False, margins=margins)
    return assemble(frame, theme, parts, key=inputs.strength("key") > 0)


def _graph_normals(inputs: FigureInput, relief: Relief, rise: float) -> FloatArray:
    """On each triangle W is one linear form in ν, which gives its slopes along the tangents."""
    corners, n, transport = relief.patches.corners, inputs.scene.size, inputs.problem.transport
    mu, middles = (inputs.solution.mu_array, (corners[:, 0, :n] + corners[:, 1, :n] + corners[:, 2, :n]) / 3)
    if not len(corners):
        return np.empty((0, 3))
    if relief.has_cells:
        forms = inputs.problem.triangulation.objectives[relief.patches.labels - 1, :n]
    else:
        forms = (
            transport.optimal_trees(mu, middles).potentials(transport.costs)[:, :n] * transport.metric.scale
        )
    slopes = corners[:, :, relief.shape.tangents].reshape(-1, 6, n) @ forms[:, :, None]
    return unit(np.column_stack([-rise * slopes.reshape(-1, 2), np.ones(3 * len(corners))]))


def _markings(
    inputs: FigureInput, relief: Relief, scale: ColourMap, place: Placing, rise: float
) -> list[Part]:
    """Borders, labels, contours and points, at `rise` times W above the plane."""
    parts = surface_lines(inputs, relief, place)
    parts += piece_labels(inputs, relief, place, spatial=rise > 0)
    if not relief.has_cells and inputs.strength("boundaries"):
        contours = place(relief.contours([level for level, _ in ticks(scale.low, scale.high, 10)]))
        parts.append(Lines("contour", contours, faded(WHITE, 0.5 * inputs.strength("boundaries")), 0.8))
    if (continuum := minimizer_set(inputs, parameters=True)) is not None:
        parts += continuum_lines(
            inputs, continuum @ np.eye(2, 3) + (0.0, 0.0, rise * inputs.solution.distance)
        )

    def at(_: FloatArray, parameters: FloatArray | None, value: float) -> FloatArray:
        return np.asarray(preimages(inputs, parameters) @ np.eye(2, 3) + (0.0, 0.0, rise * value))

    return parts + model_points(inputs, at, (0.5, 0.5, rise * scale.low) if inputs.standalone else None)


@lru_cache(maxsize=4)
def _map_axes(theme: Theme, names: tuple[Text, ...], triangular: bool) -> tuple[Part, ...]:
    """First of all the domain's ground, which shows where the image has left the simplex."""
    corners = np.array([(0.0, 0.0, 0.0), (1.0, 0.0, 0.0), (1.0, 1.0, 0.0), (0.0, 1.0, 0.0)])
    corners = corners[[0, 1, 3]] if triangular else corners
    return (
        Mesh("domain", corners, fans((tuple(range(len(corners))),)), theme.grid),
        Lines("axis", path(corners, closed=True), theme.muted, 1.0),
        *bottom_axis(theme, names[0]),
        Label("axis title", names[1], (0.0, 0.5, 0.0), theme.ink, TITLE_SIZE, (1.0, 0.5), (-28.0, 0.0)),
        *(
            Label("tick", plain(text), (0.0, y, 0.0), theme.muted, TICK_SIZE, (1.0, 0.5), (-5.0, 0.0))
            for y, text in UNIT_TICKS[::2]
        ),
    )
