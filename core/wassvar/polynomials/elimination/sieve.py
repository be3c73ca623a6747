"""Given the roots for each unknown, find the combinations that can solve a system."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import product
from math import prod

import numpy as np

from wassvar.base.tolerances import SIEVE_ROUNDING, SIEVE_UNDERFLOW
from wassvar.polynomials.elimination.enclosures import Enclosure, enclose
from wassvar.polynomials.rings import Polynomial, degree, unit_scaled

_FEW = 8


def sift(
    equations: Sequence[Polynomial], roots: Mapping[int, Sequence[Enclosure]]
) -> Iterator[dict[int, int]]:
    """The combinations of roots, by their indices, at which intervals cannot tell any equation from zero.

    Call it inside `precision`.
    """
    choices: Iterable[Sequence[int]] = product(*(range(len(intervals)) for intervals in roots.values()))
    if prod(map(len, roots.values())) > _FEW:
        choices = _plausible(equations, roots)
    for choice in choices:
        indices = dict(zip(roots, choice, strict=True))
        intervals = {variable: roots[variable][k] for variable, k in indices.items()}
        if all(enclose(equation, intervals).contains(0) for equation in equations):
            yield indices


def _plausible(equations: Sequence[Polynomial], roots: Mapping[int, Sequence[Enclosure]]) -> list[list[int]]:
    """The combinations that floating point cannot rule out, all tested at once. Overflows are kept."""
    rounded = {
        variable: np.array([complex(interval) for interval in intervals])
        for variable, intervals in roots.items()
    }
    kept = np.ones([len(intervals) for intervals in roots.values()], dtype=bool)
    for equation in equations:
        values = np.zeros([degree(equation, variable) + 1 for variable in roots])
        for monomial, coefficient in unit_scaled(equation).terms():
            values[tuple(int(monomial[v]) for v in roots)] = int(coefficient.p) / int(coefficient.q)
        sizes = np.abs(values) + SIEVE_UNDERFLOW
        with np.errstate(all="ignore"):
            for numbers in rounded.values():
                powers = np.vander(numbers, len(values), increasing=True).T
                values = np.tensordot(values, powers, (0, 0))
                sizes = np.tensordot(sizes, np.abs(powers), (0, 0))
            kept &= ~(np.abs(values) > SIEVE_ROUNDING * sizes + SIEVE_UNDERFLOW)
    choices: list[list[int]] = np.argwhere(kept).tolist()
    return choices
