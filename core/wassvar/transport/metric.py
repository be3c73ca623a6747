"""The ground cost d between states: any symmetric nonnegative matrix."""

import itertools
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

import numpy as np

from wassvar.base.arrays import FloatArray
from wassvar.base.checks import place
from wassvar.base.errors import InputError
from wassvar.base.limits import MAX_MAGNITUDE, MAX_STATES, check_states
from wassvar.base.rationals import Matrix, number_to_json, read_square_matrix
from wassvar.transport.metric_names import named_distances


@dataclass(frozen=True)
class Metric:
    """The cost of moving a unit of mass between two states. Make one with `read_metric`."""

    entries: Matrix

    @property
    def size(self) -> int:
        """The number of states."""
        return len(self.entries)

    @cached_property
    def array(self) -> FloatArray:
        """d in floating point: (n, n)."""
        array = np.array(self.entries, dtype=np.float64)
        array.flags.writeable = False
        return array

    @cached_property
    def scale(self) -> float:
        """The largest entry, which tolerances on W are relative to; 1 if all are zero."""
        return float(self.array.max()) or 1.0

    @cached_property
    def spread(self) -> float:
        """The largest entry over the least that is not zero."""
        return self.scale / float(self.array[self.array > 0].min(initial=self.scale))

    @cached_property
    def broken_triangle(self) -> tuple[int, int, int] | None:
        """The states (i, j, k) for which going from i to k by way of j saves most, if any does."""
        d = self.entries
        savings = {
            (i, j, k): d[i][k] - d[i][j] - d[j][k]
            for i, k in itertools.combinations(range(self.size), 2)
            for j in range(self.size)
        }
        worst = max(savings, key=savings.__getitem__)
        return worst if savings[worst] > 0 else None

    @cached_property
    def notes(self) -> tuple[str, ...]:
        """The ways in which d fails to be a metric, in words. It is solved all the same."""
        d, states = self.entries, range(self.size)
        notes = []
        if self.broken_triangle is not None:
            i, j, k = self.broken_triangle
            notes.append(
                f"d breaks the triangle inequality on the states {i + 1}, {j + 1}, {k + 1}: "
                f"{_entry(i, k)} = {d[i][k]} > {_entry(i, j)} + {_entry(j, k)} = {d[i][j] + d[j][k]}."
            )
        if costly := [i for i in states if d[i][i]]:
            i = costly[0]
            notes.append(f"d has a nonzero diagonal: {_entry(i, i)} = {d[i][i]}, so staying put has a cost.")
        if free := [(i, j) for i, j in itertools.combinations(states, 2) if not d[i][j]]:
            i, j = free[0]
            notes.append(f"{_entry(i, j)} = 0, so mass moves freely between the states {i + 1} and {j + 1}.")
        return tuple(notes)

    def to_json(self) -> list[list[int | str]]:
        """The matrix as a scene file holds it."""
        return [[number_to_json(entry) for entry in row] for row in self.entries]

    def __hash__(self) -> int:
        return self._hash

    @cached_property
    def _hash(self) -> int:
        return hash(self.entries)


def read_metric(spec: object, n: int | None = None) -> Metric:
    """A metric from a matrix, a name, a name with a shape, or a weighted graph.

    `n` is the number of states, where something else has fixed it.

    >>> read_metric("line", 3).to_json()
    [[0, 1, 2], [1, 0, 1], [2, 1, 0]]
    >>> read_metric({"name": "hamming", "shape": [2, 3]}).size
    6
    """
    with place("metric"):
        if isinstance(spec, Metric):
            metric = spec
        else:
            rows = named_distances(spec, n) if isinstance(spec, str | Mapping) else spec
            metric = Metric(read_square_matrix(rows, MAX_STATES))
            _check_entries(metric.entries)
        if n is not None and metric.size != n:
            raise InputError(f"it is {metric.size}×{metric.size}, but there are {n} states")
    check_states(metric.size, "metric")
    return metric


def _check_entries(d: Matrix) -> None:
    largest = Fraction(10**MAX_MAGNITUDE)
    pairs = list(itertools.product(range(len(d)), repeat=2))
    for i, j in pairs:
        if d[i][j] < 0:
            raise InputError(f"{_entry(i, j)} = {d[i][j]} is negative")
        if d[i][j] and not 1 / largest <= d[i][j] <= largest:
            raise InputError(f"{_entry(i, j)} is outside the limits 1e-{MAX_MAGNITUDE} to 1e{MAX_MAGNITUDE}")
    for i, j in pairs:
        if d[i][j] != d[j][i]:
            raise InputError(
                f"it is not symmetric: {_entry(i, j)} = {d[i][j]} but {_entry(j, i)} = {d[j][i]}"
            )


def _entry(i: int, j: int) -> str:
    return f"d({i + 1}, {j + 1})"
