"""The exact part of the answer: three steady lines under W, and further down whatever is long."""

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QWidget

from wassvar_gui.panels.controls import ElidedLabel, column, row, set_property, tool_button
from wassvar_gui.panels.reporting import exact_value_lines
from wassvar_gui.panels.wording import sentence
from wassvar_gui.state.exact import ExactAnswer

PATIENCE_MS = 400
"""A search that ends sooner than this is not announced."""


class ExactReadout(QWidget):
    def __init__(self, answer: ExactAnswer) -> None:
        super().__init__()
        self._answer = answer
        self.value, self.polynomial, self.formula = ElidedLabel(), ElidedLabel("muted"), ElidedLabel()
        self.cancel_button = tool_button("Cancel", "Stop looking for the exact value", answer.cancel)
        first = row(self.value, self.cancel_button)
        first.setStretch(0, 1)
        self.value.setFixedHeight(self.cancel_button.sizeHint().height())
        layout = column(first, self.polynomial, self.formula)
        layout.setSpacing(2)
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
        self.formula.show_text(formulas and f"Here W = {formulas}")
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
