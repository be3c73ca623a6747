"""A scrolling view of a page. A row about a cell is linked with that cell in every picture."""

from PySide6.QtCore import QEvent, QPointF, QRectF, Qt
from PySide6.QtGui import QFontInfo, QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QResizeEvent, QShowEvent
from PySide6.QtWidgets import QAbstractScrollArea, QFrame

from wassvar.algebra.reports.document import Document, FormulaRow, FormulaTable
from wassvar.pictures.primitives.theme import faded
from wassvar_gui.panels.algebra.boxes import Box, cell_boxes, paint
from wassvar_gui.panels.algebra.page import PageLayout, Strip
from wassvar_gui.panels.algebra.typesetter import Typesetter
from wassvar_gui.panels.common.controls import qcolour
from wassvar_gui.state.session import Session

MARGIN = 12
STEPS: dict[int, int] = {Qt.Key.Key_Up: -1, Qt.Key.Key_Down: 1}


class PageView(QAbstractScrollArea):
    """Paints the strips in view. Pointing at a row or clicking it marks its cell."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._setter = Typesetter(self.font(), QFontInfo(self.font()).pixelSize() + 1)
        self.document: Document = ()
        self.page = PageLayout((), self._setter, 0)
        self._room = 0
        self._selected: int | None = None
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setMouseTracking(True)
        # Otherwise the bar would depend on the page's height, and that on the room which the bar leaves.
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        for bar in (self.horizontalScrollBar(), self.verticalScrollBar()):
            bar.setSingleStep(self.fontMetrics().height())
        session.display.highlight_changed.connect(self._follow_highlight)
        session.display.theme_changed.connect(self.viewport().update)

    def show_document(self, document: Document, *, keep_place: bool) -> None:
        """Show a document from its selected cell or its top, unless there is a place to keep."""
        keep_place, self.document = keep_place and bool(self.document), document
        self._lay_out()
        if not keep_place:
            self.horizontalScrollBar().setValue(0)
            self.verticalScrollBar().setValue(0)
            self._reveal(self._session.display.highlight.selected_cell)

    def areas(self) -> list[tuple[int, QRectF]]:
        """The cells in view, each with its row or, in a row of several, its label."""
        found = []
        for top, strip, box in self._visible():
            if len(strip.cells) == 1:
                found.append((strip.cells[0], QRectF(0, top, self.viewport().width(), strip.height)))
            elif strip.cells:
                found += [(c, r.adjusted(-5, -3, -5, 3)) for c, r in cell_boxes(box, *self._origin(top, box))]
        return found

    def showEvent(self, event: QShowEvent) -> None:
        self._follow_highlight()

    def resizeEvent(self, event: QResizeEvent) -> None:
        if self.viewport().width() - 2 * MARGIN != self._room:
            self._lay_out()
        self._fit_bars()

    def paintEvent(self, event: QPaintEvent) -> None:
        theme, highlight = self._session.display.theme, self._session.display.highlight
        with QPainter(self.viewport()) as painter:
            painter.fillRect(event.rect(), qcolour(theme.background))
            for cell, area in self.areas() if highlight.cells else ():
                if cell in highlight.cells:
                    strength = 0.26 if cell == highlight.selected_cell else 0.12
                    painter.fillRect(area, qcolour(faded(theme.accent, strength)))
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for top, strip, box in self._visible():
                paint(painter, box, *self._origin(top, box), theme)
                if isinstance(strip.content, FormulaTable | FormulaRow):
                    rule = QRectF(0, top + strip.height - 1, self.viewport().width(), 1)
                    painter.fillRect(rule, qcolour(theme.grid))
        self._fit_bars()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self._session.display.hover_cell(self._cell_at(event.position()))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        cell = self._cell_at(event.position())
        if cell is not None and event.button() == Qt.MouseButton.LeftButton:
            display = self._session.display
            display.select_cell(None if cell == display.highlight.selected_cell else cell)

    def leaveEvent(self, event: QEvent) -> None:
        self._session.display.hover_cell(None)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        cells = [cell for strip in self.page.strips for cell in strip.cells]
        selected = self._session.display.highlight.selected_cell
        if event.key() in STEPS and cells:
            place = cells.index(selected) + STEPS[event.key()] if selected in cells else 0
            self._session.display.select_cell(cells[min(max(place, 0), len(cells) - 1)])
        elif event.key() == Qt.Key.Key_Escape:
            self._session.display.select_cell(None)
        else:
            super().keyPressEvent(event)

    def _lay_out(self) -> None:
        self._room = self.viewport().width() - 2 * MARGIN
        self.page = PageLayout(self.document, self._setter, max(self._room, 10 * self._setter.em))
        self._fit_bars()
        self.viewport().update()

    def _fit_bars(self) -> None:
        page, port = self.page, self.viewport()
        for bar, extent, room in (
            (self.horizontalScrollBar(), page.width + MARGIN, port.width()),
            (self.verticalScrollBar(), page.height + page.padding, port.height()),
        ):
            bar.setRange(0, max(round(extent) - room, 0))
            bar.setPageStep(room)

    def _visible(self) -> list[tuple[float, Strip, Box]]:
        offset = self.verticalScrollBar().value()
        shown = self.page.visible(offset, offset + self.viewport().height())
        return [(top - offset, strip, box) for top, strip, box in shown]

    def _origin(self, top: float, box: Box) -> tuple[float, float]:
        return MARGIN - self.horizontalScrollBar().value(), top + self.page.padding + box.ascent

    def _cell_at(self, position: QPointF) -> int | None:
        return next((cell for cell, area in self.areas() if area.contains(position)), None)

    def _follow_highlight(self) -> None:
        selected = self._session.display.highlight.selected_cell
        if selected != self._selected and self.isVisible():
            self._selected = selected
            self._reveal(selected)
        self.viewport().update()

    def _reveal(self, cell: int | None) -> None:
        page, bar, room = self.page, self.verticalScrollBar(), self.viewport().height()
        index = next((k for k, strip in enumerate(page.strips) if cell in strip.cells), None)
        if cell is None or index is None:
            return
        top, bottom = page.span(index, room)
        self._fit_bars()
        bar.setValue(round(min(max(bar.value(), bottom - room), top)))
        if len(page.strips[index].cells) > 1:  # such a row may be taller than the view
            bar.setValue(bar.value() + max(round(dict(self.areas()).get(cell, QRectF()).bottom()) - room, 0))
