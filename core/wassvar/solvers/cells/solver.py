"""The cell solver's answers, for one μ and for many."""

from fractions import Fraction

import numpy as np

from wassvar.base.arrays import Distribution, FloatArray, IntArray
from wassvar.base.rationals import read_distribution
from wassvar.base.tolerances import MASS_TOLERANCE, ORDERING_DECIMALS, POINT_TOLERANCE, TIE_TOLERANCE
from wassvar.solvers.cells.candidates import Candidates
from wassvar.solvers.cells.details.table import CellDetails
from wassvar.solvers.cells.minimizers import Winner, choose_minimizers, choose_minimizers_exactly
from wassvar.solvers.cells.prepared import Prepared
from wassvar.solvers.direct import DirectSolver, ExactRows, SolvedBlock
from wassvar.solvers.protocol import Progress
from wassvar.solvers.result import AllMinimizers, Minimizer, Result

# In units of `CandidateFinder.work`: of a block of many μ, and of the slowest solve that a drag can wait for.
_BLOCK_WORK, _LIVE_WORK = 60_000, 6_000

_LIMIT = "A minimizer is only a limit of the model: at its parameters the coordinates read 0/0."


class CellSolver(DirectSolver):
    """Steps 5 to 7 of the paper's algorithm."""

    def __init__(self, prepared: Prepared, wide: bool = False) -> None:
        self.prepared, self.wide, self.scale = prepared, wide, prepared.scale
        self.live = prepared.finder.work <= _LIVE_WORK
        self.block = max(1, _BLOCK_WORK // prepared.finder.work)

    def solve(
        self, mu: Distribution, time_limit: float | None = None, progress: Progress | None = None
    ) -> Result:
        return self._solve(mu, exactly=True)

    def quick(self, mu: Distribution, start: FloatArray | None = None) -> Result:
        return self._solve(mu, exactly=False)

    def solve_block(self, mus: FloatArray, exact: ExactRows) -> SolvedBlock:
        distances, found, firsts = self._lowest(mus, exact)
        return distances, found.nus[firsts], self.prepared.parameters(found, firsts)

    def best(self, mus: FloatArray) -> tuple[FloatArray, FloatArray, IntArray]:
        """For normalised rows (m, n): the distances, one minimizer for each, and its origin."""
        distances, found, firsts = self._lowest(mus, None)
        return distances, found.nus[firsts], found.origins[firsts]

    def all_minimizers(self, mus: FloatArray) -> AllMinimizers:
        distances, found, _ = self._lowest(mus, None)
        return AllMinimizers(distances, found.owners, found.origins, found.nus)

    def _lowest(self, mus: FloatArray, exact: ExactRows | None) -> tuple[FloatArray, Candidates, IntArray]:
        """The distances, the candidates that attain them, and the row of the first of these for each μ."""
        exact = exact or (lambda row: read_distribution(mus[row].tolist()))
        found = self.prepared.finder.find(mus, exact, TIE_TOLERANCE)
        firsts = np.flatnonzero(np.diff(found.owners, prepend=-1))
        least = np.minimum.reduceat(found.values, firsts)
        return np.where(least > TIE_TOLERANCE, least * self.scale, 0.0), found, firsts

    def _solve(self, mu: Distribution, exactly: bool) -> Result:
        """Solve for one μ. Without `exactly`, candidates that rounding leaves in doubt are left out."""
        prepared = self.prepared
        masses = [top / bottom for top, bottom in map(Fraction.as_integer_ratio, mu)]
        found = prepared.finder.find(np.array([masses]), (lambda _: mu) if exactly else None, MASS_TOLERANCE)
        if self.wide and exactly:
            value, winners, continuum = choose_minimizers_exactly(prepared, mu, found)
        else:
            value, winners, continuum = choose_minimizers(prepared, mu, found, exactly)
            value = value if value > TIE_TOLERANCE else 0.0
        notes, proved = prepared.atlas.notes, exactly
        if prepared.atlas.has_holes:
            notes += (_LIMIT,) * any(prepared.is_limit(winner.origin) for winner in winners)
            proved &= not any(prepared.chart(winner.origin).approximate for winner in winners)
        if len(winners) > 1:
            winners.sort(key=lambda winner: tuple(winner.nu.round(ORDERING_DECIMALS).tolist()))
        minimizers = tuple([self._minimizer(masses, winner, value) for winner in winners])
        details = CellDetails(prepared, mu, exactly, continuum)
        return Result(mu, value * self.scale, minimizers, continuum, None, exactly, notes, details, proved)

    def _minimizer(self, mu: list[float], winner: Winner, value: float) -> Minimizer:
        nu = winner.nu
        if value == 0 and np.abs(nu - mu).max() <= POINT_TOLERANCE:
            nu = np.array(mu)
        plan, cells = self.prepared.triangulation.plan_and_cells(np.array(nu.tolist() + mu))
        return Minimizer(nu.copy(), self.prepared.chart(winner.origin).parameters(winner.point), plan, cells)
