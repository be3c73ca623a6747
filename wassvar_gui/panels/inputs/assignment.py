"""Which count goes to which state: shown before data become μ, and open to correction."""

from collections.abc import Sequence
from fractions import Fraction
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QDialog, QGridLayout, QLabel, QWidget

from wassvar.base.samples import Samples
from wassvar.tables.importing import Data
from wassvar_gui.panels.common.controls import (
    Choice,
    Scroller,
    button,
    column,
    describe,
    label,
    row,
    shortened,
)
from wassvar_gui.panels.common.wording import count_text

LONGEST_NAME = 40


class AssignmentDialog(QDialog):
    """A row for each state, with the entry of the data that it gets."""

    def __init__(self, states: Sequence[str], data: Data, origin: str, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Import Data")
        self._counts = data.counts
        self._order = list(range(len(states)))  # for each state, its entry of the data
        entries = {
            str(k): shortened(name, LONGEST_NAME) or f"Number {k + 1}" for k, name in enumerate(data.labels)
        }
        self.choices = [
            Choice("The entry of the data for this state; choosing another swaps the two", entries)
            for _ in states
        ]
        self.amounts = [(_number(), _number()) for _ in states]
        grid = QGridLayout()
        grid.setContentsMargins(0, 0, 4, 0)
        grid.setHorizontalSpacing(16)
        grid.setVerticalSpacing(4)
        grid.setColumnStretch(1, 1)
        headings = (label("State", "muted"), label("In the data", "muted"), _number("Count"), _number("μ"))
        for place, heading in enumerate(headings):
            grid.addWidget(heading, 0, place)
        for state, (name, choice) in enumerate(zip(states, self.choices, strict=True)):
            choice.activated.connect(partial(self._swap, state))
            widgets = (label(shortened(name, LONGEST_NAME)), choice, *self.amounts[state])
            for place, widget in enumerate(widgets):
                grid.addWidget(widget, state + 1, place)
        notes = [f"From {shortened(origin, 80)}.", *data.notes, *data.warnings]
        self.notes = label(" ".join(notes), wrap=True)
        self.ok_button = button("Use as μ", "Divide these counts by their sum, and solve", self.accept)
        self.ok_button.setDefault(True)
        self.own_button = button(
            "Start from the Table…", "Make a scene with the file's own variables", self.reject
        )
        self._samples, self.each = data.samples, QCheckBox("Show each row as a sample")
        describe(self.each, "Draw every row as a point of its own, and make the first one μ")
        self.each.setChecked(data.samples is not None and bool(data.warnings))
        self.each.setHidden(data.samples is None)
        buttons = row(self.own_button, None, button("Cancel", "Keep μ as it is", self.reject), self.ok_button)
        states_list = Scroller(column(grid, None))
        layout = column(self.notes, states_list, self.each, buttons, margins=(16, 14, 16, 12))
        layout.setSpacing(12)
        self.setLayout(layout)
        self._refresh()
        self.resize(560, min(600, 170 + grid.sizeHint().height()))
        self.ok_button.setFocus()

    def counts(self) -> list[Fraction]:
        return [self._counts[entry] for entry in self._order]

    def samples(self) -> Samples | None:
        """The rows of the file, if the user wants them one by one."""
        if self._samples is None or not self.each.isChecked():
            return None
        rows = tuple(tuple(counts[entry] for entry in self._order) for counts in self._samples.counts)
        return Samples(self._samples.names, rows)

    def _swap(self, state: int, entry: int) -> None:
        self._order[self._order.index(entry)] = self._order[state]
        self._order[state] = entry
        self._refresh()

    def _refresh(self) -> None:
        total = sum(self._counts)
        for choice, (amount, share), entry in zip(self.choices, self.amounts, self._order, strict=True):
            choice.setCurrentIndex(entry)
            amount.setText(shortened(count_text(self._counts[entry]), 20))
            share.setText(f"{float(self._counts[entry] / total):.4f}")


def _number(heading: str = "") -> QLabel:
    widget = label(heading, "muted" if heading else "")
    widget.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
    return widget
