"""Four parameters or more: W over each pair of the first four, with the others held at the minimizer."""

from itertools import combinations

import numpy as np

from wassvar.base.arrays import FloatArray, IntArray
from wassvar.base.caches import cached
from wassvar.models.kinds import Parametrised
from wassvar.models.mesh.complexes import lattice
from wassvar.pictures.figure_input import FigureInput
from wassvar.pictures.layout.placement import BAR_MARGIN
from wassvar.pictures.parameters.axes import TICK_SIZE, TITLE_SIZE
from wassvar.pictures.parameters.domain import (
    affordable_points,
    group_matrix,
    model_of,
    parameter_names,
    survey,
)
from wassvar.pictures.primitives.cutting import clip_triangles, level_lines, path, unshared
from wassvar.pictures.primitives.figure import (
    Figure,
    Frame,
    Label,
    Lines,
    Markers,
    Mesh,
    Run,
    Text,
)
from wassvar.pictures.primitives.parts import Part, assemble
from wassvar.pictures.primitives.text import plain, ticks
from wassvar.pictures.primitives.theme import WHITE, Theme, faded
from wassvar.pictures.relief.sampling import heat_bar, heat_scale
from wassvar.pictures.simplex.points import minimizer_marks, minimizer_name

_PAIRS = np.array(list(combinations(range(4), 2)))
_PITCH = (1.3, 1.32)
_ORIGINS = np.array([(_PITCH[0] * (k % 3), _PITCH[1] * (1 - k // 3), 0.0) for k in range(len(_PAIRS))])
_FRAME = Frame(
    (0.0, 0.0, 0.0), (1 + 2 * _PITCH[0], 1 + _PITCH[1], 0.0), margins=(34.0, 34.0, BAR_MARGIN + 6, 28.0)
)


def slices_figure(inputs: FigureInput) -> Figure:
    """Six heat maps with contours, on one scale."""
    theme, model, held = inputs.theme, model_of(inputs), _held(inputs)
    steps = int(np.clip((affordable_points(inputs) / len(_PAIRS)) ** 0.5, 5, 12 if inputs.draft else 48))
    grid, triangles, positions = _grids(model, steps)
    if len(model.groups) < len(held):
        grid = grid * _room(model, held)[:, None]
        positions = (grid @ np.eye(2, 3) + _ORIGINS[:, None]).reshape(-1, 3)
    values, least = survey(inputs, model.evaluate(_in_domain(grid, held)).reshape(len(positions), -1))
    if least.min() < -1e-9:
        corners = np.column_stack([values, positions])[triangles]
        sites = clip_triangles(corners, least[triangles, None])[0].reshape(-1, 4)
        values, positions, triangles = sites[:, 0], sites[:, 1:], unshared(len(sites) // 3)
    scale = heat_scale(inputs, values)
    parts = [*_axes(theme, parameter_names(inputs)), heat_bar(inputs, scale)]
    parts.append(Mesh("model", positions, triangles, values=values, colour_map=scale))
    if (strength := inputs.strength("boundaries")) and not inputs.draft:
        levels = np.array([level for level, _ in ticks(scale.low, scale.high, 10)])
        contours = level_lines(positions, triangles, values - levels[:, None])[0]
        parts.append(Lines("contour", contours, faded(WHITE, 0.55 * strength), 0.8))
    if (radius := inputs.chosen_radius) is not None:
        parts.append(
            Lines("ball cut", level_lines(positions, triangles, values[None] - radius)[0], theme.mu, 2.0)
        )
    if inputs.strength("points"):
        parts += minimizer_marks(inputs, [_on_slices(held)], None)
    if (pointed := inputs.highlight.hovered_parameters) is not None:
        free = (np.abs(pointed - held)[_PAIRS].sum(axis=1) - np.abs(pointed - held).sum()) > -1e-9
        parts.append(
            Markers("pointer", _on_slices(np.array(pointed))[free], theme.accent, 8.0, outline=WHITE)
        )
    parts.append(_caption(inputs, held))
    return assemble(_FRAME, theme, parts, key=inputs.strength("key") > 0)


def parameters_at(inputs: FigureInput, position: FloatArray) -> FloatArray | None:
    """The parameters shown at a position of the figure, if it lies on a slice."""
    for pair, local in zip(_PAIRS, (position - _ORIGINS)[:, :2], strict=True):
        if local.min() >= 0 and local.max() <= 1:
            parameters = _held(inputs).copy()
            parameters[pair] = local
            return parameters
    return None


def _held(inputs: FigureInput) -> FloatArray:
    minimizer = inputs.minimizer
    assert minimizer is not None and minimizer.parameters is not None
    return minimizer.parameters


def _caption(inputs: FigureInput, held: FloatArray) -> Label:
    index = min(inputs.highlight.minimizer, len(inputs.solution.minimizers) - 1)
    runs = [Run("Slices through "), *minimizer_name(inputs, index)]
    for k, (name, value) in enumerate(zip(parameter_names(inputs)[:4], held[:4].tolist(), strict=True)):
        runs += [Run(", " if k else " at "), *name, Run(f" = {value + 0.0:.3f}")]
    runs += [Run(", …")] * (len(held) > 4)
    (width, height, _), colour = _FRAME.high, inputs.theme.ink
    at = (0.0, height, 0.0)
    return Label(
        "caption", tuple(runs), at, colour, 12.0, (0.0, 1.0), (0.0, -10.0), room=(1.1 * width, height)
    )


def _on_slices(parameters: FloatArray) -> FloatArray:
    return np.asarray(parameters[_PAIRS] @ np.eye(2, 3) + _ORIGINS)


def _in_domain(grid: FloatArray, held: FloatArray) -> FloatArray:
    """From the coordinates (6, v, 2) on each slice to all the parameters."""
    axes = np.eye(len(held))[_PAIRS]
    return np.asarray(grid @ axes + (held * (1 - axes.sum(axis=1)))[:, None])


def _room(model: Parametrised, held: FloatArray) -> FloatArray:
    """(6, 2): what the held parameters of its group leave for each free one."""
    groups = group_matrix(model)
    taken = (held * (1 - np.eye(len(held))[_PAIRS].sum(axis=1))) @ groups @ groups.T
    return np.asarray(np.maximum(1 - np.take_along_axis(taken, _PAIRS, axis=1), 0))


@cached(4)
def _grids(model: Parametrised, steps: int) -> tuple[FloatArray, IntArray, FloatArray]:
    """A grid (6, v, 2) on each slice, triangular for a pair from one group; its triangles; its positions."""
    square, groups = lattice([1, 1], steps), group_matrix(model)
    sums = square.sites.sum(axis=1, keepdims=True)
    folded = square.sites * square.sites.max(axis=1, keepdims=True) / np.where(sums > 0, sums, 1.0)
    grid = np.array([folded if groups[a] @ groups[b] else square.sites for a, b in _PAIRS])
    triangles = square.simplices + len(square.sites) * np.arange(len(_PAIRS))[:, None, None]
    return grid, triangles.reshape(-1, 3), (grid @ np.eye(2, 3) + _ORIGINS[:, None]).reshape(-1, 3)


@cached(4)
def _axes(theme: Theme, names: tuple[Text, ...]) -> tuple[Part, ...]:
    square = path(np.array([(0.0, 0.0, 0.0), (1.0, 0.0, 0.0), (1.0, 1.0, 0.0), (0.0, 1.0, 0.0)]), closed=True)
    parts: list[Part] = [
        Lines("axis", (square + _ORIGINS[:, None, None]).reshape(-1, 2, 3), theme.muted, 0.8)
    ]
    for (first, second), (x, y, _) in zip(_PAIRS.tolist(), _ORIGINS.tolist(), strict=True):
        parts += [
            Label(
                "axis title", names[first], (x + 0.5, y, 0.0), theme.ink, TITLE_SIZE, (0.5, 0.0), (0.0, 1.0)
            ),
            Label(
                "axis title", names[second], (x, y + 0.5, 0.0), theme.ink, TITLE_SIZE, (1.0, 0.5), (-5.0, 0.0)
            ),
            Label("tick", plain("0"), (x, y, 0.0), theme.muted, TICK_SIZE, (1.0, 0.0), (-2.0, 1.0)),
            Label("tick", plain("1"), (x + 1, y, 0.0), theme.muted, TICK_SIZE, (0.8, 0.0), (0.0, 2.0)),
            Label("tick", plain("1"), (x, y + 1, 0.0), theme.muted, TICK_SIZE, (1.0, 0.2), (-4.0, 0.0)),
        ]
    return tuple(parts)
