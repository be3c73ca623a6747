"""The solver's candidates as functions of μ: where each lies, and what a linear form is worth there."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property

from wassvar.algebra.formulas.eliminants import MAX_DEGREE, defining_polynomial
from wassvar.algebra.formulas.formula import Equation, Formula
from wassvar.algebra.formulas.masses import LEVELS, ROOT, collected, linear, mass_ring, primitive, written
from wassvar.algebra.formulas.radicals import Surd, radical_roots
from wassvar.algebra.numbers import digits, exact_number
from wassvar.base.caches import cached
from wassvar.polynomials.elimination.families import Family
from wassvar.polynomials.elimination.numbers import RealAlgebraic
from wassvar.polynomials.elimination.space import GENERATORS, A, B, T, W, in_variable, substitute
from wassvar.polynomials.expression import Phrase, Relation, Symbol, add, indexed, linear_form
from wassvar.polynomials.rings import Polynomial, Ratio, degree
from wassvar.solvers.cells.sources import Level, Source


@dataclass(frozen=True, eq=False)
class Branch:
    """One real solution of a family in radicals, or all its solutions if there are no radicals for them."""

    source: Source
    family: Family
    root: Surd | None

    @cached_property
    def levels(self) -> tuple[Level, ...]:
        """The levels a, and perhaps b, of the source's walls, as linear forms in μ."""
        return self.source.levels[:-1]

    def formulas(self, function: Ratio, offset: Sequence[Fraction]) -> list[Formula] | None:
        """The possible formulas for function + ⟨offset, μ⟩ on this branch; None if they are too large."""
        if self.family.degree > MAX_DEGREE[len(self.levels)]:
            return None
        top, bottom = self._on_family(function)
        if bottom.is_zero() or (bottom % self.family.polynomial).is_zero():
            return []
        if top.is_zero():
            return [linear_formula(offset)]
        explicit = None
        if self.root is not None:
            explicit = self.root.at(_in_masses(top, self.levels), _in_masses(bottom, self.levels))
            explicit = explicit.plus(linear(offset))
            if explicit.index <= 2:
                return [_explicit(explicit)]
        defining = defining_polynomial(self.source.system, self.family, function, Ratio(top, bottom))
        if defining is None:
            return None
        formulas = _roots(defining, self.levels, offset)
        if explicit is None or degree(defining, T) <= 2:
            return formulas
        return [Formula(formulas[0].key, explicit.expression, formulas[0].degree)]

    def _on_family(self, function: Ratio) -> Ratio:
        """Rewrite a function of the chart's unknowns in the family's root t and the levels a and b."""
        family = self.family
        height = max(part.total_degree() for part in function)
        images = dict(enumerate(family.numerators)) | {W: family.denominator}

        def cleared(part: Polynomial) -> Polynomial:
            form = part.context().from_dict({(*e[:W], height - sum(e)): c for e, c in part.terms()})
            return substitute(form, images)

        return Ratio.of(*map(cleared, function))


@cached(4096)
def branches(source: Source) -> tuple[Branch, ...]:
    """The branches of all the families of a source."""
    found = []
    for family in source.system.families:
        small = family.degree <= MAX_DEGREE[len(source.levels) - 1]
        roots = radical_roots(_in_masses(family.polynomial, source.levels[:-1])) if small else None
        found += [Branch(source, family, root) for root in ([None] if roots is None else roots)]
    return tuple(found)


def linear_formula(coefficients: Sequence[Fraction]) -> Formula:
    """The formula ⟨coefficients, μ⟩."""
    form = linear(coefficients)
    return _explicit(Surd(form, form**0, form**0, 1))


def constant_formula(number: RealAlgebraic, offset: Sequence[Fraction]) -> Formula:
    """The formula for an algebraic number plus ⟨offset, μ⟩."""
    formulas = _roots(in_variable(number.coefficients, T), (), offset)
    if number.degree <= 2:
        return formulas[0 if number.index == number.degree - 1 else 1]
    if not formulas[0].where:
        formula = formulas[0 if number.index == len(formulas) - 1 else 1]
    else:
        formula = replace(
            formulas[0], where=(*formulas[0].where, " and ", ROOT, f" ≈ {digits(exact_number(number))}")
        )
    return replace(formula, key=(*formula.key, str(number.index)))


def _explicit(surd: Surd) -> Formula:
    """The formula of a rational function, or of one with a square root."""
    return Formula(surd.key(), surd.expression, 1 + max(surd.top.degrees()[0], 0), opposite_key=surd.key(-1))


def _in_masses(polynomial: Polynomial, levels: Sequence[Level], n: int | None = None) -> Polynomial:
    """A polynomial in t, a and b as one in t and μ."""
    return _moved(polynomial, mass_ring(n or len(levels[0])).gen(0), *map(linear, levels))


def _moved(polynomial: Polynomial, *images: Polynomial) -> Polynomial:
    """A polynomial in t, a and b, with these polynomials of another ring in their places."""
    places = dict(zip((T, A, B), images, strict=False))
    return polynomial.compose(*(places.get(k, 0 * images[0]) for k in range(len(GENERATORS))))


def _roots(defining: Polynomial, levels: Sequence[Level], offset: Sequence[Fraction]) -> list[Formula]:
    """The formulas t + ⟨offset, μ⟩ for the real roots t of an irreducible polynomial; +√ comes before −√."""
    in_masses, shift = _in_masses(defining, levels, len(offset)), linear(offset)
    in_masses /= in_masses.leading_coefficient()
    surds, height = radical_roots(in_masses), degree(defining, T)
    if surds is not None and height <= 2:
        return [_explicit(surd.plus(shift)) for surd in surds]
    unknown, *masses = in_masses.context().gens()
    key = (str(in_masses.compose(unknown - shift, *masses)),)
    if surds:
        return [Formula(key, surd.plus(shift).expression, height) for surd in surds]
    mu = indexed("mu", len(offset))
    named = [(name, linear_form(level, mu)) for name, level in zip(LEVELS, levels, strict=False)]
    named = [pair for k, pair in enumerate(named) if degree(defining, A + k) > 0]
    # A level that is one μᵢ is shorter under its own name.
    symbols = {name: form if isinstance(form, Symbol) else name for name, form in named}
    in_levels = _moved(defining, *mass_ring(2).gens())
    equation = Equation(
        written(shift),
        collected(primitive(in_levels), [ROOT, *(symbols.get(name, name) for name in LEVELS)]),
        tuple((symbols[name], form) for name, form in named),
    )
    where: Phrase = (Relation(equation.polynomial, "=", 0),)
    for name, form in equation.levels:
        where += (", ", Relation(name, "=", form)) if name != form else ()
    return [Formula(key, add([ROOT, equation.shift]), height, where, equation)]
