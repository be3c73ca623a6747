"""From any kind of model to its meshes."""

from collections.abc import Callable
from functools import partial

import numpy as np

from wassvar.base.arrays import FloatArray
from wassvar.models.kinds import Finite, Implicit, Model, Parametrised, Toric
from wassvar.models.mesh.implicit import (
    branches_at,
    lies_along_a_curve,
    shared_hypersurface,
    surface_meshes,
    whole_simplex,
    without_rungs,
)
from wassvar.models.mesh.parametrised import parametrised_mesh
from wassvar.models.mesh.shape import DRAFT, FINE, Fineness, ModelMesh, ModelMeshes, joined

Skeleton = Callable[[], tuple[FloatArray, FloatArray]]
"""Gives an implicit model's curves as segments (s, 2, n), and its singular and isolated points (p, n)."""


def build_meshes(model: Model, skeleton: Skeleton, fine: Fineness = FINE) -> ModelMeshes:
    """Mesh a model. Signs show only an implicit model's surfaces, so the solver has to supply the rest."""
    if isinstance(model, Finite):
        mesh = _loose(np.empty((0, 2, model.size)), model.array)
    elif model.size > 4 and not (isinstance(model, Parametrised) and len(model.parameters) <= 2):
        # Neither the simplex nor the domain is drawn from a mesh.
        mesh = _loose(np.empty((0, 2, model.size)), np.empty((0, model.size)))
    elif isinstance(model, Implicit):
        return _implicit(model, *skeleton(), fine)
    elif isinstance(model, Toric):
        return _toric(model)
    else:
        return _both(partial(parametrised_mesh, model), fine)
    return ModelMeshes(mesh, mesh)


def _toric(model: Toric) -> ModelMeshes:
    """Mesh a toric curve or surface whose degree is too high for it to be read as another kind of model."""
    if model.dimension == 1:
        spread = np.ptp(model.design[1])
        nus = model.evaluate(np.sinh(np.linspace(-9, 9, 8 * FINE.curve_steps))[:, None] / spread)
        mesh = _loose(np.stack([nus[:-1], nus[1:]], axis=1), nus[:0])
        return ModelMeshes(mesh, mesh)
    surface = shared_hypersurface(model.binomials)
    return ModelMeshes(*(joined(list(surface_meshes(surface, fineness))) for fineness in (FINE, DRAFT)))


def _implicit(model: Implicit, segments: FloatArray, points: FloatArray, fine: Fineness) -> ModelMeshes:
    hypersurface = shared_hypersurface(model.polynomials)
    if hypersurface.is_zero():
        return _both(partial(whole_simplex, model.size), fine)
    points = points[[not lies_along_a_curve(model, nu, segments) for nu in points]]
    if model.size == 3:
        segments = without_rungs(hypersurface, segments)
        segments = np.concatenate([segments, *(branches_at(hypersurface, nu, segments) for nu in points)])
    loose = _loose(segments, points)
    if model.size < 4:
        return ModelMeshes(loose, loose)
    return _both(lambda fineness: joined([loose, *surface_meshes(hypersurface, fineness)]), fine)


def _both(mesh: Callable[[Fineness], ModelMesh], fine: Fineness) -> ModelMeshes:
    draft = mesh(DRAFT)
    return ModelMeshes(draft if fine is DRAFT else mesh(fine), draft)


def _loose(segments: FloatArray, points: FloatArray) -> ModelMesh:
    """A mesh of unconnected segments (s, 2, n) and points (p, n)."""
    nus = np.concatenate([points, segments.reshape(-1, segments.shape[2])])
    ends = np.arange(len(points), len(nus)).reshape(-1, 2)
    return ModelMesh(nus, np.empty((len(nus), 0)), np.zeros_like(nus), np.arange(len(points)), ends)
