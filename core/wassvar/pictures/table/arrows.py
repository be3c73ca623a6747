"""The arrows of a plan between the cells of a table, or between the discs of a graph."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from wassvar.base.arrays import FloatArray
from wassvar.base.caches import cached
from wassvar.pictures.primitives.figure import Colour, Mesh
from wassvar.pictures.table.layout import WIDTH, Layout

Move = tuple[int, int]
"""A source and a target."""

_Lane = tuple[complex, float]
"""A direction, 1 or i, and how far to the left of the origin the lane runs."""

_STEPS = 10
_LANES = (0.58, -0.58, 0.86, -0.86)
"""Where arrows pass the numbers of a row or a column: from 0, at its middle, to ±1, at its borders."""
_RUNS_ON = (0.0, 0.0, 0.2, 0.4)
"""How much further an arrow goes in each lane, so that no two heads stand side by side."""
_NAME_HEIGHT = 0.4


class _Route(NamedTuple):
    """How an arrow departs from the line between two centres."""

    start_gap: float
    end_gap: float
    shift: float  # to the left
    bend: float  # further to the left, at its middle


def arrows(layout: Layout, moves: dict[Move, float], colour: Colour) -> Mesh:
    """An arrow for each move: the more mass, the wider."""
    start, end = _ends(layout, tuple(moves))
    start_gap, end_gap, shift, bend = _routes(layout, tuple(moves)).T[:, :, None]
    masses = np.array(list(moves.values()))[:, None]
    width = 0.012 + 0.038 * np.sqrt(masses / masses.max())
    length = np.abs(end - start)[:, None]
    head, reach = 0.1 + 1.6 * width, length - start_gap - end_gap
    shares = np.hstack([np.linspace(0, 1, _STEPS + 1) * (1 - head / reach), np.ones((len(moves), 1))])
    local = start_gap + shares * reach + 1j * (shift + 4 * bend * shares * (1 - shares))
    spine = start[:, None] + (end - start)[:, None] / length * local
    normals = 1j * np.diff(spine, axis=1) / np.abs(np.diff(spine, axis=1))
    shaft, barb = normals * width * 0.7, normals[:, -1:] * (0.035 + 1.3 * width)
    stem, neck, tip = spine[:, :-1], spine[:, -2:-1], spine[:, -1:]
    points = np.hstack([stem + shaft, stem - shaft, neck + barb, neck - barb, tip])
    k, side = np.arange(_STEPS), _STEPS + 1
    shape = np.vstack(
        [
            np.stack([k, k + 1, k + side], 1),
            np.stack([k + 1, k + side + 1, k + side], 1),
            2 * side + np.arange(3),
        ]
    )
    triangles = (points.shape[1] * np.arange(len(moves))[:, None, None] + shape).reshape(-1, 3)
    vertices = np.stack([points.real, points.imag, 0 * points.real], axis=2).reshape(-1, 3)
    return Mesh("move", vertices, triangles, colour)


def _ends(layout: Layout, moves: tuple[Move, ...]) -> np.ndarray:
    """(2, moves): the centres of the sources and of the targets, as complex numbers."""
    return np.asarray((layout.centres @ np.array([1, 1j]))[np.array(moves).T])


@cached(8)
def _routes(layout: Layout, moves: tuple[Move, ...]) -> FloatArray:
    """(moves, 4): a `_Route` for each."""
    ends = _ends(layout, moves).T.tolist()
    return np.array(_grid_routes(ends) if layout.is_grid else [_graph_route(b - a) for a, b in ends])


def _graph_route(step: complex) -> _Route:
    """From rim to rim, and short of the name that stands under a disc."""
    length = abs(step)
    name = min(_NAME_HEIGHT, max(length - 1, 0.0) / 2) if abs(step.imag) > 0.85 * length else 0.0
    bend = 0.14 * length if length > 2.6 else 0.0
    return _Route(0.5 + name * (step.imag < 0), 0.5 + name * (step.imag > 0), 0.0, bend)


def _grid_routes(ends: list[list[complex]]) -> list[_Route]:
    """Arrows keep clear of the numbers, and those that share a row or a column take different lanes."""
    taken, crossed = (defaultdict[_Lane, list[tuple[float, float]]](list) for _ in range(2))
    routes = {}
    for index, (start, end) in sorted(enumerate(ends), key=lambda each: abs(each[1][1] - each[1][0])):
        length = abs(end - start)
        along = (end - start) / length
        half = (abs(along.real) * WIDTH + abs(along.imag)) / 2
        aside = (abs(along.imag) * WIDTH + abs(along.real)) / 2
        far, upright = length > 2.5 * half, abs(along.imag) > 0.5
        gap = (0.45 if far else 0.62) * half
        if not (far or upright):  # the numbers leave room between two neighbours in a row
            routes[index] = _Route(gap, gap, 0.0, 0.0)
        elif along.real and along.imag:
            routes[index] = _Route(gap, gap, 0.62 * aside, min(0.07 * length, 0.42 * aside) * far)
        else:
            axis = 1j if upright else 1 + 0j
            first, last = start / axis, end / axis
            low, high = sorted((first.real, last.real))
            span = (low + gap, high - gap)
            lanes = [(axis, round(first.imag + offset * aside, 6)) for offset in _LANES]
            costs = [(_overlaps(span, taken[lane]), _overlaps(span, crossed[lane])) for lane in lanes]
            best = costs.index(min(costs))
            taken[lanes[best]].append(span)
            shift = _LANES[best] * aside
            if upright and not far:  # its ends lie on lanes of the two rows, and would look like junctions
                x = start.real - shift
                for offset in (_LANES[0] / 2, _LANES[2] / 2):
                    for y in (low + offset, high - offset):
                        crossed[1, round(y, 6)].append((x - 0.1, x + 0.1))
            routes[index] = _Route(gap, gap - _RUNS_ON[best], shift * (along / axis).real, 0.0)
    return [routes[index] for index in range(len(ends))]


def _overlaps(span: tuple[float, float], others: list[tuple[float, float]]) -> int:
    return sum(low < span[1] and span[0] < high for low, high in others)
