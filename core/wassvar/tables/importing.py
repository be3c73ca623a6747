"""One μ from a file or a paste."""

import os
from collections import Counter
from collections.abc import Iterable, Sequence
from contextlib import nullcontext
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial

from wassvar.base.arrays import Distribution
from wassvar.base.checks import counted, place, quote
from wassvar.base.errors import InputError
from wassvar.base.numerals import MIXED_PERCENTAGES, Numerals
from wassvar.base.rationals import read_distribution, read_number
from wassvar.base.storage import PathLike, read_file
from wassvar.tables.layouts import Records, records_in
from wassvar.tables.matching import Matching, match_states
from wassvar.tables.measures import without_derived
from wassvar.tables.sheets import Sheet, first_success, sheets_in_file, sheets_in_text
from wassvar.tables.sizes import MAX_DATA_BYTES, MAX_DISTINCT_COUNTS
from wassvar.tables.tables import Column, Table, tables_in
from wassvar.tables.totals import without_last_total, without_totals

DATA_ENDINGS = (".csv", ".tsv", ".txt", ".xlsx")
_LONGEST_LABEL = 80


@dataclass(frozen=True)
class Data:
    """A count for each state, and where it came from."""

    counts: tuple[Fraction, ...]
    labels: tuple[str, ...]  # as the table has them; empty where it has none
    notes: tuple[str, ...]  # how the table was read

    @property
    def mu(self) -> Distribution:
        """The counts, divided by their sum."""
        return read_distribution(self.counts)


def load_data(path: PathLike, states: Sequence[str]) -> Data:
    """The counts in a CSV, TSV or xlsx file, for the states with these names."""
    with place(os.fspath(path)):
        return _first_fit(sheets_in_file(read_file(path, MAX_DATA_BYTES)), states)


def read_data(text: str, states: Sequence[str]) -> Data:
    """The counts in a text, for the states with these names.

    >>> [int(count) for count in read_data("aa 3\\nAA 1\\nAa 2", ["AA", "Aa", "aa"]).counts]
    [1, 2, 3]
    """
    return _first_fit(sheets_in_text(text), states)


def _first_fit(sheets: Iterable[Sheet], states: Sequence[str]) -> Data:
    """The first reading that gives one count to each state. Failing all, the likeliest says why."""
    return first_success(partial(_read_sheet, states=states), (sheet for sheet in sheets if sheet.rows))


def _read_sheet(sheet: Sheet, states: Sequence[str]) -> Data:
    with place(f"sheet {quote(sheet.name)}") if sheet.name else nullcontext():
        data = first_success(partial(_read_table, states=states), tables_in(sheet, states))
    return replace(data, notes=(*data.notes, f"The sheet is {quote(sheet.name)}.")) if sheet.name else data


def _read_table(whole: Table, states: Sequence[str]) -> Data:
    table, records = _records(whole, states)
    values = _values(records, table.decimal_mark)
    matching = match_states(records, states)
    counts, labels, missing = _tally(records, values, matching, len(states))
    absent = [quote(state) for state, label in zip(states, labels, strict=True) if not label]
    summed = len(records.numbers) - missing > len(states) - len(absent)
    if absent and summed and records.from_block and len(records.numbers) == len(states):
        raise InputError(f"there is a number for each state, but by their labels none is for {absent[0]}")
    read_distribution(counts, what="the counts")

    notes = [*_matching_notes(records, matching, summed), *table.notes]
    if missing:
        notes.append(f"Left out {counted(missing, 'row')} with a missing value.")
    if absent:
        notes.append(f"Nothing was found for {', '.join(absent)}.")
    notes += _percentage_notes(values, sum(counts, Fraction(0)))
    labelled = any(map(matching.uses, records.variables))
    return Data(tuple(counts), tuple(labels) if labelled else ("",) * len(states), tuple(notes))


def _records(table: Table, states: Sequence[str]) -> tuple[Table, Records]:
    """The part of the table that holds the data, and its records."""
    body = without_derived(without_totals(table, states), states)
    records = records_in(body, states)
    if records.counts is None and body.height < (observations := without_last_total(table)).height:
        return observations, records_in(observations, states)
    return body, records


def _tally(
    records: Records, values: dict[str, Fraction], matching: Matching, n: int
) -> tuple[list[Fraction], list[str], int]:
    """Each state's count and its label in the table, and how many records have a missing value."""
    cells = [column.cells for column in matching.variables]
    counts, labels, missing = [Fraction(0)] * n, [""] * n, 0
    for record, repeats in Counter(zip(*cells, *filter(None, [records.counts]), strict=True)).items():
        key = record[: len(cells)]
        if key not in matching.states:
            missing += repeats
            continue
        state = matching.states[key]
        counts[state] = read_number(counts[state] + repeats * (values[record[-1]] if values else 1))
        labels[state] = labels[state] or _label(key)
    return counts, labels, missing


def _matching_notes(records: Records, matching: Matching, summed: bool) -> list[str]:
    notes = [f"Read {records.layout}, matched to the states {matching.method}."]
    if records.counts is None and matching.method != "by name":
        notes.append("Labels that are not the states' names were sorted; name the states for another order.")
    if ignored := [_title(c) for c in records.variables if not matching.uses(c) and len(set(c.cells)) > 1]:
        listed = ", ".join(ignored[:8]) + ", …" * (len(ignored) > 8)
        notes.append(f"{'Summed over' if summed and records.counts else 'Made no use of'} {listed}.")
    return notes


def _title(column: Column) -> str:
    """Its heading or, lacking one, its first labels."""
    if column.heading:
        return quote(column.heading)
    first = list(dict.fromkeys(column.cells[:100]))
    return " / ".join(map(quote, first[:3])) + " / …" * (len(first) > 3)


def _values(records: Records, decimal_mark: str) -> dict[str, Fraction]:
    """The value of each distinct count."""
    cells = records.counts or ()
    distinct = dict.fromkeys(cells)
    if len(distinct) > MAX_DISTINCT_COUNTS:
        raise InputError(f"the counts pass the limit of {MAX_DISTINCT_COUNTS:,} different numbers")
    numerals, values = Numerals(distinct, decimal_mark), {}
    for cell in distinct:
        try:
            values[cell] = numerals.read(cell)
            if values[cell] < 0:
                raise InputError(f"{quote(cell)} is negative")
        except InputError as fault:
            advice = "" if cell.strip("-–—") else "; write 0 where there is nothing to count"
            raise InputError(f"row {records.numbers[cells.index(cell)]}: {fault}{advice}") from None
    return values


def _percentage_notes(values: dict[str, Fraction], total: Fraction) -> list[str]:
    percentages = {cell.endswith("%") for cell, value in values.items() if value}
    if True not in percentages or abs(total - 1) < Fraction(1, 20):
        return []
    if False in percentages:
        raise InputError(MIXED_PERCENTAGES)
    if total > 1 and abs(total - round(total)) < Fraction(1, 20):
        raise InputError(
            f"the percentages add up to {round(total)}00%, so they are of each row or column; "
            "give counts, or percentages of the whole"
        )
    return ["The percentages do not add up to 100%, and are divided by their sum."]


def _label(key: Sequence[str]) -> str:
    text = " ".join(" ".join(key).split())[:_LONGEST_LABEL]
    return "".join(character if character.isprintable() else "\ufffd" for character in text) or "(blank)"
