"""The status bar: passing messages, the work in the background with its Cancel, and the tables' switches."""

from functools import partial

from PySide6.QtCore import QTimer, Signal
from PySide6.QtWidgets import QProgressBar, QStatusBar, QToolButton, QWidget

from wassvar_gui.panels.common.controls import label, row, tool_button
from wassvar_gui.state.session import Session
from wassvar_gui.window.layout.docks import TabbedDock

MESSAGE_MS = 8000
PATIENCE_MS = 150
"""Work that ends sooner than this is not announced."""


class StatusBar(QStatusBar):
    changed = Signal()  # some work has begun or ended

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._workers = session.workers
        self.switches: dict[str, QToolButton] = {}
        self.setSizeGripEnabled(False)
        self.text = label(role="muted")
        progress = QProgressBar(minimum=0, maximum=0, textVisible=False)
        progress.setFixedWidth(110)
        self.cancel_button = tool_button("Cancel", "Stop, and stay with what is shown", self._workers.cancel)
        self.work = QWidget()
        self.work.setLayout(row(None, self.text, progress, self.cancel_button, margins=(0, 0, 6, 0)))
        self.addPermanentWidget(self.work)
        self._fit()
        session.display.theme_changed.connect(self._fit)
        self.work.hide()
        self._patience = QTimer(self, singleShot=True, interval=PATIENCE_MS)
        self._patience.timeout.connect(self.work.show)
        session.workers.busy_changed.connect(self._refresh)
        session.message.connect(self._show_message)

    def add_pages(self, dock: TabbedDock) -> None:
        """Add a switch for each page of the dock under the picture."""

        def refresh() -> None:
            for name, switch in self.switches.items():
                switch.setChecked(dock.shows(name))

        for index in range(dock.tabs.count()):
            name, tip = dock.tabs.tabText(index), dock.tabs.tabToolTip(index)
            title = "Table of cells" if name == "Cells" else name  # one of the looks is called Cells too
            switch = self.switches[name] = tool_button(title, tip, partial(dock.toggle_page, name))
            switch.setCheckable(True)
            self.addPermanentWidget(switch)
        dock.visibilityChanged.connect(refresh)
        dock.page_shown.connect(refresh)
        dock.page_offered.connect(lambda name, offered: self.switches[name].setVisible(offered))

    def _fit(self) -> None:
        self.setFixedHeight(self.fontMetrics().height() + 12)  # so that the picture keeps its size

    def _show_message(self, text: str) -> None:
        self.showMessage(" ".join(text.split()), MESSAGE_MS)

    def _refresh(self) -> None:
        activity = self._workers.activity
        if activity == self.text.text():
            return
        self.text.setText(activity)
        if activity:
            self._patience.start()
        else:
            self._patience.stop()
            self.work.hide()
        self.changed.emit()
