"""Check in exact arithmetic that a point from a descent lies on the model, and move it there if it does not.

A descent accepts a point whose constraints hold up to rounding. Near a singular point that says little:
x⁴ + y⁴ is below 1e-12 as far as 1e-3 from its only zero.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction

import numpy as np
from flint import fmpq

from wassvar.base.arrays import FloatArray
from wassvar.base.tolerances import PROJECTED_DIGITS
from wassvar.polynomials.rings import Polynomial, to_fmpq

_MOST_STEPS = 300
"""Newton's method needs two at a regular point, but converges only linearly at a singular one."""

_PATIENCE = 8
"""So many steps in a row that come no nearer end it."""

_DENOMINATORS = (10**5, 1000, 60, 12)
"""A singular point often has simple fractions as coordinates. Those with such denominators are tried."""


class ExactConstraints:
    """The points at which some polynomials are zero, and some others are nonnegative."""

    def __init__(self, equations: Sequence[Polynomial], inequalities: Sequence[Polynomial]) -> None:
        self._polynomials, self._equations = [*equations, *inequalities], len(equations)
        axes = range(self._polynomials[0].context().nvars())
        self._gradients = [[each.derivative(axis) for axis in axes] for each in self._polynomials]

    def solutions_near(self, point: FloatArray) -> Iterator[list[fmpq]]:
        """The solutions that Newton's method reaches from the point, and from simple fractions near it."""
        exact = [Fraction(each) for each in point.tolist()]
        for most in (None, *_DENOMINATORS):
            start = [to_fmpq(each.limit_denominator(most) if most else each) for each in exact]
            if solution := self._newton(start):
                yield solution

    def _newton(self, point: list[fmpq]) -> list[fmpq] | None:
        """Values are exact and steps are rounded. An inequality that fails is an equation from then on."""
        held, least, waited = set(range(self._equations)), np.inf, 0
        for _ in range(_MOST_STEPS):
            values = [each(*point) for each in self._polynomials]
            held.update(row for row, value in enumerate(values) if value < 0)
            if not any(values[row] for row in held):
                return point
            tangents = []  # for each: its gradient, and its value, divided by the steepest slope
            for row in sorted(held):
                gradient = [each(*point) for each in self._gradients[row]]
                steepest = max(map(abs, gradient))
                if abs(values[row]) > steepest:
                    return None
                if steepest:
                    tangents.append([float(each / steepest) for each in (*gradient, values[row])])
            slopes, misses = np.array(tangents)[:, :-1], np.array(tangents)[:, -1]
            miss = np.abs(misses).max()
            if miss < 10.0**-PROJECTED_DIGITS:
                return point
            least, waited = (miss, 0) if miss < 0.99 * least else (least, waited + 1)
            if waited == _PATIENCE:
                break
            step = np.linalg.lstsq(slopes, misses, rcond=1e-13)[0].tolist()
            point = [
                each - fmpq(*change.as_integer_ratio()) for each, change in zip(point, step, strict=True)
            ]
        return None
