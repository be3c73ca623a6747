"""Which of the best points of a search are minimizers, and whether they lie on a continuum."""

import time
from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property

import numpy as np

from wassvar.base.arrays import Distribution, FloatArray
from wassvar.base.tolerances import (
    POINT_TOLERANCE,
    POLISHED_CONTINUUM_STEP,
    POLISHED_TIE_TOLERANCE,
    SEARCH_TIE_TOLERANCE,
)
from wassvar.models.kinds import Parametrised
from wassvar.solvers.minimizers.polish import Patch, Polisher
from wassvar.solvers.minimizers.symmetries import Symmetry, symmetries
from wassvar.solvers.result import FoundPoint
from wassvar.transport.distance import Transport

_FIRST_POLISHED = 4
"""A continuum is looked for after so many candidates, since on one they are all different."""

_MOST_POLISHED = 48
_MOST_LISTED = 1000
_SCATTERED = 24
"""So many points of a continuum are listed."""


@dataclass(frozen=True, eq=False)
class Candidate:
    """A local minimum, as a search in floating point found it."""

    patch: Patch
    point: FloatArray  # (k,), in the patch's variables
    nu: FloatArray  # (n,)
    value: float | Decimal  # W in units of the largest entry of d; a Decimal once it is polished
    blur: float = 0.0  # the minimum itself may be this far from ν
    moves: tuple[Symmetry, ...] = ()  # ν is the image of the patch's point under these, in order

    @property
    def parameters(self) -> FloatArray:
        """The model's parameters."""
        parameters = self.patch.parameters(self.point)
        for move in self.moves:
            parameters = move.apply(parameters)
        return parameters

    @property
    def is_polished(self) -> bool:
        """Whether its value has more digits than a float."""
        return isinstance(self.value, Decimal)


@dataclass(frozen=True, eq=False)
class Verdict:
    """The least W, in units of the largest entry of d, and the distinct points that attain it."""

    value: float
    minimizers: tuple[FoundPoint, ...]  # of a continuum: some of its points
    continuum: bool = False
    certain: bool = False  # it is proved that every minimizer lies next to one of these
    crowded: bool = False  # the candidates were too many to try them all


def decide(
    model: Parametrised,
    transport: Transport,
    mu: Distribution,
    candidates: Sequence[Candidate],
    deadline: float = np.inf,
) -> Verdict:
    """The minimizers among the candidates, with their images under the symmetries.

    Put the candidates that are to be preferred, or tried first, in front. Nothing is polished once
    `time.monotonic` has passed the deadline.
    """
    least = min(float(each.value) for each in candidates)
    tied = [each for each in candidates if each.value <= least + SEARCH_TIE_TOLERANCE]
    return _Decision(model, transport, mu, deadline).among(tied)


