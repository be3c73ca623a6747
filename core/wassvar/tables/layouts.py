"""What a table holds: a list or a block of counts, a long table with a count column, or raw observations."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from wassvar.base.checks import counted, quote
from wassvar.base.errors import InputError
from wassvar.tables import words
from wassvar.tables.measures import Measure, measure_of
from wassvar.tables.tables import SAMPLE_ROWS, Column, Table, filled_down
from wassvar.tables.totals import without_margins

_REPEATS = 5  # so many rows for each state show observations, whatever numbers stand beside them


@dataclass(frozen=True)
class Records:
    """Any layout, made long: each record has a label in each variable, and a count."""

    layout: str  # in words
    variables: tuple[Column, ...]
    counts: Sequence[str] | None  # None where each record is one observation
    numbers: Sequence[int]  # the row that each record is from
    from_block: bool = False  # whether the counts were laid out as a table, and not listed


def records_in(table: Table, states: Sequence[str]) -> Records:
    """Tell the layout from the headings and from the shape."""
    n = len(states)
    columns = _without_identifiers(table, n)
    amounts = [column for column in columns if column.numeric]
    if table.height == 1 and len(columns) > 1 and not amounts:
        cell = columns[-1].cells[0]
        raise InputError(f"row {table.numbers[0]}: found no counts, and {quote(cell)} is not a number")
    if table.height == 1 and len(columns) == n and 2 * len(amounts) > n and not table.headed:
        return _block(table, [], columns, n)  # a word among them is a slip, to be named as such
    labels = [column for column in columns if not column.numeric]
    if counts := _count_column(columns, table.height, states):
        others = [c for c in columns if c is not counts and measure_of(c.heading) is None]
        if others and not _distinct(others) and _may_be_variable(counts):
            return _observations(table, columns)
        if others or table.height <= 2 * n or measure_of(counts.heading) is Measure.COUNT:
            return _long(table, others, counts)
    if not amounts or table.height > SAMPLE_ROWS:
        return _observations(table, columns)

    labels = [replace(column, cells=filled_down(column.cells)) for column in labels]
    if labels and _distinct(labels):
        # pandas gives the name of the labels a row of its own.
        if min(len(amounts), table.height) > 1 and not any(column.cells[0] for column in amounts):
            return records_in(table.with_rows([False] + [True] * (table.height - 1)), states)
        return _block(table, labels, amounts, n)
    if not labels and len(amounts) * table.height == n and not _has_row_labels(amounts):
        return _block(table, [], amounts, n)
    if not labels and _are_levels(amounts[0], states) and len(amounts) > 1:
        block = _block(table, amounts[:1], amounts[1:], n)
        if len(block.numbers) == n or _has_row_labels(amounts):
            return block
    *keys, last = columns
    if table.height == n and last.numeric and _crossed(keys):
        return _long(table, keys, last)
    if not labels and table.height <= 2 * n and not _repeats_levels(table, amounts):
        return _block(table, [], amounts, n)
    if labels and table.height < _REPEATS * n and last.numeric and len(set(last.cells)) > 2:
        raise _repeated_label(table, labels)
    return _observations(table, columns)


def _without_identifiers(table: Table, n: int) -> list[Column]:
    """Leave out the columns that only number or name the rows."""
    first, *others = table.columns
    kept = [first] * (not _numbers_rows(first, others, table, n)) + others
    return [column for column in kept if not _tells_rows_apart(column, table, n)] or list(table.columns)


def _tells_rows_apart(column: Column, table: Table, n: int) -> bool:
    """Whether a column of a long list has another value in each row, and so is no variable."""
    sample = column.cells[:SAMPLE_ROWS]
    if table.height <= 2 * n:
        return False
    if column.numeric:
        return words.is_run(sample) and measure_of(column.heading) is None
    return len(set(sample)) == len(sample) and len(table.columns) > 1 and not _is_block(table, n)


def _numbers_rows(first: Column, others: Sequence[Column], table: Table, n: int) -> bool:
    """Whether the first column holds the numbers of the rows, and not counts or the levels of a variable."""
    if not first.numeric or first.of_state:
        return False
    run, measures = words.is_run(first.cells[:SAMPLE_ROWS]), {measure_of(c.heading) for c in others}
    labels_and_counts = {column.numeric for column in others} == {True, False}
    if run and words.folded(first.heading) in words.ROW_NUMBER:
        return table.height > n or labels_and_counts
    if run and labels_and_counts and measures == {measure_of(first.heading)} == {None}:
        return True
    if not (table.headed and words.is_identifier(first.heading) and len(others) + run > 1):
        return False
    one_row = table.height == 1 and len(others) == n
    return one_row or not others[0].numeric or any(measure_of(c.heading) is Measure.COUNT for c in others[1:])


def _may_be_variable(column: Column) -> bool:
    """Whether a column that is headed like counts, beside labels that repeat, is one more variable."""
    if words.folded(column.heading) in words.MEASUREMENT:
        raise InputError(
            f"column {quote(column.heading)} could be a measurement or a count; "
            "head it 'count' to add it up, or remove it to count the rows"
        )
    return len(column.heading) == 1 and set(column.cells) in ({"0", "1"}, {"1", "2"})


def _is_block(table: Table, n: int) -> bool:
    """Whether rows with a name each hold counts, to be summed, and not one observation each."""
    return any(
        len(set(column.cells[:SAMPLE_ROWS])) > n for column in table.columns if column.numeric
    ) and all(column.numeric for column in table.columns[1:])


def _count_column(columns: Sequence[Column], height: int, states: Sequence[str]) -> Column | None:
    headings = {words.folded(column.heading) for column in columns}
    if height == 1 and len(columns) >= len(states):
        return None
    if {"y", "n"} <= headings and len(columns) == 3 and not columns[0].numeric and height < len(states):
        return None  # yes and no
    candidates = [c for c in columns if c.heading not in states and (c.numeric or c is columns[-1])]
    for measure in (Measure.COUNT, Measure.SHARE):
        found = [column for column in candidates if measure_of(column.heading) is measure]
        if len(found) == 1:
            return found[0]
        if found:
            return None
    return None


def _has_row_labels(amounts: Sequence[Column]) -> bool:
    """Whether the corner above the first column is blank, as over the labels of a contingency table."""
    return len(amounts) > 1 and not amounts[0].heading and bool(amounts[1].heading)


def _are_levels(column: Column, states: Sequence[str]) -> bool:
    named = set(column.cells) <= set(states) or sorted(column.cells) == sorted(map(_bare, states))
    return _distinct([column]) and (named or words.is_shuffled_run(column.cells))


def _bare(state: str) -> str:
    return state.lstrip("0") or "0"


def _distinct(columns: Sequence[Column]) -> bool:
    return len(set(zip(*(column.cells for column in columns), strict=True))) == len(columns[0].cells)


def _crossed(columns: Sequence[Column]) -> bool:
    """Whether the rows are the combinations of two or more variables, each once."""
    combinations = math.prod(len(set(column.cells)) for column in columns)
    return len(columns) > 1 and _distinct(columns) and combinations == len(columns[0].cells)


def _repeats_levels(table: Table, amounts: Sequence[Column]) -> bool:
    """Whether a short table of numbers is a few observations of coded variables."""
    coded = all(set(column.cells) <= {"0", "1", "2"} for column in amounts)
    bits = len(amounts) > 1 and all(set(column.cells) <= {"0", "1"} for column in amounts)
    return table.height > 2 and (bits or (coded and table.headed))


def _repeated_label(table: Table, labels: Sequence[Column]) -> InputError:
    keys = [" ".join(cells) for cells in zip(*(column.cells for column in labels), strict=True)]
    at = next(at for at, key in enumerate(keys) if key in keys[:at])
    return InputError(
        f"row {table.numbers[at]} repeats the label {quote(keys[at])}; "
        "if the last column holds counts to add up, head it 'count', and if not, remove it"
    )


def _long(table: Table, labels: Sequence[Column], counts: Column) -> Records:
    layout = f"the counts in column {quote(counts.heading)}" if counts.heading else "a column of counts"
    filled = tuple(replace(c, cells=filled_down(c.cells)) if c is not labels[-1] else c for c in labels)
    return Records(layout, filled, counts.cells, table.numbers)


def _observations(table: Table, columns: Sequence[Column]) -> Records:
    return Records(counted(table.height, "observation"), tuple(columns), None, table.numbers)


def _block(table: Table, labels: Sequence[Column], amounts: Sequence[Column], n: int) -> Records:
    height, width = table.height, len(amounts)
    if height * width != n and (labels or table.headed or min(height, width) > 1):
        short, narrow = without_margins(table, amounts)
        fitting = [(h, w) for h in (short, height) for w in (narrow, width) if h * w == n]
        height, width = fitting[0] if fitting else (height, width)
    margins = " with totals" if (height, width) != (table.height, len(amounts)) else ""
    amounts = amounts[:width]

    def by_row(cells: Sequence[str]) -> list[str]:
        return [cell for cell in cells[:height] for _ in amounts]

    variables = [replace(column, cells=by_row(column.cells)) for column in labels]
    if not labels and min(height, width) > 1:
        variables.append(Column("", by_row([f"row {k}" for k in range(1, height + 1)]), made_up=True))
    if width > 1 and amounts[0].group:
        variables.append(Column("", [column.group for column in amounts] * height))
    if width > 1 and (height > 1 or table.headed):
        headings = [column.heading or f"column {k}" for k, column in enumerate(amounts, 1)]
        variables.append(Column("", headings * height, made_up=not all(c.heading for c in amounts)))
    layout = f"a {height}×{width} table" if min(height, width) > 1 else counted(height * width, "number")
    counts = [column.cells[at] for at in range(height) for column in amounts]
    numbers = [k for k in table.numbers[:height] for _ in amounts]
    return Records(layout + margins, tuple(variables), counts, numbers, from_block=True)
