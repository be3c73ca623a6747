"""The likeliest point of a model that is too large for a search over boxes, or needs none."""

import numpy as np

from wassvar.base.arrays import FloatArray, IntArray
from wassvar.base.tolerances import LIKELIHOOD_TOLERANCE, VANISHING_MASS
from wassvar.models.kinds import Parametrised
from wassvar.statistics.likelihood.program import divergence

_NEWTON_STEPS, _HALVINGS = 200, 50
_STARTS, _EM_STEPS, _ASCENTS = 24, 300, 4


def fit_family(design: IntArray, offsets: FloatArray, mu: FloatArray) -> FloatArray:
    """The point of an exponential family's closure with the same sufficient statistics as μ.

    The problem is convex, so Newton's method finds it. Masses that tend to zero are then made zero.
    """
    rows = design[1:] - (design[1:] @ mu)[:, None]  # centred, so that the goal is a mean of zero
    logarithms = offsets - np.logaddexp.reduce(offsets)
    for _ in range(_NEWTON_STEPS):
        nu = np.exp(logarithms)
        mean = rows @ nu
        if np.abs(mean).max(initial=0.0) <= LIKELIHOOD_TOLERANCE:
            break
        root = np.sqrt(nu)
        change = -np.linalg.lstsq(((rows - mean[:, None]) * root).T, (nu - mu) / np.maximum(root, 1e-150))[0]
        step = change @ rows
        step /= max(1.0, np.ptp(step) / 20)
        for _ in range(_HALVINGS):
            if (total := np.logaddexp.reduce(logarithms + step)) <= LIKELIHOOD_TOLERANCE:
                break
            step /= 2
        logarithms = logarithms + step - total
    nu = np.where((mu > 0) | (logarithms > np.log(VANISHING_MASS)), np.exp(logarithms), 0.0)
    return np.asarray(nu / nu.sum())


def is_mixture(model: Parametrised) -> bool:
    """Whether each mass is a sum of products of probabilities, and these sum to 1 without being divided."""
    return model.terms.is_positive and model.denominator.is_constant()


def ascend(model: Parametrised, mu: FloatArray, starts: list[FloatArray]) -> FloatArray:
    """The best parameters that local searches reach from these starts and from random ones."""
    terms, random = model.terms, np.random.default_rng(0)
    points = _shares(random.exponential(size=(_STARTS, len(terms.group_of))), terms.group_of)
    if is_mixture(model):
        points = _expectation_maximisation(model, mu, points[:1] if terms.is_monomial else points)
        if terms.is_monomial:
            return np.asarray(points[0, terms.free])
    candidates = np.vstack([*starts, points[:, terms.free]])
    best = candidates[_divergences(model, mu, candidates).argsort()[:_ASCENTS]]
    candidates = np.vstack([best, *(_quasi_newton(model, mu, start) for start in best)])
    return np.asarray(candidates[_divergences(model, mu, candidates).argmin()])


def _expectation_maximisation(model: Parametrised, mu: FloatArray, points: FloatArray) -> FloatArray:
    """Run EM from each row of barycentric coordinates. With one term for each state, one step is exact."""
    terms = model.terms
    weights, members = np.log(np.array(terms.coefficients, float)), terms.states[:, None] == range(len(mu))
    for _ in range(1 if terms.is_monomial else _EM_STEPS):
        values = np.exp(np.log(np.maximum(points, 1e-300)) @ terms.exponents.T + weights)
        shares = values * (mu / np.maximum(values @ members, 1e-300))[:, terms.states]
        points = _shares(shares @ terms.exponents + 1e-300, terms.group_of)
    return np.where(points > 1e-290, points, 0.0)


def _quasi_newton(model: Parametrised, mu: FloatArray, start: FloatArray) -> FloatArray:
    from scipy.optimize import minimize

    terms = model.terms
    sign = np.sign(terms(start).sum())

    def objective(point: FloatArray) -> tuple[float, FloatArray]:
        masses = np.maximum(sign * terms(point), 1e-30)
        slope = sign * terms.derivatives(point) @ (1 / masses.sum() - mu / masses)
        return float(np.log(masses.sum()) - mu @ np.log(masses)), slope

    constraints = [{"type": "ineq", "fun": terms.barycentric, "jac": lambda _: terms.slopes.T}]
    if not terms.is_positive:
        constraints.append(
            {"type": "ineq", "fun": lambda p: sign * terms(p), "jac": lambda p: sign * terms.derivatives(p).T}
        )
    with np.errstate(all="ignore"):
        options = {"ftol": LIKELIHOOD_TOLERANCE, "maxiter": 300}
        end = minimize(objective, start, jac=True, method="SLSQP", constraints=constraints, options=options).x
    return _shares(np.maximum(terms.barycentric(np.nan_to_num(end)), 0.0), terms.group_of)[terms.free]


def _divergences(model: Parametrised, mu: FloatArray, points: FloatArray) -> FloatArray:
    nus = model.evaluate(points)
    return np.where(nus.min(axis=1) >= -VANISHING_MASS, divergence(mu, np.nan_to_num(nus)), np.inf)


def _shares(values: FloatArray, groups: IntArray) -> FloatArray:
    """Each value divided by the sum of its group."""
    return np.asarray(values / (values @ (groups[:, None] == groups)))
