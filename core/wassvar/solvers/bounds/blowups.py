"""Changes of variables that remove base points, where all the coordinates vanish together.

The image of a box around a base point does not shrink with the box, so no bound on it would close. Cutting
the cube into pyramids with their apex there, and cancelling the common factor on each, removes the point.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import reduce
from itertools import combinations, product

import numpy as np

from wassvar.arrays import FloatArray
from wassvar.polynomials import Polynomial, to_fmpq
from wassvar.solvers.bounds.bernstein import Basis

Numerators = tuple[Polynomial, ...]

_MAX_PIECES = 48
_MAX_CONTROLS = 10_000
_MAX_CANDIDATES = 64


@dataclass(frozen=True)
class Pyramid:
    """A map from the cube onto a part of it, which collapses the face where the `radial` variable is 0."""

    spans: tuple[tuple[int, Fraction, int], ...]  # an axis, the apex on it, and the end (0 or 1) it runs to
    radial: int

    def substitute(self, polynomial: Polynomial) -> Polynomial:
        """The polynomial in the new variables."""
        variables = polynomial.context().gens()
        images = list(variables)
        for axis, apex, end in self.spans:
            step = variables[axis] if axis == self.radial else variables[axis] * variables[self.radial]
            images[axis] = step * to_fmpq(end - apex) + to_fmpq(apex)
        return polynomial.compose(*images)

    def forward(self, point: FloatArray) -> FloatArray:
        """The old variables, from the new."""
        image = point.copy()
        for axis, apex, end in self.spans:
            step = point[axis] if axis == self.radial else point[axis] * point[self.radial]
            image[axis] = step * float(end - apex) + float(apex)
        return image

    def backward(self, image: FloatArray) -> FloatArray:
        """The new variables, from the old; those of a point nearby if it is outside the pyramid."""
        point = image.copy()
        for axis, apex, end in self.spans:
            point[axis] = max((image[axis] - float(apex)) / float(end - apex), 0.0)
        for axis, _, _ in self.spans:
            if axis != self.radial:
                point[axis] = point[axis] / point[self.radial] if point[axis] < point[self.radial] else 1.0
        return point


Piece = tuple[tuple[Pyramid, ...], Numerators]


def resolve(numerators: Numerators) -> list[Piece]:
    """Pieces that cover the cube, free of the base points that are found; the whole if they are too many."""
    whole: Piece = ((), _cancelled(numerators))
    waiting, pieces = [whole], []
    while waiting:
        pyramids, current = waiting.pop()
        if len(waiting) + len(pieces) >= _MAX_PIECES or len(Basis.spanning(current)) > _MAX_CONTROLS:
            return [whole]
        if centre := _base_locus(current):
            waiting += [
                ((*pyramids, pyramid), _cancelled(tuple(map(pyramid.substitute, current))))
                for pyramid in _pyramids(centre)
            ]
        else:
            pieces.append((pyramids, current))
    return pieces


def _cancelled(numerators: Numerators) -> Numerators:
    common = reduce(lambda divisor, numerator: divisor.gcd(numerator), numerators)
    return tuple(numerator / common for numerator in numerators)


def _base_locus(numerators: Numerators) -> dict[int, Fraction]:
    """Simple values for as few variables as can be, at which all the numerators vanish; or none."""
    if sum(numerators[1:], numerators[0]).is_constant():
        return {}
    basis = Basis.spanning(numerators)
    k = len(basis.degrees)
    steps = 60 if k < 4 else 12
    grid = np.linspace(0, 1, steps + 1)[:, None]
    mixtures = basis.control_points(numerators) @ np.random.default_rng(0).normal(size=(len(numerators), 2))
    values, sizes = (array.reshape(*basis.shape, 2) for array in (mixtures, np.abs(mixtures)))
    for degree in basis.degrees:
        weights = Basis((degree,))(grid)
        values, sizes = (np.tensordot(array, weights, axes=(0, 1)) for array in (values, sizes))
    vanishing = (np.abs(values) <= 1e-13 * sizes).all(axis=0)
    for count in range(2, k + 1):
        for axes in combinations(range(k), count):
            places = np.argwhere(vanishing.all(axis=tuple(set(range(k)) - set(axes))))
            for place in places[:_MAX_CANDIDATES].tolist():
                centre = {axis: Fraction(step, steps) for axis, step in zip(axes, place, strict=True)}
                exact = {axis: to_fmpq(value) for axis, value in centre.items()}
                if all(numerator.subs(exact).is_zero() for numerator in numerators):
                    return centre
    return {}


def _pyramids(centre: dict[int, Fraction]) -> Iterator[Pyramid]:
    sides = [[(axis, apex, end) for end in (0, 1) if end != apex] for axis, apex in centre.items()]
    return (Pyramid(spans, radial) for spans in product(*sides) for radial in centre)
