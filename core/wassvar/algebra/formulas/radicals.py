"""Roots of a polynomial in t and μ by one radical, and rational functions of such a root."""

from dataclasses import dataclass
from math import prod

from wassvar.algebra.formulas.masses import by_falling_powers, oriented_factors, written
from wassvar.algebra.numbers import split_power
from wassvar.polynomials.expression import (
    Expression,
    Quotient,
    Root,
    Symbol,
    add,
    length,
    negate,
    power,
    signed_terms,
)
from wassvar.polynomials.rings import Polynomial, Ratio, coefficients_in, content, homogenised

_LONGEST_OVER_ONE_BAR = 11


@dataclass(frozen=True)
class Surd:
    """A function top / bottom of μ and one radical, the real `index`-th root of `radicand`, written as t."""

    top: Polynomial  # of degree less than the index in t
    bottom: Polynomial  # free of t if the index is at most 2
    radicand: Polynomial  # with no factor that is a whole power
    index: int  # 1 for a rational function

    def at(self, top: Polynomial, bottom: Polynomial) -> "Surd":
        """Substitute this function for t in the fraction top / bottom."""
        unknown, *masses = top.context().gens()
        relation = unknown**self.index - self.radicand
        degree = max(top.degrees()[0], bottom.degrees()[0])

        def cleared(polynomial: Polynomial) -> Polynomial:
            total, lift = polynomial * 0, self.bottom ** int(degree - max(polynomial.degrees()[0], 0))
            for coefficient in reversed(coefficients_in(polynomial, 0)):
                total, lift = (total * self.top + coefficient * lift) % relation, lift * self.bottom
            return total

        above, below = cleared(top), cleared(bottom)
        if below.is_zero():
            raise ZeroDivisionError("The denominator vanishes at the root.")
        if self.index == 2:
            conjugate = below.compose(-unknown, *masses)
            above, below = above * conjugate % relation, below * conjugate % relation
        elif (
            self.index > 2
            and len(parts := coefficients_in(below, 0)) > 1
            and all(p.is_zero() for p in parts[:-1])
        ):
            complement = unknown ** (self.index + 1 - len(parts))
            above, below = above * complement % relation, below * complement % relation
        return Surd(*Ratio.of(above, below), self.radicand, self.index)

    def plus(self, polynomial: Polynomial) -> "Surd":
        """The sum with a polynomial in μ."""
        return Surd(self.top + polynomial * self.bottom, self.bottom, self.radicand, self.index)

    def key(self, sign: int = 1) -> tuple[str, ...]:
        """A canonical key for sign · this function, whose index must be at most 2."""
        plain, surd = self._parts(sign)
        square = Ratio.of(surd.numerator**2 * self.radicand, surd.denominator**2)
        branch = "" if surd.numerator.is_zero() else "+" if surd.numerator.leading_coefficient() > 0 else "-"
        return (*map(str, (*plain, *square)), branch)

    @property
    def expression(self) -> Expression:
        """The function, written as shortly as Σμ = 1 allows."""
        radicand = written(self.radicand)
        powers = [1, *(power(Root(radicand, self.index), k) for k in range(1, self.index))]
        if self.bottom.degrees()[0] > 0:
            scale = content(self.top, self.bottom)
            return Quotient(
                *(by_falling_powers(part / scale, None, powers) for part in (self.top, self.bottom))
            )
        usual = _over_one_bar(by_falling_powers(self.top, self.bottom, powers))
        if self.index == 2 and isinstance(radicand, Symbol) and self.bottom.is_one():
            return self._as_variance(powers[1]) or usual
        return usual

    def _parts(self, sign: int = 1) -> tuple[Ratio, Ratio]:
        """The rational functions a and b with sign · this function = a + b·t."""
        zero = self.top * 0
        plain, surd, *_ = [*coefficients_in(sign * self.top, 0), zero, zero]
        return Ratio.of(plain, self.bottom), Ratio.of(surd, self.bottom)

    def _as_variance(self, root: Expression) -> Expression | None:
        """Write the function as k√μᵢ(1 − √μᵢ) plus a rest, as the paper does, if that shortens the rest."""
        (plain, _), (surd, _) = self._parts()  # the denominators are 1
        rest = written(plain + surd * self.radicand)
        if not surd.is_constant() or length(rest) >= length(written(plain)):
            return None
        return add([written(surd, times=[root, add([1, negate(root)])]), rest])


def _over_one_bar(total: Expression) -> Expression:
    """The sum, as one fraction if it is short and all its terms have one denominator."""
    if length(total) > _LONGEST_OVER_ONE_BAR:
        return total
    terms = signed_terms(total)
    fractions = [(sign, part) for sign, part in terms if isinstance(part, Quotient)]
    if len(terms) < 2 or len(fractions) < len(terms) or len({part.denominator for _, part in fractions}) > 1:
        return total
    numerator = add(part.numerator if sign > 0 else negate(part.numerator) for sign, part in fractions)
    return Quotient(numerator, fractions[0][1].denominator)


def radical_roots(polynomial: Polynomial) -> list[Surd] | None:
    """The real branches of an irreducible polynomial in t, if it is a pure power once t is shifted.

    That is always so in degrees 1 and 2. A branch that is real for no μ may be left out.
    """
    unknown, *masses = polynomial.context().gens()
    *_, second, lead = coefficients = coefficients_in(polynomial, 0)
    index = len(coefficients) - 1
    shifted = index * lead * unknown + second
    radicand = shifted**index - polynomial * index**index * lead ** (index - 1)
    if index == 1:
        return [Surd(*Ratio.of(-second, lead), lead**0, 1)]
    if radicand.degrees()[0] > 0:
        return None
    outside, inside = _extract(radicand, index)
    if index % 2 == 0 and all(c < 0 for c in homogenised(inside, masses).coeffs()):
        return []
    ratios = [Ratio.of(sign * outside * unknown - second, index * lead) for sign in (1, -1)[: 2 - index % 2]]
    return [Surd(*ratio, inside, index) for ratio in ratios]


def _extract(radicand: Polynomial, index: int) -> tuple[Polynomial, Polynomial]:
    """Take whole powers out of a radicand: (a, b) with radicand = a^index · b."""
    number, factors = oriented_factors(radicand)
    whole, rest = split_power(abs(number.numerator) * number.denominator ** (index - 1), index)
    one, sign = radicand**0, 1 if number > 0 else -1
    outside = prod((f ** (e // index) for f, e in factors), start=one * whole / number.denominator)
    inside = prod((f ** (e % index) for f, e in factors), start=one * rest)
    return (sign * outside, inside) if index % 2 else (outside, sign * inside)
