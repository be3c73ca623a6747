"""From the boxes that a search leaves to the distinct minimizers, and whether they are isolated."""

import time
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import islice

import numpy as np

from wassvar.base.arrays import FloatArray
from wassvar.base.tolerances import CONTINUUM_RISE, CONTINUUM_STEP, SEARCH_TIE_TOLERANCE
from wassvar.solvers.bounds.basins import basin_of
from wassvar.solvers.bounds.boxes import Boxes
from wassvar.solvers.bounds.charts import Chart
from wassvar.solvers.bounds.descent import Points, appraise, descend
from wassvar.solvers.bounds.objective import Objective
from wassvar.solvers.bounds.search import Search

_BATCHES = (16, 48, 64, 128, 256)
"""The numbers of descents on each chart. A batch is begun only if no continuum has been found."""

_MOST_BOXES = 4000
_ROUNDS = 12


@dataclass(frozen=True, eq=False)
class Found:
    """The least W, the distinct points that attain it, and whether others lie arbitrarily near them."""

    value: float
    minimizers: tuple[Points, ...]  # one point in each
    continuum: bool = False
    crowded: bool = False  # there were too many places to try them all


def gather(search: Search, deadline: float) -> Found:
    """Descend from the best point and from each cluster of boxes that may tie with it."""
    assert search.best is not None
    objective, best = search.objective, search.best
    if not best.is_critical:
        best = descend(objective, best, _ROUNDS if time.monotonic() < deadline else 2)
    minima = [*(basin.centre for basin in search.basins), best]
    found = distinct(objective, minima)
    if doubtful := [each for each in found.minimizers if not basin_of(each)][
        : 4 * (time.monotonic() < deadline)
    ]:
        minima += [_around(objective, each) for each in doubtful]
        found = distinct(objective, minima)
    isolated = [basin.centre for basin in search.basins]
    leaders = {
        chart: _leaders(objective, chart, boxes, minima) for chart, boxes in search.contenders().items()
    }
    for count in _BATCHES:
        if time.monotonic() >= deadline:
            return found
        batches = {chart: list(islice(starts, count)) for chart, starts in leaders.items()}
        for chart, starts in batches.items():
            if starts and time.monotonic() < deadline:
                minima.append(descend(objective, appraise(objective, chart, np.array(starts)), _ROUNDS))
        if any(batches.values()):
            found = distinct(objective, minima)
        for minimizer in found.minimizers:
            if time.monotonic() < deadline and not _is_among(minimizer, isolated):
                if not basin_of(minimizer) and _is_on_continuum(objective, minimizer):
                    return replace(found, continuum=True)
                isolated.append(minimizer)
        if all(len(starts) < count for starts in batches.values()):
            return found
        if count > _BATCHES[0] and 8 * len(found.minimizers) < count:
            return found  # the starts are the most scattered ones, and they keep leading to the same points
    return replace(found, crowded=True)


def distinct(objective: Objective, minima: list[Points]) -> Found:
    """The lowest of these points, one for each ν. A true point of the model is preferred to a limit."""
    value = min(float(points.values.min()) for points in minima)
    tied = [
        points[i : i + 1]
        for points in minima
        for i in (points.values <= value + SEARCH_TIE_TOLERANCE).nonzero()[0]
    ]
    if all(_is_among(point, tied[:1]) for point in tied):
        return Found(value, (tied[0],))
    tied.sort(key=lambda point: (point.chart.is_limit(point.points[0]), not point.is_critical))
    nus = np.concatenate([point.chart.evaluate(point.points) for point in tied])
    kept: list[int] = []
    for index, nu in enumerate(nus):
        if (np.abs(nus[kept] - nu).max(axis=1) > _resolution(objective, nu)).all():
            kept.append(index)
    kept.sort(key=lambda index: (-nus[index].round(9)).tolist())
    return Found(value, tuple(tied[index] for index in kept))


