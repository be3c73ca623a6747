"""The page of words: the title, the description and the names of the states."""

from collections.abc import Sequence
from dataclasses import replace

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFormLayout, QGridLayout, QLineEdit, QWidget

from wassvar.base.errors import InputError
from wassvar.files.scene_format import MAX_TEXT_LENGTH
from wassvar.files.table_keys import MAX_NAME_LENGTH, read_states
from wassvar.scene import Scene
from wassvar_gui.panels.common.controls import Scroller, column, describe, label, say
from wassvar_gui.panels.common.wording import sentence

TEXTS = {
    "title": "The name of the scene",
    "description": "A line shown under the title, such as what to try",
    "source": "Whom to credit for the data or the model",
}
COLUMNS = 2


class NamesEditor(QWidget):
    """The page for the names. A state whose field is empty shows its default name in grey."""

    renamed = Signal()  # the user has typed in the name of a state

    def __init__(self) -> None:
        super().__init__()
        self._states = 0
        self._defaults: tuple[str, ...] = ()  # what the states of the scene go by without names
        self._proposal: list[str] | None = None  # the names that a family brought
        self._by_size: dict[int, list[str]] = {}
        self.texts = {key: QLineEdit(maxLength=MAX_TEXT_LENGTH) for key in TEXTS}
        form, self._grid = QFormLayout(), QGridLayout()
        for key, field in self.texts.items():
            describe(field, TEXTS[key])
            form.addRow(key.capitalize(), field)
        self.fields: list[QLineEdit] = []
        self.error = label(role="error", wrap=True)
        states = Scroller(column(self._grid, None))
        self.setLayout(column(form, label("States", "muted"), states, self.error, margins=(0, 10, 0, 0)))

    def show_scene(self, scene: Scene) -> None:
        for key, field in self.texts.items():
            field.setText(getattr(scene, key))
            field.setCursorPosition(0)
        self._by_size, self._proposal = {}, None
        self.show_names(scene.states or [""] * scene.size)
        self._defaults = replace(scene, states=None).state_names
        self._show_defaults()
        say(self.error, "")

    def show_names(self, names: Sequence[str]) -> None:
        self._states = len(names)
        for index in range(len(self.fields), len(names)):
            self.fields.append(QLineEdit(maxLength=MAX_NAME_LENGTH))
            describe(self.fields[index], f"The name of state {index + 1}")
            self.fields[index].textEdited.connect(self.renamed)
            self._grid.addWidget(self.fields[index], *divmod(index, COLUMNS))
        for index, field in enumerate(self.fields):
            field.setText(names[index] if index < len(names) else "")
            field.setVisible(index < len(names))
        self._show_defaults()

    def set_states(self, count: int, proposal: Sequence[str] | None) -> None:
        """Show fields for so many states. Names typed for another number are kept, in case it returns."""
        typed = [field.text() for field in self.fields[: self._states]]
        if typed != self._proposal:
            self._by_size[self._states] = typed
        self._proposal = list(proposal or [""] * count)
        self.show_names(self._by_size.get(count, self._proposal))

    def _show_defaults(self) -> None:
        known = len(self._defaults) == self._states
        for index, field in enumerate(self.fields[: self._states]):
            field.setPlaceholderText(self._defaults[index] if known else f"{index + 1}")

    def names(self) -> list[str]:
        """The name of each state: as typed, or else its levels in the table or its number."""
        return [field.text().strip() or field.placeholderText() for field in self.fields[: self._states]]

    def names_for(self, count: int) -> list[str]:
        """The names that have been typed for so many states; none unless each state has one."""
        shown = [field.text() for field in self.fields[: self._states]]
        names = [name.strip() for name in (shown if count == self._states else self._by_size.get(count, []))]
        return names if all(names) else []

    def read(self) -> dict[str, object] | None:
        """The scene's fields, or None with the fault shown."""
        try:
            states = read_states(self.names(), self._states)
        except InputError as error:
            say(self.error, sentence(error))
            return None
        say(self.error, "")
        named = any(field.text().strip() for field in self.fields)
        texts: dict[str, object] = {key: field.text() for key, field in self.texts.items()}
        return texts | {"states": states if named else None}
