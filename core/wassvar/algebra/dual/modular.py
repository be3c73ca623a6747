"""Polynomials modulo a prime, with the random choices that stand for generic ones.

The primes have 31 bits, the most with which python-flint factors, so a choice is special with a probability
of about degree / 2³⁰. Every result is confirmed with a second prime. The choices are seeded: one model always
gives one answer.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from math import prod
from random import Random

from flint import fmpz, nmod_mpoly, nmod_mpoly_ctx, nmod_poly

from wassvar.algebra.budget import Budget
from wassvar.polynomials.rings import Polynomial, combine, homogenised, on_simplex


@dataclass(frozen=True)
class PrimeField:
    """The integers modulo `prime`."""

    prime: int
    random: Random = field(repr=False)

    def ring(self, variables: int) -> nmod_mpoly_ctx:
        """A polynomial ring, in the order that Gröbner bases are quickest in."""
        return nmod_mpoly_ctx.get(("v", variables), modulus=self.prime, ordering="degrevlex")

    def reduce(self, polynomial: Polynomial) -> nmod_mpoly:
        """Reduce a polynomial over ℚ modulo the prime."""
        terms = {e: int(c.p) * pow(int(c.q), -1, self.prime) % self.prime for e, c in polynomial.terms()}
        return self.ring(polynomial.context().nvars()).from_dict(terms)

    def forms(self, equations: Sequence[Polynomial]) -> list[nmod_mpoly]:
        """Homogeneous polynomials of least degree that agree with the equations on Σx = 1, less the zeros."""
        forms = (homogenised(on_simplex(equation), equation.context().gens()) for equation in equations)
        return [self.reduce(form) for form in forms if not form.is_zero()]

    def residue(self, number: Fraction) -> int:
        """Reduce a rational number modulo the prime."""
        return number.numerator * pow(number.denominator, -1, self.prime) % self.prime

    def vector(self, size: int) -> list[int]:
        """Random nonzero residues, which stand for generic numbers."""
        return [self.random.randrange(1, self.prime) for _ in range(size)]

    def mix(self, elements: Sequence[nmod_mpoly]) -> nmod_mpoly:
        """A generic linear combination."""
        return combine(self.vector(len(elements)), elements)


@dataclass(frozen=True)
class Tangents:
    """Hyperplanes tangent to a model: one for each root s of `modulus`."""

    normal: list[nmod_poly]  # (n,): the hyperplane's coefficients, as polynomials in s
    modulus: nmod_poly


def fields() -> Iterator[PrimeField]:
    """Endlessly many fields, each with a random prime."""
    random = Random(0)
    while True:
        if fmpz(candidate := random.randrange(1 << 30, 1 << 31)).is_prime():
            yield PrimeField(candidate, random)


def squarefree(polynomial: nmod_mpoly) -> nmod_mpoly:
    """The polynomial with each of its factors taken once."""
    return prod((factor for factor, _ in polynomial.factor_squarefree()[1]), start=polynomial**0)


def determinant(rows: list[list[nmod_mpoly]], budget: Budget) -> nmod_mpoly:
    """The determinant up to its sign, by Bareiss' elimination."""
    previous = rows[0][0].context().constant(1)
    while len(rows) > 1:
        (pivot, *top), *others = sorted(rows, key=lambda row: row[0].is_zero())
        if pivot.is_zero():
            return pivot
        rows = []
        for first, *rest in others:
            budget.check("counting the critical points")
            rows.append([(pivot * x - first * y) / previous for x, y in zip(rest, top, strict=True)])
        previous = pivot
    return rows[0][0]
