"""Finding the headings and the columns in a sheet, without the title above or the remarks below."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import accumulate, compress, zip_longest
from operator import itemgetter

from wassvar.base.errors import InputError
from wassvar.base.numerals import is_number
from wassvar.tables import words
from wassvar.tables.genotypes import is_genotype
from wassvar.tables.reading.sheets import Row, Sheet, trimmed
from wassvar.tables.table import Caution, Doubt, listed

MOST_TITLE_ROWS = 30
SAMPLE_ROWS = 500
_YEAR = re.compile("(19|20)[0-9]{2}")
_REMARK = re.compile(
    r"#\s|#(?!CHROM\b|[FI]?ID\b)\w{2}|//|\*+\s?\w|(sources?|notes?|quelle|fuente)\b.*[:.]", re.IGNORECASE
)
_WITH_SHARE = re.compile(r"([0-9][0-9,]*) ?[(\[] ?[0-9.,]+ ?%? ?[)\]]|[0-9.,]+ ?% *\( *([0-9][0-9,]*)\)")
_ERROR = re.compile(r"#[A-Z/0]+[!?]")  # of a spreadsheet's formula
_UNIT = re.compile(r"[-–%]|[(\[][^\d()\[\]]{1,12}[)\]]")
_PLINK_STATISTIC = re.compile(r"[OEC]\(.*\)|MISSING_CT")
TRIPLE = re.compile(r"[0-9]+/[0-9]+/[0-9]+")
_TRIPLE_HEADINGS = ("hom 1", "het", "hom 2")


@dataclass(frozen=True, eq=False)
class GridColumn:
    """The cells under one heading."""

    heading: str
    cells: Sequence[str]
    above: tuple[str, ...] = ()  # what stands over it in the rows above the headings, the nearest first
    is_label: bool = False  # whether its numbers are known to be labels

    @cached_property
    def numeric(self) -> bool:
        """Whether most of the cells are numbers. Any other cell is then a mistake, and not a label."""
        sample = [cell for cell in self.cells[:SAMPLE_ROWS] if cell not in words.MISSING and cell != "-"]
        numbers = sum(map(is_number, sample))
        if self.is_label or words.folded(self.heading) in words.DATE | words.POSITION:
            return False
        if any(c.isdigit() and not is_number(c) for c in sample):
            return False
        if "0/0" in sample and all(re.fullmatch("[0-9][/|][0-9]", cell) for cell in sample):
            return False  # genotypes
        return 2 * numbers >= len(sample) and (numbers > 0 or not sample)

    @cached_property
    def coded(self) -> bool:
        """Whether the column has a few values that recur, as the codes of a variable do."""
        sample = [cell for cell in self.cells[:SAMPLE_ROWS] if cell not in words.MISSING]
        return 2 * len(set(sample)) <= len(sample) + 1 and len(set(sample)) <= 12


@dataclass(frozen=True)
class ColumnGrid:
    """The body of a sheet, as columns of equal height."""

    columns: tuple[GridColumn, ...]
    numbers: Sequence[int]  # of the rows, in the sheet
    decimal_mark: str = ""
    notes: tuple[str, ...] = ()

    @property
    def height(self) -> int:
        return len(self.numbers)

    @property
    def headed(self) -> bool:
        return any(column.heading for column in self.columns)

    @property
    def labels(self) -> list[GridColumn]:
        """The columns of words."""
        return [column for column in self.columns if not column.numeric]

    @property
    def amounts(self) -> list[GridColumn]:
        """The columns of numbers, which may be counts or codes."""
        return [column for column in self.columns if column.numeric]

    def with_rows(self, kept: Sequence[bool]) -> "ColumnGrid":
        """The grid with some of its rows."""
        columns = tuple(replace(c, cells=list(compress(c.cells, kept))) for c in self.columns)
        return replace(self, columns=columns, numbers=list(compress(self.numbers, kept)))

    def without_last_row(self) -> "ColumnGrid":
        return self.with_rows([True] * (self.height - 1) + [False])

    def without(self, dropped: Sequence[GridColumn]) -> "ColumnGrid":
        """The grid without these columns."""
        return replace(self, columns=tuple(column for column in self.columns if column not in dropped))

    def noting(self, note: str) -> "ColumnGrid":
        """The grid with one more note for the user."""
        return replace(self, notes=(*self.notes, note))

    def noting_unused(self, names: Sequence[str]) -> "ColumnGrid":
        """The grid with a note that the rows or columns with these names were not used, if there are any."""
        return self.noting(f"Made no use of {listed(names)}.") if names else self


def grids_in(sheet: Sheet) -> Iterator[ColumnGrid]:
    """The readings of a sheet, the likeliest first: its first row may or may not be a header."""
    sheet = _without_units(_without_shares_in_cells(sheet))
    sample = [trimmed(row) for row in sheet.rows[:SAMPLE_ROWS]]
    top = _title_rows(sample, sheet.numbers)
    end = len(sheet.rows) - remark_rows(sheet, top)
    body = sample[top:end]
    _check_one_table(body, sheet.numbers[top:end])
    if headers := _header_rows(body):
        readings = [*((top + header + 1, True) for header in headers), (top, False)]
    elif len(body) > 1 and len(body[0]) > 1 and any(map(is_number, body[0])):
        is_header = _is_header_of_numbers(body[0], body[1:])
        choices = [False, True] if is_header is None else [is_header]
        readings = [(top + choice, choice) for choice in choices]
    else:
        readings = [(top, False)]
    for start, headed in readings:
        grid = _grid(sheet, start, end, headed)
        # With a single row below it, the header's reading is no table, or has another number of states.
        if not headed and len(body) > 2 and (caution := header_caution(body[0], sheet.numbers[top])):
            grid = grid.noting(caution)
        yield grid


def header_caution(row: Row, number: int) -> Caution | None:
    """A note if a first row that is read as data counts up from 0 or 1, as a header such as 0,1,2 does."""
    if not any(words.is_run(cells) and cells[0] in ("0", "1") for cells in (row, row[1:])):
        return None
    return Caution(
        f"Row {number} ({listed(row, 4)}) was read as data, but may be a header. "
        f"If it is one, remove it, or put a letter before each number, as in x{row[-1]}."
    )


def remark_rows(sheet: Sheet, top: int) -> int:
    """How many rows at the end are prose, such as a source."""
    last = [trimmed(row) for row in sheet.rows[max(top, len(sheet.rows) - SAMPLE_ROWS) :]]
    remarks = 0
    while len(last) > 1 and remarks < MOST_TITLE_ROWS and _is_remark(last.pop(), last):
        remarks += 1
    return remarks


def filled_down(cells: Sequence[str]) -> list[str]:
    """The labels with each blank replaced by the label before it, as merged cells are meant."""
    filled: Iterator[str] = accumulate(cells, lambda before, cell: cell or before)
    return list(filled)


def _check_one_table(rows: Sequence[Row], numbers: Sequence[int]) -> None:
    """Refuse a sheet with headings in the midst of its numbers, since they start a second table."""
    before: set[int] = set()
    for row, after, number in zip(rows, rows[1:], numbers, strict=False):
        if numeric := {k for k, cell in enumerate(row) if is_number(cell)}:
            before = numeric
            continue
        worded = {
            k for k, cell in enumerate(row) if cell not in words.MISSING and any(map(str.isalpha, cell))
        }
        if sum(k < len(after) and is_number(after[k]) for k in before & worded) > 1:
            raise Doubt(f"row {number} starts a second table; keep one, or give each row all its labels")


def _is_remark(row: Row, others: Sequence[Row]) -> bool:
    """Whether a row at the end of the sheet is prose, judged against the rows before it."""
    first, *rest = filter(None, row)
    if is_number(first) or any(first in other for other in others):
        return False
    if any(map(is_number, rest)) and len(row) == len(others[-1]):
        return False
    alone = not rest and (" " in first or not any(map(str.isalnum, first)))
    tabular = any(len(other) > 1 for other in others) or any(is_number(other[0]) for other in others)
    return bool(_REMARK.match(first)) or (alone and tabular)


def _title_rows(rows: Sequence[Row], numbers: Sequence[int]) -> int:
    """How many rows at the top are prose, or have one cell where the table has several."""
    wide = 2 * sum(len(list(filter(None, row))) > 1 for row in rows[-8:]) >= min(len(rows) - 2, 8, 5)
    wide = wide and any(len(list(filter(None, row))) > 1 for row in rows)
    top = 0
    while top < min(MOST_TITLE_ROWS, len(rows) - 1):
        first, *rest = filter(None, rows[top])
        if any(first in row for row in rows[top + 1 :] if len(row) > 1 or not wide):
            break
        year = wide and not rest and _YEAR.fullmatch(first)
        if is_number(first) and not year:
            break
        # A title with a comma in it has several cells, but a blank row or its width sets it apart.
        gaps = [b - a > 1 for a, b in zip(numbers[top : top + 2], numbers[top + 1 : top + 3], strict=False)]
        apart = " " in first and gaps[0] and not any(gaps[1:]) and len(rows[top]) == len(rest) + 1
        apart = apart or len(rows[top]) == len(rest) + 1 < len(rows[-1]) - 1 + gaps[0]
        apart = apart and (not _same_form(rows[top], rows[top + 1]) or any(map(_YEAR.fullmatch, rest)))
        if not (_REMARK.match(first) or (wide and not rest) or (apart and any(map(is_number, rest)))):
            break
        top += 1
    return top


def _header_rows(rows: Sequence[Row]) -> list[int]:
    """The rows of words before the data that may be the header, the likeliest first.

    Over numbers it is the last, and all above is a title. Over words it is the first, since an observation
    that never comes again looks like a heading too.
    """
    width, headers = max(map(len, rows[-8:])), list[int]()
    for at, row in enumerate(rows[: min(MOST_TITLE_ROWS, len(rows) - 1)]):
        filled = [(column, cell) for column, cell in enumerate(row) if cell]
        if any(is_number(cell) for _, cell in filled):
            prose = " " in filled[0][1] and not is_number(filled[0][1]) and at < 2
            if not prose or _same_form(row, rows[at + 1]):
                return headers[-1:]
        elif headers and _has_bad_count(row, rows[headers[-1]], rows[at + 1]):
            return headers[-1:]
        elif any(
            _is_datum(cell, column, rows[at + 1 :], _over_numbers(row, rows[at + 1]))
            for column, cell in filled
        ):
            break
        elif len(filled) >= min(2, width):
            headers.append(at)
    if any(map(is_number, rows[-1])) and len(headers) == len(rows) - 1:
        return headers[-1:]
    return headers[:2]


def _has_bad_count(row: Row, header: Row, below: Row) -> bool:
    """Whether a row without numbers is data all the same, with a count such as "#DIV/0!" or "about 28"."""
    numeric = [k for k, cell in enumerate(below) if is_number(cell)]
    if not len(row) == len(header) == len(below) or not all(row):
        return False
    if len(numeric) == 1 and words.measure_of(header[numeric[0]]) is words.Measure.COUNT:
        return bool(re.search(r"(?i)^-?inf|[0-9]", row[numeric[0]]) or _ERROR.fullmatch(row[numeric[0]]))
    return any(_ERROR.fullmatch(row[k]) for k in numeric)


def _same_form(row: Row, other: Row) -> bool:
    """Whether two rows have their numbers in the same columns."""
    return list(map(is_number, row)) == list(map(is_number, other))


def _over_numbers(row: Row, below: Row) -> bool:
    """Whether two words of a row stand over numbers, so that even "Missing" beside them is a heading."""
    return sum(a not in words.MISSING and is_number(b) for a, b in zip(row, below, strict=False)) > 1


def _is_datum(cell: str, column: int, below: Sequence[Row], headed: bool) -> bool:
    """Whether a word belongs to the data, because it comes again in its column."""
    repeated = any(row[column : column + 1] == (cell,) for row in below)
    return (repeated and not words.is_total(cell)) or (cell in words.MISSING and cell != "NA" and not headed)


def _is_header_of_numbers(row: Row, rows: Sequence[Row]) -> bool | None:
    """Whether a first row with numbers in it is a header. None if it may be one, but more likely is not."""
    below = rows[0]
    if not row[0] or len(row) < len(below) or words.is_total(row[-1]):
        return True
    if all(re.fullmatch(r"[0-9]+/[0-9]+", cell) for cell in row[1:]) and all(map(str.isdigit, below[1:])):
        return True  # genotypes
    if row[-1] == "0" and len(row) > 2 and not any(map(is_number, row[:-1])):  # pandas heads counts 0
        return not any(cell in other for cell in row[:-1] for other in rows)
    numbered_below = is_number(below[0]) and all(is_number(r[0]) or words.is_total(r[0]) for r in rows)
    if numbered_below and not is_number(row[0]):
        return None if row[0].isdigit() and len(row) == 2 else True
    if len(rows) > 10 or not all(is_number(cell) for each in rows for cell in each[1:]):
        return False
    if any(cell.isdigit() and not is_number(cell) for cell in row[1:]):  # codes such as 01
        return True
    numbered = words.is_shuffled_run(row) or words.is_shuffled_run(row[1:]) or not is_number(row[-1])
    return None if numbered or sorted(row) == ["0", "1", "10", "11"] else False


def _grid(sheet: Sheet, start: int, end: int, headed: bool) -> ColumnGrid:
    """The grid of the rows from `start` to `end`. If `headed`, the row before them is the header."""
    rows, numbers = sheet.rows[start:end], sheet.numbers[start:end]
    width = max(map(len, rows))
    if min(map(len, rows)) < width:
        rows = [row + ("",) * (width - len(row)) for row in rows]
    cells = [list(map(str.strip, map(itemgetter(k), rows))) for k in range(width)]
    while not any(cells[-1]):
        cells.pop()
    lines: list[Row] = (
        [trimmed(row) for row in sheet.rows[max(start - 4, 0) : start][::-1]] if headed else [()]
    )
    if headed and len(rows) > 2 and _names_the_labels(trimmed(rows[0]), lines[0], cells):
        lines, numbers, cells = [trimmed(rows[0]), *lines], numbers[1:], [column[1:] for column in cells]
    if len(lines) > 1 and _names_the_labels(lines[0], lines[1], cells):
        names, levels = lines[:2]  # pandas and R's ftable give the labels' names a row of their own
        lines = [names + levels[len(names) :], ("",) * len(names) + levels[: len(names)][-1:], *lines[2:]]
    elif headed and len(lines[0]) < len(cells):
        lines[0] = _widened(lines[0], len(sheet.rows[start - 1]), cells, numbers)
    cells += [[""] * len(numbers) for _ in lines[0][len(cells) :]]
    stacks = zip(*((*line, *[""] * len(cells)) for line in lines), strict=False)
    every = [
        GridColumn(heading, c, tuple(above)) for (heading, *above), c in zip(stacks, cells, strict=False)
    ]
    filled = [column for column in every if any(column.cells) or (column.heading and len(numbers) == 1)]
    notes = (*sheet.notes, *_notes_on_left_out_rows(sheet, start - headed, end))
    return _with_plink_counts(ColumnGrid(tuple(filled), numbers, sheet.decimal_mark, notes))


def _names_the_labels(row: Row, above: Row, cells: Sequence[Sequence[str]]) -> bool:
    """Whether a row heads only the columns of labels, while the row above it heads those of numbers."""
    rest = [GridColumn("", column) for column in cells[len(row) :]]
    spanned = len(rest) > 1 and len(above) >= len(cells) - 1 and all(above[len(row) :])
    return spanned and all(column.numeric for column in rest) and not any(map(is_number, row))


def _without_shares_in_cells(sheet: Sheet) -> Sheet:
    """The sheet with each cell such as "41 (64.1%)" or "64.1% (41)" reduced to its count, 41."""
    if not any(_WITH_SHARE.fullmatch(cell.strip()) for row in sheet.rows[:SAMPLE_ROWS] for cell in row):
        return sheet
    rows = [
        tuple(m[1] or m[2] if (m := _WITH_SHARE.fullmatch(c.strip())) else c for c in row)
        for row in sheet.rows
    ]
    return replace(sheet, rows=rows)


def _without_units(sheet: Sheet) -> Sheet:
    """The sheet without a row of units, such as "-", "%" or "(n)", between the headings and their numbers."""
    first = [trimmed(row) for row in sheet.rows[:MOST_TITLE_ROWS]]
    for at, rows in enumerate(zip(first, first[1:], first[2:], strict=False), 1):
        if any(map(is_number, rows[1])):
            break
        if all(
            _UNIT.fullmatch(unit) and any(map(str.isalpha, heading)) and is_number(below)
            for heading, unit, below in zip_longest(*rows, fillvalue="")
            if unit
        ):
            numbers = sheet.numbers[:at] + sheet.numbers[at + 1 :]
            return replace(sheet, rows=sheet.rows[:at] + sheet.rows[at + 1 :], numbers=numbers)
    return sheet


def _with_plink_counts(grid: ColumnGrid) -> ColumnGrid:
    """A report of PLINK reduced to its labels and its three genotype counts; any other grid as it is."""
    for column in grid.columns:
        if words.folded(column.heading).startswith("geno") and all(map(TRIPLE.fullmatch, column.cells)):
            parts = zip(*(cell.split("/") for cell in column.cells), strict=True)
            counts = [
                GridColumn(heading, cells) for heading, cells in zip(_TRIPLE_HEADINGS, parts, strict=True)
            ]
            labels = [each for each in grid.labels if each is not column and each.heading not in ("A1", "A2")]
            grid = replace(grid, columns=(*labels, *counts))
            for tests in (each for each in labels if each.heading == "TEST"):  # ALL is AFF and UNAFF together
                whole = [cell.startswith("ALL") for cell in tests.cells]
                grid = grid.without([tests]).with_rows(whole) if any(whole) else grid
            return grid
    calls = [each for each in grid.amounts if is_genotype(each.heading)]
    if len(calls) == 3 and any("het" in words.words(each.heading) for each in calls):
        others = [
            each for each in grid.amounts if each not in calls and not words.is_identifier(each.heading)
        ]
        if any(_PLINK_STATISTIC.fullmatch(each.heading) for each in others):
            return grid.without(
                [*others, *(each for each in grid.labels if each.heading in ("A1", "A2", "AX"))]
            )
    return grid


def _widened(header: Row, written: int, cells: Sequence[Sequence[str]], numbers: Sequence[int]) -> Row:
    """A short header with a blank put over the row names, as R omits it. Any other one is refused."""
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


def _notes_on_left_out_rows(sheet: Sheet, top: int, end: int) -> tuple[str, ...]:
    """A note if the title or the remarks held a number, in case it was meant as data."""
    places = [*range(top), *range(end, len(sheet.rows))]
    doubtful = [str(sheet.numbers[at]) for at in places if any(is_number(c.strip()) for c in sheet.rows[at])]
    return (f"Left out as a title or a remark: row {', '.join(doubtful)}.",) if doubtful else ()
