"""Trace a curve of minimizers as segments. A small linear term added to W moves a descent along it."""

from collections.abc import Sequence

import numpy as np

from wassvar.base.arrays import BoolArray, FloatArray
from wassvar.base.tolerances import CONTINUUM_LEVEL
from wassvar.solvers.bounds.attempt import Attempt, Minimum
from wassvar.solvers.result import MinimizerSet
from wassvar.transport.distance import Transport

_RADII = 3.0 ** -np.arange(5) / 24
_TILT = 1e-8
_MOST_VARIABLES = 4
"""Each takes two more descents at every step."""

_MAX_STEPS = 300
_ALIGNED = 0.95
"""The cosine above which two directions count as one."""
_MOST_FORKS = 4
"""A walk that can leave so many points in three directions is on a patch, and not on a curve."""


def trace(transport: Transport, mu: FloatArray, minima: Sequence[Minimum]) -> MinimizerSet | None:
    """The curves of minimizers through these. None if they form a patch, or are too short to draw."""
    if len(minima[0].point) > _MOST_VARIABLES:
        return None
    attempt, level = Attempt([], transport, mu), minima[0].value + CONTINUUM_LEVEL
    segments, parameters = np.empty((0, 2, len(mu))), []
    waiting, forks = [*minima], 0
    for _ in range(_MAX_STEPS):
        if not waiting:
            break
        here = waiting.pop()
        steps = _steps(attempt, here, level)
        forks += len(steps) > 2
        if forks == _MOST_FORKS:
            return None
        for end in steps:
            length = float(np.linalg.norm(end.nu - here.nu))
            arrived = _are_near(segments, end.nu, 0.3 * length).any()
            if not (arrived and _are_near(segments, (here.nu + end.nu) / 2, 0.2 * length).any()):
                segments = np.concatenate([segments, [[here.nu, end.nu]]])
                parameters.append([here.part.form.parameters(each.point) for each in (here, end)])
                waiting += [] if arrived else [end]
    if not parameters:
        return None
    return MinimizerSet(segments, None if parameters[0][0] is None else np.array(parameters))


def _steps(attempt: Attempt, here: Minimum, level: float) -> list[Minimum]:
    """The farthest minimizer nearby in each direction of ν."""
    axes = np.eye(len(here.point))
    ends = [end for tilt in (*axes, *-axes) if (end := _slide(attempt, here, _TILT * tilt, level))]
    steps: list[Minimum] = []
    for end in sorted(ends, key=lambda end: -float(np.linalg.norm(end.nu - here.nu))):
        if not any(_are_aligned(here, end, step) for step in steps):
            steps.append(end)
    return steps


def _slide(attempt: Attempt, here: Minimum, tilt: FloatArray, level: float) -> Minimum | None:
    """The farthest minimizer to which this tilt leads, if a shorter step goes the same way.

    A long step alone may have leapt a gap or cut a corner.
    """
    longer = None
    for radius in _RADII:
        end = attempt.minimum_near(here.part, here.point, radius, tilt)
        if end is None or end.value > level:
            longer = None
        elif np.linalg.norm(end.nu - here.nu) < _RADII[-1] / 100:
            return None
        elif longer and _are_aligned(here, longer, end):
            break
        else:
            longer = end
    return longer


def _are_aligned(origin: Minimum, first: Minimum, second: Minimum) -> bool:
    one, other = first.nu - origin.nu, second.nu - origin.nu
    return bool(one @ other > _ALIGNED * np.linalg.norm(one) * np.linalg.norm(other))


def _are_near(segments: FloatArray, nu: FloatArray, distance: float) -> BoolArray:
    """Which segments pass within the distance of ν, or as near as they may pass to the curve itself."""
    spans, offsets = segments[:, 1] - segments[:, 0], nu - segments[:, 0]
    squares = (spans**2).sum(axis=1)
    along = np.clip((spans * offsets).sum(axis=1) / squares, 0.0, 1.0)
    gaps = np.linalg.norm(offsets - along[:, None] * spans, axis=1)
    near: BoolArray = gaps <= np.maximum(distance, np.sqrt(squares) * along * (1 - along) / 3)
    return near
