"""Starting the application."""

import gc
import os
import signal
from functools import partial
from pathlib import Path

from PySide6.QtCore import QCoreApplication, Qt
from PySide6.QtWidgets import QApplication

from wassvar.files.examples import DEFAULT_EXAMPLE
from wassvar.files.scenes import HANDED_OVER, is_example, load_scene
from wassvar.tables.sizes import is_table_file
from wassvar_gui.panels.common.controls import icon
from wassvar_gui.state.session import Session
from wassvar_gui.window.errors import report_errors
from wassvar_gui.window.launch import is_quick, prepare_patiently
from wassvar_gui.window.main import MainWindow


def make_application() -> QApplication:
    """The process's one QApplication, made on the first call."""
    application = QApplication.instance()
    if isinstance(application, QApplication):
        return application
    os.environ.setdefault("PYOPENGL_ERROR_DEBUG_OUTPUT", "0")
    # Without this, floating a dock that holds an OpenGL view ends the process.
    QCoreApplication.setAttribute(Qt.ApplicationAttribute.AA_ShareOpenGLContexts)
    application = QApplication(["wassvar"])
    application.setApplicationName("wassvar")
    application.setWindowIcon(icon("wassvar"))
    return application


def open_window(source: str | None = None) -> MainWindow:
    """Show a window on a file or an example, or raise InputError. If the user cancels the wait, exit."""
    if source and is_table_file(source):
        return _open_table(Path(source))
    scene = load_scene(source or DEFAULT_EXAMPLE)
    make_application()
    path = Path(source).absolute() if source and not is_example(source) else None
    problem = scene.problem if path is None or is_quick(scene.model) else prepare_patiently(scene, path.name)
    if problem is None:
        raise SystemExit(0)
    if path is not None and os.environ.pop(HANDED_OVER, None) == str(path.parent):  # by `wassvar.show`
        path.unlink()
        path.parent.rmdir()
        path = None
    return _show(Session(scene, path, problem=problem))


def _show(session: Session) -> MainWindow:
    window = MainWindow(session)
    window.show()
    gc.freeze()  # a full collection of the modules' objects would show as a stutter in a drag
    gc.set_threshold(10_000)  # and a frame's short-lived objects need not be searched for cycles
    return window


def _open_table(path: Path) -> MainWindow:
    """Show a window on a table: on its scene if it can be read in one way only, and else with the dialog."""
    from wassvar.table_scenes import plain_scene

    scene = plain_scene(path)
    make_application()
    if scene is None:
        window = open_window()
        window.importer.load(path, alone=True)
        return window
    session = Session(scene)
    session.history.origin.saved = None  # the scene is in no file yet
    window = _show(session)
    change = partial(window.importer.load, path, alone=True)
    window.stage.notice.tell(
        f"{path.name} was read as {' × '.join(each.name for each in scene.variables)}.",
        ("Change…", "Choose the columns, the order of the levels and the model", change),
    )
    session.history.changed.emit()
    return window


def run(scene: str | None) -> int:
    """Open the window and return the exit status once it has closed."""
    # Qt's loop would sit on a KeyboardInterrupt. Unsaved work is offered back, and the workers end with us.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    window = open_window(scene)
    gc.enable()
    with report_errors(window.show_error):
        status = make_application().exec()
    window.session.close()
    return status
