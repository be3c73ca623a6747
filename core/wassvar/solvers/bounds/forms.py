"""Each kind of model as polynomials on a cube: for the search a `System`, and for a descent dense arrays."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

import numpy as np

from wassvar.base.arrays import BoolArray, FloatArray, IntArray
from wassvar.base.tolerances import (
    EQUATION_RESIDUAL,
    LEAST_DENOMINATOR,
    LEAST_MASS,
    LIMIT_MISFIT,
    MASS_TOLERANCE,
    STEEPNESS,
)
from wassvar.models.kinds import Implicit, Parametrised, Toric
from wassvar.models.terms import BarycentricTerms
from wassvar.polynomials.rings import Polynomial, to_fraction
from wassvar.solvers.bounds.circuit import LOGARITHM, Monomial
from wassvar.solvers.bounds.relaxation import Relaxation, System, Terms, relax
from wassvar.solvers.minimizers.polish import Patch
from wassvar.solvers.minimizers.ties import Point


class Rows(NamedTuple):
    """The rows of a `System` at t: coefficients @ (tᵃ(1 − t)ᵇ for each monomial) − logarithms @ log t."""

    powers: FloatArray  # (monomials, variables): a
    copowers: FloatArray  # (monomials, variables): b
    coefficients: FloatArray  # (rows, monomials)
    logarithms: FloatArray  # (rows, variables)
    states: int
    normalised: bool

    def on_face(self, zeros: BoolArray, ones: BoolArray) -> "Rows":
        """With these variables held at 0 and at 1, so that they no longer occur."""
        vanishing = self.powers[:, zeros].any(axis=1) | self.copowers[:, ones].any(axis=1)
        free = ~(zeros | ones)
        return self._replace(
            powers=self.powers * free,
            copowers=self.copowers * free,
            coefficients=self.coefficients * ~vanishing,
        )


class Form:
    """A model, or the part of it on which its denominator has one sign."""

    system: System

    @cached_property
    def relaxation(self) -> Relaxation:
        """The system, packed for the search."""
        return relax(self.system)

    @property
    def variables(self) -> int:
        """The dimension of the cube."""
        return len(self.system.priorities)

    @cached_property
    def rows(self) -> Rows:
        """The system as dense arrays."""
        system = self.system
        exponents = np.zeros((2, len(system.terms), self.variables))
        coefficients = np.zeros((system.rows, len(system.terms)))
        logarithms = np.zeros((system.rows, self.variables))
        for number, (monomial, terms) in enumerate(system.terms.items()):
            is_logarithm = bool(monomial) and monomial[0][1] == LOGARITHM
            for row, coefficient in terms:
                if is_logarithm:
                    logarithms[row, monomial[0][0]] += coefficient
                else:
                    coefficients[row, number] += coefficient
            for variable, power, copower in () if is_logarithm else monomial:
                exponents[:, number, variable] = power, copower
        return Rows(exponents[0], exponents[1], coefficients, logarithms, system.states, system.normalised)

    def nu(self, point: FloatArray) -> FloatArray | None:
        """The distribution at a point of the cube, or None if that is not a point of the model."""
        raise NotImplementedError

    def images(self, points: FloatArray) -> FloatArray:
        """(m, variables) in, (m, n) out: where points of the cube lie, in the model or not."""
        return points

    def parameters(self, point: FloatArray) -> FloatArray | None:
        """The model's own parameters, if it has any."""
        return None

    def locate(self, parameters: FloatArray) -> FloatArray | None:
        """The point of the cube with these parameters, if they are this model's. Here they are ν itself."""
        return parameters if parameters.shape == (self.variables,) else None

    def is_limit(self, point: Point) -> bool:
        """Whether the model only tends to this point, at parameters where all its coordinates vanish."""
        return False

    def fits_closely(self, point: FloatArray) -> bool:
        """Whether each constraint holds up to the rounding of its own terms, however small these are."""
        system, rows = self.system, self.rows
        if system.rows == system.states or system.depth:
            return True
        weights = (point**rows.powers * (1 - point) ** rows.copowers).prod(axis=1)
        values, sizes = rows.coefficients @ weights, np.abs(rows.coefficients) @ weights
        values[: system.states + system.inequalities] = values[: system.states + system.inequalities].clip(
            max=0.0
        )
        return bool((np.abs(values) <= EQUATION_RESIDUAL * sizes)[system.states :].all())

    def reach(self, point: FloatArray, resolution: float) -> float:
        """The radius in the cube within which all counts as this point."""
        return resolution

    def start(self, mu: FloatArray) -> FloatArray:
        """A point of the cube that is near μ in some plain sense."""
        return 0.999 * mu + 0.001 / len(mu)


