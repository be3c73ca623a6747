"""A model as the image of a set in the unit cube, so that parameters and equations are solved alike."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property

import numpy as np
from flint import arb, fmpq

from wassvar.base.arrays import FloatArray
from wassvar.base.tolerances import HOLE_DIGITS
from wassvar.models.kinds import Implicit, Parametrised
from wassvar.polynomials.bernstein import BernsteinBasis
from wassvar.polynomials.elimination.enclosures import enclose, precision
from wassvar.polynomials.elimination.points import AlgebraicPoint
from wassvar.polynomials.elimination.space import GENERATORS, ONE, ZERO, X, Y, substitute
from wassvar.polynomials.elimination.systems import real_points
from wassvar.polynomials.rings import (
    Polynomial,
    PolynomialMap,
    Ratio,
    combine,
    coprime,
    divides,
    factors,
    to_fmpq,
)

_Corner = tuple[fmpq, fmpq]
_SQUARE = [(fmpq(x), fmpq(y)) for x, y in ((0, 0), (1, 0), (1, 1), (0, 1))]
_TRIANGLE = [_SQUARE[0], _SQUARE[1], _SQUARE[3]]
_CENTRED = *((unknown + 1) / 2 for unknown in GENERATORS[:3]), *GENERATORS[3:]


@dataclass(frozen=True, eq=False)
class ExactChart:
    """The map ν = numerators / their sum, on the points where the equations are 0 and the edges are ≥ 0."""

    unknowns: int
    numerators: tuple[Polynomial, ...]  # in x, y, z; coprime
    edges: tuple[Polynomial, ...] = ()  # of the domain of parameters; none if the unknowns are ν itself
    equations: tuple[Polynomial, ...] = ()
    limit_at: tuple[float, ...] | None = None  # the chart holds the limits of ν at these parameters
    approximate: bool = False  # it holds only points very near those limits

    @cached_property
    def denominator(self) -> Polynomial:
        """The sum of the numerators."""
        return sum(self.numerators, ZERO)

    @cached_property
    def boundaries(self) -> list[Polynomial]:
        """Irreducible polynomials whose zeros are the domain's edges and the simplex's faces."""
        found = {str(f): f for polynomial in (*self.edges, *self.numerators) for f in factors(polynomial)}
        return list(found.values())

    @cached_property
    def poles(self) -> list[Polynomial]:
        """The irreducible factors of the denominator."""
        return factors(self.denominator)

    def function(self, weights: Sequence[Fraction | int]) -> Ratio:
        """The linear function ⟨weights, ν⟩, in the chart's unknowns."""
        return Ratio.of(combine(weights, self.numerators), self.denominator)

    def image(self, point: AlgebraicPoint) -> list[arb] | None:
        """Intervals around ν at a point of the chart; None if ν is undefined or not in the model."""
        with precision(point.bits):
            intervals = point.enclosure(point.bits)
            if any(enclose(edge, intervals) < 0 for edge in self.edges):
                return None
            masses = [enclose(numerator, intervals) for numerator in self.numerators]
            total = sum(masses[1:], masses[0])
            if total.contains(0):
                return None
            nu = [mass / total for mass in masses]
            return None if any(mass < 0 for mass in nu) else nu

    @property
    def has_parameters(self) -> bool:
        """Whether the chart's unknowns are the model's own parameters."""
        return bool(self.edges) and self.limit_at is None

    def parameters(self, point: FloatArray) -> FloatArray | None:
        """The model's parameters at a point of the chart."""
        if self.limit_at is not None:
            return np.array(self.limit_at)
        return point[: self.unknowns].copy() if self.edges else None

    @cached_property
    def evaluate(self) -> "CentredMap":
        """A floating-point map from points to the numerators, the edges, and last the denominator."""
        size = largest_coefficient(self.denominator)
        return CentredMap(
            [*(p / size for p in self.numerators), *self.edges, self.denominator / size], self.unknowns
        )

    @cached_property
    def exits(self) -> tuple[int, ...]:
        """The states whose mass may change sign on the domain."""
        if not self.edges:
            return tuple(range(len(self.numerators)))
        triangle = len(self.edges) == 3
        signs = [_signs(numerator, triangle) for numerator in self.numerators]
        return tuple(
            i for i, found in enumerate(signs) if len(found | _signs(self.denominator, triangle)) > 1
        )


class CentredMap:
    """Polynomials in floating point, expanded about the middle of the cube, where they cancel least."""

    def __init__(self, polynomials: Sequence[Polynomial], unknowns: int) -> None:
        rounded = PolynomialMap.of([centred(polynomial) for polynomial in polynomials])
        self.map = PolynomialMap(rounded.exponents[:, :unknowns].copy(), rounded.coefficients)

    def __call__(self, points: FloatArray) -> FloatArray:
        """(m, unknowns) in, (m, polynomials) out."""
        return self.map(2 * points - 1)


def centred(polynomial: Polynomial) -> Polynomial:
    """The polynomial in unknowns that range over [−1, 1]."""
    return polynomial.compose(*_CENTRED)


def largest_coefficient(polynomial: Polynomial) -> fmpq:
    """The size of the largest coefficient of a nonzero polynomial, once it is `centred`."""
    return max(map(abs, centred(polynomial).coeffs()))


@dataclass(frozen=True)
class ExactAtlas:
    """Charts that cover the closure of a model."""

    charts: tuple[ExactChart, ...]
    notes: tuple[str, ...] = ()
    has_holes: bool = False  # whether all numerators vanish somewhere in the domain


