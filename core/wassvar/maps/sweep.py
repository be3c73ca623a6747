"""W as one constant runs through its range, with the values at which W has a kink or the minimizer jumps.

Every sample is a full solve. The special values are found by bisection between samples that differ in their
plan or bend more than their neighbours, so two that cancel within one step can be missed.
"""

from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import pairwise
from typing import Literal

import numpy as np

from wassvar.base.arrays import FloatArray
from wassvar.base.caches import cached
from wassvar.base.errors import InputError
from wassvar.base.tolerances import JUMP_TOLERANCE, KINK_TOLERANCE, SUPPORT_TOLERANCE
from wassvar.models.constants import Constant, number_text
from wassvar.models.formulas.names import pretty_name
from wassvar.problem import Problem
from wassvar.scene import Scene
from wassvar.solution import Solution

_RESOLUTION = Fraction(1, 2**17)
"""The share of the range to which a special value is located."""
_SEARCH_RESOLUTION = Fraction(1, 2**11)
"""Likewise where each sample takes a search, whose W is too rough for slopes over shorter steps."""
_MOST_EVENTS = 24
_KEPT_STATES = 4
_cached_problem = cached(160)(Problem)
"""For problems on up to that many states. The window sweeps again whenever μ moves, and needs the same."""
_PERSISTS = 0.7
"""A change across a special value is a jump if it is this share of that over a far longer step."""

EventKind = Literal["kink", "jump", "step", "end"]
EVENT_WORDS: dict[EventKind, str] = {
    "kink": "W has a kink",
    "jump": "the minimizer jumps",
    "step": "W jumps",
    "end": "the values with an answer end",
}


@dataclass(frozen=True, eq=False)
class SweepPoint:
    """The answer at one value of the constant, or the cause of there being none."""

    value: Fraction
    distance: float  # NaN if there is none
    nus: FloatArray  # (minimizers, n)
    support: Hashable = None  # of the minimizers' plans; W keeps one formula while this stays
    continuum: bool = False
    complete: bool = True
    searched: bool = False  # whether W comes from branch and bound
    cause: str = ""


@dataclass(frozen=True, eq=False)
class Event:
    """A value of the constant at which W has a kink or a jump, with the answers just below and above it."""

    kind: EventKind
    value: Fraction  # the simplest fraction between those two
    before: SweepPoint
    after: SweepPoint


@dataclass(frozen=True, eq=False)
class Sweep:
    """The answers along one constant's range."""

    constant: Constant
    samples: tuple[SweepPoint, ...]  # evenly spaced
    events: tuple[Event, ...] = ()
    finished: bool = False

    def describe(self, event: Event) -> str:
        """Such as "At k ≈ 0.25 the minimizer jumps."."""
        value = number_text(event.value) if event.value.denominator <= 100 else f"{float(event.value):.4g}"
        return f"At {pretty_name(self.constant.name)} ≈ {value} {EVENT_WORDS[event.kind]}."

    def runs(self) -> list[list[SweepPoint]]:
        """The stretches along which W and the minimizers move continuously."""
        ends = [side for event in self.events for side in (event.before, event.after)]
        breaks = [event for event in self.events if event.kind != "kink"]
        runs: list[list[SweepPoint]] = [[]]
        for sample in sorted({s.value: s for s in (*self.samples, *ends)}.values(), key=lambda s: s.value):
            if sample.cause or any(event.after.value == sample.value for event in breaks):
                runs.append([])
            if not (sample.cause or any(e.before.value < sample.value < e.after.value for e in breaks)):
                runs[-1].append(sample)
        return [run for run in runs if run]


