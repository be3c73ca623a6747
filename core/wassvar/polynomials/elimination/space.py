"""The one ring in which all elimination happens, and small steps on its polynomials.

x, y and z are the unknowns, a and b the levels of two walls, t a root, l a shear and w a value.
"""

from collections.abc import Iterable, Mapping, Sequence
from functools import reduce

from flint import fmpq, fmpq_poly

from wassvar.polynomials.rings import Polynomial, ring

SPACE = ring("x", "y", "z", "a", "b", "t", "l", "w")
X, Y, Z, A, B, T, L, W = range(8)
GENERATORS = SPACE.gens()
ZERO, ONE = SPACE.constant(0), SPACE.constant(1)


def degree(polynomial: Polynomial, variable: int) -> int:
    """The degree in one variable; −1 for the zero polynomial."""
    return int(polynomial.degrees()[variable])


def substitute(polynomial: Polynomial, images: Mapping[int, Polynomial]) -> Polynomial:
    """Replace some variables, all at once."""
    return polynomial.compose(*(images.get(k, generator) for k, generator in enumerate(GENERATORS)))


def coefficients_in(polynomial: Polynomial, variable: int) -> list[Polynomial]:
    """The coefficients of the powers of one variable, lowest first."""
    found = []
    while not polynomial.is_zero():
        polynomial, rest = divmod(polynomial, GENERATORS[variable])
        found.append(rest)
    return found


def univariate(polynomial: Polynomial, variable: int) -> fmpq_poly:
    """A polynomial that holds this variable alone, as a dense one."""
    dense = [fmpq(0)] * (degree(polynomial, variable) + 1)
    for monomial, coefficient in polynomial.terms():
        dense[monomial[variable]] = coefficient
    return fmpq_poly(dense)


def in_variable(coefficients: Sequence[int], variable: int) -> Polynomial:
    """The polynomial with these coefficients, highest first."""
    return reduce(lambda total, term: total * GENERATORS[variable] + term, coefficients, ZERO)


def common_factor(polynomials: Iterable[Polynomial]) -> Polynomial:
    """The greatest common divisor; zero if all are zero."""
    return reduce(lambda left, right: left if left.is_one() else left.gcd(right), polynomials, ZERO)


def factors(polynomial: Polynomial) -> list[Polynomial]:
    """The distinct irreducible factors, each scaled in one canonical way."""
    return [factor for factor, _ in polynomial.factor()[1]]


def divides(factor: Polynomial, polynomial: Polynomial) -> bool:
    """Whether the division leaves nothing."""
    return (polynomial % factor).is_zero()


def split(equations: Iterable[Polynomial]) -> tuple[list[Polynomial], list[Polynomial]]:
    """The irreducible hypersurfaces in a zero set, and coprime equations for the rest of it."""
    nonzero = [equation for equation in equations if not equation.is_zero()]
    if not nonzero:
        return [], [ONE]
    common = common_factor(nonzero)
    return factors(common), [equation / common for equation in nonzero]


def determinant(rows: Sequence[Sequence[Polynomial]]) -> Polynomial:
    """Of a small square matrix."""
    if len(rows) == 1:
        return rows[0][0]
    minors = (determinant([[*row[:k], *row[k + 1 :]] for row in rows[1:]]) for k in range(len(rows)))
    return sum(((-1) ** k * rows[0][k] * minor for k, minor in enumerate(minors)), ZERO)
