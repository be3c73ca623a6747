"""Smooth edges, by drawing at twice the resolution. Unlike multisampling, that needs no other shaders."""

from PySide6.QtCore import QPoint, QRect, QSize
from PySide6.QtOpenGL import QOpenGLFramebufferObject

from wassvar.pictures.primitives.camera import Projection
from wassvar.pictures.primitives.figure import Figure
from wassvar_gui.render.opengl import constants as gl
from wassvar_gui.render.opengl.items import Items


class Supersampler:
    """Keeps the large buffer. Drop it while its context is current, or Qt frees another of that number."""

    def __init__(self) -> None:
        self._buffer: QOpenGLFramebufferObject | None = None

    def draw(
        self,
        items: Items,
        figure: Figure,
        projection: Projection,
        size: QSize,
        target: QOpenGLFramebufferObject | None = None,
    ) -> None:
        """Draw into `target`, or else the widget's own buffer. Plainly, if there is no room for more."""
        if QOpenGLFramebufferObject.hasOpenGLFramebufferBlit():
            if self._buffer is None or self._buffer.size() != size * 2:
                depth = QOpenGLFramebufferObject.Attachment.CombinedDepthStencil
                self._buffer = QOpenGLFramebufferObject(size * 2, depth)
            if self._buffer.isValid() and self._buffer.bind():
                items.draw(figure, projection, (2 * size.width(), 2 * size.height()))
                small, large = QRect(QPoint(), size), QRect(QPoint(), size * 2)
                QOpenGLFramebufferObject.blitFramebuffer(
                    target,  # type: ignore[arg-type]
                    small,
                    self._buffer,
                    large,
                    gl.COLOR_BUFFER_BIT,
                    gl.LINEAR,
                )
                self._buffer.release()
                return
        target.bind() if target else QOpenGLFramebufferObject.bindDefault()
        items.draw(figure, projection, (size.width(), size.height()))
