"""Exact numbers and distributions, from whatever form the user has them in."""

import math
import numbers
import re
import unicodedata
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction

import numpy as np

from wassvar.base.arrays import Distribution
from wassvar.base.checks import counted, place, quote, read_list, read_one_for_each_state
from wassvar.base.errors import InputError
from wassvar.base.limits import MAX_NUMBER_DIGITS, MAX_STATES
from wassvar.base.tolerances import ROUNDING_STEPS

Matrix = tuple[tuple[Fraction, ...], ...]

_TOO_LARGE = 10**MAX_NUMBER_DIGITS
_DECIMAL = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?"
_NUMBER = re.compile(rf"([-+]?)\s*({_DECIMAL})(?:\s*/\s*({_DECIMAL}))?\s*(%?)")
_LOOKALIKES = str.maketrans({"−": "-", "–": "-", "⁄": "/", "∕": "/", "％": "%"})


def read_number(value: object) -> Fraction:
    """The rational that `value` spells. A float counts as its shortest decimal.

    >>> read_number(0.1), read_number("−1/7"), read_number("12.5%")
    (Fraction(1, 10), Fraction(-1, 7), Fraction(1, 8))
    """
    return Fraction(*_ratio(value))


def read_distribution(values: object, n: int | None = None, what: str = "μ") -> Distribution:
    """Read counts or probabilities exactly, and divide them by their sum.

    >>> read_distribution([1, 0.5, "1/2"], 3)
    (Fraction(1, 2), Fraction(1, 4), Fraction(1, 4))
    """
    ratios: list[tuple[int, int]] = []
    try:  # not `place`: a drag comes through here
        entries = read_one_for_each_state(values, n)
    except InputError as error:
        raise InputError(f"{what}: {error}") from None
    try:
        for entry in entries:
            ratio = _ratio(entry)
            if ratio[0] < 0:
                if not _is_rounding_error(entry, entries):
                    raise InputError(f"{entry} is negative")
                ratio = (0, 1)
            ratios.append(ratio)
    except InputError as error:
        raise InputError(f"{what}, entry {len(ratios) + 1}: {error}") from None
    common = math.lcm(*[denominator for _, denominator in ratios])
    counts = [numerator * (common // denominator) for numerator, denominator in ratios]
    total = sum(counts)
    if total == 0:
        raise InputError(f"{what}: all entries are zero, so there is no mass to move")
    if total >= _TOO_LARGE and total // math.gcd(*counts) >= _TOO_LARGE:
        raise InputError(f"{what}: its fractions pass the limit of {MAX_NUMBER_DIGITS} digits")
    if total == common and all(type(entry) is Fraction for entry in entries):
        return tuple(entries)
    return tuple([Fraction(count, total) for count in counts])


def read_square_matrix(values: object, most_rows: int) -> Matrix:
    """Read a square matrix of any real numbers exactly."""
    rows = read_list(values, "rows")
    if len(rows) > most_rows:
        raise InputError(f"the limit is {most_rows} states, and this matrix has {len(rows)} rows")
    matrix = []
    for i, row in enumerate(rows, 1):
        with place(f"row {i}"):
            entries = read_list(row, "numbers")
            if len(entries) != len(rows):
                size = counted(len(rows), "row")
                raise InputError(f"a square matrix with {size} needs as many entries, not {len(entries)}")
        exact = []
        for j, entry in enumerate(entries, 1):
            with place(f"row {i}, column {j}"):
                exact.append(read_number(entry))
        matrix.append(tuple(exact))
    return tuple(matrix)


def read_weights(values: object, n: int) -> Matrix:
    """Read an n×n matrix of any real numbers, such as a tie-break."""
    weights = read_square_matrix(values, MAX_STATES)
    if len(weights) != n:
        raise InputError(f"it is {len(weights)}×{len(weights)}, but there are {n} states")
    return weights


def number_to_json(number: Fraction | int) -> int | str:
    """The number in a form that any JSON reader keeps exact: a small integer, or else a string."""
    return number.numerator if number.denominator == 1 and abs(number.numerator) < 2**53 else str(number)


def _is_rounding_error(entry: object, entries: Sequence[object]) -> bool:
    """Whether a negative entry is what floating point left of a zero, as in `1 - 0.9 - 0.1`."""
    if not isinstance(entry, float | np.floating):
        return False
    least = -float(entry) / (ROUNDING_STEPS * float(np.finfo(type(entry)).eps))  # of the largest entry
    floats = (float(other) if isinstance(other, np.floating | np.integer) else other for other in entries)
    return any(other >= least for other in floats if isinstance(other, float | int | Fraction))


def _ratio(value: object) -> tuple[int, int]:
    if isinstance(value, float):
        if not math.isfinite(value):
            raise InputError(f"{'NaN' if math.isnan(value) else 'infinity'} is not a finite number")
        return Decimal(float.__repr__(value)).as_integer_ratio()
    if type(value) is Fraction or type(value) is int:
        numerator, denominator = value.as_integer_ratio()
    elif isinstance(value, str | Decimal | np.floating) or getattr(value, "is_Float", False):  # or SymPy's
        numerator, denominator = _parse(str(value)).as_integer_ratio()
    elif isinstance(value, numbers.Rational) and not isinstance(value, bool):
        numerator, denominator = int(value.numerator), int(value.denominator)
    elif hasattr(value, "mask") and np.ndim(value) == 0:  # type: ignore[arg-type]
        raise InputError("it is masked; fill it in or leave the state out")
    else:
        raise InputError(f"{quote(value)} is not a number")
    if abs(numerator) >= _TOO_LARGE or denominator >= _TOO_LARGE:
        raise _too_many_digits(value)
    return numerator, denominator


def _parse(text: str) -> Fraction:
    plain = text.strip()
    if len(plain) > 2 * MAX_NUMBER_DIGITS + 2:
        raise _too_many_digits(text)
    if len(plain) == 1 and "FRACTION" in unicodedata.name(plain, ""):
        plain = unicodedata.normalize("NFKC", plain)
    match = _NUMBER.fullmatch(plain.translate(_LOOKALIKES))
    if match is None:
        raise InputError(f"{quote(text)} is not a number" if plain else "a number is missing")
    sign, above, below, percent = match.groups()
    for part in (above, below or ""):
        if abs(int(part.lower().partition("e")[2] or 0)) > MAX_NUMBER_DIGITS:
            raise _too_many_digits(text)
    divisor = Fraction(below or 1) * (100 if percent else 1)
    if divisor == 0:
        raise InputError(f"{quote(text)} divides by zero")
    return Fraction(sign + above) / divisor


def _too_many_digits(value: object) -> InputError:
    return InputError(f"{quote(value)} passes the limit of {MAX_NUMBER_DIGITS} digits for a number")
