"""Exact real roots and real points, against sympy and against solutions known beforehand."""

from fractions import Fraction

import numpy as np
import pytest
import sympy
from flint import fmpq, fmpq_poly

from wassvar.polynomials.elimination.numbers import RealAlgebraic, real_roots
from wassvar.polynomials.elimination.space import GENERATORS
from wassvar.polynomials.elimination.systems import real_points

x, y, z = GENERATORS[:3]


@pytest.mark.parametrize("seed", range(10))
def test_real_roots_agree_with_sympy(seed):
    coefficients = [1, *np.random.default_rng(seed).integers(-9, 10, 3 + seed).tolist()]
    expected = sorted({float(root) for root in sympy.Poly(coefficients, sympy.Dummy()).real_roots()})
    found = sorted(real_roots(fmpq_poly(coefficients[::-1]), fmpq(-20), fmpq(20), 256))
    assert list(map(float, found)) == pytest.approx(expected, abs=1e-14)


def test_roots_that_agree_to_hundreds_of_digits_are_told_apart():
    t = fmpq_poly([0, 1])
    low, high = real_roots((3 * t - 1) ** 2 * (t + 2) - fmpq(1, 10**400), fmpq(0), fmpq(1), 256)
    assert low < high
    assert float(low) == float(high) == 1 / 3


def test_an_interval_isolates_its_root():
    assert RealAlgebraic((1, 0, -2), 1).interval(3) == (Fraction("1.414"), Fraction("1.415"))


@pytest.mark.parametrize(
    ("equations", "unknowns", "expected"),
    [
        ([x**2 + y**2 - 1, y - x**2], 2, [[((5**0.5 - 1) / 2) ** 0.5, (5**0.5 - 1) / 2]]),
        ([(2 * x - 1) ** 2 + (3 * y - 1) ** 2], 2, [[1 / 2, 1 / 3]]),
        ([x**2 + y**2 + 1], 2, []),
        ([2 * x**2 - 1, 3 * y**2 - 1, z**2 - x * y], 3, [[2**-0.5, 3**-0.5, 6**-0.25]]),
    ],
)
def test_real_points_in_the_unit_cube(equations, unknowns, expected):
    found = [[float(p.value(v)) for v in GENERATORS[:unknowns]] for p in real_points(equations, unknowns)]
    np.testing.assert_allclose(found, expected, atol=1e-15)


def test_values_at_a_point_of_three_algebraic_numbers_agree_with_sympy():
    (point,) = real_points([2 * x**2 - 1, 3 * y**3 - x, 5 * z**2 - y], 3)
    first = sympy.sqrt(2) / 2
    second = sympy.cbrt(first / 3)
    value = point.value(x * y - 7 * y / 2, 1 + x)
    expected = (first * second - 7 * second / 2) / (1 + first)
    assert list(value.coefficients) == sympy.minimal_polynomial(expected, polys=True).all_coeffs()
    assert float(value) == pytest.approx(float(expected), abs=1e-15)
    assert point.value(5 * z**2 - y + 2 * x**2).as_fraction() == 1
