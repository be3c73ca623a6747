"""What the solvers share that list a few candidates and take the lowest, with no search."""

from collections.abc import Callable
from functools import partial

import numpy as np

from wassvar.base.arrays import Distribution, FloatArray
from wassvar.base.tolerances import WIDE_SPREAD
from wassvar.solvers.arguments import Rows
from wassvar.solvers.protocol import Solver
from wassvar.solvers.result import Results

ExactRows = Callable[[int], Distribution]
"""Gives the row with this index exactly."""


class DirectSolver(Solver):
    """Solves many μ a block at a time."""

    bounded = False
    wide: bool
    """Whether the entries of d differ by more than `WIDE_SPREAD`, so that small distances need exact work."""

    def solve_block(self, mus: FloatArray, exact: ExactRows) -> tuple[FloatArray, FloatArray]:
        """Distances (m,) and minimizers (m, n) for normalised rows, at most `block` of them."""
        raise NotImplementedError

    def block_parameters(self, mus: FloatArray, exact: ExactRows) -> list[FloatArray | None]:
        """The parameters of the minimizers that `solve_block` gives."""
        return []

    def solve_many(self, rows: Rows, time_limit: float | None = None) -> Results:
        results = Results.empty(len(rows), rows.size, rows.parameters)
        for start in range(0, len(rows), self.block):
            block = slice(start, start + self.block)
            found = self.solve_block(rows.normalised(block), partial(rows.exact, start=start))
            results.distances[block], results.nus[block] = found
            if rows.parameters:
                fitted = self.block_parameters(rows.normalised(block), partial(rows.exact, start=start))
                for row, parameters in enumerate(fitted, start):
                    results.put_parameters(row, parameters)
        if self.wide:
            for row in np.flatnonzero(results.distances < self.scale / WIDE_SPREAD).tolist():
                results.put(row, self.solve(rows.exact(row)))
        results.lower_bounds[:] = results.distances
        return results
