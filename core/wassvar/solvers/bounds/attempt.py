"""The work on one μ: descents that find low points, and searches that prove nothing is much lower."""

import time
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from wassvar.base.arrays import FloatArray
from wassvar.base.tolerances import DESCENT_TIE_TOLERANCE, MASS_TOLERANCE, OFF_MODEL, ZERO_DISTANCE
from wassvar.solvers.bounds.descent import Pipes, descend
from wassvar.solvers.bounds.forms import DenseSystem, EquationForm, Form
from wassvar.solvers.bounds.network import Arcs, Network
from wassvar.solvers.bounds.search import Search
from wassvar.solvers.minimizers.ties import Verdict
from wassvar.solvers.result import FoundPoint
from wassvar.transport.distance import Transport

NO_POINT = 1.5
"""Stands for the least W while no point is known: W is at most 1."""

_FIRST_PARTS = 2
_MOST_PROJECTED = 3
"""So many of the lowest minima are moved onto the model, if they turn out to lie off it."""


class ModelPart:
    """A part of the model on one cube, with the network on which its mass flows to μ."""

    def __init__(self, form: Form, network: Network) -> None:
        self.form, self.network = form, network
        self.pipes = Pipes.of(network.arcs(form.system.rows, form.system.inequalities))

    @cached_property
    def arcs(self) -> Arcs:
        """The arcs of the search's linear program, which may have more rows than that of a descent."""
        return self.network.arcs(self.form.relaxation.rows, self.form.relaxation.inequalities)


class Minimum(NamedTuple):
    """A point of the model at which a descent ended."""

    value: float  # W, in units of the largest entry of d
    part: ModelPart
    point: FloatArray  # in the part's cube
    nu: FloatArray

    @property
    def is_limit(self) -> bool:
        """Whether the model only tends to this point, at parameters where all its coordinates vanish."""
        return self.part.form.is_limit(FoundPoint(self.nu, self.part.form.parameters(self.point)))


