"""The table of cells. It paints its rows in one pass, since a delegate costs too much in a drag."""

from functools import lru_cache

from PySide6.QtCore import QEvent, QRect, Qt
from PySide6.QtGui import (
    QFont,
    QGuiApplication,
    QHideEvent,
    QKeyEvent,
    QKeySequence,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QResizeEvent,
    QShowEvent,
    QStaticText,
)
from PySide6.QtWidgets import QFrame, QHeaderView, QTableView

from wassvar.pictures.primitives.theme import mixed
from wassvar.solution import CellMinimum
from wassvar_gui.panels.common.controls import describe, qcolour
from wassvar_gui.panels.common.swatch import SWATCH_SIZE, paint_swatch, support_picture, support_pitch
from wassvar_gui.panels.common.wording import point_text
from wassvar_gui.panels.results.cells.rows import (
    CELL,
    MINIMUM,
    OBJECTIVE,
    PARAMETERS,
    SOLUTION,
    SUPPORT,
    CellRows,
)
from wassvar_gui.panels.results.reporting import parameter_names
from wassvar_gui.state.session import Session

PADDING = 6
MOST_ROWS_MEASURED = 40
LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
STEPS: dict[int, int] = {Qt.Key.Key_Up: -1, Qt.Key.Key_Down: 1, Qt.Key.Key_PageUp: -5, Qt.Key.Key_PageDown: 5}


