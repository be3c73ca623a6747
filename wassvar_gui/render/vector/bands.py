"""Smooth shading as patches of one colour each, bounded by level curves instead of triangles' edges."""

import numpy as np

from wassvar.arrays import FloatArray
from wassvar_gui.render.outlines import outlines
from wassvar_gui.render.triangles import areas, bounds, positive_part
from wassvar_gui.render.vector.regions import Region

MOST_CUTS = 24


def colour_bands(corners: FloatArray, step: float) -> list[tuple[Region, FloatArray]]:
    """Patches that tile a sheet's (t, 3, 6) triangles, and the colour of each.

    A patch is halved along its most varied channel until no channel varies by more than `step`.
    """
    corners = corners[..., [0, 1, 3, 4, 5]]
    patch = np.zeros(len(corners), dtype=np.int64)
    for _ in range(MOST_CUTS):
        low, high = np.full((3, patch.max() + 1), np.inf), np.full((3, patch.max() + 1), -np.inf)
        least, most = bounds(corners[..., 2:])
        for k in range(3):
            np.minimum.at(low[k], patch, least[:, k])
            np.maximum.at(high[k], patch, most[:, k])
        channel, steps = np.argmax(high - low, axis=0), np.ceil((high - low).max(axis=0) / step)
        if (steps <= 1).all():
            break
        # Cutting at a whole number of steps leaves the last patches as wide as they may be.
        share = np.where(steps > 1, (steps // 2 + 1e-6) / np.maximum(steps, 1), 2.0)
        level = (low + (high - low + 1e-9) * share)[channel, np.arange(len(channel))]
        above = corners[np.arange(len(corners)), :, 2 + channel[patch]] - level[patch, None]
        (lower, from_lower), (upper, from_upper) = (
            positive_part(corners, -above),
            positive_part(corners, above),
        )
        corners = np.concatenate([lower, upper])
        patch = np.unique(np.append(2 * patch[from_lower], 2 * patch[from_upper] + 1), return_inverse=True)[1]
    weights, centres = np.abs(areas(corners)) + 1e-12, corners[..., 2:].mean(axis=1)
    colours = np.stack([np.bincount(patch, weights * channel) for channel in centres.T], axis=1)
    colours /= np.bincount(patch, weights)[:, None]
    return [(Region(loops), colours[k]) for k, loops in outlines(corners[..., :2], patch).items()]
