"""The cell solver's answers: for one μ, for many, and exactly."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from wassvar.base.arrays import Distribution, FloatArray, IntArray
from wassvar.base.rationals import read_distribution
from wassvar.base.tolerances import MASS_TOLERANCE, POINT_TOLERANCE, TIE_TOLERANCE
from wassvar.solvers.cells.candidates import Candidates
from wassvar.solvers.cells.details import CellDetails
from wassvar.solvers.cells.minimizers import Winner, judge, judge_exactly
from wassvar.solvers.cells.prepared import Prepared
from wassvar.solvers.direct import DirectSolver, ExactRows
from wassvar.solvers.protocol import Progress
from wassvar.solvers.result import AllMinimizers, Minimizer, Result

# The work, in about microseconds, of a block of many μ, and of the slowest solve that a drag can wait for.
_BLOCK_WORK, _LIVE_WORK = 60_000, 6_000


class Best(NamedTuple):
    """The lowest candidate for each of m distributions."""

    distances: FloatArray  # (m,)
    nus: FloatArray  # (m, n)
    origins: IntArray  # (m,): as in `Candidates`
    points: FloatArray  # (m, 3)


class CellSolver(DirectSolver):
    """Steps 5 to 7 of the paper's algorithm."""

    def __init__(self, prepared: Prepared, wide: bool = False) -> None:
        self.prepared, self.wide, self.scale = prepared, wide, prepared.scale
        self.live = prepared.finder.work <= _LIVE_WORK
        self.block = max(1, _BLOCK_WORK // (prepared.finder.work + len(prepared.fixed)))
        cells = prepared.triangulation.cells
        self._cells = np.arange(len(cells))
        self._flows = prepared.triangulation.flows.swapaxes(0, 1).reshape(-1, 2 * prepared.size).astype(float)
        self._supports = [np.array([i * prepared.size + j for i, j in cell.support]) for cell in cells]

    def solve(
        self, mu: Distribution, time_limit: float | None = None, progress: Progress | None = None
    ) -> Result:
        return self._solve(mu, exactly=True)

    def quick(self, mu: Distribution, start: FloatArray | None = None) -> Result:
        return self._solve(mu, exactly=False)

    def solve_block(self, mus: FloatArray, exact: ExactRows) -> tuple[FloatArray, FloatArray]:
        return self.best(mus, exact)[:2]

    def all_minimizers(self, mus: FloatArray) -> AllMinimizers:
        distances, found = self.lowest(mus)
        order = found.owners.argsort(kind="stable")
        return AllMinimizers(distances, found.owners[order], found.origins[order], found.nus[order])

    def _solve(self, mu: Distribution, exactly: bool) -> Result:
        """The full answer. Without `exactly`, what floating point leaves in doubt is passed over."""
        prepared, table = self.prepared, self.table(mu, exactly)
        if self.wide and exactly:
            value, winners, continuum = judge_exactly(prepared, mu, table.found, table.values)
        else:
            value, winners, continuum = judge(prepared, mu, table.found, table.values, exactly)
            value = value if value > TIE_TOLERANCE else 0.0
        notes = prepared.atlas.notes
        if prepared.atlas.has_holes and any(prepared.is_limit(winner.origin) for winner in winners):
            notes += (
                "A minimizer is only a limit of the model: at its parameters the coordinates read 0/0.",
            )
        if len(winners) > 1:
            winners.sort(key=lambda winner: tuple(winner.nu.round(12).tolist()))
        return Result(
            mu,
            value * prepared.scale,
            tuple(self._minimizer(table.mu, winner, value) for winner in winners),
            continuum,
            complete=exactly,
            notes=notes,
            details=replace(table, continuum=True) if continuum else table,
            minimizers_proved=exactly,
        )

    def table(self, mu: Distribution, exactly: bool = True) -> CellDetails:
        """The candidates, and the lowest in each cell."""
        walls = self.prepared.walls
        mu_array = np.array([mass.numerator / mass.denominator for mass in mu])
        found = self.prepared.candidates(mu_array[None], (lambda _: mu) if exactly else None)
        values, membership = walls.values(mu_array, found.nus), walls.membership(mu_array, found.nus)
        held = np.where(membership, values, np.inf)
        winners = held.argmin(1)
        return CellDetails(
            self.prepared, mu_array, found, values, membership, winners, held[self._cells, winners]
        )

    def best(self, mus: FloatArray, exact_mus: Callable[[int], Distribution] | None = None) -> Best:
        """For normalised rows (m, n), all at once. Working memory grows with m: see `block`."""
        distances, found = self.lowest(mus, exact_mus)
        # Of the candidates that reach it the first is taken, so that rounding does not choose the origin.
        first = np.full(len(mus), len(found.owners))
        np.minimum.at(first, found.owners, np.arange(len(found.owners)))
        return Best(distances, found.nus[first], found.origins[first], found.points[first])

    def lowest(
        self, mus: FloatArray, exact_mus: Callable[[int], Distribution] | None = None
    ) -> tuple[FloatArray, Candidates]:
        """The distances, and every candidate that reaches its own."""
        walls = self.prepared.walls
        found = self.prepared.candidates(
            mus, exact_mus or (lambda owner: read_distribution(mus[owner].tolist()))
        )
        forms = walls.nu_weights @ found.nus.T + (walls.mu_weights @ mus.T).take(found.owners, axis=1)
        values = forms.max(axis=0)
        least = np.full(len(mus), np.inf)
        np.minimum.at(least, found.owners, values)
        (reaching,) = (values <= least[found.owners] + TIE_TOLERANCE).nonzero()
        distances = np.where(least > TIE_TOLERANCE, least, 0.0) * self.prepared.scale
        return distances, Candidates._make(column[reaching] for column in found)

    def _minimizer(self, mu: FloatArray, winner: Winner, value: float) -> Minimizer:
        nu = winner.nu
        if value == 0 and np.abs(nu - mu).max() <= POINT_TOLERANCE:
            nu = mu
        flows = self._flows.dot(np.concatenate([nu, mu])).reshape(-1, len(self._cells))
        depths = np.minimum.reduce(flows)
        deepest, plan = depths.argmax(), np.zeros((len(mu), len(mu)))
        plan.put(self._supports[deepest], np.maximum(flows[:, deepest], 0.0))
        holding = [label for label, depth in enumerate(depths.tolist(), 1) if depth >= -MASS_TOLERANCE]
        parameters = self.prepared.chart(winner.origin).parameters(winner.point)
        return Minimizer(nu.copy(), parameters, plan, tuple(holding))
