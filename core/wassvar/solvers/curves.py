"""The distance to a model with one parameter, on any number of states, in exact arithmetic.

W along the curve is the largest of many linear forms in ν(p). The largest of a few of them is nowhere above
it, and is least at an end, at a crossing of two forms, or at a critical point of one. Where W is higher at
such a point, its form there is added. Once none is, the minimizers of the few are those of W.
"""

import time
from dataclasses import replace
from fractions import Fraction
from functools import cached_property, partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from flint import fmpq, fmpq_poly

from wassvar.base.arrays import Distribution, FloatArray, IntArray
from wassvar.base.errors import InputError
from wassvar.base.tolerances import CURVE_BITS, CURVE_GRID_MASS, GAP_TOLERANCE, POINT_TOLERANCE
from wassvar.models.kinds import Parametrised
from wassvar.polynomials.elimination.isolation import roots_between
from wassvar.polynomials.elimination.space import univariate
from wassvar.polynomials.rings import combine, to_fmpq, to_fraction
from wassvar.solvers.arguments import Rows
from wassvar.solvers.minimizers.answers import TIME_LIMIT, answer, with_curve
from wassvar.solvers.minimizers.cells import Locator
from wassvar.solvers.minimizers.ties import Verdict, in_order
from wassvar.solvers.protocol import Comparison, Progress, Solver
from wassvar.solvers.result import FoundPoint, MinimizerSet, Result
from wassvar.transport.distance import Transport
from wassvar.transport.triangulation import CellLabels

