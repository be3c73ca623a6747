"""The point of a model at which μ is most likely: the one with the least divergence KL(μ‖ν)."""

import math
from dataclasses import dataclass

import numpy as np

from wassvar.base.arrays import Distribution, FloatArray
from wassvar.base.caches import cached
from wassvar.base.limits import MAX_EQUATION_STATES
from wassvar.base.tolerances import DIVERGENCE_TIE_TOLERANCE, GAP_TOLERANCE, TIE_TOLERANCE
from wassvar.models.kinds import Finite, Implicit, Parametrised, Toric
from wassvar.problem import Problem
from wassvar.solution import Solution
from wassvar.solvers.result import FoundPoint
from wassvar.solvers.scope import has_small_form
from wassvar.statistics.likelihood.descent import Descent
from wassvar.statistics.likelihood.program import SmoothModel, divergence
from wassvar.statistics.likelihood.proof import search

_MOST_STARTS = 8

_smooth_model = cached(4)(SmoothModel.of)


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
class EstimateComparison:
    """The likelihood estimate measured by W, and the minimizers of W measured by the divergence."""

    mu: Distribution
    estimate: Estimate
    distance: float  # W(μ, the likelihood estimate)
    minimizer_divergence: float  # the least KL(μ‖ν) over the minimizers that are known


def compare_estimates(solution: Solution) -> EstimateComparison:
    """Find the maximum likelihood estimate for the solution's μ and model."""
    assert solution.problem is not None
    mu = solution.mu_array
    divergences = divergence(mu, np.array([minimizer.nu for minimizer in solution.minimizers]))
    known = [solution.minimizers[k] for k in divergences.argsort()[:_MOST_STARTS]]
    estimate = _estimate(solution.problem, mu, [FoundPoint(each.nu, each.parameters) for each in known])
    distance = float(solution.problem.transport.distance(mu, np.asarray(estimate.nu)))
    # Of a continuum only some points are listed, and the estimate may be another.
    among_them = distance <= solution.distance + TIE_TOLERANCE * solution.problem.metric.scale
    least = estimate.divergence if solution.continuum and among_them else float(divergences.min())
    return EstimateComparison(solution.mu, estimate, distance, least)


def likeliest_point(problem: Problem, mu: FloatArray, minimizer: FloatArray) -> FloatArray:
    """The ν of the likelihood estimate; or the given minimizer of W, if no point makes μ possible."""
    from wassvar.statistics.likelihood.large import fit_family
    from wassvar.statistics.structure import exponential_family

    if family := exponential_family(problem.model):
        return fit_family(family.design, family.offsets, mu)
    estimate = _estimate(problem, mu, [FoundPoint(minimizer, None)])
    return estimate.nu if math.isfinite(estimate.divergence) else minimizer


def _estimate(problem: Problem, mu: FloatArray, known: list[FoundPoint]) -> Estimate:
    """The likelihood estimate, sought from the `known` points of the model, the likeliest first."""
    model = problem.model
    if isinstance(model, Finite):
        values = divergence(mu, model.array)
        return Estimate(model.array[values.argmin()].copy(), None, float(values.min()), proved=True)
    if isinstance(model, Toric) or not _suits_boxes(model):
        found, proved = _fit_large(model, mu, known)
    else:
        starts = _starts(model, known)
        if isinstance(model, Implicit):  # no descent comes to an isolated point
            starts += list(problem.landmarks[:, :-1])
        fit, proved = search(_smooth_model(model), mu, starts)
        found = fit and FoundPoint(fit.nu, fit.point if isinstance(model, Parametrised) else None)
    if found is None or divergence(mu, found.nu) > divergence(mu, known[0].nu) + DIVERGENCE_TIE_TOLERANCE:
        found = known[0]
    return Estimate(found.nu, found.parameters, float(divergence(mu, found.nu)), proved)


def _suits_boxes(model: Parametrised | Implicit) -> bool:
    return model.size <= MAX_EQUATION_STATES if isinstance(model, Implicit) else has_small_form(model)


def _starts(model: Parametrised | Implicit, known: list[FoundPoint]) -> list[FloatArray]:
    if isinstance(model, Implicit):
        return [point.nu[:-1] for point in known]
    return [point.parameters for point in known if point.parameters is not None]


def _fit_large(
    model: Parametrised | Implicit | Toric, mu: FloatArray, known: list[FoundPoint]
) -> tuple[FoundPoint | None, bool]:
    """The best point that local methods find, and whether it is proved to be the best.

    It is proved if it is as likely as the best point of an exponential family that holds the model.
    """
    from wassvar.statistics.likelihood.large import ascend, fit_family, is_mixture
    from wassvar.statistics.structure import exponential_family

    family = exponential_family(model)
    best = None if family is None else fit_family(family.design, family.offsets, mu)
    if isinstance(model, Parametrised):
        parameters = ascend(model, mu, _starts(model, known))
        nu = np.maximum(model.evaluate(parameters), 0.0)
        proved = best is not None and divergence(mu, nu) <= divergence(mu, best) + GAP_TOLERANCE
        return FoundPoint(nu, parameters), bool(proved or (is_mixture(model) and model.terms.is_monomial))
    if best is not None:  # equations may also hold on faces of the simplex, away from the family
        return FoundPoint(best, None), isinstance(model, Toric) or bool(mu.all())
    assert isinstance(model, Implicit)
    descent = Descent(_smooth_model(model), mu)
    fits = [fit for start in (mu[:-1], *_starts(model, known)) if (fit := descent.run(start))]
    return (FoundPoint(min(fits, key=lambda fit: fit.divergence).nu, None) if fits else None), False
