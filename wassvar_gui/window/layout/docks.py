"""Docks with a quiet title bar, which may hold tabs."""

from collections.abc import Callable

from PySide6.QtCore import QEvent, QObject, Qt, Signal
from PySide6.QtGui import QCloseEvent, QKeyEvent, QKeySequence, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import (
    QDialog,
    QDockWidget,
    QFrame,
    QLabel,
    QMainWindow,
    QScrollArea,
    QStackedWidget,
    QTabBar,
    QWidget,
)

from wassvar_gui.panels.common.controls import UNLIMITED, column, describe, label, row, tool_button
from wassvar_gui.panels.common.section import Heading

ROUNDING_PIXELS = 4


class Dock(QDockWidget):
    """A panel that is shown while the user has it `wanted` and the scene makes it `relevant`."""

    resized = Signal()
    folding_changed = Signal()

    def __init__(
        self, title: str, body: QWidget, tabs: QWidget | None = None, *links: QWidget, foldable: bool = False
    ) -> None:
        """A `foldable` dock shrinks to its title bar at a click on the title."""
        super().__init__(title)
        self.wanted = self.relevant = True
        self.folded = False
        self._body, frame = body, QWidget()
        frame.setLayout(column(body))
        self.setWidget(frame)
        self.setAutoFillBackground(True)
        close = tool_button("close", "Hide this panel; View ▸ Panels shows it again", self.close, "icon")
        close.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.title: Heading | QLabel = Heading(title) if foldable else label(title, "heading")
        if isinstance(self.title, Heading):
            self.title.toggled.connect(self._follow_heading)
        margins = (4, 0, 6, 0) if tabs else (6, 3, 6, 3) if foldable else (12, 4, 6, 4)
        bar = QFrame()
        bar.setLayout(row(tabs or self.title, None, *links, close, margins=margins))
        self.setTitleBarWidget(bar)

    @property
    def in_column(self) -> bool:
        return self.wanted and self.relevant and not self.isFloating()

    def fold(self, folded: bool) -> None:
        if isinstance(self.title, Heading):
            self.title.setChecked(not folded)

    def want(self, wanted: bool) -> None:
        self.wanted = wanted
        self.setVisible(self.wanted and self.relevant)

    def toggle(self) -> None:
        self.want(not self.wanted)

    def set_relevant(self, relevant: bool) -> None:
        self.relevant = relevant
        self.want(self.wanted)

    def bring_forward(self) -> None:
        self.want(True)
        self.fold(False)
        self.raise_()
        self.activateWindow()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.resized.emit()

    def paintEvent(self, event: QPaintEvent) -> None:
        """Draw a border while floating: a dock with its own title bar gets none from the desktop."""
        if self.isFloating():
            with QPainter(self) as painter:
                painter.setPen(self.palette().dark().color())
                painter.drawRect(self.rect().adjusted(0, 0, -1, -1))

    def closeEvent(self, event: QCloseEvent) -> None:
        self.wanted = False
        super().closeEvent(event)

    def _follow_heading(self, unfolded: bool) -> None:
        self.folded = not unfolded
        self._body.setVisible(unfolded)
        self.widget().setMaximumHeight(UNLIMITED if unfolded else 1)
        self.folding_changed.emit()


class DialogDock(QDockWidget):
    """Shows a dialog as a panel of the window, since Wayland does not let a program place a second window."""

    opened = Signal()
    closed = Signal()

    def __init__(self, dialog: QDialog) -> None:
        super().__init__(dialog.windowTitle())
        self.setObjectName(dialog.windowTitle())
        self.setFeatures(QDockWidget.DockWidgetFeature.NoDockWidgetFeatures)
        self.setAutoFillBackground(True)
        bar, frame, body = QFrame(), QScrollArea(widgetResizable=True), QWidget()
        close = tool_button("close", "Close this panel", dialog.reject, "icon")
        bar.setLayout(row(label(dialog.windowTitle(), "heading"), None, close, margins=(12, 4, 6, 4)))
        self.setTitleBarWidget(bar)
        dialog.setWindowFlags(Qt.WindowType.Widget)
        body.setLayout(column(dialog))
        dialog.hide()
        dialog.installEventFilter(self)
        frame.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        frame.setWidget(body)
        self.setWidget(frame)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ShowToParent:
            self.opened.emit()
        elif event.type() == QEvent.Type.HideToParent:
            self.hide()
            self.closed.emit()
        elif event.type() == QEvent.Type.ShortcutOverride and isinstance(event, QKeyEvent):
            event.setAccepted(event.matches(QKeySequence.StandardKey.Paste))  # for its grids, and not for μ
            return True
        return False


