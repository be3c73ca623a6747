"""The work on one μ: descents that find low points, and searches that prove nothing is much lower."""

import time
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from wassvar.base.arrays import FloatArray
from wassvar.base.tolerances import DESCENT_TIE_TOLERANCE, MASS_TOLERANCE, ZERO_DISTANCE
from wassvar.solvers.bounds.descent import Pipes, descend
from wassvar.solvers.bounds.forms import Form
from wassvar.solvers.bounds.network import Network
from wassvar.solvers.bounds.search import Search
from wassvar.transport.distance import Transport

NO_POINT = 1.5
"""Stands for the least W while no point is known: W is at most 1."""
_FIRST_PARTS = 2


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

    @property
    def is_limit(self) -> bool:
        """See `Form.is_limit`."""
        return self.part.form.is_limit(self.point)


class Attempt:
    """The local minima found so far, and the boxes that may hold lower points."""

    def __init__(self, parts: Sequence[Part], transport: Transport, mu: FloatArray) -> None:
        self.parts, self.mu, self._transport = parts, mu, transport
        self.minima: list[Minimum] = []
        self._next_descent = 16

    @cached_property
    def searches(self) -> dict[Part, Search]:
        """One for each part, begun with the whole cube."""
        return {
            part: Search(part.form.relaxation, part.network, part.arcs, self.mu, part.form.variables)
            for part in self.parts
        }

    @property
    def value(self) -> float:
        """The least W found."""
        return min((minimum.value for minimum in self.minima), default=NO_POINT)

    @property
    def lower_bound(self) -> float:
        """Proved for the whole model."""
        return max(min((search.lower_bound for search in self.searches.values()), default=np.inf), 0.0)

    @property
    def work(self) -> float:
        """See `Search.work`."""
        return sum(search.work for search in self.searches.values())

    @property
    def cutoff(self) -> float:
        """A box whose bound is above this holds no point that ties with the best."""
        return self.value + ZERO_DISTANCE

    def begin(self, parameters: FloatArray | None = None) -> None:
        """Descend from a plain estimate, and from these parameters, on the parts where they look best."""
        self._descend_from_nearest([(part, part.form.start(self.mu)) for part in self.parts], 1.0)
        if parameters is not None:
            located = [(part, part.form.locate(parameters)) for part in self.parts]
            self._descend_from_nearest([(part, start) for part, start in located if start is not None], 0.1)

    def _descend_from_nearest(self, starts: list[tuple[Part, FloatArray]], radius: float) -> None:
        if len(starts) > _FIRST_PARTS:
            starts.sort(key=lambda each: np.abs(each[0].form.images(each[1]) - self.mu).sum())
        for part, start in starts[:_FIRST_PARTS]:
            self.descend(part, start, radius)

    def descend(self, part: Part, start: FloatArray, radius: float) -> None:
        """Keep the local minimum that is reached from here, looking first within the radius."""
        while found := self.minimum_near(part, start, radius):
            if radius >= 1 or np.abs(found.point - start).max() < 0.999 * radius:
                self.minima.append(found)
                return
            start, radius = found.point, 6 * radius

    def minimum_near(
        self, part: Part, start: FloatArray, radius: float, tilt: FloatArray | None = None
    ) -> Minimum | None:
        """Where one descent of W + tilt · t within the radius ends, if that is a point of the model."""
        form = part.form
        box = np.array([np.maximum(start - radius, 0.0), np.minimum(start + radius, 1.0), start])
        side = part.network.right_side(self.mu, form.system.rows)
        slope = np.zeros(len(start)) if tilt is None else tilt
        for _ in range(2):  # a second descent scales the equations anew, where they are flat or steep
            try:
                point, cost = descend(form.rows, part.pipes, side, box, slope, 1e-15)
            except np.linalg.LinAlgError:
                return None
            point, nu = _onto_faces(form, point)
            if nu is not None:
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
        while self.work < most_work and time.monotonic() < deadline:
            part, search = min(self.searches.items(), key=lambda item: item[1].next_bound)
            cuts = sum(each.boxes_cut for each in self.searches.values())
            left = np.ceil((most_work - self.work) / search.cost)
            count = int(min(search.batch, self._next_descent - cuts, left))
            if not search.run(target(), min(self.cutoff, cutoff), max(count, 1)):
                stuck = [each for each in self.searches.items() if each[1].lower_bound < target()]
                if not any(self._descend_from_lowest(*each) for each in stuck if not each[1].resolution):
                    return
            elif cuts + count >= self._next_descent:
                self._next_descent += min(2 * self._next_descent, 4096)
                if search.next_bound < target() and not self._holds_the_best(part, search.lowest_box()):
                    self._descend_from_lowest(part, search)
            if pause:
                pause()

    def _holds_the_best(self, part: Part, box: FloatArray | None) -> bool:
        best = min(self.minima, key=lambda minimum: minimum.value, default=None)
        if box is None or best is None or best.part is not part:
            return False
        return bool(((box[0] <= best.point) & (best.point <= box[1])).all())

    def _descend_from_lowest(self, part: Part, search: Search) -> bool:
        """Whether that found a lower point."""
        before, box = self.value, search.lowest_box()
        if box is not None:
            self.descend(part, box[2], max(float((box[1] - box[0]).max()), 1e-7))
        return self.value < before - DESCENT_TIE_TOLERANCE


def _onto_faces(form: Form, point: FloatArray) -> tuple[FloatArray, FloatArray | None]:
    """A descent stops just inside the cube, and a model may be in the simplex only on the cube's faces."""
    for reach in (MASS_TOLERANCE / 10, 1e-7, 1e-4):
        moved = np.where(np.minimum(point, 1 - point) < reach, point.round(), point)
        if (nu := form.nu(moved)) is not None:
            return moved, nu
    return point, None
