"""The compiled loop: for each input, solve every family and measure W at the points that it gives."""

import numpy as np

from wassvar.base.arrays import FloatArray, IntArray
from wassvar.base.compiled import compiled
from wassvar.base.tolerances import (
    COEFFICIENT_ROUNDING,
    MASS_TOLERANCE,
    NEWTON_SAFETY,
    NEWTON_TRUSTED,
    ROOT_TOLERANCE,
    ROUGH_ERROR,
    ROUGH_SAFETY,
)
from wassvar.solvers.cells.loop.newton import refine
from wassvar.solvers.cells.loop.roots import DOUBT, MOST_SPLITS, positive_roots
from wassvar.solvers.cells.loop.terms import Indices, PackedTerms, evaluate, fill_powers

# The columns of `entries`. An entry is one family of one source; see `packing.py`.
ORIGIN, LEVELS, BOUNDS = 0, 1, 4  # its source; then rows of `forms`: a, b and 1 − a − b; two bounds on W
POLYNOMIAL, EQUATIONS, CHART = 6, 7, 8  # where these begin among the polynomials
DEGREE, LEVEL_DEGREE, POINT_DEGREE, EQUATION_COUNT, CROSSED_FACES = 9, 10, 11, 12, 13
UNKNOWNS, EDGE_COUNT, CHART_DEGREE, IN_MASSES = 14, 15, 16, 17
COLUMNS = 18

# The columns of a candidate.
VALUE, POINT, NU = 0, 1, 4

_FOUND, _NOTHING = 1, 0


@compiled
def search(
    inputs: FloatArray,  # (m, k): each begins with μ
    margin: float,
    objectives: FloatArray,  # (coarse cells, 2n): W is the largest of these forms in (ν, μ)
    fixed: FloatArray,  # (fixed points, NU + n)
    forms: FloatArray,  # (forms, k)
    entries: IntArray,  # (entries, COLUMNS)
    starts: Indices,
    exponents: Indices,
    coefficients: FloatArray,
    degree: int,  # the largest in `entries`
    capacity: int,  # the most candidates that one input can have
) -> tuple[IntArray, FloatArray, int]:
    """For each input, the candidates whose W is within `margin` of the least, and how many are in doubt.

    Each has a row (input, origin) and a row (W, point, ν). A source that floating point cannot solve has NaN
    for its point, and a lower bound for its W.
    """
    n, terms = objectives.shape[1] // 2, PackedTerms(starts, exponents, coefficients)
    labels = np.empty((len(inputs) * capacity + 1, 2), dtype=np.int64)
    found = np.empty((len(labels), NU + n))
    levels, shifts, point = np.empty(len(forms)), np.empty(len(objectives)), np.empty(3)
    powers, chart_powers = np.ones((4, degree + 1)), np.ones((4, degree + 1))
    polynomial, roots = np.empty((degree + 1, 2)), np.empty((degree, 2))
    pieces = np.empty((MOST_SPLITS, degree + 2, 2))
    count = doubts = 0
    for owner in range(len(inputs)):
        _apply(forms, 0, inputs, owner, levels)
        _apply(objectives, n, inputs, owner, shifts)
        first, best = count, np.inf
        for k in range(len(fixed)):
            value = _distance(objectives, shifts, fixed, k, best + margin)
            if value <= best + margin:
                for column in range(POINT, NU + n):
                    found[count, column] = fixed[k, column]
                found[count, VALUE], labels[count, 1] = value, ~k
                count, best = count + 1, min(best, value)

        for e in range(len(entries)):
            bound = max(abs(levels[entries[e, BOUNDS]]), abs(levels[entries[e, BOUNDS + 1]])) - MASS_TOLERANCE
            a, b = levels[entries[e, LEVELS]], levels[entries[e, LEVELS + 1]]
            rest = levels[entries[e, LEVELS + 2]]
            # Where a wall falls on a face of the simplex, other sources stand in. Form 0 stands for no b.
            if bound > best + margin or min(a, rest, b if entries[e, LEVELS + 1] else a) <= 0.0:
                continue
            fill_powers(powers, 0, a, entries[e, LEVEL_DEGREE])
            fill_powers(powers, 1, b, entries[e, LEVEL_DEGREE])
            fill_powers(powers, 2, rest, entries[e, LEVEL_DEGREE])
            for k in range(entries[e, DEGREE] + 1):
                polynomial[k, 0], polynomial[k, 1] = evaluate(terms, entries[e, POLYNOMIAL] + k, powers)
            root_count = positive_roots(polynomial, entries[e, DEGREE], roots, pieces)
            in_doubt = root_count == DOUBT
            for k in range(root_count):
                error = _point_at(terms, entries, e, powers, roots[k, 0], roots[k, 1], point)
                outcome = _FOUND
                if not error <= ROOT_TOLERANCE:
                    outcome = _polish(terms, entries, e, a, b, error, roots[k, 1], point)
                if outcome == _FOUND:
                    outcome = _image(terms, entries, e, chart_powers, point, found, count)
                if outcome == _FOUND:
                    value = _distance(objectives, shifts, found, count, best + margin)
                    found[count, VALUE], labels[count, 1] = value, entries[e, ORIGIN]
                    count, best = count + 1, min(best, value)
                in_doubt |= outcome == DOUBT
            if in_doubt:
                found[count, VALUE], found[count, POINT], labels[count, 1] = bound, np.nan, entries[e, ORIGIN]
                count += 1

        last, count = count, first
        for k in range(first, last):
            if found[k, VALUE] <= best + margin:
                labels[count, 0], labels[count, 1] = owner, labels[k, 1]
                for column in range(NU + n):
                    found[count, column] = found[k, column]
                doubts += 1 if np.isnan(found[k, POINT]) else 0
                count += 1
    return labels[:count], found[:count], doubts


