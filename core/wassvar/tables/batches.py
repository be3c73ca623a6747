"""A table with one μ in each row."""

import os
import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

from wassvar.base.arrays import Distribution
from wassvar.base.checks import counted, place, quote
from wassvar.base.errors import InputError
from wassvar.base.numerals import MIXED_PERCENTAGES, Numerals, is_number
from wassvar.base.rationals import read_distribution
from wassvar.base.storage import PathLike, read_file
from wassvar.tables import words
from wassvar.tables.names import Names
from wassvar.tables.sheets import Row, Sheet, first_success, sheets_in_file
from wassvar.tables.sizes import MAX_DATA_BYTES
from wassvar.tables.tables import MOST_TITLE_ROWS, SAMPLE_ROWS, Column, remark_rows

_PREFIX = re.compile(r"(mu|μ|µ|count|n|p|x)[ _.]?", re.IGNORECASE)


@dataclass(frozen=True)
class Batch:
    header: Row  # made up, if the file has none
    rows: Sequence[Row]
    numbers: Sequence[int]  # of the rows, as a spreadsheet shows them
    columns: tuple[int, ...]  # where the mass of each state is
    numerals: Numerals
    remarks: Sequence[int]  # the numbers of the rows below the table

    def cells(self, at: int) -> Row:
        """A row, as wide as the header. Cells beyond that are joined to the last, so that none is lost."""
        row, width = self.rows[at], len(self.header)
        if any(row[width:]):
            return (*row[: width - 1], ",".join(row[width - 1 :]))
        return row[:width] + ("",) * (width - len(row))

    def mu(self, at: int) -> Distribution:
        """The distribution in a row."""
        if any(map(str.strip, self.rows[at][len(self.header) :])):
            raise InputError(
                f"it has {len(self.rows[at])} cells, but the table has {len(self.header)} columns"
            )
        cells, masses = self.cells(at), []
        try:
            for column in self.columns:
                masses.append(self.numerals.read(cells[column].strip()))
                if masses[-1] < 0:
                    raise InputError(f"{quote(cells[column])} is negative")
        except InputError as fault:
            raise InputError(f"column {quote(self.header[column])}: {fault}") from None
        if len({"%" in cells[k] for k, mass in zip(self.columns, masses, strict=True) if mass}) > 1:
            raise InputError(MIXED_PERCENTAGES)
        return read_distribution(masses)


def load_batch(path: PathLike, states: Sequence[str]) -> Batch:
    """Find the columns of μ: those named after the states, or else the only ones that hold numbers."""
    with place(os.fspath(path)):
        sheets = sheets_in_file(read_file(path, MAX_DATA_BYTES))
        return first_success(partial(_read_sheet, states=states), (sheet for sheet in sheets if sheet.rows))


