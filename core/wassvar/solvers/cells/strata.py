"""The strata of a chart: the surfaces, curves and fixed points on which a minimum can lie, whatever μ is.

The curves are those of the model itself, its edges, its sections with the simplex's faces, its singular
curves and folds, and the curves along which an objective or a wall touches it. The fixed points are their
ends and singular points, and the critical points of each objective on each part.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import combinations
from typing import NamedTuple

import numpy as np

from wassvar.base.arrays import FloatArray
from wassvar.base.caches import cached
from wassvar.polynomials.elimination.enclosures import precision
from wassvar.polynomials.elimination.points import AlgebraicPoint
from wassvar.polynomials.elimination.resultants import use_linear_equations
from wassvar.polynomials.elimination.space import ONE, ZERO, X, Y, split, substitute
from wassvar.polynomials.elimination.systems import curve_projections, real_points
from wassvar.polynomials.rings import Polynomial, Ratio, determinant, divides, factors
from wassvar.solvers.cells.charts import ExactChart
from wassvar.solvers.cells.walls import Direction, States, indicator

Equations = tuple[Polynomial, ...]


@dataclass(frozen=True, eq=False)
class Stratum:
    """A curve or a surface in a chart."""

    chart: ExactChart
    equations: Equations
    dimension: int
    names: frozenset[str] = frozenset()  # a plane curve's equation, or those of a space curve's projection

    @cached_property
    def empty_states(self) -> States:
        """The states that have no mass anywhere on the stratum."""
        masses = enumerate(self.chart.numerators)
        return tuple(i for i, mass in masses if any(divides(equation, mass) for equation in self.equations))


@dataclass(frozen=True, eq=False)
class ModelPoint:
    """An exact point of the model, with its rounding."""

    chart: ExactChart
    exact: AlgebraicPoint
    point: FloatArray  # (3,): x, y, z, padded with zeros
    nu: FloatArray  # (n,)


def model_points(
    chart: ExactChart, equations: Sequence[Polynomial], direction: Polynomial | None = None
) -> list[ModelPoint]:
    """The solutions, as `real_points` finds them, that are points of the model."""
    found = []
    for exact in real_points(equations, chart.unknowns, direction):
        if (nu := chart.image(exact)) is not None:
            with precision(exact.bits):
                intervals = [*exact.enclosure(exact.bits).values(), *nu]
                rounded = np.array(
                    [0.0 if interval.contains(0) else float(interval) for interval in intervals]
                )
            point = np.zeros(3)
            point[: chart.unknowns] = rounded[: chart.unknowns]
            found.append(ModelPoint(chart, exact, point, rounded[chart.unknowns :]))
    return found


@cached(256)
def function_of(chart: ExactChart, weights: Direction) -> Ratio:
    """The function ⟨weights, ν⟩ on a chart, scaled so that the largest weight is ±1."""
    largest = max(map(abs, weights))
    return chart.function([Fraction(weight, largest) for weight in weights])


def gradient(function: Ratio, unknowns: int) -> list[Polynomial]:
    """The gradient times the square of the denominator."""
    top, bottom = function
    return [top.derivative(k) * bottom - top * bottom.derivative(k) for k in range(unknowns)]


def dependence(stratum: Stratum, *functions: Ratio) -> Polynomial:
    """The Jacobian determinant of some functions on a stratum, one for each of its dimensions.

    It vanishes where their gradients along the stratum are dependent. Factors of the denominator are removed.
    """
    unknowns = stratum.chart.unknowns
    rows = [gradient(Ratio(equation, ONE), unknowns) for equation in stratum.equations]
    jacobian = determinant(rows + [gradient(function, unknowns) for function in functions])
    for pole in stratum.chart.poles:
        while not jacobian.is_zero() and divides(pole, jacobian):
            jacobian /= pole
    return ZERO if any(divides(equation, jacobian) for equation in stratum.equations) else jacobian


class Strata(NamedTuple):
    """The parts of a chart for given objectives and normals of walls."""

    surfaces: list[Stratum]
    curves: tuple[Stratum, ...]
    points: list[ModelPoint]  # the fixed points: there is one unless the chart misses the simplex
    known: set[str]  # the names of the curves that have been dealt with, whether or not they meet the simplex


class _Locus:
    """Collects curves, and points that stand out: isolated and singular points, and ends of curves."""

    def __init__(self, chart: ExactChart, has_holes: bool, known: set[str]) -> None:
        self.chart, self.has_holes, self.known = chart, has_holes, known
        self.curves: list[Stratum] = []
        self.points: dict[tuple[float, ...], ModelPoint] = {}

    @cached_property
    def _generic(self) -> Ratio:
        """A linear function of ν that is unlikely to be constant on a curve, and so has an extreme there."""
        return self.chart.function([Fraction(1, 7 + i * (i + 3)) for i in range(len(self.chart.numerators))])

    def keep(self, found: list[ModelPoint]) -> list[ModelPoint]:
        """Add these points, and return them."""
        for point in found:
            self.points.setdefault(tuple(point.point.tolist()), point)
        return found

    def _add_points(self, equations: Sequence[Polynomial]) -> list[ModelPoint]:
        return self.keep(model_points(self.chart, equations))

    def add_locus(self, equations: Sequence[Polynomial]) -> list[ModelPoint]:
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
        projections = {str(curve) for curve in curve_projections(equations)}
        self._add_curve(tuple(equations), frozenset(projections))
        found = self._add_points(equations)
        if not projections:
            return found
        # A point that is merely an extreme of a curve in one direction is none in another.
        again = {tuple(point.point) for point in model_points(self.chart, equations, self._generic.numerator)}
        return [point for point in found if tuple(point.point) in again]

    def _add_curve(self, equations: Equations, names: frozenset[str] | None = None) -> None:
        """Add a curve with its ends and an extreme point, unless it is known or misses the simplex."""
        if self.chart.unknowns == 2:
            if divides(equations[0], self.chart.denominator):
                return
            names = frozenset([str(equations[0])])
        if names is not None and names <= self.known:
            return
        curve = Stratum(self.chart, equations, 1, names or frozenset())
        self.known |= curve.names
        ends = [
            point for boundary in self.chart.boundaries for point in self._add_points([*equations, boundary])
        ]
        if ends + self.keep(_extremes(curve, self._generic)) or self.has_holes:
            self.curves.append(curve)


class Stratification(_Locus):
    """The strata and the fixed points of one chart that every metric shares."""

    def __init__(self, chart: ExactChart, has_holes: bool) -> None:
        super().__init__(chart, has_holes, set())
        self.surfaces: list[Stratum] = []
        self.landmarks: list[ModelPoint] = []  # singular and isolated points of an implicit model
        surfaces: list[Stratum] = []
        if all(equation.is_zero() for equation in chart.equations):
            surfaces += self._add_component((), chart.unknowns)
        else:
            hypersurfaces, rest = split(chart.equations)
            for hypersurface in hypersurfaces:
                surfaces += self._add_component((hypersurface,), chart.unknowns - 1)
            self.landmarks += self.add_locus(rest)
        # These are the model's own, and not just traced on a surface.
        self.own_curves, self.own_points = self.curves.copy(), list(self.points.values())
        self.components = self.curves + surfaces
        for surface in surfaces:
            self._add_surface(surface)

    def for_directions(self, directions: Sequence[Direction]) -> Strata:
        """The strata, with the curves and points added at which any of these functions is stationary."""
        whole = _Locus(self.chart, self.has_holes, self.known.copy())
        whole.points, added = self.points.copy(), []
        for locus in (_stationary(self, weights) for weights in directions):
            whole.keep(list(locus.points.values()))
            added += [curve for curve in locus.curves if not curve.names <= whole.known]
            whole.known |= locus.known
        for curve in added:
            for weights in directions:
                whole.keep(extremes(curve, weights))
        return Strata(self.surfaces, (*self.curves, *added), list(whole.points.values()), whole.known)

    def _add_component(self, equations: Equations, dimension: int) -> list[Stratum]:
        """Add the component's curves and points. A surface is returned, to be added after all of these."""
        if equations and dimension > 0:
            self.landmarks += self.add_locus(
                [*equations, *gradient(Ratio(equations[0], ONE), self.chart.unknowns)]
            )
        if dimension == 0:
            self._add_points(equations)
        elif dimension == 1:
            self._add_curve(equations)
        return [Stratum(self.chart, equations, 2)] if dimension == 2 else []

    def _add_surface(self, surface: Stratum) -> None:
        if surface.equations:
            self._add_sections(surface.equations[0])
        else:
            for boundary in self.chart.boundaries:
                self._add_curve((boundary,))
            if self.chart.edges and not self._add_folds(surface):
                return
        self.surfaces.append(surface)

    def _add_sections(self, equation: Polynomial) -> None:
        """Add the curves in which a surface meets the faces of the simplex."""
        for face in self.chart.boundaries:
            in_face = dict(enumerate(use_linear_equations([face], 3).coordinates))
            for component in factors(substitute(equation, in_face)):
                self.add_locus([face, component])
            if divides(face, equation):
                for other in self.chart.boundaries:
                    if other != face:
                        self.add_locus([face, other])

    def _add_folds(self, surface: Stratum) -> bool:
        """Add where the parametrisation drops rank. False if it does everywhere: the model is a curve."""
        n = len(self.chart.numerators)
        masses = [function_of(self.chart, indicator([i], n)) for i in range(n)]
        minors = [dependence(surface, *pair) for pair in combinations(masses[:-1], 2)]
        if any(not minor.is_zero() for minor in minors):
            self.add_locus(minors)
            return True
        # Each level curve reaches an edge or else is closed, and then it turns back in x and in y.
        for function in masses:
            for variable in (X, Y):
                self.add_locus([gradient(function, 2)[variable]])
        return False


