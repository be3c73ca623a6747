"""Where on the screen μ can go, and which μ lies under a pixel."""

from dataclasses import dataclass
from itertools import combinations

import numpy as np

from wassvar.arrays import FloatArray
from wassvar_gui.figure.camera import Projection

_EDGE_ON = 1e-6  # square pixels: a smaller triangle is met only at its edges
_ON_EDGE = 1e-9  # a weight this far below zero still counts as zero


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

    `corners` (k, n) are its vertices, a polygon's in order; `positions` (k, 3) are their places in the figure.
    """

    def __init__(
        self, corners: FloatArray, positions: FloatArray, projection: Projection, *, solid: bool = False
    ) -> None:
        self.solid = solid
        self._corners, self._positions, self._projection = corners, positions, projection
        self._embedding = np.linalg.pinv(corners, rcond=1e-10) @ positions
        self._pixels = projection.project(positions)[:, :2]
        self._depths = -positions @ projection.rotation[2]
        self._shrinking = 1 / (positions @ projection.matrix[3, :3] + projection.matrix[3, 3])
        count = len(corners)
        fan = [(0, k, k + 1) for k in range(1, count - 1)]
        self._triangles = np.array(list(combinations(range(count), 3)) if solid else fan, np.int64).reshape(
            -1, 3
        )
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
        weights = self._in_triangles(pixel)
        if not len(weights):
            weights = self._on_nearest_edge(pixel)
        # Weights on the screen become weights in space once perspective is undone.
        weights = weights * self._shrinking
        weights /= weights.sum(axis=1, keepdims=True)
        depths = weights @ self._depths
        ends = [int(depths.argmin()), int(depths.argmax())]
        return Chord(np.maximum(weights[ends] @ self._corners, 0.0), *depths[ends].tolist())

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

    def _in_triangles(self, pixel: FloatArray) -> FloatArray:
        """(hits, k): weights on the corners that give the pixel, for each triangle that covers it."""
        arms = self._pixels[self._triangles] - pixel  # (t, 3, 2)
        first, second = arms[:, [1, 2, 0]], arms[:, [2, 0, 1]]
        areas = first[..., 0] * second[..., 1] - first[..., 1] * second[..., 0]
        whole = areas.sum(axis=1, keepdims=True)
        shares = np.divide(areas, whole, out=np.full_like(areas, -1.0), where=np.abs(whole) > _EDGE_ON)
        hit = (shares >= -_ON_EDGE).all(axis=1)
        weights = np.zeros((int(hit.sum()), len(self._corners)))
        weights[np.arange(len(weights))[:, None], self._triangles[hit]] = np.maximum(shares[hit], 0.0)
        return weights

    def _on_nearest_edge(self, pixel: FloatArray) -> FloatArray:
        starts = self._pixels[self._edges[:, 0]]
        ways = self._pixels[self._edges[:, 1]] - starts
        shares = np.clip(
            ((pixel - starts) * ways).sum(axis=1) / np.maximum((ways**2).sum(axis=1), 1e-12), 0, 1
        )
        best = int(((starts + shares[:, None] * ways - pixel) ** 2).sum(axis=1).argmin())
        weights = np.zeros((1, len(self._corners)))
        np.add.at(weights[0], self._edges[best], (1 - shares[best], shares[best]))
        return weights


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
