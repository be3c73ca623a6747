"""Newton's method on a system's own equations, which are far better conditioned than their resultant."""

import numpy as np

from wassvar.base.arrays import FloatArray
from wassvar.base.tolerances import (
    COEFFICIENT_ROUNDING,
    CROSSING_TOLERANCE,
    NEWTON_SETTLED,
    SINGULAR_GRADIENT,
)
from wassvar.solvers.cells.loop.terms import PackedTerms, fill_powers

_MOST_STEPS = 5
_VALUE, _SIZE, _BEND = 3, 4, 5  # the columns of a linearised equation, after its gradient


def refine(
    terms: PackedTerms,
    equations: range,
    in_masses: bool,
    unknowns: int,
    a: float,
    b: float,
    point: FloatArray,
) -> float:
    """Move `point` (3,) onto the solution near it at the levels a and b, and estimate its error.

    There may be more equations than unknowns, so each step solves a problem of least squares.
    """
    degree = 1
    for k in range(terms.starts[equations.start], terms.starts[equations.stop]):
        for variable in range(4):
            degree = max(degree, np.int64(terms.exponents[k, variable]))  # type: ignore[assignment]
    powers, rows, step = np.ones((4, degree + 1)), np.empty((len(equations), 6)), np.empty(3)
    determinant = length = 0.0
    for _ in range(_MOST_STEPS):
        for k in range(3):
            fill_powers(powers, k, point[k] if in_masses else 2.0 * point[k] - 1.0, degree)
        fill_powers(powers, 3, 1.0 - point[0] - point[1] - point[2], degree)
        flattest = np.inf
        for row in range(len(rows)):
            steepness = _linearise(terms, equations.start + row, powers, in_masses, unknowns, a, b, rows[row])
            flattest = min(flattest, steepness)
        determinant = _least_squares(rows, unknowns, step)
        length = max(abs(step[0]), abs(step[1]), abs(step[2]))
        for k in range(3):
            point[k] -= step[k]
        if not length * length > NEWTON_SETTLED * flattest:
            break
    size, bend, misfit = 1.0, 0.0, 0.0
    for row in range(len(rows)):
        size, bend = max(size, rows[row, _SIZE]), max(bend, rows[row, _BEND])
        along = rows[row, 0] * step[0] + rows[row, 1] * step[1] + rows[row, 2] * step[2]
        misfit = max(misfit, abs(rows[row, _VALUE] - along))
    if not determinant > CROSSING_TOLERANCE:  # the equations do not cross
        return np.inf
    return float((COEFFICIENT_ROUNDING * size + misfit + 1e2 * length * length * bend) / np.sqrt(determinant))


def _linearise(
    terms: PackedTerms,
    equation: int,
    powers: FloatArray,
    in_masses: bool,
    unknowns: int,
    a: float,
    b: float,
    row: FloatArray,
) -> float:
    """Fill in an equation's row, divided by the length of its gradient, and return that length."""
    starts, exponents, coefficients = terms
    for column in range(6):
        row[column] = 0.0
    for k in range(starts[equation], starts[equation + 1]):
        coefficient = coefficients[k] * (1.0 if exponents[k, 4] == 0 else a if exponents[k, 4] == 1 else b)
        term = coefficient
        for variable in range(4):
            term *= powers[variable, exponents[k, variable]]
            if exponents[k, variable] == 0:
                continue
            slope = coefficient * exponents[k, variable] * powers[variable, exponents[k, variable] - 1]
            for other in range(4):
                if other != variable:
                    slope *= powers[other, exponents[k, other]]
            if variable < 3:
                row[variable] += slope if in_masses else 2.0 * slope
            else:  # the last mass is 1 less the others
                for other in range(unknowns):
                    row[other] -= slope
        row[_VALUE] += term
        row[_SIZE] += abs(term)
        row[_BEND] += abs(coefficient)
    steepness = np.sqrt(row[0] * row[0] + row[1] * row[1] + row[2] * row[2])
    if steepness < SINGULAR_GRADIENT:  # as a surface's equation is on its double curve
        steepness = np.inf
    for column in range(6):
        row[column] /= steepness
    return float(steepness)


def _least_squares(rows: FloatArray, unknowns: int, step: FloatArray) -> float:
    """Solve the normal equations into `step`, and return their determinant."""
    system = np.empty((3, 4))
    for i in range(3):
        for j in range(4):
            system[i, j] = 1.0 if i == j and i >= unknowns else 0.0
            for row in range(len(rows)):
                system[i, j] += rows[row, i] * rows[row, j]
    determinant = 1.0
    for pivot in range(3):  # the matrix is positive semidefinite, so its diagonal will do for pivots
        determinant *= max(system[pivot, pivot], 0.0)
        system[pivot, pivot] += 1e-14  # no division by zero; the determinant reports such a system
        for i in range(3):
            if i != pivot:
                factor = system[i, pivot] / system[pivot, pivot]
                for j in range(4):
                    system[i, j] -= factor * system[pivot, j]
    for i in range(3):
        step[i] = system[i, 3] / system[i, i]
    return determinant
