"""The export dialog: a form, a preview, and the job that draws the file in another process."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QTimer, Signal
from PySide6.QtWidgets import QDialog, QProgressBar

from wassvar.base.errors import InputError
from wassvar.pictures.build import VIEWS, build_figure, camera_for, views_for
from wassvar.pictures.figure_input import FigureInput
from wassvar.pictures.primitives.theme import THEMES
from wassvar.pictures.writers import formats
from wassvar.pictures.writers.animation.motions import MOTIONS, Film, Motion, motions_for
from wassvar.pictures.writers.finishing import for_export
from wassvar_gui.panels.common.controls import button, column, label, row, set_property
from wassvar_gui.panels.common.wording import sentence
from wassvar_gui.panels.export import snapshots
from wassvar_gui.panels.export.form import ExportForm, offer
from wassvar_gui.panels.export.preview import Preview
from wassvar_gui.render.export import Export, draw_export
from wassvar_gui.state.session import Session

PREVIEW_DELAY_MS = 150
"""The preview waits for a pause this long, so that it costs a drag in the window nothing."""


class ExportDialog(QDialog):
    """The dialog is not modal: the camera and μ can be moved beside it, and the preview follows."""

    file_wanted = Signal()  # to be answered with `save`

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.setWindowTitle("Export a Picture")
        self._session, self._worker = session, session.workers.named("export")
        self.form, self.preview = ExportForm(), Preview()
        self.status = label(wrap=True)
        self.progress = QProgressBar(textVisible=False)
        self.copy_button = button("Copy", "Put this picture on the clipboard, as pixels", self.copy)
        self.close_button = button("Close", "Stop the export if one is running, or else close", self._stop)
        self.save_button = button("Save…", "Choose a file and write the picture to it", self.file_wanted.emit)
        self.save_button.setDefault(True)
        buttons = row(None, self.copy_button, self.close_button, self.save_button)
        parts = (self.preview, self.form, self.status, self.progress, buttons)
        self.setLayout(column(*parts, margins=(12, 4, 12, 10)))

        self._pause = QTimer(self, singleShot=True, interval=PREVIEW_DELAY_MS)
        self._pause.timeout.connect(self._refresh)
        self.form.changed.connect(self._change_form)
        for signal in (
            session.solution_changed,
            session.scene_changed,
            session.camera_changed,
            session.appearance_changed,
            session.display.slow_parts_changed,
            session.display.highlight_changed,
        ):
            signal.connect(self._refresh_soon)
        session.display.theme_changed.connect(self._follow_theme)
        self._worker.busy_changed.connect(self._follow_worker)
        self._follow_theme()
        self._follow_worker()

    def open_picture(self) -> None:
        """Show the dialog, for the window's main picture unless it is showing already."""
        self._offer_pictures()
        if not self.isVisible():
            self.form.picture.choose(views_for(self._session.scene)[0])
        self.show()
        self._refresh()
        self.raise_()
        self.activateWindow()

    def save(self, path: Path) -> None:
        """Start the export. The format follows the path's ending."""
        self._start(path, Export.write, f"Saved {path.name}.")

    def copy(self) -> None:
        self._start(snapshots.CLIPBOARD, snapshots.put_on_clipboard, "The picture is on the clipboard.")

    def done(self, result: int) -> None:
        if self._worker.busy:
            self._stop()
        super().done(result)

    def _start(self, path: Path, deliver: Callable[[Export], None], report: str) -> None:
        def done(export: Export) -> None:
            try:
                deliver(export)
            except InputError as error:
                self._refuse(error)
            else:
                self._say(" ".join([report, *export.notes]), "note" if export.notes else "")

        self._refresh()
        try:
            request = self.form.request(path, self._session.scene.size)
            request.check(self._session.scene)
            if path is not snapshots.CLIPBOARD:
                formats.check_target(path)
        except InputError as error:
            self._refuse(error)
            return
        self._say("Drawing…", "muted")
        self.progress.setMaximum(0)  # busy, until the job tells how far it is
        self._worker.submit(
            draw_export, self._inputs(), request, done=done, failed=self._refuse, progress=self._advance
        )

    def _stop(self) -> None:
        if self._worker.busy:
            self._worker.cancel()
            self._say("Stopped. Nothing was written.", "muted")
        else:
            self.reject()

    def _inputs(self) -> FigureInput:
        return replace(for_export(self._session.figure_input()), theme=THEMES[self.form.theme.currentData()])

    def _offer_pictures(self) -> None:
        offer(self.form.picture, {view: VIEWS[view] for view in views_for(self._session.scene)})

    def _refresh_soon(self) -> None:
        if self.isVisible():
            self._pause.start()

    def _refresh(self) -> None:
        if self._session.dragging:
            self._pause.start()
            return
        self._offer_pictures()
        inputs, view = self._inputs(), self.form.picture.currentData()
        figure, camera = build_figure(view, inputs), camera_for(view, inputs.scene)
        offer(self.form.motion, {kind: MOTIONS[kind] for kind in motions_for(view, figure, inputs.scene)})
        motion = self.form.motion.currentData()
        if self.form.kind is formats.GIF and motion in ("ball", "explode"):
            figure, camera = Film(inputs, view, Motion(motion)).shot(1.0)
        self.preview.show_figure(figure, camera, self.form.page())
        self._pause.stop()

    def _change_form(self) -> None:
        self._refresh_soon()
        if not self._worker.busy:
            self._say("")

    def _follow_theme(self) -> None:
        self.form.theme.choose(self._session.display.theme.name)

    def _follow_worker(self) -> None:
        busy = self._worker.busy
        self.progress.setVisible(busy)
        self.close_button.setText("Stop" if busy else "Close")
        for control in (self.form, self.copy_button, self.save_button):
            control.setEnabled(not busy)

    def _advance(self, share: float) -> None:
        self.progress.setMaximum(100)
        self.progress.setValue(round(100 * share))

    def _refuse(self, error: Exception) -> None:
        self._say(sentence(str(error)), "error")

    def _say(self, text: str, role: str = "") -> None:
        self.status.setText(text)
        set_property(self.status, "role", role)
