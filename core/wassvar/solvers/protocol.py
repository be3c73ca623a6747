"""What every solver offers. A new one writes `solve`, and overrides whatever it can do faster."""

from collections.abc import Callable
from enum import IntEnum
from typing import Protocol

import numpy as np

from wassvar.base.arrays import Distribution, FloatArray, IntArray
from wassvar.base.rationals import read_distribution
from wassvar.base.tolerances import GAP_TOLERANCE, MASS_TOLERANCE
from wassvar.solvers.arguments import Rows
from wassvar.solvers.result import AllMinimizers, Result, Results

Progress = Callable[[Result], None]
"""Is given the best answer so far, now and then. It may raise an exception to end the search."""


class Comparison(IntEnum):
    """Whether a distance is at least a given value."""

    NO = 0
    YES = 1
    UNDECIDED = -1


class Solver(Protocol):
    """The distance to one model under one metric. Inherit from this class to get its defaults."""

    scale: float
    """The largest entry of d. Tolerances on W are relative to it."""

    bounded: bool = True
    """Whether it searches until a lower bound closes to `GAP_TOLERANCE`. If not, it errs only by rounding."""

    live: bool = False
    """Whether `solve` keeps up with a drag. If not, `quick` must."""

    block: int = 1
    """How many μ it solves in some hundredths of a second."""

    def solve(
        self, mu: Distribution, time_limit: float | None = None, progress: Progress | None = None
    ) -> Result:
        """The full answer, or the best one when `time_limit` seconds have passed."""

    def quick(self, mu: Distribution, start: FloatArray | None = None) -> Result:
        """An answer at once, not `complete` unless it is sure. `start` holds parameters likely to be good."""
        return self.solve(mu, 0.0)

    def solve_many(self, rows: Rows, time_limit: float | None = None) -> Results:
        """The distance and one minimizer for each row, with `time_limit` seconds for each."""
        results = Results.empty(len(rows), rows.size, rows.parameters)
        for row in range(len(rows)):
            results.put(row, self.solve(rows.exact(row), time_limit))
        return results

    def at_least(self, rows: Rows, distance: float, time_limit: float | None = None) -> IntArray:
        """For each row a `Comparison`: is W(μ, model) ≥ `distance`? A tie within the tolerance is a yes."""
        results = self.solve_many(rows, time_limit)
        level = distance - (GAP_TOLERANCE if self.bounded else MASS_TOLERANCE) * self.scale
        above = np.where(
            results.complete | (results.lower_bounds >= level), Comparison.YES, Comparison.UNDECIDED
        )
        return np.where(results.distances < level, Comparison.NO, above)

    def all_minimizers(self, mus: FloatArray) -> AllMinimizers:
        """For normalised rows (m, n), of which there should be at most `block`."""
        results = [self.solve(read_distribution(mu.tolist())) for mu in mus]
        owners = np.repeat(np.arange(len(mus)), [len(result.minimizers) for result in results])
        nus = np.array([minimizer.nu for result in results for minimizer in result.minimizers])
        return AllMinimizers(np.array([r.distance for r in results]), owners, np.zeros_like(owners), nus)
