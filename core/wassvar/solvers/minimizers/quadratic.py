"""Small quadratic programs, in the precision of the current `decimal` context."""

from decimal import Decimal
from typing import Any

import numpy as np
from numpy.typing import NDArray

DecimalArray = NDArray[Any]

_RIDGE = Decimal("1e-100")
"""Keeps a system regular where the rows that hold are dependent."""

_BROKEN = Decimal("1e-62")
_LARGEST_WEIGHT = Decimal("1e25")


def solve_minimax(
    rows: DecimalArray, fixed: int, curvature: DecimalArray, start: DecimalArray
) -> tuple[DecimalArray, Decimal, DecimalArray]:
    """The δ and t that minimise t + δ · curvature δ / 2, and the multipliers of the rows.

    The rows (r, 1 + k) are affine functions of δ. The first `fixed` must be at most 0, and the rest at most
    t. Wolfe's method solves the dual problem, from the multipliers `start`. Raises ArithmeticError if the
    rows cannot all hold.
    """
    levels, slopes, capped = (
        rows[:, 0],
        rows[:, 1:],
        (np.arange(len(rows)) >= fixed).astype(int).astype(object),
    )
    compliance, weights = inverse(curvature), np.zeros(len(rows), dtype=object)
    weights[: len(start)] = start
    if not weights[fixed:].any():
        weights[fixed + levels[fixed:].argmax()] = Decimal(1)
    held = np.flatnonzero(weights > 0)
    for _ in range(10 * len(rows)):
        system = np.zeros((len(held) + 1,) * 2, dtype=object)
        system[:-1, :-1] = (
            slopes[held] @ compliance @ slopes[held].T + np.eye(len(held), dtype=object) * _RIDGE
        )
        system[-1, :-1] = system[:-1, -1] = capped[held]
        solution = inverse(system) @ np.append(levels[held], 1)
        aim, height = solution[:-1], solution[-1]
        if aim.min() < 0:  # go towards it until a multiplier vanishes, and release that row
            share, leaving = min(
                (w / (w - a), row) for w, a, row in zip(weights[held], aim, held, strict=True) if a < 0
            )
            weights[held] += share * (aim - weights[held])
            weights[leaving], held = 0, held[held != leaving]
            continue
        if aim.max() > _LARGEST_WEIGHT:
            break
        weights[held] = aim
        step = -compliance @ (aim @ slopes[held])
        excess = levels + slopes @ step - capped * height
        excess[held] = 0
        if excess.max() <= _BROKEN:
            return step, height, weights
        held = np.append(held, excess.argmax())
    raise ArithmeticError("The rows cannot all hold.")


def inverse(matrix: DecimalArray, definite: bool = False) -> DecimalArray:
    """By Gauss–Jordan. Raises ArithmeticError if it is singular, or not `definite` as asked."""
    size = len(matrix)
    table = np.hstack([matrix, np.eye(size, dtype=object)])
    for column in range(size):
        row = column if definite else column + int(np.abs(table[column:, column]).argmax())
        if definite and table[row, column] <= 0:
            raise ArithmeticError("The matrix is not positive definite.")
        pivot = table[row] / Decimal(table[row, column])
        table[row] = table[column]
        table -= np.outer(table[:, column], pivot)
        table[column] = pivot
    return table[:, size:]
