"""Cutting the domain where coordinates vanish.

The image of a box around a base point, where they all do, does not shrink with the box, so no bound closes.
Cutting the cube into pyramids with their apex there, and cancelling the common factor on each, removes it.
Where the coordinates only come close to zero, as at a narrow spike of the model, their digits cancel.
Cutting the cube there puts the spot at a corner, where the Bernstein form loses none.
"""

from fractions import Fraction
from itertools import combinations, product

import numpy as np
from flint import fmpq

from wassvar.base.arrays import FloatArray
from wassvar.polynomials.bernstein import BernsteinBasis
from wassvar.polynomials.rings import to_fmpq
from wassvar.solvers.bounds.charts.substitutions import CubePiece, Span, Substitution, control_points

_MAX_PIECES = 48
_MAX_DEPTH = 4
_MAX_CONTROLS = 10_000
_MAX_CANDIDATES = 64
_SIMPLE = 1000
"""Base points are found if their coordinates are fractions with a denominator up to this."""

_NARROW = 1e-4
"""The coordinates nearly vanish where they are less than this part of the terms that add up to them."""

_Centre = dict[int, Fraction]


def remove_base_points(
    whole: CubePiece, count: int = _MAX_PIECES, controls: int = _MAX_CONTROLS
) -> list[CubePiece]:
    """Pieces that cover the cube, free of the base points that are found.

    The whole is kept if it would take more than `count` pieces, or one with more than so many `controls`.
    """
    waiting: list[CubePiece] = [whole]
    pieces: list[CubePiece] = []
    while waiting:
        piece = waiting.pop()
        if len(waiting) + len(pieces) >= count or len(BernsteinBasis.spanning(piece.numerators)) > controls:
            return [whole]
        if centre := _base_locus(piece):
            waiting += [piece.part(Substitution(box, radial)) for box in _boxes(centre) for radial in centre]
        else:
            pieces.append(piece)
    return pieces


def cut_at_narrows(whole: CubePiece) -> list[CubePiece]:
    """Boxes that cover the cube and have every narrow spot at a corner; the whole if that takes too many."""
    waiting: list[CubePiece] = [whole]
    pieces: list[CubePiece] = []
    while waiting:
        piece = waiting.pop()
        depth = len(piece.substitutions) - len(whole.substitutions)
        if not (centre := _narrow_spot(piece)):
            pieces.append(piece)
        elif len(waiting) + len(pieces) >= _MAX_PIECES or depth >= _MAX_DEPTH:
            return [whole]
        else:
            waiting += [piece.part(Substitution(box)) for box in _boxes(centre)]
    return pieces


def _boxes(centre: _Centre) -> list[tuple[Span, ...]]:
    return list(product(*([(axis, at, end) for end in (0, 1) if end != at] for axis, at in centre.items())))


def _base_locus(piece: CubePiece) -> _Centre:
    """Simple values for as few variables as can be, at which all the numerators vanish; or none."""
    if _is_safe(piece):
        return {}
    points = [
        [Fraction(value).limit_denominator(_SIMPLE) for value in point]
        for point in _Sizes(piece).narrowest().tolist()
    ]
    axes = piece.used_axes
    for count in range(2, len(axes) + 1):
        for chosen in combinations(axes, count):
            for values in dict.fromkeys(tuple(point[axis] for axis in chosen) for point in points):
                exact: dict[str | int, fmpq] = dict(zip(chosen, map(to_fmpq, values), strict=True))
                if all(numerator.subs(exact).is_zero() for numerator in piece.numerators):
                    return dict(zip(chosen, values, strict=True))
    return {}


def _narrow_spot(piece: CubePiece) -> _Centre:
    """Where to cut each axis across which the numerators dip nearly to zero; none if they do not."""
    if _is_safe(piece):
        return {}
    sizes = _Sizes(piece)
    for point in sizes.narrowest():
        steps = np.where(point < 0.5, 0.1, -0.1) * np.eye(len(point))
        across = (sizes.shares(point + steps) > 10 * sizes.shares(point[None])) & (point > 0) & (point < 1)
        if axes := across.nonzero()[0].tolist():
            return {axis: Fraction(point[axis]).limit_denominator(10**9) for axis in axes}
    return {}


def _is_safe(piece: CubePiece) -> bool:
    """Whether the denominator is plainly far from zero."""
    controls = control_points(piece.denominator)
    return bool(controls.min() > 0 or controls.max() < 0)


class _Sizes:
    """How small the numerators are, beside the terms that add up to them."""

    def __init__(self, piece: CubePiece) -> None:
        self._basis = basis = BernsteinBasis.spanning(piece.numerators)
        self._controls = basis.control_points(piece.numerators)
        self._magnitudes = np.abs(self._controls).sum(axis=1)
        self._slopes = np.hstack(
            [basis.derivative(self._controls, axis) for axis in range(len(basis.degrees))]
        )

    def shares(self, points: FloatArray) -> FloatArray:
        """(m, k) in, (m,) out: between 0 and 1, and 0 at a base point."""
        weights = self._basis(points)
        shares: FloatArray = np.abs(weights @ self._controls).sum(axis=1) / (
            weights @ self._magnitudes + 1e-300
        )
        return shares

    def narrowest(self) -> FloatArray:
        """(m, k): points at which the numerators nearly vanish, by Gauss–Newton steps from a grid."""
        k = len(self._basis.degrees)
        grid = np.array(list(product(np.linspace(0, 1, (61, 21, 7, 5)[k - 1]), repeat=k)))
        lowest = grid[np.argsort(self.shares(grid), kind="stable")[: _MAX_CANDIDATES // 2]]
        points = np.vstack([lowest, np.random.default_rng(0).random((_MAX_CANDIDATES // 2, k))])
        for _ in range(60):
            weights = self._basis(points)
            slopes = (weights @ self._slopes).reshape(len(points), k, -1)
            steps = ((weights @ self._controls)[:, None] @ np.linalg.pinv(slopes, 1e-9))[:, 0]
            trials = np.clip(points - steps * np.array([1.0, 0.25, 0.01, 0.0])[:, None, None], 0.0, 1.0)
            lengths = np.linalg.norm(self._basis(trials.reshape(-1, k)) @ self._controls, axis=1)
            chosen = lengths.reshape(len(trials), -1).argmin(axis=0)
            moved = trials[chosen, np.arange(len(points))]
            if np.abs(moved - points).max() < 1e-12:
                break
            points = moved
        points = points[np.argsort(self.shares(points), kind="stable")]
        narrow: FloatArray = points[self.shares(points) < _NARROW]
        return narrow
