"""The distance to any parametrised model, with a proved lower bound."""

import time

import numpy as np

from wassvar.base.arrays import Distribution, FloatArray
from wassvar.base.errors import InputError
from wassvar.base.tolerances import GAP_TOLERANCE
from wassvar.models.kinds import Parametrised
from wassvar.solvers.bounds.cells import MAX_CELLS, Locator, MinimizerCells
from wassvar.solvers.bounds.charts import Chart, cover
from wassvar.solvers.bounds.descent import Points, appraise, descend
from wassvar.solvers.bounds.minimizers import Found, gather
from wassvar.solvers.bounds.objective import Objective, objective_for
from wassvar.solvers.bounds.search import Search
from wassvar.solvers.bounds.tracing import Continuum
from wassvar.solvers.protocol import Progress, Solver
from wassvar.solvers.result import Result
from wassvar.transport.distance import Transport
from wassvar.transport.triangulation import CellLabels

_SAMPLES = 400
_ZERO = 2e-15
"""A smaller W is rounding: μ lies on the model."""


class BoundSolver(Solver):
    """Branch and bound for one model and one matrix. Raises InputError if the model misses the simplex."""

    def __init__(
        self, model: Parametrised, transport: Transport, cell_labels: CellLabels | None = None
    ) -> None:
        self._model, self._transport = model, transport
        self.scale = transport.metric.scale
        self._charts = cover(model)
        self._locator = Locator(transport, cell_labels)
        self._samples = _sample(self._charts) or _find_a_point(self._charts)
        _ = transport.dual_vertices

    def solve(
        self, mu: Distribution, time_limit: float | None = None, progress: Progress | None = None
    ) -> Result:
        """The distance within the gap, or the best interval at the time limit or the work limit."""
        if progress:
            progress(self.quick(mu))
        deadline = np.inf if time_limit is None else time.monotonic() + time_limit
        objective = objective_for(self._transport, np.array(mu, dtype=float))
        search = Search(objective, self._charts)
        for points in self._starts(objective, None, 1):
            search.offer(points)
        search.run(deadline)
        found = gather(search, deadline)
        lower_bound = min(search.lower_bound(), max(found.value - 1e-13, 0.0))
        notes = []
        if time.monotonic() >= deadline:
            reason = "at its time limit"
        elif found.value - lower_bound > GAP_TOLERANCE:
            reason = "at its work limit" if search.is_exhausted else "at a point that it cannot resolve"
        else:
            reason = ""
        if reason:
            low, high = (bound * self._transport.metric.scale for bound in (lower_bound, found.value))
            notes.append(
                f"The search stopped {reason}. The distance lies between {low:.9g} and {high:.9g}, "
                "and the minimizers shown are the best points found."
            )
        if found.crowded:
            notes.append("The minimizers are too many to be sure that all of them are listed.")
        return self._answer(mu, found, lower_bound, not reason, notes)

    def quick(self, mu: Distribution, start: FloatArray | None = None) -> Result:
        """A point of the model that is good and often the best, with no bound. Always provisional."""
        objective = objective_for(self._transport, np.array(mu, dtype=float))
        starts = sorted(
            self._starts(objective, start, 3 if start is None else 2), key=lambda points: points.values.min()
        )
        stepped = [descend(objective, points, 1).lowest(1) for points in starts[:2]]
        best = min(stepped, key=lambda point: point.values[0])
        if not best.is_critical:
            best = descend(objective, best, 2)
        return self._answer(mu, Found(float(best.values[0]), (best,)), None, False, [])

    def _starts(self, objective: Objective, start: FloatArray | None, count: int) -> list[Points]:
        """On each chart its best samples, and the point with the parameters `start`."""
        starts = []
        for chart, (points, nus) in self._samples.items():
            ranks = (
                objective.estimates(nus) if objective.is_listed else np.abs(nus - objective.mu).sum(axis=1)
            )
            chosen = points[np.argsort(ranks)[:count]]
            if start is not None and start.shape == (chart.dimension,) and np.isfinite(start).all():
                chosen = np.vstack([chart.locate(start), chosen])
            starts.append(appraise(objective, chart, chosen))
        return starts

    def _is_limit(self, minimizer: Points) -> bool:
        """Mapping the cube onto a group's simplex removes a base point at its vertex, unseen by the chart."""
        chart, point = minimizer.chart, minimizer.points[0]
        if (
            not self._model.denominator.is_constant()
            and not np.isfinite(self._model.evaluate(chart.parameters(point))).all()
        ):
            return True
        return chart.is_limit(point)

    def _answer(
        self, mu: Distribution, found: Found, lower_bound: float | None, complete: bool, notes: list[str]
    ) -> Result:
        masses, scale = np.array(mu, dtype=float), self._transport.metric.scale
        located = []
        for minimizer in found.minimizers:
            chart, point = minimizer.chart, minimizer.points[0]
            nu = np.maximum(chart.evaluate(minimizer.points)[0], 0.0)
            locate = self._locator.locate if complete else self._locator.follow
            located.append(locate(masses, nu, chart.parameters(point)))
        if any(len(each.supports) == MAX_CELLS for each in located):
            notes.append(f"A minimizer lies in {MAX_CELLS} cells or more, and only that many are listed.")
        if any(map(self._is_limit, found.minimizers)):
            notes.append(
                "A minimizer is a limit of the model, at parameters where all its coordinates vanish."
            )
        distance = found.value * scale if found.value > _ZERO else 0.0
        if found.continuum:
            details: MinimizerCells = Continuum(
                distance, tuple(located), self._transport, masses, found.minimizers
            )
        else:
            details = MinimizerCells(distance, tuple(located))
        return Result(
            mu,
            distance,
            tuple(each.minimizer for each in located),
            found.continuum,
            None if lower_bound is None else lower_bound * scale,
            complete,
            tuple(notes),
            details,
        )


_Samples = dict[Chart, tuple[FloatArray, FloatArray]]


def _sample(charts: tuple[Chart, ...]) -> _Samples:
    """For each chart, some of its points that lie in the simplex, with their ν."""
    samples = {}
    for chart in charts:
        points = np.random.default_rng(0).beta(0.8, 0.8, (_SAMPLES, chart.dimension))
        nus = chart.evaluate(points)
        if (inside := nus.min(axis=1) >= 0).any():
            samples[chart] = points[inside], nus[inside]
    return samples


def _find_a_point(charts: tuple[Chart, ...]) -> _Samples:
    """One point in the simplex, of a model that has little there."""
    n = charts[0].size
    search = Search(Objective(np.zeros((1, 2 * n)), np.full(n, 1 / n)), charts)
    while search.best is None and search.advance():
        pass
    if search.best is None:
        if search.lower_bound() > 1:
            raise InputError("model: it misses the simplex: some coordinate is negative for all parameters")
        raise InputError("model: it misses the simplex or barely touches it: no point was found there")
    chart, point = search.best.chart, search.best.points
    return {chart: (point, chart.evaluate(point))}
