"""A mesh of the model, cut into its pieces by the walls of the mixed subdivision."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from wassvar.base.arrays import BoolArray, Edge, FloatArray, IntArray
from wassvar.pictures.primitives.cutting import clip_triangles, clipped_level_lines, share_out_segments
from wassvar.transport.triangulation import Triangulation, cached_by_cells

MOST_STATES = 6
"""Beyond this the cells are too many to tell apart in a picture."""

_NUDGE = 1e-7
"""How far μ steps aside, so that no wall holds a vertex of the mesh and no two walls coincide."""


@dataclass(frozen=True, eq=False)
class Pieces:
    """Segments or triangles, each within one cell."""

    corners: FloatArray  # (p, 2 or 3, d) sites
    labels: IntArray  # (p,)


@dataclass(frozen=True, eq=False)
class Borders:
    """Segments along which a surface passes from one cell into another."""

    ends: FloatArray  # (s, 2, d) sites
    labels: IntArray  # (s, 2): the cell on either side
    creases: BoolArray  # (s,): whether W changes its formula there, and not only the plan its support


class CellInequalities:
    """The half-spaces ν(S) ≥ μ(T) that bound the cells inside the simplex. The first is always true."""

    def __init__(self, triangulation: Triangulation) -> None:
        n = triangulation.size
        balance = np.repeat([1, -1], n)
        flows = triangulation.flows
        flows = flows + ((flows * balance).min(axis=2, keepdims=True) < 0) * balance
        inner = flows[..., n:].any(axis=2) & ~flows[..., :n].all(axis=2)
        places = {(1,) * n + (0,) * n: 0}
        sides = [
            [places.setdefault(tuple(flow), len(places)) for flow in cell[chosen].tolist()]
            for cell, chosen in zip(flows, inner, strict=True)
        ]
        most = max(map(len, sides))
        self._forms = np.array(list(places), dtype=np.float64)
        self._sides = np.array([row + [0] * (most - len(row)) for row in sides], np.int64)  # (cells, most)
        self._incidence = np.zeros((len(sides), len(places)), dtype=np.float32)
        self._incidence[np.arange(len(sides))[:, None], self._sides] = 1
        self._aside = np.sqrt(np.arange(2, n + 2) + 0.3) / np.sqrt(np.arange(2, n + 2) + 0.3).sum()

        holders: dict[tuple[Edge, ...], list[tuple[int, int]]] = {}
        for index, cell in enumerate(triangulation.cells):
            for k, side in zip(np.flatnonzero(inner[index]).tolist(), sides[index], strict=True):
                holders.setdefault(cell.support[:k] + cell.support[k + 1 :], []).append((index, side))
        facets = np.array(list(holders.values()))
        coarse = np.array([cell.coarse for cell in triangulation.cells])
        first, second = facets[:, :, 0].T
        self._facet_labels, self._creases = facets[:, :, 0] + 1, coarse[first] != coarse[second]
        # For each facet: the half-space whose wall it lies in, and then the others of one of its cells.
        others = np.where(self._sides[first] == facets[:, :1, 1], 0, self._sides[first])
        self._facet_sides = np.column_stack([facets[:, 0, 1], np.sort(others)[:, 1:]])
        # (2 half-spaces, facets): a triangle misses a facet if it is all outside a half-space of either
        # cell, or all inside the one whose wall holds the facet.
        own = np.eye(len(places), dtype=np.float32)[self._facet_sides[:, 0]]
        self._misses = np.hstack([self._incidence[first] + self._incidence[second], own]).T.copy()

    def borders(self, mu: FloatArray, sites: FloatArray, triangles: IntArray) -> Borders:
        """Where the triangles meet the walls."""
        heights = sites[:, : len(mu)].dot(self._at(mu).T)
        inside = self._corners_inside(heights, triangles)
        wholly = np.concatenate([inside == 0, inside == 3], axis=1, dtype=np.float32)
        (pairs,) = (wholly.dot(self._misses).ravel() == 0.0).nonzero()
        chosen, facets = np.divmod(pairs, len(self._creases))
        crossed = triangles[chosen]
        weights, kept = clipped_level_lines(heights, crossed, self._facet_sides.take(facets, 0))
        facets, ends = facets[kept], weights @ sites.take(crossed.take(kept, 0), 0)
        return Borders(ends, self._facet_labels.take(facets, 0), self._creases[facets])

    def cut(self, mu: FloatArray, sites: FloatArray, simplices: IntArray) -> Pieces:
        """Share out segments (s, 2) or triangles (t, 3) among the cells, in their order."""
        heights = sites[:, : len(mu)].dot(self._at(mu).T)
        if simplices.shape[1] == 2:
            ends, cells = share_out_segments(sites, heights, np.ascontiguousarray(simplices), self._sides)
            return Pieces(ends, cells + 1)
        outside = self._corners_inside(heights, simplices) == 0
        (pairs,) = (outside.astype(np.float32).dot(self._incidence.T).ravel() == 0.0).nonzero()
        owners, cells = np.divmod(pairs, len(self._sides))
        triangles = simplices[owners]
        places = (heights.shape[1] * triangles)[:, :, None] + self._sides[cells][:, None]
        parts, kept = clip_triangles(sites.take(triangles, 0), heights.take(places))
        return Pieces(parts, cells[kept] + 1)

    @staticmethod
    def _corners_inside(heights: FloatArray, simplices: IntArray) -> NDArray[np.uint8]:
        """(simplices, half-spaces): how many corners lie in each, given the heights of the vertices."""
        counts: NDArray[np.uint8] = np.add.reduce(
            (heights > 0.0).view(np.uint8).take(simplices.T, 0), 0, np.uint8
        )
        return counts

    def _at(self, mu: FloatArray) -> FloatArray:
        """(half-spaces, n): as forms in ν alone, since Σν = 1."""
        n = len(mu)
        offsets: FloatArray = self._forms[:, n:] @ (mu + _NUDGE * (self._aside - mu))
        return self._forms[:, :n] + offsets[:, None]


inequalities_of = cached_by_cells(CellInequalities)
