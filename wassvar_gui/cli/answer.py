"""All that `wassvar solve` finds, and its form as JSON."""

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from wassvar.base.arrays import FloatArray
from wassvar.base.errors import InputError
from wassvar.base.rationals import number_to_json
from wassvar.scene import Scene
from wassvar.solution import Solution
from wassvar.statistics.likelihood import Comparison, compare_estimates

if TYPE_CHECKING:
    from wassvar.algebra.exact import ExactSolution
    from wassvar.tables.importing import Data

_UNFINISHED = (
    "The search stopped before its bound closed: this is the best point so far, and may not be a minimizer."
)


@dataclass(frozen=True)
class Answer:
    scene: Scene
    solution: Solution
    likelihood: Comparison
    data: "Data | None"  # where μ came from a table
    exact: "ExactSolution | None"
    refusal: str  # why there is no exact answer, if one was asked for

    @classmethod
    def of(cls, scene: Scene, data: "Data | None", exactly: bool, time_limit: float | None) -> "Answer":
        """Solve the scene at its μ."""
        solution = scene.problem.solve(scene.mu, time_limit=time_limit)
        exact, refusal = None, ""
        try:
            exact = solution.exact() if exactly else None
        except InputError as error:
            refusal = f"There is no exact answer: {error}."
        return cls(scene, solution, compare_estimates(solution), data, exact, refusal)

    @property
    def notes(self) -> list[str]:
        """What to know before trusting the distance."""
        unexplained = not self.solution.complete and self.solution.notes == self.scene.metric.notes
        return list(filter(None, [*self.solution.notes, _UNFINISHED * unexplained, self.refusal]))


def answer_json(answer: Answer) -> dict[str, Any]:
    """Rows and columns of a plan are counted from 1, as in a scene file."""
    solution, estimate = answer.solution, answer.likelihood.estimate
    result: dict[str, Any] = {
        "states": list(answer.scene.state_names),
        "mu": [number_to_json(mass) for mass in solution.mu],
        "distance": float(solution.distance),
    }
    if solution.lower_bound is not None:
        result["lower_bound"] = float(solution.lower_bound)
    result |= {
        "complete": bool(solution.complete),
        "continuum": bool(solution.continuum),
        "notes": answer.notes,
        "minimizers": [
            _point(m.nu, m.parameters) | {"plan": m.plan.tolist(), "cells": list(map(int, m.cells))}
            for m in solution.minimizers
        ],
        "likelihood": _point(estimate.nu, estimate.parameters)
        | {
            "distance": answer.likelihood.distance,
            "divergence": _finite(estimate.divergence),
            "minimizer_divergence": _finite(answer.likelihood.minimizer_divergence),
            "proved": bool(estimate.proved),
        },
    }
    if answer.data:
        counts = [number_to_json(count) for count in answer.data.counts]
        result["data"] = {"counts": counts, "labels": answer.data.labels, "notes": answer.data.notes}
    if answer.exact:
        from wassvar.algebra.exact import exact_json

        result["exact"] = exact_json(answer.exact)
    elif answer.refusal:
        result["exact"] = None
    result["cells"] = [
        {
            "label": int(cell.label),
            "support": [[int(i) + 1, int(j) + 1] for i, j in cell.support],
            "minimum": _finite(cell.minimum),
        }
        for cell in solution.cells
    ]
    return result


def _point(nu: FloatArray, parameters: FloatArray | None) -> dict[str, Any]:
    return {"nu": nu.tolist()} | ({} if parameters is None else {"parameters": parameters.tolist()})


def _finite(value: float | None) -> float | None:
    return float(value) if value is not None and math.isfinite(value) else None
