"""Each kind of model as polynomials on a cube: for the search a `System`, and for a descent dense arrays."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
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
    PROJECTED_DIGITS,
    STEEPNESS,
)
from wassvar.models.kinds import Implicit, Parametrised, Toric
from wassvar.models.terms import BarycentricTerms
from wassvar.polynomials.rings import Polynomial, to_fraction, unit_scaled
from wassvar.solvers.bounds.circuit import LOGARITHM, Monomial
from wassvar.solvers.bounds.projection import ExactConstraints
from wassvar.solvers.bounds.relaxation import Relaxation, System, Terms, relax
from wassvar.solvers.minimizers.polish import Patch
from wassvar.solvers.result import FoundPoint


class DenseSystem(NamedTuple):
    """The rows of a `System` at t: coefficients @ (tᵃ(1 − t)ᵇ for each monomial) − logarithms @ log t."""

    powers: FloatArray  # (monomials, variables): a
    copowers: FloatArray  # (monomials, variables): b
    coefficients: FloatArray  # (rows, monomials)
    logarithms: FloatArray  # (rows, variables)
    states: int
    normalised: bool

    def on_face(self, zeros: BoolArray, ones: BoolArray) -> "DenseSystem":
        """With these variables held at 0 and at 1, so that they no longer occur."""
        vanishing = self.powers[:, zeros].any(axis=1) | self.copowers[:, ones].any(axis=1)
        free = ~(zeros | ones)
        return self._replace(
            powers=self.powers * free,
            copowers=self.copowers * free,
            coefficients=self.coefficients * ~vanishing,
        )


class Form:
    """A part of a model, written as polynomials in variables t that range over the unit cube."""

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
    def rows(self) -> DenseSystem:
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
        return DenseSystem(
            exponents[0], exponents[1], coefficients, logarithms, system.states, system.normalised
        )

    def nu(self, point: FloatArray) -> FloatArray | None:
        """The distribution at a point of the cube, or None if that is not a point of the model."""
        raise NotImplementedError

    def images(self, points: FloatArray) -> FloatArray:
        """The ν (m, n) at points (m, variables) of the cube, without checking the model's constraints."""
        return points

    def parameters(self, point: FloatArray) -> FloatArray | None:
        """The model's parameters at a point of the cube; None if it has none."""
        return None

    def locate(self, parameters: FloatArray) -> FloatArray | None:
        """The point of the cube with these parameters; None if they do not suit the model.

        For a model without parameters, ν itself stands in for them.
        """
        return parameters if parameters.shape == (self.variables,) else None

    def is_limit(self, point: FoundPoint) -> bool:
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

    def is_surely_on_model(self, point: FloatArray) -> bool:
        """Whether `nu` gives a point of the model here, whatever the rounding of the constraints."""
        return True

    def exact_points_near(self, point: FloatArray) -> Iterator[FoundPoint]:
        """Points of the model, checked in exact arithmetic, for one that is not surely on it."""
        raise NotImplementedError

    def reach(self, point: FloatArray, resolution: float) -> float:
        """The radius in the cube within which other points are not told from this one."""
        return resolution

    def start(self, mu: FloatArray) -> FloatArray:
        """A rough fit to μ, as a point of the cube from which to descend."""
        return 0.999 * mu + 0.001 / len(mu)


