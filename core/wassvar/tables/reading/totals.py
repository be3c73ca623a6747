"""Removing from a grid what is computed from its counts: totals, shares and expected values.

Totals are checked first, since a wrong one shows a slip in the counts.
"""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from wassvar.base.errors import InputError
from wassvar.base.numerals import Numerals
from wassvar.base.tolerances import TOTAL_ROUNDING
from wassvar.tables import words
from wassvar.tables.reading.grids import ColumnGrid, GridColumn, filled_down
from wassvar.tables.words import Measure, measure_of

_MOST_CHECKED = 2000  # rows
_SHARES = re.compile(r"(row |col(umn)? )?(%|percent(age)?|pct|prozent)( of \w+)?", re.IGNORECASE)
_NO_PERCENTAGES = "Made no use of the rows of percentages."
_EMPTY = ("", "-", "–", ".")


def counts_alone(grid: ColumnGrid) -> ColumnGrid:
    """The grid without its totals, shares and expected values."""
    if grid.height > _MOST_CHECKED or not grid.amounts:
        return _without_last_total(grid)
    grid = _without_derived_columns(_without_derived_rows(_with_numbered_rows(grid)))
    if not grid.decimal_mark:  # whether 1.198 is a thousand may show in what adds up
        fitting = []
        for mark in ".,":
            with suppress(InputError):
                fitting.append(_without_totals(replace(grid, decimal_mark=mark)))
        if len(fitting) == 1:
            return fitting[0]
    return _without_totals(grid)


def numerals_of(grid: ColumnGrid) -> Numerals:
    """The reader for the grid's numbers, which knows its decimal mark."""
    return Numerals((cell for column in grid.amounts for cell in column.cells), grid.decimal_mark)


def adds_up(total: str, cells: Sequence[str], numerals: Numerals) -> bool | None:
    """Whether the cells sum to the total, with empty ones as zeros. None if one of them is no number."""
    try:
        stated, values = numerals.read(total), [numerals.read(cell) for cell in cells if cell not in _EMPTY]
    except InputError:
        return None
    whole = all(value.denominator == 1 for value in [stated, *values])
    return abs(sum(values) - stated) <= (abs(stated) * TOTAL_ROUNDING if not whole or stated == 100 else 0)


def bare_margins(grid: ColumnGrid, amounts: Sequence[GridColumn]) -> tuple[bool, bool]:
    """Whether the last row of these columns holds their sums, and whether the last column does."""
    numerals = numerals_of(grid)

    def are_sums(lines: Sequence[Sequence[str]]) -> bool:
        return any(line[-1] for line in lines) and all(
            len(line) > 2 and (not line[-1] or adds_up(line[-1], line[:-1], numerals)) for line in lines
        )

    if grid.height > _MOST_CHECKED or not grid.height:
        return False, False
    columns = [column.cells for column in amounts]
    return are_sums(columns), are_sums(list(zip(*columns, strict=True)))


def _without_derived_rows(grid: ColumnGrid) -> ColumnGrid:
    """The grid without rows of percentages, which SPSS labels "% within" and SAS leaves unlabelled."""
    for column in grid.labels:
        measures = {cell: measure_of(cell) for cell in column.cells if cell and not words.is_total(cell)}
        counts = [cell for cell, measure in measures.items() if measure in (Measure.COUNT, None)]
        named = all(measures.values()) or any(
            len(cell) > 3 or "%" in cell for cell in {*measures} - {*counts}
        )
        if (len(counts) == 1 < len(measures) and named) or (
            [*measures.values()] == [Measure.COUNT] and not column.heading
        ):
            grid = grid.without([column]).noting_unused([cell for cell in measures if cell not in counts])
            return grid.with_rows([cell == counts[0] for cell in column.cells])
    if grid.labels:
        counted = [not _SHARES.fullmatch(cell) for cell in grid.labels[-1].cells]
        if sum(counted) > 1 and not all(counted):
            return grid.with_rows(counted).noting(_NO_PERCENTAGES)
    rows = [[cell for cell in row if cell] for row in zip(*(c.cells for c in grid.amounts), strict=True)]
    whole = [all(cell.replace(",", "").isdigit() for cell in row) for row in rows]
    bare = [not any(column.cells[at] for column in grid.labels) for at in range(grid.height)]
    shares = [
        is_bare and not is_whole and (bool(grid.labels) or all(cell.endswith("%") for cell in row))
        for is_bare, is_whole, row in zip(bare, whole, rows, strict=True)
    ]
    if any(shares) and not all(shares) and all(map(max, shares, whole)):
        return grid.with_rows([not share for share in shares]).noting(_NO_PERCENTAGES)
    return grid


