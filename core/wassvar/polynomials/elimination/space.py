"""The one polynomial ring in which all elimination happens.

x, y and z are the unknowns, and a and b the levels of two walls ν(S) = a and ν(S′) = b. t is the root that
tells the solutions apart, l is the slope in t = x + l·y, and w is the value of a function at a solution.
"""

from collections.abc import Iterable, Mapping, Sequence
from functools import reduce

from flint import fmpq, fmpq_poly

from wassvar.polynomials.rings import Polynomial, common_factor, degree, factors, ring

SPACE = ring("x", "y", "z", "a", "b", "t", "l", "w")
X, Y, Z, A, B, T, L, W = range(8)
GENERATORS = SPACE.gens()
ZERO, ONE = SPACE.constant(0), SPACE.constant(1)


def substitute(polynomial: Polynomial, images: Mapping[int, Polynomial]) -> Polynomial:
    """Replace some variables, all at once."""
    return polynomial.compose(*(images.get(k, generator) for k, generator in enumerate(GENERATORS)))


def univariate(polynomial: Polynomial, variable: int) -> fmpq_poly:
    """Convert a polynomial that holds only this variable to FLINT's univariate type."""
    dense = [fmpq(0)] * (degree(polynomial, variable) + 1)
    for monomial, coefficient in polynomial.terms():
        dense[monomial[variable]] = coefficient
    return fmpq_poly(dense)


def in_variable(coefficients: Sequence[int], variable: int) -> Polynomial:
    """The polynomial with these coefficients, highest first."""
    return reduce(lambda total, term: total * GENERATORS[variable] + term, coefficients, ZERO)


def split(equations: Iterable[Polynomial]) -> tuple[list[Polynomial], list[Polynomial]]:
    """Split a system into the irreducible factors that all its equations share, and the quotients."""
    nonzero = [equation for equation in equations if not equation.is_zero()]
    if not nonzero:
        return [], [ONE]
    common = common_factor(nonzero)
    return factors(common), [equation / common for equation in nonzero]
