"""What a solver returns, for one μ or for many: plain values that know nothing of the problem."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, fields
from functools import cached_property
from typing import NamedTuple

import numpy as np

from wassvar.base.arrays import BoolArray, Distribution, Edge, FloatArray, IntArray
from wassvar.transport.faces import face_dimension
from wassvar.transport.metric import Metric


class FoundPoint(NamedTuple):
    """A point of the model."""

    nu: FloatArray
    parameters: FloatArray | None


@dataclass(frozen=True, eq=False)
class Minimizer:
    """A point ν of the model at which W(μ, ν) is least."""

    nu: FloatArray  # (n,)
    parameters: FloatArray | None  # one preimage of ν, if the model is parametrised
    plan: FloatArray  # (n, n): an optimal plan; its rows sum to ν and its columns to μ
    _cells: Iterable[int] = field(repr=False)  # a search works them out when they are first read
    metric: Metric | None = field(default=None, repr=False)

    @cached_property
    def cells(self) -> tuple[int, ...]:
        """The labels of the cells that hold ν."""
        return tuple(self._cells)

    def under(self, metric: Metric) -> "Minimizer":
        """The same point, knowing the metric."""
        return Minimizer(self.nu, self.parameters, self.plan, self._cells, metric)

    @cached_property
    def face_dimension(self) -> int | None:
        """Of the face of the ball about μ that touches the model here. None unless d is a metric."""
        return None if self.metric is None else face_dimension(self.metric, self.plan)


@dataclass(frozen=True, eq=False)
class CellMinimum:
    """The least W over the part of the model in one cell."""

    label: int
    support: tuple[Edge, ...]
    minimum: float | None  # None where the model misses the cell
    nu: FloatArray | None
    parameters: FloatArray | None


@dataclass(frozen=True, eq=False)
class Rival:
    """A local minimum that is not a global one."""

    nu: FloatArray
    parameters: FloatArray | None
    value: float


@dataclass(frozen=True, eq=False)
class MinimizerSet:
    """A continuum of minimizers, in pieces small enough to draw straight."""

    segments: FloatArray  # (s, 2, n): a curve, or the outline of a patch
    parameter_segments: FloatArray | None = None  # (s, 2, parameters)


class Details:
    """The parts of an answer that a solver works out only when asked. Each solver fills in its own."""

    def cells(self) -> tuple[CellMinimum, ...]:
        """The table of cells, in the order of their labels."""
        return ()

    def rivals(self) -> tuple[Rival, ...]:
        """The other local minima that the solver knows of, lowest first."""
        return ()

    def minimizer_set(self) -> MinimizerSet | None:
        """The continuum of minimizers, if there is one and the solver can trace it."""
        return None


@dataclass(frozen=True, eq=False)
class Result:
    """W(μ, model) with the points that attain it."""

    mu: Distribution
    distance: float
    minimizers: tuple[Minimizer, ...]  # of a continuum: some of its points
    continuum: bool = False
    lower_bound: float | None = None  # where a search proved one
    complete: bool = True  # False for a provisional answer, or if the search stopped before its bound closed
    notes: tuple[str, ...] = ()  # what the user should know before trusting the answer
    details: Details = field(default_factory=Details, repr=False)
    minimizers_proved: bool = False  # True only if `minimizers` and `continuum` are certain

    @cached_property
    def cells(self) -> tuple[CellMinimum, ...]:
        """The minimum on each cell; where the cells are too many, on those of the minimizers."""
        return self.details.cells()

    @cached_property
    def mu_array(self) -> FloatArray:
        """μ in floating point."""
        return np.array([mass.numerator / mass.denominator for mass in self.mu])


@dataclass(frozen=True, eq=False)
class Results:
    """The answers for m distributions."""

    distances: FloatArray  # (m,)
    nus: FloatArray  # (m, n): one minimizer for each
    complete: BoolArray  # (m,): False where a bound did not close
    lower_bounds: FloatArray  # (m,): the distance itself where no search was needed
    _parameters: FloatArray = field(repr=False)  # (m, k): with no columns unless they were asked for

    @classmethod
    def empty(cls, m: int, n: int, k: int = 0) -> "Results":
        """To be filled in."""
        return cls(
            np.empty(m), np.empty((m, n)), np.ones(m, dtype=bool), np.empty(m), np.full((m, k), np.nan)
        )

    @classmethod
    def joined(cls, parts: Sequence["Results"]) -> "Results":
        """The rows of all the parts, in order."""
        return cls(*(np.concatenate([getattr(part, each.name) for part in parts]) for each in fields(cls)))

    def rows(self, places: IntArray) -> "Results":
        """These rows, in this order."""
        return Results(*(getattr(self, each.name)[places] for each in fields(self)))

    def put_parameters(self, row: int, parameters: FloatArray | None) -> None:
        """Keep them, if they were asked for."""
        if parameters is not None and self._parameters.shape[1]:
            self._parameters[row] = parameters

    def put(self, row: int, result: Result) -> None:
        """Fill in one row."""
        self.distances[row], self.nus[row] = result.distance, result.minimizers[0].nu
        self.put_parameters(row, result.minimizers[0].parameters)
        self.complete[row] = result.complete
        self.lower_bounds[row] = result.distance if result.lower_bound is None else result.lower_bound


class AllMinimizers(NamedTuple):
    """Every minimizer of each of m distributions, c in all, in the order of the distributions."""

    distances: FloatArray  # (m,)
    owners: IntArray  # (c,): the distribution that each belongs to
    origins: IntArray  # (c,): equal where the solver found two by the same formula; 0 if it has none
    nus: FloatArray  # (c, n)
