"""The work on one box: bound W there, narrow the box, and choose where to cut it.

These functions are compiled as part of the search.
"""

import math
from typing import NamedTuple

import numpy as np

from wassvar.base.arrays import FloatArray, IntArray
from wassvar.base.tolerances import LEAST_MASS
from wassvar.solvers.bounds.circuit import LOGARITHM
from wassvar.solvers.bounds.controls import (
    Controls,
    choose,
    constant_part,
    fill_column,
    is_empty,
    least_on_block,
    least_on_blocks,
    prove_ratio,
    set_box,
)
from wassvar.solvers.bounds.network import Arcs
from wassvar.solvers.bounds.relaxation import (
    AXIS,
    COPOWER,
    DEGREE,
    FIRST_AXIS,
    FIRST_FACTOR,
    FIRST_MONOMIAL,
    FIRST_WEIGHT,
    POWER,
    SHIFT,
    VARIABLE,
    Relaxation,
)
from wassvar.solvers.bounds.simplex import (
    Basis,
    advance,
    enter_best_arc,
    express,
    install,
    raise_penalties,
    set_piece,
    settle,
    start_with_arcs,
)

_SLACK = 0.2
"""A box that will be cut anyway is bounded only to this share of what it lacks."""

_NOISE = 1e-13


class Goal(NamedTuple):
    """What a search is to prove. W is in units of the largest cost."""

    costs: FloatArray  # (n, n)
    mu: FloatArray
    right_side: FloatArray
    target: float  # a box whose bound reaches this need not be cut
    cutoff: float  # points above this are of no interest
    known: FloatArray  # (points, variables + 1): minimizers, each with a reach within which no box is cut
    seeks_ties: bool


def bound_box(
    model: Relaxation,
    controls: Controls,
    arcs: Arcs,
    basis: Basis,
    goal: Goal,
    box: FloatArray,
    start: IntArray,
    known: float,
) -> float:
    """A proved lower bound on W over the box, from the basis `start` and the bound `known` of its parent."""
    set_box(model, controls, box)
    if is_empty(model, controls):
        return np.inf
    start_with_arcs(basis, arcs, start)
    for name in start:
        if name >= 0:
            fill_column(model, controls, name, basis.column)
            express(basis)
            install(basis, name)
    settle(basis, arcs, goal.right_side, max(goal.cutoff - known, 1e-7))
    _generate_columns(model, controls, arcs, basis, goal)
    _read_multipliers(model, controls, basis)
    if not model.normalised:
        return prove_ratio(model, controls, goal.costs, goal.mu, basis.column)
    bound = constant_part(model, controls, goal.costs, goal.mu) + least_on_blocks(model, controls)
    if bound < goal.cutoff:
        _narrow(model, controls, box, goal.cutoff - bound + 1e-14)
    return bound if bound < np.inf else 0.0  # NaN proves nothing


def _generate_columns(model: Relaxation, controls: Controls, arcs: Arcs, basis: Basis, goal: Goal) -> None:
    """Minimise W over the hull of the control points, until it is clear what becomes of the box."""
    rows = len(basis.values)
    for _ in range(100 + 20 * rows):
        if enter_best_arc(basis, arcs, 1e-11):
            continue
        _read_multipliers(model, controls, basis)
        value, mass = 0.0, 1.0
        for row in range(rows):
            value -= basis.duals[row] * goal.right_side[row]
        if not model.normalised:
            for place in range(rows):
                mass += abs(basis.values[place]) if basis.names[place] >= 0 else 0.0
        gain = -least_on_blocks(model, controls) * mass
        if value - gain > goal.cutoff + _NOISE:
            # Under a denominator the gain is a guess, which only the proof can confirm.
            if (
                model.normalised
                or prove_ratio(model, controls, goal.costs, goal.mu, basis.column) > goal.cutoff
            ):
                return
            _read_multipliers(model, controls, basis)
            least_on_blocks(model, controls)
        enough = _SLACK * (goal.target - value) if value < goal.target else value - goal.target
        if gain < _NOISE or (value < goal.cutoff and gain < enough):
            if not raise_penalties(basis):
                return
        elif not _enter_controls(model, controls, basis) and not raise_penalties(basis):
            return


def _enter_controls(model: Relaxation, controls: Controls, basis: Basis) -> bool:
    """Bring in the least control point of each block, and say whether any came."""
    entered, threshold = False, 0.0
    for least in controls.minima:
        threshold = min(threshold, 0.05 * least)
    for block in range(len(controls.names)):
        if controls.minima[block] >= threshold:
            continue
        fill_column(model, controls, controls.names[block], basis.column)
        rate = 0.0
        for row in range(model.rows):
            rate += basis.duals[row] * basis.column[row]
        if rate < threshold:
            express(basis)
            place, _ = advance(basis, controls.names[block], 1.0, rate, np.inf)
            if place < 0:
                return False
            set_piece(basis, place, 0.0, np.inf, 0.0, np.inf, np.inf)
            entered = True
    return entered


def _read_multipliers(model: Relaxation, controls: Controls, basis: Basis) -> None:
    """Turn the program's dual solution into multipliers of the model's rows, with valid signs."""
    for row in range(model.rows):
        controls.multipliers[row] = basis.duals[row] * controls.row_scales[row]
    for row in range(model.states, model.states + model.inequalities):
        controls.multipliers[row] = min(controls.multipliers[row], 0.0)


