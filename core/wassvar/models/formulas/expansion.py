"""Multiplying a formula out into a ratio of polynomials, within limits on size and work."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from wassvar.base.limits import MAX_EXPANDED_DEGREE, MAX_MAGNITUDE
from wassvar.models.formulas.tokens import fault
from wassvar.polynomials.expression import Expression, Placed, Power, Product, Quotient, Relation, Sum, Symbol
from wassvar.polynomials.rings import Polynomial, Ratio, Ring

_MAX_BITS = math.ceil(MAX_MAGNITUDE * math.log2(10))
_MAX_TERMS = 5_000
_MAX_WORK = 400_000  # in terms handled: a few tenths of a second
_GCD_WORK = 20  # a greatest common divisor handles each term about this many times


@dataclass(frozen=True)
class ParsedFormula:
    """A typed expression or equation, with its unknowns in the order of the ring's variables."""

    tree: Expression
    unknowns: tuple[Symbol, ...]


class Expander:
    """Expands the formulas of one model, which share one allowance of work."""

    def __init__(self, ring: Ring) -> None:
        self._ring = ring
        self._one = ring.constant(1)
        self._work = 0
        self._position = 0
        self._variables: dict[Symbol, Polynomial] = {}

    def expand(self, formula: ParsedFormula) -> Ratio:
        """Multiply out an expression, or the left side of an equation minus its right."""
        self._variables = dict(zip(formula.unknowns, self._ring.gens(), strict=False))
        return self._node(formula.tree)

    def clear_denominators(self, ratios: Sequence[Ratio]) -> list[Polynomial]:
        """Polynomials in the same proportion as these ratios, with no common factor."""
        self._position = 0
        multiple = self._one
        for ratio in ratios:
            multiple = self._times(multiple, ratio.denominator / self._gcd(multiple, ratio.denominator))
        cleared = [self._times(ratio.numerator, multiple / ratio.denominator) for ratio in ratios]
        common = self._ring.constant(0)
        for polynomial in cleared:
            common = self._gcd(common, polynomial)
        return cleared if common.is_zero() else [polynomial / common for polynomial in cleared]

    def _node(self, node: Expression) -> Ratio:
        match node:
            case int():
                return Ratio(self._checked(self._ring.constant(node)), self._one)
            case Symbol():
                return Ratio(self._variables[node], self._one)
            case Sum(terms):
                return self._sum(terms)
            case Relation(left, _, right):
                return self._sum([(1, left), (-1, right)])
            case Product(factors):
                return self._product([self._part(factor) for factor in factors])
            case Quotient(above, below):
                self._position = node.position
                return self._product([self._part(above), self._inverse(self._part(below))])
            case Power():
                return self._power(node)
        raise TypeError(f"A {type(node).__name__} is no rational function.")

    def _part(self, node: Expression) -> Ratio:
        """Expand a part of the formula, and note its position in the text for the next error message."""
        ratio = self._node(node)
        if isinstance(node, Placed) and node.position:
            self._position = node.position
        return ratio

    def _sum(self, terms: Sequence[tuple[int, Expression]]) -> Ratio:
        total = Ratio(self._ring.constant(0), self._one)
        for sign, child in terms:
            term = self._part(child)
            above = term.numerator if sign > 0 else -term.numerator
            shared = self._gcd(total.denominator, term.denominator)
            ours, theirs = total.denominator / shared, term.denominator / shared
            total = self._reduced(
                self._checked(self._times(total.numerator, theirs) + self._times(above, ours)),
                self._times(total.denominator, theirs),
            )
        return total

    def _product(self, factors: Sequence[Ratio]) -> Ratio:
        total = factors[0]
        for factor in factors[1:]:
            total = self._reduced(
                self._times(total.numerator, factor.numerator),
                self._times(total.denominator, factor.denominator),
            )
        return total

    def _power(self, node: Power) -> Ratio:
        base, times = self._node(node.base), abs(node.exponent)
        self._position = node.position
        if node.exponent < 0:
            base = self._inverse(base)
        self._check_degree(times * max(base.numerator.total_degree(), base.denominator.total_degree()))
        return Ratio(self._raised(base.numerator, times), self._raised(base.denominator, times))

    def _raised(self, base: Polynomial, times: int) -> Polynomial:
        """Raise to a power by repeated squaring, so that the limits stop a huge one after a few steps."""
        result = self._one
        for bit in f"{times:b}":
            result = self._times(result, result)
            if bit == "1":
                result = self._times(result, base)
        return result

    def _inverse(self, ratio: Ratio) -> Ratio:
        if ratio.numerator.is_zero():
            raise fault("this denominator is zero on the whole domain", self._position)
        return self._reduced(ratio.denominator, ratio.numerator)

    def _reduced(self, above: Polynomial, below: Polynomial) -> Ratio:
        if below.is_one():
            return Ratio(above, below)
        common = self._gcd(above, below) * below.leading_coefficient()
        return Ratio(self._checked(above / common), self._checked(below / common))

    def _gcd(self, first: Polynomial, second: Polynomial) -> Polynomial:
        if first.is_one() or second.is_one():
            return self._one
        self._spend(_GCD_WORK * (len(first) + len(second)))
        return first.gcd(second)

    def _times(self, first: Polynomial, second: Polynomial) -> Polynomial:
        self._spend(1 + len(first) * len(second) // 16)
        if first.is_one() or second.is_one():
            return first * second
        self._check_degree(first.total_degree() + second.total_degree())
        return self._checked(first * second)

    def _checked(self, polynomial: Polynomial) -> Polynomial:
        if len(polynomial) > _MAX_TERMS:
            raise fault(f"multiplied out, this passes the limit of {_MAX_TERMS:,} terms", self._position)
        self._spend(1 + len(polynomial))
        if any(coefficient.height_bits() > _MAX_BITS for coefficient in polynomial.coeffs()):
            raise fault(f"a coefficient passes the limit of {MAX_MAGNITUDE} digits", self._position)
        return polynomial

    def _check_degree(self, degree: int) -> None:
        if degree > MAX_EXPANDED_DEGREE:
            cause = f"the degree passes the limit of {MAX_EXPANDED_DEGREE} for any part of a formula"
            raise fault(cause, self._position)

    def _spend(self, work: int) -> None:
        self._work += work
        if self._work > _MAX_WORK:
            raise fault("multiplying the model out passes the limit on work; simplify it", self._position)
