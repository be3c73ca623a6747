"""Counting the critical points of a coordinate on the smooth part of an affine variety, modulo a prime."""

from collections.abc import Sequence
from itertools import combinations

from flint import nmod_mpoly

from wassvar.algebra.budget import Budget
from wassvar.algebra.dual.groebner import Ideal
from wassvar.algebra.dual.modular import PrimeField, determinant
from wassvar.polynomials.rings import combine


def count_critical_points(
    equations: Sequence[nmod_mpoly],
    origin: Sequence[int],
    basis: Sequence[Sequence[int]],
    field: PrimeField,
    budget: Budget,
) -> int | None:
    """Count the critical points of t₀ on the variety cut with the affine space origin + Σ tᵢ basis[i].

    They are counted with multiplicity, and None stands for infinitely many. An isolated point is critical.
    The equations must give the variety's radical ideal where it is smooth.
    """
    ring = field.ring(len(basis) + 1)
    *unknowns, inverse = ring.gens()
    point = [combine(column, [ring.constant(1), *unknowns]) for column in zip(origin, *basis, strict=True)]
    section = [cut for equation in equations if not (cut := equation.compose(*point, ctx=ring)).is_zero()]
    if not section:
        return 0  # a linear form has no critical point on a linear space
    dimension = Ideal(section, budget).dimension() - 1  # `inverse` is free
    if dimension < 0:
        return 0
    count = 0
    for codimension in range(len(unknowns) - dimension, min(len(unknowns), len(section)) + 1):
        # So many generic combinations of the equations have independent gradients at a smooth point.
        chosen = [field.mix(section) for _ in range(codimension)]
        jacobian = [[equation.derivative(k) for k in range(len(unknowns))] for equation in chosen]
        minors = [
            determinant([[row[k] for k in columns] for row in jacobian], budget)
            for columns in combinations(range(1, len(unknowns)), codimension)
        ]
        directions = [field.vector(len(unknowns)) for _ in chosen]
        generic = determinant([[combine(weights, row) for weights in directions] for row in jacobian], budget)
        ideal = Ideal([*section, *minors], budget)
        ideal.extend([inverse * ideal.normal_form(generic) - 1])
        if ideal.dimension() > 0:
            return None
        count += ideal.degree()
    return count