def _narrow(model: Relaxation, controls: Controls, box: FloatArray, room: float) -> None:
    """Shrink the box: drop the ends of each side where the same multipliers prove `room` more."""
    weights, saved = controls.weights, controls.chosen
    for block in range(len(controls.minima)):
        for axis in range(model.blocks[block, FIRST_AXIS], model.blocks[block + 1, FIRST_AXIS]):
            degree, variable = model.axes[axis, DEGREE], model.axes[axis, VARIABLE]
            first, last = model.axes[axis, FIRST_FACTOR], model.axes[axis + 1, FIRST_FACTOR]
            if degree != 1:
                continue
            best = (controls.names[block] >> model.axes[axis, SHIFT]) & 1
            for factor in range(first, last):
                start = model.factors[factor, FIRST_WEIGHT]
                saved[factor] = weights[start + best]
                weights[start + best] = weights[start + 1 - best]
            rise = least_on_block(model, controls, block) - controls.minima[block]
            for factor in range(first, last):
                weights[model.factors[factor, FIRST_WEIGHT] + best] = saved[factor]
            if rise > room:
                start = model.factors[first, FIRST_WEIGHT]
                reach = (weights[start + 1] - weights[start]) * room / rise + 1e-15
                if best == 0:
                    box[1, variable] = max(min(box[1, variable], weights[start] + reach), box[0, variable])
                else:
                    box[0, variable] = min(
                        max(box[0, variable], weights[start + 1] - reach), box[1, variable]
                    )


def is_resolved(goal: Goal, box: FloatArray) -> bool:
    """Whether the box lies so near a known minimizer that it need not be cut."""
    for point in goal.known:
        reach = 0.0
        for variable in range(len(point) - 1):
            reach = max(reach, point[variable] - box[0, variable], box[1, variable] - point[variable])
        if reach <= point[-1]:
            return True
    return False


def choose_cut(
    model: Relaxation, controls: Controls, basis: Basis, box: FloatArray, evenness: float, work: FloatArray
) -> int:
    """The variable on which the program's solution is furthest from the model, or −1 if none can be cut.

    `evenness` favours the longest side. The point in `box` is set to the mean of the control points in use.
    `work` is (variables, rows + 2).
    """
    rows, point = model.rows, box[2]
    for variable in range(len(point)):
        for row in range(rows + 2):
            work[variable, row] = 0.0
    _compare_with_point(model, controls, basis, point, work, False)
    for variable in range(len(point)):
        low, high, mass = box[0, variable], box[1, variable], work[variable, rows]
        point[variable] = (
            min(max(work[variable, rows + 1] / mass, low), high) if mass > 0 else (low + high) / 2
        )
    _compare_with_point(model, controls, basis, point, work, True)
    chosen, best = -1, -1.0
    for variable in range(len(point)):
        width = box[1, variable] - box[0, variable]
        moved, priced = 0.0, 0.0
        for row in range(rows):
            moved += abs(work[variable, row]) * controls.row_scales[row]
            priced += work[variable, row] * controls.multipliers[row]
        score = (0.1 * moved + abs(priced) + evenness * width) * width
        if width > model.narrowest and score > best:
            chosen, best = variable, score
    return chosen


def _compare_with_point(
    model: Relaxation, controls: Controls, basis: Basis, point: FloatArray, work: FloatArray, moving: bool
) -> None:
    """Add up, for each variable, how the rows change if it alone is moved to `point`.

    If not `moving`, add up its weight and moment instead, in the last two columns of `work`.
    """
    chosen, rows, at_point = controls.chosen, model.rows, controls.nodes
    if moving:
        for factor in range(len(model.factors) - 1):
            t, power = point[model.axes[model.factors[factor, AXIS], VARIABLE]], model.factors[factor, POWER]
            if power == LOGARITHM:
                at_point[factor] = -math.log(max(t, LEAST_MASS))
            else:
                at_point[factor] = t**power * (1 - t) ** model.factors[factor, COPOWER]
    for place in range(len(basis.names)):
        if basis.names[place] < 0 or basis.values[place] <= 0:
            continue
        block = choose(model, controls, basis.names[place])
        for monomial in range(model.blocks[block, FIRST_MONOMIAL], model.blocks[block + 1, FIRST_MONOMIAL]):
            first, last = model.monomials[monomial, 0], model.monomials[monomial + 1, 0]
            for member in range(first, last):
                factor, others = model.members[member], basis.values[place]
                for other in range(first, last):
                    if other != member:
                        others *= chosen[model.members[other]]
                axis = model.factors[factor, AXIS]
                variable = model.axes[axis, VARIABLE]
                if moving:
                    change = others * (at_point[factor] - chosen[factor])
                    for term in range(model.monomials[monomial, 1], model.monomials[monomial + 1, 1]):
                        work[variable, model.term_rows[term]] += change * model.coefficients[term]
                else:
                    work[variable, rows] += others
                    work[variable, rows + 1] += others * chosen[model.axes[axis, FIRST_FACTOR]]
