"""The menu bar, made from the table of commands and kept in step with the session."""

import sys
from functools import partial
from itertools import groupby

from PySide6.QtCore import QEvent, QObject
from PySide6.QtGui import QAction, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QAbstractSpinBox, QApplication, QLineEdit, QMenu, QPlainTextEdit, QWidget

from wassvar.files.examples import list_examples
from wassvar_gui.panels.common.controls import shortened
from wassvar_gui.state import folders
from wassvar_gui.window.actions import COMMANDS, GROUPS, Command
from wassvar_gui.window.base import WindowBase

TITLES = {"File": "&File", "Edit": "&Edit", "View": "&View", "Examples": "E&xamples", "Help": "&Help"}
ROLES = {"Quit": QAction.MenuRole.QuitRole, "About wassvar": QAction.MenuRole.AboutRole}
EDITING = ("Undo", "Redo", "Paste Data")
"""The commands whose keys a text field keeps for its own text."""


def menu_text(text: str) -> str:
    """Text that a menu shows as it is: `&` would mark a key, and a tab a shortcut."""
    return shortened(" ".join(text.split()), 80).replace("&", "&&")


class Menus(QObject):
    """Makes an action for each command, and keeps it enabled and checked as the command says."""

    def __init__(self, window: WindowBase) -> None:
        super().__init__(window)
        self._window = window
        self.menus = {name: window.menuBar().addMenu(title) for name, title in TITLES.items()}
        self.actions: dict[str, QAction] = {}
        for group in GROUPS:
            menu = self._menu(group[0].menu)
            if not menu.isEmpty():
                menu.addSeparator()
            menu.addActions([self._action(command) for command in group])
        self.recent = QMenu("Open &Recent", self.menus["File"])
        self.menus["File"].insertMenu(self.menus["File"].actions()[1], self.recent)
        self.menus["File"].aboutToShow.connect(self._list_recent)
        self._list_examples()
        session = window.session
        self.menus["View"].aboutToShow.connect(self.refresh)
        for signal in (session.history.changed, session.appearance_changed, window.status.changed):
            signal.connect(self.refresh)
        self.refresh()
        application = QApplication.instance()
        assert isinstance(application, QApplication)
        application.focusChanged.connect(self._watch_field)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """Keep a command's keys from a text field, which on X11 would take Ctrl+E and Ctrl+D for itself."""
        if event.type() != QEvent.Type.ShortcutOverride or not isinstance(event, QKeyEvent):
            return False
        keys = QKeySequence(event.keyCombination())
        return any(keys in action.shortcuts() for name, action in self.actions.items() if name not in EDITING)

    def _watch_field(self, _: QWidget | None, focused: QWidget | None) -> None:
        is_field = isinstance(focused, QLineEdit | QPlainTextEdit | QAbstractSpinBox)
        if is_field and focused is not None and self._window.isAncestorOf(focused):
            focused.installEventFilter(self)

    def refresh(self) -> None:
        for name, action in self.actions.items():
            command = COMMANDS[name]
            if command.enabled is not None:
                action.setEnabled(command.enabled(self._window))
            if command.checked is not None:
                action.setChecked(command.checked(self._window))
        history = self._window.session.history
        for name, steps in (("Undo", history.past), ("Redo", history.future)):
            self.actions[name].setText(f"&{name} {steps[-1].label}" if steps else f"&{name}")

    def _menu(self, path: str) -> QMenu:
        if path not in self.menus:
            parent, _, title = path.partition("/")
            self.menus[path] = self.menus[parent].addMenu(title)
        return self.menus[path]

    def _action(self, command: Command) -> QAction:
        action = self.actions[command.name] = QAction(command.title, self._window)
        keys = command.keys_on(sys.platform)
        action.setShortcuts(QKeySequence.listFromString(keys) if keys else [])
        self._window.addAction(action)  # so that its keys work while the menu bar is hidden
        action.setObjectName(command.name)
        action.setStatusTip(command.tip)
        action.setCheckable(command.checked is not None)
        action.setMenuRole(ROLES.get(command.name, QAction.MenuRole.NoRole))
        action.triggered.connect(lambda: self._run(command))
        return action

    def _run(self, command: Command) -> None:
        if command.needs_panels:
            self._window.presentation.leave()
        command.run(self._window)
        self.refresh()

    def _list_examples(self) -> None:
        menu = self.menus["Examples"]
        for _, examples in groupby(list_examples(), lambda example: example.group):
            menu.addSeparator()
            for example in examples:
                act = partial(self._window.documents.open_example, example.name)
                menu.addAction(menu_text(example.title), act).setStatusTip(example.description)

    def _list_recent(self) -> None:
        self.recent.clear()
        paths = folders.recent_files()
        for path in paths:
            act = partial(self._window.documents.open_file, path)
            self.recent.addAction(menu_text(path.name), act).setStatusTip(str(path))
        self.recent.setEnabled(bool(paths))
        self.recent.addSeparator()
        forget = self.recent.addAction("&Clear the List", lambda: folders.set_recent_files([]))
        forget.setStatusTip("Forget these files; they stay on the disk")
