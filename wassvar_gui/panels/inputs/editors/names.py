"""The page of words: the title, the description and the names of the states."""

from collections.abc import Sequence

from PySide6.QtWidgets import QFormLayout, QGridLayout, QLineEdit, QWidget

from wassvar.base.errors import InputError
from wassvar.base.limits import MAX_STATES
from wassvar.files.scene_format import MAX_TEXT_LENGTH
from wassvar.files.table_keys import MAX_NAME_LENGTH, read_states
from wassvar.scene import Scene
from wassvar_gui.panels.common.controls import column, describe, label, row, say
from wassvar_gui.panels.common.wording import sentence

TEXTS = {
    "title": "The name of the scene",
    "description": "A line shown under the title, such as what to try",
    "source": "Whom to credit for the data or the model",
}
COLUMNS = 4


class NamesEditor(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._states = 0
        self._by_size: dict[int, list[str]] = {}
        self.texts = {key: QLineEdit(maxLength=MAX_TEXT_LENGTH) for key in TEXTS}
        form, grid = QFormLayout(), QGridLayout()
        for key, field in self.texts.items():
            describe(field, TEXTS[key])
            form.addRow(key.capitalize(), field)
        self.fields = [QLineEdit(maxLength=MAX_NAME_LENGTH) for _ in range(MAX_STATES)]
        self._holders = [QWidget() for _ in self.fields]
        for index, (field, holder) in enumerate(zip(self.fields, self._holders, strict=True)):
            describe(field, f"The name of state {index + 1}")
            field.setPlaceholderText(str(index + 1))
            holder.setLayout(row(field))
            grid.addWidget(holder, *divmod(index, COLUMNS))
        form.addRow("States", grid)
        self.error = label(role="error", wrap=True)
        self.setLayout(column(form, None, self.error, margins=(0, 12, 0, 0)))

    def show_scene(self, scene: Scene) -> None:
        for key, field in self.texts.items():
            field.setText(getattr(scene, key))
            field.setCursorPosition(0)
        self._by_size.clear()
        self.show_names(scene.states or [""] * scene.size)
        say(self.error, "")

    def show_names(self, names: Sequence[str]) -> None:
        self._states = len(names)
        for index, (field, holder) in enumerate(zip(self.fields, self._holders, strict=True)):
            field.setText(names[index] if index < len(names) else "")
            holder.setVisible(index < len(names))

    def set_states(self, count: int) -> None:
        """Names belong to a number of states: they are put aside while it is another."""
        self._by_size[self._states] = [field.text() for field in self.fields[: self._states]]
        self.show_names(self._by_size.get(count, [""] * count))

    def names(self) -> list[str]:
        """A state with no name goes by its number."""
        return [field.text().strip() or field.placeholderText() for field in self.fields[: self._states]]

    def read(self) -> dict[str, object] | None:
        """The scene's fields, or None with the fault shown."""
        try:
            states = read_states(self.names(), self._states)
        except InputError as error:
            say(self.error, sentence(error))
            return None
        say(self.error, "")
        named = any(field.text().strip() for field in self.fields)
        return {key: field.text() for key, field in self.texts.items()} | {
            "states": states if named else None
        }
