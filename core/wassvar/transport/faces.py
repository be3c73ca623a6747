"""Counting the faces of the Wasserstein ball."""

from wassvar.base.arrays import Edge
from wassvar.base.errors import InputError
from wassvar.transport.duals import direct_moves, exact_dual_vertices, is_metric
from wassvar.transport.trees import Weights, integer_weights
from wassvar.transport.triangulation import MAX_TRIANGULATED_STATES


def f_vector(weights: Weights) -> tuple[int, ...] | None:
    """The numbers of vertices, edges, …, facets of the whole ball.

    None unless the matrix is a metric: otherwise the ball's shape changes with its centre and radius.

    >>> f_vector([[0, 1, 1], [1, 0, 1], [1, 1, 0]])
    (6, 6)
    """
    n = len(weights)
    if n > MAX_TRIANGULATED_STATES:
        raise InputError(
            f"the ball's faces are counted up to {MAX_TRIANGULATED_STATES} states, and this has {n}"
        )
    costs, _ = integer_weights(weights)
    if not is_metric(costs):
        return None
    moves, facets = direct_moves(costs), exact_dual_vertices(weights).tolist()
    # A face is held as the set of the facets that contain it, one bit each.
    stars = [
        sum(1 << bit for bit, form in enumerate(facets) if form[i] + form[n + j] == costs[i, j])
        for i, j in moves
    ]
    counts, waiting, seen = [0] * (n - 1), list(stars), {0, *stars}
    while waiting:
        face = waiting.pop()
        joins = [face & star for star in stars]
        counts[_rank([move for move, join in zip(moves, joins, strict=True) if join == face], n) - 1] += 1
        fresh = set(joins) - seen
        seen |= fresh
        waiting += fresh
    return tuple(counts)


def _rank(moves: list[Edge], n: int) -> int:
    """The rank of the vectors eᵢ − eⱼ: n less the number of components of their graph."""
    components = list(range(n))
    for i, j in moves:
        old, new = components[i], components[j]
        if old != new:
            components = [new if component == old else component for component in components]
    return n - len(set(components))
