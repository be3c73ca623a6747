"""The table within a sheet: its header and columns, without the title above or the remarks below."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import compress
from operator import itemgetter

from wassvar.base.errors import InputError
from wassvar.base.numerals import is_number
from wassvar.tables import words
from wassvar.tables.names import Names, state_axes
from wassvar.tables.sheets import Row, Sheet

MOST_TITLE_ROWS = 30
SAMPLE_ROWS = 500
_YEAR = re.compile("(19|20)[0-9]{2}")
_REMARK = re.compile(r"#\s|#\w{2}|//|\*+\s?\w|(sources?|notes?|quelle|fuente)\b.*[:.]", re.IGNORECASE)


@dataclass(frozen=True)
class Column:
    heading: str
    cells: Sequence[str]
    group: str = ""  # a heading above the heading, which spans several columns
    of_state: bool = False  # whether the heading shows that it holds counts: see _state_columns
    made_up: bool = False  # whether the cells only number rows or columns that have no labels

    @property
    def numeric(self) -> bool:
        """Whether most of the cells are numbers. The others are then faults, not labels."""
        if words.folded(self.heading) in words.DATE and not self.of_state:
            return False
        sample = [cell for cell in self.cells[:SAMPLE_ROWS] if cell not in words.MISSING]
        numbers = sum(map(is_number, sample))
        half = numbers > 0 and 2 * numbers == len(sample)
        return self.of_state or 2 * numbers > len(sample) or (half and self._amounts)

    @property
    def _amounts(self) -> bool:
        return not any(cell.isdigit() and not is_number(cell) for cell in self.cells[:SAMPLE_ROWS])


@dataclass(frozen=True)
class Table:
    columns: tuple[Column, ...]
    numbers: Sequence[int]  # of the rows, in the sheet
    decimal_mark: str
    notes: tuple[str, ...] = ()

    @property
    def height(self) -> int:
        return len(self.numbers)

    @property
    def headed(self) -> bool:
        return any(column.heading for column in self.columns)

    def with_rows(self, kept: Sequence[bool]) -> "Table":
        """The table with some of its rows."""
        columns = tuple(replace(c, cells=list(compress(c.cells, kept))) for c in self.columns)
        return replace(self, columns=columns, numbers=list(compress(self.numbers, kept)))


def tables_in(sheet: Sheet, states: Sequence[str]) -> Iterator[Table]:
    """The readings of a sheet, the likeliest first: a row of numbers may be a header."""
    names = {words.folded(state) for state in states}
    sample = [_trimmed(row) for row in sheet.rows[:SAMPLE_ROWS]]
    if not sample:
        raise InputError("there are no data")
    top = _title_rows(sample, sheet.numbers, names)
    end = len(sheet.rows) - remark_rows(sheet, top, names)
    body = sample[top:end]
    header = _header_row(body, names)
    if header is not None:
        yield _table(sheet, top + header + 1, end, True, states)
        return
    readings = [False]
    if 1 < len(body) <= len(states) + 3:
        named = Names(states).places(body[0]) is not None
        if named or (_lists_levels(body[0]) and not _is_named_datum(body[0][0], 0, body[1:], names)):
            blank_corner = not body[0][0] or len(body[0]) < len(body[1])
            worded_corner = not is_number(body[0][0]) and is_number(body[1][0])
            likely = named or blank_corner or worded_corner or words.is_total(body[0][-1])
            readings = [likely, not likely]
    for headed in readings:
        yield _table(sheet, top + headed, end, headed, states)


def remark_rows(sheet: Sheet, top: int, names: set[str]) -> int:
    """How many rows at the end are prose, such as a source."""
    last = [_trimmed(row) for row in sheet.rows[max(top, len(sheet.rows) - SAMPLE_ROWS) :]]
    remarks = 0
    while len(last) > 1 and remarks < MOST_TITLE_ROWS and _is_remark(last.pop(), last, names):
        remarks += 1
    return remarks


def _trimmed(row: Row) -> Row:
    cells = [cell.strip() for cell in row]
    while not cells[-1]:
        cells.pop()
    return tuple(cells)


def _is_remark(row: Row, others: Sequence[Row], names: set[str]) -> bool:
    first, *rest = filter(None, row)
    if words.folded(first) in names or is_number(first) or any(first in other for other in others):
        return False
    if any(map(is_number, rest)) and len(row) == len(others[-1]):
        return False
    alone = not rest and (" " in first or not any(map(str.isalnum, first)))
    tabular = any(len(other) > 1 for other in others) or any(is_number(other[0]) for other in others)
    return bool(_REMARK.match(first)) or (alone and tabular)


def _title_rows(rows: Sequence[Row], numbers: Sequence[int], names: set[str]) -> int:
    """How many rows at the top are prose, or have one cell where the table has several."""
    wide = 2 * sum(len(list(filter(None, row))) > 1 for row in rows[-8:]) >= min(len(rows) - 2, 8, 5)
    wide = wide and any(len(list(filter(None, row))) > 1 for row in rows)
    top = 0
    while top < min(MOST_TITLE_ROWS, len(rows) - 1):
        first, *rest = filter(None, rows[top])
        if any(first in row for row in rows[top + 1 :] if len(row) > 1 or not wide):
            break
        year = wide and not rest and _YEAR.fullmatch(first)
        if (is_number(first) and not year) or words.folded(first) in names:
            break
        # A title with a comma in it has several cells, but a blank row or its width sets it apart.
        gaps = [b - a > 1 for a, b in zip(numbers[top : top + 2], numbers[top + 1 : top + 3], strict=False)]
        apart = " " in first and gaps[0] and not any(gaps[1:]) and len(rows[top]) == len(rest) + 1
        apart = apart or len(rows[top]) == len(rest) + 1 < len(rows[-1]) - 1 + gaps[0]
        if not (_REMARK.match(first) or (wide and not rest) or (apart and any(map(is_number, rest)))):
            break
        top += 1
    return top


def _header_row(rows: Sequence[Row], names: set[str]) -> int | None:
    """The last row of words before the data. Anything above it is a title."""
    width = max(map(len, rows[-8:]))
    header = None
    for at, row in enumerate(rows[: min(MOST_TITLE_ROWS, len(rows) - 1)]):
        filled = [(column, cell) for column, cell in enumerate(row) if cell]
        if any(is_number(cell) for _, cell in filled):
            prose = " " in filled[0][1] and not is_number(filled[0][1]) and at < 2
            if not prose or words.folded(filled[0][1]) in names or _same_form(row, rows[at + 1]):
                break
        elif any(_is_datum(cell, column, rows[at + 1 :], names) for column, cell in filled):
            break
        elif len(filled) >= min(2, width):
            header = at
    return header


def _same_form(row: Row, other: Row) -> bool:
    return list(map(is_number, row)) == list(map(is_number, other))


def _is_datum(cell: str, column: int, below: Sequence[Row], names: set[str]) -> bool:
    """Whether a word belongs to the data: it comes again in its column, or is one state among others."""
    if words.folded(cell) in names:
        return _is_named_datum(cell, column, below, names)
    repeated = any(row[column : column + 1] == (cell,) for row in below)
    return repeated or (cell in words.MISSING and cell != "NA")


def _is_named_datum(cell: str, column: int, below: Sequence[Row], names: set[str]) -> bool:
    cells = [row[column] for row in below if column < len(row)]
    return words.folded(cell) in names and any(words.folded(c) in names and not is_number(c) for c in cells)


def _lists_levels(row: Row) -> bool:
    levels = [cell for cell in row if cell and not words.is_total(cell)]
    if not row[0] or (row[-1] == "0" and not is_number(row[0])):  # pandas heads nameless counts 0
        return True
    codes = any(cell.isdigit() and not is_number(cell) for cell in levels[1:])
    return codes or words.is_run(levels) or words.is_shuffled_run(levels[1:]) or not is_number(row[-1])


def _table(sheet: Sheet, start: int, end: int, headed: bool, states: Sequence[str]) -> Table:
    rows = sheet.rows[start:end]
    header = _trimmed(sheet.rows[start - 1]) if headed else ()
    width = max(map(len, rows))
    if min(map(len, rows)) < width:
        rows = [row + ("",) * (width - len(row)) for row in rows]
    cells = [list(map(str.strip, map(itemgetter(k), rows))) for k in range(width)]
    while not any(cells[-1]):
        cells.pop()
    numbers = sheet.numbers[start:end]
    if headed and len(header) < len(cells):
        header = _widened(header, len(sheet.rows[start - 1]), cells, numbers)
    cells += [[""] * len(rows) for _ in header[len(cells) :]]
    headings = [*header, *[""] * len(cells)]
    named = _state_columns(header, states)
    groups = _groups(sheet.rows[start - 2] if headed and start > 1 else (), header, len(cells))
    every = (Column(headings[k], cells[k], groups[k], k in named) for k in range(len(cells)))
    columns = tuple(column for column in every if column.of_state or any(column.cells))
    return Table(columns, numbers, sheet.decimal_mark, _outside(sheet, start - headed, end))


def _state_columns(header: Row, states: Sequence[str]) -> tuple[int, ...]:
    """The columns that are headed by all the states, or by all the named levels of one of their variables."""
    axes = [axis for axis in state_axes(states)[0] if not any(map(str.isdigit, axis))]
    return next(filter(None, (Names(names).places(header) for names in (states, *axes))), ())


def _widened(header: Row, written: int, cells: Sequence[Sequence[str]], numbers: Sequence[int]) -> Row:
    """R writes no heading over the names of the rows. Any other short header shows a stray separator."""
    if written >= len(cells):
        return header
    row_names = words.is_run(cells[0]) or (
        len(header) > 1 and not is_number(cells[0][0]) and not set(words.words(header[-1])) & words.COUNT
    )
    if len(header) + 1 == len(cells) and all(cells[-1]) and row_names:
        return ("", *header)
    at = next(at for at, cell in enumerate(cells[-1]) if cell)
    raise InputError(
        f"row {numbers[at]} has {len(cells)} cells, but the header has {len(header)}; "
        "put a cell in quotes if it holds the separator"
    )


def _groups(above: Row, header: Row, width: int) -> list[str]:
    """Where headings repeat, the row above tells them apart."""
    if len(set(filter(None, header))) == len(list(filter(None, header))):
        return [""] * width
    return filled_down([*map(str.strip, above), *[""] * width])


def filled_down(cells: Sequence[str]) -> list[str]:
    """A label that is written once, or merged, stands for the blanks after it too."""
    filled: list[str] = []
    for cell in cells:
        filled.append(cell or (filled[-1] if filled else ""))
    return filled


def _outside(sheet: Sheet, top: int, end: int) -> tuple[str, ...]:
    """Say so if what was left out held a number, in case it was meant as data."""
    places = [*range(top), *range(end, len(sheet.rows))]
    doubtful = [str(sheet.numbers[at]) for at in places if any(is_number(c.strip()) for c in sheet.rows[at])]
    return (f"Left out as a title or a remark: row {', '.join(doubtful)}.",) if doubtful else ()
