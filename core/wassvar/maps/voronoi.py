"""The Voronoi cell of a point ν of the model: the μ for which ν is a minimizer.

Under a polyhedral distance the cell of an ordinary point is thin: it lies in the walls or the edges of the
mixed subdivision at ν, where a search of the simplex would miss it. So each dimension is searched by itself.
"""

from collections.abc import Iterable

import numpy as np

from wassvar.base.arrays import BoolArray, FloatArray
from wassvar.base.tolerances import FLAT_SIMPLEX
from wassvar.maps.atlas import VoronoiCell
from wassvar.maps.sampling import Sampler
from wassvar.models.mesh.complexes import Complex
from wassvar.problem import Problem
from wassvar.statistics.likelihood.estimate import compare_estimates
from wassvar.transport.subdivision import subdivide

_Simplex = tuple[int, ...]

# By the number of corners: how often all simplices are halved, and how often those on the cell's boundary.
_ROUNDS = {2: (4, 0), 3: (2, 3), 4: (1, 2)}
_PROBES = np.array([0.004, 0.3, 1.0])  # shares of the way from a corner to the middle of its simplex
_INWARDS = 1e-4
_MAGNET = 0.01


def point_meant(problem: Problem, near: FloatArray, minimizers: FloatArray) -> FloatArray:
    """The point of the model that a click stands for.

    The wide cells belong to special points, which no hand could hit, so these and the minimizers attract.
    """
    fixed = prepared.fixed if (prepared := problem.elimination()) else []
    special = np.vstack([minimizers, *(point.nu for point in fixed)])
    distances = np.linalg.norm(special - near, axis=1)
    if distances.min() <= _MAGNET:
        return np.asarray(special[distances.argmin()])
    return compare_estimates(problem.solve(np.maximum(near, 0.0).tolist())).estimate.nu


def voronoi_cell(problem: Problem, nu: FloatArray) -> VoronoiCell:
    """The Voronoi cell of a ν that lies on the model up to rounding, on three or four states."""
    n, cell = problem.size, _Membership(problem, nu)
    sites, skeletons = _skeletons(problem, nu)
    pieces = {2: [np.empty((0, 2, n))], 3: [np.empty((0, 3, n))]}
    thicker: list[FloatArray] = []
    for corners in range(n, 1, -1):
        skeleton = Complex(sites, np.array(sorted(skeletons[corners]), dtype=np.int64).reshape(-1, corners))
        entered = cell.enters(skeleton, thicker)
        if not entered.any():
            continue
        part = cell.clipped(skeleton.keeping(entered))
        thicker.append(sites[skeleton.simplices[entered]])
        if corners < 4:
            pieces[corners].append(part.sites[part.simplices])
        if corners > 2:
            faces, counts = part.faces(corners - 1)
            pieces[corners - 1].append(part.sites[faces[counts != 2]])
    return VoronoiCell(nu, np.concatenate(pieces[2]), np.concatenate(pieces[3]))


class _Membership:
    """Tells the μ of one point's cell from the others."""

    def __init__(self, problem: Problem, nu: FloatArray) -> None:
        self._sampler, self._nu = Sampler(problem), nu
        self._known: dict[bytes, bool] = {}

    def holds(self, mus: FloatArray) -> BoolArray:
        """Whether each μ of (m, n) lies in the cell, that is, whether W(μ, ν) = W(μ, model)."""
        problem, keys = self._sampler.problem, [mu.tobytes() for mu in mus]
        new = mus[[key not in self._known for key in keys]]
        excess = problem.transport.distance(self._nu, new) - self._sampler.at(new).distances
        inside = excess <= self._sampler.slack * problem.metric.scale
        self._known.update(zip((mu.tobytes() for mu in new), inside.tolist(), strict=True))
        return np.array([self._known[key] for key in keys], dtype=bool)

    def enters(self, skeleton: Complex, thicker: list[FloatArray]) -> BoolArray:
        """Which simplices have some of their inside in the cell, other than as faces of `thicker` parts.

        A probe on such a face counts only if the cell does not go on from it into the thicker simplex.
        """
        corners = skeleton.sites[skeleton.simplices]
        probes = corners + _PROBES[:, None, None, None] * (corners.mean(axis=1, keepdims=True) - corners)
        inside = self.holds(probes.reshape(-1, corners.shape[2])).reshape(probes.shape[:3])
        for simplices in thicker:
            shared = (corners[:, None, :, None] == simplices[None, :, None]).all(axis=4).any(axis=3)
            faces, owners = shared.all(axis=2).nonzero()
            inwards = probes[:, faces] + _INWARDS * (
                simplices[owners].mean(axis=1)[:, None] - probes[:, faces]
            )
            goes_on = self.holds(inwards.reshape(-1, corners.shape[2])).reshape(inwards.shape[:3])
            np.logical_and.at(inside.transpose(1, 0, 2), faces, ~goes_on.transpose(1, 0, 2))
        return np.asarray(inside.any(axis=(0, 2)))

    def clipped(self, skeleton: Complex) -> Complex:
        """The part of the simplices that lies in the cell."""
        everywhere, on_boundary = _ROUNDS[skeleton.simplices.shape[1]]
        for _ in range(everywhere):
            skeleton = skeleton.bisect(skeleton.edges())
        for _ in range(on_boundary if self._sampler.precise else 0):
            inside = self.holds(skeleton.sites)[skeleton.simplices]
            crossed = skeleton.simplices[inside.any(axis=1) & ~inside.all(axis=1)]
            skeleton = skeleton.bisect(Complex(skeleton.sites, crossed).edges())
        return skeleton.where_nonnegative(lambda mus: 2.0 * self.holds(mus) - 1)


def _skeletons(problem: Problem, nu: FloatArray) -> tuple[FloatArray, dict[int, set[_Simplex]]]:
    """The subdivision at ν, each face cut into simplices from its vertex nearest to ν.

    The sites (v, n), and by their number of corners the simplices that are not flat.
    """
    subdivision = subdivide(problem.triangulation)
    vertices = subdivision.vertices(nu)
    keys = np.column_stack([np.linalg.norm(vertices - nu, axis=1), vertices]).round(12) + 0.0
    _, firsts, ranks = np.unique(keys, axis=0, return_index=True, return_inverse=True)
    sites, rank = vertices[firsts], ranks.tolist()

    def fan(apex: int, bases: Iterable[_Simplex]) -> set[_Simplex]:
        return {(apex, *base) for base in bases if apex not in base}

    found: dict[int, set[_Simplex]] = {2: set(), 3: set(), 4: set()}
    for shape in subdivision.shapes:
        triangles: set[_Simplex] = set()
        for polygon in shape.polygons:
            ring = [rank[vertex] for vertex in polygon]
            sides = {tuple(sorted(side)) for side in zip(ring, ring[1:] + ring[:1], strict=True)}
            found[2] |= sides
            triangles |= fan(min(ring), sides)
        found[3] |= triangles
        found[4] |= fan(min(rank[vertex] for vertex in shape.vertices), triangles)

    def is_full(simplex: _Simplex) -> bool:
        return bool(np.linalg.matrix_rank(sites[list(simplex)], tol=FLAT_SIMPLEX) == len(simplex))

    return sites, {corners: set(filter(is_full, simplices)) for corners, simplices in found.items()}
