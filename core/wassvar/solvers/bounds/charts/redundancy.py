"""Dropping parameters that a model does not need.

If the model has fewer dimensions than parameters, a minimizer or a curve of them can come from a whole
surface of parameters, which would take millions of boxes to cover. Let a vector field run along the level
sets, with one component that is nowhere zero inside the cube. On each level set that variable is least on the
cube's boundary, so the facets alone give the whole model.
"""

from fractions import Fraction
from functools import reduce
from itertools import combinations

import numpy as np
from flint import fmpq, fmpq_mat

from wassvar.polynomials.bernstein import BernsteinBasis
from wassvar.polynomials.rings import Polynomial
from wassvar.solvers.bounds.charts.substitutions import CubePiece, Substitution, control_points

_MAX_CONTROLS = 700
_MAX_FIELD_CONTROLS = 20_000


def drop_redundancy(whole: CubePiece) -> list[CubePiece]:
    """Faces of the cube that have the same image as the whole, and fewer parameters to spare."""
    waiting, seen = [whole], set()
    pieces: list[CubePiece] = []
    while waiting:
        piece = waiting.pop()
        if (key := repr(piece.numerators)) in seen:
            continue
        seen.add(key)
        if _boundary_suffices(piece):
            spans = [(axis, Fraction(end), end) for axis in piece.used_axes for end in (0, 1)]
            waiting += [piece.part(Substitution((span,))) for span in spans]
        else:
            pieces.append(piece)
    return pieces


def _boundary_suffices(piece: CubePiece) -> bool:
    axes, denominator = piece.used_axes, piece.denominator
    if len(axes) < 3 or len(BernsteinBasis.spanning(piece.numerators)) > _MAX_CONTROLS:
        return False
    controls = control_points(denominator)
    if controls.min() <= 0 <= controls.max():  # the argument needs a map that is continuous
        return False
    jacobian = [
        [top.derivative(axis) * denominator - top * denominator.derivative(axis) for axis in axes]
        for top in piece.numerators
    ]
    # One spare parameter seldom does harm, and on a facet a true point of the model may show as a limit.
    enough = len(axes) - piece.has_limits
    rows = _spanning_rows(jacobian, enough)
    if not 0 < len(rows) < enough:
        return False
    for columns in combinations(range(len(axes)), len(rows) + 1):
        field = _cross_product([[row[column] for column in columns] for row in rows])
        if all(component.is_zero() for component in field):
            continue
        common = reduce(lambda divisor, component: divisor.gcd(component), field)
        field = [component / common for component in field]
        flows = (
            sum(row[column] * part for column, part in zip(columns, field, strict=True)) for row in jacobian
        )
        if any(map(_keeps_its_sign, field)) and all(flow == 0 for flow in flows):
            return True
    return False


def _spanning_rows(matrix: list[list[Polynomial]], enough: int) -> list[list[Polynomial]]:
    """Rows that span the others at one arbitrary point, or `enough` that are independent there."""
    variables = matrix[0][0].context().nvars()
    point = [fmpq(top, 1009) for top in np.random.default_rng(0).integers(1, 1009, variables).tolist()]
    rows: list[list[Polynomial]] = []
    values: list[list[fmpq]] = []
    for row in matrix:
        extended = [*values, [entry(*point) for entry in row]]
        if fmpq_mat(extended).rank() > len(rows):
            rows, values = [*rows, row], extended
        if len(rows) == enough:
            break
    return rows


def _cross_product(rows: list[list[Polynomial]]) -> list[Polynomial]:
    """A vector orthogonal to r rows of r + 1 entries: their signed minors."""
    if len(rows) == 1:
        return [rows[0][1], -rows[0][0]]
    minors = []
    for column in range(len(rows) + 1):
        first, *rest = (row[:column] + row[column + 1 :] for row in rows)
        terms = [entry * cofactor for entry, cofactor in zip(first, _cross_product(rest), strict=True)]
        minors.append(sum(terms[1:], terms[0]) * (-1) ** column)
    return minors


def _keeps_its_sign(polynomial: Polynomial) -> bool:
    """Whether it plainly has no zero inside the cube."""
    if polynomial.is_zero() or len(BernsteinBasis.spanning([polynomial])) > _MAX_FIELD_CONTROLS:
        return False
    controls = control_points(polynomial)
    return bool(controls.min() >= 0 or controls.max() <= 0)
