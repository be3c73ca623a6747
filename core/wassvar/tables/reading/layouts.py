"""Deciding what a grid holds: a block of counts, a long table with a column of counts, or observations."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from wassvar.base.checks import quote, suggestion
from wassvar.base.limits import MAX_STATES
from wassvar.base.numerals import is_number
from wassvar.tables import words
from wassvar.tables.reading.grids import SAMPLE_ROWS, ColumnGrid, GridColumn, filled_down
from wassvar.tables.reading.records import block_table, long_table, observed_table
from wassvar.tables.reading.totals import adds_up, bare_margins, counts_alone, numerals_of
from wassvar.tables.table import Caution, Doubt, ReadOptions, Table, listed
from wassvar.tables.words import Measure, measure_of

_SETTLE = "name the column of counts with --counts, or the variables with --variables to count the rows"


def tables_in(whole: ColumnGrid, options: ReadOptions) -> Iterator[Table]:
    """The table that the grid holds; or, where bare numbers leave it open, several, the likeliest first."""
    named = {name.casefold() for name in (*options.variables, *options.order, *options.ordered)}
    columns = [replace(c, is_label=True) if c.heading.casefold() in named else c for c in whole.columns]
    whole = replace(whole, columns=tuple(columns))
    if options.counts == "":
        yield observed_table(whole, _without_identifiers(whole).columns)
        return
    if options.counts is not None:
        yield _with_named_counts(whole, options.counts)
        return
    grid = _without_identifiers(counts_alone(whole))
    labels, amounts = grid.labels, grid.amounts
    if not amounts:
        yield observed_table(grid, labels)
    elif grid.height == 1:
        yield block_table(grid, [], grid.columns[grid.columns.index(amounts[0]) :])
        yield block_table(grid, [], amounts) if grid.headed else block_table(grid, [], grid.columns)
    elif counts := _count_column(grid):
        yield _beside_counts(grid, counts, bool(options.variables))
    elif labels:
        yield from _labelled(grid, bool(options.variables))
    else:
        yield from _numbers_alone(grid)


def _with_named_counts(grid: ColumnGrid, heading: str) -> Table:
    """The long table whose counts are in the column that `--counts` names."""
    found = [column for column in grid.columns if column.heading.casefold() == heading.strip().casefold()]
    if len(found) != 1:
        known = [column.heading for column in grid.columns if column.heading]
        raise Doubt(
            f"there is no column {quote(heading)}; "
            + (suggestion(heading, known) if known else "none is headed")
        )
    others = [c for c in grid.amounts if c is not found[0]]
    dropped = others if _distinct(_filled(grid.labels)) else [c for c in others if measure_of(c.heading)]
    columns = [
        replace(c, heading="count", is_label=False) if c is found[0] else c
        for c in grid.without(dropped).columns
    ]
    grid = _without_identifiers(counts_alone(replace(grid, columns=tuple(columns))))
    counts = next(column for column in grid.columns if column.heading == "count")
    keys = _filled([column for column in grid.columns if column is not counts])
    return long_table(grid, keys, replace(counts, heading=found[0].heading))


def _without_identifiers(grid: ColumnGrid) -> ColumnGrid:
    """Leave out the columns that only number or name the rows."""
    first, *others = grid.columns
    if others and not first.is_label and _numbers_rows(grid, first, others):
        grid = grid.without([first])
    rest = [column for column in grid.columns if not _is_unique(column)]
    variables = [column for column in rest if not column.numeric or column.coded]
    if grid.height > 8 and variables and (len(variables) == len(rest) or not all(c.numeric for c in rest)):
        serial = [c for c in grid.columns if c not in rest and _is_serial(c, grid.height)]
        return grid.without([column for column in serial if measure_of(column.heading) is None])
    return grid


def _numbers_rows(grid: ColumnGrid, first: GridColumn, others: Sequence[GridColumn]) -> bool:
    """Whether the first column only numbers the rows."""
    worded = any(not column.numeric for column in others)
    if words.is_run(first.cells[:SAMPLE_ROWS]):
        unnamed = words.is_identifier(first.heading) or words.folded(first.heading) in words.ROW_NUMBER
        counted = any(measure_of(column.heading) is Measure.COUNT for column in others[1:])
        if worded and (any(c.numeric for c in others) or not _distinct(others)):
            return measure_of(first.heading) is None or words.folded(first.heading) in words.ROW_NUMBER
        return grid.headed and unnamed and (counted or (worded and measure_of(first.heading) is None))
    return grid.height == 1 and grid.headed and words.is_identifier(first.heading) and len(others) > 1


def _is_unique(column: GridColumn) -> bool:
    return not column.is_label and len(set(sample := column.cells[:SAMPLE_ROWS])) == len(sample)


def _is_serial(column: GridColumn, height: int) -> bool:
    """Whether a column with another value in each row lists subjects, and not a variable's levels."""
    if column.heading and words.is_identifier(column.heading):
        return True
    numbered = all(map(str.isdigit, words.distinctive(column.cells[:SAMPLE_ROWS])))
    return words.is_run(column.cells[:SAMPLE_ROWS]) if column.numeric else numbered or height > MAX_STATES


