"""Taking μ from a file or the clipboard. Large tables are read in a worker."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QWidget

from wassvar.base.errors import InputError
from wassvar_gui.state.session import Session
from wassvar_gui.window import asking

if TYPE_CHECKING:
    from wassvar.tables.importing import Data

SMALL_BYTES = 50_000
"""Text up to this size is read sooner than a worker starts."""


class Importer(QObject):
    counted = Signal(list)  # the counts that the user has accepted, one for each state

    def __init__(self, window: QWidget, session: Session) -> None:
        super().__init__(window)
        self._window, self._session = window, session
        self._worker = session.workers.named("data", "Reading the data…")
        session.scene_changed.connect(self._worker.cancel)

    def ask_for_file(self) -> None:
        from wassvar.tables.reading import DATA_ENDINGS

        filters = f"Tables ({' '.join('*' + ending for ending in DATA_ENDINGS)});;All files (*)"
        asking.ask_for_file(self._window, "Import Data", filters, self.load)

    def load(self, path: Path) -> None:
        from wassvar.tables.importing import load_data

        small = path.is_file() and path.stat().st_size <= SMALL_BYTES and path.suffix.lower() != ".xlsx"
        self._read(partial(load_data, path), path.name, at_once=small)

    def paste(self) -> None:
        self.read_text(QGuiApplication.clipboard().text())

    def read_text(self, text: str) -> None:
        from wassvar.tables.importing import read_data

        self._read(partial(read_data, text), "the pasted text", at_once=len(text) <= SMALL_BYTES)

    def _read(self, reader: Callable[[Sequence[str]], "Data"], origin: str, *, at_once: bool) -> None:
        names, done = self._session.scene.state_names, partial(self._confirm, origin)
        if not at_once:
            self._worker.submit(reader, names, done=done, failed=self._refuse)
            return
        self._worker.cancel()
        try:
            done(reader(names))
        except InputError as error:
            self._refuse(error)

    def _confirm(self, origin: str, data: "Data") -> None:
        from wassvar_gui.panels.inputs.assignment import AssignmentDialog

        dialog = AssignmentDialog(self._session.scene.state_names, data, origin, self._window)
        dialog.accepted.connect(lambda: self._accept(dialog.counts()))
        dialog.finished.connect(dialog.deleteLater)
        self._session.scene_changed.connect(dialog.reject)
        dialog.open()

    def _accept(self, counts: list[Fraction]) -> None:
        self.counted.emit(counts)

    def _refuse(self, error: Exception) -> None:
        self._session.refused.emit("data", f"The data were not imported: {error}")
