"""A model without parameters: the least W on each cell, or W at the nearest points of a finite set."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from wassvar.base.arrays import FloatArray
from wassvar.models.kinds import Finite
from wassvar.pictures.figure_input import FigureInput
from wassvar.pictures.parameters.axes import TICK_SIZE, left_axis, round_top, tick_room, value_ticks
from wassvar.pictures.primitives.figure import Figure, Frame, Label, Lines, Run, Text
from wassvar.pictures.primitives.parts import Part, assemble, boxes
from wassvar.pictures.primitives.text import W_MU_NU, W, plain
from wassvar.pictures.primitives.theme import Theme, faded
from wassvar.pictures.relief.sampling import heat_scale
from wassvar.pictures.simplex.points import minimizer_marks

_MOST_POINTS = 24


@dataclass(frozen=True, eq=False)
class Column:
    """A cell or a point, by its number. The k-th column spans x from k to k + 1."""

    number: int
    value: float | None  # None for a cell that the model misses
    nu: FloatArray | None


def columns(inputs: FigureInput) -> list[Column]:
    """In the order of their numbers, so that none moves in a drag."""
    model = inputs.scene.model
    if not isinstance(model, Finite):
        return [Column(cell.label, cell.minimum, cell.nu) for cell in inputs.solution.cells]
    values = inputs.problem.transport.distance(inputs.solution.mu_array, model.array)
    nearest = np.sort(values.argsort(kind="stable")[:_MOST_POINTS])
    return [Column(k + 1, float(values[k]), model.array[k]) for k in nearest.tolist()]


def ranking_figure(inputs: FigureInput) -> Figure:
    """Bars, with a diamond on those that attain the distance."""
    theme, model, shown = inputs.theme, inputs.scene.model, columns(inputs)
    places = np.array([k for k, column in enumerate(shown) if column.value is not None], dtype=np.int64)
    values = np.array([column.value for column in shown if column.value is not None])
    scale, width = heat_scale(inputs, values), max(len(shown), 1)
    top = round_top(1.04 * scale.high)
    if isinstance(model, Finite):
        colours, title = scale(values), W_MU_NU
        name = "point" if len(shown) == len(model.points) else f"the nearest {len(shown)} points"
    else:
        colours, title, name = theme.cells(places + 1), (Run("least "), *W), "cell"
    frame, axes = _axes(theme, title, name, top, tuple([(each.number, each.value is None) for each in shown]))
    parts = list(axes)
    for k, column in enumerate(shown):
        if _is_marked(inputs, column):
            parts.append(boxes("marked cell", np.array([[k, 0.0, k + 1, top]]), theme.accent, 0.18))
    parts.append(boxes("bar", np.array([places + 0.16, 0 * values, places + 0.84, values]).T, colours))
    if inputs.strength("ball") and inputs.radius <= top:
        level = np.array([[(0.0, inputs.radius, 0.0), (width, inputs.radius, 0.0)]])
        parts.append(Lines("ball edge", level, theme.ball, 1.3, dashed=True))
    if inputs.strength("points"):
        least = values <= inputs.solution.distance + 1e-12 * inputs.scene.metric.scale
        parts += minimizer_marks(inputs, [np.column_stack([places + 0.5, values, 0 * values])[least]], None)
    return assemble(frame, theme, parts)


@lru_cache(maxsize=8)
def _axes(
    theme: Theme, title: Text, name: str, top: float, numbers: tuple[tuple[int, bool], ...]
) -> tuple[Frame, tuple[Part, ...]]:
    """Each column has its number, and whether the model misses it. Such a number gives way to the others."""
    marks, width = value_ticks(top), max(len(numbers), 1)
    parts = left_axis(theme, marks, title, top, width)
    for k, (number, missed) in enumerate(numbers):
        ink, room = (faded(theme.muted, 0.45), 0.6) if missed else (theme.ink, 0.8)
        text, at = plain(str(number)), (k + 0.5, 0.0, 0.0)
        parts.append(Label("tick", text, at, ink, TICK_SIZE, (0.5, 0.0), (0.0, 5.0), room=(room, top)))
    middle, margins = (width / 2, 0.0, 0.0), (tick_room(marks), 28.0, 14.0, 38.0)
    parts.append(Label("axis title", plain(name), middle, theme.ink, 12.0, (0.5, 0.0), (0.0, 19.0)))
    return Frame((0.0, 0.0, 0.0), (width, top, 0.0), stretch=True, margins=margins), tuple(parts)


def _is_marked(inputs: FigureInput, column: Column) -> bool:
    if isinstance(inputs.scene.model, Finite):
        return column.nu is not None and tuple(column.nu.tolist()) == inputs.highlight.hovered_point
    return column.number in inputs.highlight.cells
