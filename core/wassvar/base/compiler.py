"""From a plain function to its machine code, by way of a cache on disk.

Run as a program, it reads a pickled request from standard input and fills the cache.
"""

import atexit
import contextlib
import hashlib
import importlib
import inspect
import os
import pickle
import subprocess
import sys
import tempfile
import threading
from collections.abc import Callable, Iterator
from importlib.metadata import version
from pathlib import Path
from types import CodeType, FunctionType
from typing import Any

import numpy as np
import platformdirs
from filelock import FileLock

_loading = threading.Lock()
atexit.register(_loading.acquire)  # LLVM may crash if the interpreter ends while a thread is inside it


def machine_code(
    function: Any, arguments: tuple[Any, ...], loading: Callable[[], object]
) -> Callable[..., Any]:
    """The function, compiled for such arguments. Another process compiles, as that holds Python's lock."""
    folder = _cache_folder(function)
    if folder is not None and not (folder / "done").exists():
        request = pickle.dumps((function.__module__, function.__name__, arguments, folder))
        with contextlib.suppress(OSError):  # it is then compiled here
            subprocess.run(
                [sys.executable, "-P", "-m", __name__],
                input=request,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
                env=os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, sys.path))},
                creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
            )
    loading()
    with _loading:
        return _compile(function, arguments, folder)


def _compile(function: Any, arguments: tuple[Any, ...], folder: Path | None) -> Callable[..., Any]:
    """Numba gets copies of the function and of all that it calls, so that the originals stay plain."""
    import numba

    copies: dict[FunctionType, Any] = {}
    for original in _reached(function):
        copy = FunctionType(original.__code__, dict(original.__globals__), argdefs=original.__defaults__)
        copies[original] = numba.njit(nogil=True, error_model="numpy")(copy)
    for original, dispatcher in copies.items():
        for name, value in _globals_read(original):
            if (called := _plain_function(value)) is not None:
                dispatcher.py_func.__globals__[name] = copies[called]
    entry = copies[function]
    if folder is not None:
        settings: Any = numba.config
        usual, settings.CACHE_DIR = settings.CACHE_DIR, str(folder)
        try:
            entry.enable_caching()
        finally:
            settings.CACHE_DIR = usual
    entry.compile(tuple(map(entry.typeof_pyval, arguments)))
    result: Callable[..., Any] = entry
    return result


def _cache_folder(function: FunctionType) -> Path | None:
    """A folder named after all the source and constants that go into the code: Numba looks at one file."""
    source = Path(function.__code__.co_filename)
    digest = hashlib.sha256(repr((sys.version, version("numba"), source, source.stat().st_mtime)).encode())
    for reached in _reached(function):
        digest.update(Path(reached.__code__.co_filename).read_bytes())
        for _, value in _globals_read(reached):
            if isinstance(value, int | float | tuple | np.ndarray):
                digest.update(value.tobytes() if isinstance(value, np.ndarray) else repr(value).encode())
    home = Path(os.environ.get("WASSVAR_CACHE") or platformdirs.user_cache_dir("wassvar", appauthor=False))
    folder = home / f"{function.__name__}-{digest.hexdigest()[:16]}"
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return None
    return folder


def _reached(function: FunctionType) -> list[FunctionType]:
    """The function, and those of this package that it calls, directly or not."""
    reached = [function]
    for caller in reached:
        for _, value in _globals_read(caller):
            if (called := _plain_function(value)) is not None and called not in reached:
                reached.append(called)
    return reached


def _globals_read(function: FunctionType) -> Iterator[tuple[str, object]]:
    codes = [function.__code__]
    for code in codes:
        codes += [inner for inner in code.co_consts if isinstance(inner, CodeType)]
        yield from (
            (name, function.__globals__[name]) for name in code.co_names if name in function.__globals__
        )


def _plain_function(value: Any) -> FunctionType | None:
    function = inspect.unwrap(value) if callable(value) else None
    ours = isinstance(function, FunctionType) and not function.__module__.startswith(("numpy", "scipy"))
    return function if ours else None


def _fill_cache() -> None:
    if sys.platform != "win32":
        os.nice(10)  # a drag goes on meanwhile
    module, name, arguments, folder = pickle.load(sys.stdin.buffer)
    with FileLock(folder / "lock"):  # the window and its workers may ask at the same time
        if not (folder / "done").exists():
            _compile(inspect.unwrap(getattr(importlib.import_module(module), name)), arguments, folder)
            (folder / "done").touch()


if __name__ == "__main__":
    _fill_cache()
