"""The answer: W, how far it can be trusted, and the points that attain it."""

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QFont, QFontMetrics, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from wassvar.pictures.looks import is_visible
from wassvar.transport.faces import face_sentence
from wassvar_gui.panels.common.controls import (
    Scroller,
    column,
    describe,
    label,
    qcolour,
    row,
    say,
    shortened,
    warning_colour,
)
from wassvar_gui.panels.common.wording import sentence
from wassvar_gui.panels.map.likelihood import LikelihoodReadout
from wassvar_gui.panels.results.chance import ChancePanel
from wassvar_gui.panels.results.exact import ExactReadout
from wassvar_gui.panels.results.minimizers import WRAPPED, MinimizerList
from wassvar_gui.panels.results.reporting import distance_text, standing
from wassvar_gui.state.exact import ExactAnswer
from wassvar_gui.state.session import Session

LONGEST_LINE = 400
LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter


class Headline(QWidget):
    """W and its standing. The text is made as it is painted, so a drag causes no layout and no lag."""

    def __init__(self, session: Session, *, presenting: bool = False) -> None:
        super().__init__()
        self._session, self._scale = session, 1.7 if presenting else 1.0
        describe(self, "The Wasserstein distance from μ to the model. Edit ▸ Copy Answer gives every digit")
        self.setAccessibleName("Distance")
        self._fit()
        session.display.theme_changed.connect(self._fit)
        for signal in (
            session.solution_changed,
            session.workers.busy_changed,
            session.refinement.rested,
            session.display.theme_changed,
        ):
            signal.connect(self.update)

    def _fit(self) -> None:
        self._small, self._large = QFont(self.font()), QFont(self.font())
        self._small.setPointSizeF(self.font().pointSizeF() * self._scale)
        self._large.setPointSizeF(self.font().pointSizeF() * self._scale * 1.65)
        self._line = QFontMetrics(self._small).height()
        self.setFixedHeight(3 * self._line + 2)

    def texts(self) -> tuple[str, str]:
        session = self._session
        return distance_text(session.solution), standing(session.solution, session.refinement.busy)

    def paintEvent(self, event: QPaintEvent) -> None:
        theme, complete = self._session.display.theme, self._session.solution.complete
        distance, remark = self.texts()
        remark = QFontMetrics(self._small).elidedText(remark, Qt.TextElideMode.ElideRight, self.width())
        with QPainter(self) as painter:
            painter.setFont(self._small)
            painter.setPen(qcolour(theme.muted if complete else warning_colour(theme)))
            painter.drawText(0, 2 * self._line, self.width(), self._line, LEFT, remark)
            painter.setFont(self._large)
            painter.setPen(qcolour(theme.ink if complete else theme.muted))
            painter.drawText(0, 0, self.width(), 2 * self._line, LEFT, distance)


class FaceLine(QWidget):
    """Which face of the ball touches, and what that means. It keeps its height in a drag."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        describe(self, "The face of the ball that touches the model at the chosen minimizer")
        self.setAccessibleName("Touching face")
        self._fit()
        session.display.theme_changed.connect(self._fit)
        for signal in (
            session.solution_changed,
            session.display.highlight_changed,
            session.display.theme_changed,
        ):
            signal.connect(self.update)

    def _fit(self) -> None:
        self.setFixedHeight(2 * self.fontMetrics().lineSpacing() + 4)

    def text(self) -> str:
        scene, minimizer = self._session.scene, self._session.figure_input().minimizer
        words = "" if minimizer is None else face_sentence(scene.metric, minimizer.plan, scene.state_names)
        return f"Touches with {words}." if ":" in words else sentence(words) if words else "No mass moves."

    def paintEvent(self, event: QPaintEvent) -> None:
        text, metrics = self.text(), self.fontMetrics()
        if metrics.boundingRect(self.rect(), WRAPPED, text).height() > self.height():
            text = text.partition(":")[0].rstrip(".") + "."
        with QPainter(self) as painter:
            painter.setPen(qcolour(self._session.display.theme.muted))
            painter.drawText(self.rect(), WRAPPED, text)


class AnswerPanel(QWidget):
    """W stays in sight, and the rest scrolls beneath it."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.exact = ExactAnswer(session)
        self.headline, self.minimizers = Headline(session), MinimizerList(session, self.exact)
        self.notes = label(role="note", wrap=True)
        self.readout = ExactReadout(self.exact)
        self.in_full = label(wrap=True)
        self.in_full.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.likelihood = LikelihoodReadout(session)
        self.readout.setContentsMargins(0, 0, 0, 4)
        self.face, self.chance = FaceLine(session), ChancePanel(session)
        parts = (
            self.notes,
            self.readout,
            self.in_full,
            self.minimizers,
            self.face,
            self.chance,
            self.likelihood,
        )
        layout = column(*parts, None, margins=(12, 0, 10, 2))
        layout.setSpacing(3)
        self.details = Scroller(layout)
        frame = column(row(self.headline, margins=(12, 0, 10, 0)), self.details)
        frame.setSpacing(3)
        self.setLayout(frame)
        self._compared = is_visible(session.scene.appearance, "likelihood")
        session.appearance_changed.connect(self._reveal_likelihood)
        session.solution_changed.connect(self._show_notes)
        self.exact.changed.connect(self._show_in_full)
        self.notes.hide()
        self.readout.setVisible(self.exact.applies)
        self.in_full.hide()
        self._show_notes()

    def _reveal_likelihood(self) -> None:
        before, self._compared = self._compared, is_visible(self._session.scene.appearance, "likelihood")
        if self._compared and not before:  # once the panel has been laid out anew
            QTimer.singleShot(50, self, lambda: self.details.ensureWidgetVisible(self.likelihood, 0, 4))

    def _show_notes(self) -> None:
        notes = "\n".join(self._session.solution.notes)
        if notes != self.notes.text():
            say(self.notes, notes)

    def _show_in_full(self) -> None:
        """Why there is no exact answer, if its line is too short for that."""
        text = self.readout.value.whole if self.exact.obstacle and self.readout.value.cut else ""
        if (text := shortened(text, LONGEST_LINE)) != self.in_full.text():
            say(self.in_full, text)
