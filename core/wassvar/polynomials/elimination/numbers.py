"""Real algebraic numbers."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from math import floor

from flint import arb, fmpq, fmpq_poly, fmpz_poly

from wassvar.base.tolerances import EXACT_BITS
from wassvar.polynomials.elimination.enclosures import precision
from wassvar.polynomials.elimination.isolation import irrational_roots, sign_changes


@dataclass(frozen=True)
class RealAlgebraic:
    """A real root of an irreducible polynomial. Two are equal exactly when they are the same number."""

    coefficients: tuple[int, ...]  # coprime, highest degree first, the first positive
    index: int  # among the real roots, from the least

    @classmethod
    def rational(cls, number: Fraction | int) -> "RealAlgebraic":
        """A rational number as an algebraic one."""
        return cls((number.denominator, -number.numerator), 0)

    @property
    def degree(self) -> int:
        """The degree over ℚ."""
        return len(self.coefficients) - 1

    def as_fraction(self) -> Fraction | None:
        """The number as a fraction, or None if it is irrational."""
        return Fraction(-self.coefficients[1], self.coefficients[0]) if self.degree == 1 else None

    def enclosure(self, bits: int = EXACT_BITS) -> arb:
        """An interval around the number, good to about this many bits."""
        return _real_roots(self.coefficients, bits)[self.index]

    def interval(self, digits: int) -> tuple[Fraction, Fraction]:
        """Two decimals, with at least `digits` places, that enclose this root and no other."""
        if (rational := self.as_fraction()) is not None:
            return rational, rational
        while True:
            bits = EXACT_BITS + 4 * digits
            roots = _real_roots(self.coefficients, bits)
            mantissa, exponent = roots[self.index].mid().man_exp()
            low = floor(int(mantissa) * Fraction(2) ** int(exponent) * 10**digits)
            with precision(bits):
                left, right = arb(fmpq(low, 10**digits)), arb(fmpq(low + 1, 10**digits))
                outside = sum(root < left or root > right for root in roots)
                if left < roots[self.index] < right and outside == len(roots) - 1:
                    return Fraction(low, 10**digits), Fraction(low + 1, 10**digits)
            digits += 2

    def __float__(self) -> float:
        return float(self.enclosure())

    def __lt__(self, other: "RealAlgebraic") -> bool:
        if self == other:
            return False
        bits = EXACT_BITS
        while self.enclosure(bits).overlaps(other.enclosure(bits)):
            bits *= 2
        return bool(self.enclosure(bits) < other.enclosure(bits))


def real_roots(polynomial: fmpq_poly, low: fmpq, high: fmpq, bits: int) -> list[RealAlgebraic]:
    """The distinct real roots in [low, high] of a nonzero polynomial."""
    found = []
    for factor in _minimal_polynomials(polynomial):
        if len(factor) == 2:
            if low <= fmpq(-factor[1], factor[0]) <= high:
                found.append(RealAlgebraic(factor, 0))
        elif _may_vanish(factor, low, high):
            with precision(bits):
                roots = enumerate(_real_roots(factor, bits))
                found += [RealAlgebraic(factor, k) for k, root in roots if not (root < low or root > high)]
    return found


def root_within(polynomial: fmpq_poly, enclosure: Callable[[int], arb]) -> RealAlgebraic:
    """The root of a nonzero polynomial that lies in `enclosure(bits)` at every precision."""
    candidates = _minimal_polynomials(polynomial)
    bits = EXACT_BITS
    while True:
        with precision(bits):
            interval = enclosure(bits)
            candidates = [c for c in candidates if fmpz_poly(list(c[::-1]))(interval).contains(0)]
            if not candidates:
                raise ArithmeticError("The enclosure holds no root of the polynomial.")
            if len(candidates) == 1:
                roots = _real_roots(candidates[0], bits)
                matches = [k for k, root in enumerate(roots) if root.overlaps(interval)]
                if len(matches) == 1:
                    return RealAlgebraic(candidates[0], matches[0])
        bits *= 2


def _minimal_polynomials(polynomial: fmpq_poly) -> list[tuple[int, ...]]:
    found = []
    for factor, _ in polynomial.numer().factor()[1]:
        coefficients = [int(c) for c in reversed(factor.coeffs())]
        found.append(tuple(c if coefficients[0] > 0 else -c for c in coefficients))
    return found


def _may_vanish(coefficients: tuple[int, ...], low: fmpq, high: fmpq) -> bool:
    """Whether Descartes' rule of signs allows a root in the interval. Mostly it rules one out."""
    on_unit_interval = fmpq_poly(list(coefficients[::-1]))(fmpq_poly([low, high - low]))
    return sign_changes(on_unit_interval.numer()) > 0


@lru_cache(maxsize=2048)
def _real_roots(coefficients: tuple[int, ...], bits: int) -> tuple[arb, ...]:
    with precision(bits):
        if len(coefficients) == 2:
            return (arb(fmpq(-coefficients[1], coefficients[0])),)
        if len(coefficients) == 3:
            return _quadratic_roots(*coefficients)
    return tuple(irrational_roots(coefficients, bits))


def _quadratic_roots(a: int, b: int, c: int) -> tuple[arb, ...]:
    if b * b < 4 * a * c:
        return ()
    radical = arb(b * b - 4 * a * c).sqrt()
    if b >= 0:
        return -(b + radical) / (2 * a), -2 * c / (b + radical)
    return 2 * c / (radical - b), (radical - b) / (2 * a)
