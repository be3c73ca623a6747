"""Where the simplex lies in a figure: regular, with circumradius 1 about the origin."""

import numpy as np

from wassvar.base.arrays import FloatArray, IntArray
from wassvar.pictures.primitives.figure import Point

_ROOT_3, _ROOT_2 = 3**0.5, 2**0.5

CORNERS: dict[int, FloatArray] = {
    2: np.array([[-1.0, 0.0, 0.0], [1.0, 0.0, 0.0]]),
    3: np.array([[-_ROOT_3 / 2, -0.5, 0.0], [0.0, 1.0, 0.0], [_ROOT_3 / 2, -0.5, 0.0]]),
    4: np.array(
        [
            [0.0, 0.0, 1.0],
            [_ROOT_2 / 3, -_ROOT_2 / _ROOT_3, -1 / 3],
            [_ROOT_2 / 3, _ROOT_2 / _ROOT_3, -1 / 3],
            [-2 * _ROOT_2 / 3, 0.0, -1 / 3],
        ]
    ),
}
"""For n states, (n, 3): the position of each state's vertex."""


def embed(nus: FloatArray) -> FloatArray:
    """Distributions (..., n) to positions (..., 3)."""
    return nus @ CORNERS[nus.shape[-1]]


def barycentric(points: FloatArray, size: int) -> FloatArray:
    """Positions (..., 3) to coordinates (..., size) of sum 1, some negative outside the simplex."""
    return (1 + (size - 1) * (points @ CORNERS[size].T)) / size


def outward(triangles: IntArray) -> IntArray:
    """Turn the triangles of a cell or a ball to face outwards here, where the corners are left-handed."""
    return triangles[:, ::-1]


def as_point(position: FloatArray) -> Point:
    """An array of three as a point."""
    x, y, z = position.tolist()
    return (x, y, z)
