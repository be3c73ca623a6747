"""W along a curve, as a function of its parameter."""

from functools import lru_cache

import numpy as np

from wassvar.base.arrays import FloatArray, IntArray
from wassvar.pictures.figure_input import FigureInput
from wassvar.pictures.parameters.axes import bottom_axis, left_axis, round_top, tick_room, value_ticks
from wassvar.pictures.parameters.domain import parameter_names
from wassvar.pictures.parameters.preimages import preimages
from wassvar.pictures.primitives.figure import Colour, Figure, Frame, Label, Lines, Text
from wassvar.pictures.primitives.parts import Part, assemble, boxes
from wassvar.pictures.primitives.text import W_MU_NU, plain
from wassvar.pictures.primitives.theme import Theme, faded, mixed
from wassvar.pictures.relief.sampling import Relief, heat_scale, relief_of
from wassvar.pictures.simplex.points import continuum_lines, minimizer_set, model_points


def plot_figure(inputs: FigureInput) -> Figure:
    """The graph over bands in the colours of the cells, with the ball's radius as a level."""
    relief, theme = relief_of(inputs), inputs.theme
    top = round_top(heat_scale(inputs, relief.values).high)
    frame, axes = _axes(theme, parameter_names(inputs)[0], top)
    graph = np.zeros((len(relief.arcs.corners), 2, 3))
    graph[..., 0] = relief.arcs.corners[..., relief.shape.parameters.start]
    graph[..., 1] = relief.distance(relief.arcs.corners)
    order = (graph[:, 0, 0] + graph[:, 1, 0]).argsort()
    graph, labels = graph[order], relief.arcs.labels[order]

    parts = [*axes, *(_bands(inputs, relief, graph, labels, top) if len(graph) else [])]
    if inputs.strength("ball") and inputs.radius <= top:
        level = np.array([[(0.0, inputs.radius, 0.0), (1.0, inputs.radius, 0.0)]])
        parts.append(Lines("ball edge", level, theme.ball, 1.3, dashed=True))
    parts.append(Lines("model", graph, theme.ink, 2.0))
    if (continuum := minimizer_set(inputs, parameters=True)) is not None:
        parts += continuum_lines(inputs, continuum @ np.eye(1, 3) + (0.0, inputs.solution.distance, 0.0))

    def place(_: FloatArray, parameters: FloatArray | None, value: float) -> FloatArray:
        return np.asarray(preimages(inputs, parameters) @ np.eye(1, 3) + (0.0, value, 0.0))

    above = (0.5, 1e3 * top, 0.0) if inputs.standalone else None
    return assemble(frame, theme, parts + model_points(inputs, place, above))


@lru_cache(maxsize=8)
def _axes(theme: Theme, name: Text, top: float) -> tuple[Frame, tuple[Part, ...]]:
    marks = value_ticks(top)
    frame = Frame(
        (0.0, 0.0, 0.0), (1.0, top, 0.0), stretch=True, margins=(tick_room(marks), 28.0, 16.0, 36.0)
    )
    return frame, (*left_axis(theme, marks, W_MU_NU, top, 1.0), *bottom_axis(theme, name))


def _bands(
    inputs: FigureInput, relief: Relief, graph: FloatArray, labels: IntArray, top: float
) -> list[Part]:
    """A band for each stretch of the parameter that stays in one cell."""
    theme = inputs.theme
    (breaks,) = ((labels[1:] != labels[:-1]) | (graph[1:, 0, 0] - graph[:-1, 1, 0] > 1e-6)).nonzero()
    firsts, lasts = [0, *(breaks + 1).tolist()], [*breaks.tolist(), -1]
    lefts, rights, cells = graph[firsts, 0, 0].tolist(), graph[lasts, 1, 0].tolist(), labels[firsts].tolist()
    extents = np.array([(left, 0.0, right, top) for left, right in zip(lefts, rights, strict=True)])
    colours = [_tint(theme, label, label in inputs.highlight.cells) for label in cells]
    parts: list[Part] = [boxes("cell", extents, np.array(colours))]
    if strength := inputs.strength("boundaries"):
        borders = np.array([(left, 0.0, 0.0, left, top, 0.0) for left in lefts[1:]]).reshape(-1, 2, 3)
        parts.append(Lines("boundary", borders, faded(theme.background, strength), 1.2))
    for left, right in zip([0.0, *rights], [*lefts, 1.0], strict=True):
        if right - left > 0.05:
            at, room = ((left + right) / 2, top / 2, 0.0), (0.9 * (right - left), top)
            words = plain("outside the simplex")
            parts.append(Label("note", words, at, theme.muted, 11.0, halo=theme.background, room=room))
    if relief.has_cells:
        for label, left, right in zip(cells, lefts, rights, strict=True):
            at, room = ((left + right) / 2, top, 0.0), (right - left, top)
            parts.append(Label("cell label", plain(str(label)), at, theme.ink, 11.0, (0.5, -0.2), room=room))
    return parts


@lru_cache(maxsize=64)
def _tint(theme: Theme, label: int, marked: bool) -> Colour:
    """The colour of a band. The label 0 stands for a model whose cells are not told apart."""
    colour, share = (theme.cell(label), 0.4) if label else (theme.surface, 0.15)
    return mixed(theme.background, colour, 0.85 if marked else share)
