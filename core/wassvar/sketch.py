"""A stand-in for a problem whose model or metric is being dragged, when there is no time to prepare it."""

from functools import cached_property

import numpy as np

from wassvar.base.arrays import Distribution, FloatArray
from wassvar.base.limits import MAX_EQUATION_STATES
from wassvar.models.kinds import Finite, Implicit
from wassvar.models.mesh.build import build_meshes
from wassvar.models.mesh.shape import DRAFT, ModelMeshes
from wassvar.problem import Problem
from wassvar.solution import Solution
from wassvar.solvers.bounds.solver import BoundSolver
from wassvar.solvers.cells.details.tracing import trace_curves
from wassvar.solvers.cells.prepared import prepare_model
from wassvar.solvers.protocol import Solver


class Sketch(Problem):
    """Its answers are local minima, and so provisional. Raises InputError if it finds none."""

    is_sketch = True

    def __init__(self, before: Problem, *arguments: object) -> None:
        """`arguments` are those of `Problem`. What the problem `before` has of the same model is kept."""
        super().__init__(*arguments)  # type: ignore[arg-type]
        if before.model == self.model:
            self.meshes = before.meshes

    def quick(self, mu: Distribution, start: FloatArray | None = None) -> Solution:
        """Where there is a mesh, the descent starts at its nearest vertex."""
        mesh = self.meshes.draft
        if len(mesh.nus):
            nearest = np.nanargmin(self.transport.distance(np.array(mu, dtype=float), mesh.nus))
            start = (mesh.parameters if mesh.parameters.shape[1] else mesh.nus)[nearest]
        return super().quick(mu, start)

    def elimination(self, most_states: int = MAX_EQUATION_STATES) -> None:
        return None

    @cached_property
    def meshes(self) -> ModelMeshes:
        """Only the coarse one. A surface goes without its singular points."""
        model, n = self.model, self.size

        def curves_and_points() -> tuple[FloatArray, FloatArray]:
            assert isinstance(model, Implicit)
            if n == 4 and len(model.polynomials) == 1:
                return np.empty((0, 2, n)), np.empty((0, n))
            return trace_curves(prepare_model(model)), prepare_model(model).landmarks

        return build_meshes(model, curves_and_points, fine=DRAFT)

    def _choose_solver(self) -> Solver:
        if isinstance(self.model, Finite):
            return super()._choose_solver()
        return BoundSolver(self.model, self.transport, self._cell_labels, checked=False)
