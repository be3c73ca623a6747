"""A search under costs of very different sizes, such as 1e16 for a move that is forbidden.

A search is good to a share of the largest cost, which may be far more than W. Lowering the large costs to a
cap can only lower W, and leaves it as it is if the best plan uses none of them.
"""

import time
from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction

from wassvar.base.arrays import Distribution, FloatArray
from wassvar.base.tolerances import CAPPED_MASS
from wassvar.solvers.protocol import Progress, Solver
from wassvar.solvers.result import Result
from wassvar.transport.metric import Metric

_HEADROOM = 8


class CappedSolver(Solver):
    """Searches with the costs lowered to a cap, and raises the cap until a best plan uses no lowered cost."""

    def __init__(self, metric: Metric, solver_for: Callable[[Metric], Solver]) -> None:
        self.scale, self._metric = metric.scale, metric
        entries = sorted({entry for row in metric.entries for entry in row if entry})
        self._caps: list[Fraction] = []
        for cap in sorted(entry * _HEADROOM**power for entry in entries for power in (1, 3)):
            if cap < entries[-1] and (not self._caps or cap >= _HEADROOM * self._caps[-1]):
                self._caps.append(cap)
        self._caps.append(entries[-1])
        self._solver_for, self._solvers = solver_for, dict[Fraction, Solver]()
        self._solver(self._caps[0])  # which may refuse the model

    def _solver(self, cap: Fraction) -> Solver:
        if cap not in self._solvers:
            capped = tuple(tuple(min(entry, cap) for entry in row) for row in self._metric.entries)
            self._solvers[cap] = self._solver_for(Metric(capped))
        return self._solvers[cap]

    def solve(
        self, mu: Distribution, time_limit: float | None = None, progress: Progress | None = None
    ) -> Result:
        deadline = time.monotonic() + (time_limit or 0.0)

        def attempt(solver: Solver) -> Result:
            return solver.solve(mu, None if time_limit is None else max(deadline - time.monotonic(), 0.0))

        if progress:
            progress(self.quick(mu))
        return self._under_caps(attempt)

    def quick(self, mu: Distribution, start: FloatArray | None = None) -> Result:
        return self._under_caps(lambda solver: solver.quick(mu, start))

    def _under_caps(self, attempt: Callable[[Solver], Result]) -> Result:
        for cap in self._caps:
            result, capped = attempt(self._solver(cap)), self._metric.array > float(cap)
            kept = tuple(each for each in result.minimizers if each.plan[capped].sum() <= CAPPED_MASS)
            if kept:
                break
        for each in kept:
            each.plan[capped] = 0.0
        if len(kept) < len(result.minimizers):
            return replace(
                result, minimizers=kept, continuum=result.continuum and len(kept) > 1, minimizers_proved=False
            )
        return result
