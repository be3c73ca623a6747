"""A parametrised model as the image of some unit cubes, with a denominator that is positive on each."""

from typing import Any

import numpy as np

from wassvar.arrays import FloatArray
from wassvar.models.kinds import Parametrised
from wassvar.solvers.bounds.bernstein import Basis
from wassvar.solvers.bounds.blowups import Numerators, Pyramid, resolve

_CANCELLATION = 1e-6
"""Where the denominator is less than this part of the terms that add up to it, ν has too few digits."""


class Chart:
    """The points ν = N(x) / ΣN(x), for the x in the unit cube at which N(x) is nonnegative and not zero."""

    def __init__(
        self, groups: tuple[int, ...], pyramids: tuple[Pyramid, ...], numerators: Numerators
    ) -> None:
        self._groups, self._pyramids = groups, pyramids
        self.basis = Basis.spanning(numerators)
        self.controls = self.basis.control_points(numerators)
        """(controls, n): the control points of N."""
        self.magnitudes: FloatArray = np.abs(self.controls).sum(axis=1)
        self.crossed_facets = tuple(np.flatnonzero(self.controls.min(axis=0) < 0).tolist())
        """The coordinates that may be negative somewhere."""
        self.is_rational = not sum(numerators[1:], numerators[0]).is_constant()
        self.dimension = k = len(self.basis.degrees)
        self.used_axes = (
            np.array([numerator.degrees() for numerator in numerators], dtype=int).max(axis=0) > 0
        )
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
        totals[totals <= _CANCELLATION * (weights @ self.magnitudes)] = np.nan
        nus: FloatArray = numerators / totals[:, None]
        return nus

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
        for pyramid in reversed(self._pyramids):
            point = pyramid.forward(point)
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
        point = np.array(shares)
        for pyramid in self._pyramids:
            point = pyramid.backward(point)
        return point

    def is_limit(self, point: FloatArray) -> bool:
        """Whether the point comes from a base point, so that the model may only tend to its ν."""
        for pyramid in reversed(self._pyramids):
            if point[pyramid.radial] == 0:
                return True
            point = pyramid.forward(point)
        return False


def cover(model: Parametrised) -> tuple[Chart, ...]:
    """Charts whose images together are the model, with its limits at the base points that they remove."""
    groups = tuple(map(len, model.groups))
    parameters = _break_sticks(groups, list(model.numerators[0].context().gens()))
    charts = [
        Chart(groups, pyramids, tuple(numerator * sign for numerator in numerators))
        for pyramids, numerators in resolve(tuple(each.compose(*parameters) for each in model.numerators))
        for sign in _signs(numerators)
    ]
    return tuple(charts)


def _signs(numerators: Numerators) -> list[int]:
    """The signs that the denominator may take on the cube."""
    denominator = [sum(numerators[1:], numerators[0])]
    controls = Basis.spanning(denominator).control_points(denominator)
    return [sign for sign in (1, -1) if (sign * controls > 0).any()]


def _break_sticks(groups: tuple[int, ...], shares: list[Any]) -> list[Any]:
    """Map the cube onto a product of simplices: each parameter takes its share of what its group has left."""
    remaining, parameters = iter(shares), []
    for size in groups:
        rest: Any = 1
        for _ in range(size):
            parameters.append(rest * next(remaining))
            rest = rest - parameters[-1]
    return parameters
