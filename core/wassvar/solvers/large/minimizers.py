"""Once the distance is proved: the points that attain it, and whether that list is certain."""

import time
from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations

import numpy as np

from wassvar.base.arrays import Distribution, FloatArray
from wassvar.base.tolerances import DESCENT_TIE_TOLERANCE, NEAR_MINIMA, SEARCH_RESOLUTION, ZERO_DISTANCE
from wassvar.models.kinds import Model, Parametrised
from wassvar.solvers.large.attempt import Attempt, Minimum, Part
from wassvar.solvers.minimizers.polish import Patch
from wassvar.solvers.minimizers.symmetries import symmetries
from wassvar.solvers.minimizers.ties import Candidate, Point, Verdict, decide, in_order
from wassvar.transport.distance import Transport

_MOST_DESCENTS = 64
_PATIENCE = 8
"""So many descents in a row that find nothing new end the search for ties."""

_MOST_LISTED = 200
_MOST_POLISHED_PARAMETERS = 4
"""With more, a descent in 160 digits takes too long, and floating point decides."""


def list_minimizers(
    attempt: Attempt, model: Model, transport: Transport, mu: Distribution, deadline: float
) -> Verdict:
    """Cut the boxes that may still tie with the best point, and descend from each cluster of them."""
    if attempt.value <= DESCENT_TIE_TOLERANCE and not transport.metric.notes:
        return Verdict(attempt.value, (best_point(attempt),), certain=attempt.value <= ZERO_DISTANCE)
    ties = _Ties(attempt, model, transport, mu)
    # Near the model all is small, and the gap says little about which minimum is lowest.
    share = min(attempt.work, 0.2 * attempt.work + 1e6)  # a long search is not made twice as long
    most_work = attempt.work + share + (6e4 if attempt.value > NEAR_MINIMA else 1e6)
    while not ties.are_enclosed() and (done := attempt.work) < most_work:
        attempt.search(lambda: attempt.cutoff, min(1.3 * done + 1e4, most_work), deadline)
        if attempt.work == done:
            break
    crowded, known, fruitless = False, len(ties.orbits()), 0
    for count, (part, start, radius) in enumerate(ties.leaders(), 1):
        attempt.descend(part, start, radius)
        found = len(ties.orbits())
        known, fruitless = found, 0 if found != known else fruitless + 1
        if count == 4 and found > 2 and ties.slides():
            return ties.verdict(deadline, level=True)
        crowded = count == _MOST_DESCENTS
        if crowded or fruitless == _PATIENCE or time.monotonic() >= deadline:
            break
    if ties.are_enclosed():
        return Verdict(attempt.value, ties.points(), certain=True)
    verdict = ties.verdict(deadline, ties.slides())
    return replace(verdict, crowded=crowded and not verdict.continuum)


def best_point(attempt: Attempt) -> Point:
    """The lowest point found."""
    best = min(attempt.minima, key=lambda minimum: minimum.value)
    return Point(best.nu, best.part.form.parameters(best.point))


def _apart(first: Minimum, second: Minimum) -> float:
    return float(np.abs(first.nu - second.nu).max())


