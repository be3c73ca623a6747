"""Rational functions of μ on Σμ = 1: one canonical form to compare, and the shortest form to read.

Polynomials here are in an unknown t and μ₁ … μₙ. The canonical form is the one without μₙ.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction

from flint import fmpq

from wassvar.base.caches import cached
from wassvar.polynomials.expression import (
    Expression,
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
from wassvar.polynomials.rings import (
    Polynomial,
    Ratio,
    Ring,
    coefficients_in,
    combine,
    content,
    homogenised,
    ring,
    to_fmpq,
    to_fraction,
)

ROOT, LEVELS = Symbol("xi"), indexed("sigma", 2)
"""How t and the levels a and b are printed, since models have parameters of those names."""


def mass_ring(n: int) -> Ring:
    """ℚ[t, μ₁, …, μₙ]."""
    return ring("t", *(f"m{index}" for index in range(n)))


def linear(coefficients: Sequence[Fraction | int]) -> Polynomial:
    """Σ coefficient · μᵢ, in canonical form."""
    masses, last = mass_ring(len(coefficients)).gens()[1:], coefficients[-1]
    return combine([c - last for c in coefficients], masses) + to_fmpq(last)


def primitive(polynomial: Polynomial) -> Polynomial:
    """The multiple of a nonzero polynomial whose coefficients are coprime integers, the first positive."""
    monic = polynomial / polynomial.leading_coefficient()
    return monic / content(monic)


def collected(polynomial: Polynomial, symbols: Sequence[Expression]) -> Expression:
    """Write a polynomial by falling powers of its first variable, with the content of each in front."""
    constant, *coefficients = coefficients_in(polynomial, 0)
    parts = []
    for exponent, coefficient in enumerate(coefficients, 1):
        if not coefficient.is_zero():
            whole = primitive(coefficient)
            size = to_fraction(coefficient.leading_coefficient() / whole.leading_coefficient())
            parts.append(term(size, [expanded(whole, symbols), power(symbols[0], exponent)]))
    return add([*reversed(parts), *monomials(constant, symbols)])


def oriented_factors(polynomial: Polynomial) -> tuple[Fraction, list[tuple[Polynomial, int]]]:
    """The factorisation, with each factor positive near the uniform μ, so that 1 − μ₁ is not μ₁ − 1."""
    constant, factors = polynomial.factor()
    size = polynomial.context().nvars() - 1
    centre = [fmpq(1, size) + fmpq(1, 1000 * 3**index) for index in range(size + 1)]
    signs = [-1 if factor(*centre) < 0 else 1 for factor, _ in factors]
    for sign, (_, exponent) in zip(signs, factors, strict=True):
        constant *= sign**exponent
    return to_fraction(constant), [(sign * f, int(e)) for sign, (f, e) in zip(signs, factors, strict=True)]


def shortest(polynomial: Polynomial) -> Expression:
    """The shortest way to write a polynomial in μ, given that the μᵢ sum to 1."""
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
    unknown, *masses = polynomial.context().gens()
    yield homogenised(polynomial, masses)
    rest = 1 - sum(masses[1:], masses[0])
    for dropped in reversed(masses):
        yield polynomial.compose(unknown, *(mass + rest if mass == dropped else mass for mass in masses))


def _completed_squares(quadric: Polynomial) -> Iterator[Expression]:
    """The ways to write a quadric as a square plus a simple rest, as a discriminant often is."""
    for variable in range(1, quadric.context().nvars()):
        if quadric.degrees()[variable] == 2:
            side = quadric.derivative(variable) / content(quadric.derivative(variable))
            scale = quadric.derivative(variable).derivative(variable) / side.derivative(variable) ** 2 / 2
            rest = quadric - scale * side**2
            if rest.total_degree() <= 1 or len(rest) == 1:
                square = term(to_fraction(scale.leading_coefficient()), [power(shortest(side), 2)])
                yield add([square, shortest(rest)])


def written(
    top: Polynomial, bottom: Polynomial | None = None, times: Sequence[Expression] = ()
) -> Expression:
    """The shortest way to write the function top / bottom of μ, multiplied by the factors `times`."""
    if top.is_zero():
        return 0
    top, bottom = Ratio.of(top, top**0 if bottom is None else bottom)
    (top_content, above), (bottom_content, below) = oriented_factors(top), oriented_factors(bottom)
    coefficient = top_content / bottom_content
    tops = [power(shortest(factor), exponent) for factor, exponent in above]
    bottoms = [power(shortest(factor), exponent) for factor, exponent in below]
    differences = [k for k, part in enumerate(tops) if any(sign < 0 for sign, _ in signed_terms(part))]
    if coefficient < 0 and differences and not times:
        coefficient, tops[differences[-1]] = -coefficient, negate(tops[differences[-1]])
    factored = term(coefficient, [*sorted(tops, key=length), *times], sorted(bottoms, key=length))
    return factored if times or not bottom.is_one() else min(shortest(top), factored, key=length)


def by_falling_powers(top: Polynomial, bottom: Polynomial | None, powers: Sequence[Expression]) -> Expression:
    """top / bottom, for `top` in t and μ, by falling powers of t. These are written as `powers` has them."""
    pairs = reversed(list(zip(coefficients_in(top, 0), powers, strict=False)))
    return add(written(coefficient, bottom, [] if unit == 1 else [unit]) for coefficient, unit in pairs)
