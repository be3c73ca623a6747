"""The cell solver against SCIP: one solve, many at once, and each small reference model."""

import json
import time
import tracemalloc
from fractions import Fraction
from functools import partial
from pathlib import Path
from statistics import median

import numpy as np

from benchmarks.peer import STATEMENTS, faster_statement, seconds, solve_with_scip
from wassvar import Problem, load_scene

_REFERENCE = Path(__file__).parents[1] / "tests" / "reference" / "distances.json"


def main() -> None:
    """Print the tables, in Markdown."""
    problem = load_scene("independence").problem
    ours, peer = _medians(problem, 200)  # SCIP's times spread so widely that fewer give no steady median
    print("| Model | Preparation | `solve` | SCIP | Ratio |\n|---" + "|--:" * 4 + "|")
    print(f"| independence, as in the paper | | {_comparison(ours, peer)} |")
    for name, (model, metric) in _reference_problems().items():
        started = time.process_time()
        other = Problem(model, metric)
        preparation = time.process_time() - started
        print(f"| {name} | {preparation:.2f} s | {_comparison(*_medians(other, 21))} |", flush=True)

    print("\n| `solve_many` | For each μ | Ratio to SCIP | Working memory |\n|--:|--:|--:|--:|")
    for count in (10**4, 10**6):
        each, memory = _many(problem, count)
        print(f"| {count:,} | {1e6 * each:.1f} µs | {peer / each:.0f} | {memory / 1e6:.1f} MB |", flush=True)
    step, peer = _metric_step()
    print(f"\nA step of the metric takes {1e3 * step:.1f} ms, and SCIP's solve {1e3 * peer:.1f} ms.")


def _metric_step() -> tuple[float, float]:
    """`with_constants` and `solve` within one cone, and SCIP's solve of the same problems."""
    scene, ours, peers = load_scene("weighted-bits"), [], []
    for step in range(60):
        started = time.process_time()
        moved = scene.with_constants(w=Fraction(300 + 7 * step, 1000))
        moved.problem.solve(moved.mu)
        ours.append(time.process_time() - started)
        peers.append(
            [solve_with_scip(moved.model, moved.metric, moved.mu, 2.0, each).seconds for each in STATEMENTS]
        )
    return median(ours), float(np.median(peers, axis=0).min())


def _reference_problems() -> dict[str, tuple[object, object]]:
    """Each model under the first of its metrics."""
    cases = [case for case in json.loads(_REFERENCE.read_text()) if len(case["scene"]["mu"]) <= 4]
    found: dict[str, tuple[object, object]] = {}
    for case in cases:
        found.setdefault(case["name"], (case["scene"]["model"], case["scene"]["metric"]))
    return found


def _medians(problem: Problem, count: int) -> tuple[float, float]:
    """The seconds of one solve, and of SCIP's in its faster statement, at the same random μ."""
    mus = np.random.default_rng(0).dirichlet(np.ones(problem.size), count).tolist()
    problem.solve(mus[0])
    peer = median(result.seconds for result in faster_statement(problem.model, problem.metric, mus, 0.5))
    return median(seconds(partial(problem.solve, mu)) for mu in mus), peer


def _many(problem: Problem, count: int) -> tuple[float, int]:
    """The seconds for each μ, and the bytes that are used beyond the input and the output."""
    mus = np.random.default_rng(1).dirichlet(np.ones(problem.size), count)
    taken = seconds(partial(problem.solve_many, mus))
    tracemalloc.start()
    solutions = problem.solve_many(mus)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return (
        taken / count,
        peak
        - solutions.distances.nbytes
        - solutions.nus.nbytes
        - solutions.complete.nbytes
        - solutions.lower_bounds.nbytes,
    )


def _comparison(ours: float, *peers: float) -> str:
    return " | ".join(
        [f"{1e3 * ours:.2f} ms", *(f"{1e3 * peer:.1f} ms | {peer / ours:.1f}" for peer in peers)]
    )


if __name__ == "__main__":
    main()
