"""A model and a metric, prepared once and then solved for any μ. Only this module chooses a solver."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from wassvar.base.arrays import Distribution, FloatArray, IntArray
from wassvar.base.caches import cached
from wassvar.base.checks import place
from wassvar.base.labelled import StateLabels
from wassvar.base.limits import MAX_EQUATION_STATES, MAX_TABULATED_STATES
from wassvar.base.rationals import Matrix, read_distribution
from wassvar.base.tolerances import GAP_TOLERANCE, TIE_TOLERANCE, WIDE_SPREAD
from wassvar.models.kinds import Finite, Implicit, Model, Parametrised
from wassvar.models.reading import read_model_and_metric
from wassvar.models.shapes import shape_of
from wassvar.solution import Solution
from wassvar.solvers.arguments import Rows, read_cell_labels, read_tie_break, read_time_limit
from wassvar.solvers.cells.details.table import CellDetails
from wassvar.solvers.cells.details.tracing import trace_curves
from wassvar.solvers.cells.prepared import Prepared, prepare_model
from wassvar.solvers.cells.solver import CellSolver
from wassvar.solvers.protocol import Solver
from wassvar.solvers.result import CellMinimum, Details, MinimizerSet, Result, Results, Rival
from wassvar.solvers.scope import is_whole_simplex, suits_cells
from wassvar.transport.distance import Transport
from wassvar.transport.metric import Metric
from wassvar.transport.triangulation import CellLabels, Triangulation, triangulate

if TYPE_CHECKING:
    from wassvar.models.mesh.shape import ModelMeshes

_UNPROVED = "The distance is proved, but the list of minimizers is not: there may be others."


class Problem:
    """The distance to one model under one metric, as a function of μ.

    `model` and `metric` are written as in a scene file. All that does not depend on μ is worked out here,
    which may take some seconds.

    >>> hardy_weinberg = {"parameters": ["p"], "coordinates": ["p^2", "2p(1-p)", "(1-p)^2"]}
    >>> Problem(hardy_weinberg, "discrete").solve([1, 8, 1]).distance  # doctest: +ELLIPSIS
    0.3...
    """

    is_sketch = False

    def __init__(
        self,
        model: object,
        metric: object,
        tie_break: object = None,
        cell_labels: object = None,
        _labels: StateLabels | None = None,
    ) -> None:
        self.model, self.metric = read_model_and_metric(model, metric)
        self.size = self.metric.size
        self.labels = _labels or StateLabels(shape=shape_of(self.model))
        self._tie_break = read_tie_break(tie_break, self.size)
        self._cell_labels = read_cell_labels(cell_labels)
        self.transport = _transport(self.metric, self._tie_break)
        self._wide = self.metric.spread > WIDE_SPREAD
        self.solver = self._choose_solver()

    def solve(
        self,
        mu: object,
        *,
        time_limit: float | None = None,
        _progress: Callable[[Solution], None] | None = None,
    ) -> Solution:
        """W(μ, model) with every minimizer. μ holds probabilities or counts, and is divided by its sum.

        It may have the shape of the table. Its labels, if they name the states, decide the order.
        `time_limit`, in seconds, stops branch and bound early; `complete` is then false in the answer.
        """
        exact, seconds = self._distribution(mu, "μ"), read_time_limit(time_limit)
        progress = (lambda result: _progress(self._wrap(result))) if _progress else None
        return self._wrap(self.solver.solve(exact, seconds, progress))

    def solve_many(self, mus: object, *, time_limit: float | None = None) -> Results:
        """The distance and one minimizer for each row of an (m, n) array. `time_limit` is for each row."""
        return self.solver.solve_many(self._rows(mus), read_time_limit(time_limit))

    def fit_many(self, mus: object, time_limit: float | None = None) -> tuple[Results, FloatArray]:
        """`solve_many`, with the parameters (m, k) of each minimizer; NaN where it is only a limit."""
        count = len(self.model.parameters) if isinstance(self.model, Parametrised) else 0
        results = self.solver.solve_many(Rows(mus, self.size, count), time_limit)
        return results, results._parameters

    def at_least(self, mus: object, distance: float, time_limit: float | None = None) -> IntArray:
        """For each row of an (m, n) array, a `Comparison` of its W(μ, model) with `distance`."""
        return self.solver.at_least(Rows(mus, self.size), distance, time_limit)

    def wasserstein(self, mu: object, nu: object) -> float:
        """W(μ, ν) between two distributions."""
        first, second = self._distribution(mu, "μ"), self._distribution(nu, "ν")
        if self._wide:
            return float(self.transport.exact_distance(first, second))
        return float(self.transport.distance(np.array(first, dtype=float), np.array(second, dtype=float)))

    @cached_property
    def triangulation(self) -> Triangulation:
        """Every cell, for up to 8 states."""
        return _triangulation(self.metric, self._tie_break, self._cell_labels)

    @property
    def live(self) -> bool:
        """Whether `solve` keeps up with a drag. If not, `quick` does."""
        return self.solver.live

    def quick(self, mu: Distribution, start: FloatArray | None = None) -> Solution:
        """An answer at once, which may be provisional. `start` holds parameters that are likely good."""
        return self._wrap(self._quick_solver.quick(mu, start))

    def elimination(self, most_states: int = MAX_EQUATION_STATES) -> Prepared | None:
        """The paper's systems of equations for every cell, solved with μ as a symbol.

        None for a finite set, a model on more states than this, or one too hard to eliminate.
        """
        return self._elimination if self.size <= most_states else None

    @property
    def landmarks(self) -> FloatArray:
        """(k, n): the singular and isolated points of a model given by equations, which a mesh would miss."""
        return prepared.model.landmarks if (prepared := self.elimination()) else np.empty((0, self.size))

    @cached_property
    def meshes(self) -> "ModelMeshes":
        """The model as triangles, segments and points."""
        return _meshes(self.model)

    def _distribution(self, masses: object, name: str) -> Distribution:
        if type(masses) is not list or (masses and type(masses[0]) not in (int, float)):
            with place(name):
                masses = self.labels.in_order(masses, self.size)
        return read_distribution(masses, self.size, name)

    def _rows(self, mus: object) -> Rows:
        with place("μ"):
            mus = self.labels.rows_in_order(mus, self.size)
        return Rows(mus, self.size)

    def _choose_solver(self) -> Solver:
        model = self.model
        if isinstance(model, Finite):
            from wassvar.solvers.finite import FiniteSolver

            tabulated = self.size <= MAX_TABULATED_STATES
            return FiniteSolver(
                model, self.transport, self.triangulation if tabulated else None, self._cell_labels
            )
        if is_whole_simplex(model):
            from wassvar.solvers.finite import WholeSimplexSolver

            return WholeSimplexSolver(self.transport, self.triangulation)
        if prepared := self.elimination():
            return CellSolver(prepared, self._wide)
        return self._search()

    def _search(self) -> Solver:
        """For a model that elimination cannot take."""
        from wassvar.solvers.capped import CappedSolver
        from wassvar.solvers.curves import CurveSolver

        if isinstance(self.model, Parametrised) and len(self.model.parameters) == 1:
            return CurveSolver(self.model, self.transport, self._cell_labels)
        return (
            CappedSolver(self.metric, self._search_under) if self._wide else self._search_under(self.metric)
        )

    def _search_under(self, metric: Metric) -> Solver:
        assert not isinstance(self.model, Finite)
        from wassvar.solvers.bounds.solver import BoundSolver

        labels = self._cell_labels if metric == self.metric else None
        return BoundSolver(self.model, _transport(metric, self._tie_break), labels)

    @cached_property
    def _quick_solver(self) -> Solver:
        """Where a surface has too many candidates for a drag, a local descent stands in."""
        slow = not (self.solver.live or self.solver.bounded) and isinstance(self.model, Parametrised)
        return self._search() if slow else self.solver

    @cached_property
    def _elimination(self) -> Prepared | None:
        model = self.model
        if not isinstance(model, Parametrised | Implicit) or not suits_cells(model):
            return None
        return Prepared(model, self.triangulation, max(map(max, self.metric.entries)) or Fraction(1))

    def _wrap(self, result: Result) -> Solution:
        notes, details = self._metric_notes + result.notes, result.details
        if result.complete and not result.minimizers_proved:
            notes += (_UNPROVED,)
        if result.complete and self.solver.bounded:
            details = _Tabulated(self, result.mu, details)
        return Solution(
            result.mu,
            result.distance,
            tuple([each.under(self.metric) for each in result.minimizers]),
            result.continuum,
            result.lower_bound,
            result.complete,
            notes,
            details,
            result.minimizers_proved,
            problem=self,
        )

    @cached_property
    def _metric_notes(self) -> tuple[str, ...]:
        if not self._wide:
            return self.metric.notes
        if self.solver.bounded:
            figures, tolerance = "A search tries lower costs first, but is only proved", GAP_TOLERANCE
        else:
            figures, tolerance = "Apart from the distance, values of W are only good", TIE_TOLERANCE
        return (
            *self.metric.notes,
            f"The entries of d differ by a factor of {self.metric.spread:.0e}. "
            f"{figures} to about {tolerance * self.metric.scale:.0e}.",
        )


@cached(8)
def _transport(metric: Metric, tie_break: Matrix | None) -> Transport:
    return Transport(metric, tie_break)


@cached(8)
def _triangulation(metric: Metric, tie_break: Matrix | None, cell_labels: CellLabels | None) -> Triangulation:
    return triangulate(metric.entries, tie_break, cell_labels)


@cached(4)
def _meshes(model: Model) -> "ModelMeshes":
    from wassvar.models.mesh.build import build_meshes

    def curves_and_points() -> tuple[FloatArray, FloatArray]:
        assert isinstance(model, Implicit)
        prepared = prepare_model(model)
        return trace_curves(prepared), prepared.landmarks

    return build_meshes(model, curves_and_points)


@dataclass(frozen=True, eq=False)
class _Tabulated(Details):
    """The details from a search, with the whole table of cells where elimination can give it."""

    problem: Problem
    mu: Distribution
    found: Details

    def cells(self) -> tuple[CellMinimum, ...]:
        prepared = self.problem.elimination(MAX_TABULATED_STATES)
        return CellDetails(prepared, self.mu).cells() if prepared else self.found.cells()

    def rivals(self) -> tuple[Rival, ...]:
        return self.found.rivals()

    def minimizer_set(self) -> MinimizerSet | None:
        return self.found.minimizer_set()
