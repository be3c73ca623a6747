"""Algebraic numbers as they are written: in square or cube roots of whole numbers, or else as roots."""

from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from math import gcd, isqrt
from typing import Any

from flint import fmpz

from wassvar.polynomials.elimination.numbers import RealAlgebraic
from wassvar.polynomials.expression import Expression, Root, Symbol, add, term, univariate
from wassvar.polynomials.notation import latex, plain, text


def split_power(number: int, index: int) -> tuple[int, int]:
    """Take whole powers out of a positive number: (a, b) with number = a^index · b.

    Only small primes are tried, and then whether the rest is a perfect power: a radicand may have hundreds
    of digits, and a square left inside it is a blemish, not an error.
    """
    whole, outside, inside = fmpz(number), 1, 1
    for factor, exponent in whole.factor() if number.bit_length() <= 80 else whole.factor_smooth(15, 0):
        if (root := factor.root(index)) ** index == factor:
            factor, exponent = root, exponent * index
        outside *= int(factor) ** (exponent // index)
        inside *= int(factor) ** (exponent % index)
    return outside, inside


@dataclass(frozen=True, repr=False)
class ExactNumber:
    """A real algebraic number. Two are equal exactly when they are the same number.

    >>> number = ExactNumber((49, 112, -34), 1)
    >>> str(number), number.expression, number.degree
    ('√2 − 8/7', 'sqrt(2) - 8/7', 2)
    """

    minimal_polynomial: tuple[int, ...]  # coprime integers, highest degree first, the first positive
    index: int  # which of its real roots, counted from 0 at the least

    @property
    def degree(self) -> int:
        """The degree of the minimal polynomial."""
        return len(self.minimal_polynomial) - 1

    @property
    def interval(self) -> tuple[Fraction, Fraction]:
        """Rationals between which the minimal polynomial has this root and no other."""
        return self._root.interval(max(6, 5 - Decimal(float(self)).adjusted()))

    @property
    def expression(self) -> str:
        """What sympy reads as this number."""
        closed = radicals(self)
        return f"CRootOf({plain(polynomial(self))}, {self.index})" if closed is None else plain(closed)

    @property
    def _root(self) -> RealAlgebraic:
        return RealAlgebraic(self.minimal_polynomial, self.index)

    def __float__(self) -> float:
        return float(self._root)

    def __repr__(self) -> str:
        return f"<ExactNumber {self}>"

    def _repr_latex_(self) -> str:
        return f"${number_latex(self)}$"

    def _sympy_(self) -> Any:
        """What `sympy.S(number)` gives."""
        import sympy

        return sympy.rootof(sympy.Poly(self.minimal_polynomial, sympy.Symbol("x")), self.index, radicals=True)

    def __str__(self) -> str:
        if (closed := radicals(self)) is not None:
            return text(closed)
        return f"the root of {polynomial_text(self)} in {interval_text(self)}"


def number_latex(number: ExactNumber) -> str:
    """The number as LaTeX: its closed form, or else its digits and its minimal polynomial."""
    if (closed := radicals(number)) is not None:
        return latex(closed)
    return rf"{float(number):.12g}\ldots \text{{, a root of }} {latex(polynomial(number))}"


def exact_number(number: RealAlgebraic | Fraction) -> ExactNumber:
    """Convert a number to the public type."""
    root = RealAlgebraic.rational(number) if isinstance(number, Fraction) else number
    return ExactNumber(root.coefficients, root.index)


def radicals(number: ExactNumber) -> Expression | None:
    """The number in radicals, if its degree is at most 2 or it needs only cube roots of rationals."""
    if number.degree > 2:
        return _cube_roots(number.minimal_polynomial) if number.degree == 3 else None
    if number.degree == 1:
        return term(Fraction(-number.minimal_polynomial[1], number.minimal_polynomial[0]))
    a, b, c = number.minimal_polynomial
    # The discriminant usually shares large squares with the leading coefficient.
    discriminant, shared = b * b - 4 * a * c, 1
    while (common := gcd(discriminant, a)) > 1:
        if discriminant % common**2:
            common = gcd(discriminant // common, common)
        if common == 1:
            break
        discriminant, shared = discriminant // common**2, shared * common
    outside, inside = split_power(discriminant, 2)
    size = Fraction(outside * shared, 2 * a)
    return add([term(size if number.index else -size, [Root(inside)]), term(Fraction(-b, 2 * a))])


def _cube_roots(coefficients: tuple[int, ...]) -> Expression | None:
    """The real root by Cardano's formula, if the square root in that is rational.

    >>> text(_cube_roots((1, 6, 12, -7))), _cube_roots((1, 0, 1, 1))
    ('∛15 − 2', None)
    """
    b, c, d = (Fraction(coefficient, coefficients[0]) for coefficient in coefficients[1:])
    p, q = c - b**2 / 3, d - b * c / 3 + 2 * b**3 / 27
    square = q**2 / 4 + p**3 / 27
    root = Fraction(isqrt(abs(square.numerator)), isqrt(square.denominator))
    if root**2 != square:
        return None
    terms = []
    for cube in filter(None, (-q / 2 + root, -q / 2 - root)):
        top, above = split_power(abs(cube.numerator), 3)
        bottom, below = split_power(cube.denominator, 3)
        outside, inside = split_power(above * below**2, 3)
        size = Fraction(top * outside, bottom * below)
        terms.append(term(size if cube > 0 else -size, [Root(inside, 3)]))
    return add([*terms, term(-b / 3)])


def polynomial(number: ExactNumber) -> Expression:
    """The minimal polynomial."""
    return univariate(number.minimal_polynomial, Symbol("x"))


def polynomial_text(number: ExactNumber) -> str:
    """The minimal polynomial, such as 49x² + 112x − 34."""
    return text(polynomial(number))


def interval_text(number: ExactNumber) -> str:
    """The isolating interval, with its ends as the decimals that they are."""
    return f"[{', '.join(map(_decimal, number.interval))}]"


def digits(number: ExactNumber) -> str:
    """The number rounded to nine significant digits."""
    return format(Decimal(f"{float(number):.9g}"), "f").replace("-", "−")


def brief(number: ExactNumber) -> str:
    """The closed form, or else the first digits with the degree."""
    closed = radicals(number)
    return f"{digits(number)}… (degree {number.degree})" if closed is None else text(closed)


def number_json(number: ExactNumber) -> dict[str, Any]:
    """The number as `--json` prints it."""
    return {
        "expression": number.expression,
        "minimal_polynomial": list(number.minimal_polynomial),
        "degree": number.degree,
        "interval": [plain(term(end)) for end in number.interval],
    }


def _decimal(number: Fraction) -> str:
    """Write a number exactly: as a decimal if its denominator divides a power of ten, else as a fraction."""
    size, bound = abs(number), number.denominator.bit_length()
    places = next((k for k in range(bound + 1) if 10**k % number.denominator == 0), None)
    if not places:
        return text(term(number))
    whole, rest = divmod(int(size * 10**places), 10**places)
    return f"{'−' if number < 0 else ''}{whole}.{rest:0{places}d}"
