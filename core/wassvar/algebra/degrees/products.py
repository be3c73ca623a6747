"""The polar degrees of a product of projective spaces, from its Chern classes.

Independence, binomial and multinomial models are such products (Segre–Veronese varieties). They are
recognised by their coordinates, which span all the polynomials of some degree in each block of parameters.
"""

from collections.abc import Iterator, Sequence
from itertools import combinations, product
from math import comb, factorial, prod

from flint import fmpq_mat

from wassvar.polynomials.rings import Polynomial

ProjectiveFactor = tuple[int, int]
"""The dimension of a projective space, and the degree of the forms that embed it."""


def product_factors(coordinates: Sequence[Polynomial]) -> list[ProjectiveFactor] | None:
    """The factors of the variety with these coordinates, or None if it is not seen to be a product."""
    monomials = sorted({tuple(map(int, m)) for coordinate in coordinates for m in coordinate.monoms()})
    if len(monomials) > len(coordinates):
        return None
    terms = [coordinate.to_dict() for coordinate in coordinates]
    if fmpq_mat([[row.get(m, 0) for m in monomials] for row in terms]).rank() < len(monomials):
        return None
    factors = []
    for block in _blocks(monomials):
        totals = [sum(monomial[k] for k in block) for monomial in monomials]
        homogeneous = min(totals) == max(totals)
        factors.append((len(block) - homogeneous, max(totals)))
    if prod(comb(dimension + degree, degree) for dimension, degree in factors) != len(monomials):
        return None
    return [factor for factor in factors if min(factor) > 0]


def product_polar_degrees(factors: Sequence[ProjectiveFactor]) -> list[int]:
    """For k from 0 to the dimension, the degree of the dual of a section by k generic hyperplanes.

    >>> product_polar_degrees([(1, 1), (1, 1), (1, 1)])
    [4, 12, 12, 6]
    """
    m = sum(dimension for dimension, _ in factors)
    chern = [0] * (m + 1)  # the degrees of the Chern classes of the tangent bundle
    for powers in product(*(range(dimension + 1) for dimension, _ in factors)):
        rest = [dimension - power for (dimension, _), power in zip(factors, powers, strict=True)]
        weight = prod(
            comb(a + 1, a - left) * degree**left for (a, degree), left in zip(factors, rest, strict=True)
        )
        chern[sum(powers)] += weight * factorial(sum(rest)) // prod(map(factorial, rest))
    return [sum((-1) ** j * comb(m + 1 - j, k + 1) * chern[j] for j in range(m + 1)) for k in range(m + 1)]


def _blocks(monomials: list[tuple[int, ...]]) -> Iterator[set[int]]:
    """Group the parameters by factor: two share one if no monomial holds both to their highest powers."""
    highest = [max(column) for column in zip(*monomials, strict=True)]
    blocks = [{k} for k in range(len(highest))]
    for i, j in combinations(range(len(highest)), 2):
        if not any(monomial[i] == highest[i] and monomial[j] == highest[j] for monomial in monomials):
            merged = blocks[i] | blocks[j]
            blocks = [merged if k in merged else block for k, block in enumerate(blocks)]
    return (block for k, block in enumerate(blocks) if k == min(block))
