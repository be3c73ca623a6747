"""Giving memory back after a change of problem."""

import contextlib
import ctypes
import gc
import sys

from wassvar.base.caches import clear_caches


def trim_heap() -> None:
    """glibc keeps freed pages that lie between live ones, so each new problem would add to the process."""
    if sys.platform == "linux":
        with contextlib.suppress(OSError, AttributeError):
            ctypes.CDLL(None).malloc_trim(0)


def forget_problems() -> None:
    """Empty the caches whose keys would keep every earlier problem alive."""
    clear_caches()
    gc.collect()
    trim_heap()
