"""The part of a model that lies near a point, meshed finely enough for any magnification.

The triangles and segments of the model's own mesh are halved until they are small beside the sphere that is
shown, and each new corner is put back on the model. Lengths are measured between distributions.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from wassvar.base.arrays import FloatArray, IntArray
from wassvar.base.caches import cached
from wassvar.models.kinds import Implicit, Model, Parametrised
from wassvar.models.mesh.shape import ModelMesh
from wassvar.pictures.primitives.cutting import clip_segments, clip_triangles, level_lines, unshared
from wassvar.polynomials.rings import PolynomialMap

_MOST_PIECES = 4000
_MOST_HALVINGS = 32
_NEWTON_STEPS = 3

_SIDES = {2: np.array([(0, 1)]), 3: np.array([(0, 1), (1, 2), (2, 0)])}
_HALVES = {2: np.array([(0, 2), (2, 1)]), 3: np.array([(0, 3, 5), (3, 1, 4), (5, 4, 2), (3, 4, 5)])}
"""For a segment (2) and a triangle (3): its sides, and its halves. The sides' middles are numbered last."""

_FIRST_COLUMN = np.ones((1, 1, 1))
"""The linear form to clip by: a corner's first column is its depth within the sphere."""


@dataclass(frozen=True, eq=False)
class NearbyModel:
    """The part of the model within a sphere. Each corner of its pieces is a distribution."""

    triangles: FloatArray  # (t, 3, n)
    normals: FloatArray  # (t, 3, n)
    cut: FloatArray  # (s, 2, n): where the triangles leave the sphere
    rim: FloatArray  # (s, 2, n): the model's own edge
    segments: FloatArray  # (s, 2, n): its curves
    points: FloatArray  # (p, n)


def patch_near(model: Model, mesh: ModelMesh, centre: FloatArray, radius: float, steps: float) -> NearbyModel:
    """The model within `radius` of the centre, in pieces of which `steps` span that radius."""
    n, vertices = model.size, _vertex_rows(mesh)
    gaps = _lengths(mesh.nus - centre)

    def refined(name: str, fineness: float) -> FloatArray:
        pieces, lengths = _pieces(mesh, name)
        near = pieces[gaps.take(pieces[:, 0]) < radius + 1.2 * lengths]
        corners = _halved(vertices.take(near, axis=0), centre, radius, fineness, partial(_put_on, model))
        heights = radius - _lengths(corners[..., :n] - centre)
        return np.concatenate([heights[..., None], corners[..., :n], corners[..., -n:]], axis=2)

    def curves(name: str) -> FloatArray:
        if not len(getattr(mesh, name)):
            return np.empty((0, 2, n))
        ends = refined(name, 3 * steps if name == "segments" else steps)
        return clip_segments(ends, _FIRST_COLUMN)[0][..., 1 : n + 1]

    triangles, cut = np.empty((0, 3, 2 * n + 1)), np.empty((0, 2, n))
    if len(mesh.triangles):
        corners = refined("triangles", steps)
        rows = corners.reshape(-1, 2 * n + 1)
        cut = level_lines(rows[:, 1 : n + 1], unshared(len(corners)), rows[None, :, 0])[0]
        triangles = clip_triangles(corners, np.zeros(len(corners), dtype=np.int64), _FIRST_COLUMN)[0]
    points = mesh.nus[mesh.points[gaps[mesh.points] < radius]]
    nus, normals = triangles[..., 1 : n + 1], triangles[..., n + 1 :]
    return NearbyModel(nus, normals, cut, curves("rim"), curves("segments"), points)


def slopes_of(model: Implicit, nus: FloatArray) -> FloatArray:
    """(m, equations, n): the gradients of the equations along the simplex, at each of m points."""
    slopes = _equations(model)[1](nus).reshape(len(nus), -1, model.size)
    return np.asarray(slopes - slopes.mean(axis=2, keepdims=True))


def newton_step(model: Implicit, nus: FloatArray, along: FloatArray | None = None) -> FloatArray:
    """(m, n): to first order the shortest step from each point to the model, or the one `along` a vector."""
    values, slopes = _equations(model)[0](nus), slopes_of(model, nus)
    if along is not None:
        slopes = (slopes @ along)[..., None] * along
    products = slopes @ slopes.mT
    # The damping lets there be more equations than the codimension.
    damping = (1e-9 * products.max(axis=(1, 2), keepdims=True) + 1e-100) * np.eye(values.shape[1])
    return np.asarray(-(np.linalg.solve(products + damping, values[..., None]) * slopes).sum(axis=1))


def _halved(
    corners: FloatArray,
    centre: FloatArray,
    radius: float,
    steps: float,
    put: Callable[[FloatArray], FloatArray],
) -> FloatArray:
    """Halve all pieces (p, 2 or 3, d) alike, so that no crack opens, and drop those that miss the sphere."""
    n, count, width = len(centre), corners.shape[1], corners.shape[2]
    for _ in range(_MOST_HALVINGS):
        ends = corners[:, _SIDES[count]]
        lengths = _lengths(ends[:, :, 0, :n] - ends[:, :, 1, :n]).max(axis=1)
        near = _lengths(corners[..., :n] - centre).min(axis=1) < radius + 0.7 * lengths
        corners, ends, lengths = corners[near], ends[near], lengths[near]
        if not len(corners) or np.median(lengths) * steps < radius or 4 * len(corners) > _MOST_PIECES:
            break
        middles = put(ends.reshape(-1, 2, width)).reshape(len(corners), -1, width)
        corners = np.concatenate([corners, middles], axis=1)[:, _HALVES[count]].reshape(-1, count, width)
    return corners


def _put_on(model: Model, ends: FloatArray) -> FloatArray:
    """The middle of each pair of vertices (m, 2, d), moved onto the model where that is close by."""
    n, middles = model.size, (ends[:, 0] + ends[:, 1]) / 2
    nus = straight = middles[:, :n]
    if isinstance(model, Parametrised):
        nus = model.evaluate(middles[:, n:-n])
    elif isinstance(model, Implicit):
        for _ in range(_NEWTON_STEPS):
            nus = nus + newton_step(model, nus)
    close = _lengths(nus - straight) <= _lengths(ends[:, 0, :n] - straight)  # which a pole or a cusp is not
    middles[:, :n] = np.where(close[:, None], nus, straight)
    return middles


def _lengths(vectors: FloatArray) -> FloatArray:
    return np.asarray(np.sqrt(np.square(vectors) @ np.ones(vectors.shape[-1])))


@cached(4)
def _vertex_rows(mesh: ModelMesh) -> FloatArray:
    """A row for each vertex of the mesh: its distribution, its parameters and its normal."""
    return np.hstack([mesh.nus, mesh.parameters, mesh.normals])


@cached(8)
def _pieces(mesh: ModelMesh, name: str) -> tuple[IntArray, FloatArray]:
    """The triangles, segments or rim of a mesh, and the longest side of each."""
    pieces: IntArray = getattr(mesh, name)
    ends = mesh.nus[pieces[:, _SIDES[pieces.shape[1]]]]
    return pieces, _lengths(ends[:, :, 0] - ends[:, :, 1]).max(axis=1)


@cached(4)
def _equations(model: Implicit) -> tuple[PolynomialMap, PolynomialMap]:
    equations = [p / max(map(abs, p.coeffs()), default=1) for p in model.polynomials]
    partials = [p.derivative(k) for p in equations for k in range(model.size)]
    return PolynomialMap.of(equations), PolynomialMap.of(partials)
