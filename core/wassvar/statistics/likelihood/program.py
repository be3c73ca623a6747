"""A parametrised or implicit model as the feasible set of a smooth program."""

from dataclasses import dataclass
from functools import cached_property
from math import prod
from typing import NamedTuple

import numpy as np

from wassvar.base.arrays import FloatArray
from wassvar.models.kinds import Implicit, Parametrised
from wassvar.polynomials.rings import Polynomial, PolynomialMap, ring


class Jets(NamedTuple):
    """Some polynomials at one point."""

    values: FloatArray  # (polynomials,)
    gradients: FloatArray  # (polynomials, unknowns)
    hessians: FloatArray  # (polynomials, unknowns, unknowns)

    def of(self, rows: object) -> "Jets":
        """Those of some of the polynomials."""
        return Jets._make(part[rows] for part in self)  # type: ignore[call-overload]


@dataclass(frozen=True, eq=False)
class Program:
    """ν = numerators / their sum, where the equations hold and the edges and ν are nonnegative."""

    groups: tuple[int, ...]  # the domain is a product of simplices of these dimensions
    numerators: tuple[Polynomial, ...]
    edges: tuple[Polynomial, ...]
    equations: tuple[Polynomial, ...] = ()  # without repeated factors

    @classmethod
    def of(cls, model: Parametrised | Implicit) -> "Program":
        """The unknowns are the parameters, or else all the masses but the last."""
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
        """Rows: the numerators, their sum, the equations, the edges. The sum is made nonnegative."""
        k = len(point)
        table = self._derivatives(point).reshape(-1, 1 + k + k * k)
        if table[self.size, 0] < 0:
            table[: self.size + 1] *= -1
        return Jets(table[:, 0], table[:, 1 : k + 1], table[:, k + 1 :].reshape(-1, k, k))

    def from_cube(self, places: FloatArray) -> FloatArray:
        """Points (m, unknowns) of the domain: each unknown takes a share of what its group has left."""
        parts = []
        for shares in np.split(places, np.cumsum(self.groups)[:-1], axis=1):
            left = np.cumprod(1 - shares[:, :-1], axis=1)
            parts += [shares[:, :1], shares[:, 1:] * left]
        return np.hstack(parts)

    @cached_property
    def on_cube(self) -> list[Polynomial]:
        """The numerators and then the equations, composed with `from_cube`."""
        space = self.numerators[0].context()
        shares, images = iter(space.gens()), []
        for dimension in self.groups:
            left = space.constant(1)
            for _ in range(dimension):
                images.append(left * next(shares))
                left = left - images[-1]
        return [polynomial.compose(*images) for polynomial in (*self.numerators, *self.equations)]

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
