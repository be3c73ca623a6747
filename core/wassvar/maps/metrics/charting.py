"""W, the plan in force and the jumps of the minimizer over a plane of metrics, for one μ.

The problem is solved at the vertices of a mesh. Where two neighbours differ in their plan, bisection finds
the border between them, and shows whether the minimizer jumps there. A thinner region is missed.
"""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from wassvar.base.arrays import Edge, FloatArray, IntArray
from wassvar.base.errors import InputError
from wassvar.base.tolerances import JUMP_TOLERANCE
from wassvar.maps.metrics.fan import FanWall, fan_walls
from wassvar.maps.metrics.planes import MetricPlane, Place
from wassvar.maps.sweep import set_distance, simplest_between
from wassvar.problem import Problem
from wassvar.scene import Scene
from wassvar.transport.faces import moves_of
from wassvar.transport.metric import Metric

_STAGES = ((6, 2), (20, 5))
"""Steps along a side of the mesh, and bisections of a border."""

_INSET = (Fraction(1, 1009), Fraction(1, 787))
"""Moves the vertices off the walls and the rim, where ties would make regions of their own."""

Moves = frozenset[tuple[Edge, ...]]
"""For each minimizer the entries of its plan that move mass."""


@dataclass(frozen=True, eq=False)
class MetricMap:
    """The map of a plane of metrics: a mesh in each of whose triangles the plans use the same moves."""

    plane: MetricPlane
    places: FloatArray  # (v, 2)
    distances: FloatArray  # (v,)
    triangles: IntArray  # (t, 3)
    regions: IntArray  # (t,): an index into `moves`
    moves: tuple[Moves, ...]  # the largest region first
    borders: FloatArray  # (b, 2, 2): where the plan changes and the minimizer does not jump
    jumps: FloatArray  # (j, 2, 2)
    walls: tuple[FanWall, ...]

    def snap(self, scene: Scene, place: FloatArray, reach: float) -> Place:
        """A place in simple fractions near this one: on a wall, or where two meet, if within `reach`."""
        u, v = (simplest_between(Fraction(x - 1e-3), Fraction(x + 1e-3)) for x in place.tolist())
        near = [wall for wall in self.walls if wall.distance_to(place) < reach]
        lines = [line for wall in near if (line := self._line(scene, wall))]
        if len(lines) > 1 and (across := lines[0][0] * lines[1][1] - lines[0][1] * lines[1][0]):
            (a, b, c), (p, q, r) = lines[:2]
            meeting = (b * r - c * q) / across, (c * p - a * r) / across
            if np.hypot(*(np.array(meeting, dtype=float) - place)) < 1.5 * reach:
                u, v, lines = *meeting, []
        for a, b, c in lines[:1]:
            u, v = (-(b * v + c) / a, v) if abs(a) > abs(b) else (u, -(a * u + c) / b)
        u = min(max(u, Fraction(0)), Fraction(1))
        return u, min(max(v, Fraction(0)), Fraction(1) - (0 if self.plane.constants else u))

    def _line(self, scene: Scene, wall: FanWall) -> tuple[Fraction, Fraction, Fraction] | None:
        """(a, b, c) with the wall at au + bv + c = 0, if it is straight."""
        steps = [(Fraction(i, 5), Fraction(j, 5)) for i, j in ((1, 1), (2, 1), (1, 2), (3, 2))]
        try:
            origin, right, up, far = (wall.height(self.plane.scene_at(scene, step).metric) for step in steps)
        except InputError:
            return None
        a, b = 5 * (right - origin), 5 * (up - origin)
        return (a, b, origin - (a + b) / 5) if (a or b) and far == origin + (2 * a + b) / 5 else None


class _MetricAnswer(NamedTuple):
    place: Place
    metric: Metric
    distance: float
    nus: FloatArray
    moves: Moves


def chart_metrics(scene: Scene, plane: MetricPlane, progress: Callable[[MetricMap], object]) -> MetricMap:
    """The map, after a coarse one has gone to `progress`."""
    progress(_MetricSurvey(scene, plane, *_STAGES[0]).finish())
    return _MetricSurvey(scene, plane, *_STAGES[1]).finish()


