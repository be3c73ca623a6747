"""Points with algebraic coordinates, and the exact values of rational functions at them."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import cast

from flint import acb, acb_poly, arb, fmpq_poly, fmpz_poly

from wassvar.base.tolerances import EXACT_BITS
from wassvar.polynomials.elimination.enclosures import enclose, precision
from wassvar.polynomials.elimination.numbers import RealAlgebraic, root_within
from wassvar.polynomials.elimination.sieve import sift
from wassvar.polynomials.elimination.space import GENERATORS, ONE, W, in_variable, substitute, univariate
from wassvar.polynomials.rings import Polynomial, content, degree


@dataclass(frozen=True, eq=False)
class AlgebraicPoint:
    """A real solution of a system. Its coordinates are affine in a few algebraic numbers."""

    numbers: Mapping[int, RealAlgebraic]  # by the variable that stands for each
    coordinates: tuple[Polynomial, ...]  # x, y, z in those variables
    relations: tuple[Polynomial, ...] = ()  # vanish at the numbers, and pair up their conjugates
    bits: int = EXACT_BITS  # the precision at which the point was told from its neighbours

    def enclosure(self, bits: int) -> dict[int, arb]:
        """Intervals around the coordinates. Call it inside `precision`."""
        intervals = {variable: number.enclosure(bits) for variable, number in self.numbers.items()}
        return {k: enclose(coordinate, intervals) for k, coordinate in enumerate(self.coordinates)}

    def value(self, numerator: Polynomial, denominator: Polynomial = ONE) -> RealAlgebraic:
        """The exact value of a fraction in x, y, z whose denominator does not vanish here."""
        images = dict(enumerate(self.coordinates))
        top, bottom = substitute(numerator, images), substitute(denominator, images)

        def enclosure(bits: int) -> arb:
            intervals = {variable: number.enclosure(bits) for variable, number in self.numbers.items()}
            return enclose(top, intervals) / enclose(bottom, intervals)

        used = {v: n for v, n in self.numbers.items() if max(degree(top, v), degree(bottom, v)) > 0}
        if sum(number.degree > 1 for number in used.values()) > 1:
            return root_within(self._over_conjugates(top, bottom), enclosure)
        eliminant = top - GENERATORS[W] * bottom
        for variable, number in sorted(used.items(), key=lambda item: item[1].degree):
            eliminant = in_variable(number.coefficients, variable).resultant(eliminant, variable)
        return root_within(univariate(eliminant, W), enclosure)

    def _over_conjugates(self, top: Polynomial, bottom: Polynomial) -> fmpq_poly:
        """∏ (w·bottom − top) over the combinations of conjugates that satisfy the relations.

        Galois conjugation permutes these, so the product is rational. By Gauss's lemma the numbers' leading
        coefficients clear its denominators, and so intervals narrower than 1 fix it. Resultants would range
        over every combination, and have the product of the degrees where this has about the largest.
        """
        unit = content(top, bottom)
        top, bottom = top / unit, bottom / unit
        bits = self.bits
        while True:
            with precision(bits):
                roots = {v: _complex_roots(number.coefficients, bits) for v, number in self.numbers.items()}
                norm = acb_poly([1])
                for choice in sift(self.relations, roots):
                    intervals = {variable: roots[variable][k] for variable, k in choice.items()}
                    if not (below := enclose(bottom, intervals)).contains(0):
                        norm *= acb_poly([-enclose(top, intervals), below])
                for variable, number in self.numbers.items():
                    power = max(degree(top, variable), degree(bottom, variable))
                    norm *= number.coefficients[0] ** (power * norm.degree() // number.degree)
                width = max(coefficient.rad() for coefficient in norm.coeffs())
                if width < 2.0**-64 and (integers := norm.unique_fmpz_poly()) is not None:
                    return fmpq_poly(integers)
                lacking = max(0, int(width.man_exp()[1])) + 256
            bits = 1 << (bits + lacking).bit_length()


@lru_cache(maxsize=64)
def _complex_roots(coefficients: tuple[int, ...], bits: int) -> list[acb]:
    with precision(bits):
        # python-flint's stubs leave out the multiplicities.
        roots = cast("list[tuple[acb, int]]", fmpz_poly(list(coefficients[::-1])).complex_roots())
    return [root for root, _ in roots]
