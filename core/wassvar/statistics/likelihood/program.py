"""A model in the form that Newton's method needs: polynomials in some unknowns, with their constraints."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from math import prod
from typing import Any, NamedTuple

import numpy as np

from wassvar.base.arrays import FloatArray
from wassvar.models.kinds import Implicit, Parametrised
from wassvar.polynomials.rings import Polynomial, PolynomialMap, ring


class Jets(NamedTuple):
    """The values and the first two derivatives of some polynomials at one point."""

    values: FloatArray  # (polynomials,)
    gradients: FloatArray  # (polynomials, unknowns)
    hessians: FloatArray  # (polynomials, unknowns, unknowns)

    def of(self, rows: object) -> "Jets":
        """The jets of some of the polynomials."""
        return Jets._make(part[rows] for part in self)  # type: ignore[call-overload]


@dataclass(frozen=True, eq=False)
class SmoothModel:
    """The points ν = numerators / their sum, where the equations are 0, and the edges and ν are ≥ 0."""

    groups: tuple[int, ...]  # the domain is a product of simplices of these dimensions
    numerators: tuple[Polynomial, ...]
    edges: tuple[Polynomial, ...]  # the inequalities that bound the parameters
    equations: tuple[Polynomial, ...] = ()  # without repeated factors

    @classmethod
    def of(cls, model: Parametrised | Implicit) -> "SmoothModel":
        """The form of a model. Its unknowns are the parameters, or else all the masses but the last."""
        if isinstance(model, Parametrised):
            size = max(map(abs, model.denominator.coeffs()))
            numerators = tuple(numerator / size for numerator in model.numerators)
            return cls(tuple(map(len, model.groups)), numerators, model.inequalities)
        unknowns = ring(*(f"u{k}" for k in range(model.size - 1))).gens()
        nu = (*unknowns, 1 - sum(unknowns[1:], unknowns[0]))
        equations = (polynomial.compose(*nu) for polynomial in model.polynomials)
        return cls((model.size - 1,), nu, (), tuple(_reduced(e) for e in equations if not e.is_zero()))

    @property
    def size(self) -> int:
        """The number of states."""
        return len(self.numerators)

    def jets(self, point: FloatArray) -> Jets:
        """The jets of the numerators, their sum, the equations and the edges. The sum is made ≥ 0."""
        k = len(point)
        table = self._derivatives(point).reshape(-1, 1 + k + k * k)
        if table[self.size, 0] < 0:
            table[: self.size + 1] *= -1
        return Jets(table[:, 0], table[:, 1 : k + 1], table[:, k + 1 :].reshape(-1, k, k))

    def from_cube(self, places: FloatArray) -> FloatArray:
        """The points (m, unknowns) of the domain for points (m, unknowns) of the unit cube."""
        return np.column_stack(self._unknowns(places.T))

    @cached_property
    def on_cube(self) -> list[Polynomial]:
        """The numerators and then the equations, composed with `from_cube`."""
        images = self._unknowns(self.numerators[0].context().gens())
        return [polynomial.compose(*images) for polynomial in (*self.numerators, *self.equations)]

    def _unknowns(self, cube: Iterable[Any]) -> list[Any]:
        """Each coordinate of the cube is the share that an unknown takes of what its group has left."""
        shares, unknowns = iter(cube), []
        for dimension in self.groups:
            left = 1
            for share in islice(shares, dimension):
                unknowns.append(left * share)
                left = left * (1 - share)
        return unknowns

    @cached_property
    def _derivatives(self) -> PolynomialMap:
        total = sum(self.numerators[1:], self.numerators[0])
        unknowns, columns = range(sum(self.groups)), []
        for polynomial in (*self.numerators, total, *self.equations, *self.edges):
            slopes = [polynomial.derivative(k) for k in unknowns]
            columns += [polynomial, *slopes, *(slope.derivative(k) for slope in slopes for k in unknowns)]
        return PolynomialMap.of(columns)


def divergence(mu: FloatArray, nus: FloatArray) -> FloatArray:
    """The Kullback–Leibler divergence Σ μᵢ log(μᵢ/νᵢ) in nats: (..., n) in, (...) out."""
    seen = mu > 0
    with np.errstate(divide="ignore"):
        logarithms = np.log(mu[seen]) - np.log(np.maximum(nus[..., seen], 0.0))
    values: FloatArray = np.maximum(logarithms @ mu[seen], 0.0)
    return values


def _reduced(equation: Polynomial) -> Polynomial:
    factors = (factor for factor, _ in equation.factor_squarefree()[1])
    radical = prod(factors, start=equation.context().constant(1))
    return radical / max(map(abs, radical.coeffs()))
