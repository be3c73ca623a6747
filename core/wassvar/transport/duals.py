"""The vertices (u, v) of the dual of the transport problem: W(μ, ν) is the largest u · ν + v · μ."""

import numpy as np

from wassvar.base.arrays import Edge, FloatArray, IntArray
from wassvar.transport.trees import IntegerArray, Trees, Weights, generic_weights, integer_weights, narrowed

_ALWAYS_LISTED_STATES = 6
_MOST_LISTED_STATES = 16  # sets of states are searched as bit masks; larger metrics have too many vertices
_MAX_LISTED = 1100


def list_dual_vertices(entries: Weights) -> FloatArray | None:
    """The dual vertices (coarse cells, 2n), over the largest entry of d; None if they are too many."""
    if len(entries) > _MOST_LISTED_STATES:
        return None
    integers, _ = integer_weights(entries)
    largest = integers.max() or 1
    if len(integers) <= _ALWAYS_LISTED_STATES:
        return (exact_dual_vertices(entries) / largest).astype(float)
    if largest < 2**60 and is_metric(integers):
        functions = lipschitz_vertices(integers.astype(np.int64), _MAX_LISTED)
        if functions is not None:
            return np.hstack([functions, -functions]) / float(largest)
    return None


def exact_dual_vertices(entries: Weights) -> IntegerArray:
    """The dual vertices (coarse cells, 2n) in the units of `integer_weights`, found from all the cells."""
    potentials = Trees.first(generic_weights(entries)).spread().potentials(integer_weights(entries)[0])
    return np.array(sorted(set(map(tuple, potentials.tolist()))), dtype=object)


def is_metric(costs: IntegerArray) -> bool:
    """Whether an exact matrix is symmetric, is zero just on its diagonal and obeys the triangle law."""
    costs = narrowed(costs)
    detours = (costs[:, :, None] + costs[None]).min(axis=1)
    zeros_are_diagonal = (costs == 0) == np.eye(len(costs), dtype=bool)
    return bool((zeros_are_diagonal & (costs == costs.T) & (costs <= detours)).all())


def direct_moves(costs: IntegerArray) -> list[Edge]:
    """The pairs of states with no third between them. The unit ball's vertices are their (eᵢ − eⱼ) / dᵢⱼ."""
    costs = narrowed(costs)
    stops = (costs[:, :, None] + costs[None] == costs[:, None, :]).sum(axis=1)
    return [(i, j) for i, j in np.argwhere(stops == 2).tolist()]


def lipschitz_vertices(costs: IntArray, limit: int) -> IntArray | None:
    """The vertices of {x: x₀ = 0, xᵢ − xⱼ ≤ dᵢⱼ}, by walking along its edges; None past `limit`."""
    found = [tuple(costs[0].tolist())]
    seen = set(found)
    for vertex in found:
        function = np.array(vertex)
        slack = costs - function[:, None] + function
        raised = _edge_directions(slack)
        if len(raised) > limit:  # each edge ends at a vertex of its own
            return None
        steps = np.where(raised[:, :, None] > raised[:, None, :], slack, slack.max()).min(axis=(1, 2))
        neighbours = function + steps[:, None] * (raised - raised[:, :1])
        for neighbour in map(tuple, neighbours.tolist()):
            if neighbour not in seen:
                seen.add(neighbour)
                found.append(neighbour)
        if len(found) > limit:
            return None
    return np.array(found)


def _edge_directions(slack: IntArray) -> IntArray:
    """The edges at a vertex x of that polytope: (edges, n) indicators of the states whose xᵢ rise.

    Join i to j where xᵢ − xⱼ = dᵢⱼ. A rising set holds every j to which one of its members is joined, and
    both it and its complement are connected.
    """
    n = len(slack)
    tight = slack == 0
    bits = 1 << np.arange(n)
    below = tight @ bits
    sets: IntArray = np.zeros(1, dtype=np.int64)
    for state in np.argsort(tight.sum(axis=1)):  # tightness is transitive, so lower states come first
        needed = below[state] ^ bits[state]
        sets = np.concatenate([sets, sets[sets & needed == needed] | bits[state]])
    sets = sets[1:-1]
    around = np.zeros(1 << n, dtype=np.int32)  # for each set, the states in it or linked to it
    for state, linked in enumerate(((tight | tight.T) @ bits).tolist()):
        around[1 << state : 2 << state] = around[: 1 << state] | linked
    sides: IntArray = np.stack([sets, sets ^ bits.sum()])
    reached: IntArray = sides & -sides
    while ((grown := around[reached] & sides) != reached).any():
        reached = grown
    directions: IntArray = (sets[(reached == sides).all(axis=0), None] & bits > 0).astype(np.int64)
    return directions
