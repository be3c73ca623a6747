"""The metric's page: by name, by a graph, or entry by entry."""

import itertools

from PySide6.QtCore import Signal
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QPlainTextEdit, QWidget

from wassvar.base.errors import InputError
from wassvar.base.limits import check_states
from wassvar.models.constants import Constants, metric_with
from wassvar.transport.metric import Metric
from wassvar.transport.metric_names import SHAPED_METRICS, table_shapes
from wassvar_gui.panels.common.controls import Choice, button, column, describe, label, row, say
from wassvar_gui.panels.common.wording import METRIC_TITLES, MetricName, metric_name, sentence, shape_text
from wassvar_gui.panels.inputs.editors.grid import SymmetricGrid
from wassvar_gui.panels.inputs.editors.sliders import SliderOffer
from wassvar_gui.panels.inputs.editors.typed import read_edges

FORMS = {**METRIC_TITLES, "graph": "Weighted graph", "matrix": "Any matrix"}


class MetricEditor(QWidget):
    """The page for d. It keeps its size when the model's changes, until the user chooses a new metric."""

    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.states = 0  # of this metric
        self.model_states = 0
        self.offer = SliderOffer()
        self.form = Choice("How the distances between states are given", FORMS)
        self.shape = Choice("The table whose cells are the states; its last index runs fastest")
        self.edges = QPlainTextEdit(tabChangesFocus=True, placeholderText="1 2\n2 3 1/2")
        self.edges.setMaximumHeight(110)
        describe(self.edges, "One edge a line: two states and a length. d is the length of a shortest path")
        self.grid = SymmetricGrid()
        self.notes, self.error = label(role="note", wrap=True), label(role="error", wrap=True)
        paste = button("Paste", "Take the matrix from the clipboard", self._paste_whole)
        top = row(self.form, self.shape, paste)
        top.setStretch(0, 1)
        self.setLayout(
            column(top, self.edges, self.grid, self.notes, self.error, self.offer, margins=(0, 10, 0, 0))
        )

        self.form.activated.connect(lambda: self.choose(self.form.currentData(), None))
        self.shape.activated.connect(self._rebuild)
        self.edges.textChanged.connect(self._rebuild)
        self.offer.accepted.connect(self._rebuild)
        self.grid.edited.connect(self._take_grid)
        self.grid.pasted.connect(self.paste)

    def show_metric(self, metric: Metric, constants: Constants) -> None:
        self.offer.declared = constants.declared
        self.model_states = metric.size
        self._resize(metric.size)
        spec = constants.metric.spec if constants.metric else None
        self.grid.show_rows(spec if isinstance(spec, list) else metric.entries)
        if isinstance(spec, dict) and "graph" in spec:
            lines = (" ".join(str(word).replace(" ", "") for word in edge) for edge in spec["graph"])
            self.edges.setPlainText("\n".join(lines))
        named = ("graph" if isinstance(spec, dict) else "matrix", None) if spec else metric_name(metric)
        self.choose(*named or ("matrix", None))

    def choose(self, form: str, shape: tuple[int, ...] | None) -> None:
        """Give the metric this form, on as many states as the model has."""
        self._resize(self.model_states)
        self.form.choose(form)
        if shape is not None:
            self.shape.setCurrentText(shape_text(shape))
        self._rebuild()

    @property
    def name(self) -> MetricName:
        form = self.form.currentData()
        return form, tuple(self.shape.currentData()) if form in SHAPED_METRICS else None

    def paste(self, text: str) -> None:
        """Paste a block at the current entry. A square one at the corner replaces the whole matrix."""
        from wassvar.tables.matrices import read_matrix

        top, left = max(self.grid.currentRow(), 0), max(self.grid.currentColumn(), 0)
        try:
            block = read_matrix(text)
            height, width = len(block), len(block[0])
            if height == width > 1 and (top == left == 0 or height >= self.states):
                check_states(height, "the pasted matrix")
                self._resize(height)
                top = left = 0
            if top + height > self.states or left + width > self.states:
                raise InputError(f"a {height}×{width} block does not fit at row {top + 1}, column {left + 1}")
        except InputError as error:
            say(self.error, sentence(error))
            return
        rows = self.grid.texts()
        places = list(itertools.product(range(height), range(width)))
        for i, j in places:
            rows[left + j][top + i] = str(block[i][j])
        for i, j in places:  # after the mirror images, so that an asymmetric block is reported, not mended
            rows[top + i][left + j] = str(block[i][j])
        self.grid.show_rows(rows)
        self._take_grid()

    def contents(self) -> object:
        """A value that changes with whatever is typed."""
        edges = self.edges.toPlainText() if self.form.currentData() == "graph" else ""
        return self.grid.texts(), edges

    def read(self) -> Metric | None:
        """The metric, or None with the fault shown."""
        self.offer.hide()
        try:
            self.offer.look_at(self.spec(), self.states)
            metric = metric_with(self.spec(), self.states, self.offer.declared)
        except InputError as error:
            say(self.error, sentence(str(error).removeprefix("metric: ")))
            say(self.notes, "")
            return None
        say(self.error, "")
        say(self.notes, "\n".join(metric.notes))
        return metric

    def spec(self) -> object:
        """The metric as it is typed, with its constants in it."""
        form = self.form.currentData()
        if form == "matrix":
            return self.grid.texts()
        if form == "graph":
            return {"graph": read_edges(self.edges.toPlainText())}
        return {"name": form, "shape": self.shape.currentData()} if form in SHAPED_METRICS else form

    def _resize(self, count: int) -> None:
        """Change the number of states. New ones are at distance 1 from all others."""
        if count == self.states:
            return
        old, self.states = self.grid.texts(), count
        states = range(count)
        self.grid.show_rows(
            [[old[i][j] if max(i, j) < len(old) else int(i != j) for j in states] for i in states]
        )
        self.shape.clear()
        for shape in table_shapes(count) or [(count,)]:
            self.shape.addItem(shape_text(shape), list(shape))

    def _rebuild(self) -> None:
        form = self.form.currentData()
        self.shape.setVisible(form in SHAPED_METRICS)
        self.edges.setVisible(form == "graph")
        if form == "graph" and not self.edges.toPlainText() and not self.edges.hasFocus():
            self.edges.setPlainText("\n".join(f"{i} {i + 1} 1" for i in range(1, self.states)))
        metric = self.read()
        if metric is not None and form != "matrix":
            self.grid.show_rows(metric.entries)
        self.changed.emit()

    def _take_grid(self) -> None:
        self.form.choose("matrix")
        self._rebuild()

    def _paste_whole(self) -> None:
        self.grid.setCurrentCell(0, 0)
        self.paste(QGuiApplication.clipboard().text())
