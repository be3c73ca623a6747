"""Polynomials over ℚ (FLINT's), with their evaluation on arrays and their pickling."""

import copyreg
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

import numpy as np
from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx, fmpq_poly

from wassvar.base.arrays import FloatArray, IntArray

Polynomial = fmpq_mpoly
Ring = fmpq_mpoly_ctx


def ring(*names: str) -> Ring:
    """The polynomial ring in these variables, whose names must be ASCII."""
    return fmpq_mpoly_ctx.get(names, "lex")


def to_fmpq(number: Fraction | int) -> fmpq:
    """The same rational, as FLINT holds it."""
    return fmpq(number.numerator, number.denominator)


def to_fraction(number: fmpq) -> Fraction:
    """The same rational, as Python holds it."""
    return Fraction(int(number.p), int(number.q))


@dataclass(frozen=True, eq=False)
class PolynomialMap:
    """Polynomials of one ring in floating point, evaluated together at many points."""

    exponents: IntArray  # (terms, variables)
    coefficients: FloatArray  # (terms, polynomials)

    @classmethod
    def of(cls, polynomials: Sequence[Polynomial]) -> "PolynomialMap":
        """Round the coefficients of these polynomials."""
        variables = polynomials[0].context().nvars()
        rows: dict[tuple[int, ...], list[float]] = {(0,) * variables: [0.0] * len(polynomials)}
        for column, polynomial in enumerate(polynomials):
            for monomial, coefficient in polynomial.terms():
                row = rows.setdefault(tuple(map(int, monomial)), [0.0] * len(polynomials))
                row[column] = int(coefficient.p) / int(coefficient.q)
        return cls(np.array(list(rows), dtype=np.int64), np.array(list(rows.values())))

    def __call__(self, points: FloatArray) -> FloatArray:
        """(..., variables) in, (..., polynomials) out."""
        return self._monomials(points) @ self.coefficients

    def of_columns(self, points: FloatArray) -> FloatArray:
        """(variables, m) in, (polynomials, m) out."""
        values: FloatArray = self.coefficients.T.dot(self._monomials.of_columns(points))
        return values

    @cached_property
    def _monomials(self) -> "Monomials":
        return Monomials(self.exponents)


class Monomials:
    """The monomials with these exponents (terms, variables), evaluated together at many points.

    Each is a product of rows of one table: a 1, the variables, and for a high degree their powers.
    """

    def __init__(self, exponents: IntArray) -> None:
        count, degree = exponents.shape[1], max(1, int(exponents.sum(axis=1).max()))
        self._powers = 1 if degree <= count + 1 else int(exponents.max())
        if self._powers == 1:
            factors = [np.repeat(np.arange(count + 1), [degree - row.sum(), *row]) for row in exponents]
        else:
            factors = list(np.where(exponents, (exponents - 1) * count + np.arange(1, count + 1), 0))
        self._factors = np.array(factors).T.copy()  # (factors, terms)

    def __call__(self, points: FloatArray) -> FloatArray:
        """(..., variables) in, (..., terms) out."""
        values = self.of_columns(points.reshape(-1, points.shape[-1]).T)
        return values.T.reshape(*points.shape[:-1], len(values))

    def of_columns(self, points: FloatArray) -> FloatArray:
        """(variables, m) in, (terms, m) out."""
        count, m = points.shape
        table = np.empty((1 + self._powers * count, m))
        table[0] = 1.0
        table[1 : 1 + count] = points
        for start in range(1 + count, len(table), count):
            np.multiply(table[start - count : start], points, out=table[start : start + count])
        values: FloatArray = table.take(self._factors[0], 0)
        for k in range(1, len(self._factors)):
            values *= table.take(self._factors[k], 0)
        return values


_Terms = dict[tuple[int, ...], fmpq]


def _restore(names: tuple[str, ...], terms: _Terms) -> Polynomial:
    return ring(*names).from_dict(terms)


# A prepared problem travels to and from the worker process, and FLINT's polynomials do not pickle.
copyreg.pickle(fmpq_mpoly, lambda p: (_restore, (p.context().names(), p.to_dict())))
copyreg.pickle(fmpq_mpoly_ctx, lambda r: (ring, r.names()))
copyreg.pickle(fmpq_poly, lambda polynomial: (fmpq_poly, (polynomial.coeffs(),)))
