"""Reading a `Table` from a file, a pasted text, an array or a data frame."""

import os
from collections.abc import Callable, Iterable, Iterator
from contextlib import nullcontext
from dataclasses import dataclass, replace
from functools import partial
from typing import TypeVar

from wassvar.base.checks import place, quote
from wassvar.base.storage import PathLike, read_file
from wassvar.tables.reading.frames import table_of_object
from wassvar.tables.reading.grids import ColumnGrid, grids_in
from wassvar.tables.reading.layouts import tables_in
from wassvar.tables.reading.sheets import Sheet, first_success, sheets_in_file, sheets_in_text
from wassvar.tables.sizes import MAX_DATA_BYTES
from wassvar.tables.table import ReadOptions, Table

Used = TypeVar("Used")
Use = Callable[[Table, bool], Used]
"""A function of a table and of whether that is its sheet's likeliest reading. It may raise InputError."""


@dataclass(frozen=True)
class Pasted:
    """A text that is itself the table, and not the name of a file."""

    text: str


def read_table(source: object, options: ReadOptions, use: Use[Used]) -> Used:
    """Pass each possible reading of the source to `use`, and return the first result that is no refusal.

    There are several readings for the sheets of a workbook, and where a text leaves open what separates
    its cells, or whether a row or a column of numbers holds labels or totals. If all are refused, the
    error is that of the likeliest.
    """
    if isinstance(source, Pasted | str | os.PathLike):
        with nullcontext() if isinstance(source, Pasted) else place(os.fspath(source)):
            return _first_reading(_sheets(source), options, use)
    return use(table_of_object(source, options).with_options(options), True)


def numeric_headings(source: PathLike | Pasted) -> list[str]:
    """The headings of the columns of numbers, any of which `ReadOptions.counts` may name."""
    grids = (grid for sheet in _sheets(source) for grid in grids_in(sheet))
    return next(([column.heading for column in grid.amounts if column.heading] for grid in grids), [])


def _sheets(source: PathLike | Pasted) -> Iterator[Sheet]:
    if isinstance(source, Pasted):
        return sheets_in_text(source.text)
    return sheets_in_file(read_file(source, MAX_DATA_BYTES))


def _first_reading(sheets: Iterable[Sheet], options: ReadOptions, use: Use[Used]) -> Used:
    def from_sheet(numbered: tuple[int, Sheet]) -> Used:
        number, sheet = numbered
        if sheet.name:
            sheet = replace(sheet, notes=(f"The sheet is {quote(sheet.name)}.",))
        with place(f"sheet {quote(sheet.name)}") if sheet.name else nullcontext():
            return first_success(
                partial(from_grid, bool(sheet.name) or not number), enumerate(grids_in(sheet))
            )

    def from_grid(likeliest: bool, numbered: tuple[int, ColumnGrid]) -> Used:
        likeliest &= not numbered[0]
        tables = enumerate(tables_in(numbered[1], options))
        return first_success(
            lambda each: use(each[1].with_options(options), likeliest and not each[0]), tables
        )

    return first_success(from_sheet, enumerate(sheets))
