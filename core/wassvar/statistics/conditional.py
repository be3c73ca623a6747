"""Random tables with the same sufficient statistics as a given one.

Given those statistics, a table x has a probability proportional to Π wᵢ^xᵢ / xᵢ!, whichever point of the
model is true. A Markov chain samples this law. It is run backwards from the data to a starting table, and
from there forwards once for each resample (Besag and Clifford, 1989). The data and the resamples are then
exchangeable, so the p-value is valid even where the chain mixes slowly.
"""

from collections import defaultdict
from itertools import combinations, combinations_with_replacement

import numpy as np
from scipy.special import expit, gammaln

from wassvar.base.arrays import FloatArray, IntArray
from wassvar.base.caches import cached
from wassvar.statistics.structure import ExponentialFamily

_STEPS_PER_DIMENSION = 24
_LEAST_STEPS = 6
_LOGISTIC_SCALE = 0.62  # brings a logistic law of scale 1 close to the standard normal one


def conditional_tables(
    family: ExponentialFamily, counts: IntArray, expected: FloatArray, count: int, random: np.random.Generator
) -> IntArray:
    """(count, n) tables. `expected` holds the fitted counts, which depend on the statistics alone."""
    moves = _moves(family)
    moves = moves[~moves[:, expected <= 0].any(axis=1)]
    if not len(moves):
        return np.tile(counts, (count, 1))
    # A move through small cells shifts few counts, so those through large ones are taken more often.
    spreads = (moves**2 @ (1 / (expected + 0.5))) ** -0.5
    steps = max(_LEAST_STEPS, _STEPS_PER_DIMENSION * (len(family.kernel) - 1))
    chosen = random.choice(len(moves), steps, p=spreads / spreads.sum())
    start = counts[:, None].astype(float)
    for move in chosen[::-1]:
        _step(start, moves[move], spreads[move], family.offsets, expected, random)
    tables = np.repeat(start, count, axis=1)
    for move in chosen:
        _step(tables, moves[move], spreads[move], family.offsets, expected, random)
    return tables.T.astype(np.int64)


def _step(
    tables: FloatArray,
    move: IntArray,
    spread: float,
    offsets: FloatArray,
    expected: FloatArray,
    random: np.random.Generator,
) -> None:
    """Add a multiple of the move to each of the tables (n, m), by the rule of Metropolis and Hastings.

    The multiple is proposed from a law close to the true one along the move, so most proposals are taken.
    """
    (cells,) = move.nonzero()
    direction, before, fitted = move[cells], tables[cells], expected[cells]
    centre = -(spread**2) * (direction / (fitted + 0.5)) @ (before - fitted[:, None])
    scale = _LOGISTIC_SCALE * max(spread, 0.6)
    multiple = np.round(random.logistic(centre, scale))
    after = before + direction[:, None] * multiple

    def proposal(distance: FloatArray) -> FloatArray:
        far = np.abs(distance)
        return np.asarray(np.log(expit((0.5 - far) / scale) - expit((-0.5 - far) / scale) + 1e-300))

    gain = multiple * (direction @ offsets[cells]) + proposal(centre) - proposal(multiple - centre)
    gain += (gammaln(before + 1) - gammaln(np.maximum(after, 0) + 1)).sum(axis=0)
    taken = (after.min(axis=0) >= 0) & (-random.exponential(size=len(gain)) < gain)
    tables[cells] = np.where(taken, after, before)


@cached(8)
def _moves(family: ExponentialFamily) -> IntArray:
    """(moves, n): every swap of two counts for two others, and short moves that span all possible ones."""
    columns, kernel = family.design.T, family.kernel
    unit = np.eye(len(columns), dtype=np.int64)
    pairs = defaultdict(list)
    for i, j in combinations_with_replacement(range(len(columns)), 2):
        pairs[(columns[i] + columns[j]).tobytes()].append(unit[i] + unit[j])
    swaps = [a - b for alike in pairs.values() for a, b in combinations(alike, 2)]
    moves = np.array(swaps, dtype=np.int64).reshape(-1, len(columns))
    if len(kernel) and (not swaps or np.linalg.matrix_rank(moves) < len(kernel)):
        longest = np.abs(kernel).sum(axis=1).max()
        sums = [a + sign * b for a, b in combinations(kernel, 2) for sign in (1, -1)]
        moves = np.vstack([moves, kernel, *(move for move in sums if np.abs(move).sum() <= longest)])
    return moves // np.gcd.reduce(moves, axis=1)[:, None] if len(moves) else moves
