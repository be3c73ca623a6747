"""Solvers against each other and disguised copies: `python -m benchmarks.crosscheck PROBLEMS [SEED]`."""

import sys
from collections.abc import Iterator
from typing import Any

import numpy as np

from wassvar import Problem, binomial, independence, multinomial
from wassvar.base.arrays import IntArray
from wassvar.base.tolerances import GAP_TOLERANCE
from wassvar.models.kinds import Parametrised
from wassvar.solvers.arguments import Rows
from wassvar.solvers.bounds.solver import BoundSolver
from wassvar.solvers.curves import CurveSolver

_MODELS: tuple[tuple[dict[str, Any], dict[str, Any] | None], ...] = (
    (binomial(2), {"equations": ["x2^2 = 4 x1 x3"]}),
    (independence(2, 2), {"equations": ["x1 x4 = x2 x3"]}),
    (binomial(3), None),
    ({"parameters": ["p"], "coordinates": ["2 + p", "1 - p", "1 - p", "p"]}, None),
    ({"parameters": ["p"], "coordinates": ["1", "3p - 1", "p^2"]}, None),
    (independence(2, 3), None),
    (multinomial(2, 3), None),
    (independence(2, 2, 2), None),
)
"""Each by parameters, and some by equations too."""

_MANY, _FEW = 2000, 8
"""How many μ a round gives to solvers that take microseconds, and to those that search."""


def disagreements(count: int, seed: int) -> Iterator[str]:
    """Check at least this many problems, and describe each on which two answers differ."""
    random, done = np.random.default_rng(seed), 0
    while done < count:
        for spec, equations in _MODELS:
            n = len(spec["coordinates"])
            costs = random.integers(1, random.choice([2, 4, 30]), (n, n))
            costs = np.triu(costs, 1) + np.triu(costs, 1).T  # often not a metric
            problem = Problem(spec, costs)
            mus = _distributions(
                problem, min(_MANY if problem.live else _FEW, count // len(_MODELS) + 1), random
            )
            yield from _compare(problem, spec, equations, mus, random)
            done += len(mus)


def _distributions(problem: Problem, count: int, random: np.random.Generator) -> IntArray:
    """In turn: random, symmetric, on the boundary, and near the model."""
    assert isinstance(problem.model, Parametrised)
    n, k = problem.size, len(problem.model.parameters)
    near = np.maximum(problem.model.evaluate(random.dirichlet(np.ones(k + 1), count)[:, 1:]), 0)
    kinds = np.array(
        [
            random.integers(1, 1000, (count, n)),
            random.integers(1, 3, (count, n)) + random.choice([0, 3, 30], (count, 1)),
            random.integers(1, 9, (count, n)) * random.integers(0, 2, (count, n)),
            (near * random.choice([100, 10_000], (count, 1))).round() + random.integers(0, 2, (count, n)),
        ],
        dtype=np.int64,
    )[np.arange(count) % 4, np.arange(count)]
    return np.asarray(kinds + (kinds.sum(axis=1, keepdims=True) == 0))


def _compare(
    problem: Problem,
    spec: dict[str, Any],
    equations: dict[str, Any] | None,
    mus: IntArray,
    random: np.random.Generator,
) -> Iterator[str]:
    assert isinstance(problem.model, Parametrised)
    costs, order = problem.metric.array.astype(int), random.permutation(problem.size)
    flipped = [
        text.replace("p", "(1-p)") if "p" in spec["parameters"] else text for text in spec["coordinates"]
    ]
    copy = Problem(spec | {"coordinates": [flipped[state] for state in order]}, costs[np.ix_(order, order)])
    others = {"a relabelled and reparametrised copy": copy.solve_many(mus[:, order]).distances}
    if equations:
        others["its equations"] = Problem(equations, costs).solve_many(mus).distances
    for kind in (BoundSolver, *[CurveSolver] * (len(problem.model.parameters) == 1)):
        others[kind.__name__] = (
            kind(problem.model, problem.transport).solve_many(Rows(mus[:_FEW], problem.size)).distances
        )
    distances = problem.solve_many(mus).distances
    for name, theirs in others.items():
        tolerance = 1e-11 if problem.live and "Solver" not in name else GAP_TOLERANCE
        for row in np.flatnonzero(
            np.abs(theirs - distances[: len(theirs)]) > tolerance * problem.metric.scale
        ):
            yield f"{spec} {costs.tolist()} {mus[row].tolist()}: {distances[row]}, {theirs[row]} by {name}"
    for mu in mus[:_FEW]:
        ours, theirs_ = problem.solve(mu), copy.solve(mu[order])
        shapes = [(each.continuum, 0 if each.continuum else len(each.minimizers)) for each in (ours, theirs_)]
        if (ours.minimizers_proved or theirs_.minimizers_proved) and shapes[0] != shapes[1]:
            yield f"{spec} {costs.tolist()} {mu.tolist()}: the lists of minimizers are {shapes}"


if __name__ == "__main__":
    faults = 0
    for fault in disagreements(int(sys.argv[1]), int(sys.argv[2]) if sys.argv[2:] else 0):
        faults += 1
        print(fault, flush=True)
    print(f"{faults} disagreements")
    sys.exit(faults > 0)
