"""The exact part of the answer: four steady lines under W."""

import re

from PySide6.QtCore import QTimer, Signal
from PySide6.QtWidgets import QWidget

from wassvar_gui.panels.common.controls import ElidedLabel, column, row, set_property, tool_button
from wassvar_gui.panels.common.formula_label import FormulaLabel
from wassvar_gui.panels.common.wording import sentence
from wassvar_gui.panels.results.reporting import exact_value_lines
from wassvar_gui.state.exact import ExactAnswer

PATIENCE_MS = 400
"""A search that ends sooner than this is not announced."""


class ExactReadout(QWidget):
    algebra_wanted = Signal()

    def __init__(self, answer: ExactAnswer) -> None:
        super().__init__()
        self._answer = answer
        self.value, self.polynomial, self.formula = FormulaLabel(), ElidedLabel("muted"), FormulaLabel()
        self.sequel = FormulaLabel()  # the formula's second line
        self.cancel_button = tool_button("Cancel", "Stop looking for the exact value", answer.cancel)
        tip = "Show the formula, the value and the minimizers at full length, in the Algebra panel"
        self.more_button = tool_button("In full", tip, self.algebra_wanted.emit)
        first = row(self.value, self.cancel_button, self.more_button)
        first.setStretch(0, 1)
        self.value.setMinimumHeight(self.cancel_button.sizeHint().height())
        layout = column(first, self.polynomial, self.formula, self.sequel)
        layout.setSpacing(1)
        self.setLayout(layout)
        self._patience = QTimer(self, singleShot=True, interval=PATIENCE_MS)
        self._patience.timeout.connect(self._announce)
        self._shown: object = None
        answer.changed.connect(self._refresh)
        self.cancel_button.hide()

    def _refresh(self) -> None:
        answer = self._answer
        state = (answer.applies, answer.exact, answer.obstacle, answer.formulas, answer.searching)
        if state == self._shown:
            return
        self._shown = state
        self.setVisible(answer.applies)
        formulas = "  or  ".join(formula.text for formula in answer.formulas)
        first, *rest = re.split(r"\s+(?=(?:or|where)\s)", formulas, maxsplit=1)
        self.formula.show_text(first and f"Here W = {first}")
        self.sequel.show_text("".join(rest))
        if answer.searching and (self._patience.isActive() or not self.cancel_button.isHidden()):
            return
        self.cancel_button.hide()
        if answer.searching:
            self._patience.start()
        else:
            self._patience.stop()
        value, polynomial = exact_value_lines(answer.exact.distance) if answer.exact else ("", "")
        set_property(self.value, "role", "exact" if value else "muted")
        self.value.show_text(value or sentence(answer.obstacle) or "The exact value follows at rest.")
        self.polynomial.show_text(polynomial)

    def _announce(self) -> None:
        self.value.show_text("Finding the exact value…")
        self.cancel_button.show()
