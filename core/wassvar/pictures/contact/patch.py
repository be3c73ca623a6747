"""The part of a model that lies near a point, meshed finely enough for any magnification.

The triangles and segments of the model's own mesh are cut until they are small beside the sphere that is
shown, and each new corner is put back on the model. Lengths are measured between distributions.
"""

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from wassvar.base.arrays import FloatArray, IntArray
from wassvar.base.caches import cached
from wassvar.models.kinds import Implicit, Model, Parametrised
from wassvar.models.mesh.complexes import lattice
from wassvar.models.mesh.shape import ModelMesh
from wassvar.pictures.primitives.cutting import clip_segments, clip_triangles, level_lines, unshared
from wassvar.polynomials.rings import PolynomialMap

_MOST_PIECES = 4000
_MOST_ROUNDS, _MOST_PARTS = 16, 6
_NEWTON_STEPS = 3
_SETTLED = 0.01
"""After a step whose square is this share of the leeway, the next would not show."""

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
    n, gaps = model.size, _lengths(mesh.nus - centre)

    def refined(name: str, fineness: float) -> tuple[FloatArray, FloatArray]:
        """The corners of the pieces, and how deep each lies within the sphere."""
        pieces, firsts, lengths = _pieces(mesh, name)
        (near,) = (gaps.take(firsts) < radius + 1.2 * lengths).nonzero()
        corners, lengths = pieces.take(near, 0), lengths[near]
        distances = _lengths(corners[..., :n] - centre)
        for _ in range(_MOST_ROUNDS):
            (near,) = (np.minimum.reduce(distances.T) < radius + 0.7 * lengths).nonzero()
            corners, distances, lengths = corners.take(near, 0), distances.take(near, 0), lengths[near]
            parts = _parts(lengths, radius / fineness, corners.shape[1])
            if parts == 1:
                break
            weights, smaller, spreads = _lattice(corners.shape[1], parts)
            means, leeway = weights @ corners, (lengths * lengths)[:, None] * spreads
            points = _put_on(model, means.reshape(leeway.size, -1), leeway.ravel()).reshape(means.shape)
            corners = points.take(smaller, 1).reshape(-1, *corners.shape[1:])
            distances = _lengths(points[..., :n] - centre).take(smaller, 1).reshape(corners.shape[:2])
            lengths = (lengths / parts).repeat(len(smaller))
        return corners, radius - distances

    def curves(name: str, fineness: float) -> FloatArray:
        if not len(getattr(mesh, name)) or not len((found := refined(name, fineness))[0]):
            return np.empty((0, 2, n))
        ends = np.concatenate([found[1][..., None], found[0][..., :n]], axis=2)
        return clip_segments(ends, _FIRST_COLUMN)[0][..., 1:]

    triangles, cut = np.empty((0, 3, 2 * n)), np.empty((0, 2, n))
    if len(mesh.triangles):
        corners, depths = refined("triangles", steps)
        cut = level_lines(corners[..., :n].reshape(-1, n), unshared(len(corners)), depths.reshape(1, -1))[0]
        triangles = clip_triangles(corners, depths[..., None])[0]
    points = mesh.nus[mesh.points[gaps[mesh.points] < radius]]
    rim, segments = curves("rim", steps), curves("segments", 3 * steps)
    return NearbyModel(triangles[..., :n], triangles[..., -n:], cut, rim, segments, points)


def slopes_of(model: Implicit, nus: FloatArray) -> FloatArray:
    """(m, equations, n): the gradients of the equations along the simplex, at each of m points."""
    return _equations(model)[1](nus).reshape(len(nus), -1, model.size)


def newton_step(model: Implicit, nus: FloatArray, along: FloatArray | None = None) -> FloatArray:
    """(m, n): to first order the shortest step from each point to the model, or the one `along` a vector."""
    values, slopes = _equations(model)[0](nus), slopes_of(model, nus)
    if along is not None:
        slopes = (slopes @ along)[..., None] * along
    if values.shape[1] == 1:
        return np.asarray(slopes[:, 0] * (-values / (np.vecdot(slopes, slopes) + 1e-100)))
    products = slopes @ slopes.mT
    # The damping lets there be more equations than the codimension.
    damping = (1e-9 * products.max(axis=(1, 2), keepdims=True) + 1e-100) * np.eye(values.shape[1])
    return np.asarray(-(np.linalg.solve(products + damping, values[..., None]) * slopes).sum(axis=1))


def _parts(lengths: FloatArray, wanted: float, corners: int) -> int:
    """Into how many parts to cut each side. All pieces are cut alike, so that no crack opens."""
    if not len(lengths):
        return 1
    needed = math.ceil(np.sort(lengths)[len(lengths) // 2] / wanted - 1e-6)
    return max(min(needed, _MOST_PARTS, int((_MOST_PIECES / len(lengths)) ** (1 / (corners - 1)))), 1)


class _Lattice(NamedTuple):
    """An even subdivision of a segment or a triangle."""

    weights: FloatArray  # (points, corners)
    pieces: IntArray
    spreads: FloatArray  # (points,): the mean square distance from each point to the corners, for sides of 1


@lru_cache(maxsize=2 * _MOST_PARTS)
def _lattice(corners: int, parts: int) -> _Lattice:
    grid = lattice([corners - 1], parts)
    weights = np.column_stack([grid.sites, 1 - grid.sites.sum(axis=1)])
    return _Lattice(weights, grid.simplices, (1 - np.square(weights).sum(axis=1)) / 2)


def _put_on(model: Model, means: FloatArray, leeway: FloatArray) -> FloatArray:
    """Move means (m, d) of some corners onto the model, unless the square of that move passes the leeway.

    It does at a pole or a cusp.
    """
    n = model.size
    nus = straight = means[:, :n].copy()
    if isinstance(model, Parametrised):
        nus = model.evaluate(means[:, n:-n])
    elif isinstance(model, Implicit):
        for _ in range(_NEWTON_STEPS):
            nus = nus + (step := newton_step(model, nus))
            if np.abs(step).max() ** 2 < _SETTLED * leeway.max():
                break
    np.copyto(means[:, :n], nus, where=(_lengths(nus - straight) ** 2 <= leeway)[:, None])
    return means


def _lengths(vectors: FloatArray) -> FloatArray:
    flat = vectors.reshape(-1, vectors.shape[-1])
    lengths: FloatArray = np.sqrt(np.einsum("ij,ij->i", flat, flat)).reshape(vectors.shape[:-1])
    return lengths


@cached(8)
def _pieces(mesh: ModelMesh, name: str) -> tuple[FloatArray, IntArray, FloatArray]:
    """The triangles, segments or rim of a mesh: their corners, first vertices and longest sides.

    A corner is its distribution, its parameters and its normal.
    """
    pieces: IntArray = getattr(mesh, name)
    lengths = _lengths(mesh.nus[pieces] - mesh.nus[np.roll(pieces, 1, axis=1)]).max(axis=1)
    return np.hstack([mesh.nus, mesh.parameters, mesh.normals])[pieces], pieces[:, 0].copy(), lengths


@cached(4)
def _equations(model: Implicit) -> tuple[PolynomialMap, PolynomialMap]:
    equations = [p / max(map(abs, p.coeffs()), default=1) for p in model.polynomials]
    gradients = [[p.derivative(k) for k in range(model.size)] for p in equations]
    partials = [each - sum(row[1:], row[0]) / model.size for row in gradients for each in row]
    return PolynomialMap.of(equations), PolynomialMap.of(partials)
