"""The test of fit: whether the distance to the model is more than chance."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property, partial

import numpy as np
from scipy.special import chdtrc

from wassvar.base.arrays import FloatArray, IntArray
from wassvar.base.checks import counted
from wassvar.base.limits import MAX_CONDITIONED_SAMPLE
from wassvar.problem import Problem
from wassvar.solvers.arguments import read_time_limit
from wassvar.solvers.protocol import Comparison
from wassvar.statistics.conditional import conditional_tables
from wassvar.statistics.likelihood.estimate import likeliest_point
from wassvar.statistics.resampling import (
    Progress,
    best_points,
    distinct,
    draw_tables,
    in_blocks,
    read_counts,
    read_randomness,
)
from wassvar.statistics.structure import degrees_of_freedom, exponential_family

CONDITIONAL = "conditional on the sufficient statistics"
FROM_THE_FIT = "parametric bootstrap from the likelihood fit"
_SMALL_EXPECTED_COUNT = 5


@dataclass(frozen=True)
class ChiSquareTest:
    """Pearson's test, with the counts that the likelihood fit expects."""

    statistic: float
    degrees_of_freedom: int
    pvalue: float | None  # None without a degree of freedom
    reliable: bool  # False where an expected count is below 5


@dataclass(frozen=True, eq=False)
class FitTest:
    """A Monte Carlo test of the hypothesis that the counts were drawn from a point of the model."""

    statistic: float  # W(μ, model)
    pvalue: float  # the share of the resamples, with the data among them, whose W is at least as large
    method: str
    resamples: int
    undecided: int  # resamples whose W could not be compared with it; they count as at least as large
    chi_square: ChiSquareTest
    notes: tuple[str, ...]
    _null: Callable[[], FloatArray] = field(repr=False)

    @cached_property
    def null_distribution(self) -> FloatArray:
        """The W of each resample. The test only compares these with its own, so they are found when read."""
        return self._null()

    @property
    def standard_error(self) -> float:
        """The Monte Carlo error of the p-value."""
        return math.sqrt(self.pvalue * (1 - self.pvalue) / self.resamples)


def goodness_of_fit(
    problem: Problem,
    counts: object,
    resamples: int = 999,
    seed: int = 0,
    *,
    _time_limit: float | None = None,  # for each solve
    _progress: Progress | None = None,
) -> FitTest:
    """Test whether whole counts are a sample from the model, with W(μ, model) as the statistic.

    The resamples share the data's sufficient statistics if the model has some, and are otherwise drawn
    from the likelihood fit. The same seed gives the same result.

    >>> from wassvar import binomial
    >>> goodness_of_fit(Problem(binomial(2), "discrete"), [40, 20, 40]).pvalue
    0.001
    """
    table, (count, random) = read_counts(problem, counts), read_randomness(resamples, seed)
    size, seconds = int(table.sum()), read_time_limit(_time_limit)
    observed = problem.solve_many(table[None], time_limit=seconds)
    distance, notes = float(observed.distances[0]), []
    if not observed.complete[0]:
        notes.append("W is known only within its bounds. The test uses the lower one, so p may be too large.")
    threshold = distance if observed.complete[0] else float(observed.lower_bounds[0])

    fit = likeliest_point(problem, table / size, observed.nus[0])
    family = exponential_family(problem.model)
    if family and size <= MAX_CONDITIONED_SAMPLE:
        method, tables = CONDITIONAL, conditional_tables(family, table, size * fit, count, random)
    else:
        method, tables = FROM_THE_FIT, draw_tables(fit, size, count, random)

    rows, places = distinct(tables)
    parts = in_blocks(lambda block: problem.at_least(block, threshold, seconds), rows, _progress)
    answers = np.concatenate(parts)[places]
    answers[(tables == table).all(axis=1)] = Comparison.YES
    if undecided := int((answers == Comparison.UNDECIDED).sum()):
        notes.append(f"{counted(undecided, 'resample')} could not be decided, and count against rejection.")
    pvalue = (1 + int((answers != Comparison.NO).sum())) / (1 + count)
    null = partial(_null_distribution, problem, tables, answers, threshold)
    chi_square = _chi_square(problem, table, fit)
    return FitTest(distance, pvalue, method, count, undecided, chi_square, tuple(notes), null)


def _null_distribution(problem: Problem, tables: IntArray, answers: IntArray, threshold: float) -> FloatArray:
    distances = best_points(problem, tables).distances
    (missed,) = ((answers == Comparison.NO) & (distances >= threshold)).nonzero()
    if len(missed):  # the test found a nearer point than the short search did
        distances[missed] = problem.solve_many(tables[missed]).distances
    return np.where(answers == Comparison.YES, np.maximum(distances, threshold), distances)


def _chi_square(problem: Problem, table: IntArray, fit: FloatArray) -> ChiSquareTest:
    possible = fit > 0
    expected = table.sum() * fit[possible]
    statistic = math.inf if table[~possible].any() else ((table[possible] - expected) ** 2 / expected).sum()
    freedom = degrees_of_freedom(problem.model, fit)
    pvalue = float(chdtrc(freedom, statistic)) if freedom > 0 else None
    return ChiSquareTest(float(statistic), freedom, pvalue, bool(expected.min() >= _SMALL_EXPECTED_COUNT))
