"""A surface's colours, borders and labels, wherever it is put: in the simplex, flat, or as a graph."""

from collections.abc import Callable

import numpy as np

from wassvar.base.arrays import FloatArray, IntArray
from wassvar.pictures import looks
from wassvar.pictures.figure_input import FigureInput
from wassvar.pictures.primitives.cutting import area_vectors, level_lines, unshared
from wassvar.pictures.primitives.figure import Label, Lines
from wassvar.pictures.primitives.parts import Part
from wassvar.pictures.primitives.text import plain
from wassvar.pictures.primitives.theme import WHITE, faded, ink_on
from wassvar.pictures.relief.sampling import Relief

Placing = Callable[[FloatArray], FloatArray]
"""From sites (..., d) to positions (..., 3)."""

SHADING = 0.26
"""Enough to show the shape, and little enough that the colours can still be read off the bar."""

_HATCH = np.array([0.6, 0.55, 0.58]) / 0.028
"""Hatching follows the whole values of this function of the position."""


def colouring(inputs: FigureInput, relief: Relief) -> str:
    """The chosen colouring, where the model has cells to show."""
    chosen = looks.colouring(inputs.scene.appearance)
    return "distance" if chosen == "cell" and not relief.has_cells else chosen


def surface_lines(inputs: FigureInput, relief: Relief, place: Placing) -> list[Part]:
    """The borders, the patches of minimizers, and where a ball of the user's own radius cuts the surface."""
    parts = _borders(inputs, relief, place) + _hatching(inputs, relief, place)
    if (radius := inputs.chosen_radius) is not None:
        parts.append(Lines("ball cut", place(relief.contours([radius])), inputs.theme.mu, 2.0))
    return parts


def _borders(inputs: FigureInput, relief: Relief, place: Placing) -> list[Part]:
    """Bold where W has a crease, thin where only the tie-break parts two cells; marked pieces outlined."""
    parts: list[Part] = []
    strength, marked = inputs.strength("boundaries"), inputs.highlight.cells
    if not (strength or marked) or not len(relief.shape.mesh.triangles):
        return parts
    borders = relief.borders
    segments = place(borders.ends)
    if strength:
        parts.append(
            Lines("tie boundary", segments.compress(~borders.creases, 0), faded(WHITE, 0.6 * strength), 0.8)
        )
        parts.append(Lines("boundary", segments.compress(borders.creases, 0), faded(WHITE, strength), 1.5))
    for label in marked:
        rim = place(relief.rim.corners[relief.rim.labels == label])
        around = np.concatenate([segments[(borders.labels == label).any(axis=1)], rim])
        parts.append(Lines("marked casing", around, WHITE, 4.4))
        parts.append(Lines("marked piece", around, inputs.theme.accent, 2.4))
    return parts


def _hatching(inputs: FigureInput, relief: Relief, place: Placing) -> list[Part]:
    """Strokes across the patches that consist of minimizers."""
    solution, strength = inputs.solution, inputs.strength("points")
    if not (solution.continuum and strength and len(relief.shape.mesh.triangles)):
        return []
    corners = relief.patches.corners
    least = relief.distance(corners).max(axis=1) <= solution.distance + 1e-6 * inputs.scene.metric.scale
    positions = place(corners[least])
    if np.abs(area_vectors(positions)).sum() < 1e-4:  # slivers beside a curve of minimizers
        return []
    heights = positions.reshape(-1, 3) @ _HATCH
    levels = np.arange(np.ceil(heights.min()), heights.max())
    strokes = level_lines(positions.reshape(-1, 3), unshared(len(positions)), heights - levels[:, None])[0]
    return [Lines("minimizer patch", strokes, faded(ink_on(WHITE), 0.7 * strength), 0.9)]


def piece_labels(inputs: FigureInput, relief: Relief, place: Placing, *, spatial: bool) -> list[Part]:
    """Each piece's label, on the triangle nearest to its centre. A marked piece has one in every look."""
    strength, marked = inputs.strength("cell_labels"), inputs.highlight.cells
    if not (strength or marked) or not relief.has_cells or not len(relief.shape.mesh.triangles):
        return []
    labels, spots, areas = _label_spots(inputs, relief, place)
    by_cell, theme = colouring(inputs, relief) == "cell", inputs.theme
    parts: list[Label] = []
    for label, spot, area, places in zip(
        labels.tolist(), spots.tolist(), areas.tolist(), spots[:, None, None].repeat(3, axis=2), strict=True
    ):
        bold = label in marked
        if bold or strength:
            own = by_cell and not bold
            ink = faded(ink_on(theme.cell(label)) if own else theme.ink, 1.0 if bold else strength)
            parts.append(
                Label(
                    "cell label",
                    plain(str(label)),
                    tuple(spot),
                    ink,
                    12.0,
                    bold=bold,
                    halo=None if own else theme.background,
                    places=places if spatial else None,
                    area=None if bold else tuple(area),
                    optional=True,
                )
            )
    return [*sorted(parts, key=lambda label: not label.bold)]


def _label_spots(
    inputs: FigureInput, relief: Relief, place: Placing
) -> tuple[IntArray, FloatArray, FloatArray]:
    """The pieces, the largest first: their labels, a point well inside each, and their `Label.area`."""
    labels, corners = relief.patches.labels, place(relief.patches.corners)
    normals, middles = area_vectors(corners), (corners[:, 0] + corners[:, 1] + corners[:, 2]) / 3
    areas = np.sqrt(np.square(normals) @ np.ones(3)) + 1e-100
    totals = np.bincount(labels, areas)
    pieces = (-totals).argsort()[: np.count_nonzero(totals)]
    members = labels == pieces[:, None]

    def central(weights: FloatArray, penalties: FloatArray | float) -> IntArray:
        centres = np.zeros((len(totals), 3))
        shares = members * weights
        centres[pieces] = shares @ middles / shares.sum(axis=1, keepdims=True)
        gaps = np.square(middles - centres.take(labels, axis=0)) @ np.ones(3)
        return np.asarray(np.where(members, gaps + penalties, np.inf).argmin(axis=1))

    nearest = central(areas, 0.0)
    if not inputs.draft:
        # A bent piece has its centre near its edge, so weigh again close by; and leave the minimizers room.
        reaches = np.square(middles - middles[nearest][members.argmax(axis=0)]).sum(axis=1) / totals[labels]
        nus = relief.patches.corners[:, 0, relief.shape.nu]
        crowding = np.zeros(len(nus))
        for minimizer in inputs.solution.minimizers[:4]:
            crowding += np.square(nus - minimizer.nu).sum(axis=1) < 0.07**2
        nearest = central(areas / (1 + 12 * reaches) ** 2, crowding)
    return pieces, middles[nearest], normals[nearest] * (totals[pieces] / areas[nearest] / 2)[:, None]
