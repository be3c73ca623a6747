"""Proving a provisional answer in a worker, once μ has come to rest."""

from dataclasses import replace

from PySide6.QtCore import QObject, QTimer, Signal

from wassvar.solution import Solution
from wassvar_gui.jobs import tasks
from wassvar_gui.jobs.pool import WorkerPool

REST_MS = 120
"""μ counts as at rest when it has been still this long, even with the mouse button down."""
BOUND_SECONDS = 120.0
"""How long a bound is worked on before the answer is left as an interval."""


class Refinement(QObject):
    """The interval narrows while the worker runs. If it stops short, `obstacle` says why until μ moves."""

    improved = Signal(object)  # a better Solution for the same μ
    rested = Signal()  # μ has stopped moving, and its solution will not be improved
    changed = Signal()  # `busy` or `obstacle`

    def __init__(self, workers: WorkerPool, parent: QObject) -> None:
        super().__init__(parent)
        self._workers = workers
        self.worker = workers.named("bounds", "Proving the distance…", resident=True)
        self.obstacle = ""
        self._solution: Solution | None = None
        self._running = False
        self._rest = QTimer(self, singleShot=True)
        self._rest.timeout.connect(self.resume)
        self.worker.busy_changed.connect(self._notice_cancel)

    @property
    def busy(self) -> bool:
        return self.worker.busy

    def follow(self, solution: Solution, *, moving: bool) -> None:
        """Drop the work on the last solution, and refine this one: after a pause if μ is still `moving`."""
        self._solution, self.obstacle, self._running = solution, "", False
        self.worker.drop()
        self._rest.start(REST_MS if moving else 0)

    def hurry(self) -> None:
        """μ is known to be at rest, so there is no need to wait and see."""
        if self._rest.isActive():
            self._rest.start(0)

    def resume(self, seconds: float = BOUND_SECONDS) -> None:
        """Work on the proof for at most this long."""
        solution = self._solution
        if solution is None or solution.problem.is_sketch or self._workers.closed:
            return
        if solution.complete:
            self.rested.emit()
            return
        self.obstacle, self._running = "", True
        job = (tasks.final_answer, solution.problem, solution.mu, seconds)
        self.worker.submit(*job, done=self._finish, failed=self._stop, progress=self._improve)

    def _improve(self, solution: Solution) -> None:
        """Keep the best of both ends, so that the interval never widens when a search starts again."""
        if self._solution is not None and not solution.complete:
            both = (solution, self._solution)
            best = min(both, key=lambda each: each.distance)
            bound = max(each.lower_bound or 0.0 for each in both)
            solution = replace(best, lower_bound=min(bound, best.distance), notes=solution.notes)
        self._solution = solution
        self.improved.emit(solution)

    def _finish(self, solution: Solution) -> None:
        self._improve(solution)
        self._stop("" if solution.complete else "The proof did not finish.")

    def _stop(self, obstacle: object) -> None:
        self.obstacle, self._running = str(obstacle), False
        self.rested.emit()

    def _notice_cancel(self) -> None:
        if self._running and not self.busy:
            self._stop("The proof was cancelled.")
        self.changed.emit()
