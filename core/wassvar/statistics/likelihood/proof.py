"""Branch and bound for the divergence, which finds the global minimum and proves that it is one.

By Jensen's inequality KL(μ‖ν) ≥ KL(μ‖q) − log Σ μᵢνᵢ/qᵢ for any positive q. The sum is linear in ν, so on a
box of the domain it is largest at one of the Bernstein control points.
"""

from functools import lru_cache

import numpy as np

from wassvar.base.arrays import BoolArray, FloatArray
from wassvar.base.tolerances import CONSTRAINT_ROUNDING, GAP_TOLERANCE
from wassvar.polynomials.bernstein import BernsteinBasis
from wassvar.polynomials.bisection import Bisection
from wassvar.statistics.likelihood.descent import Descent, Fit
from wassvar.statistics.likelihood.program import SmoothModel, divergence

# Counted in control values, not seconds, so that the verdict is the same on every machine.
_MOST_AT_ONCE, _MOST_IN_ALL = 6_000_000, 60_000_000
_HALVINGS = 36  # of each side
_LAST_STARTS = 12


def search(model: SmoothModel, mu: FloatArray, starts: list[FloatArray]) -> tuple[Fit | None, bool]:
    """The best point found, and whether no point of the model is better by more than the gap's tolerance."""
    descent, k = Descent(model, mu), sum(model.groups)
    fits = [fit for start in starts if (fit := descent.run(start)) is not None]

    def least() -> float:
        return min((fit.divergence for fit in fits), default=np.inf)

    def descend_from(centres: FloatArray) -> None:
        fits.extend(fit for start in model.from_cube(centres) if (fit := descent.run(start)) is not None)

    boxes, work = _whole_cube(model), 0
    for level in range(_HALVINGS * k):
        if least() <= GAP_TOLERANCE:
            break
        undecided, promise = _examine(boxes, mu, least() - GAP_TOLERANCE)
        boxes, promise = boxes.keeping(undecided), promise[undecided]
        work += boxes.controls.size
        if not len(promise):
            break
        if boxes.controls.size > _MOST_AT_ONCE or work > _MOST_IN_ALL or level == _HALVINGS * k - 1:
            descend_from(boxes.centres[promise.argsort()[:: -(-len(promise) // _LAST_STARTS)]])
            break
        if not fits or (level % (2 * k) == 0 and promise.min() < least()):
            descend_from(boxes.centres[promise.argmin(), None])
        boxes = boxes.halved()
    proved = least() <= GAP_TOLERANCE or not len(boxes)
    return min(fits, key=lambda fit: fit.divergence, default=None), proved


def _examine(boxes: Bisection, mu: FloatArray, goal: float) -> tuple[BoolArray, FloatArray]:
    """Which boxes may hold a point whose divergence is below the goal, and the divergence near each."""
    n, seen = len(mu), mu > 0
    controls = boxes.controls
    masses, low, high = controls[:, :n], controls.min(axis=2), controls.max(axis=2)
    empty = (high < -CONSTRAINT_ROUNDING).any(axis=1) | (low[:, n:] > CONSTRAINT_ROUNDING).any(axis=1)
    empty |= (high[:, :n][:, seen] <= 0).any(axis=1)

    middles = np.maximum(np.maximum(masses, 0.0).mean(axis=2), 1e-100)
    middles /= middles.sum(axis=1, keepdims=True)
    promise = divergence(mu, middles)
    weights = mu / middles - np.exp(promise - goal)[:, None]
    excess = (weights[:, None] @ masses)[:, 0]  # positive wherever the goal is beaten
    undecided: BoolArray = ~empty & (excess.max(axis=1) >= 0)

    constraining = low <= 0
    constraining[:, :n] &= ~seen
    (chosen,) = (undecided & constraining.any(axis=1)).nonzero()
    constraints = controls[chosen] * constraining[chosen, :, None]
    undecided[chosen] = _levelled(excess[chosen], constraints, n).max(axis=1) >= 0
    return undecided, promise


def _levelled(excess: FloatArray, constraints: FloatArray, n: int) -> FloatArray:
    """The excess (b, c) plus Lagrange multiples of the constraints (b, p, c), chosen to make it flat.

    Any multiples keep it an upper bound on the model, if those of the first n, the masses, are nonnegative.
    """
    slopes = constraints - constraints.mean(axis=2, keepdims=True)
    sizes = np.maximum(np.linalg.norm(slopes, axis=2, keepdims=True), CONSTRAINT_ROUNDING)
    slopes /= sizes
    gram = slopes @ slopes.transpose(0, 2, 1) + 1e-9 * np.eye(slopes.shape[1])
    multiples = (-np.linalg.solve(gram, slopes @ excess[..., None]) / sizes)[..., 0]
    multiples[:, :n] = np.maximum(multiples[:, :n], 0.0)
    rounding = CONSTRAINT_ROUNDING * np.abs(multiples).sum(axis=1, keepdims=True)
    levelled: FloatArray = excess + (multiples[:, None] @ constraints)[:, 0] + rounding
    return levelled


@lru_cache(maxsize=4)
def _whole_cube(model: SmoothModel) -> Bisection:
    """The first boxes: the Bernstein forms on the cube, with both signs, as their sum may be negative."""
    basis = BernsteinBasis.spanning(model.on_cube)
    controls = basis.control_points(model.on_cube)
    return Bisection.of(basis, [controls, -controls])
