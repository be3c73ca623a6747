"""The transport problem as a least-cost flow."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from wassvar.base.arrays import FloatArray

_MASS_PENALTY = 2.0
"""The price of making or removing mass. It exceeds every cost, so an optimal flow does neither."""

_CONSTRAINT_PENALTY = 1e4
"""The price of breaking a constraint whose terms are of size 1. If it is too low, a bound is only weaker."""


class Arcs(NamedTuple):
    """The fixed columns of a linear program. An arc takes a unit from one row to another.

    The first arcs lead to each row from a spare last one, and so are the slack variables.
    """

    ends: NDArray[np.uint32]  # (arcs, 2): the rows that it leaves and enters
    costs: FloatArray  # (arcs, 2): forwards and backwards; infinite if it is one-way


class Network:
    """Costs between n states, the largest of them 1.

    Under a metric, mass need only flow between neighbours: pairs with no state between them. Other costs
    take an arc from each state of ν to each state of μ.
    """

    def __init__(self, costs: FloatArray) -> None:
        self.costs = np.array(costs)
        n = len(costs)
        apart = costs + np.diag(np.full(n, np.inf))
        detours = (apart[:, :, None] + apart[None]).min(axis=1)
        self.is_metric = bool(
            apart.min() > 1e-12 and not costs.diagonal().any() and (costs <= detours * (1 + 1e-15)).all()
        )
        direct = costs < detours * (1 - 1e-15) if self.is_metric else np.ones((n, n), dtype=bool)
        self.neighbours = np.argwhere(np.triu(direct, 1))  # (pairs, 2)

    def rows(self, model_rows: int) -> int:
        """The number of rows of the linear program.

        The model's come first: one for each state of ν, then its constraints. Unless d is a metric, one for
        each state of μ follows.
        """
        return model_rows + (0 if self.is_metric else len(self.costs))

    def right_side(self, mu: FloatArray, model_rows: int) -> FloatArray:
        """μ in its rows, and zero in the others."""
        side = np.zeros(self.rows(model_rows))
        start = 0 if self.is_metric else model_rows
        side[start : start + len(mu)] = mu
        return side

    def arcs(self, model_rows: int, inequalities: int) -> Arcs:
        """The arcs for a model whose first constraints, this many, are ≥ 0 and whose others are = 0."""
        n, rows = len(self.costs), self.rows(model_rows)
        slacks = np.stack([np.full(rows, rows), np.arange(rows)], axis=1)
        penalties = np.full((rows, 2), _MASS_PENALTY)
        penalties[n:model_rows] = _CONSTRAINT_PENALTY
        penalties[n : n + inequalities, 1] = 0.0
        if self.is_metric:
            ends = self.neighbours
            costs = np.repeat(self.costs[ends[:, 0], ends[:, 1]][:, None], 2, axis=1)
        else:
            ends = np.indices((n, n)).reshape(2, -1).T + np.array([0, model_rows])
            costs = np.stack([self.costs.ravel(), np.full(n * n, np.inf)], axis=1)
        return Arcs(np.vstack([slacks, ends]).astype(np.uint32), np.vstack([penalties, costs]))
