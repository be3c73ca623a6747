"""Branch and bound: cut the cubes into boxes until none can hold a point much better than the best found."""

import time
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from wassvar.base.arrays import BoolArray, FloatArray
from wassvar.base.tolerances import BOX_TIE_TOLERANCE, GAP_TOLERANCE
from wassvar.solvers.bounds.basins import Basin, basin_of
from wassvar.solvers.bounds.boxes import Boxes, enclose
from wassvar.solvers.bounds.charts import Chart
from wassvar.solvers.bounds.descent import Points, appraise, descend
from wassvar.solvers.bounds.objective import Objective

_WORK_LIMIT = 1e8
"""A search ends after this much work, of which a unit is about what a small array operation takes."""

_GAP = 0.98 * GAP_TOLERANCE
_NO_POINT = 1.5
"""Stands for the best value while there is none: W is at most 1."""

_BATCH = 200
_FEW_FORMS = 100
_LARGEST_ROUND = 30_000
_NARROWEST = 2.0**-40
_TIE_WIDTH = 1 / 32
"""A box that may hold a tie is cut down to this width, even if its bound is close enough."""

_TIE_BOXES = 600


class Search:
    """The state of one search. The boxes that it holds cover every point as good as `best`."""

    def __init__(self, objective: Objective, charts: Sequence[Chart], best: Points | None = None) -> None:
        self.objective, self.best = objective, best
        self._open = {chart: Boxes.cube(chart) for chart in charts}
        self._closed: dict[Chart, list[Boxes]] = {chart: [] for chart in charts}
        self.basins: list[Basin] = []
        self._polished = np.inf
        self._work, self._rounds, self._tie_boxes = 0.0, 0, 0

    @property
    def value(self) -> float:
        """The least W found."""
        return _NO_POINT if self.best is None else float(self.best.values[0])

    @property
    def is_exhausted(self) -> bool:
        """Whether the work limit has been reached."""
        return self._work + self.objective.work >= _WORK_LIMIT

    def lower_bound(self) -> float:
        """No point of the model has a smaller W."""
        held = [*self._open.values(), *(boxes for parts in self._closed.values() for boxes in parts)]
        bounds = [float(boxes.bounds.min()) for boxes in held if len(boxes)]
        return max(min([self.value - 1e-13, *bounds, *(basin.bound for basin in self.basins)]), 0.0)

    def contenders(self) -> dict[Chart, Boxes]:
        """The boxes that were cut as far as needed, and may hold a point that ties with the best."""
        joined = {chart: Boxes.join(parts) for chart, parts in self._closed.items() if parts}
        return {chart: boxes[self._are_alive(chart, boxes)] for chart, boxes in joined.items()}

    def is_enclosed(self) -> bool:
        """Whether every point as good as the best is proved to lie in one of the basins."""
        return not self._open and not any(map(len, self.contenders().values()))

    def run(self, deadline: float = np.inf) -> None:
        """Go on until the gap closes, the work is used up or `time.monotonic` passes the deadline."""
        while time.monotonic() < deadline and self.advance():
            pass

    def advance(self) -> bool:
        """Cut and bound one batch of boxes. False if there is no more to do."""
        if not self._open or self.is_exhausted:
            return False
        chart = next(iter(self._open))
        waiting = self._open.pop(chart)
        cost = 4 + len(self.objective.forms) / 50 + len(chart.basis) * (30 + sum(chart.basis.degrees)) / 1000
        count = max(int(_LARGEST_ROUND / (4 * (cost + 40 * (not self.objective.is_listed)))), 1)
        rest = waiting[:0]
        if len(waiting) > count:
            # The lowest first raises the bound; the oldest first keeps one hard spot from taking all work.
            order = np.argsort(waiting.bounds) if self._rounds % 2 else np.arange(len(waiting))
            waiting, rest = waiting[order[:count]], waiting[np.sort(order[count:])]
            self._work += len(rest) / 3
        children = waiting.split(min(_BATCH, 4 * count))
        self._work += 500 + cost * len(children)
        self._rounds += 1
        survivors = self._bound(chart, children, self._forms_on(chart, waiting))
        self._file(chart, Boxes.join([rest, survivors]) if len(rest) else survivors)
        return True

    def offer(self, points: Points) -> None:
        """Take the lowest of these points as the best, if it is."""
        if len(points) and points.values.min() < self.value:
            self.best = points.lowest(1)

    def _forms_on(self, chart: Chart, boxes: Boxes) -> FloatArray:
        """The forms that seem able to be the largest somewhere in these boxes. Bounds hold for any."""
        forms = self.objective.forms
        if len(forms) < _FEW_FORMS or not self.objective.is_listed or boxes.widths.min() > 0.2:
            return forms
        tangents = chart.tangents(boxes.lows + boxes.widths / 2)
        tangents[1:] *= 0.6 * boxes.widths.T[:, None]
        leads = tangents.transpose(0, 2, 1) @ forms.T  # (1 + k, boxes, forms)
        leads -= leads[:, np.arange(len(boxes)), leads[0].argmax(axis=1), None]
        relevant: FloatArray = forms[(leads[0] + np.abs(leads[1:]).sum(axis=0)).max(axis=0) >= 0]
        return relevant

    def _bound(self, chart: Chart, boxes: Boxes, forms: FloatArray) -> Boxes:
        """Those of the boxes that survive, with their bounds. The points met on the way are offered."""
        objective = self.objective
        for attempts_left in (2, 1, 0):
            vertices, enclosure = enclose(chart, boxes, forms, min(self.value, 1.0))
            bounds = np.fmax(boxes.bounds, enclosure.bounds())
            (alive,) = (bounds <= self.value + BOX_TIE_TOLERANCE).nonzero()
            boxes = Boxes(boxes.lows, boxes.widths, bounds, boxes.widths, vertices.points)[alive]
            if not len(boxes):
                return boxes
            if objective.is_listed:
                break
            objective.retain(vertices.rows[vertices.is_form > 0])
            if not attempts_left or not objective.learn(chart.evaluate(boxes.guesses)):
                break
            forms = objective.forms
        self._try_points(chart, boxes)
        return replace(boxes, urgencies=enclosure[alive].urgencies(chart, boxes, self.value - _GAP))

    def _try_points(self, chart: Chart, boxes: Boxes) -> None:
        points: FloatArray = np.concatenate([boxes.guesses, boxes.lows + boxes.widths / 2])
        if chart.crossed_facets:  # the model may lie in the simplex only on a face of the cube
            highs = boxes.lows + boxes.widths
            points = np.concatenate(
                [points, np.where(boxes.lows == 0, 0.0, np.where(highs == 1, 1.0, boxes.guesses))]
            )
        if not self.objective.is_listed:
            points = points[self.objective.estimates(chart.evaluate(points)) < self.value]
        trials = appraise(self.objective, chart, points)
        self.offer(trials)
        if self._rounds % 4 == 0 and np.isinf(trials.values).any():
            # A minimum on a facet of the simplex is missed by the guesses, and a model may only touch one.
            lowest = boxes.guesses[np.argsort(boxes.bounds)[:: len(boxes) // 3 + 1]]
            self.offer(descend(self.objective, appraise(self.objective, chart, lowest), 1))
            self._work += 1000
        if (
            self._rounds % (2 if self._rounds < 8 else 8) == 0
            and self.value < self._polished - BOX_TIE_TOLERANCE
        ):
            self._polish()

    def _polish(self) -> None:
        """Descend from the best point, and set aside a ball around the minimum if that can be proved."""
        if self.best is None:
            return
        minimum = descend(self.objective, self.best, 3)
        self.best, self._polished = minimum, float(minimum.values[0])
        if (basin := basin_of(minimum)) and basin.bound >= self.value - _GAP:
            self.basins.append(basin)

    def _are_alive(self, chart: Chart, boxes: Boxes) -> BoolArray:
        """Which boxes may hold a point as good as the best, other than the centre of a basin."""
        alive = boxes.bounds <= self.value + BOX_TIE_TOLERANCE
        for basin in self.basins:
            if basin.centre.chart is chart:
                alive &= ~basin.holds(boxes)
        return alive

    def _file(self, chart: Chart, boxes: Boxes) -> None:
        """Drop the boxes that are beaten, close those that are done, and keep the rest open."""
        alive = self._are_alive(chart, boxes)
        if not alive.any():
            return
        boxes = boxes[alive]
        needed = np.maximum(boxes.bounds, 0.0) < self.value - _GAP
        wide = ~needed & ((boxes.widths * chart.used_axes).max(axis=1) > _TIE_WIDTH)
        if self._tie_boxes + wide.sum() <= _TIE_BOXES:
            self._tie_boxes += max(int(wide.sum()), _BATCH // 4) if wide.any() else 0
            boxes.urgencies[wide] = boxes.widths[wide] * chart.used_axes
            needed |= wide
        needed &= boxes.widths.min(axis=1) > _NARROWEST
        if not needed.all():
            self._closed[chart].append(boxes[~needed])
        if needed.any():
            self._open[chart] = boxes[needed]
