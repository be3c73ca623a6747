"""Three parameters: the preimages of balls about μ, inside the domain."""

from itertools import combinations, product

import numpy as np

from wassvar.base.arrays import FloatArray
from wassvar.base.caches import cached
from wassvar.models.kinds import Parametrised
from wassvar.models.mesh.shape import unit
from wassvar.pictures.figure_input import FigureInput
from wassvar.pictures.parameters.axes import UNIT_TICKS, box_axes
from wassvar.pictures.parameters.domain import (
    affordable_points,
    group_matrix,
    model_of,
    parameter_names,
    survey,
)
from wassvar.pictures.parameters.isosurface import isosurface, relaxed
from wassvar.pictures.parameters.preimages import preimages
from wassvar.pictures.primitives.figure import Colour, Figure, Frame, LegendEntry, Lines, Markers, Mesh, Run
from wassvar.pictures.primitives.parts import Part, assemble
from wassvar.pictures.primitives.text import W, number, plain
from wassvar.pictures.primitives.theme import faded, mixed
from wassvar.pictures.relief.sampling import heat_scale
from wassvar.pictures.simplex.points import continuum_lines, minimizer_set, model_points

_FRAME = Frame((-0.26, -0.26, -0.42), (1.26, 1.26, 1.34), flat=False, margins=(84.0, 8.0, 24.0, 16.0))

_SHARES = (0.05, 0.16)
"""At the distance itself a preimage is only the minimizers. Two are shown, this far up W's range."""


def cube_figure(inputs: FigureInput) -> Figure:
    """A solid preimage inside a wider one of glass; or that of the ball whose radius the user has set."""
    theme, model = inputs.theme, model_of(inputs)
    parts = [*box_axes(theme, parameter_names(inputs), UNIT_TICKS[::2], 1.0, hiding=False)]
    parts.append(Lines("domain", _domain_edges(model), faded(theme.muted, 0.6), 0.9))
    found = np.concatenate([preimages(inputs, point.parameters) for point in inputs.solution.minimizers])
    if strength := inputs.strength("model"):
        parts += _balls(inputs, found, strength)
    if inputs.strength("points"):
        feet = found * (1, 1, 0)
        parts.append(Lines("drop", np.stack([found, feet], axis=1), theme.ink, 1.0, dashed=True, xray=0.4))
        parts.append(Markers("foot", feet, theme.muted, 4.0, xray=0.3))
        name, ink = (
            ("minimizer", theme.minimizer) if inputs.solution.complete else ("best so far", theme.muted)
        )
        parts.append(LegendEntry(plain(name), ink, "diamond"))
    if (continuum := minimizer_set(inputs, parameters=True)) is not None:
        parts += continuum_lines(inputs, continuum)
    parts += model_points(inputs, lambda _, at, __: preimages(inputs, at))
    return assemble(_FRAME, theme, parts, key=inputs.strength("key") > 0)


def _balls(inputs: FigureInput, found: FloatArray, strength: float) -> list[Part]:
    theme, budget = inputs.theme, affordable_points(inputs)
    coarse = 5 if budget < 600 else 7 if inputs.draft else 13
    grid, nus = _whole_grid(model_of(inputs), coarse)
    values, least = survey(inputs, nus)
    allowed = (least >= -1e-12) & (grid @ group_matrix(model_of(inputs)) <= 1 + 1e-12).all(axis=1)
    scale = heat_scale(inputs, values[allowed])
    levels = [float(f"{scale.low + share * (scale.high - scale.low):.3g}") for share in _SHARES]
    opacities = [1.0, 0.16]
    if (radius := inputs.scene.appearance.ball_radius) is not None:
        levels, opacities = [radius], [1.0]
    elif inputs.draft:  # a coarse grid would break the inner one into crumbs
        levels, opacities = levels[1:], [0.24]
    steps = int(np.clip((budget / len(levels)) ** (1 / 3), 5, 12 if inputs.draft else 28))
    # A provisional picture is paler.
    colour = theme.ball if inputs.solution.complete else mixed(theme.ball, theme.grid, 0.35)
    parts: list[Part] = []
    for level, opacity in zip(levels, opacities, strict=True):
        held = np.concatenate([grid[allowed & (values <= level + 0.04 * (scale.high - scale.low))], found])
        if level >= scale.low and len(held):
            reach = 1 / (coarse - 1)
            low, high = np.maximum(held.min(axis=0) - reach, 0), np.minimum(held.max(axis=0) + reach, 1)
            parts.append(_sublevel_set(inputs, level, (low, high), steps, colour, opacity * strength))
        swatch = mixed(theme.background, colour, min(2 * opacity, 1.0))
        parts.append(LegendEntry((*W, Run(f" ≤ {number(level)}")), swatch))
    return parts


def _sublevel_set(
    inputs: FigureInput,
    level: float,
    box: tuple[FloatArray, FloatArray],
    steps: int,
    colour: Colour,
    opacity: float,
) -> Mesh:
    """Where W is at most the level, within the box; closed by flat caps where it leaves the model."""
    (low, high), model, scale = box, model_of(inputs), inputs.scene.metric.scale
    grid = low + _lattice(steps) * (high - low)
    values, least = survey(inputs, model.evaluate(grid))
    field = (values - level) / scale
    excess = (group_matrix(model).T @ grid.T).max(axis=0) - 1
    if excess.max() > 1e-9:
        field = np.maximum(field, excess - 1e-9)
    if least[excess <= 1e-9].min(initial=0.0) < -1e-9:
        field = np.maximum(field, -least - 1e-9)
    padded = np.full((steps + 2,) * 3, 1.0)
    padded[1:-1, 1:-1, 1:-1] = field.reshape((steps,) * 3)
    indices, triangles, slopes = isosurface(padded)
    if not inputs.draft:
        indices, slopes = relaxed(indices, triangles, slopes)
    positions = low + np.clip((indices - 1) / (steps - 1), 0, 1) * (high - low)
    return Mesh("ball", positions, triangles, colour, opacity, unit(slopes / (high - low)), 0.42)


@cached(8)
def _lattice(steps: int) -> FloatArray:
    return np.asarray(np.indices((steps,) * 3).reshape(3, -1).T / (steps - 1))


@cached(4)
def _whole_grid(model: Parametrised, steps: int) -> tuple[FloatArray, FloatArray]:
    return _lattice(steps), model.evaluate(_lattice(steps))


@cached(4)
def _domain_edges(model: Parametrised) -> FloatArray:
    """The domain is a product of simplices: an edge changes the parameters of one group."""
    groups = group_matrix(model)
    corners = [c for c in np.array(list(product((0.0, 1.0), repeat=3))) if (c @ groups <= 1).all()]
    return np.array(
        [(a, b) for a, b in combinations(corners, 2) if np.count_nonzero(abs(a - b) @ groups) == 1]
    )
