"""One μ from a file or a paste."""

import os
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from wassvar.arrays import Distribution
from wassvar.checks import counted, place, quote
from wassvar.errors import InputError
from wassvar.files.data.layouts import Records, records_in
from wassvar.files.data.matching import Matching, match_states
from wassvar.files.data.measures import without_derived
from wassvar.files.data.numerals import MIXED_PERCENTAGES, Numerals
from wassvar.files.data.sheets import Sheet, sheets_in_file, sheets_in_text
from wassvar.files.data.sizes import MAX_DATA_BYTES, MAX_DISTINCT_COUNTS
from wassvar.files.data.tables import Column, Table, tables_in
from wassvar.files.data.totals import without_last_total, without_totals
from wassvar.files.storage import PathLike, read_file
from wassvar.rationals import read_distribution, read_number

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
    faults = []
    for sheet in filter(lambda sheet: sheet.rows, sheets):
        try:
            data = _read_sheet(sheet, states)
        except InputError as fault:
            faults.append(f"sheet {quote(sheet.name)}: {fault}" if sheet.name else str(fault))
        else:
            return (
                replace(data, notes=(*data.notes, f"The sheet is {quote(sheet.name)}."))
                if sheet.name
                else data
            )
    raise InputError(faults[0] if faults else "there are no data")


def _read_sheet(sheet: Sheet, states: Sequence[str]) -> Data:
    faults = []
    for table in tables_in(sheet, states):
        try:
            return _read_table(table, states)
        except InputError as fault:
            faults.append(fault)
    raise faults[0]


def _read_table(table: Table, states: Sequence[str]) -> Data:
    records, remarks = _records(table, states)
    values = _values(records, table.decimal_mark)
    matching = match_states(records, states)
    cells = [column.cells for column in matching.variables]
    counts, labels, missing = [Fraction(0)] * len(states), [""] * len(states), 0
    for record, repeats in Counter(zip(*cells, *filter(None, [records.counts]), strict=True)).items():
        key = record[: len(cells)]
        if key not in matching.states:
            missing += repeats
            continue
        state = matching.states[key]
        counts[state] = read_number(counts[state] + repeats * (values[record[-1]] if values else 1))
        labels[state] = labels[state] or _label(key)
    read_distribution(counts, what="the counts")

    found = [bool(label) for label in labels]
    notes = [*_reading_notes(records, matching, missing, sum(found)), *remarks]
    if absent := [quote(state) for state, seen in zip(states, found, strict=True) if not seen]:
        notes.append(f"Nothing was found for {', '.join(absent)}.")
    notes += _percentage_notes(values, sum(counts, Fraction(0)))
    labelled = any(map(matching.uses, records.variables))
    return Data(tuple(counts), tuple(labels) if labelled else ("",) * len(states), tuple(notes))


def _records(table: Table, states: Sequence[str]) -> tuple[Records, tuple[str, ...]]:
    """The table's records, with notes on what was left out."""
    body = without_derived(without_totals(table, states), states)
    records = records_in(body, states)
    if records.counts is None and table.height > body.height != (whole := without_last_total(table)).height:
        return records_in(whole, states), whole.notes
    return records, body.notes


def _reading_notes(records: Records, matching: Matching, missing: int, states_found: int) -> list[str]:
    notes = [f"Read {records.layout}, matched to the states {matching.method}."]
    if records.counts is None and matching.method != "by name":
        notes.append("Labels that are not the states' names were sorted; name the states for another order.")
    if ignored := [_title(c) for c in records.variables if not matching.uses(c) and len(set(c.cells)) > 1]:
        summed = records.counts and len(records.numbers) - missing > states_found
        listed = ", ".join(ignored[:8]) + ", …" * (len(ignored) > 8)
        notes.append(f"{'Summed over' if summed else 'Made no use of'} {listed}.")
    if missing:
        notes.append(f"Left out {counted(missing, 'row')} with a missing value.")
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
