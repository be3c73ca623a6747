"""The walls of the mixed subdivision, and the flats in which two of them meet."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import chain, combinations, product

import numpy as np

from wassvar.base.arrays import BoolArray, FloatArray
from wassvar.base.tolerances import MASS_TOLERANCE
from wassvar.transport.triangulation import Triangulation

States = tuple[int, ...]
Weights = tuple[Fraction, ...]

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


def direction(weights: Sequence[Fraction | int], parts: Sequence[States]) -> Weights | None:
    """A linear function up to a factor and to constants on each part; None if nothing is left."""
    shifted = [Fraction(weight) for weight in weights]
    for part in parts:
        for i in part:
            shifted[i] -= weights[part[0]]
    lead = max(shifted, key=abs)
    return tuple(weight / lead for weight in shifted) if lead else None


class Walls:
    """What a triangulation asks of a solver: where its cells end, and what to minimise on them."""

    def __init__(self, triangulation: Triangulation, scale: Fraction) -> None:
        n = self.size = triangulation.size
        self.cells_at: dict[Flat, list[int]] = defaultdict(list)  # for walls and for their meetings
        self.tangencies: dict[Flat, dict[Weights, list[int]]] = defaultdict(dict)  # objectives along a wall
        sides = [dict(filter(None, map(_wall, cell.flows.tolist()))) for cell in triangulation.cells]
        level: list[tuple[Flat, int]] = []  # walls on which a cell's objective is constant
        for index, (cell, walls) in enumerate(zip(triangulation.cells, sides, strict=True)):
            for wall in walls:
                self.cells_at[wall].append(index)
                if along := direction(cell.objective[:n], [states for states, _ in wall]):
                    self.tangencies[wall].setdefault(along, []).append(index)
                else:
                    level.append((wall, index))
            for pair in combinations(walls, 2):
                if meeting := _meet(*pair):
                    self.cells_at[meeting].append(index)
        # There a closed section of the model is tied all round. Its extremes in any direction stand for it.
        for wall, index in level:
            axes = (direction(indicator([i], n), [states for states, _ in wall]) for i in range(n))
            if along := next(filter(None, chain(self.tangencies[wall], axes)), None):
                self.tangencies[wall].setdefault(along, []).append(index)
        self.walls = [flat for flat in self.cells_at if len(flat) == 2]
        self.meetings = [flat for flat in self.cells_at if len(flat) == 3]

        coarse = [triangulation.cells[members[0]].objective for members in triangulation.coarse_cells]
        self.objectives: list[Weights] = coarse  # one for each coarse cell, in (ν, μ)
        self.has_plateau = any(len(set(objective[:n])) == 1 for objective in coarse)  # where W is constant
        forms = np.array([[float(weight / scale) for weight in objective] for objective in coarse])
        self.nu_weights, self.mu_weights = forms[:, :n].copy(), forms[:, n:].copy()  # (coarse cells, n)

        # Row k is −(ν(S) − μ(T)) for wall k, and row k + walls its negative: what a cell keeps below zero.
        slacks = np.array([indicator(s, n) + indicator(t, n) for (s, t), _ in self.walls], dtype=float)
        self._nu_sides, self._mu_sides = map(np.ascontiguousarray, np.hsplit(np.vstack([-slacks, slacks]), 2))
        self._incidence = np.zeros((len(sides), 2 * len(self.walls)), dtype=np.float32)
        columns: dict[Flat, int] = {wall: k for k, wall in enumerate(self.walls)}
        for index, walls in enumerate(sides):
            for wall, sign in walls.items():
                self._incidence[index, columns[wall] + (sign < 0) * len(self.walls)] = 1

    def directions(self) -> list[Weights]:
        """The distinct objectives, as functions of ν up to a factor and a constant."""
        everything = [tuple(range(self.size))]
        found = (direction(objective[: self.size], everything) for objective in self.objectives)
        return list(dict.fromkeys(filter(None, found)))

    def values(self, mu: FloatArray, nus: FloatArray) -> FloatArray:
        """W(μ, ν) over the largest entry of d, for each ν of (m, n)."""
        values: FloatArray = np.maximum.reduce(self.nu_weights.dot(nus.T) + self.mu_weights.dot(mu)[:, None])
        return values

    def membership(self, mu: FloatArray, nus: FloatArray) -> BoolArray:
        """Which cells hold each ν: (cells, m)."""
        crossed = self._nu_sides.dot(nus.T) > (self._mu_sides.dot(mu) + MASS_TOLERANCE)[:, None]
        inside: BoolArray = np.logical_not(self._incidence.dot(crossed.astype(np.float32)))
        return inside


def _flat(parts: Iterable[tuple[States, States]]) -> Flat:
    return tuple(sorted(parts, key=lambda part: by_size(part[0])))


def _wall(flow: list[int]) -> tuple[Flat, int] | None:
    """The wall on which a flow vanishes, and the sign of ν(S) − μ(T) inside; None if it cuts nothing."""
    n = len(flow) // 2
    states, masses = (tuple(i for i in range(n) if half[i]) for half in (flow[:n], flow[n:]))
    if not (0 < len(states) < n and 0 < len(masses) < n):
        return None
    wall = _flat([(states, masses), (complement(states, n), complement(masses, n))])
    return wall, flow[states[0]] * (1 if wall[0][0] == states else -1)


def _meet(first: Flat, second: Flat) -> Flat | None:
    """Two edges cut a tree in three. None if the walls are parallel or meet outside the open simplex."""
    n = len(first[0][0]) + len(first[1][0])
    for (s1, t1), (s2, t2) in product(first, second):
        if set(s1).isdisjoint(s2) and set(t1).isdisjoint(t2):
            rest = complement(s1 + s2, n), complement(t1 + t2, n)
            return _flat([(s1, t1), (s2, t2), rest]) if all(rest) else None
    return None
