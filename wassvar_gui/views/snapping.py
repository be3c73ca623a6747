"""Tidy rationals for a μ that the mouse has placed."""

from fractions import Fraction

import numpy as np

from wassvar.arrays import Distribution, FloatArray, IntArray

_SIMPLE = (1, 2, 3, 4, 5, 6, 8, 10, 12, 20)
_DECIMAL = (100, 200, 500, 1000, 10_000, 100_000, 1_000_000)
_DENOMINATORS = np.array(_SIMPLE + _DECIMAL)
_PULL = np.array([3.5] * len(_SIMPLE) + [2.2] * len(_DECIMAL))  # in pixels
_FREE_PULL = 0.3


def apportion(shares: FloatArray, totals: IntArray) -> IntArray:
    """Split each of the totals (t,) into whole numbers (t, n) nearest to `shares` (n,). Zeros stay zero."""
    exact = totals[:, None] * (shares / shares.sum())
    whole = np.floor(exact).astype(np.int64)
    ranks = np.argsort(np.argsort(whole - exact, axis=1, kind="stable"), axis=1)
    return np.asarray(whole + (ranks < (totals - whole.sum(axis=1))[:, None]))


def tidy(mu: FloatArray, pixel: float, *, free: bool = False) -> Distribution:
    """The simplest distribution within a few pixels of μ, or if `free` within a part of one.

    `pixel` is the Euclidean distance between distributions that are drawn one pixel apart.
    """
    counts = apportion(mu, _DENOMINATORS)
    near = np.linalg.norm(counts / _DENOMINATORS[:, None] - mu, axis=1) <= pixel * (
        _FREE_PULL if free else _PULL
    )
    near[-1] = True
    best = int(near.argmax())
    return tuple(Fraction(count, int(_DENOMINATORS[best])) for count in counts[best].tolist())
