"""The two ways to put a figure on the screen. Both lie under a transparent layer for text and cues."""

from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING, TypeAlias

from PySide6.QtCore import Qt
from PySide6.QtGui import QImage, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from wassvar.pictures.primitives.camera import Projection
from wassvar.pictures.primitives.figure import Figure
from wassvar_gui.render.qpainter.painter import Quality, paint_geometry

if TYPE_CHECKING:
    from wassvar_gui.render.opengl.view import OpenGLCanvas

Canvas: TypeAlias = "PainterCanvas | OpenGLCanvas"


class PainterCanvas(QWidget):
    """Draws with QPainter what `source` returns, and keeps the picture until `redraw`."""

    def __init__(self, source: Callable[[], tuple[Figure, Projection]], parent: QWidget) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.coarse = False  # whether the last picture would gain from being drawn finely
        self._source = source
        self._image = QImage()
        self._ground: object = None  # what the image shows
        self._markers: tuple[Figure, Projection] | None = None
        self._wanted: Quality | None = "draft"

    def redraw(self, *, fine: bool = False) -> None:
        """Queue one repaint, however often this is called before it happens."""
        self._wanted = "screen" if fine else "draft"
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        ratio = self.devicePixelRatioF()
        if self._image.size() != self.size() * ratio or self._image.devicePixelRatio() != ratio:
            self._image, self._wanted = QImage(self.size() * ratio, QImage.Format.Format_RGB32), "draft"
            self._image.setDevicePixelRatio(ratio)
            self._ground = None
        quality, self._wanted = self._wanted, None
        if quality is not None:
            figure, projection = self._source()
            # A flat figure's markers go over the kept picture, which stands while only they move.
            flat = figure.frame.flat
            ground = (figure.meshes, figure.lines, figure.background, projection)
            if not flat or ground != self._ground:
                with QPainter(self._image) as painter:
                    paint_geometry(
                        painter, replace(figure, markers=()) if flat else figure, projection, quality
                    )
            self._ground = ground
            self._markers = (replace(figure, meshes=(), lines=()), projection) if flat else None
            self.coarse = quality == "draft" and not figure.frame.flat
        with QPainter(self) as painter:
            painter.drawImage(0, 0, self._image)
            if self._markers is not None:
                paint_geometry(painter, *self._markers, ground=False)


class TextLayer(QWidget):
    """A transparent layer. Qt's raster engine sets text better than its OpenGL one, and sooner."""

    def __init__(self, paint: Callable[[QPainter], None], parent: QWidget) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self._paint = paint

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            self._paint(painter)