class ImageForm(Form):
    """A parametrised model. Each simplex of parameters is halved again and again, and t is a half's share."""

    def __init__(
        self,
        model: Parametrised,
        terms: BarycentricTerms,
        sign: int,
        constraints: Sequence[int],
        normalised: bool,
    ) -> None:
        """The first of `terms` are the numerators. Those numbered in `constraints` must be ≥ 0."""
        self._model, self._terms, n = model, terms, model.size
        vertices = np.arange(len(terms.group_of))
        splits = [split for g in range(len(terms.groups)) for split in _splits(vertices[terms.group_of == g])]
        self._left, self._right = (
            np.array([np.isin(vertices, split[side]) for split in splits], dtype=np.int64) for side in (0, 1)
        )
        owners = terms.states.tolist()
        sizes: dict[int, Fraction] = defaultdict(Fraction)
        for owner, coefficient in zip(owners, terms.coefficients, strict=True):
            sizes[owner] = max(sizes[owner], abs(coefficient))
        largest = 1 if normalised else max(sizes[state] for state in range(n))
        table: Terms = defaultdict(list)
        for owner, coefficient, exponents in zip(owners, terms.coefficients, terms.exponents, strict=True):
            monomial = _monomial((self._left @ exponents).tolist(), (self._right @ exponents).tolist())
            if owner < n:
                table[monomial].append((owner, float(sign * coefficient / largest)))
            if owner in constraints:
                table[monomial].append(
                    (n + constraints.index(owner), float(sign * coefficient / sizes[owner]))
                )
        priorities = [size for size in terms.groups for _ in range(size)]
        self.system = System(dict(table), n, len(constraints), n + len(constraints), priorities, normalised)

    @staticmethod
    def all_of(model: Parametrised) -> list["ImageForm"]:
        """One for each sign that the denominator may take."""
        terms, normalised, forms = model.terms, model.denominator.is_constant(), []
        for sign in (1,) if normalised else (1, -1):
            negative = np.array([sign * coefficient < 0 for coefficient in terms.coefficients])
            if not negative.all():
                forms.append(
                    ImageForm(model, terms, sign, np.unique(terms.states[negative]).tolist(), normalised)
                )
        return forms

    def nu(self, point: FloatArray) -> FloatArray | None:
        weights, n = self._monomials(point), self.system.states
        values, sizes = self.rows.coefficients @ weights, np.abs(self.rows.coefficients) @ weights
        total = values[:n].sum()
        if (
            not total > LEAST_DENOMINATOR * sizes[:n].sum()
            or (values[n:] < -EQUATION_RESIDUAL * sizes[n:]).any()
        ):
            return None
        return np.asarray(np.maximum(values[:n], 0.0) / total)

    def images(self, points: FloatArray) -> FloatArray:
        numerators = self._monomials(points) @ self.rows.coefficients[: self.system.states].T
        return np.asarray(numerators / np.maximum(numerators.sum(axis=-1, keepdims=True), 1e-200))

    def parameters(self, point: FloatArray) -> FloatArray:
        shares = point[:, None] ** self._left * (1 - point[:, None]) ** self._right
        return np.asarray(shares.prod(axis=0)[self._terms.free])

    def locate(self, parameters: FloatArray) -> FloatArray | None:
        if parameters.shape != (self.variables,) or not np.isfinite(parameters).all():
            return None
        weights = np.maximum(self._terms.barycentric(parameters), 1e-9)
        return np.asarray(self._left @ weights / ((self._left + self._right) @ weights))

    def is_limit(self, point: Point) -> bool:
        if self._model.denominator.is_constant() or point.parameters is None:
            return False
        return not np.abs(self._model.evaluate(point.parameters) - point.nu).max() < LIMIT_MISFIT

    def reach(self, point: FloatArray, resolution: float) -> float:
        """Less where the model is steep. A polynomial with positive terms never is."""
        reach, nu = (
            resolution,
            None if self.system.normalised and self._terms.is_positive else self.images(point),
        )
        while nu is not None and reach > 1e-14:
            box = np.clip([[point - reach, point + reach]], 0.0, 1.0)
            if np.abs(self.ranges(box) - nu).max() <= STEEPNESS * resolution:
                break
            reach /= 4
        return reach

    def ranges(self, boxes: FloatArray) -> FloatArray:
        """(2, boxes, n): the least and the greatest that each entry of ν can be on each box."""
        rows, lows, highs = self.rows, boxes[:, 0, None], boxes[:, 1, None]
        ends = np.array(
            [
                lows**rows.powers * (1 - highs) ** rows.copowers,
                highs**rows.powers * (1 - lows) ** rows.copowers,
            ]
        ).prod(axis=-1)
        terms = rows.coefficients[: rows.states].T
        numerators = np.maximum(ends @ np.maximum(terms, 0) + ends[::-1] @ np.minimum(terms, 0), 0)
        return np.asarray(numerators / np.maximum(numerators.sum(axis=-1, keepdims=True)[::-1], 1e-200))

    def patch_at(self, point: FloatArray) -> tuple[Patch, FloatArray]:
        """The model in exact arithmetic, and this point in its variables."""
        return Patch(self._model.numerators, self._model.inequalities), self.parameters(point)

    def start(self, mu: FloatArray) -> FloatArray:
        """The likeliest point by expectation and maximisation, where the terms allow; else a near sample."""
        rows = self.rows
        if self.system.inequalities or not (self._terms.is_positive and rows.normalised):
            points, images = self._samples
            misses = np.abs(images - mu).sum(axis=1) + 10 * np.maximum(-images, 0).sum(axis=1)
            return np.asarray(points[misses.argmin()])
        point = 0.5 + 0.2 * np.sin(np.arange(self.variables) ** 2 + 1.0)
        for _ in range(1 if self._terms.is_monomial else 40):
            weights = self._monomials(point)
            weights *= ((mu + 1e-6) / (rows.coefficients @ weights + 1e-300)) @ rows.coefficients
            point = (weights @ rows.powers + 1e-9) / (weights @ (rows.powers + rows.copowers) + 2e-9)
        return np.asarray(point)

    @cached_property
    def _samples(self) -> tuple[FloatArray, FloatArray]:
        points = np.random.default_rng(0).uniform(0.01, 0.99, (500, self.variables))
        return points, self.images(points)

    def _monomials(self, points: FloatArray) -> FloatArray:
        logs = np.log(np.maximum([points, 1 - points], 1e-300))
        weights = np.exp(logs[0] @ self.rows.powers.T + logs[1] @ self.rows.copowers.T)
        return np.asarray(np.where(weights > 1e-299, weights, 0.0))


