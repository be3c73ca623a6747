"""From candidates to minimizers: which are tied, which are one point, and whether they form a continuum."""

from collections.abc import Iterable
from fractions import Fraction
from itertools import combinations
from typing import NamedTuple

import numpy as np

from wassvar.base.arrays import Distribution, FloatArray
from wassvar.base.tolerances import (
    FLAT_MINIMUM,
    MASS_TOLERANCE,
    POINT_TOLERANCE,
    SHORTEST_SEGMENT,
    SLICE_GAP,
    TIE_TOLERANCE,
)
from wassvar.solvers.cells.candidates import Candidates
from wassvar.solvers.cells.exact import ExactCandidate, ExactDistance, ExactMinimum, lowest
from wassvar.solvers.cells.prepared import Prepared

# No simple fraction, so that a slice meets no isolated minimizer.
_BETWEEN = 2**0.5 - 1


class Winner(NamedTuple):
    """A candidate that is a minimizer: its origin, its point in its chart, and its ν."""

    origin: int
    point: FloatArray
    nu: FloatArray


class CellVerdict(NamedTuple):
    """The least W, over the largest entry of d, and where it is attained."""

    value: float
    winners: list[Winner]
    continuum: bool = False


def choose_minimizers(prepared: Prepared, mu: Distribution, found: Candidates, exactly: bool) -> CellVerdict:
    """Choose the minimizers among the candidates, all of which are within `MASS_TOLERANCE` of the lowest.

    Floating point decides the clear cases. With `exactly`, the others go to exact arithmetic.

    Floating point decides what is separate. The rest goes to exact arithmetic, if that is allowed.
    """
    values = found.values
    if len(values) == 1:
        return CellVerdict(values.item(), [Winner(found.origins.item(), found.points[0], found.nus[0])])
    best, near = float(values.min()), np.arange(len(values))
    if prepared.atlas.has_holes:
        near = np.array(sorted(near.tolist(), key=lambda k: prepared.is_limit(int(found.origins[k]))))
    # The first of the lowest leads, so that rounding does not choose its origin.
    left = near[(values[near] > best + TIE_TOLERANCE).argsort(kind="stable")]
    distinct = [left[0]]
    while len(left) > 1:
        left = left[np.abs(found.nus[left] - found.nus[left[0]]).max(axis=1) > POINT_TOLERANCE]
        distinct.extend(left[:1])
    winners = [Winner(int(found.origins[k]), found.points[k], found.nus[k]) for k in distinct]
    verdict = CellVerdict(float(values[distinct[0]]), winners)
    if len(winners) == 1 or not exactly:
        return verdict

    tied = values.max() <= best + TIE_TOLERANCE
    gaps = [np.abs(first.nu - second.nu).max() for first, second in combinations(winners, 2)]
    if tied and prepared.convex and max(gaps) > SHORTEST_SEGMENT:
        return verdict._replace(continuum=True)
    separate = tied and min(gaps) > FLAT_MINIMUM
    if separate and not _tied_slices(prepared, mu, [winner.nu for winner in winners], best):
        return verdict

    measured = _exact_candidates(prepared, mu, dict.fromkeys(found.origins[near].tolist()))
    if not measured:
        return verdict
    kept = lowest(measured)
    value = float(kept[0].enclosure) / prepared.scale
    continuum = _is_continuum(prepared, mu, kept)
    if not separate and not continuum:
        for candidate in sorted(measured, key=lambda c: c.enclosure.mid()):
            apart = all(np.abs(candidate.point.nu - other.point.nu).max() > FLAT_MINIMUM for other in kept)
            if not apart or float(candidate.enclosure) / prepared.scale > value + TIE_TOLERANCE:
                continue
            if not _tied_slices(prepared, mu, [kept[0].point.nu, candidate.point.nu], value):
                kept.append(candidate)
    return CellVerdict(value, [Winner(c.origin, c.point.point, c.point.nu) for c in kept], continuum)


def choose_minimizers_exactly(prepared: Prepared, mu: Distribution, found: Candidates) -> CellVerdict:
    """Choose the minimizers with no tolerance, since W may be far smaller than the largest entry of d."""
    measured = _exact_candidates(prepared, mu, dict.fromkeys(found.origins.tolist()))
    if not measured:
        return choose_minimizers(prepared, mu, found, exactly=True)
    kept = lowest(measured)
    value = 0.0 if kept[0].enclosure.contains(0) else float(kept[0].enclosure) / prepared.scale
    winners = [Winner(c.origin, c.point.point, c.point.nu) for c in kept]
    return CellVerdict(value, winners, _is_continuum(prepared, mu, kept))


def exact_minimum(prepared: Prepared, mu: Distribution) -> ExactMinimum:
    """Solve every source exactly. The values of rival minimizers are compared as algebraic numbers."""
    origins = [*(~k for k in range(len(prepared.fixed))), *range(len(prepared.sources))]
    nearest = lowest(_exact_candidates(prepared, mu, origins))
    distance = min(candidate.value for candidate in nearest)
    minimizers = [candidate for candidate in nearest if candidate.value == distance]
    minimizers.sort(key=lambda candidate: tuple(candidate.point.nu))
    return ExactMinimum(distance, tuple(minimizers), _is_continuum(prepared, mu, minimizers))


def _exact_candidates(prepared: Prepared, mu: Distribution, origins: Iterable[int]) -> list[ExactCandidate]:
    """The exact candidates of these origins, less those that are plainly not the lowest."""
    origins = sorted(origins, key=prepared.is_limit)
    points = [(origin, point) for origin in origins for point in prepared.exact_points(origin, mu)]
    if not points:
        return []
    values = prepared.layout.values(np.array(mu, dtype=float), np.array([point.nu for _, point in points]))
    measure = ExactDistance(prepared.triangulation.coarse_objectives, mu)
    (near,) = (values <= values.min() + MASS_TOLERANCE).nonzero()
    return [measure(*points[k]) for k in near]


def _is_continuum(prepared: Prepared, mu: Distribution, minimizers: list[ExactCandidate]) -> bool:
    """Whether W is as low as at these minimizers on some plane that passes between them."""
    if len(minimizers) == 1 or prepared.convex:
        return len(minimizers) > 1
    best = minimizers[0].enclosure
    nus = [minimizer.point.nu for minimizer in minimizers]
    measure = ExactDistance(prepared.triangulation.coarse_objectives, mu)
    return any(
        not measure(origin, point).enclosure > best
        for origin, inputs in _tied_slices(prepared, mu, nus, float(best) / prepared.scale)
        for point in prepared.slicer.sources[origin].solve(inputs)
    )


def _tied_slices(
    prepared: Prepared, mu: Distribution, nus: list[FloatArray], best: float
) -> list[tuple[int, Distribution]]:
    """The slices between the points, as (origin, inputs), on which W seems to reach the same value.

    A continuum holds at least two candidates, and so crosses a plane νᵢ = h between them.
    """
    ordered = np.sort(nus, axis=0)
    gaps = np.diff(ordered, axis=0)
    heights = np.where(gaps > SLICE_GAP, ordered[:-1] + _BETWEEN * gaps, 0.0)
    mu_array = np.array(mu, dtype=float)

    def inputs(owner: int) -> Distribution:
        return (*mu, *map(Fraction, heights[owner].tolist()))

    found = prepared.slicer.find(np.hstack([np.tile(mu_array, (len(heights), 1)), heights]), inputs)
    (tied,) = (found.values <= best + MASS_TOLERANCE).nonzero()
    return [(int(found.origins[k]), inputs(int(found.owners[k]))) for k in tied]
