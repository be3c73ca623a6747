"""μ as a slider and a typed number for each state."""

import re
from collections.abc import Sequence
from fractions import Fraction
from functools import partial

from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import QGuiApplication, QKeyEvent, QKeySequence, QShowEvent
from PySide6.QtWidgets import QGridLayout, QLabel, QLineEdit, QWidget

from wassvar.base.arrays import Distribution
from wassvar.base.checks import place
from wassvar.base.errors import InputError
from wassvar.base.limits import MAX_STATES
from wassvar.base.rationals import read_distribution
from wassvar_gui.panels.common.controls import ElidedLabel, Slider, describe, label, say, set_property
from wassvar_gui.panels.common.wording import count_text, mass_texts, sentence, subscript
from wassvar_gui.state.masses import is_list, read_mass, slide, typed_weights
from wassvar_gui.state.session import Session

STEPS = 100
ROWS = 3
"""Each state has rows for a long name, for its controls, and for a message."""
WIDEST_NAME = 32
"""Names that take more pixels than this go above their sliders."""


class MassField(QLineEdit):
    """A field for one number. A whole table pasted into it is passed on instead."""

    table_pasted = Signal()
    escaped = Signal()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        pasting = event.matches(QKeySequence.StandardKey.Paste)
        if pasting and re.search(r"\S\s*[\t\n]\s*\S", QGuiApplication.clipboard().text()):
            self.table_pasted.emit()
        elif event.key() == Qt.Key.Key_Escape:
            self.escaped.emit()
        else:
            super().keyPressEvent(event)

    def event(self, event: QEvent) -> bool:
        # With nothing typed to take back, Undo and Redo are the window's.
        if event.type() == QEvent.Type.ShortcutOverride and isinstance(event, QKeyEvent):
            undoing = event.matches(QKeySequence.StandardKey.Undo) or event.matches(
                QKeySequence.StandardKey.Redo
            )
            if undoing and not self.isModified():
                return False
        return super().event(event)


