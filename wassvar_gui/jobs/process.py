"""A spawned process, and the thread that waits on its pipe so that the window never does."""

import multiprocessing
import os
import queue
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from types import ModuleType

from wassvar_gui.jobs import worker_main

ENVIRONMENT = {
    "OPENBLAS_NUM_THREADS": "1",
    "OMP_NUM_THREADS": "1",
    "PYTHONSAFEPATH": "1",  # a user's own random.py in the working folder must not be imported
    "QT_MAC_DISABLE_FOREGROUND_APPLICATION_TRANSFORM": "1",  # or an export gets the focus on macOS
}


class WorkerProcess:
    """Calls `heard(self, kind, pickle)`, from another thread, with each reply; "lost" if the process dies."""

    def __init__(self, heard: Callable[["WorkerProcess", str, bytes], object]) -> None:
        context = multiprocessing.get_context("spawn")
        self._pipe, far_end = context.Pipe()
        self._process = context.Process(target=worker_main.main, args=(far_end,), daemon=True)
        with far_end, _spawning():
            self._process.start()
        self.id = self._process.pid
        self.stopping = False  # set this to ask the running job to stop when it next sends progress
        self._heard = heard
        self._requests: queue.SimpleQueue[tuple[bytes | None, bytes] | None] = queue.SimpleQueue()
        self._thread = threading.Thread(target=self._converse, daemon=True)
        self._thread.start()

    @property
    def alive(self) -> bool:
        return self._process.is_alive()

    def send(self, shared: bytes | None, job: bytes) -> None:
        """Start a job, with a new shared value if there is one."""
        self.stopping = False
        self._requests.put((shared, job))

    def kill(self) -> None:
        self._requests.put(None)
        self._process.kill()
        self._process.join(2)
        self._thread.join(2)

    def _converse(self) -> None:
        # A RuntimeError says that the listener has been deleted.
        with self._pipe, suppress(RuntimeError):
            try:
                while (request := self._requests.get()) is not None:
                    self._pipe.send(("run", *request))
                    kind = "progress"
                    while kind == "progress":
                        kind, body = self._pipe.recv()
                        if kind == "progress" and self.stopping:
                            self._pipe.send(("stop", None, None))
                        self._heard(self, kind, body)
            except (EOFError, OSError):
                self._heard(self, "lost", b"")


@contextmanager
def _spawning() -> Iterator[None]:
    """Set the child's environment, and hide the main script, which the child would otherwise run again."""
    script, sys.modules["__main__"] = sys.modules["__main__"], ModuleType("__main__")
    former = {name: os.environ[name] for name in ENVIRONMENT if name in os.environ}
    os.environ.update(ENVIRONMENT)
    try:
        yield
    finally:
        sys.modules["__main__"] = script
        for name in ENVIRONMENT:
            del os.environ[name]
        os.environ.update(former)