class _Ties:
    """The lowest minima of an attempt, with their images under the symmetries."""

    def __init__(self, attempt: Attempt, model: Model, transport: Transport, mu: Distribution) -> None:
        self._attempt, self._model, self._transport, self._mu = attempt, model, transport, mu
        self._moves = symmetries(model, transport.metric, mu) if isinstance(model, Parametrised) else []
        self._known: tuple[int, list[list[Minimum]]] = 0, []  # the orbits of so many minima

    @property
    def _tied(self) -> float:
        return self._attempt.value + DESCENT_TIE_TOLERANCE

    def orbits(self) -> list[list[Minimum]]:
        """The distinct tied minima, each followed by its images."""
        if self._known[0] != len(self._attempt.minima):
            self._known = len(self._attempt.minima), self._find_orbits()
        return self._known[1]

    def _find_orbits(self) -> list[list[Minimum]]:
        orbits: list[list[Minimum]] = []
        nus = np.empty((0, len(self._mu)))
        for minimum in sorted(self._attempt.minima, key=lambda minimum: minimum.value):
            waiting, orbit, form = [minimum], [], minimum.part.form
            while minimum.value <= self._tied and waiting and len(nus) < _MOST_LISTED:
                here = waiting.pop()
                if (np.abs(nus - here.nu).max(axis=1) > 2 * self._resolution(here)).all():
                    orbit.append(here)
                    nus = np.vstack([nus, here.nu])
                    for move in self._moves:
                        parameters = form.parameters(here.point)
                        point = None if parameters is None else form.locate(move.apply(parameters))
                        assert point is not None
                        waiting.append(here._replace(point=point, nu=here.nu[move.states]))
            orbits += [orbit] if orbit else []
        return orbits

    def points(self) -> tuple[Point, ...]:
        """All of `orbits`, in the order in which minimizers are listed."""
        minima = [minimum for orbit in self.orbits() for minimum in orbit]
        return in_order([Point(each.nu, each.part.form.parameters(each.point)) for each in minima])

    def are_enclosed(self) -> bool:
        """Whether there is one orbit, and the search has ruled out all but the surroundings of its points."""
        orbits = self.orbits()
        if len(orbits) > 1 or any(search.gave_up for search in self._attempt.searches.values()):
            return False
        for part, search in self._attempt.searches.items():
            boxes = search.open_boxes(self._attempt.cutoff)
            for minimum in orbits[0] if orbits[0][0].part is part else ():
                boxes = boxes[
                    np.abs(boxes[:, :2] - minimum.point).max(axis=(1, 2)) > self._resolution(minimum)
                ]
            if len(boxes):
                return False
        return True

    def leaders(self) -> Iterator[tuple[Part, FloatArray, float]]:
        """A start and a radius in each cluster of open boxes without a known minimum, farthest first."""
        for part, search in self._attempt.searches.items():
            boxes = search.open_boxes(self._attempt.cutoff)[:4000]
            radii = np.maximum((boxes[:, 1] - boxes[:, 0]).max(axis=1), 1e-7)
            nus, gaps = part.form.images(boxes[:, 2]), np.full(len(boxes), np.inf)
            seen = 0
            while len(boxes):
                minima = self._attempt.minima
                if seen < len(minima):
                    for known in minima[seen:] + [each for orbit in self.orbits() for each in orbit]:
                        gaps = np.minimum(
                            gaps, np.abs(nus - known.nu).max(axis=1) - 2 * self._resolution(known)
                        )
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
        """Whether a slight tilt moves a minimizer as far as a larger one, and W stays level on the way."""
        for minimum, *_ in self.orbits()[:3]:
            radius, shifts = 2000 * self._resolution(minimum), list[float]()
            for tilt in (1e-8, -1e-8, 1e-6, -1e-6):
                if len(shifts) == 2 and max(shifts) < 10 * self._resolution(minimum):
                    break
                moved = self._attempt.minimum_near(minimum.part, minimum.point, radius, tilt)
                level = moved is not None and moved.value <= self._tied
                shifts.append(float(np.abs(moved.nu - minimum.nu).max()) if moved and level else 0.0)
            else:
                if max(shifts[2:]) > 0 and max(shifts[:2]) > 0.8 * max(shifts[2:]):
                    return True
        return self._are_joined()

    def _are_joined(self) -> bool:
        """Whether W is as low between the two nearest of some tied minima that no symmetry relates."""
        minima = [orbit[0] for orbit in self.orbits()]
        pairs = [
            (a, b) for a, b in combinations(minima, 2) if a.part is b.part and _apart(a, b) > NEAR_MINIMA
        ]
        if not pairs:
            return False
        first, second = min(pairs, key=lambda pair: _apart(*pair))
        radius = float(np.abs(first.point - second.point).max()) / 4
        between = self._attempt.minimum_near(first.part, 0.6 * first.point + 0.4 * second.point, radius)
        if between is None or between.value > self._tied:
            return False
        return min(_apart(between, each) for each in minima) > NEAR_MINIMA / 20

    def verdict(self, deadline: float, level: bool) -> Verdict:
        """Ties that no symmetry explains, and a `level` minimum, are decided in more digits if cheap."""
        orbits, model = self.orbits(), self._model
        doubtful = level or len(orbits) > 1 or self._attempt.value < NEAR_MINIMA
        if (
            doubtful
            and isinstance(model, Parametrised)
            and len(model.parameters) <= _MOST_POLISHED_PARAMETERS
        ):
            patch, candidates = Patch(model.numerators, model.inequalities), []
            for minimum, *_ in orbits:
                parameters = minimum.part.form.parameters(minimum.point)
                assert parameters is not None
                candidates.append(Candidate(patch, parameters, minimum.nu, self._tied))
            verdict = decide(model, self._transport, self._mu, candidates, deadline)
            if verdict.value < self._tied:
                return verdict
        return Verdict(self._attempt.value, self.points()[: 24 if level else None], continuum=level)

    def _resolution(self, minimum: Minimum) -> float:
        """Near μ all features shrink with the distance from it."""
        return max(min(SEARCH_RESOLUTION, float(np.abs(minimum.nu - self._attempt.mu).max()) / 1000), 1e-11)
