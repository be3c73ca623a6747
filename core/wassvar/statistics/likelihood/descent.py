"""A local minimum of the divergence: Newton's method along the constraints that hold with equality."""

from typing import NamedTuple

import numpy as np

from wassvar.base.arrays import BoolArray, FloatArray
from wassvar.base.tolerances import DIVERGENCE_ROUNDING, LIKELIHOOD_RANK_TOLERANCE, LIKELIHOOD_TOLERANCE
from wassvar.statistics.likelihood.program import Jets, SmoothModel, divergence

_STEPS, _HALVINGS, _PROJECTIONS = 80, 24, 40


class Fit(NamedTuple):
    """A point of the model, with its divergence from μ."""

    divergence: float
    point: FloatArray  # (unknowns,)
    nu: FloatArray  # (n,)


class Descent:
    """Lowers the divergence from one μ. Every point that it stops at lies on the model."""

    def __init__(self, model: SmoothModel, mu: FloatArray) -> None:
        self.model, self.mu = model, mu
        n, equations, edges = model.size, len(model.equations), len(model.edges)
        # In the rows of `SmoothModel.jets`. A state that was seen needs no constraint: its logarithm is one.
        self._weights = np.concatenate([-mu, [1.0], np.zeros(equations + edges)])
        self._equations = np.repeat([False, True, False], [n + 1, equations, edges])
        self._inequalities = (self._weights == 0) & ~self._equations

    def run(self, start: FloatArray) -> Fit | None:
        """The best point reached; None if the model was not found near the start."""
        with np.errstate(all="ignore"):
            fit = self._project(start, self._equations)
            for _ in range(_STEPS):
                lower = self._step(fit) if fit is not None and np.isfinite(fit.divergence) else None
                if lower is None:
                    break
                fit = lower
        return fit

    def _step(self, fit: Fit) -> Fit | None:
        step, held = self._newton(self.model.jets(fit.point))
        for _ in range(_HALVINGS):
            if not np.abs(step).max() > LIKELIHOOD_TOLERANCE:
                break
            trial = self._project(fit.point + step, held)
            # Near the minimum the divergence is flat to rounding, and only the step still improves ν.
            if trial is not None and trial.divergence <= fit.divergence + DIVERGENCE_ROUNDING:
                return trial if np.abs(trial.point - fit.point).max() > LIKELIHOOD_TOLERANCE else None
            step = step / 2
        return None

    def _newton(self, jets: Jets) -> tuple[FloatArray, BoolArray]:
        """Newton's step, and which constraints it keeps at equality."""
        counted = self._weights != 0
        terms, weights = jets.of(counted), self._weights[counted]
        slopes = terms.gradients / terms.values[:, None]
        gradient = weights @ slopes
        hessian = np.tensordot(weights / terms.values, terms.hessians, 1) - (slopes.T * weights) @ slopes
        held = self._equations | (self._inequalities & (jets.values <= LIKELIHOOD_TOLERANCE))
        if not np.isfinite(hessian).all():
            return np.zeros_like(gradient), held
        tangents = np.eye(len(gradient))
        while held.any():
            multipliers = np.linalg.lstsq(jets.gradients[held].T, gradient, LIKELIHOOD_RANK_TOLERANCE)[0]
            pushes = np.where(self._inequalities[held], multipliers, 0.0)
            if pushes.min() < -LIKELIHOOD_TOLERANCE:
                held[np.flatnonzero(held)[pushes.argmin()]] = False
                continue
            hessian -= np.tensordot(multipliers, jets.hessians[held], 1)
            _, sizes, directions = np.linalg.svd(jets.gradients[held])
            tangents = directions[(sizes > LIKELIHOOD_RANK_TOLERANCE * sizes[0]).sum() :]
            break
        curvatures, axes = np.linalg.eigh(tangents @ hessian @ tangents.T)
        axes = tangents.T @ axes
        step = -axes @ (gradient @ axes / np.maximum(np.abs(curvatures), LIKELIHOOD_RANK_TOLERANCE))
        return step / max(1.0, 2 * np.abs(step).max()), held

    def _project(self, point: FloatArray, held: BoolArray) -> Fit | None:
        """Go back to the held constraints, and to any others that have been crossed."""
        for _ in range(_PROJECTIONS):
            jets = self.model.jets(point)
            held = held | (self._inequalities & (jets.values < -LIKELIHOOD_TOLERANCE))
            if not np.abs(point).max() < 4:
                return None
            if not held.any():
                break
            step = np.linalg.lstsq(jets.gradients[held], jets.values[held], LIKELIHOOD_RANK_TOLERANCE)[0]
            if np.abs(step).max() <= LIKELIHOOD_TOLERANCE / 10:
                break
            point = point - step
        n = self.model.size
        nu = jets.values[:n] / jets.values[n]
        if not (
            np.abs(jets.values[held]).max(initial=0.0) <= LIKELIHOOD_TOLERANCE
            and nu.min() >= -100 * LIKELIHOOD_TOLERANCE
        ):
            return None
        nu = np.where((nu > LIKELIHOOD_TOLERANCE) | (self.mu > 0), np.maximum(nu, 0.0), 0.0)
        return Fit(float(divergence(self.mu, nu)), np.clip(point, 0.0, 1.0), nu)