class _MetricSurvey:
    """The answers at the vertices of a mesh of the plane, from which `finish` makes the map."""

    def __init__(self, scene: Scene, plane: MetricPlane, steps: int, bisections: int) -> None:
        self._scene, self._plane, self._bisections = scene, plane, bisections
        grid = [
            (i, j) for i in range(steps + 1) for j in range(steps + 1) if plane.constants or i + j <= steps
        ]
        solved = {(i, j): self._solve(_inset(Fraction(i, steps), Fraction(j, steps))) for i, j in grid}
        numbers = {key: k for k, key in enumerate(key for key in grid if solved[key])}
        self._samples = [sample for sample in solved.values() if sample]
        halves = [[(i + k, j + k), (i + 1, j), (i, j + 1)] for i, j in grid for k in (0, 1)]
        self._triangles = [
            [numbers[key] for key in half] for half in halves if all(map(numbers.__contains__, half))
        ]
        if not self._triangles:
            raise InputError("there is no answer anywhere on this plane of metrics")
        self._points = [(*map(float, sample.place), sample.distance) for sample in self._samples]
        self._crossings: dict[frozenset[int], tuple[int, bool]] = {}

    def finish(self) -> MetricMap:
        pieces: list[tuple[Moves, list[int]]] = []
        lines: dict[bool, list[tuple[int, int]]] = {False: [], True: []}
        for corners in self._triangles:
            moves = [self._samples[corner].moves for corner in corners]
            sides = [self._crossing(corners[k], corners[(k + 1) % 3]) for k in range(3)]
            borders = [side for k, side in enumerate(sides) if moves[k] != moves[(k + 1) % 3] or side[1]]
            centre = self._add(np.mean([self._points[point] for point, _ in borders or sides], axis=0))
            for point, jumps in borders:
                lines[jumps].append((point, centre))
            for k in range(3):
                pieces += [(moves[k], [corners[k], side[0], centre]) for side in (sides[k], sides[k - 1])]
        kinds = [kind for kind, _ in pieces]
        order = sorted(set(kinds), key=lambda kind: (-kinds.count(kind), sorted(kind)))
        points = np.array(self._points)
        places = points[:, :2]
        metrics = [sample.metric for sample in self._samples]
        return MetricMap(
            self._plane,
            places,
            points[:, 2],
            np.array([corners for _, corners in pieces]),
            np.array([order.index(kind) for kind in kinds]),
            tuple(order),
            places[np.array(lines[False], dtype=np.int64).reshape(-1, 2)],
            places[np.array(lines[True], dtype=np.int64).reshape(-1, 2)],
            fan_walls(metrics, places[: len(metrics)], np.array(self._triangles)),
        )

    def _solve(self, place: Place) -> _MetricAnswer | None:
        try:
            scene = self._plane.scene_at(self._scene, place)
            problem = Problem(*scene.problem_key)
            solution = problem.solve(scene.mu) if problem.live else problem.quick(scene.mu)
        except InputError:
            return None
        found = solution.minimizers
        moves = [moves_of(each.plan) for each in found]
        moves = [tuple(sorted({move for each in moves for move in each}))] if solution.continuum else moves
        return _MetricAnswer(
            place, scene.metric, solution.distance, np.array([each.nu for each in found]), frozenset(moves)
        )

    def _add(self, point: FloatArray) -> int:
        self._points.append(tuple(point.tolist()))
        return len(self._points) - 1

    def _crossing(self, first: int, second: int) -> tuple[int, bool]:
        """The point of a side at which the plan changes, or else its middle; and whether ν* jumps there."""
        key = frozenset((first, second))
        if key not in self._crossings:
            near, far = self._samples[min(key)], self._samples[max(key)]
            whole, differ = set_distance(near.nus, far.nus), near.moves != far.moves
            for _ in range(self._bisections * differ):
                (a, b), (c, d) = near.place, far.place
                middle = self._solve(((a + c) / 2, (b + d) / 2)) or far
                near, far = (middle, far) if middle.moves == near.moves else (near, middle)
            jumps = differ and set_distance(near.nus, far.nus) > max(JUMP_TOLERANCE, 0.4 * whole)
            ends = [(*map(float, sample.place), sample.distance) for sample in (near, far)]
            self._crossings[key] = self._add(np.mean(ends, axis=0)), jumps
        return self._crossings[key]


def _inset(u: Fraction, v: Fraction) -> Place:
    shrink = 1 - 3 * _INSET[1]
    return _INSET[0] + shrink * u, _INSET[1] + shrink * v
