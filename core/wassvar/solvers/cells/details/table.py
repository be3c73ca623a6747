"""The table of cells, the rivals and the continuum of an answer, from all the candidates for its μ."""

import math
from functools import cached_property

import numpy as np

from wassvar.base.arrays import BoolArray, Distribution, FloatArray
from wassvar.base.tolerances import MASS_TOLERANCE, TIE_TOLERANCE
from wassvar.solvers.cells.candidates import Candidates
from wassvar.solvers.cells.charts import ExactChart
from wassvar.solvers.cells.details.rivals import is_lowest_nearby
from wassvar.solvers.cells.details.tracing import trace_minimizers
from wassvar.solvers.cells.loop.probing import DESCENT, NO_DESCENT, NO_STEP
from wassvar.solvers.cells.prepared import Prepared
from wassvar.solvers.result import CellMinimum, Details, MinimizerSet, Rival


class CellDetails(Details):
    """The details for one μ. Without `exactly`, candidates that rounding leaves in doubt are left out."""

    def __init__(
        self, prepared: Prepared, mu: Distribution, exactly: bool = True, continuum: bool = False
    ) -> None:
        self._prepared, self._exact_mu, self._exactly, self._continuum = prepared, mu, exactly, continuum

    def cells(self) -> tuple[CellMinimum, ...]:
        prepared, found = self._prepared, self._found
        held = np.where(self._membership, found.values, np.inf)
        winners, values = held.argmin(axis=1), held.min(axis=1)
        values = np.where(values > TIE_TOLERANCE, values * prepared.scale, 0.0)
        rows = zip(values.tolist(), found.nus[winners], prepared.parameters(found, winners), strict=True)
        return tuple(
            CellMinimum(cell.label, cell.support, *(row if row[0] < math.inf else (None, None, None)))
            for cell, row in zip(prepared.triangulation.cells, rows, strict=True)
        )

    def rivals(self) -> tuple[Rival, ...]:
        return self._rivals

    def minimizer_set(self) -> MinimizerSet | None:
        return self._minimizer_set if self._continuum else None

    @cached_property
    def _mu(self) -> FloatArray:
        return np.array([mass.numerator / mass.denominator for mass in self._exact_mu])

    @cached_property
    def _found(self) -> Candidates:
        return self._prepared.finder.find(
            self._mu[None], (lambda _: self._exact_mu) if self._exactly else None
        )

    @cached_property
    def _membership(self) -> BoolArray:
        """(cells, candidates): which cells hold each candidate."""
        return self._prepared.triangulation.membership(self._mu, self._found.nus)

    @cached_property
    def _minimizer_set(self) -> MinimizerSet:
        found = self._found
        return trace_minimizers(
            self._prepared, self._mu, found.at(found.values <= found.values.min() + MASS_TOLERANCE)
        )

    @cached_property
    def _rivals(self) -> tuple[Rival, ...]:
        prepared = self._prepared
        if prepared.convex:  # W is convex too
            return ()
        _, _, points, nus, values = self._found
        outcomes = np.full(len(values), NO_STEP)
        for test in prepared.descent_tests:
            outcomes = np.maximum(outcomes, test.probe(self._mu, points, values))
        costs, least = values.tolist(), values.min() + MASS_TOLERANCE
        return tuple(
            Rival(nus[k], self._chart(k).parameters(points[k]), costs[k] * prepared.scale)
            for k in sorted((outcomes != DESCENT).nonzero()[0].tolist(), key=costs.__getitem__)
            if costs[k] > least
            and is_lowest_nearby(nus, values, k)
            and self._is_local_minimum(k, outcomes[k])
        )

    def _is_local_minimum(self, index: int, outcome: int) -> bool:
        """Whether no trial step descends or, if none can be taken, the point is lowest in all its cells."""
        if self._chart(index).limit_at is None and outcome == NO_DESCENT:
            return True
        values, neighbours = self._found.values, self._membership[self._membership[:, index]].any(axis=0)
        return not (values[neighbours] < values[index] - MASS_TOLERANCE).any()

    def _chart(self, index: int) -> ExactChart:
        return self._prepared.chart(int(self._found.origins[index]))
