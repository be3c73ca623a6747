"""The distance to any parametrised model, with a proved lower bound."""

import time
from dataclasses import replace
from functools import partial

import numpy as np

from wassvar.base.arrays import Distribution, FloatArray
from wassvar.base.caches import cached
from wassvar.base.errors import InputError
from wassvar.base.tolerances import GAP_TOLERANCE, ZERO_DISTANCE
from wassvar.models.kinds import Parametrised
from wassvar.solvers.bounds.basins import basin_of
from wassvar.solvers.bounds.charts import Chart, cover
from wassvar.solvers.bounds.descent import Points, appraise, descend
from wassvar.solvers.bounds.minimizers import Found, gather
from wassvar.solvers.bounds.objective import Objective, objective_for
from wassvar.solvers.bounds.search import Search
from wassvar.solvers.bounds.tracing import trace
from wassvar.solvers.minimizers.answers import TIME_LIMIT, UNRESOLVED, WORK_LIMIT, answer, with_curve
from wassvar.solvers.minimizers.cells import Locator
from wassvar.solvers.minimizers.ties import Candidate, Point, Verdict, decide
from wassvar.solvers.protocol import Progress, Solver
from wassvar.solvers.result import Result
from wassvar.transport.distance import Transport
from wassvar.transport.triangulation import CellLabels

_SAMPLES = 400
_cover = cached(4)(cover)
_LIMIT = "A minimizer is a limit of the model, at parameters where all its coordinates vanish."


class BoundSolver(Solver):
    """Branch and bound for one model and one matrix. Raises InputError if the model misses the simplex."""

    def __init__(
        self, model: Parametrised, transport: Transport, cell_labels: CellLabels | None = None
    ) -> None:
        self._model, self._transport = model, transport
        self.scale = transport.metric.scale
        self._charts = _cover(model)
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
        lower_bound, verdict = search.lower_bound(), self._verdict(found)
        if time.monotonic() < deadline:
            verdict = self._decide(mu, found, search.is_enclosed(), deadline)
        if time.monotonic() >= deadline:
            stopped = TIME_LIMIT
        elif verdict.value - lower_bound > GAP_TOLERANCE:
            stopped = WORK_LIMIT if search.is_exhausted else UNRESOLVED
        else:
            stopped = ""
        limits = any(map(self._is_limit, found.minimizers))
        result = answer(self._locator, mu, verdict, lower_bound, stopped, [_LIMIT] if limits else [])
        return (
            with_curve(result, partial(trace, objective, found.minimizers)) if verdict.continuum else result
        )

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
        return answer(self._locator, mu, self._verdict(Found(float(best.values[0]), (best,))))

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

    def _verdict(self, found: Found) -> Verdict:
        """What floating point found."""
        points = [
            Point(each.chart.evaluate(each.points)[0], each.chart.parameters(each.points[0]))
            for each in found.minimizers
        ]
        return Verdict(found.value, tuple(points), found.continuum, crowded=found.crowded)

    def _decide(self, mu: Distribution, found: Found, enclosed: bool, deadline: float) -> Verdict:
        """Ties and continua in more digits. `enclosed` says that no box is left outside the basins."""
        if found.value <= ZERO_DISTANCE and not self._transport.metric.notes:
            verdict = self._verdict(found)
            return Verdict(found.value, verdict.minimizers[:1], certain=True)
        candidates = [
            Candidate(
                each.chart.patch,
                each.points[0],
                each.chart.evaluate(each.points)[0],
                float(each.values[0]),
                isolated=basin_of(each) is not None,
            )
            for each in found.minimizers
        ]
        verdict = decide(self._model, self._transport, mu, candidates, deadline)
        if found.continuum and not all(
            each.candidate and each.candidate.is_polished for each in verdict.minimizers
        ):
            return self._verdict(found)
        crowded = verdict.crowded or (found.crowded and not verdict.continuum)
        return replace(verdict, certain=verdict.certain and enclosed, crowded=crowded)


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
