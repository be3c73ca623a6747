"""Turn the points that a search found into a `Result`, with their plans, cells and notes."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from wassvar.base.arrays import Distribution
from wassvar.base.tolerances import ZERO_DISTANCE
from wassvar.solvers.minimizers.cells import Locator, MinimizerCells
from wassvar.solvers.minimizers.ties import Verdict
from wassvar.solvers.result import MinimizerSet, Result

TIME_LIMIT, WORK_LIMIT, UNRESOLVED = (
    "at its time limit",
    "at its work limit",
    "at a point that it cannot resolve",
)
"""Why a search may stop before its bound has closed."""

NO_EXACT_POINT = "at a point that it cannot confirm to be on the model"
"""The one such cause that leaves the upper end of the interval in doubt."""


def answer(
    locator: Locator,
    mu: Distribution,
    verdict: Verdict,
    lower_bound: float | None = None,
    stopped: str | None = None,
    notes: Sequence[str] = (),
) -> Result:
    """The result, in the units of d. It is complete if it has a bound, and `stopped` is the empty string."""
    masses, scale, complete = np.array(mu, dtype=float), locator.scale, stopped == ""
    locate = locator.locate if complete else locator.follow
    located = tuple(locate(masses, np.maximum(each.nu, 0.0), each.parameters) for each in verdict.minimizers)
    distance = verdict.value * scale if verdict.value > ZERO_DISTANCE else 0.0
    if lower_bound is not None:
        lower_bound = max(min(lower_bound, verdict.value - 1e-13), 0.0) * scale
    said = []
    if stopped == NO_EXACT_POINT:
        said.append(
            f"The search stopped {stopped}. The distance is at least {lower_bound:.9g}, and may be above the "
            f"{distance:.9g} that is shown."
        )
    elif stopped:
        said.append(
            f"The search stopped {stopped}. The distance lies between {lower_bound:.9g} and {distance:.9g}, "
            "and the minimizers shown are the best points found."
        )
    if verdict.crowded:
        said.append("The minimizers are too many to be sure that all of them are listed.")
    return Result(
        mu,
        distance,
        tuple(each.minimizer for each in located),
        verdict.continuum,
        lower_bound,
        complete,
        (*said, *notes),
        MinimizerCells(distance, located),
        complete and verdict.certain,
    )


def with_curve(result: Result, trace: Callable[[], MinimizerSet | None]) -> Result:
    """Add to a result from `answer` the function that traces its continuum when it is drawn."""
    assert isinstance(result.details, MinimizerCells)
    return replace(result, details=replace(result.details, trace=trace))
