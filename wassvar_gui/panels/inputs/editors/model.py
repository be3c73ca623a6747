"""The model's page: formulas as typed on the left, and as read on the right."""

import re
from contextlib import suppress
from typing import Any

from PySide6.QtCore import QTimer, Signal
from PySide6.QtGui import QTextCharFormat, QTextCursor
from PySide6.QtWidgets import QGridLayout, QLineEdit, QPlainTextEdit, QTextEdit, QWidget

from wassvar.base.errors import InputError
from wassvar.models.formulas.tokens import FormulaError
from wassvar.models.kinds import Finite, Implicit, Model, Parametrised
from wassvar.models.reading import read_model
from wassvar_gui.panels.common.controls import Choice, column, describe, label, row, say, set_property
from wassvar_gui.panels.common.wording import model_kind, model_lines, sentence
from wassvar_gui.panels.inputs.editors import typed
from wassvar_gui.panels.inputs.editors.family import FamilyFields

TYPING_PAUSE_MS = 250
FORMS = {
    "coordinates": "Parameters and coordinates",
    "equations": "Equations",
    "points": "A finite set",
    "family": "A named family",
}
PROMPTS = {
    "coordinates": ("One coordinate a line, up to a common factor", "p^2\n2p(1-p)\n(1-p)^2"),
    "equations": ("One equation a line, in x1, x2, …", "x2^2 = 4 x1 x3"),
    "points": ("One distribution a line, as fractions or counts", "1/2, 1/4, 1/4\n1, 1, 8"),
    "family": ("", ""),
}


def _without_idle_parameters(model: Model) -> Model:
    """A parameter left over from the last model would turn a curve into a surface."""
    if not isinstance(model, Parametrised):
        return model
    degrees = zip(*(numerator.degrees() for numerator in model.numerators), strict=True)
    used = {name for name, powers in zip(model.parameters, degrees, strict=True) if max(powers) > 0}
    groups = [kept for group in model.groups if (kept := [name for name in group if name in used])]
    if 0 < len(used) < len(model.parameters):
        with suppress(InputError):  # it is written in the formulas, and cancels
            return read_model({"parameters": groups, "coordinates": list(model.coordinates)})
    return model


