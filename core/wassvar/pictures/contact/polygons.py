"""The polygons in which a plane meets the simplex and the ball, on any number of states."""

import numpy as np

from wassvar.base.arrays import FloatArray
from wassvar.transport.distance import Transport

_ON_SIDE = 1e-14
"""The rounding in the corners of a polygon."""

_MOST_ROUNDS = 40


def simplex_section(point: FloatArray, plane: FloatArray) -> FloatArray:
    """(k, n): the corners, in order, of the polygon in which a plane meets the simplex.

    `plane` (2, n) holds two orthonormal vectors of sum 0.
    """
    polygon: FloatArray = point + 2 * np.array([(1, 1), (-1, 1), (-1, -1), (1, -1)]) @ plane
    for _ in point:
        if polygon.min(initial=0.0) < -_ON_SIDE:
            polygon = _cut(polygon, -polygon[:, polygon.min(axis=0).argmin()])
    return polygon


def ball_section(transport: Transport, mu: FloatArray, radius: float, polygon: FloatArray) -> FloatArray:
    """(k, n): the part of a convex polygon of distributions that lies in a ball, on any number of states.

    W is convex and piecewise linear. Each corner outside the ball is cut off by W's own linear form there,
    until none is left, so no face of the ball is listed that the polygon does not meet.
    """
    scale = transport.metric.scale
    for _ in range(_MOST_ROUNDS):
        if not len(polygon):
            break
        forms = (_forms_at(transport, mu, np.maximum(polygon, 0.0)) - radius) / scale
        outside = np.vecdot(forms, polygon) > 1e-6 * radius / scale + _ON_SIDE
        if not outside.any():
            break
        for form in forms[outside]:
            polygon = _cut(polygon, polygon @ form)
    return polygon


def _forms_at(transport: Transport, mu: FloatArray, nus: FloatArray) -> FloatArray:
    """(m, n): for each ν, a linear form that equals W(μ, ·) there and exceeds it nowhere."""
    potentials = transport.optimal_trees(mu, nus).potentials(transport.costs) * transport.metric.scale
    return np.asarray(potentials[:, : len(mu)] + (potentials[:, len(mu) :] @ mu)[:, None])


def _cut(polygon: FloatArray, heights: FloatArray) -> FloatArray:
    """The part of a convex polygon (k, n) where a linear function with these values is not positive."""
    signs, kept = (np.sign(heights) * (np.abs(heights) > _ON_SIDE)).tolist(), []
    for k, sign in enumerate(signs):
        if sign * signs[k - 1] < 0:
            share = heights[k] / (heights[k] - heights[k - 1])
            kept.append(polygon[k] + share * (polygon[k - 1] - polygon[k]))
        if sign <= 0:
            kept.append(polygon[k])
    return np.array(kept).reshape(-1, polygon.shape[1])
