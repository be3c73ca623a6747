"""Smooth colour and shading as regions between level curves, so that no edge of a triangle shows.

Colour becomes bands. Shading becomes *veils*: layers of transparent black over the bands. A region for each
pair of a colour and a brightness would make thousands.
"""

import math

import numpy as np

from wassvar.base.arrays import FloatArray, IntArray
from wassvar.pictures.primitives.figure import ColourMap
from wassvar.pictures.writers.screen.outlines import outlines
from wassvar.pictures.writers.screen.triangles import areas, bounds, positive_part
from wassvar.pictures.writers.vector.regions import ScreenRegion

THIN_VEILS = 3
"""The most thin veils in a stack; one more makes a thick one. Viewers round at each, and errors add up."""


def colour_bands(
    corners: FloatArray, colour_map: ColourMap | None, step: float
) -> list[tuple[ScreenRegion, FloatArray]]:
    """Regions that tile (t, 3, 8) triangles, and their colours before lighting, about `step` apart."""
    if colour_map is None:
        tones, unit = corners[..., 3:6] / np.maximum(corners[..., 6:7], 1e-9), step
    else:
        way = np.abs(np.diff(colour_map.table[:, :3], axis=0)).max(axis=1).sum()
        span = colour_map.high - colour_map.low
        tones, unit = np.clip((corners[..., 7:] - colour_map.low) / span, -1, 2), step / max(way, step)
    # Off the round numbers, so that no field of one colour lies on a level.
    pieces, levels = _cut_at_levels(corners, tones / unit + 1 / math.pi)
    band = np.unique(levels, axis=0, return_inverse=True)[1].ravel()
    weights, centres = np.abs(areas(pieces)) + 1e-12, (pieces[..., 2:].mean(axis=1) - 1 / math.pi) * unit
    sums = np.stack([np.bincount(band, weights * tone) for tone in centres.T], axis=1)
    means = sums / np.bincount(band, weights)[:, None]
    colours = means if colour_map is None else colour_map(colour_map.low + span * means[:, 0])[:, :3]
    return [(ScreenRegion(loops), colours[k]) for k, loops in outlines(pieces[..., :2], band).items()]


def veils(corners: FloatArray, step: float) -> dict[tuple[float, int], ScreenRegion]:
    """Regions of black, by opacity and number, that darken (t, 3, 8) triangles to their brightness."""
    thin = math.ceil(step * 255) / 255
    darkness = np.log(np.maximum(corners[..., 6:7], 0.05)) / math.log(1 - thin)
    pieces, levels = _cut_at_levels(corners, darkness + 0.5)
    counts = np.divmod(levels[:, 0], THIN_VEILS + 1)
    return {
        (opacity, k): ScreenRegion.covered_by(pieces[count > k])
        for opacity, count in zip((1 - (1 - thin) ** (THIN_VEILS + 1), thin), counts, strict=True)
        for k in range(count.max())
    }


def _cut_at_levels(corners: FloatArray, tones: FloatArray) -> tuple[FloatArray, IntArray]:
    """Cut triangles wherever one of their (t, 3, k) tones is whole.

    Returns the pieces as (p, 3, 2 + k) places and tones, and the (p, k) whole parts of their tones.
    """
    corners = np.concatenate([corners[..., :2], tones], axis=2)
    for tone in range(2, corners.shape[2]):
        settled = []
        while len(corners):
            least, most = bounds(corners[..., tone : tone + 1])
            first, last = np.ceil(least[:, 0] + 1e-6), np.floor(most[:, 0] - 1e-6)
            crossed = first <= last
            settled.append(corners[~crossed])
            corners = corners[crossed]
            above = corners[..., tone] - ((first + last) // 2)[crossed, None]
            corners = np.concatenate([positive_part(corners, side)[0] for side in (above, -above)])
        corners = np.concatenate(settled)
    return corners, np.floor(corners[..., 2:].mean(axis=1)).astype(np.int64)
