"""What the test and the interval share: reading their arguments, and solving many resamples."""

import math
from collections.abc import Callable
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from wassvar.base.arrays import Distribution, FloatArray, IntArray
from wassvar.base.checks import place, quote, read_integer, read_list
from wassvar.base.errors import InputError
from wassvar.base.limits import MAX_RESAMPLES, MAX_SAMPLE_SIZE
from wassvar.base.rationals import read_distribution, read_number
from wassvar.problem import Problem
from wassvar.solvers.result import Results

Progress = Callable[[float], None]
"""Is given the share of the work that is done. It may raise an exception to end the work."""

_NEEDS_COUNTS = "give μ as whole counts, so that the sample size is known"
_BLOCKS = 20
_Part = TypeVar("_Part")


def read_counts(problem: object, counts: object) -> IntArray:
    """The user's counts, checked, as n whole numbers in the order of the states."""
    if not isinstance(problem, Problem):
        raise InputError(f"problem: expected a Problem, such as `scene.problem`, not {quote(problem)}")
    if counts is None:
        raise InputError(f"counts: there are none; {_NEEDS_COUNTS}")
    with place("counts"):
        counts = problem.labels.in_order(counts, problem.size)
    read_distribution(counts, problem.size, "counts")
    numbers = [read_number(count) for count in read_list(counts, "counts")]
    for entry, number in enumerate(numbers, 1):
        if number.denominator != 1:
            raise InputError(f"counts, entry {entry}: {float(number):g} is not whole; {_NEEDS_COUNTS}")
    if sum(numbers) > MAX_SAMPLE_SIZE:
        raise InputError(f"counts: the limit is a sample of {MAX_SAMPLE_SIZE:,}")
    return np.array([int(number) for number in numbers], dtype=np.int64)


def read_randomness(resamples: object, seed: object) -> tuple[int, np.random.Generator]:
    """The number of resamples, and a generator that gives the same ones for the same seed."""
    with place("resamples"):
        count = read_integer(resamples, 1, MAX_RESAMPLES)
    with place("seed"):
        return count, np.random.default_rng(read_integer(seed, 0, 2**128))


def nearest_counts(mu: Distribution, sample_size: int) -> tuple[int, ...]:
    """The table with this total that is nearest to N times μ.

    >>> nearest_counts(read_distribution([1, 1, 1]), 10)
    (4, 3, 3)
    """
    counts = [int(mass * sample_size) for mass in mu]
    by_remainder = sorted(range(len(mu)), key=lambda state: counts[state] - mu[state] * sample_size)
    for state in by_remainder[: sample_size - sum(counts)]:
        counts[state] += 1
    return tuple(counts)


def draw_tables(nu: FloatArray, sample_size: int, count: int, random: np.random.Generator) -> IntArray:
    """(count, n) samples from ν."""
    masses = np.maximum(nu, 0.0)
    return random.multinomial(sample_size, masses / masses.sum(), count)


def distinct(tables: IntArray | FloatArray) -> tuple[NDArray[Any], NDArray[Any]]:
    """The different rows, and for each given row its place among them. Small samples repeat often."""
    rows, places = np.unique(tables, axis=0, return_inverse=True)
    return rows, places.ravel()


def in_blocks(solve: Callable[[Any], _Part], rows: NDArray[Any], progress: Progress | None) -> list[_Part]:
    """The results of `solve` on consecutive blocks of the rows, with `progress` told after each."""
    parts, size = [], math.ceil(len(rows) / _BLOCKS) if progress else len(rows)
    for start in range(0, len(rows), size):
        parts.append(solve(rows[start : start + size]))
        if progress:
            progress(min((start + size) / len(rows), 1.0))
    return parts


def best_points(problem: Problem, tables: IntArray | FloatArray, progress: Progress | None = None) -> Results:
    """W and a minimizer for each row. Where a proof would need a search, the best point found stands in."""
    rows, places = distinct(tables)
    parts = in_blocks(lambda block: problem.solve_many(block, time_limit=0.0), rows, progress)
    return Results.joined(parts).rows(places)
