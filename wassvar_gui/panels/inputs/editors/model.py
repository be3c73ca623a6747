"""The model's page: the formulas as typed, and below them as they were read."""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import Any

from PySide6.QtCore import QSignalBlocker, QTimer, Signal
from PySide6.QtGui import QTextCharFormat, QTextCursor
from PySide6.QtWidgets import QFormLayout, QLineEdit, QPlainTextEdit, QSpinBox, QTextEdit, QWidget

from wassvar.base.errors import InputError
from wassvar.base.limits import MAX_IMPLICIT_STATES
from wassvar.models.constants import Constants, model_with
from wassvar.models.formulas.tokens import FormulaError
from wassvar.models.kinds import Model, Parametrised
from wassvar_gui.panels.common.controls import Choice, column, describe, label, say, set_property
from wassvar_gui.panels.common.wording import model_kind, model_lines, sentence
from wassvar_gui.panels.inputs.editors import typed
from wassvar_gui.panels.inputs.editors.family import FamilyFields
from wassvar_gui.panels.inputs.editors.sliders import SliderOffer

TYPING_PAUSE_MS = 250
FEWEST_UNKNOWNS = 3
FORMS = {
    "coordinates": "Coordinates",
    "equations": "Equations",
    "points": "A finite set",
    "family": "A named family",
}
PROMPTS = {
    "coordinates": ("One coordinate a line, up to a common factor", "p^2\n2p(1-p)\n(1-p)^2"),
    "equations": ("One equation a line, in x1, x2, … or named after the states", "x2^2 = 4 x1 x3"),
    "points": ("One distribution a line, as fractions or counts", "1/2, 1/4, 1/4\n1, 1, 8"),
    "family": ("", ""),
}


