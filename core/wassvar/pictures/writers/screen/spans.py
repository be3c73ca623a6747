"""Triangles as runs of samples along the rows of a picture.

Each row of pixels is sampled on several sub-rows, and each sub-row at its own offset within the pixel, so
that n samples give a level or an upright edge n shades.
"""

import numpy as np

from wassvar.base.arrays import FloatArray, IntArray

OFFSETS = {1: (0,), 4: (1, 3, 0, 2), 8: (3, 6, 1, 4, 7, 2, 5, 0)}
"""For each number of samples: the sub-column in which each sub-row is sampled."""


def top_first(points: FloatArray) -> FloatArray:
    """(t, 3, 2) triangles with their corners in the order of y."""
    return points[np.arange(len(points))[:, None], np.argsort(points[..., 1], axis=1)]


def spans(
    points: FloatArray, rows: range, width: int, samples: int
) -> tuple[IntArray, IntArray, IntArray, IntArray]:
    """Where `top_first` triangles meet these sub-rows: triangle, sub-row, first column and length.

    A sample on an edge belongs to exactly one of the triangles that share it.
    """
    first, last = np.clip(np.ceil(points[:, ::2, 1].T * samples - 0.5), rows.start, rows.stop).astype(
        np.int64
    )
    triangle, place = expand(last - first)
    row = first[triangle] + place
    y = (row + 0.5) / samples
    (x0, x1, x2), (y0, y1, y2) = points.T[..., triangle]
    long_side = x0 + (y - y0) * ((x2 - x0) / np.maximum(y2 - y0, 1e-12))
    upper = x0 + (y - y0) * ((x1 - x0) / np.maximum(y1 - y0, 1e-12))
    lower = x1 + (y - y1) * ((x2 - x1) / np.maximum(y2 - y1, 1e-12))
    sides = np.stack([long_side, np.where(y < y1, upper, lower)]) - offsets(row, samples)
    one, other = np.clip(np.ceil(sides), 0, width).astype(np.int64)
    kept = np.flatnonzero(one != other)
    return triangle[kept], row[kept], np.minimum(one, other)[kept], np.abs(one - other)[kept]


def expand(counts: IntArray) -> tuple[IntArray, IntArray]:
    """For runs of these lengths laid end to end: each element's run, and its place in that run."""
    run = np.repeat(np.arange(len(counts)), counts)
    return run, np.arange(len(run)) - np.repeat(np.cumsum(counts) - counts, counts)


def offsets(rows: IntArray, samples: int) -> FloatArray:
    """How far into its pixel each of these sub-rows is sampled."""
    return np.asarray((np.array(OFFSETS[samples]) + 0.5)[rows % samples] / samples)
