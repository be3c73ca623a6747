"""From near a local minimum of W to the minimum itself, in 160 digits.

Floats cannot tell a tie from a near-tie, nor a flat minimum from a continuum. Each step here solves a
quadratic program in which W is the largest of some linear forms in ν, and the forms come from the transport
problem as they are needed. Arrays hold `Decimal`s.
"""

from collections.abc import Callable, Sequence
from decimal import Context, Decimal, localcontext
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from flint import fmpq
from numpy.typing import NDArray

from wassvar.base.arrays import Distribution, FloatArray
from wassvar.polynomials.rings import Polynomial
from wassvar.solvers.minimizers.quadratic import DecimalArray, inverse, solve_minimax
from wassvar.transport.distance import Transport

DIGITS = Context(prec=160)

_SOLVED = Decimal("1e-46")
"""A descent ends when its next step promises less than this."""

_NEARLY_SOLVED = Decimal("1e-30")
_NEGLIGIBLE = Decimal("1e-70")
_MOST_STEPS = 200
_SIMPLE = 60
"""A slow descent tries the nearest fractions with a denominator up to this."""


class Patch:
    """A part of a model: ν = numerators / their sum, wherever ν and the inequalities are nonnegative."""

    def __init__(
        self,
        numerators: Sequence[Polynomial],
        inequalities: Sequence[Polynomial],
        parameters: Callable[[FloatArray], FloatArray] = np.asarray,
    ) -> None:
        """`parameters` gives the model's at a point, if the patch has variables of its own."""
        self.numerators, self.inequalities = tuple(numerators), tuple(inequalities)
        self.parameters = parameters

    @cached_property
    def _gradients(self) -> list[list[Polynomial]]:
        axes = range(self.numerators[0].context().nvars())
        return [[each, *map(each.derivative, axes)] for each in (*self.numerators, *self.inequalities)]

    def tangents(self, point: list[fmpq]) -> tuple[DecimalArray, DecimalArray, DecimalArray]:
        """ν (n, 1 + k), the inequalities (·, 1 + k) and the denominator (1 + k,): values, then slopes."""
        table, n = _values(self._gradients, point), len(self.numerators)
        total = table[:n].sum(axis=0)
        nu = table[:n] / total[0]
        nu[:, 1:] -= nu[:, :1] * (total[1:] / total[0])
        return nu, table[n:], total


class Polished(NamedTuple):
    """A local minimum of W."""

    value: Decimal  # in units of the largest entry of d
    point: FloatArray  # (k,)
    nu: FloatArray  # (n,)
    blur: float  # ν may be this far off: more than rounding only where the minimum is flat


class Polisher:
    """Refines local minima of W in 160 digits, for one metric and one μ."""

    def __init__(self, transport: Transport, mu: Distribution) -> None:
        self._transport, entries = transport, transport.metric.entries
        with localcontext(DIGITS):
            self._mu, costs = _decimals(mu), np.array([_decimals(row) for row in entries])
            self._costs = costs / (costs.max() or 1)
        self._tree = transport.cell_at(np.array([*mu, *mu], dtype=float))

    def descend(self, patch: Patch, start: FloatArray) -> Polished | None:
        """The local minimum that Newton's method reaches from `start`; None if it reaches none."""
        with localcontext(DIGITS):
            try:
                return self._descend(patch, _decimals(start.tolist()))
            except ArithmeticError:  # a pole, or constraints that cannot all hold
                return None

    def _descend(self, patch: Patch, point: DecimalArray) -> Polished | None:
        n, k = len(self._mu), len(point)
        forms, weights = np.empty((0, n), dtype=object), np.empty(0, dtype=object)
        radius, before, nearly = Decimal("0.05"), Decimal(2), None
        for count in range(_MOST_STEPS):
            if count % 16 == 8:
                point = self._simplified(patch, point)
            exact = _rationals(point)
            nu, limits, total = patch.tangents(exact)
            forms = self._extended(forms, nu[:, 0])
            # The rows: the facets of the simplex and the inequalities, which stay ≤ 0, and then the forms.
            rows, fixed = np.vstack([-nu, -limits, forms @ nu]), n + len(limits)
            value = rows[fixed:, 0].max()
            weights = np.concatenate([weights, np.zeros(len(rows) - len(weights), dtype=object)])
            radius *= Decimal("0.8") if value > before + _SOLVED and count > 8 else 1
            curvature, pull = np.eye(k, dtype=object) / radius, np.zeros(k, dtype=object)
            if count:
                form = weights[fixed:] @ forms - weights[:n]
                hessian = _hessian(patch, exact, form, nu, total)
                curvature, pull = _convexified(hessian, rows, fixed, weights, radius)
            while True:
                rows[fixed:, 1:] += pull
                step, height, weights = solve_minimax(rows, fixed, curvature, weights)
                known, forms = len(forms), self._extended(forms, nu[:, 0] + nu[:, 1:] @ step)
                if len(forms) == known:
                    break
                rows = np.vstack([rows[:fixed], forms @ nu])
            promise = abs(value - height) + step @ curvature @ step + max(rows[:fixed, 0].max(), 0)
            if nearly is None and promise < _NEARLY_SOLVED:
                nearly = nu[:, 0]
            if promise < _SOLVED:
                blur = float(np.abs(nu[:, 0] - nearly).max())
                return Polished(value, np.maximum(point.astype(float), 0.0), nu[:, 0].astype(float), blur)
            point, before = np.array([each.quantize(_NEGLIGIBLE) for each in point + step]), value
        return None

    def _simplified(self, patch: Patch, point: DecimalArray) -> DecimalArray:
        """The point rounded to simple fractions, if W is no higher there. A flat minimum is slow to reach."""
        simple = _decimals([Fraction(each).limit_denominator(_SIMPLE) for each in point])
        table = _values([patch.numerators], _rationals(simple))[0]
        if not table.sum() or (nu := table / table.sum()).min() < 0:
            return point
        own = patch.tangents(_rationals(point))[0][:, 0]
        inside = _values([patch.inequalities], _rationals(simple)).min() >= -_NEGLIGIBLE
        return simple if inside and self._form_at(nu) @ nu <= self._form_at(own) @ own else point

    def _extended(self, forms: DecimalArray, nu: DecimalArray) -> DecimalArray:
        """The forms, with one more if none of them gives W at ν."""
        form = self._form_at(nu)
        return (
            forms
            if len(forms) and (forms @ nu).max() >= form @ nu - _NEGLIGIBLE
            else np.vstack([forms, form])
        )

    def _form_at(self, nu: DecimalArray) -> DecimalArray:
        """(n,): the linear form that gives W at ν, or at a point of the simplex near it."""
        nu = np.array([max(each, Decimal(0)) for each in nu])
        margins = np.concatenate([nu / nu.sum(), self._mu])
        tree = self._tree
        while True:
            flows = tree.flows[0]
            masses = np.array([margins[row > 0].sum() - margins[row < 0].sum() for row in flows])
            if masses.min() >= -(_NEGLIGIBLE**2):
                break
            tree = tree.pivot(np.array([masses.argmin()]))
        self._tree, potentials = tree, self._costs.ravel()[tree.edges[0]] @ flows.astype(object)
        form: DecimalArray = potentials[: len(nu)] + potentials[len(nu) :] @ self._mu
        return form


