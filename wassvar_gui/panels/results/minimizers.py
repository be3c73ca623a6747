"""The list of minimizers in the Answer panel."""

from dataclasses import replace
from itertools import accumulate

from PySide6.QtCore import QEvent, QPointF, QRect, Qt, QTimer
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QWidget

from wassvar_gui.panels.common.controls import describe, qcolour
from wassvar_gui.panels.common.formula_label import paint_bars, wrapped
from wassvar_gui.panels.common.swatch import paint_swatch
from wassvar_gui.panels.results.reporting import closed_form, minimizer_lines
from wassvar_gui.state.exact import ExactAnswer
from wassvar_gui.state.session import Session

MOST_MINIMIZERS_LISTED = 12
WRAPPED = Qt.AlignmentFlag.AlignLeft | Qt.TextFlag.TextWordWrap
INDENT = 21


class MinimizerList(QWidget):
    """Each minimizer in digits, and in radicals once known. The one that is chosen has its plan shown."""

    def __init__(self, session: Session, exact: ExactAnswer) -> None:
        super().__init__()
        self._session, self._exact = session, exact
        describe(self, "The nearest points of the model. Click one, or use the arrow keys, to see its plan")
        self.setAccessibleName("Minimizers")
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self._line = self.fontMetrics().height()
        self._heights = [self._line, self._line]
        self._room = 0  # the width of the text
        self.count = 0
        self.exact_lines: list[list[str]] = []  # for each minimizer
        self.tops = [0]  # of each entry, and then the bottom of the last
        exact.changed.connect(self._follow_exact)
        session.problem_changed.connect(self._fit)
        session.solution_changed.connect(self._follow_solution)
        session.display.highlight_changed.connect(self.update)
        session.display.theme_changed.connect(self.update)
        self._fit()

    def resizeEvent(self, event: QResizeEvent) -> None:
        if event.size().width() != event.oldSize().width():
            self._fit()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.FontChange:
            self._fit()

    def paintEvent(self, event: QPaintEvent) -> None:
        session, theme = self._session, self._session.display.theme
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for index, minimizer in enumerate(session.solution.minimizers[: self.count]):
                top, bottom = self.tops[index : index + 2]
                if index == session.display.highlight.minimizer and (self.count > 1 or self.hasFocus()):
                    painter.setPen(Qt.PenStyle.NoPen)
                    painter.setBrush(qcolour((*theme.accent[:3], 0.22 if self.hasFocus() else 0.1)))
                    painter.drawRoundedRect(0, top, self.width(), bottom - top - 2, 5, 5)
                for cell in minimizer.cells[:1]:
                    paint_swatch(painter, 5, top + 3 + self._line / 2, theme.cell(cell))
                lines = minimizer_lines(minimizer, session.scene.model, index + 1 if self.count > 1 else None)
                painter.setPen(qcolour(theme.ink))
                self._paint_line(painter, 0, lines[0], top + 3)
                top += 3 + self._heights[0]
                for text in self.exact_lines[index]:
                    start = QPointF(INDENT, top + 2 + self.fontMetrics().ascent())
                    painter.drawText(start, text)
                    paint_bars(painter, text, start)
                    top += self._line + 2
                painter.setPen(qcolour(theme.muted))
                self._paint_line(painter, 1, lines[1], top)

    def _paint_line(self, painter: QPainter, which: int, text: str, top: int) -> None:
        """Paint the point (0) or its remarks (1). If they wrap further than was foreseen, make room."""
        needed = painter.drawText(QRect(INDENT, top, self._room, self._heights[which]), WRAPPED, text)
        if needed.height() > self._heights[which]:
            self._heights[which] = needed.height()
            QTimer.singleShot(0, self, self._stack)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._choose(sum(top <= event.position().y() for top in self.tops) - 1)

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
        if self.count != min(len(self._session.solution.minimizers), MOST_MINIMIZERS_LISTED):
            self._stack()
        self.update()

    def _follow_exact(self) -> None:
        if self._exact.exact is not None or any(self.exact_lines):
            self._stack()

    def _fit(self) -> None:
        """Make room for lines of the usual length, so that they stay put in a drag."""
        self._line, self._room = self.fontMetrics().height(), max(self.width() - INDENT, 100)
        room = QRect(0, 0, self._room, 0)
        for minimizer in self._session.solution.minimizers[:1]:
            lines = minimizer_lines(replace(minimizer, _cells=(10, 20)), self._session.scene.model, 1)
            self._heights = [self.fontMetrics().boundingRect(room, WRAPPED, line).height() for line in lines]
        self._stack()

    def _stack(self) -> None:
        """Put the entries one under another."""
        exact, solution = self._exact.exact, self._session.solution
        self.count = min(len(solution.minimizers), MOST_MINIMIZERS_LISTED)
        forms = [closed_form(exact, solution, index) if exact else [] for index in range(self.count)]
        self.exact_lines = [wrapped(parts, self.fontMetrics(), self._room) for parts in forms]
        heights = (sum(self._heights) + (self._line + 2) * len(lines) + 8 for lines in self.exact_lines)
        self.tops = list(accumulate(heights, initial=0))
        self.setFixedHeight(self.tops[-1])
        self.update()
