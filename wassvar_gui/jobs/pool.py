"""The worker processes of one window, each under a name."""

from PySide6.QtCore import QObject, Signal

from wassvar_gui.jobs.workers import Worker

IDLE_MS = 30_000


class WorkerPool(QObject):
    """Makes each worker when it is first asked for, and ends them all together."""

    busy_changed = Signal()  # a job that the status bar announces has begun or ended

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.closed = False
        self._shared: object = None
        self._workers: dict[str, Worker] = {}
        self._activities: dict[Worker, str] = {}

    def named(self, name: str, activity: str = "", *, resident: bool = False) -> Worker:
        """The worker of this name. With an `activity`, the status bar shows that and Cancel during a job.

        Its process ends when it has long been idle, unless it is `resident` because drags wait for it.
        """
        if name not in self._workers:
            worker = self._workers[name] = Worker(self, None if resident else IDLE_MS)
            worker.shared = self._shared
            if activity:
                self._activities[worker] = activity
                worker.busy_changed.connect(self.busy_changed)
            if self.closed:
                worker.close()
        return self._workers[name]

    @property
    def activity(self) -> str:
        """What the user is waiting for, if anything."""
        return next((text for worker, text in self._activities.items() if worker.busy), "")

    def share(self, value: object) -> None:
        """Name the large value, in practice the Problem, that crosses to each process only once."""
        self._shared = value
        for worker in self._workers.values():
            worker.shared = value

    def cancel(self) -> None:
        """Stop the jobs that the status bar announces."""
        for worker in self._activities:
            worker.cancel()

    def close(self) -> None:
        self.closed = True
        for worker in self._workers.values():
            worker.close()
