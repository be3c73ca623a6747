"""What a test needs to know of a model: its sufficient statistics, and its dimension."""

import math
from collections.abc import Sequence
from fractions import Fraction

import numpy as np
from flint import fmpq, fmpq_mat

from wassvar.base.arrays import FloatArray, IntArray
from wassvar.base.caches import cached
from wassvar.base.tolerances import LIKELIHOOD_RANK_TOLERANCE
from wassvar.models.kinds import Finite, Implicit, Model, Parametrised, Toric
from wassvar.models.toric import integer_kernel
from wassvar.polynomials.rings import Polynomial, PolynomialMap, to_fraction
from wassvar.statistics.likelihood.program import SmoothModel


class ExponentialFamily:
    """The distributions ν ∝ exp(offsets + θ · design). Its sufficient statistics are `design` @ counts."""

    def __init__(self, matrix: Sequence[Sequence[int]], offsets: FloatArray) -> None:
        toric = Toric(tuple(map(tuple, matrix)), (Fraction(1),) * len(offsets))
        self.design: IntArray = toric.design  # (dimension + 1, n); the first row is all ones
        self.kernel: IntArray = toric.kernel  # (n − 1 − dimension, n): changes that keep the statistics
        self.offsets = offsets  # (n,)


@cached(8)
def exponential_family(model: Model) -> ExponentialFamily | None:
    """The family that holds the model, if its coordinates are monomials or its equations binomials."""
    if isinstance(model, Toric):
        return ExponentialFamily(model.matrix, _logarithms(model.weights))
    if isinstance(model, Parametrised):
        return _from_coordinates(model.numerators)
    return _from_equations(model) if isinstance(model, Implicit) else None


def degrees_of_freedom(model: Model, fit: FloatArray) -> int:
    """The codimension of the model among the distributions on the states that the fit gives mass."""
    seen = fit > 0
    if isinstance(model, Finite):
        return int(seen.sum()) - 1
    if family := exponential_family(model):
        return int(seen.sum()) - int(np.linalg.matrix_rank(family.design[:, seen]))
    if isinstance(model, Parametrised):
        return int(seen.sum()) - _cone_dimension([model.numerators[k] for k in np.flatnonzero(seen)])
    assert isinstance(model, Implicit)
    unknowns = range(model.size - 1)
    slopes = [equation.derivative(k) for equation in SmoothModel.of(model).equations for k in unknowns]
    if not slopes:
        return 0
    jacobian = PolynomialMap.of(slopes)(fit[:-1]).reshape(-1, len(unknowns))
    return int(np.linalg.matrix_rank(jacobian, tol=LIKELIHOOD_RANK_TOLERANCE**2, rtol=None))


def _from_coordinates(numerators: Sequence[Polynomial]) -> ExponentialFamily | None:
    """The family in which the coordinates are monomials in their irreducible factors, if these are free."""
    exponents: dict[str, list[int]] = {}
    constants = []
    for state, numerator in enumerate(numerators):
        if numerator.is_zero():
            return None
        constant, factors = numerator.factor()
        constants.append(abs(to_fraction(constant)))
        for factor, power in factors:
            exponents.setdefault(str(factor), [0] * len(numerators))[state] = int(power)
    family = ExponentialFamily(list(exponents.values()), _logarithms(constants))
    # A larger family would give a valid test too, but of another hypothesis.
    return family if len(family.design) == _cone_dimension(numerators) else None


def _from_equations(model: Implicit) -> ExponentialFamily | None:
    """The family that the equations cut out, if they are binomials that positive points can satisfy."""
    relations, ratios = [], []
    for polynomial in filter(None, model.polynomials):
        if len(polynomial) != 2:
            return None
        (first, a), (second, b) = polynomial.terms()
        if sum(first) != sum(second) or a * b > 0:
            return None
        if any(map(min, first, second)):  # a common factor adds a face of the simplex to the model
            return None
        relations.append([int(i) - int(j) for i, j in zip(first, second, strict=True)])
        ratios.append(to_fraction(-b / a))
    if not relations:
        return None
    for powers in integer_kernel(np.array(relations).T):  # relations that cancel need ratios that cancel
        if math.prod(ratio**power for ratio, power in zip(ratios, powers, strict=True)) != 1:
            return None
    offsets = np.linalg.lstsq(np.array(relations, dtype=float), _logarithms(ratios))[0]
    return ExponentialFamily(integer_kernel(np.array(relations)), offsets)


def _cone_dimension(coordinates: Sequence[Polynomial]) -> int:
    """One more than the dimension of the image in the simplex: an exact rank at a random point."""
    count = coordinates[0].context().nvars()
    point = [fmpq(int(value)) for value in np.random.default_rng(0).integers(2, 10**6, count)]
    rows = [[p(*point), *(p.derivative(k)(*point) for k in range(count))] for p in coordinates]
    return int(fmpq_mat(rows).rank())


def _logarithms(numbers: Sequence[Fraction]) -> FloatArray:
    return np.asarray(np.log(np.array(numbers, dtype=float)))
