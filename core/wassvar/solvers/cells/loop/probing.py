"""The compiled loop of `DescentTest`: short steps from points of a model, in search of a lower W."""

import math

import numpy as np

from wassvar.base.arrays import FloatArray, IntArray
from wassvar.base.compiled import compiled
from wassvar.base.tolerances import DESCENT_STEP, DESCENT_TOLERANCE, POINT_TOLERANCE, SINGULAR_GRADIENT
from wassvar.solvers.cells.loop.terms import Indices, PackedTerms, evaluate, fill_powers

NO_STEP, NO_DESCENT, DESCENT = range(3)
"""What is found at a point. No step can be taken from a singular point, or from one off the component."""

_ROWS = 8
"""The polynomials of a function: its numerator with three derivatives, and its denominator likewise."""

_Vector = tuple[float, float, float]


@compiled
def probe(
    mu: FloatArray,
    points: FloatArray,  # (m, 3)
    values: FloatArray,  # (m,): W at each
    objectives: FloatArray,  # (coarse cells, 2n): W is the largest of these forms in (ν, μ)
    paths: IntArray,  # (paths, 2): the functions that each keeps constant
    starts: Indices,  # of the functions, and then of the chart: its denominator, numerators and edges
    exponents: Indices,
    coefficients: FloatArray,
    functions: int,
    equations: int,  # so many of the first functions vanish on the component
    degree: int,
) -> IntArray:
    """Step both ways along each path from each point, and say for each point what was found."""
    terms, powers, nu = (
        PackedTerms(starts, exponents, coefficients),
        np.ones((4, degree + 1)),
        np.empty(len(mu)),
    )
    outcomes = np.full(len(points), NO_STEP, dtype=np.int64)
    for k in range(len(points)):
        point = (points[k, 0], points[k, 1], points[k, 2])
        _move_to(powers, point)
        if len([row for row in range(equations) if not abs(_level(terms, row, powers)) < POINT_TOLERANCE]):
            continue
        for trial in range(2 * len(paths)):
            length = DESCENT_STEP if trial % 2 else -DESCENT_STEP
            if _step(terms, paths[trial // 2, 0], paths[trial // 2, 1], point, length, powers):
                outcomes[k] = NO_DESCENT
                if (
                    _distance(terms, functions * _ROWS, powers, objectives, mu, nu)
                    < values[k] - DESCENT_TOLERANCE
                ):
                    outcomes[k] = DESCENT
                    break
    return outcomes


def _step(
    terms: PackedTerms, one: int, other: int, point: _Vector, length: float, powers: FloatArray
) -> bool:
    """Move `powers` along the path on which two functions are constant. False if it is not smooth there."""
    _move_to(powers, point)
    level, other_level = _level(terms, one, powers), _level(terms, other, powers)
    normal, other_normal = _gradient(terms, one, level, powers), _gradient(terms, other, other_level, powers)
    tangent = _cross(normal, other_normal)
    square = _dot(tangent, tangent)
    if not square > SINGULAR_GRADIENT**2:
        return False
    point = _plus(point, length / math.sqrt(square), tangent)
    _move_to(powers, point)
    # Each of these ways back changes just one of the functions.
    way, other_way = _cross(other_normal, tangent), _cross(tangent, normal)
    back = (level - _level(terms, one, powers)) / square
    other_back = (other_level - _level(terms, other, powers)) / square
    _move_to(powers, _plus(_plus(point, back, way), other_back, other_way))
    reach = length**2 / 4
    return bool(back**2 * _dot(way, way) < reach and other_back**2 * _dot(other_way, other_way) < reach)


def _distance(
    terms: PackedTerms, chart: int, powers: FloatArray, objectives: FloatArray, mu: FloatArray, nu: FloatArray
) -> float:
    """W at the point of `powers`, or infinity if that is outside the simplex or the domain."""
    n, denominator = len(mu), evaluate(terms, chart, powers)[0]
    for row in range(len(terms.starts) - chart - 2):
        value = evaluate(terms, chart + 1 + row, powers)[0]
        if row < n:
            nu[row] = value = value / denominator
        if not value >= -DESCENT_TOLERANCE:
            return np.inf
    largest = -np.inf
    for cell in range(len(objectives)):
        total = 0.0
        for state in range(n):
            total += objectives[cell, state] * nu[state] + objectives[cell, n + state] * mu[state]
        largest = max(largest, total)
    return largest


def _move_to(powers: FloatArray, point: _Vector) -> None:
    for k in range(3):
        fill_powers(powers, k, 2.0 * point[k] - 1.0, powers.shape[1] - 1)


def _level(terms: PackedTerms, function: int, powers: FloatArray) -> float:
    return evaluate(terms, function * _ROWS, powers)[0] / evaluate(terms, function * _ROWS + 4, powers)[0]


def _gradient(terms: PackedTerms, function: int, level: float, powers: FloatArray) -> _Vector:
    top, bottom = function * _ROWS, function * _ROWS + 4
    x, y, z = _plus(_derivatives(terms, top, powers), -level, _derivatives(terms, bottom, powers))
    denominator = evaluate(terms, bottom, powers)[0]
    return x / denominator, y / denominator, z / denominator


def _derivatives(terms: PackedTerms, row: int, powers: FloatArray) -> _Vector:
    return (
        evaluate(terms, row + 1, powers)[0],
        evaluate(terms, row + 2, powers)[0],
        evaluate(terms, row + 3, powers)[0],
    )


def _plus(a: _Vector, factor: float, b: _Vector) -> _Vector:
    return a[0] + factor * b[0], a[1] + factor * b[1], a[2] + factor * b[2]


def _dot(a: _Vector, b: _Vector) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


def _cross(a: _Vector, b: _Vector) -> _Vector:
    return a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]
