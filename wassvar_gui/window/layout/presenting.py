"""Presentation mode: the picture and W alone, in large type, on the whole screen."""

from PySide6.QtCore import QByteArray, QObject, Qt, Signal
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QDockWidget, QMainWindow

from wassvar_gui.window.layout.stage import Stage

ENLARGEMENT = 1.6
"""How much larger than usual the text is."""


class Presentation(QObject):
    """Hides the menus and the panels, and puts them back as they were."""

    changed = Signal()

    def __init__(self, window: QMainWindow, stage: Stage) -> None:
        super().__init__(window)
        self._window, self._stage = window, stage
        self.active = False
        self._layout, self._state = QByteArray(), window.windowState()
        self._hidden: list[QDockWidget] = []
        self._escape = QShortcut(QKeySequence("Esc"), window, self.leave)
        self._escape.setEnabled(False)
        stage.leave_button.clicked.connect(self.leave)

    def toggle(self) -> None:
        if self.active:
            self.leave()
        else:
            self.enter()

    def enter(self) -> None:
        window = self._window
        self._layout, self._state = window.saveState(), window.windowState()
        self._hidden = [dock for dock in window.findChildren(QDockWidget) if not dock.isHidden()]
        self._switch(True)
        window.showFullScreen()

    def leave(self) -> None:
        if self.active:
            self._window.setWindowState(self._state)
            self._switch(False)
            self._window.restoreState(self._layout)

    def _switch(self, active: bool) -> None:
        self.active = active
        self._escape.setEnabled(active)
        for widget in (self._window.menuBar(), self._window.statusBar(), *self._hidden):
            widget.setVisible(not active)
        self._stage.present(active)
        self.changed.emit()
        self._stage.view.setFocus(Qt.FocusReason.OtherFocusReason)
