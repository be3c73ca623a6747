"""A model as a system of sparse polynomials, packed into arrays for the compiled search.

The monomials are dealt into blocks. On a box, each block is replaced by the convex hull of its control
points. One block is best, and is used if its circuit is small enough; several must agree on average in
the variables that they share.
"""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from wassvar.base.arrays import FloatArray, IntArray
from wassvar.base.errors import InputError
from wassvar.solvers.bounds.circuit import LOGARITHM, Axis, Circuit, Factor, Monomial, TooLarge, separate

Terms = dict[Monomial, list[tuple[int, float]]]
"""For each monomial the rows in which it stands, with its coefficients."""

BLOCK_BITS = 12
"""A column's name is its block in this many bits, and above them a control point for each axis."""

# The columns of `Relaxation.blocks`, `.axes` and `.factors`.
FIRST_AXIS, FIRST_MONOMIAL, FIRST_STEP = range(3)
VARIABLE, DEGREE, SHIFT, MASK, FIRST_FACTOR = range(5)
AXIS, POWER, COPOWER, FIRST_WEIGHT = range(4)

_CIRCUIT_BUDGET = 60_000
_SMALL_BLOCK = 64
"""The control points of each of the blocks into which a polynomial without structure is cut."""
_MOST_ROWS = 400
"""Past this many rows, blocks are left free to disagree. The bound then converges more slowly."""
_TANGENTS = 4
"""How many tangents enclose a logarithm from above."""


@dataclass(frozen=True, eq=False)
class System:
    """Polynomials on a cube. The first rows are proportional to ν, the next are ≥ 0, and the rest are 0."""

    terms: Terms
    states: int
    inequalities: int
    rows: int
    priorities: Sequence[int]  # for each variable; see `Axis`
    normalised: bool = True  # whether the first rows sum to 1
    separable: bool = False  # whether parts with no common variable should be blocks of their own
    depth: float = 0.0  # what stands in for −log 0; zero if there are no logarithms


class Relaxation(NamedTuple):
    """A `System` in blocks. An axis is a variable within one block, and its first factor is t itself.

    Tables that say where something starts have a last row for where it ends.
    """

    blocks: IntArray  # (blocks + 1, 3)
    axes: IntArray  # (axes + 1, 5)
    factors: IntArray  # (factors + 1, 4)
    monomials: NDArray[np.uint32]  # (monomials + 1, 2): the first of its `members`, and of its terms
    members: NDArray[np.uint32]  # the factors of the monomials
    term_rows: NDArray[np.uint32]
    coefficients: FloatArray
    operands: NDArray[np.uint32]  # (steps, 4): of the circuits, whose nodes count from 0 in each block
    marks: IntArray  # (steps,)
    states: int
    inequalities: int
    rows: int
    scaled_rows: int  # the constraints before this row are rescaled on each box
    normalised: bool
    depth: float
    rounding: float  # bounds the relative error of each term of a control point
    narrowest: float  # no box is cut finer than this


def relax(system: System) -> Relaxation:
    """Pack the system, in as few blocks as its structure allows."""
    monomials = [monomial for monomial in system.terms if monomial]
    pieces = separate(monomials) if system.separable else [monomials]
    try:
        return _pack(system, pieces, linked=True)
    except TooLarge:
        pieces = _small_blocks(monomials)
    for linked in (True, False):
        try:
            return _pack(system, pieces, linked)
        except TooLarge:
            continue
    raise InputError("model: its formulas have too many terms, or too many factors in one, to be bounded")


def _degrees(monomials: Sequence[Monomial]) -> dict[int, int]:
    degrees: dict[int, int] = defaultdict(int)
    for monomial in monomials:
        for variable, power, copower in monomial:
            degree = _TANGENTS if power == LOGARITHM else power + copower
            degrees[variable] = max(degrees[variable], degree)
    return degrees


def _small_blocks(monomials: Sequence[Monomial]) -> list[list[Monomial]]:
    """Put each monomial, the longest first, into the block that it enlarges least."""
    blocks: list[tuple[dict[int, int], list[Monomial]]] = []
    for monomial in sorted(monomials, key=len, reverse=True):
        own, best, least = _degrees([monomial]), None, math.inf
        for degrees, members in blocks:
            growth = math.prod(
                (max(d, degrees.get(v, 0)) + 1) / (degrees.get(v, 0) + 1) for v, d in own.items()
            )
            size = growth * math.prod(degree + 1 for degree in degrees.values())
            if growth < least and (growth == 1 or size <= _SMALL_BLOCK):
                best, least = (degrees, members), growth
        if best is None:
            blocks.append((dict(own), [monomial]))
        else:
            best[0].update({v: max(d, best[0].get(v, 0)) for v, d in own.items()})
            best[1].append(monomial)
    return [members for _, members in blocks]