class CellTable(QTableView):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.rows = CellRows(session)
        self.setModel(self.rows)
        describe(self, "The minimum on each cell. Point at a row, or select it, to see its cell everywhere")
        self.setAccessibleName("Cells")
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setSelectionMode(QTableView.SelectionMode.NoSelection)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.setTabKeyNavigation(False)
        self.setMouseTracking(True)
        self.verticalHeader().hide()
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        header = self.horizontalHeader()
        header.setDefaultAlignment(LEFT)
        header.setHighlightSections(False)
        header.setSortIndicatorShown(True)
        header.setSortIndicator(MINIMUM, Qt.SortOrder.AscendingOrder)
        header.sectionClicked.connect(self._sort_by)
        self._selected: int | None = None
        self._bold = QFont(self.font())
        self._bold.setBold(True)
        self._ascent = self._baseline = self.fontMetrics().ascent()
        self._objective = lru_cache(maxsize=256)(self._lay_out)
        self.rows.modelReset.connect(self._fit_columns)
        self.rows.changed.connect(self.viewport().update)
        session.display.highlight_changed.connect(self._follow_highlight)
        self._fit_columns()

    def showEvent(self, event: QShowEvent) -> None:
        self.rows.set_active(True)

    def hideEvent(self, event: QHideEvent) -> None:
        self.rows.set_active(False)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit_columns()

    def paintEvent(self, event: QPaintEvent) -> None:
        cells, area = self.rows.cells, self.viewport().rect()
        with QPainter(self.viewport()) as painter:
            if not cells:
                painter.setPen(qcolour(self._session.display.theme.muted))
                painter.drawText(
                    area, Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap, self.rows.excuse()
                )
                return
            lefts = [self.columnViewportPosition(column) + PADDING for column in range(SUPPORT + 1)]
            first, height = max(self.rowAt(0), 0), self.rowHeight(0)
            tops = range(self.rowViewportPosition(first), area.height(), height)
            shown = list(zip(cells[first:], tops, strict=False))
            for cell, top in shown:
                self._paint_row(painter, cell, QRect(0, top, area.width(), height), lefts)
            painter.setFont(self._bold)
            painter.setPen(qcolour(self._session.display.theme.ink))
            for cell, top in shown:
                if cell.label in self.rows.winners:
                    painter.drawText(lefts[MINIMUM], top + self._baseline, self.rows.text(cell, MINIMUM))

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self._session.display.hover_cell(self._label_at(event))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        label = self._label_at(event)
        self._session.display.select_cell(
            None if label == self._session.display.highlight.selected_cell else label
        )

    def leaveEvent(self, event: QEvent) -> None:
        self._session.display.hover_cell(None)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        cells = self.rows.cells
        if event.matches(QKeySequence.StandardKey.Copy):
            QGuiApplication.clipboard().setText(self.rows.as_text())
            self._session.message.emit("Copied the table of cells.")
        elif event.key() in STEPS and cells:
            row = self.rows.row_of(self._session.display.highlight.selected_cell)
            row = 0 if row is None else min(max(row + STEPS[event.key()], 0), len(cells) - 1)
            self._session.display.select_cell(cells[row].label)
        elif event.key() == Qt.Key.Key_Escape:
            self._session.display.select_cell(None)
        elif event.key() == Qt.Key.Key_Space:
            self._sort_by(CELL if self.rows.by_minimum else MINIMUM)
        else:
            event.ignore()

    def _paint_row(self, painter: QPainter, cell: CellMinimum, row: QRect, lefts: list[int]) -> None:
        """All but a winner's minimum, which is bold. Text goes on a baseline, as a box would be laid out."""
        theme, highlight, text = self._session.display.theme, self._session.display.highlight, self.rows.text
        colour, winner = theme.cell(cell.label), cell.label in self.rows.winners
        if cell.label in highlight.cells:
            strength = 0.3 if cell.label == highlight.selected_cell else 0.14
            painter.fillRect(row, qcolour(mixed(theme.background, theme.accent, strength)))
        elif winner:
            painter.fillRect(row, qcolour(mixed(theme.background, colour, 0.16)))
        top, baseline = row.top(), row.top() + self._baseline
        paint_swatch(painter, lefts[CELL] + 4, top + row.height() / 2, colour)
        painter.setPen(qcolour(theme.muted if cell.minimum is None else theme.ink))
        painter.drawText(lefts[CELL] + SWATCH_SIZE + 10, baseline, text(cell, CELL))
        objective = self._objective(text(cell, OBJECTIVE), lefts[SOLUTION] - lefts[OBJECTIVE] - PADDING)
        painter.drawStaticText(lefts[OBJECTIVE], baseline - self._ascent, objective)
        for column in (SOLUTION, PARAMETERS) if winner else (MINIMUM, SOLUTION, PARAMETERS):
            if entry := text(cell, column):
                painter.drawText(lefts[column], baseline, entry)
        states = self._session.scene.size
        picture = support_picture(cell.support, states, theme, self.devicePixelRatioF())
        margin = (row.height() - states * support_pitch(states) + 1) // 2
        painter.drawImage(lefts[SUPPORT] + 8, top + margin, picture)

    def _lay_out(self, text: str, width: int) -> QStaticText:
        laid_out = QStaticText(self.fontMetrics().elidedText(text, Qt.TextElideMode.ElideRight, width))
        laid_out.setTextFormat(Qt.TextFormat.PlainText)
        return laid_out

    def _label_at(self, event: QMouseEvent) -> int | None:
        row = self.rowAt(int(event.position().y()))
        return self.rows.cells[row].label if row >= 0 else None

    def _sort_by(self, column: int) -> None:
        self.rows.sort(column)
        shown = MINIMUM if self.rows.by_minimum else CELL
        self.horizontalHeader().setSortIndicator(shown, Qt.SortOrder.AscendingOrder)

    def _follow_highlight(self) -> None:
        selected = self._session.display.highlight.selected_cell
        if selected != self._selected and (row := self.rows.row_of(selected)) is not None:
            self.scrollTo(self.rows.index(row, CELL))
        elif selected != self._selected and not self.underMouse():
            self.scrollToTop()  # where the winners are
        self._selected = selected
        self.viewport().update()

    def _fit_columns(self) -> None:
        """Each column is as wide as its text, and the objective takes any room that is left."""
        scene, measure = self._session.scene, self.fontMetrics().horizontalAdvance
        names = parameter_names(scene.model)
        objectives = [self.rows.text(cell, OBJECTIVE) for cell in self.rows.cells[:MOST_ROWS_MEASURED]]
        samples = {
            CELL: "0" * (5 + max(1, scene.size * 6 // 10)),
            MINIMUM: "0.000000000",
            OBJECTIVE: max(["Objective", *objectives], key=len),
            SOLUTION: point_text([0.0] * scene.size, 3),
            PARAMETERS: max(point_text([0.0] * len(names), 3), ", ".join(names), key=len),
            SUPPORT: "Support",
        }
        widths = {column: measure(sample) + 2 * PADDING + 2 for column, sample in samples.items()}
        widths[PARAMETERS] *= bool(names)
        widths[OBJECTIVE] += max(0, self.viewport().width() - sum(widths.values()))
        self.setColumnHidden(PARAMETERS, not names)
        for column, width in widths.items():
            if width:
                self.setColumnWidth(column, width)
        self.horizontalHeader().viewport().update()
        picture = scene.size * support_pitch(scene.size)
        line = self.fontMetrics().height()
        height = max(line + 8, picture + 4)
        self.verticalHeader().setDefaultSectionSize(height)
        self._baseline = (height - line + 1) // 2 + self._ascent
