"""Solving many μ at once for a map, with each answer reduced to what neighbours are compared by."""

from fractions import Fraction
from typing import NamedTuple

import numpy as np

from wassvar.base.arrays import BoolArray, Distribution, FloatArray, IntArray
from wassvar.base.tolerances import GAP_TOLERANCE, MAP_POINT_TOLERANCE, MAP_TIE_TOLERANCE
from wassvar.problem import Problem

# Samples are taken a little way towards a point that no symmetry singles out. That keeps them off the
# simplex's faces, and off a tie line that the mesh, or the whole plane, happens to lie in.
_ASIDE = Fraction(1, 100_000)
_GENERIC = (523, 139, 877, 331)


class Answers(NamedTuple):
    """The answers for m distributions."""

    distances: FloatArray  # (m,)
    kinds: IntArray  # (m,): equal where the same system gives the minimizer on the same face of the ball
    low: FloatArray  # (m, n): the least mass that a minimizer gives to each state
    high: FloatArray  # (m, n)

    def at(self, rows: IntArray | BoolArray) -> "Answers":
        """The answers in these rows."""
        return Answers._make(column[rows] for column in self)

    def joined(self, *others: "Answers") -> "Answers":
        """These answers, followed by the others."""
        return Answers._make(map(np.concatenate, zip(self, *others, strict=True)))

    def gaps(self, others: "Answers") -> FloatArray:
        """Row by row, a lower bound on the distance between these minimizers and the others'."""
        apart: FloatArray = np.maximum(self.low - others.high, others.low - self.high).max(axis=1)
        return np.maximum(apart, 0.0)

    @property
    def spreads(self) -> FloatArray:
        """Row by row, how far apart the minimizers lie."""
        spreads: FloatArray = (self.high - self.low).max(axis=1)
        return spreads


def aside(mu: Distribution) -> Distribution:
    """The point just beside μ at which `Sampler.near` solves, exactly."""
    weights = _GENERIC[: len(mu)]
    return tuple(
        mass + _ASIDE * (Fraction(w, sum(weights)) - mass) for mass, w in zip(mu, weights, strict=True)
    )


class Sampler:
    """Solves a problem on three or four states for many μ at once."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.precise = not problem.solver.bounded
        """False for branch and bound, whose answers are good only to its gap."""
        self.block = problem.solver.block
        """How many μ are solved in some hundredths of a second."""
        self.slack = MAP_TIE_TOLERANCE if self.precise else 10 * GAP_TOLERANCE
        """Values of W this close, relative to the largest entry of d, are equal."""
        forms = problem.transport.dual_vertices
        assert forms is not None
        self._nu_weights, self._mu_weights = np.hsplit(forms, 2)

    def near(self, mus: FloatArray) -> Answers:
        """The answers just beside these μ (m, n)."""
        weights = np.array(_GENERIC[: self.problem.size])
        return self.at(mus + float(_ASIDE) * (weights / weights.sum() - mus))

    def at(self, mus: FloatArray) -> Answers:
        """The answers at these μ (m, n)."""
        mus = np.maximum(mus, 0.0)
        nothing = Answers(np.empty(0), np.empty(0, np.int64), mus[:0], mus[:0])
        return nothing.joined(*(self._block(mus[k : k + self.block]) for k in range(0, len(mus), self.block)))

    def _block(self, mus: FloatArray) -> Answers:
        distances, owners, origins, nus = self.problem.solver.all_minimizers(mus)
        low, high = np.ones_like(mus), np.zeros_like(mus)
        np.minimum.at(low, owners, nus)
        np.maximum.at(high, owners, nus)
        values = nus @ self._nu_weights.T + mus[owners] @ self._mu_weights.T
        facets = (values >= values.max(axis=1, keepdims=True) - self.slack) @ (
            1 << np.arange(values.shape[1])
        )
        shared, first = np.full(len(mus), -1), np.full(len(mus), origins.max())
        np.bitwise_and.at(shared, owners, facets)
        np.minimum.at(first, owners, origins)
        tied = ((high - low).max(axis=1) > MAP_POINT_TOLERANCE) & self.precise
        on_model = distances <= self.slack * self.problem.metric.scale
        kinds = 2 * np.where(on_model, 0, (first << values.shape[1]) + shared) + tied
        return Answers(distances, kinds, low, high)
