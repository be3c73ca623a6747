"""The least control point of a polynomial on a box, as a fixed list of sums and minima.

A polynomial in m variables has at least 2ᵐ control points, but one with a product structure needs few of
them compared. Parts with no variable in common are minimised separately, and that includes the parts
that multiply t and 1 − t. Only where nothing separates is a variable tried at each of its control points.
"""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from wassvar.base.arrays import IntArray

Factor = tuple[int, int, int]
"""(variable, a, b) stands for tᵃ(1 − t)ᵇ, or for −log t if a is `LOGARITHM`."""

Monomial = tuple[Factor, ...]
"""A product of factors in distinct variables, in their order."""

LOGARITHM = -1
ONE, ZERO = 0, 1
"""The places of these two numbers among the weights."""

_Polynomial = dict[Monomial, IntArray]
"""For each monomial the nodes that hold its coefficient: one for each choice made so far."""


class TooLarge(Exception):
    """The circuit would pass its budget."""


class Axis(NamedTuple):
    """How a circuit treats one variable."""

    degree: int  # it has one control point more than this
    unit: int  # a control point's number times this is added to the name of a column
    priority: int  # variables with a lower one are tried in full first


def separate(monomials: Iterable[Monomial]) -> list[list[Monomial]]:
    """Split the monomials into as many parts as can have no variable in common."""
    parts: list[tuple[set[int], list[Monomial]]] = []
    for monomial in monomials:
        variables, members = {factor[0] for factor in monomial}, [monomial]
        for other, others in parts:
            if other & variables:
                variables, members = variables | other, others + members
        parts = [part for part in parts if not part[0] & variables] + [(variables, members)]
    return [members for _, members in parts]


class Circuit:
    """Node k is either weight · node + weight · node or the lesser of two nodes, all of them earlier.

    The first nodes are the coefficients of the monomials. The last is the least control point.
    """

    def __init__(
        self,
        monomials: Sequence[Monomial],
        axes: Mapping[int, Axis],
        weights: Mapping[Factor, int],
        budget: int,
    ) -> None:
        """`weights` gives the place of the first control point of each factor."""
        self._axes, self._weights, self._budget = axes, weights, budget
        self._size = len(monomials)
        self._steps: list[IntArray] = []
        least = self._minimise({monomial: np.array([k]) for k, monomial in enumerate(monomials)})
        self._add(least, least, ONE, ZERO, 0)
        # (steps, 5): two nodes, their weights, and a mark. That is positive for a minimum, and is added to
        # the column's name if the second node is less. It is 0 for a sum of minima, and −1 for other sums.
        self.steps = np.concatenate(self._steps)

    def _minimise(self, polynomial: _Polynomial) -> IntArray:
        parts = separate(polynomial)
        if len(parts) > 1:
            minima = [self._minimise({monomial: polynomial[monomial] for monomial in part}) for part in parts]
            return self._sum([(nodes, ONE) for nodes in minima], 0)
        variables = sorted({factor[0] for monomial in polynomial for factor in monomial})
        if not variables:
            return polynomial[()]
        cofactors = {variable: _cofactors(polynomial, variable) for variable in variables}
        for variable, split in cofactors.items():
            used = [{factor[0] for monomial in part for factor in monomial} for part in split.values()]
            if sum(map(len, used)) == len(variables) - 1:
                pairs = [self._spread(variable, key, self._minimise(part)) for key, part in split.items()]
                return self._least(variable, self._sum(pairs, 0))
        variable = min(
            variables, key=lambda v: (self._axes[v].priority, len(set().union(*cofactors[v].values())))
        )
        merged: dict[Monomial, list[tuple[IntArray, IntArray | int]]] = {}
        for key, part in cofactors[variable].items():
            for monomial, nodes in part.items():
                merged.setdefault(monomial, []).append(self._spread(variable, key, nodes))
        tried = {monomial: self._sum(pairs, -1) for monomial, pairs in merged.items()}
        return self._least(variable, self._minimise(tried))

    def _spread(
        self, variable: int, factor: Factor | None, nodes: IntArray
    ) -> tuple[IntArray, IntArray | int]:
        """The nodes once for each control point of the variable, with the factor's weight there."""
        points = self._axes[variable].degree + 1
        if points * len(nodes) > self._budget:
            raise TooLarge
        if factor is None:
            return np.tile(nodes, points), ONE
        return np.tile(nodes, points), self._weights[factor] + np.arange(points).repeat(len(nodes))

    def _sum(self, pairs: Sequence[tuple[IntArray, IntArray | int]], mark: int) -> IntArray:
        (total, weight), *others = pairs
        if not others and not isinstance(weight, int):
            return self._add(total, np.zeros_like(total), weight, ZERO, mark)
        for nodes, other_weight in others:
            total, weight = self._add(total, nodes, weight, other_weight, mark), ONE
        return total

    def _least(self, variable: int, nodes: IntArray) -> IntArray:
        axis = self._axes[variable]
        least, *others = nodes.reshape(axis.degree + 1, -1)
        for number, other in enumerate(others, 1):
            least = self._add(least, other, ONE, ONE, number * axis.unit)
        return np.asarray(least)

    def _add(self, first: IntArray, *others: IntArray | int) -> IntArray:
        start, self._size = self._size, self._size + len(first)
        if self._size > self._budget:
            raise TooLarge
        steps = np.empty((len(first), 5), dtype=np.int64)
        for column, entries in enumerate((first, *others)):
            steps[:, column] = entries
        self._steps.append(steps)
        return np.arange(start, self._size)


def _cofactors(polynomial: _Polynomial, variable: int) -> dict[Factor | None, _Polynomial]:
    """What multiplies each factor in this variable. None stands for the monomials that lack it."""
    split: dict[Factor | None, _Polynomial] = {}
    for monomial, nodes in polynomial.items():
        own = next((factor for factor in monomial if factor[0] == variable), None)
        split.setdefault(own, {})[tuple(factor for factor in monomial if factor is not own)] = nodes
    return split
