"""Polynomials over ℚ (FLINT's): small operations in any ring, evaluation on arrays, and pickling."""

import copyreg
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, reduce
from math import gcd, lcm
from typing import NamedTuple, TypeVar

import numpy as np
from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx, fmpq_poly, nmod_mpoly

from wassvar.base.arrays import FloatArray, IntArray

Polynomial = fmpq_mpoly
Ring = fmpq_mpoly_ctx
_Element = TypeVar("_Element", fmpq_mpoly, fmpq_poly, nmod_mpoly)


def ring(*names: str) -> Ring:
    """The polynomial ring in these variables, whose names must be ASCII."""
    return fmpq_mpoly_ctx.get(names, "lex")


def to_fmpq(number: Fraction | int) -> fmpq:
    """The same rational, as FLINT holds it."""
    return fmpq(number.numerator, number.denominator)


def to_fraction(number: fmpq) -> Fraction:
    """The same rational, as Python holds it."""
    return Fraction(int(number.p), int(number.q))


def degree(polynomial: Polynomial, variable: int) -> int:
    """The degree in one variable; −1 for the zero polynomial."""
    return int(polynomial.degrees()[variable])


def coefficients_in(polynomial: Polynomial, variable: int) -> list[Polynomial]:
    """The coefficients of the powers of one variable, lowest first."""
    found, unknown = [], polynomial.context().gen(variable)
    while not polynomial.is_zero():
        polynomial, rest = divmod(polynomial, unknown)
        found.append(rest)
    return found


def combine(weights: Iterable[Fraction | fmpq | int], elements: Sequence[_Element]) -> _Element:
    """The linear combination Σ weight · element."""
    total = elements[0] * 0
    for weight, element in zip(weights, elements, strict=True):
        total += element * (to_fmpq(weight) if type(weight) is Fraction else weight)  # type: ignore[operator]
    return total


def common_factor(polynomials: Sequence[Polynomial]) -> Polynomial:
    """The monic greatest common divisor of one or more polynomials; zero if all are zero."""
    return reduce(lambda f, g: f if f.is_one() else f.gcd(g), polynomials, 0 * polynomials[0])


def coprime(polynomials: Sequence[Polynomial]) -> tuple[Polynomial, ...]:
    """The polynomials divided by their common factor."""
    common = common_factor(polynomials)
    return tuple(polynomial / common for polynomial in polynomials)


def factors(polynomial: Polynomial) -> list[Polynomial]:
    """The distinct irreducible factors, each scaled in one canonical way."""
    return [factor for factor, _ in polynomial.factor()[1]]


def divides(factor: Polynomial, polynomial: Polynomial) -> bool:
    """Whether the polynomial is a multiple of the factor."""
    return (polynomial % factor).is_zero()


def content(*polynomials: Polynomial) -> fmpq:
    """The positive number that divides these polynomials into ones with coprime integer coefficients."""
    coefficients = [coefficient for polynomial in polynomials for coefficient in polynomial.coeffs()]
    return fmpq(gcd(*(int(c.p) for c in coefficients)), lcm(*(int(c.q) for c in coefficients)))


def unit_scaled(polynomial: Polynomial) -> Polynomial:
    """The polynomial divided by the size of its largest coefficient, so that it is safe to round."""
    return polynomial / max(map(abs, polynomial.coeffs()), default=1)


def determinant(rows: Sequence[Sequence[Polynomial]]) -> Polynomial:
    """The determinant of a small square matrix, expanded along its first row."""
    if len(rows) == 1:
        return rows[0][0]
    minors = (determinant([[*row[:k], *row[k + 1 :]] for row in rows[1:]]) for k in range(len(rows)))
    return sum(((-1) ** k * rows[0][k] * minor for k, minor in enumerate(minors)), 0 * rows[0][0])


def on_simplex(polynomial: Polynomial) -> Polynomial:
    """The polynomial on the plane Σx = 1, with its last variable replaced by 1 − the others."""
    *free, _ = polynomial.context().gens()
    return polynomial.compose(*free, 1 - sum(free[1:], free[0]))


def homogenised(polynomial: Polynomial, variables: Sequence[Polynomial]) -> Polynomial:
    """The homogeneous polynomial of the same degree that agrees with this one where `variables` sum to 1."""
    space, top, one = polynomial.context(), polynomial.total_degree(), sum(variables[1:], variables[0])
    return sum((space.term(c, e) * one ** int(top - sum(e)) for e, c in polynomial.terms()), 0 * one)


class Ratio(NamedTuple):
    """A rational function. `Ratio.of` brings it to lowest terms, with a monic denominator."""

    numerator: Polynomial
    denominator: Polynomial

    @classmethod
    def of(cls, numerator: Polynomial, denominator: Polynomial) -> "Ratio":
        """Cancel what can be cancelled."""
        common = numerator.gcd(denominator) * denominator.leading_coefficient()
        return cls(numerator / common, denominator / common)

    @property
    def value(self) -> Fraction | None:
        """The function's value if it is constant, and else None."""
        constant = self.numerator.is_constant() and self.denominator.is_one()
        return to_fraction(self.numerator.leading_coefficient()) if constant else None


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
        (powers, rows), count = self._table_rows, points.shape[-1]
        columns = points.reshape(-1, count).T
        table = np.empty((1 + powers * count, columns.shape[1]))
        table[0] = 1.0
        table[1 : 1 + count] = columns
        for start in range(1 + count, len(table), count):
            np.multiply(table[start - count : start], columns, out=table[start : start + count])
        monomials: FloatArray = table.take(rows[0], 0)
        for k in range(1, len(rows)):
            monomials *= table.take(rows[k], 0)
        return monomials.T.reshape(*points.shape[:-1], len(monomials)) @ self.coefficients

    @cached_property
    def _table_rows(self) -> tuple[int, IntArray]:
        """Each monomial is a product of rows of a table of 1, the variables, and perhaps their powers.

        This gives the table's highest power, and the rows (factors, terms) to multiply.
        """
        exponents = self.exponents
        count, top = exponents.shape[1], max(1, int(exponents.sum(axis=1).max()))
        powers = 1 if top <= count + 1 else int(exponents.max())
        if powers == 1:
            rows = [np.repeat(np.arange(count + 1), [top - row.sum(), *row]) for row in exponents]
        else:
            rows = list(np.where(exponents, (exponents - 1) * count + np.arange(1, count + 1), 0))
        return powers, np.array(rows).T.copy()


def _restore(names: tuple[str, ...], terms: dict[tuple[int, ...], fmpq]) -> Polynomial:
    return ring(*names).from_dict(terms)


# A prepared problem travels to and from the worker process, and FLINT's polynomials do not pickle.
copyreg.pickle(fmpq_mpoly, lambda p: (_restore, (p.context().names(), p.to_dict())))
copyreg.pickle(fmpq_mpoly_ctx, lambda r: (ring, r.names()))
copyreg.pickle(fmpq_poly, lambda polynomial: (fmpq_poly, (polynomial.coeffs(),)))
