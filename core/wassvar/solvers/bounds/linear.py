"""The least W on each of many boxes when the model is replaced by its tangent space: small linear programs.

Each has the unknowns (δ, τ), a step and a height, and asks for the least τ. All are solved together by the
dual simplex method. No bound rests on their accuracy: they only propose a point and a form.
"""

from dataclasses import dataclass

import numpy as np

from wassvar.arrays import FloatArray, IntArray
from wassvar.solvers.bounds.charts import Chart

_SOFTNESS = 1e-7
"""A facet of the simplex is written −νᵢ ≤ this · τ, so that every program is feasible."""

_SATISFIED = 1e-14
_LEAST_PIVOT = 1e-11
_MAX_PIVOTS = 40


@dataclass(frozen=True, eq=False)
class Vertices:
    """The optimal vertex of each program, with the k + 1 constraints that meet there."""

    points: FloatArray  # (m, k)
    heights: FloatArray  # (m,): about W at the point, less the level
    rows: IntArray  # (m, k + 1): the index of each constraint, which is that of its form if it has one
    forms: FloatArray  # (m, k + 1, n): a form of W, or −eᵢ for a facet of the simplex, or 0
    is_form: FloatArray  # (m, k + 1): 1 for a form of W, else 0
    sides: FloatArray  # (m, k + 1, k): the outward normal for a side of the box, else 0
    multipliers: FloatArray  # (m, k + 1): nonnegative

    def lagrangians(self) -> FloatArray:
        """(m, n): the constraints averaged by their multipliers. None is above W on the simplex."""
        shares = np.maximum((self.multipliers * self.is_form).sum(axis=1, keepdims=True), 1e-6)
        lagrangians: FloatArray = ((self.multipliers / shares)[:, None] @ self.forms)[:, 0]
        return lagrangians


def solve_linearised(
    chart: Chart, forms: FloatArray, centres: FloatArray, lows: FloatArray, highs: FloatArray, level: float
) -> Vertices:
    """Minimise on the boxes (m, k), with the tangent space at `centres`. `level` is about the W expected."""
    n, k = chart.size, chart.dimension
    table = _constraints(chart, forms)
    lifts = _lifts(chart.tangents(centres), lows - centres, highs - centres, level)
    rows, inverses, solutions = _first_vertices(table, lifts, len(forms))
    _pivot_to_optimum(table, lifts, rows, inverses, solutions)
    active = table[rows]
    return Vertices(
        np.minimum(np.maximum(centres + solutions[:, :k], lows), highs),
        solutions[:, k],
        rows,
        active[..., :n],
        (rows < len(forms)).astype(float),
        active[..., n + 1 : n + 1 + k] - active[..., n + 1 + k :],
        np.maximum(-inverses[:, k], 0.0),
    )


def _constraints(chart: Chart, forms: FloatArray) -> FloatArray:
    """Rows that must be ≤ 0 on a lifted point: the forms, the facets that the chart may cross, the sides."""
    n, sides = chart.size, 2 * chart.dimension
    facets = np.flatnonzero(chart.controls.min(axis=0) < 0)
    table = np.zeros((len(forms) + len(facets) + sides, n + 1 + sides))
    table[: len(forms), :n] = forms
    table[: len(forms), n] = -1.0
    table[len(forms) + np.arange(len(facets)), facets] = -1.0
    table[len(forms) : -sides, n] = -_SOFTNESS
    table[-sides:, -sides:] = np.eye(sides)
    return table


def _lifts(tangents: FloatArray, below: FloatArray, above: FloatArray, level: float) -> FloatArray:
    """(m, k + 2, n + 1 + 2k): from (δ, τ, 1) to (N, τ + level · ΣN, δ − above, below − δ)."""
    (m, k), n = below.shape, tangents.shape[2]
    lifts = np.zeros((m, k + 2, n + 1 + 2 * k))
    lifts[:, :k, :n], lifts[:, -1, :n] = tangents[:, 1:], tangents[:, 0]
    lifts[:, :, n] = lifts[:, :, :n] @ np.full(n, level)
    lifts[:, k, n] = 1.0
    lifts[:, :k, n + 1 : n + 1 + k], lifts[:, :k, n + 1 + k :] = np.eye(k), -np.eye(k)
    lifts[:, -1, n + 1 : n + 1 + k], lifts[:, -1, n + 1 + k :] = -above, below
    return lifts


def _first_vertices(
    table: FloatArray, lifts: FloatArray, forms: int
) -> tuple[IntArray, FloatArray, FloatArray]:
    """The form that is largest at the centre, at its best corner: rows, their inverse, and (δ, τ, 1)."""
    m, k = len(lifts), lifts.shape[1] - 2
    rows = np.empty((m, k + 1), dtype=np.int64)
    rows[:, k] = (lifts[:, -1] @ table[:forms].T).argmax(axis=1)
    slopes = (lifts[:, :k] @ table[rows[:, k], :, None])[..., 0]
    axes = np.arange(k)
    rows[:, :k] = len(table) - 2 * k + axes + k * (slopes > 0)
    inverses = np.zeros((m, k + 1, k + 1))
    inverses[:, axes, axes] = np.where(slopes > 0, -1.0, 1.0)
    inverses[:, k, :k], inverses[:, k, k] = -np.abs(slopes), -1.0
    solutions = np.ones((m, k + 2))
    solutions[:, :-1] = -(inverses @ (table[rows] @ lifts[:, -1, :, None]))[..., 0]
    return rows, inverses, solutions


def _pivot_to_optimum(
    table: FloatArray, lifts: FloatArray, rows: IntArray, inverses: FloatArray, solutions: FloatArray
) -> None:
    """Bring in the most broken constraint of each program, in place, until none is broken."""
    busy = each = np.arange(len(lifts))
    columns = np.ascontiguousarray(table.T)
    for _ in range(_MAX_PIVOTS):
        excesses = (solutions[busy, None] @ lifts)[:, 0] @ columns
        entering = excesses.argmax(axis=1)
        excess = excesses[each, entering]
        inverse = inverses[busy]
        shares = ((lifts[:, :-1] @ table[entering, :, None]).swapaxes(1, 2) @ inverse)[:, 0]
        ratios = np.where(shares > _LEAST_PIVOT, (1e-13 - inverse[:, -1]) / np.maximum(shares, 1e-99), np.inf)
        leaving = ratios.argmin(axis=1)
        pivots = shares[each, leaving]
        going = np.flatnonzero((excess > _SATISFIED) & (pivots > _LEAST_PIVOT))
        if len(going) < len(busy):
            if not len(going):
                return
            busy, each, lifts, inverse, shares = (
                busy[going],
                each[: len(going)],
                lifts[going],
                inverse[going],
                shares[going],
            )
            entering, leaving, excess, pivots = entering[going], leaving[going], excess[going], pivots[going]
        edge = inverse[each, :, leaving] / pivots[:, None]
        shares[each, leaving] -= 1.0
        inverses[busy] = inverse - edge[:, :, None] * shares[:, None]
        solutions[busy, :-1] -= edge * excess[:, None]
        rows[busy, leaving] = entering
