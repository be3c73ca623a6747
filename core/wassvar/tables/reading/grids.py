"""The headings and the columns within a sheet, without the title above or the remarks below."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import compress
from operator import itemgetter

from wassvar.base.errors import InputError
from wassvar.base.numerals import is_number
from wassvar.tables import words
from wassvar.tables.genotypes import is_genotype
from wassvar.tables.reading.sheets import Row, Sheet
from wassvar.tables.table import Doubt

MOST_TITLE_ROWS = 30
SAMPLE_ROWS = 500
_YEAR = re.compile("(19|20)[0-9]{2}")
_REMARK = re.compile(
    r"#\s|#(?!CHROM\b|[FI]?ID\b)\w{2}|//|\*+\s?\w|(sources?|notes?|quelle|fuente)\b.*[:.]", re.IGNORECASE
)
_WITH_SHARE = re.compile(r"([0-9][0-9,]*) ?[(\[] ?[0-9.,]+ ?%? ?[)\]]|[0-9.,]+ ?% *\( *([0-9][0-9,]*)\)")
_PLINK_STATISTIC = re.compile(r"[OEC]\(.*\)|MISSING_CT")
TRIPLE = re.compile(r"[0-9]+/[0-9]+/[0-9]+")
TRIPLE_HEADINGS = ("hom 1", "het", "hom 2")


@dataclass(frozen=True, eq=False)
class Column:
    """The cells under one heading."""

    heading: str
    cells: Sequence[str]
    above: tuple[str, ...] = ()  # what stands over it in the rows above the headings, the nearest first
    is_label: bool = False  # whether its numbers are known to be labels

    @cached_property
    def numeric(self) -> bool:
        """Whether most of the cells are numbers. The others are then faults, not labels."""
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
        """Whether it has a few values that keep coming again, as a variable has."""
        sample = [cell for cell in self.cells[:SAMPLE_ROWS] if cell not in words.MISSING]
        return 2 * len(set(sample)) <= len(sample) + 1 and len(set(sample)) <= 12


@dataclass(frozen=True)
class Grid:
    """Columns of equal height."""

    columns: tuple[Column, ...]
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
    def labels(self) -> list[Column]:
        """The columns of words."""
        return [column for column in self.columns if not column.numeric]

    @property
    def amounts(self) -> list[Column]:
        """The columns of numbers, which may be counts or codes."""
        return [column for column in self.columns if column.numeric]

    def with_rows(self, kept: Sequence[bool]) -> "Grid":
        """The grid with some of its rows."""
        columns = tuple(replace(c, cells=list(compress(c.cells, kept))) for c in self.columns)
        return replace(self, columns=columns, numbers=list(compress(self.numbers, kept)))

    def without(self, dropped: Sequence[Column], note: str = "") -> "Grid":
        """The grid without these columns."""
        columns = tuple(column for column in self.columns if column not in dropped)
        return replace(self, columns=columns, notes=(*self.notes, note) if note and dropped else self.notes)


def grids_in(sheet: Sheet) -> Iterator[Grid]:
    """The readings of a sheet, the likeliest first: its first row may or may not be a header."""
    sheet = _counts_alone(sheet)
    sample = [_trimmed(row) for row in sheet.rows[:SAMPLE_ROWS]]
    top = _title_rows(sample, sheet.numbers)
    end = len(sheet.rows) - remark_rows(sheet, top)
    body = sample[top:end]
    _check_one_table(body, sheet.numbers[top:end])
    if headers := _header_rows(body):
        readings = [*((top + header + 1, True) for header in headers), (top, False)]
    elif len(body) > 1 and len(body[0]) > 1 and any(map(is_number, body[0])):
        choices = {True: [True], None: [False, True], False: [False]}[_lists_levels(body[0], body[1:])]
        readings = [(top + choice, choice) for choice in choices]
    else:
        readings = [(top, False)]
    for start, headed in readings:
        yield _grid(sheet, start, end, headed)


def remark_rows(sheet: Sheet, top: int) -> int:
    """How many rows at the end are prose, such as a source."""
    last = [_trimmed(row) for row in sheet.rows[max(top, len(sheet.rows) - SAMPLE_ROWS) :]]
    remarks = 0
    while len(last) > 1 and remarks < MOST_TITLE_ROWS and _is_remark(last.pop(), last):
        remarks += 1
    return remarks


def filled_down(cells: Sequence[str]) -> list[str]:
    """A label that is written once, or merged, stands for the blanks after it too."""
    filled: list[str] = []
    for cell in cells:
        filled.append(cell or (filled[-1] if filled else ""))
    return filled


def _check_one_table(rows: Sequence[Row], numbers: Sequence[int]) -> None:
    """Headings in the midst of the numbers start another table."""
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


def _trimmed(row: Row) -> Row:
    cells = [cell.strip() for cell in row]
    while not cells[-1]:
        cells.pop()
    return tuple(cells)


def _is_remark(row: Row, others: Sequence[Row]) -> bool:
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


def _same_form(row: Row, other: Row) -> bool:
    return list(map(is_number, row)) == list(map(is_number, other))


def _over_numbers(row: Row, below: Row) -> bool:
    """Whether two of its words stand over numbers. "Missing" or "(blank)" beside them is a heading too."""
    return sum(a not in words.MISSING and is_number(b) for a, b in zip(row, below, strict=False)) > 1


def _is_datum(cell: str, column: int, below: Sequence[Row], headed: bool) -> bool:
    """Whether a word belongs to the data, because it comes again in its column."""
    repeated = any(row[column : column + 1] == (cell,) for row in below)
    return (repeated and not words.is_total(cell)) or (cell in words.MISSING and cell != "NA" and not headed)


def _lists_levels(row: Row, rows: Sequence[Row]) -> bool | None:
    """Whether a first row with numbers in it is a header. None if it may be one, but more likely is not."""
    below = rows[0]
    if not row[0] or len(row) < len(below) or words.is_total(row[-1]):
        return True
    if all(re.fullmatch(r"[0-9]+/[0-9]+", cell) for cell in row[1:]) and all(map(str.isdigit, below[1:])):
        return True  # genotypes
    if row[-1] == "0" and len(row) > 2 and not any(map(is_number, row[:-1])):  # pandas heads counts 0
        return not any(cell in other for cell in row[:-1] for other in rows)
    if (
        not is_number(row[0])
        and is_number(below[0])
        and all(is_number(r[0]) or words.is_total(r[0]) for r in rows)
    ):
        return len(row) > 2 or None if row[0].isdigit() else True
    if len(rows) > 10 or not all(is_number(cell) for each in rows for cell in each[1:]):
        return False
    if any(cell.isdigit() and not is_number(cell) for cell in row[1:]):  # codes such as 01
        return True
    numbered = words.is_shuffled_run(row) or words.is_shuffled_run(row[1:]) or not is_number(row[-1])
    return None if numbered or sorted(row) == ["0", "1", "10", "11"] else False


def _grid(sheet: Sheet, start: int, end: int, headed: bool) -> Grid:
    rows, numbers = sheet.rows[start:end], sheet.numbers[start:end]
    width = max(map(len, rows))
    if min(map(len, rows)) < width:
        rows = [row + ("",) * (width - len(row)) for row in rows]
    cells = [list(map(str.strip, map(itemgetter(k), rows))) for k in range(width)]
    while not any(cells[-1]):
        cells.pop()
    lines: list[Row] = (
        [_trimmed(row) for row in sheet.rows[max(start - 4, 0) : start][::-1]] if headed else [()]
    )
    if headed and len(rows) > 2 and _names_the_labels(_trimmed(rows[0]), lines[0], cells):
        lines, numbers, cells = [_trimmed(rows[0]), *lines], numbers[1:], [column[1:] for column in cells]
    if len(lines) > 1 and _names_the_labels(lines[0], lines[1], cells):
        names, levels = lines[:2]  # pandas and R's ftable give the labels' names a row of their own
        lines = [names + levels[len(names) :], ("",) * len(names) + levels[: len(names)][-1:], *lines[2:]]
    elif headed and len(lines[0]) < len(cells):
        lines[0] = _widened(lines[0], len(sheet.rows[start - 1]), cells, numbers)
    cells += [[""] * len(numbers) for _ in lines[0][len(cells) :]]
    stacks = zip(*((*line, *[""] * len(cells)) for line in lines), strict=False)
    every = [Column(heading, c, tuple(above)) for (heading, *above), c in zip(stacks, cells, strict=False)]
    filled = [column for column in every if any(column.cells) or (column.heading and len(numbers) == 1)]
    notes = (*sheet.notes, *_outside(sheet, start - headed, end))
    return _with_triples(Grid(tuple(filled), numbers, sheet.decimal_mark, notes))


def _names_the_labels(row: Row, above: Row, cells: Sequence[Sequence[str]]) -> bool:
    """Whether the row ends before the numbers begin, and the one above it has a heading for each of those."""
    rest = [Column("", column) for column in cells[len(row) :]]
    spanned = len(rest) > 1 and len(above) >= len(cells) - 1 and all(above[len(row) :])
    return spanned and all(column.numeric for column in rest) and not any(map(is_number, row))


def _counts_alone(sheet: Sheet) -> Sheet:
    """A cell such as "41 (64.1%)" or "64.1% (41)" is the count 41."""
    if not any(_WITH_SHARE.fullmatch(cell.strip()) for row in sheet.rows[:SAMPLE_ROWS] for cell in row):
        return sheet
    rows = [
        tuple(m[1] or m[2] if (m := _WITH_SHARE.fullmatch(c.strip())) else c for c in row)
        for row in sheet.rows
    ]
    return replace(sheet, rows=rows)


def _with_triples(grid: Grid) -> Grid:
    """PLINK writes the three genotype counts in one cell or in three. Its other numbers are statistics."""
    for column in grid.columns:
        if words.folded(column.heading).startswith("geno") and all(map(TRIPLE.fullmatch, column.cells)):
            parts = zip(*(cell.split("/") for cell in column.cells), strict=True)
            counts = [Column(heading, cells) for heading, cells in zip(TRIPLE_HEADINGS, parts, strict=True)]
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


def _outside(sheet: Sheet, top: int, end: int) -> tuple[str, ...]:
    """Say so if what was left out held a number, in case it was meant as data."""
    places = [*range(top), *range(end, len(sheet.rows))]
    doubtful = [str(sheet.numbers[at]) for at in places if any(is_number(c.strip()) for c in sheet.rows[at])]
    return (f"Left out as a title or a remark: row {', '.join(doubtful)}.",) if doubtful else ()
