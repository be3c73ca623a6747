"""The part of the simplex that a map covers: all of the triangle, or a plane section of the tetrahedron."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import combinations

import numpy as np
from numpy.typing import ArrayLike

from wassvar.base.arrays import BoolArray, Distribution, FloatArray
from wassvar.base.rationals import read_distribution
from wassvar.base.tolerances import FRACTION_ROUNDING, MASS_ROUNDING, POINT_TOLERANCE
from wassvar.models.mesh.complexes import Complex

_NARROWEST = 1e-3  # a section thinner than this is not mapped
_FINEST_NORMAL = 360  # the largest entry
_LONGEST_DENOMINATOR = 10**7


@dataclass(frozen=True)
class Plane:
    """The μ with ⟨normal, μ⟩ = level. On three states the normal is zero, so that is every μ."""

    normal: tuple[int, ...]  # coprime
    level: Fraction

    @classmethod
    def through(cls, mu: Distribution, normal: Sequence[float]) -> "Plane":
        """The plane through μ with this normal, rounded. Equal entries give no plane; μ₁ is then fixed."""
        if len(mu) == 3:
            return cls((0, 0, 0), Fraction(0))
        whole = all(abs(weight) <= _FINEST_NORMAL and weight == round(weight) for weight in normal)
        weights = [round(w if whole else w / max(map(abs, normal)) * _FINEST_NORMAL) for w in normal]
        if len(set(weights)) == 1:
            weights = [1, 0, 0, 0]
        weights = [weight // math.gcd(*weights) for weight in weights]
        level = sum((weight * mass for weight, mass in zip(weights, mu, strict=True)), Fraction(0))
        # A μ on a tie line may be on the plane only up to rounding, and it still names the same one.
        return cls(tuple(weights), level.limit_denominator(_LONGEST_DENOMINATOR // 10))

    @property
    def size(self) -> int:
        """The number of states."""
        return len(self.normal)

    @cached_property
    def corners(self) -> FloatArray:
        """(k, n): the polygon's vertices, anticlockwise once flattened; none if it is too thin to map."""
        eye = np.eye(self.size)
        heights = [weight - self.level for weight in self.normal]
        points = [eye[i] for i, height in enumerate(heights) if height == 0]
        for i, j in combinations(range(self.size), 2):
            if heights[i] * heights[j] < 0:
                points.append(eye[i] + float(heights[i] / (heights[i] - heights[j])) * (eye[j] - eye[i]))
        spokes = self.flatten(np.array(points) - np.mean(points, axis=0))
        if len(points) < 3 or np.linalg.svd(spokes)[1][1] < _NARROWEST:
            return np.empty((0, self.size))
        corners: FloatArray = np.array(points)[np.arctan2(spokes[:, 1], spokes[:, 0]).argsort()]
        return corners

    @cached_property
    def diameter(self) -> float:
        """The greatest Euclidean distance between two of its distributions."""
        return float(np.linalg.norm(self.corners[:, None] - self.corners, axis=2).max(initial=0.0))

    def heights(self, mus: FloatArray) -> FloatArray:
        """⟨normal, μ⟩ − level for each μ of (..., n)."""
        return np.asarray(mus @ np.array(self.normal, dtype=float) - float(self.level))

    def holds(self, mus: FloatArray) -> BoolArray:
        """Whether each μ of (..., n) lies on the plane, up to rounding."""
        return np.abs(self.heights(mus)) <= POINT_TOLERANCE

    def flatten(self, mus: FloatArray) -> FloatArray:
        """(..., n) to coordinates (..., 2) in the plane, with lengths kept."""
        return mus @ self._axes.T

    def lift(self, points: FloatArray) -> FloatArray:
        """The inverse of `flatten`."""
        mus: FloatArray = self.corners[0] + (points - self.flatten(self.corners[0])) @ self._axes
        return mus

    def section(self, simplices: FloatArray) -> FloatArray:
        """(s, k − 1, n): where the plane cuts segments or triangles (t, k, n) that do not lie in it."""
        crossing = simplices[~self.holds(simplices).all(axis=1)]
        corners = np.arange(crossing[..., 0].size).reshape(crossing.shape[:2])
        cut = Complex(crossing.reshape(-1, self.size), corners).zero_set(self.heights, steps=0)
        return cut.sites[cut.simplices]

    def reached_from(self, mu: FloatArray) -> FloatArray:
        """The point of the plane straight across from μ, as far as the simplex allows."""
        normal = np.array(self.normal, dtype=float)
        free, moved = np.ones(self.size, dtype=bool), mu.copy()
        while True:
            rows = np.array([np.ones(self.size), normal])[:, free]
            moved[free] += np.linalg.lstsq(rows, [1, float(self.level)] - rows @ moved[free])[0]
            if moved.min() >= -POINT_TOLERANCE:
                return np.maximum(moved, 0.0)
            free[moved.argmin()], moved[moved.argmin()] = False, 0.0

    def rounded(self, mus: FloatArray, denominators: FloatArray) -> FloatArray:
        """(denominators, choices, m, n): points of the plane near each μ (m, n), some outside the simplex.

        Two masses, chosen in every way, get the denominator. The others follow from them.
        """
        masses = np.rint(mus * denominators[:, None, None]) / denominators[:, None, None]
        points = [masses[..., pair] @ slopes + origin for pair, slopes, origin in self._charts]
        return np.stack(points, axis=1)

    def tidy(self, mu: FloatArray, denominators: Sequence[int], radii: ArrayLike) -> Distribution | None:
        """A point of the plane in simple fractions near μ, or None.

        It has the first of the denominators for which such a point lies within the matching radius.
        """
        points = self.rounded(mu[None], np.array(denominators, dtype=float))[:, :, 0]
        distances = np.linalg.norm(points - mu, axis=2)
        on_same_faces = (np.abs(points[..., mu < POINT_TOLERANCE]) < MASS_ROUNDING).all(axis=2)
        fitting = (
            (distances <= np.reshape(radii, (-1, 1))) & (points.min(axis=2) > -MASS_ROUNDING) & on_same_faces
        )
        if not fitting.any():
            return None
        row = fitting.any(axis=1).argmax()
        return min(
            map(self.exact, points[row, fitting[row]]), key=lambda m: math.lcm(*(x.denominator for x in m))
        )

    def exact(self, mu: FloatArray) -> Distribution:
        """μ in fractions: the simple ones that it was rounded from, if any, and else digit for digit."""
        masses = [Fraction(max(mass, 0.0)).limit_denominator(_LONGEST_DENOMINATOR) for mass in mu.tolist()]
        if sum(masses) == 1 and np.abs(np.array(masses, dtype=float) - mu).max() < FRACTION_ROUNDING:
            return tuple(masses)
        return read_distribution(np.where(mu > MASS_ROUNDING, mu, 0.0).tolist())

    @cached_property
    def _axes(self) -> FloatArray:
        """The unit vectors (2, n) to the right and upwards in the plane. Up is towards a vertex."""
        fixed = np.array([np.ones(self.size), self.normal])
        along = np.eye(self.size) - np.linalg.pinv(fixed) @ fixed
        up = along[(along.diagonal() > along.diagonal().max() / 2).argmax()]
        rows = np.vstack([fixed[: self.size - 2], up])
        right = np.linalg.svd(rows)[2][-1]
        turn = np.sign(np.linalg.det(np.vstack([rows, right]))) * (-1) ** (self.size - 1)
        return np.array([turn * right, up / np.linalg.norm(up)])

    @cached_property
    def _charts(self) -> list[tuple[list[int], FloatArray, FloatArray]]:
        """For each pair of masses that are coordinates on the plane: μ as an affine function of them."""
        charts = []
        for pair in map(list, combinations(range(self.size), 2)):
            rows = np.vstack([np.eye(self.size)[pair], np.ones(self.size), self.normal])[: self.size]
            if abs(np.linalg.det(rows)) > 0.5:
                inverse = np.linalg.inv(rows).T
                charts.append(
                    (pair, inverse[:2], np.array([1, float(self.level)])[: self.size - 2] @ inverse[2:])
                )
        return charts


def distances_to_segments(points: FloatArray, segments: FloatArray) -> FloatArray:
    """The Euclidean distances from points (..., k) to segments (..., 2, k), which are broadcast together."""
    offsets, ways = points - segments[..., 0, :], segments[..., 1, :] - segments[..., 0, :]
    shares = (offsets * ways).sum(axis=-1) / np.maximum((ways**2).sum(axis=-1), np.finfo(float).tiny)
    return np.asarray(np.linalg.norm(offsets - np.clip(shares, 0.0, 1.0)[..., None] * ways, axis=-1))
