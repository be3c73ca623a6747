"""A pyqtgraph view in which a graphics card draws the geometry of a figure."""

import logging
from collections.abc import Callable

from pyqtgraph.opengl import GLViewWidget
from pyqtgraph.opengl.GLGraphicsItem import GLGraphicsItem
from PySide6.QtCore import QSize, Qt, QTimer, Signal
from PySide6.QtWidgets import QWidget

from wassvar.pictures.primitives.camera import Projection
from wassvar.pictures.primitives.figure import Figure
from wassvar_gui.render.opengl.items import Items
from wassvar_gui.render.opengl.supersampling import Supersampler
from wassvar_gui.render.opengl.support import is_black

Shot = tuple[Figure, Projection]

_log = logging.getLogger(__name__)


class FigureItem(GLGraphicsItem):  # type: ignore[misc]
    """The one item of a view. It has its own projection, and reports what pyqtgraph would swallow."""

    failed = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self.items: Items | None = None
        self.supersampler = Supersampler()
        self.request: tuple[Figure, Projection, QSize] | None = None

    def paint(self) -> None:
        if self.request is None:
            return
        try:
            self.items = self.items or Items()
            self.supersampler.draw(self.items, *self.request)
        except Exception as error:
            _log.exception("OpenGL failed")
            self.failed.emit(str(error).partition("\n")[0])


class OpenGLCanvas(GLViewWidget):  # type: ignore[misc]
    """Draws what `source` returns when asked."""

    failed = Signal(str)
    coarse = moving = False  # a card draws every frame finely

    def __init__(self, source: Callable[[], Shot], parent: QWidget) -> None:
        super().__init__(parent)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.item = FigureItem()
        self.item.failed.connect(self.failed)
        self.addItem(self.item)
        self._source = source
        self._check = QTimer(self, singleShot=True, interval=1000)
        self._check.timeout.connect(self._check_context)

    def redraw(self, *, fine: bool = False) -> None:
        """Queue one repaint, however often this is called before it happens."""
        self.update()

    def initializeGL(self) -> None:
        """Start afresh: a view that moves to another window may get a new context."""
        self.item.items, self.item.supersampler = None, Supersampler()
        if not self.context().isOpenGLES():  # of which pyqtgraph only warns
            super().initializeGL()

    def showEvent(self, event: object) -> None:
        super().showEvent(event)
        self._check.start()

    def hideEvent(self, event: object) -> None:
        if self.isValid():
            self.makeCurrent()
            self.item.supersampler = Supersampler()
            self.doneCurrent()
        super().hideEvent(event)

    def paintGL(self) -> None:
        self.item.request = (*self._source(), self.size() * self.devicePixelRatioF())
        self.setModelview()
        self.drawItemTree()

    def _check_context(self) -> None:
        window = self.window().windowHandle()
        if not self.isVisible() or self.size().isEmpty() or not window.isExposed():
            return
        if not self.isValid():
            self.failed.emit("the window got no context")
        elif is_black(self.grabFramebuffer()):
            self.failed.emit("the driver draws nothing")
