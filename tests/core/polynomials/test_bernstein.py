from fractions import Fraction
from itertools import pairwise
from math import comb

import numpy as np
import pytest

from wassvar.polynomials.bernstein import Basis
from wassvar.polynomials.rings import PolynomialMap, ring

X, Y, Z = ring("x", "y", "z").gens()
POLYNOMIALS = [(2 * X - 1) ** 5 * Y - Z * X + 3, (X * Y - Z) * (Y - 2) ** 2]
BASIS = Basis.spanning(POLYNOMIALS)
CONTROLS = BASIS.control_points(POLYNOMIALS)
POINTS = np.random.default_rng(0).random((20, 3))
SCALE = 3 / CONTROLS[0, 0]


def test_control_points_give_the_polynomials_up_to_one_factor():
    assert BASIS.degrees == (5, 3, 1)
    np.testing.assert_allclose(SCALE * BASIS(POINTS) @ CONTROLS, PolynomialMap.of(POLYNOMIALS)(POINTS))


@pytest.mark.parametrize("axis", range(3))
def test_derivatives_match_the_exact_ones_and_stay_within_their_bound(axis):
    expected = PolynomialMap.of([each.derivative(axis) for each in POLYNOMIALS])(POINTS)
    np.testing.assert_allclose(SCALE * BASIS(POINTS) @ BASIS.derivative(CONTROLS, axis), expected)
    assert np.linalg.norm(expected, axis=1).max() <= SCALE * BASIS.steepness(CONTROLS)[axis]


def test_restricting_to_a_box_keeps_the_values():
    lows, highs = POINTS[:4] / 2, POINTS[:4]
    restricted = BASIS.restrict(np.repeat(CONTROLS[:, :1], 4, axis=1), lows, highs)
    for low, high, controls in zip(lows, highs, restricted.T, strict=True):
        expected = BASIS(low + POINTS * (high - low)) @ CONTROLS[:, 0]
        np.testing.assert_allclose(BASIS(POINTS) @ controls, expected)


@pytest.mark.parametrize("width", [2.0**-1, 2.0**-12, 2.0**-38])
def test_rounding_on_a_box_is_far_below_what_the_bounds_allow_for(width):
    degree, low = 16, 0.375
    controls = np.random.default_rng(1).uniform(-1, 1, degree + 1)
    restricted = Basis((degree,)).restrict(controls[:, None], np.array([[low]]), np.array([[low + width]]))
    for index, rounded in enumerate(restricted[:, 0]):
        exact = list(map(Fraction, controls))
        for at in map(Fraction, [low + width] * index + [low] * (degree - index)):  # de Casteljau
            exact = [(1 - at) * left + at * right for left, right in pairwise(exact)]
        assert abs(Fraction(rounded) - exact[0]) < 1e-14


def test_the_weights_are_binomial_probabilities():
    expected = [comb(4, i) * 0.3**i * 0.7 ** (4 - i) for i in range(5)]
    np.testing.assert_allclose(Basis((4,))(np.array([[0.3]]))[0], expected)
