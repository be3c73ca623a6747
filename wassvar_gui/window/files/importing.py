"""Taking a table from a file or the clipboard: as μ for the present scene, or as a scene of its own."""

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QWidget

from wassvar.base.errors import InputError
from wassvar.scene import Scene
from wassvar.tables.sizes import DATA_ENDINGS
from wassvar_gui.state.session import Session
from wassvar_gui.window.files import asking

if TYPE_CHECKING:
    from wassvar.tables.reading.sources import Pasted
    from wassvar_gui.jobs.tables import Reading
    from wassvar_gui.panels.inputs.assignment import AssignmentDialog

SMALL_BYTES = 50_000
"""Text up to this size is read sooner than a worker starts."""


class Importer(QObject):
    """Reads a table, in a worker if it is large, and shows the dialog that suits it."""

    counted = Signal(list)  # the counts that the user has accepted, one for each state
    fitted = Signal(Scene)  # the scene that the user has made of a table

    def __init__(self, window: QWidget, session: Session) -> None:
        super().__init__(window)
        self._window, self._session = window, session
        self._worker = session.workers.named("data", "Reading the data…")
        session.scene_changed.connect(self._worker.cancel)

    def ask_for_file(self) -> None:
        filters = f"Tables ({' '.join('*' + ending for ending in DATA_ENDINGS)});;All files (*)"
        asking.ask_for_file(self._window, "Import Data", filters, self.load)

    def load(self, path: Path, *, alone: bool = False) -> None:
        """Read a file. If it is opened `alone` it makes its own scene, even if it would fit this one."""
        self._read(path, None, not alone, partial(self._offer, path))

    def paste(self) -> None:
        self.read_text(QGuiApplication.clipboard().text())

    def read_text(self, text: str) -> None:
        from wassvar.tables.reading.sources import Pasted

        self._read(Pasted(text), None, True, partial(self._offer, Pasted(text)))

    def _read(
        self, source: "Path | Pasted", counts: str | None, matched: bool, done: Callable[["Reading"], object]
    ) -> None:
        from wassvar_gui.jobs.tables import read

        scene = self._session.scene
        job = partial(read, source, counts, scene.state_names if matched else None, scene.metric.array)
        if not _is_small(source):
            self._worker.submit(job, done=done, failed=self._refuse)
            return
        self._worker.cancel()
        try:
            done(job())
        except InputError as error:
            self._refuse(error)

    def _offer(self, source: "Path | Pasted", reading: "Reading") -> None:
        from wassvar_gui.panels.inputs.assignment import AssignmentDialog

        table = reading.table
        if reading.data is None or not reading.suits_scene:
            bare = table is not None and len(table.axes) == 1 and not table.axes[0].labelled
            if bare and reading.fault:
                self._refuse(InputError(reading.fault))
            else:
                self._start_from(source, reading)
            return
        dialog = AssignmentDialog(self._session.scene.state_names, reading.data, _name(source), self._window)
        dialog.own_button.setVisible(table is not None and len(table.axes) > 1)
        dialog.own_button.clicked.connect(lambda: self._start_from(source, reading))
        dialog.accepted.connect(partial(self._accept, dialog))
        dialog.finished.connect(dialog.deleteLater)
        self._session.scene_changed.connect(dialog.reject)
        dialog.open()

    def _start_from(self, source: "Path | Pasted", reading: "Reading") -> None:
        from wassvar_gui.panels.inputs.table_dialog import TableDialog

        dialog: TableDialog = TableDialog(
            _name(source), lambda counts: self._read(source, counts, False, dialog.show_reading), self._window
        )
        dialog.show_reading(reading)
        dialog.accepted.connect(lambda: self.fitted.emit(dialog.scene))
        dialog.finished.connect(self._worker.cancel)
        dialog.finished.connect(dialog.deleteLater)
        dialog.open()

    def _accept(self, dialog: "AssignmentDialog") -> None:
        self._session.scene_changed.disconnect(dialog.reject)
        samples = dialog.samples()
        self.counted.emit(list(map(Fraction, samples.counts[0])) if samples else dialog.counts())
        if samples:
            self._session.adjust("Add the Samples", lambda scene: replace(scene, samples=samples))

    def _refuse(self, error: Exception) -> None:
        self._session.refused.emit("data", f"The data were not imported: {error}")


def _is_small(source: "Path | Pasted") -> bool:
    if not isinstance(source, Path):
        return len(source.text) <= SMALL_BYTES
    return source.is_file() and source.stat().st_size <= SMALL_BYTES and source.suffix.lower() != ".xlsx"


def _name(source: "Path | Pasted") -> str:
    return source.name if isinstance(source, Path) else "the pasted table"
