"""How large a table may be."""

from wassvar.base.errors import InputError
from wassvar.base.storage import MEGABYTE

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
