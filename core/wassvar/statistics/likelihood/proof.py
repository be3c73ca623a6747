"""Branch and bound for the divergence, which finds the global minimum and proves that it is one.

By Jensen's inequality KL(μ‖ν) ≥ KL(μ‖q) − log Σ μᵢνᵢ/qᵢ for any positive q. The sum is linear in ν, so on a
box of the domain it is largest at one of the Bernstein control points.
"""

from functools import lru_cache
from math import comb
from typing import NamedTuple

import numpy as np
from flint import fmpq

from wassvar.base.arrays import BoolArray, FloatArray
from wassvar.base.tolerances import CONSTRAINT_ROUNDING, GAP_TOLERANCE
from wassvar.statistics.likelihood.descent import Descent, Fit
from wassvar.statistics.likelihood.program import Program, divergence

# Counted in control values, not seconds, so that the verdict is the same on every machine.
_MOST_AT_ONCE, _MOST_IN_ALL = 6_000_000, 60_000_000
_HALVINGS = 36  # of each side
_LAST_STARTS = 12


class _Boxes(NamedTuple):
    centres: FloatArray  # (b, unknowns), in the unit cube
    controls: FloatArray  # (b, polynomials, degree + 1 for each unknown): the numerators, then the equations

    def halved(self, axis: int, width: float) -> "_Boxes":
        shift = np.eye(self.centres.shape[1])[axis] * width / 4
        left = _left_half(self.controls.shape[axis + 2])
        along = np.moveaxis(self.controls, axis + 2, -1)
        halves = [
            (along.reshape(-1, len(left)) @ half.T).reshape(along.shape) for half in (left, left[::-1, ::-1])
        ]
        controls = np.moveaxis(np.concatenate(halves), -1, axis + 2)
        return _Boxes(np.concatenate([self.centres - shift, self.centres + shift]), controls)


def search(program: Program, mu: FloatArray, starts: list[FloatArray]) -> tuple[Fit | None, bool]:
    """The best point found, and whether no point of the model is better by more than the gap's tolerance."""
    descent, k = Descent(program, mu), sum(program.groups)
    fits = [fit for start in starts if (fit := descent.run(start)) is not None]

    def least() -> float:
        return min((fit.divergence for fit in fits), default=np.inf)

    def descend_from(centres: FloatArray) -> None:
        fits.extend(fit for start in program.from_cube(centres) if (fit := descent.run(start)) is not None)

    controls = _control_values(program)
    # ν is in the simplex where the numerators are all nonnegative, or all nonpositive.
    boxes, work = _Boxes(np.full((2, k), 0.5), np.stack([controls, -controls])), 0
    for level in range(_HALVINGS * k):
        if least() <= GAP_TOLERANCE:
            break
        undecided, promise = _examine(boxes, mu, least() - GAP_TOLERANCE)
        boxes, promise = _Boxes._make(part[undecided] for part in boxes), promise[undecided]
        work += boxes.controls.size
        if not len(promise):
            break
        if boxes.controls.size > _MOST_AT_ONCE or work > _MOST_IN_ALL or level == _HALVINGS * k - 1:
            descend_from(boxes.centres[promise.argsort()[:: -(-len(promise) // _LAST_STARTS)]])
            break
        if not fits or (level % (2 * k) == 0 and promise.min() < least()):
            descend_from(boxes.centres[promise.argmin(), None])
        boxes = boxes.halved(level % k, 0.5 ** (level // k))
    proved = least() <= GAP_TOLERANCE or not len(boxes.centres)
    return min(fits, key=lambda fit: fit.divergence, default=None), proved


def _examine(boxes: _Boxes, mu: FloatArray, goal: float) -> tuple[BoolArray, FloatArray]:
    """Which boxes may hold a point whose divergence is below the goal, and the divergence near each."""
    n, seen = len(mu), mu > 0
    controls = boxes.controls.reshape(*boxes.controls.shape[:2], -1)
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
def _control_values(program: Program) -> FloatArray:
    """(polynomials, degree + 1 for each unknown): the Bernstein coefficients on the cube."""
    polynomials = program.on_cube
    degrees = np.array([[max(int(d), 0) for d in p.degrees()] for p in polynomials]).max(axis=0).tolist()
    values = np.full((len(polynomials), *(degree + 1 for degree in degrees)), fmpq(0), dtype=object)
    for row, polynomial in zip(values, polynomials, strict=True):
        for monomial, coefficient in polynomial.terms():
            row[tuple(map(int, monomial))] = coefficient
    for top in degrees:
        change = [[fmpq(comb(i, j), comb(top, j)) for i in range(top + 1)] for j in range(top + 1)]
        values = np.tensordot(values, np.array(change, dtype=object), (1, 0))
    return values.astype(float)


@lru_cache
def _left_half(count: int) -> FloatArray:
    """De Casteljau's matrix, from the control values on [0, 1] to those on [0, 1/2]."""
    return np.array([[comb(i, j) / 2**i for j in range(count)] for i in range(count)])