def _hessian(
    patch: Patch, point: list[fmpq], form: DecimalArray, nu: DecimalArray, total: DecimalArray
) -> DecimalArray:
    """(k, k): the second derivatives of form · ν."""
    along, axes = form @ nu, range(len(point))
    terms = [
        each * weight for each, weight in zip(patch.numerators, _rationals(form - along[0]), strict=True)
    ]
    slopes = map(sum(terms[1:], terms[0]).derivative, axes)
    mixed = np.outer(along[1:], total[1:])
    seconds = _values([list(map(slope.derivative, axes)) for slope in slopes], point)
    hessian: DecimalArray = (seconds - mixed - mixed.T) / total[0]
    return hessian


def _convexified(
    hessian: DecimalArray, rows: DecimalArray, fixed: int, weights: DecimalArray, radius: Decimal
) -> tuple[DecimalArray, DecimalArray]:
    """A positive definite matrix and a linear term that give Newton's step while the same rows hold.

    The damping shrinks with the error, which keeps a step from sliding along a continuum.
    """
    identity, held = np.eye(len(hessian), dtype=object), np.flatnonzero(weights > _NEGLIGIBLE)
    gaps = rows[:, 0].copy()
    gaps[fixed:] -= gaps[fixed:].max()
    error = np.abs(weights @ rows[:, 1:]).max() + np.abs(gaps) @ weights
    equations = rows[held[:-1]] - np.outer(held[:-1] >= fixed, rows[held[-1]])
    normals = equations[:, 1:]
    solver = normals.T @ inverse(normals @ normals.T + np.eye(len(normals), dtype=object) * _NEGLIGIBLE)
    tangent = identity - solver @ normals
    reduced = tangent @ hessian @ tangent
    least = Decimal(float(np.linalg.eigvalsh(reduced.astype(float))[0]))
    damping = max(error / radius, Decimal("1e-55"))
    if least < -Decimal("1e-12") * np.abs(reduced).max():
        damping -= 2 * least
    while True:
        curvature = reduced + identity - tangent + damping * identity
        try:
            inverse(curvature, definite=True)
        except ArithmeticError:
            damping *= 10
        else:
            return curvature, -tangent @ hessian @ solver @ equations[:, 0]


def _values(polynomials: Sequence[Sequence[Polynomial]], point: list[fmpq]) -> DecimalArray:
    return np.array([[_decimal(each(*point)) for each in row] for row in polynomials])


def _decimal(number: fmpq) -> Decimal:
    return Decimal(int((number.p << 480) // number.q)) / _UNIT


_UNIT = Decimal(1 << 480)


def _decimals(numbers: Sequence[Fraction | float]) -> DecimalArray:
    return np.array([Decimal(top) / bottom for top, bottom in (each.as_integer_ratio() for each in numbers)])


def _rationals(numbers: NDArray[Any]) -> list[fmpq]:
    return [fmpq(*each.as_integer_ratio()) for each in numbers]
