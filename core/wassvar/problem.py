"""A model and a metric, prepared once and then solved for any μ."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property, partial
from typing import TYPE_CHECKING

import numpy as np

from wassvar.base.arrays import Distribution, FloatArray
from wassvar.base.limits import MAX_EQUATION_STATES, MAX_TABULATED_STATES
from wassvar.base.rationals import read_distribution
from wassvar.base.tolerances import GAP_TOLERANCE, TIE_TOLERANCE, WIDE_SPREAD
from wassvar.models.kinds import Finite, Implicit, Parametrised
from wassvar.models.reading import read_model_and_metric
from wassvar.solution import CellMinimum, Details, MinimizerSet, Rival, Solution, Solutions
from wassvar.solvers.arguments import Rows, read_cell_labels, read_tie_break, read_time_limit
from wassvar.solvers.cells.prepared import Prepared
from wassvar.solvers.cells.solver import CellSolver
from wassvar.solvers.cells.tracing import trace_curves
from wassvar.solvers.finite import FiniteSolver, WholeSimplexSolver
from wassvar.solvers.scope import says_nothing, suits_cells
from wassvar.transport.distance import Transport
from wassvar.transport.triangulation import Triangulation, triangulate

if TYPE_CHECKING:
    from wassvar.models.mesh.shape import ModelMeshes
    from wassvar.solvers.bounds.solver import BoundSolver

_DIRECT = (CellSolver, FiniteSolver)  # the solvers that need no search


class Problem:
    """The distance to one model under one metric, as a function of μ.

    `model` and `metric` are written as in a scene file. All that does not depend on μ is worked out here,
    which may take some seconds.

    >>> hardy_weinberg = {"parameters": ["p"], "coordinates": ["p^2", "2p(1-p)", "(1-p)^2"]}
    >>> Problem(hardy_weinberg, "discrete").solve([1, 8, 1]).distance  # doctest: +ELLIPSIS
    0.3...
    """

    def __init__(
        self, model: object, metric: object, tie_break: object = None, cell_labels: object = None
    ) -> None:
        self.model, self.metric = read_model_and_metric(model, metric)
        self.size = self.metric.size
        self._tie_break = read_tie_break(tie_break, self.size)
        self._cell_labels = read_cell_labels(cell_labels)
        self.transport = Transport(self.metric, self._tie_break)
        self._wide = self.metric.spread > WIDE_SPREAD
        self.solver = self._choose_solver()

    def solve(self, mu: object, *, time_limit: float | None = None) -> Solution:
        """W(μ, model) with every minimizer. μ holds probabilities or counts, and is divided by its sum.

        `time_limit`, in seconds, stops branch and bound early; `complete` is then false in the answer.
        """
        exact, seconds = read_distribution(mu, self.size), read_time_limit(time_limit)
        if isinstance(self.solver, _DIRECT):
            return self._own(self.solver.solve(exact))
        return self._own(self.solver.solve(exact, seconds))

    def solve_many(self, mus: object) -> Solutions:
        """The distance and one minimizer for each row of an (m, n) array."""
        rows = Rows(mus, self.size)
        distances, nus, complete = (
            np.empty(len(rows)),
            np.empty((len(rows), self.size)),
            np.ones(len(rows), bool),
        )
        for row in self._solve_in_blocks(rows, distances, nus):
            solution = self.solver.solve(rows.exact(row))
            distances[row], nus[row], complete[row] = (
                solution.distance,
                solution.minimizers[0].nu,
                solution.complete,
            )
        return Solutions(distances, nus, complete)

    def wasserstein(self, mu: object, nu: object) -> float:
        """W(μ, ν) between two distributions."""
        first, second = read_distribution(mu, self.size), read_distribution(nu, self.size, "ν")
        if self._wide:
            return float(self.transport.exact_distance(first, second))
        return float(self.transport.distance(np.array(first, dtype=float), np.array(second, dtype=float)))

    @cached_property
    def triangulation(self) -> Triangulation:
        """Every cell, for up to 8 states."""
        return triangulate(self.metric.entries, self._tie_break, self._cell_labels)

    @property
    def cell_solver(self) -> CellSolver | None:
        """The solver, if it is the paper's: for equations, curves and surfaces on up to four states."""
        return self.solver if isinstance(self.solver, CellSolver) else None

    @property
    def live(self) -> bool:
        """Whether `solve` keeps up with a drag. If not, `quick` does."""
        return isinstance(self.solver, _DIRECT) and self.solver.live

    def quick(self, mu: Distribution, start: FloatArray | None = None) -> Solution:
        """An answer at once, which may be provisional. `start` holds parameters that are likely good."""
        if isinstance(self.solver, FiniteSolver):
            return self._own(self.solver.solve(mu, rounds=1))
        if not isinstance(self.solver, CellSolver):
            return self._own(self.solver.quick(mu, start))
        if isinstance(self.model, Parametrised):
            return self._own(self._bound_solver.quick(mu, start))
        return self._own(self.solver.solve(mu, exactly=False))

    @cached_property
    def landmarks(self) -> FloatArray:
        """(k, n): the singular and isolated points of a model given by equations, which a mesh would miss."""
        strata = self.cell_solver.prepared.strata if self.cell_solver else []
        points = {tuple(point.nu) for stratification in strata for point in stratification.landmarks}
        return np.array(sorted(points)).reshape(-1, self.size)

    def trace(self) -> FloatArray:
        """Segments (s, 2, n) along the parts of the model that are curves, singular curves included."""
        return trace_curves(self.cell_solver.prepared) if self.cell_solver else np.empty((0, 2, self.size))

    @cached_property
    def meshes(self) -> "ModelMeshes":
        """The model as triangles, segments and points."""
        from wassvar.models.mesh.build import build_meshes

        return build_meshes(self.model, lambda: (self.trace(), self.landmarks))

    @cached_property
    def tabulator(self) -> CellSolver | None:
        """Completes the table of cells for a curve or a surface that branch and bound solves, if one can."""
        model = self.model
        if not isinstance(model, Parametrised) or not MAX_EQUATION_STATES < self.size <= MAX_TABULATED_STATES:
            return None
        return CellSolver(self._prepare(model)) if suits_cells(model) else None

    def _choose_solver(self) -> "CellSolver | FiniteSolver | BoundSolver":
        model = self.model
        if isinstance(model, Finite):
            tabulated = self.size <= MAX_TABULATED_STATES
            return FiniteSolver(model, self.transport, self.triangulation if tabulated else None)
        if isinstance(model, Parametrised) and (self.size > MAX_EQUATION_STATES or not suits_cells(model)):
            return self._bound_solver
        if isinstance(model, Implicit) and model.size == 4 and says_nothing(model):
            return WholeSimplexSolver(self.transport, self.triangulation)
        prepared = self._prepare(model)
        _ = prepared.slicer  # the first tie in a drag would otherwise wait for it
        return CellSolver(prepared, self._wide)

    def _prepare(self, model: Parametrised | Implicit) -> Prepared:
        return Prepared(model, self.triangulation, max(map(max, self.metric.entries)) or Fraction(1))

    @cached_property
    def _bound_solver(self) -> "BoundSolver":
        from wassvar.solvers.bounds.solver import BoundSolver

        assert isinstance(self.model, Parametrised)
        return BoundSolver(self.model, self.transport, self._cell_labels)

    def _own(self, solution: Solution) -> Solution:
        details = solution.details
        if solution.complete and not isinstance(self.solver, _DIRECT):
            details = _Tabulated(self, solution.mu, details)
        return replace(solution, notes=self._metric_notes + solution.notes, details=details, problem=self)

    @cached_property
    def _metric_notes(self) -> tuple[str, ...]:
        if not self._wide:
            return self.metric.notes
        if isinstance(self.solver, _DIRECT):
            figures, tolerance = "Apart from the distance, values of W are only good", TIE_TOLERANCE
        else:
            figures, tolerance = "The distance is only proved", GAP_TOLERANCE
        return (
            *self.metric.notes,
            f"The entries of d differ by a factor of {self.metric.spread:.0e}. "
            f"{figures} to about {tolerance * self.metric.scale:.0e}.",
        )

    def _solve_in_blocks(self, rows: Rows, distances: FloatArray, nus: FloatArray) -> Iterable[int]:
        """Fill in what a vectorised solver can. The rows returned need solving one at a time."""
        solver = self.solver
        if not isinstance(solver, _DIRECT):
            return range(len(rows))
        for start in range(0, len(rows), solver.block):
            block = slice(start, start + solver.block)
            mus = rows.normalised(block)
            if isinstance(solver, CellSolver):
                distances[block], nus[block] = solver.best(mus, partial(rows.exact, start=start))[:2]
            else:
                distances[block], nus[block] = solver.solve_block(mus)
        return map(int, np.flatnonzero(distances < self.metric.scale / WIDE_SPREAD)) if self._wide else ()


@dataclass(frozen=True, eq=False)
class _Tabulated(Details):
    """The details from branch and bound, with the whole table of cells where it can be had."""

    problem: Problem
    mu: Distribution
    found: Details

    def cells(self) -> tuple[CellMinimum, ...]:
        tabulator = self.problem.tabulator
        return tabulator.table(self.mu).cells() if tabulator else self.found.cells()

    def rivals(self) -> tuple[Rival, ...]:
        return self.found.rivals()

    def minimizer_set(self) -> MinimizerSet | None:
        return self.found.minimizer_set()
