"""The walls of the mixed subdivision, and the flats in which two of them meet. None depends on the model."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import chain, combinations, product
from math import gcd, lcm

import numpy as np

from wassvar.base.arrays import BoolArray, Edge, FloatArray, IntArray
from wassvar.base.caches import cached
from wassvar.base.tolerances import MASS_TOLERANCE
from wassvar.transport.triangulation import Triangulation

States = tuple[int, ...]
Weights = tuple[Fraction, ...]

Direction = tuple[int, ...]
"""The weights of a linear function of ν whose scale does not matter."""

Flat = tuple[tuple[States, States], ...]
"""Pairs (S, T) with ν(S) = μ(T), whose S partition the states, as their T do. Two make a wall."""


def indicator(states: Iterable[int], n: int) -> tuple[int, ...]:
    """The weights of ν(S)."""
    chosen = set(states)
    return tuple(int(i in chosen) for i in range(n))


def complement(states: Iterable[int], n: int) -> States:
    """The other states."""
    return tuple(sorted(set(range(n)) - set(states)))


def by_size(states: States) -> tuple[int, States]:
    """The order of a flat's parts. The last, which the others determine, is a largest."""
    return len(states), states


def direction(weights: Sequence[int], parts: Iterable[States]) -> Direction | None:
    """A linear function up to a factor and to constants on each part; None if nothing is left."""
    shifted = list(weights)
    for part in parts:
        for i in part:
            shifted[i] -= weights[part[0]]
    unit = gcd(*shifted) if max(shifted, key=abs) > 0 else -gcd(*shifted)
    return tuple([weight // unit for weight in shifted]) if unit else None


class Arrangement:
    """Where the cells end. This is the same throughout a cone of the secondary fan."""

    def __init__(self, supports: Sequence[Sequence[Edge]], flows: IntArray) -> None:
        cells, n = len(flows), flows.shape[2] // 2
        self.cells_at: dict[Flat, list[int]] = defaultdict(list)  # for walls and for their meetings
        for index, own in enumerate(flows.tolist()):
            walls = list(dict.fromkeys(filter(None, map(_wall, own))))
            for flat in filter(None, chain(walls, (_meet(*pair) for pair in combinations(walls, 2)))):
                self.cells_at[flat].append(index)
        self._flows = flows.swapaxes(0, 1).reshape(-1, 2 * n).astype(float)  # (edges · cells, 2n)
        self._plans = np.zeros((cells, n * n, 2 * n))  # each entry of each cell's plan, as a form in (ν, μ)
        for plan, support, own in zip(self._plans, supports, flows, strict=True):
            plan[[i * n + j for i, j in support]] = own

    def plan_and_cells(self, margins: FloatArray) -> tuple[FloatArray, tuple[int, ...]]:
        """At the point (ν, μ): an optimal plan (n, n), and the labels of the cells that hold it."""
        depths = np.minimum.reduce(self._flows.dot(margins).reshape(-1, len(self._plans))).tolist()
        plan = np.maximum(self._plans[depths.index(max(depths))].dot(margins), 0.0)
        labels = [label for label, depth in enumerate(depths, 1) if depth >= -MASS_TOLERANCE]
        return plan.reshape(len(margins) // 2, -1), tuple(labels)

    def membership(self, mu: FloatArray, nus: FloatArray) -> BoolArray:
        """Which cells hold each ν: (cells, m)."""
        n = len(mu)
        flows = self._flows[:, :n].dot(nus.T) + self._flows[:, n:].dot(mu)[:, None]
        inside: BoolArray = (
            np.minimum.reduce(flows.reshape(-1, len(self._plans), len(nus))) >= -MASS_TOLERANCE
        )
        return inside


@cached(32)
def _arrangement(supports: tuple[tuple[Edge, ...], ...], flows: bytes) -> Arrangement:
    edges = len(supports[0])
    return Arrangement(supports, np.frombuffer(flows, dtype=np.int64).reshape(-1, edges, edges + 1))


class Walls:
    """What a triangulation asks of a solver: where its cells end, and what to minimise on them."""

    def __init__(self, triangulation: Triangulation, scale: Fraction) -> None:
        n, cells = triangulation.size, triangulation.cells
        self.size = n
        self.arrangement = _arrangement(triangulation.cone, triangulation.flows.astype(np.int64).tobytes())
        self.cells_at = self.arrangement.cells_at
        self.walls = [flat for flat in self.cells_at if len(flat) == 2]
        self.meetings = [flat for flat in self.cells_at if len(flat) == 3]

        leaders = [members[0] for members in triangulation.coarse_cells]
        self.objectives: list[Weights] = [cells[index].objective for index in leaders]  # in (ν, μ)
        self.forms: FloatArray = triangulation.objectives[leaders] / float(scale)  # (coarse cells, 2n)
        self._costs = [[float(cost) / float(scale) for cost in row] for row in triangulation.weights]
        self._bounds: dict[tuple[States, States], tuple[float, ...] | None] = {}

        slopes = [_integers(objective[:n]) for objective in self.objectives]
        self.has_plateau = any(len(set(slope)) == 1 for slope in slopes)  # where W is constant
        normals = [indicator(wall[0][0], n) for wall in self.walls]
        found = (direction(weights, [tuple(range(n))]) for weights in normals + slopes)
        self.directions = list(dict.fromkeys(filter(None, found)))  # of the walls' normals and the objectives
        self.tangencies = {
            wall: _along(wall, {index: slopes[cells[index].coarse] for index in self.cells_at[wall]})
            for wall in self.walls
        }

    def values(self, mu: FloatArray, nus: FloatArray) -> FloatArray:
        """W(μ, ν) over the largest entry of d, for each ν of (m, n)."""
        n = self.size
        values: FloatArray = np.maximum.reduce(
            self.forms[:, :n].dot(nus.T) + self.forms[:, n:].dot(mu)[:, None]
        )
        return values

    def bound(self, part: tuple[States, States]) -> tuple[float, ...] | None:
        """A form f in μ with W ≥ |f| wherever ν(S) = μ(T): the mass μ(T) − μ(S) has to enter or leave S."""
        if part not in self._bounds:
            (states, masses), n = part, self.size
            crossings = (
                min(self._costs[i][j], self._costs[j][i]) for i in states for j in complement(states, n)
            )
            cheapest = min(crossings, default=0.0)
            form = tuple([cheapest * ((i in masses) - (i in states)) for i in range(n)])
            self._bounds[part] = form if any(form) else None
        return self._bounds[part]


def _integers(weights: Sequence[Fraction]) -> Direction:
    common = lcm(*[weight.denominator for weight in weights])
    return tuple([weight.numerator * (common // weight.denominator) for weight in weights])


def _along(wall: Flat, slopes: dict[int, Direction]) -> dict[Direction, list[int]]:
    """The objectives of a wall's cells as functions along it, each with its cells.

    Where one is constant, a closed section of the model is tied all round. Its extremes in any other
    direction stand for it.
    """
    parts = [states for states, _ in wall]
    n = len(parts[0]) + len(parts[1])
    restricted = {slope: direction(slope, parts) for slope in dict.fromkeys(slopes.values())}
    axes = (direction(indicator([i], n), parts) for i in range(n))
    stand_in = next(filter(None, chain(restricted.values(), axes)), None)
    found: dict[Direction, list[int]] = {}
    for index, slope in slopes.items():
        if along := restricted[slope] or stand_in:
            found.setdefault(along, []).append(index)
    return found


def _flat(parts: Iterable[tuple[States, States]]) -> Flat:
    return tuple(sorted(parts, key=lambda part: by_size(part[0])))


def _wall(flow: list[int]) -> Flat | None:
    """The wall on which a flow vanishes; None if it cuts nothing."""
    n = len(flow) // 2
    states, masses = (tuple(i for i in range(n) if half[i]) for half in (flow[:n], flow[n:]))
    if not (0 < len(states) < n and 0 < len(masses) < n):
        return None
    return _flat([(states, masses), (complement(states, n), complement(masses, n))])


def _meet(first: Flat, second: Flat) -> Flat | None:
    """Two edges cut a tree in three. None if the walls are parallel or meet outside the open simplex."""
    n = len(first[0][0]) + len(first[1][0])
    for (s1, t1), (s2, t2) in product(first, second):
        if set(s1).isdisjoint(s2) and set(t1).isdisjoint(t2):
            rest = complement(s1 + s2, n), complement(t1 + t2, n)
            return _flat([(s1, t1), (s2, t2), rest]) if all(rest) else None
    return None
