"""Solving a system once, with the levels a and b of its walls ν(S) = a and ν(S′) = b as symbols.

The solutions fall into families. In each, a linear function t of the point is a root of one irreducible
polynomial in (t, a, b), and the point is a rational function of (t, a, b). With two unknowns x and y, t is x
+ l·y, and l is called the shear.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import count

from flint import fmpq

from wassvar.polynomials.elimination.resultants import (
    Reduced,
    eliminant_of,
    last_subresultants,
    use_linear_equations,
)
from wassvar.polynomials.elimination.space import GENERATORS, ONE, SPACE, ZERO, A, B, L, T, substitute
from wassvar.polynomials.rings import Polynomial, coefficients_in, common_factor, degree, divides, factors

# Past this many solutions a resultant with a symbolic shear costs seconds, so subresultants take over.
_SYMBOLIC_SHEAR_LIMIT = 16


@dataclass(frozen=True, eq=False)
class Family:
    """The solutions of a system that are conjugate over ℚ(a, b)."""

    polynomial: Polynomial  # in t, a, b: irreducible
    numerators: tuple[Polynomial, ...]  # in t, a, b: x, y, z times the denominator
    denominator: Polynomial  # in t, a, b
    root: Polynomial  # t as a linear function of x, y, z, with nonnegative coefficients

    @property
    def degree(self) -> int:
        """How many complex solutions the family has at general levels."""
        return degree(self.polynomial, T)

    def repeats(self, other: "Family") -> bool:
        """Whether another family gives the same points from the same roots."""
        differences = (
            mine * other.denominator - theirs * self.denominator
            for mine, theirs in zip(self.numerators, other.numerators, strict=True)
        )
        return divides(self.polynomial, other.polynomial) and all(
            divides(self.polynomial, difference) for difference in differences
        )


def families(equations: Sequence[Polynomial], unknowns: int) -> list[Family]:
    """The solutions that move with the levels, of a system that has finitely many at general levels.

    Once its linear equations are used, at most two unknowns may be left.
    """
    reduced = use_linear_equations(equations, unknowns)
    if not reduced.free:
        if reduced.equations:
            return []
        return [Family(GENERATORS[T] - reduced.coordinates[0], reduced.coordinates, ONE, GENERATORS[0])]
    if len(reduced.free) == 1:
        image = {reduced.free[0]: GENERATORS[T]}
        coordinates = tuple(substitute(coordinate, image) for coordinate in reduced.coordinates)
        found = _moving_factors(substitute(common_factor(reduced.equations or [ZERO]), image), reduced)
        return [Family(factor, coordinates, ONE, GENERATORS[reduced.free[0]]) for factor in found]
    return _by_subresultants(reduced) or list(_by_symbolic_shear(reduced))


def _has_levels(polynomial: Polynomial) -> bool:
    return degree(polynomial, A) > 0 or degree(polynomial, B) > 0


def _moving_factors(eliminant: Polynomial, reduced: Reduced) -> list[Polynomial]:
    """The irreducible factors of an eliminant whose solutions depend on the levels."""
    moving = any(_has_levels(coordinate) for coordinate in reduced.coordinates)
    return [f for f in factors(eliminant) if degree(f, T) > 0 and (moving or _has_levels(f))]


def _shear(attempt: int) -> Polynomial:
    return SPACE.constant(fmpq(5 + 2 * attempt, 13))


def _sheared(reduced: Reduced, shear: Polynomial) -> list[Polynomial]:
    """The equations in t = first + shear·second and the second unknown."""
    first, second = reduced.free
    return [substitute(e, {first: GENERATORS[T] - shear * GENERATORS[second]}) for e in reduced.equations]


def _by_symbolic_shear(reduced: Reduced) -> Iterator[Family]:
    """Find the families from a resultant in which the shear l is a symbol.

    That is ∏ (t − x − l·y) over the solutions (x, y), so y = −∂ₗF / ∂ₜF on its factor F.
    """
    eliminant = eliminant_of(_sheared(reduced, GENERATORS[L]), reduced.free[1])
    for factor in _moving_factors(eliminant, reduced):
        for attempt in count():
            image = {L: _shear(attempt)}
            polynomial = substitute(factor, image)
            slope = polynomial.derivative(T)
            if degree(polynomial, T) == degree(factor, T) and polynomial.gcd(slope).is_constant():
                yield _family(reduced, image[L], polynomial, -substitute(factor.derivative(L), image), slope)
                break


def _by_subresultants(reduced: Reduced) -> list[Family] | None:
    """Find the families of two large equations from their subresultants; None where that fails."""
    if len(reduced.equations) != 2:
        return None
    first, second = _sheared(reduced, _shear(0))
    variable = reduced.free[1]
    if degree(first, variable) * degree(second, variable) <= _SYMBOLIC_SHEAR_LIMIT:
        return None
    if (last := last_subresultants(first, second, variable)) is None or last[0].is_zero():
        return None
    constant, slope = coefficients_in(last[1] / common_factor(coefficients_in(last[1], variable)), variable)
    found = _moving_factors(last[0], reduced)
    if any(divides(factor, coefficients_in(last[1], variable)[1]) for factor in found):
        return None
    return [_family(reduced, _shear(0), factor, -constant, slope) for factor in found]


def _family(
    reduced: Reduced, shear: Polynomial, polynomial: Polynomial, top: Polynomial, bottom: Polynomial
) -> Family:
    """The family whose second free unknown is top / bottom."""
    first, second = reduced.free
    tops = {first: GENERATORS[T] * bottom - shear * top, second: top}
    origin = {first: ZERO, second: ZERO}
    numerators = tuple(
        substitute(c, origin) * bottom
        + c.derivative(first) * tops[first]
        + c.derivative(second) * tops[second]
        for c in reduced.coordinates
    )
    return Family(polynomial, numerators, bottom, GENERATORS[first] + shear * GENERATORS[second])
