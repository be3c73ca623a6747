"""What was read from a table, and the choices that make a scene of it."""

from collections.abc import Callable
from dataclasses import replace
from itertools import product

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import (
    QCheckBox,
    QDialog,
    QFormLayout,
    QHBoxLayout,
    QListWidget,
    QTableWidget,
    QTableWidgetItem,
    QWidget,
)

from wassvar.base.errors import InputError
from wassvar.base.limits import MAX_STATES
from wassvar.scene import Scene
from wassvar.table_scenes import scene_for
from wassvar.tables.genotypes import read_genotypes
from wassvar.tables.margins import HARDY_WEINBERG, INDEPENDENCE, model_choices
from wassvar.tables.table import Order, TableAxis
from wassvar_gui.jobs.tables import Reading
from wassvar_gui.panels.common.controls import (
    Choice,
    Scroller,
    button,
    column,
    describe,
    label,
    row,
    say,
    shortened,
)
from wassvar_gui.panels.common.wording import sentence


class VariableBox(QWidget):
    """Whether a variable is used, whether it is ordered, and its levels, which are dragged into order."""

    def __init__(self, axis: TableAxis, used: bool, changed: Callable[[], object]) -> None:
        super().__init__()
        self._axis = axis
        self.used, self.ordered = QCheckBox(shortened(axis.name, 24).replace("&", "&&")), QCheckBox("Ordered")
        describe(self.used, "Keep this variable. Counts are summed over those that are not kept")
        describe(
            self.ordered, "Moving mass costs the number of steps between levels, and not 1 for any change"
        )
        self.levels = QListWidget()
        describe(self.levels, "Drag the levels into their order")
        self.levels.setDragDropMode(QListWidget.DragDropMode.InternalMove)
        self.levels.addItems(axis.levels[:MAX_STATES])
        self.levels.setEnabled(len(axis.levels) <= MAX_STATES)
        self.levels.setFixedSize(150, 118)
        self.used.setChecked(used)
        self.ordered.setChecked(axis.ordered)
        self.setLayout(column(self.used, self.levels, self.ordered))
        for signal in (self.used.toggled, self.ordered.toggled, self.levels.model().rowsMoved):
            signal.connect(lambda *_: changed())

    def axis(self) -> TableAxis:
        """The variable as the user has set it."""
        if not self.levels.isEnabled():
            return self._axis
        levels = tuple(self.levels.item(k).text() for k in range(self.levels.count()))
        order = Order.STATED if self.ordered.isChecked() or levels != self._axis.levels else self._axis.order
        return replace(self._axis, levels=levels, order=order, ordered=self.ordered.isChecked())


class TableDialog(QDialog):
    """Makes a scene of a table: the user picks the variables, the order of their levels, and the model.

    Picking a column of counts calls `read_again`, whose result is to be passed to `show_reading`.
    """

    def __init__(self, origin: str, read_again: Callable[[str | None], object], parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Start from a Table")
        self.scene: Scene | None = None
        self.boxes: list[VariableBox] = []
        self._origin, self._reading = origin, Reading(None, None, "")
        self.notes, self.error = label(wrap=True), label(role="error", wrap=True)
        self.counts = Choice("The column that holds the counts")
        self.model = Choice("Choose a model, or type its margins as R does: A*C + B*C")
        self.model.setEditable(True)
        self.model.setInsertPolicy(Choice.InsertPolicy.NoInsert)
        self.preview = QTableWidget()
        self.preview.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        describe(self.preview, "The counts that will be fitted")
        self._variables = QHBoxLayout()
        strip = Scroller(row(self._variables, None))
        strip.setFixedHeight(200)
        self._form = QFormLayout()
        self._form.addRow("Counts", self.counts)
        self._form.addRow("Model", self.model)
        self.ok_button = button("Open", "Make a scene of this table, and solve it", self.accept)
        self.ok_button.setDefault(True)
        buttons = row(None, button("Cancel", "Keep the present scene", self.reject), self.ok_button)
        self.setLayout(
            column(self.notes, strip, self._form, self.error, self.preview, buttons, margins=(16, 14, 16, 12))
        )
        self.resize(640, 600)
        self.counts.activated.connect(lambda: read_again(self.counts.currentData()))
        self.model.currentTextChanged.connect(self._refresh)

    def show_reading(self, reading: Reading) -> None:
        self._reading = reading
        if not self.counts.count():
            columns = zip(reading.headings, reading.headings, strict=True)
            for title, key in [("As the file suggests", None), ("None: count the rows", ""), *columns]:
                self.counts.addItem(title, key)
        self._form.setRowVisible(self.counts, bool(reading.headings))
        for box in self.boxes:
            box.hide()
            box.deleteLater()
        axes = reading.table.axes if reading.table else ()
        genotypes = [axis for axis in axes if axis.labelled and read_genotypes(axis.levels)]
        self.boxes, cells, observed = [], 1, bool(reading.table and reading.table.observed)
        for axis in axes:
            used = 1 < len(axis.levels) <= MAX_STATES // max(cells, 2)
            cells *= len(axis.levels) if used else 1
            wanted = (axis is genotypes[0] or not observed) if genotypes else used
            self.boxes.append(VariableBox(axis, wanted, self._offer_models))
            self._variables.addWidget(self.boxes[-1])
        self._offer_models(HARDY_WEINBERG if genotypes or len(axes) == 1 else INDEPENDENCE)

    def _offer_models(self, wanted: str = "") -> None:
        wanted = wanted or self._margins()
        choices = model_choices([box.axis().name for box in self.boxes if box.used.isChecked()])
        with QSignalBlocker(self.model):
            self.model.clear()
            for title, margins in (choices | {"Hardy–Weinberg": HARDY_WEINBERG}).items():
                self.model.addItem(title, margins)
            self.model.setCurrentIndex(max(self.model.findData(wanted), 0))
        self._refresh()

    def _margins(self) -> str:
        at = self.model.findText(self.model.currentText())
        return str(self.model.itemData(at)) if at >= 0 else self.model.currentText()

    def _refresh(self) -> None:
        table, self.scene = self._reading.table, None
        try:
            if table is None:
                raise InputError(self._reading.fault)
            table = replace(table, axes=tuple(box.axis() for box in self.boxes))
            kept = [axis for axis, box in zip(table.axes, self.boxes, strict=True) if box.used.isChecked()]
            if not kept:
                raise InputError("choose the variables to keep")
            fitted = scene_for(table.keeping(kept), self._margins(), self._origin)
            self.scene = fitted.scene
            self.notes.setText(" ".join([f"From {shortened(self._origin, 80)}.", *fitted.notes]))
            say(self.error, "")
        except InputError as error:
            say(self.error, sentence(error))
        self.ok_button.setEnabled(self.scene is not None)
        self._show_counts()

    def _show_counts(self) -> None:
        scene = self.scene
        self.preview.setRowCount(0)
        if scene is None:
            return
        *down, across = scene.variables
        rows = [" ".join(levels) or "count" for levels in product(*(each.levels for each in down))]
        self.preview.setColumnCount(len(across.levels))
        self.preview.setRowCount(len(rows))
        self.preview.setHorizontalHeaderLabels(across.levels)
        self.preview.setVerticalHeaderLabels(rows)
        for state, count in enumerate(scene.counts or [f"{float(mass):.4g}" for mass in scene.mu]):
            item = QTableWidgetItem(str(count))
            item.setTextAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
            self.preview.setItem(*divmod(state, len(across.levels)), item)
