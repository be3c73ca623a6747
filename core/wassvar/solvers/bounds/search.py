"""Branch and bound, lowest box first."""

from typing import NamedTuple

import numpy as np

from wassvar.base.arrays import FloatArray, IntArray
from wassvar.base.compiled import compiled
from wassvar.solvers.bounds.boxes import Goal, bound_box, choose_cut, is_resolved
from wassvar.solvers.bounds.controls import Controls, empty_controls
from wassvar.solvers.bounds.network import Arcs, Network
from wassvar.solvers.bounds.relaxation import Relaxation
from wassvar.solvers.bounds.simplex import Basis, empty_basis, slack_names

_MOST_BYTES = 120e6
"""For the open boxes. While they are moved to a larger array, they take up to twice as much."""

_UNBOUNDED = -2
"""In place of the variable to cut, for a box that has not been looked at yet."""


class Queue(NamedTuple):
    """The open boxes, each in a slot. `order` is a heap of the slots in use, followed by the free ones."""

    order: IntArray
    keys: FloatArray  # what the heap is ordered by: the bound, or infinity for a box that is cut no further
    bounds: FloatArray
    boxes: FloatArray  # (slots, 3, variables): the low ends, the high ends, and a promising point
    bases: IntArray  # (slots, rows)
    cuts: IntArray  # the variable to cut


class Search:
    """The boxes in which a point with W below some cutoff may still lie."""

    def __init__(
        self, model: Relaxation, network: Network, arcs: Arcs, mu: FloatArray, variables: int
    ) -> None:
        rows = network.rows(model.rows)
        right_side = network.right_side(mu, model.rows)
        right_side += 1e-14 * np.sin(np.arange(1, rows + 1))  # so that the simplex method does not cycle
        self._data = network.costs, mu, right_side
        self._tools = (
            model,
            empty_controls(model),
            arcs,
            empty_basis(rows),
            np.zeros((variables, model.rows + 2)),
        )
        self._queue = _empty_queue(64, variables, rows)
        self._most_slots = int(_MOST_BYTES / (8 * (3 * variables + rows + 4)))
        self._count = 1
        self._queue.boxes[0, 1:] = [[1.0], [0.5]]
        self._queue.bases[0] = slack_names(rows)
        self._queue.cuts[0] = _UNBOUNDED
        self._dropped = np.inf  # a bound on W wherever no box is left to cut
        self.known, self.seeks_ties = np.empty((0, variables + 1)), False  # see `Goal`
        self.boxes_cut, self.cost = 0, 100 + rows**2 + len(model.marks) + len(arcs.costs)

    @property
    def batch(self) -> int:
        """How many cuts take some hundredths of a second."""
        return max(int((3e5 if _branch.loaded else 1e3) / self.cost), 1)

    @property
    def work(self) -> float:
        """The work done so far, in units that take machine code about a tenth of a microsecond."""
        return self.boxes_cut * self.cost

    def run(self, target: float, cutoff: float, cuts: int) -> bool:
        """Cut at most `cuts` boxes whose bound is below `target`, and drop those above `cutoff`.

        Returns False if there is no box to cut, or no memory for more.
        """
        if self.next_bound >= target:
            return False
        if self._count + 2 > len(self._queue.order) and not self._make_room(cutoff):
            return False
        self._count, made, dropped = _branch(*self._arguments(target, cutoff, cuts))
        self._dropped = min(self._dropped, dropped, cutoff)
        self.boxes_cut += made
        return True

    @property
    def lower_bound(self) -> float:
        """A proved lower bound on W over the whole cube."""
        return min(self.next_bound, self._dropped)

    @property
    def next_bound(self) -> float:
        """The bound of the box that would be cut next."""
        return float(self._queue.keys[self._queue.order[0]]) if self._count else np.inf

    def lowest_box(self) -> FloatArray | None:
        """The open box with the least bound, as (3, variables); None if no box is open."""
        slots = self._queue.order[: self._count]
        return self._queue.boxes[slots[self._queue.bounds[slots].argmin()]].copy() if self._count else None

    def is_stuck_below(self, level: float) -> bool:
        """Whether a box whose bound is below this level was too small to cut."""
        return self._dropped < level

    def open_boxes(self, cutoff: float) -> FloatArray:
        """The boxes whose bound is at most `cutoff`, lowest first, as (boxes, 3, variables)."""
        return self._queue.boxes[self._slots(cutoff)]

    def _slots(self, cutoff: float) -> IntArray:
        slots = self._queue.order[: self._count]
        slots = slots[self._queue.bounds[slots] <= cutoff]
        return slots[np.argsort(self._queue.keys[slots])]

    def _make_room(self, cutoff: float) -> bool:
        slots, old = self._slots(cutoff), self._queue
        size = min(4 * len(slots) + 64, self._most_slots)
        if size < 1.1 * len(slots) + 2:
            return False
        self._queue = _empty_queue(size, old.boxes.shape[2], old.bases.shape[1])
        for new_array, old_array in zip(self._queue[1:], old[1:], strict=True):
            old_array.take(slots, axis=0, out=new_array[: len(slots)], mode="clip")  # sorted, and so a heap
        self._count, self._dropped = len(slots), min(self._dropped, cutoff)
        return True

    def _arguments(
        self, target: float, cutoff: float, cuts: int
    ) -> tuple[Relaxation, Controls, Arcs, Basis, FloatArray, Goal, Queue, int, int]:
        goal = Goal(*self._data, float(target), float(cutoff), self.known, self.seeks_ties)
        return *self._tools, goal, self._queue, int(self._count), int(cuts)