def sweep(
    scene: Scene,
    name: str,
    steps: int = 101,
    time_limit: float | None = None,
    progress: Callable[[Sweep], object] | None = None,
) -> Sweep:
    """Solve at `steps` even values. `progress` gets the sweep so far after each, the coarse ones first."""
    constant = scene.constants[name]

    def at(value: Fraction) -> SweepPoint:
        try:
            moved = scene.with_constants(**{constant.name: value})
            problem = (_cached_problem if scene.size <= _KEPT_STATES else Problem)(*moved.problem_key)
            return _sample(value, problem.solve(scene.mu, time_limit=time_limit))
        except InputError as error:
            cause = str(error).removeprefix(f"at {constant.at(value)}: ")
            return SweepPoint(value, np.nan, np.empty((0, scene.size)), cause=cause)

    found: dict[int, SweepPoint] = {}
    for step in sorted(range(steps), key=lambda k: -(k & -k) if 0 < k < steps - 1 else -steps):
        found[step] = at(constant.along(Fraction(step, steps - 1)))
        result = Sweep(constant, tuple(found[k] for k in sorted(found)))
        if progress:
            progress(result)
    return replace(result, events=tuple(_EventSearch(at, result, scene.metric.scale).events()), finished=True)


def simplest_between(low: Fraction, high: Fraction) -> Fraction:
    """The fraction with the least denominator in [low, high].

    >>> simplest_between(Fraction(33, 100), Fraction(34, 100))
    Fraction(1, 3)
    """
    if low <= 0 <= high:
        return Fraction(0)
    if (whole := -(-low // 1)) <= high:
        return Fraction(whole)
    return whole - 1 + 1 / simplest_between(1 / (high - whole + 1), 1 / (low - whole + 1))


def set_distance(first: FloatArray, second: FloatArray) -> float:
    """The Hausdorff distance between two sets of distributions (m, n), by the largest coordinate."""
    gaps = np.abs(first[:, None] - second).max(axis=2)
    return float(max(gaps.min(axis=0).max(), gaps.min(axis=1).max()))


def _sample(value: Fraction, solution: Solution) -> SweepPoint:
    nus, searched = np.array([each.nu for each in solution.minimizers]), solution.problem.solver.bounded
    support = frozenset((each.plan > SUPPORT_TOLERANCE).tobytes() for each in solution.minimizers)
    return SweepPoint(value, solution.distance, nus, support, solution.continuum, solution.complete, searched)


def _slope(first: SweepPoint, second: SweepPoint) -> float:
    return (second.distance - first.distance) / float(second.value - first.value)


def _move(first: SweepPoint, second: SweepPoint) -> float:
    """How far the minimizers move. The listed points of a continuum are arbitrary, so they do not count."""
    unknown = first.cause or second.cause or first.continuum or second.continuum
    return 0.0 if unknown else set_distance(first.nus, second.nus)


class _EventSearch:
    """Finds the special values between the samples of a sweep."""

    def __init__(self, solve: Callable[[Fraction], SweepPoint], even: Sweep, scale: float) -> None:
        self._solve, self._samples, self._constant = solve, even.samples, even.constant
        span = even.constant.high - even.constant.low
        self._searched = any(sample.searched for sample in even.samples)
        self._width = span * (_SEARCH_RESOLUTION if self._searched else _RESOLUTION)
        self._scale, self._unit_slope = scale, scale / float(span)
        self._allowance = _MOST_EVENTS

    def events(self) -> Iterator[Event]:
        if not all(sample.complete for sample in self._samples):
            return
        brackets: list[tuple[SweepPoint, SweepPoint]] = []
        for before, after in self._brackets():
            if brackets and before.value - brackets[-1][1].value <= 2 * self._width:  # a sample sits on it
                before = brackets.pop()[0]
            brackets.append((before, after))
        for before, after in brackets:
            if kind := self._kind(before, after):
                yield Event(kind, simplest_between(before.value, after.value), before, after)

    def _brackets(self) -> Iterator[tuple[SweepPoint, SweepPoint]]:
        """Pairs of close samples, each of which may have a special value between them."""
        samples, suspects = self._samples, self._suspects()
        for k, (before, after) in enumerate(pairwise(samples)):
            if before.support != after.support:
                yield from self._by_support(before, after)
            elif k in suspects:
                yield self._by_trend(samples[max(k - 1, 0) : k + 1], samples[k + 1 : k + 3])

    def _suspects(self) -> set[int]:
        """The steps across which the slope of W or the minimizer changes far more than it does nearby."""
        steps = list(pairwise(self._samples))
        moves = np.array([_move(*step) for step in steps])
        slopes = np.pad([_slope(*step) for step in steps], 1, "edge") / self._unit_slope
        changed = np.array([before.support != after.support for before, after in steps])
        suspects = set()
        for sizes, reach, floor in (
            (moves, 1, JUMP_TOLERANCE),
            (np.abs(slopes[2:] - slopes[:-2]), 2, KINK_TOLERANCE),
        ):
            for k, size in enumerate(sizes):
                near = slice(max(k - 1, 0), k + 2)
                usual = max((sizes[j] for j in (k - reach, k + reach) if 0 <= j < len(sizes)), default=np.inf)
                explained = reach == 2 and changed[near].any()
                if size > 1.5 * usual + floor and size >= sizes[near].max() * (1 - 1e-6) and not explained:
                    suspects.add(k)
        return suspects

    def _by_support(self, before: SweepPoint, after: SweepPoint) -> Iterator[tuple[SweepPoint, SweepPoint]]:
        """Bisect between two samples for each value at which the plans' support changes."""
        if before.support == after.support or self._allowance <= 0:
            return
        if after.value - before.value <= self._width:
            self._allowance -= 1
            yield before, after
            return
        middle = self._solve((before.value + after.value) / 2)
        yield from self._by_support(before, middle)
        yield from self._by_support(middle, after)

    def _by_trend(
        self, lefts: Sequence[SweepPoint], rights: Sequence[SweepPoint]
    ) -> tuple[SweepPoint, SweepPoint]:
        """Bisect, giving each new sample to the side whose trend foretells it better."""
        while rights[0].value - lefts[-1].value > self._width:
            middle = self._solve((lefts[-1].value + rights[0].value) / 2)
            if self._surprise(lefts[-1], lefts[0], middle) <= self._surprise(rights[0], rights[-1], middle):
                lefts = [lefts[-1], middle]
            else:
                rights = [middle, rights[0]]
        return lefts[-1], rights[0]

    def _surprise(self, near: SweepPoint, far: SweepPoint, new: SweepPoint) -> float:
        """How far a new sample is from the line through two older ones, in W and in its minimizers."""
        slope = np.nan_to_num(_slope(far, near)) if far is not near else 0.0
        miss = abs(near.distance + slope * float(new.value - near.value) - new.distance) / self._scale
        return float(miss + max(_move(near, new) - 2 * _move(far, near), 0.0))

    def _kind(self, before: SweepPoint, after: SweepPoint) -> EventKind | None:
        """What happens between two close samples; None if W and the minimizers only change smoothly."""
        if before.cause or after.cause:
            return "end" if bool(before.cause) != bool(after.cause) else None
        # What is continuous changes far more over a step this much longer, even like a root.
        reach = 16 * self._width
        if before.value - reach < self._constant.low or after.value + reach > self._constant.high:
            return None
        earlier, later = self._solve(before.value - reach), self._solve(after.value + reach)
        if earlier.cause or later.cause:
            return None
        rise = abs(after.distance - before.distance)
        if rise > max(JUMP_TOLERANCE * self._scale, _PERSISTS * abs(later.distance - earlier.distance)):
            return "step"
        if _move(before, after) > max(JUMP_TOLERANCE, _PERSISTS * _move(earlier, later)):
            return "jump"
        bend = abs(_slope(after, later) - _slope(earlier, before)) / self._unit_slope
        return "kink" if bend > KINK_TOLERANCE * (16 if self._searched else 1) else None