def _count_column(grid: ColumnGrid) -> GridColumn | None:
    """The one column whose heading says that it holds the counts, or else shares or totals."""
    if {"y", "n"} <= {words.folded(column.heading) for column in grid.amounts} and len(grid.amounts) == 2:
        return None  # yes and no
    for measure in (Measure.COUNT, Measure.SHARE):
        found = [column for column in grid.amounts if measure_of(column.heading) is measure]
        if len(found) == 1 and not _is_letter_for_a_variable(grid, found[0]):
            return found[0]
        if found:
            return None
    totals = [column for column in grid.amounts if words.is_total(column.heading)]
    return totals[0] if len(totals) == 1 else None


def _is_letter_for_a_variable(grid: ColumnGrid, column: GridColumn) -> bool:
    """Whether a heading such as n is no count: a variable beside m, or a blood group beside M and MN."""
    others = [each for each in grid.columns if each is not column]
    if len(column.heading) > 1 or not others:
        return False
    if not _distinct(others) and set(column.cells) in ({"0", "1"}, {"1", "2"}):
        return True
    return {"M", "MN", "N"} <= {each.heading for each in grid.amounts}


def _beside_counts(grid: ColumnGrid, counts: GridColumn, chosen: bool) -> Table:
    """The table of a grid with a column of counts. `chosen` says that the user has named the variables.

    Other columns of numbers hold the codes of variables, unless the labels already tell the rows apart.
    """
    keys = _filled([column for column in grid.columns if column is not counts])
    labels, others = [c for c in keys if not c.numeric], [c for c in keys if c.numeric]
    if words.folded(counts.heading) in words.MEASUREMENT and keys and not _distinct(keys):
        if chosen:
            return observed_table(grid, keys)
        raise Doubt(f"column {quote(counts.heading)} could be a measurement or a count; {_SETTLE}")
    if not labels and len(others) > 1 and _distinct(others[:1]):
        labels, others = others[:1], others[1:]
    others = [
        column for column in others if len(set(column.cells)) > 1 or not column.coded or grid.height < 3
    ]
    if others and _crossed(labels) and words.folded(counts.heading) not in words.SIZE:
        return long_table(grid.noting_unused([column.heading for column in others]), labels, counts)
    if not (labels and others and _distinct(labels)) or words.folded(counts.heading) not in words.SIZE:
        return long_table(grid, keys, counts)
    numerals, rows = numerals_of(grid), zip(counts.cells, *(column.cells for column in others), strict=True)
    if len(others) > 1 and all(adds_up(size, cells, numerals) for size, *cells in rows):
        return block_table(grid, labels, others)
    if len(others) == 1 and words.EVENT.intersection(words.words(others[0].heading)):
        events, pairs = others[0], zip(counts.cells, others[0].cells, strict=True)
        rest = [str(numerals.read(size) - numerals.read(part)) for size, part in pairs]
        note = f"{quote(counts.heading)} is the size of each group, and the rest are counted from it."
        return block_table(grid.noting(note), labels, [events, GridColumn(f"not {events.heading}", rest)])
    raise Doubt(
        f"column {quote(counts.heading)} could be the counts, or the size of groups that "
        f"{quote(others[0].heading)} is part of; say --counts {counts.heading}, "
        "or give a column for each outcome"
    )


