"""Which files hold tables, and how large these may be."""

import os
import re
from contextlib import suppress

from wassvar.base.errors import InputError
from wassvar.base.storage import MEGABYTE, PathLike

DATA_ENDINGS = (".csv", ".tsv", ".txt", ".xlsx", ".tab", ".dat", ".hwe", ".hardy")

MAX_DATA_BYTES = 100 * MEGABYTE
MAX_UNPACKED_BYTES = 500 * MEGABYTE
MAX_ROWS = 3_000_000
MAX_COLUMNS = 2_000
MAX_CELLS = 25_000_000
MAX_DISTINCT_COUNTS = 100_000


def check_size(rows: int, columns: int) -> None:
    """Refuse a table past the limits, before memory is spent on it."""
    for size, limit, noun in (
        (rows, MAX_ROWS, "rows"),
        (columns, MAX_COLUMNS, "columns"),
        (rows * columns, MAX_CELLS, "cells"),
    ):
        if size > limit:
            raise InputError(f"the table passes the limit of {limit:,} {noun}")


def is_table_file(path: PathLike) -> bool:
    """Whether a file has the ending of a table, and is no scene that was saved under such a name."""
    if not (os.fspath(path).lower().endswith(DATA_ENDINGS) and os.path.isfile(path)):
        return False
    with suppress(OSError), open(path, "rb") as file:
        start = file.read(2000).replace(b"\0", b"")
        return not (
            start.lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n").startswith(b"{")
            and re.search(b'"(wassvar|model)"', start)
        )
    return True
