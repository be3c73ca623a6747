"""The relabellings of the states that keep the model, d and μ, and so map minimizers to minimizers.

The domain is a product of simplices. Those symmetries are found that come from permuting its vertices, such
as swapping two rows of a table, or two of its variables. Each is checked in exact arithmetic.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from flint import fmpq
from numpy.typing import NDArray

from wassvar.base.arrays import Distribution, FloatArray, IntArray
from wassvar.models.kinds import Parametrised
from wassvar.transport.metric import Metric

_MOST_TRIALS = 3000
"""The search then ends with the symmetries that it has. Leaving one out does no harm."""


@dataclass(frozen=True, eq=False)
class Symmetry:
    """The point of the model at the parameters `apply(x)` is ν(x)[states]."""

    states: IntArray  # (n,)
    affine: IntArray  # (k, k + 1): acts on (x, 1)

    def apply(self, parameters: FloatArray) -> FloatArray:
        """The parameters of the image."""
        image: FloatArray = np.maximum(self.affine[:, :-1] @ parameters + self.affine[:, -1], 0.0)
        return image


def symmetries(model: Parametrised, metric: Metric, mu: Distribution) -> list[Symmetry]:
    """Generators of the group, without those that move no state."""
    if len(set(mu)) == len(mu):
        return []
    search, moves, found = _SymmetrySearch(model, metric, mu), [], []
    for vertex in reversed(range(len(search.groups))):  # the symmetries that fix all vertices before it
        reached = {vertex}
        for target in range(vertex + 1, len(search.groups)):
            if target not in reached and (extended := search.extend([*range(vertex), target])):
                moves.append(extended[0])
                found.append(extended[1])
                while not (images := {move[each] for move in moves for each in reached}) <= reached:
                    reached |= images
    return [each for each in found if (each.states != np.arange(len(mu))).any()]


class _SymmetrySearch:
    """Finds symmetries by backtracking: it chooses the image of one vertex of the domain after another."""

    def __init__(self, model: Parametrised, metric: Metric, mu: Distribution) -> None:
        self._model, self._trials = model, 0
        self.groups = [index for index, group in enumerate(model.groups) for _ in range(len(group) + 1)]
        """For each vertex its simplex. A parameter is the weight of a vertex other than a simplex's last."""
        self._free = [
            vertex for vertex, group in enumerate(self.groups) if group in self.groups[vertex + 1 :]
        ]
        self._masses = _ranks(list(mu))
        self._costs = _ranks([entry for row in metric.entries for entry in row]).reshape(len(mu), -1)
        self._own = [self._colours(list(range(count))) for count in range(len(self.groups) + 1)]

    def extend(self, images: list[int]) -> tuple[list[int], Symmetry] | None:
        """A symmetry that takes the first vertices to these, with the images of all the vertices."""
        self._trials += 1
        pairs = {(self.groups[vertex], self.groups[image]) for vertex, image in enumerate(images)}
        if (
            self._trials > _MOST_TRIALS
            or not len(pairs) == len({a for a, _ in pairs}) == len({b for _, b in pairs})
            or any(self.groups.count(a) != self.groups.count(b) for a, b in pairs)
        ):
            return None
        own, colours = self._own[len(images)], self._colours(images)
        if (np.sort(own) != np.sort(colours)).any():
            return None
        if len(images) < len(self.groups):
            options = (self.extend([*images, v]) for v in range(len(self.groups)) if v not in images)
            return next(filter(None, options), None)
        states = np.argsort(own, kind="stable")[np.argsort(np.argsort(colours, kind="stable"))]
        symmetry = Symmetry(states, self._affine(images))
        return (images, symmetry) if self._holds(symmetry) else None

    def _colours(self, marked: list[int]) -> NDArray[np.uint64]:
        """(n,): a hash of each state, at a point where only the marked vertices have distinct weights."""
        weights, totals = [1] * len(self.groups), [0] * len(self._model.groups)
        for place, vertex in enumerate(marked):
            weights[vertex] = 101 + 37 * place + place**3
        for weight, group in zip(weights, self.groups, strict=True):
            totals[group] += weight
        point = [fmpq(weights[vertex], totals[self.groups[vertex]]) for vertex in self._free]
        values = (numerator(*point) for numerator in self._model.numerators)
        own = np.array([hash((int(value.p), int(value.q))) for value in values]).view(np.uint64)
        own = _mix(own + self._masses)
        colours: NDArray[np.uint64] = _mix(own + self._costs).sum(axis=1) + own
        return colours

    def _affine(self, images: list[int]) -> IntArray:
        """Each vertex hands its weight to its image."""
        weights = np.zeros((len(self.groups), len(self._free) + 1), dtype=np.int64)
        weights[self._free, :-1] = np.eye(len(self._free))
        for vertex in set(range(len(self.groups))) - set(self._free):
            weights[vertex] = [*(-(self.groups[free] == self.groups[vertex]) for free in self._free), 1]
        affine: IntArray = weights[np.argsort(images)][self._free]
        return affine

    def _holds(self, symmetry: Symmetry) -> bool:
        states, numerators = symmetry.states, self._model.numerators
        ring = numerators[0].context()
        terms = (*ring.gens(), ring.constant(1))
        images = [sum(map(lambda a, x: a * x, row, terms), 0 * terms[0]) for row in symmetry.affine.tolist()]
        return bool(
            (self._masses[states] == self._masses).all()
            and (self._costs[np.ix_(states, states)] == self._costs).all()
            and all(own.compose(*images) == numerators[i] for own, i in zip(numerators, states, strict=True))
        )


def _ranks(values: list[Any]) -> NDArray[np.uint64]:
    """Small numbers that are equal just where the values are."""
    seen: dict[tuple[int, int], int] = {}
    return np.array([seen.setdefault(each.as_integer_ratio(), len(seen)) for each in values], dtype=np.uint64)


def _mix(values: NDArray[np.uint64]) -> NDArray[np.uint64]:
    values = values * np.uint64(0x9E3779B97F4A7C15)
    return (values ^ (values >> np.uint64(29))) * np.uint64(0xBF58476D1CE4E5B9)
