"""The tree of a formula, and the parser that builds it.

formula = sum ["=" sum]
sum     = product {("+" | "-") product}
product = signed {("*" | "/") signed | power}      a product needs no sign, and binds like one
signed  = {"+" | "-"} power
power   = atom [superscript | "^" signed]
atom    = number | name | "(" sum ")"
"""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from fractions import Fraction

from wassvar.base.checks import quote
from wassvar.base.limits import MAX_NESTING
from wassvar.models.formulas.tokens import Token, fault, tokenize


@dataclass(frozen=True)
class Number:
    position: int
    value: Fraction


@dataclass(frozen=True)
class Unknown:
    position: int
    index: int
    name: str  # as it is printed


@dataclass(frozen=True)
class Sum:
    position: int
    terms: tuple[tuple[str, "Node"], ...]  # each with "+" or "-"


@dataclass(frozen=True)
class Product:
    position: int
    factors: tuple[tuple[str, "Node"], ...]  # each with "*" or "/"


@dataclass(frozen=True)
class Power:
    position: int
    base: "Node"
    exponent: "Node"


Node = Number | Unknown | Sum | Product | Power


@dataclass(frozen=True)
class Formula:
    """An expression, or an equation if it has a right side."""

    left: Node
    right: Node | None = None


_CLOSING = {"(": ")", "[": "]", "{": "}"}


def parse(text: str, names: Sequence[str], *, equation: bool = False) -> Formula:
    """The tree of a formula in these unknowns. Only an equation may hold "="."""
    return _Parser(tokenize(text, names)).formula(equation)


class _Parser:
    def __init__(self, tokens: list[Token]) -> None:
        self._tokens = tokens[::-1]
        self._depth = 0

    def formula(self, equation: bool) -> Formula:
        if self._next.kind == "end":
            raise fault("the formula is empty", 0)
        left = self._sum()
        right = self._sum() if equation and self._accept("=") else None
        token = self._next
        if token.text == "=":
            cause = "write one '=' in each equation" if equation else "only an equation may hold '='"
            raise fault(cause, token.position)
        if token.kind != "end":
            raise fault(f"the bracket {quote(token.text)} closes nothing", token.position)
        return Formula(left, right)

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

    def _sum(self) -> Node:
        position = self._next.position
        terms = [(self._sign(), self._product())]
        while self._next.text in ("+", "-"):
            terms.append((self._sign(), self._product()))
        return terms[0][1] if len(terms) == 1 and terms[0][0] == "+" else Sum(position, tuple(terms))

    def _sign(self) -> str:
        negative = False
        while sign := self._accept("+", "-"):
            negative ^= sign == "-"
        return "-" if negative else "+"

    def _product(self) -> Node:
        position = self._next.position
        factors = [("*", self._power())]
        while True:
            token = self._next
            if sign := self._accept("*", "/"):
                factors.append((sign, self._signed()))
            elif token.kind == "name" or token.text in _CLOSING:
                factors.append(("*", self._power()))
            elif token.kind in ("number", "superscript") or token.text == "^":
                # "(1-p)2" is as likely a square that lost its superscript as a product.
                cause = f"a sign such as * or ^ is missing before {quote(token.text)}"
                raise fault(
                    cause if token.kind == "number" else "put brackets round the power", token.position
                )
            else:
                return factors[0][1] if len(factors) == 1 else Product(position, tuple(factors))

    def _signed(self) -> Node:
        position = self._next.position
        sign, power = self._sign(), self._power()
        return power if sign == "+" else Sum(position, ((sign, power),))

    def _power(self) -> Node:
        base = self._atom()
        token = self._next
        if token.kind == "superscript":
            self._tokens.pop()
            return Power(token.position, base, Number(token.position, token.value))
        if self._accept("^"):
            with self._nested():
                return Power(token.position, base, self._signed())
        return base

    def _atom(self) -> Node:
        token = self._tokens.pop()
        if token.kind == "number":
            return Number(token.position, token.value)
        if token.kind == "name":
            return Unknown(token.position, int(token.value), token.text)
        if token.text not in _CLOSING:
            found = "the formula ends" if token.kind == "end" else f"there is {quote(token.text)}"
            raise fault(f"expected a number, a name or a bracket, but {found}", token.position)
        with self._nested():
            inside = self._sum()
        if not self._accept(_CLOSING[token.text]):
            raise fault(f"the bracket {quote(token.text)} is never closed", token.position)
        return inside
