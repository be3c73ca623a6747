"""The polar degrees of a model's complex projective variety.

The k-th counts the critical points of a generic linear form on a section by k generic hyperplanes. So the
first that is not zero is the degree of the dual variety, and the last is that of the variety itself.
"""

from dataclasses import dataclass
from itertools import islice

from wassvar.algebra.budget import Budget, OutOfReach
from wassvar.algebra.degrees.critical_points import count_critical_points
from wassvar.algebra.degrees.equations import model_equations
from wassvar.algebra.degrees.products import product_factors, product_polar_degrees
from wassvar.algebra.dual.groebner import Ideal
from wassvar.algebra.dual.modular import PrimeField, fields
from wassvar.algebra.dual.parametrised import Image, coordinates_of
from wassvar.base.caches import cached
from wassvar.base.limits import ALGEBRA_SECONDS
from wassvar.models.kinds import Finite, Implicit, Model

PROBABLE = "counted modulo two large primes with random choices, so very probably right, but not proved"


@dataclass(frozen=True)
class PolarDegrees:
    """The numbers of critical points on sections by k = 0, 1, … hyperplanes, or why there are none."""

    counts: tuple[int, ...]
    note: str  # how far they can be trusted, or why there are none

    @property
    def listed(self) -> tuple[int, ...] | None:
        """The polar degrees as they are usually given, without the zeros; None if there are none."""
        return tuple(filter(None, self.counts)) or None


@cached(4)
def polar_degrees(model: Model) -> PolarDegrees:
    """The polar degrees: by a formula for a product of projective spaces, and else by counting."""
    if (counts := known_polar_degrees(model)) is not None:
        return PolarDegrees(tuple(counts), "")
    budget = Budget(ALGEBRA_SECONDS)
    try:
        first, second = (_count(model, field, budget) for field in islice(fields(), 2))
    except OutOfReach as obstacle:
        return PolarDegrees((), f"There are no polar degrees: {obstacle}.")
    if first != second or not any(first):
        return PolarDegrees((), "There are no polar degrees: the counts of critical points are in doubt.")
    return PolarDegrees(tuple(first), f"The polar degrees are {PROBABLE}.")


def known_polar_degrees(model: Model) -> list[int] | None:
    """The polar degrees of a finite set or a product of projective spaces; None for any other model."""
    if isinstance(model, Finite):
        return [len(set(model.points))]
    factors = None if isinstance(model, Implicit) else product_factors(coordinates_of(model))
    return None if factors is None else product_polar_degrees(factors)


def _count(model: Model, field: PrimeField, budget: Budget) -> list[int]:
    if not isinstance(model, Implicit | Finite):
        image = Image(model, field)
        if image.fills_space:
            return [0] * image.dimension + [1]
        return [image.count(budget, sections) for sections in range(image.dimension + 1)]
    n, equations = model.size, model_equations(model, field, budget)
    if not equations:
        return [0] * (n - 1) + [1]
    dimensions = Ideal(equations, budget).dimension()  # of the cone over the variety
    counts = []
    for sections in range(dimensions):
        origin, *basis = (field.vector(n) for _ in range(n - sections))
        counts.append(count_critical_points(equations, origin, basis, field, budget) or 0)
    return counts
