"""The irreducible polynomial, in t and the levels, whose roots are a function's values on a family."""

from flint import fmpq

from wassvar.polynomials.elimination.families import Family
from wassvar.polynomials.elimination.resultants import eliminate, use_linear_equations
from wassvar.polynomials.elimination.space import GENERATORS, SPACE, A, B, T, W, substitute
from wassvar.polynomials.rings import Polynomial, Ratio, common_factor, degree, divides, factors
from wassvar.solvers.cells.sources import WallSystem

MAX_DEGREE = {1: 16, 2: 8}
"""The highest degree of a family that gets a formula, by its number of levels. Beyond, it fills pages."""

MAX_WORK = 2 * 10**6
"""A resultant cannot be interrupted, so none is begun whose `_work` passes this."""

_SOME_LEVELS = {A: SPACE.constant(fmpq(37, 101)), B: SPACE.constant(fmpq(-59, 103))}


def defining_polynomial(
    system: WallSystem, family: Family, function: Ratio, on_family: Ratio
) -> Polynomial | None:
    """The irreducible polynomial of a function's values on a family; None if it is too large.

    `function` is in the chart's unknowns, and `on_family` is the same function in t and the levels.
    """
    if family.degree > 4 and (found := _from_system(system, family, function, on_family)) is not None:
        return found
    return _from_family(family.polynomial, *on_family) if _work(family, on_family) <= MAX_WORK else None


def _work(family: Family, on_family: Ratio) -> int:
    return family.degree**2 * len(family.polynomial) * max(map(len, on_family))


def _from_family(polynomial: Polynomial, top: Polynomial, bottom: Polynomial) -> Polynomial:
    resultant = polynomial.resultant(GENERATORS[W] * bottom - top, T)
    # It is a power of the one wanted, times a content in the levels.
    repeated = resultant.gcd(resultant.derivative(W))
    return substitute(resultant / repeated, {W: GENERATORS[T]})


def _from_system(system: WallSystem, family: Family, function: Ratio, on_family: Ratio) -> Polynomial | None:
    """The same polynomial from the system itself. It is quicker, where linear equations leave one unknown."""
    top, bottom = function
    equations = [*system.equations, GENERATORS[W] * bottom - top]
    reduced = use_linear_equations(equations, system.stratum.chart.unknowns)
    if len(reduced.free) != 1 or not (eliminants := eliminate(reduced.equations, reduced.free[0])):
        return None
    # The other factors belong to the system's other families. Fixing the levels tells them apart cheaply.
    polynomial, top, bottom = (substitute(part, _SOME_LEVELS) for part in (family.polynomial, *on_family))
    if degree(polynomial, T) < family.degree or not polynomial.gcd(bottom).is_constant():
        return None
    sample = _from_family(polynomial, top, bottom)
    options = (substitute(factor, {W: GENERATORS[T]}) for factor in factors(common_factor(eliminants)))
    fitting = [option for option in options if divides(sample, substitute(option, _SOME_LEVELS))]
    return fitting[0] if len(fitting) == 1 else None
