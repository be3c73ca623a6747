"""The kinds of model. Make them with `wassvar.models.reading.read_model`."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from wassvar.base.arrays import Distribution, FloatArray, read_only
from wassvar.base.rationals import number_to_json
from wassvar.models.formulas.names import pretty_name
from wassvar.models.formulas.syntax import pretty_formula
from wassvar.models.formulas.unknowns import standard_unknowns
from wassvar.models.terms import BarycentricTerms
from wassvar.models.toric import Toric
from wassvar.polynomials.rings import Polynomial

__all__ = ["Finite", "Implicit", "Model", "Parametrised", "Toric"]


@dataclass(frozen=True)
class Parametrised:
    """The part in the simplex of the image of a product of simplices under a rational map."""

    groups: tuple[tuple[str, ...], ...]  # nonnegative parameters; each group sums to at most 1
    coordinates: tuple[str, ...]  # as typed
    numerators: tuple[Polynomial, ...] = field(compare=False, repr=False)  # in u0, u1, …; coprime

    @property
    def size(self) -> int:
        """The number of states."""
        return len(self.coordinates)

    @cached_property
    def parameters(self) -> tuple[str, ...]:
        """The names that u0, u1, … stand for."""
        return tuple(name for group in self.groups for name in group)

    @cached_property
    def denominator(self) -> Polynomial:
        """The sum of the numerators, which divides them. If constant it is 1; else it may change sign."""
        return sum(self.numerators[1:], self.numerators[0])

    @cached_property
    def inequalities(self) -> tuple[Polynomial, ...]:
        """Linear forms that are all ≥ 0 just on the domain. For each group: its parameters, then 1 − sum."""
        ring = self.numerators[0].context()
        variables = iter(ring.gens())
        forms: list[Polynomial] = []
        for group in self.groups:
            members = [next(variables) for _ in group]
            forms += [*members, ring.constant(1) - sum(members[1:], members[0])]
        return tuple(forms)

    def evaluate(self, parameters: FloatArray) -> FloatArray:
        """(..., parameters) in, ν (..., n) out; NaN at a pole. ν may lie outside the simplex."""
        with np.errstate(all="ignore"):
            parameters = np.asarray(parameters, dtype=np.float64)
            values, total = self.terms(parameters), self._denominator_terms(parameters)
            return values / np.where(total == 0, np.nan, total)

    @cached_property
    def terms(self) -> BarycentricTerms:
        """The numerators as short sums of products of the `inequalities`."""
        return BarycentricTerms.of(self.numerators, [len(group) for group in self.groups])

    @cached_property
    def _denominator_terms(self) -> BarycentricTerms:
        return BarycentricTerms.of([self.denominator], self.terms.groups)

    @cached_property
    def pretty_parameters(self) -> tuple[str, ...]:
        """The names of the parameters as they are printed, such as θ₁."""
        return tuple(map(pretty_name, self.parameters))

    @cached_property
    def pretty(self) -> tuple[str, ...]:
        """The coordinates as they were read, such as 2p(1 − p)."""
        return tuple(pretty_formula(text, self.parameters) for text in self.coordinates)

    def to_json(self) -> dict[str, object]:
        """The model as a scene file holds it."""
        groups = [group[0] if len(group) == 1 else list(group) for group in self.groups]
        return {"parameters": groups, "coordinates": list(self.coordinates)}


@dataclass(frozen=True)
class Implicit:
    """The real solutions in the simplex of some polynomial equations."""

    size: int
    equations: tuple[str, ...]  # as typed
    polynomials: tuple[Polynomial, ...] = field(compare=False, repr=False)  # in x1, …, xn; may be zero

    @cached_property
    def pretty(self) -> tuple[str, ...]:
        """The equations as they were read, such as x₂² = 4x₁x₃."""
        return tuple(
            pretty_formula(text, standard_unknowns(self.size), equation=True) for text in self.equations
        )

    def to_json(self) -> dict[str, object]:
        """The model as a scene file holds it."""
        return {"equations": list(self.equations)}


@dataclass(frozen=True)
class Finite:
    """A finite set of distributions."""

    points: tuple[Distribution, ...]

    @property
    def size(self) -> int:
        """The number of states."""
        return len(self.points[0])

    @cached_property
    def array(self) -> FloatArray:
        """The points in floating point: (points, n)."""
        return read_only(self.points)

    @cached_property
    def pretty(self) -> tuple[str, ...]:
        """Each point, such as (1/2, 1/4, 1/4)."""
        return tuple(f"({', '.join(map(str, point))})" for point in self.points)

    def to_json(self) -> dict[str, object]:
        """The model as a scene file holds it."""
        return {"points": [[number_to_json(mass) for mass in point] for point in self.points]}


Model = Parametrised | Implicit | Toric | Finite
