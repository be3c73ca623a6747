"""The model in the simplex: its surfaces, its curves and its points."""

import numpy as np

from wassvar.base.arrays import FloatArray
from wassvar.models.kinds import Finite
from wassvar.pictures.figure_input import FigureInput
from wassvar.pictures.primitives.cutting import unshared
from wassvar.pictures.primitives.figure import ColourMap, Label, Lines, Markers, Mesh
from wassvar.pictures.primitives.parts import Part
from wassvar.pictures.primitives.space import as_point
from wassvar.pictures.primitives.text import plain
from wassvar.pictures.primitives.theme import faded
from wassvar.pictures.relief.pieces import Pieces
from wassvar.pictures.relief.sampling import Relief, heat_bar, heat_scale, relief_of
from wassvar.pictures.simplex.surface import SHADING, colouring, piece_labels, surface_lines

_CURVE_WIDTH = 3.6


def model(inputs: FigureInput) -> list[Part]:
    """Coloured by distance, by cell or plainly."""
    if not inputs.strength("model"):
        return []
    relief = relief_of(inputs)
    mesh, colours = relief.shape.mesh, colouring(inputs, relief)
    scale = heat_scale(inputs, relief.values) if colours == "distance" else None
    parts: list[Part] = [] if scale is None else [heat_bar(inputs, scale)]
    if len(mesh.triangles):
        parts += _surface(inputs, relief, scale, colours == "cell")
    if len(mesh.segments):
        parts += _curves(inputs, relief, scale, colours == "cell")
    if len(mesh.points):
        parts.append(_points(inputs, relief, scale, colours == "cell"))
    return parts


def _surface(inputs: FigureInput, relief: Relief, scale: ColourMap | None, by_cell: bool) -> list[Part]:
    shape, theme, strength = relief.shape, inputs.theme, inputs.strength("model")
    spatial = inputs.scene.size == 4
    if shape.mesh.solid:  # μ and the ball may lie inside
        strength *= 0.6
    if by_cell:
        sites, labels = relief.patches.corners.reshape(-1, shape.sites.shape[1]), relief.patches.labels
        positions, triangles, normals = shape.in_simplex(sites), unshared(len(labels)), sites[:, shape.normal]
        paint = theme.cells(labels).repeat(3, axis=0)
    else:
        positions, triangles, normals = shape.simplex_positions, shape.mesh.triangles, shape.normals
    values = None if scale is None else relief.values
    colour = paint if by_cell else theme.surface
    parts: list[Part] = [
        Mesh(
            "model",
            positions,
            triangles,
            colour,
            strength,
            normals if spatial else None,
            SHADING,
            values,
            scale,
        )
    ]
    if spatial:
        parts.append(Lines("model edge", shape.simplex_rim, faded(theme.ink, 0.7 * strength), 1.0))
        parts += piece_labels(inputs, relief, shape.in_simplex, spatial=True)
    return parts + surface_lines(inputs, relief, shape.in_simplex)


def _curves(inputs: FigureInput, relief: Relief, scale: ColourMap | None, by_cell: bool) -> list[Part]:
    shape, theme, strength = relief.shape, inputs.theme, inputs.strength("model")
    parts: list[Part] = []
    for label in inputs.highlight.cells:
        marked = shape.in_simplex(relief.arcs.corners[relief.arcs.labels == label])
        parts.append(Lines("marked piece", marked, theme.accent, _CURVE_WIDTH + 5, xray=0.3))
    if scale is None and not by_cell:
        parts.append(Lines("model", shape.simplex_curves, faded(theme.model, strength), 2.8, xray=0.3))
    else:
        # Pale colours need a dark casing to show on a pale ground, and dark ones the reverse.
        casing = faded(theme.muted if theme.dark else theme.ink, strength)
        parts.append(Lines("model casing", shape.simplex_curves, casing, _CURVE_WIDTH + 1.6, xray=0.3))
        if scale is None:
            segments, colours = shape.in_simplex(relief.arcs.corners), theme.cells(relief.arcs.labels)
        else:
            values = relief.values[shape.mesh.segments] @ np.array([0.5, 0.5])
            segments, colours = shape.simplex_curves, stepped(scale, values, 12 if inputs.draft else 48)
        parts.append(Lines("model", segments, colours * (1, 1, 1, strength), _CURVE_WIDTH, xray=0.3))
    if marks := inputs.strength("boundaries"):
        joints = shape.in_simplex(arc_joints(relief.arcs, inputs.scene.size))
        parts.append(Markers("cell joint", joints, faded(theme.background, marks), _CURVE_WIDTH, xray=0.3))
    if inputs.scene.size == 4:
        parts += _arc_labels(inputs, relief)
    return parts


def stepped(scale: ColourMap, values: FloatArray, steps: int) -> FloatArray:
    """Colours in a few steps, since a painter takes up a new pen for each."""
    levels = np.rint((values - scale.low) * (steps / (scale.high - scale.low))).astype(np.int64)
    return scale.shades(steps + 1).take(levels, axis=0, mode="clip")


def arc_joints(arcs: Pieces, size: int) -> FloatArray:
    """The sites at which a curve passes from one cell into another."""
    (changes,) = (arcs.labels[1:] != arcs.labels[:-1]).nonzero()
    before, after = arcs.corners[changes], arcs.corners[changes + 1]
    # The two parts of a cut segment follow each other, in either order.
    ends, starts = np.concatenate([before[:, 1], after[:, 1]]), np.concatenate([after[:, 0], before[:, 0]])
    joints: FloatArray = ends[np.abs(ends - starts)[:, :size] @ np.ones(size) < 1e-6]
    return joints


def _arc_labels(inputs: FigureInput, relief: Relief) -> list[Part]:
    strength, marked, theme = (inputs.strength("cell_labels"), inputs.highlight.cells, inputs.theme)
    parts: list[Part] = []
    for label in sorted(set(relief.arcs.labels.tolist())) if strength else marked:
        ends = relief.shape.in_simplex(relief.arcs.corners[relief.arcs.labels == label])
        if len(ends) and np.abs(ends[:, 1] - ends[:, 0]).sum() > 0.02:
            middles = ends.mean(axis=1)
            at = as_point(middles[np.square(middles - middles.mean(axis=0)).sum(axis=1).argmin()])
            ink = faded(theme.ink, strength or 1.0)
            parts.append(
                Label(
                    "cell label",
                    plain(str(label)),
                    at,
                    ink,
                    12.0,
                    halo=theme.background,
                    away_from=(0.0, 0.0, 0.0),
                    dodging=True,
                )
            )
    return parts


def _points(inputs: FigureInput, relief: Relief, scale: ColourMap | None, by_cell: bool) -> Markers:
    shape, theme, strength = relief.shape, inputs.theme, inputs.strength("model")
    chosen = shape.mesh.points
    if scale is not None:
        colours = scale(relief.values[chosen])
    elif by_cell:
        cells = inputs.problem.triangulation.locate(inputs.solution.mu_array, shape.mesh.nus[chosen])
        colours = theme.cells(cells + 1)
    else:
        colours = np.tile(theme.model, (len(chosen), 1))
    size = (
        max(12.0 / max(len(chosen) / 20, 1) ** 0.25, 4.0) if isinstance(inputs.scene.model, Finite) else 8.0
    )
    positions, outline = shape.simplex_positions[chosen], faded(theme.ink, strength)
    return Markers("model point", positions, colours * (1, 1, 1, strength), size, "disc", outline, 0.4)
