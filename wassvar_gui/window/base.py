"""The main window without its menus, which need it to act on."""

from typing import TYPE_CHECKING

from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QDialog, QMainWindow

from wassvar_gui.panels.inputs.sidebar import Sidebar
from wassvar_gui.panels.results.reporting import answer_text
from wassvar_gui.state import folders
from wassvar_gui.state.session import Session
from wassvar_gui.window.files.documents import Documents
from wassvar_gui.window.files.importing import Importer
from wassvar_gui.window.files.pictures import PictureCommands
from wassvar_gui.window.layout.presenting import ENLARGEMENT, Presentation
from wassvar_gui.window.layout.spotlight import Spotlight
from wassvar_gui.window.layout.stage import Stage
from wassvar_gui.window.layout.status import StatusBar
from wassvar_gui.window.layout.style import apply_theme, theme_named
from wassvar_gui.window.layout.workspace import Workspace

if TYPE_CHECKING:
    from wassvar_gui.panels.inputs.editors.dialog import SceneEditor

TEXT_SIZES = range(80, 201, 10)
"""In percent of the desktop's."""


class WindowBase(QMainWindow):
    """Makes the parts of the window and connects them. `MainWindow` adds the menus."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session: Session = session
        self.theme_name: str = str(folders.settings().value("theme", "system"))
        self.text_size: int = _remembered_text_size()
        self._style(presenting=False)
        self.editor: SceneEditor | None = None
        self.help_pages: dict[str, QDialog] = {}

        self.importer: Importer = Importer(self, session)
        self.pictures: PictureCommands = PictureCommands(
            self, session, lambda dialog: self.workspace.host(dialog)
        )
        self.stage: Stage = Stage(
            session, lambda scene: self.documents.open_scene(scene), self.pictures.export
        )
        self.documents: Documents = Documents(self, session, self.stage.notice, self.importer)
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
        self.stage.raise_()  # so that it is painted last, when a software driver has had time for it
        self.status.add_pages(self.workspace.tables)
        self.workspace.dialog_closed.connect(self.stage.focus_view)
        self.spotlight: Spotlight = Spotlight(self, session, self.workspace, self.stage.view)
        self.stage.tour.pointed.connect(self.spotlight.point_at)
        self.presentation: Presentation = Presentation(self, self.stage)
        self.presentation.changed.connect(self._follow_theme)
        self.importer.counted.connect(lambda counts: sidebar.mu.show_counts(counts, own=True))
        self.importer.fitted.connect(lambda scene: self.documents.open_scene(scene, saved=False))
        QGuiApplication.styleHints().colorSchemeChanged.connect(self._follow_theme)

    def edit(self, page: str) -> None:
        """Open the editor at "model", "metric" or "names"."""
        from wassvar_gui.panels.inputs.editors.dialog import SceneEditor

        if self.editor is None:
            self.editor = SceneEditor(self.session)
            self.workspace.host(self.editor)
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

    def choose_text_size(self, percent: int) -> None:
        self.text_size = min(max(percent, TEXT_SIZES[0]), TEXT_SIZES[-1])
        folders.settings().setValue("text", self.text_size)
        self._follow_theme()
        self.workspace.fit_columns()
        self.session.message.emit(f"The text is at {self.text_size}% of its usual size.")

    def copy_answer(self) -> None:
        text = answer_text(self.session.scene, self.session.solution, self.workspace.answer.exact.exact)
        QGuiApplication.clipboard().setText(text)
        self.session.message.emit("Copied the answer.")

    def _follow_theme(self) -> None:
        self._style(presenting=self.presentation.active)

    def _style(self, *, presenting: bool) -> None:
        theme, scale = theme_named(self.theme_name), self.text_size / 100
        apply_theme(theme, scale)
        self.session.display.set_theme(theme, scale * (ENLARGEMENT if presenting else 1))


def _remembered_text_size() -> int:
    sizes = {str(size): size for size in TEXT_SIZES}
    return sizes.get(str(folders.settings().value("text")), 100)
