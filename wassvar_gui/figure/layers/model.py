"""The model in the simplex: its surfaces, its curves and its points."""

import numpy as np

from wassvar.arrays import FloatArray
from wassvar.models.kinds import Finite
from wassvar_gui.figure.cutting import unshared
from wassvar_gui.figure.figure import ColourBar, ColourMap, Label, Lines, Markers, Mesh
from wassvar_gui.figure.layers.surface import SHADING, colouring, piece_labels, surface_lines
from wassvar_gui.figure.parts import Part
from wassvar_gui.figure.pieces import Pieces
from wassvar_gui.figure.relief import Relief, heat_scale, relief_of
from wassvar_gui.figure.space import as_point
from wassvar_gui.figure.subject import Subject
from wassvar_gui.figure.text import W_MU_NU, plain
from wassvar_gui.figure.theme import faded

_CURVE_WIDTH = 3.6


def model(subject: Subject) -> list[Part]:
    """Coloured by distance, by cell or plainly."""
    if not subject.strength("model"):
        return []
    relief = relief_of(subject)
    mesh, colours = relief.shape.mesh, colouring(subject, relief)
    scale = heat_scale(subject, relief.values) if colours == "distance" else None
    parts: list[Part] = [] if scale is None else [ColourBar(W_MU_NU, scale, subject.chosen_radius)]
    if len(mesh.triangles):
        parts += _surface(subject, relief, scale, colours == "cell")
    if len(mesh.segments):
        parts += _curves(subject, relief, scale, colours == "cell")
    if len(mesh.points):
        parts.append(_points(subject, relief, scale, colours == "cell"))
    return parts


def _surface(subject: Subject, relief: Relief, scale: ColourMap | None, by_cell: bool) -> list[Part]:
    shape, theme, strength = relief.shape, subject.theme, subject.strength("model")
    spatial = subject.scene.size == 4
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
        parts += piece_labels(subject, relief, shape.in_simplex, spatial=True)
    return parts + surface_lines(subject, relief, shape.in_simplex)


def _curves(subject: Subject, relief: Relief, scale: ColourMap | None, by_cell: bool) -> list[Part]:
    shape, theme, strength = relief.shape, subject.theme, subject.strength("model")
    parts: list[Part] = []
    for label in subject.highlight.cells:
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
            segments, colours = shape.simplex_curves, stepped(scale, values, 12 if subject.draft else 48)
        parts.append(Lines("model", segments, colours * (1, 1, 1, strength), _CURVE_WIDTH, xray=0.3))
    if marks := subject.strength("boundaries"):
        joints = shape.in_simplex(arc_joints(relief.arcs, subject.scene.size))
        parts.append(Markers("boundary", joints, faded(theme.background, marks), _CURVE_WIDTH, xray=0.3))
    if subject.scene.size == 4:
        parts += _arc_labels(subject, relief)
    return parts


def stepped(scale: ColourMap, values: FloatArray, steps: int) -> FloatArray:
    """Colours in a few steps, since a painter takes up a new pen for each."""
    step = (scale.high - scale.low) / steps
    return scale(scale.low + np.rint((values - scale.low) / step) * step)


def arc_joints(arcs: Pieces, size: int) -> FloatArray:
    """The sites at which a curve passes from one cell into another."""
    (changes,) = (arcs.labels[1:] != arcs.labels[:-1]).nonzero()
    before, after = arcs.corners[changes], arcs.corners[changes + 1]
    # The two parts of a cut segment follow each other, in either order.
    ends, starts = np.concatenate([before[:, 1], after[:, 1]]), np.concatenate([after[:, 0], before[:, 0]])
    joints: FloatArray = ends[np.abs(ends - starts)[:, :size] @ np.ones(size) < 1e-6]
    return joints


def _arc_labels(subject: Subject, relief: Relief) -> list[Part]:
    strength, marked, theme = subject.strength("cell_labels"), subject.highlight.cells, subject.theme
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


def _points(subject: Subject, relief: Relief, scale: ColourMap | None, by_cell: bool) -> Markers:
    shape, theme, strength = relief.shape, subject.theme, subject.strength("model")
    chosen = shape.mesh.points
    if scale is not None:
        colours = scale(relief.values[chosen])
    elif by_cell:
        cells = subject.problem.triangulation.locate(subject.solution.mu_array, shape.mesh.nus[chosen])
        colours = theme.cells(cells + 1)
    else:
        colours = np.tile(theme.model, (len(chosen), 1))
    size = (
        max(12.0 / max(len(chosen) / 20, 1) ** 0.25, 4.0) if isinstance(subject.scene.model, Finite) else 8.0
    )
    positions, outline = shape.simplex_positions[chosen], faded(theme.ink, strength)
    return Markers("model point", positions, colours * (1, 1, 1, strength), size, "disc", outline, 0.4)
