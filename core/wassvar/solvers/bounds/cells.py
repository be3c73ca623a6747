"""The cells that hold a minimizer, found by walking among them and without listing the others."""

from dataclasses import dataclass

import numpy as np

from wassvar.arrays import Edge, FloatArray
from wassvar.solution import CellMinimum, Details, Minimizer
from wassvar.tolerances import MASS_TOLERANCE
from wassvar.transport.distance import Transport
from wassvar.transport.trees import default_label
from wassvar.transport.triangulation import MAX_TRIANGULATED_STATES, CellLabels, triangulate

MAX_CELLS = 256
"""Of those listed for one minimizer. On 16 states a point can lie in millions."""


@dataclass(frozen=True, eq=False)
class Located:
    """A minimizer with the support of each of its cells."""

    minimizer: Minimizer
    supports: dict[int, tuple[Edge, ...]]


class Locator:
    """Gives a point its plan and the labels of its cells."""

    def __init__(self, transport: Transport, cell_labels: CellLabels | None) -> None:
        self._transport = transport
        self._labels: dict[tuple[Edge, ...], int] = {}
        if cell_labels and transport.metric.size <= MAX_TRIANGULATED_STATES:
            cells = triangulate(transport.metric.entries, transport.tie_break, cell_labels).cells
            self._labels = {cell.support: cell.label for cell in cells}

    def locate(self, mu: FloatArray, nu: FloatArray, parameters: FloatArray, most: int) -> Located:
        """The minimizer at ν, with at most so many of its cells."""
        margins = np.concatenate([nu, mu])
        first = self._transport.cell_at(margins)
        supports = {
            self._labels.get(support) or default_label(support): support
            for support in first.spread(margins, MASS_TOLERANCE, most).supports()
        }
        return Located(Minimizer(nu, parameters, first.plans(margins)[0], tuple(sorted(supports))), supports)


@dataclass(frozen=True, eq=False)
class MinimizerCells(Details):
    """The table of cells, cut down to those of the minimizers."""

    distance: float
    located: tuple[Located, ...]

    def cells(self) -> tuple[CellMinimum, ...]:
        rows = {
            label: CellMinimum(label, support, self.distance, each.minimizer.nu, each.minimizer.parameters)
            for each in reversed(self.located)
            for label, support in each.supports.items()
        }
        return tuple(rows[label] for label in sorted(rows))
