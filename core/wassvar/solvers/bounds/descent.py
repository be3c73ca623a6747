"""From points of a chart down to local minima of W, to the last digits.

A linear program on a small box picks the constraints that are likely to hold at the minimum, and Newton's
method solves the conditions for a minimum with just those. Several sizes of box are tried at once.
"""

from dataclasses import dataclass

import numpy as np

from wassvar.base.arrays import BoolArray, FloatArray, IntArray
from wassvar.base.tolerances import FLAT_VALUE, MINIMUM_RESIDUAL
from wassvar.solvers.bounds.charts import Chart
from wassvar.solvers.bounds.linear import Limits, Vertices, solve_linearised
from wassvar.solvers.bounds.objective import Objective

_RADII = np.array([0.25, 0.06, 0.015, 3e-3, 3e-4, 1e-5])
_NEWTON_STEPS = 6
_DAMPING = 1e-9
"""Keeps Newton's matrix regular where the minimizers are not isolated. It does not move the solution."""


@dataclass(frozen=True, eq=False)
class Points:
    """m points of one chart."""

    chart: Chart
    points: FloatArray  # (m, k)
    values: FloatArray  # (m,): W, or infinity where the point is not of the model
    balances: FloatArray | None = None
    """(m, k + 1, n + k): at a critical point, linear forms in (ν, step) that are ≤ 0 wherever W is as low and
    whose gradients cancel there; zero at other points."""

    def __len__(self) -> int:
        return len(self.values)

    def __getitem__(self, index: IntArray | BoolArray | slice) -> "Points":
        balances = None if self.balances is None else self.balances[index]
        return Points(self.chart, self.points[index], self.values[index], balances)

    @property
    def is_critical(self) -> bool:
        """Whether the first point meets the conditions for a minimum."""
        return self.balances is not None and bool(self.balances[0].any())

    def lowest(self, count: int) -> "Points":
        """So many of the lowest, in order."""
        return self[np.argsort(self.values, kind="stable")[:count]]


def appraise(objective: Objective, chart: Chart, points: FloatArray) -> Points:
    """These points with their values."""
    nus = chart.evaluate(points)
    if chart.crossed_facets:
        nus[~chart.admits(points)] = np.nan
    return Points(chart, points, objective.values(nus))


def descend(objective: Objective, starts: Points, rounds: int, limits: Limits | None = None) -> Points:
    """Improve each point until it is a local minimum, within its box of `limits` or else the cube."""
    points, values = starts.points.copy(), starts.values.copy()
    lows, highs = limits or (np.zeros_like(points), np.ones_like(points))
    busy, k = np.arange(len(points)), starts.chart.dimension
    balances = np.zeros((len(points), k + 1, starts.chart.size + k))
    for _ in range(rounds):
        if not len(busy):
            break
        known = len(objective.forms)
        current = Points(starts.chart, points[busy], values[busy])
        moved, moved_balances = _step(objective, current, lows[busy], highs[busy])
        settled = moved_balances.any(axis=(1, 2))
        gained = moved.values < current.values - FLAT_VALUE
        taken = gained | (moved.values <= current.values + FLAT_VALUE) & np.isfinite(moved.values)
        points[busy[taken]], values[busy[taken]] = moved.points[taken], moved.values[taken]
        balances[busy[taken]] = moved_balances[taken]
        busy = busy[~(settled & taken) & (gained | (len(objective.forms) > known))]
    return Points(starts.chart, points, values, balances)


