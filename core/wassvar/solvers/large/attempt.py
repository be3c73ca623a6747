"""The work on one μ: descents that find low points, and searches that prove nothing is much lower."""

import time
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from wassvar.base.arrays import FloatArray
from wassvar.base.tolerances import DESCENT_TIE_TOLERANCE, MASS_TOLERANCE, ZERO_DISTANCE
from wassvar.solvers.large.descent import Pipes, descend
from wassvar.solvers.large.forms import Form
from wassvar.solvers.large.network import Network
from wassvar.solvers.large.search import Search
from wassvar.transport.distance import Transport

NO_POINT = 1.5
"""Stands for the least W while no point is known: W is at most 1."""


class Part:
    """One form of the model, joined to the network of the metric."""

    def __init__(self, form: Form, network: Network) -> None:
        self.form, self.network = form, network
        self.arcs = network.arcs(form.system.rows, form.system.inequalities)
        self.pipes = Pipes.of(self.arcs)


class Minimum(NamedTuple):
    """A point of the model at which a descent ended."""

    value: float  # W, in units of the largest entry of d
    part: Part
    point: FloatArray  # in the part's cube
    nu: FloatArray


class Attempt:
    """The local minima found so far, and the boxes that may hold lower points."""

    def __init__(self, parts: Sequence[Part], transport: Transport, mu: FloatArray) -> None:
        self.parts, self.mu, self._transport = parts, mu, transport
        self.minima: list[Minimum] = []
        self.searches: dict[Part, Search] = {}
        self._next_descent = 16

    @property
    def value(self) -> float:
        """The least W found."""
        return min((minimum.value for minimum in self.minima), default=NO_POINT)

    @property
    def lower_bound(self) -> float:
        """Proved for the whole model."""
        return max(min((search.lower_bound for search in self.searches.values()), default=0.0), 0.0)

    @property
    def work(self) -> float:
        """See `Search.work`."""
        return sum(search.work for search in self.searches.values())

    @property
    def cutoff(self) -> float:
        """A box whose bound is above this holds no point that ties with the best."""
        return self.value + ZERO_DISTANCE

    def begin(self, parameters: FloatArray | None = None) -> None:
        """Descend from a plain estimate, and from these parameters."""
        for part in self.parts:
            self.descend(part, part.form.start(self.mu), 1.0)
            if parameters is not None and (start := part.form.locate(parameters)) is not None:
                self.descend(part, start, 0.1)

    def descend(self, part: Part, start: FloatArray, radius: float) -> None:
        """Keep the local minimum that is reached from here, looking first within the radius."""
        while found := self.minimum_near(part, start, radius):
            if radius >= 1 or np.abs(found.point - start).max() < 0.999 * radius:
                self.minima.append(found)
                return
            start, radius = found.point, 6 * radius

    def minimum_near(self, part: Part, start: FloatArray, radius: float, tilt: float = 0.0) -> Minimum | None:
        """The end of one descent within the radius, if it is a point of the model. W may be tilted."""
        form = part.form
        box = np.array([np.maximum(start - radius, 0.0), np.minimum(start + radius, 1.0), start])
        side, slope = (
            part.network.right_side(self.mu, form.system.rows),
            np.cos(np.arange(len(start)) ** 2 + 1),
        )
        for _ in range(2):  # a second descent scales the equations anew, where they are flat or steep
            try:
                point, cost = descend(form.rows, part.pipes, side, box, tilt * slope, 1e-15)
            except np.linalg.LinAlgError:
                return None
            point = np.where(
                point < MASS_TOLERANCE / 10, 0.0, np.where(point > 1 - MASS_TOLERANCE / 10, 1.0, point)
            )
            if (nu := form.nu(point)) is not None:
                value = float(self._transport.distance(self.mu, nu)) / self._transport.metric.scale
                if abs(value - cost) < 1e-9 or (box[2] != start).any():
                    return Minimum(value, part, point, nu)
            box[2] = point
        return None

    def search(
        self,
        target: Callable[[], float],
        most_work: float,
        deadline: float = np.inf,
        pause: Callable[[], None] | None = None,
        cutoff: float = np.inf,
    ) -> None:
        """Cut boxes until the lower bound reaches the target, the work is used up or the deadline passes."""
        for part in self.parts:
            if part not in self.searches:
                form = part.form
                self.searches[part] = Search(
                    form.relaxation, part.network, part.arcs, self.mu, form.variables
                )
        while self.work < most_work and time.monotonic() < deadline:
            part, search = min(self.searches.items(), key=lambda item: item[1].lower_bound)
            cuts = sum(each.boxes_cut for each in self.searches.values())
            left = np.ceil((most_work - self.work) / search.cost)
            count = int(min(search.batch, self._next_descent - cuts, left))
            if not search.run(target(), min(self.cutoff, cutoff), max(count, 1)):
                if search.lower_bound >= target() or not self._descend_from_lowest(part, search):
                    return
            elif cuts + count >= self._next_descent:
                self._next_descent += min(2 * self._next_descent, 4096)
                if search.lower_bound < target():
                    self._descend_from_lowest(part, search)
            if pause:
                pause()

    def _descend_from_lowest(self, part: Part, search: Search) -> bool:
        """Whether that found a lower point."""
        before, box = self.value, search.lowest_box()
        if box is not None:
            self.descend(part, box[2], max(float((box[1] - box[0]).max()), 1e-7))
        return self.value < before - DESCENT_TIE_TOLERANCE
