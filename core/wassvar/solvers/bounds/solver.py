"""The distance to a model of any size, with a proved lower bound."""

import time
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from wassvar.base.arrays import Distribution, FloatArray, IntArray
from wassvar.base.caches import cached
from wassvar.base.errors import InputError
from wassvar.base.tolerances import GAP_TOLERANCE
from wassvar.models.kinds import Implicit, Parametrised, Toric
from wassvar.solvers.arguments import Rows
from wassvar.solvers.bounds.attempt import NO_POINT, Attempt, Minimum, ModelPart
from wassvar.solvers.bounds.charts.cover import cover
from wassvar.solvers.bounds.charts.form import ChartForm
from wassvar.solvers.bounds.forms import EquationForm, Form, ImageForm, ToricForm
from wassvar.solvers.bounds.minimizers import best_point, distinct_minima, list_minimizers
from wassvar.solvers.bounds.network import Network
from wassvar.solvers.bounds.tracing import trace
from wassvar.solvers.minimizers.answers import (
    NO_EXACT_POINT,
    TIME_LIMIT,
    UNRESOLVED,
    WORK_LIMIT,
    answer,
    with_curve,
)
from wassvar.solvers.minimizers.cells import Locator
from wassvar.solvers.minimizers.ties import Verdict
from wassvar.solvers.protocol import Comparison, Progress, Solver
from wassvar.solvers.result import Result, Results
from wassvar.solvers.scope import suits_charts
from wassvar.transport.distance import Transport
from wassvar.transport.triangulation import CellLabels

_WORK_LIMIT = 1e9
"""The most work for a search without a time limit: a minute or two."""

_COMPARISON_WORK = 1e6
"""The most work to place W above or below a value. It is no time, so that a seed always gives one result."""

_FIRST_POINT_WORK = 3e7
_GAP = 0.98 * GAP_TOLERANCE
_PROGRESS_SECONDS = 0.1

_LIMIT = "A minimizer is a limit of the model, at parameters where all its coordinates vanish."