def _read_sheet(sheet: Sheet, states: Sequence[str]) -> Batch:
    first = [tuple(map(str.strip, row)) for row in sheet.rows[:SAMPLE_ROWS]]
    top, headed = _find_top(first, states)
    end = len(sheet.rows) - remark_rows(sheet, top, set())
    rows, sample = sheet.rows[top + headed : end], first[top + headed : end]
    if not rows:
        raise InputError("there are no rows below the header")
    lengths = sorted(map(_length, sample))
    usual = lengths[len(lengths) // 2]
    header = first[top][: max(_length(first[top]), usual)] if headed else ("",) * usual
    firsts = [row[0] for row in sample]
    if len(header) + 1 == usual and (words.is_run(firsts) or not any(map(is_number, firsts))):
        header = ("", *header)  # R writes no heading over the names of the rows
    columns = _named_columns(header, states) or _in_state_order(
        _numeric_columns(header, sample, len(states)), header, states
    )
    if not headed:
        names = dict(zip(columns, states, strict=True))
        header = tuple(f"mu_{names[k]}" if k in names else f"column_{k + 1}" for k in range(usual))
    cells = (row[k].strip() for row in rows for k in columns if k < len(row))
    numerals = Numerals(cells, sheet.decimal_mark)
    return Batch(header, rows, sheet.numbers[top + headed : end], columns, numerals, sheet.numbers[end:])


def _length(row: Row) -> int:
    return max(k for k, cell in enumerate(row, 1) if cell)


def _find_top(rows: Sequence[Row], states: Sequence[str]) -> tuple[int, bool]:
    """The first row of the table, and whether it is a header."""
    wide = [
        at for at, row in enumerate(rows[:MOST_TITLE_ROWS]) if len(list(filter(None, row))) >= len(states)
    ]
    if not wide:
        raise InputError(f"each row needs {len(states)} numbers, one for each state")
    for at in wide:
        row, below = rows[at], rows[at + 1] if at + 1 < len(rows) else ()
        numbers = [cell for cell in row if is_number(cell)]
        names_states = _named_columns(row, states) or words.is_run(numbers)
        if names_states and (len(numbers) < len(states) or _unlike_counts(row, below, states)):
            return at, True
        if 2 * len(numbers) >= len(states) and (len(numbers) >= len(states) or at == wide[0]):
            headers = [k for k in wide if k < at and not words.MISSING.issuperset(rows[k])]
            if headers:
                return max(headers, key=lambda k: (len(list(filter(None, rows[k]))), -k)), True
            short = [k for k in range(at) if sum(map(is_number, rows[k])) > 1 or is_number(rows[k][0])]
            return min([*short, wide[0]]), False
    return wide[0], True


def _unlike_counts(row: Row, below: Row, states: Sequence[str]) -> bool:
    """The row 1,2,3,4 may be counts, so a header of numbers needs some other sign."""
    numbers = [cell for cell in row if is_number(cell)]
    masses = [cell for cell in below if is_number(cell)]
    lost_zeros = numbers == [state.lstrip("0") or "0" for state in states] != list(states)
    return (
        (lost_zeros and bool(below))
        or any(is_number(b) and not is_number(a) for a, b in zip(row, below, strict=False))
        or (words.is_identifier(row[0]) and row[0] not in numbers)
        or (bool(masses) and all("." in mass or "," in mass for mass in masses))
    )


def _named_columns(header: Row, states: Sequence[str]) -> tuple[int, ...] | None:
    """The columns headed by the states' names, or by such as mu_A or x1."""
    names, numbers = Names(states), Names([str(k + 1) for k in range(len(states))])
    stripped = [heading[prefix.end() :] if (prefix := _PREFIX.match(heading)) else "" for heading in header]
    return names.places(header) or names.places(stripped) or numbers.places(stripped)


def _in_state_order(columns: tuple[int, ...], header: Row, states: Sequence[str]) -> tuple[int, ...]:
    """The order of the file, unless the headings hold the states' names in another."""
    names, headings = Names(states), [header[k] for k in columns]
    if places := names.places_within(headings):
        return tuple(columns[at] for at in places)
    for at, heading in enumerate(headings):
        if not is_number(heading) and heading and names.find(heading) not in (None, at):
            raise InputError(
                f"column {quote(heading)} is named after a state, but is not in its place; "
                f"head the columns of μ {', '.join(map(quote, states))}"
            )
    return columns


def _numeric_columns(header: Row, sample: Sequence[Row], n: int) -> tuple[int, ...]:
    cells = [[row[k] if k < len(row) else "" for row in sample] for k in range(len(header))]
    found = [k for k in range(len(header)) if Column(header[k], cells[k]).numeric]
    if any(header):
        kept = [k for k in found if not (words.is_identifier(header[k]) or words.is_total(header[k]))]
        found = kept if len(kept) >= min(n, len(found) - 1) and len(kept) else found
    elif len(found) == n + 1 and len(sample) > 2 and words.is_run(cells[found[0]]):
        found = found[1:]
    others = any(words.is_identifier(h) or words.folded(h) in words.DATE for h in header if h)
    if len(found) < n == len(header) and not others:
        found = list(range(n))
    if len(found) != n:
        advice = "; head the columns of μ with the states' names, or mu1, mu2, …" if len(found) > n else ""
        raise InputError(
            f"found {counted(len(found), 'column')} of numbers, but there are {n} states{advice}"
        )
    return tuple(found)
