"""Reading a file with one μ in each row. A large text is read a part at a time."""

import os
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from itertools import islice, zip_longest

from wassvar.base.checks import counted, place, quote
from wassvar.base.errors import InputError
from wassvar.base.numerals import MIXED_PERCENTAGES, Numerals, is_number
from wassvar.base.rationals import read_distribution
from wassvar.base.storage import PathLike, read_file
from wassvar.tables import words
from wassvar.tables.genotypes import is_genotype, read_genotypes
from wassvar.tables.matching import genotype_states
from wassvar.tables.names import Names
from wassvar.tables.reading.grids import (
    MOST_TITLE_ROWS,
    SAMPLE_ROWS,
    TRIPLE,
    GridColumn,
    header_caution,
    remark_rows,
)
from wassvar.tables.reading.orders import natural_order
from wassvar.tables.reading.sheets import (
    Row,
    Sheet,
    decode_table,
    first_success,
    sheets_in_file,
    sheets_in_text,
    split_lines,
    trimmed,
)
from wassvar.tables.sizes import MAX_DATA_BYTES
from wassvar.tables.table import Doubt

_PREFIX = re.compile(r"(mu|μ|µ|count|n|p|x)[ _.]?", re.IGNORECASE)
_DATE = re.compile(r"\d\d?/\d\d?/(19|20)\d\d|\d{4}/\d\d/\d\d|.*\b0\d.*")
_HEAD = 500_000
"""The layout of a long text is found from this many characters at its start, and a few at its end."""

NumberedRow = tuple[int, Row]
"""A row with its number, as a spreadsheet shows it."""


@dataclass(frozen=True)
class Batch:
    """The rows of a file of many distributions, and the columns in which their masses stand."""

    header: Row  # made up, if the file has none
    rows: Callable[[], Iterator[NumberedRow]]
    length: int  # about how many rows there are
    columns: tuple[int, ...]  # where the mass of each state is; or one column with cells such as 12/88/140
    numerals: Numerals
    notes: tuple[str, ...]

    def cells(self, row: Row) -> Row:
        """A row, as wide as the header. Cells beyond that are joined to the last, so that none is lost."""
        width = len(self.header)
        if len(row) > width and any(row[width:]):
            return (*row[: width - 1], ",".join(row[width - 1 :]))
        return row[:width] + ("",) * (width - len(row))

    def counts(self, row: Row) -> Sequence[int | Fraction]:
        """The masses in a row, as the file has them."""
        if any(map(str.strip, row[len(self.header) :])):
            raise InputError(f"it has {len(row)} cells, but the table has {len(self.header)} columns")
        cells = [row[k].strip() if k < len(row) else "" for k in self.columns]
        if len(cells) == 1 and not TRIPLE.fullmatch(cells[0]):
            raise InputError(f"column {quote(self.header[self.columns[0]])}: expected such as 12/88/140")
        cells = cells[0].split("/") if len(cells) == 1 else cells
        joined = "".join(cells)
        if all(cells) and joined.isascii() and joined.isdigit() and len(joined) < 100 and joined.strip("0"):
            return list(map(int, cells))
        masses = []
        for at, cell in enumerate(cells):
            with place(f"column {quote(self.header[self.columns[at % len(self.columns)]])}"):
                masses.append(self.numerals.read(cell))
                if masses[-1] < 0:
                    raise InputError(f"{quote(cell)} is negative")
        if len({"%" in cell for cell, mass in zip(cells, masses, strict=True) if mass}) > 1:
            raise InputError(MIXED_PERCENTAGES)
        read_distribution(masses)  # for its refusals
        return masses


