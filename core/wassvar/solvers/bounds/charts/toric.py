"""Charts without base points for a model whose control points are nonnegative, such as a log-linear one.

In the odds t = x / (1 − x) of the cube's variables the coordinates are polynomials with positive
coefficients. Cut the normal fan of their Newton polytope into simplicial cones. On each cone one monomial
divides all the others, so once it is cancelled the denominator is positive on the whole chart.
"""

from collections.abc import Iterator
from dataclasses import replace
from math import comb, prod

import numpy as np
from flint import fmpq, fmpz_mat

from wassvar.base.arrays import IntArray
from wassvar.polynomials.bernstein import BernsteinBasis
from wassvar.polynomials.rings import Polynomial
from wassvar.solvers.bounds.charts.substitutions import Cone, CubePiece, control_points

_MAX_CONTROLS = 10_000
_MAX_DEGREE = 32
_MAX_CONES = 200

_OddsTerms = dict[tuple[int, ...], fmpq]


def cut_into_cones(whole: CubePiece) -> list[CubePiece]:
    """Pieces with the image of the whole cube. Empty if it needs none, or does not suit the method."""
    controls = control_points(whole.denominator).reshape(BernsteinBasis.spanning([whole.denominator]).shape)
    if controls[np.ix_(*[[0, -1]] * controls.ndim)].all():  # such a model has its base points on whole faces
        return []
    degrees = BernsteinBasis.spanning(whole.numerators).degrees
    in_odds = [_in_odds(numerator, degrees) for numerator in whole.numerators]
    if len({coefficient > 0 for terms in in_odds for coefficient in terms.values()}) > 1:
        return []
    exponents = np.array(sorted({monomial for terms in in_odds for monomial in terms}))
    # A variable that is left out is redundant: its odds are held at 1.
    axes = _independent_columns(exponents - exponents[0])
    if not axes:
        return []
    normals = _facet_normals(exponents[:, axes])
    rays = np.zeros((len(normals), len(degrees)), dtype=np.int64)
    rays[:, axes] = normals
    heights = exponents @ rays.T
    heights -= heights.min(axis=0)
    steps = np.gcd.reduce(heights, axis=0)
    widths = heights.max(axis=0) // steps
    faces = {frozenset(np.flatnonzero(row == 0).tolist()) for row in heights}
    simplices = [s for cone in _maximal(faces) for s in _triangulate(cone, len(axes), faces)]
    largest = max(prod(widths[simplex] + 1) for simplex in simplices)
    if len(simplices) > _MAX_CONES or largest > _MAX_CONTROLS or widths.max() > _MAX_DEGREE:
        return []
    ring, pieces = whole.denominator.context(), []
    for simplex in simplices:
        powers = np.zeros_like(exponents)
        powers[:, : len(axes)] = heights[:, simplex] // steps[simplex]
        images = dict(zip(map(tuple, exponents.tolist()), map(tuple, powers.tolist()), strict=True))
        numerators = [ring.from_dict({images[m]: c for m, c in terms.items()}) for terms in in_odds]
        cone = Cone(rays[simplex], steps[simplex], exponents)
        pieces.append(replace(CubePiece.of(numerators), cone=cone))
    return pieces


def _in_odds(polynomial: Polynomial, degrees: tuple[int, ...]) -> _OddsTerms:
    """The terms of the polynomial at x = t / (1 + t), with these powers of the 1 + t cleared."""
    terms: _OddsTerms = {
        tuple(map(int, monomial)): coefficient for monomial, coefficient in polynomial.terms()
    }
    for axis, degree in enumerate(degrees):
        spread: _OddsTerms = {}
        for monomial, coefficient in terms.items():
            spare = degree - monomial[axis]
            for more in range(spare + 1):
                raised = (*monomial[:axis], monomial[axis] + more, *monomial[axis + 1 :])
                spread[raised] = spread.get(raised, fmpq(0)) + coefficient * comb(spare, more)
        terms = {monomial: coefficient for monomial, coefficient in spread.items() if coefficient != 0}
    return terms


def _independent_columns(matrix: IntArray) -> list[int]:
    columns: list[int] = []
    for column in range(matrix.shape[1]):
        if fmpz_mat(matrix[:, [*columns, column]].tolist()).rank() > len(columns):
            columns.append(column)
    return columns


def _facet_normals(points: IntArray) -> IntArray:
    """The primitive inner normals of a polytope of full dimension, with small integer vertices."""
    k = points.shape[1]
    if k == 1:
        return np.array([[1], [-1]])
    from scipy.spatial import ConvexHull

    corners = points[ConvexHull(points).simplices]
    edges = corners[:, 1:] - corners[:, :1]
    minors = [(-1) ** axis * np.linalg.det(np.delete(edges, axis, axis=2)) for axis in range(k)]
    normals = np.rint(minors).astype(np.int64).T
    normals *= np.sign(((points.sum(axis=0) - len(points) * corners[:, 0]) * normals).sum(axis=1))[:, None]
    normals = normals[normals.any(axis=1)]
    primitive: IntArray = np.unique(normals // np.gcd.reduce(normals, axis=1)[:, None], axis=0)
    return primitive


def _maximal(sets: set[frozenset[int]]) -> list[frozenset[int]]:
    return sorted((each for each in sets if not any(each < other for other in sets)), key=sorted)


def _triangulate(cone: frozenset[int], dimension: int, fan: set[frozenset[int]]) -> Iterator[list[int]]:
    """Simplicial cones that fill a cone of the fan: its first ray joined to each facet that lacks it."""
    if len(cone) == dimension:
        yield sorted(cone)
        return
    for facet in _maximal({cone & other for other in fan} - {cone}):
        if min(cone) not in facet:
            yield from ([min(cone), *rest] for rest in _triangulate(facet, dimension - 1, fan))
