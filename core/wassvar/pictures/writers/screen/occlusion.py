"""Which stretches of a line, and which points, lie behind triangles. Exact, so right at any size."""

from dataclasses import dataclass

import numpy as np

from wassvar.base.arrays import BoolArray, FloatArray, IntArray
from wassvar.pictures.writers.screen.triangles import Triangles, bounds

BATCH = 96
"""Segments are tried against the triangles this many at a time; neighbours share most candidates."""

STEEPEST = 4.0
"""A triangle's slack grows with its slope, up to this factor."""

JITTER = np.array([3.1e-6, 1.7e-6, 0.0])
"""Moves a segment off the edges along which it runs, so that it meets just one of two neighbours."""


@dataclass(frozen=True, eq=False)
class Stretches:
    """Parts of segments, in order, on each of which the same triangles lie in front."""

    segment: IntArray  # (r,)
    start: FloatArray  # (r,): from 0 to 1 along the segment
    stop: FloatArray  # (r,)
    hidden: BoolArray  # (r,): whether something opaque is in front
    passing: FloatArray  # (r,): the share of light that the glass in front lets through


def stretches(segments: FloatArray, triangles: Triangles) -> Stretches:
    """Cut (s, 2, 3) segments of the screen wherever they pass behind a triangle or come out again."""
    segments = segments + JITTER
    segment, triangle = candidates(segments, triangles.corners)
    ends, corners = segments[segment], triangles.corners[triangle, :, :3]
    slope = triangles.slopes[triangle, :, 0]
    slack = triangles.slack[triangle] * np.minimum(np.sqrt(1 + (slope**2).sum(axis=1)), STEEPEST)
    x, y, depth = (ends - corners[:, :1]).T
    behind = depth - slope[:, 0] * x - slope[:, 1] * y - slack - triangles.lift[triangle]
    start, stop = common_interval(np.concatenate([insides(ends, corners), behind[None]]))
    met = np.flatnonzero(start < stop)
    opacity = triangles.opacity[triangle[met]]

    # One sweep serves all segments: the k-th is laid on the interval from 2k to 2k + 1.
    origins = 2.0 * np.arange(len(segments))
    places = np.concatenate(
        [2 * segment[met] + start[met], 2 * segment[met] + stop[met], origins, origins + 1]
    )
    order = np.argsort(places)
    effects = np.stack([opacity >= 1, np.log1p(-np.where(opacity < 1, opacity, 0))])
    changes = np.concatenate([effects, -effects, np.zeros((2, 2 * len(segments)))], axis=1)
    solids, absorbed = np.cumsum(changes[:, order], axis=1)[:, :-1]
    begin, end = places[order[:-1]], places[order[1:]]
    kept = np.flatnonzero((end - begin > 1e-7) & (begin % 2 < 1))
    index = (begin[kept] // 2).astype(np.int64)
    return Stretches(
        index, begin[kept] - 2 * index, end[kept] - 2 * index, solids[kept] > 0.5, np.exp(absorbed[kept])
    )


def hidden_points(points: FloatArray, triangles: Triangles) -> BoolArray:
    """Whether each of (p, 3) points of the screen lies behind something opaque."""
    parts = stretches(np.stack([points, points], axis=1), triangles)
    return np.bincount(parts.segment, parts.hidden, len(points)) > 0


def candidates(segments: FloatArray, corners: FloatArray) -> tuple[IntArray, IntArray]:
    """Pairs of a segment and a triangle that include all those that meet on the screen."""
    low, high = (np.ascontiguousarray(bound.T) for bound in bounds(corners[..., :2]))
    centres, radii = (low + high) / 2, np.hypot(*(high - low)) / 2
    least, most = segments[..., :2].min(axis=1), segments[..., :2].max(axis=1)
    x, y = (segments[:, 1, :2] - segments[:, 0, :2]).T
    normals = np.stack([y, -x], axis=1) / np.maximum(np.hypot(x, y), 1e-12)[:, None]
    levels = (normals * segments[:, 0, :2]).sum(axis=1)
    pairs = [np.empty((2, 0), dtype=np.int64)]
    for first in range(0, len(segments), BATCH):
        batch = slice(first, first + BATCH)
        left, top = least[batch, :1], least[batch, 1:]
        right, bottom = most[batch, :1], most[batch, 1:]
        near = np.flatnonzero(
            (low[0] <= right.max())
            & (high[0] >= left.min())
            & (low[1] <= bottom.max())
            & (high[1] >= top.min())
        )
        meet = (low[0, near] <= right) & (high[0, near] >= left)
        meet &= (low[1, near] <= bottom) & (high[1, near] >= top)
        meet &= np.abs(normals[batch] @ centres[:, near] - levels[batch, None]) <= radii[near]
        segment, triangle = np.nonzero(meet)
        pairs.append(np.stack([segment + first, near[triangle]]))
    segment, triangle = np.concatenate(pairs, axis=1)
    return segment, triangle


def insides(points: FloatArray, corners: FloatArray) -> FloatArray:
    """(3, k, m): positive where the k points of each of m rows lie within an edge of that row's triangle."""
    x, y = corners[..., 0].T[:, None], corners[..., 1].T[:, None]
    across, down = np.roll(x, -1, axis=0) - x, np.roll(y, -1, axis=0) - y
    return np.asarray(across * (points[..., 1].T - y) - down * (points[..., 0].T - x))


def common_interval(values: FloatArray) -> tuple[FloatArray, FloatArray]:
    """Where on [0, 1] linear functions are all positive, given their (functions, 2, m) values at the ends.

    The interval is empty unless its start is less than its stop.
    """
    first, last = values[:, 0], values[:, 1]
    root = first / np.where(first == last, 1.0, first - last)
    start = np.where(first > 0, 0.0, np.where(last > 0, root, 1.0))
    stop = np.where(last > 0, 1.0, np.where(first > 0, root, 0.0))
    return start.max(axis=0), stop.min(axis=0)