def _without_derived_columns(grid: ColumnGrid) -> ColumnGrid:
    """The grid without shares and statistics beside its counts, and without columns like SAS's _TYPE_."""
    measures = {column: measure_of(column.heading) for column in grid.amounts}
    others = [c for c in grid.amounts if measures[c] in (None, Measure.COUNT) and not words.is_run(c.cells)]
    numerals, shares = numerals_of(grid), [c for c in grid.amounts if measures[c] is Measure.SHARE]
    derived = [c for c in grid.amounts if measures[c] is Measure.DERIVED and (others or shares)]
    for column in shares if grid.height > 1 else ():
        plain = len(column.heading) > 2 or "%" in column.heading
        if any((plain and not c.coded) or measures[c] or _proportional(column, c, numerals) for c in others):
            derived.append(column)
    whole = [c for c in others if all(cell.isdigit() for cell in c.cells)]
    if grid.labels and len(whole) > 1:  # beside whole counts, a column of decimals is a statistic
        derived += [
            c for c in others if all(re.fullmatch(r"[0-9]+\.([0-9]{1,2}|[0-9]{4,})", x) for x in c.cells)
        ]
    system = [c for c in grid.columns if measure_of(c.heading) is None and _is_from_sas(c, grid)]
    return grid.without(derived + system).noting_unused([column.heading for column in derived])


def _is_from_sas(column: GridColumn, grid: ColumnGrid) -> bool:
    """Whether it is headed like _TYPE_, or holds that column's codes, with a 0 for each blank label."""
    if len(column.heading) > 2 and column.heading[0] == column.heading[-1] == "_":
        return True
    if not all(re.fullmatch("[01]{2,}", cell) for cell in column.cells) or "00" not in column.cells:
        return False
    rows = zip(column.cells, *(each.cells for each in grid.labels), strict=True)
    return all(code.count("0") == labels.count("") for code, *labels in rows)


def _proportional(shares: GridColumn, counts: GridColumn, numerals: Numerals) -> bool:
    try:
        first, second = ([numerals.read(cell) for cell in column.cells] for column in (shares, counts))
    except InputError:
        return False
    whole, total = sum(first), sum(second)
    pairs = zip(first, second, strict=True)
    return min(whole, total) > 0 and all(abs(a / whole - b / total) <= TOTAL_ROUNDING / 3 for a, b in pairs)


def _without_totals(grid: ColumnGrid) -> ColumnGrid:
    numerals = numerals_of(grid)
    grid = _without_total_rows(grid, numerals)
    totals = list(filter(_is_total, grid.amounts))
    parts = [column for column in grid.amounts if column not in totals]
    if len(parts) < 2 or not totals:  # a single column of numbers under "Total" is the counts
        return grid
    if len(totals) == 1:
        for at, number in enumerate(grid.numbers):
            cells = [column.cells[at] for column in parts]
            if not adds_up(totals[0].cells[at], cells[1:], numerals):  # the first may be a label
                _check(totals[0].cells[at], cells, numerals, number)
        grid = _with_zeros(grid, parts)
    return grid.without(list(filter(_is_total, grid.amounts)))


