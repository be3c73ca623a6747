"""Which models each solver takes."""

import math

import numpy as np

from wassvar.base.limits import (
    MAX_CHART_PARAMETERS,
    MAX_CHART_STATES,
    MAX_CONTROL_POINTS,
    MAX_EQUATION_STATES,
    MAX_SURFACE_DEGREE,
    MAX_SURFACE_TERMS,
    MAX_SURFACE_WORK,
)
from wassvar.models.kinds import Implicit, Model, Parametrised


def suits_cells(model: Parametrised | Implicit) -> bool:
    """Whether it is a curve, or a surface whose elimination takes seconds and not minutes."""
    if isinstance(model, Implicit):
        return model.size <= MAX_EQUATION_STATES and not is_whole_simplex(model)
    if len(model.parameters) != 2:
        return len(model.parameters) == 1
    terms = {monomial for numerator in model.numerators for monomial in numerator.monoms()}
    degree = max(map(sum, terms))
    if len(terms) > MAX_SURFACE_TERMS or degree > MAX_SURFACE_DEGREE:
        return False
    if len(terms) * degree**4 <= MAX_SURFACE_WORK:
        return True
    from scipy.spatial import ConvexHull

    # By Kushnirenko's theorem, twice the area of the Newton polygon bounds the points on two walls.
    polygon = ConvexHull(np.array([*terms, (0, 0), (1, 0), (0, 1)], dtype=float))
    return len(terms) * round(2 * float(polygon.volume)) ** 2 <= MAX_SURFACE_WORK


def has_small_form(model: Parametrised) -> bool:
    """Whether it has so few parameters and states that its dense Bernstein form can be searched."""
    if len(model.parameters) > MAX_CHART_PARAMETERS or model.size > MAX_CHART_STATES:
        return False
    degrees = zip(*(numerator.degrees() for numerator in model.numerators), strict=True)
    return math.prod(max(column) + 1 for column in degrees) <= MAX_CONTROL_POINTS


def suits_charts(model: Parametrised) -> bool:
    """Whether it is small, and may have poles, base points or spare parameters, which charts remove."""
    plain = model.size > MAX_EQUATION_STATES and model.denominator.is_constant() and model.terms.is_monomial
    unused = not model.terms.exponents[:, model.terms.free].any(axis=0).all()
    return (unused or not plain) and has_small_form(model)


def is_whole_simplex(model: Model) -> bool:
    """Whether the model is given by equations that hold in the whole tetrahedron."""
    if not isinstance(model, Implicit) or model.size != MAX_EQUATION_STATES:
        return False
    *free, _ = model.polynomials[0].context().gens()
    return all(
        polynomial.compose(*free, 1 - sum(free[1:], free[0])).is_zero() for polynomial in model.polynomials
    )
