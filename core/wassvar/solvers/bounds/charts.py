"""A parametrised model as the image of some unit cubes, with a denominator that is positive on each."""

from math import prod
from typing import Any

import numpy as np

from wassvar.base.arrays import BoolArray, FloatArray
from wassvar.base.tolerances import BASE_POINT_RADIUS, CHART_CANCELLATION, CHART_ROUNDING
from wassvar.models.kinds import Parametrised
from wassvar.polynomials.bernstein import Basis
from wassvar.polynomials.rings import Polynomial
from wassvar.solvers.bounds.blowups import cut_at_narrows, cut_at_tangencies, remove_base_points
from wassvar.solvers.bounds.redundancy import drop_redundancy
from wassvar.solvers.bounds.substitutions import Piece, control_points
from wassvar.solvers.bounds.toric import cut_into_cones
from wassvar.solvers.minimizers.polish import Patch

_FEW_PYRAMIDS = 12


class Chart:
    """The points ν = N(x) / ΣN(x), for the x in the unit cube at which N(x) is nonnegative and not zero."""

    def __init__(self, groups: tuple[int, ...], piece: Piece, sign: int) -> None:
        self._groups, self._substitutions, self._cone = groups, piece.substitutions, piece.cone
        self.patch = _CubePatch(self, piece)
        self.basis = Basis.spanning(piece.numerators)
        self.controls = sign * self.basis.control_points(piece.numerators)
        """(controls, n): the control points of N."""
        self.magnitudes: FloatArray = np.abs(self.controls).sum(axis=1)
        signs = {
            state: _odd_and_even_factors(piece.without_radials(sign * piece.numerators[state]))
            for state in np.flatnonzero(self.controls.min(axis=0) < 0).tolist()
        }
        self.crossed_facets = tuple(
            state for state, (odd, _) in signs.items() if control_points(odd).min() < 0
        )
        """The coordinates that may be negative somewhere."""
        columns = [
            self.basis.control_points([part]) for state in self.crossed_facets for part in signs[state]
        ]
        self._factors = np.hstack([self.controls[:, :0], *columns])
        self.is_rational = not piece.denominator.is_constant()
        self.dimension = k = len(self.basis.degrees)
        self.used_axes = np.isin(range(k), piece.used_axes)
        firsts = [self.basis.derivative(self.controls, axis) for axis in range(k)]
        seconds = [self.basis.derivative(first, axis) for first in firsts for axis in range(k)]
        self.derivatives = np.hstack([self.controls, *firsts, *seconds])
        """(controls, (1 + k + k²) n): the control points of N, and of its first and second derivatives."""

    @property
    def size(self) -> int:
        """n, the number of states."""
        return int(self.controls.shape[1])

    def evaluate(self, points: FloatArray) -> FloatArray:
        """(m, k) in, ν (m, n) out. NaN where the denominator is not safely positive."""
        weights = self.basis(points)
        numerators = weights @ self.controls
        totals = numerators.sum(axis=1)
        totals[totals <= CHART_CANCELLATION * (weights @ self.magnitudes)] = np.nan
        nus: FloatArray = numerators / totals[:, None]
        return nus

    def admits(self, points: FloatArray) -> BoolArray:
        """(m,): whether each coordinate, however small, is nonnegative up to its own rounding."""
        weights = self.basis(points)
        values, errors = weights @ self._factors, weights @ (CHART_ROUNDING * np.abs(self._factors))
        allowed = (values[:, ::2] >= -errors[:, ::2]) | (np.abs(values[:, 1::2]) <= errors[:, 1::2])
        admitted: BoolArray = allowed.all(axis=1)
        return admitted

    def facet_sizes(self, points: FloatArray) -> FloatArray:
        """(m, crossed facets): the size of the terms of each such coordinate, on the scale of `tangents`."""
        weights = self.basis(points)
        sizes: FloatArray = weights @ np.abs(self.controls[:, self.crossed_facets])
        return sizes / np.maximum(weights @ self.magnitudes, 1e-100)[:, None]

    def tangents(self, points: FloatArray) -> FloatArray:
        """(1 + k, n, m): N and its derivatives, scaled to about the size of ν."""
        weights = self.basis(points).T
        weights = weights / np.maximum(self.magnitudes @ weights, 1e-100)
        first_order = self.derivatives[:, : (1 + self.dimension) * self.size]
        tangents: FloatArray = first_order.T @ weights
        return tangents.reshape(-1, self.size, len(points))

    def jets(self, points: FloatArray) -> tuple[FloatArray, FloatArray, FloatArray]:
        """ν (m, n), with its first (m, k, n) and second (m, k, k, n) derivatives."""
        m, k = points.shape
        jets = (self.basis(points) @ self.derivatives).reshape(m, -1, self.size)
        jets /= np.maximum(jets[:, 0].sum(axis=1), 1e-30)[:, None, None]
        nus, firsts, seconds = jets[:, 0], jets[:, 1 : 1 + k], jets[:, 1 + k :].reshape(m, k, k, -1)
        if self.is_rational:
            slopes = firsts.sum(axis=2, keepdims=True)
            firsts = firsts - slopes * nus[:, None]
            mixed = slopes[:, :, None] * firsts[:, None]
            seconds = seconds - seconds.sum(axis=3, keepdims=True) * nus[:, None, None]
            seconds -= mixed + mixed.swapaxes(1, 2)
        return nus, firsts, seconds

    def parameters(self, point: FloatArray) -> FloatArray:
        """The model's parameters at a point of the cube."""
        for substitution in reversed(self._substitutions):
            point = substitution.forward(point)
        if self._cone:
            point = self._cone.forward(point)
        return np.array(_break_sticks(self._groups, point.tolist()))

    def locate(self, parameters: FloatArray) -> FloatArray:
        """A point of the cube with these parameters, or with some nearby if this chart has none."""
        masses, shares = iter(np.clip(parameters, 0.0, 1.0).tolist()), []
        for size in self._groups:
            rest = 1.0
            for _ in range(size):
                mass = min(next(masses), rest)
                shares.append(mass / rest if rest else 0.5)
                rest -= mass
        point = self._cone.backward(np.array(shares)) if self._cone else np.array(shares)
        for substitution in self._substitutions:
            point = substitution.backward(point)
        return point

    def is_limit(self, point: FloatArray) -> bool:
        """Whether the point comes from a base point, so that the model may only tend to its ν."""
        for substitution in reversed(self._substitutions):
            if substitution.radial is not None and point[substitution.radial] < BASE_POINT_RADIUS:
                return True
            point = substitution.forward(point)
        return self._cone is not None and self._cone.is_limit(point)


