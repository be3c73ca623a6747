"""Checks on the arguments of `Problem`."""

import math
import numbers

import numpy as np

from wassvar.base.arrays import Distribution, Edge, FloatArray
from wassvar.base.checks import place, quote, read_integer, read_list
from wassvar.base.errors import InputError
from wassvar.base.limits import MAX_STATES
from wassvar.base.rationals import Matrix, read_distribution, read_weights


def read_tie_break(value: object, n: int) -> Matrix | None:
    """An n×n matrix of any real weights, or None."""
    if value is None:
        return None
    with place("tie_break"):
        return read_weights(value, n)


def read_cell_labels(value: object) -> tuple[tuple[Edge, ...], ...] | None:
    """Supports, each a list of entries (row, column) counted from 0; or None."""
    if value is None:
        return None
    with place("cell_labels"):
        return tuple(
            tuple(map(_read_edge, read_list(support, "entries"))) for support in read_list(value, "supports")
        )


def _read_edge(value: object) -> Edge:
    indices = [read_integer(index, 0, MAX_STATES - 1) for index in read_list(value, "two indices")]
    if len(indices) != 2:
        raise InputError(f"expected a row and a column, not {quote(value)}")
    return indices[0], indices[1]


def read_time_limit(value: object) -> float | None:
    """A number of seconds, or None."""
    if value is None:
        return None
    if isinstance(value, bool) or not isinstance(value, numbers.Real) or not 0 <= float(value) <= math.inf:
        raise InputError(f"time_limit: expected a number of seconds, not {quote(value)}")
    return float(value)


class Rows:
    """Many distributions, which are checked and normalised a block at a time so that memory stays flat."""

    def __init__(self, values: object, n: int, parameters: int = 0) -> None:
        self.size, self.parameters = n, parameters  # the second is 0 unless the parameters are wanted
        array = np.asarray(values) if hasattr(values, "__array__") and not np.ma.is_masked(values) else None
        if array is not None and array.ndim == 2 and array.shape[1] == n and array.dtype.kind in "iuf":
            self._rows = array
        else:
            with place("μ"):
                self._rows = read_list(values, "distributions")  # type: ignore[assignment]

    def __len__(self) -> int:
        return len(self._rows)

    def exact(self, index: int, start: int = 0) -> Distribution:
        """The row this far from `start`, read as `solve` reads it."""
        return read_distribution(self._rows[start + index], self.size, f"μ in row {start + index + 1}")

    def normalised(self, block: slice) -> FloatArray:
        """These rows divided by their sums: (rows, n)."""
        rows = self._rows[block]
        if _are_plain(rows, self.size):
            masses = np.array(rows, dtype=float)
            with np.errstate(all="ignore"):
                totals = masses.sum(axis=1, keepdims=True)
            if masses.min() >= 0 and totals.min() > 1e-290 and totals.max() < math.inf:
                masses /= totals
                return masses
        return np.array([self.exact(index) for index in range(len(self))[block]], dtype=float)


def _are_plain(rows: object, n: int) -> bool:
    """Whether these are rows of n numbers that mean the same in double precision."""
    if isinstance(rows, np.ndarray):
        return rows.dtype.kind in "iu" or rows.dtype == np.float64
    return isinstance(rows, list | tuple) and all(
        isinstance(row, list | tuple)
        and len(row) == n
        and all(type(x) is float or (type(x) is int and abs(x) < 2**62) for x in row)
        for row in rows
    )
