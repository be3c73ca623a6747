"""A proof by bisection that a curved fold holds no minimizer, so that the flat patches hold them all."""

from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from wassvar.algebra.patches.cover import Fold
from wassvar.base.arrays import FloatArray
from wassvar.base.tolerances import CUBE_ROUNDING
from wassvar.models.kinds import Parametrised
from wassvar.polynomials.elimination.space import GENERATORS
from wassvar.polynomials.rings import Polynomial, PolynomialMap, to_fmpq
from wassvar.solvers.cells.walls import Weights

MAX_BOXES = 20_000
MAX_HALVINGS = 24
"""Of each side. The boxes' corners stay exact in floating point."""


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
    values = PolynomialMap.of(polynomials)
    slopes = [PolynomialMap.of([p.derivative(k) for p in polynomials]) for k in range(unknowns)]
    margin = CUBE_ROUNDING * np.abs(values.coefficients).sum(axis=0)
    lows, sides = np.zeros((1, len(GENERATORS))), np.zeros(len(GENERATORS))
    sides[:unknowns] = 1.0
    for turn in range(MAX_HALVINGS * unknowns):
        least = values(lows + sides / 2) - margin
        for slope, side in zip(slopes, sides, strict=False):
            least -= side / 2 * _largest(slope, lows, lows + sides)
        lows = lows[least.max(axis=1) <= 0]
        if not 0 < len(lows) <= MAX_BOXES:
            break
        axis = turn % unknowns
        sides[axis] /= 2
        lows = np.vstack([lows, lows + sides[axis] * np.eye(len(sides))[axis]])
    return len(lows) == 0


def _largest(polynomials: PolynomialMap, lows: FloatArray, highs: FloatArray) -> FloatArray:
    """(boxes, polynomials): a bound on the absolute value. Every monomial rises on the unit cube."""
    rising, falling = (
        PolynomialMap(polynomials.exponents, np.maximum(sign * polynomials.coefficients, 0))
        for sign in (1, -1)
    )
    return np.maximum(rising(highs) - falling(lows), falling(highs) - rising(lows))
