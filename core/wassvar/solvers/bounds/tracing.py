"""A curve of minimizers as segments, by stepping along it to the sides of small boxes."""

from collections.abc import Sequence

import numpy as np

from wassvar.base.arrays import BoolArray, FloatArray
from wassvar.base.tolerances import CONTINUUM_LEVEL
from wassvar.solvers.bounds.descent import Points, appraise, descend
from wassvar.solvers.bounds.objective import Objective
from wassvar.solvers.result import MinimizerSet

_RADII = 3.0 ** -np.arange(5) / 24
_MAX_STEPS = 300
_ALIGNED = 0.95
"""The cosine above which two directions count as one."""

_MOST_FORKS = 4
"""A walk that can leave so many points in three directions is on a patch, and not on a curve."""


def trace(objective: Objective, minimizers: Sequence[Points]) -> MinimizerSet | None:
    """The curves of minimizers through these. None if they form a patch, or are too short to draw."""
    level = min(float(each.values[0]) for each in minimizers) + CONTINUUM_LEVEL
    segments, parameters = np.empty((0, 2, len(objective.mu))), []
    waiting, forks = [*minimizers], 0
    for _ in range(_MAX_STEPS):
        if not waiting:
            break
        here = waiting.pop()
        chart, nu = here.chart, here.chart.evaluate(here.points)[0]
        steps = _steps(objective, here, level)
        forks += len(steps) > 2
        if forks == _MOST_FORKS:
            return None
        for index, end in enumerate(chart.evaluate(steps.points)):
            if not _are_near(segments, end, 0.3 * float(np.linalg.norm(end - nu))).any():
                segments = np.concatenate([segments, [[nu, end]]])
                parameters.append([chart.parameters(here.points[0]), chart.parameters(steps.points[index])])
                waiting.append(steps[index : index + 1])
    return MinimizerSet(segments, np.array(parameters)) if parameters else None


def _steps(objective: Objective, here: Points, level: float) -> Points:
    """The farthest minimizer nearby in each direction of ν."""
    chart, k = here.chart, here.chart.dimension
    radii, sides = np.repeat(_RADII, 2 * k), np.tile(np.vstack([np.eye(k), -np.eye(k)]), (len(_RADII), 1))
    starts, reach = np.clip(here.points + radii[:, None] * sides, 0.0, 1.0), radii[:, None] * (sides == 0)
    limits = np.maximum(starts - reach, 0.0), np.minimum(starts + reach, 1.0)
    probes = descend(objective, appraise(objective, chart, starts), 3, limits)
    shifts = chart.evaluate(probes.points) - chart.evaluate(here.points)
    lengths = np.linalg.norm(shifts, axis=1)
    (tied,) = ((probes.values <= level) & (lengths > radii / 100)).nonzero()
    tied = tied[np.argsort(-lengths[tied], kind="stable")]
    units, radii = shifts[tied] / lengths[tied, None], radii[tied]
    aligned = units @ units.T > _ALIGNED
    # A step that a shorter one does not confirm may have leapt a gap, or cut a corner.
    shorter = (radii < radii[:, None]) & (radii > radii[:, None] / 4)
    confirmed = (aligned & shorter).any(axis=1) | (radii == _RADII[-1])
    chosen: list[int] = []
    for index in confirmed.nonzero()[0].tolist():
        if not aligned[index, chosen].any():
            chosen.append(index)
    return probes[tied[chosen]]


def _are_near(segments: FloatArray, nu: FloatArray, distance: float) -> BoolArray:
    """Which segments pass within the distance of ν, or as near as they may pass to the curve itself."""
    spans, offsets = segments[:, 1] - segments[:, 0], nu - segments[:, 0]
    squares = (spans**2).sum(axis=1)
    along = np.clip((spans * offsets).sum(axis=1) / squares, 0.0, 1.0)
    gaps = np.linalg.norm(offsets - along[:, None] * spans, axis=1)
    near: BoolArray = gaps <= np.maximum(distance, np.sqrt(squares) * along * (1 - along) / 3)
    return near