def load_batch(path: PathLike, states: Sequence[str], named: Sequence[str] = ()) -> Batch:
    """Find the columns of μ: those `named`, those named after the states, or the only ones with numbers."""
    with place(os.fspath(path)):
        content = read_file(path, MAX_DATA_BYTES)
        read = partial(_read_sheet, states=states, named=named)
        if len(content) <= 2 * _HEAD or content.startswith(b"PK\x03\x04"):
            return first_success(read, sheets_in_file(content))
        text, notes = decode_table(content)
        ends = text[:_HEAD].rpartition("\n")[0] + "\n" + text[-_HEAD // 50 :].partition("\n")[2]
        sheets = (replace(sheet, notes=notes) for sheet in sheets_in_text(ends) if sheet.delimiter)
        return first_success(partial(read, text=text), sheets)


def _read_sheet(sheet: Sheet, states: Sequence[str], named: Sequence[str], text: str = "") -> Batch:
    """The batch in a sheet. If `text` is given, the sheet holds only its two ends."""
    sheet = sheet if text else _with_states_across(sheet, states)
    first = [tuple(map(str.strip, row)) for row in sheet.rows[:SAMPLE_ROWS]]
    top, headed = _find_top(first, states)
    end = len(sheet.rows) - remark_rows(sheet, top)
    start, sample = top + headed, first[top + headed : end]
    if not sample:
        raise InputError("there are no rows below the header")
    lengths = sorted(len(trimmed(row)) for row in sample)
    usual = lengths[len(lengths) // 2]
    header = first[top][: max(len(trimmed(first[top])), usual)] if headed else ("",) * usual
    firsts = [row[0] for row in sample]
    if len(header) + 1 == usual and (words.is_run(firsts) or not any(map(is_number, firsts))):
        header = ("", *header)  # R writes no heading over the names of the rows
    columns = _columns(header, sample, states, named)
    if not headed:
        names = dict(zip(columns, states, strict=False))
        header = tuple(f"mu_{names[k]}" if k in names else f"column_{k + 1}" for k in range(usual))
    cells = (row[k].strip() for row in sheet.rows[start:end] for k in columns if k < len(row))
    numerals, remarks = Numerals(cells, sheet.decimal_mark), len(sheet.rows) - end
    notes = sheet.notes
    notes += tuple(f"The row {quote(''.join(r).strip())} is left out as a remark." for r in sheet.rows[end:])
    if not headed and len(sample) > 1 and (note := header_caution(trimmed(sample[0]), sheet.numbers[start])):
        notes += (note,)
    if text:
        rows = partial(_streamed, text, sheet, sheet.numbers[start], remarks)
        return Batch(header, rows, text.count("\n") - start - remarks, columns, numerals, notes)
    listed = list(zip(sheet.numbers[start:end], sheet.rows[start:end], strict=True))
    return Batch(header, listed.__iter__, len(listed), columns, numerals, notes)


def _streamed(text: str, layout: Sheet, first: int, remarks: int) -> Iterator[NumberedRow]:
    """The rows of a text from the one numbered `first`, without the blank ones and the last `remarks`."""
    lines = (match[0] for match in re.finditer(r"[^\n]*\n|[^\n]+", text))
    numbered = islice(enumerate(split_lines(lines, layout.delimiter), 1), first - 1, None)
    filled = ((number, row[layout.margin :]) for number, row in numbered if "".join(row).strip())
    waiting = list(islice(filled, remarks))
    for row in filled:
        waiting.append(row)
        yield waiting.pop(0)


def _with_states_across(sheet: Sheet, states: Sequence[str]) -> Sheet:
    """The sheet, transposed if the states' names run down its first column."""
    firsts = tuple(row[0].strip() for row in sheet.rows[: len(states) + 3])
    if len(sheet.rows) > len(states) + 2 or any(_named_columns(row, states) for row in sheet.rows):
        return sheet
    if any(is_number(cell) for cell in firsts) and not any(map(str.isalpha, "".join(sheet.rows[0][1:]))):
        return sheet
    if not _named_columns(firsts, states):
        return sheet
    turned = zip_longest(*sheet.rows, fillvalue="")
    return replace(Sheet.of(turned, sheet.decimal_mark), notes=(*sheet.notes, "Each column is one μ."))


def _find_top(rows: Sequence[Row], states: Sequence[str]) -> tuple[int, bool]:
    """The first row of the table, and whether it is a header."""
    if triples := [at for at, row in enumerate(rows[:MOST_TITLE_ROWS]) if _triple_columns(row, states)]:
        return max(triples[0] - 1, 0), triples[0] > 0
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
    """Whether something shows that a row such as 1,2,3,4 is a header, and not the counts of a sample."""
    numbers = [cell for cell in row if is_number(cell)]
    masses = [cell for cell in below if is_number(cell)]
    lost_zeros = numbers == [state.lstrip("0") or "0" for state in states] != list(states)
    return (
        (lost_zeros and bool(below))
        or any(is_number(b) and not is_number(a) for a, b in zip(row, below, strict=False))
        or (words.is_identifier(row[0]) and row[0] not in numbers)
        or (bool(masses) and all("." in mass or "," in mass for mass in masses))
    )


def _columns(
    header: Row, sample: Sequence[Row], states: Sequence[str], named: Sequence[str]
) -> tuple[int, ...]:
    if named:
        if len(named) != len(states) or not set(named) <= set(header):
            raise Doubt(f"--variables must name {len(states)} of the columns, one for each state in order")
        return tuple(map(header.index, named))
    found = _named_columns(header, states) or _triple_columns(sample[0][: len(header)], states)[:1]
    return found or _in_state_order(_numeric_columns(header, sample, len(states)), header, states)


def _triple_columns(row: Row, states: Sequence[str]) -> tuple[int, ...]:
    """The columns with three genotype counts in one cell, as PLINK's 12/88/140, but not dates."""
    cells = [(k, cell) for k, cell in enumerate(row) if len(states) == 3 and TRIPLE.fullmatch(cell)]
    alone = len(row) == 1 or not all(map(is_number, row[-3:])) or any("." in cell for cell in row[-3:])
    return tuple(k for k, cell in cells if alone and not _DATE.fullmatch(cell))


def _named_columns(header: Row, states: Sequence[str]) -> tuple[int, ...] | None:
    """The columns headed by the states' names, by such as mu_A or x1, or by the genotypes."""
    names, numbers = Names(states), Names([str(k + 1) for k in range(len(states))])
    stripped = [heading[prefix.end() :] if (prefix := _PREFIX.match(heading)) else "" for heading in header]
    return (
        names.places(header)
        or names.places(stripped)
        or numbers.places(stripped)
        or _genotype_columns(header, states)
    )


def _genotype_columns(header: Row, states: Sequence[str]) -> tuple[int, ...] | None:
    """The columns headed by genotypes, in the order of the states.

    Headings such as ID and A1 look like genotypes too, so an allele must have its homozygote.
    """
    worded = [h for h in header if is_genotype(h) and re.search("(?i)hom|het|two_ax", h)]
    paired = [h for h in header if is_genotype(h) and not is_number(h)]
    letters = {h[-1] for h in paired if h[-1] in h[:-1]}
    for headings in (worded, paired, [h for h in paired if set(h[-2:]) - set("/|") <= letters]):
        calls = read_genotypes(headings) if len(set(headings)) == len(headings) == len(states) else None
        if calls and sorted(calls.states.values()) == list(range(len(states))):
            places = genotype_states(calls, states)
            return tuple(header.index(heading) for heading in sorted(places, key=places.__getitem__))
    return None


def _in_state_order(columns: tuple[int, ...], header: Row, states: Sequence[str]) -> tuple[int, ...]:
    """The columns of μ in the file's order, unless their headings show another or cast doubt on them."""
    names, headings = Names(states), [header[k] for k in columns]
    if places := names.places_within(headings):
        return tuple(columns[at] for at in places)
    advice = "name the columns of μ in order with --variables"
    for at, heading in enumerate(headings):
        if not is_number(heading) and heading and names.find(heading) not in (None, at):
            raise Doubt(f"column {quote(heading)} is named after a state, but is not in its place; {advice}")
        parts = set(words.words(heading))
        if (parts and parts <= words.SIZE | words.TOTAL and len(states) > 2) or parts & words.POSITION:
            raise Doubt(f"column {quote(heading)} may be a sample size or a position, and no count; {advice}")
        if words.measure_of(heading) is words.Measure.DERIVED or parts & {"pvalue", "maf"}:
            raise Doubt(f"column {quote(heading)} holds a statistic, and no count; {advice}")
    if len(states) == 3 and any(read_genotypes([h, "hom ref"]) and "het" in h.lower() for h in headings[::2]):
        raise Doubt(f"the heterozygotes are not in the middle column; {advice}")
    natural = natural_order(headings) if all(headings) else None
    if natural and natural[::-1] != headings:
        return tuple(columns[headings.index(heading)] for heading in natural)
    return columns


def _numeric_columns(header: Row, sample: Sequence[Row], n: int) -> tuple[int, ...]:
    """The n columns of numbers that remain without row numbers and totals. Any other number is refused."""
    cells = [[row[k] if k < len(row) else "" for row in sample] for k in range(len(header))]
    found = [k for k in range(len(header)) if GridColumn(header[k], cells[k]).numeric]
    if any(header):
        kept = [k for k in found if not (words.is_identifier(header[k]) or words.is_total(header[k]))]
        found = kept if len(kept) >= min(n, len(found) - 1) and len(kept) else found
    elif len(found) == n + 1 and len(sample) > 2 and words.is_run(cells[found[0]]):
        found = found[1:]
    others = any(words.is_identifier(h) or words.folded(h) in words.DATE for h in header if h)
    if len(found) < n == len(header) and not others:
        found = list(range(n))
    if len(found) != n:
        advice = "; name the columns of μ in order with --variables" if len(found) > n else ""
        raise InputError(
            f"found {counted(len(found), 'column')} of numbers, but there are {n} states{advice}"
        )
    return tuple(found)
