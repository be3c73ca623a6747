"""The keys of a scene file that name things: the states, a table's variables, and the samples."""

import math
import unicodedata
from collections.abc import Mapping
from fractions import Fraction

from wassvar.base.checks import counted, place, quote, read_list, read_mapping
from wassvar.base.errors import InputError
from wassvar.base.limits import MAX_SAMPLES
from wassvar.base.rationals import number_to_json, read_distribution, read_number
from wassvar.base.samples import Samples
from wassvar.base.variables import Variable, table_shape

MAX_NAME_LENGTH = 200


def read_states(value: object, n: int) -> tuple[str, ...]:
    """The value of `states`: a distinct name for each of the n states."""
    if (count := len(read_list(value, "names"))) != n:
        raise InputError(f"expected {counted(n, 'name')}, one for each state, but got {count}")
    return _read_names(value, "state")


def read_variables(value: object, n: int) -> tuple[Variable, ...]:
    """The value of `variables`: those of a table with n cells, or none."""
    variables = []
    for number, item in enumerate(read_list(value, "variables"), 1):
        with place(f"variable {number}"):
            keys = read_mapping(item, ("name", "levels"), ("ordered",))
            ordered = keys.get("ordered", False)
            if not isinstance(ordered, bool):
                raise InputError(f"ordered: expected true or false, not {quote(ordered)}")
            variables.append(
                Variable(_read_name(keys["name"]), _read_names(keys["levels"], "level"), ordered)
            )
    _read_names([variable.name for variable in variables], "variable")
    if variables and math.prod(shape := table_shape(variables)) != n:
        raise InputError(f"they make a {'×'.join(map(str, shape))} table, but there are {n} states")
    return tuple(variables)


def read_samples(value: object, n: int) -> Samples | None:
    """The value of `samples`: a list of objects with `name` and `counts`, or the counts by name."""
    if isinstance(value, Mapping):
        value = [{"name": name, "counts": counts} for name, counts in value.items()]
    items = read_list(value, "samples")
    if len(items) > MAX_SAMPLES:
        raise InputError(f"the limit is {MAX_SAMPLES:,} samples, and this has {len(items):,}")
    names, rows = [], []
    for number, item in enumerate(items, 1):
        with place(f"sample {number}"):
            keys = read_mapping(item, ("name", "counts"))
            names.append(_read_name(keys["name"]))
            rows.append(_read_counts(keys["counts"], n))
    return Samples(tuple(names), tuple(rows)) if items else None


def samples_to_json(samples: Samples) -> list[dict[str, object]]:
    """The samples as a scene file holds them."""
    return [
        {"name": name, "counts": [number_to_json(count) for count in row]}
        for name, row in zip(samples.names, samples.counts, strict=True)
    ]


def read_text(value: object, limit: int) -> str:
    """A text of at most `limit` characters, with its control characters replaced."""
    if not isinstance(value, str):
        raise InputError(f"expected text in quotes, not {quote(value)}")
    if len(value) > limit:
        raise InputError(f"the text passes the limit of {limit:,} characters")
    # Control characters would be commands to a terminal, and XML has no place for them.
    return "".join(
        "\ufffd" if unicodedata.category(c) in ("Cc", "Cs") and c not in "\n\t" else c for c in value
    )


def _read_counts(value: object, n: int) -> tuple[int | Fraction, ...]:
    row = read_list(value, "counts")
    if len(row) == n and all(type(count) is int and 0 <= count < 2**53 for count in row) and any(row):
        return tuple(row)
    read_distribution(row, n, "counts")  # for its refusals
    return tuple(map(read_number, row))


def _read_names(value: object, owner: str) -> tuple[str, ...]:
    numbers: dict[str, int] = {}
    for number, item in enumerate(read_list(value, "names"), 1):
        with place(f"name {number}"):
            name = _read_name(item)
            if numbers.setdefault(name, number) != number:
                raise InputError(f"{quote(name)} is already the name of {owner} {numbers[name]}")
    return tuple(numbers)


def _read_name(value: object) -> str:
    """A name that is not empty. A whole number may stand for its digits."""
    name = read_text(str(value) if type(value) is int and abs(value) < 10**9 else value, MAX_NAME_LENGTH)
    if not name.strip():
        raise InputError("it is empty")
    return name
