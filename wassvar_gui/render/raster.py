"""Triangles to pixels in numpy, with every sample's glass blended in its true order of depth.

Each row of pixels is sampled on several sub-rows, and each sub-row at its own offset within the pixel, so
that n samples give a level or an upright edge n shades.
"""

import numpy as np
from numpy.typing import NDArray

from wassvar.arrays import BoolArray, FloatArray, IntArray
from wassvar_gui.render.progress import Progress
from wassvar_gui.render.triangles import Triangles, bounds

Pixels = NDArray[np.uint8]

OFFSETS = {1: (0,), 4: (1, 3, 0, 2), 8: (3, 6, 1, 4, 7, 2, 5, 0)}
"""For each number of samples: the sub-column in which each sub-row is sampled."""

SAMPLE_BITS, DEPTH_BITS, SPAN_BITS = 17, 24, 22
"""A fragment is one integer of these three fields, so that a plain sort orders by sample, then depth."""

SPAN_MASK = (1 << SPAN_BITS) - 1
NOTHING = np.iinfo(np.int64).max


def rasterise(
    triangles: Triangles,
    scale: float,
    size: tuple[int, int],
    samples: int,
    progress: Progress,
) -> tuple[Pixels, int, int]:
    """Premultiplied RGBA (height, width, 4) of the covered part of a picture, and its left and top.

    The picture has `size` pixels, and `scale` of them to each logical pixel.
    """
    low, high = bounds(triangles.corners[..., :3])
    left, top = np.clip(np.floor(low[:, :2].min(axis=0) * scale), 0, size).astype(int).tolist()
    right, bottom = np.clip(np.ceil(high[:, :2].max(axis=0) * scale), 0, size).astype(int).tolist()
    width, height = max(right - left, 1), max(bottom - top, 1)
    points = triangles.corners[..., :2] * scale - (left, top)
    nearest = low[:, 2].min() - 1
    depth_unit = ((1 << DEPTH_BITS) - 1) / (high[:, 2].max() + 1 - nearest)
    units = np.array([depth_unit, 255, 255, 255])
    gradients = triangles.slopes * (units / scale)
    at_first = (triangles.corners[:, 0, 2:] - (nearest, 0, 0, 0)) * units
    at_origin = at_first - gradients[:, 0] * points[:, 0, :1] - gradients[:, 1] * points[:, 0, 1:]
    planes = np.ascontiguousarray(np.concatenate([gradients, at_origin[:, None]], axis=1).T)  # (4, 3, t)

    points = top_first(points)
    pixels = np.zeros((height, width, 4), dtype=np.uint8)
    step = max((1 << SAMPLE_BITS) // (width * samples), 1)
    for start in range(0, height, step):
        stop = min(start + step, height)
        met = np.flatnonzero((points[:, 0, 1] < stop) & (points[:, 2, 1] > start))
        strip = (points[met], planes[..., met], triangles.opacity[met])
        _paint_strip(pixels[start:stop], start, samples, *strip)
        progress(stop / height)
    return pixels, left, top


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
    sides = np.stack([long_side, np.where(y < y1, upper, lower)]) - _offsets(row, samples)
    one, other = np.clip(np.ceil(sides), 0, width).astype(np.int64)
    kept = np.flatnonzero(one != other)
    return triangle[kept], row[kept], np.minimum(one, other)[kept], np.abs(one - other)[kept]


def expand(counts: IntArray) -> tuple[IntArray, IntArray]:
    """For runs of these lengths laid end to end: each element's run, and its place in that run."""
    run = np.repeat(np.arange(len(counts)), counts)
    return run, np.arange(len(run)) - np.repeat(np.cumsum(counts) - counts, counts)


def _offsets(rows: IntArray, samples: int) -> FloatArray:
    return np.asarray((np.array(OFFSETS[samples]) + 0.5)[rows % samples] / samples)


def _paint_strip(
    pixels: Pixels, top: int, samples: int, points: FloatArray, planes: FloatArray, opacity: FloatArray
) -> None:
    height, width = pixels.shape[:2]
    rows = range(top * samples, (top + height) * samples)
    triangle, row, column, length = spans(points, rows, width, samples)
    along, down, at_origin = planes[..., triangle].transpose(1, 0, 2)  # each (4, spans)
    at_start = at_origin + along * (column + _offsets(row, samples)) + down * ((row + 0.5) / samples)
    first_sample = (row - rows.start) * width + column
    alpha = opacity[triangle]

    def fragments(chosen: BoolArray) -> tuple[IntArray, IntArray]:
        """The samples of the chosen spans, and each one's depth and span as a key."""
        counts = np.where(chosen, length, 0)
        span, place = expand(counts)
        depth = np.repeat(at_start[0], counts) + np.repeat(along[0], counts) * place
        return np.repeat(first_sample, counts) + place, (depth.astype(np.int64) << SPAN_BITS) | span

    nearest = np.full(len(rows) * width, NOTHING)
    np.minimum.at(nearest, *fragments(alpha >= 1))
    sample = np.flatnonzero(nearest != NOTHING)
    glass_sample, key = fragments(alpha < 1)
    glass = ((glass_sample << (DEPTH_BITS + SPAN_BITS)) | key)[key < nearest[glass_sample]]
    glass.sort()
    glass_sample, glass_span = glass >> (DEPTH_BITS + SPAN_BITS), glass & SPAN_MASK
    glass_weight, passing = _blend(glass_sample, alpha[glass_span], len(nearest))

    weight = np.concatenate([passing[sample], glass_weight]) / samples
    span = np.concatenate([nearest[sample] & SPAN_MASK, glass_span])
    place = np.concatenate([sample, glass_sample]) - first_sample[span]
    pixel = ((row // samples - top) * width + column)[span] + place
    channels = pixels.reshape(-1, 4)
    for k in range(3):
        colour = at_start[k + 1][span] + along[k + 1][span] * place
        channels[:, k] = np.bincount(pixel, weight * colour, len(channels)) + 0.5
    channels[:, 3] = np.bincount(pixel, weight, len(channels)) * 255 + 0.5


def _blend(sample: IntArray, alpha: FloatArray, count: int) -> tuple[FloatArray, FloatArray]:
    """For fragments sorted by sample and depth: each one's share of its sample, and what passes them all."""
    passing, weight = np.ones(count), np.empty(len(sample))
    follows = np.append(sample[1:] == sample[:-1], False)  # whether the next fragment lies behind this one
    layer = np.flatnonzero(~np.roll(follows, 1)[: len(sample)])
    while len(layer):
        covered = sample[layer]
        weight[layer] = share = passing[covered] * alpha[layer]
        passing[covered] -= share
        layer = layer[follows[layer]] + 1
    return weight, passing
