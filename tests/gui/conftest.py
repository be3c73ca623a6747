"""Fixtures for tests with widgets. An exception in a Qt callback fails the test, as pytest-qt arranges."""

import os

import pytest
from PySide6.QtCore import QCoreApplication, QEvent, Qt

os.environ.setdefault("PYOPENGL_ERROR_DEBUG_OUTPUT", "0")
if QCoreApplication.instance() is None:
    QCoreApplication.setAttribute(Qt.ApplicationAttribute.AA_ShareOpenGLContexts)
QCoreApplication.setAttribute(Qt.ApplicationAttribute.AA_DontUseNativeDialogs)


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    """The folder of settings, recovery files and the log: a new one for each test."""
    folder = tmp_path / "wassvar-home"
    monkeypatch.setenv("WASSVAR_HOME", str(folder))
    yield folder
    if QCoreApplication.instance() is not None:
        QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)


@pytest.fixture
def make_session(qapp):
    """Make a Session from a Scene or an example's name. Its processes end with the test."""
    from wassvar.files.scenes import load_scene
    from wassvar.scene import Scene
    from wassvar_gui.state.session import Session

    sessions = []

    def make(scene="independence"):
        sessions.append(Session(scene if isinstance(scene, Scene) else load_scene(scene)))
        return sessions[-1]

    yield make
    for session in sessions:
        session.close()
        session.deleteLater()


@pytest.fixture
def session(make_session):
    """A Session on the two-bit independence model."""
    return make_session()


@pytest.fixture
def make_window(qtbot, make_session):
    """Show a main window on a Scene or an example, and wait until it has the keyboard."""
    from tests.support.user import activate
    from wassvar_gui.window.main import MainWindow

    windows = []

    def make(scene="independence", size=(1280, 720)):
        window = MainWindow(make_session(scene))
        windows.append(window)
        if size is not None:
            window.resize(*size)
            window.workspace.reset()
        with qtbot.waitExposed(window, timeout=60_000):
            window.show()
        activate(window)
        return window

    yield make
    for window in windows:
        window.close_unasked()
        window.deleteLater()


@pytest.fixture
def window(make_window):
    """A main window on the two-bit independence model."""
    return make_window()
