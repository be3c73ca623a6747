"""What the session runs in its worker processes. Nothing here imports Qt."""

import time
from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING

from wassvar.base.arrays import Distribution
from wassvar.base.compiled import count_time_afresh
from wassvar.scene import Scene
from wassvar.solution import CellMinimum, Details, Solution

if TYPE_CHECKING:
    from wassvar.algebra.formulas.formula import Formula
    from wassvar.problem import Problem

REPORT_SECONDS = 0.1
"""The least time between two reports of a search, since each redraws the window."""


def load_solvers() -> None:
    import wassvar.problem  # noqa: F401


def prepare(scene: Scene) -> "Problem":
    """The scene's problem, tried once so that the window's first solve has nothing left to set up."""
    count_time_afresh(patience=2.0)  # this process solves only once, which seldom repays loading Numba
    problem = scene.problem
    first_answer(problem, scene.mu)
    _ = problem.meshes
    return problem


def first_answer(problem: "Problem", mu: Distribution, previous: Solution | None = None) -> Solution:
    """The answer if it comes at the speed of a drag, and otherwise a provisional one."""
    if problem.live:
        return problem.solve(mu)
    start = previous.minimizers[0].parameters if previous is not None and previous.minimizers else None
    return problem.quick(mu, start)


def final_answer(
    problem: "Problem", mu: Distribution, time_limit: float, progress: Callable[[Solution], object]
) -> Solution:
    """The proved answer. Meanwhile `progress` gets the best point and the bound so far."""
    reported = time.monotonic()

    def report(solution: Solution) -> None:
        nonlocal reported
        if time.monotonic() - reported > REPORT_SECONDS:
            progress(replace(solution, details=Details(), complete=False))
            reported = time.monotonic()

    solution = problem.solve(mu, time_limit=time_limit, _progress=report)
    solution.details.minimizer_set()  # traced here, so that drawing it costs the window nothing
    return solution


def cells(solution: Solution) -> tuple[CellMinimum, ...]:
    return solution.cells


def formulas(problem: "Problem", mu: Distribution) -> "tuple[Formula, ...]":
    from wassvar.algebra.pieces import formulas_in_force

    return formulas_in_force(problem, mu)
