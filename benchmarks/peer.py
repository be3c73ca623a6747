"""The peer that speed is measured against: the same problem, given to the global solver SCIP."""

import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from statistics import median
from typing import Any, Literal

import numpy as np
import pyscipopt
from pyscipopt import quicksum

from wassvar.base.arrays import FloatArray
from wassvar.base.tolerances import GAP_TOLERANCE
from wassvar.models.kinds import Finite, Implicit, Model, Parametrised
from wassvar.polynomials.rings import Polynomial, to_fraction
from wassvar.transport.metric import Metric

Statement = Literal["plan", "flow"]
STATEMENTS: tuple[Statement, ...] = ("plan", "flow")


@dataclass(frozen=True)
class PeerResult:
    """What SCIP found, and how long it took."""

    distance: float
    seconds: float  # of its solve alone
    statement: Statement
    closed: bool  # False if it stopped at the time limit


def solve_with_scip(
    model: Model,
    metric: Metric,
    mu: Sequence[Fraction | float],
    time_limit: float = 20.0,
    statement: Statement = "plan",
) -> PeerResult:
    """Minimise the cost of moving μ to a point of the model.

    The unknowns are an n × n plan, or a flow between neighbouring states. Only a metric has such a flow, so
    other costs get the plan. SCIP keeps its default settings, and stops at the gap at which we do.
    """
    costs, masses = metric.array / metric.scale, [float(mass / sum(mu)) for mass in mu]
    edges = _neighbours(costs) if statement == "flow" and not metric.notes else None
    scip = pyscipopt.Model()
    scip.hideOutput()
    scip.setParam("limits/absgap", GAP_TOLERANCE)
    scip.setParam("limits/time", time_limit)
    scip.setParam("timing/clocktype", 1)  # processor time
    nu = [scip.addVar(lb=0, ub=1) for _ in masses]
    if edges is None:
        _by_plan(scip, costs, masses, nu)
    else:
        _by_flow(scip, costs, edges, masses, nu)
    if isinstance(model, Parametrised):
        _on_image(scip, model, nu)
    elif isinstance(model, Implicit):
        for polynomial in model.polynomials:
            if not polynomial.is_zero():
                scip.addCons(_expression(polynomial, nu) == 0)
    elif isinstance(model, Finite):
        _among_points(scip, model, nu)
    else:
        raise ValueError("State a toric model by its equations.")
    started = time.process_time()
    scip.optimize()
    ended = time.process_time()
    closed = scip.getStatus() != "timelimit"
    return PeerResult(scip.getPrimalbound() * metric.scale, ended - started, statement, closed)


def seconds(work: Callable[[], object]) -> float:
    """The processor time of one call."""
    started = time.process_time()
    work()
    return time.process_time() - started


def faster_statement(
    model: Model, metric: Metric, mus: Sequence[Sequence[Fraction | float]], time_limit: float = 20.0
) -> list[PeerResult]:
    """SCIP's result for each μ, in the statement that has the lower median time on them."""
    runs = [[solve_with_scip(model, metric, mu, time_limit, each) for mu in mus] for each in STATEMENTS]
    return min(runs, key=lambda results: median(result.seconds for result in results))


def _neighbours(costs: FloatArray) -> list[list[int]]:
    """The ordered pairs of states that no other state lies between."""
    apart = costs + np.diag(np.full(len(costs), np.inf))
    pairs: list[list[int]] = np.argwhere(apart < (apart[:, :, None] + apart).min(axis=1) - 1e-12).tolist()
    return pairs


def _by_plan(scip: Any, costs: FloatArray, mu: list[float], nu: list[Any]) -> None:
    states = range(len(mu))
    plan = [[scip.addVar(lb=0, ub=1) for _ in states] for _ in states]
    for i in states:
        scip.addCons(quicksum(plan[i]) == nu[i])
        scip.addCons(quicksum(row[i] for row in plan) == mu[i])
    scip.setObjective(quicksum(float(costs[i, j]) * plan[i][j] for i in states for j in states))


def _by_flow(scip: Any, costs: FloatArray, edges: list[list[int]], mu: list[float], nu: list[Any]) -> None:
    flows = {(i, j): scip.addVar(lb=0, ub=1) for i, j in edges}
    for state, mass in enumerate(mu):
        outflow = quicksum(flow - flows[j, i] for (i, j), flow in flows.items() if i == state)
        scip.addCons(outflow == nu[state] - mass)
    scip.setObjective(quicksum(float(costs[edge]) * flow for edge, flow in flows.items()))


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