class EquationForm(Form):
    """A model given by equations. The variables are the coordinates of ν."""

    def __init__(self, model: Implicit) -> None:
        table, rows = _simplex_terms(model.size), model.size + 1
        for polynomial in dict.fromkeys(map(_simplest_terms, filter(None, model.polynomials))):
            for exponents, coefficient in polynomial:
                table[_monomial(exponents, [0] * model.size)].append((rows, coefficient))
            rows += 1
        self.system = System(dict(table), model.size, 0, rows, [0] * model.size, separable=True)

    def nu(self, point: FloatArray) -> FloatArray | None:
        """Each equation must hold up to a small share of its terms, or of its slope."""
        rows, n = self.rows, len(point)
        weights = (point**rows.powers).prod(axis=1)
        slopes = rows.powers.sum(axis=1) * (np.maximum(point, 1e-3) ** rows.powers).prod(axis=1)
        residuals, sizes = rows.coefficients[n:] @ weights, np.abs(rows.coefficients[n:]) @ slopes
        return (
            np.asarray(point / point.sum())
            if (np.abs(residuals) <= EQUATION_RESIDUAL * sizes).all()
            else None
        )


class ToricForm(Form):
    """A toric model. The variables are the coordinates of ν, and its equations are linear in log ν."""

    def __init__(self, model: Toric) -> None:
        self._model, n = model, model.size
        self._log_weights = np.array([math.log(w.numerator) - math.log(w.denominator) for w in model.weights])
        table = _simplex_terms(n)
        for row, relation in enumerate(model.kernel, n + 1):
            scale = 2.0 ** -math.ceil(math.log2(n * np.abs(relation).sum()))
            for state in np.flatnonzero(relation).tolist():
                table[((state, LOGARITHM, 0),)].append((row, scale * relation[state]))
            if offset := math.fsum(relation * self._log_weights):
                table[()].append((row, scale * offset))
        # Coordinates below LEAST_MASS can be changed to a basic solution of the equations, which Cramer's
        # rule bounds. So every point of the closure has a twin in which no −log ν passes half of this.
        least = 1 - math.log(LEAST_MASS) + 2 * np.abs(self._log_weights).max()
        depth = 2 * n * least * min(_largest_minor(model.kernel), _largest_minor(model.design))
        self.system = System(dict(table), n, 0, n + 1 + len(model.kernel), [0] * n, True, True, depth)

    def nu(self, point: FloatArray) -> FloatArray | None:
        """The point of the model that fits log ν best, where each state counts by its mass."""
        design, masses = self._model.design.T, np.maximum(point, 1e-40)
        targets, weights = np.log(masses) - self._log_weights, np.sqrt(np.maximum(masses, 1e-18))
        fit = np.linalg.lstsq(design * weights[:, None], targets * weights, rcond=None)[0]
        nu = self._model.evaluate(fit[1:])
        return np.where(nu > 1e-3 * MASS_TOLERANCE, nu, 0.0)


