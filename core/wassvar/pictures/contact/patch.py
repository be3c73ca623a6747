"""The part of a model that lies near a point, meshed finely enough for any magnification.

The triangles and segments of the model's own mesh are cut until they are small beside the sphere that is
shown, and each new corner is put back on the model. Lengths are measured between distributions.
"""

import math
from dataclasses import dataclass
from functools import lru_cache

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
            weights, smaller = _lattice(corners.shape[1], parts)
            points = _put_on(model, corners, weights)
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


def _parts(lengths: FloatArray, wanted: float, corners: int) -> int:
    """Into how many parts to cut each side. All pieces are cut alike, so that no crack opens."""
    if not len(lengths):
        return 1
    needed = math.ceil(np.sort(lengths)[len(lengths) // 2] / wanted - 1e-6)
    return max(min(needed, _MOST_PARTS, int((_MOST_PIECES / len(lengths)) ** (1 / (corners - 1)))), 1)


@lru_cache(maxsize=2 * _MOST_PARTS)
def _lattice(corners: int, parts: int) -> tuple[FloatArray, IntArray]:
    """An even subdivision of a segment or a triangle: its points, as weights of the corners, and pieces."""
    grid = lattice([corners - 1], parts)
    return np.column_stack([grid.sites, 1 - grid.sites.sum(axis=1)]), grid.simplices


def _put_on(model: Model, corners: FloatArray, weights: FloatArray) -> FloatArray:
    """The means (p, w, d) of each piece's corners (p, c, d), moved onto the model where that is close by."""
    n, means = model.size, weights @ corners
    nus = straight = means[..., :n].reshape(-1, n)
    if isinstance(model, Parametrised):
        nus = model.evaluate(means[..., n:-n].reshape(len(straight), -1))
    elif isinstance(model, Implicit):
        for _ in range(_NEWTON_STEPS):
            nus = nus + newton_step(model, nus)
    # At a pole or a cusp a point would move further than the corners are from it, on average.
    following = np.roll(np.arange(weights.shape[1]), 1)
    sides = _lengths(corners[..., :n] - corners[:, following, :n]) ** 2
    spreads = sides.dot((weights * weights[:, following]).T).ravel() / (2 if len(following) == 2 else 1)
    close = _lengths(nus - straight) ** 2 <= spreads
    means[..., :n] = np.where(close[:, None], nus, straight).reshape(len(means), -1, n)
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
    partials = [p.derivative(k) for p in equations for k in range(model.size)]
    return PolynomialMap.of(equations), PolynomialMap.of(partials)
