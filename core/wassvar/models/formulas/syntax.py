"""The parser, which turns a typed formula into an expression tree.

formula = sum ["=" sum]
sum     = product {("+" | "-") product}
product = signed {("*" | "/") signed | power}      a product needs no sign, and binds like one
signed  = {"+" | "-"} power
power   = atom [superscript | "^" signed]
atom    = number | name | "(" sum ")" | "\\frac" atom atom
"""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from fractions import Fraction
from functools import cached_property, lru_cache

from wassvar.base.checks import quote
from wassvar.base.limits import MAX_NESTING
from wassvar.models.formulas.expansion import Expander, ParsedFormula
from wassvar.models.formulas.tokens import Token, fault, tokenize
from wassvar.polynomials import notation
from wassvar.polynomials.expression import (
    Expression,
    Power,
    Product,
    Quotient,
    Relation,
    Sum,
    Symbol,
    symbol,
    term,
)
from wassvar.polynomials.rings import ring

_CLOSING = {"(": ")", "[": "]", "{": "}"}
_OPENERS = (*_CLOSING, r"\frac")


def parse(text: str, names: Sequence[str], *, equation: bool = False) -> ParsedFormula:
    """The tree of a formula in these unknowns. Only an equation may hold "="."""
    return _FormulaParser(text, _symbols(tuple(names))).formula(equation)


def pretty_formula(text: str, names: Sequence[str], *, equation: bool = False) -> str:
    """Show how `text` is read, in a form that reads back the same. An equation with one side gets "= 0".

    >>> pretty_formula("2*p*(1-p)^2 + 0.25 theta_1", ["p", "theta1"])
    '2p(1 − p)² + (1/4)θ₁'
    """
    formula = parse(text, names, equation=equation)
    shown = notation.text(formula.tree, formula.unknowns)
    return f"{shown} = 0" if equation and not isinstance(formula.tree, Relation) else shown


def latex_formula(text: str, names: Sequence[str], *, equation: bool = False) -> str:
    """Show how `text` is read, as LaTeX. An equation with one side gets "= 0"."""
    tree = parse(text, names, equation=equation).tree
    return notation.latex(tree) + " = 0" * (equation and not isinstance(tree, Relation))


def substitute(text: str, meanings: Mapping[str, str | Fraction], *, equation: bool = False) -> str:
    """The formula with each name replaced by its meaning: another name, or a number.

    >>> substitute("p^k + Fp", {"p": "p", "k": Fraction(2), "F": Fraction(1, 5)})
    'p**2 + (1/5)*p'
    """
    trees = {name: symbol(new) if isinstance(new, str) else term(new) for name, new in meanings.items()}
    return notation.plain(_FormulaParser(text, trees).formula(equation).tree)


def value_of(text: str, values: Mapping[str, Fraction]) -> Fraction:
    """The number that a formula in these constants stands for."""
    formula = _FormulaParser(text, {name: term(value) for name, value in values.items()}).formula(
        equation=False
    )
    return Expander(ring("u0")).expand(formula).value or Fraction(0)


@lru_cache(maxsize=64)
def _symbols(names: tuple[str, ...]) -> Mapping[str, Expression]:
    return {name: symbol(name) for name in names}


