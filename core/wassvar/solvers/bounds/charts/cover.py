"""A parametrised model as charts: maps from the unit cube, on each of which the search's bound converges."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from math import prod
from typing import Any

import numpy as np

from wassvar.base.arrays import FloatArray
from wassvar.base.tolerances import BASE_POINT_RADIUS
from wassvar.models.kinds import Parametrised
from wassvar.polynomials.bernstein import Basis
from wassvar.polynomials.rings import Polynomial
from wassvar.solvers.bounds.charts.blowups import cut_at_narrows, cut_at_tangencies, remove_base_points
from wassvar.solvers.bounds.charts.redundancy import drop_redundancy
from wassvar.solvers.bounds.charts.substitutions import Piece, Substitution, control_points
from wassvar.solvers.bounds.charts.toric import cut_into_cones

_FEW_PYRAMIDS = 12


@dataclass(frozen=True, eq=False)
class Chart:
    """The points ν = N(x) / ΣN(x), for the x in the unit cube at which the `constraints` are nonnegative."""

    groups: tuple[int, ...]  # the number of the model's parameters in each
    piece: Piece
    sign: int  # N is the piece's numerators times this

    @cached_property
    def constraints(self) -> list[Polynomial]:
        """The coordinates that may be negative, without their factors that only vanish on the boundary."""
        return list({repr(inner): inner for inner, _ in self._doubtful}.values())

    @property
    def is_empty(self) -> bool:
        """Whether some constraint plainly fails on the whole cube."""
        return any(control_points(constraint).max() < 0 for constraint in self.constraints)

    def faces(self) -> list[Piece]:
        """The facets of the cube on which a coordinate vanishes, whatever the sign of its constraint."""
        spans = dict.fromkeys(span for _, spans in self._doubtful for span in spans)
        return [self.piece.part(Substitution(((axis, Fraction(end), end),))) for axis, end in spans]

    @cached_property
    def _doubtful(self) -> list[tuple[Polynomial, list[tuple[int, int]]]]:
        coordinates = (self.sign * each for each in self.piece.numerators if not each.is_zero())
        parts = (_off_the_boundary(self.piece.without_radials(each)) for each in coordinates)
        return [(inner, facets) for inner, facets in parts if _may_be_negative(inner)]

    def parameters(self, point: FloatArray) -> FloatArray:
        """The model's parameters at a point of the cube."""
        for substitution in reversed(self.piece.substitutions):
            point = substitution.forward(point)
        if self.piece.cone:
            point = self.piece.cone.forward(point)
        return np.array(_break_sticks(self.groups, point.tolist()))

    def locate(self, parameters: FloatArray) -> FloatArray:
        """A point of the cube with these parameters, or with some nearby if this chart has none."""
        masses, shares = iter(np.clip(parameters, 0.0, 1.0).tolist()), []
        for size in self.groups:
            rest = 1.0
            for _ in range(size):
                mass = min(next(masses), rest)
                shares.append(mass / rest if rest else 0.5)
                rest -= mass
        point = self.piece.cone.backward(np.array(shares)) if self.piece.cone else np.array(shares)
        for substitution in self.piece.substitutions:
            point = substitution.backward(point)
        return np.minimum(point, 1.0)

    def is_limit(self, point: FloatArray) -> bool:
        """Whether the point comes from a base point, so that the model may only tend to its ν."""
        for substitution in reversed(self.piece.substitutions):
            if substitution.radial is not None and point[substitution.radial] < BASE_POINT_RADIUS:
                return True
            point = substitution.forward(point)
        return self.piece.cone is not None and self.piece.cone.is_limit(point)


def cover(model: Parametrised) -> tuple[Chart, ...]:
    """Charts whose images together are the model, with its limits at the base points that they remove."""
    groups = tuple(map(len, model.groups))
    parameters = _break_sticks(groups, list(model.numerators[0].context().gens()))
    pieces = [Piece.of(numerator.compose(*parameters) for numerator in model.numerators)]
    for refine in (_resolve, cut_at_narrows, cut_at_tangencies, drop_redundancy):
        pieces = [part for piece in pieces for part in refine(piece)]
    charts: dict[str, Chart] = {}
    for piece in pieces:  # which grows by the faces
        for sign in _signs(piece):
            if (key := repr([sign * numerator for numerator in piece.numerators])) not in charts:
                charts[key] = Chart(groups, piece, sign)
                pieces += charts[key].faces()
    return tuple(chart for chart in charts.values() if not chart.is_empty)


def _resolve(whole: Piece) -> list[Piece]:
    """Remove the base points by pyramids, if a few small ones do it or cones cannot."""
    cones = cut_into_cones(whole)
    if not cones:
        return remove_base_points(whole)
    largest = max(len(Basis.spanning(cone.numerators)) for cone in cones)
    pyramids = remove_base_points(whole, min(len(cones), _FEW_PYRAMIDS), largest)
    return cones if pyramids == [whole] else pyramids


def _signs(piece: Piece) -> list[int]:
    """The signs that the denominator may take on the cube."""
    if piece.denominator.is_zero():
        return []
    controls = control_points(piece.denominator)
    return [sign for sign in (1, -1) if (sign * controls > 0).any()]


def _off_the_boundary(polynomial: Polynomial) -> tuple[Polynomial, list[tuple[int, int]]]:
    """The polynomial without its factors x and 1 − x, and the facets (axis, end) on which those vanish."""
    facets = []
    for axis, variable in enumerate(polynomial.context().gens()):
        for end, factor in enumerate((variable, 1 - variable)):
            while (division := divmod(polynomial, factor))[1].is_zero():
                polynomial = division[0]
                facets.append((axis, end))
    return polynomial, facets


def _may_be_negative(polynomial: Polynomial) -> bool:
    """False if, apart from its square factors, it has no negative control point."""
    constant, factors = polynomial.factor_squarefree()
    odd = prod((f for f, power in factors if power % 2), start=polynomial.context().constant(constant))
    return bool(control_points(odd).min() < 0 and control_points(polynomial).min() < 0)


def _break_sticks(groups: tuple[int, ...], shares: list[Any]) -> list[Any]:
    """Map the cube onto a product of simplices: each parameter takes its share of what its group has left."""
    remaining, parameters = iter(shares), []
    for size in groups:
        rest: Any = 1
        for _ in range(size):
            parameters.append(rest * next(remaining))
            rest = rest - parameters[-1]
    return parameters
