"""From a point of the cube down to a local minimum of W, by a primal-dual interior point method.

The unknowns are the point and a flow that carries its rows to μ. No bound rests on these numbers.
"""

from typing import NamedTuple

import numpy as np

from wassvar.base.arrays import FloatArray, IntArray
from wassvar.base.compiled import compiled
from wassvar.solvers.bounds.forms import DenseSystem
from wassvar.solvers.bounds.network import Arcs

_REGULARISATION = 3e-7
"""Keeps Newton's matrix regular where flows or multipliers are not unique. It does not move a solution."""

_MOST_STEPS = 80
_LONGEST_STEP = 0.2


class Pipes(NamedTuple):
    """The arcs of a network, with each direction on its own, so that every flow is nonnegative."""

    tails: IntArray
    heads: IntArray
    costs: FloatArray

    @classmethod
    def of(cls, arcs: Arcs) -> "Pipes":
        """Each arc forwards, and backwards if it allows that."""
        ends, costs = np.vstack([arcs.ends, arcs.ends[:, ::-1]]).astype(np.int64), arcs.costs.T.ravel()
        usable = np.isfinite(costs)
        return cls(ends[usable, 0], ends[usable, 1], costs[usable])


@compiled
def descend(
    rows: DenseSystem,
    pipes: Pipes,
    right_side: FloatArray,
    box: FloatArray,
    tilt: FloatArray,
    precision: float,
) -> tuple[FloatArray, float]:
    """A local minimum of W + tilt · t in the box, and the cost of its flow.

    `box` is (3, variables): the low ends, the high ends and the start.
    """
    tails, heads, costs = pipes
    size, k, arcs = len(right_side), box.shape[1], len(costs)
    widths = box[1] - box[0]
    below = np.minimum(np.maximum(box[2] - box[0], 0.01 * widths), 0.99 * widths)
    barrier = 1e-3 * min(widths.max() * 4, 1.0)
    # The flows, and the gaps to the low and to the high ends. Each has a price, and their products tend to 0.
    gaps = np.concatenate((np.minimum(barrier * 10 / (costs + 0.1), 0.05), below, widths - below))
    prices = np.concatenate((costs + 0.1 * (costs < 0.1), barrier / gaps[arcs:]))
    rows = _with_unit_slopes(rows, box[0] + below)
    duals, progress = np.zeros(size + 1), 0.5
    for _ in range(_MOST_STEPS):
        point, rest = box[0] + gaps[arcs : arcs + k], (1 - box[1]) + gaps[arcs + k :]
        values, slopes, hessian = _jets(rows, point, rest, duals[:size])
        excess = values + _inflow(pipes, gaps[:arcs], size) - right_side
        mean = (gaps @ prices) / len(gaps)
        if mean < precision and np.abs(excess).max() < max(precision, 2e-15):
            break
        target = max(mean * max((1 - progress) ** 2, min(0.1, 30 * np.sqrt(mean)), 1e-3), 0.1 * precision)
        forces, stiffness = target / gaps, prices / gaps
        ease = 1 / (stiffness[:arcs] + _REGULARISATION)
        drift = ease * (forces[:arcs] - costs - duals[heads] + duals[tails])
        descent = forces[arcs : arcs + k] - forces[arcs + k :] - tilt - duals[:size] @ slopes
        hessian += np.diag(stiffness[arcs : arcs + k] + stiffness[arcs + k :])
        move, rise = _newton(
            hessian, slopes, _laplacian(pipes, ease, size), descent, -excess - _inflow(pipes, drift, size)
        )
        step = np.concatenate((drift - ease * (rise[heads] - rise[tails]), move, -move))
        if not np.isfinite(step).all():
            break
        price_step = forces - prices - stiffness * step
        keep = max(0.99, 1 - 1e3 * mean)
        primal = 1 / max(1.0, (-step / gaps).max() / keep, np.abs(move).max() / _LONGEST_STEP)
        dual = 1 / max(1.0, (-price_step / prices).max() / keep)
        progress = min(primal, dual)
        if not progress > 1e-12:
            break
        gaps, prices, duals = gaps + primal * step, prices + dual * price_step, duals + dual * rise
    return box[0] + gaps[arcs : arcs + k], float(costs @ gaps[:arcs])


