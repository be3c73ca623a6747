"""Polynomials over ℚ (FLINT's), with their evaluation on arrays and their pickling."""

import copyreg
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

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
        return monomials(points, self.exponents) @ self.coefficients


def monomials(points: FloatArray, exponents: IntArray) -> FloatArray:
    """Each monomial of `exponents` (terms, variables) at `points` (..., variables): (..., terms)."""
    flat = points.reshape(-1, points.shape[-1]).T
    powers = np.empty((int(exponents.max()) + 1, *flat.shape))
    powers[0] = 1.0
    for degree in range(1, len(powers)):
        np.multiply(powers[degree - 1], flat, out=powers[degree])
    values: FloatArray = powers[exponents[:, 0], 0]
    for variable in range(1, len(flat)):
        values *= powers[exponents[:, variable], variable]
    return values.T.reshape(*points.shape[:-1], len(exponents))


_Terms = dict[tuple[int, ...], fmpq]


def _restore(names: tuple[str, ...], terms: _Terms) -> Polynomial:
    return ring(*names).from_dict(terms)


# A prepared problem travels to and from the worker process, and FLINT's polynomials do not pickle.
copyreg.pickle(fmpq_mpoly, lambda p: (_restore, (p.context().names(), p.to_dict())))
copyreg.pickle(fmpq_mpoly_ctx, lambda r: (ring, r.names()))
