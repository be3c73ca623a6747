"""The peer that speed is measured against: the same problem, given to the global solver SCIP."""

import time
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import pyscipopt
from pyscipopt import quicksum

from wassvar.base.tolerances import GAP_TOLERANCE
from wassvar.models.kinds import Finite, Implicit, Model, Parametrised
from wassvar.polynomials.rings import Polynomial, to_fraction
from wassvar.transport.metric import Metric


@dataclass(frozen=True)
class PeerResult:
    """What SCIP found, and how long it took."""

    distance: float
    seconds: float  # of its solve alone
    call_seconds: float  # with setting SCIP up and stating the problem, which each μ needs
    closed: bool  # False if it stopped at the time limit


def solve_with_scip(
    model: Model, metric: Metric, mu: Sequence[Fraction | float], time_limit: float = 20.0
) -> PeerResult:
    """Minimise the cost of a plan whose columns sum to μ and whose rows sum to a point of the model.

    SCIP keeps its default settings, and stops at the gap at which branch and bound does.
    """
    called, states = time.process_time(), range(metric.size)
    scip = pyscipopt.Model()
    scip.hideOutput()
    scip.setParam("limits/absgap", GAP_TOLERANCE)
    scip.setParam("limits/time", time_limit)
    nu = [scip.addVar(lb=0, ub=1) for _ in states]
    plan = [[scip.addVar(lb=0, ub=1) for _ in states] for _ in states]
    for i in states:
        scip.addCons(quicksum(plan[i]) == nu[i])
        scip.addCons(quicksum(row[i] for row in plan) == float(mu[i] / sum(mu)))
    costs = metric.array / metric.scale
    scip.setObjective(quicksum(float(costs[i, j]) * plan[i][j] for i in states for j in states))
    if isinstance(model, Parametrised):
        _on_image(scip, model, nu)
    elif isinstance(model, Implicit):
        for polynomial in model.polynomials:
            if not polynomial.is_zero():
                scip.addCons(_expression(polynomial, nu) == 0)
    else:
        _among_points(scip, model, nu)
    started = time.process_time()
    scip.optimize()
    ended = time.process_time()
    closed = scip.getStatus() != "timelimit"
    return PeerResult(scip.getPrimalbound() * metric.scale, ended - started, ended - called, closed)


def _on_image(scip: Any, model: Parametrised, nu: list[Any]) -> None:
    groups = [[scip.addVar(lb=0, ub=1) for _ in group] for group in model.groups]
    for group in groups:
        if len(group) > 1:
            scip.addCons(quicksum(group) <= 1)
    parameters = [parameter for group in groups for parameter in group]
    denominator = _expression(model.denominator, parameters)
    for mass, numerator in zip(nu, model.numerators, strict=True):
        scip.addCons(mass * denominator == _expression(numerator, parameters))


def _among_points(scip: Any, model: Finite, nu: list[Any]) -> None:
    chosen = [scip.addVar(vtype="B") for _ in model.points]
    scip.addCons(quicksum(chosen) == 1)
    for mass, column in zip(nu, model.array.T.tolist(), strict=True):
        scip.addCons(mass == quicksum(entry * flag for entry, flag in zip(column, chosen, strict=True)))


def _expression(polynomial: Polynomial, variables: list[Any]) -> Any:
    return quicksum(
        float(to_fraction(coefficient))
        * pyscipopt.quickprod(
            variable ** int(power) for variable, power in zip(variables, powers, strict=True)
        )
        for powers, coefficient in polynomial.terms()
    )
