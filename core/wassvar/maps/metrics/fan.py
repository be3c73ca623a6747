"""The walls of the secondary fan: the metrics at which the triangulation, and so the cells, flip."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from wassvar.base.arrays import FloatArray, IntArray
from wassvar.base.tolerances import FAN_WALL_DIGITS, SHORTEST_FAN_WALL, SUPPORT_TOLERANCE
from wassvar.maps.plane import distances_to_segments
from wassvar.transport.metric import Metric
from wassvar.transport.trees import Trees, generic_weights


@dataclass(frozen=True, eq=False)
class FanWall:
    """A wall of the secondary fan: the metrics under which a binomial's two terms have equal weight."""

    cycle: IntArray  # (n, n): +1 on the entries of one term, and −1 on those of the other
    segments: FloatArray  # (s, 2, 2), in the plane's coordinates

    def height(self, metric: Metric) -> Fraction:
        """The weight of the first term less that of the second."""
        return Fraction((self.cycle * np.array(metric.entries, dtype=object)).sum())

    def distance_to(self, place: FloatArray) -> float:
        """How far a place is from the wall, in the plane's coordinates."""
        return float(distances_to_segments(place, self.segments).min())


def fan_walls(metrics: Sequence[Metric], places: FloatArray, triangles: IntArray) -> tuple[FanWall, ...]:
    """The walls in a mesh with a metric at each vertex. They are exact if d is linear between vertices."""
    costs = np.array([metric.array.ravel() / metric.scale for metric in metrics])
    weights = np.array([metric.array.ravel() for metric in metrics])
    waiting = np.ones(len(metrics), dtype=bool)
    pieces: dict[tuple[int, ...], list[FloatArray]] = {}
    while waiting.any():
        seed = int(waiting.argmax())
        cycles = _cone(metrics[seed])
        waiting &= (costs @ cycles.T).min(axis=1, initial=0.0) < -SUPPORT_TOLERANCE
        waiting[seed] = False
        heights = weights @ cycles.T / weights.max()
        for k in np.flatnonzero(heights.min(axis=0) < -SUPPORT_TOLERANCE):
            segments = _clipped(heights, int(k), places, triangles)
            key = max(tuple(cycles[k].tolist()), tuple((-cycles[k]).tolist()))
            if len(segments):
                pieces.setdefault(key, []).append(segments)
    n = metrics[0].size
    walls: dict[bytes, tuple[IntArray, list[FloatArray]]] = {}
    for key in sorted(pieces, key=lambda key: (np.count_nonzero(key), key)):  # the shortest names a wall
        cycle = np.array(key).reshape(n, n)
        heights = weights @ cycle.ravel()
        line = (heights / heights[np.abs(heights).argmax()]).round(FAN_WALL_DIGITS) + 0.0
        walls.setdefault(line.tobytes(), (cycle, []))[1].extend(pieces[key])
    return tuple(FanWall(cycle, np.concatenate(segments)) for cycle, segments in walls.values())


def _cone(metric: Metric) -> IntArray:
    """The metric's cone of the fan, as rows (cycles, n²) whose products with d are ≥ 0 inside it."""
    trees, n = Trees.first(generic_weights(metric.entries)).spread(), metric.size
    found = []
    for edges, flows in zip(trees.edges, trees.flows, strict=True):
        cycles = np.eye(n * n, dtype=np.int64)
        cycles[:, edges] -= (flows[:, :n, None] + flows[:, None, n:]).reshape(len(edges), -1).T
        found.append(cycles[cycles.any(axis=1)])
    return np.asarray(np.unique(np.concatenate(found), axis=0))


def _clipped(heights: FloatArray, wall: int, places: FloatArray, triangles: IntArray) -> FloatArray:
    """The segments (s, 2, 2) on which the height for this wall is zero and no other is negative."""
    below = heights[triangles, wall] < 0
    crossed = triangles[below.any(axis=1) & ~below.all(axis=1)]
    sides = np.stack([crossed, np.roll(crossed, -1, axis=1)], axis=2)
    sides = sides[(heights[sides[..., 0], wall] < 0) != (heights[sides[..., 1], wall] < 0)].reshape(-1, 2, 2)
    table = np.hstack([places, heights + SUPPORT_TOLERANCE])
    start, end = heights[sides[..., 0], wall], heights[sides[..., 1], wall]
    share = (start / (start - end))[..., None]
    ends = table[sides[..., 0]] * (1 - share) + table[sides[..., 1]] * share  # (s, 2, 2 + cycles)
    first, second = ends[:, 0, 2:], ends[:, 1, 2:]
    with np.errstate(all="ignore"):
        zero = first / (first - second)
    low, high = np.where(first < 0, zero, 0.0).max(axis=1), np.where(second < 0, zero, 1.0).min(axis=1)
    kept = (high > low + SHORTEST_FAN_WALL) & ~((first < 0) & (second < 0)).any(axis=1)
    shares = np.stack([low, high], axis=1)[kept, :, None]
    return np.asarray(ends[kept, :1, :2] * (1 - shares) + ends[kept, 1:, :2] * shares)
