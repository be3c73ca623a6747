"""The regular triangulation of Δ×Δ that a weight matrix induces: steps 1 to 4 of the paper's algorithm."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from wassvar.base.arrays import BoolArray, Edge, FloatArray, IntArray, LinearForm
from wassvar.base.caches import cached
from wassvar.base.errors import InputError
from wassvar.base.rationals import Matrix
from wassvar.base.tolerances import MASS_TOLERANCE
from wassvar.transport.trees import Trees, Weights, default_label, generic_weights, integer_weights

_Value = TypeVar("_Value")

MAX_TRIANGULATED_STATES = 8

CellLabels = Sequence[Sequence[Edge]]


@dataclass(frozen=True, eq=False)
class Cell:
    """A spanning tree of K(n, n): the pairs (μ, ν) whose optimal plan it supports."""

    label: int
    support: tuple[Edge, ...]  # sorted
    flows: IntArray  # (2n - 1, 2n): the mass on each edge of the support, ±(ν(S) − μ(T)) in (ν, μ)
    objective: LinearForm  # (2n,): W = objective · (ν, μ); the same throughout a coarse cell
    coarse: int  # an index into `Triangulation.coarse_cells`


@dataclass(frozen=True, eq=False)
class Triangulation:
    """All C(2n − 2, n − 1) cells."""

    cells: tuple[Cell, ...]  # in the order of their labels: label = index + 1
    coarse_cells: tuple[tuple[int, ...], ...]  # indices of the cells that only the tie-break separates
    flows: IntArray  # (cells, 2n - 1, 2n)
    weights: Matrix

    @property
    def size(self) -> int:
        """n, the number of states."""
        return len(self.weights)

    @cached_property
    def coarse_objectives(self) -> tuple[LinearForm, ...]:
        """W on each coarse cell, as a linear form in (ν, μ). Everywhere, W is the largest of these."""
        return tuple(self.cells[members[0]].objective for members in self.coarse_cells)

    @cached_property
    def coarse_forms(self) -> FloatArray:
        """(coarse cells, 2n): the `coarse_objectives` in floating point."""
        return np.array(self.coarse_objectives, dtype=float)

    @cached_property
    def objectives(self) -> FloatArray:
        """(cells, 2n): the objective of each cell, in floating point."""
        return self.coarse_forms[[cell.coarse for cell in self.cells]]

    def locate(self, mu: FloatArray, nus: FloatArray) -> IntArray:
        """The index of a cell that holds each ν: (..., n) in, (...) out."""
        least = self._least_masses(mu, nus.reshape(-1, self.size))
        return np.reshape(least.argmax(axis=0), nus.shape[:-1])

    def membership(self, mu: FloatArray, nus: FloatArray) -> BoolArray:
        """(cells, m): which cells hold each ν of (m, n)."""
        return self._least_masses(mu, nus) >= -MASS_TOLERANCE

    def plan_and_cells(self, margins: FloatArray) -> tuple[FloatArray, tuple[int, ...]]:
        """At the point (ν, μ): an optimal plan (n, n), and the labels of the cells that hold the point."""
        least = np.minimum.reduce(self._flow_rows.dot(margins).reshape(-1, len(self.cells))).tolist()
        plan = np.maximum(self._plans[least.index(max(least))].dot(margins), 0.0)
        labels = [label for label, mass in enumerate(least, 1) if mass >= -MASS_TOLERANCE]
        return plan.reshape(self.size, -1), tuple(labels)

    def _least_masses(self, mu: FloatArray, nus: FloatArray) -> FloatArray:
        """(cells, m): the least entry of each cell's plan, which is negative if ν is outside the cell."""
        n, rows = self.size, self._flow_rows
        masses = rows[:, :n].dot(nus.T) + rows[:, n:].dot(mu)[:, None]
        return np.asarray(np.minimum.reduce(masses.reshape(2 * n - 1, len(self.cells), len(nus))))

    @cached_property
    def description(self) -> str:
        """The supports in the order of their labels, and the coarse cells."""
        return repr(([cell.support for cell in self.cells], self.coarse_cells))

    @cached_property
    def _flow_rows(self) -> FloatArray:
        return self.flows.swapaxes(0, 1).reshape(-1, 2 * self.size).astype(float)  # (edges · cells, 2n)

    @cached_property
    def _plans(self) -> FloatArray:
        """(cells, n · n, 2n): each entry of each cell's plan, as a linear form in (ν, μ)."""
        n, entries = self.size, np.array([cell.support for cell in self.cells]) @ [self.size, 1]
        plans = np.zeros((len(self.cells), n * n, 2 * n))
        np.put_along_axis(plans, entries[..., None], self.flows, axis=1)
        return plans


