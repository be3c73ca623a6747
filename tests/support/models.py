"""Random models, points sampled on them without the solvers, and the checks that every answer must pass."""

from itertools import product

import numpy as np
import pytest

from tests.support.transport import emd, plan_on
from wassvar.models.kinds import Finite, Parametrised
from wassvar.polynomials.rings import PolynomialMap


def random_polynomial(names, degree, rng, low=-3, high=6, density=0.7):
    powers = [e for e in product(range(degree + 1), repeat=len(names)) if sum(e) <= degree]
    chosen = [e for e in powers if rng.random() < density] or [powers[-1]]
    terms = ("*".join([f"({rng.integers(low, high + 1)})", *map("{}^{}".format, names, e)]) for e in chosen)
    return " + ".join(terms)


def random_parametrised(n, parameters, degree, rng):
    """Rational as a rule. It may leave the simplex, have poles, or miss the simplex altogether."""
    names = ["s", "t"][:parameters]
    groups = [names] if parameters == 2 and rng.random() < 0.3 else names
    return {"parameters": groups, "coordinates": [random_polynomial(names, degree, rng) for _ in range(n)]}


def random_implicit(n, equations, degree, rng):
    """Through a random point of the simplex, so that it never misses it."""
    counts = rng.integers(1, 5, n)
    names = [f"({counts.sum()}x{i + 1} - {counts[i]})" for i in range(n - 1)]
    factors = [[random_polynomial(names, degree - 1, rng, -4, 4) for _ in names] for _ in range(equations)]
    return {"equations": [" + ".join(map("{}*({})".format, names, row)) for row in factors]}


def sample(model, rng, count=4000):
    """Points (m, n) of a model. Of a model by equations only a hypersurface is sampled."""
    if isinstance(model, Finite):
        return model.array
    if isinstance(model, Parametrised):
        parameters = np.clip(rng.uniform(-0.05, 1.05, (count, len(model.parameters))), 0, 1)
        inside = PolynomialMap.of(model.inequalities)(parameters).min(axis=1) >= 0
        stable = np.abs(PolynomialMap.of([model.denominator])(parameters)[:, 0]) > 1e-4
        nus = model.evaluate(parameters[inside & stable])
        return nus[nus.min(axis=1) >= 0]
    if len(model.polynomials) > 1:
        return np.empty((0, model.size))
    return _on_chords(model, rng, count)


def _on_chords(model, rng, count):
    """Bisect each chord of the simplex on whose ends the equation has opposite signs."""
    equation = PolynomialMap.of(model.polynomials)
    low, high = rng.dirichlet(np.full(model.size, 0.4), (2, count))
    crossing = (equation(low)[:, 0] < -1e-9) & (equation(high)[:, 0] > 1e-9)
    low, high = low[crossing], high[crossing]
    for _ in range(52):
        middle = (low + high) / 2
        negative = equation(middle) < 0
        low, high = np.where(negative, middle, low), np.where(negative, high, middle)
    return low


def assert_on_model(model, point):
    assert point.nu.min() >= 0
    assert point.nu.sum() == pytest.approx(1, abs=1e-9)
    if isinstance(model, Finite):
        assert np.abs(model.array - point.nu).max(axis=1).min() == 0
    elif not isinstance(model, Parametrised):
        for polynomial in filter(None, model.polynomials):
            size = float(max(map(abs, polynomial.coeffs())))
            assert abs(PolynomialMap.of([polynomial])(point.nu)[0]) <= 1e-9 * size
    else:
        assert PolynomialMap.of(model.inequalities)(point.parameters).min() >= -1e-9
        size = float(max(map(abs, model.denominator.coeffs())))
        values = PolynomialMap.of(model.numerators)(point.parameters) / size
        np.testing.assert_allclose(values, values.sum() * point.nu, atol=1e-9)


def assert_attained(problem, solution):
    """Every minimizer is on the model, at the distance by POT, and has an optimal plan."""
    costs, close = problem.metric.array, 1e-9 * problem.metric.scale
    assert solution.minimizers
    for minimizer in solution.minimizers:
        assert_on_model(problem.model, minimizer)
        assert emd(costs, solution.mu_array, minimizer.nu) == pytest.approx(solution.distance, abs=close)
        assert minimizer.plan.min() >= 0
        np.testing.assert_allclose(minimizer.plan.sum(axis=1), minimizer.nu, atol=1e-9)
        np.testing.assert_allclose(minimizer.plan.sum(axis=0), solution.mu_array, atol=1e-9)
        assert (minimizer.plan * costs).sum() == pytest.approx(solution.distance, abs=close)


def assert_unbeaten(problem, solution, nus):
    """No sampled point is below the minimum of its cell, and each such minimum is attained in its cell."""
    mu, close = solution.mu_array, 1e-9 * problem.metric.scale
    minima = np.array([np.inf if cell.minimum is None else cell.minimum for cell in solution.cells])
    assert minima.min() == pytest.approx(solution.distance, abs=close)
    values = problem.transport.distance(mu, nus)
    assert (values >= minima[problem.triangulation.locate(mu, nus)] - close).all()
    for row, cell in zip(solution.cells, problem.triangulation.cells, strict=True):
        if row.minimum is not None:
            assert_on_model(problem.model, row)
            plan = plan_on(cell, mu, row.nu)
            assert plan.min() >= -1e-9
            assert (plan * problem.metric.array).sum() == pytest.approx(row.minimum, abs=close)
