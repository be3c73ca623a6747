from math import comb

import numpy as np
import pytest

from wassvar.polynomials.bernstein import BernsteinBasis
from wassvar.polynomials.rings import PolynomialMap, ring

X, Y, Z = ring("x", "y", "z").gens()
POLYNOMIALS = [(2 * X - 1) ** 5 * Y - Z * X + 3, (X * Y - Z) * (Y - 2) ** 2]
BASIS = BernsteinBasis.spanning(POLYNOMIALS)
CONTROLS = BASIS.control_points(POLYNOMIALS)
POINTS = np.random.default_rng(0).random((20, 3))
SCALE = 3 / CONTROLS[0, 0]


def test_control_points_give_the_polynomials_up_to_one_factor():
    assert BASIS.degrees == (5, 3, 1)
    np.testing.assert_allclose(SCALE * BASIS(POINTS) @ CONTROLS, PolynomialMap.of(POLYNOMIALS)(POINTS))


@pytest.mark.parametrize("axis", range(3))
def test_derivatives_match_the_exact_ones(axis):
    expected = PolynomialMap.of([each.derivative(axis) for each in POLYNOMIALS])(POINTS)
    np.testing.assert_allclose(SCALE * BASIS(POINTS) @ BASIS.derivative(CONTROLS, axis), expected)


@pytest.mark.parametrize("axis", range(3))
def test_halving_keeps_the_values(axis):
    for offset, half in enumerate(BASIS.halves(CONTROLS.T, axis)):
        moved = np.where(np.arange(3) == axis, (POINTS + offset) / 2, POINTS)
        np.testing.assert_allclose(BASIS(POINTS) @ half.T, BASIS(moved) @ CONTROLS)


def test_the_weights_are_binomial_probabilities():
    expected = [comb(4, i) * 0.3**i * 0.7 ** (4 - i) for i in range(5)]
    np.testing.assert_allclose(BernsteinBasis((4,))(np.array([[0.3]]))[0], expected)
