"""Slow work in another process, where it holds no lock of ours and can be stopped at any moment."""

import logging
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from PySide6.QtCore import QObject, Qt, QTimer, Signal

from wassvar.base.errors import InputError
from wassvar_gui.jobs.pickles import decode, encode
from wassvar_gui.jobs.process import WorkerProcess

PATIENCE_MS = 700
"""A replaced job may run on this long, since finishing is often quicker than starting a new process."""

log = logging.getLogger(__name__)


class JobError(RuntimeError):
    """A job failed for another reason than bad input."""


@dataclass(eq=False)
class _Job:
    function: Callable[..., Any]
    arguments: tuple[Any, ...]
    done: Callable[[Any], object] | None
    failed: Callable[[Exception], object] | None
    progress: Callable[..., object] | None
    shared: object
    wanted: bool = True


class Worker(QObject):
    """One process that runs one job at a time. A new job replaces the last, whose result is dropped.

    The process starts with a job, and ends after `idle_ms` without one. `shared` is a large value, in
    practice the Problem, that crosses to the process once however many jobs and results refer to it.
    """

    busy_changed = Signal()
    _heard = Signal(object, str, object)

    def __init__(self, parent: QObject | None = None, idle_ms: int | None = None) -> None:
        super().__init__(parent)
        self.shared: object = None
        self._sent: object = None
        self._process: WorkerProcess | None = None
        self._running: _Job | None = None
        self._waiting: _Job | None = None
        self._warm_up: _Job | None = None
        self._closed = False
        self._heard.connect(self._read, Qt.ConnectionType.QueuedConnection)
        self._patience = QTimer(self, singleShot=True, interval=PATIENCE_MS)
        self._patience.timeout.connect(self._restart)
        self._idle = QTimer(self, singleShot=True, interval=idle_ms or 0)
        if idle_ms is not None:
            self._idle.timeout.connect(self.retire)

    @property
    def busy(self) -> bool:
        """Whether a result is awaited."""
        running = self._running
        return self._waiting is not None or (running is not None and running.wanted)

    @property
    def process_id(self) -> int | None:
        return None if self._process is None else self._process.id

    def submit(
        self,
        function: Callable[..., Any],
        *arguments: Any,
        done: Callable[[Any], object],
        failed: Callable[[Exception], object] | None = None,
        progress: Callable[..., object] | None = None,
    ) -> None:
        """Call a module-level function in the process, then `done` with its result in this thread.

        `failed` gets an InputError or a JobError; without it, the error is raised in the event loop.
        With `progress`, the function is given a keyword `progress` whose calls are passed on to it.
        A job that is replaced stops at such a call, and so keeps its process.
        """
        if self._closed:
            return
        self._abandon_running()
        self._waiting = _Job(function, arguments, done, failed, progress, self.shared)
        self._advance()
        self.busy_changed.emit()

    def warm(self, function: Callable[[], object]) -> None:
        """Start the process now, and call `function` in it and in any that replaces it, to load modules."""
        self._warm_up = _Job(function, (), None, None, None, None, wanted=False)
        if self._process is None and not self._closed:
            self._send(self._warm_up)

    def drop(self) -> None:
        """Forget the job, but keep the process if the job ends soon."""
        if self.busy:
            self._waiting = None
            self._abandon_running()
            self.busy_changed.emit()

    def cancel(self) -> None:
        """Forget the job and end its process at once."""
        if self._running is not None:
            self._waiting = None
            self._kill()
            self.busy_changed.emit()

    def retire(self) -> None:
        """End the process if it is idle. The next job starts another."""
        if self._running is None:
            self._kill()

    def close(self) -> None:
        """End the process for good."""
        self._closed = True
        self._waiting = None
        self._kill()

    def _abandon_running(self) -> None:
        if self._process is not None and self._running is not None and self._running.wanted:
            self._running.wanted, self._process.stopping = False, True
            self._patience.start()

    def _advance(self) -> None:
        if self._running is None and self._waiting is not None:
            job, self._waiting = self._waiting, None
            self._send(job)

    def _send(self, job: _Job) -> None:
        if self._process is None or not self._process.alive:
            self._kill()
            try:
                self._process = WorkerProcess(self._heard.emit)
            except OSError as error:
                failure = JobError(f"No process could be started for the computation: {error}")
                QTimer.singleShot(0, self, lambda: self._fail(job, failure))
                return
        message, needs_shared = encode((job.function, job.arguments, job.progress is not None), job.shared)
        shared = None
        if needs_shared and self._sent is not job.shared:
            shared, self._sent = encode(job.shared)[0], job.shared
        self._running = job
        self._process.send(shared, message)

    def _kill(self) -> None:
        process, self._process = self._process, None
        self._running = self._sent = None
        self._patience.stop()
        if process is not None:
            process.kill()

    def _restart(self) -> None:
        self._kill()
        self._advance()
        if self._process is None and self._warm_up is not None:
            self._send(self._warm_up)

    def _read(self, process: WorkerProcess, kind: str, body: bytes) -> None:
        job, value = self._running, None
        if process is not self._process or job is None:
            return
        if kind == "lost":
            self._kill()
        elif job.wanted:
            try:
                value = decode(body, self._sent)
            except Exception as error:
                self._kill()
                kind, value = "crashed", f"The result could not be read: {error!r}"
        if kind != "progress":
            self._finish(job, kind, value)
        elif value is not None and job.progress is not None:
            job.progress(*value)

    def _finish(self, job: _Job, kind: str, value: Any) -> None:
        self._running = None
        self._patience.stop()
        self._idle.start()
        self._advance()
        if not job.wanted:
            return
        try:
            if kind == "refused":
                self._fail(job, InputError(value))
            elif kind == "lost":
                self._fail(
                    job, JobError("The computation stopped unexpectedly; it may have run out of memory.")
                )
            elif kind == "crashed":
                log.error("A background job failed.\n%s", value)
                self._fail(job, JobError(value.strip().splitlines()[-1]))
            elif job.done is not None:
                job.done(value)
        finally:
            self.busy_changed.emit()

    @staticmethod
    def _fail(job: _Job, error: Exception) -> None:
        if job.failed is not None:
            job.failed(error)
        elif job.wanted:
            raise error
