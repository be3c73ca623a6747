"""Exact changes of variables from the unit cube onto a part of it."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import reduce

import numpy as np
from flint import fmpq

from wassvar.base.arrays import FloatArray, IntArray
from wassvar.polynomials.bernstein import BernsteinBasis
from wassvar.polynomials.rings import Polynomial, to_fmpq

Span = tuple[int, Fraction, Fraction | int]
"""An axis, and the values on it from and to which the new variable runs. The second is most often 0 or 1."""


@dataclass(frozen=True)
class Substitution:
    """A map from the cube onto a box in it, which may be flat, or onto a pyramid.

    The pyramid's apex is the image of the face on which the variable `radial` is 0.
    """

    spans: tuple[Span, ...]
    radial: int | None = None

    def apply(self, polynomial: Polynomial) -> Polynomial:
        """The polynomial in the new variables."""
        variables = polynomial.context().gens()
        images = list(variables)
        for axis, start, end in self.spans:
            step = variables[axis]
            if self.radial is not None and axis != self.radial:
                step = step * variables[self.radial]
            images[axis] = step * to_fmpq(end - start) + to_fmpq(start)
        return polynomial.compose(*images)

    def forward(self, point: FloatArray) -> FloatArray:
        """The old variables, from the new."""
        image = point.copy()
        for axis, start, end in self.spans:
            step = point[axis] if self.radial in (None, axis) else point[axis] * point[self.radial]
            image[axis] = step * float(end - start) + float(start)
        return image

    def backward(self, image: FloatArray) -> FloatArray:
        """The new variables, from the old; those of a point nearby if it is outside this part."""
        point = image.copy()
        for axis, start, end in self.spans:
            point[axis] = max((image[axis] - float(start)) / float(end - start or 1), 0.0)
        for axis, _, _ in self.spans:
            if self.radial not in (None, axis):
                point[axis] = point[axis] / point[self.radial] if point[axis] < point[self.radial] else 1.0
        return point


@dataclass(frozen=True, eq=False)
class Cone:
    """A map from the cube under which the odds x / (1 − x) are products of powers of the new variables."""

    rays: IntArray  # (new variables, k): the logarithms of the odds are log y / steps @ rays
    steps: IntArray
    exponents: IntArray  # (monomials, k): those of the model in the odds

    def forward(self, point: FloatArray) -> FloatArray:
        """The old variables, from the new."""
        used = point[: len(self.rays)]
        logits = np.log(np.where(used > 0, used, 1.0)) / self.steps @ self.rays
        drift = (used == 0) @ self.rays  # positive for the odds that are 0, and negative for infinite ones
        return np.where(drift == 0, np.exp(-np.logaddexp(0.0, -logits)), drift < 0)

    def backward(self, image: FloatArray) -> FloatArray:
        """The new variables, from the old; those of a point nearby if it is outside this part."""
        inner = np.clip(image, 1e-15, 1 - 1e-15)
        span = np.linalg.lstsq(self.exponents - self.exponents[0], self.exponents - self.exponents[0])[0]
        logs = np.linalg.lstsq(span @ self.rays.T, span @ np.log(inner / (1 - inner)))[0]
        point = np.full(len(image), 0.5)
        point[: len(logs)] = np.exp(np.minimum(logs * self.steps, 0.0))
        return point


@dataclass(frozen=True, eq=False)
class CubePiece:
    """The model on a part of its domain, as polynomials on the whole cube."""

    substitutions: tuple[Substitution, ...]  # in the order in which they were made
    numerators: tuple[Polynomial, ...]  # coprime
    cone: Cone | None = None  # made before the substitutions

    @classmethod
    def of(
        cls, numerators: Iterable[Polynomial], substitutions: tuple[Substitution, ...] = ()
    ) -> "CubePiece":
        """The piece with these numerators, after their common factor is cancelled."""
        listed = list(numerators)
        common = reduce(lambda divisor, numerator: divisor.gcd(numerator), listed)
        return cls(substitutions, tuple(numerator / common for numerator in listed))

    def part(self, substitution: Substitution) -> "CubePiece":
        """The piece that this substitution leads to."""
        part = CubePiece.of(map(substitution.apply, self.numerators), (*self.substitutions, substitution))
        return replace(part, cone=self.cone)

    @property
    def denominator(self) -> Polynomial:
        """The sum of the numerators."""
        return sum(self.numerators[1:], self.numerators[0])

    @property
    def has_limits(self) -> bool:
        """Whether some faces of the cube may come from base points."""
        return self.cone is not None or any(each.radial is not None for each in self.substitutions)

    def without_radials(self, polynomial: Polynomial) -> Polynomial:
        """Divide out the factors that vanish only at base points, so that a limit has the sign near it."""
        ring = polynomial.context()
        radials = ring.constant(1)
        for substitution in self.substitutions:
            radials = substitution.apply(radials)
            if substitution.radial is not None:
                radials *= ring.gen(substitution.radial)
        while not radials.is_zero() and not (common := polynomial.gcd(radials)).is_constant():
            polynomial /= common / common(*[fmpq(1, 2)] * ring.nvars())
        return polynomial

    @property
    def used_axes(self) -> list[int]:
        """The variables that occur."""
        columns = zip(*(numerator.degrees() for numerator in self.numerators), strict=True)
        return [axis for axis, degrees in enumerate(columns) if max(degrees) > 0]


def control_points(polynomial: Polynomial) -> FloatArray:
    """The Bernstein coefficients of a nonzero polynomial on the cube, up to a positive factor."""
    return BernsteinBasis.spanning([polynomial]).control_points([polynomial])[:, 0]
