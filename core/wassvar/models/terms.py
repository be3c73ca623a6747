"""A parametrisation as sparse sums of monomials in barycentric coordinates.

The barycentric coordinates of a group of parameters are the parameters and then 1 − their sum. In them a
table of independent variables has one monomial for each state, and a mixture has one for each class. Nothing
cancels in such a sum, whereas (1 − p)⁶³ multiplied out loses every digit.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from operator import sub

import numpy as np
from flint import fmpq

from wassvar.base.arrays import FloatArray, IntArray
from wassvar.polynomials.rings import Polynomial, PolynomialMap, ring, to_fraction

_SPARE_TERMS = 256
"""How many terms more than it has multiplied out a polynomial may take. Past that it is left as it is."""


@dataclass(frozen=True, eq=False)
class BarycentricTerms:
    """Polynomials as a list of terms: term t adds `coefficients[t]` · b^`exponents[t]` to `states[t]`."""

    groups: tuple[int, ...]  # the number of parameters in each
    size: int  # the number of polynomials
    states: IntArray  # (terms,), ascending
    coefficients: tuple[Fraction, ...]
    exponents: IntArray  # (terms, barycentric coordinates)

    @classmethod
    def of(cls, polynomials: Sequence[Polynomial], groups: Sequence[int]) -> "BarycentricTerms":
        """Rewrite polynomials in the barycentric coordinates b of groups of these sizes."""
        rewriter = _Rewriter(groups)
        found = [
            (state, to_fraction(coefficient), monomial)
            for state, polynomial in enumerate(polynomials)
            for monomial, coefficient in rewriter.rewrite(polynomial).terms()
        ]
        states, coefficients, exponents = zip(*found, strict=True)
        return cls(
            tuple(groups), len(polynomials), np.array(states), coefficients, np.array(exponents, np.int64)
        )

    @cached_property
    def is_positive(self) -> bool:
        """Whether every coefficient is positive, so that the whole image lies in the simplex."""
        return min(self.coefficients) > 0

    @cached_property
    def is_monomial(self) -> bool:
        """Whether each state has exactly one term, and that is positive."""
        return self.is_positive and self.states.tolist() == list(range(self.size))

    @cached_property
    def group_of(self) -> IntArray:
        """(barycentric coordinates,): the group that each belongs to."""
        return np.repeat(np.arange(len(self.groups)), np.add(self.groups, 1))

    @cached_property
    def free(self) -> IntArray:
        """(parameters,): the place of each parameter among the barycentric coordinates."""
        return np.arange(sum(self.groups)) + np.repeat(np.arange(len(self.groups)), self.groups)

    @cached_property
    def slopes(self) -> FloatArray:
        """(parameters, barycentric coordinates): the derivative of each coordinate in each parameter."""
        slopes = np.zeros((len(self.free), len(self.group_of)))
        each, last = np.arange(len(self.free)), np.cumsum(np.add(self.groups, 1)) - 1
        slopes[each, self.free] = 1.0
        slopes[each, last[self.group_of[self.free]]] = -1.0
        return slopes

    def barycentric(self, parameters: FloatArray) -> FloatArray:
        """The barycentric coordinates of points: (..., parameters) in, (..., coordinates) out."""
        return parameters @ self.slopes + self._origin

    def __call__(self, parameters: FloatArray) -> FloatArray:
        """Evaluate the polynomials: (..., parameters) in, (..., polynomials) out."""
        return self.map(self.barycentric(parameters))

    def derivatives(self, parameters: FloatArray) -> FloatArray:
        """Evaluate their derivatives: (..., parameters) in, (..., parameters, polynomials) out."""
        point = self.barycentric(parameters)
        return self.slopes @ np.stack([partial(point) for partial in self._partials], axis=-2)

    @cached_property
    def _partials(self) -> list[PolynomialMap]:
        exponents, coefficients = self.map.exponents, self.map.coefficients
        return [
            PolynomialMap(np.maximum(exponents - unit, 0), (exponents @ unit)[:, None] * coefficients)
            for unit in np.eye(exponents.shape[1], dtype=np.int64)
        ]

    @cached_property
    def map(self) -> PolynomialMap:
        """The polynomials as functions of the barycentric coordinates, in floating point."""
        monomials, places = np.unique(self.exponents, axis=0, return_inverse=True)
        matrix = np.zeros((len(monomials), self.size))
        matrix[places.ravel(), self.states] = np.array(self.coefficients, dtype=float)
        return PolynomialMap(monomials, matrix)

    @cached_property
    def _origin(self) -> FloatArray:
        return np.asarray(self.slopes.min(axis=0) < 0, dtype=float)


class _TooManyTerms(Exception):
    pass


class _Rewriter:
    """Writes polynomials in barycentric coordinates, with few terms and, if it can, all of one sign."""

    def __init__(self, groups: Sequence[int]) -> None:
        self._ring = ring(*(f"b{k}" for k in range(sum(groups) + len(groups))))
        ends = np.cumsum(np.add(groups, 1)).tolist()
        self._spans = [range(end - size - 1, end) for size, end in zip(groups, ends, strict=True)]
        self._variables = self._ring.gens()
        self._parameters = [self._variables[k] for span in self._spans for k in span[:-1]]
        zero = self._ring.constant(0)
        self._sums = [sum((self._variables[k] for k in span[:-1]), zero) for span in self._spans]
        self._allowance = 0

    def rewrite(self, polynomial: Polynomial) -> Polynomial:
        expanded = polynomial.compose(*self._parameters, ctx=self._ring)
        self._allowance = len(expanded) + _SPARE_TERMS
        try:
            return self._rewritten(expanded)
        except _TooManyTerms:
            monomial, rest = self._without_remainders(expanded)
            return monomial * rest

    def _rewritten(self, polynomial: Polynomial) -> Polynomial:
        monomial, rest = self._without_remainders(polynomial)
        if len({coefficient > 0 for coefficient in rest.coeffs()}) < 2:
            self._allowance -= len(rest)
            if self._allowance < 0:
                raise _TooManyTerms
            return monomial * rest
        parts = self._homogeneous_parts(rest)
        return monomial * sum((power * self._rewritten(part) for power, part in parts), 0 * rest)

    def _without_remainders(self, polynomial: Polynomial) -> tuple[Polynomial, Polynomial]:
        """Divide by each group's 1 − sum as often as it goes. Gives those factors, and the quotient."""
        monomial, degrees = self._ring.constant(1), polynomial.degrees()
        for span, total in zip(self._spans, self._sums, strict=True):
            for _ in range(min(degrees[span.start : span.stop - 1])):
                quotient, remainder = divmod(polynomial, 1 - total)
                if not remainder.is_zero():
                    break
                polynomial, monomial = quotient, monomial * self._variables[span[-1]]
        return monomial, polynomial

    def _homogeneous_parts(self, polynomial: Polynomial) -> list[tuple[Polynomial, Polynomial]]:
        """The Bernstein form in one group: its monomials, each with its coefficient in the other groups.

        The group is the one that shares terms with most others, as the weights of a mixture do.
        """
        exponents = np.array(polynomial.monoms(), dtype=np.int64)
        degrees = np.add.reduceat(exponents, [span.start for span in self._spans], axis=1)
        present = degrees > 0
        group = int((present.T @ present).sum(axis=1).argmax())
        span, own = self._spans[group], degrees[:, group]
        one = self._sums[group] + self._variables[span[-1]]
        homogeneous, terms = self._ring.constant(0), list(polynomial.terms())
        for degree in range(own.max() + 1):
            layer = self._ring.from_dict(dict(terms[t] for t in np.flatnonzero(own == degree)))
            homogeneous = homogeneous * one + layer
            if len(homogeneous) > 64 * (len(terms) + _SPARE_TERMS):
                raise _TooManyTerms
        parts: dict[tuple[int, ...], dict[tuple[int, ...], fmpq]] = {}
        for monomial, coefficient in homogeneous.terms():
            power = tuple(exponent * (k in span) for k, exponent in enumerate(monomial))
            parts.setdefault(power, {})[tuple(map(sub, monomial, power))] = coefficient
        return [
            (self._ring.from_dict({power: 1}), self._ring.from_dict(part)) for power, part in parts.items()
        ]
