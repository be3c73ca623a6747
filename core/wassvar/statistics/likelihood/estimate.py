"""The point of a model at which μ is most likely: the one with the least divergence KL(μ‖ν)."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from wassvar.base.arrays import Distribution, FloatArray
from wassvar.base.tolerances import TIE_TOLERANCE
from wassvar.models.kinds import Finite, Implicit, Parametrised
from wassvar.solution import Solution
from wassvar.statistics.likelihood.program import Program, divergence
from wassvar.statistics.likelihood.proof import search

_MOST_STARTS = 8

_program = lru_cache(maxsize=4)(Program.of)


@dataclass(frozen=True, eq=False)
class Estimate:
    """The most likely point found. Of several that are equally likely, one."""

    nu: FloatArray  # (n,)
    parameters: FloatArray | None
    divergence: float  # KL(μ‖ν) in nats; infinite if ν gives no mass to a state that μ has
    proved: bool  # whether no point of the model has a divergence lower by more than GAP_TOLERANCE

    @property
    def note(self) -> str:
        """What the user should know before trusting the estimate, if anything."""
        if not self.proved:
            return "This may be only a local optimum: the search could not rule out a likelier point."
        if math.isinf(self.divergence):
            return (
                "Every point of the model gives probability 0 to a state that μ has, so none is most likely."
            )
        return ""


@dataclass(frozen=True, eq=False)
class Comparison:
    """Each estimate by the other's measure. The Wasserstein estimate's W is the solution's distance."""

    mu: Distribution
    estimate: Estimate
    distance: float  # W(μ, the likelihood estimate)
    minimizer_divergence: float  # the least KL(μ‖ν) over the minimizers that are known


def compare_estimates(solution: Solution) -> Comparison:
    """Find the maximum likelihood estimate for the solution's μ and model."""
    assert solution.problem is not None
    model, mu = solution.problem.model, solution.mu_array
    divergences = divergence(mu, np.array([minimizer.nu for minimizer in solution.minimizers]))
    if isinstance(model, Finite):
        values = divergence(mu, model.array)
        estimate = Estimate(model.array[values.argmin()].copy(), None, float(values.min()), proved=True)
    else:
        minimizers = [solution.minimizers[k] for k in divergences.argsort()[:_MOST_STARTS]]
        starts = [m.nu[:-1] if m.parameters is None else m.parameters for m in minimizers]
        if isinstance(model, Implicit):  # no descent comes to an isolated point
            starts += list(solution.problem.landmarks[:, :-1])
        fit, proved = search(_program(model), mu, starts)
        if fit is None or fit.divergence > divergences.min() + 1e-12:
            estimate = Estimate(minimizers[0].nu, minimizers[0].parameters, float(divergences.min()), proved)
        else:
            parameters = fit.point if isinstance(model, Parametrised) else None
            estimate = Estimate(fit.nu, parameters, fit.divergence, proved)
    distance = float(solution.problem.transport.distance(mu, np.asarray(estimate.nu)))
    # Of a continuum only some points are listed, and the estimate may be another.
    among_them = distance <= solution.distance + TIE_TOLERANCE * solution.problem.metric.scale
    least = estimate.divergence if solution.continuum and among_them else float(divergences.min())
    return Comparison(solution.mu, estimate, distance, least)
