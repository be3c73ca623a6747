"""The exact minimum of W over a model with three or four parameters, from its patches."""

from collections.abc import Iterator
from fractions import Fraction

from wassvar.algebra.budget import OutOfReach
from wassvar.algebra.least_cost import least_cost, least_cost_points
from wassvar.algebra.numbers import exact_number
from wassvar.algebra.patches.cover import ON_A_FOLD, check_size, cover
from wassvar.algebra.patches.exclusion import stays_above
from wassvar.algebra.patches.sections import DomainSection
from wassvar.algebra.setting import Setting
from wassvar.base.arrays import Distribution
from wassvar.base.tolerances import GAP_TOLERANCE
from wassvar.models.kinds import Parametrised
from wassvar.polynomials.elimination.enclosures import enclose, precision
from wassvar.polynomials.elimination.numbers import RealAlgebraic
from wassvar.polynomials.elimination.space import GENERATORS
from wassvar.polynomials.elimination.systems import real_points
from wassvar.polynomials.rings import to_fmpq
from wassvar.solvers.cells.exact import ExactDistance
from wassvar.solvers.cells.minimizers import exact_minimum
from wassvar.solvers.result import Result

_Coordinates = tuple[RealAlgebraic, ...]
_PatchMinimum = tuple[RealAlgebraic, list[tuple[_Coordinates, _Coordinates | None]], bool]
"""The distance, each minimizer with a preimage, and whether they form a continuum."""


def minimum_over_patches(problem: Setting, model: Parametrised, solution: Result) -> _PatchMinimum:
    """The exact minimum. The numerical `solution` only suggests where to look for a preimage of μ."""
    check_size(problem)
    cheapest = least_cost(problem.metric.entries, solution.mu)
    ideal, *others = least_cost_points(problem.metric.entries, solution.mu)
    unique = not others
    exact_ideal = tuple(map(RealAlgebraic.rational, ideal))
    if unique and solution.distance <= cheapest + GAP_TOLERANCE * problem.metric.scale:
        for section in _slices(model, solution):
            if preimage := _preimage(model, section, ideal):
                return RealAlgebraic.rational(cheapest), [(exact_ideal, preimage)], False

    parts = cover(problem, model)
    minima = [(patch, exact_minimum(patch.prepared, solution.mu)) for patch in parts.patches]
    inside = next(filter(None, (_preimage(model, solid, ideal) for solid in parts.solids)), None)
    if inside and not any(minimum.distance.as_fraction() == cheapest for _, minimum in minima):
        return RealAlgebraic.rational(cheapest), [(exact_ideal, inside)], not unique
    if not minima:
        raise OutOfReach(ON_A_FOLD if parts.folds else "no point of the model was found in the simplex")
    distance = min(minimum.distance for _, minimum in minima)
    if not (unique and distance.as_fraction() == cheapest):
        _exclude_folds(problem, model, solution.mu, distance)
    if parts.solids and not unique and not inside and distance.as_fraction() == cheapest:
        raise OutOfReach("d lets mass move at no cost, and the minimizers inside the model were not found")
    points: dict[_Coordinates, _Coordinates | None] = {exact_ideal: inside} if inside else {}
    continuum = bool(inside) and not unique
    for patch, minimum in minima:
        if minimum.distance == distance:
            continuum |= minimum.continuum
            for best in minimum.minimizers:
                points.setdefault(
                    best.nu, best.parameters and tuple(map(best.point.exact.value, patch.parameters))
                )
    return distance, sorted(points.items(), key=lambda item: list(map(float, item[0]))), continuum


def _exclude_folds(problem: Setting, model: Parametrised, mu: Distribution, distance: RealAlgebraic) -> None:
    """Raise `OutOfReach` unless W is proved to stay above the distance on every curved fold."""
    forms = ExactDistance(problem.triangulation.coarse_objectives, mu).forms
    level = exact_number(distance).interval[1]
    if not all(stays_above(model, fold, forms, level) for fold in cover(problem, model).folds):
        raise OutOfReach(ON_A_FOLD)


def _slices(model: Parametrised, solution: Result) -> Iterator[DomainSection]:
    """Parts of the domain with no more dimensions than the simplex, close to the numerical minimizer."""
    variables = model.denominator.context().gens()
    parameters = solution.minimizers[0].parameters
    assert parameters is not None
    spare = len(variables) - (model.size - 1)
    for first in range(len(variables) if spare > 0 else 1):
        section = DomainSection(model.inequalities)
        for k in (position % len(variables) for position in range(first, first + spare)):
            section = section.cut(variables[k] - to_fmpq(Fraction(parameters[k]).limit_denominator(200)))
        if section.vertices:
            yield section


def _preimage(model: Parametrised, section: DomainSection, nu: Distribution) -> _Coordinates | None:
    """Parameters in a section of up to three dimensions at which the model is ν, if some are found."""
    frame = section.frame_in(GENERATORS)
    total, *edges = (p.compose(*frame) for p in (model.denominator, *model.inequalities))
    equations = [
        p.compose(*frame) - to_fmpq(mass) * total for p, mass in zip(model.numerators, nu, strict=True)
    ]
    for point in real_points(equations[:-1], len(section.free)):
        with precision(point.bits):
            intervals = point.enclosure(point.bits)
            if enclose(total, intervals).contains(0) or any(enclose(edge, intervals) < 0 for edge in edges):
                continue
        return tuple(map(point.value, frame))
    return None
