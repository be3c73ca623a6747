"""The real window, and a hand that drags μ in it with mouse events."""

import time
from collections.abc import Callable, Iterator

import numpy as np
from PySide6.QtCore import QEvent, QEventLoop, QPointF, Qt, QTimer
from PySide6.QtGui import QCursor, QMouseEvent
from PySide6.QtWidgets import QApplication

from wassvar import load_scene
from wassvar.base.arrays import FloatArray
from wassvar_gui.views.figure_widget import FigureWidget
from wassvar_gui.views.table import TableView
from wassvar_gui.window.app import open_window
from wassvar_gui.window.main import MainWindow

SIZE = (1400, 900)
STRIDE_PIXELS = 8.0

_LEFT, _NO_BUTTON = Qt.MouseButton.LeftButton, Qt.MouseButton.NoButton


def rest(seconds: float) -> None:
    """Let the event loop run."""
    loop = QEventLoop()
    QTimer.singleShot(round(1000 * seconds), loop.quit)
    loop.exec()


def wait_until(done: Callable[[], bool], pause: float = 0.0) -> None:
    """Handle events until `done`, which must be within two minutes."""
    deadline = time.monotonic() + 120
    while not done():
        if time.monotonic() > deadline:
            raise TimeoutError("the window does not answer")
        rest(pause) if pause else QApplication.processEvents()


def show_window() -> MainWindow:
    """The default layout at the benchmark's size, drawn by OpenGL."""
    window = open_window()
    window.stage.notice.hide()  # the welcome, which makes the picture smaller
    window.resize(*SIZE)
    rest(0.5)
    if window.size().toTuple() != SIZE or window.stage.view.note:
        raise RuntimeError(f"this needs OpenGL and a screen of {SIZE[0]}×{SIZE[1]}. {window.stage.view.note}")
    return window


def open_example(window: MainWindow, name: str) -> None:
    """Open an example, and wait until it is drawn."""
    scene = load_scene(name)
    window.session.open(scene)
    wait_until(lambda: window.session.history.origin.saved is scene, pause=0.02)
    rest(0.05)


class Hand:
    """Holds μ, or the first cell of its table, within `with`. It strides towards random goals."""

    def __init__(self, window: MainWindow, seed: int = 0) -> None:
        self._window, self._session, main = window, window.session, window.stage.view
        self._handle = window.windowHandle()
        self._random = np.random.default_rng(seed)
        self._main, self._in_simplex, self._held = main, main.view == "simplex", main.current
        self._pixel = (
            self._held.cell_pixel(0) if isinstance(self._held, TableView) else main.simplex.mu_pixel()
        )
        # Without a graphics card the window reaches the screen in the same event that paints its last layer.
        self._frame = getattr(self._held.canvas, "frameSwapped", self._held.painted)
        self._views = [view for view in window.findChildren(FigureWidget) if view.isVisible()]
        self._path = self._strides()
        self._shown = self._session.solution
        self._frame.connect(self._note_frame)

    def __enter__(self) -> "Hand":
        QApplication.sendEvent(self._handle, self._event(QEvent.Type.MouseButtonPress, _LEFT, _LEFT))
        if not self._session.dragging:
            raise RuntimeError("the press has missed μ")
        QApplication.processEvents()
        return self

    def __exit__(self, *error: object) -> None:
        QApplication.sendEvent(self._handle, self._event(QEvent.Type.MouseButtonRelease, _LEFT, _NO_BUTTON))
        self._frame.disconnect(self._note_frame)

    def move(self) -> QMouseEvent:
        """The next stride, as the window system would report it."""
        self._pixel = next(self._path)
        return self._event(QEvent.Type.MouseMove, _NO_BUTTON, _LEFT)

    def step(self, move: QMouseEvent) -> bool:
        """Deliver a move, and do all that comes before painting. False if μ has snapped to where it was.

        The views build their figures as they paint, so here they are asked to do it sooner.
        """
        before = self._session.scene.mu
        QApplication.sendEvent(self._handle, move)
        self._session.flush()
        for kind in (QEvent.Type.MetaCall, QEvent.Type.LayoutRequest):
            QApplication.sendPostedEvents(None, kind)
        for view in self._views:
            _ = view.projection
        return self._session.scene.mu != before

    def paint(self) -> None:
        """Wait until the step is on the screen, in the picture and in every panel."""
        QApplication.processEvents()
        wait_until(lambda: self._shown is self._session.solution)
        QCursor.pos()  # a round trip to the display, which has then taken the picture

    def _note_frame(self) -> None:
        self._shown = self._session.solution

    def _strides(self) -> Iterator[FloatArray]:
        start = self._pixel
        while True:
            goal = self._goal()
            yield from np.linspace(start, goal, 2 + int(np.hypot(*(goal - start)) / STRIDE_PIXELS))[1:]
            start = goal

    def _goal(self) -> FloatArray:
        if self._in_simplex:
            mu = self._random.dirichlet(np.ones(self._session.scene.size))
            return self._main.simplex.reach().locate(mu)[0]
        return np.array([self._pixel[0], self._random.uniform(0, self._held.height())])

    def _event(self, kind: QEvent.Type, button: Qt.MouseButton, held: Qt.MouseButton) -> QMouseEvent:
        point = self._held.mapTo(self._window, QPointF(*self._pixel.tolist()))
        return QMouseEvent(
            kind, point, self._window.mapToGlobal(point), button, held, Qt.KeyboardModifier.NoModifier
        )