def _with_unit_slopes(rows: DenseSystem, point: FloatArray) -> DenseSystem:
    """The same rows, with each constraint scaled to the steepness of a coordinate at this point."""
    _, slopes, _ = _jets(rows, point, 1 - point, np.zeros(len(rows.coefficients)))
    sizes = np.sqrt((slopes**2).sum(axis=1)).reshape(-1, 1) + 1e-30
    sizes[: rows.states] = 1.0
    coefficients, logarithms = rows.coefficients / sizes, rows.logarithms / sizes
    return DenseSystem(rows.powers, rows.copowers, coefficients, logarithms, rows.states, rows.normalised)


def _jets(
    rows: DenseSystem, point: FloatArray, rest: FloatArray, duals: FloatArray
) -> tuple[FloatArray, FloatArray, FloatArray]:
    """The rows (r,), their slopes (r, k), and the second derivatives (k, k) of duals · rows."""
    own, n, logs = len(rows.coefficients), rows.states, np.log(point)
    monomials = np.exp(rows.powers @ logs + rows.copowers @ np.log(rest))
    ups, downs = rows.powers / point, rows.copowers / rest
    rates = ups - downs  # (monomials, k): the derivatives of their logarithms
    values, slopes = np.zeros(len(duals)), np.zeros((len(duals), len(point)))
    values[:own] = rows.coefficients @ monomials - rows.logarithms @ logs
    slopes[:own] = (rows.coefficients * monomials) @ rates - rows.logarithms / point
    weights, mixed = duals[:own].copy(), np.zeros((len(point), len(point)))
    if not rows.normalised:  # every row is divided by the sum of the first n
        total = max(values[:n].sum(), 1e-200)
        growth = slopes[:n].sum(axis=0) / total
        values /= total
        slopes = slopes / total - np.outer(values, growth)
        weights[:n] -= duals @ values
        weights /= total
        mixed = np.outer(duals @ slopes, growth)
    terms = (weights @ rows.coefficients) * monomials
    hessian = (rates.T * terms) @ rates
    bends = terms @ (ups * (ups - 1 / point) - 2 * ups * downs + downs * (downs - 1 / rest))
    np.fill_diagonal(hessian, bends + (weights @ rows.logarithms) / point**2)
    return values, slopes, hessian - mixed - mixed.T


def _inflow(pipes: Pipes, flows: FloatArray, size: int) -> FloatArray:
    net = np.bincount(pipes.heads, flows, size + 1) - np.bincount(pipes.tails, flows, size + 1)
    return net[:size].astype(np.float64)


def _laplacian(pipes: Pipes, weights: FloatArray, size: int) -> FloatArray:
    links = np.bincount(pipes.tails * (size + 1) + pipes.heads, weights, (size + 1) ** 2)
    between = links.reshape(size + 1, size + 1) + links.reshape(size + 1, size + 1).T
    laplacian: FloatArray = np.diag(between.sum(axis=1) + _REGULARISATION) - between
    return laplacian[:size, :size]


def _newton(
    hessian: FloatArray, slopes: FloatArray, laplacian: FloatArray, descent: FloatArray, lack: FloatArray
) -> tuple[FloatArray, FloatArray]:
    """The steps of the point and of the duals. Where W bends down the step still goes downhill."""
    size, k = slopes.shape
    rise = np.zeros(size + 1)
    if not (np.isfinite(hessian).all() and np.isfinite(slopes).all() and np.isfinite(lack).all()):
        return np.full(k, np.nan), rise
    solved = np.linalg.solve(laplacian, np.hstack((slopes, lack.reshape(size, 1))))
    reduced = hessian + np.ascontiguousarray(slopes.T) @ np.ascontiguousarray(solved[:, :k])
    scales = 1 / np.sqrt(np.maximum(np.abs(np.diag(reduced)), 1e-12))
    bends, axes = np.linalg.eigh((reduced + reduced.T) / 2 * np.outer(scales, scales))
    pull = scales * (descent + solved[:, k].copy() @ slopes)
    move = scales * (axes @ ((pull @ axes) / np.maximum(np.abs(bends), 1e-14)))
    rise[:size] = np.ascontiguousarray(solved[:, :k]) @ move - solved[:, k]
    return move, rise
