"""The metrics that have names, and those of weighted graphs."""

import itertools
import math
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from wassvar.base.checks import place, quote, read_integer, read_list, read_mapping, suggestion
from wassvar.base.errors import InputError
from wassvar.base.limits import MAX_STATES, check_states
from wassvar.base.rationals import read_number
from wassvar.transport.trees import integer_weights

Distances = Sequence[Sequence[Fraction | int]]

# The states are the cells of a table, and each metric adds up a cost along each of its axes.
_AXIS_COSTS: dict[str, Callable[[int, int], int]] = {
    "discrete": lambda gap, length: min(gap, 1),
    "line": lambda gap, length: gap,
    "cycle": lambda gap, length: min(gap, length - gap),
    "hamming": lambda gap, length: min(gap, 1),
    "grid": lambda gap, length: gap,
}
METRIC_NAMES = tuple(_AXIS_COSTS)
SHAPED_METRICS = ("hamming", "grid")


def named_distances(spec: str | Mapping[str, object], n: int | None) -> Distances:
    """The matrix for `"line"`, `{"name": "grid", "shape": [2, 3]}` or `{"graph": [[1, 2, "1/2"], …]}`."""
    if isinstance(spec, str):
        return _table_distances(spec, None, n)
    if "graph" in spec:
        with place("graph"):
            return _graph_distances(read_mapping(spec, ["graph"])["graph"], n)
    read_mapping(spec, ["name"], ["shape", "graph"])
    return _table_distances(spec["name"], spec.get("shape"), n)


def read_shape(value: object) -> tuple[int, ...]:
    """The number of levels of each variable of a table, such as (2, 3)."""
    with place("shape"):
        lengths = read_list(value, "whole numbers")[:MAX_STATES]
        shape = tuple(read_integer(length, 2, 10**6) for length in lengths)
    check_states(math.prod(shape), "shape")
    return shape


def table_shapes(n: int) -> list[tuple[int, ...]]:
    """Every shape of a table with n cells and two or more variables."""
    shapes: list[tuple[int, ...]] = []
    for first in range(2, n):
        if n % first == 0:
            shapes += [(first, *rest) for rest in [(n // first,), *table_shapes(n // first)]]
    return shapes


def shortest_paths(lengths: NDArray[Any]) -> NDArray[Any]:
    """The length of a shortest path between any two states, by Floyd and Warshall's method."""
    for via in range(len(lengths)):
        lengths = np.minimum(lengths, lengths[:, via, None] + lengths[via])
    return lengths


def _table_distances(name: object, given_shape: object, n: int | None) -> Distances:
    key = name.strip().lower() if isinstance(name, str) else ""
    if key not in _AXIS_COSTS:
        raise InputError(f"unknown name {quote(name)}; {suggestion(name, METRIC_NAMES)}")
    shape = _default_shape(key, n) if given_shape is None else read_shape(given_shape)
    if key not in SHAPED_METRICS:
        shape = (math.prod(shape),)
    cost = _AXIS_COSTS[key]
    states = list(itertools.product(*map(range, shape)))
    return [
        [sum(cost(abs(a - b), length) for a, b, length in zip(s, t, shape, strict=True)) for t in states]
        for s in states
    ]


def _default_shape(name: str, n: int | None) -> tuple[int, ...]:
    if n is None:
        raise InputError(f'\'{name}\' needs the number of states, as in {{"name": "{name}", "shape": [4]}}')
    check_states(n, name)
    shapes = table_shapes(n)
    if name not in SHAPED_METRICS or not shapes:
        return (n,)
    if name == "hamming" and n.bit_count() == 1:
        return (2,) * (n.bit_length() - 1)
    if (name == "grid" and math.isqrt(n) ** 2 == n) or len(shapes) == 1:
        return (math.isqrt(n),) * 2
    raise InputError(
        f'\'{name}\' on {n} states needs a shape, as in {{"name": "{name}", "shape": {list(shapes[0])}}}'
    )


def _graph_distances(value: object, n: int | None) -> Distances:
    """The metric of shortest paths in a graph that is given by its edges."""
    edges = []
    for number, edge in enumerate(read_list(value, "edges"), 1):
        with place(f"edge {number}"):
            edges.append(_read_edge(edge, n or MAX_STATES))
    size = n or max((max(i, j) + 1 for i, j, _ in edges), default=0)
    check_states(size, "the graph")
    (lengths,), denominator = integer_weights([[length for _, _, length in edges]])
    unjoined = sum(lengths) + 1
    known = unjoined * (1 - np.eye(size, dtype=int)).astype(object)
    for (i, j, _), length in zip(edges, lengths, strict=True):
        known[i, j] = known[j, i] = min(length, known[i, j])
    known = shortest_paths(known)
    if unjoined in known[0]:
        raise InputError(f"no path joins the states 1 and {known[0].argmax() + 1}")
    return [[Fraction(length, denominator) for length in row] for row in known]


def _read_edge(value: object, n: int) -> tuple[int, int, Fraction]:
    edge = read_list(value, "two states and a length")
    if len(edge) not in (2, 3):
        raise InputError(f"expected two states and a length, not {quote(value)}")
    length = read_number(edge[2] if len(edge) == 3 else 1)
    if length < 0:
        raise InputError(f"the length {length} is negative")
    return read_integer(edge[0], 1, n) - 1, read_integer(edge[1], 1, n) - 1, length
