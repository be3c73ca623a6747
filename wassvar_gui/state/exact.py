"""The exact answer and the formula in force, found in a worker while the drag goes on."""

from dataclasses import replace
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, QTimer, Signal

from wassvar.arrays import Distribution
from wassvar.limits import MAX_EQUATION_STATES
from wassvar.models.kinds import Finite
from wassvar.solution import Details
from wassvar_gui.state import tasks
from wassvar_gui.state.session import Session

if TYPE_CHECKING:
    from wassvar.algebra.exact import ExactSolution

FORMULA_MS = 100
"""How often the formula is looked up while μ moves."""


class ExactAnswer(QObject):
    """`exact` is of the present μ or else None. `formula` may lag in a drag, and `current` tells."""

    changed = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._session, self._worker = session, session.worker("exact")
        self.exact: ExactSolution | None = None
        self.obstacle = ""  # why there is no exact answer
        self.formula = ""
        self.searching = False
        self._formula_mu: Distribution | None = None
        self._formulas_exist = True
        self._pace = QTimer(self, singleShot=True, interval=FORMULA_MS)
        self._pace.timeout.connect(self._find_formula)
        session.problem_changed.connect(self._start_afresh)
        session.solution_changed.connect(self._forget)
        session.rested.connect(self._find_exact)

    @property
    def applies(self) -> bool:
        scene = self._session.scene
        return scene.size <= MAX_EQUATION_STATES or isinstance(scene.model, Finite)

    @property
    def current(self) -> bool:
        """Whether `formula` was found for the present μ."""
        return self._formula_mu is self._session.scene.mu

    def cancel(self) -> None:
        self._worker.cancel()
        self._settle(None, "The search for the exact value was cancelled.")

    def _start_afresh(self) -> None:
        self._worker.drop()
        self.formula, self._formula_mu, self._formulas_exist = "", None, True
        self._settle(None)

    def _forget(self) -> None:
        if self.searching:
            self._worker.drop()
        if not self._session.dragging:
            self.formula = ""
        elif not self._pace.isActive():
            self._pace.start()
        self._settle(None)

    def _settle(self, exact: "ExactSolution | None", obstacle: str = "") -> None:
        self.exact, self.obstacle, self.searching = exact, obstacle, False
        self.changed.emit()

    def _find_exact(self) -> None:
        def done(exact: "ExactSolution | None", obstacle: str = "") -> None:
            self._settle(exact, obstacle)
            self._find_formula()

        if self.applies and self._session.solution.complete:
            bare = replace(self._session.solution, details=Details())  # the details hold a copy of the solver
            self._worker.submit(
                tasks.exact_answer, bare, done=done, failed=lambda error: done(None, str(error))
            )
            self.searching = True
            self.changed.emit()

    def _find_formula(self) -> None:
        session, mu = self._session, self._session.scene.mu

        def done(formula: str) -> None:
            self.formula, self._formula_mu = formula, mu
            self.changed.emit()

        def failed(error: Exception) -> None:
            self._formulas_exist = False
            done("")

        affordable = session.problem.live or self.exact is not None
        if self.applies and self._formulas_exist and affordable and not (self.current or self._worker.busy):
            self._worker.submit(tasks.formula_text, session.problem, mu, done=done, failed=failed)