def _step(
    objective: Objective, current: Points, lows: FloatArray, highs: FloatArray
) -> tuple[Points, FloatArray]:
    """The best trial for each point, with its balances if it meets the conditions for a minimum."""
    chart, (m, k) = current.chart, current.points.shape
    radii = np.tile(_RADII[:, None], (m, k)) * (highs - lows).max()
    centres, lows, highs = (np.repeat(array, len(_RADII), axis=0) for array in (current.points, lows, highs))
    # The smallest box keeps clear of the limits, in case the minimum lies just inside one.
    clearances = np.minimum(centres - lows, highs - centres)[len(_RADII) - 1 :: len(_RADII)] / 2
    smallest = radii[len(_RADII) - 1 :: len(_RADII)]
    np.minimum(smallest, clearances, out=smallest, where=clearances > 0)
    if chart.crossed_facets:
        # On a face where a coordinate vanishes, it may turn negative too slowly for its tangent to show it.
        pinched = (chart.facet_sizes(current.points) == 0).any(axis=1, keepdims=True)
        radii[1 :: len(_RADII)][pinched & (clearances == 0)] = 0.0
    near_lows, near_highs = np.maximum(centres - radii, lows), np.minimum(centres + radii, highs)
    level = min(float(current.values.min()), 1.0)
    vertices = solve_linearised(chart, objective.forms, centres, (near_lows, near_highs), level)
    sides = vertices.sides[..., :k] * (near_highs == highs)[:, None]
    sides -= vertices.sides[..., k:] * (near_lows == lows)[:, None]
    solved, heights, multipliers = _newton(chart, vertices, sides, centres, (lows, highs))
    trials = appraise(objective, chart, np.concatenate([solved, vertices.points]))
    settled = np.zeros(len(trials), dtype=bool)
    settled[: len(solved)] = trials.values[: len(solved)] - MINIMUM_RESIDUAL <= heights
    scores = (trials.values - FLAT_VALUE * settled).reshape(2, m, -1).swapaxes(0, 1).reshape(m, -1)
    kinds, sizes = np.divmod(scores.argmin(axis=1), len(_RADII))
    programs = np.arange(m) * len(_RADII) + sizes
    chosen = kinds * len(solved) + programs
    values = np.where(settled[chosen], trials.values[chosen], 0.0)
    forms = vertices.forms[programs] - (values[:, None] * vertices.is_form[programs])[..., None]
    weights = np.maximum(multipliers[programs], 0.0) * settled[chosen, None]
    return trials[chosen], weights[..., None] * np.concatenate([forms, sides[programs]], axis=2)


def _newton(
    chart: Chart,
    vertices: Vertices,
    sides: FloatArray,
    points: FloatArray,
    limits: Limits,
) -> tuple[FloatArray, FloatArray, FloatArray]:
    """Critical points where the constraints hold as equations, W by those (else NaN), and the multipliers.

    The unknowns are the point, W and the multipliers. Only the `sides` given are held, at their limits.
    """
    (m, k), (lows, highs) = points.shape, limits
    forms, is_form = vertices.forms, vertices.is_form
    held = (is_form > 0) | forms.any(axis=2) | sides.any(axis=2)
    offsets = np.where(sides > 0, highs[:, None], 0.0).sum(axis=2) - np.where(
        sides < 0, lows[:, None], 0.0
    ).sum(axis=2)
    multipliers, heights = vertices.multipliers * held, np.zeros(m)
    system, residuals = np.zeros((m, 2 * k + 2, 2 * k + 2)), np.zeros((m, 2 * k + 2))
    system[:, k + 1 :, k] = system[:, k, k + 1 :] = -is_form
    diagonal = np.hstack([np.full((m, k + 1), _DAMPING), np.where(held, -1e-3 * _DAMPING, -1.0)])
    damping = diagonal[:, None] * np.eye(2 * k + 2)
    for step in range(_NEWTON_STEPS + 1):
        nus, firsts, seconds = chart.jets(points)
        levels = (forms @ nus[..., None] + sides @ points[..., None])[..., 0] - offsets
        if not step:
            heights = (levels * multipliers * is_form).sum(axis=1)
        slopes = forms @ firsts.swapaxes(1, 2) + sides
        system[:, k + 1 :, :k], system[:, :k, k + 1 :] = slopes, slopes.swapaxes(1, 2)
        residuals[:, : k + 1] = (system[:, : k + 1, k + 1 :] @ multipliers[..., None])[..., 0]
        residuals[:, k] += 1.0
        residuals[:, k + 1 :] = levels - is_form * heights[:, None]
        errors = np.abs(residuals).max(axis=1)
        # Stop once some have converged and the rest are not about to.
        if step == _NEWTON_STEPS or (
            errors.min() <= MINIMUM_RESIDUAL and not ((errors > MINIMUM_RESIDUAL) & (errors < 1e-4)).any()
        ):
            break
        lagrangians = (multipliers[:, None] @ forms).swapaxes(1, 2)
        system[:, :k, :k] = (seconds.reshape(m, k * k, -1) @ lagrangians).reshape(m, k, k)
        try:
            change = np.linalg.solve(system + damping, residuals[..., None])[..., 0]
        except np.linalg.LinAlgError:
            break
        change = np.fmin(np.fmax(change, -1e6), 1e6)
        points = np.minimum(np.maximum(points - change[:, :k], lows), highs)
        heights, multipliers = heights - change[:, k], multipliers - change[:, k + 1 :]
    found = (errors <= MINIMUM_RESIDUAL * np.abs(multipliers).sum(axis=1)) & (
        multipliers.min(axis=1) >= -1e-11
    )
    return points, np.where(found, heights, np.nan), multipliers
