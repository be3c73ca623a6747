"""The results of resampling at one μ that the pictures show: the test, the interval and critical values."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from wassvar.base.arrays import Distribution, FloatArray
from wassvar.problem import Problem
from wassvar.statistics.fit_test import FitTest, goodness_of_fit
from wassvar.statistics.interval import Interval, confidence_interval
from wassvar.statistics.resampling import best_points, draw_tables, nearest_counts

_ANCHORS, _TABLES_AT_AN_ANCHOR = 32, 400
_SECONDS = 20.0
"""The time limit for each solve."""


@dataclass(frozen=True, eq=False)
class Chance:
    """The test of fit at one μ. The other parts are computed after it, so they may still be None."""

    mu: Distribution
    sample_size: int
    test: FitTest
    null: FloatArray | None = None  # (resamples,): W under the model
    interval: Interval | None = None
    critical: FloatArray | None = None  # the W above which the test rejects, at each vertex of the draft mesh


def assess(
    problem: Problem, mu: Distribution, sample_size: int, progress: Callable[[Chance], object]
) -> Chance:
    """Test the table of this size that is nearest to μ. `progress` gets the result after each part."""
    counts = nearest_counts(mu, sample_size)
    chance = Chance(mu, sample_size, goodness_of_fit(problem, counts, _time_limit=_SECONDS))
    progress(chance)
    progress(chance := replace(chance, null=chance.test.null_distribution))
    progress(chance := replace(chance, interval=confidence_interval(problem, counts, _time_limit=_SECONDS)))
    if problem.size in (3, 4) and not problem.metric.notes:
        return replace(chance, critical=_critical_values(problem, problem.meshes.draft.nus, sample_size))
    return chance


def _critical_values(problem: Problem, nus: FloatArray, sample_size: int) -> FloatArray:
    """The 95% quantile of W for samples from each ν, simulated at a few of them and smoothed between."""
    if not len(nus):
        return np.empty(0)
    anchors, gaps = [0], np.full(len(nus), np.inf)
    while len(anchors) < _ANCHORS:  # each is the ν farthest from those before
        gaps = np.minimum(gaps, np.linalg.norm(nus - nus[anchors[-1]], axis=1))
        anchors.append(int(gaps.argmax()))
    random = np.random.default_rng(0)
    count = _TABLES_AT_AN_ANCHOR if problem.live else _TABLES_AT_AN_ANCHOR // 10
    tables = np.vstack([draw_tables(nus[anchor], sample_size, count, random) for anchor in anchors])
    quantiles = np.quantile(best_points(problem, tables).distances.reshape(len(anchors), -1), 0.95, axis=1)
    squares = ((nus[:, None] - nus[anchors]) ** 2).sum(axis=2)
    weights = np.exp(-(squares - squares.min(axis=1, keepdims=True)) / (gaps.max() ** 2 * 2 + 1e-12))
    return np.asarray(weights @ quantiles / weights.sum(axis=1))
