"""The main window. It joins the parts, and holds no state of its own but the theme's name."""

from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt, QTimer, QUrl
from PySide6.QtGui import (
    QCloseEvent,
    QDesktopServices,
    QDragEnterEvent,
    QDropEvent,
    QGuiApplication,
    QResizeEvent,
)
from PySide6.QtWidgets import QDialog, QMainWindow

from wassvar_gui.panels.common.wording import scene_title, sentence
from wassvar_gui.panels.inputs.sidebar import Sidebar
from wassvar_gui.panels.results.reporting import answer_text
from wassvar_gui.state import folders
from wassvar_gui.state.session import Session
from wassvar_gui.window import asking
from wassvar_gui.window.documents import SCENE_ENDINGS, Documents
from wassvar_gui.window.importing import Importer
from wassvar_gui.window.menus import Menus
from wassvar_gui.window.pictures import Pictures
from wassvar_gui.window.stage import Stage
from wassvar_gui.window.status import StatusBar
from wassvar_gui.window.style import apply_theme, theme_named
from wassvar_gui.window.workspace import ROOMY, Workspace

if TYPE_CHECKING:
    from wassvar_gui.panels.inputs.editors.dialog import SceneEditor

WARM_UP_MS = 1000
WELCOME = "Drag μ, in red: its distance W to the model, and the nearest points, follow."


class MainWindow(QMainWindow):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session: Session = session
        self.theme_name: str = str(folders.settings().value("theme", "system"))
        self._follow_theme()
        self.editor: SceneEditor | None = None
        self.help_pages: dict[str, QDialog] = {}
        self._may_close = False
        self._refusal_shown = False

        self.importer: Importer = Importer(self, session)
        self.pictures: Pictures = Pictures(self, session)
        self.stage: Stage = Stage(
            session, lambda scene: self.documents.open_scene(scene), self.pictures.export
        )
        self.documents: Documents = Documents(self, session, self.stage.notice)
        self.setCentralWidget(self.stage)
        self.status: StatusBar = StatusBar(session)
        self.setStatusBar(self.status)
        sidebar = Sidebar(
            session,
            open_example=self.documents.open_example,
            edit=self.edit,
            import_data=self.importer.ask_for_file,
            paste_data=self.importer.paste,
        )
        self.workspace: Workspace = Workspace(self, session, sidebar)
        self.menus = Menus(self)
        self.setAcceptDrops(True)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.NoContextMenu)

        self.importer.counted.connect(sidebar.mu.show_counts)
        session.refused.connect(self._show_refusal)
        session.scene_changed.connect(self._drop_refusal)
        session.history_changed.connect(self._show_title)
        self.stage.view.drawn.connect(self._finish_launch, Qt.ConnectionType.QueuedConnection)
        QGuiApplication.styleHints().colorSchemeChanged.connect(self._follow_theme)
        self._show_title()
        self._greet()
        self.stage.view.setFocus()

    def edit(self, page: str) -> None:
        """Open the editor at "model", "metric" or "names"."""
        from wassvar_gui.panels.inputs.editors.dialog import SceneEditor

        self.editor = self.editor or SceneEditor(self.session, self)
        self.editor.open_page(page)

    def show_help(self, page: str) -> None:
        from wassvar_gui.window.help import HelpDialog

        if page not in self.help_pages:
            self.help_pages[page] = HelpDialog(page, self)
        self.help_pages[page].show()
        self.help_pages[page].raise_()

    def choose_theme(self, name: str) -> None:
        self.theme_name = name
        folders.settings().setValue("theme", name)
        self._follow_theme()

    def copy_answer(self) -> None:
        text = answer_text(self.session.scene, self.session.solution, self.workspace.answer.exact.exact)
        QGuiApplication.clipboard().setText(text)
        self.session.message.emit("Copied the answer.")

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
        if self.session.closed:
            return
        self.session.end_drag()
        self.session.flush()
        if self.editor is not None and self.editor.unapplied and not self._may_close:
            event.ignore()
            asking.ask_to_drop_typing(self, self.editor.activateWindow, self._close_without_typing)
            return
        if self.session.modified and not self._may_close:
            event.ignore()
            self.documents.offer_to_save(self.close_unasked)
            return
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

    def _greet(self) -> None:
        """Welcome a newcomer, unless the screen is too small, or there is work to offer back in its place."""
        if folders.settings().value("geometry") is None and self.width() >= ROOMY.width():
            self.stage.notice.tell(
                WELCOME,
                ("Take the Tour", "See the ball, the cells and a tie explained", self.stage.tour.start),
            )
            self.stage.tour.started.connect(lambda: self.stage.notice.withdraw(WELCOME))
        self.documents.offer_recovery()

    def _finish_launch(self) -> None:
        QTimer.singleShot(WARM_UP_MS, self.session, self.session.warm_up)

    def _follow_theme(self) -> None:
        theme = theme_named(self.theme_name)
        apply_theme(theme)
        self.session.set_theme(theme)

    def _show_title(self) -> None:
        session, path = self.session, self.session.origin.path
        name = scene_title(session.scene, None) if path is None else path.name
        self.setWindowTitle(name.replace("[*]", "[*][*]") + "[*] — wassvar")  # Qt's mark for unsaved changes
        self.setWindowModified(session.modified)

    def _show_refusal(self, source: str, message: str) -> None:
        if source != "editor":  # which shows its own, beside what was typed
            self._refusal_shown = True
            self.stage.alarm.tell(sentence(message))

    def _drop_refusal(self) -> None:
        if self._refusal_shown:
            self.stage.alarm.hide()
