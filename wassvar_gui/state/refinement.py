"""Proving a provisional answer in a worker, once μ has come to rest."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, QTimer, Signal

from wassvar.solution import Solution
from wassvar_gui.jobs import tasks
from wassvar_gui.jobs.pool import WorkerPool

if TYPE_CHECKING:
    from wassvar.problem import Problem

REST_MS = 120
"""μ counts as at rest when it has been still this long, even with the mouse button down."""
BOUND_SECONDS = 120.0
"""How long a bound is worked on before the answer is left as an interval."""


class Refinement(QObject):
    improved = Signal(object)  # a better Solution for the same μ
    rested = Signal()  # μ has stopped moving, and its solution will not be improved
    failed = Signal(str)

    def __init__(self, workers: WorkerPool, parent: QObject) -> None:
        super().__init__(parent)
        self._workers = workers
        self.worker = workers.named("bounds", "Closing the bound…", resident=True)
        self._latest: tuple[Problem, Solution] | None = None
        self._rest = QTimer(self, singleShot=True)
        self._rest.timeout.connect(self._refine)

    @property
    def busy(self) -> bool:
        return self.worker.busy

    def follow(self, problem: "Problem", solution: Solution, *, moving: bool) -> None:
        """Drop the work on the last solution, and refine this one: after a pause if μ is still `moving`."""
        self._latest = (problem, solution)
        self.worker.drop()
        self._rest.start(REST_MS if moving else 0)

    def hurry(self) -> None:
        """μ is known to be at rest, so there is no need to wait and see."""
        if self._rest.isActive():
            self._rest.start(0)

    def _refine(self) -> None:
        if self._latest is None or self._workers.closed:
            return
        problem, solution = self._latest
        if solution.complete:
            self.rested.emit()
        else:
            arguments = (problem, solution.mu, BOUND_SECONDS)
            self.worker.submit(tasks.final_answer, *arguments, done=self._finish, failed=self._give_up)

    def _finish(self, solution: Solution) -> None:
        self.improved.emit(solution)
        self.rested.emit()

    def _give_up(self, error: Exception) -> None:
        self.failed.emit(f"The answer stays provisional. {error}")