def _splits(vertices: IntArray) -> list[tuple[IntArray, IntArray]]:
    if len(vertices) == 1:
        return []
    left, right = np.split(vertices, [len(vertices) // 2])
    return [(left, right), *_splits(left), *_splits(right)]


def _monomial(powers: Iterable[int], copowers: Iterable[int]) -> Monomial:
    return tuple((v, a, b) for v, (a, b) in enumerate(zip(powers, copowers, strict=True)) if a or b)


def _simplex_terms(n: int) -> Terms:
    """Rows for the coordinates, and one that makes them sum to 1."""
    table: Terms = defaultdict(list, {((state, 1, 0),): [(state, 1.0), (n, 1.0)] for state in range(n)})
    table[()].append((n, -1.0))
    return table


def _simplest_terms(polynomial: Polynomial) -> tuple[tuple[Sequence[int], float], ...]:
    """The terms of the equation without repeated factors, scaled so that the largest coefficient is ±1."""
    one = polynomial.context().constant(1)
    simple = math.prod((factor for factor, _ in polynomial.factor_squarefree()[1]), start=one)
    largest = max(map(abs, simple.coeffs()))
    return tuple((tuple(map(int, powers)), float(to_fraction(c / largest))) for powers, c in simple.terms())


def _largest_minor(matrix: IntArray) -> float:
    """Hadamard's bound on the determinants of its square parts."""
    lengths = np.linalg.norm(matrix.astype(float), axis=0), np.linalg.norm(matrix.astype(float), axis=1)
    return min(float(np.sort(np.maximum(each, 1.0))[::-1][: len(matrix)].prod()) for each in lengths)
