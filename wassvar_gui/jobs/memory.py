"""Giving memory back after a change of problem."""

import contextlib
import ctypes
import gc
import sys


def trim_heap() -> None:
    """glibc keeps freed pages that lie between live ones, so each new problem would add to the process."""
    if sys.platform == "linux":
        with contextlib.suppress(OSError, AttributeError):
            ctypes.CDLL(None).malloc_trim(0)


def forget_problems() -> None:
    """Empty the caches of the algebra, whose keys would keep every earlier problem alive."""
    for name, module in list(sys.modules.items()):
        if name.startswith("wassvar.algebra."):
            for value in vars(module).values():
                if hasattr(value, "cache_clear"):
                    value.cache_clear()
    gc.collect()
    trim_heap()
