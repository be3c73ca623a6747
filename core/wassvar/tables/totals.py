"""The totals round a table. They are checked, since a wrong one shows a slip, and then left out."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction

from wassvar.base.errors import InputError
from wassvar.base.numerals import Numerals
from wassvar.tables import words
from wassvar.tables.tables import SAMPLE_ROWS, Column, Table

_ROUNDING = Fraction(3, 100)  # how far rounded shares may be from their total


def without_totals(table: Table, states: Sequence[str]) -> Table:
    """The table without the rows and the column that are called totals."""
    if table.height > SAMPLE_ROWS:
        return without_last_total(table)
    if not table.decimal_mark:  # whether 1.198 is a thousand may show in what adds up
        fitting = []
        for mark in ".,":
            with suppress(InputError):
                fitting.append(_checked_body(replace(table, decimal_mark=mark), states))
        if len(fitting) == 1:
            return fitting[0]
    return _checked_body(table, states)


def _checked_body(table: Table, states: Sequence[str]) -> Table:
    def is_total(cell: str) -> bool:
        return cell not in states and words.is_total(cell)

    marked = [any(is_total(c.cells[at]) for c in table.columns) for at in range(table.height)]
    marked[-1] = marked[-1] or (not any(marked) and _ends_in_bare_total(table))
    body = table.with_rows([not total for total in marked]) if any(marked) and not all(marked) else table
    amounts = [k for k, column in enumerate(body.columns) if column.numeric]
    numerals = Numerals((cell for k in amounts for cell in table.columns[k].cells), table.decimal_mark)
    if body is not table and sum(marked) > 1:  # subtotals, which are not checked
        body = replace(body, notes=(*body.notes, f"Left out {sum(marked)} rows as totals."))
    elif body is not table:
        at = marked.index(True)
        for k in amounts:
            _check(table.columns[k].cells[at], body.columns[k].cells, numerals, table.numbers[at])

    totals = [k for k, column in enumerate(body.columns) if is_total(column.heading or column.group)]
    parts = [body.columns[k] for k in amounts if k not in totals]
    if len(parts) < 2:  # a single column of numbers under "Total" is the counts
        return body
    if len(totals) == 1:
        for at, number in enumerate(body.numbers):
            cells = [column.cells[at] for column in parts]
            total = body.columns[totals[0]].cells[at]
            if not _adds_up(total, cells[1:], numerals):  # the first may be a label
                _check(total, cells, numerals, number)
    return replace(body, columns=tuple(c for k, c in enumerate(body.columns) if k not in totals))


def without_margins(table: Table, amounts: Sequence[Column]) -> tuple[int, int]:
    """The height and the width of a block of numbers, less a last row and column that are the sums."""
    if table.height > SAMPLE_ROWS:
        return table.height, len(amounts)
    numerals = Numerals((cell for column in amounts for cell in column.cells), table.decimal_mark)

    def are_sums(lines: Sequence[Sequence[str]]) -> bool:
        return all(
            len(line) > 2 and (not line[-1] or _adds_up(line[-1], line[:-1], numerals)) for line in lines
        )

    rows = list(zip(*(column.cells for column in amounts), strict=True))
    return table.height - are_sums([column.cells for column in amounts]), len(amounts) - are_sums(rows)


def _ends_in_bare_total(table: Table) -> bool:
    """Whether the last row lacks the label that the others have, and holds their sums."""
    labels = [column.cells for column in table.columns if not column.numeric]
    amounts = [column for column in table.columns if column.numeric]
    bare = bool(labels and amounts) and all(labels[-1][:-1]) and not any(cells[-1] for cells in labels)
    return bare and without_margins(table, amounts)[0] < table.height


def without_last_total(table: Table) -> Table:
    """For observations, where a word such as "all" in any other row is a value like the rest."""
    labels = [column.cells for column in table.columns if words.is_total(column.cells[-1])]
    if labels and labels[0].count(labels[0][-1]) == 1:
        return table.with_rows([True] * (table.height - 1) + [False])
    return table


def _adds_up(total: str, cells: Sequence[str], numerals: Numerals) -> bool | None:
    """None if some cell is no number: that is reported where the cell is read."""
    try:
        stated, values = numerals.read(total), [numerals.read(cell) for cell in cells]
    except InputError:
        return None
    whole = all(value.denominator == 1 for value in [stated, *values])
    return abs(sum(values) - stated) <= (abs(stated) * _ROUNDING if not whole or stated == 100 else 0)


def _check(total: str, cells: Sequence[str], numerals: Numerals, row: int) -> None:
    if _adds_up(total, cells, numerals) is False:
        listed = " + ".join(cells) if len(cells) <= 6 else "its parts"
        raise InputError(f"row {row}: the total {total} is not the sum of {listed}; mend it or remove it")
