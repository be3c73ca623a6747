"""CSV that a spreadsheet opens without running anything."""

import csv
import io
from collections.abc import Iterable

from wassvar.base.numerals import is_number


def csv_text(rows: Iterable[Iterable[object]], delimiter: str = ",") -> str:
    """Write rows as CSV, with an apostrophe before any text that a spreadsheet would take for a formula.

    >>> csv_text([["=1+1", "-2.5", "a,b"]])
    '\\'=1+1,-2.5,"a,b"\\r\\n'
    """
    stream = io.StringIO()
    csv.writer(stream, delimiter=delimiter).writerows(map(_inert, row) for row in rows)
    return stream.getvalue()


def _inert(cell: object) -> object:
    if isinstance(cell, str) and cell.lstrip().startswith(("=", "+", "-", "@")) and not is_number(cell):
        return "'" + cell
    return cell
