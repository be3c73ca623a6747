"""The fields of a named family of models."""

from collections.abc import Mapping
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFormLayout, QLineEdit, QPlainTextEdit, QSpinBox, QWidget

from wassvar.base.limits import MAX_STATES
from wassvar_gui.panels.common.controls import Choice, describe
from wassvar_gui.panels.common.wording import MetricName, margins_text, shape_text
from wassvar_gui.panels.inputs.editors import typed

FAMILIES = {
    "independence": ("Independence", ("shape",)),
    "log-linear": ("Log-linear", ("shape", "margins")),
    "latent-class": ("Latent classes", ("shape", "classes")),
    "binomial": ("Binomial", ("trials",)),
    "multinomial": ("Multinomial", ("trials", "outcomes")),
    "binomial-mixture": ("Mixture of binomials", ("trials", "components")),
    "toric": ("Toric", ("matrix", "weights")),
}
"""Each family's title, and its keys in a scene file."""
COUNTS = {
    "trials": (3, "The number of trials"),
    "outcomes": (3, "The number of outcomes of one trial"),
    "classes": (2, "The number of hidden classes, within each of which the variables are independent"),
    "components": (2, "The number of binomials that are mixed"),
}


class FamilyFields(QWidget):
    """A list of the families, above the fields that the chosen one needs."""

    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.family = Choice("The family of the model", {key: title for key, (title, _) in FAMILIES.items()})
        self.shape, self.margins = QLineEdit("2×2"), QLineEdit(placeholderText="1*3 + 2*3")
        self.matrix = QPlainTextEdit(tabChangesFocus=True, placeholderText="2 1 0\n0 1 2")
        self.weights = QLineEdit(placeholderText="All 1")
        describe(self.shape, "The number of levels of each variable, such as 2×3 or 2x2x2")
        describe(
            self.margins, "The variables that interact, by number: 1*3 + 2*3 is 1 independent of 2, given 3"
        )
        describe(self.matrix, "The exponents, as whole numbers: a column for each state")
        describe(self.weights, "A positive factor for each state")
        self.counts = {key: QSpinBox(minimum=1, maximum=MAX_STATES - 1) for key in COUNTS}
        for key, box in self.counts.items():
            box.setValue(COUNTS[key][0])
            describe(box, COUNTS[key][1])
            box.valueChanged.connect(self.changed)
        texts = {"shape": self.shape, "margins": self.margins, "matrix": self.matrix, "weights": self.weights}
        self._fields: dict[str, QWidget] = {**texts, **self.counts}
        self._form = QFormLayout(self)
        self._form.setContentsMargins(0, 0, 0, 0)
        self._form.addRow("Family", self.family)
        for key, field in self._fields.items():
            self._form.addRow(key.capitalize(), field)
        for text in (self.shape, self.margins, self.matrix, self.weights):
            text.textChanged.connect(self.changed)
        self.family.currentIndexChanged.connect(self._show_fields)
        self._show_fields()

    def spec(self) -> dict[str, Any]:
        """The model as a scene file names it."""
        family = self.family.currentData()
        values = {key: self._value(key) for key in FAMILIES[family][1]}
        return {"family": family} | {key: value for key, value in values.items() if value is not None}

    def show_spec(self, spec: Mapping[str, Any]) -> None:
        self.family.choose(spec["family"])
        self.shape.setText(shape_text(spec.get("shape", (2, 2))))
        self.margins.setText(margins_text(spec.get("margins", ())))
        self.matrix.setPlainText("\n".join(" ".join(map(str, line)) for line in spec.get("matrix", ())))
        self.weights.setText(" ".join(map(str, spec.get("weights", ()))))
        for key in spec.keys() & self.counts.keys():
            self.counts[key].setValue(spec[key])

    def usual_metric(self) -> MetricName:
        """The metric that suits the family."""
        spec = self.spec()
        if "shape" in spec:
            return "hamming", tuple(spec["shape"])
        return "line" if "trials" in spec and spec.get("outcomes", 2) == 2 else "discrete", None

    def _value(self, key: str) -> object:
        match key:
            case "shape":
                return typed.read_shape(self.shape.text())
            case "margins":
                return typed.read_margins(self.margins.text())
            case "matrix":
                lines = typed.split_lines(self.matrix.toPlainText())
                return [typed.read_numbers(line.text) for line in lines]
            case "weights":
                return typed.read_numbers(self.weights.text()) or None
        return self.counts[key].value()

    def _show_fields(self) -> None:
        for key, field in self._fields.items():
            self._form.setRowVisible(field, key in FAMILIES[self.family.currentData()][1])
        self.changed.emit()
