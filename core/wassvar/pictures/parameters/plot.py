"""W along a curve, as a function of its parameter."""

from functools import lru_cache

import numpy as np

from wassvar.base.arrays import FloatArray, IntArray
from wassvar.pictures.figure_input import FigureInput
from wassvar.pictures.parameters.axes import bottom_axis, left_axis, round_top, tick_room, value_ticks
from wassvar.pictures.parameters.domain import parameter_names
from wassvar.pictures.parameters.preimages import preimages
from wassvar.pictures.primitives.cutting import unshared
from wassvar.pictures.primitives.figure import Figure, Frame, Label, Lines, Mesh, Text
from wassvar.pictures.primitives.parts import Part, assemble
from wassvar.pictures.primitives.text import W_MU_NU, plain
from wassvar.pictures.primitives.theme import Theme, faded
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
    breaks = (labels[1:] != labels[:-1]) | (graph[1:, 0, 0] - graph[:-1, 1, 0] > 1e-6)
    firsts, lasts = np.append(True, breaks).nonzero()[0], np.append(breaks, True).nonzero()[0]
    lefts, rights, labels = graph[firsts, 0, 0], graph[lasts, 1, 0], labels[firsts]
    corners = np.zeros((len(lefts), 6, 3))
    corners[..., 0] = np.array([lefts, rights, rights, lefts, rights, lefts]).T
    corners[..., 1] = (0, 0, top, 0, top, top)
    marked = np.array([label in inputs.highlight.cells for label in labels.tolist()])
    tints = theme.cells(labels) if relief.has_cells else np.tile(theme.surface, (len(labels), 1))
    shares = np.where(marked, 0.85, 0.4 if relief.has_cells else 0.15)[:, None]
    colours = (theme.background + shares * (tints - theme.background)).repeat(6, axis=0)
    parts: list[Part] = [Mesh("cell", corners.reshape(-1, 3), unshared(2 * len(lefts)), colours)]
    if strength := inputs.strength("boundaries"):
        parts.append(Lines("boundary", corners[1:, (0, 5)], faded(theme.background, strength), 1.2))
    for left, right in zip([0.0, *rights.tolist()], [*lefts.tolist(), 1.0], strict=True):
        if right - left > 0.05:
            at, room = ((left + right) / 2, top / 2, 0.0), (0.9 * (right - left), top)
            words = plain("outside the simplex")
            parts.append(Label("note", words, at, theme.muted, 11.0, halo=theme.background, room=room))
    if relief.has_cells:
        for label, left, right in zip(labels.tolist(), lefts.tolist(), rights.tolist(), strict=True):
            at, room = ((left + right) / 2, top, 0.0), (right - left, top)
            parts.append(Label("cell label", plain(str(label)), at, theme.ink, 11.0, (0.5, -0.2), room=room))
    return parts
