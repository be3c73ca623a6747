"""Polynomials in floating point."""

import numpy as np
import pytest

from wassvar.polynomials.rings import PolynomialMap


@pytest.mark.parametrize("variables", [1, 2, 4])
@pytest.mark.parametrize("highest", [0, 1, 2, 7])
def test_monomials_of_any_degree_are_products_of_powers(variables, highest):
    random = np.random.default_rng(highest)
    exponents = random.integers(0, highest + 1, (9, variables))
    points = random.uniform(-1, 1, (3, 5, variables))
    expected = (points[..., None, :] ** exponents).prod(axis=-1)
    monomials = PolynomialMap(exponents, np.eye(9))
    assert monomials(points) == pytest.approx(expected, rel=1e-13)
    assert monomials(points[0, 0]) == pytest.approx(expected[0, 0], rel=1e-13)
