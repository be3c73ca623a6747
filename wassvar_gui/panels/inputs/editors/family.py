"""The fields of a named family of models."""

from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFormLayout, QLineEdit, QSpinBox, QWidget

from wassvar.base.limits import MAX_STATES
from wassvar_gui.panels.common.controls import Choice, describe
from wassvar_gui.panels.inputs.editors.typed import read_shape

FAMILIES = {
    "independence": "Independence",
    "binomial": "Binomial",
    "multinomial": "Multinomial",
    "binomial-mixture": "Mixture of two binomials",
}


class FamilyFields(QWidget):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.family = Choice("The family of the model", FAMILIES)
        self.shape = QLineEdit("2×2")
        describe(self.shape, "The number of levels of each variable, such as 2×3 or 2x2x2")
        self.trials = QSpinBox(minimum=1, maximum=MAX_STATES - 1, value=3)
        describe(self.trials, "The number of trials")
        self.outcomes = QSpinBox(minimum=2, maximum=5, value=3)
        describe(self.outcomes, "The number of outcomes of one trial")
        self._form = QFormLayout(self)
        self._form.setContentsMargins(0, 0, 0, 0)
        self._form.addRow("Family", self.family)
        self._form.addRow("Shape", self.shape)
        self._form.addRow("Trials", self.trials)
        self._form.addRow("Outcomes", self.outcomes)
        self.family.currentIndexChanged.connect(self._show_fields)
        self.shape.textChanged.connect(self.changed)
        self.trials.valueChanged.connect(self.changed)
        self.outcomes.valueChanged.connect(self.changed)
        self._show_fields()

    def spec(self) -> dict[str, Any]:
        family = self.family.currentData()
        if family == "independence":
            return {"family": family, "shape": read_shape(self.shape.text())}
        outcomes = {"outcomes": self.outcomes.value()} if family == "multinomial" else {}
        return {"family": family, "trials": self.trials.value(), **outcomes}

    def usual_metric(self) -> tuple[str, tuple[int, ...] | None]:
        """The name and the shape of the metric that suits the family."""
        spec = self.spec()
        if "shape" in spec:
            return "hamming", tuple(spec["shape"])
        return "discrete" if spec.get("outcomes", 2) > 2 else "line", None

    def _show_fields(self) -> None:
        family = self.family.currentData()
        self._form.setRowVisible(self.shape, family == "independence")
        self._form.setRowVisible(self.trials, family != "independence")
        self._form.setRowVisible(self.outcomes, family == "multinomial")
        self.changed.emit()
