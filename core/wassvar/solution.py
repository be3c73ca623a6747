"""The public answer for one μ: a solver's result, with the problem that it answers."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from wassvar.base.arrays import FloatArray
from wassvar.base.checks import counted
from wassvar.solvers.result import CellMinimum, Details, Minimizer, Result, Rival

if TYPE_CHECKING:
    from wassvar.algebra.exact import ExactSolution
    from wassvar.problem import Problem

__all__ = ["CellMinimum", "Details", "Minimizer", "Rival", "Solution"]

_MOST_SHOWN = 6


@dataclass(frozen=True, eq=False, repr=False)
class Solution(Result):
    """W(μ, model) with the points that attain it."""

    problem: "Problem" = field(kw_only=True, repr=False)

    def exact(self) -> "ExactSolution":
        """The distance and the minimizers as algebraic numbers, with ties decided exactly."""
        from wassvar.algebra.exact import solve_exactly

        return solve_exactly(self.problem, self)

    def __repr__(self) -> str:
        points = "".join(f"\n  ν* = {_listed(each.nu)}" for each in self.minimizers[:_MOST_SHOWN])
        notes = "".join(f"\n  Note: {note}" for note in self.notes)
        relation = "=" if self.complete else "≤"
        return f"<Solution W {relation} {self.distance:.12g}, {self._count()}{points}{notes}>"

    def _repr_latex_(self) -> str:
        relation, doubt = (
            "=" if self.complete else r"\le",
            "" if self.minimizers_proved else ", not proved to be all",
        )
        rows = [
            rf"W(\mu, \mathcal M) &{relation} {self.distance:.12g} \quad \text{{({self._count()}{doubt})}}"
        ]
        rows += [
            rf"\nu^* &= {_listed(each.nu)}".replace("…", r"\ldots") for each in self.minimizers[:_MOST_SHOWN]
        ]
        return "$\\begin{aligned}" + r" \\ ".join(rows) + "\\end{aligned}$"

    def _count(self) -> str:
        if not self.complete:
            return "the best point so far"
        return "a continuum of minimizers" if self.continuum else counted(len(self.minimizers), "minimizer")


def _listed(nu: FloatArray) -> str:
    return (
        "("
        + ", ".join(f"{abs(round(mass, 12)):.5g}" for mass in nu[:9].tolist())
        + ", …" * (len(nu) > 9)
        + ")"
    )
