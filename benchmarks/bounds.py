"""Branch and bound against SCIP at the same gap, on independence models under the Hamming metric."""

from functools import partial
from statistics import median

import numpy as np

from benchmarks.peer import faster_statement, seconds
from wassvar import Problem
from wassvar.base.rationals import read_distribution
from wassvar.base.tolerances import GAP_TOLERANCE

# A name, the shape of the table, and the number of random μ.
_CASES = (
    ("Three bits", (2, 2, 2), 21),
    ("2×3", (2, 3), 21),
    ("3×3", (3, 3), 21),
    ("Four bits", (2, 2, 2, 2), 11),
)
_PEER_SECONDS = 4.0
"""Far above SCIP's medians, so that stopping it there does not change them."""


def main() -> None:
    """Print the median CPU times over random μ, and their ratio."""
    print(
        "| Independence model | Provisional | `solve_many` | `solve` | SCIP | To `solve_many` | To `solve` |"
    )
    print("|---" + "|--:" * 6 + "|")
    for name, shape, count in _CASES:
        quick, many, ours, peer = _measure(shape, count)
        times = " | ".join(f"{1e3 * each:.1f} ms" for each in (quick, many, ours, peer))
        print(f"| {name} | {times} | {peer / many:.0f}× | {peer / ours:.0f}× |", flush=True)


def _measure(shape: tuple[int, ...], count: int) -> tuple[float, float, float, float]:
    problem = Problem({"family": "independence", "shape": shape}, "hamming")
    problem.solve(np.arange(problem.size))
    mus = [
        read_distribution(masses)
        for masses in np.random.default_rng(0).dirichlet(np.ones(problem.size), count)
    ]
    results = faster_statement(problem.model, problem.metric, mus, _PEER_SECONDS)
    for mu, result in zip(mus, results, strict=True):
        solution = problem.solve(mu)
        # SCIP lets each constraint be broken by about the gap, and there is one for each state.
        close = 2 * problem.size * GAP_TOLERANCE * problem.metric.scale
        if not solution.complete or (result.closed and abs(result.distance - solution.distance) > close):
            raise AssertionError(f"{shape} at {mu}: {solution.distance} against SCIP's {result.distance}")
    quick, many, ours = (
        median(seconds(partial(work, mu)) for mu in mus)
        for work in (problem.quick, lambda mu: problem.solve_many([mu]), problem.solve)
    )
    return quick, many, ours, median(result.seconds for result in results)


if __name__ == "__main__":
    main()
