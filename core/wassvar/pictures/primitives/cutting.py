"""Segments and triangles cut along linear functions.

A *site* is a row of numbers that starts with a distribution ν. All its columns are interpolated alike, so
parameters and normals survive a cut. A *form* is a linear function of that ν.
"""

import numpy as np

from wassvar.base.arrays import BoolArray, FloatArray, IntArray
from wassvar.base.compiled import compiled

_SLACK = 1e-12

_Weights = tuple[float, float, float]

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


@compiled
def clipped_level_lines(
    heights: FloatArray, triangles: IntArray, columns: IntArray
) -> tuple[FloatArray, IntArray]:
    """In each triangle (t, 3), the zeros of one function where some others are ≥ 0.

    A row of `columns` (t, 1 + f) picks these functions from `heights` (v, h); the first must change sign.
    The result is the ends (s, 2, 3) of the segments as weights of the corners, and the triangle of each.
    """
    weights, sources, count = np.zeros((len(triangles), 2, 3)), np.empty(len(triangles), np.int64), 0
    for source in range(len(triangles)):
        corners, level = triangles[source], columns[source, 0]
        above = [heights[corner, level] > 0 for corner in corners]
        lone = 2 if above[0] == above[1] else 1 if above[0] == above[2] else 0
        tip, left, right = corners[lone], corners[(lone + 1) % 3], corners[(lone + 2) % 3]
        to_left = heights[tip, level] / (heights[tip, level] - heights[left, level])
        to_right = heights[tip, level] / (heights[tip, level] - heights[right, level])
        start, stop = 0.0, 1.0
        for column in columns[source, 1:]:
            first = heights[tip, column] + to_left * (heights[left, column] - heights[tip, column])
            last = heights[tip, column] + to_right * (heights[right, column] - heights[tip, column])
            start, stop = _narrowed(start, stop, first, last)
        if start < stop:
            for end, share in enumerate((start, stop)):
                weights[count, end, (lone + 1) % 3] = (1 - share) * to_left
                weights[count, end, (lone + 2) % 3] = share * to_right
                weights[count, end, lone] = 1 - (1 - share) * to_left - share * to_right
            sources[count] = source
            count += 1
    return weights[:count], sources[:count]


@compiled
def share_out_segments(
    sites: FloatArray, heights: FloatArray, segments: IntArray, regions: IntArray
) -> tuple[FloatArray, IntArray]:
    """Cut segments (s, 2) among regions that do not overlap: the parts (p, 2, d), and the region of each.

    A region is where the functions that its row (r, f) picks from `heights` (v, h) are all ≥ 0.
    """
    parts, home = [(0, 0, 0.0, 0.0)][:0], 0  # the slice tells Numba the type
    for segment in range(len(segments)):
        for offset in range(len(regions)):  # from that of the segment before, which often holds it all
            region, start, stop = (home + offset) % len(regions), 0.0, 1.0
            for column in regions[region]:
                first, last = heights[segments[segment, 0], column], heights[segments[segment, 1], column]
                start, stop = _narrowed(start, stop, first, last)
            if start < stop:
                parts.append((segment, region, start, stop))
            if stop - start == 1:
                home = region
                break
    ends, owners = np.empty((len(parts), 2, sites.shape[1])), np.empty(len(parts), np.int64)
    for part, (segment, region, start, stop) in enumerate(parts):
        owners[part] = region
        for k in range(sites.shape[1]):
            first, last = sites[segments[segment, 0], k], sites[segments[segment, 1], k]
            ends[part, 0, k], ends[part, 1, k] = first + start * (last - first), first + stop * (last - first)
    return ends, owners


def _narrowed(start: float, stop: float, first: float, last: float) -> tuple[float, float]:
    """The part of this stretch of a segment on which a function with these values at its ends is ≥ 0."""
    first, last = first + _SLACK, last + _SLACK
    if first < 0:
        return (max(start, first / (first - last)) if last > 0 else 1.0), stop
    return start, (min(stop, first / (first - last)) if last < 0 else stop)


def clip_segments(ends: FloatArray, forms: FloatArray) -> tuple[FloatArray, BoolArray]:
    """What is left of each segment (s, 2, d) where its forms (s, f, n) are ≥ 0, and which are left at all."""
    spans = _spans(*(ends[:, :, : forms.shape[2]] @ forms.transpose(0, 2, 1)).transpose(1, 2, 0).copy())
    kept: BoolArray = spans[0] < spans[1]
    ends = ends[kept]
    return ends[:, :1] + spans.T[kept, :, None] * (ends[:, 1:] - ends[:, :1]), kept


def clip_triangles(corners: FloatArray, heights: FloatArray) -> tuple[FloatArray, IntArray]:
    """What is left of triangles (t, 3, d) where linear functions, given at their corners (t, 3, f), are ≥ 0.

    The result is triangles of the same orientation, and the index of the one that each is part of.
    """
    weights, sources = _clipped_weights(np.ascontiguousarray(heights))
    return weights @ corners.take(sources, axis=0), sources


@compiled
def _clipped_weights(heights: FloatArray) -> tuple[FloatArray, IntArray]:
    """Sutherland and Hodgman's clipping. A corner of a polygon is its weights on the triangle's corners."""
    most = len(heights) * (1 + heights.shape[2])
    weights, sources, count = np.empty((most, 3, 3)), np.empty(most, np.int64), 0
    for source in range(len(heights)):
        polygon = [(1.0, 0.0, 0.0), (0.0, 1.0, 0.0), (0.0, 0.0, 1.0)]
        for function in range(heights.shape[2]):
            a, b, c = heights[source, 0, function], heights[source, 1, function], heights[source, 2, function]
            if not (a > -_SLACK and b > -_SLACK and c > -_SLACK):
                polygon = _clipped_polygon(polygon, a, b, c)
        for k in range(2, min(len(polygon), 3 + heights.shape[2])):
            for place, corner in enumerate((polygon[0], polygon[k - 1], polygon[k])):
                weights[count, place, 0], weights[count, place, 1], weights[count, place, 2] = corner
            sources[count] = source
            count += 1
    return weights[:count], sources[:count]


def _clipped_polygon(polygon: list[_Weights], a: float, b: float, c: float) -> list[_Weights]:
    """The part in which the function with these values at the triangle's corners is positive."""
    kept = polygon[:0]
    for k in range(len(polygon)):
        (u, v, w), (x, y, z) = polygon[k - 1], polygon[k]
        before, here = a * u + b * v + c * w, a * x + b * y + c * z
        if min(before, here) < -_SLACK and max(before, here) > _SLACK:
            share = before / (before - here)
            kept.append((u + share * (x - u), v + share * (y - v), w + share * (z - w)))
        if here >= -_SLACK:
            kept.append((x, y, z))
    return kept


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
