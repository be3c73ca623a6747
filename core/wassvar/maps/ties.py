"""Points that lie on the tie lines so exactly that the solver reports a tie, for a dragged μ to snap to."""

import numpy as np

from wassvar.base.arrays import BoolArray, FloatArray, IntArray
from wassvar.base.tolerances import MASS_ROUNDING, SUPPORT_TOLERANCE
from wassvar.maps.atlas import Ties
from wassvar.maps.borders import Crossings
from wassvar.maps.plane import Plane, distances_to_segments
from wassvar.maps.sampling import Sampler

_DENOMINATORS = np.array([2, 3, 4, 5, 6, 8, 10, 12, 20, 100, 200], dtype=float)
_SPACING = 0.004  # in diameters of the plane
# By whether the sampler is precise: how near to a drawn tie line a tidy point must be to be tried;
# and the brackets about a tie, each more than the error that the one before leaves.
_ON_TIE_LINE = {True: 5e-5, False: 1e-3}
_BRACKETS = {True: (2e-4, 2e-6, 1e-9), False: (1.5e-3, 3e-5)}

# The solver settles a tie between nearer minimizers in exact arithmetic, which no rounded μ survives.
_LEAST_SPREAD = 0.012


def find_ties(sampler: Sampler, plane: Plane, crossings: Crossings, tie_lines: FloatArray) -> Ties:
    """Points on the tie lines (s, 2, n): simple fractions where they have some, and floats in between."""
    mus, across = crossings.mus[crossings.jumps], crossings.across[crossings.jumps]
    tidy = _tidy_ties(sampler, plane, mus, tie_lines)
    spacing = _SPACING * plane.diameter
    chosen = _distinct(mus, spacing)
    apart = np.linalg.norm(mus[chosen, None] - tidy.mus, axis=2).min(axis=1, initial=np.inf) > 1.5 * spacing
    mus, across = mus[chosen[apart]], across[chosen[apart]]
    for bracket in _BRACKETS[sampler.precise]:
        mus = mus + _kinks(sampler, mus, across * bracket)[:, None] * across * bracket
    mus = mus[mus.min(axis=1) >= 0]
    mus = mus[_are_tied(sampler, plane, mus, _LEAST_SPREAD)]
    return Ties(np.concatenate([tidy.mus, mus]), np.append(tidy.denominators, np.full(len(mus), np.inf)))


def _tidy_ties(sampler: Sampler, plane: Plane, near: FloatArray, tie_lines: FloatArray) -> Ties:
    """The ties in simple fractions that lie near these points and on the tie lines."""
    rounded = plane.rounded(near, _DENOMINATORS)
    mus = rounded.reshape(-1, plane.size)
    denominators = _DENOMINATORS.repeat(rounded[0, ..., 0].size)
    kept = _distinct(mus, SUPPORT_TOLERANCE)
    kept = kept[mus[kept].min(axis=1) > -MASS_ROUNDING]
    reach = _ON_TIE_LINE[sampler.precise]
    kept = kept[np.any([distances_to_segments(mus[kept], line) <= reach for line in tie_lines], axis=0)]
    kept = kept[_are_tied(sampler, plane, mus[kept], _LEAST_SPREAD / 10)]
    return Ties(mus[kept], denominators[kept])


def _distinct(mus: FloatArray, spacing: float) -> IntArray:
    """The first point in each box of a grid."""
    return np.unique(np.rint(mus / spacing) + 0.0, axis=0, return_index=True)[1]


def _kinks(sampler: Sampler, mus: FloatArray, steps: FloatArray) -> FloatArray:
    """How many steps from each μ the tangents to W on the two sides of a tie line meet."""
    far_left, left, right, far_right = (sampler.at(mus + k * steps).distances for k in (-2, -1, 1, 2))
    rising, falling = left - far_left, far_right - right
    with np.errstate(all="ignore"):
        places = (right - left - rising - falling) / (rising - falling)
    return np.clip(np.nan_to_num(places), -1, 1)


def _are_tied(sampler: Sampler, plane: Plane, mus: FloatArray, spread: float) -> BoolArray:
    """Whether each μ, made exact as a snap will make it, has minimizers more than `spread` apart."""
    exact = np.array([plane.exact(mu) for mu in mus], dtype=float).reshape(mus.shape)
    return sampler.at(exact).spreads > spread
