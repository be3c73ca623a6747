"""Polynomials on the unit cube in Bernstein form: every value is an average of the control points."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from math import comb, lcm, prod
from typing import Any

import numpy as np
from numpy.typing import NDArray

from wassvar.base.arrays import FloatArray
from wassvar.polynomials.rings import Polynomial, content


@dataclass(frozen=True)
class BernsteinBasis:
    """The tensor-product Bernstein basis with these degrees, one for each variable."""

    degrees: tuple[int, ...]

    @classmethod
    def spanning(cls, polynomials: Sequence[Polynomial]) -> "BernsteinBasis":
        """The least basis, at least linear in each variable, that holds these polynomials."""
        columns = zip(*(polynomial.degrees() for polynomial in polynomials), strict=True)
        return cls(tuple(max(1, *map(int, column)) for column in columns))

    @property
    def shape(self) -> tuple[int, ...]:
        """The number of control points along each axis."""
        return tuple(degree + 1 for degree in self.degrees)

    def __len__(self) -> int:
        return prod(self.shape)

    def control_points(self, polynomials: Sequence[Polynomial]) -> FloatArray:
        """(controls, polynomials), each rounded once, and all scaled so that the largest is 1."""
        exact = self.whole_control_points(polynomials)
        return np.asarray(exact / np.abs(exact).max(), dtype=float)

    def whole_control_points(self, polynomials: Sequence[Polynomial]) -> NDArray[Any]:
        """(controls, polynomials): the control points times one positive number, as Python's integers."""
        exact, unit = np.zeros((*self.shape, len(polynomials)), dtype=object), content(*polynomials)
        for column, polynomial in enumerate(polynomials):
            for monomial, coefficient in polynomial.terms():
                exact[(*map(int, monomial), column)] = int((coefficient / unit).p)
        for axis, degree in enumerate(self.degrees):
            exact = _along(_from_powers(degree), exact, axis) if degree else exact
        return exact.reshape(len(self), -1)

    def derivative(self, controls: FloatArray, axis: int) -> FloatArray:
        """The control points (controls, ...) of the derivative along one axis, in the same basis."""
        degree = self.degrees[axis]
        i = np.arange(degree + 1.0)
        matrix = np.diag(2 * i - degree) + np.diag(degree - i[:-1], 1) - np.diag(i[1:], -1)
        return _along(matrix, controls.reshape(*self.shape, -1), axis).reshape(controls.shape)

    def __call__(self, points: FloatArray) -> FloatArray:
        """The weights (m, controls) of the control points at `points` (m, k)."""
        weights = _bernstein(points[:, 0], self.degrees[0])
        for axis in range(1, len(self.degrees)):
            factor = _bernstein(points[:, axis], self.degrees[axis])
            weights = (weights[:, None] * factor).reshape(len(weights) * len(factor), len(points))
        return weights.T

    def halves(self, controls: FloatArray, axis: int) -> list[FloatArray]:
        """From the control points (..., controls) on a box, those on its two halves along an axis."""
        left, grid = _left_half(self.degrees[axis]), controls.reshape(-1, *self.shape)
        return [_along(half, grid, axis + 1).reshape(controls.shape) for half in (left, left[::-1, ::-1])]


def _bernstein(x: FloatArray, degree: int) -> FloatArray:
    """(degree + 1, m): the Bernstein polynomials at x (m,)."""
    linear = np.array([1 - x, x])
    if degree == 1:
        return linear
    powers = np.ones((degree + 1, *linear.shape))
    powers[1:] = linear
    powers = powers.cumprod(axis=0)
    values: FloatArray = _binomials(degree) * powers[::-1, 0] * powers[:, 1]
    return values


@cache
def _left_half(degree: int) -> FloatArray:
    """De Casteljau's matrix, from the control points on [0, 1] to those on [0, 1/2]."""
    return np.array([[comb(i, j) / 2**i for j in range(degree + 1)] for i in range(degree + 1)])


@cache
def _binomials(degree: int) -> FloatArray:
    return np.array([[comb(degree, i)] for i in range(degree + 1)], dtype=float)


@cache
def _from_powers(degree: int) -> NDArray[Any]:
    """A multiple in integers of the matrix from the coefficients of 1, x, x², … to control points."""
    steps = range(degree + 1)
    multiple = lcm(*(comb(degree, j) for j in steps))
    return np.array([[comb(i, j) * multiple // comb(degree, j) for j in steps] for i in steps], dtype=object)


def _along(matrix: NDArray[Any], array: NDArray[Any], axis: int) -> NDArray[Any]:
    return np.moveaxis(np.tensordot(matrix, array, axes=(1, axis)), 0, axis)
