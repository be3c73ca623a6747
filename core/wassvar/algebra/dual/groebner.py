"""Buchberger's algorithm modulo a prime, which FLINT lacks, to count the solutions of a system."""

from heapq import heappop, heappush
from itertools import combinations
from operator import le, sub

from flint import nmod_mat, nmod_mpoly

from wassvar.algebra.budget import Budget

_Exponents = tuple[int, ...]


class Ideal:
    """An ideal, held as a Gröbner basis."""

    def __init__(self, generators: list[nmod_mpoly], budget: Budget) -> None:
        self._budget = budget
        self._ring = generators[0].context()
        self._elements: list[nmod_mpoly] = []
        self._leads: list[_Exponents] = []
        self._basis: list[int] = []  # the elements whose leading monomials are minimal
        self._pairs: list[tuple[int, int, int]] = []  # a heap of (degree, element, element)
        self.extend(generators)

    def extend(self, generators: list[nmod_mpoly]) -> None:
        """Add generators, and complete the basis."""
        for generator in generators:
            self._insert(generator)
        while self._pairs:
            _, first, second = heappop(self._pairs)
            common = self._lcm(first, second)
            self._insert(self._raised(first, common) - self._raised(second, common))

    def normal_form(self, polynomial: nmod_mpoly) -> nmod_mpoly:
        """The remainder on division by the basis."""
        while not polynomial.is_zero():
            self._budget.check("counting the critical points")
            before = polynomial
            for index in self._basis:
                polynomial %= self._elements[index]
            if polynomial == before:
                break
        return polynomial

    def count_values(self, function: nmod_mpoly) -> int:
        """How many values a function takes on finitely many solutions: its minimal polynomial's degree."""
        powers = [self.normal_form(self._ring.constant(1))]
        while True:
            for _ in range(len(powers)):
                powers.append(self.normal_form(powers[-1] * function))
            rows = [power.to_dict() for power in powers]
            columns = list(set().union(*rows))
            entries = [int(row.get(monomial, 0)) for row in rows for monomial in columns]
            rank = nmod_mat(len(rows), len(columns), entries, self._ring.modulus()).rank()
            if rank < len(powers):
                return int(rank)

    def dimension(self) -> int:
        """The dimension of the solutions, or −1 if there are none, read off the initial terms."""
        supports = [{k for k, power in enumerate(self._leads[index]) if power} for index in self._basis]
        unknowns = range(self._ring.nvars())
        for size in range(len(unknowns), -1, -1):
            for free in combinations(unknowns, size):
                if not any(support.issubset(free) for support in supports):
                    return size
        return -1

    def degree(self) -> int:
        """The number of solutions with multiplicity, which must be finite. It counts standard monomials."""
        count, level = 0, {(0,) * self._ring.nvars()}
        while level := {m for m in level if not any(_divides(self._leads[k], m) for k in self._basis)}:
            count += len(level)
            level = {(*m[:k], m[k] + 1, *m[k + 1 :]) for m in level for k in range(len(m))}
        return count

    def _lcm(self, first: int, second: int) -> _Exponents:
        return tuple(map(max, self._leads[first], self._leads[second]))

    def _raised(self, index: int, lead: _Exponents) -> nmod_mpoly:
        return self._elements[index] * self._ring.term(1, tuple(map(sub, lead, self._leads[index])))

    def _insert(self, polynomial: nmod_mpoly) -> None:
        """Add the remainder to the basis, with the pairs that Gebauer and Möller's criteria leave."""
        polynomial = self.normal_form(polynomial)
        if polynomial.is_zero():
            return
        new, lead = len(self._elements), tuple(map(int, polynomial.monomial(0)))
        self._elements.append(
            polynomial * pow(int(polynomial.leading_coefficient()), -1, self._ring.modulus())
        )
        self._leads.append(lead)
        self._pairs = sorted(
            (degree, first, second)
            for degree, first, second in self._pairs
            if not _divides(lead, common := self._lcm(first, second))
            or common in (self._lcm(first, new), self._lcm(second, new))
        )
        kept: list[_Exponents] = []
        for index in sorted(self._basis, key=lambda index: sum(self._lcm(index, new))):
            common = self._lcm(index, new)
            if not any(_divides(other, common) for other in kept):
                kept.append(common)
                if sum(common) < sum(lead) + sum(self._leads[index]):
                    heappush(self._pairs, (sum(common), index, new))
        self._basis = [index for index in self._basis if not _divides(lead, self._leads[index])] + [new]
        for index in self._basis[:-1]:
            self._elements[index] %= self._elements[new]


def _divides(first: _Exponents, second: _Exponents) -> bool:
    return all(map(le, first, second))
