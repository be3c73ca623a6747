"""The least W over finitely many points: a finite model, or the corners of the cells of the whole simplex."""

from dataclasses import dataclass
from fractions import Fraction
from itertools import product

import numpy as np

from wassvar.base.arrays import Distribution, FloatArray, IntArray
from wassvar.base.tolerances import MASS_TOLERANCE, POINT_TOLERANCE, TIE_TOLERANCE, WIDE_SPREAD
from wassvar.models.kinds import Finite
from wassvar.solvers.direct import DirectSolver, ExactRows, SolvedBlock
from wassvar.solvers.minimizers.cells import Located, Locator, MinimizerCells
from wassvar.solvers.protocol import Progress
from wassvar.solvers.result import AllMinimizers, CellMinimum, Details, Minimizer, MinimizerSet, Result, Rival
from wassvar.transport.distance import Transport
from wassvar.transport.triangulation import CellLabels, Triangulation

_ROUND = 16  # points measured at a time where W takes pivoting
_RIVALS = 3
_BLOCK_ENTRIES = 1 << 20


class FiniteSolver(DirectSolver):
    """Measures every point. With a triangulation, the table of cells is complete."""

    is_whole_simplex = False

    def __init__(
        self,
        model: Finite,
        transport: Transport,
        triangulation: Triangulation | None,
        cell_labels: CellLabels | None = None,
    ) -> None:
        distinct = np.sort(np.unique(model.array, axis=0, return_index=True)[1])
        self.points, self._exact_points = model.array[distinct], [model.points[k] for k in distinct]
        self.transport, self.triangulation = transport, triangulation
        self._locator = None if triangulation else Locator(transport, cell_labels)
        self.scale, self.wide = transport.metric.scale, transport.metric.spread > WIDE_SPREAD
        forms = transport.dual_vertices
        self.live = forms is not None and len(forms) * len(self.points) <= _BLOCK_ENTRIES
        self.block = max(1, _BLOCK_ENTRIES // (len(self.points) * (1 if forms is None else len(forms))))

    def solve(
        self, mu: Distribution, time_limit: float | None = None, progress: Progress | None = None
    ) -> Result:
        return self._solve(mu, None)

    def quick(self, mu: Distribution, start: FloatArray | None = None) -> Result:
        return self._solve(mu, rounds=1)

    def _solve(self, mu: Distribution, rounds: int | None) -> Result:
        """The full answer, or with `rounds` the best of that many rounds of pivoting."""
        mu_array = np.array(mu, dtype=float)
        nus = self._points_for(mu_array)
        values, complete = self._measure(mu_array, nus, rounds)
        scale, least = self.scale, float(values.min())
        if self.wide:
            (near,) = (values <= least + MASS_TOLERANCE * scale).nonzero()
            values[near] = [
                self.transport.exact_distance(mu, self._exact_point(mu, k)) for k in near.tolist()
            ]
            distance = float(values.min())
            tied = nus[values == distance]
        else:
            distance = least if least > TIE_TOLERANCE * scale else 0.0
            tied = nus[values <= least + TIE_TOLERANCE * scale]
        tied = tied[np.unique((tied / POINT_TOLERANCE).round(), axis=0, return_index=True)[1]]
        located: tuple[Located, ...] = ()
        if self._locator:
            locate = self._locator.locate if complete else self._locator.follow
            located = tuple(locate(mu_array, nu, None) for nu in tied)
        minimizers = tuple(
            [each.minimizer for each in located] or [self._minimizer(mu_array, nu) for nu in tied]
        )
        continuum = self.is_whole_simplex and len(tied) > 1
        details = _FiniteDetails(self, mu_array, nus, values, minimizers, MinimizerCells(distance, located))
        bound = max(0.0, least - MASS_TOLERANCE * scale) if complete else None
        return Result(
            mu, distance, minimizers, continuum, bound, complete, (), details, minimizers_proved=complete
        )

    def solve_block(self, mus: FloatArray, exact: ExactRows) -> SolvedBlock:
        distances, owners, _, nus = self.all_minimizers(mus)
        return distances, nus[owners.searchsorted(np.arange(len(mus)))], ()

    def all_minimizers(self, mus: FloatArray) -> AllMinimizers:
        forms, n = self.transport.dual_vertices, mus.shape[1]
        if forms is None or self.is_whole_simplex:
            nus = np.array([self._points_for(mu) for mu in mus])
            values = np.array([self._measure(mu, own, None)[0] for mu, own in zip(mus, nus, strict=True)])
        else:
            nus = np.broadcast_to(self.points, (len(mus), *self.points.shape))
            sums = (forms[:, :n] @ self.points.T)[:, None, :] + (forms[:, n:] @ mus.T)[:, :, None]
            values = sums.max(axis=0) * self.scale
        least, slack = values.min(axis=1), TIE_TOLERANCE * self.scale
        owners, points = (values <= least[:, None] + slack).nonzero()
        origins = np.zeros_like(points) if self.is_whole_simplex else points
        return AllMinimizers(np.where(least > slack, least, 0.0), owners, origins, nus[owners, points])

    def _points_for(self, mu: FloatArray) -> FloatArray:
        return self.points

    def _exact_point(self, mu: Distribution, index: int) -> Distribution:
        return self._exact_points[index]

    def _measure(self, mu: FloatArray, nus: FloatArray, rounds: int | None) -> tuple[FloatArray, bool]:
        """W at each point, or infinity where a dual bound proves it farther; and whether all are settled."""
        if self.transport.dual_vertices is not None:
            return self.transport.distance(mu, nus), True
        n, known = len(mu), None
        values, bounds = np.full(len(nus), np.inf), np.zeros(len(nus))
        order = np.abs(nus - mu).sum(axis=1).argsort()
        while len(order) and rounds != 0:
            chosen = order[:_ROUND]
            known = self.transport.optimal_trees(mu, nus[chosen], known)
            forms = known.potentials(self.transport.costs)
            bounds = np.maximum(bounds, (nus @ forms[:, :n].T + forms[:, n:] @ mu).max(axis=1))
            values[chosen] = bounds[chosen]
            (left,) = (np.isinf(values) & (bounds <= values.min() + MASS_TOLERANCE)).nonzero()
            order, rounds = left[bounds[left].argsort()], rounds and rounds - 1
        return values * self.scale, not len(order)

    def _minimizer(self, mu: FloatArray, nu: FloatArray) -> Minimizer:
        assert self.triangulation is not None
        labels = (self.triangulation.membership(mu, nu[None]).nonzero()[0] + 1).tolist()
        return Minimizer(nu.copy(), None, self.transport.plan(mu, nu), tuple(labels))


class WholeSimplexSolver(FiniteSolver):
    """Solves the model that is the whole simplex. Its points are the vertices of the cells at μ."""

    is_whole_simplex = True

    def __init__(self, transport: Transport, triangulation: Triangulation) -> None:
        n = triangulation.size
        vertices = tuple(tuple(Fraction(i == j) for j in range(n)) for i in range(n))
        super().__init__(Finite(vertices), transport, triangulation)
        self._moves = np.eye(n, dtype=int)[list(product(range(n), repeat=n))]  # (nⁿ, from, to)
        self.block = _ROUND

    def _points_for(self, mu: FloatArray) -> FloatArray:
        return mu @ self._moves

    def _exact_point(self, mu: Distribution, index: int) -> Distribution:
        return tuple(np.array(mu, dtype=object) @ self._moves[index].astype(object))


@dataclass(frozen=True, eq=False)
class _FiniteDetails(Details):
    solver: FiniteSolver
    mu: FloatArray
    nus: FloatArray  # (points, n)
    values: FloatArray  # (points,)
    minimizers: tuple[Minimizer, ...]
    own_cells: MinimizerCells  # the table of cells where there is no triangulation

    def cells(self) -> tuple[CellMinimum, ...]:
        triangulation = self.solver.triangulation
        if triangulation is None:
            return self.own_cells.cells()
        winners = self._cell_winners(triangulation).tolist()
        return tuple(
            CellMinimum(cell.label, cell.support, float(self.values[k]), self.nus[k].copy(), None)
            if k >= 0
            else CellMinimum(cell.label, cell.support, None, None, None)
            for cell, k in zip(triangulation.cells, winners, strict=True)
        )

    def rivals(self) -> tuple[Rival, ...]:
        if self.solver.is_whole_simplex:
            return ()
        nearest = self.values.argsort()[len(self.minimizers) :][:_RIVALS]
        return tuple(
            Rival(self.nus[k], None, float(self.values[k])) for k in nearest if self.values[k] < np.inf
        )

    def minimizer_set(self) -> MinimizerSet | None:
        if not self.solver.is_whole_simplex or len(self.minimizers) == 1:
            return None
        corners = np.array([minimizer.nu for minimizer in self.minimizers])
        pairs = corners[np.column_stack(np.triu_indices(len(corners), 1))]
        return MinimizerSet(pairs[(np.abs(pairs[:, 0] - pairs[:, 1]) > POINT_TOLERANCE).sum(axis=1) == 2])

    def _cell_winners(self, triangulation: Triangulation) -> IntArray:
        """The lowest point in each cell, or −1."""
        winners = np.full(len(triangulation.cells), -1)
        order = self.values.argsort(kind="stable")
        step = max(1, _BLOCK_ENTRIES // triangulation.flows[..., 0].size)
        for start in range(0, len(order), step):
            block = order[start : start + step]
            inside = triangulation.membership(self.mu, self.nus[block])
            winners = np.where((winners < 0) & inside.any(axis=1), block[inside.argmax(axis=1)], winners)
        return winners