@dataclass(frozen=True)
class CellPattern:
    """A triangulation, compared only by its cells and coarse cells. These stay while d moves in one cone."""

    description: str
    triangulation: Triangulation = field(compare=False)


def cached_by_cells(function: Callable[[Triangulation], _Value]) -> Callable[[Triangulation], _Value]:
    """Remember a function that reads a triangulation's cells, but neither its weights nor its objectives."""

    @cached(4)
    def remembering(pattern: CellPattern) -> _Value:
        return function(pattern.triangulation)

    return lambda triangulation: remembering(CellPattern(triangulation.description, triangulation))


def triangulate(
    weights: Weights, tie_break: Weights | None = None, cell_labels: CellLabels | None = None
) -> Triangulation:
    """Triangulate by any real n×n matrix, with ties broken by `tie_break` and then lexicographically.

    The k-th support in `cell_labels` gets the label k + 1. A list that is not of exactly these cells, such
    as one made for another metric, gives way to the default labels.

    >>> len(triangulate([[0, 1, 1], [1, 0, 1], [1, 1, 0]]).cells)
    6
    """
    n = len(weights)
    if n == 0 or any(len(row) != n for row in weights):
        raise InputError("weights: expected a square matrix")
    if n > MAX_TRIANGULATED_STATES:
        raise InputError(
            f"the full triangulation is limited to {MAX_TRIANGULATED_STATES} states, and this has {n}"
        )
    trees = Trees.first(generic_weights(weights, tie_break)).spread()
    trees = trees[np.argsort(_labels(trees.supports(), cell_labels))]
    flows = _shortest_forms(np.take_along_axis(trees.flows, trees.edges.argsort(axis=1)[..., None], axis=1))
    flows.flags.writeable = False

    integers, denominator = integer_weights(weights)
    members: dict[tuple[int, ...], list[int]] = {}
    for index, potential in enumerate(trees.potentials(integers).tolist()):
        members.setdefault(tuple(potential), []).append(index)

    supports, cells = trees.supports(), []
    for coarse, (potential, indices) in enumerate(members.items()):
        objective = tuple(Fraction(entry, denominator) for entry in _sparsest_form(potential))
        cells += [Cell(index + 1, supports[index], flows[index], objective, coarse) for index in indices]
    return Triangulation(
        tuple(sorted(cells, key=lambda cell: cell.label)),
        tuple(map(tuple, members.values())),
        flows,
        tuple(tuple(map(Fraction, row)) for row in weights),
    )


def objective_on(weights: Weights, support: Sequence[Edge]) -> LinearForm:
    """The `objective` of the cell with this support, on any number of states."""
    n = len(weights)
    potential = {0: Fraction(0)}
    for _ in support:
        for i, j in support:
            if (i in potential) != (n + j in potential):
                known, other = (i, n + j) if i in potential else (n + j, i)
                potential[other] = weights[i][j] - potential[known]
    return tuple(_sparsest_form([potential[node] for node in range(2 * n)]))


def _labels(supports: list[tuple[Edge, ...]], cell_labels: CellLabels | None) -> list[int]:
    wanted = [tuple(sorted((row, column) for row, column in support)) for support in cell_labels or ()]
    if sorted(wanted) != sorted(supports):
        return [default_label(support) for support in supports]
    places = {support: place + 1 for place, support in enumerate(wanted)}
    return [places[support] for support in supports]


def _shortest_forms(flows: NDArray[np.int8]) -> IntArray:
    """Write each ν(S) − μ(T) as μ(not T) − ν(not S) where that has fewer terms."""
    n = flows.shape[-1] // 2
    balance = np.repeat([1, -1], n)
    other = flows - np.sign(flows @ balance)[..., None] * balance
    length = np.repeat([2 * n + 1, 2 * n], n)  # of two forms of one length, the one with fewer ν
    return np.where((np.abs(other) @ length < np.abs(flows) @ length)[..., None], other, flows)


def _sparsest_form(potential: Sequence[Any]) -> list[Any]:
    """Add the multiple of Σν − Σμ = 0 that leaves the most zeros."""
    n = len(potential) // 2
    levels = [*potential[:n], *(-entry for entry in potential[n:])]
    median = sorted(levels)[n - 1]
    shift = max(levels, key=lambda level: (levels.count(level), -abs(level - median)))
    return [entry - shift for entry in potential[:n]] + [entry + shift for entry in potential[n:]]
