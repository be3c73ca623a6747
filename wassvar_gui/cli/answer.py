"""All that `wassvar solve` finds, and its form as JSON."""

import argparse
import math
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, Any

import wassvar
from wassvar.base.arrays import FloatArray
from wassvar.base.errors import InputError
from wassvar.base.limits import most_cells
from wassvar.base.rationals import number_to_json
from wassvar.scene import Scene
from wassvar.solution import Solution
from wassvar.statistics.likelihood.estimate import EstimateComparison, compare_estimates

if TYPE_CHECKING:
    from wassvar.algebra.exact import ExactSolution
    from wassvar.statistics.fit_test import FitTest
    from wassvar.statistics.interval import Interval
    from wassvar.tables.importing import Data

_UNFINISHED = (
    "The search stopped before its bound closed: this is the best point so far, and may not be a minimizer."
)


@dataclass(frozen=True)
class Answer:
    """What `solve` and `fit` print: the solution, and whatever else their options ask for."""

    scene: Scene
    solution: Solution
    likelihood: EstimateComparison
    data: "Data | None"  # where μ came from a table
    exact: "ExactSolution | None"
    refusal: str  # why there is no exact answer, if one was asked for
    test: "FitTest | None"
    interval: "Interval | None"
    reading: tuple[str, ...]  # how a table was read

    @property
    def notes(self) -> list[str]:
        """What to know before trusting the distance."""
        unexplained = not self.solution.complete and self.solution.notes == self.scene.metric.notes
        warnings = self.data.warnings if self.data else ()
        return list(filter(None, [*warnings, *self.solution.notes, _UNFINISHED * unexplained, self.refusal]))


def find_answer(
    scene: Scene, arguments: argparse.Namespace, data: "Data | None" = None, reading: tuple[str, ...] = ()
) -> Answer:
    """Solve the scene at its μ, with all that the options ask for."""
    if (arguments.test or arguments.interval) and scene.counts is None:
        raise InputError("a test or an interval needs the sample size: give μ as whole counts")
    problem, counts, seconds = scene.problem, scene.counts, arguments.time_limit
    with _status() as tell:
        solution = problem.solve(scene.mu, time_limit=seconds, _progress=tell and partial(_narrowing, tell))
        exact, refusal = None, ""
        try:
            exact = solution.exact() if arguments.exact else None
        except InputError as error:
            refusal = f"There is no exact answer: {error}."
        progress = None if tell is None else lambda share: tell(f"Resampling: {share:.0%}")
        options = {"seed": arguments.seed, "_time_limit": seconds, "_progress": progress}
        # `wassvar` imports these two only when they are used.
        test = wassvar.goodness_of_fit(problem, counts, **options) if arguments.test else None
        interval = wassvar.confidence_interval(problem, counts, **options) if arguments.interval else None
    return Answer(scene, solution, compare_estimates(solution), data, exact, refusal, test, interval, reading)


@contextmanager
def _status() -> Iterator[Callable[[str], None] | None]:
    """Give a function that shows progress on one line of a terminal, or None where there is no terminal."""
    if sys.stderr is None or not sys.stderr.isatty():
        yield None
        return
    from tqdm import tqdm

    with tqdm(bar_format="{desc} [{elapsed}]", leave=False, delay=0.5) as bar:

        def tell(text: str) -> None:
            bar.set_description_str(text, refresh=False)
            bar.update()

        yield tell


def _narrowing(tell: Callable[[str], None], solution: Solution) -> None:
    tell(f"{solution.lower_bound or 0:.7g} ≤ W ≤ {solution.distance:.7g}")


def answer_json(answer: Answer) -> dict[str, Any]:
    """The answer with the keys that docs/command-line.md lists. Rows and columns count from 1."""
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
        "minimizers_proved": bool(solution.minimizers_proved),
        "sample_size": answer.scene.sample_size,
        "notes": _json_notes(answer),
        "minimizers": [
            _point(m.nu, m.parameters)
            | {"plan": m.plan.tolist(), "cells": list(map(int, m.cells)), "face_dimension": m.face_dimension}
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
    if data := answer.data:
        counts = [number_to_json(count) for count in data.counts]
        result["data"] = {"counts": counts, "labels": data.labels, "notes": [*data.notes, *data.warnings]}
    if test := answer.test:
        chi = test.chi_square
        result["test"] = {
            "pvalue": test.pvalue,
            "standard_error": test.standard_error,
            "resamples": test.resamples,
            "undecided": test.undecided,
            "method": test.method,
            "chi_square": {
                "statistic": _finite(chi.statistic),
                "degrees_of_freedom": chi.degrees_of_freedom,
                "pvalue": chi.pvalue,
            },
        }
    if interval := answer.interval:
        result["interval"] = {"low": interval.low, "high": interval.high, "level": interval.level}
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


def _json_notes(answer: Answer) -> list[str]:
    """All the notes in one list: on the table, the distance, the test and the lists of cells."""
    notes = [*answer.reading, *answer.notes, *(answer.test.notes if answer.test else ())]
    most = most_cells(answer.scene.size)
    if any(len(minimizer.cells) >= most for minimizer in answer.solution.minimizers):
        notes.append(f"The list of a minimizer's cells is cut at {most}: it may lie in more.")
    return notes


def _point(nu: FloatArray, parameters: FloatArray | None) -> dict[str, Any]:
    return {"nu": nu.tolist()} | ({} if parameters is None else {"parameters": parameters.tolist()})


def _finite(value: float | None) -> float | None:
    return float(value) if value is not None and math.isfinite(value) else None
