"""What happens to an exception that nothing has caught: it is logged and shown, and the window lives on."""

import logging
import sys
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from logging.handlers import RotatingFileHandler
from types import TracebackType

from PySide6.QtCore import QTimer

from wassvar_gui.state import folders

LOG_BYTES = 500_000
QUIET_MS = 5000
"""An error is not reported again for this long: one in a paint would otherwise repeat with every frame."""

log = logging.getLogger("wassvar_gui")


@contextmanager
def report_errors(show: Callable[[str], object]) -> Iterator[None]:
    """Within the block, log to the application's file and pass `show` one line for each error."""
    recent: set[str] = set()

    def report(kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        where = "".join(traceback.format_tb(trace)[-1:]) + kind.__name__
        if where not in recent:
            recent.add(where)
            QTimer.singleShot(QUIET_MS, lambda: recent.discard(where))
            log.error("An unexpected error.", exc_info=(kind, error, trace))
            summary = f"{kind.__name__}: {error}"
            QTimer.singleShot(0, lambda: show(summary))  # not from within a paint

    handlers = _handlers()
    for handler in handlers:
        handler.setFormatter(logging.Formatter("%(asctime)s %(levelname)s %(message)s"))
        log.addHandler(handler)
    former, sys.excepthook = sys.excepthook, report
    try:
        yield
    finally:
        sys.excepthook = former
        for handler in handlers:
            log.removeHandler(handler)
            handler.close()


def _handlers() -> list[logging.Handler]:
    handlers: list[logging.Handler] = [logging.StreamHandler()]
    with suppress(OSError):  # a home folder that cannot be written leaves standard error
        folders.home().mkdir(parents=True, exist_ok=True)
        handlers.append(RotatingFileHandler(folders.log_path(), "a", LOG_BYTES, 1, "utf-8", errors="replace"))
    return handlers
