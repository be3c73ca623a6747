"""Candidates in exact arithmetic, for a rational μ."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from itertools import chain

from flint import arb

from wassvar.base.arrays import Distribution, LinearForm
from wassvar.polynomials.elimination.enclosures import bits_for, precision
from wassvar.polynomials.elimination.numbers import RealAlgebraic
from wassvar.polynomials.elimination.space import GENERATORS, SPACE
from wassvar.polynomials.rings import to_fmpq
from wassvar.solvers.cells.strata import ModelPoint


@dataclass(frozen=True, eq=False)
class ExactCandidate:
    """A point of the model with algebraic coordinates, and its W."""

    origin: int  # as in `Candidates`
    point: ModelPoint
    weights: LinearForm  # W = ⟨weights, ν⟩ here, for this μ
    image: list[arb]  # around ν
    enclosure: arb  # around W

    @cached_property
    def value(self) -> RealAlgebraic:
        """W(μ, ν), exactly."""
        return self.point.exact.value(*self.point.chart.function(self.weights))

    @cached_property
    def nu(self) -> tuple[RealAlgebraic, ...]:
        """The coordinates of ν, exactly."""
        chart = self.point.chart
        return tuple(self.point.exact.value(mass, chart.denominator) for mass in chart.numerators)

    @cached_property
    def parameters(self) -> tuple[RealAlgebraic, ...] | None:
        """The model's parameters at ν; None if it has none, or if ν is only a limit."""
        chart = self.point.chart
        if not chart.has_parameters:
            return None
        return tuple(self.point.exact.value(unknown) for unknown in GENERATORS[: chart.unknowns])

    def coincides(self, other: "ExactCandidate") -> bool:
        """Whether the two are one point of the simplex."""
        return all(mine.overlaps(theirs) for mine, theirs in zip(self.image, other.image, strict=True))


class ExactDistance:
    """Works out W at exact points, for one μ."""

    def __init__(self, objectives: Sequence[LinearForm], mu: Distribution) -> None:
        n = len(mu)
        shifts = (
            sum((w * m for w, m in zip(form[n:], mu, strict=True) if w), Fraction(0)) for form in objectives
        )
        self.forms = [
            tuple(w + shift for w in form[:n]) for form, shift in zip(objectives, shifts, strict=True)
        ]
        self._bits = bits_for(SPACE.constant(to_fmpq(number)) for number in chain(mu, *objectives))
        self._rationals = [[to_fmpq(weight) for weight in form] for form in self.forms]

    def __call__(self, origin: int, point: ModelPoint) -> ExactCandidate:
        fine = replace(point.exact, bits=max(point.exact.bits, self._bits))
        image = point.chart.image(fine)
        assert image is not None
        with precision(fine.bits):
            values = [
                sum((w * mass for w, mass in zip(form, image, strict=True)), arb(0))
                for form in self._rationals
            ]
            top = max(range(len(values)), key=lambda k: values[k].mid())
            enclosure = values[top]
            for value in values:
                enclosure = enclosure.max(value)
        return ExactCandidate(origin, point, self.forms[top], image, enclosure)


def lowest(candidates: Iterable[ExactCandidate]) -> list[ExactCandidate]:
    """The candidates whose W intervals cannot tell from the least, one for each point of the simplex."""
    listed = list(candidates)
    best = min(listed, key=lambda candidate: candidate.enclosure.mid())
    distinct: list[ExactCandidate] = []
    for candidate in listed:
        if not candidate.enclosure > best.enclosure and not any(map(candidate.coincides, distinct)):
            distinct.append(candidate)
    return distinct


@dataclass(frozen=True, eq=False)
class ExactMinimum:
    """W(μ, model) and its minimizers; of a continuum, some."""

    distance: RealAlgebraic
    minimizers: tuple[ExactCandidate, ...]
    continuum: bool
