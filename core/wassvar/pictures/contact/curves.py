"""A curve of the model through a minimizer, on any number of states, along which to lay a section."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from wassvar.base.arrays import FloatArray
from wassvar.models.kinds import Finite, Implicit, Model, Parametrised
from wassvar.models.mesh.shape import unit
from wassvar.pictures.contact.patch import newton_step, slopes_of
from wassvar.pictures.parameters.domain import group_matrix
from wassvar.pictures.primitives.cutting import clip_segments, path
from wassvar.solution import Minimizer

_STEPS = np.linspace(-1.0, 1.0, 97)
_NEWTON_STEPS = 6


@dataclass(frozen=True, eq=False)
class Curve:
    """A curve through the minimizer, or the points of a finite model."""

    tangent: FloatArray  # (n,): a unit vector of sum 0
    sample: Callable[[float], FloatArray]  # points (m, n) in order, about that far each way; NaN in a gap
    points: FloatArray  # (p, n)

    def segments(self, reach: float) -> FloatArray:
        """The part of the curve that lies in the simplex, as segments (s, 2, n)."""
        ends, n = path(self.sample(reach)), len(self.tangent)
        return clip_segments(ends[np.isfinite(ends).all(axis=(1, 2))], np.eye(n)[None])[0]


def curve_through(model: Model, minimizer: Minimizer, mu: FloatArray) -> Curve:
    """Choose a curve of the model through the minimizer. A straight one is best: it lies in the plane."""
    nu, nothing = minimizer.nu, np.empty((0, len(mu)))
    found = None
    if isinstance(model, Parametrised) and minimizer.parameters is not None:
        found = _along_a_parameter(model, minimizer.parameters, float(np.linalg.norm(mu - nu)))
    elif isinstance(model, Implicit):
        found = _along_equations(model, nu, mu)
    if found is not None:
        return Curve(*found, nothing)
    points = model.array if isinstance(model, Finite) else nu[None]
    gaps = np.linalg.norm(points - nu, axis=1)
    # The plane goes through the next point, or where there is none, through a vertex of the simplex.
    other = points[np.where(gaps > 0, gaps, np.inf).argmin()] if gaps.any() else np.eye(len(nu))[nu.argmin()]
    return Curve(unit(other - nu), lambda _: nothing, points)


_Found = tuple[FloatArray, Callable[[float], FloatArray]] | None


def _along_a_parameter(model: Parametrised, at: FloatArray, size: float) -> _Found:
    """Vary one parameter: by preference one that gives a straight line, with room on both sides."""
    groups, axes = group_matrix(model), np.eye(len(at))
    lows, highs = -at, np.maximum(1 - groups @ (at @ groups), 0.0)
    steps = np.array([lows, highs, np.maximum(lows, -1e-5), np.minimum(highs, 1e-5)])
    offsets = np.nan_to_num(model.evaluate(at + steps[..., None] * axes) - model.evaluate(at))
    velocities = (offsets[3] - offsets[2]) / np.maximum(steps[3] - steps[2], 1e-12)[:, None]
    k = _best_curve(velocities, offsets[:2], size)
    if k is None:
        return None

    def sample(reach: float) -> FloatArray:
        span = 2 * reach / float(np.linalg.norm(velocities[k]))
        shifts = np.where(_STEPS < 0, min(span, -lows[k]), min(span, highs[k])) * _STEPS
        return model.evaluate(at + shifts[:, None] * axes[k])

    return unit(velocities[k]), sample


def _best_curve(velocities: FloatArray, ends: FloatArray, size: float) -> int | None:
    """Which of k curves to show, by their velocities (k, n) at ν and their ends (2, k, n), taken from ν."""
    tangents = unit(velocities)
    lengths = np.vecdot(ends, tangents)
    straight = np.abs(ends - lengths[..., None] * tangents).max(axis=(0, 2)) < 1e-7
    room = np.minimum(np.abs(lengths) / (size + 1e-12), 1.0).sum(axis=0)
    moving = np.abs(velocities).max(axis=1) > 1e-7
    return int(((1 + 3 * straight + room) * moving).argmax()) if moving.any() else None


def _along_equations(model: Implicit, nu: FloatArray, mu: FloatArray) -> _Found:
    """Follow a tangent, and return to the model by Newton's method, in the plane for a hypersurface."""
    n, slopes = len(nu), slopes_of(model, nu[None])[0]
    _, sizes, rows = np.linalg.svd(np.vstack([slopes, np.ones(n)]))
    free = rows[np.count_nonzero(sizes > 1e-7) :]
    if not len(free):
        return None
    projector = free.T @ free
    tangent = unit(projector[projector.diagonal().round(6).argmax()])
    towards = unit(mu - nu) if len(free) == n - 2 and np.abs(mu - nu).max() > 1e-9 else None

    def sample(reach: float) -> FloatArray:
        nus = nu + reach * _STEPS[:, None] * tangent
        for _ in range(_NEWTON_STEPS):
            step = newton_step(model, nus, towards)
            nus = (nus + step).clip(-2.0, 2.0)
        nus[np.abs(step).max(axis=1) > 1e-5 * reach] = np.nan
        nus[1:][np.linalg.norm(np.diff(nus, axis=0), axis=1) > 0.25 * reach] = np.nan  # on another sheet
        return nus

    return tangent, sample
