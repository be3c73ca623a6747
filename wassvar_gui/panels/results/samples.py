"""Many samples as a list that can be sorted, beside the Q–Q plot of their p-values."""

from dataclasses import replace
from typing import Any

import numpy as np
from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtWidgets import QHeaderView, QTableView, QWidget

from wassvar.base.arrays import FloatArray
from wassvar.base.checks import counted
from wassvar.base.samples import Samples
from wassvar_gui.panels.common.controls import Choice, column, describe, label, row, tool_button
from wassvar_gui.state.session import Session
from wassvar_gui.state.slow_parts import SlowPartJob
from wassvar_gui.views.scene_view import SceneView

Index = QModelIndex | QPersistentModelIndex

HEADINGS = ("Sample", "N", "W", "p", "FDR")
COLOURINGS = {"distance": "By W", "pvalue": "By p-value"}


class SampleRows(QAbstractTableModel):
    def __init__(self) -> None:
        super().__init__()
        self.samples: Samples | None = None
        self.order = np.arange(0)  # the sample in each row
        self._values: FloatArray = np.empty((0, 4))
        self._sorting = (-1, Qt.SortOrder.AscendingOrder)

    def show(self, samples: Samples | None, columns: tuple[FloatArray, ...]) -> None:
        """`columns` holds W, p and the false discovery rate, or nothing if they are not known yet."""
        fresh = samples is not self.samples
        if fresh:
            self.beginResetModel()
        self.samples, sizes = samples, samples.array.sum(axis=1) if samples else np.empty(0)
        self._values = np.column_stack([sizes, *(columns or [np.full(len(sizes), np.nan)] * 3)])
        if fresh:
            self.order = np.arange(len(sizes))
            self.endResetModel()
        self.sort(*self._sorting)

    def rowCount(self, parent: Index = QModelIndex()) -> int:  # noqa: B008
        return len(self.order)

    def columnCount(self, parent: Index = QModelIndex()) -> int:  # noqa: B008
        return len(HEADINGS)

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Qt.ItemDataRole.DisplayRole
    ) -> Any:
        return (
            HEADINGS[section]
            if role == Qt.ItemDataRole.DisplayRole and orientation == Qt.Orientation.Horizontal
            else None
        )

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if role != Qt.ItemDataRole.DisplayRole or self.samples is None:
            return None
        sample = self.order[index.row()]
        if not index.column():
            return self.samples.names[sample]
        value = self._values[sample, index.column() - 1]
        return "" if np.isnan(value) else f"{value:.10g}" if index.column() == 1 else f"{value:.3g}"

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self._sorting, sign = (column, order), 1 if order == Qt.SortOrder.AscendingOrder else -1
        self.layoutAboutToBeChanged.emit()
        before = self.order
        if column > 0:
            self.order = np.argsort(sign * self._values[:, column - 1], kind="stable")
        elif column == 0 and self.samples:
            self.order = np.argsort(self.samples.names, kind="stable")[::sign]
        rows, held = np.argsort(self.order), self.persistentIndexList()
        self.changePersistentIndexList(
            held, [self.index(int(rows[before[i.row()]]), i.column()) for i in held]
        )
        self.layoutChanged.emit()


class SamplesPage(QWidget):
    def __init__(self, session: Session, job: SlowPartJob) -> None:
        super().__init__()
        self._session, self._job = session, job
        self.rows, self.list = SampleRows(), QTableView()
        describe(
            self.list,
            "Click a sample to make it μ. FDR is the least false discovery rate that rejects it",
        )
        self.list.setModel(self.rows)
        self.list.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.list.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.list.horizontalHeader().setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        self.list.setSortingEnabled(True)
        self.list.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.list.verticalHeader().hide()
        self.list.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 5)
        self.summary, self.colouring = (
            label(wrap=True),
            Choice("What the colour of a sample shows", COLOURINGS),
        )
        self.plot = SceneView(session, "samples", opengl=False)
        self.plot.describe("Q–Q plot", "The samples' p-values against those that chance gives.")
        remove = tool_button("Remove", "Take the samples out of the scene", self._remove)
        top = row(self.summary, self.colouring, remove)
        top.setStretch(0, 1)
        layout = row(column(top, self.list), self.plot, margins=(8, 4, 8, 4))
        layout.setStretch(0, 3)
        layout.setStretch(1, 2)
        self.setLayout(layout)
        self.list.selectionModel().currentRowChanged.connect(self._choose)
        self.colouring.activated.connect(
            lambda: session.set_appearance(sample_colouring=self.colouring.currentData())
        )
        job.changed.connect(self._refresh)
        self._refresh()

    def _choose(self, index: QModelIndex) -> None:
        if index.isValid():
            self._session.choose_sample(int(self.rows.order[index.row()]))

    def _remove(self) -> None:
        self._session.adjust("Remove the Samples", lambda scene: replace(scene, samples=None))

    def _refresh(self) -> None:
        from wassvar.statistics.samples import FALSE_DISCOVERY_RATE

        scene, answers = self._session.scene, self._job.value
        self.rows.show(
            scene.samples, (answers.distances, answers.pvalues, answers.qvalues) if answers else ()
        )
        self.colouring.choose(scene.appearance.sample_colouring)
        self.colouring.setVisible(scene.size in (3, 4))
        text = counted(len(self.rows.order), "sample") + ". " + self._job.obstacle
        if answers is not None:
            tested, found = (
                int(np.isfinite(answers.pvalues).sum()),
                int((answers.qvalues <= FALSE_DISCOVERY_RATE).sum()),
            )
            text += f"{found:,} rejected at a false discovery rate of {FALSE_DISCOVERY_RATE:.0%}"
            text += "." if tested == len(answers.pvalues) else f", of the {tested:,} tested."
            text += f" For {answers.unproved:,}, W is only an upper bound." * bool(answers.unproved)
        self.summary.setText(text)
