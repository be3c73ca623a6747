"""The public answer for one μ: a solver's result, with the problem that it answers."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from wassvar.solvers.result import CellMinimum, Details, Minimizer, Result, Rival

if TYPE_CHECKING:
    from wassvar.algebra.exact import ExactSolution
    from wassvar.problem import Problem

__all__ = ["CellMinimum", "Details", "Minimizer", "Rival", "Solution"]


@dataclass(frozen=True, eq=False)
class Solution(Result):
    """W(μ, model) with the points that attain it."""

    problem: "Problem" = field(kw_only=True, repr=False)

    def exact(self) -> "ExactSolution":
        """The distance and the minimizers as algebraic numbers, with ties decided exactly."""
        from wassvar.algebra.exact import solve_exactly

        return solve_exactly(self.problem, self)
