"""Optimal bases of the transport problem, which are spanning trees of K(n, n), and the dual simplex method.

A tree is the support of a cell's plan. The mass on each of its edges is a linear form ±(ν(S) − μ(T)), called
its flow. The flow vanishes on a wall of the cell, and a pivot crosses that wall.

Weights are integers with no ties, so every step is exact: Python's own integers (dtype object) where the cell
matters, int64 where only W does.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import comb, lcm
from typing import Any

import numpy as np
from numpy.typing import NDArray

from wassvar.base.arrays import BoolArray, Edge, FloatArray, IntArray
from wassvar.base.errors import InputError
from wassvar.base.tolerances import FLOW_TOLERANCE
from wassvar.transport.walking import walk_through

Weights = Sequence[Sequence[Fraction | int]]
IntegerArray = NDArray[Any]
_Signs = NDArray[np.int8]

MOST_BATCHED_STATES = 16
"""On more states trees are pivoted one at a time, and ties are broken by weights that fit a machine word."""


def integer_weights(weights: Weights) -> tuple[IntegerArray, int]:
    """The matrix as Python integers, and the denominator that was cleared."""
    ratios = [[(int(entry.numerator), int(entry.denominator)) for entry in row] for row in weights]
    common = lcm(*{below for row in ratios for _, below in row})
    return np.array([[above * (common // below) for above, below in row] for row in ratios], object), common


def narrowed(integers: IntegerArray) -> IntegerArray:
    """The same integers as int64, if sums of a few of them fit."""
    return integers.astype(np.int64) if np.abs(integers).max() < 2**60 else integers


def generic_weights(weights: Weights, tie_break: Weights | None = None) -> IntegerArray:
    """Integers that order plans by `weights`, then by `tie_break`, then in a fixed generic way.

    The last order rewards mass on the diagonal first, so under a metric what can stay in place does.
    """
    n = len(weights)
    if tie_break is not None and (len(tie_break) != n or any(len(row) != n for row in tie_break)):
        raise InputError(f"tie_break: expected a {n}×{n} matrix, the size of the metric")
    combined = np.zeros((n, n), dtype=object)
    if n <= MOST_BATCHED_STATES:
        for rank, edge in enumerate(sorted(np.ndindex(n, n), key=lambda edge: (edge[0] == edge[1], edge))):
            combined[edge] = -(1 << rank)
    else:  # any two moves cost more than one
        combined += (
            np.random.RandomState(0).randint(1 << 28, 1 << 29, (n, n)) * ~np.eye(n, dtype=bool)
        ).tolist()
    for level in (tie_break, weights):
        if level is not None:
            # A cycle has at most 2n edges, so the later levels cannot outweigh one unit of this one.
            combined = combined + integer_weights(level)[0] * (2 * n * np.abs(combined).max() + 1)
    return combined if n <= MOST_BATCHED_STATES else narrowed(combined)


def default_label(support: Sequence[Edge]) -> int:
    """A cell's label, from its support alone.

    In any triangulation of Δ×Δ the cells correspond one to one to the degree sequences of their rows
    (Postnikov). The label is the place of that sequence in descending lexicographic order.
    """
    n = (len(support) + 1) // 2
    label, spare, rows = 1, n - 1, [row for row, _ in support]
    for row in range(n - 1):
        spare -= rows.count(row) - 1
        label += comb(spare + n - row - 2, n - row - 1)
    return label


@dataclass(frozen=True, eq=False)
class Trees:
    """A batch of m spanning trees. Each supports the optimal plan wherever its flows are nonnegative."""

    edges: IntArray  # (m, 2n - 1): row * n + column
    flows: _Signs  # (m, 2n - 1, 2n): the mass on each edge as a linear form in (ν, μ)
    reduced: IntegerArray  # (m, n * n): the reduced costs, zero on the tree and positive off it

    @classmethod
    def first(cls, weights: IntegerArray) -> "Trees":
        """The one tree in which row 0 meets every column."""
        n = len(weights)
        relative = weights - weights[0]
        nearest = relative.argmin(axis=1)
        flows = np.zeros((2 * n - 1, 2 * n), dtype=np.int8)
        rows = np.arange(1, n)
        flows[np.arange(n), n + np.arange(n)] = 1
        flows[nearest[1:], rows] = -1
        flows[n - 1 + rows, rows] = 1
        edges = np.concatenate([np.arange(n), rows * n + nearest[1:]])
        reduced = relative - relative.min(axis=1, keepdims=True)
        return cls(edges[None], flows[None], reduced.reshape(1, -1))

    @classmethod
    def join(cls, parts: Sequence["Trees"]) -> "Trees":
        """All these trees in one batch."""
        return cls(
            np.concatenate([part.edges for part in parts]),
            np.concatenate([part.flows for part in parts]),
            np.concatenate([part.reduced for part in parts]),
        )

    def __len__(self) -> int:
        return len(self.edges)

    def __getitem__(self, index: IntArray | BoolArray | slice) -> "Trees":
        return Trees(self.edges[index], self.flows[index], self.reduced[index])

    @property
    def size(self) -> int:
        """n, the number of states."""
        return int(self.flows.shape[2]) // 2

    def supports(self) -> list[tuple[Edge, ...]]:
        """The sorted edges of each tree."""
        n = self.size
        return [tuple(divmod(edge, n) for edge in sorted(edges)) for edges in self.edges.tolist()]

    def potentials(self, costs: NDArray[Any]) -> NDArray[Any]:
        """(m, 2n): the cost of each tree's plan, as a linear form in (ν, μ)."""
        forms: NDArray[Any] = (costs.ravel()[self.edges][:, None] @ self.flows)[:, 0]
        return forms

    def masses(self, margins: FloatArray) -> FloatArray:
        """(m, 2n - 1): the mass on each edge, given (ν, μ) for each tree or for all."""
        masses: FloatArray = (self.flows @ margins[..., None])[..., 0]
        return masses

    def plans(self, margins: FloatArray) -> FloatArray:
        """(m, n, n): the plans, given (ν, μ) for each tree or for all."""
        plans = np.zeros(self.reduced.shape)
        plans[np.arange(len(self))[:, None], self.edges] = np.maximum(self.masses(margins), 0.0)
        return plans.reshape(-1, self.size, self.size)

    def inner_walls(self) -> BoolArray:
        """(m, 2n - 1): the edges whose flow vanishes on a wall, with another cell beyond it."""
        rows, columns = self.flows[..., : self.size], self.flows[..., self.size :]
        inner: BoolArray = rows.min(axis=2) + columns.min(axis=2) < 0
        return inner

    def pivot(self, leaving: IntArray) -> "Trees":
        """The neighbour of each tree across one inner wall, given as a position in `edges`."""
        wall = self.flows[np.arange(len(self)), leaving]
        crossing = _crossing(wall)
        return self._exchange(leaving, _entering(crossing, self.reduced), wall, crossing)

    def _exchange(self, leaving: IntArray, entering: IntArray, wall: _Signs, crossing: _Signs) -> "Trees":
        n, each = self.size, np.arange(len(self))
        rows, columns = np.divmod(entering, n)
        cycle = self.flows[each, :, rows] + self.flows[each, :, n + columns]
        flows = self.flows + cycle[:, :, None] * wall[:, None, :]
        flows[each, leaving] = -wall
        edges = self.edges.copy()
        edges[each, leaving] = entering
        return Trees(edges, flows, self.reduced + self.reduced[each, entering][:, None] * crossing)

    def walk_to(self, margins: FloatArray) -> "Trees":
        """Pivot each tree until its cell holds its (ν, μ), a row of `margins` (m, 2n)."""
        if self.size > MOST_BATCHED_STATES or len(self) == 1:
            unpriced = np.zeros(self.size**2)
            return Trees.join(
                [self[k : k + 1].walk_through(margins[k : k + 1], unpriced)[0] for k in range(len(self))]
            )
        trees, places, margins = self, np.arange(len(self)), _balanced(margins)
        arrived: list[Trees] = []
        arrived_places: list[IntArray] = []
        while True:
            masses = trees.masses(margins)
            moving = masses.min(axis=1) < -self._flow_tolerance
            count = np.count_nonzero(moving)
            if not count:
                order = np.concatenate([*arrived_places, places]).argsort()
                return Trees.join([*arrived, trees])[order] if arrived else trees
            if count < len(moving):
                arrived.append(trees[~moving])
                arrived_places.append(places[~moving])
                trees, places = trees[moving], places[moving]
                margins, masses = margins[moving], masses[moving]
            trees = trees.pivot(masses.argmin(axis=1))

    def walk_through(self, margins: FloatArray, costs: FloatArray) -> tuple["Trees", FloatArray]:
        """Pivot one tree to each (ν, μ) in turn. Gives the last tree, and the plan's cost at each point."""
        edges, flows = self.edges[0].copy(), self.flows[0].astype(float)
        reduced = self.reduced.reshape(self.size, self.size).copy()
        walk = walk_through.function if reduced.dtype == object else walk_through
        values = walk(edges, flows, reduced, _balanced(margins), costs.flatten(), self._flow_tolerance)
        return Trees(edges[None], flows.astype(np.int8)[None], reduced.reshape(1, -1)), values

    @property
    def _flow_tolerance(self) -> float:
        return FLOW_TOLERANCE * max(1.0, self.size / MOST_BATCHED_STATES)

    def spread(
        self, margins: FloatArray | None = None, tolerance: float = 0.0, limit: int = 10**9
    ) -> "Trees":
        """The trees that pivots reach from these, at most `limit`; with `margins`, those that hold it."""
        seen = {frozenset(edges) for edges in self.edges.tolist()}
        found, frontier = [self], self
        while len(seen) < limit:
            open_walls = frontier.inner_walls()
            if margins is not None:
                open_walls &= frontier.masses(margins) <= tolerance
            owners, walls = np.nonzero(open_walls)
            if not len(owners):
                break
            forms = frontier.flows[owners, walls]
            crossing = _crossing(forms)
            entering = _entering(crossing, frontier.reduced[owners])
            beyond = frontier.edges[owners]
            beyond[np.arange(len(owners)), walls] = entering
            places = {frozenset(edges): place for place, edges in enumerate(beyond.tolist())}
            fresh = np.array([place for key, place in places.items() if key not in seen])
            if not len(fresh):
                break
            seen.update(places)
            frontier = frontier[owners[fresh]]._exchange(
                walls[fresh], entering[fresh], forms[fresh], crossing[fresh]
            )
            found.append(frontier)
        return Trees.join(found)[:limit]


def _balanced(margins: FloatArray) -> FloatArray:
    """Make ν and μ nonnegative with sum 1, so that no edge with nothing beyond it gets a negative mass."""
    halves = np.maximum(margins, 0.0).reshape(len(margins), 2, -1)
    balanced: FloatArray = (halves / halves.sum(axis=2, keepdims=True)).reshape(len(margins), -1)
    return balanced


def _crossing(walls: _Signs) -> _Signs:
    """(m, n * n): for the flow ±(ν(S) − μ(T)) of each wall, the sign that each edge (i, j) has in it."""
    n = walls.shape[1] // 2
    return (walls[:, :n, None] + walls[:, None, n:]).reshape(-1, n * n)


def _entering(crossing: _Signs, reduced: IntegerArray) -> IntArray:
    """The edge that enters each tree: of those with a negative sign, the one of least reduced cost."""
    ceiling = np.inf if reduced.dtype == object else np.iinfo(np.int64).max
    entering: IntArray = np.where(crossing < 0, reduced, ceiling).argmin(axis=1)
    return entering
