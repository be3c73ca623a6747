"""The main window, and how it replies to being closed, to dropped files and to errors."""

from pathlib import Path

from PySide6.QtCore import Qt, QTimer, QUrl
from PySide6.QtGui import QCloseEvent, QDesktopServices, QDragEnterEvent, QDropEvent, QResizeEvent
from PySide6.QtWidgets import QDialog

from wassvar_gui.panels.common.wording import scene_title, sentence
from wassvar_gui.state import folders
from wassvar_gui.state.session import ADJUSTMENT, Session
from wassvar_gui.window.base import WindowBase
from wassvar_gui.window.files import asking
from wassvar_gui.window.files.documents import SCENE_ENDINGS
from wassvar_gui.window.menus import Menus

WARM_UP_MS = 1000


class MainWindow(WindowBase):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._may_close = False
        self._refusal_shown = False
        self.menus = Menus(self)
        self.setAcceptDrops(True)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.NoContextMenu)

        session.refused.connect(self._show_refusal)
        session.scene_changed.connect(self._drop_refusal)
        session.history.changed.connect(self._show_title)
        self.stage.view.drawn.connect(self._finish_launch, Qt.ConnectionType.QueuedConnection)
        self._show_title()
        if folders.settings().value("geometry") is None:
            self.stage.invite_to_tour()
        self.documents.offer_recovery()
        self.stage.view.setFocus()

    def show_error(self, summary: str) -> None:
        """Tell of an error that nobody expected, and put the work where a crash cannot reach it."""
        log = QUrl.fromLocalFile(folders.log_path())
        self._refusal_shown = False
        self.stage.alarm.tell(
            f"Something went wrong, but your scene is intact. {summary}",
            ("Save…", "Save the scene to a file", self.documents.save_as),
            ("Show Log", f"Open {folders.log_path()}", lambda: QDesktopServices.openUrl(log)),
        )
        self.documents.recovery.write()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.workspace.proportions.follow_window()

    def closeEvent(self, event: QCloseEvent) -> None:
        if self.session.workers.closed:
            return
        self.session.end_drag()
        self.session.flush()
        if self.editor is not None and self.editor.unapplied and not self._may_close:
            event.ignore()
            asking.ask_to_drop_typing(self, self.editor.setFocus, self._close_without_typing)
            return
        if self.session.modified and not self._may_close:
            event.ignore()
            self.documents.offer_to_save(self.close_unasked)
            return
        self.presentation.leave()
        self.workspace.remember()
        self.session.close()
        self.documents.close()
        for dialog in self.findChildren(QDialog):
            dialog.hide()

    def close_unasked(self) -> None:
        self._may_close = True
        self.close()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        content = event.mimeData()
        if content.urls()[0].isLocalFile() if content.urls() else content.hasText():
            event.setDropAction(Qt.DropAction.CopyAction)
            event.accept()

    def dropEvent(self, event: QDropEvent) -> None:
        """A scene or an exported picture is opened. Any other file, or text, is taken for data."""
        content = event.mimeData()
        if not content.urls():
            self.importer.read_text(content.text())
        elif (path := Path(content.urls()[0].toLocalFile())).suffix.lower() in SCENE_ENDINGS:
            self.documents.open_file(path)
        else:
            self.importer.load(path)
        event.setDropAction(Qt.DropAction.CopyAction)
        event.accept()

    def _close_without_typing(self) -> None:
        if self.editor is not None:
            self.editor.reject()
        self.close()

    def _finish_launch(self) -> None:
        QTimer.singleShot(WARM_UP_MS, self.session, self.session.preparation.warm_up)

    def _show_title(self) -> None:
        session, path = self.session, self.session.history.origin.path
        name = scene_title(session.scene, None) if path is None else path.name
        self.setWindowTitle(name.replace("[*]", "[*][*]") + "[*] — wassvar")  # Qt's mark for unsaved changes
        self.setWindowModified(session.modified)

    def _show_refusal(self, source: str, message: str) -> None:
        if source not in ("editor", ADJUSTMENT):  # which show their own, beside the control
            self._refusal_shown = True
            self.stage.alarm.tell(sentence(message))

    def _drop_refusal(self) -> None:
        if self._refusal_shown:
            self.stage.alarm.hide()
