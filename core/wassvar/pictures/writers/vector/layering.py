"""Where triangles lie over one another on the screen, and which is the nearer."""

import numpy as np
import shapely

from wassvar.base.arrays import FloatArray, IntArray
from wassvar.pictures.writers.screen.occlusion import insides
from wassvar.pictures.writers.screen.triangles import areas, bounds, positive_part, slopes

CLOSE = 0.4
"""Layers of one mesh fewer pixels apart are one surface that its parameters cover more than once."""


def common_parts(corners: FloatArray, others: FloatArray) -> tuple[FloatArray, IntArray, FloatArray]:
    """The parts of clockwise (t, 3, 3) triangles that lie over one of the others each.

    Also the triangle that each part is from, and how far its corners lie before the other's plane.
    """
    ours, theirs = (shapely.box(*np.hstack(bounds(each[..., :2])).T) for each in (corners, others))
    source, under = shapely.STRtree(theirs).query(ours)
    parts = corners[source]
    for edge in range(3):
        parts, kept = positive_part(parts, insides(parts, others[under])[edge].T)
        source, under = source[kept], under[kept]
    solid = areas(parts) > 1e-6
    parts, source, beneath = parts[solid], source[solid], others[under[solid]]
    offsets, slope = parts - beneath[:, :1], slopes(beneath)
    lead = (offsets[..., :2] @ slope)[..., 0] - offsets[..., 2]
    return parts, source, lead / np.sqrt(1 + (slope**2).sum(axis=1))


def depth_between_layers(corners: FloatArray) -> float | None:
    """A depth between the two overlapping layers that are farthest apart; None if nothing overlaps."""
    parts, _, lead = common_parts(corners, corners)
    leads = lead.mean(axis=1)
    if not len(parts) or leads.max() <= CLOSE:
        return None
    return float(parts[np.argmax(leads), :, 2].mean() + leads.max() / 2)
