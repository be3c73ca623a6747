"""The base of the solvers that need no search: they list a few candidates and take the lowest."""

from collections.abc import Callable, Iterable
from functools import partial

import numpy as np

from wassvar.base.arrays import Distribution, FloatArray
from wassvar.base.tolerances import WIDE_SPREAD
from wassvar.solvers.arguments import Rows
from wassvar.solvers.protocol import Solver
from wassvar.solvers.result import Results

ExactRows = Callable[[int], Distribution]
"""Gives the μ with this index as exact fractions."""


SolvedBlock = tuple[FloatArray, FloatArray, Iterable[FloatArray | None]]
"""The distances (m,), one minimizer for each (m, n), and its parameters if the model has any."""


class DirectSolver(Solver):
    """Solves many μ a block at a time."""

    bounded = False
    wide: bool
    """Whether the entries of d differ by more than `WIDE_SPREAD`, so that small distances need exact work."""

    def solve_block(self, mus: FloatArray, exact: ExactRows) -> SolvedBlock:
        """Solve for normalised rows (m, n), at most `block` of them."""
        raise NotImplementedError

    def solve_many(self, rows: Rows, time_limit: float | None = None) -> Results:
        results = Results.empty(len(rows), rows.size, rows.parameters)
        for start in range(0, len(rows), self.block):
            block = slice(start, start + self.block)
            distances, nus, fitted = self.solve_block(
                rows.normalised(block), partial(rows.exact, start=start)
            )
            results.distances[block], results.nus[block] = distances, nus
            if rows.parameters:
                for row, parameters in enumerate(fitted, start):
                    results.put_parameters(row, parameters)
        if self.wide:
            for row in np.flatnonzero(results.distances < self.scale / WIDE_SPREAD).tolist():
                results.put(row, self.solve(rows.exact(row)))
        results.lower_bounds[:] = results.distances
        return results
