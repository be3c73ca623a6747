"""A square grid of numbers that keeps itself symmetric."""

import itertools
from collections.abc import Sequence

from PySide6.QtCore import QEvent, QSignalBlocker, Qt, Signal
from PySide6.QtGui import QGuiApplication, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QHeaderView, QTableWidget, QTableWidgetItem

from wassvar_gui.panels.common.controls import describe


class SymmetricGrid(QTableWidget):
    edited = Signal()
    pasted = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        describe(self, "The distances d(i, j). Type over one, or paste a block from a spreadsheet")
        self.setTabKeyNavigation(False)
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.horizontalHeader().setMinimumSectionSize(30)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 10)
        self.itemChanged.connect(self._mirror)

    def texts(self) -> list[list[str]]:
        states = range(self.rowCount())
        return [[self._entry(i, j).text() for j in states] for i in states]

    def show_rows(self, rows: Sequence[Sequence[object]]) -> None:
        self.setRowCount(len(rows))
        self.setColumnCount(len(rows))
        with QSignalBlocker(self):
            for i, j in itertools.product(range(len(rows)), repeat=2):
                item = QTableWidgetItem(str(rows[i][j]))
                item.setTextAlignment(Qt.AlignmentFlag.AlignCenter)
                self.setItem(i, j, item)

    def show_names(self, names: Sequence[str]) -> None:
        titles = [f"{i}" if name == str(i) else f"{i}: {name[:10]}" for i, name in enumerate(names, 1)]
        self.setVerticalHeaderLabels(titles[: self.rowCount()])

    def event(self, event: QEvent) -> bool:
        """Here Paste is for the matrix, and not the window's Paste Data."""
        overriding = event.type() == QEvent.Type.ShortcutOverride
        if overriding and isinstance(event, QKeyEvent) and event.matches(QKeySequence.StandardKey.Paste):
            event.accept()
            return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Paste):
            self.pasted.emit(QGuiApplication.clipboard().text())
        elif event.matches(QKeySequence.StandardKey.Copy):
            QGuiApplication.clipboard().setText("".join("\t".join(line) + "\n" for line in self.texts()))
        else:
            super().keyPressEvent(event)

    def _entry(self, i: int, j: int) -> QTableWidgetItem:
        item = self.item(i, j)
        assert item is not None
        return item

    def _mirror(self, item: QTableWidgetItem) -> None:
        with QSignalBlocker(self):
            self._entry(item.column(), item.row()).setText(item.text())
        self.edited.emit()
