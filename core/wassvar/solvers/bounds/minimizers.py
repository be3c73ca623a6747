"""List the minimizers once the distance is proved, and try to prove that there are no others."""

import time
from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations, starmap
from typing import NamedTuple

import numpy as np

from wassvar.base.arrays import Distribution, FloatArray
from wassvar.base.tolerances import (
    DESCENT_TIE_TOLERANCE,
    GAP_TOLERANCE,
    NEAR_MINIMA,
    SEARCH_RESOLUTION,
    ZERO_DISTANCE,
)
from wassvar.models.kinds import Model, Parametrised
from wassvar.solvers.bounds.attempt import Attempt, Minimum, ModelPart
from wassvar.solvers.bounds.charts.form import ChartForm
from wassvar.solvers.bounds.forms import ImageForm
from wassvar.solvers.minimizers.symmetries import symmetries
from wassvar.solvers.minimizers.ties import Candidate, Verdict, decide, in_order
from wassvar.solvers.result import FoundPoint
from wassvar.transport.distance import Transport

_MOST_ROUNDS = 4
"""A round cuts boxes and descends from them. One that finds a new minimizer is followed by another."""

_MOST_DESCENTS = 64
_PATIENCE = 8
"""So many descents in a row that find nothing new end the search for ties."""

_MOST_LISTED = 200
_MOST_POLISHED_PARAMETERS = 4
"""With more, a descent in 160 digits takes too long, and floating point decides."""


def list_minimizers(
    attempt: Attempt, model: Model, transport: Transport, mu: Distribution, deadline: float
) -> Verdict:
    """The minimizers, found by cutting the boxes that may still hold one and descending from those left.

    The list is certain if every box that is left lies next to a listed point.
    """
    if attempt.value <= DESCENT_TIE_TOLERANCE and not transport.metric.notes:
        return Verdict(attempt.value, (best_point(attempt),), certain=attempt.value <= ZERO_DISTANCE)
    ties = _TiedMinima(attempt, model, transport, mu)
    # Near the model all is small, and the gap says little about which minimum is lowest.
    work = min(attempt.work, 0.2 * attempt.work + 1e6) + (1e5 if attempt.value > NEAR_MINIMA else 1e6)
    crowded = False
    for _ in range(_MOST_ROUNDS):
        known = len(ties.orbits())
        if ties.enclose(work, deadline):
            return Verdict(attempt.value, ties.points(), certain=True)
        lowest, fruitless = attempt.value, 0
        for count, (part, start, radius) in enumerate(ties.leaders(), 1):
            before = len(ties.orbits())
            attempt.descend(part, start, radius)
            fruitless = fruitless + 1 if len(ties.orbits()) == before else 0
            if count == 4 and len(ties.orbits()) > 2 and ties.slides():
                return ties.verdict(deadline, level=True)
            crowded = count == _MOST_DESCENTS
            if crowded or fruitless == _PATIENCE or time.monotonic() >= deadline:
                break
        if ties.are_enclosed():
            return Verdict(attempt.value, ties.points(), certain=True)
        news = len(ties.orbits()) > known or attempt.value < lowest - DESCENT_TIE_TOLERANCE
        if crowded or not news or time.monotonic() >= deadline:
            break
        work = 5e5
    verdict = ties.verdict(deadline, ties.slides())
    return replace(verdict, crowded=verdict.crowded or (crowded and not verdict.continuum))


def best_point(attempt: Attempt) -> FoundPoint:
    """The lowest point found."""
    best = distinct_minima(attempt)[0]
    return FoundPoint(best.nu, best.part.form.parameters(best.point))


def distinct_minima(attempt: Attempt) -> list[Minimum]:
    """The minima that tie for the lowest, one for each ν. A point of the model is preferred to a limit."""
    level, kept = attempt.value + DESCENT_TIE_TOLERANCE, list[Minimum]()
    tied = [minimum for minimum in attempt.minima if minimum.value <= level]
    for minimum in sorted(tied, key=lambda each: (each.is_limit, each.value)) if len(tied) > 1 else tied:
        if not kept or np.abs([each.nu for each in kept] - minimum.nu).max(axis=1).min() > 2 * _resolution(
            attempt, minimum
        ):
            kept.append(minimum)
    return kept


def _resolution(attempt: Attempt, minimum: Minimum) -> float:
    """Half the distance in ν within which two minima count as one. It is smaller for a minimum near μ."""
    return max(min(SEARCH_RESOLUTION, float(np.abs(minimum.nu - attempt.mu).max()) / 1000), 1e-11)


def _apart(first: Minimum, second: Minimum) -> float:
    return float(np.abs(first.nu - second.nu).max())