def _is_total(column: GridColumn) -> bool:
    above = column.above[:1] if column.heading else column.above  # a merged heading stands in the top row
    return any(map(words.is_total, (column.heading, *above)))


def _with_numbered_rows(grid: ColumnGrid) -> ColumnGrid:
    """The grid with its first column marked as labels, if that has "Total" among its numbers."""
    first = grid.columns[0]
    if first.numeric and len(grid.amounts) > 1 and any(map(words.is_total, first.cells)):
        return replace(grid, columns=(replace(first, is_label=True), *grid.columns[1:]))
    return grid


def _without_total_rows(grid: ColumnGrid, numerals: Numerals) -> ColumnGrid:
    """The grid without the rows that are labelled as totals, or have blank labels and are sums."""
    labels, amounts = grid.labels, grid.amounts
    rows = list(zip(*(column.cells for column in labels), strict=True))
    filled = list(zip(*(filled_down(column.cells) for column in labels), strict=True))
    if len(set(filled)) < len(filled) / 2:  # observations, in which "all" is a value like any other
        return _without_last_total(grid)
    spans = {at: span for at, row in enumerate(rows) if (span := _span(row, filled[at], labels)) is not None}

    def parts(span: Sequence[str], column: GridColumn, keys: Sequence[Sequence[str]]) -> list[str]:
        body = (at for at in range(grid.height) if at not in spans)
        return [
            column.cells[at] for at in body if all(a in ("", b) for a, b in zip(span, keys[at], strict=True))
        ]

    if not spans:
        spans = {at: row for at, row in enumerate(rows) if not all(row)}
        for at, span in spans.items():
            summed = [(column.cells[at], parts(span, column, rows)) for column in amounts]
            if not all(len(cells) > 1 and adds_up(total, cells, numerals) for total, cells in summed):
                return grid
    elif len(spans) == grid.height:
        return grid
    else:
        counted = [column for column in amounts if measure_of(column.heading)] or amounts
        for at, span in spans.items():
            for column in counted:
                _check(column.cells[at], parts(span, column, filled), numerals, grid.numbers[at])
        grid = _with_zeros(grid, [c for c in counted if all(c.cells[at] for at in spans)])
    return grid.with_rows([at not in spans for at in range(grid.height)]) if spans else grid


def _span(row: Sequence[str], filled: Sequence[str], labels: Sequence[GridColumn]) -> Sequence[str] | None:
    """The labels of the rows that a total sums, blank where any will do. None if the row is no total."""
    for k, cell in enumerate(row):
        level = words.subtotal_of(cell)
        if words.is_total(cell) or level in labels[k].cells:
            later = ["" if words.is_total(each) else each for each in row[k + 1 :]]
            outer = ["" if words.is_total(each) else each for each in filled[:k]]
            return [*outer, level if level and level in labels[k].cells else "", *later]
    return None


def _with_zeros(grid: ColumnGrid, confirmed: Sequence[GridColumn]) -> ColumnGrid:
    """The grid with 0 in the empty cells of the columns whose totals add up, as in a pivot table."""
    zeroed = {c: replace(c, cells=["0" if cell in _EMPTY else cell for cell in c.cells]) for c in confirmed}
    return replace(grid, columns=tuple(zeroed.get(column, column) for column in grid.columns))


def _without_last_total(grid: ColumnGrid) -> ColumnGrid:
    """The grid without a last row that is labelled as a total. Its numbers are not checked."""
    labels = [column.cells for column in grid.columns if words.is_total(column.cells[-1])]
    if labels and labels[0].count(labels[0][-1]) == 1 and grid.height > 1:
        return grid.without_last_row()
    return grid


def _check(total: str, cells: Sequence[str], numerals: Numerals, row: int) -> None:
    if adds_up(total, cells, numerals) is False:
        listed = " + ".join(cell or "0" for cell in cells) if len(cells) <= 6 else "its parts"
        raise InputError(f"row {row}: the total {total} is not the sum of {listed}; mend it or remove it")
