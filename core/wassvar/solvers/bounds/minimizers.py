"""From the boxes that a search leaves to the distinct minimizers, and whether they are isolated."""

import time
from dataclasses import dataclass

import numpy as np

from wassvar.arrays import FloatArray, IntArray
from wassvar.solvers.bounds.descent import Points, appraise, descend
from wassvar.solvers.bounds.objective import Objective
from wassvar.solvers.bounds.search import Search

MAX_STARTS = 16
"""Of the descents on each chart, and so of the minimizers that can be found on it."""

_TIED = 1e-13
_ROUNDS = 12
_PROBE = 1e-3
"""A continuum is looked for this far from a minimizer, in the chart; nearer if W itself is small."""


@dataclass(frozen=True, eq=False)
class Found:
    """The least W, the distinct points that attain it, and whether others lie arbitrarily near them."""

    value: float
    minimizers: tuple[Points, ...]  # one point in each
    continuum: bool = False


def gather(search: Search, deadline: float) -> Found:
    """Descend from the best point and from each cluster of boxes that may tie with it."""
    assert search.best is not None
    objective, contenders = search.objective, search.contenders()
    minima = []
    for chart in dict.fromkeys([search.best.chart, *contenders]):
        points = [search.best.points] if chart is search.best.chart else []
        reaches = [np.zeros_like(point) for point in points]
        if chart in contenders and time.monotonic() < deadline:
            boxes = contenders[chart][:: len(contenders[chart]) // 2000 + 1]
            points.append(boxes.guesses)
            reaches.append(boxes.widths)
        if sum(map(len, points)):
            starts = np.concatenate(points)
            nus = chart.evaluate(starts)
            leaders = _leaders(starts, np.concatenate(reaches), nus, objective.estimates(nus))
            rounds = _ROUNDS if time.monotonic() < deadline else 2
            minima.append(descend(objective, appraise(objective, chart, starts[leaders]), rounds))
    if min(points.values.min() for points in minima) > search.value + _TIED:
        minima.append(descend(objective, search.best, _ROUNDS))
    found = distinct(objective, minima)
    if time.monotonic() >= deadline:
        return found
    return _probe(objective, found)


def distinct(objective: Objective, minima: list[Points]) -> Found:
    """The lowest of these points, one for each ν. A true point of the model is preferred to a limit."""
    value = min(float(points.values.min()) for points in minima)
    tied = [points[i : i + 1] for points in minima for i in np.flatnonzero(points.values <= value + _TIED)]
    kept: list[tuple[FloatArray, Points]] = []
    for point in sorted(tied, key=lambda point: point.chart.is_limit(point.points[0])):
        nu = point.chart.evaluate(point.points)[0]
        if all(np.abs(nu - other).max() > _resolution(objective, nu) for other, _ in kept):
            kept.append((nu, point))
    kept.sort(key=lambda pair: (-pair[0].round(9)).tolist())
    return Found(value, tuple(point for _, point in kept))


def _resolution(objective: Objective, nu: FloatArray) -> float:
    """Minimizers nearer than this are one: where W is very flat, rounding hides a shift of this size."""
    return float(np.clip(np.abs(nu - objective.mu).max() / 100, 1e-9, 1e-4))


def _leaders(points: FloatArray, reaches: FloatArray, nus: FloatArray, values: FloatArray) -> IntArray:
    """The lowest point, then the lowest whose box is not beside it and whose ν differs, and so on."""
    waiting, leaders = np.argsort(values, kind="stable"), []
    while len(waiting) and len(leaders) < MAX_STARTS:
        leaders.append(leader := waiting[0])
        reach = np.minimum(2 * reaches[waiting], 0.02)
        beside = (np.abs(points[waiting] - points[leader]) <= reach).all(axis=1)
        waiting = waiting[~beside & ~(np.abs(nus[waiting] - nus[leader]).max(axis=1) < 1e-9)]
    return np.array(leaders)


def _probe(objective: Objective, found: Found) -> Found:
    """Minimise on the sides of a small box around each minimizer: a continuum has to cross one of them."""
    radius = float(np.clip(found.value / 20, 1e-5, _PROBE))
    for minimizer in found.minimizers:
        chart, centre = minimizer.chart, minimizer.points
        steps = radius * np.vstack([np.eye(chart.dimension), -np.eye(chart.dimension)])
        steps = steps[((centre + steps >= 0) & (centre + steps <= 1)).all(axis=1)]
        reach = 8 * radius * (steps == 0)
        limits = np.maximum(centre + steps - reach, 0.0), np.minimum(centre + steps + reach, 1.0)
        probes = descend(objective, appraise(objective, chart, centre + steps), 3, limits)
        shifts = np.abs(chart.evaluate(probes.points) - chart.evaluate(centre)).max(axis=1)
        if ((probes.values <= found.value + _TIED) & (shifts > radius / 100)).any():
            return Found(found.value, found.minimizers, continuum=True)
    return found
