"""A button that runs a slider by itself."""

from collections.abc import Callable

from PySide6.QtCore import QElapsedTimer, QTimer
from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import QToolButton

from wassvar_gui.panels.common.controls import describe, icon
from wassvar_gui.state.session import Session

FRAME_MS = 16


class PlayButton(QToolButton):
    """Calls `show` with shares from 0 to 1, as one drag of the session. Another gesture or undo stops it."""

    def __init__(self, session: Session, tip: str, show: Callable[[float], object], seconds: float) -> None:
        super().__init__()
        self._session, self._show, self._seconds = session, show, seconds
        self.setProperty("role", "icon")
        self.setIcon(icon("play"))
        self.setAccessibleName(tip)
        describe(self, tip)
        self._clock, self._timer = QElapsedTimer(), QTimer(self, interval=FRAME_MS)
        self._timer.timeout.connect(self._step)
        self.clicked.connect(lambda: self.stop() if self.playing else self._play())
        session.dragging_changed.connect(self._follow_session)

    @property
    def playing(self) -> bool:
        return self._timer.isActive()

    def stop(self) -> None:
        if self.playing:
            self._timer.stop()
            self.setIcon(icon("play"))
            self._session.end_drag()

    def hideEvent(self, event: QHideEvent) -> None:
        self.stop()

    def _play(self) -> None:
        self._session.end_drag()
        self._session.begin_drag()
        self.setIcon(icon("pause"))
        self._clock.start()
        self._timer.start()

    def _step(self) -> None:
        share = min(self._clock.elapsed() / 1000 / self._seconds, 1.0)
        self._show(share)
        if share == 1:
            self.stop()

    def _follow_session(self) -> None:
        if not self._session.dragging:
            self.stop()
