"""A `Table` from an array, a mapping, or a pandas series or data frame. pandas is never imported."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import chain, product, repeat
from string import ascii_uppercase
from typing import Any

import numpy as np

from wassvar.base.checks import place, quote
from wassvar.base.errors import InputError
from wassvar.base.labelled import is_default_axis
from wassvar.base.rationals import read_number
from wassvar.tables.reading.grids import ColumnGrid, GridColumn
from wassvar.tables.reading.layouts import tables_in
from wassvar.tables.reading.records import observed_table
from wassvar.tables.sizes import check_size
from wassvar.tables.table import Order, ReadOptions, Table, TableAxis


def table_of_object(source: Any, options: ReadOptions) -> Table:
    """The table of an array of counts, or of a data frame, which is read as its CSV file would be."""
    if isinstance(source, Mapping):
        if all(isinstance(column, Sequence) or np.ndim(column) > 0 for column in source.values()):
            return _of_columns(
                [GridColumn(str(name), _texts(column)) for name, column in source.items()], options
            )
        return _of_columns(
            [*_labels(list(source), ()), GridColumn("count", _texts(source.values()))], options
        )
    if hasattr(source, "columns") and not hasattr(source, "index"):  # such as a frame of Polars
        return table_of_object({name: list(source[name]) for name in source.columns}, options)
    if not hasattr(source, "dtypes"):
        return _of_array(source)
    frame = source if hasattr(source, "columns") else source.to_frame(_series_name(source))
    if is_default_axis(frame.index) and is_default_axis(frame.columns):
        return _of_array(np.asarray(source))
    index, columns = frame.index, frame.columns
    is_row_number = index.names == [None] and index.dtype.kind == "i" and columns.names == [None]
    labels = [] if is_row_number else _labels(list(index), index.names)
    values = []
    for k, heading in enumerate(columns):
        *outer, inner = _texts(heading if isinstance(heading, tuple) else [heading])
        above = (*outer[::-1], str(columns.names[-1] or "") * (k == 0))
        series = frame.iloc[:, k]
        values.append(GridColumn(inner, _texts(series), above, is_label=series.dtype.kind not in "iuf"))
    if labels:
        labels[-1] = replace(labels[-1], above=(*(str(name or "") for name in columns.names[-2::-1]), ""))
    parts = [axis.get_level_values(k) for axis in (index, columns) for k in range(axis.nlevels)]
    categories = {
        str(part.name): part.dtype for part in [*parts, *(frame.iloc[:, k] for k in range(len(columns)))]
    }
    table = _of_columns([*labels, *values], options)
    return replace(
        table, axes=tuple(_with_categories(axis, categories.get(axis.name)) for axis in table.axes)
    )


def _series_name(series: Any) -> object:
    """The heading for a series. One with labels and numbers holds counts, whatever it is called."""
    return "count" if series.dtype.kind in "iuf" and not is_default_axis(series.index) else series.name or 0


def _labels(keys: Sequence[object], names: Sequence[object]) -> list[GridColumn]:
    """The keys of a mapping or of an index as columns: one for each part of a key that is a tuple."""
    rows = [key if isinstance(key, tuple) else (key,) for key in keys]
    if len(set(map(len, rows))) > 1:
        raise InputError("the keys differ in length; give each a level of every variable")
    return [
        GridColumn(str(name or ""), _texts(part), is_label=True)
        for name, part in zip(chain(names, repeat("")), zip(*rows, strict=True), strict=False)
    ]


def _of_columns(columns: Sequence[GridColumn], options: ReadOptions) -> Table:
    heights = {len(column.cells) for column in columns}
    if len(heights) != 1 or 0 in heights:
        raise InputError("there are no data" if heights <= {0} else "the columns differ in length")
    check_size(height := heights.pop(), len(columns))
    grid = ColumnGrid(tuple(columns), range(1, height + 1), ".")
    if len(columns) == 1 and not columns[0].numeric:
        return observed_table(grid, columns)
    return next(tables_in(grid, options))


def _with_categories(axis: TableAxis, kind: Any) -> TableAxis:
    """The variable with the levels and the order of a pandas categorical type, if `kind` is one."""
    levels = _texts(getattr(kind, "categories", ()))
    if not levels or not set(axis.levels) <= set(levels) or (not kind.ordered and levels == sorted(levels)):
        return axis
    if not kind.ordered:
        return replace(
            axis, levels=tuple(level for level in levels if level in axis.levels), order=Order.FILE
        )
    return replace(axis, levels=tuple(levels), order=Order.STATED, ordered=True)


def _texts(values: Any) -> list[str]:
    texts = ("" if value is None else str(value).strip() for value in values)
    return [text.removesuffix(".0") if text[-2:] == ".0" and text[:-2].isdigit() else text for text in texts]


def _of_array(source: object) -> Table:
    if not isinstance(source, Sequence) and not hasattr(source, "__array__"):
        raise InputError(f"expected a path, an array or a data frame, not {quote(source)}")
    array = source if isinstance(source, np.ndarray) else np.array(source, dtype=object)
    if any(isinstance(entry, list | tuple) for entry in array.flat):
        raise InputError("the rows of the table differ in length")
    if not array.size or not 0 < array.ndim <= len(ascii_uppercase):
        raise InputError(f"expected a table of counts, not an array of shape {quote(array.shape)}")
    check_size(array.size, 1)
    with place("the table"):
        counts = [read_number(entry) for entry in array.ravel()]
        if min(counts) < 0:
            raise InputError(f"{min(counts)} is negative")
    names = ("row", "column") if array.ndim == 2 else ascii_uppercase
    axes = [
        TableAxis(name, tuple(str(k + 1) for k in range(size)), Order.NATURAL, labelled=False)
        for name, size in zip(names, array.shape, strict=False)
    ]
    cells = product(*(axis.levels for axis in axes))
    return Table(
        tuple(axes), dict(zip(cells, counts, strict=True)), f"a {'×'.join(map(str, array.shape))} table"
    )