def _labelled(grid: ColumnGrid, chosen: bool) -> Iterator[Table]:
    """The readings of a grid with labels and numbers, in which no heading marks the counts."""
    labels, amounts = _filled(grid.labels), grid.amounts
    if len(amounts) == 1 and words.NEVER_COUNTED.intersection(words.words(amounts[0].heading)):
        if _distinct(labels) and not chosen:
            raise Doubt(
                f"column {quote(amounts[0].heading)} looks like a measurement, not a count; {_SETTLE}"
            )
        yield observed_table(grid, grid.columns)
        return
    if _distinct(labels):
        last_row, last_column = bare_margins(grid, amounts)
        # Small counts may add up by chance, but hardly large ones in several columns.
        sure = last_column or (len(amounts) > 1 and all(len(column.cells[-1]) > 1 for column in amounts))
        if last_row and (sure or (grid.height > 3 and len(amounts) == 1)):
            note = f"Left out {quote(labels[-1].cells[-1])}, which is the sum of the other rows."
            body = grid.without_last_row().noting(note)
            totalled = block_table(body, _filled(body.labels), body.amounts[: len(amounts) - last_column])
            whole = [] if last_column else [block_table(grid, labels, amounts)]
            yield from [totalled, *whole] if sure else [*whole, totalled]
        else:
            sums = amounts[-1].cells if last_column else ()
            yield block_table(_noting_sums(grid, "column", sums), labels, amounts)
        return
    *keys, last = grid.columns
    if last.numeric and _crossed(keys := _filled(keys)):
        yield long_table(grid, keys, last)
        return
    for count in range(1, len(amounts) - 1):  # numbered levels, before a block of counts
        if grid.columns[-len(amounts) + count :] == tuple(amounts[count:]) and _crossed(
            [*labels, *amounts[:count]]
        ):
            yield block_table(grid, [*labels, *amounts[:count]], amounts[count:])
            return
    combinations = list(zip(*(column.cells for column in labels), strict=True))
    if not chosen and not all(c.coded for c in amounts) and 3 * len(set(combinations)) > 2 * grid.height:
        at = next(at for at, key in enumerate(combinations) if key in combinations[:at])
        raise Doubt(
            f"row {grid.numbers[at]} repeats the label {quote(' '.join(combinations[at]))}; {_SETTLE}"
        )
    yield observed_table(grid, grid.columns)


def _numbers_alone(grid: ColumnGrid) -> Iterator[Table]:
    """The readings of a grid that has only numbers."""
    first, *rest = columns = grid.columns
    least = 4 if words.folded(first.heading) == "id" else 12  # more numbered rows than this are subjects
    if len(columns) > 2 and _crossed(columns[:-1]) and not set(columns[-1].cells) <= {"0", "1"}:
        yield long_table(grid, columns[:-1], columns[-1])
    elif rest and grid.height > least and words.is_run(first.cells) and all(column.coded for column in rest):
        yield observed_table(grid, rest)
        yield block_table(grid, [first], rest)
    elif rest and grid.headed and _heads_labels(first, rest):
        yield block_table(grid, [first], rest)
    elif _are_observations(grid):
        yield observed_table(grid, columns)
        if not grid.headed and grid.height <= MAX_STATES:
            yield block_table(grid, [], columns)
    else:
        yield from _bare_block(grid)


