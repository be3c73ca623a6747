"""The chapter of algebra that the user is reading, computed when it is first asked for and then kept."""

from PySide6.QtCore import QObject, Signal

from wassvar.algebra.budget import STATE_LIMIT
from wassvar.algebra.degrees.faces import FaceDegrees
from wassvar.algebra.reports.chapters import chapter
from wassvar.algebra.reports.degrees import Degrees
from wassvar.algebra.reports.document import Document
from wassvar.algebra.reports.report import aside, exact_report, formula_report
from wassvar.base.errors import InputError
from wassvar_gui.state.exact import ExactAnswer
from wassvar_gui.state.session import Session

AT_MU = "mu"
DEGREES = "degrees"
"""The chapters that depend on μ. The others are those of `wassvar.algebra.reports.chapters`."""


class Algebra(QObject):
    """Nothing is computed unless it is active, and `document` is never of another problem."""

    changed = Signal()

    def __init__(self, session: Session, exact: ExactAnswer) -> None:
        super().__init__(session)
        self._session, self._exact, self._worker = session, exact, session.workers.named("algebra")
        self.chapter = AT_MU if exact.applies else "primes"
        self.document: Document = ()
        self.ready = False  # whether the document is a result
        self.work: tuple[str, float] | None = None  # what is being done, and the share done or else 0
        self.stopped = ""  # why work that can be started again has ended
        self.face_degrees: FaceDegrees | None = None  # those of the chapter of degrees, once counted
        self._active = False
        self._finished: dict[str, tuple[Document, bool]] = {}
        self._interrupted: dict[str, str] = {}
        self._running: tuple[str, tuple[str, float]] | None = None
        self._exact_shown: object = None
        self._degree_page: Document = ()
        session.problem_changed.connect(self._start_afresh)
        session.refinement.rested.connect(self._recount_faces)
        exact.changed.connect(self._follow_exact)

    def set_active(self, active: bool) -> None:
        self._active = active
        self._update()

    def turn_to(self, name: str) -> None:
        self.chapter = name
        self._update()

    def cancel(self) -> None:
        if self.chapter == AT_MU:
            self._exact.cancel()
        elif self._running is not None:
            self._worker.cancel()
            self._interrupted[self._running[0]], self._running = "Cancelled.", None
            self._update()

    def retry(self) -> None:
        if self.chapter == AT_MU:
            self._exact.search()
        else:
            self._interrupted.pop(self.chapter, None)
            self._update()

    def _start_afresh(self) -> None:
        self._worker.drop()
        self._finished, self._interrupted, self._running = {}, {}, None
        self.face_degrees = None
        self._update()

    def _recount_faces(self) -> None:
        self._finished.pop(DEGREES, None)
        if self._running is not None and self._running[0] == DEGREES:
            self._running = None
        if self.chapter == DEGREES:
            self._update()

    def _follow_exact(self) -> None:
        if self.chapter == AT_MU:
            self._update()

    def _update(self) -> None:
        if not self._active:
            return
        if self.chapter == AT_MU:
            self._read_exact()
        else:
            self._read_chapter(self.chapter)

    def _read_exact(self) -> None:
        answer = self._exact
        state = (answer.exact, answer.formulas, answer.obstacle, answer.searching, self._session.problem)
        if state != self._exact_shown:
            self._exact_shown = state
            formulas = formula_report(answer.formulas) if answer.formulas else ()
            if answer.exact is not None:
                self.document = (*formulas, *exact_report(answer.exact, self._session.scene.model))
            elif not answer.applies:
                self.document = (aside(STATE_LIMIT),)
            elif answer.interrupted or answer.searching:
                self.document = formulas
            else:
                self.document = (*formulas, aside(answer.obstacle or "The exact value follows at rest"))
            self.ready = answer.exact is not None or bool(formulas)
            self.work = ("Finding the exact value", 0.0) if answer.searching else None
            self.stopped = answer.obstacle if answer.interrupted else ""
        self.changed.emit()

    def _read_chapter(self, name: str) -> None:
        self._exact_shown = None
        wanted = name not in self._finished and name not in self._interrupted
        if wanted and (self._running is None or self._running[0] != name):
            self._compute(name)
        # While the faces are counted for a new μ, the last table stays, so that the page does not flicker.
        if not (wanted and name == DEGREES and self.face_degrees and self.document is self._degree_page):
            self.document, self.ready = self._finished.get(name, ((), False))
        self.work = self._running[1] if wanted and self._running else None
        self.stopped = self._interrupted.get(name, "")
        self.changed.emit()

    def _compute(self, name: str) -> None:
        def progress(step: str, share: float) -> None:
            self._running = name, (step, share)
            self._update()

        def done(document: Document, ready: bool = True) -> None:
            self._finished[name], self._running = (document, ready), None
            self._update()

        def counted(degrees: Degrees) -> None:
            self.face_degrees = None if isinstance(degrees.faces, str) else degrees.faces
            self._degree_page = degrees.document([point.nu for point in solution.minimizers])
            done(self._degree_page)

        def failed(error: Exception) -> None:
            if isinstance(error, InputError):
                done((aside(error),), ready=False)
            else:
                self._interrupted[name], self._running = str(error), None
                self._update()

        self._running = name, ("Computing", 0.0)
        problem, solution = self._session.problem, self._session.solution
        if name == DEGREES:
            self._worker.submit(
                Degrees.of, problem, solution.mu, done=counted, failed=failed, progress=progress
            )
        else:
            self._worker.submit(
                chapter, name, problem, solution.mu, done=done, failed=failed, progress=progress
            )
