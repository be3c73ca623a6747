"""The cell solver against SCIP: one solve, many at once, and each small reference model."""

import json
import time
import tracemalloc
from collections.abc import Callable
from functools import partial
from pathlib import Path
from statistics import median

import numpy as np

from benchmarks.peer import solve_with_scip
from wassvar import Problem, load_scene

_REFERENCE = Path(__file__).parents[1] / "tests" / "reference" / "distances.json"


def main() -> None:
    """Print the tables, in Markdown."""
    problem = load_scene("independence").problem
    ours, peer, call = _medians(problem, 40)  # SCIP's times spread so widely that fewer give no steady median
    print(
        "| Model | Preparation | `solve` | SCIP's solve | Ratio | SCIP's call | Ratio |\n|---"
        + "|--:" * 6
        + "|"
    )
    print(f"| independence, as in the paper | | {_comparison(ours, peer, call)} |")
    for name, (model, metric) in _reference_problems().items():
        started = time.process_time()
        other = Problem(model, metric)
        preparation = time.process_time() - started
        print(f"| {name} | {preparation:.2f} s | {_comparison(*_medians(other, 3))} |", flush=True)
    print("\n| `solve_many` | For each μ | Ratio to SCIP | Working memory |\n|--:|--:|--:|--:|")
    for count in (10**4, 10**5, 10**6):
        seconds, memory = _many(problem, count)
        print(
            f"| {count:,} | {1e6 * seconds:.1f} µs | {peer / seconds:.0f} | {memory / 1e6:.1f} MB |",
            flush=True,
        )


def _reference_problems() -> dict[str, tuple[object, object]]:
    """Each model under the first of its metrics."""
    cases = [case for case in json.loads(_REFERENCE.read_text()) if len(case["scene"]["mu"]) <= 4]
    found: dict[str, tuple[object, object]] = {}
    for case in cases:
        found.setdefault(case["name"], (case["scene"]["model"], case["scene"]["metric"]))
    return found


def _medians(problem: Problem, rounds: int) -> tuple[float, float, float]:
    """The seconds of one solve with its table of cells, of SCIP's solve, and of SCIP's whole call.

    The two take turns at the same ten random μ, so that a change in the machine's speed meets both.
    """
    ours, results = [], []
    for mus in np.random.default_rng(0).dirichlet(np.ones(problem.size), (rounds, 10)):
        ours += [_seconds(partial(_solve_all_cells, problem, mu)) for mu in mus]
        results += [solve_with_scip(problem.model, problem.metric, mu, time_limit=0.5) for mu in mus]
    return median(ours), median(r.seconds for r in results), median(r.call_seconds for r in results)


def _solve_all_cells(problem: Problem, mu: object) -> object:
    return problem.solve(mu).cells


def _many(problem: Problem, count: int) -> tuple[float, int]:
    """The seconds for each μ, and the bytes that are used beyond the input and the output."""
    mus = np.random.default_rng(1).dirichlet(np.ones(problem.size), count)
    seconds = _seconds(partial(problem.solve_many, mus))
    tracemalloc.start()
    solutions = problem.solve_many(mus)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return (
        seconds / count,
        peak - solutions.distances.nbytes - solutions.nus.nbytes - solutions.complete.nbytes,
    )


def _seconds(work: Callable[[], object]) -> float:
    started = time.process_time()
    work()
    return time.process_time() - started


def _comparison(ours: float, *peers: float) -> str:
    return " | ".join(
        [f"{1e3 * ours:.2f} ms", *(f"{1e3 * peer:.1f} ms | {peer / ours:.1f}" for peer in peers)]
    )


if __name__ == "__main__":
    main()
