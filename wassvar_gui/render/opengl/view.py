"""A pyqtgraph view that shows the geometry of a figure: at once while it moves, and finely at rest."""

import logging
from collections.abc import Callable

from pyqtgraph.opengl import GLViewWidget
from pyqtgraph.opengl.GLGraphicsItem import GLGraphicsItem
from PySide6.QtCore import QRect, QSize, Qt, QTimer, Signal
from PySide6.QtOpenGL import QOpenGLFramebufferObject
from PySide6.QtWidgets import QWidget

from wassvar.pictures.primitives.camera import Projection
from wassvar.pictures.primitives.figure import Figure
from wassvar_gui.render.opengl import constants as gl
from wassvar_gui.render.opengl.items import Items
from wassvar_gui.render.opengl.support import current_functions

Shot = tuple[Figure, Projection]

MOST_PIXELS = 2_100_000
"""A software driver does not draw a larger view at twice its resolution: that would take too long."""

_SOFTWARE = ("llvmpipe", "softpipe", "swiftshader", "software", "basic render", "gdi generic")
_log = logging.getLogger(__name__)


class FigureItem(GLGraphicsItem):  # type: ignore[misc]
    """The one item of a view. It has its own projection, and reports what pyqtgraph would swallow."""

    failed = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self.items: Items | None = None
        self.request: tuple[Figure, Projection, tuple[int, int]] | None = None

    def paint(self) -> None:
        if self.request is None:
            return
        try:
            self.items = self.items or Items()
            self.items.draw(*self.request)
        except Exception as error:
            _log.exception("OpenGL failed")
            self.failed.emit(str(error).partition("\n")[0])


class OpenGLCanvas(GLViewWidget):  # type: ignore[misc]
    """Draws what `source` returns when asked."""

    failed = Signal(str)

    def __init__(self, source: Callable[[], Shot], parent: QWidget) -> None:
        super().__init__(parent)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.coarse = False  # whether the last picture would gain from being drawn finely
        self.item = FigureItem()
        self.item.failed.connect(self.failed)
        self.addItem(self.item)
        self._source = source
        self._software = True  # such a driver draws finely only at rest
        self._fine_buffer: QOpenGLFramebufferObject | None = None
        self._at_rest = False
        self._check = QTimer(self, singleShot=True, interval=1000)
        self._check.timeout.connect(self._check_context)

    def redraw(self, *, fine: bool = False) -> None:
        """Queue one repaint, however often this is called before it happens."""
        self._at_rest = fine
        self.update()

    def initializeGL(self) -> None:
        """Start afresh: a view that moves to another window may get a new context."""
        self.item.items = self._fine_buffer = None
        if not self.context().isOpenGLES():  # of which pyqtgraph only warns
            super().initializeGL()
        renderer = str(current_functions().glGetString(gl.RENDERER)).lower()
        self._software = any(name in renderer for name in _SOFTWARE)

    def showEvent(self, event: object) -> None:
        super().showEvent(event)
        self._check.start()

    def hideEvent(self, event: object) -> None:
        """Qt would free the buffer in whichever context is current, where its number means another."""
        if self._fine_buffer is not None:
            self.makeCurrent()
            self._fine_buffer = None
            self.doneCurrent()
        super().hideEvent(event)

    def paintGL(self) -> None:
        shot = self._source()
        size = self.size() * self.devicePixelRatioF()
        can_refine = not self._software or size.width() * size.height() <= MOST_PIXELS
        wanted = can_refine and (self._at_rest or not self._software)
        fine = self._bind_fine_buffer(2 * size) if wanted else None
        pixels = size if fine is None else fine.size()
        self.item.request = (*shot, (pixels.width(), pixels.height()))
        self.setModelview()
        self.drawItemTree()
        if fine is not None:
            whole, target = QRect(0, 0, *pixels.toTuple()), QRect(0, 0, *size.toTuple())
            QOpenGLFramebufferObject.blitFramebuffer(  # type: ignore[call-overload]
                None, target, fine, whole, gl.COLOR_BUFFER_BIT, gl.LINEAR
            )
            fine.release()
        self.coarse = can_refine and not wanted

    def _bind_fine_buffer(self, size: QSize) -> QOpenGLFramebufferObject | None:
        """Supersampling costs a software driver what multisampling does, but needs no other shaders."""
        if not QOpenGLFramebufferObject.hasOpenGLFramebufferBlit():
            return None
        if self._fine_buffer is None or self._fine_buffer.size() != size:
            depth = QOpenGLFramebufferObject.Attachment.CombinedDepthStencil
            self._fine_buffer = QOpenGLFramebufferObject(size, depth)
        return self._fine_buffer if self._fine_buffer.isValid() and self._fine_buffer.bind() else None

    def _check_context(self) -> None:
        window = self.window().windowHandle()
        if not self.isVisible() or self.size().isEmpty() or not window.isExposed():
            return
        if not self.isValid():
            self.failed.emit("the window got no context")
        elif self._is_black():
            self.failed.emit("the driver draws nothing")

    def _is_black(self) -> bool:
        """No theme has a black background, so a black picture is one that was never drawn."""
        image = self.grabFramebuffer().scaled(16, 16)
        return not any(image.pixel(x, y) & 0xFFFFFF for x in range(16) for y in range(16))
