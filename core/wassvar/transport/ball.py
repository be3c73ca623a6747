"""Wasserstein balls {ν: W(μ, ν) ≤ r} as polytopes."""

from dataclasses import dataclass
from functools import cached_property
from itertools import permutations

import numpy as np
from numpy.typing import NDArray

from wassvar.base.arrays import BoolArray, Edge, FloatArray, IntArray
from wassvar.base.tolerances import MASS_TOLERANCE, POINT_TOLERANCE, TIGHT_MOVE, TOUCHING_TOLERANCE
from wassvar.transport.duals import direct_moves, is_metric
from wassvar.transport.subdivision import subdivide
from wassvar.transport.triangulation import Triangulation

_Faces = tuple[IntArray, tuple[tuple[int, ...], ...], tuple[bool, ...]]
"""A ball's `edges`, `polygons` and `cut`."""


@dataclass(frozen=True, eq=False)
class Ball:
    """One ball. It is empty below the least value of W, and may be a polygon, a segment or a point at it."""

    vertices: FloatArray  # (vertices, n); those of a whole ball may have negative entries
    edges: IntArray  # (edges, 2)
    polygons: tuple[tuple[int, ...], ...]  # the facets, oriented as a cell's; on three states, the ball
    cut: tuple[bool, ...]  # for each polygon, whether it lies in the simplex's boundary
    excess: FloatArray  # (coarse cells, n): (W − r) / largest entry of d is the largest of these forms in ν

    def face_at(self, nu: FloatArray) -> tuple[int, ...]:
        """The vertices, in order, of the least face that holds ν; none unless W(μ, ν) is the radius."""
        excess = self.excess @ nu
        if abs(excess.max()) > TOUCHING_TOLERANCE:
            return ()
        tight = self.excess[excess >= -TOUCHING_TOLERANCE]
        face = set(((self.vertices @ tight.T).min(axis=1) >= -2 * TOUCHING_TOLERANCE).nonzero()[0].tolist())
        for polygon in self.polygons:
            if face.issubset(polygon):
                return tuple(vertex for vertex in polygon if vertex in face)
        return tuple(sorted(face))


