"""Polynomials over ℚ (FLINT's), with their evaluation on arrays and their pickling."""

import copyreg
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

import numpy as np
from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx

from wassvar.arrays import FloatArray, IntArray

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

    @cached_property
    def _monomials(self) -> "Monomials":
        return Monomials(self.exponents)


class Monomials:
    """The monomials with these exponents (terms, variables), evaluated together at many points."""

    def __init__(self, exponents: IntArray) -> None:
        self._degree = max(1, int(exponents.max()))
        self._rows = (exponents * exponents.shape[1] + np.arange(exponents.shape[1])).T.copy()

    def __call__(self, points: FloatArray) -> FloatArray:
        """(..., variables) in, (..., terms) out."""
        flat = points.reshape(-1, points.shape[-1]).T
        powers = np.empty((self._degree + 1, *flat.shape))
        powers[0], powers[1] = 1.0, flat
        for degree in range(2, len(powers)):
            np.multiply(powers[degree - 1], powers[1], out=powers[degree])
        table = powers.reshape(len(powers) * len(flat), -1)
        values: FloatArray = table.take(self._rows[0], axis=0)
        for variable in range(1, len(flat)):
            values *= table.take(self._rows[variable], axis=0)
        return values.T.reshape(*points.shape[:-1], len(values))


_Terms = dict[tuple[int, ...], fmpq]


def _restore(names: tuple[str, ...], terms: _Terms) -> Polynomial:
    return ring(*names).from_dict(terms)


# A prepared problem travels to and from the worker process, and FLINT's polynomials do not pickle.
copyreg.pickle(fmpq_mpoly, lambda p: (_restore, (p.context().names(), p.to_dict())))
copyreg.pickle(fmpq_mpoly_ctx, lambda r: (ring, r.names()))
