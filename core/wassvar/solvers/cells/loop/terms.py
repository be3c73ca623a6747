"""Polynomials as flat arrays of terms, and their evaluation inside the compiled loop."""

from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from wassvar.base.arrays import FloatArray
from wassvar.polynomials.rings import Polynomial

Indices = NDArray[np.uint32]
"""Unsigned, which spares the machine code a test for a negative index."""


class PackedTerms(NamedTuple):
    """Polynomials in four variables. In an equation, each term is also multiplied by 1, a or b."""

    starts: Indices  # (polynomials + 1,): polynomial p has the terms from starts[p] to starts[p + 1]
    exponents: Indices  # (terms, 5): of the variables, and last 0, 1 or 2 for the factor 1, a or b
    coefficients: FloatArray  # (terms,)

    @classmethod
    def of(cls, polynomials: Sequence[Polynomial], variables: Sequence[int]) -> "PackedTerms":
        """Round these polynomials. `variables` says which of their ring's fill the five columns."""
        monomials = [int(m[k]) for p in polynomials for m in p.monoms() for k in variables]
        return cls(
            np.array([0, *accumulate(map(len, polynomials))], dtype=np.uint32),
            np.array(monomials, dtype=np.uint32).reshape(-1, 5),
            np.array([int(c.p) / int(c.q) for p in polynomials for c in p.coeffs()], dtype=float),
        )

    @classmethod
    def join(cls, parts: Sequence["PackedTerms"]) -> "PackedTerms":
        """The polynomials of all the parts, in order."""
        offsets = accumulate((len(part.coefficients) for part in parts), initial=0)
        starts = [part.starts[1:] + offset for part, offset in zip(parts, offsets, strict=False)]
        return cls(
            np.concatenate([parts[0].starts[:1], *starts]),
            np.concatenate([part.exponents for part in parts]),
            np.concatenate([part.coefficients for part in parts]),
        )


def fill_powers(powers: FloatArray, variable: int, value: float, degree: int) -> None:
    """Give a variable its value: row `variable` of the table gets the powers up to `degree`."""
    power = 1.0
    for exponent in range(1, degree + 1):
        power *= value
        powers[variable, exponent] = power


def evaluate(terms: PackedTerms, polynomial: int, powers: FloatArray) -> tuple[float, float]:
    """The value of a polynomial, and the sum of the sizes of its terms, which bounds its rounding."""
    starts, exponents, coefficients = terms
    value = size = 0.0
    for k in range(starts[polynomial], starts[polynomial + 1]):
        term = coefficients[k] * powers[0, exponents[k, 0]] * powers[1, exponents[k, 1]]
        term *= powers[2, exponents[k, 2]] * powers[3, exponents[k, 3]]
        value += term
        size += abs(term)
    return value, size
