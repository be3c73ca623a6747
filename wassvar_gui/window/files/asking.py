"""Questions to the user. Each returns at once and calls back, so no event loop runs inside another."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

from wassvar_gui.state import folders

Button = QMessageBox.StandardButton


def ask_for_file(parent: QWidget, title: str, filters: str, chosen: Callable[[Path], object]) -> None:
    dialog = _file_dialog(parent, title, filters, chosen)
    dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
    dialog.open()


def ask_where_to_save(
    parent: QWidget, title: str, filters: str, proposal: Path, chosen: Callable[[Path], object]
) -> None:
    """Ask for a file to write. `proposal` is a whole path, or a name in the folder that was last used."""
    dialog = _file_dialog(parent, title, filters, chosen)
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.setDefaultSuffix(proposal.suffix)
    dialog.selectFile(str(proposal))
    dialog.open()


def ask_to_save(
    parent: QWidget, name: str, save: Callable[[], object], discard: Callable[[], object]
) -> None:
    answers = {Button.Save: ("&Save", save), Button.Discard: ("&Don’t Save", discard)}
    _ask(parent, f"Save the changes to “{name}”?", answers | {Button.Cancel: ("Cancel", lambda: None)})


def ask_to_drop_typing(parent: QWidget, keep: Callable[[], object], drop: Callable[[], object]) -> None:
    answers = {Button.Cancel: ("&Keep Editing", keep), Button.Discard: ("&Drop Them", drop)}
    _ask(parent, "The editor holds changes that are not applied.", answers)


def _ask(parent: QWidget, question: str, answers: dict[Button, tuple[str, Callable[[], object]]]) -> None:
    """Show a question. Each button comes with its text and what it does; the first is the default."""
    box = QMessageBox(parent)
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    box.setWindowTitle("Unsaved Changes")
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(question)
    for kind, (text, _) in answers.items():
        box.addButton(kind).setText(text)
    box.setDefaultButton(next(iter(answers)))
    box.finished.connect(lambda answer: answers[answer][1]() if answer in answers else None)
    box.open()


def _file_dialog(parent: QWidget, title: str, filters: str, chosen: Callable[[Path], object]) -> QFileDialog:
    def accept() -> None:
        path = Path(dialog.selectedFiles()[0])
        folders.settings().setValue("folder", str(path.parent))
        chosen(path)

    dialog = QFileDialog(parent, title, str(folders.settings().value("folder", "")), filters)
    dialog.accepted.connect(accept)
    dialog.finished.connect(dialog.deleteLater)
    return dialog
