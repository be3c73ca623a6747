"""Branch and bound against SCIP at the same gap, on independence models under the Hamming metric."""

import time
from statistics import median

import numpy as np

from benchmarks.peer import solve_with_scip
from wassvar import Problem
from wassvar.base.rationals import read_distribution
from wassvar.base.tolerances import GAP_TOLERANCE

# A name, the shape of the table, the number of random μ, and the least ratio that is wanted.
_CASES = (
    ("Three bits", (2, 2, 2), 31, 15),
    ("2×3", (2, 3), 31, 5),
    ("3×3", (3, 3), 31, 5),
    ("Four bits", (2, 2, 2, 2), 11, 2),
)
_PEER_SECONDS = 4.0
"""Far above SCIP's medians, so that stopping it there does not change them."""


def main() -> None:
    """Print the median CPU times over random μ, and their ratio."""
    print("| Independence model | Provisional answer | `solve` | Slowest `solve` | SCIP | Ratio | Target |")
    print("|---|--:|--:|--:|--:|--:|--:|")
    for name, shape, count, target in _CASES:
        quick, ours, peer = _measure(shape, count)
        seconds = (median(quick), median(ours), max(ours), median(peer))
        times = " | ".join(f"{1e3 * each:.1f} ms" for each in seconds)
        print(f"| {name} | {times} | {median(peer) / median(ours):.1f}× | {target}× |", flush=True)


def _measure(shape: tuple[int, ...], count: int) -> tuple[list[float], list[float], list[float]]:
    problem = Problem({"family": "independence", "shape": shape}, "hamming")
    problem.solve(np.arange(problem.size))
    quick, ours, peer = [], [], []
    for masses in np.random.default_rng(0).dirichlet(np.ones(problem.size), count):
        mu = read_distribution(masses, problem.size)
        started = time.process_time()
        solution = problem.solve(mu)
        solved = time.process_time()
        problem.quick(mu)
        quick.append(time.process_time() - solved)
        ours.append(solved - started)
        result = solve_with_scip(problem.model, problem.metric, mu, _PEER_SECONDS)
        peer.append(result.seconds)
        # SCIP lets each constraint be broken by about the gap, and there is one for each state.
        close = 2 * problem.size * GAP_TOLERANCE * problem.metric.scale
        if not solution.complete or (result.closed and abs(result.distance - solution.distance) > close):
            raise AssertionError(f"{shape} at {masses}: {solution.distance} against SCIP's {result.distance}")
    return quick, ours, peer


if __name__ == "__main__":
    main()
