"""Functions on a model in the model's own unknowns: its parameters, or else ν."""

from collections.abc import Sequence
from fractions import Fraction

from wassvar.algebra.formulas.masses import LEVELS, ROOT, linear, written
from wassvar.models.kinds import Model, Parametrised
from wassvar.polynomials.elimination.space import GENERATORS
from wassvar.polynomials.expression import (
    Expression,
    Listing,
    Phrase,
    Relation,
    add,
    expanded,
    in_order,
    indexed,
    length,
    linear_form,
    monomials,
    power,
    symbol,
    term,
)
from wassvar.polynomials.notation import text
from wassvar.polynomials.rings import Polynomial, Ratio, combine, content, to_fraction
from wassvar.solvers.cells.sources import Source
from wassvar.solvers.cells.walls import indicator

_Coefficients = Sequence[Fraction | int]

_SYMPY_NAMES = ("E", "I", "N", "O", "Q", "S")  # which sympy would not read as unknowns


class ModelWriter:
    """Writes objectives, inequalities and equations in the unknowns of one model."""

    def __init__(self, model: Model) -> None:
        self.model = model
        self.nu, self.mu = indexed("nu", model.size), indexed("mu", model.size)
        self.unknowns = tuple(map(symbol, model.parameters)) if isinstance(model, Parametrised) else self.nu
        self.renaming: Phrase = ()  # where a parameter's name is taken, what all are called instead
        taken = {*map(text, (*self.nu, *self.mu, ROOT, *LEVELS)), *_SYMPY_NAMES}
        if isinstance(model, Parametrised) and not taken.isdisjoint(map(text, self.unknowns)):
            own, self.unknowns = self.unknowns, indexed("theta", len(self.unknowns))
            self.renaming = ("The model's parameters ", Listing(own), " are written ", Listing(self.unknowns))

    def form(self, weights: _Coefficients) -> Expression:
        """Write a linear form in (ν, μ) in those symbols."""
        return linear_form(weights, (*self.nu, *self.mu))

    def objective(self, weights: _Coefficients) -> Expression:
        """Write a linear form in (ν, μ) with the model's coordinates in place of ν."""
        n = self.model.size
        if not isinstance(self.model, Parametrised) or not self.model.denominator.is_constant():
            return add([self.on_model(weights[:n]), linear_form(weights[n:], self.mu)])
        moving = self._ratio(self.model, weights[:n]).numerator
        constant = moving[(0,) * len(self.unknowns)]
        rest = written(linear(weights[n:]) + constant)
        return in_order([*monomials(moving - constant, self.unknowns), rest])

    def inequality(self, flow: Sequence[int]) -> Expression:
        """Write that a flow ±(ν(S) − μ(T)) is not negative, by S or its complement, whichever is shorter."""
        n = self.model.size
        sides = []
        for sizes, rises in (
            ([abs(e) for e in flow], max(flow[:n]) > 0),
            ([1 - abs(e) for e in flow], min(flow[:n]) < 0),
        ):
            sides.append(
                Relation(self.on_model(sizes[:n]), "≥" if rises else "≤", written(linear(sizes[n:])))
            )
        return min(sides, key=length)

    def on_model(self, weights: _Coefficients) -> Expression:
        """Write ⟨weights, ν⟩ in the model's unknowns."""
        if not isinstance(self.model, Parametrised):
            return linear_form(weights, self.nu)
        top, bottom = self._ratio(self.model, weights)
        if top.is_zero():
            return 0
        (above, tops), (below, bottoms) = self._factors(top), self._factors(bottom)
        factored = term(above / below, tops, bottoms)
        return factored if bottoms else min(factored, expanded(top, self.unknowns), key=length)

    def system(self, source: Source) -> Phrase:
        """The equations that a source's points solve."""
        system, n = source.system, self.model.size
        relations = [
            Relation(self.on_model(indicator(states, n)), "=", written(linear(level)))
            for states, level in zip(system.sets, source.levels, strict=False)
        ]
        if system.stratum.chart.limit_at is None:
            padded: list[Expression] = [*self.unknowns, *[1] * (len(GENERATORS) - len(self.unknowns))]
            relations += [
                Relation(expanded(e / content(e), padded), "=", 0) for e in system.stratum.equations
            ]
        return tuple(part for relation in relations for part in (", ", relation))[1:]

    def _ratio(self, model: Parametrised, weights: _Coefficients) -> Ratio:
        return Ratio.of(combine(weights, model.numerators), model.denominator)

    def _factors(self, polynomial: Polynomial) -> tuple[Fraction, list[Expression]]:
        """A polynomial's constant and factors, each positive near the origin so that 1 − p is not p − 1."""
        number, factors = polynomial.factor()
        parts = []
        for factor, exponent in sorted(factors, key=lambda pair: pair[0].degrees(), reverse=True):
            sign = 1 if factor.coeffs()[-1] > 0 else -1
            number *= sign**exponent
            parts.append(power(expanded(sign * factor, self.unknowns), int(exponent)))
        return to_fraction(number), sorted(parts, key=length)
