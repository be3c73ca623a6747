"""Checks on the shape of input, and the wording that their messages share."""

import difflib
import reprlib
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

import numpy as np

from wassvar.base.errors import InputError

_QUOTE_LENGTH = 40


def quote(value: object) -> str:
    """Quote a piece of the user's input for a message, on one line and short whatever its size."""
    if isinstance(value, str):
        text = "".join(c if c.isprintable() else repr(c)[1:-1] for c in value[:_QUOTE_LENGTH])
        return f"'{text}…'" if len(value) > _QUOTE_LENGTH else f"'{text}'"
    try:
        return "null" if value is None else reprlib.repr(value)
    except ValueError:  # Python refuses to print an integer of thousands of digits
        return "a huge number"


def counted(count: int, noun: str) -> str:
    """A count with its noun, such as "1 row" or "3 rows"."""
    return f"{count:,} {noun}" if count == 1 else f"{count:,} {noun}s"


def suggestion(word: object, known: Collection[str]) -> str:
    """The end of a message about an unknown word: the nearest known one, or else all of them."""
    nearest = difflib.get_close_matches(word[:60].lower(), known, n=1) if isinstance(word, str) else []
    return f"did you mean '{nearest[0]}'?" if nearest else f"expected one of {', '.join(known)}"


@contextmanager
def place(name: str) -> Iterator[None]:
    """Put `name` in front of the message of any InputError from the block, to say where it arose."""
    try:
        yield
    except InputError as error:
        error.args = (f"{name}: {error}",)
        raise


def read_list(value: object, what: str) -> Sequence[Any]:
    """Accept a list, a tuple or an array. `what` names its items in the message for anything else."""
    if isinstance(value, list | tuple | range):
        return value
    if hasattr(value, "__array__") and np.ndim(array := np.asanyarray(value)) > 0:
        return list(array if hasattr(array, "mask") else np.asarray(array))
    raise InputError(f"expected a list of {what}, not {quote(value)}")


def read_one_for_each_state(value: object, n: int | None) -> Sequence[Any]:
    """A list of n numbers, which are not yet read. Any length will do if n is None."""
    entries = read_list(value, "numbers")
    if n is not None and len(entries) != n:
        raise InputError(f"expected {counted(n, 'number')}, one for each state, but got {len(entries)}")
    return entries


def read_mapping(
    value: object, required: Collection[str] = (), optional: Collection[str] = ()
) -> Mapping[str, Any]:
    """Accept a mapping that has all the required keys, and otherwise only optional ones."""
    known = [*required, *optional]
    if not isinstance(value, Mapping):
        raise InputError(f"expected an object with keys such as '{known[0]}', not {quote(value)}")
    for key in value:
        if key not in known:
            raise InputError(f"unknown key {quote(key)}; {suggestion(key, known)}")
    for key in required:
        if key not in value:
            raise InputError(f"the key '{key}' is missing")
    return value


def read_integer(value: object, least: int, most: int) -> int:
    """Accept a whole number from `least` to `most`, both included."""
    if isinstance(value, bool) or not isinstance(value, int | np.integer) or not least <= value <= most:
        raise InputError(f"expected a whole number from {least} to {most}, not {quote(value)}")
    return int(value)
