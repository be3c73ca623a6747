"""The `wassvar` program: it runs one command, and turns what goes wrong into a message and a status."""

import atexit
import contextlib
import gc
import importlib
import io
import os
import sys
from collections.abc import Callable, Sequence

from wassvar.base.errors import InputError
from wassvar_gui.cli.arguments import parse_arguments

BAD_INPUT = 2
INTERRUPTED = 130
PIPE_CLOSED = 141


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command line, by default the process's own, and return the exit status."""
    # The arrays are small: more threads only cost time at launch, and compete with the drawing.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # μ and √ must not fail in a legacy code page
            stream.reconfigure(encoding=None if stream.isatty() else "utf-8", errors="backslashreplace")
    return guarded(lambda: _run(sys.argv[1:] if argv is None else argv))


def guarded(command: Callable[[], int]) -> int:
    """Run a command and return its exit status, with a message in place of a traceback for a refusal."""
    try:
        status = command()
        if sys.stdout is not None:
            sys.stdout.flush()
    except InputError as error:
        return _fail(str(error), BAD_INPUT)
    except KeyboardInterrupt:
        return _fail("interrupted", INTERRUPTED)
    except MemoryError:
        return _fail("there is not enough memory for this", BAD_INPUT)
    except BrokenPipeError:
        _drop_output()
        return PIPE_CLOSED
    except OSError as error:
        _drop_output()
        return _fail(f"{error.filename or 'cannot write the output'}: {error.strerror or error}", BAD_INPUT)
    return status


def _run(argv: Sequence[str]) -> int:
    arguments = parse_arguments(argv)
    # Searching the modules' objects for cycles, as they load and at the exit, would take a tenth of a solve.
    atexit.register(gc.freeze)
    gc.disable()
    try:
        command = importlib.import_module(f"wassvar_gui.cli.{arguments.command}")
    finally:
        gc.enable()
    status: int = command.run(arguments)
    return status


def _fail(message: str, status: int) -> int:
    print(f"wassvar: {message}", file=sys.stderr)
    return status


def _drop_output() -> None:
    """Discard output that cannot be written, or Python would complain again as it exits."""
    with contextlib.suppress(OSError):
        sys.stdout.flush()
        return
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
