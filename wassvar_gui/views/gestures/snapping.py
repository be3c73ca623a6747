"""Tidy rationals for a μ that the mouse has placed."""

import math
from fractions import Fraction

from wassvar.base.arrays import Distribution, FloatArray

_SIMPLE = (1, 2, 3, 4, 5, 6, 8, 10, 12, 20)
_DECIMAL = (100, 200, 500, 1000, 10_000, 100_000, 1_000_000)
_PULLS = dict.fromkeys(_SIMPLE, 3.5) | dict.fromkeys(_DECIMAL, 2.2)  # in pixels
_FREE_PULL = 0.3


def tidy(mu: FloatArray, pixel: float, *, free: bool = False) -> Distribution:
    """The simplest distribution within a few pixels of μ, or if `free` within a part of one.

    `pixel` is the Euclidean distance between distributions that are drawn one pixel apart.
    """
    masses: list[float] = mu.tolist()
    for total, pull in _PULLS.items():
        radius = total * pixel * (_FREE_PULL if free else pull)
        exact = [mass * total for mass in masses]
        possible = abs(exact[0] - round(exact[0])) <= radius  # which rules out most totals at no cost
        if possible and math.dist(_apportion(exact, total), exact) <= radius:
            break
    return tuple([Fraction(count, total) for count in _apportion(exact, total)])


def _apportion(exact: list[float], total: int) -> list[int]:
    """The nearest whole numbers with this sum, by largest remainders. Zeros stay zero."""
    counts = [math.floor(share) for share in exact]
    for state in sorted(range(len(exact)), key=lambda k: counts[k] - exact[k])[: total - sum(counts)]:
        counts[state] += 1
    return counts
