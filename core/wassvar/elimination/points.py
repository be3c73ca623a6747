"""Points with algebraic coordinates, and the exact values of rational functions at them."""

from collections.abc import Mapping
from dataclasses import dataclass

from flint import arb

from wassvar.elimination.enclosures import BASE_BITS, enclose, precision
from wassvar.elimination.numbers import RealAlgebraic, identify
from wassvar.elimination.space import (
    GENERATORS,
    ONE,
    SPACE,
    W,
    X,
    Y,
    coefficients_in,
    degree,
    in_variable,
    substitute,
    univariate,
)
from wassvar.polynomials import Polynomial, to_fmpq

Numbers = Mapping[int, RealAlgebraic]


@dataclass(frozen=True, eq=False)
class AlgebraicPoint:
    """A real solution of a system. Its coordinates are affine in a few algebraic numbers."""

    numbers: Numbers  # by the variable that stands for each
    coordinates: tuple[Polynomial, ...]  # x, y, z in those variables
    relation: Polynomial | None = None  # of low degree, vanishing at the numbers; it shortens elimination
    bits: int = BASE_BITS  # the precision at which the point was told from its neighbours

    def enclosure(self, bits: int) -> dict[int, arb]:
        """Intervals around the coordinates. Call it inside `precision`."""
        balls = {variable: number.enclosure(bits) for variable, number in self.numbers.items()}
        return {k: enclose(coordinate, balls) for k, coordinate in enumerate(self.coordinates)}

    def value(self, numerator: Polynomial, denominator: Polynomial = ONE) -> RealAlgebraic:
        """The exact value of a fraction in x, y, z whose denominator does not vanish here."""
        images = dict(enumerate(self.coordinates))
        return _value(
            substitute(numerator, images), substitute(denominator, images), self.numbers, self.relation
        )


def _value(
    top: Polynomial, bottom: Polynomial, numbers: Numbers, relation: Polynomial | None
) -> RealAlgebraic:
    rationals = {
        variable: SPACE.constant(to_fmpq(fraction))
        for variable, number in numbers.items()
        if (fraction := number.as_fraction()) is not None
    }
    top, bottom = substitute(top, rationals), substitute(bottom, rationals)
    numbers = {v: n for v, n in numbers.items() if max(degree(top, v), degree(bottom, v)) > 0}
    if len(numbers) == 3 and bottom.is_constant() and top.total_degree() == 1:
        # Adding two at a time keeps the degree at d², not d³.
        rest, slope = coefficients_in(top, X)
        partial = _value(rest, ONE, numbers, None)
        return _value(slope * GENERATORS[X] + GENERATORS[Y], bottom, {X: numbers[X], Y: partial}, None)

    def enclosure(bits: int) -> arb:
        with precision(bits):
            balls = {variable: number.enclosure(bits) for variable, number in numbers.items()}
            return enclose(top, balls) / enclose(bottom, balls)

    conditions = [(v, in_variable(n.coefficients, v)) for v, n in numbers.items()]
    attempts = [conditions]
    if (
        relation is not None
        and len(numbers) == 2
        and not rationals
        and degree(relation, conditions[0][0]) > 0
    ):
        attempts.insert(0, [(conditions[0][0], relation), conditions[1]])
    for attempt in attempts:
        eliminant = top - GENERATORS[W] * bottom
        for variable, condition in attempt:
            eliminant = condition.resultant(eliminant, variable)
        if not eliminant.is_zero():
            return identify(univariate(eliminant, W), enclosure)
    # Top and bottom both vanish at a conjugate of the point, so take them one at a time.
    parts = {X: _value(top, ONE, numbers, None), Y: _value(bottom, ONE, numbers, None)}
    return _value(GENERATORS[X], GENERATORS[Y], parts, None)
