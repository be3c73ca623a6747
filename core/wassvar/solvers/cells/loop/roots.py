"""The real roots of a polynomial in a fixed range, each with a bound on its error.

A root t in [0, 1] is sought as u > 0, with s = u / (1 + u) and t = s + MARGIN·(2s − 1). Up to binomials, the
coefficients in u are Bernstein's in s, the best conditioned. Each comes with the size of the terms that were
summed for it, which bounds its rounding. Where that could hide a root or invent one, the answer is DOUBT.
"""

import numpy as np

from wassvar.base.arrays import FloatArray
from wassvar.base.tolerances import COEFFICIENT_ROUNDING, ROOT_SEPARATION, SURE_DISCRIMINANT, SURE_SIGN

MARGIN = 0.04
DOUBT = -1
MOST_SPLITS = 32

_LOW, _HIGH = 0.8 * MARGIN, 1.2 / MARGIN  # the range of u: a little more than that of t in [0, 1]
_FIRST, _LAST = _LOW / (1 + _LOW), _HIGH / (1 + _HIGH)  # and that of s
_SPLIT = 0.4871  # no simple fraction, so that a root is unlikely to lie on a cut


def positive_roots(polynomial: FloatArray, degree: int, roots: FloatArray, pieces: FloatArray) -> int:
    """How many roots u are in range, or DOUBT. Each goes into a row of `roots`, with its relative error.

    Row k of `polynomial` holds the coefficient of uᵏ and its size. `pieces` is working space.
    """
    if degree > 2:
        return _by_subdivision(polynomial, degree, roots, pieces)
    low, middle, high = polynomial[0, 0], polynomial[1, 0], polynomial[2, 0] if degree == 2 else 0.0
    size = polynomial[0, 1] + polynomial[1, 1] + (polynomial[2, 1] if degree == 2 else 0.0)
    discriminant = middle * middle - 4.0 * low * high if degree == 2 else (middle - low) * (middle - low)
    if not abs(discriminant) > SURE_DISCRIMINANT * size * size:
        noise = SURE_SIGN * size
        one_sign = min(low, middle, high) > noise or max(low, middle, high) < -noise
        return 0 if degree == 2 and one_sign else DOUBT
    if discriminant < 0.0:
        return 0
    radical = np.sqrt(discriminant) if degree == 2 else abs(middle - low)
    half = -0.5 * (middle + (radical if middle > 0.0 else -radical)) if degree == 2 else -middle
    count = 0
    for k in range(degree):
        root = low / half if k == 0 else half / high
        if _LOW < root < _HIGH:
            roots[count, 0] = root
            roots[count, 1] = COEFFICIENT_ROUNDING * size / radical * max(root, 1.0 / root)
            count += 1
    return count


def _by_subdivision(polynomial: FloatArray, degree: int, roots: FloatArray, pieces: FloatArray) -> int:
    """Split the range until Descartes' rule, on signs that are sure, leaves each piece one root or none.

    `pieces` is a stack. Each has rows of a Bernstein coefficient and its noise, and last its two ends.
    """
    binomial, ends = 1.0, degree + 1
    for k in range(degree + 1):
        pieces[0, k, 0] = polynomial[k, 0] / binomial
        pieces[0, k, 1] = SURE_SIGN * polynomial[k, 1] / binomial
        binomial *= (degree - k) / (k + 1)
    pieces[0, ends, 0], pieces[0, ends, 1] = 0.0, 1.0
    top = count = 0
    while top >= 0:
        low, high = pieces[top, ends, 0], pieces[top, ends, 1]
        changes = 0
        for k in range(degree + 1):
            if not abs(pieces[top, k, 0]) > pieces[top, k, 1]:
                changes = 2
            elif k > 0 and (pieces[top, k, 0] > 0.0) != (pieces[top, k - 1, 0] > 0.0):
                changes += 1
        if changes == 0 or high < _FIRST or low > _LAST:
            top -= 1
        elif changes == 1:
            root, error = _only_root(polynomial, degree, low, high, pieces[top, degree, 0] > 0.0)
            if not error < 1.0:
                return DOUBT
            if root > 0.0:
                roots[count, 0], roots[count, 1] = root, error
                count += 1
            top -= 1
        elif high - low < ROOT_SEPARATION:
            return DOUBT
        else:
            _split(pieces, top, degree)
            top += 1
    return count


def _split(pieces: FloatArray, top: int, degree: int) -> None:
    """De Casteljau's algorithm. The piece becomes its right part, and its left part goes on top of it."""
    for level in range(degree + 1):
        pieces[top + 1, level, 0], pieces[top + 1, level, 1] = pieces[top, 0, 0], pieces[top, 0, 1]
        for k in range(degree - level):
            left, right = (1 - _SPLIT) * pieces[top, k, 0], _SPLIT * pieces[top, k + 1, 0]
            noise = (1 - _SPLIT) * pieces[top, k, 1] + _SPLIT * pieces[top, k + 1, 1]
            pieces[top, k, 0] = left + right
            pieces[top, k, 1] = noise + COEFFICIENT_ROUNDING * (abs(left) + abs(right))
    low, high = pieces[top, degree + 1, 0], pieces[top, degree + 1, 1]
    cut = low + _SPLIT * (high - low)
    pieces[top, degree + 1, 0] = cut
    pieces[top + 1, degree + 1, 0], pieces[top + 1, degree + 1, 1] = low, cut


def _only_root(
    polynomial: FloatArray, degree: int, low: float, high: float, rising: bool
) -> tuple[float, float]:
    """The one root with s between `low` and `high`, and its relative error; 0 if it is out of range.

    Newton's method in s, with bisection wherever a step would leave the interval.
    """
    s = 0.5 * (low + high)
    for _ in range(80):
        s = min(max(s, _FIRST), _LAST)
        u = s / (1.0 - s)
        value = slope = size = 0.0
        for k in range(degree, -1, -1):
            slope = slope * u + value
            value = value * u + polynomial[k, 0]
            size = size * u + polynomial[k, 1]
        if not size < np.inf:
            break
        if abs(value) <= COEFFICIENT_ROUNDING * (size + 4.0 * abs(slope) * u * (1.0 + u)):
            return u - value / slope, COEFFICIENT_ROUNDING * size / abs(slope * u)
        if (value > 0.0) == rising:
            high = s
        else:
            low = s
        if high <= _FIRST or low >= _LAST:
            return 0.0, 0.0
        s -= value * (1.0 - s) / (slope * (1.0 + u) - degree * value)
        if not low < s < high:
            s = 0.5 * (low + high)
    return 0.0, np.inf