class ImageForm(Form):
    """A parametrised model, with each simplex of parameters mapped to a cube.

    The vertices of a simplex are split into two sets, and each set again. Each split has a variable t: the
    share of the weight that goes to its first set.
    """

    def __init__(
        self,
        model: Parametrised,
        terms: BarycentricTerms,
        sign: int,
        constraints: Sequence[int],
        normalised: bool,
    ) -> None:
        """The first of `terms` are the numerators. Those numbered in `constraints` must be ≥ 0."""
        self._model, self._terms, self._sign, n = model, terms, sign, model.size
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
        """The forms of the model: one for each sign that its denominator may take."""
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

    def is_limit(self, point: FoundPoint) -> bool:
        if self._model.denominator.is_constant() or point.parameters is None:
            return False
        return not np.abs(self._model.evaluate(point.parameters) - point.nu).max() < LIMIT_MISFIT

    def is_surely_on_model(self, point: FloatArray) -> bool:
        if not self.system.inequalities:
            return True
        weights, constraints = self._monomials(point), self.rows.coefficients[self.system.states :]
        return bool((constraints @ weights >= EQUATION_RESIDUAL * np.abs(constraints) @ weights).all())

    def exact_points_near(self, point: FloatArray) -> Iterator[FoundPoint]:
        patch, start = self.patch_at(point)
        numerators = [self._sign * each for each in patch.numerators]
        for solution in ExactConstraints((), [*numerators, *patch.inequalities]).solutions_near(start):
            masses = [each(*solution) for each in numerators]
            if (total := sum(masses)) > 0 and min(masses) >= -total / 10 ** (PROJECTED_DIGITS // 2):
                parameters = patch.parameters(np.array(solution, dtype=float).clip(0.0, 1.0))
                yield FoundPoint(
                    np.array([each / total for each in masses], dtype=float).clip(0.0), parameters
                )

    def reach(self, point: FloatArray, resolution: float) -> float:
        """The resolution, made smaller where ν moves much faster than the variables."""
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
        """The maximum likelihood fit by EM where all terms are positive, or else the nearest of a sample."""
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
        equations = [_without_repeated_factors(each) for each in model.polynomials if each]
        masses = model.polynomials[0].context().gens()
        self._exact = ExactConstraints([sum(masses[1:], masses[0]) - 1, *equations], masses)
        for polynomial in dict.fromkeys(map(_rounded_terms, equations)):
            for exponents, coefficient in polynomial:
                table[_monomial(exponents, [0] * model.size)].append((rows, coefficient))
            rows += 1
        self.system = System(dict(table), model.size, 0, rows, [0] * model.size, separable=True)

    def nu(self, point: FloatArray) -> FloatArray | None:
        """The point itself, if each equation holds up to a small share of its terms or of its slope."""
        rows, n = self.rows, len(point)
        weights = (point**rows.powers).prod(axis=1)
        slopes = rows.powers.sum(axis=1) * (np.maximum(point, 1e-3) ** rows.powers).prod(axis=1)
        residuals, sizes = rows.coefficients[n:] @ weights, np.abs(rows.coefficients[n:]) @ slopes
        return (
            np.asarray(point / point.sum())
            if (np.abs(residuals) <= EQUATION_RESIDUAL * sizes).all()
            else None
        )

    def is_surely_on_model(self, point: FloatArray) -> bool:
        return False

    def exact_points_near(self, point: FloatArray) -> Iterator[FoundPoint]:
        for solution in self._exact.solutions_near(point):
            yield FoundPoint(np.array(solution, dtype=float).clip(0.0), None)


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
    """DenseSystem for the coordinates, and one that makes them sum to 1."""
    table: Terms = defaultdict(list, {((state, 1, 0),): [(state, 1.0), (n, 1.0)] for state in range(n)})
    table[()].append((n, -1.0))
    return table


def _without_repeated_factors(polynomial: Polynomial) -> Polynomial:
    one = polynomial.context().constant(1)
    return math.prod((factor for factor, _ in polynomial.factor_squarefree()[1]), start=one)


def _rounded_terms(polynomial: Polynomial) -> tuple[tuple[Sequence[int], float], ...]:
    """The exponents and coefficients of the terms, scaled so that the largest coefficient is ±1."""
    terms = unit_scaled(polynomial).terms()
    return tuple((tuple(map(int, powers)), float(to_fraction(coefficient))) for powers, coefficient in terms)


def _largest_minor(matrix: IntArray) -> float:
    """Hadamard's bound on the determinants of its square parts."""
    lengths = np.linalg.norm(matrix.astype(float), axis=0), np.linalg.norm(matrix.astype(float), axis=1)
    return min(float(np.sort(np.maximum(each, 1.0))[::-1][: len(matrix)].prod()) for each in lengths)
