"""One algebraic function of μ: how it is written, evaluated and compared with others."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from wassvar.algebra.formulas.masses import ROOT
from wassvar.base.arrays import FloatArray
from wassvar.base.tolerances import MISFIT_STEP, UNCHECKED_MISFIT
from wassvar.polynomials.expression import (
    Absolute,
    Expression,
    Phrase,
    Quotient,
    Sum,
    Symbol,
    evaluate,
    indexed,
    negate,
)
from wassvar.polynomials.notation import text, text_line

LONGEST_BRIEF = 60


@dataclass(frozen=True)
class Equation:
    """Defines a formula with no radicals: the function is ξ + `shift`, where ξ is a root of `polynomial`."""

    shift: Expression  # in μ
    polynomial: Expression  # in ξ and the levels
    levels: tuple[tuple[Symbol, Expression], ...] = ()  # each a sum of some μᵢ


@dataclass(frozen=True)
class Formula:
    """An algebraic function of μ. Two are equal if they are one function on the simplex.

    Past square roots, the real branches of one defining polynomial count as one formula.
    """

    key: tuple[str, ...]
    expression: Expression = field(compare=False)  # in μ, and in the unknowns that `where` explains
    degree: int = field(compare=False)  # over the rational functions of μ; a bound if there is no `equation`
    where: Phrase = field(default=(), compare=False)
    equation: Equation | None = field(default=None, compare=False, repr=False)
    opposite_key: tuple[str, ...] | None = field(
        default=None, compare=False, repr=False
    )  # of minus this function

    @property
    def line(self) -> Phrase:
        """The formula with what its unknowns mean."""
        return (self.expression, ", where ", *self.where) if self.where else (self.expression,)

    @cached_property
    def text(self) -> str:
        """The formula as Unicode, such as 2(√μ₂)(1 − √μ₂) − μ₁ − μ₄."""
        return text_line(self.line)

    @property
    def brief(self) -> str:
        """The text if it is short, and else what kind of function this is."""
        if len(self.text) <= LONGEST_BRIEF:
            return self.text
        if self.equation is None:
            bound = "at most " if self.where else ""
            return f"a function of degree {bound}{self.degree}" if self.degree > 1 else "a rational function"
        levels = " and ".join(text(form) for _, form in self.equation.levels)
        return f"{text(self.expression)}, {text(ROOT)} of degree {self.degree}" + (levels and f" in {levels}")

    @property
    def absolute(self) -> "Formula":
        """The absolute value, which is one formula for f and −f. Past square roots, the formula itself."""
        if self.opposite_key is None or self.opposite_key == self.key:
            return self
        signed = self.expression
        if isinstance(signed, Sum) and len(signed.terms) == 1:
            signed = negate(signed)
        # A denominator is a power of factors that are positive at the centre, but perhaps not everywhere.
        size: Expression = Absolute(signed)
        if isinstance(signed, Quotient) and "−" not in text(signed.denominator):
            size = Quotient(Absolute(signed.numerator), signed.denominator)
        return Formula(("||", *min(self.key, self.opposite_key)), size, self.degree)

    def values(self, mus: FloatArray) -> FloatArray:
        """Evaluate the formula at each μ of (m, n). It must have no `where`."""
        return _at(self.expression, mus)

    def misfit(self, mus: FloatArray, values: FloatArray, scale: float = 1.0) -> FloatArray:
        """How far each of `values` is from the formula at its μ, over `scale`. NaN where it has no value."""
        if not self.where:
            return np.abs(self.values(mus) - values) / scale
        if self.equation is None:
            return np.full(len(mus), UNCHECKED_MISFIT)
        step = MISFIT_STEP * scale
        roots = values - _at(self.equation.shift, mus) + np.array([[0], [step]])
        known = {level: _at(form, mus) for level, form in self.equation.levels} | {ROOT: roots}
        with np.errstate(all="ignore"):
            here, further = evaluate(self.equation.polynomial, known)
            newton_step: FloatArray = np.abs(here / (further - here)) * step / scale
        return newton_step


def _at(expression: Expression, mus: FloatArray) -> FloatArray:
    with np.errstate(all="ignore"):
        values = evaluate(expression, dict(zip(indexed("mu", mus.shape[1]), mus.T, strict=True)))
    return np.broadcast_to(values, len(mus))
