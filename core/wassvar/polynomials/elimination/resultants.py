"""Removing one unknown from a system: by a linear equation where there is one, else by resultants."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from math import factorial

from flint import fmpz_poly

from wassvar.polynomials.elimination.space import GENERATORS, ONE, ZERO, in_variable, substitute, univariate
from wassvar.polynomials.rings import Polynomial, coefficients_in, common_factor, content, degree

_INTERPOLATED_DEGREE = 40


@dataclass(frozen=True, eq=False)
class Reduced:
    """A system whose linear equations have each been solved for one unknown and substituted."""

    equations: list[Polynomial]  # nonzero, in the free unknowns
    free: list[int]
    coordinates: tuple[Polynomial, ...]  # every unknown, in the free ones


def use_linear_equations(equations: Sequence[Polynomial], unknowns: int) -> Reduced:
    """Solve each equation that is affine in the unknowns for one of them."""
    free, coordinates = list(range(unknowns)), GENERATORS[:unknowns]
    left = [equation for equation in equations if not equation.is_zero()]
    while (image := _solve_linear(left, free)) is not None:
        free = [variable for variable in free if variable not in image]
        coordinates = tuple(substitute(coordinate, image) for coordinate in coordinates)
        left = [new for equation in left if not (new := substitute(equation, image)).is_zero()]
    return Reduced(left, free, coordinates)


def _solve_linear(equations: Sequence[Polynomial], free: Sequence[int]) -> dict[int, Polynomial] | None:
    for equation in equations:
        if equation.total_degree() == 1:
            slopes = {
                v: equation.derivative(v).leading_coefficient() for v in free if degree(equation, v) > 0
            }
            if slopes:
                # The steepest unknown, so that the others determine it stably in floating point.
                variable = max(slopes, key=lambda v: (abs(slopes[v]), v))
                return {variable: GENERATORS[variable] - equation / slopes[variable]}
    return None


def eliminate(equations: Sequence[Polynomial], variable: int, most: int | None = None) -> list[Polynomial]:
    """Nonzero polynomials without the variable that vanish wherever the equations all do.

    There is at least one if the equations are coprime. With `most`, only that many resultants are taken.
    """
    without = [equation for equation in equations if degree(equation, variable) == 0]
    holding = sorted((e for e in equations if degree(e, variable) > 0), key=Polynomial.total_degree)
    if len(holding) < 2 or degree(common_factor(holding), variable) > 0:
        return without
    pivot, *others = holding
    wanted = min(len(others), most or len(others))
    partners = [other for other in others if degree(pivot.gcd(other), variable) == 0]
    if len(partners) < len(others):
        # Rows of a Vandermonde matrix: any `len(others)` of these sums have the zeros of `others`.
        partners, node = [], 1
        while len(partners) < wanted:
            node += 1
            mixed = sum((node**k * other for k, other in enumerate(others)), ZERO)
            if degree(pivot.gcd(mixed), variable) == 0:
                partners.append(mixed)
    return without + [_resultant(pivot, partner, variable) for partner in partners[:wanted]]


def eliminant_of(equations: Sequence[Polynomial], variable: int, most: int | None = None) -> Polynomial:
    """The common factor of what `eliminate` gives; zero if it gives nothing."""
    return common_factor(eliminate(equations, variable, most) or [ZERO])


def _resultant(first: Polynomial, second: Polynomial, variable: int) -> Polynomial:
    """The resultant, up to a constant. For two large plane curves it is interpolated, which is quicker."""
    others = [
        k for k in range(len(GENERATORS)) if k != variable and max(degree(first, k), degree(second, k)) > 0
    ]
    count = first.total_degree() * second.total_degree() + 1
    if len(others) != 1 or count < _INTERPOLATED_DEGREE:
        return first.resultant(second, variable)
    curves = [_integer_coefficients(curve, variable, others[0]) for curve in (first, second)]
    start = -(count // 2)
    while any(curve[-1](node) == 0 for curve in curves for node in range(start, start + count)):
        start += count // 2
    values = []
    for node in range(start, start + count):
        left, right = (fmpz_poly([coefficient(node) for coefficient in curve]) for curve in curves)
        values.append(int(left.resultant(right)))
    return in_variable(_interpolate(values, start)[::-1], others[0])


def _integer_coefficients(curve: Polynomial, variable: int, other: int) -> list[fmpz_poly]:
    return [univariate(part, other).numer() for part in coefficients_in(curve / content(curve), variable)]


def _interpolate(values: list[int], start: int) -> list[int]:
    """The integer polynomial, lowest power first, with these values at start, start + 1, and so on."""
    leads: list[int] = []
    while values:
        leads.append(values[0] // factorial(len(leads)))
        values = [right - left for left, right in pairwise(values)]
    polynomial = fmpz_poly(0)
    for k in reversed(range(len(leads))):
        polynomial = polynomial * fmpz_poly([-(start + k), 1]) + leads[k]
    return [int(coefficient) for coefficient in polynomial.coeffs()]


def last_subresultants(
    first: Polynomial, second: Polynomial, variable: int
) -> tuple[Polynomial, Polynomial] | None:
    """The resultant, and a polynomial linear in the variable that vanishes at the common roots.

    None if the subresultant sequence skips degree 1.
    """
    high, low = sorted((first, second), key=lambda p: -degree(p, variable))
    lead = scale = ONE
    while degree(low, variable) > 1:
        gap = degree(high, variable) - degree(low, variable)
        high, low = low, _pseudo_remainder(high, low, variable) / (lead * scale**gap)
        lead = coefficients_in(high, variable)[-1]
        scale = lead**gap / scale ** (gap - 1) if gap else scale
    if degree(low, variable) != 1:
        return None
    gap = degree(high, variable) - 1
    return _pseudo_remainder(high, low, variable) / (lead * scale**gap), low


def _pseudo_remainder(dividend: Polynomial, divisor: Polynomial, variable: int) -> Polynomial:
    rest = coefficients_in(dividend, variable)
    *tail, lead = coefficients_in(divisor, variable)
    while len(rest) > len(tail):
        top = rest.pop()
        shift = len(rest) - len(tail)
        rest = [lead * c - top * tail[k - shift] if k >= shift else lead * c for k, c in enumerate(rest)]
    return sum((c * GENERATORS[variable] ** k for k, c in enumerate(rest)), ZERO)