class _CubePatch(Patch):
    """A chart in exact arithmetic."""

    def __init__(self, chart: Chart, piece: Piece) -> None:
        variables = piece.numerators[0].context().gens()
        super().__init__(piece.numerators, [*variables, *(1 - variable for variable in variables)])
        self._chart = chart

    def parameters(self, point: FloatArray) -> FloatArray:
        return self._chart.parameters(np.minimum(point, 1.0))


def cover(model: Parametrised) -> tuple[Chart, ...]:
    """Charts whose images together are the model, with its limits at the base points that they remove."""
    groups = tuple(map(len, model.groups))
    parameters = _break_sticks(groups, list(model.numerators[0].context().gens()))
    pieces = [Piece.of(numerator.compose(*parameters) for numerator in model.numerators)]
    for refine in (_resolve, cut_at_narrows, cut_at_tangencies, drop_redundancy):
        pieces = [part for piece in pieces for part in refine(piece)]
    return tuple(Chart(groups, piece, sign) for piece in pieces for sign in _signs(piece))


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
    controls = control_points(piece.denominator)
    return [sign for sign in (1, -1) if (sign * controls > 0).any()]


def _odd_and_even_factors(polynomial: Polynomial) -> tuple[Polynomial, Polynomial]:
    """The polynomial is nonnegative just where the first is, or the second is 0. Neither has a square."""
    constant, factors = polynomial.factor_squarefree()
    one = polynomial.context().constant(1)
    odd, even = (prod((f for f, power in factors if power % 2 == parity), start=one) for parity in (1, 0))
    return odd * constant, even


def _break_sticks(groups: tuple[int, ...], shares: list[Any]) -> list[Any]:
    """Map the cube onto a product of simplices: each parameter takes its share of what its group has left."""
    remaining, parameters = iter(shares), []
    for size in groups:
        rest: Any = 1
        for _ in range(size):
            parameters.append(rest * next(remaining))
            rest = rest - parameters[-1]
    return parameters
