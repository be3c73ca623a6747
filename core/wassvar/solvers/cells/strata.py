"""The parts of a chart on which a minimum can hide, whatever μ is: surfaces, curves and fixed points.

The curves are those of the model itself, its edges, its sections with the simplex's faces, its singular
curves and folds, and the curves along which an objective or a wall touches it. The fixed points are their
ends and singular points, and the critical points of each objective on each part.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations

import numpy as np

from wassvar.base.arrays import FloatArray
from wassvar.polynomials.elimination.enclosures import precision
from wassvar.polynomials.elimination.points import AlgebraicPoint
from wassvar.polynomials.elimination.resultants import use_linear_equations
from wassvar.polynomials.elimination.space import (
    ONE,
    ZERO,
    X,
    Y,
    determinant,
    divides,
    factors,
    split,
    substitute,
)
from wassvar.polynomials.elimination.systems import curve_shadows, real_points
from wassvar.polynomials.rings import Polynomial
from wassvar.solvers.cells.charts import Chart, Function
from wassvar.solvers.cells.walls import indicator

Equations = tuple[Polynomial, ...]
Weights = Sequence[Fraction | int]


@dataclass(frozen=True, eq=False)
class Stratum:
    """A curve or a surface in a chart."""

    chart: Chart
    equations: Equations
    dimension: int


@dataclass(frozen=True, eq=False)
class ModelPoint:
    """An exact point of the model, with its rounding."""

    chart: Chart
    exact: AlgebraicPoint
    point: FloatArray  # (3,): x, y, z, padded with zeros
    nu: FloatArray  # (n,)


def model_points(
    chart: Chart, equations: Sequence[Polynomial], direction: Polynomial | None = None
) -> list[ModelPoint]:
    """The solutions, as `real_points` finds them, that are points of the model."""
    found = []
    for exact in real_points(equations, chart.unknowns, direction):
        if (nu := chart.image(exact)) is not None:
            with precision(exact.bits):
                balls = [*exact.enclosure(exact.bits).values(), *nu]
                rounded = np.array([0.0 if ball.contains(0) else float(ball) for ball in balls])
            point = np.zeros(3)
            point[: chart.unknowns] = rounded[: chart.unknowns]
            found.append(ModelPoint(chart, exact, point, rounded[chart.unknowns :]))
    return found


def gradient(function: Function, unknowns: int) -> list[Polynomial]:
    """The gradient times the square of the denominator."""
    top, bottom = function
    return [top.derivative(k) * bottom - top * bottom.derivative(k) for k in range(unknowns)]


def dependence(stratum: Stratum, *functions: Function) -> Polynomial:
    """Vanishes where as many functions as the stratum has dimensions are no coordinates on it."""
    unknowns = stratum.chart.unknowns
    rows = [gradient((equation, ONE), unknowns) for equation in stratum.equations]
    jacobian = determinant(rows + [gradient(function, unknowns) for function in functions])
    for pole in factors(stratum.chart.denominator):
        while not jacobian.is_zero() and divides(pole, jacobian):
            jacobian /= pole
    return ZERO if any(divides(equation, jacobian) for equation in stratum.equations) else jacobian


class Stratification:
    """The strata and the fixed points of one chart, for the given objectives and normals of walls."""

    def __init__(
        self, chart: Chart, objectives: Sequence[Weights], normals: Sequence[Weights], has_holes: bool
    ) -> None:
        self.chart = chart
        self.surfaces: list[Stratum] = []
        self.curves: list[Stratum] = []
        self.landmarks: list[ModelPoint] = []  # singular and isolated points of an implicit model
        self._points: dict[tuple[float, ...], ModelPoint] = {}
        self._seen: set[str] = set()
        self._has_holes = has_holes
        n = len(chart.numerators)
        self._coordinates = [chart.function(indicator([i], n)) for i in range(n)]
        self._objectives = [chart.function(weights) for weights in objectives]
        self._normals = [chart.function(weights) for weights in normals]
        # Every curve has a point at which this function is least, unless the curve is a single ν.
        self._generic = chart.function([Fraction(1, 7 + i * (i + 3)) for i in range(n)])

        surfaces: list[Stratum] = []
        if all(equation.is_zero() for equation in chart.equations):
            surfaces += self._add_component((), chart.unknowns)
        else:
            hypersurfaces, rest = split(chart.equations)
            for hypersurface in hypersurfaces:
                surfaces += self._add_component((hypersurface,), chart.unknowns - 1)
            self.landmarks += self._add_locus(rest)
        self.own_curves, self.own_points = self.curves.copy(), self.points  # not just traced on a surface
        self.components = self.curves + surfaces  # the strata that make up the model
        for surface in surfaces:
            self._add_surface(surface)

    @property
    def points(self) -> list[ModelPoint]:
        """The fixed points. There is one unless the chart misses the simplex."""
        return list(self._points.values())

    def has_curve(self, equation: Polynomial) -> bool:
        """Whether this irreducible plane curve has been dealt with in full."""
        return self.chart.unknowns == 2 and str(equation) in self._seen

    def _add_component(self, equations: Equations, dimension: int) -> list[Stratum]:
        """Add the component's curves and points. A surface is returned, to be added after all of these."""
        if equations and dimension > 0:
            self.landmarks += self._add_locus(
                [*equations, *gradient((equations[0], ONE), self.chart.unknowns)]
            )
        if dimension == 0:
            self._add_points(equations)
        elif dimension == 1:
            self._add_curve(equations)
        return [Stratum(self.chart, equations, 2)] if dimension == 2 else []

    def _add_points(
        self, equations: Sequence[Polynomial], direction: Polynomial | None = None
    ) -> list[ModelPoint]:
        found = model_points(self.chart, equations, direction)
        for point in found:
            self._points.setdefault(tuple(point.point), point)
        return found

    def _add_locus(self, equations: Sequence[Polynomial]) -> list[ModelPoint]:
        """Add a set of curves and points, and return the points that stand out in it."""
        equations = [equation for equation in equations if not equation.is_zero()]
        if not equations or any(equation.is_constant() for equation in equations):
            return []
        if self.chart.unknowns == 1:
            return self._add_points(equations)
        if self.chart.unknowns == 2:
            curves, rest = split(equations)
            for curve in curves:
                self._add_curve((curve,))
            return self._add_points(rest)
        shadows = {str(shadow) for shadow in curve_shadows(equations)}
        if not shadows <= self._seen:
            self._seen |= shadows
            self._add_curve(tuple(equations))
        found = self._add_points(equations)
        if not shadows:
            return found
        # A point that is merely an extreme of a curve in one direction is none in another.
        again = {tuple(point.point) for point in model_points(self.chart, equations, self._generic[0])}
        return [point for point in found if tuple(point.point) in again]

    def _add_curve(self, equations: Equations) -> None:
        if self.chart.unknowns == 2:
            if self.has_curve(equations[0]) or divides(equations[0], self.chart.denominator):
                return
            self._seen.add(str(equations[0]))
        curve = Stratum(self.chart, equations, 1)
        ends = [
            point for boundary in self.chart.boundaries for point in self._add_points([*equations, boundary])
        ]
        if not (ends + self._add_extremes(curve, self._generic) or self._has_holes):
            return
        self.curves.append(curve)
        for function in _distinct(self._objectives + self._normals):
            self._add_extremes(curve, function)

    def _add_extremes(self, curve: Stratum, function: Function) -> list[ModelPoint]:
        if self.chart.unknowns == 3:
            return self._add_points(curve.equations, function[0])
        return self._add_points([*curve.equations, dependence(curve, function)])

    def _add_surface(self, surface: Stratum) -> None:
        if surface.equations:
            self._add_sections(surface.equations[0])
        else:
            for boundary in self.chart.boundaries:
                self._add_curve((boundary,))
            if self.chart.edges and not self._add_folds(surface):
                return
        self.surfaces.append(surface)
        for function in _distinct(self._objectives + self._normals):
            conditions = list(self._critical_conditions(surface, function))
            if any(not condition.is_zero() for condition in conditions):
                self._add_locus([*surface.equations, *conditions])

    def _add_sections(self, equation: Polynomial) -> None:
        for face in self.chart.boundaries:
            in_face = dict(enumerate(use_linear_equations([face], 3).coordinates))
            for component in factors(substitute(equation, in_face)):
                self._add_locus([face, component])
            if divides(face, equation):
                for other in self.chart.boundaries:
                    if other != face:
                        self._add_locus([face, other])

    def _add_folds(self, surface: Stratum) -> bool:
        """Add where the parametrisation drops rank. False if it does everywhere: the model is a curve."""
        minors = [dependence(surface, *pair) for pair in combinations(self._coordinates[:-1], 2)]
        if any(not minor.is_zero() for minor in minors):
            self._add_locus(minors)
            return True
        # Each level curve reaches an edge or else is closed, and then it turns back in x and in y.
        for function in self._coordinates:
            for variable in (X, Y):
                self._add_locus([gradient(function, 2)[variable]])
        return False

    def _critical_conditions(self, surface: Stratum, function: Function) -> Iterator[Polynomial]:
        slopes = gradient(function, self.chart.unknowns)
        if not surface.equations:
            yield from slopes
            return
        normal = gradient((surface.equations[0], ONE), 3)
        pivot = next(k for k in range(3) if not slopes[k].is_zero())
        for k in range(3):
            yield slopes[pivot] * normal[k] - slopes[k] * normal[pivot]


def _distinct(functions: Sequence[Function]) -> list[Function]:
    """The nonconstant functions, one of each set that share their level curves."""
    found = {}
    for function in functions:
        slopes = gradient(function, 3)
        if lead := next((slope.leading_coefficient() for slope in slopes if not slope.is_zero()), None):
            found[(*(str(slope / lead) for slope in slopes), str(function[1]))] = function
    return list(found.values())
