"""What a user does to the window with the keyboard and the mouse, and waiting for what follows."""

import time
import warnings

from PySide6.QtCore import QEventLoop, QMimeData, QPoint, QPointF, Qt, QTimer, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent, QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QFileDialog, QLineEdit, QMessageBox

from tests.support.mouse import LEFT, PLAIN, Mouse

PATIENCE = 120


def pause(milliseconds):
    loop = QEventLoop()
    QTimer.singleShot(milliseconds, loop.quit)
    loop.exec()


def until(condition):
    """Run the event loop until the condition holds, and return its value."""
    deadline = time.monotonic() + PATIENCE
    while not (value := condition()):
        assert time.monotonic() < deadline, "the window never got there"
        pause(10)
    return value


def prepared(session):
    until(lambda: not session.preparation.busy)


def foresee(session, scene):
    """Prepare the scene's problem here, which spares a test the start of a worker."""
    session.preparation.keep(scene, scene.problem)
    return scene


def activate(widget):
    """Give its window the keyboard. With no window manager, asking politely does nothing."""
    with warnings.catch_warnings(action="ignore", category=DeprecationWarning):
        QApplication.setActiveWindow(widget.window())


def press(widget, *keys):
    """Press keys such as "Ctrl+Z" in the widget's window, wherever the focus is."""
    for key in keys:
        activate(widget)
        combination = QKeySequence(key)[0]
        target = QApplication.focusWidget() or widget.window()
        QTest.keyClick(target, combination.key(), combination.keyboardModifiers())
        QApplication.processEvents()


def focus(widget):
    activate(widget)
    widget.setFocus()


def type_into(widget, text, *keys):
    """Replace the widget's text, and then press the keys."""
    focus(widget)
    press(widget, "Ctrl+A", "Del")
    for number, line in enumerate(text.split("\n")):
        if number:
            QTest.keyClick(widget, Qt.Key.Key_Return)
        for character in line:
            QTest.sendKeyEvent(QTest.KeyAction.Click, widget, Qt.Key.Key_unknown, character, PLAIN)
    press(widget, *keys)


def click(widget):
    assert widget.isVisible() and widget.isEnabled()
    QTest.mouseClick(widget, LEFT, PLAIN, QPoint(min(8, widget.width() // 2), widget.height() // 2))
    QApplication.processEvents()


def slide(slider, start, end):
    """Drag between two shares of the slider's width."""
    width, middle = slider.width() - 1, slider.height() // 2
    Mouse(slider).drag((start * width, middle), (end * width, middle))


def choose(choice, key):
    """Pick an entry of a drop-down list."""
    choice.choose(key)
    choice.activated.emit(choice.currentIndex())


def shown(window, kind):
    """The window's visible dialog of this kind, or None."""
    return next((dialog for dialog in window.findChildren(kind) if dialog.isVisible()), None)


def answer(window, name):
    """Click "Save", "Discard" or "Cancel" in the question about unsaved changes."""
    click(shown(window, QMessageBox).button(QMessageBox.StandardButton[name]))


def name_file(window, path):
    dialog = shown(window, QFileDialog)
    dialog.findChild(QLineEdit, "fileNameEdit").setText(str(path))
    dialog.accept()
    QApplication.processEvents()


def drop(window, path):
    content = QMimeData()
    content.setUrls([QUrl.fromLocalFile(path)])
    how = (Qt.DropAction.CopyAction, content, LEFT, PLAIN)
    with warnings.catch_warnings(action="ignore", category=DeprecationWarning):  # older Qt has only this form
        QApplication.sendEvent(window, QDragEnterEvent(QPoint(400, 300), *how))
    QApplication.sendEvent(window, QDropEvent(QPointF(400, 300), *how))
