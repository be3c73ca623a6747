"""Where on the screen μ can go, and which μ lies under a pixel."""

import math
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from wassvar.base.arrays import FloatArray
from wassvar.pictures.primitives.camera import Projection

_EDGE_ON = 1e-6  # square pixels: a smaller triangle is met only at its edges
_ON_EDGE = 1e-9  # a weight this far below zero still counts as zero

_Weights = tuple[tuple[int, float], ...]
"""A point of the screen as a mean of some corners: each one's index and weight."""


@dataclass(frozen=True, eq=False)
class Chord:
    """The stretch of a line of sight on which μ can lie. Depths grow away from the eye."""

    ends: FloatArray  # (2, n): the nearest μ and the farthest
    near: float
    far: float

    def clamp(self, depth: float) -> float:
        return min(max(depth, self.near), self.far)

    def share(self, depth: float) -> float:
        """How far along the chord this depth is, from 0 to 1."""
        return (self.clamp(depth) - self.near) / (self.far - self.near) if self.far > self.near else 0.0

    def at(self, depth: float) -> FloatArray:
        """The μ of the chord nearest to this depth."""
        share = self.share(depth)
        return np.asarray((1 - share) * self.ends[0] + share * self.ends[1])


class Reach:
    """A convex set of distributions as a view shows it: the tetrahedron if `solid`, else a polygon.

    `corners` (k, n) are its vertices, a polygon's in order; `positions` (k, 3) are their places in space.
    """

    def __init__(
        self, corners: FloatArray, positions: FloatArray, projection: Projection, *, solid: bool = False
    ) -> None:
        self.solid = solid
        self._corners, self._positions, self._projection = np.maximum(corners, 0.0), positions, projection
        self._embedding = np.linalg.pinv(corners, rcond=1e-10) @ positions
        self._pixels = projection.project(positions)[:, :2]
        self._depths = -positions @ projection.rotation[2]
        # A drag asks for a chord at every step, and on so few numbers lists are quicker than arrays.
        self._spots: list[list[float]] = self._pixels.tolist()
        shrinking = 1 / (positions @ projection.matrix[3, :3] + projection.matrix[3, 3])
        self._shrinking: list[float] = shrinking.tolist()
        count = len(corners)
        fan = [(0, k, k + 1) for k in range(1, count - 1)]
        self._triangles = list(combinations(range(count), 3)) if solid else fan
        ring = [(k, (k + 1) % count) for k in range(count)]
        self._edges = np.array(list(combinations(range(count), 2)) if solid else ring)
        on_screen, apart = (self._spans(points).max() for points in (self._pixels, corners))
        self.pixel = float(apart / max(on_screen, 1.0))
        """About the distance between distributions that are drawn one pixel apart."""
        self.pixel_depth = float(self._spans(positions).max() / max(on_screen, 1.0))
        """About the depth that is as long as a pixel is wide."""

    def locate(self, mu: FloatArray) -> tuple[FloatArray, float]:
        """The pixel (2,) and the depth of a distribution."""
        position = mu @ self._embedding
        return self._projection.project(position)[:2], float(-position @ self._projection.rotation[2])

    def chord(self, pixel: FloatArray) -> Chord:
        """What lies under the pixel, or else the point of the outline that is nearest to it."""
        x, y = pixel.tolist()
        weights = np.array([self._in_space(hit) for hit in self._in_triangles(x, y) or [self._on_edge(x, y)]])
        depths = (weights @ self._depths).tolist()
        near, far = min(depths), max(depths)
        return Chord(weights.take((depths.index(near), depths.index(far)), axis=0) @ self._corners, near, far)

    def section(self, depth: float) -> FloatArray:
        """(m, 2): the pixels, in order, of the outline of the points at this depth."""
        starts, ends = self._edges[np.prod(self._depths[self._edges] - depth, axis=1) < 0].T
        if not len(starts):
            return np.empty((0, 2))
        shares = (depth - self._depths[starts]) / (self._depths[ends] - self._depths[starts])
        points = self._positions[starts] + shares[:, None] * (self._positions[ends] - self._positions[starts])
        pixels = self._projection.project(points)[:, :2]
        return np.asarray(pixels[np.argsort(np.arctan2(*(pixels - pixels.mean(axis=0)).T))])

    def _spans(self, points: FloatArray) -> FloatArray:
        return np.asarray(np.linalg.norm(points[self._edges[:, 0]] - points[self._edges[:, 1]], axis=1))

    def _in_triangles(self, x: float, y: float) -> list[_Weights]:
        """The pixel in each triangle that covers it."""
        hits: list[_Weights] = []
        for i, j, k in self._triangles:
            (ax, ay), (bx, by), (cx, cy) = self._spots[i], self._spots[j], self._spots[k]
            whole = (bx - ax) * (cy - ay) - (by - ay) * (cx - ax)
            if abs(whole) > _EDGE_ON:
                first = ((bx - x) * (cy - y) - (by - y) * (cx - x)) / whole
                second = ((cx - x) * (ay - y) - (cy - y) * (ax - x)) / whole
                if min(first, second, 1 - first - second) >= -_ON_EDGE:
                    hits.append(((i, first), (j, second), (k, 1 - first - second)))
        return hits

    def _on_edge(self, x: float, y: float) -> _Weights:
        """The nearest point of any edge."""
        nearest = []
        for i, j in self._edges.tolist():
            (ax, ay), (bx, by) = self._spots[i], self._spots[j]
            along = ((x - ax) * (bx - ax) + (y - ay) * (by - ay)) / max(
                (bx - ax) ** 2 + (by - ay) ** 2, 1e-12
            )
            share = min(max(along, 0.0), 1.0)
            gap = math.hypot(ax + share * (bx - ax) - x, ay + share * (by - ay) - y)
            nearest.append((gap, ((i, 1 - share), (j, share))))
        return min(nearest)[1]

    def _in_space(self, on_screen: _Weights) -> list[float]:
        """A weight for every corner, with perspective undone."""
        weights = [0.0] * len(self._spots)
        for corner, weight in on_screen:
            weights[corner] += max(weight, 0.0) * self._shrinking[corner]
        total = sum(weights)
        return [weight / total for weight in weights]


@dataclass(frozen=True, eq=False)
class Grip:
    """A hold on μ: the pixel that it follows and the depth that it keeps where the simplex allows.

    The grip is not moved by snapping, so rounding errors do not add up along a gesture.
    """

    reach: Reach
    pixel: FloatArray
    depth: float
    chord: Chord

    @classmethod
    def on(cls, reach: Reach, mu: FloatArray) -> "Grip":
        pixel, depth = reach.locate(mu)
        return cls(reach, pixel, depth, reach.chord(pixel))

    @property
    def mu(self) -> FloatArray:
        return self.chord.at(self.depth)

    def moved_to(self, pixel: FloatArray) -> "Grip":
        return Grip(self.reach, pixel, self.depth, self.reach.chord(pixel))

    def pushed(self, pixels: float) -> "Grip":
        """Farther from the eye along the same line of sight, but not out of the simplex."""
        depth = self.chord.clamp(self.chord.clamp(self.depth) + pixels * self.reach.pixel_depth)
        return Grip(self.reach, self.pixel, depth, self.chord)