def _empty_queue(slots: int, variables: int, rows: int) -> Queue:
    return Queue(
        np.arange(slots, dtype=np.int64),
        np.zeros(slots),
        np.zeros(slots),
        np.zeros((slots, 3, variables)),
        np.zeros((slots, rows), dtype=np.int64),
        np.zeros(slots, dtype=np.int64),
    )


@compiled
def _branch(
    model: Relaxation,
    controls: Controls,
    arcs: Arcs,
    basis: Basis,
    work: FloatArray,
    goal: Goal,
    queue: Queue,
    count: int,
    cuts: int,
) -> tuple[int, int, float]:
    """Cut the lowest box and bound its two halves, at most `cuts` times.

    Returns the number of open boxes, the cuts made, and the least bound of a box that is cut no further.
    """
    order, keys, bounds, boxes = queue.order, queue.keys, queue.bounds, queue.boxes
    made, dropped = 0, np.inf
    while made < cuts and 0 < count < len(order) - 1 and keys[order[0]] < goal.target:
        made += 1
        count = _pop(order, keys, count)
        parent, variable = order[count], queue.cuts[order[count]]
        if variable == -1 or is_resolved(goal, boxes[parent]):
            dropped, keys[parent] = min(dropped, bounds[parent]), np.inf
            count = _push(order, keys, count, parent)
            continue
        twin = order[count + 1]
        if variable != _UNBOUNDED:
            bounds[twin] = bounds[parent]
            for row in range(queue.bases.shape[1]):
                queue.bases[twin, row] = queue.bases[parent, row]
            for side in range(2):
                for other in range(boxes.shape[2]):
                    boxes[twin, side, other] = boxes[parent, side, other]
            low, high = boxes[parent, 0, variable], boxes[parent, 1, variable]
            cut = boxes[parent, 2, variable]
            cut += ((low + high) / 2 - cut) / 4
            boxes[parent, 1, variable] = boxes[twin, 0, variable] = cut
        for child in range(1 if variable == _UNBOUNDED else 2):
            slot = twin if child else parent
            box = boxes[slot]
            bound = bound_box(model, controls, arcs, basis, goal, box, queue.bases[slot], bounds[slot])
            if bound <= goal.cutoff:
                keys[slot] = bounds[slot] = max(bound, bounds[slot])
                # Round a minimizer every side must shrink. Without a bound the program is no guide.
                evenness = 1e6 if bound == -np.inf else 1e-3 if goal.seeks_ties else 1e-12
                queue.cuts[slot] = choose_cut(model, controls, basis, box, evenness, work)
                for row in range(len(basis.names)):
                    queue.bases[slot, row] = basis.names[row]
                count = _push(order, keys, count, slot)
    return count, made, dropped


def _pop(order: IntArray, keys: FloatArray, count: int) -> int:
    """Move the lowest slot to the first place after the heap, and return the heap's new size."""
    count -= 1
    slot, place = order[count], 0
    order[count] = order[0]
    while 2 * place + 1 < count:
        child = 2 * place + 1
        if child + 1 < count and keys[order[child + 1]] < keys[order[child]]:
            child += 1
        if keys[slot] <= keys[order[child]]:
            break
        order[place], place = order[child], child
    order[place] = slot
    return count


def _push(order: IntArray, keys: FloatArray, count: int, slot: int) -> int:
    """Take in a slot from one of the first two places after the heap, and return the heap's new size."""
    if order[count] != slot:
        order[count + 1] = order[count]
    place = count
    while place and keys[order[(place - 1) // 2]] > keys[slot]:
        order[place], place = order[(place - 1) // 2], (place - 1) // 2
    order[place] = slot
    return count + 1
