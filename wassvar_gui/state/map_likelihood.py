"""The maximum likelihood estimate, found in a worker while its layer is on."""

from dataclasses import replace

from PySide6.QtCore import QObject, Signal

from wassvar.pictures.looks import is_visible
from wassvar.solution import Details, Solution
from wassvar.statistics.likelihood.estimate import EstimateComparison, compare_estimates
from wassvar_gui.state.session import Session


class LikelihoodAnswer(QObject):
    """In a drag `comparison` follows μ as fast as it can be found, and `current` tells whether it lags."""

    changed = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._session, self._worker = session, session.workers.named("likelihood")
        self.comparison: EstimateComparison | None = None
        self.obstacle = ""  # why there is none
        self._asked: Solution | None = None
        session.problem_changed.connect(self._forget)
        session.solution_changed.connect(self._follow)
        session.appearance_changed.connect(self._follow)
        self._follow()

    @property
    def wanted(self) -> bool:
        return is_visible(self._session.scene.appearance, "likelihood")

    @property
    def current(self) -> bool:
        """Whether `comparison` was made for the solution on show."""
        return self.comparison is not None and self._asked is self._session.solution and not self._worker.busy

    def _forget(self) -> None:
        self._worker.drop()
        self._asked = None
        self._show(None)

    def _follow(self) -> None:
        session = self._session
        if not self.wanted:
            if self._asked is not None:
                self._forget()
            return
        if self._asked is not session.solution and not self._worker.busy:
            self._asked = session.solution
            bare = replace(session.solution, details=Details())  # the details hold a copy of the solver
            self._worker.submit(
                compare_estimates, bare, done=self._show, failed=lambda error: self._show(None, str(error))
            )
        self.changed.emit()

    def _show(self, comparison: EstimateComparison | None, obstacle: str = "") -> None:
        self.comparison, self.obstacle = comparison, obstacle
        self._session.display.set_slow_parts(likelihood=comparison)
        if self.wanted:
            self._follow()
        else:
            self.changed.emit()