class BoundSolver(Solver):
    """Branch and bound for one model and one matrix. Raises InputError if the model misses the simplex."""

    def __init__(
        self,
        model: Parametrised | Implicit | Toric,
        transport: Transport,
        cell_labels: CellLabels | None = None,
        *,
        checked: bool = True,
    ) -> None:
        """Prepare the search. With `checked` false, prepare only the descents that `quick` needs.

        A descent that finds no point of the model then raises InputError.
        """
        self._model, self._transport, self.scale = model, transport, transport.metric.scale
        network = Network(transport.costs)
        self._parts = [ModelPart(form, network) for form in _forms(model, checked)]
        for part in self._parts if checked else ():
            _ = part.form.relaxation  # which may refuse the model
        self._locator = Locator(transport, cell_labels)
        self._anchor = self._find_a_point() if checked else None

    def solve(
        self, mu: Distribution, time_limit: float | None = None, progress: Progress | None = None
    ) -> Result:
        """The distance within the gap, or the best interval at the time limit or the work limit."""
        deadline, reported = time.monotonic() + (np.inf if time_limit is None else time_limit), -np.inf
        attempt = self._begin(np.array(mu, dtype=float))

        def report() -> None:
            nonlocal reported
            if progress and time.monotonic() > reported + _PROGRESS_SECONDS:
                progress(answer(self._locator, mu, _best(attempt), attempt.lower_bound))
                reported = time.monotonic()

        report()
        stopped = self._close(attempt, deadline, time_limit, report)
        verdict = _best(attempt)
        if not stopped:
            verdict = list_minimizers(attempt, self._model, self._transport, mu, deadline)
        verdict, stopped = _confirmed(attempt, verdict, stopped)
        notes = [_LIMIT] if any(map(self._parts[0].form.is_limit, verdict.minimizers)) else []
        result = answer(self._locator, mu, verdict, attempt.lower_bound, stopped, notes)
        if not verdict.continuum:
            return result
        return with_curve(result, partial(trace, self._transport, attempt.mu, distinct_minima(attempt)))

    def quick(self, mu: Distribution, start: FloatArray | None = None) -> Result:
        """A point of the model that is good and often the best, with no bound. Always provisional."""
        return answer(self._locator, mu, _best(self._begin(np.array(mu, dtype=float), start)))

    def solve_many(self, rows: Rows, time_limit: float | None = None) -> Results:
        results = Results.empty(len(rows), rows.size, rows.parameters)
        for row in range(len(rows)):
            deadline = time.monotonic() + (np.inf if time_limit is None else time_limit)
            attempt = self._begin(rows.normalised(slice(row, row + 1))[0])
            stopped = self._close(attempt, deadline, time_limit)
            verdict, stopped = _confirmed(attempt, _best(attempt), stopped)
            results.complete[row] = not stopped
            results.distances[row], results.nus[row] = verdict.value * self.scale, verdict.minimizers[0].nu
            results.put_parameters(row, verdict.minimizers[0].parameters)
            results.lower_bounds[row] = min(attempt.lower_bound, verdict.value) * self.scale
        return results

    def at_least(self, rows: Rows, distance: float, time_limit: float | None = None) -> IntArray:
        level, answers = distance / self.scale - GAP_TOLERANCE, np.full(len(rows), Comparison.YES, np.int64)
        for row in range(len(rows) if level > 0 else 0):
            deadline = time.monotonic() + (np.inf if time_limit is None else time_limit)
            answers[row] = _compare(self._begin(rows.normalised(slice(row, row + 1))[0]), level, deadline)
        return answers

    def _begin(self, mu: FloatArray, start: FloatArray | None = None) -> Attempt:
        """An attempt that holds at least one point of the model."""
        attempt = Attempt(self._parts, self._transport, mu)
        attempt.begin(start)
        if not attempt.minima:
            if self._anchor is None:
                raise InputError("model: no point of it was found")
            attempt.descend(self._anchor.part, self._anchor.point, 0.1)
            attempt.minima.append(self._anchor._replace(value=attempt.value_at(self._anchor.nu)))
        return attempt

    def _close(
        self,
        attempt: Attempt,
        deadline: float,
        time_limit: float | None,
        pause: Callable[[], None] | None = None,
    ) -> str:
        """Search until the gap closes. Returns why it did not, or else the empty string."""
        most_work = _WORK_LIMIT if time_limit is None else np.inf
        if time_limit != 0 and attempt.value > _GAP:
            attempt.search(lambda: attempt.value - _GAP, most_work, deadline, pause)
        if attempt.value - attempt.lower_bound <= GAP_TOLERANCE:
            return ""
        if time.monotonic() >= deadline:
            return TIME_LIMIT
        return (
            UNRESOLVED
            if any(search.is_stuck_below(attempt.value - _GAP) for search in attempt.searches.values())
            else WORK_LIMIT
        )

    def _find_a_point(self) -> Minimum:
        """Any one point of the model, to fall back on where the descents for some μ find none."""
        n = self._transport.metric.size
        weights = 2 + np.sin(np.arange(n) ** 2)
        attempt = Attempt(self._parts, self._transport, weights / weights.sum())
        attempt.begin()
        if self._parts and not attempt.minima:
            attempt.search(lambda: 0.0 if attempt.minima else NO_POINT, _FIRST_POINT_WORK)
        if attempt.minima:
            return attempt.minima[0]
        if attempt.lower_bound > 1:
            raise InputError("model: it misses the simplex: none of its points is a distribution")
        raise InputError("model: it misses the simplex or barely touches it: no point was found there")


@cached(4)
def _forms(model: Parametrised | Implicit | Toric, charted: bool) -> Sequence[Form]:
    """The parts of the model, each written as polynomials on a cube."""
    if isinstance(model, Toric):
        return [ToricForm(model)]
    if isinstance(model, Implicit):
        return [EquationForm(model)]
    if charted and suits_charts(model):
        return [ChartForm(model, chart) for chart in cover(model)]
    return ImageForm.all_of(model)


def _best(attempt: Attempt) -> Verdict:
    return Verdict(attempt.value, (best_point(attempt),))


def _confirmed(attempt: Attempt, verdict: Verdict, stopped: str) -> tuple[Verdict, str]:
    """The verdict and why the search stopped, put right if its best point turns out to be off the model."""
    corrected = attempt.corrected()
    if corrected is None:
        return verdict, stopped
    if not corrected.minimizers:
        return _best(attempt), NO_EXACT_POINT
    if corrected.value - attempt.lower_bound <= GAP_TOLERANCE:
        return replace(corrected, continuum=verdict.continuum), ""
    return corrected, stopped or UNRESOLVED


def _compare(attempt: Attempt, level: float, deadline: float) -> Comparison:
    """Search only until it is known whether the distance is at least `level`."""
    if attempt.value >= level:
        attempt.search(
            lambda: level if attempt.value >= level else 0.0, _COMPARISON_WORK, deadline, cutoff=level
        )
    if attempt.value < level:
        corrected = attempt.corrected()
        if corrected is None or corrected.value < level:
            return Comparison.NO
    return Comparison.YES if attempt.lower_bound >= level else Comparison.UNDECIDED
