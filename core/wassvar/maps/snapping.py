"""Where a μ that the mouse has placed comes to lie: on a tie line, or at a point in simple fractions."""

import numpy as np

from wassvar.base.arrays import Distribution, FloatArray
from wassvar.maps.atlas import Atlas
from wassvar.maps.plane import Plane

TIE_LINE_PIXELS = 7.0
"""From how far μ snaps to a tie line."""

_SIMPLE, _DECIMAL = (1, 2, 3, 4, 5, 6, 8, 10, 12, 20), (100, 200, 500, 1000, 10_000, 100_000)
_PULLS = np.array([3.5] * len(_SIMPLE) + [2.2] * len(_DECIMAL))  # in pixels
_FREE_PULL = 0.3
_TIDY_PULL = 0.45  # the share of a tie line's reach that its simplest point may be out of the way


def place_on_map(
    plane: Plane, atlas: Atlas | None, mu: FloatArray, pixel: float, *, free: bool = False
) -> Distribution:
    """A point of the plane near μ; if `free`, within a part of a pixel, and with no snapping to tie lines.

    `pixel` is the Euclidean distance between distributions that are drawn one pixel apart.
    """
    tie = None if free or atlas is None else _nearby_tie(atlas, mu, TIE_LINE_PIXELS * pixel)
    return (
        tie or plane.tidy(mu, _SIMPLE + _DECIMAL, pixel * (_FREE_PULL if free else _PULLS)) or plane.exact(mu)
    )


def _nearby_tie(atlas: Atlas, mu: FloatArray, radius: float) -> Distribution | None:
    """The known tie within the radius that is best by its nearness and its simple fractions, if any."""
    distances = np.linalg.norm(atlas.ties.mus - mu, axis=1)
    if not (distances <= radius).any():
        return None
    simplicity = 1 / np.log2(atlas.ties.denominators)
    costs = np.where(distances <= radius, distances - _TIDY_PULL * radius * np.sqrt(simplicity), np.inf)
    return atlas.plane.exact(atlas.ties.mus[costs.argmin()])
