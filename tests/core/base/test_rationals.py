import math
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

from wassvar import InputError
from wassvar.base.labelled import StateLabels
from wassvar.base.rationals import read_distribution, read_number


@pytest.mark.parametrize(
    "value", [0.1, "0.1", " 1 / 10 ", "10%", "1e-1", "⅒", Decimal("0.1"), np.float32(0.1), Fraction(1, 10)]
)
def test_a_tenth_is_exact_in_every_form(value):
    assert read_number(value) == Fraction(1, 10)


@pytest.mark.parametrize("counts", [[1, 3, 0], (0.25, 0.75, 0), np.array([2, 6, 0]), [1e-300, 3e-300, -0.0]])
def test_a_distribution_is_divided_by_its_sum(counts):
    assert read_distribution(counts, 3) == (Fraction(1, 4), Fraction(3, 4), 0)


@pytest.mark.parametrize(
    ("values", "cause"),
    [
        ([1, 2], "expected 3 numbers, one for each state, but got 2"),
        ([1, -2, 3], "entry 2: -2 is negative"),
        ([1, 2, math.nan], "entry 3: NaN"),
        ([1, 2, math.inf], "entry 3: infinity"),
        ([0, 0, 0], "all entries are zero"),
        ([1, "1/0", 3], "divides by zero"),
        ([1, True, 3], "not a number"),
        ([1, 2j, 3], "not a number"),
        ([1, 10**5000, 3], "limit of 400 digits"),
        ([1, "1e99999999999", 3], "limit of 400 digits"),
        (np.ones((3, 3)), "not a number"),
        ("123", "expected a list"),
        (None, "expected a list"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_distribution_is_refused_with_the_cause(values, cause):
    with pytest.raises(InputError, match=cause):
        read_distribution(values, 3)


def test_a_negative_float_is_judged_beside_an_entry_too_large_for_a_float():
    assert read_distribution([-1.0, 10**350]) == (0, 1)
    assert read_distribution([1 - 0.9 - 0.1, Fraction(1, 2), np.int64(1)])[0] == 0
    with pytest.raises(InputError, match="negative"):
        read_distribution([-1e-9, Fraction(1, 2), 1])


def test_two_spellings_of_one_state_are_refused():
    with pytest.raises(InputError, match="stands twice"):
        StateLabels(("00", "01", "10", "11"), shape=(2, 2)).in_order({"00": 1, ("0", "0"): 2}, 4)
