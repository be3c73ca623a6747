"""Segments and triangles cut along linear functions.

A *site* is a row of numbers that starts with a distribution ν. All its columns are interpolated alike, so
parameters and normals survive a cut. A *form* is a linear function of that ν.
"""

import numpy as np

from wassvar.base.arrays import BoolArray, FloatArray, IntArray

_SLACK = 1e-12
_BITS = np.array([1, 2, 4])

_LONE_FIRST = np.array([(0, 1, 2), (0, 1, 2), (1, 2, 0), (2, 0, 1), (2, 0, 1), (1, 2, 0), (0, 1, 2)])
"""By the set of a triangle's corners that are above zero: the turn that puts the odd one out first."""


def level_lines(sites: FloatArray, triangles: IntArray, heights: FloatArray) -> tuple[FloatArray, IntArray]:
    """Where each row of `heights` (f, v) changes sign on a mesh: segments (s, 2, d), and the row of each."""
    above = (heights > 0).view(np.uint8)
    first, second, third = (above.take(corner, axis=1) for corner in triangles.T)
    codes = (first + 2 * second + 4 * third).ravel()
    (crossed,) = (codes - np.uint8(1) < 6).nonzero()
    rows, chosen = np.divmod(crossed, max(len(triangles), 1))
    turned = triangles.take(3 * chosen[:, None] + _LONE_FIRST.take(codes[crossed], axis=0))
    return _cuts(sites.take(turned, axis=0), heights.take(rows[:, None] * len(sites) + turned)), rows


def clipped_level_lines(
    sites: FloatArray, triangles: IntArray, heights: FloatArray, columns: IntArray
) -> tuple[FloatArray, IntArray]:
    """In each triangle (3, t), the zeros of one function where some others are ≥ 0.

    `columns` (1 + f, t) picks these functions from `heights` (v, h); the first must change sign. The result
    is the segments (s, 2, d), and the triangle of each.
    """
    width = heights.shape[1]
    codes = _BITS.dot(heights.take(width * triangles + columns[0]) > 0.0)
    turned = triangles.take(len(codes) * _LONE_FIRST.T.take(codes, 1) + np.arange(len(codes)))
    values = heights.take(width * turned[:, None] + columns)  # (3, 1 + f, t)
    shares = values[0, 0] / (values[0, 0] - values[1:, 0])
    first, last = values[0, 1:] + shares[:, None] * (values[1:, 1:] - values[0, 1:])
    spans = _spans(first, last)
    (kept,) = (spans[0] < spans[1]).nonzero()
    weights = np.empty((3, *spans.shape))
    weights[1], weights[2] = (1.0 - spans) * shares[0], spans * shares[1]
    weights[0] = 1.0 - weights[1] - weights[2]
    return weights.T.take(kept, 0) @ sites.take(turned.T.take(kept, 0), 0), kept


def clip_segments(ends: FloatArray, forms: FloatArray) -> tuple[FloatArray, BoolArray]:
    """What is left of each segment (s, 2, d) where its forms (s, f, n) are ≥ 0, and which are left at all."""
    spans = _spans(*(ends[:, :, : forms.shape[2]] @ forms.transpose(0, 2, 1)).transpose(1, 2, 0).copy())
    kept: BoolArray = spans[0] < spans[1]
    ends = ends[kept]
    return ends[:, :1] + spans.T[kept, :, None] * (ends[:, 1:] - ends[:, :1]), kept


def clip_triangles(corners: FloatArray, owners: IntArray, forms: FloatArray) -> tuple[FloatArray, IntArray]:
    """What is left of each triangle (t, 3, d) where `forms[owner]` (f, n) are ≥ 0, with the owners."""
    finished, finished_owners = [corners[:0]], [owners[:0]]
    while len(corners):
        heights = corners[:, :, : forms.shape[2]] @ forms.take(owners, axis=0).transpose(0, 2, 1)
        rows = np.arange(len(corners))
        worst = np.minimum(np.minimum(heights[:, 0], heights[:, 1]), heights[:, 2]).argmin(axis=1)
        heights = heights[rows, :, worst]
        whole = (heights > -_SLACK) @ _BITS == 7
        finished.append(corners[whole])
        finished_owners.append(owners[whole])
        codes = (heights > _SLACK) @ _BITS
        (cut,) = (~whole & (codes > 0)).nonzero()
        turns = 3 * cut[:, None] + _LONE_FIRST[codes[cut]]
        corners, owners = corners.reshape(-1, corners.shape[2]).take(turns, axis=0), owners[cut]
        heights = heights.take(turns)
        points = np.concatenate([corners, _cuts(corners, heights)], axis=1)
        tips = heights[:, 0] > _SLACK
        stumps = points[~tips][:, (3, 1, 2, 3, 2, 4)].reshape(-1, *corners.shape[1:])
        corners = np.concatenate([points[tips][:, (0, 3, 4)], stumps])
        owners = np.concatenate([owners[tips], owners[~tips].repeat(2)])
    return np.concatenate(finished), np.concatenate(finished_owners)


def cross(first: FloatArray, second: FloatArray) -> FloatArray:
    """As `np.cross`, which takes five times as long on small arrays."""
    up, down = (1, 2, 0), (2, 0, 1)
    return first.take(up, -1) * second.take(down, -1) - first.take(down, -1) * second.take(up, -1)


def area_vectors(corners: FloatArray) -> FloatArray:
    """For triangles (t, 3, 3): normals as long as twice the areas."""
    return cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])


def fans(polygons: tuple[tuple[int, ...], ...]) -> IntArray:
    """Convex polygons as triangles (t, 3), with the same orientation."""
    triangles = [(p[0], p[k], p[k + 1]) for p in polygons for k in range(1, len(p) - 1)]
    return np.array(triangles, dtype=np.int64).reshape(-1, 3)


def unshared(count: int) -> IntArray:
    """The indices of `count` triangles that each have three vertices of their own."""
    return np.arange(3 * count).reshape(-1, 3)


def path(points: FloatArray, *, closed: bool = False) -> FloatArray:
    """The segments (s, 2, d) that join these points in order."""
    points = np.concatenate([points, points[:1]]) if closed else points
    return np.concatenate([points[:-1, None], points[1:, None]], axis=1)


def _spans(first: FloatArray, last: FloatArray) -> FloatArray:
    """(2, s): the shares of each segment between which all functions, given at its ends (f, s), are ≥ 0."""
    early, late = np.minimum(first + _SLACK, 0.0), np.minimum(last + _SLACK, 0.0)
    cuts = np.minimum.reduce(np.array([early, late]) / (np.abs(first - last) + 1e-100), 1, initial=0.0)
    spans: FloatArray = np.array([-cuts[0], 1.0 + cuts[1]])
    return spans


def _cuts(corners: FloatArray, heights: FloatArray) -> FloatArray:
    """The zeros (t, 2, d) on the two edges from each triangle's first corner."""
    shares = heights[:, :1] / (heights[:, :1] - heights[:, 1:])
    weights = np.zeros((len(shares), 2, 3))
    weights[:, :, 0], weights[:, 0, 1], weights[:, 1, 2] = 1 - shares, shares[:, 0], shares[:, 1]
    return weights @ corners
