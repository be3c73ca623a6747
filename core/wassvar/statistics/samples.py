"""The distance and the p-value of each of many samples."""

import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from wassvar.base.arrays import FloatArray
from wassvar.base.limits import MAX_SAMPLE_SIZE
from wassvar.base.samples import Samples
from wassvar.problem import Problem
from wassvar.statistics.fit_test import goodness_of_fit
from wassvar.statistics.resampling import distinct

FALSE_DISCOVERY_RATE = 0.05
_SECONDS_FOR_A_SAMPLE = 2.0
_REPORT_SECONDS = 1.0
_FIRST_RESAMPLES, _MOST_RESAMPLES = 199, 19_999


@dataclass(frozen=True, eq=False)
class SampleAnswers:
    """The distance, a minimizer and the p-value of each sample, one a row."""

    mus: FloatArray
    distances: FloatArray
    nus: FloatArray
    unproved: int  # how many distances are only upper bounds
    pvalues: FloatArray  # NaN until the sample is tested, and for good if its counts are not whole
    finished: bool = False

    @cached_property
    def qvalues(self) -> FloatArray:
        """For each sample the least false discovery rate at which it is rejected (Benjamini and Hochberg)."""
        from scipy.stats import false_discovery_control

        qvalues, tested = np.full(len(self.pvalues), np.nan), np.isfinite(self.pvalues)
        if tested.any():
            qvalues[tested] = false_discovery_control(self.pvalues[tested])
        return qvalues


def answer_samples(
    problem: Problem, samples: Samples, progress: Callable[[SampleAnswers], object], tested: bool = True
) -> SampleAnswers:
    """Solve each sample and then, if `tested`, test it. `progress` gets the answers so far.

    A small p-value is found again with more resamples, since many tests at once need it more exactly.
    """
    rows, places = distinct(samples.array)
    found = problem.solve_many(rows, time_limit=_SECONDS_FOR_A_SAMPLE).rows(places)
    mus, pvalues = samples.array / samples.array.sum(axis=1, keepdims=True), np.full(len(rows), np.nan)
    answers = SampleAnswers(mus, found.distances, found.nus, int((~found.complete).sum()), pvalues[places])
    progress(answers)
    reported = time.monotonic()
    most = min(_MOST_RESAMPLES, max(999, 40 * len(samples)) if problem.live else 999)
    for at, row in enumerate(rows if tested else ()):
        resamples = _FIRST_RESAMPLES
        while (row == row.round()).all() and row.sum() <= MAX_SAMPLE_SIZE:
            pvalues[at] = goodness_of_fit(
                problem, row, resamples, at, _time_limit=_SECONDS_FOR_A_SAMPLE
            ).pvalue
            if pvalues[at] * resamples > 10 or resamples >= most:
                break
            resamples = min(10 * resamples + 9, most)
        if time.monotonic() > reported + _REPORT_SECONDS:
            progress(replace(answers, pvalues=pvalues[places]))
            reported = time.monotonic()
    return replace(answers, pvalues=pvalues[places], finished=True)
