"""The positive real roots of many polynomials at once, each with a bound on its error.

A polynomial comes with the sizes of the terms that were summed for each coefficient, which bound their
rounding. Where that rounding could hide a root or invent one, the polynomial is reported as doubtful.
"""

from typing import NamedTuple

import numpy as np

from wassvar.base.arrays import BoolArray, FloatArray, IntArray

ROUNDING = 5e-16
"""The relative error of a coefficient, against the size of its terms."""

MARGIN = 0.04
"""A root t in [0, 1] is sought as u, with t = (u + MARGIN·(u − 1)) / (1 + u). The coefficients in u are
Bernstein's, the best conditioned, and a degree that drops only moves a root to u = −1."""

_LOW, _HIGH = 0.8 * MARGIN, 1.2 / MARGIN


class Roots(NamedTuple):
    """The roots in range."""

    rows: IntArray  # (roots,): the polynomial of each
    values: FloatArray  # (roots,)
    errors: FloatArray  # (roots,): relative
    doubtful: BoolArray  # (polynomials,)


def positive_roots(coefficients: FloatArray, sizes: FloatArray, active: BoolArray) -> Roots:
    """Of the active polynomials. Both arrays are (degree + 1, polynomials), lowest power first.

    Call it with numpy's warnings off.
    """
    if len(coefficients) == 3:
        return _by_formula(coefficients, sizes, active)
    return _by_eigenvalues(coefficients.T, sizes.T, active)


def _by_formula(coefficients: FloatArray, sizes: FloatArray, active: BoolArray) -> Roots:
    low, middle, high = coefficients[0], coefficients[1], coefficients[2]
    size = sizes[0] + sizes[1] + sizes[2]
    discriminant = middle * middle - 4.0 * low * high
    radical = np.sqrt(discriminant)
    half = -0.5 * (middle + np.copysign(radical, middle))
    roots = np.array([half / high, low / half])
    wanted = (roots > _LOW) & (roots < _HIGH) & active
    rows, values = wanted.nonzero()[1], roots[wanted]
    errors = ROUNDING * (size / radical)[rows] * np.maximum(values, np.reciprocal(values))
    return Roots(rows, values, errors, active > (np.abs(discriminant) > 1e4 * ROUNDING * size * size))


def _by_eigenvalues(coefficients: FloatArray, sizes: FloatArray, active: BoolArray) -> Roots:
    """By Smith's theorem the discs about approximate roots hold all the roots, a lone disc exactly one."""
    degree = coefficients.shape[1] - 1
    noise = ROUNDING * sizes
    possible = active & ~((coefficients > 8 * noise).all(axis=1) | (coefficients < -8 * noise).all(axis=1))
    doubtful = possible & ~(np.abs(coefficients[:, -1]) > 1e3 * noise[:, -1] + 1e-280)
    (chosen,) = (possible & ~doubtful).nonzero()
    monic, noise = (
        coefficients[chosen] / coefficients[chosen, -1:],
        noise[chosen] / np.abs(coefficients[chosen, -1:]),
    )

    companions = np.zeros((len(chosen), degree, degree))
    companions[:, 0] = -monic[:, -2::-1]
    companions[:, np.arange(1, degree), np.arange(degree - 1)] = 1.0
    roots = np.linalg.eigvals(companions).astype(complex)

    residuals, bounds, moduli = np.ones_like(roots), noise[:, -1:], np.abs(roots)
    for power in range(degree - 1, -1, -1):
        residuals = residuals * roots + monic[:, power, None]
        bounds = bounds * moduli + noise[:, power, None]
    differences = roots[:, :, None] - roots[:, None, :] + np.eye(degree)
    slopes = differences.prod(axis=2)
    steps = residuals / slopes
    errors = bounds / np.abs(slopes)
    radii = degree * (np.abs(steps) + errors)

    apart = np.abs(differences) + np.diag(np.full(degree, np.inf)) > 4 * (
        radii[:, :, None] + radii[:, None, :]
    )
    clear = (np.abs(roots.imag) > radii) | (roots.real + radii < _LOW) | (roots.real - radii > _HIGH)
    simple = ~clear & (roots.imag == 0) & apart.all(axis=2)
    doubtful[chosen] = ~(clear | simple).all(axis=1)
    rows, columns = simple.nonzero()
    values = (roots - steps).real[rows, columns]
    return Roots(
        chosen[rows], values, (errors + 1e-3 * np.abs(steps))[rows, columns] / np.abs(values), doubtful
    )
