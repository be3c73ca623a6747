"""The built-in examples as a drop-down list, each with its line on what to try."""

from collections.abc import Callable
from itertools import groupby

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, QSize, Qt
from PySide6.QtGui import QFont, QPainter, QResizeEvent, QStandardItem, QStandardItemModel
from PySide6.QtWidgets import QSizePolicy, QStyle, QStyledItemDelegate, QStyleOptionViewItem

from wassvar.files.examples import list_examples
from wassvar.pictures.primitives.theme import faded
from wassvar_gui.panels.common.controls import Choice, qcolour
from wassvar_gui.panels.common.wording import scene_title
from wassvar_gui.state.session import Session

Index = QModelIndex | QPersistentModelIndex
NAME, ADVICE = Qt.ItemDataRole.UserRole, Qt.ItemDataRole.AccessibleDescriptionRole
INDENT = 12


class Gallery(Choice):
    """The list of examples. Closed, it shows the title of the scene, whether that is an example or not."""

    def __init__(self, session: Session, open_example: Callable[[str], object]) -> None:
        super().__init__("Open one of the built-in examples")
        self._session, self._open_example = session, open_example
        self.setAccessibleName("Examples")
        self.setProperty("role", "title")
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        items = QStandardItemModel(self)
        for group, examples in groupby(list_examples(), lambda example: example.group):
            heading = QStandardItem(group)
            heading.setFlags(Qt.ItemFlag.NoItemFlags)
            items.appendRow(heading)
            for example in examples:
                item = QStandardItem(example.title)
                item.setData(example.name, NAME)
                item.setData(example.description, ADVICE)
                items.appendRow(item)
        self.setModel(items)
        self.setItemDelegate(_EntryPainter(session, self))
        self.setMaxVisibleItems(14)
        self.activated.connect(self._open)
        session.history.changed.connect(self._show_title)
        session.workers.busy_changed.connect(self._show_title)
        self._show_title()

    def showPopup(self) -> None:
        lines = [self.itemData(row, ADVICE) or "" for row in range(self.count())]
        widest = max(map(self.fontMetrics().horizontalAdvance, lines)) + 3 * INDENT
        self.view().setMinimumWidth(min(widest, self.screen().availableSize().width() - 40))
        super().showPopup()
        if self.currentIndex() < 0 and (row := self._own_row()) >= 0:  # its title is shown cut short
            self.view().setCurrentIndex(self.model().index(row, 0))

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._show_title()

    def _open(self) -> None:
        self._open_example(self.currentData(NAME))
        self._show_title()

    def _own_row(self) -> int:
        """The row of the example on show, or −1."""
        row = self.findText(self._session.scene.title) if self._session.history.origin.path is None else -1
        return row if self.itemData(row, NAME) else -1

    def _show_title(self) -> None:
        session = self._session
        if not session.preparation.busy:
            title = scene_title(session.scene, session.history.origin.path)
            shown = self.fontMetrics().elidedText(title, Qt.TextElideMode.ElideRight, self.width() - 42)
            self.setPlaceholderText(shown)
            self.setCurrentIndex(self._own_row() if shown == title else -1)
            self.update()


class _EntryPainter(QStyledItemDelegate):
    """Paints a group's heading, or an example's title above its advice."""

    def __init__(self, session: Session, gallery: Gallery) -> None:
        super().__init__(gallery)
        self._session, self._gallery = session, gallery

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        line = self._gallery.fontMetrics().height()
        return QSize(200, 2 * line + 10 if index.data(NAME) else line + 14)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        theme, font = self._session.display.theme, QFont(self._gallery.font())
        area, line = option.rect.adjusted(INDENT, 5, -4, -3), self._gallery.fontMetrics().height()
        painter.save()
        if option.state & QStyle.StateFlag.State_Selected:
            painter.fillRect(option.rect, qcolour(faded(theme.accent, 0.16)))
        font.setBold(False)
        painter.setFont(font)
        painter.setPen(qcolour(theme.muted))
        advice = painter.fontMetrics().elidedText(
            index.data(ADVICE) or "", Qt.TextElideMode.ElideRight, area.width()
        )
        painter.drawText(area.adjusted(0, line + 1, 0, 0), Qt.AlignmentFlag.AlignTop, advice)
        font.setBold(True)
        painter.setFont(font)
        painter.setPen(qcolour(theme.ink if index.data(NAME) else theme.accent))
        edge = Qt.AlignmentFlag.AlignTop if index.data(NAME) else Qt.AlignmentFlag.AlignBottom
        painter.drawText(area, edge, index.data())
        painter.restore()
