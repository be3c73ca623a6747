"""The exact answer and the formula in force, found in a worker while the drag goes on."""

from dataclasses import replace
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, QTimer, Signal

from wassvar.base.arrays import Distribution
from wassvar.base.errors import InputError
from wassvar.base.limits import MAX_EQUATION_STATES
from wassvar.models.kinds import Finite
from wassvar.solution import Details, Solution
from wassvar_gui.jobs import tasks
from wassvar_gui.state.session import Session

if TYPE_CHECKING:
    from wassvar.algebra.exact import ExactSolution
    from wassvar.algebra.formulas.formula import Formula

FORMULA_MS = 100
"""How often the formula is looked up while μ moves."""
STALE_MS = 500
"""How long the formula of an earlier μ may stay, so that it does not flicker in a drag."""


class ExactAnswer(QObject):
    """`exact` is of the present μ or else None. `formulas` may lag a little behind a moving μ."""

    changed = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._session, self._worker = session, session.workers.named("exact", resident=True)
        self.exact: ExactSolution | None = None
        self.formulas: tuple[Formula, ...] = ()  # several on a border between pieces
        self.searching = False
        self.obstacle = ""  # why there is no exact answer
        self.interrupted = False  # whether another search could get past the obstacle
        self._formulas_mu: Distribution | None = None
        self._pace = QTimer(self, singleShot=True, interval=FORMULA_MS)
        self._pace.timeout.connect(self._follow_drag)
        self._stale = QTimer(self, singleShot=True, interval=STALE_MS)
        self._stale.timeout.connect(self._withdraw_formulas)
        session.problem_changed.connect(self._start_afresh)
        session.solution_changed.connect(self._forget)
        session.refinement.rested.connect(self.search)

    @property
    def applies(self) -> bool:
        scene = self._session.scene
        return scene.size <= MAX_EQUATION_STATES or isinstance(scene.model, Finite)

    def search(self) -> None:
        """Look for the exact answer, and then for the formulas."""

        def done(exact: "ExactSolution") -> None:
            self._settle(exact)
            self._find_formulas()

        def failed(error: Exception) -> None:
            self._settle(None, str(error), interrupted=not isinstance(error, InputError))

        if self.applies and self._session.solution.complete and self.exact is None:
            bare = replace(self._session.solution, details=Details())  # the details hold a copy of the solver
            self._worker.submit(Solution.exact, bare, done=done, failed=failed)
            self._settle(None, searching=True)
        elif self.applies and not self._session.solution.complete:
            self._settle(None, "There is no exact value, since the distance is not proved.")

    def cancel(self) -> None:
        if self.searching:
            self._worker.cancel()
            self._settle(None, "The search for the exact value was cancelled.", interrupted=True)

    def _start_afresh(self) -> None:
        self._worker.drop()
        self.formulas, self._formulas_mu = (), None
        self._settle(None)

    def _forget(self) -> None:
        if self.searching:
            self._worker.drop()
        if not self._pace.isActive():
            self._pace.start()
        if self.formulas and not self._stale.isActive():
            self._stale.start()
        if self.exact or self.obstacle or self.searching:
            self._settle(None)

    def _settle(
        self,
        exact: "ExactSolution | None",
        obstacle: str = "",
        *,
        searching: bool = False,
        interrupted: bool = False,
    ) -> None:
        self.exact, self.obstacle, self.searching, self.interrupted = exact, obstacle, searching, interrupted
        self.changed.emit()

    def _follow_drag(self) -> None:
        if self._session.problem.live and not (self._worker.busy or self.interrupted):
            self._find_formulas()

    def _find_formulas(self) -> None:
        mu = self._session.scene.mu

        def done(formulas: "tuple[Formula, ...]") -> None:
            self.formulas, self._formulas_mu = formulas, mu
            self._stale.start()
            self.changed.emit()

        if self.applies and self._formulas_mu != mu:
            self._worker.submit(
                tasks.formulas, self._session.problem, mu, done=done, failed=lambda _: done(())
            )

    def _withdraw_formulas(self) -> None:
        if self.formulas and self._formulas_mu != self._session.scene.mu:
            self.formulas, self._formulas_mu = (), None
            self.changed.emit()
