"""Inner loops that Numba compiles, without anyone having to wait for it.

Loading Numba takes about a second, and compiling a loop for the first time takes many. So a function
marked `@compiled` first runs as the plain Python that it is. Once that has cost some time, another process
compiles it into the user's cache folder, a thread loads the result, and later calls run the machine code.

Such a function may call other plain or marked functions of this package by their bare names, and read
constants of its module. It must give the same result either way: divide NumPy's floats where the divisor
may be zero, and do not count on integers wrapping round. Keep the types of its arguments steady (dtype,
contiguity, writability), since each new combination is compiled on the spot.

The environment variable WASSVAR_COMPILE may be `always` (wait for the machine code) or `never`, and
WASSVAR_CACHE names another cache folder.
"""

import os
import threading
import time
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import update_wrapper
from typing import Any, Generic, ParamSpec, TypeVar

import numpy as np

Arguments = ParamSpec("Arguments")
Returned = TypeVar("Returned")

PATIENCE = 0.3
"""Seconds spent in a function as plain Python, after which Numba is worth loading for it."""

_PATIENCE_ONCE_LOADED = 0.02


@dataclass
class _PlainTime:
    """The time that each function has taken as plain Python, and how much is put up with."""

    patience: float = PATIENCE
    spent: defaultdict[object, float] = field(default_factory=lambda: defaultdict(float))
    numba_is_loaded: bool = False

    def is_used_up(self, function: object, seconds: float) -> bool:
        """Add the time of one call."""
        self.spent[function] += seconds
        return self.spent[function] > (_PATIENCE_ONCE_LOADED if self.numba_is_loaded else self.patience)


_plain_time = _PlainTime()


class Compiled(Generic[Arguments, Returned]):
    """A function that runs as machine code once that is loaded, and as plain Python until then."""

    def __init__(self, function: Callable[Arguments, Returned]) -> None:
        update_wrapper(self, function)
        self.function = function
        self._machine_code: Callable[Arguments, Returned] | None = None
        self._loader: threading.Thread | None = None
        self._compiled = threading.Event()  # the machine code is on the disk, and only has to be loaded

    def __call__(self, *args: Arguments.args, **kwargs: Arguments.kwargs) -> Returned:
        if self._machine_code is None and os.environ.get("WASSVAR_COMPILE") == "always":
            self.load(*args)
        if self._machine_code is not None:
            return self._machine_code(*args, **kwargs)
        start = time.perf_counter()
        with np.errstate(all="ignore"):
            result = self.function(*args, **kwargs)
        seconds = time.perf_counter() - start
        if _plain_time.is_used_up(self, seconds) or self._loader is not None:
            # A busy thread would starve the loader of Python's lock, and stretch its second into ten.
            self.load(*args, timeout=min(4 * seconds, 0.2) if self._compiled.is_set() else 0)
        return result

    @property
    def loaded(self) -> bool:
        """Whether calls run the machine code."""
        return self._machine_code is not None

    def load(self, *args: Any, timeout: float | None = None) -> bool:
        """Load the machine code for arguments like these, and say whether it came within `timeout` seconds.

        The loading goes on in the background after that. If it fails, the function stays plain Python.
        """
        if self._loader is None and os.environ.get("WASSVAR_COMPILE") != "never":
            self._loader = threading.Thread(target=self._load, args=args, daemon=True)
            self._loader.start()
        if self._loader is not None:
            self._loader.join(timeout)
        return self.loaded

    def _load(self, *args: Any) -> None:
        from wassvar.base.compiler import machine_code

        self._machine_code = machine_code(self.function, args, self._compiled.set)
        _plain_time.numba_is_loaded = True


def compiled(function: Callable[Arguments, Returned]) -> Compiled[Arguments, Returned]:
    """Mark a function at the top of a module as an inner loop."""
    return Compiled(function)


def count_time_afresh(patience: float = PATIENCE) -> None:
    """Begin a new piece of work. Numba takes some 60 MB, which many small ones are not worth."""
    _plain_time.patience = patience
    _plain_time.spent.clear()