def _apply(forms: FloatArray, start: int, inputs: FloatArray, owner: int, values: FloatArray) -> None:
    """Evaluate at one input the linear forms whose coefficients begin in column `start`."""
    for form in range(len(forms)):
        total = 0.0
        for k in range(forms.shape[1] - start):
            total += forms[form, start + k] * inputs[owner, k]
        values[form] = total


def _distance(
    objectives: FloatArray, shifts: FloatArray, found: FloatArray, row: int, enough: float
) -> float:
    """W at a candidate. It stops early, with some value above `enough`, once W is sure to exceed that."""
    largest = -np.inf
    for cell in range(len(objectives)):
        total = shifts[cell]
        for state in range(found.shape[1] - NU):
            total += objectives[cell, state] * found[row, NU + state]
        largest = max(largest, total)
        if largest > enough:
            break
    return largest


def _point_at(
    terms: PackedTerms,
    entries: IntArray,
    e: int,
    powers: FloatArray,
    root: float,
    error: float,
    point: FloatArray,
) -> float:
    """Put the family's point at this root into `point`, and return a bound on its error."""
    first, unknowns = entries[e, POLYNOMIAL] + entries[e, DEGREE] + 1, entries[e, UNKNOWNS]
    fill_powers(powers, 3, root, entries[e, POINT_DEGREE])
    denominator, total = evaluate(terms, first + unknowns, powers)
    for k in range(3):
        numerator, size = evaluate(terms, first + k, powers) if k < unknowns else (0.0, 0.0)
        point[k] = numerator / denominator if k < unknowns else 0.0
        total += size
    return (error + COEFFICIENT_ROUNDING) * total / abs(denominator)


def _outside(point: FloatArray, reach: float) -> bool:
    """Whether a point is farther than this from the unit cube."""
    return bool(max(abs(point[0] - 0.5), abs(point[1] - 0.5), abs(point[2] - 0.5)) > 0.5 + reach)


def _polish(
    terms: PackedTerms,
    entries: IntArray,
    e: int,
    a: float,
    b: float,
    error: float,
    root_error: float,
    point: FloatArray,
) -> int:
    """Refine a rough point in place, by Newton's method. It is in DOUBT if it leaves its own root."""
    if error < ROUGH_ERROR and _outside(point, ROUGH_SAFETY * error):
        return _NOTHING
    x, y, z = point[0], point[1], point[2]
    equations = range(entries[e, EQUATIONS], entries[e, EQUATIONS] + entries[e, EQUATION_COUNT])
    error = refine(terms, equations, entries[e, IN_MASSES] == 1, entries[e, UNKNOWNS], a, b, point)
    shift = np.ones((4, 2))
    shift[0, 1], shift[1, 1], shift[2, 1] = point[0] - x, point[1] - y, point[2] - z
    drift = evaluate(terms, entries[e, POLYNOMIAL] + entries[e, DEGREE] + entries[e, UNKNOWNS] + 2, shift)[0]
    if not abs(drift) <= 4.0 * root_error + ROOT_TOLERANCE:
        return DOUBT
    if error <= ROOT_TOLERANCE:
        return _FOUND
    return _NOTHING if error < NEWTON_TRUSTED and _outside(point, NEWTON_SAFETY * error) else DOUBT


def _image(
    terms: PackedTerms,
    entries: IntArray,
    e: int,
    powers: FloatArray,
    point: FloatArray,
    found: FloatArray,
    row: int,
) -> int:
    """Write the point and its ν into a row of `found`, if it surely is a point of the model.

    It is in doubt within rounding of a face that its family may cross, or of a place where ν reads 0/0.
    """
    n, chart, in_domain = found.shape[1] - NU, entries[e, CHART], 0.0
    for k in range(3):
        inside = min(max(point[k], 0.0), 1.0)
        found[row, POINT + k], in_domain = inside, min(in_domain, -abs(point[k] - inside))
        fill_powers(powers, k, 2.0 * inside - 1.0, entries[e, CHART_DEGREE])
    for k in range(entries[e, EDGE_COUNT]):
        in_domain = min(in_domain, evaluate(terms, chart + n + 2 + k, powers)[0])
    if not in_domain > -MASS_TOLERANCE:
        return _NOTHING
    denominator, least, on_face = evaluate(terms, chart + n, powers)[0], np.inf, False
    for state in range(n):
        mass = evaluate(terms, chart + state, powers)[0] / denominator
        found[row, NU + state], least = max(mass, 0.0), min(least, mass)
        if abs(mass) < MASS_TOLERANCE and entries[e, CROSSED_FACES] >> state & 1:
            on_face = True
    if abs(denominator) < evaluate(terms, chart + n + 1, powers)[0]:
        return _NOTHING if denominator != 0.0 and least * abs(denominator) < -MASS_TOLERANCE else DOUBT
    if on_face and least > -MASS_TOLERANCE:
        return DOUBT
    return _FOUND if min(least, in_domain) >= -ROOT_TOLERANCE else _NOTHING