def _bare_block(grid: ColumnGrid) -> list[Table]:
    """The readings of a block of numbers, which may end in totals and may start with a column of labels."""
    first, *rest = columns = grid.columns
    last_row, last_column = bare_margins(grid, columns)
    readings = [block_table(grid, [], columns)]
    if rest and (last_row or last_column) and grid.height > 1:
        sums = [column.cells[-1] for column in columns] if last_row else columns[-1].cells
        readings = [block_table(_noting_sums(grid, "row" if last_row else "column", sums), [], columns)]
        body = grid.without_last_row() if last_row else grid
        totalled = block_table(body, [], body.columns[: len(columns) - last_column], " with totals")
        readings.insert(0 if last_row and last_column else 1, totalled)
    if rest and words.is_shuffled_run(first.cells):
        from_start = not {"0", "1"}.isdisjoint(first.cells)
        if len(rest) > 1 and not (grid.headed and from_start):
            caution = Caution(
                f"The first column ({listed(first.cells, 4)}) was read as the labels of the rows. "
                "If it holds counts, put a column of labels before it."
            )
            grid = grid.noting(caution)
        numbering = grid.height > 2 and (len(rest) == 1 or from_start or words.is_run(first.cells))
        readings.insert(0 if grid.headed or numbering else 1, block_table(grid, [first], rest))
    elif len(rest) == 1 and _distinct([first]) and set("".join(first.cells)) <= {"0", "1"}:
        readings.append(block_table(grid, [first], rest))  # a spreadsheet drops the zeros of 00 and 01
    elif not rest and first.coded and grid.height > 4:
        readings.append(observed_table(grid, columns))
    return readings


def _noting_sums(grid: ColumnGrid, line: str, sums: Sequence[str]) -> ColumnGrid:
    """The grid with a note that its last row or column holds sums, unless these are single digits."""
    note = f"The last {line} was read as counts, but is the sum of the others. If it holds totals, remove it."
    return grid.noting(Caution(note)) if min(map(len, sums), default=0) > 1 else grid


def _heads_labels(first: GridColumn, rest: Sequence[GridColumn]) -> bool:
    """Whether the headings show that the first column holds the levels of a variable."""
    corner = not first.heading or (not is_number(first.heading) and is_number(rest[0].heading))
    level = words.LEVEL.intersection(words.words(first.heading)) or words.is_identifier(first.heading)
    return _distinct([first]) and bool(corner or level)


def _are_observations(grid: ColumnGrid) -> bool:
    """Whether each row of a grid of numbers is one observation, with a code for each variable."""
    coded = [column.coded for column in grid.columns]
    values = {cell for column in grid.columns for cell in column.cells[:SAMPLE_ROWS]} - words.MISSING
    if grid.height > MAX_STATES:
        return any(coded)
    if values <= {"0", "1"} and len(coded) > 1:
        return grid.height > 2
    return grid.headed and grid.height > 4 and (all(coded) or (grid.height > 12 and sum(coded) > 1))


def _filled(labels: Sequence[GridColumn]) -> list[GridColumn]:
    """The columns with their blanks filled from above, if they look like outer labels written only once."""
    filled = [
        replace(column, cells=filled_down(column.cells)) if "" in column.cells else column
        for column in labels
    ]
    once = len(labels) > 1 and all(labels[-1].cells) and _distinct(filled)
    return filled if once else list(labels)


def _distinct(columns: Sequence[GridColumn]) -> bool:
    """Whether these columns tell all the rows apart."""
    return bool(columns) and len(set(zip(*(c.cells for c in columns), strict=True))) == len(columns[0].cells)


def _crossed(columns: Sequence[GridColumn]) -> bool:
    """Whether the rows are the combinations of two or more variables, each once, with few left out."""
    sizes = [len(set(column.cells)) for column in columns]
    height = len(columns[0].cells) if columns else 0
    several = sum(size > 1 for size in sizes) > 1
    return several and max(sizes) < height and _distinct(columns) and 3 * math.prod(sizes) <= 4 * height