@cached(256)
def _stationary(base: Stratification, weights: Direction) -> _Locus:
    """Where a linear function is stationary on the curves and on the surfaces of a chart."""
    locus, function = _Locus(base.chart, base.has_holes, base.known.copy()), function_of(base.chart, weights)
    if function.value is None:
        for curve in base.curves:
            locus.keep(_extremes(curve, function))
        for surface in base.surfaces:
            locus.add_locus(_critical_equations(surface, function))
    return locus


@cached(256)
def extremes(curve: Stratum, weights: Direction) -> list[ModelPoint]:
    """The points of a curve at which a linear function is stationary."""
    function = function_of(curve.chart, weights)
    return _extremes(curve, function) if function.value is None else []


def _extremes(curve: Stratum, function: Ratio) -> list[ModelPoint]:
    if curve.chart.unknowns == 3:
        return model_points(curve.chart, curve.equations, function.numerator)
    return model_points(curve.chart, [*curve.equations, dependence(curve, function)])


def _critical_equations(surface: Stratum, function: Ratio) -> list[Polynomial]:
    """Equations for where the function is stationary on the surface; none if it is constant there."""
    slopes = gradient(function, surface.chart.unknowns)
    if not surface.equations:
        return slopes
    normal = gradient(Ratio(surface.equations[0], ONE), 3)
    pivot = next(k for k in range(3) if not slopes[k].is_zero())
    minors = [slopes[pivot] * normal[k] - slopes[k] * normal[pivot] for k in range(3)]
    return [*surface.equations, *minors] if any(minors) else []
