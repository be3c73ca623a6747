"""The mesh of a model, and how finely one is made."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from wassvar.base.arrays import FloatArray, IntArray


@dataclass(frozen=True)
class Fineness:
    """How closely a mesh follows its model. Lengths are measured between distributions."""

    curve_steps: int
    surface_steps: int  # along a side of the domain, before refinement
    space_steps: int  # along an edge of the tetrahedron, before refinement
    sag: float  # how far the middle of an edge may lie from a parametrised surface
    turn: float  # how far an implicit surface's normal may turn within one tetrahedron, in radians
    triangles: int  # refinement stops at about this many


FINE = Fineness(curve_steps=192, surface_steps=32, space_steps=20, sag=7e-4, turn=0.16, triangles=7000)
DRAFT = Fineness(curve_steps=80, surface_steps=16, space_steps=10, sag=3e-3, turn=0.34, triangles=1300)


@dataclass(frozen=True, eq=False)
class ModelMesh:
    """Vertices on the model, and the points, segments and triangles made of them."""

    nus: FloatArray  # (v, n)
    parameters: FloatArray  # (v, k); k is 0 if the model has none
    normals: FloatArray  # (v, n): unit and of sum 0 on a surface in the tetrahedron, else 0
    points: IntArray = field(default_factory=lambda: np.empty(0, dtype=np.int64))  # (p,)
    segments: IntArray = field(default_factory=lambda: np.empty((0, 2), dtype=np.int64))
    triangles: IntArray = field(default_factory=lambda: np.empty((0, 3), dtype=np.int64))
    rim: IntArray = field(default_factory=lambda: np.empty((0, 2), dtype=np.int64))  # of the triangles
    solid: bool = False  # whether the model is a region of the tetrahedron, which the triangles enclose


@dataclass(frozen=True, eq=False)
class ModelMeshes:
    """One mesh for a picture at rest, and a coarser one for a drag."""

    fine: ModelMesh
    draft: ModelMesh


def joined(meshes: Sequence[ModelMesh], *, solid: bool = False) -> ModelMesh:
    """The union of at least one mesh."""
    starts = np.cumsum([0] + [len(mesh.nus) for mesh in meshes[:-1]])

    def shifted(name: str) -> IntArray:
        return np.concatenate(
            [getattr(mesh, name) + start for mesh, start in zip(meshes, starts, strict=True)]
        )

    return ModelMesh(
        np.concatenate([mesh.nus for mesh in meshes]),
        np.concatenate([mesh.parameters for mesh in meshes]),
        np.concatenate([mesh.normals for mesh in meshes]),
        shifted("points"),
        shifted("segments"),
        shifted("triangles"),
        shifted("rim"),
        solid,
    )


def unit(vectors: FloatArray) -> FloatArray:
    """Each vector scaled to length 1; zero stays zero."""
    scaled: FloatArray = vectors / np.maximum(np.sqrt(np.vecdot(vectors, vectors)), 1e-300)[..., None]
    return scaled
