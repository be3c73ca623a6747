"""A proof by bisection that a curved fold holds no minimizer, so that the flat patches hold them all."""

from collections.abc import Sequence
from fractions import Fraction

from wassvar.algebra.patches.cover import Fold
from wassvar.base.tolerances import CUBE_ROUNDING
from wassvar.models.kinds import Parametrised
from wassvar.polynomials.bernstein import Basis
from wassvar.polynomials.bisection import Bisection
from wassvar.polynomials.elimination.space import GENERATORS
from wassvar.polynomials.rings import Polynomial, to_fmpq
from wassvar.solvers.cells.walls import Weights

MAX_CONTROLS = 6_000_000
MAX_HALVINGS = 24
"""Of each side."""


def stays_above(model: Parametrised, fold: Fold, forms: Sequence[Weights], level: Fraction) -> bool:
    """Whether it is proved that one of the linear forms in ν exceeds the level all over one hypersurface."""
    section = fold.section
    (sign,) = section.signs(model.denominator)
    masses = [sign * numerator for numerator in model.numerators]
    excesses = [
        sum((to_fmpq(w - level) * mass for w, mass in zip(form, masses, strict=True)), 0 * masses[0])
        for form in forms
    ]
    outside = [-polynomial for polynomial in (*masses, *model.inequalities)]
    frame = section.frame_in(GENERATORS)
    options = ([p.compose(*frame) for p in (*excesses, *outside, e, -e)] for e in fold.equations)
    return any(_one_is_positive(witnesses, len(section.free)) for witnesses in options)


def _one_is_positive(polynomials: list[Polynomial], unknowns: int) -> bool:
    """Whether the unit cube falls into boxes on each of which one of the polynomials is positive."""
    polynomials = [p / max(map(abs, p.coeffs())) for p in polynomials if not p.is_zero()]
    spanning = Basis.spanning(polynomials).degrees
    controls = Basis(spanning).control_points(polynomials)
    # The variables past the unknowns do not occur, so their first control point stands for all.
    basis = Basis(spanning[:unknowns])
    boxes = Bisection.of(basis, [controls.reshape(len(basis), -1, len(polynomials))[:, 0]])
    for _ in range(MAX_HALVINGS * unknowns):
        boxes = boxes.keeping(boxes.controls.min(axis=2).max(axis=1) <= CUBE_ROUNDING)
        if not 0 < boxes.controls.size <= MAX_CONTROLS:
            break
        boxes = boxes.halved()
    return len(boxes) == 0
