"""Triangles to pixels in numpy, with every sample's glass blended in its true order of depth.

A sub-row falls into runs on each of which the same triangles lie in the same order. There the blended colour
is linear, so it is worked out once for a run, and the pixels follow by summing twice along the row. The work
thus grows with the height of a picture, and hardly with its area.
"""

import numpy as np
from numpy.typing import NDArray

from wassvar.base.arrays import FloatArray, IntArray
from wassvar.pictures.writers.progress import Progress
from wassvar.pictures.writers.screen.spans import expand, offsets, spans, top_first
from wassvar.pictures.writers.screen.triangles import LAYER_GAP, Triangles, bounds

Pixels = NDArray[np.uint8]

STRIP_ROWS = 256
"""Sub-rows are drawn this many at a time, which keeps the arrays in the processor's cache."""

FRACTION_BITS = 22
"""Colours are summed as integers with this many binary places, so that nothing drifts along a row."""

UNSEEN = 1e-6
"""The share of light that an opaque triangle is taken to let through, so that it has a logarithm."""


def rasterise(
    triangles: Triangles, scale: float, size: tuple[int, int], samples: int, progress: Progress
) -> tuple[Pixels, int, int]:
    """Premultiplied RGBA (height, width, 4) of the covered part of a picture, and its left and top.

    The picture has `size` pixels, and `scale` of them to each logical pixel.
    """
    low, high = bounds(triangles.corners[..., :2])
    left, top = np.clip(np.floor(low.min(axis=0) * scale), 0, size).astype(int).tolist()
    right, bottom = np.clip(np.ceil(high.max(axis=0) * scale), 0, size).astype(int).tolist()
    width, height = max(right - left, 1), max(bottom - top, 1)
    points = triangles.corners[..., :2] * scale - (left, top)
    gradients, at_first = triangles.slopes / scale, triangles.corners[:, 0, 2:6]
    at_origin = at_first - gradients[:, 0] * points[:, 0, :1] - gradients[:, 1] * points[:, 0, 1:]
    planes = np.ascontiguousarray(np.stack([gradients[:, 0].T, gradients[:, 1].T, at_origin.T]))

    points = top_first(points)
    pixels = np.zeros((height, width, 4), dtype=np.uint8)
    step = STRIP_ROWS // samples
    for start in range(0, height, step):
        stop = min(start + step, height)
        met = np.flatnonzero((points[:, 0, 1] < stop) & (points[:, 2, 1] > start))
        strip = (points[met], planes[..., met], triangles.opacity[met])
        _paint_strip(pixels[start:stop], start, samples, *strip)
        progress(stop / height)
    return pixels, left, top


def _paint_strip(
    pixels: Pixels, top: int, samples: int, points: FloatArray, planes: FloatArray, opacity: FloatArray
) -> None:
    """Fill some rows. `planes` (3, 4, t) has the factors of x, y and 1 in depth, red, green and blue."""
    height, width = pixels.shape[:2]
    rows = range(top * samples, (top + height) * samples)
    triangle, row, column, length = spans(points, rows, width, samples)
    if not len(triangle):
        return
    along, down, at_origin = planes.take(triangle, axis=2)
    at_start = at_origin + along * (column + offsets(row, samples)) + down * ((row + 0.5) / samples)
    start = (row - rows.start) * width + column

    span, first, count = _runs(start, start + length, at_start[0], along[0])
    shown, weight = _blend(first, opacity[triangle[span]])
    span, first, count = span[shown], first[shown], count[shown]
    weight *= (255 << FRACTION_BITS) / samples
    near = at_start[1:].take(span, axis=1) + along[1:].take(span, axis=1) * (first - start[span])
    slope = along[1:].take(span, axis=1) * (count > 1)
    pixel = first + ((row // samples - top - row + rows.start) * width)[span]
    channels = pixels.reshape(-1, 4)
    for k in range(3):
        channels[:, k] = _summed(len(channels), pixel, count, near[k] * weight, slope[k] * weight)
    channels[:, 3] = _summed(len(channels), pixel, count, weight, None)


def _runs(
    start: IntArray, stop: IntArray, depth: FloatArray, slope: FloatArray
) -> tuple[IntArray, IntArray, IntArray]:
    """Cut spans where any begins, ends or crosses another: each piece's span, first sample and length.

    The pieces of one run come together, the nearest first.
    """
    cuts, places = np.unique(np.concatenate([start, stop]), return_inverse=True)
    span, place = expand(places[len(start) :] - places[: len(start)])
    run = places[span] + place
    first, count = cuts[run], cuts[run + 1] - cuts[run]
    settled = []
    while len(span):
        near = depth[span] + slope[span] * (first - start[span])
        order = np.argsort(first + (near - near.min()) / (np.ptp(near) + 1))
        span, first, count, near = span[order], first[order], count[order], near[order]
        together = first[1:] == first[:-1]
        lead, last_lead = np.diff(near), np.diff(near + slope[span] * (count - 1))
        crossing = np.flatnonzero(together & (last_lead < -LAYER_GAP / 10) & (count[1:] > 1))
        share = lead[crossing] / np.maximum(lead[crossing] - last_lead[crossing], 1e-12)
        steps = count[crossing] - 1
        run = np.append(0, np.cumsum(~together))
        before = np.zeros(run[-1] + 1, dtype=np.int64)  # the samples before a crossing; 0 if there is none
        before[run[crossing]] = np.clip(share * steps + 1, 1, steps)
        cut = before[run] > 0
        settled.append((span[~cut], first[~cut], count[~cut]))
        span, first, count, before = span[cut], first[cut], count[cut], before[run[cut]]
        span, first, count = (
            np.tile(span, 2),
            np.append(first, first + before),
            np.append(before, count - before),
        )
    span, first, count = map(np.concatenate, zip(*settled, strict=True))
    return span, first, count


def _blend(run: IntArray, alpha: FloatArray) -> tuple[IntArray, FloatArray]:
    """Which layers show, and each one's share of the colour. They come run by run, the nearest first."""
    absorbed = np.log(np.maximum(1 - alpha, UNSEEN))
    before = np.cumsum(absorbed) - absorbed  # it only falls, so its least at a run's head is at the latest
    heads = np.append(True, run[1:] != run[:-1])
    passing = before - np.minimum.accumulate(np.where(heads, before, 0))
    shown = np.flatnonzero(passing > np.log(2 * UNSEEN))
    return shown, alpha[shown] * np.exp(passing[shown])


def _summed(
    size: int, first: IntArray, count: IntArray, value: FloatArray, slope: FloatArray | None
) -> NDArray[np.int32]:
    """The sum of linear functions, each on `count` pixels from `first`, where it has `value`."""
    total, stop = np.zeros(size + 1, dtype=np.int32), first + count
    start = end = value.astype(np.int32)
    if slope is not None:
        step = slope.astype(np.int32)
        end = start + step * (count - 1).astype(np.int32)
        np.add.at(total, first + 1, step)
        np.subtract.at(total, stop, step)
        np.cumsum(total, out=total, dtype=np.int32)
    total[0] += 1 << (FRACTION_BITS - 1)  # to round
    np.add.at(total, first, start)
    np.subtract.at(total, stop, end)
    np.cumsum(total, out=total, dtype=np.int32)
    total >>= FRACTION_BITS
    return total[:size]
