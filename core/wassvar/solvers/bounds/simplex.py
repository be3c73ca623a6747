"""The steps of a primal simplex method, for small programs with piecewise linear costs.

A variable may have either sign, at a price, so every basis is feasible and any earlier one is a start.
A step passes through the kinks of the cost for as long as it gains. No proof rests on these numbers.
These functions are compiled as part of their callers.
"""

from typing import NamedTuple

import numpy as np

from wassvar.base.arrays import FloatArray, IntArray
from wassvar.solvers.bounds.network import Arcs

# The columns of `Basis.pieces`: the ends of the linear piece that a variable is on, its slope, and how
# much steeper the cost is past each end.
LOW, HIGH, SLOPE, BELOW, ABOVE = range(5)

AT_LIMIT, UNBOUNDED = -1, -2
"""What `advance` returns where no variable leaves the basis."""

_LEAST_PIVOT = 1e-9
_OVERSHOOT = 1e-14
"""How far a variable may pass the end of its piece, so that a larger pivot can be chosen."""


class Basis(NamedTuple):
    """The state of the method. Each place of the basis holds one variable."""

    inverse: FloatArray  # (rows + 1, places): the transposed inverse, and zeros for the spare row
    duals: FloatArray  # (rows + 1,): a column's reduced cost is its cost plus its product with these
    values: FloatArray  # (places,)
    pieces: FloatArray  # (places, 5)
    names: IntArray  # (places,): −1 − its number for an arc; the caller names other columns from 0 up
    column: FloatArray  # (rows,): the column about to enter
    image: FloatArray  # (places,): that column in terms of the basis
    kinks: FloatArray  # (places,): how far the entering variable goes until each reaches an end


def empty_basis(rows: int) -> Basis:
    """Room for a program with this many rows."""
    return Basis(
        np.zeros((rows + 1, rows)),
        np.zeros(rows + 1),
        np.zeros(rows),
        np.zeros((rows, 5)),
        slack_names(rows),
        *(np.zeros(rows) for _ in range(3)),
    )


def slack_names(rows: int) -> IntArray:
    """The basis to start from if no better one is known."""
    return -1 - np.arange(rows, dtype=np.int64)


def start_with_arcs(basis: Basis, arcs: Arcs, names: IntArray) -> None:
    """Begin a basis with the arcs among these names. `install` may add columns, and `settle` ends it."""
    rows = len(names)
    for row in range(rows):
        for place in range(rows):
            basis.inverse[row, place] = 0.0
        basis.inverse[row, row] = 1.0
        basis.names[row] = -1 - row
        basis.kinks[row] = 0.0  # until `settle`, this marks the places that are taken
    for name in names:
        if -rows <= name < 0:
            basis.kinks[-1 - name] = 1.0
    for name in names:
        if name < -rows:
            _express_arc(basis, arcs, -1 - name)
            install(basis, name)


def install(basis: Basis, name: int) -> None:
    """Put the column whose `image` is at hand in place of a slack, unless it depends on the others."""
    chosen, largest = -1, _LEAST_PIVOT
    for place in range(len(basis.image)):
        if basis.kinks[place] == 0 and abs(basis.image[place]) > largest:
            chosen, largest = place, abs(basis.image[place])
    if chosen >= 0:
        _exchange(basis, chosen, 0.0)
        basis.names[chosen], basis.kinks[chosen] = name, 1.0


def settle(basis: Basis, arcs: Arcs, right_side: FloatArray, penalty: float) -> None:
    """Work out the values and the duals. What should not be negative pays `penalty` for being so."""
    for row in range(len(right_side)):
        basis.column[row] = right_side[row]
    express(basis)
    for place in range(len(right_side)):
        basis.values[place] = basis.image[place]
        name, forwards, backwards = basis.names[place], 0.0, np.inf
        if name < 0:
            forwards, backwards = arcs.costs[-1 - name, 0], arcs.costs[-1 - name, 1]
        kink = forwards + backwards
        if basis.values[place] >= -_OVERSHOOT:
            set_piece(basis, place, 0.0, np.inf, forwards, kink, kink)
        elif backwards < np.inf:
            set_piece(basis, place, -np.inf, 0.0, -backwards, kink, kink)
        else:
            set_piece(basis, place, -np.inf, 0.0, forwards - penalty, kink, penalty)
    for row in range(len(right_side)):
        total = 0.0
        for place in range(len(right_side)):
            total -= basis.inverse[row, place] * basis.pieces[place, SLOPE]
        basis.duals[row] = total


def raise_penalties(basis: Basis) -> bool:
    """Raise the penalty on each variable that is negative but must not be, and return whether any is."""
    pieces, found = basis.pieces, False
    for place in range(len(pieces)):
        if pieces[place, LOW] < 0 and pieces[place, BELOW] == np.inf and pieces[place, ABOVE] < 1e3:
            _tilt(basis, place, -9 * pieces[place, ABOVE])
            pieces[place, ABOVE] *= 10
            found = True
    return found


