"""The parts of a cell solver's answer that are worked out on demand."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from wassvar.base.arrays import BoolArray, FloatArray, IntArray
from wassvar.base.tolerances import MASS_TOLERANCE, POINT_TOLERANCE, TIE_TOLERANCE
from wassvar.solvers.cells.candidates import Candidates
from wassvar.solvers.cells.charts import Chart
from wassvar.solvers.cells.prepared import Prepared
from wassvar.solvers.cells.rivals import lowest_nearby
from wassvar.solvers.cells.sources import Source
from wassvar.solvers.cells.strata import ModelPoint
from wassvar.solvers.cells.tracing import trace_minimizers
from wassvar.solvers.result import CellMinimum, Details, MinimizerSet, Rival


class Origin(NamedTuple):
    """Why a point is a candidate."""

    why: Source | ModelPoint  # the system that it solves, or the fixed point that it is
    point: FloatArray  # (3,): in its chart


@dataclass(frozen=True, eq=False)
class CellDetails(Details):
    """The candidates for one μ. Values are relative to the largest entry of d."""

    prepared: Prepared
    mu: FloatArray
    found: Candidates
    values: FloatArray  # (candidates,)
    membership: BoolArray  # (cells, candidates)
    cell_winners: IntArray  # (cells,): the lowest candidate in each; any, where there is none
    cell_values: FloatArray  # (cells,): its value; infinite, where there is none
    continuum: bool = False

    def cells(self) -> tuple[CellMinimum, ...]:
        """The table of cells, in the order of their labels."""
        prepared, found, winners = self.prepared, self.found, self.cell_winners
        return tuple(
            [
                CellMinimum(
                    cell.label, cell.support, value * prepared.scale if value > TIE_TOLERANCE else 0.0, nu, at
                )
                if value < math.inf
                else cell
                for cell, value, nu, at in zip(
                    prepared.missed_cells,
                    self.cell_values.tolist(),
                    found.nus.take(winners, 0),
                    prepared.parameters(found, winners),
                    strict=True,
                )
            ]
        )

    def origins(self, nu: FloatArray) -> list[Origin]:
        """Every way in which this point, a minimizer or a cell's, arose."""
        (same,) = (np.abs(self.found.nus - nu).max(axis=1) <= POINT_TOLERANCE).nonzero()
        return [
            Origin(self.prepared.source(origin) or self.prepared.fixed[~origin], self.found.points[k])
            for k, origin in zip(same, self.found.origins[same].tolist(), strict=True)
        ]

    def rivals(self) -> tuple[Rival, ...]:
        """The other local minima, lowest first."""
        return self._rivals

    def minimizer_set(self) -> MinimizerSet | None:
        """The continuum of minimizers, if there is one."""
        return self._minimizer_set if self.continuum else None

    @cached_property
    def _minimizer_set(self) -> MinimizerSet:
        best = float(self.values.min())
        ends = Candidates._make(column[self.values <= best + MASS_TOLERANCE] for column in self.found)
        return trace_minimizers(self.prepared, self.mu, ends, best)

    @cached_property
    def _rivals(self) -> tuple[Rival, ...]:
        if self.prepared.convex:  # W is convex too
            return ()
        chosen = lowest_nearby(self.found.nus, self.values)
        chosen = chosen[self.values[chosen] > self.values.min() + MASS_TOLERANCE]
        if not len(chosen):
            return ()
        points, values = self.found.points.take(chosen, axis=0), self.values[chosen]
        with np.errstate(all="ignore"):
            probed = np.array([prober.probe(self.mu, points, values) for prober in self.prepared.probers])
        smooth, descends = np.logical_or.reduce(probed.reshape(-1, 2, len(chosen)))
        return tuple(
            Rival(self.found.nus[k], self._parameters(k), float(self.values[k]) * self.prepared.scale)
            for k, is_smooth, has_descent in zip(
                chosen.tolist(), smooth.tolist(), descends.tolist(), strict=True
            )
            if self._is_local_minimum(k, is_smooth, has_descent)
        )

    def _is_local_minimum(self, index: int, smooth: bool, descends: bool) -> bool:
        """Where no step can be taken, a point counts if it is the lowest in each of its cells."""
        stepped = not self.prepared.atlas.has_holes or self._chart(index).limit_at is None
        if stepped and (smooth or descends):
            return not descends
        lowest = self.cell_values[self.membership[:, index]]
        return not (lowest < self.values[index] - MASS_TOLERANCE).any()

    def _chart(self, index: int) -> Chart:
        return self.prepared.chart(int(self.found.origins[index]))

    def _parameters(self, index: int) -> FloatArray | None:
        return self._chart(index).parameters(self.found.points[index])
