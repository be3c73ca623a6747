"""A formula as a tree, whether the user typed it or the algebra derived it. `notation` writes it out."""

import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import reduce

import numpy as np

from wassvar.base.arrays import FloatArray
from wassvar.polynomials.rings import Polynomial, to_fraction

_GREEK_NAMES = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho sigma tau "
    "upsilon phi chi psi omega"
)
GREEK = dict(zip(_GREEK_NAMES.split(), "αβγδεζηθικλμνξοπρστυφχψω", strict=True))


@dataclass(frozen=True)
class Placed:
    """A part of a formula that, if it was typed, knows its place in the text, for messages."""

    position: int = field(default=0, kw_only=True, compare=False, repr=False)


@dataclass(frozen=True)
class Symbol:
    """A letter or a word with a subscript. A Greek letter may go by its name, as in `mu`."""

    name: str
    subscript: str = ""


@dataclass(frozen=True)
class Sum(Placed):
    """Terms with their signs. A single negative term is a sum too."""

    terms: tuple[tuple[int, "Expression"], ...]


@dataclass(frozen=True)
class Product(Placed):
    """Factors side by side."""

    factors: tuple["Expression", ...]


@dataclass(frozen=True)
class Quotient(Placed):
    """A fraction."""

    numerator: "Expression"
    denominator: "Expression"


@dataclass(frozen=True)
class Power(Placed):
    """A whole power."""

    base: "Expression"
    exponent: int


@dataclass(frozen=True)
class Root:
    """A radical, such as √x. It is real, and nonnegative if the index is even."""

    radicand: "Expression"
    index: int = 2


@dataclass(frozen=True)
class Absolute:
    """An absolute value."""

    inner: "Expression"


@dataclass(frozen=True)
class Initial:
    """The initial term of a binomial, which is printed underlined or in brackets."""

    inner: "Expression"


@dataclass(frozen=True)
class Listing:
    """Entries with commas between them: a point in (), the generators of an ideal in ⟨⟩."""

    entries: tuple["Expression", ...]
    brackets: str = "()"


@dataclass(frozen=True)
class MatrixOf:
    """A matrix of expressions."""

    rows: tuple[tuple["Expression", ...], ...]


@dataclass(frozen=True)
class Relation:
    """An equation or an inequality."""

    left: "Expression"
    sign: str  # one of =, >, ≥, ≤
    right: "Expression"


Expression = (
    int
    | Symbol
    | Sum
    | Product
    | Quotient
    | Power
    | Root
    | Absolute
    | Initial
    | Listing
    | MatrixOf
    | Relation
)
"""An int in a tree is never negative."""

Phrase = tuple[str | Expression, ...]
"""Words with formulas among them."""


def plain_letter(character: str) -> str:
    """A character without its typography: ₁ becomes 1, and the micro sign or an italic 𝜇 becomes μ."""
    plain = unicodedata.normalize("NFKC", character)
    raised = unicodedata.decomposition(character).startswith("<super>")
    return plain if len(plain) == 1 and not raised else character


def symbol(name: str) -> Symbol:
    """The symbol that a name spells: `theta1`, `θ_1` and `θ₁` are one."""
    plain = (name if name.isascii() else "".join(map(plain_letter, name))).lstrip("\\")
    stem = re.split("[_0-9]", plain)[0]
    return Symbol(GREEK.get(stem, stem), plain[len(stem) :].strip("_{}"))


def indexed(name: str, count: int, start: int = 1) -> tuple[Symbol, ...]:
    """`count` symbols of one name, such as μ₁, μ₂, μ₃."""
    return tuple(Symbol(name, str(index)) for index in range(start, start + count))


def signed_terms(expression: Expression) -> tuple[tuple[int, Expression], ...]:
    """The terms of a sum, or the expression as its only term. Zero has none."""
    if isinstance(expression, Sum):
        return expression.terms
    return () if expression == 0 else ((1, expression),)


def add(parts: Iterable[Expression]) -> Expression:
    """The sum of the parts in their order, except that the first positive term moves to the front."""
    terms = [term for part in parts for term in signed_terms(part)]
    first = next((place for place, (sign, _) in enumerate(terms) if sign > 0), 0)
    if not terms:
        return 0
    terms.insert(0, terms.pop(first))
    return terms[0][1] if len(terms) == 1 and terms[0][0] > 0 else Sum(tuple(terms))


