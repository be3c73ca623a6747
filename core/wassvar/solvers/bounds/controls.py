"""The control points of a `Relaxation` on one box, and the lower bound that they prove.

These functions are compiled as part of the search. Their roundings are counted in `Relaxation.rounding`.
"""

import math
from typing import NamedTuple

import numpy as np

from wassvar.base.arrays import FloatArray, IntArray
from wassvar.base.tolerances import LEAST_MASS
from wassvar.solvers.bounds.circuit import LOGARITHM
from wassvar.solvers.bounds.relaxation import (
    AXIS,
    BLOCK_BITS,
    COPOWER,
    DEGREE,
    FIRST_AXIS,
    FIRST_FACTOR,
    FIRST_MONOMIAL,
    FIRST_STEP,
    FIRST_WEIGHT,
    MASK,
    POWER,
    SHIFT,
    VARIABLE,
    Relaxation,
)

_EPSILON = 2.0**-52


class Controls(NamedTuple):
    """What is worked out for each box."""

    weights: FloatArray  # 1, 0, and then the control points of each factor
    row_scales: FloatArray  # (rows,): the program holds each row times this
    multipliers: FloatArray  # (rows,): of the rows as they are in the model
    nodes: FloatArray  # of one circuit
    pending: IntArray  # the nodes yet to be traced back
    chosen: FloatArray  # (factors,): the weights at one control point
    minima: FloatArray  # (blocks,)
    names: IntArray  # (blocks,): the control points at which the minima are taken


def empty_controls(model: Relaxation) -> Controls:
    """Room for the work on one box."""
    weights = np.zeros(model.factors[-1, FIRST_WEIGHT])
    weights[0] = 1.0
    nodes, blocks = len(model.monomials) + len(model.marks) + len(model.factors), len(model.blocks) - 1
    return Controls(
        weights,
        np.ones(model.rows),
        np.zeros(model.rows),
        np.zeros(nodes),
        np.zeros(nodes, dtype=np.int64),
        np.zeros(len(model.factors)),
        np.zeros(blocks),
        np.zeros(blocks, dtype=np.int64),
    )


