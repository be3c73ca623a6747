"""Docks with a quiet title bar, which may hold tabs."""

from collections.abc import Callable

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QCloseEvent, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QDockWidget, QFrame, QMainWindow, QScrollArea, QStackedWidget, QTabBar, QWidget

from wassvar_gui.panels.common.controls import describe, label, row, tool_button

ROUNDING_PIXELS = 4


class Dock(QDockWidget):
    """It shows while the user wants it and the scene gives it something to show."""

    resized = Signal()

    def __init__(self, title: str, body: QWidget, heading: QWidget | None = None, *links: QWidget) -> None:
        super().__init__(title)
        self.wanted = self.relevant = True
        self.setWidget(body)
        self.setAutoFillBackground(True)
        buttons = (
            tool_button("float", "Float this panel, or put it back", self.toggle_floating, "icon"),
            tool_button("close", "Hide this panel; View ▸ Panels shows it again", self.close, "icon"),
        )
        for button in buttons:
            button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        margins = (4, 0, 6, 0) if heading else (12, 4, 6, 4)
        bar = QFrame()
        self.title = label(title, "heading")
        bar.setLayout(row(heading or self.title, None, *links, *buttons, margins=margins))
        self.setTitleBarWidget(bar)

    def toggle_floating(self) -> None:
        self.setFloating(not self.isFloating())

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
        self.raise_()
        self.activateWindow()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.resized.emit()

    def paintEvent(self, event: QPaintEvent) -> None:
        """With a title bar of its own, a floating dock gets no frame from the desktop."""
        if self.isFloating():
            with QPainter(self) as painter:
                painter.setPen(self.palette().dark().color())
                painter.drawRect(self.rect().adjusted(0, 0, -1, -1))

    def closeEvent(self, event: QCloseEvent) -> None:
        self.wanted = False
        super().closeEvent(event)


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

    def show_page(self, name: str) -> None:
        self.tabs.setCurrentIndex(list(self._makers).index(name))
        self.bring_forward()

    def _turn_to(self, index: int) -> None:
        name = list(self._makers)[index]
        if name not in self.pages:
            self.pages[name] = self._makers[name]()
            frame = self._frames[name] = QScrollArea(
                widgetResizable=True
            )  # a wide page must not widen the window
            frame.setFocusPolicy(Qt.FocusPolicy.NoFocus)
            frame.setWidget(self.pages[name])
            self._stack.addWidget(frame)
        self._stack.setCurrentWidget(self._frames[name])
