"""The least W on each of many boxes when the model is replaced by its tangent space: small linear programs.

Each has the unknowns (δ, τ), a step and a height, and asks for the least τ. A point is held lifted, as
(N, F, τ, δ − above, below − δ), so that one table of constraints serves every box. F holds the coordinates
that may turn negative, each scaled to its own size on the box. All the programs are solved together by the
dual simplex method. No bound rests on their accuracy: they only propose a point and a form.
"""

from dataclasses import dataclass
from functools import cache

import numpy as np

from wassvar.base.arrays import FloatArray, IntArray
from wassvar.base.tolerances import FACET_MARGIN
from wassvar.solvers.bounds.charts import Chart

Limits = tuple[FloatArray, FloatArray]
"""The lower and the upper corners (m, k) of m boxes."""

_RAY = 1e9
"""The size of the multipliers given to constraints that cannot all hold."""


_SATISFIED = 1e-14
_LEAST_PIVOT = 1e-11
_MAX_PIVOTS = 40


@dataclass(frozen=True, eq=False)
class Vertices:
    """The optimal vertex of each program, with the k + 1 constraints that meet there."""

    points: FloatArray  # (m, k)
    rows: IntArray  # (m, k + 1): the index of each constraint, which is that of its form if it has one
    forms: FloatArray  # (m, k + 1, n): a form of W, or −eᵢ for a facet of the simplex, or 0
    is_form: FloatArray  # (m, k + 1): 1 for a form of W, else 0
    sides: FloatArray  # (m, k + 1, 2k): 1 for the upper or the lower side of the box on an axis
    multipliers: FloatArray  # (m, k + 1): nonnegative

    def lagrangians(self) -> FloatArray:
        """(m, n): the constraints averaged by their multipliers. None is above W on the simplex."""
        shares = np.maximum(np.einsum("mc,mc->m", self.multipliers, self.is_form), 1e-6)
        lagrangians: FloatArray = np.einsum("mc,mcn->mn", self.multipliers, self.forms) / shares[:, None]
        return lagrangians

    def penalties(self) -> FloatArray:
        """(m, n): the facets alone, with their multipliers. None is positive on the simplex."""
        penalties: FloatArray = np.einsum("mc,mcn->mn", self.multipliers * (1 - self.is_form), self.forms)
        return penalties


def solve_linearised(
    chart: Chart,
    forms: FloatArray,
    centres: FloatArray,
    limits: Limits,
    level: float,
    slack: float = 0.0,
    clipped: bool = True,
) -> Vertices:
    """Minimise on the boxes (m, k), with the tangent space at `centres`.

    `level` is about the W expected, and a constraint may be broken by `slack`. Unless `clipped`, the
    simplex is ignored.
    """
    n, k, (lows, highs) = chart.size, chart.dimension, limits
    facets = chart.crossed_facets if clipped else ()
    tangents, height = chart.tangents(centres), n + len(facets)
    constraints = np.concatenate([np.zeros((len(forms), height + 1 + 2 * k)), _walls(n, k, facets)])
    constraints[: len(forms), :n], constraints[: len(forms), height] = forms, -1.0
    table = constraints.copy()
    table[: len(forms), :n] -= level  # measures τ from the level, which linearises N / ΣN
    if facets:
        crossing = tangents[:, facets]
        sizes = chart.facet_sizes(centres).T + np.einsum("afm,ma->fm", np.abs(crossing[1:]), highs - lows)
        sizes = np.maximum(sizes, 1e-100)
        tangents = np.concatenate([tangents, crossing / sizes], axis=1)
        table[len(forms) : -2 * k, :n] = -FACET_MARGIN
    rows, frames = _first_vertices(table, len(forms), tangents, lows - centres, highs - centres)
    _pivot_to_optimum(table, height, rows, frames, _SATISFIED + slack)
    active, multipliers = constraints.take(rows, axis=0), np.maximum(-frames[:-1, height].T, 0.0)
    if facets:
        multipliers /= np.where(active[..., n:height], sizes.T[:, None], 1.0).prod(axis=2)
    return Vertices(
        np.minimum(np.maximum(highs + frames[-1, height + 1 : height + 1 + k].T, lows), highs),
        rows,
        active[..., :n],
        (rows < len(forms)).astype(float),
        active[..., height + 1 :],
        multipliers,
    )