def _coupled(system: System, pieces: Sequence[Sequence[Monomial]], linked: bool) -> tuple[list[Terms], int]:
    """The blocks, and the number of rows once more are added to make the blocks agree.

    The new rows equate the blocks' total weights and, if `linked`, the means of their shared variables.
    """
    blocks: list[Terms] = [defaultdict(list, {m: list(system.terms[m]) for m in piece}) for piece in pieces]
    blocks[0][()] += system.terms.get((), [])
    rows = system.rows
    homes: dict[Monomial, Terms] = {}
    for block, piece in zip(blocks, pieces, strict=True):
        shared: list[Monomial] = [((variable, 1, 0),) for variable in _degrees(piece)] if linked else []
        for monomial in [(), *shared]:
            home = homes.setdefault(monomial, block)
            if home is not block:
                home[monomial].append((rows, -1.0))
                block[monomial].append((rows, 1.0))
                rows += 1
    if rows > _MOST_ROWS * (1 if linked else 4):
        raise TooLarge
    return [{monomial: terms for monomial, terms in block.items() if terms} for block in blocks], rows


def _pack(system: System, pieces: Sequence[Sequence[Monomial]], linked: bool) -> Relaxation:
    blocks, rows = _coupled(system, pieces, linked)
    starts, axes, factors, monomials, members, terms = [], [], [], [], [], []  # type: ignore[var-annotated]
    circuits: list[IntArray] = []
    weights = 2
    for block in blocks:
        starts.append((len(axes), len(monomials), sum(map(len, circuits))))
        used = {factor for monomial in block for factor in monomial}
        own_axes: dict[int, Axis] = {}
        numbers: dict[Factor, int] = {}
        shift = BLOCK_BITS
        for variable, degree in sorted(_degrees(list(block)).items()):
            own_axes[variable] = Axis(degree, 1 << shift, system.priorities[variable])
            axes.append((variable, degree, shift, (1 << degree.bit_length()) - 1, len(factors)))
            shift += degree.bit_length()
            for factor in dict.fromkeys([(variable, 1, 0), *sorted(f for f in used if f[0] == variable)]):
                numbers[factor] = len(factors)
                factors.append((len(axes) - 1, *factor[1:], weights))
                weights += degree + 1
        if shift > 63:
            raise TooLarge
        first_weights = {factor: factors[number][FIRST_WEIGHT] for factor, number in numbers.items()}
        circuits.append(Circuit(list(block), own_axes, first_weights, _CIRCUIT_BUDGET).steps)
        for monomial, own_terms in block.items():
            monomials.append((len(members), len(terms)))
            members += [numbers[factor] for factor in monomial]
            terms += own_terms
    steps = np.concatenate(circuits)
    degree = sum(axis[DEGREE] for axis in axes)
    return Relaxation(
        np.array([*starts, (len(axes), len(monomials), len(steps))], dtype=np.int64),
        np.array([*axes, (0, 0, 0, 0, len(factors))], dtype=np.int64),
        np.array([*factors, (0, 0, 0, weights)], dtype=np.int64),
        np.array([*monomials, (len(members), len(terms))], dtype=np.uint32),
        np.array(members, dtype=np.uint32),
        np.array([row for row, _ in terms], dtype=np.uint32),
        np.array([coefficient for _, coefficient in terms], dtype=np.float64),
        steps[:, :4].astype(np.uint32),
        steps[:, 4].copy(),
        system.states,
        system.inequalities,
        rows,
        system.states if system.depth else system.rows,
        system.normalised,
        float(system.depth),
        _rounding(blocks),
        1e-11 if system.normalised else max(1e-11, 1e-200 ** (1 / max(degree, 1))),  # nothing may underflow
    )


def _rounding(blocks: Sequence[Terms]) -> float:
    """Twice the unit roundoff, times the most roundings that a term meets on its way to the bound."""
    counts = [
        6 * sum(_degrees(list(block)).values()) + len(block) + max(map(len, block.values()), default=0)
        for block in blocks
    ]
    return (max(counts) + len(blocks) + 8) * 2.0**-52
