"""The mixed subdivision: the triangulation of Δ×Δ, restricted to μ×Δ, for three or four states.

A cell is the Minkowski sum over the columns j of μⱼ times the face of Δ on the rows that j meets. A vertex
sends each column whole to one row, so the combinatorics do not depend on μ and the vertices are linear in it.
"""

from dataclasses import dataclass
from itertools import combinations, product

import numpy as np

from wassvar.base.arrays import FloatArray, IntArray
from wassvar.transport.triangulation import Cell, Triangulation, cached_by_cells

_Choice = tuple[int, ...]
"""A vertex, as the row that each column is sent to."""


@dataclass(frozen=True, eq=False)
class CellShape:
    """One cell as a polytope, in indices of the subdivision's vertices."""

    is_corner: bool  # whether it is a triangle or a tetrahedron, as under a metric the corner cells are
    vertices: tuple[int, ...]
    edges: tuple[tuple[int, int], ...]
    polygons: tuple[tuple[int, ...], ...]  # the facets; on three states, the cell itself


@dataclass(frozen=True, eq=False)
class Subdivision:
    """The cells for every μ at once. Where μ has a zero entry some of them are flat.

    Polygons run anticlockwise, seen from outside their cell, in any drawing of the simplex in which the edges
    from the first corner to the others form a right-handed frame.
    """

    shapes: tuple[CellShape, ...]  # in the order of the labels
    vertex_maps: FloatArray  # (vertices, n, n): a vertex is this matrix times μ
    edges: IntArray  # (edges, 2): each once

    def vertices(self, mu: FloatArray) -> FloatArray:
        """(vertices, n): the points ν."""
        return self.vertex_maps @ mu


@cached_by_cells
def subdivide(triangulation: Triangulation) -> Subdivision:
    """Work out the shape of each cell."""
    n = triangulation.size
    summands = [_summands(cell, n) for cell in triangulation.cells]
    choices = sorted({choice for faces in summands for choice in product(*faces)})
    places = {choice: place for place, choice in enumerate(choices)}
    shapes = tuple(_shape(faces, places) for faces in summands)
    edges = sorted({edge for shape in shapes for edge in shape.edges})
    return Subdivision(shapes, np.eye(n)[np.array(choices)].transpose(0, 2, 1).copy(), np.array(edges))


def _summands(cell: Cell, n: int) -> list[tuple[int, ...]]:
    """For each column of a cell's plan, the rows in its support: one summand of the Minkowski sum."""
    return [tuple(i for i, j in cell.support if j == column) for column in range(n)]


def _shape(summands: list[tuple[int, ...]], places: dict[_Choice, int]) -> CellShape:
    corners = list(product(*summands))
    if len(summands) == 4:
        facets = [
            [corner for corner in corners if corner[column] != row]
            for column, rows in enumerate(summands)
            for row in rows
            if len(rows) > 1
        ]
    else:
        facets = [corners] if len(summands) == 3 else []
    return CellShape(
        len(corners) == len(summands) > 2,
        tuple(places[corner] for corner in corners),
        tuple(
            (places[one], places[other])
            for one, other in combinations(corners, 2)
            if sum(a != b for a, b in zip(one, other, strict=True)) == 1
        ),
        tuple(tuple(places[corner] for corner in _anticlockwise(facet, corners)) for facet in facets),
    )


def _anticlockwise(facet: list[_Choice], cell: list[_Choice]) -> list[_Choice]:
    cycle = facet if len(facet) == 3 else [facet[0], facet[1], facet[3], facet[2]]
    inside = [corner for corner in cell if corner not in facet][:1]
    # With the inner point first, the determinant is the signed volume of the cone from it over the facet.
    points = [[corner.count(row) for row in range(len(corner))] for corner in inside + cycle[:3]]
    return cycle if np.linalg.det(points) > 0 else cycle[::-1]