class _FormulaParser:
    def __init__(self, text: str, meanings: Mapping[str, Expression]) -> None:
        self._tokens = tokenize(text, list(meanings))[::-1]
        self._meanings = meanings
        self._unknowns = tuple(tree for tree in meanings.values() if isinstance(tree, Symbol))
        self._depth = 0

    def formula(self, equation: bool) -> ParsedFormula:
        if self._next.kind == "end":
            raise fault("the formula is empty", 0)
        tree = self._sum()
        if equation and self._accept("="):
            tree = Relation(tree, "=", self._sum())
        token = self._next
        if token.text == "=":
            cause = "write one '=' in each equation" if equation else "only an equation may hold '='"
            raise fault(cause, token.position)
        if token.kind != "end":
            raise fault(f"the bracket {quote(token.text)} closes nothing", token.position)
        return ParsedFormula(tree, self._unknowns)

    @property
    def _next(self) -> Token:
        return self._tokens[-1]

    def _accept(self, *signs: str) -> str | None:
        return self._tokens.pop().text if self._next.kind == "sign" and self._next.text in signs else None

    @contextmanager
    def _nested(self) -> Iterator[None]:
        self._depth += 1
        if self._depth > MAX_NESTING:
            raise fault(f"brackets and powers pass the limit of {MAX_NESTING} levels", self._next.position)
        yield
        self._depth -= 1

    def _sum(self) -> Expression:
        position = self._next.position
        terms = [(self._sign(), self._product())]
        while self._next.text in ("+", "-"):
            terms.append((self._sign(), self._product()))
        return terms[0][1] if len(terms) == 1 and terms[0][0] > 0 else Sum(tuple(terms), position=position)

    def _sign(self) -> int:
        total = 1
        while sign := self._accept("+", "-"):
            total *= -1 if sign == "-" else 1
        return total

    def _product(self) -> Expression:
        """Parse a product. A divisor goes under the factors before it, so 1/2p is (1/2)p."""
        position = self._next.position
        runs: list[tuple[list[Expression], list[Expression]]] = [([self._power()], [])]
        while True:
            token = self._next
            if self._accept("/"):
                runs[-1][1].append(self._signed())
            elif (starred := self._accept("*")) or token.kind == "name" or token.text in _OPENERS:
                if runs[-1][1]:
                    runs.append(([], []))
                runs[-1][0].append(self._signed() if starred else self._power())
            elif token.kind == "number":
                # "(1-p)2" is as likely a square that lost its superscript as a product.
                raise fault(f"a sign such as * or ^ is missing before {quote(token.text)}", token.position)
            elif token.kind == "superscript" or token.text == "^":
                raise fault("put brackets round the power", token.position)
            else:
                return _joined([_fraction(above, below, position) for above, below in runs], position)

    def _signed(self) -> Expression:
        position = self._next.position
        sign, power = self._sign(), self._power()
        return power if sign > 0 else Sum(((sign, power),), position=position)

    def _power(self) -> Expression:
        base = self._atom()
        token = self._next
        if token.kind == "superscript":
            return Power(base, int(self._tokens.pop().value), position=token.position)
        if self._accept("^"):
            with self._nested():
                return Power(base, self._whole(self._signed(), token.position), position=token.position)
        return base

    def _whole(self, exponent: Expression, position: int) -> int:
        if isinstance(exponent, int):
            return exponent
        value = self._expander.expand(ParsedFormula(exponent, self._unknowns)).value
        if value is None or value.denominator != 1:
            raise fault("an exponent must be a whole number", position)
        return int(value)

    @cached_property
    def _expander(self) -> Expander:
        return Expander(ring(*(f"u{i}" for i in range(len(self._unknowns) or 1))))

    def _atom(self) -> Expression:
        token = self._tokens.pop()
        if token.kind == "number":
            return term(token.value)
        if token.kind == "name":
            return self._meanings[token.text]
        if token.text == r"\frac":
            with self._nested():
                return Quotient(self._atom(), self._atom(), position=token.position)
        if token.text not in _CLOSING:
            found = "the formula ends" if token.kind == "end" else f"there is {quote(token.text)}"
            raise fault(f"expected a number, a name or a bracket, but {found}", token.position)
        with self._nested():
            inside = self._sum()
        if not self._accept(_CLOSING[token.text]):
            raise fault(f"the bracket {quote(token.text)} is never closed", token.position)
        return inside


def _joined(factors: list[Expression], position: int) -> Expression:
    return factors[0] if len(factors) == 1 else Product(tuple(factors), position=position)


def _fraction(above: list[Expression], below: list[Expression], position: int) -> Expression:
    top = _joined(above, position)
    return Quotient(top, _joined(below, position), position=position) if below else top
