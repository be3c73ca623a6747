"""W(μ, model) and its minimizers as algebraic numbers. Nothing here is read off digits."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np

from wassvar.algebra.budget import OutOfReach
from wassvar.algebra.least_cost import least_cost, least_cost_points
from wassvar.algebra.numbers import ExactNumber, exact_number, number_json, number_latex
from wassvar.algebra.patches.minimum import minimum_over_patches
from wassvar.algebra.setting import Setting
from wassvar.base.arrays import Distribution
from wassvar.base.limits import MAX_EQUATION_STATES
from wassvar.base.tolerances import SURELY_FARTHER
from wassvar.models.kinds import Finite, Parametrised
from wassvar.solvers.cells.minimizers import exact_minimum
from wassvar.solvers.result import Result
from wassvar.solvers.scope import is_whole_simplex


@dataclass(frozen=True)
class ExactMinimizer:
    """A point of the model at which W(μ, ν) is least."""

    nu: tuple[ExactNumber, ...]
    parameters: tuple[ExactNumber, ...] | None  # one preimage, if the model is parametrised and attains ν


@dataclass(frozen=True)
class ExactSolution:
    """The distance with every minimizer, ties decided exactly."""

    distance: ExactNumber
    minimizers: tuple[ExactMinimizer, ...]  # of a continuum: some of its points
    continuum: bool

    def _repr_latex_(self) -> str:
        rows = [f"W &= {number_latex(self.distance)}"]
        rows += [
            rf"\nu^* &= \left({', '.join(map(number_latex, each.nu))}\right)" for each in self.minimizers[:8]
        ]
        return "$\\begin{aligned}" + r" \\ ".join(rows) + "\\end{aligned}$"


def solve_exactly(problem: Setting, solution: Result) -> ExactSolution:
    """The exact answer at a solution's μ. Raises `OutOfReach`, with the reason, where it cannot be had."""
    if isinstance(problem.model, Finite):
        return _nearest_points(problem, problem.model, solution.mu)
    if prepared := problem.elimination():
        least = exact_minimum(prepared, solution.mu)
        if any(minimizer.point.chart.approximate for minimizer in least.minimizers):
            raise OutOfReach("a minimizer is a limit of the model at irrational parameters")
        distance, continuum = least.distance, least.continuum
        points = [(minimizer.nu, minimizer.parameters) for minimizer in least.minimizers]
    elif isinstance(problem.model, Parametrised):
        distance, points, continuum = minimum_over_patches(problem, problem.model, solution)
    elif not is_whole_simplex(problem.model):
        raise OutOfReach(
            f"a model without parameters is solved exactly on up to {MAX_EQUATION_STATES} states"
        )
    else:
        corners = least_cost_points(problem.metric.entries, solution.mu)
        return _rational(least_cost(problem.metric.entries, solution.mu), corners, len(corners) > 1)
    minimizers = (
        ExactMinimizer(tuple(map(exact_number, nu)), tuple(map(exact_number, preimage or ())) or None)
        for nu, preimage in points
    )
    return ExactSolution(exact_number(distance), tuple(minimizers), continuum)


def exact_json(exact: ExactSolution) -> dict[str, Any]:
    """What `wassvar solve --exact --json` prints under "exact"."""

    def point(minimizer: ExactMinimizer) -> dict[str, Any]:
        parts = {"nu": minimizer.nu, "parameters": minimizer.parameters}
        return {key: list(map(number_json, numbers)) for key, numbers in parts.items() if numbers}

    minimizers = list(map(point, exact.minimizers))
    return number_json(exact.distance) | {"minimizers": minimizers, "continuum": exact.continuum}


def _nearest_points(problem: Setting, model: Finite, mu: Distribution) -> ExactSolution:
    rough = problem.transport.distance(np.array(mu, dtype=float), model.array)
    (near,) = (rough <= rough.min() + SURELY_FARTHER * problem.metric.scale).nonzero()
    distances = {model.points[k]: problem.transport.exact_distance(mu, model.points[k]) for k in near}
    least = min(distances.values())
    nearest = sorted(point for point, distance in distances.items() if distance == least)
    return _rational(least, nearest, False)


def _rational(distance: Fraction, points: list[Distribution], continuum: bool) -> ExactSolution:
    minimizers = tuple(ExactMinimizer(tuple(map(exact_number, point)), None) for point in points)
    return ExactSolution(exact_number(distance), minimizers, continuum)
