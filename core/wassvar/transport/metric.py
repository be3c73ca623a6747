"""The ground cost d between states: any symmetric nonnegative matrix."""

import itertools
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

import numpy as np

from wassvar.base.arrays import FloatArray, read_only
from wassvar.base.checks import place
from wassvar.base.errors import InputError
from wassvar.base.limits import MAX_MAGNITUDE, MAX_STATES, check_states
from wassvar.base.rationals import Matrix, number_to_json, read_square_matrix
from wassvar.base.tolerances import FLOAT32_SYMMETRY_TOLERANCE, SYMMETRY_TOLERANCE
from wassvar.transport.metric_names import named_distances, shortest_paths
from wassvar.transport.trees import integer_weights, narrowed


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
        return read_only(self.entries)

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
        d = narrowed(integer_weights(self.entries)[0])
        starts, ends = np.triu_indices(self.size, 1)
        savings = d[starts, ends][:, None] - d[starts] - d[ends]  # (pairs, states)
        pair, via = divmod(int(savings.argmax()), self.size)
        return (int(starts[pair]), via, int(ends[pair])) if savings[pair, via] > 0 else None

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
            entries = read_square_matrix(rows, MAX_STATES)
            single = getattr(rows, "dtype", None) == np.float32
            _check_range(entries)
            metric = Metric(_symmetric(entries, FLOAT32_SYMMETRY_TOLERANCE if single else SYMMETRY_TOLERANCE))
        if n is not None and metric.size != n:
            raise InputError(f"it is {metric.size}×{metric.size}, but there are {n} states")
    check_states(metric.size, "metric")
    return metric


def with_distance(metric: Metric, pair: tuple[int, int], distance: Fraction, *, triangle: bool) -> Metric:
    """The metric with one distance changed. With `triangle`, each then drops to its shortest detour.

    >>> with_distance(read_metric("line", 3), (0, 1), Fraction(1, 2), triangle=True).entries[0]
    (Fraction(0, 1), Fraction(1, 2), Fraction(3, 2))
    """
    d = np.array(metric.entries, dtype=object)
    d[pair] = d[pair[::-1]] = distance
    if triangle:
        d = np.where(np.eye(metric.size, dtype=bool), d, shortest_paths(d))
    return Metric(tuple(map(tuple, d)))


def _check_range(d: Matrix) -> None:
    largest, least = 10**MAX_MAGNITUDE, Fraction(1, 10**MAX_MAGNITUDE)
    for i, row in enumerate(d):
        for j, entry in enumerate(row):
            if entry.numerator < 0:
                raise InputError(f"{_entry(i, j)} = {entry} is negative")
            if entry.numerator > largest * entry.denominator or (
                entry.denominator > largest and entry < least
            ):
                raise InputError(
                    f"{_entry(i, j)} is outside the limits 1e-{MAX_MAGNITUDE} to 1e{MAX_MAGNITUDE}"
                )


def _symmetric(d: Matrix, rounding: float) -> Matrix:
    """Of two entries that differ only by rounding, such as 0.3 and 0.1 + 0.2, both become the simpler."""
    rows = [list(row) for row in d]
    for i, j in itertools.combinations(range(len(d)), 2):
        if (there := d[i][j]) != (back := d[j][i]):
            if abs(there - back) > rounding * max(there, back):
                raise InputError(f"it is not symmetric: {_entry(i, j)} = {there} but {_entry(j, i)} = {back}")
            rows[i][j] = rows[j][i] = min(there, back, key=lambda entry: (entry.denominator, entry))
    return tuple(map(tuple, rows))


def _entry(i: int, j: int) -> str:
    return f"d({i + 1}, {j + 1})"