def in_order(parts: Iterable[Expression]) -> Expression:
    """The sum of the parts in exactly their order."""
    terms = tuple(term for part in parts for term in signed_terms(part))
    return Sum(terms) if len(terms) > 1 else add([Sum(terms)])


def negate(expression: Expression) -> Expression:
    """Minus the expression."""
    return add([Sum(tuple((-sign, term) for sign, term in signed_terms(expression)))])


def multiply(factors: Iterable[Expression]) -> Expression:
    """The product in this order, without its ones."""
    flat = [part for f in factors for part in (f.factors if isinstance(f, Product) else (f,)) if part != 1]
    return Product(tuple(flat)) if len(flat) > 1 else flat[0] if flat else 1


def power(base: Expression, exponent: int) -> Expression:
    """The power, with no exponent 0 or 1 written."""
    return 1 if exponent == 0 else base if exponent == 1 else Power(base, exponent)


def term(
    coefficient: Fraction | int, above: Sequence[Expression] = (), below: Sequence[Expression] = ()
) -> Expression:
    """The coefficient times the factors `above`, over the factors `below`."""
    if coefficient == 0:
        return 0
    top = multiply([abs(coefficient.numerator), *above])
    bottom = multiply([coefficient.denominator, *below])
    size = top if bottom == 1 else Quotient(top, bottom)
    return size if coefficient > 0 else negate(size)


def linear_form(coefficients: Iterable[Fraction | int], symbols: Sequence[Expression]) -> Expression:
    """Σ coefficient · symbol, with the positive terms first."""
    pairs = sorted(zip(coefficients, symbols, strict=True), key=lambda pair: pair[0] < 0)
    return add(term(coefficient, [variable]) for coefficient, variable in pairs)


def monomials(polynomial: Polynomial, symbols: Sequence[Expression]) -> list[Expression]:
    """The polynomial's terms in its ring's order, with a symbol for each variable."""
    return [
        term(to_fraction(coefficient), [power(s, int(e)) for s, e in zip(symbols, exponents, strict=True)])
        for exponents, coefficient in polynomial.terms()
    ]


def expanded(polynomial: Polynomial, symbols: Sequence[Expression]) -> Expression:
    """The polynomial term by term."""
    return add(monomials(polynomial, symbols))


def univariate(coefficients: Sequence[int], variable: Expression) -> Expression:
    """The polynomial with these coefficients, highest degree first."""
    degree = len(coefficients) - 1
    return add(term(c, [power(variable, degree - place)]) for place, c in enumerate(coefficients))


def length(expression: Expression) -> int:
    """How much there is to read: the number of symbols, numbers and exponents."""
    match expression:
        case Sum(terms):
            return sum(length(part) for _, part in terms)
        case Product(parts) | Listing(parts):
            return sum(map(length, parts))
        case Quotient(first, second) | Relation(first, _, second):
            return length(first) + length(second)
        case Power(inner) | Root(inner):
            return length(inner) + 1
        case Absolute(inner) | Initial(inner):
            return length(inner)
        case MatrixOf(rows):
            return sum(length(entry) for row in rows for entry in row)
    return 1


def evaluate(expression: Expression, values: Mapping[Symbol, FloatArray]) -> FloatArray:
    """Evaluate in floating point, with NaN where there is no value. Call it with NumPy's warnings off."""
    match expression:
        case int():
            return np.array(float(expression) if expression.bit_length() < 1024 else np.nan)
        case Symbol():
            return values[expression]
        case Sum(terms):
            return reduce(np.add, (sign * evaluate(part, values) for sign, part in terms))
        case Product(factors):
            return reduce(np.multiply, (evaluate(factor, values) for factor in factors))
        case Quotient(numerator, denominator):
            return evaluate(numerator, values) / evaluate(denominator, values)
        case Power(base, exponent):
            return evaluate(base, values) ** exponent
        case Absolute(inner):
            return np.abs(evaluate(inner, values))
        case Root(radicand, index):
            value = evaluate(radicand, values)
            return np.copysign((np.abs(value) if index % 2 else value) ** (1 / index), value)
    raise TypeError(f"A {type(expression).__name__} has no numerical value.")
