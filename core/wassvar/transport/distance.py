"""The Wasserstein distance between two distributions, and an optimal plan."""

from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from wassvar.base.arrays import Distribution, Edge, FloatArray
from wassvar.transport.duals import list_dual_vertices
from wassvar.transport.metric import Metric
from wassvar.transport.trees import (
    MOST_BATCHED_STATES,
    IntegerArray,
    Trees,
    Weights,
    generic_weights,
    integer_weights,
)
from wassvar.transport.triangulation import objective_on

_BLOCK_ENTRIES = 1 << 17
"""Many points are taken in blocks whose working arrays have about this size, and so stay in the cache."""

_WALK_POINTS = 128
"""One tree walks through this many points in a call, so that machine code can take over between calls."""


class Transport:
    """The transport problem of one symmetric nonnegative matrix. All is prepared on first use."""

    def __init__(self, metric: Metric, tie_break: Weights | None = None) -> None:
        self.metric = metric
        self.tie_break = tie_break

    @cached_property
    def costs(self) -> FloatArray:
        """The matrix d, divided by its largest entry."""
        return self.metric.array / self.metric.scale

    @cached_property
    def dual_vertices(self) -> FloatArray | None:
        """(vertices, 2n): W / metric.scale is the largest of these forms in (ν, μ). None if too many."""
        return list_dual_vertices(self.metric.entries)

    def distance(self, mu: ArrayLike, nus: ArrayLike) -> FloatArray:
        """W(μ, ν) for each ν: (..., n) in, (...) out. NaN where ν is not finite."""
        n = self.metric.size
        mu, nus = np.asarray(mu, dtype=float), np.asarray(nus, dtype=float)
        flat = nus.reshape(-1, n)
        evaluate = self._by_pivoting if self.dual_vertices is None else self._by_vertices
        finite = np.isfinite(flat)
        if 0 < np.count_nonzero(finite) == finite.size:
            values = evaluate(mu, flat)
        else:
            values, rows = np.full(len(flat), np.nan), finite.all(axis=1)
            if rows.any():
                values[rows] = evaluate(mu, flat[rows])
        distances: FloatArray = np.maximum(values, 0.0).reshape(nus.shape[:-1]) * self.metric.scale
        return distances

    def exact_distance(self, mu: Distribution, nu: Distribution) -> Fraction:
        """W(μ, ν) as a fraction."""
        return sum(map(Fraction.__mul__, self.exact_form(mu, nu), nu), Fraction(0))

    def exact_form(self, mu: Distribution, nu: Distribution) -> list[Fraction]:
        """The linear form in ν that equals W(μ, ·) on a cell that holds this ν, in exact arithmetic."""
        (margins,), _ = integer_weights([[*nu, *mu]])
        tree, n = self.cell_at(np.array([*nu, *mu], dtype=float)), len(mu)
        while (masses := tree.flows[0].astype(object) @ margins).min() < 0:
            tree = tree.pivot(np.array([masses.argmin()]))
        costs, denominator = self._whole_costs
        potentials = (costs.ravel()[tree.edges[0]] @ tree.flows[0].astype(object)).tolist()
        offset = sum(map(Fraction.__mul__, mu, potentials[n:]), Fraction(0))
        return [(offset + potential) / denominator for potential in potentials[:n]]

    def plan(self, mu: ArrayLike, nu: ArrayLike) -> FloatArray:
        """The optimal (n, n) plan that the tie-break prefers. Its rows sum to ν and its columns to μ."""
        margins = np.concatenate([np.asarray(nu, dtype=float), np.asarray(mu, dtype=float)])
        plan: FloatArray = self.cell_at(margins).plans(margins)[0]
        return plan

    def objective(self, support: Sequence[Edge]) -> tuple[Fraction, ...]:
        """W on the cell with this support, as 2n coefficients of (ν, μ)."""
        return objective_on(self.metric.entries, support)

    def cell_at(self, margins: FloatArray, start: Trees | None = None) -> Trees:
        """A cell of the triangulation that holds the point (ν, μ), found without listing the others."""
        return (start or self._first_cell).walk_to(margins[None])

    def optimal_trees(self, mu: FloatArray, nus: FloatArray, known: Trees | None = None) -> Trees:
        """For each ν of (m, n) a tree that is optimal up to rounding, starting from the best `known` one."""
        known = known or self._first_tree
        margins = np.hstack([nus, np.broadcast_to(mu, nus.shape)])
        return known[(margins @ known.potentials(self.costs).T).argmax(axis=1)].walk_to(margins)

    @cached_property
    def _whole_costs(self) -> tuple[IntegerArray, int]:
        return integer_weights(self.metric.entries)

    @cached_property
    def _first_cell(self) -> Trees:
        return Trees.first(generic_weights(self.metric.entries, self.tie_break))

    @cached_property
    def _first_tree(self) -> Trees:
        # Noise below the precision of a float breaks the ties, on which the simplex method could cycle.
        noise = np.random.default_rng(0).integers(1 << 10, size=self.costs.shape)
        return Trees.first(np.rint(self.costs * 2.0**60).astype(np.int64) + noise)

    def _by_vertices(self, mu: FloatArray, nus: FloatArray) -> FloatArray:
        """W over the largest entry of d, as the largest of the listed dual vertices."""
        assert self.dual_vertices is not None
        n = len(mu)
        forms = self.dual_vertices[:, :n] + (self.dual_vertices[:, n:] @ mu)[:, None]  # since Σν = 1
        step = _BLOCK_ENTRIES // len(forms)
        blocks = [np.maximum.reduce(forms.dot(nus[i : i + step].T)) for i in range(0, len(nus), step)]
        return blocks[0] if len(blocks) == 1 else np.concatenate(blocks)

    def _by_pivoting(self, mu: FloatArray, nus: FloatArray) -> FloatArray:
        """W over the largest entry of d, by the dual simplex method."""
        nus = np.where(nus.max(axis=1, keepdims=True) > 0, nus, mu)
        n, values = len(mu), np.empty(len(nus))
        if n > MOST_BATCHED_STATES:
            tree = self._first_tree
            for start in range(0, len(nus), _WALK_POINTS):
                block = nus[start : start + _WALK_POINTS]
                margins = np.hstack([block, np.broadcast_to(mu, block.shape)])
                tree, values[start : start + _WALK_POINTS] = tree.walk_through(margins, self.costs)
            return values
        step = _BLOCK_ENTRIES // n**2
        for start in range(0, len(nus), step):
            block = nus[start : start + step]
            # Points of a grid come in order, so a sample of the block leaves the rest few pivots to make.
            known = self.optimal_trees(mu, block[::12]) if len(block) > 48 else None
            forms = self.optimal_trees(mu, block, known).potentials(self.costs)
            values[start : start + step] = (forms[:, :n] * block).sum(axis=1) + forms[:, n:] @ mu
        return values
