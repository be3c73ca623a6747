"""Boxes in the cube of a chart: a lower bound of W on each, and how to cut them."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from wassvar.base.arrays import BoolArray, FloatArray, IntArray
from wassvar.base.tolerances import CONTROL_ROUNDING
from wassvar.solvers.bounds.charts import Chart
from wassvar.solvers.bounds.linear import Vertices, solve_linearised

_MOST_CUTS = 8
_STIFF = 30
"""A form with a larger entry owes it to a facet of the simplex."""

_SLACK = 0.003
"""A box's linear program is solved only to this part of the gap that the box inherits."""


@dataclass(frozen=True, eq=False)
class Boxes:
    """m boxes whose ends are exact: every width is a power of two."""

    lows: FloatArray  # (m, k)
    widths: FloatArray  # (m, k)
    bounds: FloatArray  # (m,): W is no less on the part of the model that the box gives
    urgencies: FloatArray  # (m, k): how much a cut across each axis should gain
    guesses: FloatArray  # (m, k): about where W is least in the box

    @classmethod
    def cube(cls, chart: Chart) -> "Boxes":
        """The whole cube."""
        ones = np.ones((1, chart.dimension))
        return cls(0 * ones, ones, np.array([-np.inf]), ones * chart.used_axes, ones / 2)

    @classmethod
    def join(cls, parts: Sequence["Boxes"]) -> "Boxes":
        """All these in one batch."""
        return cls(*map(np.concatenate, zip(*(vars(part).values() for part in parts), strict=True)))

    def __len__(self) -> int:
        return len(self.bounds)

    def __getitem__(self, index: IntArray | BoolArray | slice) -> "Boxes":
        return Boxes(*(array[index] for array in vars(self).values()))

    def split(self, wanted: int) -> "Boxes":
        """Cut each box into equal parts, about `wanted` in all, across its most urgent axes."""
        m, k = self.lows.shape
        cuts = min(max((wanted // m).bit_length() - 1, 2), _MOST_CUTS)
        gains = self.urgencies[:, None] * 0.5 ** np.arange(cuts)[:, None]
        axes = np.argsort(-gains.reshape(m, -1), axis=1, kind="stable")[:, :cuts] % k
        counts = (axes[:, :, None] == np.arange(k)).sum(axis=1)
        shifts = counts.cumsum(axis=1) - counts
        places = (np.arange(1 << cuts)[:, None] >> shifts[:, None]) & ((1 << counts) - 1)[:, None]
        widths = self.widths / (1 << counts)
        lows = (self.lows[:, None] + places * widths[:, None]).reshape(-1, k)
        widths = np.repeat(widths, 1 << cuts, axis=0)
        return Boxes(lows, widths, np.repeat(self.bounds, 1 << cuts), widths, lows + widths / 2)


@dataclass(frozen=True, eq=False)
class Enclosure:
    """On each of m boxes, W ≥ top / bottom, for two polynomials given by their control points."""

    tops: FloatArray  # (controls, m): already lowered by more than all the rounding
    bottoms: FloatArray  # (controls, m)

    @classmethod
    def of(cls, chart: Chart, boxes: Boxes, lagrangians: FloatArray) -> "Enclosure":
        """From one linear form (m, n) for each box, which must be nowhere above W on the simplex."""
        errors = np.abs(chart.controls) @ (CONTROL_ROUNDING * (np.abs(lagrangians.T) + 4))
        tops = chart.controls @ lagrangians.T - errors
        bottoms = np.broadcast_to(chart.controls.sum(axis=1)[:, None], tops.shape)
        highs = boxes.lows + boxes.widths
        if chart.is_rational:
            bottoms = chart.basis.restrict(bottoms, boxes.lows, highs)
        return cls(chart.basis.restrict(tops, boxes.lows, highs), bottoms)

    def __getitem__(self, index: IntArray) -> "Enclosure":
        return Enclosure(self.tops[:, index], self.bottoms[:, index])

    def or_better(self, other: "Enclosure") -> "Enclosure":
        """On each box, the one of the two that gives the higher bound."""
        return Enclosure(np.where(other.bounds() > self.bounds(), other.tops, self.tops), self.bottoms)

    def bounds(self) -> FloatArray:
        """(m,): a t ≤ 2 for which top − t · bottom has no negative control point, or −∞. W is at most 1."""
        positive = self.bottoms > 0
        if positive.all():
            ratios: FloatArray = (self.tops / self.bottoms).min(axis=0)
            return np.minimum(ratios, 2.0)
        ratios = np.where(positive, self.tops / np.where(positive, self.bottoms, 1.0), 2.0).min(axis=0)
        ratios = np.minimum(ratios, 2.0)
        holds = (positive | (self.tops >= ratios * self.bottoms)).all(axis=0)
        return np.where(holds, ratios, -np.inf)

    def urgencies(self, chart: Chart, boxes: Boxes, target: float) -> FloatArray:
        """(m, k): if bending is what keeps a bound under `target`, that along each axis; else the widths.

        So an axis along which the minimizers run, and the form does not change, is left whole.
        """
        margins = self.tops - target * self.bottoms
        bending, shortfalls = chart.basis.bending(margins), -margins.min(axis=0)
        bent = (shortfalls > 0) & (bending.sum(axis=1) > 2 * shortfalls)
        return np.where(bent[:, None], bending, boxes.widths * chart.used_axes)


def enclose(chart: Chart, boxes: Boxes, forms: FloatArray, level: float) -> tuple[Vertices, Enclosure]:
    """Fit a bound to each box, given some forms of W and about the least W."""
    centres, limits = boxes.lows + boxes.widths / 2, (boxes.lows, boxes.lows + boxes.widths)
    gap = max(level - max(float(boxes.bounds.min()), 0.0), 0.0)
    slack = 0.0 if chart.crossed_facets else _SLACK * gap  # a small step past a facet may gain much
    vertices = solve_linearised(chart, forms, centres, limits, level, slack)
    lagrangians = vertices.lagrangians()
    enclosure = Enclosure.of(chart, boxes, lagrangians)
    if chart.crossed_facets and np.abs(lagrangians).max() > _STIFF:
        # A facet with a huge multiplier spoils the bound on a box that only grazes the simplex.
        free = solve_linearised(chart, forms, centres, limits, level, clipped=False).lagrangians()
        for other in (free, free + vertices.penalties()):
            enclosure = enclosure.or_better(Enclosure.of(chart, boxes, other))
    return vertices, enclosure