class Proportions:
    """Keeps each dock's share of the window's height. Left alone, Qt takes a whole change from one dock."""

    def __init__(self, window: QMainWindow, docks: list[Dock]) -> None:
        self._window, self._height = window, 0
        self._shares: dict[QDockWidget, float] = dict.fromkeys(docks, 0.0)
        for dock in docks:
            dock.resized.connect(self._note)

    def follow_window(self) -> None:
        height = self._window.height()
        if self._height and height != self._height and (docks := self._docked()):
            heights = [round(self._shares[dock] * height) for dock in docks]
            self._window.resizeDocks(docks, heights, Qt.Orientation.Vertical)
        self._height = height

    def _docked(self) -> list[QDockWidget]:
        return [d for d, share in self._shares.items() if share and d.isVisible() and not d.isFloating()]

    def _note(self) -> None:
        height = self._window.height()
        if self._height in (0, height):  # or else it is the window that has changed
            for dock, share in self._shares.items():
                if abs(dock.height() - share * height) > ROUNDING_PIXELS:
                    self._shares[dock] = dock.height() / height


class TabbedDock(Dock):
    """Several pages, each made when it is first shown so that launching does not pay for it."""

    page_shown = Signal(str)
    page_offered = Signal(str, bool)

    def __init__(self, pages: dict[str, tuple[str, Callable[[], QWidget]]]) -> None:
        tabs, stack = QTabBar(), QStackedWidget()
        tabs.setDrawBase(False)
        describe(tabs, "Choose a table")
        super().__init__(" and ".join(pages), stack, tabs)
        self.tabs, self._stack = tabs, stack
        self._makers = {name: make for name, (_, make) in pages.items()}
        self.pages: dict[str, QWidget] = {}
        self._frames: dict[str, QScrollArea] = {}
        for name, (tip, _) in pages.items():
            tabs.setTabToolTip(tabs.addTab(name), tip)
        tabs.currentChanged.connect(self._turn_to)
        self._turn_to(0)

    def shows(self, name: str) -> bool:
        return self.wanted and self.tabs.tabText(self.tabs.currentIndex()) == name

    def show_page(self, name: str) -> None:
        if not self.shows(name):
            self.want(True)
            self.tabs.setCurrentIndex(list(self._makers).index(name))
            self.page_shown.emit(name)
        self.bring_forward()

    def offer_page(self, name: str, offered: bool) -> None:
        """Show a page that only some scenes have, or take it away."""
        if offered:
            self.show_page(name)
        elif self.shows(name):
            self.want(False)
        self.tabs.setTabVisible(list(self._makers).index(name), offered)
        self.page_offered.emit(name, offered)

    def toggle_page(self, name: str) -> None:
        if self.shows(name):
            self.want(False)
        else:
            self.show_page(name)

    def _turn_to(self, index: int) -> None:
        name = list(self._makers)[index]
        if name not in self.pages:
            self.pages[name] = self._makers[name]()
            # A wide page must not widen the window.
            frame = self._frames[name] = QScrollArea(widgetResizable=True)
            frame.setFocusPolicy(Qt.FocusPolicy.NoFocus)
            frame.setWidget(self.pages[name])
            self._stack.addWidget(frame)
        self._stack.setCurrentWidget(self._frames[name])
        self.page_shown.emit(name)