def atlas(model: Parametrised | Implicit) -> ExactAtlas:
    """The model's own chart, and a chart for each curve of limits where its coordinates read 0/0."""
    if isinstance(model, Implicit):
        nu = (*GENERATORS[: model.size - 1], ONE - sum(GENERATORS[: model.size - 1], ZERO))
        equations = tuple(polynomial.compose(*nu) for polynomial in model.polynomials)
        return ExactAtlas((ExactChart(model.size - 1, nu, equations=equations),))
    unknowns = GENERATORS[: len(model.parameters)]
    numerators, edges = (
        tuple(p.compose(*unknowns) for p in ps) for ps in (model.numerators, model.inequalities)
    )
    main = ExactChart(len(unknowns), numerators, edges)
    if main.unknowns == 1 or main.denominator.is_constant():
        return ExactAtlas((main,))
    charts, notes = [main], []
    holes = _holes(main)
    for hole in holes:
        place = tuple(float(hole.value(unknown)) for unknown in unknowns)
        curves = list(_limit_curves(main, hole, _TRIANGLE if len(edges) == 3 else _SQUARE))
        charts += [replace(curve, limit_at=place) for curve in curves]
        if any(curve.approximate for curve in curves):
            notes.append(
                f"The coordinates read 0/0 at the parameters ({place[0]:.6g}, {place[1]:.6g}). "
                f"Points 1e-{HOLE_DIGITS} away stand in for their limits; a continuum there may be missed."
            )
    return ExactAtlas(tuple(charts), tuple(notes), bool(holes))


def _holes(chart: ExactChart, *conditions: Polynomial) -> list[AlgebraicPoint]:
    """The holes of a chart that meet the conditions: points of its domain where all numerators vanish."""
    found = []
    for point in real_points([*chart.numerators, *conditions], 2):
        with precision(point.bits):
            if not any(enclose(edge, point.enclosure(point.bits)) < 0 for edge in chart.edges):
                found.append(point)
    return found


def _limit_curves(chart: ExactChart, hole: AlgebraicPoint, polygon: list[_Corner]) -> Iterator[ExactChart]:
    """Charts for the limits of ν at a hole, found by blowing it up.

    x runs along a ray from the hole, and y moves the ray's end along one side of the domain's polygon.
    """
    x, y = GENERATORS[:2]
    first, second = hole.value(x).as_fraction(), hole.value(y).as_fraction()
    if first is None or second is None:
        yield from _loop(chart, [hole.value(unknown).interval(HOLE_DIGITS)[0] for unknown in (x, y)])
        return
    apex = to_fmpq(first), to_fmpq(second)
    for start, end in zip(polygon, polygon[1:] + polygon[:1], strict=True):
        if (start[0] - apex[0]) * (end[1] - apex[1]) == (start[1] - apex[1]) * (end[0] - apex[0]):
            continue
        rays = {k: apex[k] + x * ((1 - y) * start[k] + y * end[k] - apex[k]) for k in (X, Y)}
        fan = ExactChart(2, coprime([substitute(p, rays) for p in chart.numerators]), (x, 1 - x, y, 1 - y))
        curve = ExactChart(1, coprime([substitute(p, {X: ZERO, Y: x}) for p in fan.numerators]), (x, 1 - x))
        if not curve.denominator.is_zero():
            yield replace(curve, edges=(*curve.edges, *_approaches(fan)))
        for deeper in _holes(fan, x):
            yield from _limit_curves(fan, deeper, _SQUARE)


def _approaches(fan: ExactChart) -> Iterator[Polynomial]:
    """Inequalities for the rays along which the masses that tend to 0 at the hole stay nonnegative."""
    x = GENERATORS[X]
    for mass in fan.numerators:
        if not mass.is_zero() and divides(x, mass):
            while divides(x, mass):
                mass /= x
            sign = substitute(mass * fan.denominator, {X: ZERO, Y: x})
            if False in _signs(sign, triangle=False):
                yield sign / largest_coefficient(sign)


def _loop(chart: ExactChart, centre: Sequence[Fraction]) -> Iterator[ExactChart]:
    """Charts for the sides of a tiny square about an irrational hole, which cannot be blown up over ℚ."""
    x, radius = GENERATORS[X], fmpq(3, 10**HOLE_DIGITS)
    for offsets in ((2 * x - 1, ONE), (2 * x - 1, -ONE), (ONE, 2 * x - 1), (-ONE, 2 * x - 1)):
        side = {k: to_fmpq(centre[k]) + radius * offsets[k] for k in (X, Y)}
        edges = [substitute(edge, side) for edge in chart.edges]
        curve = ExactChart(
            1,
            coprime([substitute(p, side) for p in chart.numerators]),
            (x, 1 - x, *(edge / largest_coefficient(edge) for edge in edges)),
            approximate=True,
        )
        if not curve.denominator.is_zero():
            yield curve


def _signs(polynomial: Polynomial, triangle: bool) -> set[bool]:
    """The signs (True for +) of the Bernstein coefficients on the square, or on the triangle."""
    x, y = GENERATORS[:2]
    if triangle:
        polynomial = substitute(polynomial, {Y: (1 - x) * y})
    basis = BernsteinBasis(tuple(max(int(degree), 0) for degree in polynomial.degrees()))
    return {control > 0 for control in basis.whole_control_points([polynomial]).flat if control}
