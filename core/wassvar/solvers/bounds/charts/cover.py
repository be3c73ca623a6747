"""A parametrised model as charts: maps from the unit cube, on each of which the search's bound converges."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from flint import fmpq

from wassvar.base.arrays import FloatArray
from wassvar.models.kinds import Parametrised
from wassvar.polynomials.bernstein import BernsteinBasis
from wassvar.polynomials.rings import Polynomial, to_fraction
from wassvar.solvers.bounds.charts.blowups import cut_at_narrows, remove_base_points
from wassvar.solvers.bounds.charts.redundancy import drop_redundancy
from wassvar.solvers.bounds.charts.substitutions import CubePiece, Substitution, control_points
from wassvar.solvers.bounds.charts.toric import cut_into_cones

_FEW_PYRAMIDS = 12


@dataclass(frozen=True, eq=False)
class Chart:
    """The points ν = N(x) / ΣN(x), for the x in the unit cube at which the `constraints` are nonnegative."""

    groups: tuple[int, ...]  # the number of the model's parameters in each
    piece: CubePiece
    sign: int  # N is the piece's numerators times this
    equations: frozenset[str] = frozenset()  # repeated factors of the coordinates, which must vanish

    @cached_property
    def constraints(self) -> list[Polynomial]:
        """The odd part of each coordinate that may be negative, and each equation with either sign."""
        zeros = [each.repeated[name] for each in self._signs for name in self.equations & set(each.repeated)]
        found = [*(each.odd for each in self._doubtful), *zeros, *(-zero for zero in zeros)]
        return list({repr(each): each for each in found}.values())

    @property
    def is_empty(self) -> bool:
        """Whether some constraint plainly fails on the whole cube."""
        return any(control_points(constraint).max() < 0 for constraint in self.constraints)

    def forced_slice(self) -> CubePiece | None:
        """The slice x = c of the cube, if one constraint demands x ≥ c and another x ≤ c."""
        bounds = {bound for each in self.constraints if (bound := _variable_bound(each))}
        for axis, level, sign in sorted(bounds):
            if 0 < level < 1 and (axis, level, -sign) in bounds:
                return self.piece.part(Substitution(((axis, level, level),)))
        return None

    def vanishing(self) -> Iterator["Chart"]:
        """Further charts, for the sets on which a coordinate is zero but may be negative all around.

        The constraints miss these points of the model, since they keep only the factors of odd power.
        """
        for each in self._doubtful:
            for axis, end in each.facets:
                face = self.piece.part(Substitution(((axis, Fraction(end), end),)))
                yield from (Chart(self.groups, face, sign) for sign in _signs(face))
            yield from (replace(self, equations=self.equations | {name}) for name in each.repeated)

    @cached_property
    def _signs(self) -> list["_Sign"]:
        coordinates = (self.sign * each for each in self.piece.numerators if not each.is_zero())
        return [_Sign.of(self.piece.without_radials(each)) for each in coordinates]

    @cached_property
    def _doubtful(self) -> list["_Sign"]:
        free = [each for each in self._signs if not self.equations & set(each.repeated)]
        return [each for each in free if control_points(each.odd).min() < 0]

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


def cover(model: Parametrised) -> tuple[Chart, ...]:
    """Charts whose images together are the model, with its limits at the base points that they remove."""
    groups = tuple(map(len, model.groups))
    parameters = _break_sticks(groups, list(model.numerators[0].context().gens()))
    pieces = [CubePiece.of(numerator.compose(*parameters) for numerator in model.numerators)]
    for refine in (_resolve, cut_at_narrows, drop_redundancy):
        pieces = [part for piece in pieces for part in refine(piece)]
    waiting, charts = [Chart(groups, piece, sign) for piece in pieces for sign in _signs(piece)], {}
    sliced = set()  # the charts that a slice of theirs replaces
    for chart in waiting:  # which grows meanwhile
        key = repr([chart.sign * numerator for numerator in chart.piece.numerators]), chart.equations
        if key not in charts:
            charts[key] = chart
            waiting += chart.vanishing()
            if flat := chart.forced_slice():
                sliced.add(chart)
                waiting += [Chart(groups, flat, sign) for sign in _signs(flat)]
    return tuple(chart for chart in charts.values() if chart not in sliced and not chart.is_empty)


def _variable_bound(constraint: Polynomial) -> tuple[int, Fraction, int] | None:
    """(axis, c, sign), if on the cube the constraint plainly says no more than sign · (x − c) ≥ 0."""
    constant, factors = constraint.factor()
    sign, changing = (1 if constant > 0 else -1), []
    for factor, power in factors:
        controls = control_points(factor)
        if controls.max() < 0:
            sign *= (-1) ** power
        elif controls.min() <= 0:
            changing += [factor] * power
    if len(changing) != 1 or sum(degrees := changing[0].degrees()) != 1:
        return None
    at_zero, at_one = (to_fraction(changing[0](*[fmpq(end)] * len(degrees))) for end in (0, 1))
    return degrees.index(1), at_zero / (at_zero - at_one), sign if at_one > at_zero else -sign


def _resolve(whole: CubePiece) -> list[CubePiece]:
    """Remove the base points by pyramids, if a few small ones do it or cones cannot."""
    cones = cut_into_cones(whole)
    if not cones:
        return remove_base_points(whole)
    largest = max(len(BernsteinBasis.spanning(cone.numerators)) for cone in cones)
    pyramids = remove_base_points(whole, min(len(cones), _FEW_PYRAMIDS), largest)
    return cones if pyramids == [whole] else pyramids


def _signs(piece: CubePiece) -> list[int]:
    """The signs that the denominator may take on the cube."""
    if piece.denominator.is_zero():
        return []
    controls = control_points(piece.denominator)
    return [sign for sign in (1, -1) if (sign * controls > 0).any()]


class _Sign(NamedTuple):
    """A polynomial is nonnegative on the cube just where `odd` is, or where one of its other factors is 0."""

    odd: Polynomial
    facets: list[tuple[int, int]]  # (axis, end): for its factors x and 1 − x
    repeated: dict[str, Polynomial]  # its factors with an even power, by name

    @classmethod
    def of(cls, polynomial: Polynomial) -> "_Sign":
        ring, (constant, factors) = polynomial.context(), polynomial.factor()
        sides = {repr(x - end): (axis, end) for axis, x in enumerate(ring.gens()) for end in (0, 1)}
        odd, facets, repeated = ring.constant(constant), [], {}
        for factor, power in factors:
            if side := sides.get(repr(factor)):
                facets.append(side)
                odd *= (-1) ** (side[1] * power)
            elif power % 2:
                odd *= factor
            else:
                repeated[repr(factor)] = factor
        return cls(odd, facets, repeated)


def _break_sticks(groups: tuple[int, ...], shares: list[Any]) -> list[Any]:
    """Map the cube onto a product of simplices: each parameter takes its share of what its group has left."""
    remaining, parameters = iter(shares), []
    for size in groups:
        rest: Any = 1
        for _ in range(size):
            parameters.append(rest * next(remaining))
            rest = rest - parameters[-1]
    return parameters
