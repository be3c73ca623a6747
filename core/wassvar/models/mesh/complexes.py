"""Simplicial complexes of any dimension, cut by splitting edges so that no cracks open."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import combinations, permutations

import numpy as np

from wassvar.base.arrays import BoolArray, FloatArray, IntArray

SiteFunction = Callable[[FloatArray], FloatArray]
"""A function of the vertices of a complex, which are called sites: (v, d) in, (v,) out."""

_ZERO = 1e-13
"""A value this small beside the largest is a zero that rounding has moved."""


@dataclass(frozen=True, eq=False)
class Complex:
    """Segments, triangles or tetrahedra that meet face to face."""

    sites: FloatArray  # (v, d)
    simplices: IntArray  # (s, m)

    def keeping(self, chosen: BoolArray) -> "Complex":
        """Some of the simplices, with only the sites that they use."""
        simplices = self.simplices[chosen]
        used = np.zeros(len(self.sites), dtype=bool)
        used[simplices] = True
        return Complex(self.sites[used], (np.cumsum(used) - 1)[simplices])

    def faces(self, corners: int) -> tuple[IntArray, IntArray]:
        """The distinct faces (f, corners), and how many simplices hold each."""
        choices = list(combinations(range(self.simplices.shape[1]), corners))
        faces = np.sort(self.simplices[:, choices].reshape(-1, corners), axis=1)
        keys = faces @ len(self.sites) ** np.arange(corners, dtype=np.int64)
        _, first, counts = np.unique(keys, return_index=True, return_counts=True)
        return faces[first], counts

    def edges(self) -> IntArray:
        """The distinct edges (e, 2), the lower index first."""
        return self.faces(2)[0]

    def split(self, edges: IntArray, sites: FloatArray) -> "Complex":
        """Put a new site on each of these distinct edges. All simplices split their longest edge first."""
        if not len(edges):
            return self
        total = len(self.sites) + len(edges)
        keys = edges.min(axis=1) * total + edges.max(axis=1)
        by_key = np.argsort(keys)
        keys = keys[by_key]
        lengths = np.linalg.norm(self.sites[edges[:, 0]] - self.sites[edges[:, 1]], axis=1)
        ranks = np.argsort(np.argsort(lengths))[by_key]
        pairs = np.array(list(combinations(range(self.simplices.shape[1]), 2)))
        finished, pending = [], self.simplices
        while len(pending):
            starts, ends = pending[:, pairs[:, 0]], pending[:, pairs[:, 1]]
            wanted = np.minimum(starts, ends) * total + np.maximum(starts, ends)
            found = np.minimum(np.searchsorted(keys, wanted), len(keys) - 1)
            priorities = np.where(keys[found] == wanted, ranks[found], -1)
            marked = priorities.max(axis=1) >= 0
            finished.append(pending[~marked])
            chosen = priorities[marked].argmax(axis=1)
            rows = np.arange(len(chosen))
            middles = len(self.sites) + by_key[found[marked][rows, chosen]]
            halves = np.stack([pending[marked]] * 2)
            halves[0, rows, pairs[chosen, 0]] = halves[1, rows, pairs[chosen, 1]] = middles
            pending = halves.reshape(-1, pending.shape[1])
        return Complex(np.concatenate([self.sites, sites]), np.concatenate(finished or [pending]))

    def bisect(self, edges: IntArray) -> "Complex":
        """Split these edges in the middle."""
        return self.split(edges, self.sites[edges].mean(axis=1))

    def where_nonnegative(self, field: SiteFunction) -> "Complex":
        """The part on which the field is at least zero. The new sites are zeros of the field."""
        if not len(self.simplices):
            return self
        signs = _signs(field(self.sites))
        if signs.min() >= 0:
            return self
        cut, signs = self._cut(field, signs, 12)
        return cut.keeping(signs[cut.simplices].min(axis=1) >= 0)

    def zero_set(self, field: SiteFunction, steps: int = 12) -> "Complex":
        """Where the field changes sign, one dimension down. Each step of bisection sharpens the sites."""
        corners = self.simplices.shape[1] - 1
        if not len(self.simplices):
            return Complex(self.sites, self.simplices[:, :corners])
        signs = _signs(field(self.sites))
        at_corners = signs[self.simplices]
        near = Complex(self.sites, self.simplices[np.abs(at_corners.sum(axis=1)) <= corners])
        cut, signs = near._cut(field, signs, steps)
        zeros = signs[cut.simplices] == 0
        touching = zeros.sum(axis=1) == corners
        faces = Complex(cut.sites, cut.simplices[touching][zeros[touching]].reshape(-1, corners))
        distinct = faces.faces(corners)[0]
        return Complex(cut.sites, distinct).keeping(np.ones(len(distinct), dtype=bool))

    def _cut(self, field: SiteFunction, signs: IntArray, steps: int) -> tuple["Complex", IntArray]:
        edges = self.edges()
        edges = edges[signs[edges[:, 0]] * signs[edges[:, 1]] < 0]
        if not len(edges):
            return self, signs
        zeros = find_zeros(field, self.sites[edges[:, 0]], self.sites[edges[:, 1]], steps)
        return self.split(edges, zeros), np.concatenate([signs, np.zeros(len(edges), dtype=np.int64)])


def lattice(groups: Sequence[int], steps: int) -> Complex:
    """Kuhn's triangulation of a product of simplices of these dimensions, `steps` steps to an edge."""
    dimension = sum(groups)
    # In the partial sums of a group's coordinates its simplex is 0 <= y1 <= y2 <= ... <= 1.
    sums = np.indices((steps + 1,) * dimension).reshape(dimension, -1).T
    starts = np.cumsum([0, *groups])
    counts = np.concatenate(
        [np.diff(sums[:, start : start + size], axis=1, prepend=0) for start, size in zip(starts, groups)],  # noqa: B905
        axis=1,
    )
    strides = (steps + 1) ** np.arange(dimension - 1, -1, -1)
    paths = np.array([np.cumsum([0, *order]) for order in permutations(strides)])
    simplices = (np.flatnonzero(sums.max(axis=1) < steps)[:, None, None] + paths).reshape(-1, dimension + 1)
    return Complex(counts / steps, simplices).keeping((counts.min(axis=1) >= 0)[simplices].all(axis=1))


def find_zeros(field: SiteFunction, starts: FloatArray, ends: FloatArray, steps: int) -> FloatArray:
    """A zero on each segment whose ends differ in sign, by bisection and a last secant step."""
    at_start, at_end = field(starts), field(ends)
    for _ in range(steps):
        middles = (starts + ends) / 2
        at_middle = field(middles)
        beyond = at_middle * np.sign(at_start) > 0
        starts, at_start = np.where(beyond[:, None], middles, starts), np.where(beyond, at_middle, at_start)
        ends, at_end = np.where(beyond[:, None], ends, middles), np.where(beyond, at_end, at_middle)
    zeros: FloatArray = starts + (at_start / (at_start - at_end))[:, None] * (ends - starts)
    return zeros


def _signs(values: FloatArray) -> IntArray:
    return np.array(np.sign(values) * (np.abs(values) > _ZERO * np.abs(values).max()), dtype=np.int64)