class Attempt:
    """The local minima found so far, and the boxes that may hold lower points."""

    def __init__(self, parts: Sequence[ModelPart], transport: Transport, mu: FloatArray) -> None:
        self.parts, self.mu, self._transport = parts, mu, transport
        self.minima: list[Minimum] = []
        self._next_descent = 16

    @cached_property
    def searches(self) -> dict[ModelPart, Search]:
        """A branch and bound for each part of the model."""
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
        """A proved lower bound on W over the whole model."""
        return max(min((search.lower_bound for search in self.searches.values()), default=np.inf), 0.0)

    @property
    def work(self) -> float:
        """The work of all the searches so far, in the units of `Search.work`."""
        return sum(search.work for search in self.searches.values())

    @property
    def cutoff(self) -> float:
        """The bound above which a box holds no point that ties with the best."""
        return self.value + ZERO_DISTANCE

    def begin(self, parameters: FloatArray | None = None) -> None:
        """Find the first minima, by descents from a rough fit to μ and from any parameters given."""
        self._descend_from_nearest([(part, part.form.start(self.mu)) for part in self.parts], 1.0)
        for part in self.parts:  # a descent stops short of a μ at a singular point of the model
            if isinstance(part.form, EquationForm) and part.form.fits_closely(self.mu):
                self.minima += filter(None, [self.minimum_at(part, self.mu)])
        if parameters is not None:
            located = [(part, part.form.locate(parameters)) for part in self.parts]
            self._descend_from_nearest([(part, start) for part, start in located if start is not None], 0.1)

    def _descend_from_nearest(self, starts: list[tuple[ModelPart, FloatArray]], radius: float) -> None:
        if len(starts) > _FIRST_PARTS:
            starts.sort(key=lambda each: np.abs(each[0].form.images(each[1]) - self.mu).sum())
        for count, (part, start) in enumerate(starts):
            if count < _FIRST_PARTS or not self.minima:
                self.descend(part, start, radius)

    def descend(self, part: ModelPart, start: FloatArray, radius: float) -> None:
        """Descend from `start` and keep the local minimum. The radius grows while it stops the descent."""
        while found := self.minimum_near(part, start, radius):
            if radius >= 1 or np.abs(found.point - start).max() < 0.999 * radius:
                break
            start, radius = found.point, 6 * radius
        if found is None and part.form.fits_closely(start):  # the descent has left the model
            found = self.minimum_at(part, start)
        if found:
            self.minima.append(found)

    def minimum_near(
        self, part: ModelPart, start: FloatArray, radius: float, tilt: FloatArray | None = None
    ) -> Minimum | None:
        """Where one descent of W + tilt · t within the radius ends, if that is a point of the model."""
        form, slope = part.form, np.zeros(len(start)) if tilt is None else tilt
        box = np.array([np.maximum(start - radius, 0.0), np.minimum(start + radius, 1.0), start])
        for _ in range(2):  # a second descent scales the equations anew, where they are flat or steep
            box[2], cost = self._descent(part, form.rows, box, slope)
            found = self.minimum_at(part, _rounded(box[2], MASS_TOLERANCE / 10))
            if found and abs(found.value - cost) < 1e-9:
                break
        if found and form.fits_closely(found.point):
            return found
        # A descent keeps inside the cube, but a part of the model may lie wholly in one of its faces.
        for reach in (1e-7, 1e-4, 1e-2):
            face = _rounded(box[2], reach)
            if (fixed := (face == 0) | (face == 1)).any() and not form.system.depth:
                rows, inner = form.rows.on_face(face == 0, face == 1), box.copy()
                for _ in range(1 if found else 2):
                    inner[2] = self._descent(part, rows, inner, slope)[0]
                    end = np.where(fixed, face, _rounded(inner[2], MASS_TOLERANCE / 10))
                    if form.fits_closely(end) and (on_face := self.minimum_at(part, end)):
                        return on_face
        return found

    def minimum_at(self, part: ModelPart, point: FloatArray) -> Minimum | None:
        """The point with its W, if it is a point of the model."""
        if (nu := part.form.nu(point)) is None:
            return None
        return Minimum(self.value_at(nu), part, point, nu)

    def value_at(self, nu: FloatArray) -> float:
        """W(μ, ν), in units of the largest entry of d."""
        return float(self._transport.distance(self.mu, nu)) / self._transport.metric.scale

    def corrected(self) -> Verdict | None:
        """Check that the least W found is attained on the model, and return None if it is.

        Near a singular point it may not be. The result is then the best point nearby that is exactly on the
        model, and lists no point if none is found.
        """
        best = Verdict(np.inf, ())
        for found, part, point, nu in sorted(self.minima, key=lambda each: each.value)[:_MOST_PROJECTED]:
            if part.form.is_surely_on_model(point):
                exact: Iterable[FoundPoint] = [FoundPoint(nu, part.form.parameters(point))]
            else:
                exact = part.form.exact_points_near(point)
            for each in exact:
                value = found if each.nu is nu else self.value_at(each.nu)
                if abs(value - self.value) <= OFF_MODEL:
                    return None
                if value < best.value:
                    best = Verdict(value, (each,))
        return best

    def _descent(
        self, part: ModelPart, rows: DenseSystem, box: FloatArray, tilt: FloatArray
    ) -> tuple[FloatArray, float]:
        side = part.network.right_side(self.mu, part.form.system.rows)
        try:
            return descend(rows, part.pipes, side, box, tilt, 1e-15)
        except np.linalg.LinAlgError:
            return box[2], np.inf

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
                if not any(self._descend_from_lowest(*each) for each in stuck if not each[1].seeks_ties):
                    return
            elif cuts + count >= self._next_descent:
                self._next_descent += min(2 * self._next_descent, 4096)
                if search.next_bound < target() and not self._holds_the_best(part, search.lowest_box()):
                    self._descend_from_lowest(part, search)
            if pause:
                pause()

    def _holds_the_best(self, part: ModelPart, box: FloatArray | None) -> bool:
        best = min(self.minima, key=lambda minimum: minimum.value, default=None)
        if box is None or best is None or best.part is not part:
            return False
        return bool(((box[0] <= best.point) & (best.point <= box[1])).all())

    def _descend_from_lowest(self, part: ModelPart, search: Search) -> bool:
        """Descend from the box with the least bound, and return whether that lowered the least W found."""
        before, box = self.value, search.lowest_box()
        if box is not None:
            self.descend(part, box[2], max(float((box[1] - box[0]).max()), 1e-7))
        return self.value < before - DESCENT_TIE_TOLERANCE


def _rounded(point: FloatArray, reach: float) -> FloatArray:
    """Moved onto the faces of the cube that are within reach."""
    return np.where(np.minimum(point, 1 - point) < reach, point.round(), point)
