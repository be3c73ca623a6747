"""Rational functions of μ on Σμ = 1: one canonical form to compare, and the shortest form to read.

Polynomials here are in an unknown t and μ₁ … μₙ. The canonical form is the one without μₙ.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import gcd, lcm

from flint import fmpq

from wassvar.base.caches import cached
from wassvar.polynomials.expression import (
    Expression,
    Sum,
    Symbol,
    add,
    expanded,
    indexed,
    length,
    monomials,
    negate,
    power,
    signed_terms,
    term,
)
from wassvar.polynomials.rings import Polynomial, Ring, ring, to_fmpq, to_fraction

ROOT, LEVELS = Symbol("xi"), indexed("sigma", 2)
"""How t and the levels a and b are printed, since models have parameters of those names."""


def mass_ring(n: int) -> Ring:
    """ℚ[t, μ₁, …, μₙ]."""
    return ring("t", *(f"m{index}" for index in range(n)))


def linear(coefficients: Sequence[Fraction | int]) -> Polynomial:
    """Σ coefficient · μᵢ, in canonical form."""
    space = mass_ring(len(coefficients))
    last = coefficients[-1]
    terms = (to_fmpq(c - last) * mass for c, mass in zip(coefficients, space.gens()[1:], strict=True))
    return sum(terms, space.constant(to_fmpq(last)))


def by_powers(polynomial: Polynomial) -> list[Polynomial]:
    """The coefficients of 1, t, t², …"""
    found, unknown = [], polynomial.context().gen(0)
    while not polynomial.is_zero():
        polynomial, rest = divmod(polynomial, unknown)
        found.append(rest)
    return found


def primitive(polynomial: Polynomial) -> tuple[Fraction, Polynomial]:
    """A nonzero polynomial as a positive number times one with coprime integer coefficients."""
    coefficients = polynomial.coeffs()
    content = fmpq(gcd(*(int(c.p) for c in coefficients)), lcm(*(int(c.q) for c in coefficients)))
    return to_fraction(content), polynomial / content


def collected(polynomial: Polynomial, symbols: Sequence[Expression]) -> Expression:
    """By falling powers of the first variable, with the content taken out of each coefficient."""
    constant, *coefficients = by_powers(polynomial)
    parts = []
    for exponent, coefficient in enumerate(coefficients, 1):
        if not coefficient.is_zero():
            size = primitive(coefficient)[0] * (1 if coefficient.leading_coefficient() > 0 else -1)
            factors = [expanded(coefficient / to_fmpq(size), symbols), power(symbols[0], exponent)]
            parts.append(term(size, factors))
    return add([*reversed(parts), *monomials(constant, symbols)])


def oriented_factors(polynomial: Polynomial) -> tuple[Fraction, list[tuple[Polynomial, int]]]:
    """The factorisation, with each factor positive near the uniform μ, so that 1 − μ₁ is not μ₁ − 1."""
    content, factors = polynomial.factor()
    size = polynomial.context().nvars() - 1
    centre = [fmpq(1, size) + fmpq(1, 1000 * 3**index) for index in range(size + 1)]
    signs = [-1 if factor(*centre) < 0 else 1 for factor, _ in factors]
    for sign, (_, exponent) in zip(signs, factors, strict=True):
        content *= sign**exponent
    return to_fraction(content), [(sign * f, int(e)) for sign, (f, e) in zip(signs, factors, strict=True)]


def homogenised(polynomial: Polynomial) -> Polynomial:
    """The form in μ alone, of the same degree, that agrees with a polynomial in μ on Σμ = 1."""
    space = polynomial.context()
    total, degree = sum(space.gens()[1:], space.constant(0)), polynomial.total_degree()
    terms = (space.term(c, e) * total ** int(degree - sum(e)) for e, c in polynomial.terms())
    return sum(terms, space.constant(0))


def shortest(polynomial: Polynomial) -> Expression:
    """The polynomial in μ as it is shortest, given that the μᵢ sum to 1."""
    return _shortest(polynomial.context().nvars() - 1, tuple(polynomial.terms()))


@cached(4096)
def _shortest(n: int, terms: tuple[tuple[tuple[int, ...], fmpq], ...]) -> Expression:
    polynomial = mass_ring(n).from_dict(dict(terms))
    symbols = (ROOT, *indexed("mu", n))
    forms = list(_equal_forms(polynomial))
    choices = [expanded(form, symbols) for form in forms]
    if polynomial.total_degree() == 2 and min(map(len, forms)) > 3:
        choices += [square for form in forms for square in _completed_squares(form)]
    return min(choices, key=lambda choice: (length(choice), len(signed_terms(choice))))


def _equal_forms(polynomial: Polynomial) -> Iterator[Polynomial]:
    yield homogenised(polynomial)
    unknown, *masses = polynomial.context().gens()
    rest = 1 - sum(masses[1:], masses[0])
    for dropped in reversed(masses):
        yield polynomial.compose(unknown, *(mass + rest if mass == dropped else mass for mass in masses))


def _completed_squares(quadric: Polynomial) -> Iterator[Expression]:
    """The quadric as a square and a linear rest, the way a discriminant arises."""
    for variable in range(1, quadric.context().nvars()):
        if quadric.degrees()[variable] == 2:
            _, side = primitive(quadric.derivative(variable))
            scale = quadric.derivative(variable).derivative(variable) / side.derivative(variable) ** 2 / 2
            rest = quadric - scale * side**2
            if rest.total_degree() <= 1 or len(rest) == 1:
                square = term(to_fraction(scale.leading_coefficient()), [power(shortest(side), 2)])
                yield add([square, shortest(rest)])


@dataclass(frozen=True)
class Ratio:
    """A rational function of μ in lowest terms. Make one with `Ratio.of`."""

    top: Polynomial
    bottom: Polynomial  # monic

    @classmethod
    def of(cls, top: Polynomial, bottom: Polynomial | None = None) -> "Ratio":
        """Cancel what can be cancelled."""
        bottom = top.context().constant(1) if bottom is None else bottom
        common = top.gcd(bottom)
        common *= (bottom / common).leading_coefficient()
        return cls(top / common, bottom / common)

    def plus(self, polynomial: Polynomial) -> "Ratio":
        """The sum with a polynomial."""
        return Ratio(self.top + polynomial * self.bottom, self.bottom)

    def times(self, factors: Sequence[Expression] = ()) -> Expression:
        """The shortest way to write this function times some further factors."""
        if self.top.is_zero():
            return 0
        top_content, above = oriented_factors(self.top)
        bottom_content, below = oriented_factors(self.bottom)
        coefficient = top_content / bottom_content
        tops = [power(shortest(factor), exponent) for factor, exponent in above]
        bottoms = [power(shortest(factor), exponent) for factor, exponent in below]
        differences = [
            k for k, top in enumerate(tops) if isinstance(top, Sum) and min(top.terms, key=_sign)[0] < 0
        ]
        if coefficient < 0 and differences and not factors:
            coefficient, tops[differences[-1]] = -coefficient, negate(tops[differences[-1]])
        factored = term(coefficient, [*sorted(tops, key=length), *factors], sorted(bottoms, key=length))
        if factors or not self.bottom.is_one():
            return factored
        return min(shortest(self.top), factored, key=length)


def _sign(signed_term: tuple[int, Expression]) -> int:
    return signed_term[0]


def in_powers(polynomial: Polynomial, powers: Sequence[Expression]) -> Expression:
    """A polynomial in t and μ by falling powers of t, which are written as given."""
    pairs = reversed(list(zip(by_powers(polynomial), powers, strict=False)))
    return add(Ratio.of(coefficient).times([] if unit == 1 else [unit]) for coefficient, unit in pairs)
