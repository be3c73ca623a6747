"""The cells that hold a minimizer, found by walking among them and without listing the others."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from wassvar.base.arrays import Edge, FloatArray
from wassvar.base.limits import most_cells
from wassvar.base.tolerances import MASS_TOLERANCE
from wassvar.solvers.result import CellMinimum, Details, Minimizer, MinimizerSet
from wassvar.transport.distance import Transport
from wassvar.transport.trees import Trees, default_label
from wassvar.transport.triangulation import MAX_TRIANGULATED_STATES, CellLabels, triangulate


@dataclass(frozen=True, eq=False)
class CellsAround:
    """The cells that hold a point (ν, μ), walked when first read. Iterating gives their sorted labels."""

    first: Trees
    margins: FloatArray
    most: int
    labels: dict[tuple[Edge, ...], int]  # where the scene numbers the cells

    @cached_property
    def supports(self) -> dict[int, tuple[Edge, ...]]:
        """The support of each cell, by its label."""
        cells = self.first.spread(self.margins, MASS_TOLERANCE, self.most)
        return {self.labels.get(each) or default_label(each): each for each in cells.supports()}

    def __iter__(self) -> Iterator[int]:
        return iter(sorted(self.supports))


@dataclass(frozen=True, eq=False)
class Located:
    """A minimizer with its cells."""

    minimizer: Minimizer
    cells: CellsAround


class Locator:
    """Gives a point its plan and the labels of its cells."""

    def __init__(self, transport: Transport, cell_labels: CellLabels | None) -> None:
        self._transport = transport
        n, self.scale = transport.metric.size, transport.metric.scale
        self._most_cells = most_cells(n)
        # A minimizer tends to be near μ, and so few pivots from a cell in which ν = μ.
        self._home = self._followed = transport.cell_at(np.full(2 * n, 1 / n))
        self._labels: dict[tuple[Edge, ...], int] = {}
        if cell_labels and transport.metric.size <= MAX_TRIANGULATED_STATES:
            cells = triangulate(transport.metric.entries, transport.tie_break, cell_labels).cells
            self._labels = {cell.support: cell.label for cell in cells}

    def locate(self, mu: FloatArray, nu: FloatArray, parameters: FloatArray | None) -> Located:
        """The minimizer at ν, with its cells."""
        margins = np.concatenate([nu, mu])
        return self._in_cell(
            self._transport.cell_at(margins, self._home), margins, parameters, self._most_cells
        )

    def follow(self, mu: FloatArray, nu: FloatArray, parameters: FloatArray | None) -> Located:
        """The minimizer at ν with one cell only, sought from the last call's, which in a drag is near."""
        margins = np.concatenate([nu, mu])
        self._followed = cell = self._transport.cell_at(margins, self._followed)
        return self._in_cell(cell, margins, parameters, 1)

    def _in_cell(self, cell: Trees, margins: FloatArray, parameters: FloatArray | None, most: int) -> Located:
        cells = CellsAround(cell, margins, most, self._labels)
        return Located(Minimizer(margins[: cell.size], parameters, cell.plans(margins)[0], cells), cells)


@dataclass(frozen=True, eq=False)
class MinimizerCells(Details):
    """The table of cells, cut down to those of the minimizers."""

    distance: float
    located: tuple[Located, ...]
    trace: Callable[[], MinimizerSet | None] | None = None

    def minimizer_set(self) -> MinimizerSet | None:
        return self._traced

    @cached_property
    def _traced(self) -> MinimizerSet | None:
        return self.trace() if self.trace else None

    def cells(self) -> tuple[CellMinimum, ...]:
        rows = {
            label: CellMinimum(label, support, self.distance, each.minimizer.nu, each.minimizer.parameters)
            for each in reversed(self.located)
            for label, support in each.cells.supports.items()
        }
        return tuple(rows[label] for label in sorted(rows))
