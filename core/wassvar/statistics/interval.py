"""A confidence interval for the distance from the true distribution to the model.

That distance has kinks: it bends up on the model and wherever a move of the plan starts to carry mass, and
down where two minimizers tie. The ordinary bootstrap fails at both. So each end of the interval allows for
the worst kink that the data cannot rule out. docs/inference.md gives the argument.
"""

import numbers
from dataclasses import dataclass, field

import numpy as np

from wassvar.base.arrays import FloatArray
from wassvar.base.checks import quote
from wassvar.base.errors import InputError
from wassvar.problem import Problem
from wassvar.statistics.resampling import Progress, best_points, draw_tables, read_counts, read_randomness

_DOUBTFUL_MOVE = 2.0
"""A move of fewer standard errors than this may be noise. The mass of any set of states has at most ½/√N."""

_SMALL_SAMPLE = 2.0
"""The spread of the resamples is itself an estimate, good to about 1/√N. This many of those are added."""
_MAGNIFICATION = 4.0
"""Resampling noise is stretched by this, so that it reaches the ties that lie near μ."""


@dataclass(frozen=True, eq=False)
class Interval:
    """Bounds on W(the true distribution, model)."""

    low: float
    high: float
    level: float
    distance: float  # that of the data
    _mus: FloatArray = field(repr=False)  # (resamples, n): drawn from the data
    _minimizers: FloatArray = field(repr=False)  # (resamples, n): one for each


def confidence_interval(
    problem: Problem,
    counts: object,
    level: float = 0.95,
    resamples: int = 999,
    seed: int = 0,
    *,
    _time_limit: float | None = None,  # for the data's own distance
    _progress: Progress | None = None,
) -> Interval:
    """An interval that holds the true distribution's distance with probability `level`, or a little more.

    It stays valid where the true distribution lies on the model or has tied minimizers.

    >>> from wassvar import binomial
    >>> confidence_interval(Problem(binomial(2), "discrete"), [26, 49, 25]).low
    0.0
    """
    table, (count, random) = read_counts(problem, counts), read_randomness(resamples, seed)
    if isinstance(level, bool) or not isinstance(level, numbers.Real) or not 0 < float(level) < 1:
        raise InputError(f"level: expected a number between 0 and 1, such as 0.95, not {quote(level)}")
    size = int(table.sum())
    observed = problem.solve_many(table[None], time_limit=_time_limit)
    mu, distance = table / size, float(observed.distances[0])

    # A state that was not seen may still have mass, so half a count is added to each.
    smoothed = (table + 0.5) / (size + len(table) / 2)
    mus = draw_tables(mu, size, count, random) / size
    noise = draw_tables(smoothed, size, count, random) / size - smoothed
    kink = _without_doubtful_moves(problem.transport.plan(mu, observed.nus[0]), size)
    stretch = _stretch_factors(smoothed, noise)
    batches = [mus, draw_tables(kink, size, count, random) / size, smoothed + stretch[:, None] * noise]
    found = best_points(problem, np.maximum(np.vstack([*batches, kink, smoothed]), 0.0), _progress)
    plain, at_kink, stretched = found.distances[:-2].reshape(3, count)
    kink_distance, smoothed_distance = found.distances[-2:]

    def bound(errors: FloatArray) -> float:
        widening = 1 + _SMALL_SAMPLE / np.sqrt(size)
        return float(widening * np.quantile(errors, (1 + float(level)) / 2, method="higher"))

    too_large = max(bound(plain - distance), bound(at_kink - kink_distance), 0.0)
    too_small = max(
        bound(plain - distance),  # near the model W cannot fall as far as it could have been higher
        bound(distance - plain),
        bound(np.abs(smoothed_distance - stretched) / stretch),
    )
    least = distance if observed.complete[0] else float(observed.lower_bounds[0])
    low, high = max(least - too_large, 0.0), min(distance + too_small, problem.metric.scale)
    return Interval(low, high, float(level), distance, mus, found.nus[:count])


def _without_doubtful_moves(plan: FloatArray, size: int) -> FloatArray:
    """The point between μ and its minimizer from which only the plan's sure moves remain to be made."""
    sure = np.where(plan > _DOUBTFUL_MOVE * 0.5 / np.sqrt(size), plan, 0.0)
    return np.asarray(np.maximum(plan.sum(axis=1) - sure.sum(axis=1) + sure.sum(axis=0), 0.0))


def _stretch_factors(centre: FloatArray, noise: FloatArray) -> FloatArray:
    """The factor by which each row of noise can be stretched within the simplex, up to the magnification."""
    return np.asarray(1 / np.maximum((-noise / centre).max(axis=1), 1 / _MAGNIFICATION))