def set_piece(
    basis: Basis, place: int, low: float, high: float, slope: float, below: float, above: float
) -> None:
    """Describe the cost of the variable in this place."""
    pieces = basis.pieces
    pieces[place, LOW], pieces[place, HIGH], pieces[place, SLOPE] = low, high, slope
    pieces[place, BELOW], pieces[place, ABOVE] = below, above


def express(basis: Basis) -> None:
    """Set `image` from `column`."""
    inverse, image = basis.inverse, basis.image
    for place in range(len(image)):
        image[place] = 0.0
    for row in range(len(image)):
        entry = basis.column[row]
        if entry != 0:
            for place in range(len(image)):
                image[place] += entry * inverse[row, place]


def enter_best_arc(basis: Basis, arcs: Arcs, tolerance: float) -> bool:
    """Bring in the arc that gains most, and say whether any gains more than `tolerance`."""
    ends, costs, duals = arcs.ends, arcs.costs, basis.duals
    best, rate = -1, -tolerance
    for arc in range(len(ends)):
        rise = duals[ends[arc, 1]] - duals[ends[arc, 0]]
        reduced = min(costs[arc, 0] + rise, costs[arc, 1] - rise)
        if reduced < rate:
            best, rate = arc, reduced
    if best < 0:
        return False
    sign = 1.0 if duals[ends[best, 1]] < duals[ends[best, 0]] else -1.0
    _express_arc(basis, arcs, best)
    place, _ = advance(basis, -1 - best, sign, rate, np.inf)
    if place < 0:
        return raise_penalties(basis)
    kink = costs[best, 0] + costs[best, 1]
    if sign > 0:
        set_piece(basis, place, 0.0, np.inf, costs[best, 0], kink, kink)
    else:
        set_piece(basis, place, -np.inf, 0.0, -costs[best, 1], kink, kink)
    return True


def advance(basis: Basis, name: int, sign: float, rate: float, limit: float) -> tuple[int, float]:
    """Move the variable whose `image` is at hand from zero, up or down by `sign`, by at most `limit`.

    `rate` is the change of the cost for each unit. Returns the place that the variable takes, whose piece
    the caller must set, and the value at which the variable that was there has left.
    """
    values, pieces, image, kinks = basis.values, basis.pieces, basis.image, basis.kinks
    for place in range(len(values)):
        speed, kinks[place] = -sign * image[place], np.inf
        if abs(speed) > _LEAST_PIVOT:
            kinks[place] = max((pieces[place, HIGH if speed > 0 else LOW] - values[place]) / speed, 0.0)
    while True:
        place = _next_kink(kinks, image)
        if place < 0 or kinks[place] >= limit:
            if limit == np.inf:
                return UNBOUNDED, 0.0
            for other in range(len(values)):
                values[other] -= sign * limit * image[other]
            return AT_LIMIT, 0.0
        rising = sign * image[place] < 0
        jump = pieces[place, ABOVE if rising else BELOW]
        if rate + jump * abs(image[place]) >= 1e-3 * rate:
            break
        rate += jump * abs(image[place])
        _tilt(basis, place, jump if rising else -jump)
        pieces[place, LOW], pieces[place, HIGH] = (0.0, np.inf) if rising else (-np.inf, 0.0)
        kinks[place] = np.inf
    step = sign * kinks[place]
    for other in range(len(values)):
        values[other] -= step * image[other]
    values[place], basis.names[place] = step, name
    _exchange(basis, place, sign * rate)
    return place, pieces[place, HIGH if rising else LOW]


def _next_kink(kinks: FloatArray, image: FloatArray) -> int:
    """The place with the nearest kink, or of several about as near that with the largest pivot (Harris)."""
    reach = np.inf
    for place in range(len(kinks)):
        if kinks[place] < reach:
            reach = min(reach, kinks[place] + _OVERSHOOT / abs(image[place]))
    chosen, largest = -1, 0.0
    if reach < np.inf:
        for place in range(len(kinks)):
            if kinks[place] <= reach and abs(image[place]) > largest:
                chosen, largest = place, abs(image[place])
    return chosen


def _tilt(basis: Basis, place: int, change: float) -> None:
    """Change the slope of the variable in this place, and the duals with it."""
    basis.pieces[place, SLOPE] += change
    for row in range(len(basis.values)):
        basis.duals[row] -= change * basis.inverse[row, place]


def _express_arc(basis: Basis, arcs: Arcs, arc: int) -> None:
    tail, head = arcs.ends[arc, 0], arcs.ends[arc, 1]
    for place in range(len(basis.image)):
        basis.image[place] = basis.inverse[head, place] - basis.inverse[tail, place]


def _exchange(basis: Basis, leaving: int, reduced_cost: float) -> None:
    """Update the inverse and the duals for the column whose `image` is at hand."""
    inverse, image = basis.inverse, basis.image
    scale = 1 / image[leaving]
    for row in range(len(image)):
        factor = inverse[row, leaving] * scale
        if factor != 0:
            for place in range(len(image)):
                inverse[row, place] -= factor * image[place]
            inverse[row, leaving] = factor
            basis.duals[row] -= reduced_cost * factor