class _MinimumOrbit(NamedTuple):
    """A minimum and its images under the symmetries."""

    minimum: Minimum
    points: list[FoundPoint]  # the minimum itself comes first
    resolution: float

    def places(self, part: ModelPart) -> FloatArray:
        """Locate the orbit's points in the cube of this part.

        Each row of the result (points, variables + 1) is a point, and then the radius in the cube within
        which other points are not told from it.
        """
        form, own = part.form, part is self.minimum.part
        places = [self.minimum.point] if own else []
        for nu, parameters in self.points[own:]:
            place = None if parameters is None else form.locate(parameters)
            if place is not None and np.abs(form.images(place) - nu).max() <= self.resolution:
                places.append(place)
        return np.array([(*each, form.reach(each, self.resolution)) for each in places]).reshape(
            -1, form.variables + 1
        )

    def holds(self, part: ModelPart, boxes: FloatArray) -> bool:
        """Whether each box lies next to a point of the orbit, in the cube or by the values of ν on it."""
        for place in self.places(part) if len(boxes) else ():
            boxes = boxes[np.abs(boxes[:, :2] - place[:-1]).max(axis=(1, 2)) > place[-1]]
        # Only a chart's cube may have points far apart with one ν.
        if not len(boxes) or not isinstance(part.form, ChartForm):
            return not len(boxes)
        ranges = part.form.ranges(boxes)
        held = [np.abs(ranges - nu).max(axis=(0, 2)) <= self.resolution for nu, _ in self.points]
        return bool(np.any(held, axis=0).all())


