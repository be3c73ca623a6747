"""Samples: counts on the states."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from wassvar.base.arrays import FloatArray, read_only
from wassvar.base.checks import read_list
from wassvar.base.limits import MAX_SAMPLE_SIZE
from wassvar.base.rationals import read_number


@dataclass(frozen=True)
class Samples:
    """Many named samples on the same states, such as one for each locus."""

    names: tuple[str, ...]
    counts: tuple[tuple[int | Fraction, ...], ...]  # a row for each name; no row is all zero

    def __len__(self) -> int:
        return len(self.names)

    @cached_property
    def array(self) -> FloatArray:
        """The counts in floating point: (samples, n)."""
        return read_only(self.counts)


def sample_size_of(masses: object) -> int | None:
    """The sum of some counts, or None if they are probabilities or weights.

    >>> sample_size_of([1, 4, 4, 1]), sample_size_of([0.5, 0.5]), sample_size_of([1, 0, 0])
    (10, None, None)
    """
    numbers = [read_number(mass) for mass in read_list(masses, "numbers")]
    whole = all(number.denominator == 1 for number in numbers)
    return int(sum(numbers)) if whole and 1 < sum(numbers) <= MAX_SAMPLE_SIZE else None
