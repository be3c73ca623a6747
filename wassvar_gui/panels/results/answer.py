"""The answer: W, how far it can be trusted, and the points that attain it."""

from dataclasses import replace

from PySide6.QtCore import QRect, Qt, QTimer
from PySide6.QtGui import QFont, QFontMetrics, QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QResizeEvent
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
from wassvar_gui.panels.common.swatch import paint_swatch
from wassvar_gui.panels.common.wording import sentence
from wassvar_gui.panels.map.likelihood import LikelihoodReadout
from wassvar_gui.panels.results.chance import ChancePanel
from wassvar_gui.panels.results.exact import ExactReadout
from wassvar_gui.panels.results.reporting import closed_form_line, distance_text, minimizer_lines, standing
from wassvar_gui.state.exact import ExactAnswer
from wassvar_gui.state.session import Session

MOST_MINIMIZERS_LISTED = 12
LONGEST_LINE = 400
LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
WRAPPED = Qt.AlignmentFlag.AlignLeft | Qt.TextFlag.TextWordWrap
INDENT = 21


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


class MinimizerList(QWidget):
    """Two lines for each minimizer. The one that is chosen here has its plan shown."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        describe(self, "The nearest points of the model. Click one, or use the arrow keys, to see its plan")
        self.setAccessibleName("Minimizers")
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self._line = self.fontMetrics().height()
        self._heights = [self._line, self._line]
        self.count = 0
        session.problem_changed.connect(self._fit)
        session.solution_changed.connect(self._follow_solution)
        session.display.highlight_changed.connect(self.update)
        session.display.theme_changed.connect(self.update)
        self._follow_solution()

    @property
    def entry_height(self) -> int:
        return sum(self._heights) + 8

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit()

    def paintEvent(self, event: QPaintEvent) -> None:
        session, theme = self._session, self._session.display.theme
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for index, minimizer in enumerate(session.solution.minimizers[: self.count]):
                top = index * self.entry_height
                if index == session.display.highlight.minimizer and (self.count > 1 or self.hasFocus()):
                    painter.setPen(Qt.PenStyle.NoPen)
                    painter.setBrush(qcolour((*theme.accent[:3], 0.22 if self.hasFocus() else 0.1)))
                    painter.drawRoundedRect(0, top, self.width(), self.entry_height - 2, 5, 5)
                for cell in minimizer.cells[:1]:
                    paint_swatch(painter, 5, top + 3 + self._line / 2, theme.cell(cell))
                lines = minimizer_lines(minimizer, session.scene.model, index + 1 if self.count > 1 else None)
                for text, colour, height in zip(lines, (theme.ink, theme.muted), self._heights, strict=True):
                    painter.setPen(qcolour(colour))
                    painter.drawText(INDENT, top + 3, self.width() - INDENT, height, WRAPPED, text)
                    top += height

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._choose(int(event.position().y()) // self.entry_height)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Up, Qt.Key.Key_Down):
            self._choose(
                self._session.display.highlight.minimizer + (-1 if event.key() == Qt.Key.Key_Up else 1)
            )
        else:
            super().keyPressEvent(event)

    def _choose(self, index: int) -> None:
        if 0 <= index < self.count:
            self._session.display.select_minimizer(index)

    def _follow_solution(self) -> None:
        count = min(len(self._session.solution.minimizers), MOST_MINIMIZERS_LISTED)
        if count != self.count:
            self.count = count
            self._fit()
        self.update()

    def _fit(self) -> None:
        """Make room for the longest that the lines can be, so that they stay put in a drag."""
        room = QRect(0, 0, max(self.width() - INDENT, 100), 0)
        for minimizer in self._session.solution.minimizers[:1]:
            lines = minimizer_lines(replace(minimizer, cells=(10, 20)), self._session.scene.model, 1)
            self._heights = [self.fontMetrics().boundingRect(room, WRAPPED, line).height() for line in lines]
        self.setFixedHeight(self.count * self.entry_height)


class FaceLine(QWidget):
    """Which face of the ball touches, and what that means. It keeps its height in a drag."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        describe(self, "The face of the ball that touches the model at the chosen minimizer")
        self.setAccessibleName("Touching face")
        self.setFixedHeight(2 * self.fontMetrics().lineSpacing() + 4)
        for signal in (
            session.solution_changed,
            session.display.highlight_changed,
            session.display.theme_changed,
        ):
            signal.connect(self.update)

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
        self.headline, self.minimizers = Headline(session), MinimizerList(session)
        self.notes = label(role="note", wrap=True)
        self.exact = ExactAnswer(session)
        self.readout = ExactReadout(self.exact)
        self.in_full = label(wrap=True)
        self.in_full.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.likelihood = LikelihoodReadout(session)
        self.in_full.setIndent(INDENT)
        self.readout.setContentsMargins(0, 0, 0, 4)
        self.face, self.chance = FaceLine(session), ChancePanel(session)
        parts = (
            self.notes,
            self.readout,
            self.minimizers,
            self.in_full,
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
        session.display.highlight_changed.connect(self._show_in_full)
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
        """The chosen minimizer if it has a closed form, or else why there is no exact answer."""
        session, text = self._session, ""
        if self.exact.exact is not None:
            text = closed_form_line(self.exact.exact, session.solution, session.display.highlight.minimizer)
        elif self.exact.obstacle and self.readout.value.cut:
            text = self.readout.value.whole
        if (text := shortened(text, LONGEST_LINE)) != self.in_full.text():
            say(self.in_full, text)
