"""One μ for a scene's states, from a file or a paste."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from itertools import product

import numpy as np

from wassvar.base.arrays import FloatArray
from wassvar.base.checks import quote
from wassvar.base.errors import InputError
from wassvar.base.limits import MAX_SAMPLES
from wassvar.base.numerals import is_number
from wassvar.base.rationals import read_distribution
from wassvar.base.samples import Samples
from wassvar.base.storage import PathLike
from wassvar.tables.matching import Matching, match_states
from wassvar.tables.names import Names, state_axes
from wassvar.tables.reading.sources import Pasted, read_table
from wassvar.tables.table import Order, ReadOptions, Table

_LONGEST_LABEL = 80
_MANY_ROWS = 8
_PLAIN = ReadOptions()


@dataclass(frozen=True)
class Data:
    """A count for each state, and where it came from."""

    counts: tuple[Fraction, ...]
    labels: tuple[str, ...]  # as the table has them; empty where it has none
    notes: tuple[str, ...]  # how the table was read
    warnings: tuple[str, ...] = ()  # why it may not be what the user meant
    samples: Samples | None = None  # the rows of the file, if `counts` is their sum
    in_order: bool = False  # whether the counts went to the states by their places, and not by name


def load_data(
    source: PathLike | Pasted,
    states: Sequence[str],
    options: ReadOptions = _PLAIN,
    costs: FloatArray | None = None,
) -> Data:
    """The counts in a file, for the states with these names. `costs` is the metric, if it is known."""
    return read_table(source, options, partial(_data, states=states, costs=costs))


def read_data(text: str, states: Sequence[str]) -> Data:
    """The counts in a text, for the states with these names.

    >>> [int(count) for count in read_data("aa 3\\nAA 1\\nAa 2", ["AA", "Aa", "aa"]).counts]
    [1, 2, 3]
    """
    return load_data(Pasted(text), states)


def samples_in(table: Table, matching: Matching, n: int) -> Samples | None:
    """The table as many samples: one for each combination of the variables that do not decide the state."""
    used = [table.axes.index(axis) for axis in matching.axes]
    others = [k for k, axis in enumerate(table.axes) if k not in used and len(axis.levels) > 1]
    rows: dict[str, list[Fraction]] = defaultdict(lambda: [Fraction(0)] * n)
    for key, count in table.counts.items() if others and not table.observed else ():
        if (state := matching.states.get(tuple(key[k] for k in used))) is not None:
            rows[_label([key[k] for k in others])][state] += count
    kept = {name: tuple(c if c % 1 else int(c) for c in row) for name, row in rows.items() if any(row)}
    return Samples(tuple(kept), tuple(kept.values())) if 1 < len(kept) <= MAX_SAMPLES else None


def _data(whole: Table, likeliest: bool, states: Sequence[str], costs: FloatArray | None) -> Data:
    matching = match_states(whole, states, partial(_order_matters, states, costs))
    table = whole.keeping(matching.axes)
    counts, labels = matching.counts(table, len(states)), [""] * len(states)
    for key in table.counts:
        if (state := matching.states.get(key)) is not None:
            labels[state] = labels[state] or _label(key)
    absent = [state for state, label in zip(states, labels, strict=True) if not label]
    _check(whole, matching, likeliest, states, absent)
    read_distribution(counts, what="the counts")
    notes = [f"Read {table.layout}, matched to the states {matching.method}.", *table.notes]
    in_order = matching.method == "in order"
    if in_order and any(axis.order is Order.ALPHABET for axis in matching.axes):
        notes.append("Labels that are not the states' names were sorted; give --order for another order.")
    if absent:
        notes.append(f"Nothing was found for {', '.join(map(quote, absent))}.")
    if not any(axis.labelled for axis in matching.axes):
        labels = [""] * len(states)
    samples = samples_in(whole, matching, len(states))
    warnings = _warnings(matching, states, samples)
    return Data(tuple(counts), tuple(labels), tuple(notes), warnings, samples, in_order)


def _check(
    table: Table, matching: Matching, likeliest: bool, states: Sequence[str], absent: Sequence[str]
) -> None:
    """Refuse a matching that is probably an accident. `absent` lists the states that got no count."""
    mismatch = f"found {table.layout}, but there are {len(states)} states"
    if not likeliest and not _is_borne_out(table, matching, len(states), absent):
        raise InputError(mismatch)
    for axis, names in product(matching.axes, (states, *state_axes(states)[0])):
        found = Names(names).find_each([axis.name, *axis.levels])
        if None not in found and found[0] not in found[1:]:  # the first row was no header
            raise InputError(f"the first row has no count for {quote(axis.name)}")
    if not absent or table.observed:
        return
    if len(matching.axes) > 1 and all(map(str.isdigit, states)):
        raise InputError(f"{mismatch}; use `wassvar fit`")
    if len(table.counts) == len(states) and len(table.axes) > len(matching.axes):
        raise InputError(
            f"there is a number for each state, but by their labels none is for {quote(absent[0])}"
        )


def _is_borne_out(table: Table, matching: Matching, n: int, absent: Sequence[str]) -> bool:
    """Whether a reading that is not the file's likeliest fits the n states well enough to be taken."""
    numbers = all(is_number(level) for axis in table.axes for level in axis.levels)
    by_name, single = matching.method == "by name", len(table.axes) == 1
    if table.observed and numbers and single:  # a short column of numbers is more likely counts
        return by_name and sum(table.counts.values()) >= 2 * n
    return (table.observed or not absent) and (numbers or by_name or single)


def _warnings(matching: Matching, states: Sequence[str], samples: Samples | None) -> tuple[str, ...]:
    wanted = [len(levels) for levels in state_axes(states)[0]]
    given = [len(axis.levels) for axis in matching.axes if len(axis.levels) > 1]
    warnings = []
    if matching.method == "in order" and len(given) > 1 and wanted and given != wanted:
        warnings.append(
            f"The file holds a {'×'.join(map(str, given))} table, "
            f"but the scene's is {'×'.join(map(str, wanted))}. "
            "To fit the table as it is, use `wassvar fit`."
        )
    if samples and len(samples) > _MANY_ROWS:
        warnings.append(f"{len(samples):,} rows were summed into one μ. To solve each, use `wassvar batch`.")
    return tuple(warnings)


def _order_matters(states: Sequence[str], costs: FloatArray | None, variable: int) -> bool:
    """Whether the metric changes when the levels of one of the states' variables are shifted by one."""
    levels, parts = state_axes(states)
    if costs is None:
        return True
    turn = dict(zip(levels[variable], (*levels[variable][1:], levels[variable][0]), strict=True))
    moved = [parts.index((*part[:variable], turn[part[variable]], *part[variable + 1 :])) for part in parts]
    return not np.array_equal(costs, costs[np.ix_(moved, moved)])


def _label(key: Sequence[str]) -> str:
    text = " ".join(" ".join(key).split())[:_LONGEST_LABEL]
    return "".join(character if character.isprintable() else "\ufffd" for character in text) or "(blank)"
