"""Branch and bound against SCIP at the same gap, on independence models under the Hamming metric."""

import time
from statistics import median

import numpy as np

from benchmarks.peer import solve_with_scip
from wassvar import Problem
from wassvar.rationals import read_distribution

# The shape of the table, the number of random μ, and the least ratio that is wanted.
_CASES = (((2, 2, 2), 21, 15), ((2, 3), 21, 5), ((3, 3), 21, 5), ((2, 2, 2, 2), 9, 2))


def run() -> None:
    """Print the median CPU times over random μ, and their ratio."""
    print(f"{'independence':<14}{'quick':>10}{'solve':>10}{'slowest':>10}{'SCIP':>11}{'ratio':>8}{'target':>8}")
    for shape, count, target in _CASES:
        quick, ours, peer = _measure(shape, count)
        times = "".join(f"{1e3 * seconds:>7.1f} ms" for seconds in (median(quick), median(ours), max(ours)))
        name, ratio = "×".join(map(str, shape)), median(peer) / median(ours)
        print(f"{name:<14}{times}{1e3 * median(peer):>8.1f} ms{ratio:>8.1f}{target:>8}")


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
        result = solve_with_scip(problem.model, problem.metric, mu)
        peer.append(result.seconds)
        if not solution.complete or (result.closed and abs(result.distance - solution.distance) > 1e-4):
            raise AssertionError(f"{shape} at {masses}: {solution.distance} against SCIP's {result.distance}")
    return quick, ours, peer


if __name__ == "__main__":
    run()
