"""The real solutions in the unit cube of a system with rational coefficients.

Each unknown gets an eliminant, whose real roots hold that coordinate of every wanted solution. Of the
combinations of roots, those stay at which interval arithmetic cannot tell any equation from zero. So no
solution is lost, and a false one would have to satisfy every equation to some 70 digits or more.
"""

from collections.abc import Iterable, Sequence
from itertools import combinations
from math import prod

from flint import fmpq

from wassvar.polynomials.elimination.enclosures import bits_for, precision
from wassvar.polynomials.elimination.numbers import RealAlgebraic, real_roots
from wassvar.polynomials.elimination.points import AlgebraicPoint
from wassvar.polynomials.elimination.resultants import Reduced, eliminant_of, eliminate, use_linear_equations
from wassvar.polynomials.elimination.sieve import sift
from wassvar.polynomials.elimination.space import GENERATORS, ONE, X, Y, Z, split, substitute, univariate
from wassvar.polynomials.rings import Polynomial, common_factor

# Slopes that no symmetry of a model is likely to share. A space curve is projected along directions
# made of them, and must not hide a part of itself.
_GENERIC = (fmpq(1), fmpq(7, 19), fmpq(-11, 17))
_SHEARS = (fmpq(5, 13), fmpq(-7, 11))

_Ranges = dict[int, tuple[fmpq, fmpq]]


def real_points(
    equations: Sequence[Polynomial], unknowns: int, direction: Polynomial | None = None
) -> list[AlgebraicPoint]:
    """Finitely many real solutions in the unit cube: the isolated ones, and special points of curves.

    Of a curve of solutions these are the singular points, and those at which the affine function `direction`
    (by default a generic one) is stationary. Surfaces of solutions are passed over.
    """
    reduced = use_linear_equations(equations, unknowns)
    if any(equation.is_constant() for equation in reduced.equations):
        return []
    bits = bits_for(equations)
    free = reduced.free
    if not free:
        return _combine(reduced, {}, bits)
    if not reduced.equations:
        return []
    unit = {variable: (fmpq(0), fmpq(1)) for variable in free}
    if len(free) == 1:
        return _combine(reduced, _roots([(free[0], common_factor(reduced.equations))], unit, bits), bits)
    slopes = _slopes(direction, reduced)
    if len(free) == 3:
        return _in_space(reduced, slopes, bits)
    found = []
    for system in _finite_parts(reduced.equations, free, slopes):
        eliminants = ((kept, eliminant_of(system, dropped, 2)) for kept, dropped in (free, free[::-1]))
        found += _combine(Reduced(system, free, reduced.coordinates), _roots(eliminants, unit, bits), bits)
    return found


def curve_projections(equations: Sequence[Polynomial]) -> list[Polynomial]:
    """The irreducible plane curves onto which a generic projection maps the space curves of a system."""
    images, _ = _frame(_GENERIC)
    moved = [substitute(equation, images) for equation in split(equations)[1]]
    return split(eliminate(moved, Z))[0]


def _slopes(direction: Polynomial | None, reduced: Reduced) -> Sequence[fmpq]:
    """The slopes of `direction` in the free unknowns; generic ones if it is missing or constant."""
    if direction is not None:
        restricted = substitute(direction, dict(enumerate(reduced.coordinates)))
        if not restricted.is_constant():
            return [restricted[GENERATORS[variable].monomial(0)] for variable in reduced.free]
    return _GENERIC[: len(reduced.free)]


def _finite_parts(
    equations: Sequence[Polynomial], plane: Sequence[int], slopes: Sequence[fmpq]
) -> list[list[Polynomial]]:
    """Systems with finitely many solutions, which together hold the wanted points of a plane system."""
    curves, rest = split(equations)
    parts = [rest, *map(list, combinations(curves, 2))]
    for curve in curves:
        turning = slopes[0] * curve.derivative(plane[1]) - slopes[1] * curve.derivative(plane[0])
        # Only parallel lines never turn, and they have no singular point.
        if not turning.is_zero():
            parts.append([curve, turning])
    return [part for part in parts if not any(equation.is_constant() for equation in part)]


def _frame(slopes: Sequence[fmpq]) -> tuple[dict[int, Polynomial], _Ranges]:
    """Change to unknowns of which x has these slopes. Gives the old ones in the new, and the new ranges."""
    pivot = max(range(3), key=lambda k: abs(slopes[k]))
    first, second = (k for k in range(3) if k != pivot)
    x, y, z = GENERATORS[:3]
    up, down = _SHEARS
    images = {first: (y - up * z) / (1 - up * down), second: (z - down * y) / (1 - up * down)}
    images[pivot] = (x - slopes[first] * images[first] - slopes[second] * images[second]) / slopes[pivot]
    forms = {X: slopes, Y: (fmpq(1), up), Z: (fmpq(1), down)}
    zero = fmpq(0)
    ranges = {
        variable: (sum((s for s in form if s < 0), zero), sum((s for s in form if s > 0), zero))
        for variable, form in forms.items()
    }
    return images, ranges


def _in_space(reduced: Reduced, slopes: Sequence[fmpq], bits: int) -> list[AlgebraicPoint]:
    """Solve in three unknowns, by two projections to planes that share the function with these slopes."""
    images, ranges = _frame(slopes)
    moved = [substitute(equation, images) for equation in split(reduced.equations)[1]]
    if any(equation.is_constant() for equation in moved):
        return []
    projections = {
        kept: _finite_parts(eliminate(moved, dropped), (X, kept), (fmpq(1), fmpq(0)))
        for kept, dropped in ((Y, Z), (Z, Y))
    }

    def eliminant(kept: int, dropped: int) -> Polynomial:
        return prod((eliminant_of(part, dropped, 2) for part in projections[kept]), start=ONE)

    eliminants = ((v, eliminant(Y, Y).gcd(eliminant(Z, Z)) if v == X else eliminant(v, X)) for v in (X, Y, Z))
    coordinates = tuple(images[variable] for variable in range(3))
    return _combine(Reduced(moved, [X, Y, Z], coordinates), _roots(eliminants, ranges, bits), bits)


def _roots(
    eliminants: Iterable[tuple[int, Polynomial]], ranges: _Ranges, bits: int
) -> dict[int, list[RealAlgebraic]]:
    """The roots in range of each unknown. Once one has none, the later eliminants are not asked for."""
    found: dict[int, list[RealAlgebraic]] = {variable: [] for variable in ranges}
    for variable, eliminant in eliminants:
        found[variable] = real_roots(univariate(eliminant, variable), *ranges[variable], bits)
        if not found[variable]:
            break
    return found


def _combine(system: Reduced, roots: dict[int, list[RealAlgebraic]], bits: int) -> list[AlgebraicPoint]:
    """The combinations of roots that lie in the cube and satisfy the equations."""
    checks = tuple(sorted(system.equations, key=len)) if len(roots) > 1 else ()
    found = []
    with precision(bits):
        intervals = {v: [number.enclosure(bits) for number in numbers] for v, numbers in roots.items()}
        for choice in sift(checks, intervals):
            numbers = {variable: roots[variable][k] for variable, k in choice.items()}
            point = AlgebraicPoint(numbers, system.coordinates, checks, bits)
            if not any(value < 0 or value > 1 for value in point.enclosure(bits).values()):
                found.append(point)
    return found