class MuPanel(QWidget):
    table_pasted = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.sliders: list[Slider] = []
        self.fields: list[MassField] = []
        self.names: list[ElidedLabel] = []
        self._symbols: list[QLabel] = []
        self._typed: dict[int, Fraction] = {}
        self._own_mu: Distribution | None = None  # the last μ that this panel asked for
        self._start = (-1, session.scene.mu)  # the slider in use, and μ before it moved
        self._faulty = False
        self._shown: object = None  # what the rows were laid out for
        self.error, self.remark = label(role="error", wrap=True), label(role="muted", wrap=True)
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._grid.setHorizontalSpacing(6)
        self._grid.setVerticalSpacing(2)
        self._grid.setColumnStretch(2, 1)
        self._grid.addWidget(self.remark, ROWS * MAX_STATES, 0, 1, 4)
        self._grid.addWidget(self.error, 2, 0, 1, 4)
        self.error.hide()
        self.remark.hide()
        session.scene_changed.connect(self._show_states)
        session.display.theme_changed.connect(self._show_states)
        session.solution_changed.connect(self._show_mu)
        session.dragging_changed.connect(self._tidy_after_drag)
        self._show_states()

    def showEvent(self, event: QShowEvent) -> None:
        self._show_mu()

    def show_counts(self, counts: Sequence[Fraction], *, own: bool = False) -> None:
        """Make these counts μ, and leave them in the fields, where they can be changed one by one."""
        self._typed = dict(enumerate(counts))
        for field in self.fields:
            field.setModified(False)
        self._set_weights(counts, own)

    def _read_list(self, text: str, state: int) -> None:
        from wassvar.tables.importing import read_data

        try:
            self.show_counts(read_data(text, self._session.scene.state_names).counts)
        except InputError as error:
            self._show_fault(state, error)

    def _add_state(self) -> None:
        state = len(self.fields)
        symbol, name = label(f"μ{subscript(state + 1)}"), ElidedLabel("muted")
        slider = Slider(self._session, f"The mass of state {state + 1}; the others make room", STEPS, "mu")
        field = MassField()
        describe(field, "A fraction, a decimal or a count; or all of μ, as in 1, 4, 4, 1")
        field.setAccessibleName(symbol.text())
        field.setAlignment(Qt.AlignmentFlag.AlignRight)
        slider.valueChanged.connect(partial(self._slide, state))
        field.editingFinished.connect(partial(self._read_field, state))
        field.table_pasted.connect(self.table_pasted)
        field.escaped.connect(self._revert)
        slider.setAccessibleName(symbol.text())
        self._grid.addWidget(symbol, ROWS * state + 1, 0)
        self._grid.addWidget(slider, ROWS * state + 1, 2)
        self._grid.addWidget(field, ROWS * state + 1, 3)
        if self.fields:
            self.setTabOrder(self.sliders[-1], slider)
            self.setTabOrder(self.fields[-1], field)
        self._symbols.append(symbol)
        self.names.append(name)
        self.sliders.append(slider)
        self.fields.append(field)

    def _show_states(self) -> None:
        scene = self._session.scene
        while len(self.fields) < scene.size:
            self._add_state()
        names = scene.state_names if scene.states or scene.variables else ("",) * scene.size
        if (shown := (names, self._session.display.text_scale)) == self._shown:
            self._show_mu()
            return
        self._shown = shown
        width = max(self.fontMetrics().horizontalAdvance(name[:40]) for name in names)
        above = width > WIDEST_NAME
        for state, (name, symbol) in enumerate(zip(self.names, self._symbols, strict=True)):
            self._grid.removeWidget(name)
            self._grid.addWidget(name, *((ROWS * state, 0, 1, 4) if above else (ROWS * state + 1, 1, 1, 1)))
            name.reserve(None if above else width + 1)
            self.fields[state].setFixedWidth(self.fontMetrics().horizontalAdvance("0000/0000") + 14)
            for widget in (symbol, name, self.sliders[state], self.fields[state]):
                widget.setVisible(state < scene.size)
            if state < scene.size:
                name.show_text(names[state])
        self._revert()

    def _revert(self) -> None:
        self._own_mu = None
        self._show_mu()

    def _show_mu(self) -> None:
        mu = self._session.scene.mu
        if mu != self._own_mu:
            self._typed, self._own_mu, self._start = {}, None, (-1, mu)
            if self._session.scene.variables and (counts := self._session.scene.counts):
                self._typed = dict(enumerate(map(Fraction, counts)))
        if not self.isVisible():
            return
        texts = mass_texts(mu)
        for state, share in enumerate(self._session.solution.mu_array.tolist()):
            self.sliders[state].show_share(share)
            field, text = self.fields[state], texts[state]
            if state in self._typed:
                text = field.text() if field.isModified() else count_text(self._typed[state])
            if text != field.text():
                field.setText(text)
        if not self._typed and not self._session.dragging:
            self._clear_messages()

    def _tidy_after_drag(self) -> None:
        """Messages go when the drag ends, since the rows would move under the pointer otherwise."""
        if not self._session.dragging and not self._typed:
            self._clear_messages()

    def _clear_messages(self) -> None:
        if self._faulty:
            self._faulty = False
            self.error.hide()
            for field in self.fields:
                set_property(field, "invalid", False)
        if self.remark.text():
            say(self.remark, "")

    def _slide(self, state: int, value: int) -> None:
        if self._start[0] != state:
            self._start = (state, self._session.scene.mu)
        self._typed = {}
        self._own_mu = tuple(slide(self._start[1], state, Fraction(value, STEPS)))
        self._session.set_mu(self._own_mu, run=f"mass {state}")

    def _read_field(self, state: int) -> None:
        field, mu = self.fields[state], self._session.scene.mu
        if not field.isModified() or state >= len(mu):
            return
        text = field.text().replace("…", "")
        if is_list(text, len(mu)):
            self._read_list(text, state)
            return
        finished = len(self._typed) == len(mu) and sum(self._typed.values()) == 1
        try:
            with place(f"μ{subscript(state + 1)}"):
                mass = read_mass(text)
            typed = ({} if finished else self._typed) | {state: mass}
            weights = typed_weights(mu, typed)
            read_distribution(weights)
        except InputError as error:
            self._show_fault(state, error)
            return
        self._typed = typed
        self._set_weights(weights)
        field.setModified(False)

    def _set_weights(self, weights: Sequence[Fraction], own: bool = False) -> None:
        self._own_mu, self._start = read_distribution(weights), (-1, self._session.scene.mu)
        if len(self._typed) == len(weights):
            self._session.set_counts(weights, own=own)
        else:
            self._session.set_mu(self._own_mu)
        self._show_mu()
        self._clear_messages()
        total = sum(weights, Fraction())
        if total != 1:
            whole = len(self._typed) == len(weights)
            amount = count_text(total) if total.denominator < 100 else f"{float(total):.6g}"
            say(self.remark, f"Divided by their sum, {amount}." if whole else "Counts: type the others too.")

    def _show_fault(self, state: int, error: InputError) -> None:
        self._clear_messages()
        self._faulty = True
        self._grid.removeWidget(self.error)
        self._grid.addWidget(self.error, ROWS * state + 2, 0, 1, 4)
        set_property(self.fields[state], "invalid", True)
        say(self.error, sentence(error))
