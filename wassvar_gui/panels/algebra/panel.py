"""The Algebra panel: a button for each chapter, the progress of its computation, and copying."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QTimer
from PySide6.QtGui import QGuiApplication, QHideEvent, QKeyEvent, QKeySequence, QResizeEvent, QShowEvent
from PySide6.QtWidgets import QBoxLayout, QFrame, QProgressBar, QSizePolicy, QWidget

from wassvar.algebra.reports.document import Document, FormulaTable, to_csv, to_latex, to_text
from wassvar_gui.panels.algebra.ball import DegreeBall
from wassvar_gui.panels.algebra.view import PageView
from wassvar_gui.panels.common.controls import Choice, ElidedLabel, column, describe, label, row, tool_button
from wassvar_gui.state.algebra import AT_MU, DEGREES, Algebra
from wassvar_gui.state.exact import ExactAnswer
from wassvar_gui.state.session import Session

CHAPTERS = {
    AT_MU: ("This μ", "The formula in force, and W and the minimizers as algebraic numbers"),
    "cases": ("Cases", "For each cell: its plan, objective and region, and the candidates for its minimum"),
    "primes": ("Primes", "The prime decomposition of the initial ideal. Select a prime to see its cell"),
    "basis": ("Basis", "The reduced Gröbner basis of the 2×2 minors, and the secondary cone"),
    "coarse": ("Coarse", "The coarse cells, before ties are broken, and the faces of the ball"),
    "dual": ("Dual", "The Wasserstein degree of the model, and its dual hypersurface Φ"),
    DEGREES: ("Degrees", "The polar degrees of the model, and the degree of each face of the ball"),
}
FORMATS: dict[str, tuple[str, Callable[[Document], str]]] = {
    "LaTeX": ("Copy this page as LaTeX. A table needs the package longtable", to_latex),
    "text": ("Copy this page as Unicode text", to_text),
    "CSV": ("Copy the table as CSV, with formulas that sympy reads", to_csv),
}
PATIENCE_MS = 250
"""Work that ends sooner than this is not announced."""


class AlgebraPanel(QWidget):
    """Shows one chapter of the algebra. It computes only while it is visible."""

    def __init__(self, session: Session, exact: ExactAnswer) -> None:
        super().__init__()
        self._session, self.algebra = session, Algebra(session, exact)
        self.view = PageView(session)
        self.view.setAccessibleName("Algebra")
        self.view.setAccessibleDescription("The arrow keys select a cell, and Ctrl+C copies the page as text")
        self.chapter_buttons = {
            name: tool_button(title, tip, partial(self.algebra.turn_to, name), "look")
            for name, (title, tip) in CHAPTERS.items()
        }
        for button in self.chapter_buttons.values():
            button.setCheckable(True)
        self.choice = Choice("Choose a page", {name: title for name, (title, _) in CHAPTERS.items()})
        self.choice.activated.connect(lambda: self.algebra.turn_to(self.choice.currentData()))
        self.copy_buttons = {
            name: tool_button(name, tip, partial(self.copy, name)) for name, (tip, _) in FORMATS.items()
        }
        self.cancel_button = tool_button("Cancel", "Stop this computation", self.algebra.cancel)
        self.retry_button = tool_button("Compute", "Start this computation again", self.algebra.retry)
        self.step, self.progress = ElidedLabel("muted"), QProgressBar(textVisible=False)
        describe(self.progress, "How much of the computation is done")
        self.progress.setFixedWidth(110)
        self.work = QFrame()
        self.work.setProperty("role", "card")
        work = row(self.step, self.progress, self.cancel_button, self.retry_button, margins=(12, 2, 8, 2))
        work.setStretch(0, 1)
        self.work.setLayout(work)
        self._copying = (label("Copy as ", "muted"), *self.copy_buttons.values())
        buttons = row(*self.chapter_buttons.values(), self.choice, None, *self._copying, margins=(4, 1, 4, 2))
        buttons.setSpacing(0)
        bar = QFrame()
        bar.setProperty("role", "bar")
        bar.setLayout(buttons)
        bar.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.ball = DegreeBall(session)
        self._page = QBoxLayout(QBoxLayout.Direction.LeftToRight)
        self._page.addWidget(self.view, 3)
        self._page.addWidget(self.ball, 2)
        self.ball.hide()
        layout = column(bar, self._page, self.work)
        layout.setSpacing(0)
        self.setLayout(layout)
        self.work.hide()
        self._patience = QTimer(self, singleShot=True, interval=PATIENCE_MS)
        self._patience.timeout.connect(self.work.show)
        self._chapter = self.algebra.chapter
        self.algebra.changed.connect(self._refresh)

    def copy(self, form: str) -> None:
        if self.algebra.ready:
            QGuiApplication.clipboard().setText(FORMATS[form][1](self.algebra.document))
            self._session.message.emit(f"Copied as {form}.")

    def showEvent(self, event: QShowEvent) -> None:
        self.algebra.set_active(True)

    def hideEvent(self, event: QHideEvent) -> None:
        self.algebra.set_active(False)

    def resizeEvent(self, event: QResizeEvent) -> None:
        """Where the buttons do not fit, a drop-down list takes their place."""
        parts = (*self.chapter_buttons.values(), *self._copying)
        narrow = sum(part.sizeHint().width() for part in parts) + 8 > self.width()
        self.choice.setVisible(narrow)
        for button in self.chapter_buttons.values():
            button.setVisible(not narrow)
        directions = QBoxLayout.Direction
        self._page.setDirection(
            directions.LeftToRight if self.width() > self.height() else directions.BottomToTop
        )

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Copy):
            self.copy("text")
        else:
            event.ignore()

    def _refresh(self) -> None:
        algebra = self.algebra
        for name, button in self.chapter_buttons.items():
            button.setChecked(name == algebra.chapter)
        self.choice.choose(algebra.chapter)
        if algebra.document is not self.view.document:
            self.view.show_document(algebra.document, keep_place=algebra.chapter == self._chapter)
            self.ball.show_degrees(algebra.face_degrees if algebra.chapter == DEGREES else None)
        self._chapter = algebra.chapter
        has_table = any(isinstance(block, FormulaTable) for block in algebra.document)
        for name, button in self.copy_buttons.items():
            button.setEnabled(algebra.ready and (has_table or name != "CSV"))
        self._show_work()

    def _show_work(self) -> None:
        work, stopped = self.algebra.work, self.algebra.stopped
        step, share = work or (stopped, 0.0)
        self.step.show_text(f"{step}…" if work else step)
        self.progress.setMaximum(100 if share else 0)
        self.progress.setValue(round(100 * share))
        self.progress.setVisible(work is not None)
        self.cancel_button.setVisible(work is not None)
        self.retry_button.setVisible(work is None)
        if work is None:
            self._patience.stop()
            self.work.setVisible(bool(stopped))
        elif not self._patience.isActive():
            self._patience.start()