class ModelEditor(QWidget):
    resized = Signal(int)  # what was typed is a model on this many states
    family_read = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.states = 0
        self._form = "coordinates"
        self._drafts: dict[str, str] = {}
        self.form = Choice("How the model is given", FORMS)
        self.form.setMinimumContentsLength(22)
        self.parameters = QLineEdit(placeholderText="p, q")
        describe(
            self.parameters, "Each ranges over [0, 1]. Those in brackets, as in (a, b), sum to at most 1"
        )
        self._parameters_title = label("Parameters")
        self.family = FamilyFields()
        self.formulas = QPlainTextEdit(tabChangesFocus=True)
        describe(self.formulas, "Write as on paper: 2p(1-p), pq, p^2, p², x_1, 0.25, or lhs = rhs")
        self.reading = QPlainTextEdit(readOnly=True, tabChangesFocus=True)
        describe(self.reading, "The model as it was understood")
        for box in (self.formulas, self.reading):
            box.setProperty("role", "formulas")
        self._prompt, self._kind = label(role="muted", wrap=True), label(role="muted", wrap=True)
        self.error = label(role="error", wrap=True)

        grid = QGridLayout()
        grid.addWidget(self._prompt, 0, 0)
        grid.addWidget(self._kind, 0, 1)
        grid.addLayout(column(self.family, self.formulas), 1, 0)
        grid.addWidget(self.reading, 1, 1)
        grid.setRowStretch(1, 1)
        for side in (0, 1):
            grid.setColumnStretch(side, 1)
        top = row(label("Form"), self.form, None, self._parameters_title, self.parameters)
        self.setLayout(column(top, grid, self.error, margins=(0, 12, 0, 0)))

        self._pause = QTimer(self, singleShot=True, interval=TYPING_PAUSE_MS)
        self._pause.timeout.connect(self.settle)
        self._typed = False
        self.form.currentIndexChanged.connect(self._change_form)
        for signal in (self.parameters.textChanged, self.formulas.textChanged, self.family.changed):
            signal.connect(self._note_typing)

    def show_model(self, model: Model) -> None:
        self.states = model.size
        match model:
            case Parametrised():
                form, lines = "coordinates", model.coordinates
                self.parameters.setText(typed.write_parameters(model.groups))
            case Implicit():
                form, lines = "equations", model.equations
            case Finite():
                form, lines = "points", tuple(point[1:-1] for point in model.pretty)
        self.form.choose(form)
        self._change_form()
        self.formulas.setPlainText("\n".join(re.sub(r"[\r\n]", " ", line) for line in lines))
        self._typed = False
        self._pause.stop()
        self._show_reading(model)

    def set_states(self, count: int) -> None:
        if count != self.states:
            self.states = count
            self.read()

    def settle(self) -> None:
        """Read what has been typed. Unless it is equations, it sets the number of states."""
        self._pause.stop()
        if not self._typed:
            return
        self._typed = False
        model = self._read(self.states if self._form == "equations" else None)
        if model is not None:
            self.states = model.size
            self.resized.emit(model.size)
            if self._form == "family":
                self.family_read.emit()

    def read(self) -> Model | None:
        """The model, or None with the fault shown."""
        return self._read(self.states)

    def _read(self, states: int | None) -> Model | None:
        text = self.formulas.toPlainText()
        entries = typed.split_lines(text) if self._form == "points" else typed.split_formulas(text)
        try:
            model = _without_idle_parameters(
                read_model(self._spec([entry.text for entry in entries]), states)
            )
        except InputError as error:
            self._show_fault(error, entries)
            return None
        self._show_reading(model)
        return model

    def _spec(self, texts: list[str]) -> dict[str, Any]:
        if self._form == "family":
            return self.family.spec()
        if self._form == "coordinates":
            return {"parameters": typed.read_parameters(self.parameters.text()), "coordinates": texts}
        return {self._form: list(map(typed.split_numbers, texts)) if self._form == "points" else texts}

    def _note_typing(self) -> None:
        self._typed = True
        self._pause.start()

    def _change_form(self) -> None:
        self._drafts[self._form] = self.formulas.toPlainText()
        self._form = self.form.currentData()
        prompt, sample = PROMPTS[self._form]
        self._prompt.setText(prompt)
        self.formulas.setPlaceholderText(sample)
        self.formulas.setPlainText(self._drafts.get(self._form, ""))
        self.formulas.setVisible(self._form != "family")
        self.family.setVisible(self._form == "family")
        for widget in (self.parameters, self._parameters_title):
            widget.setVisible(self._form == "coordinates")
        self._note_typing()

    def _show_reading(self, model: Model) -> None:
        self._kind.setText(f"Read as: {model_kind(model)}, {model.size} states")
        self.reading.setPlainText("\n".join(model_lines(model)))
        self.formulas.setExtraSelections([])
        set_property(self.parameters, "invalid", False)
        say(self.error, "")

    def _show_fault(self, error: InputError, entries: list[typed.Entry]) -> None:
        message = str(error).removeprefix("model: ")
        self._kind.setText("Read as:")
        self.reading.clear()
        say(self.error, sentence(message))
        set_property(self.parameters, "invalid", message.startswith("parameters"))
        place = re.match(r"(?:coordinate|equation|point) (\d+)", message)
        marks = []
        if place is not None and self._form != "family":
            entry = entries[int(place[1]) - 1]
            start, end = 0, len(entry.text)
            if isinstance(error, FormulaError):
                start = max(0, min(error.position, end - 1))
                word = re.match(r"\w+", entry.text[start:])
                end = start + (word.end() if word else 1)
            marks.append(self._mark(entry.start + start, entry.start + end))
        self.formulas.setExtraSelections(marks)

    def _mark(self, start: int, end: int) -> QTextEdit.ExtraSelection:
        text, cursor = self.formulas.toPlainText(), QTextCursor(self.formulas.document())
        for position, mode in ((start, cursor.MoveMode.MoveAnchor), (end, cursor.MoveMode.KeepAnchor)):
            cursor.setPosition(len(text[:position].encode("utf-16-le", "replace")) // 2, mode)
        style, colour = QTextCharFormat(), self.palette().brightText().color()
        style.setUnderlineStyle(QTextCharFormat.UnderlineStyle.WaveUnderline)
        style.setUnderlineColor(colour)
        colour.setAlphaF(0.25)
        style.setBackground(colour)
        mark = QTextEdit.ExtraSelection()
        mark.cursor, mark.format = cursor, style
        return mark