class ModelEditor(QWidget):
    """The page for the model. It infers the parameters and the number of states, unless they are given."""

    model_read = Signal()  # `model` has changed

    def __init__(self, state_names: Callable[[int], Sequence[str]]) -> None:
        """`state_names` gives the names that the user has for a number of states, if any."""
        super().__init__()
        self._state_names = state_names
        self.model: Model | None = None  # None while what is typed has a fault
        self._form = "coordinates"
        self._drafts: dict[str, str] = {}
        self.spec: dict[str, Any] = {}  # as a scene file has it, with its constants in it
        self._own: tuple[str, ...] = ()  # the parameters of the scene's model
        self._chosen_states = 0  # for equations that do not name every state
        self.form = Choice("How the model is given", FORMS)
        self.parameters = QLineEdit()
        tip = "Each ranges over [0, 1]; those in brackets, as in (a, b), sum to at most 1"
        describe(self.parameters, tip)
        self.states = QSpinBox(minimum=FEWEST_UNKNOWNS, maximum=MAX_IMPLICIT_STATES)
        self.states.setKeyboardTracking(False)
        describe(self.states, "The number of states. Raise it if the equations leave the last ones out")
        self.family = FamilyFields()
        self.formulas = QPlainTextEdit(tabChangesFocus=True)
        describe(self.formulas, "Write as on paper: 2p(1-p), pq, p^2, p², x_1, 0.25, or lhs = rhs")
        self.reading = QPlainTextEdit(readOnly=True, tabChangesFocus=True)
        describe(self.reading, "The model as it was understood")
        self.formulas.setProperty("role", "formulas")
        self._prompt, self._kind = label(role="muted", wrap=True), label(role="muted", wrap=True)
        self.error = label(role="error", wrap=True)

        self._options = QFormLayout()
        self._options.addRow("Parameters", self.parameters)
        self._options.addRow("States", self.states)
        self.offer = SliderOffer()
        typing = (self.form, self._prompt, self.family, self.formulas, self._options, self.error, self.offer)
        self.setLayout(column(*typing, self._kind, self.reading, margins=(0, 10, 0, 0)))

        self._pause = QTimer(self, singleShot=True, interval=TYPING_PAUSE_MS)
        self._pause.timeout.connect(self._read)
        self.form.currentIndexChanged.connect(self._change_form)
        self.offer.accepted.connect(self._read)
        self.states.valueChanged.connect(self._choose_states)
        for signal in (self.parameters.textChanged, self.formulas.textChanged, self.family.changed):
            signal.connect(self._note_typing)

    def show_model(self, model: Model, constants: Constants) -> None:
        spec: dict[str, Any] = constants.model.spec if constants.model else model.to_json()
        self.spec, self.offer.declared = spec, constants.declared
        self._own = model.parameters if isinstance(model, Parametrised) else ()
        self.offer.hide()
        form = next(form for form in FORMS if form in spec)
        lines = [] if form == "family" else spec[form]
        lines = [
            ", ".join(map(str, line)) if form == "points" else re.sub(r"[\r\n]", " ", line) for line in lines
        ]
        self.form.choose(form)
        self._change_form()
        self.formulas.setPlainText("\n".join(lines))
        if form == "family":
            self.family.show_spec(spec)
        groups = [[group] if isinstance(group, str) else group for group in spec.get("parameters", ())]
        inferred = typed.write_parameters(self._groups(lines, "")) if groups else ""
        self.parameters.setPlaceholderText(inferred)
        given = typed.write_parameters(groups)
        self.parameters.setText("" if given == inferred else given)
        self.states.setValue(model.size)
        self._chosen_states = (
            model.size if form == "equations" and typed.highest_unknown(lines) < model.size else 0
        )
        self._pause.stop()
        self._show_reading(model)

    def contents(self) -> object:
        """A value that changes with whatever is typed."""
        fields = [field.text() for field in self.findChildren(QLineEdit)]
        boxes = [box.toPlainText() for box in (self.formulas, self.family.matrix)]
        return self._form, self.family.family.currentData(), fields, boxes, self.offer.declared

    def read(self) -> Model | None:
        """The model, or None with the fault shown."""
        if self._pause.isActive():
            self._read()
        return self.model

    def follow_names(self) -> None:
        """Read equations again, since their unknowns may be named after the states."""
        if self._form == "equations":
            self._note_typing()

    def _read(self) -> None:
        self._pause.stop()
        text = self.formulas.toPlainText()
        entries = typed.split_lines(text) if self._form == "points" else typed.split_formulas(text)
        texts = [entry.text for entry in entries]
        try:
            self.spec, n = self._spec(texts), self._count_states(texts)
            names, constants = self._state_names(n) if n else (), [each.name for each in self.offer.declared]
            if names:
                self.spec = {"equations": typed.numbered_equations(texts, names, constants)}
            self._offer_sliders(n)
            if names:
                typed.check_named_unknowns(texts, names, constants)
            self._show_reading(model_with(self.spec, n, self.offer.declared))
        except InputError as error:
            self.model = None
            self._show_fault(error, entries)
        self.model_read.emit()

    def _spec(self, texts: list[str]) -> dict[str, Any]:
        if self._form == "family":
            return self.family.spec()
        if self._form == "coordinates":
            groups = self._groups(texts, self.parameters.text())
            self.parameters.setPlaceholderText(typed.write_parameters(groups))
            return {"parameters": groups or ["t"], "coordinates": texts}  # with no name in them, a point
        return {self._form: list(map(typed.split_numbers, texts)) if self._form == "points" else texts}

    def _groups(self, texts: list[str], given: str) -> list[list[str]]:
        """The groups of parameters in these formulas. A constant is none, unless the user lists it."""
        constants = [each.name for each in self.offer.declared if each.name not in re.findall(r"\w+", given)]
        groups = (
            [name for name in group if name not in constants]
            for group in typed.infer_parameters(texts, given)
        )
        return list(filter(None, groups))

    def _offer_sliders(self, n: int | None) -> None:
        """Offer to make a constant of an unknown name, or of a parameter that has just been typed."""
        spec = self.spec
        if self._form == "coordinates":
            names = [name for group in spec["parameters"] for name in group]
            listed = re.findall(r"\w+", self.parameters.text()) or [
                name for name in names if name in self._own or name not in names[1:]
            ]
            spec = spec | {"parameters": [name for name in names if name in listed] or names[:1]}
        self.offer.hide()
        if self._form != "family":
            with suppress(InputError):
                self.offer.look_at(spec, n or len(spec.get("coordinates", ())))

    def _count_states(self, texts: list[str]) -> int | None:
        """The number of states, for equations, which are the one form that may leave it open."""
        if self._form != "equations":
            return None
        count = max(typed.highest_unknown(texts) or self.states.value(), self._chosen_states, FEWEST_UNKNOWNS)
        with QSignalBlocker(self.states):
            self.states.setValue(count)
        return count

    def _choose_states(self, count: int) -> None:
        self._chosen_states = count
        self._note_typing()

    def _note_typing(self) -> None:
        self._pause.start()

    def _change_form(self) -> None:
        self._drafts[self._form] = self.formulas.toPlainText()
        self._form = self.form.currentData()
        prompt, sample = PROMPTS[self._form]
        say(self._prompt, prompt)
        self.formulas.setPlaceholderText(sample)
        self.formulas.setPlainText(self._drafts.get(self._form, ""))
        self.formulas.setVisible(self._form != "family")
        self.family.setVisible(self._form == "family")
        self._options.setRowVisible(self.parameters, self._form == "coordinates")
        self._options.setRowVisible(self.states, self._form == "equations")
        self._note_typing()

    def _show_reading(self, model: Model) -> None:
        self.model = model
        self._kind.setText(f"Read as {model_kind(model)} on {model.size} states")
        self.reading.setPlainText("\n".join(model_lines(model)))
        self.formulas.setExtraSelections([])
        set_property(self.parameters, "invalid", False)
        say(self.error, "")

    def _show_fault(self, error: InputError, entries: list[typed.Entry]) -> None:
        message = str(error).removeprefix("model: ")
        self._kind.setText("Not read yet")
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