class _TiedMinima:
    """The lowest minima of an attempt, with their images under the symmetries."""

    def __init__(self, attempt: Attempt, model: Model, transport: Transport, mu: Distribution) -> None:
        self._attempt, self._model, self._transport, self._mu = attempt, model, transport, mu
        self._moves = symmetries(model, transport.metric, mu) if isinstance(model, Parametrised) else []
        self._known: tuple[int, list[_MinimumOrbit]] = 0, []  # the orbits of so many minima

    @property
    def _tied(self) -> float:
        return self._attempt.value + DESCENT_TIE_TOLERANCE

    def orbits(self) -> list[_MinimumOrbit]:
        """The minima that tie for the lowest, grouped by the symmetries that map one to another."""
        if self._known[0] != len(self._attempt.minima):
            self._known = len(self._attempt.minima), self._find_orbits()
        return self._known[1]

    def _find_orbits(self) -> list[_MinimumOrbit]:
        orbits, nus = [], np.empty((0, len(self._mu)))
        for minimum in distinct_minima(self._attempt):
            resolution, points = _resolution(self._attempt, minimum), []
            waiting = [FoundPoint(minimum.nu, minimum.part.form.parameters(minimum.point))]
            while waiting and len(nus) < _MOST_LISTED:
                here = waiting.pop()
                if (np.abs(nus - here.nu).max(axis=1) > 2 * resolution).all():
                    points.append(here)
                    nus = np.vstack([nus, here.nu])
                    if here.parameters is not None:
                        waiting += [
                            FoundPoint(here.nu[m.states], m.apply(here.parameters)) for m in self._moves
                        ]
            if points:
                orbits.append(_MinimumOrbit(minimum, points, resolution))
        return orbits

    def points(self) -> tuple[FoundPoint, ...]:
        """The points of all the orbits, in the order in which minimizers are listed."""
        return in_order([point for orbit in self.orbits() for point in orbit.points])

    def enclose(self, work: float, deadline: float) -> bool:
        """Cut the boxes that may hold a minimizer, and return whether that proves the list complete.

        It stops after about this much work, in the units of `Search.work`.
        """
        attempt, most_work = self._attempt, self._attempt.work + work
        while (done := attempt.work) < most_work:
            for part, search in attempt.searches.items():
                search.known = np.vstack([orbit.places(part) for orbit in self.orbits()])
                search.seeks_ties = True
            attempt.search(lambda: attempt.cutoff, min(2 * done + 1e5, most_work), deadline)
            if self.are_enclosed():
                return True
            if attempt.work == done:
                break
        return False

    def are_enclosed(self) -> bool:
        """Whether the list is proved: it is one orbit, and every box that is left lies next to its points."""
        (orbit, *others), cutoff = self.orbits(), self._attempt.cutoff
        boxes = {part: search.open_boxes(cutoff) for part, search in self._attempt.searches.items()}
        # With no box left, the point is just off the model, and its W has ruled out the true minimizers.
        return not others and any(map(len, boxes.values())) and all(starmap(orbit.holds, boxes.items()))

    def leaders(self) -> Iterator[tuple[ModelPart, FloatArray, float]]:
        """Starts for descents that may find further minimizers, each with its part and a radius.

        There is one in each cluster of open boxes that holds no known minimum. Those farthest from the known
        minima come first.
        """
        for part, search in self._attempt.searches.items():
            boxes = search.open_boxes(self._attempt.cutoff)[:4000]
            radii = np.maximum((boxes[:, 1] - boxes[:, 0]).max(axis=1), 1e-7)
            nus, gaps = part.form.images(boxes[:, 2]), np.full(len(boxes), np.inf)
            seen = 0
            while len(boxes):
                minima = self._attempt.minima
                if seen < len(minima):
                    for orbit in self.orbits():
                        for nu, _ in orbit.points:
                            gaps = np.minimum(gaps, np.abs(nus - nu).max(axis=1) - 2 * orbit.resolution)
                    for known in minima[seen:]:
                        reach = 2 * _resolution(self._attempt, known)
                        gaps = np.minimum(gaps, np.abs(nus - known.nu).max(axis=1) - reach)
                        if known.part is part:
                            gaps[
                                ((boxes[:, 0] <= known.point) & (known.point <= boxes[:, 1])).all(axis=1)
                            ] = 0.0
                    seen = len(minima)
                leader = int(gaps.argmax())
                if gaps[leader] <= 0:
                    break
                yield part, boxes[leader, 2], float(radii[leader])
                gaps = np.minimum(gaps, np.abs(nus - nus[leader]).max(axis=1))
                gaps[np.abs(boxes[:, 2] - boxes[leader, 2]).max(axis=1) <= radii[leader]] = 0.0

    def slides(self) -> bool:
        """Whether the minimizers seem to form a continuum.

        A small linear term is added to W. An isolated minimizer then moves in proportion to it. On a
        continuum a tiny term moves it as far as a larger one, and W itself does not rise.
        """
        if self._attempt.value <= GAP_TOLERANCE and not self._transport.metric.notes:
            return False  # μ itself may be on the model, where the descents fall short of it
        for minimum, _, resolution in self.orbits()[:3]:
            radius, shifts = 2000 * resolution, list[float]()
            farthest = minimum
            slope = np.cos(np.arange(len(minimum.point)) ** 2 + 1)
            for tilt in (1e-8, -1e-8, 1e-6, -1e-6):
                if len(shifts) == 2 and max(shifts) < 10 * resolution:
                    break
                moved = self._attempt.minimum_near(minimum.part, minimum.point, radius, tilt * slope)
                level = moved is not None and moved.value <= self._tied
                shifts.append(float(np.abs(moved.nu - minimum.nu).max()) if moved and level else 0.0)
                if moved and shifts[-1] > _apart(minimum, farthest):
                    farthest = moved
            else:
                alike = max(shifts[2:]) > 0 and max(shifts[:2]) > 0.8 * max(shifts[2:])
                if alike and self._tie_between(minimum, farthest):  # and it has not leapt to another minimum
                    return True
        return self._are_joined()

    def _are_joined(self) -> bool:
        """Whether a further minimizer lies between the two nearest orbits, which suggests a continuum."""
        minima = [orbit.minimum for orbit in self.orbits()]
        pairs = [
            (a, b) for a, b in combinations(minima, 2) if a.part is b.part and _apart(a, b) > NEAR_MINIMA
        ]
        if not pairs:
            return False
        between = self._tie_between(*min(pairs, key=lambda pair: _apart(*pair)))
        return between is not None and min(_apart(between, each) for each in minima) > NEAR_MINIMA / 20

    def _tie_between(self, first: Minimum, second: Minimum) -> Minimum | None:
        """A point about halfway between two minima of one part at which W is as low, if there is one."""
        radius = float(np.abs(first.point - second.point).max()) / 4
        for share in (0.4, 0.65):  # a descent along a continuum may stop short, so there are two tries
            start = (1 - share) * first.point + share * second.point
            between = self._attempt.minimum_near(first.part, start, radius)
            if between and between.value <= self._tied:
                return between
        return None

    def _separate_points(self) -> tuple[FoundPoint, ...]:
        """Like `points`, with only the lowest of those that tie because they surround one flat minimum."""
        lower, points = list[Minimum](), []
        for minimum, own, _ in self.orbits():
            near = (
                each for each in lower if each.part is minimum.part and _apart(each, minimum) < NEAR_MINIMA
            )
            if not any(self._tie_between(each, minimum) for each in near):
                points += own
            lower.append(minimum)
        return in_order(points)

    def verdict(self, deadline: float, level: bool) -> Verdict:
        """The minimizers, where the list is not proved. `level` says that they seem to form a continuum.

        With few parameters, the ties and the continuum are decided anew in 160 digits.
        """
        orbits, model = self.orbits(), self._model
        if isinstance(model, Parametrised) and len(model.parameters) <= _MOST_POLISHED_PARAMETERS:
            candidates = []
            for minimum, *_ in orbits:
                assert isinstance(minimum.part.form, ImageForm)
                candidates.append(
                    Candidate(*minimum.part.form.patch_at(minimum.point), minimum.nu, self._tied)
                )
            verdict = decide(model, self._transport, self._mu, candidates, deadline)
            if verdict.value < self._tied:
                return verdict
        points = self.points()[:24] if level else self._separate_points()
        return Verdict(self._attempt.value, points, continuum=level)