class Balls:
    """The balls of one matrix on three or four states, for every centre and radius."""

    def __init__(self, triangulation: Triangulation) -> None:
        n = triangulation.size
        self._weights = weights = np.array(triangulation.weights, dtype=object)
        self._scale = float(np.abs(weights).max()) or 1.0
        self._forms = triangulation.coarse_forms / self._scale
        self._is_norm = is_metric(weights)  # only then does W extend past the simplex

        subdivision = subdivide(triangulation)
        self._maps = subdivision.vertex_maps
        self._costs = (self._maps * weights.astype(float)).sum(axis=1) / self._scale
        # The planes that can bound a ball: one for each coarse cell, then the facets of the simplex.
        on_plane = np.zeros((len(self._maps), len(self._forms) + n), dtype=bool)
        for cell, shape in zip(triangulation.cells, subdivision.shapes, strict=True):
            on_plane[list(shape.vertices), cell.coarse] = True
        on_plane[:, -n:] = self._maps.sum(axis=2) == 0
        # Inside a coarse facet a subdivision's edge lies on too few planes to give the ball a vertex.
        planes = on_plane[subdivision.edges[:, 0]] & on_plane[subdivision.edges[:, 1]]
        bends = planes.sum(axis=1) >= n - 1
        self._edges, self._edge_planes = subdivision.edges[bends], planes[bends]
        self._corners = np.flatnonzero(on_plane[:, -n:].sum(axis=1) == n - 1)
        self._corner_planes = on_plane[self._corners] & (np.arange(on_plane.shape[1]) >= len(self._forms))
        self._frames = _plane_frames(np.vstack([self._forms[:, :n], -np.eye(n)]))
        # What was found for the last ball, which in a drag seldom differs from the next.
        self._last_cut: tuple[bytes, IntArray, BoolArray] | None = None
        self._last_faces: tuple[bytes, _Faces] | None = None

    def ball(self, mu: FloatArray, radius: float, whole: bool = False) -> Ball:
        """The ball clipped to the simplex or, if `whole` and d is a metric, with what lies outside it."""
        n, level = len(mu), radius / self._scale
        excess = self._forms[:, :n] + (self._forms[:, n:] @ mu - level)[:, None]
        if whole and self._is_norm and level > 0:
            unit = self._unit_ball
            return Ball(mu + level * unit.vertices, unit.edges, unit.polygons, unit.cut, excess)
        points, values = self._maps.reshape(-1, n).dot(mu).reshape(-1, n), self._costs.dot(mu)
        inside = values <= level + MASS_TOLERANCE
        if self._last_cut is None or self._last_cut[0] != inside.tobytes():
            self._last_cut = (inside.tobytes(), *self._cut_edges(inside))
        _, ends, planes = self._last_cut
        (low, high), (near, far) = values.take(ends), points.take(ends, axis=0)
        along = np.minimum(np.maximum(level - low, 0.0) / np.maximum(high - low, 1e-100), 1.0)
        return self._assemble(near + along[:, None] * (far - near), planes, excess)

    def _cut_edges(self, inside: BoolArray) -> tuple[IntArray, BoolArray]:
        """The edges (2, vertices) of the subdivision that hold the ball's vertices, and the planes of each.

        Each starts in the ball. A corner of the simplex in the ball counts as an edge to itself.
        """
        crossing = inside[self._edges[:, 0]] != inside[self._edges[:, 1]]
        edges, corners = self._edges[crossing], inside[self._corners]
        outwards = np.where(inside[edges[:, :1]], edges, edges[:, ::-1]).T
        ends = np.concatenate([outwards, [self._corners[corners]] * 2], axis=1)
        return ends, np.concatenate([self._edge_planes[crossing], self._corner_planes[corners]])

    def touching_face(self, mu: FloatArray, nu: FloatArray) -> tuple[int, tuple[Edge, ...]]:
        """The dimension of the face that holds ν, of the unclipped ball through ν, and the moves along it.

        A move (i, j) takes mass from state j of μ to state i. Under a metric they are the face's vertices.
        """
        n = len(mu)
        values = self._forms @ np.concatenate([nu, mu])
        tight = self._forms[values >= values.max() - TOUCHING_TOLERANCE]
        rank = np.linalg.matrix_rank(tight[:, :n] - tight[:, :1], tol=TOUCHING_TOLERANCE)
        return n - 1 - int(rank), tuple(move for move in self._moves if self._is_tight(tight, move).all())

    def _is_tight(self, forms: FloatArray, move: Edge) -> BoolArray:
        """Which of these facets hold the vertex of the ball that belongs to a move."""
        (i, j), n = move, len(self._weights)
        return np.asarray(
            float(self._weights[move]) / self._scale - forms[:, i] - forms[:, n + j] <= TIGHT_MOVE
        )

    @cached_property
    def _moves(self) -> list[Edge]:
        n = len(self._weights)
        return direct_moves(self._weights) if self._is_norm else list(permutations(range(n), 2))

    @cached_property
    def _unit_ball(self) -> Ball:
        n = len(self._weights)
        unit = np.eye(n) * self._scale
        vertices = np.array([(unit[i] - unit[j]) / float(self._weights[i, j]) for i, j in self._moves])
        planes = np.array([[*self._is_tight(self._forms, move), *[False] * n] for move in self._moves])
        return self._assemble(vertices, planes, self._forms[:, :n] - 1)

    def _assemble(self, points: FloatArray, planes: BoolArray, excess: FloatArray) -> Ball:
        """The polytope with these vertices, some perhaps equal, given the planes that each lies on."""
        if len(points):
            same = np.abs(points[:, None] - points).sum(axis=2) <= POINT_TOLERANCE
            if np.count_nonzero(same) > len(points):
                distinct = same.argmax(axis=1) == np.arange(len(points))
                points, planes = points[distinct], same[distinct] @ planes
        # The planes through each vertex settle the faces.
        if self._last_faces is None or self._last_faces[0] != planes.tobytes():
            self._last_faces = (planes.tobytes(), self._faces(points, planes))
        return Ball(points, *self._last_faces[1], excess)

    def _faces(self, points: FloatArray, planes: BoolArray) -> _Faces:
        """The edges and polygons of a polytope, from the planes that each of its vertices lies on."""
        members = planes.T if points.shape[1] == 4 else np.ones((1, len(points)), dtype=bool)
        counts = members.sum(axis=1)
        flat = self._frames @ points.T  # (planes, points), as complex numbers
        centres = (flat * members).sum(axis=1) / np.maximum(counts, 1)
        orders = np.where(members, np.angle(flat - centres[:, None]), np.inf).argsort(axis=1)
        polygons, cut, edges = [], [], set()
        for plane, (order, count) in enumerate(zip(orders.tolist(), counts.tolist(), strict=True)):
            cycle = order[:count]
            if count > 1:
                edges.update(
                    [(a, b) if a < b else (b, a) for a, b in zip(cycle, cycle[1:] + cycle[:1], strict=True)]
                )
            if count > 2:
                polygons.append(tuple(cycle))
                cut.append(plane >= len(self._forms))
        return np.array(sorted(edges), dtype=np.int64).reshape(-1, 2), tuple(polygons), tuple(cut)


def _plane_frames(normals: FloatArray) -> NDArray[np.complex128]:
    """(planes, n): a complex coordinate on each plane that turns anticlockwise, seen from outside."""
    if normals.shape[1] != 4:
        return np.array([[0, 1, 1j][: normals.shape[1]]])
    outward = normals[:, 1:] - normals[:, :1]
    outward /= np.maximum(np.abs(outward).max(axis=1, keepdims=True), 1e-300)
    first = np.cross(outward, np.eye(3)[np.abs(outward).argmin(axis=1)])
    return np.hstack([np.zeros((len(normals), 1)), first + 1j * np.cross(outward, first)])