_TIED = fmpq(1, 2 ** (CURVE_BITS * 3 // 4))
"""Values of W this close are tied. It is far above the error that the rounded roots leave in them."""

_ODD_SHARE = fmpq(3_819_660_113, 10**10)
"""An arc is tested at this share of its length, where no wall of a typed problem is likely to fall."""


class _Arc(NamedTuple):
    """An interval of the parameter, on which W is at least `height` over the model's denominator."""

    low: fmpq
    high: fmpq
    height: fmpq_poly


class CurveSolver(Solver):
    """Solves one curve under one metric. Raises InputError if the curve misses the simplex."""

    def __init__(
        self, model: Parametrised, transport: Transport, cell_labels: CellLabels | None = None
    ) -> None:
        self._transport, self.scale = transport, transport.metric.scale
        self._locator = Locator(transport, cell_labels)
        self._numerators = [univariate(each, 0) for each in model.numerators]
        self._total, self._model = sum(self._numerators[1:], self._numerators[0]), model
        self._margin = _TIED * to_fmpq(Fraction(self.scale))
        self._domain = self._inside_the_simplex()
        if not self._domain:
            raise InputError("model: it misses the simplex: some coordinate is negative for all parameters")

    def solve(
        self, mu: Distribution, time_limit: float | None = None, progress: Progress | None = None
    ) -> Result:
        """The distance and every minimizer, or the best point of a grid if the time limit passes first."""
        deadline = time.monotonic() + (np.inf if time_limit is None else time_limit)
        guess = self._guess(np.array(mu, dtype=float))
        if progress:
            progress(answer(self._locator, mu, guess))
        assert guess.minimizers[0].parameters is not None
        near = to_fmpq(Fraction(float(guess.minimizers[0].parameters[0])))
        start = min((min(max(near, low), high) for low, high in self._domain), key=lambda p: abs(p - near))
        height = self._height_at(mu, start)
        arcs, best = [_Arc(low, high, height) for low, high in self._domain], self._value(height, start)
        candidates: dict[tuple[fmpq, fmpq, str], list[tuple[fmpq, fmpq]]] = {}
        least = fmpq(0)
        while time.monotonic() < deadline:
            for arc in arcs:
                if _key(arc) not in candidates:
                    candidates[_key(arc)] = [(self._value(arc.height, p), p) for p in self._stops(arc)]
            arcs = [arc for arc in arcs if min(candidates[_key(arc)])[0] <= best + 2 * self._margin]
            least = min(min(candidates[_key(arc)])[0] for arc in arcs)
            level = least + self._margin
            lowest = sorted({p for arc in arcs for value, p in candidates[_key(arc)] if value <= level})
            for p in lowest:
                height = self._height_at(mu, p)
                best = min(best, self._value(height, p))
                if self._value(height, p) > level + self._margin:
                    arcs = [part for arc in arcs for part in self._raised(arc, height)]
                    break
            else:
                flat = [
                    arc for arc in arcs if self._is_level(arc) and self._value(arc.height, arc.low) <= level
                ]
                return self._answer(mu, least, lowest, flat)
        return answer(self._locator, mu, guess, float(to_fraction(least)) / self.scale, TIME_LIMIT)

    def quick(self, mu: Distribution, start: FloatArray | None = None) -> Result:
        """The best point of a grid that is refined about its lowest. Always provisional."""
        return answer(self._locator, mu, self._guess(np.array(mu, dtype=float)))

    def at_least(self, rows: Rows, distance: float, time_limit: float | None = None) -> IntArray:
        answers, level = np.full(len(rows), Comparison.NO, np.int64), distance - GAP_TOLERANCE * self.scale
        for row in range(len(rows)):
            if self._guess(rows.normalised(slice(row, row + 1))[0]).value * self.scale >= level:
                answers[row] = super().at_least(Rows([rows.exact(row)], rows.size), distance, time_limit)[0]
        return answers

    def _inside_the_simplex(self) -> list[tuple[fmpq, fmpq]]:
        """The intervals of the parameter on which ν is a distribution. One may be a single point."""
        ends = {fmpq(0), fmpq(1)}
        if not self._model.terms.is_positive:
            factors = {str(f): f for each in self._numerators if each for f, _ in each.factor()[1]}
            ends.update(p for f in factors.values() for p in roots_between(f, fmpq(0), fmpq(1), CURVE_BITS))

        def is_inside(p: fmpq) -> bool:
            values = [each(p) for each in self._numerators]
            return self._total(p) != 0 and min(value / self._total(p) for value in values) >= -_TIED

        spans = [(a, b) for a, b in pairwise(sorted(ends)) if is_inside(a + _ODD_SHARE * (b - a))]
        return spans + [(p, p) for p in ends.difference(*spans) if is_inside(p)]

    @cached_property
    def _grid(self) -> FloatArray:
        """Parameters in the domain, at most about a fiftieth apart in ν."""
        parts = []
        for low, high in self._domain:
            points = np.linspace(float(low), float(high), 33)
            for _ in range(12):
                wide = np.abs(np.diff(self._nus(points), axis=0)).max(axis=1) > 0.04
                points = np.union1d(points, (points[1:] + points[:-1])[wide] / 2)
            parts.append(points)
        return np.unique(np.concatenate(parts))

    def _nus(self, points: FloatArray) -> FloatArray:
        nus = self._model.evaluate(points[:, None])
        return np.where(nus.min(axis=1, keepdims=True) > -CURVE_GRID_MASS, np.maximum(nus, 0.0), np.nan)

    def _guess(self, mu: FloatArray) -> Verdict:
        """The lowest point of the grid, improved by a few finer grids about it."""
        points = self._grid
        for _ in range(5):
            values = np.nan_to_num(self._transport.distance(mu, self._nus(points)), nan=np.inf)
            best = int(values.argmin())
            p, low, high = points[best], points[max(best - 1, 0)], points[min(best + 1, len(points) - 1)]
            points = np.concatenate([np.linspace(low, p, 7)[:-1], np.linspace(p, high, 7)])
        return Verdict(float(values[best]) / self.scale, (FoundPoint(self._nus(p[None])[0], p[None]),))

    def _nu(self, p: fmpq) -> list[Fraction]:
        values = [each(p) for each in self._numerators]
        total = sum(values)
        scaled = [max(int((value / total * 2 ** (CURVE_BITS + 64)).floor()), 0) for value in values]
        return [Fraction(each, sum(scaled)) for each in scaled]

    def _height_at(self, mu: Distribution, p: fmpq) -> fmpq_poly:
        """The linear form that gives W at ν(p), as a polynomial in the parameter over the denominator."""
        return combine(self._transport.exact_form(mu, tuple(self._nu(p))), self._numerators)

    def _value(self, height: fmpq_poly, p: fmpq) -> fmpq:
        return height(p) / self._total(p)

    def _is_level(self, arc: _Arc) -> bool:
        return arc.low < arc.high and not self._slope(arc.height)

    def _slope(self, height: fmpq_poly) -> fmpq_poly:
        return height.derivative() * self._total - height * self._total.derivative()

    def _stops(self, arc: _Arc) -> list[fmpq]:
        """The parameters at which an arc may be lowest: its ends, and critical points or any inner point."""
        if self._is_level(arc):
            return [arc.low, arc.low + _ODD_SHARE * (arc.high - arc.low), arc.high]
        return [arc.low, *roots_between(self._slope(arc.height), arc.low, arc.high, CURVE_BITS), arc.high]

    def _raised(self, arc: _Arc, height: fmpq_poly) -> list[_Arc]:
        """Split an arc where its form crosses another, and give each part the higher of the two."""
        lead = height - arc.height
        ends, parts = [arc.low, *roots_between(lead, arc.low, arc.high, CURVE_BITS), arc.high], []
        for low, high in pairwise(ends):
            higher = self._value(lead, low + _ODD_SHARE * (high - low)) > 0
            parts.append(_Arc(low, high, height if higher else arc.height))
        return parts

    def _answer(self, mu: Distribution, least: fmpq, lowest: list[fmpq], flat: list[_Arc]) -> Result:
        points: list[FoundPoint] = []
        for p in lowest:
            nu = np.array(self._nu(p), dtype=float)
            if all(np.abs(nu - other.nu).max() > POINT_TOLERANCE for other in points):
                points.append(FoundPoint(nu, np.array([float(to_fraction(p))])))
        distance = max(float(to_fraction(least)), 0.0) if least > self._margin else 0.0
        continuum = bool(flat) and len(points) > 1
        verdict = Verdict(distance / self.scale, in_order(points), continuum, certain=True)
        result = replace(answer(self._locator, mu, verdict, 0.0, ""), distance=distance)
        result = replace(result, lower_bound=float(np.nextafter(distance, 0.0)))
        if not continuum:
            return result
        grids = [np.linspace(float(arc.low), float(arc.high), 65) for arc in flat]
        ends = np.concatenate([np.stack([grid[:-1], grid[1:]], axis=1) for grid in grids])[..., None]
        return with_curve(result, partial(MinimizerSet, self._model.evaluate(ends), ends))


def _key(arc: _Arc) -> tuple[fmpq, fmpq, str]:
    return arc.low, arc.high, str(arc.height)
