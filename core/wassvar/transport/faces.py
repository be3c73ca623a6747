"""The faces of the Wasserstein ball: how many there are, and on which one a point lies."""

from collections.abc import Sequence

import numpy as np

from wassvar.base.arrays import Edge, FloatArray
from wassvar.base.caches import cached
from wassvar.base.errors import InputError
from wassvar.base.tolerances import FACE_TOLERANCE, MASS_TOLERANCE
from wassvar.transport.duals import direct_moves, exact_dual_vertices, is_metric
from wassvar.transport.metric import Metric
from wassvar.transport.trees import IntegerArray, Weights, integer_weights, narrowed
from wassvar.transport.triangulation import MAX_TRIANGULATED_STATES

_MOST_NAMED_STATES = 8
"""A sentence that would name states more often than this counts them instead."""


def moves_of(plan: FloatArray) -> tuple[Edge, ...]:
    """The pairs (i, j) of different states for which the plan takes mass from j to i."""
    rows, columns = plan.nonzero()
    entries = zip(rows.tolist(), columns.tolist(), plan[rows, columns].tolist(), strict=True)
    moved = {(i, j): mass for i, j, mass in entries if i != j}
    least = max(MASS_TOLERANCE, FACE_TOLERANCE * sum(moved.values()))
    return tuple([move for move, mass in moved.items() if mass > least])


def face_dimension(metric: Metric, plan: FloatArray) -> int | None:
    """The dimension of the least face that holds ν, of the whole ball about μ that passes through ν.

    `plan` is an optimal plan from μ to ν. The result is None unless d is a metric, and 0 if ν is μ.

    The facets that hold ν are the functions x with xᵢ − xⱼ ≤ dᵢⱼ, and equality on the plan's moves. Shortest
    paths find the classes of states within which all of them have the same differences. With c classes the
    functions have c − 1 dimensions, up to a constant, and so the face has n − 1 − c.

    >>> from wassvar.transport.metric import read_metric
    >>> face_dimension(read_metric("discrete", 3), np.array([[1, 1, 0], [0, 2, 0], [0, 1, 3]]) / 8)
    1
    """
    return _dimension(metric, moves_of(plan))


@cached(16)
def _dimension(metric: Metric, moves: tuple[Edge, ...]) -> int | None:
    costs = _integer_costs(metric)
    if costs is None:
        return None
    most = costs.copy()  # the greatest value of xᵢ − xⱼ
    for i, j in moves:
        most[j, i] = -costs[i, j]
    for k in range(len(costs)):
        # The lower limit acts only on a plan that rounding has kept from being optimal.
        most = np.maximum(np.minimum(most, most[:, k, None] + most[k]), -costs)
    classes = len(set((most + most.T <= 0).argmax(axis=1).tolist()))
    return max(len(costs) - 1 - classes, 0)


def face_name(dimension: int, states: int) -> str:
    """What a face of this dimension is called, such as "an edge", in the ball on so many states."""
    names = {states - 2: "a facet", 0: "a vertex", 1: "an edge"}
    return names.get(dimension, f"a face of dimension {dimension}")


def face_sentence(metric: Metric, plan: FloatArray, names: Sequence[str]) -> str:
    """Describe the face that touches the model, as in "an edge: mass moves from 01 to 00 and 11".

    It has only the second half unless d is a metric, and is empty if no mass moves.
    """
    return _sentence(metric, moves_of(plan), tuple(names))


@cached(16)
def _sentence(metric: Metric, moves: tuple[Edge, ...], names: tuple[str, ...]) -> str:
    if not moves:
        return ""
    by_source, by_target = _grouped([(j, i) for i, j in moves]), _grouped(moves)
    routes = min(by_source, sorted((sources, targets) for targets, sources in by_target), key=len)
    if sum(len(sources) + len(targets) for sources, targets in routes) > _MOST_NAMED_STATES:
        targets, sources = (len(set(ends)) for ends in zip(*moves, strict=True))
        ways = f"from {_count(sources)} to {_count(targets)}"
    else:
        ways = ", and ".join(f"from {_list(start, names)} to {_list(end, names)}" for start, end in routes)
    dimension = _dimension(metric, moves)
    return ("" if dimension is None else f"{face_name(dimension, metric.size)}: ") + f"mass moves {ways}"


def f_vector(weights: Weights) -> tuple[int, ...] | None:
    """The numbers of vertices, edges, …, facets of the whole ball.

    None unless the matrix is a metric: otherwise the ball's shape changes with its centre and radius.

    >>> f_vector([[0, 1, 1], [1, 0, 1], [1, 1, 0]])
    (6, 6)
    """
    faces = ball_faces(weights)
    return None if faces is None else tuple(map(len, faces))


def ball_faces(weights: Weights) -> list[list[tuple[Edge, ...]]] | None:
    """For each dimension, the faces of the whole ball; None unless the matrix is a metric.

    A face is given by its vertices, and (i, j) stands for the vertex (eᵢ − eⱼ) / dᵢⱼ: mass moves from j to i.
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
    faces: list[list[tuple[Edge, ...]]] = [[] for _ in range(n - 1)]
    waiting, seen = list(stars), {0, *stars}
    while waiting:
        face = waiting.pop()
        joins = [face & star for star in stars]
        vertices = [move for move, join in zip(moves, joins, strict=True) if join == face]
        faces[len(spanning_forest(vertices, n)) - 1].append(tuple(vertices))
        fresh = set(joins) - seen
        seen |= fresh
        waiting += fresh
    return [sorted(of_one_dimension) for of_one_dimension in faces]


def spanning_forest(moves: Sequence[Edge], n: int) -> list[Edge]:
    """Some of the moves, whose vectors eᵢ − eⱼ are a basis of the span of all."""
    trees, forest = list(range(n)), []
    for i, j in moves:
        if trees[i] != trees[j]:
            trees = [trees[j] if tree == trees[i] else tree for tree in trees]
            forest.append((i, j))
    return forest


@cached(4)
def _integer_costs(metric: Metric) -> IntegerArray | None:
    """A multiple of d, in machine integers where they suffice; None unless d is a metric."""
    costs = narrowed(integer_weights(metric.entries)[0])
    return costs if is_metric(costs) else None


def _grouped(pairs: Sequence[Edge]) -> list[tuple[list[int], list[int]]]:
    """Group the first members of the pairs by their set of partners, and give each group with that set."""
    groups: dict[tuple[int, ...], list[int]] = {}
    for first in sorted({first for first, _ in pairs}):
        groups.setdefault(tuple(sorted(other for one, other in pairs if one == first)), []).append(first)
    return [(members, list(partners)) for partners, members in groups.items()]


def _list(states: list[int], names: Sequence[str]) -> str:
    *others, last = (" ".join(names[state].split()) for state in states)
    return f"{', '.join(others)} and {last}" if others else last


def _count(states: int) -> str:
    return "one state" if states == 1 else f"{states} states"