class _Decision:
    """Refines candidates in 160 digits and compares them, keeping one of each orbit under the symmetries."""

    def __init__(self, model: Parametrised, transport: Transport, mu: Distribution, deadline: float) -> None:
        self._model, self._transport, self._mu, self._deadline = model, transport, mu, deadline
        self._orbits: dict[Candidate, list[Candidate]] = {}
        self._probed: set[Candidate] = set()

    def among(self, candidates: list[Candidate]) -> Verdict:
        tried = 0
        for index, candidate in enumerate(candidates):
            if self._is_known(candidate):
                continue
            if tried == _FIRST_POLISHED and self._has_continuum():
                return self._scattered(candidates[index:])
            if tried == _MOST_POLISHED or (tried and time.monotonic() >= self._deadline):
                return self._verdict(crowded=True)
            tried += 1
            polished = self._polished(candidate, candidate.point)
            if polished and float(polished.value) <= float(candidate.value) + SEARCH_TIE_TOLERANCE:
                self._add(polished)
            else:
                self._add(replace(candidate, blur=max(candidate.blur, self._reach(candidate) / 30)))
        if self._has_continuum():
            return self._scattered([])
        return self._verdict()

    @cached_property
    def _polisher(self) -> Polisher:
        return Polisher(self._transport, self._mu)

    @cached_property
    def _symmetries(self) -> list[Symmetry]:
        return symmetries(self._model, self._transport.metric, self._mu)

    def _polished(self, near: Candidate, start: FloatArray) -> Candidate | None:
        found = self._polisher.descend(near.patch, start) if time.monotonic() < self._deadline else None
        return found and Candidate(near.patch, found.point, found.nu, found.value, blur=found.blur)

    def _is_known(self, candidate: Candidate) -> bool:
        return any(_are_one(candidate, each) for orbit in self._orbits.values() for each in orbit)

    def _add(self, minimum: Candidate) -> None:
        """Keep the minimum. Of two that cannot be told apart, the lower stands for both."""
        for known, orbit in list(self._orbits.items()):
            if any(_are_one(minimum, each) for each in orbit):
                if minimum.blur + POINT_TOLERANCE >= known.blur and not _beats(minimum, known):
                    return
                del self._orbits[known]
                if known in self._probed:
                    self._probed.add(minimum)
        orbit, nus = [minimum], minimum.nu[None]
        for point in orbit:
            for move in self._symmetries:
                nu = point.nu[move.states]
                if np.abs(nus - nu).max(axis=1).min() > 2 * point.blur + POINT_TOLERANCE:
                    orbit.append(replace(point, nu=nu, moves=(*point.moves, move)))
                    nus = np.vstack([nus, nu])
            if len(orbit) >= _MOST_LISTED:
                break
        self._orbits[minimum] = orbit

    def _best(self) -> list[Candidate]:
        return [each for each in self._orbits if not any(_beats(other, each) for other in self._orbits)]

    def _has_continuum(self) -> bool:
        """Whether descents from either side of a best point end at other minimizers that are joined to it.

        If they end lower, the point was a saddle, and the lower one takes its place.
        """
        for _ in range(_MOST_POLISHED):
            waiting = [each for each in self._best() if each not in self._probed]
            if not waiting:
                break
            here = waiting[0]
            self._probed.add(here)
            direction = np.random.default_rng(len(self._probed)).normal(size=len(here.point))
            offset = direction * self._reach(here) / np.abs(direction).max()
            for start in (here.point + offset, here.point - offset):
                if (other := self._polished(here, start)) and not _beats(here, other):
                    joined = self._are_joined(here, other)
                    self._add(other)
                    if joined:
                        return True
        return False

    def _are_joined(self, here: Candidate, other: Candidate) -> bool:
        """Whether new minimizers keep turning up between the two, each nearer to the first."""
        for _ in range(2):
            if _beats(other, here) or _are_one(here, other):
                return False
            between = self._polished(here, here.point + 0.382 * (other.point - here.point))
            if not between or _beats(here, between) or _are_one(between, other):
                return False
            other = between
        return not _beats(other, here) and not _are_one(here, other)

    def _reach(self, minimum: Candidate) -> float:
        """How far from a minimum to look for another. It is less for a minimum near μ."""
        return min(float(np.abs(minimum.nu - np.array(self._mu, dtype=float)).max()), POLISHED_CONTINUUM_STEP)

    def _scattered(self, others: list[Candidate]) -> Verdict:
        """The verdict for a continuum: the best points, and some of the other candidates."""
        points = [point for each in self._best() for point in self._orbits[each]]
        for other in others[:_SCATTERED]:
            if len(points) < _SCATTERED and not any(_are_one(other, each) for each in points):
                points.append(other)
        return replace(self._verdict(), minimizers=_points(points), continuum=True)

    def _verdict(self, crowded: bool = False) -> Verdict:
        best = self._best()
        points = [point for each in best for point in self._orbits[each]]
        crowded |= len(points) >= _MOST_LISTED
        value = min(float(each.value) for each in [each for each in best if each.is_polished] or best)
        return Verdict(value, _points(points), crowded=crowded)


def _points(minima: list[Candidate]) -> tuple[FoundPoint, ...]:
    return in_order([FoundPoint(each.nu, each.parameters) for each in minima])


def in_order(points: list[FoundPoint]) -> tuple[FoundPoint, ...]:
    """The points in descending lexicographic order of ν."""
    return tuple(sorted(points, key=lambda each: (-each.nu.round(9)).tolist()))


def _are_one(first: Candidate, second: Candidate) -> bool:
    return bool(np.abs(first.nu - second.nu).max() <= first.blur + second.blur + POINT_TOLERANCE)


def _beats(first: Candidate, second: Candidate) -> bool:
    if isinstance(first.value, Decimal) and isinstance(second.value, Decimal):
        return float(second.value - first.value) > POLISHED_TIE_TOLERANCE
    return float(second.value) - float(first.value) > SEARCH_TIE_TOLERANCE
