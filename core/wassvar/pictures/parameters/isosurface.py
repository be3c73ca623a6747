"""The surface on which a field on a grid changes sign, by marching tetrahedra."""

from itertools import permutations

import numpy as np

from wassvar.base.arrays import FloatArray, IntArray
from wassvar.models.mesh.shape import unit

_PATHS = np.array([np.cumsum([(0, 0, 0), *order], axis=0) for order in permutations(np.eye(3, dtype=int))])
"""(6, 4, 3): the corners of the six tetrahedra of a cube."""


def _cases() -> tuple[IntArray, IntArray]:
    """By the set of corners inside: how many triangles, and the edges (2, 3, 2) that hold their corners."""
    counts, edges = np.zeros(16, dtype=np.int64), np.zeros((16, 2, 3, 2), dtype=np.int64)
    for code in range(1, 15):
        cut = [(a, b) for a in range(4) for b in range(4) if code >> a & 1 and not code >> b & 1]
        counts[code] = len(cut) - 2
        edges[code] = [cut[:3], cut[-3:]]
    return counts, edges


_COUNTS, _EDGES = _cases()
_PASSES = 8


def isosurface(field: FloatArray) -> tuple[FloatArray, IntArray, FloatArray]:
    """Around where the field is negative: vertices in the grid's indices, triangles, unit gradients."""
    steps = field.shape[0]
    inside = field < 0
    count = inside.view(np.uint8)
    count = count[1:] + count[:-1]
    count = count[:, 1:] + count[:, :-1]
    count = count[:, :, 1:] + count[:, :, :-1]
    strides = np.array([steps**2, steps, 1])
    corners = ((np.argwhere(count % 8 > 0) @ strides)[:, None, None] + _PATHS @ strides).reshape(-1, 4)
    codes = inside.take(corners) @ np.array([1, 2, 4, 8])
    owners, turns = (_COUNTS[codes, None] > np.arange(2)).nonzero()
    ends = corners.take(4 * owners[:, None, None] + _EDGES[codes[owners], turns])
    keys, triangles = np.unique(ends[..., 0] * field.size + ends[..., 1], return_inverse=True)
    inner, outer = np.divmod(keys, field.size)
    shares = (field.take(inner) / (field.take(inner) - field.take(outer)))[:, None]

    def between(at_inner: FloatArray, at_outer: FloatArray) -> FloatArray:
        return np.asarray(at_inner + shares * (at_outer - at_inner))

    def slopes(indices: IntArray) -> FloatArray:
        ahead, behind = indices[:, None] + strides, indices[:, None] - strides
        return np.asarray(field.take(ahead, mode="clip") - field.take(behind, mode="clip"))

    starts, stops = (indices[:, None] // strides % steps * 1.0 for indices in (inner, outer))
    return between(starts, stops), triangles.reshape(-1, 3), unit(between(slopes(inner), slopes(outer)))


def relaxed(vertices: FloatArray, triangles: IntArray, normals: FloatArray) -> tuple[FloatArray, FloatArray]:
    """Take out the teeth that a grid leaves along a crease, by Taubin's smoothing, which does not shrink."""
    corners = triangles.ravel()
    counts = 3 * np.bincount(corners, minlength=len(vertices))

    def averaged(column: FloatArray) -> FloatArray:
        sums = (column.take(triangles) @ np.ones(3)).repeat(3)
        return np.bincount(corners, sums, len(vertices)) / counts

    columns = []
    for column in vertices.T:
        for share in (0.9, -0.93) * _PASSES:
            column = column + share * (averaged(column) - column)
        columns.append(column)
    return np.column_stack(columns), np.column_stack([averaged(averaged(column)) for column in normals.T])