def _around(objective: Objective, minimum: Points) -> Points:
    """Descents from about as far away as μ is. Near the model a twin may lie there, within the same box."""
    chart, centre = minimum.chart, minimum.points
    reach = min(float(np.abs(chart.evaluate(centre) - objective.mu).max()), 0.01)
    radii = reach * np.repeat([1.0, 3.0, 9.0], 4)[:, None]
    directions = np.random.default_rng(0).normal(size=(len(radii) // 2, chart.dimension)).repeat(2, axis=0)
    directions[::2] *= -1
    starts = np.clip(centre + radii * directions, 0.0, 1.0)
    return descend(objective, appraise(objective, chart, starts), _ROUNDS)


def _is_among(point: Points, others: list[Points]) -> bool:
    return any(point.chart is each.chart and point.points.tolist() == each.points.tolist() for each in others)


def _resolution(objective: Objective, nu: FloatArray) -> float:
    """Minimizers nearer than this are one: where W is very flat, rounding hides a shift of this size."""
    return min(max(float(np.abs(nu - objective.mu).max()) / 100, 1e-9), 1e-4)


def _leaders(objective: Objective, chart: Chart, boxes: Boxes, known: list[Points]) -> Iterator[FloatArray]:
    """A point in each cluster of boxes that holds none of the `known` points, the farthest in ν first."""
    boxes = boxes[:: len(boxes) // _MOST_BOXES + 1]
    points, reaches = boxes.guesses, np.minimum(2 * boxes.widths, 0.02) + 2 * ~chart.used_axes
    waiting = np.ones(len(points), dtype=bool)
    for each in known:
        if each.chart is chart:
            waiting &= (np.abs(points - each.points[:, None]) > reaches).any(axis=2).all(axis=0)
    points, reaches = points[waiting], reaches[waiting]
    if not len(points):
        return
    nus = np.nan_to_num(chart.evaluate(points), nan=-1.0)
    resolution, separations = _resolution(objective, nus[0]), np.full(len(points), np.inf)
    leader = int(np.where(nus.min(axis=1) > -0.1, objective.estimates(nus), np.inf).argmin())
    while separations[leader] > resolution:
        yield points[leader]
        separations = np.minimum(separations, np.abs(nus - nus[leader]).max(axis=1))
        separations[(np.abs(points - points[leader]) <= reaches).all(axis=1)] = 0.0
        leader = int(separations.argmax())


def _is_on_continuum(objective: Objective, minimizer: Points) -> bool:
    """Whether W stays level some way from the minimizer; or a short way, and then rises steeply."""
    radius = min(max(float(minimizer.values[0]) / 20, 1e-5), CONTINUUM_STEP)
    far = _rises(objective, minimizer, radius)
    if (far <= SEARCH_TIE_TOLERANCE).any():
        return True
    return bool(
        (
            (_rises(objective, minimizer, radius / 50) <= SEARCH_TIE_TOLERANCE / 10) & (far > CONTINUUM_RISE)
        ).any()
    )


def _rises(objective: Objective, minimizer: Points, radius: float) -> FloatArray:
    """(2k,): the least gain in W on each side of a small box around the point. A continuum crosses one.

    It is infinite on a side that is outside the cube, or where ν hardly moves.
    """
    chart, centre = minimizer.chart, minimizer.points
    steps = radius * np.vstack([np.eye(chart.dimension), -np.eye(chart.dimension)])
    rises, inside = np.full(len(steps), np.inf), ((centre + steps >= 0) & (centre + steps <= 1)).all(axis=1)
    starts, reach = centre + steps[inside], 8 * radius * (steps[inside] == 0)
    limits = np.maximum(starts - reach, 0.0), np.minimum(starts + reach, 1.0)
    probes = descend(objective, appraise(objective, chart, starts), 3, limits)
    shifts = np.abs(chart.evaluate(probes.points) - chart.evaluate(centre)).max(axis=1)
    rises[inside] = np.where(shifts > radius / 100, probes.values - minimizer.values, np.inf)
    return rises