def set_box(model: Relaxation, controls: Controls, box: FloatArray) -> None:
    """Find the control points of every factor on the box (2, variables)."""
    weights = controls.weights
    for factor in range(len(model.factors) - 1):
        axis, start = model.factors[factor, AXIS], model.factors[factor, FIRST_WEIGHT]
        variable, degree = model.axes[axis, VARIABLE], model.axes[axis, DEGREE]
        low, high = box[0, variable], box[1, variable]
        power, copower = model.factors[factor, POWER], model.factors[factor, COPOWER]
        if power == LOGARITHM:
            _enclose_logarithm(weights, start - degree - 1, degree, low, high, model.depth)
        else:
            weights[start] = 1.0
            for k in range(1, degree + 1):  # multiply by t, by 1 − t or by 1
                left, right = 1.0, 1.0
                if k <= power:
                    left, right = low, high
                elif k <= power + copower:
                    left, right = 1 - low, 1 - high
                weights[start + k] = weights[start + k - 1] * right
                for j in range(start + k - 1, start, -1):
                    weights[j] = (
                        (start + k - j) * weights[j] * left + (j - start) * weights[j - 1] * right
                    ) / k
                weights[start] *= left
        controls.chosen[factor] = max(weights[start], weights[start + degree // 2], weights[start + degree])
    if model.scaled_rows > model.states or not model.normalised:
        _scale_rows(model, controls)


def _enclose_logarithm(
    weights: FloatArray, start: int, degree: int, low: float, high: float, depth: float
) -> None:
    """The corners of the polygon between the chord of log t and some tangents: first t, then −log t."""
    high = max(high, 4 * LEAST_MASS)
    logs = start + degree + 1
    weights[start + degree], weights[logs + degree] = high, -math.log(high)
    vanishes = low < LEAST_MASS
    step = min(1.2, math.log(high / LEAST_MASS) / degree) if vanishes else math.log(high / low) / (degree - 1)
    # The tangents at a and at a / exp(step) meet at a · share.
    share = step / math.expm1(step) if step > 0 else 1.0
    for j in range(1, degree):
        touch = high * math.exp(-step * (degree - 1 - j))
        ratio = 0.0 if vanishes and j == 1 else share
        weights[start + j], weights[logs + j] = touch * ratio, 1 - ratio - math.log(touch)
    weights[start], weights[logs] = (0.0, depth) if vanishes else (low, -math.log(low))


def _scale_rows(model: Relaxation, controls: Controls) -> None:
    """Bring the terms of each constraint, and of the denominator, to about size 1.

    `chosen` holds the size of each factor.
    """
    sizes = controls.multipliers
    for row in range(model.rows):
        sizes[row] = 1e-200
    for monomial in range(len(model.monomials) - 1):
        size = _product(model, controls.chosen, monomial)
        for term in range(model.monomials[monomial, 1], model.monomials[monomial + 1, 1]):
            sizes[model.term_rows[term]] += size * abs(model.coefficients[term])
    for row in range(model.states, model.scaled_rows):
        controls.row_scales[row] = 1 / sizes[row]
    if not model.normalised:
        total = 0.0
        for row in range(model.states):
            total += sizes[row]
        for row in range(model.states):
            controls.row_scales[row] = 1 / total


def _product(model: Relaxation, chosen: FloatArray, monomial: int) -> float:
    product = 1.0
    for member in range(model.monomials[monomial, 0], model.monomials[monomial + 1, 0]):
        product *= chosen[model.members[member]]
    return product


def choose(model: Relaxation, controls: Controls, name: int) -> int:
    """Store in `chosen` the factors' values at the control point with this name, and return its block."""
    block = name & ((1 << BLOCK_BITS) - 1)
    for axis in range(model.blocks[block, FIRST_AXIS], model.blocks[block + 1, FIRST_AXIS]):
        number = (name >> model.axes[axis, SHIFT]) & model.axes[axis, MASK]
        for factor in range(model.axes[axis, FIRST_FACTOR], model.axes[axis + 1, FIRST_FACTOR]):
            controls.chosen[factor] = controls.weights[model.factors[factor, FIRST_WEIGHT] + number]
    return block


def fill_column(model: Relaxation, controls: Controls, name: int, column: FloatArray) -> None:
    """Write the control point with this name as a column of the program."""
    for row in range(len(column)):
        column[row] = 0.0
    block = choose(model, controls, name)
    for monomial in range(model.blocks[block, FIRST_MONOMIAL], model.blocks[block + 1, FIRST_MONOMIAL]):
        product = _product(model, controls.chosen, monomial)
        for term in range(model.monomials[monomial, 1], model.monomials[monomial + 1, 1]):
            row = model.term_rows[term]
            column[row] += product * model.coefficients[term] * controls.row_scales[row]


def least_on_block(model: Relaxation, controls: Controls, block: int) -> float:
    """A lower bound, over the box, on the sum of the block's rows times their multipliers."""
    nodes, weights, operands = controls.nodes, controls.weights, model.operands
    size = 0
    for monomial in range(model.blocks[block, FIRST_MONOMIAL], model.blocks[block + 1, FIRST_MONOMIAL]):
        total = 0.0
        for term in range(model.monomials[monomial, 1], model.monomials[monomial + 1, 1]):
            part = model.coefficients[term] * controls.multipliers[model.term_rows[term]]
            total += part - model.rounding * abs(part)
        nodes[size] = total
        size += 1
    for step in range(model.blocks[block, FIRST_STEP], model.blocks[block + 1, FIRST_STEP]):
        first = weights[operands[step, 2]] * nodes[operands[step, 0]]
        second = weights[operands[step, 3]] * nodes[operands[step, 1]]
        nodes[size] = min(first, second) if model.marks[step] > 0 else first + second
        size += 1
    return float(nodes[size - 1])


def least_on_blocks(model: Relaxation, controls: Controls) -> float:
    """The sum of those bounds over the blocks. Each is stored with the control point that attains it."""
    nodes, pending, total = controls.nodes, controls.pending, 0.0
    for block in range(len(controls.minima)):
        controls.minima[block] = least_on_block(model, controls, block)
        total += controls.minima[block]
        leaves = model.blocks[block + 1, FIRST_MONOMIAL] - model.blocks[block, FIRST_MONOMIAL]
        offset = model.blocks[block, FIRST_STEP] - leaves
        name, count = block, 1
        pending[0] = model.operands[model.blocks[block + 1, FIRST_STEP] - 1, 0]
        while count:
            count -= 1
            step = pending[count] + offset
            if pending[count] < leaves or model.marks[step] < 0:
                continue
            first, second = model.operands[step, 0], model.operands[step, 1]
            if model.marks[step] == 0:
                pending[count], pending[count + 1] = first, second
                count += 1
            elif nodes[second] < nodes[first]:
                pending[count] = second
                name += model.marks[step]
            else:
                pending[count] = first
            count += 1
        controls.names[block] = name
    return total


def constant_part(model: Relaxation, controls: Controls, costs: FloatArray, mu: FloatArray) -> float:
    """A number c with W(μ, ν) ≥ c + f·ν for every ν, where f is the first of the multipliers, unscaled.

    It also allows for the rounding of the final sums, and of logarithms.
    """
    potentials, scale, total, largest = controls.multipliers, controls.row_scales[0], 0.0, 1.0
    for j in range(model.states):
        least = np.inf
        for i in range(model.states):
            least = min(least, costs[j, i] - potentials[i] / scale)
        total += mu[j] * least
        largest = max(largest, abs(potentials[j] / scale))
    error = 4 * (model.states + 8) * largest
    if model.depth:
        for term in range(len(model.coefficients)):
            error += 256 * abs(model.coefficients[term] * controls.multipliers[model.term_rows[term]])
    return total - _EPSILON * error


def prove_ratio(
    model: Relaxation, controls: Controls, costs: FloatArray, mu: FloatArray, column: FloatArray
) -> float:
    """The bound where ν = N / ΣN: raise f until f·N ≥ 0 all over the box, by Dinkelbach's method."""
    for _ in range(8):
        least = least_on_blocks(model, controls)
        if least >= 0:
            return constant_part(model, controls, costs, mu)
        mass = 0.0
        for name in controls.names:
            fill_column(model, controls, name, column)
            for state in range(model.states):
                mass += column[state]
        if not -least < 2 * mass:
            break
        for state in range(model.states):
            controls.multipliers[state] += (model.rounding - 1.01 * least / mass) * controls.row_scales[state]
    return -np.inf


def is_empty(model: Relaxation, controls: Controls) -> bool:
    """Whether one of the inequalities fails all over the box."""
    for tried in range(model.states, model.states + model.inequalities):
        for row in range(model.rows):
            controls.multipliers[row] = -1.0 if row == tried else 0.0
        if least_on_blocks(model, controls) > 0:
            return True
    return False
