"""The commands that make pictures. Their code is loaded on first use, to keep the launch short."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QDialog, QWidget

from wassvar.base.errors import InputError
from wassvar_gui.state.session import Session
from wassvar_gui.window.files import asking
from wassvar_gui.window.files.documents import file_stem

if TYPE_CHECKING:
    from wassvar_gui.panels.export.dialog import ExportDialog


class PictureCommands(QObject):
    """Export, Copy Picture and Save Screenshot. `host` gives the export dialog its place in the window."""

    def __init__(self, window: QWidget, session: Session, host: Callable[[QDialog], None]) -> None:
        super().__init__(window)
        self._window, self._session, self._host = window, session, host
        self.dialog: ExportDialog | None = None

    def export(self) -> None:
        from wassvar_gui.panels.export.dialog import ExportDialog

        if self.dialog is None:
            dialog = self.dialog = ExportDialog(self._session)
            self._host(dialog)
            dialog.file_wanted.connect(lambda: self._ask_for_file(dialog))
        self.dialog.open_picture()

    def copy(self, view: str) -> None:
        from wassvar_gui.panels.export.snapshots import copy_picture

        copy_picture(self._session, view)

    def ask_for_screenshot(self) -> None:
        proposal = Path(f"{file_stem(self._session)}-window.png")
        asking.ask_where_to_save(
            self._window, "Save a Screenshot", "PNG (*.png)", proposal, self._save_screenshot
        )

    def _ask_for_file(self, dialog: "ExportDialog") -> None:
        kind, view = dialog.form.kind, dialog.form.picture.currentData()
        proposal = Path(f"{file_stem(self._session)}-{view}{kind.endings[0]}")
        patterns = " ".join(f"*{ending}" for ending in kind.endings)
        asking.ask_where_to_save(
            self._window, "Export a Picture", f"{kind.title} ({patterns})", proposal, dialog.save
        )

    def _save_screenshot(self, path: Path) -> None:
        from wassvar_gui.panels.export.snapshots import save_screenshot

        try:
            save_screenshot(self._window, path, self._session.scene)
        except InputError as error:
            self._session.refused.emit("save", str(error))
        else:
            self._session.message.emit(f"Saved {path}")