@cache
def _walls(n: int, k: int, facets: tuple[int, ...]) -> FloatArray:
    """Rows that must be ≤ 0 on a lifted point: these facets of the simplex, then the sides of the box."""
    count = len(facets)
    walls = np.zeros((count + 2 * k, n + count + 1 + 2 * k))
    walls[range(count), facets] = walls[range(count), range(n, n + count)] = -1.0
    walls[count:, -2 * k :] = np.eye(2 * k)
    return walls


def _first_vertices(
    table: FloatArray, forms: int, tangents: FloatArray, below: FloatArray, above: FloatArray
) -> tuple[IntArray, FloatArray]:
    """The form that is largest at the centre, at its best corner: the rows (m, k + 1), and the frames.

    A frame (k + 2, lifted, m) holds the step that breaks each row by 1 and keeps the rest, then the vertex.
    """
    (m, k), n = below.shape, tangents.shape[1]
    rows = np.empty((m, k + 1), dtype=np.int64)
    rows[:, k] = largest = (tangents[0].T @ table[:forms, :n].T).argmax(axis=1)
    frames = np.zeros((k + 2, n + 1 + 2 * k, m))
    steps, vertex = frames[:k], frames[-1]
    heights = np.einsum("anm,nm->am", tangents, table[:, :n].T.take(largest, axis=1))
    steps[:, :n], steps[:, n], steps[:, n + 1 :] = tangents[1:], heights[1:], _normals(k)
    vertex[:n], vertex[n] = tangents[0], heights[0]
    vertex[n + 1 : n + 1 + k], vertex[n + 1 + k :] = -above.T, below.T
    rising = heights[1:] > 0
    vertex += np.einsum("am,alm->lm", np.where(rising, below.T, above.T), steps)
    steps *= np.where(rising, -1.0, 1.0)[:, None]
    frames[k, n] = -1.0
    rows[:, :k] = np.arange(len(table) - 2 * k, len(table) - k) + k * rising.T
    return rows, frames


@cache
def _normals(k: int) -> FloatArray:
    return np.hstack([np.eye(k), -np.eye(k)])[..., None]


def _pivot_to_optimum(
    table: FloatArray, height: int, rows: IntArray, frames: FloatArray, slack: float
) -> None:
    """Bring in the most broken constraint of each program, in place, until none is broken."""
    busy = each = np.arange(len(rows))
    columns, current = np.ascontiguousarray(table.T), frames
    for _ in range(_MAX_PIVOTS):
        entering = (current[-1].T @ columns).argmax(axis=1)
        shares = np.einsum("alm,lm->am", current, columns.take(entering, axis=1))
        usable = np.where(shares[:-1] > _LEAST_PIVOT, shares[:-1], 0.0)
        leaving = (usable / (1e-13 + np.abs(current[:-1, height]))).argmax(axis=0)
        pivots = usable[leaving, each]
        broken = shares[-1] > slack
        (going,) = (broken & (pivots > 0)).nonzero()
        if len(going) < len(busy):
            if np.count_nonzero(broken) > len(going):
                # No point is feasible. The proof needs no form, so the broken row takes the place of one.
                (stuck,) = (broken & (pivots == 0)).nonzero()
                spare = rows[busy[stuck]].argmin(axis=1)
                shares[spare, stuck] = -1.0
                current[:-1, height, stuck] = _RAY * shares[:-1, stuck]
                rows[busy[stuck], spare] = entering[stuck]
            if current is not frames:
                frames[..., busy] = current
            if not len(going):
                return
            current, shares = current.take(going, axis=2), shares.take(going, axis=1)
            busy, entering, leaving, pivots = busy[going], entering[going], leaving[going], pivots[going]
            each = each[: len(going)]
        shares[leaving, each] = pivots - 1.0
        current -= shares[:, None] * (current[leaving, :, each].T / pivots)
        rows[busy, leaving] = entering
    frames[..., busy] = current
