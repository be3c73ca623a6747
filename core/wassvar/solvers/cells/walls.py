"""The walls of the mixed subdivision, and the flats in which two of them meet. None depends on the model."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import chain, combinations, product
from math import gcd

import numpy as np

from wassvar.base.arrays import FloatArray
from wassvar.base.caches import cached
from wassvar.transport.trees import integer_weights
from wassvar.transport.triangulation import Triangulation

States = tuple[int, ...]

Direction = tuple[int, ...]
"""The weights of a linear function of ν whose scale does not matter."""

Flat = tuple[tuple[States, States], ...]
"""A wall, or the meeting of two: two or three pairs (S, T) with ν(S) = μ(T). The S partition the states."""


def indicator(states: Iterable[int], n: int) -> tuple[int, ...]:
    """The weights of ν(S), the total mass of these states."""
    chosen = set(states)
    return tuple(int(i in chosen) for i in range(n))


def complement(states: Iterable[int], n: int) -> States:
    """The states that are not among these."""
    return tuple(sorted(set(range(n)) - set(states)))


def by_size(states: States) -> tuple[int, States]:
    """The sort key for a flat's sets S. The last, whose level the others determine, is a largest."""
    return len(states), states


def direction(weights: Sequence[int], parts: Iterable[States]) -> Direction | None:
    """Normal form of a linear function, up to a factor and a constant on each part; None if that leaves 0."""
    shifted = list(weights)
    for part in parts:
        for i in part:
            shifted[i] -= weights[part[0]]
    unit = gcd(*shifted) if max(shifted, key=abs) > 0 else -gcd(*shifted)
    return tuple([weight // unit for weight in shifted]) if unit else None


@cached(32)
def _cells_at(n: int, flows: bytes) -> dict[Flat, list[int]]:
    """The cells at each wall and at each meeting of two. Metrics with one triangulation share this."""
    cells_at = defaultdict(list)
    for index, own in enumerate(np.frombuffer(flows, dtype=np.int64).reshape(-1, 2 * n - 1, 2 * n).tolist()):
        walls = list(dict.fromkeys(filter(None, map(_wall, own))))
        for flat in filter(None, chain(walls, (_meet(*pair) for pair in combinations(walls, 2)))):
            cells_at[flat].append(index)
    return cells_at


class CellLayout:
    """The walls of a triangulation's cells, and the objectives along them, as the cell solver needs them."""

    def __init__(self, triangulation: Triangulation, scale: Fraction) -> None:
        n, cells = triangulation.size, triangulation.cells
        self.size = n
        self.cells_at = _cells_at(n, triangulation.flows.astype(np.int64).tobytes())
        self.walls = [flat for flat in self.cells_at if len(flat) == 2]
        self.meetings = [flat for flat in self.cells_at if len(flat) == 3]

        self.forms = triangulation.coarse_forms / float(scale)  # (coarse cells, 2n): W is the largest
        self._costs = [[float(cost) / float(scale) for cost in row] for row in triangulation.weights]
        self._bounds: dict[tuple[States, States], tuple[float, ...] | None] = {}

        slopes = [tuple(integer_weights([form[:n]])[0][0]) for form in triangulation.coarse_objectives]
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
        return np.asarray(
            np.maximum.reduce(self.forms[:, :n].dot(nus.T) + self.forms[:, n:].dot(mu)[:, None])
        )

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


def _along(wall: Flat, slopes: dict[int, Direction]) -> dict[Direction, list[int]]:
    """The objectives of a wall's cells, restricted to the wall, each with the cells that have it.

    If an objective is constant on the wall, a closed curve of the model there is tied all round. Its extremes
    in any other direction then serve as its candidates.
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
    """The flat in which two walls of a cell meet; None if they are parallel or meet off the open simplex."""
    n = len(first[0][0]) + len(first[1][0])
    for (s1, t1), (s2, t2) in product(first, second):
        if set(s1).isdisjoint(s2) and set(t1).isdisjoint(t2):
            rest = complement(s1 + s2, n), complement(t1 + t2, n)
            return _flat([(s1, t1), (s2, t2), rest]) if all(rest) else None
    return None
