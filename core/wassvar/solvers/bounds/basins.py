"""Proof by Taylor's theorem that a local minimum has no equal within some distance of it.

At a minimum x the constraints hᵢ that hold with equality, weighted by their multipliers, have gradients aᵢ
that add up to 0. A point x + δ that is as good has every hᵢ ≤ 0. With r = |δ| this gives

    δ·Hδ / 2 ≤ T r³    and    aᵢ·δ ≤ Mᵢ r²,

where H is the Hessian of Σhᵢ, T bounds its third derivatives and Mᵢ how far hᵢ bends down. If for some ρ the
matrix H / 2 + ρ Σaᵢaᵢᵀ is positive definite, these cannot all hold for a small r, and boxes near x are done.
"""

from dataclasses import dataclass

import numpy as np

from wassvar.base.arrays import BoolArray
from wassvar.base.tolerances import BASIN_CORE, TAYLOR_ROUNDING
from wassvar.solvers.bounds.boxes import Boxes
from wassvar.solvers.bounds.descent import Points

_RADII = np.geomspace(BASIN_CORE, 0.5, 64)
_PENALTIES = np.geomspace(0.1, 1e5, 16)[:, None]


@dataclass(frozen=True, eq=False)
class Basin:
    """A ball in a chart, in which only points next to the centre can be as good as the centre."""

    centre: Points  # one point
    radius: float
    bound: float  # W is no less in the ball

    def holds(self, boxes: Boxes) -> BoolArray:
        """Which of these boxes of its chart lie in the ball."""
        halves = boxes.widths / 2
        reaches = np.abs(boxes.lows + halves - self.centre.points) + halves
        inside: BoolArray = reaches**2 @ self.centre.chart.used_axes < self.radius**2
        return inside


def basin_of(minimum: Points) -> Basin | None:
    """The basin of one point that a descent in the whole cube has reached, if one can be proved."""
    chart, n, k = minimum.chart, minimum.chart.size, minimum.chart.dimension
    if minimum.balances is None or not minimum.is_critical:
        return None
    forms, sides = minimum.balances[0, :, :n], minimum.balances[0, :, n:]
    weights = chart.basis(minimum.points)[0]
    controls = chart.derivatives.reshape(len(weights), -1, n)
    denominator, largest = float(weights @ controls[:, 0].sum(axis=1)), float(chart.magnitudes.max())
    steepness = sum(chart.basis.degrees) * largest / denominator
    if steepness * BASIN_CORE > 1 / 4:  # otherwise the denominator does not halve within the core
        return None
    terms = controls @ (forms.T / denominator)  # (controls, 1 + k + k², constraints)
    jets = (weights @ terms.reshape(len(weights), -1)).reshape(-1, len(forms))
    slopes, hessian = jets[1 : 1 + k] + sides.T, jets[1 + k :].sum(axis=1).reshape(k, k)
    seconds = terms[:, 1 + k :]
    curvatures = np.linalg.eigvalsh(seconds.swapaxes(1, 2).reshape(len(weights), -1, k, k))[..., 0]
    bends = np.maximum(-curvatures.min(axis=0), 0.0) / 2
    twist = float(np.linalg.norm(chart.basis.steepness(seconds.sum(axis=2)))) / 6
    noise = np.abs(jets[0]).sum() + np.abs(slopes.sum(axis=1)).sum()
    noise += TAYLOR_ROUNDING * steepness * sum(chart.basis.degrees) * (1 + np.abs(forms).sum(axis=0).max())

    idle = np.diag(1e3 * ~chart.used_axes)
    growths = np.linalg.eigvalsh(hessian / 2 + idle + _PENALTIES[..., None] * (slopes @ slopes.T))[:, :1]
    # Numbers that are each at most uᵢ and add up to 0 are longest when all are uᵢ but that with the least.
    room = np.sort(bends)[1:, None] * _RADII**2 + 2 * noise
    spread = (room**2).sum(axis=0) + (room.sum(axis=0) + 2 * noise) ** 2
    proved = 0.999 * growths * _RADII**2 > twist * _RADII**3 + noise + _PENALTIES * spread
    # Divided by r² the margin is concave, so it is positive between any two radii at which it is.
    radii = _RADII[proved[proved[:, 0]].any(axis=0)]
    if not len(radii):
        return None
    return Basin(
        minimum, float(radii[-1]), float(minimum.values[0] - 3 * (noise + bends.sum() * BASIN_CORE**2))
    )
