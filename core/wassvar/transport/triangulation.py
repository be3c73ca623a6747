"""The regular triangulation of Δ×Δ that a weight matrix induces: steps 1 to 4 of the paper's algorithm."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from wassvar.base.arrays import Edge, FloatArray, IntArray
from wassvar.base.errors import InputError
from wassvar.transport.trees import Trees, Weights, default_label, generic_weights, integer_weights

MAX_TRIANGULATED_STATES = 8

CellLabels = Sequence[Sequence[Edge]]


@dataclass(frozen=True, eq=False)
class Cell:
    """A spanning tree of K(n, n): the pairs (μ, ν) whose optimal plan it supports."""

    label: int
    support: tuple[Edge, ...]  # sorted
    flows: IntArray  # (2n - 1, 2n): the mass on each edge of the support, ±(ν(S) − μ(T)) in (ν, μ)
    objective: tuple[Fraction, ...]  # (2n,): W = objective · (ν, μ); the same throughout a coarse cell
    coarse: int  # an index into `Triangulation.coarse_cells`

    def plan(self, mu: ArrayLike, nu: ArrayLike) -> FloatArray:
        """The (n, n) matrix on this support whose rows sum to ν and columns to μ.

        It has a negative entry if ν lies outside the cell.
        """
        margins = np.concatenate([np.asarray(nu, dtype=float), np.asarray(mu, dtype=float)])
        plan = np.zeros((len(margins) // 2,) * 2)
        plan[tuple(zip(*self.support, strict=True))] = self.flows @ margins
        return plan


@dataclass(frozen=True, eq=False)
class Triangulation:
    """All C(2n − 2, n − 1) cells."""

    cells: tuple[Cell, ...]  # in the order of their labels: label = index + 1
    coarse_cells: tuple[tuple[int, ...], ...]  # indices of the cells that only the tie-break separates
    flows: IntArray  # (cells, 2n - 1, 2n)
    objectives: FloatArray  # (cells, 2n)
    weights: tuple[tuple[Fraction, ...], ...]
    generic_weights: tuple[tuple[int, ...], ...]  # integers with no ties that induce this triangulation

    @property
    def size(self) -> int:
        """n, the number of states."""
        return len(self.weights)

    @cached_property
    def cone(self) -> tuple[tuple[Edge, ...], ...]:
        """The supports by label: equal for all weights in one cone of the secondary fan."""
        return tuple([cell.support for cell in self.cells])

    def locate(self, mu: FloatArray, nus: FloatArray) -> IntArray:
        """The index of a cell that holds each ν: (..., n) in, (...) out."""
        n = self.size
        masses = np.tensordot(nus, self.flows[..., :n], axes=(-1, -1)) + self.flows[..., n:] @ mu
        indices: IntArray = masses.min(axis=-1).argmax(axis=-1)
        return indices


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
    generic = generic_weights(weights, tie_break)
    trees = Trees.first(generic).spread()
    trees = trees[np.argsort(_labels(trees.supports(), cell_labels))]
    flows = _shortest_forms(np.take_along_axis(trees.flows, trees.edges.argsort(axis=1)[..., None], axis=1))
    flows.flags.writeable = False

    integers, denominator = integer_weights(weights)
    members: dict[tuple[int, ...], list[int]] = {}
    for index, potential in enumerate(trees.potentials(integers).tolist()):
        members.setdefault(tuple(potential), []).append(index)

    supports, cells = trees.supports(), []
    objectives = np.empty((len(trees), 2 * n))
    for coarse, (potential, indices) in enumerate(members.items()):
        objective = tuple(Fraction(entry, denominator) for entry in _sparsest_form(potential))
        objectives[indices] = [float(entry) for entry in objective]
        cells += [Cell(index + 1, supports[index], flows[index], objective, coarse) for index in indices]
    return Triangulation(
        tuple(sorted(cells, key=lambda cell: cell.label)),
        tuple(map(tuple, members.values())),
        flows,
        objectives,
        tuple(tuple(map(Fraction, row)) for row in weights),
        tuple(map(tuple, generic.tolist())),
    )


def objective_on(weights: Weights, support: Sequence[Edge]) -> tuple[Fraction, ...]:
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
