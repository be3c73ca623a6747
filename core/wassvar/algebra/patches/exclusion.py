"""A proof by bisection that a curved fold holds no minimizer, so that the flat patches hold them all."""

from collections.abc import Sequence
from fractions import Fraction

from wassvar.algebra.patches.cover import Fold
from wassvar.base.arrays import LinearForm
from wassvar.base.tolerances import CUBE_ROUNDING
from wassvar.models.kinds import Parametrised
from wassvar.polynomials.bernstein import BernsteinBasis
from wassvar.polynomials.bisection import Bisection
from wassvar.polynomials.elimination.space import GENERATORS
from wassvar.polynomials.rings import Polynomial, combine, unit_scaled

MAX_CONTROLS = 6_000_000
MAX_HALVINGS = 24
"""How often each side of the cube may be halved."""


def stays_above(model: Parametrised, fold: Fold, forms: Sequence[LinearForm], level: Fraction) -> bool:
    """Whether bisection proves that W, the largest of these forms in ν, exceeds the level on a fold."""
    section = fold.section
    (sign,) = section.signs(model.denominator)
    masses = [sign * numerator for numerator in model.numerators]
    excesses = [combine([weight - level for weight in form], masses) for form in forms]
    outside = [-polynomial for polynomial in (*masses, *model.inequalities)]
    frame = section.frame_in(GENERATORS)
    options = ([p.compose(*frame) for p in (*excesses, *outside, e, -e)] for e in fold.equations)
    return any(_one_is_positive(witnesses, len(section.free)) for witnesses in options)


def _one_is_positive(polynomials: list[Polynomial], unknowns: int) -> bool:
    """Whether the unit cube falls into boxes on each of which one of the polynomials is positive."""
    polynomials = [unit_scaled(p) for p in polynomials if not p.is_zero()]
    degrees = BernsteinBasis.spanning(polynomials).degrees[:unknowns]
    absent = (0,) * (len(GENERATORS) - unknowns)  # the ring's other variables
    boxes = Bisection.of(
        BernsteinBasis(degrees), [BernsteinBasis(degrees + absent).control_points(polynomials)]
    )
    for _ in range(MAX_HALVINGS * unknowns):
        boxes = boxes.keeping(boxes.controls.min(axis=2).max(axis=1) <= CUBE_ROUNDING)
        if not 0 < boxes.controls.size <= MAX_CONTROLS:
            break
        boxes = boxes.halved()
    return len(boxes) == 0
