"""OpenGL from a software driver, drawn into an image.

One OpenGL widget makes Qt compose the whole window with OpenGL. Without a graphics card that costs more
than the figure does, so the figure is drawn off the screen, and shown as any other image is.
"""

from PySide6.QtCore import QObject, QSize
from PySide6.QtGui import QImage, QOffscreenSurface, QOpenGLContext
from PySide6.QtOpenGL import QOpenGLFramebufferObject

from wassvar.pictures.primitives.camera import Projection
from wassvar.pictures.primitives.figure import Figure
from wassvar_gui.render.opengl.items import Items
from wassvar_gui.render.opengl.supersampling import Supersampler
from wassvar_gui.render.opengl.support import OpenGLError, is_black

_OPAQUE = {
    QImage.Format.Format_RGBA8888_Premultiplied: QImage.Format.Format_RGBX8888,
    QImage.Format.Format_ARGB32_Premultiplied: QImage.Format.Format_RGB32,
}


class Offscreen:
    """A context that lives as long as `owner`. Raises OpenGLError wherever the driver fails."""

    def __init__(self, owner: QObject) -> None:
        self._context, self._surface = QOpenGLContext(owner), QOffscreenSurface(None, owner)
        self._surface.create()
        if not (self._context.create() and self._context.makeCurrent(self._surface)):
            raise OpenGLError("the window got no context")
        self.items = Items(top_down=True)
        self._target: QOpenGLFramebufferObject | None = None
        self._checked = False

    def begin(
        self, figure: Figure, projection: Projection, size: QSize, *, fine: bool, hurried: bool
    ) -> None:
        """Hand all but the overlay to the driver, which draws it in threads of its own."""
        self._make_current()
        if self._target is None or self._target.size() != size:
            self._target = QOpenGLFramebufferObject(size, QOpenGLFramebufferObject.Attachment.Depth)
        if not self._target.bind():
            raise OpenGLError("the driver has no room for the picture")
        self.items.hurried = hurried
        if fine:
            Supersampler().draw(self.items, figure, projection, size, self._target)
        else:
            self.items.draw(figure, projection, (size.width(), size.height()))
        self.items.flush()

    def image(self) -> QImage:
        """Wait for what was begun."""
        assert self._target is not None
        self._make_current()
        image = self._target.toImage(False)
        image.reinterpretAsFormat(_OPAQUE.get(image.format(), image.format()))
        if not self._checked and is_black(image):
            raise OpenGLError("the driver draws nothing")
        self._checked = True
        return image

    def release(self) -> None:
        """Give back the memory of the picture, until the next is begun."""
        if self._target is not None and self._context.makeCurrent(self._surface):
            self._target = None

    def _make_current(self) -> None:
        if not self._context.makeCurrent(self._surface):
            raise OpenGLError("the driver has lost its context")
