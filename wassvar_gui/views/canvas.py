"""The ways to put a figure on the screen. Each lies under a transparent layer for text and cues."""

import logging
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import TYPE_CHECKING, TypeAlias

from PySide6.QtCore import QCoreApplication, QEvent, QSize, Qt, Signal
from PySide6.QtGui import QHideEvent, QImage, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from wassvar.pictures.primitives.camera import Projection
from wassvar.pictures.primitives.figure import Figure
from wassvar_gui.jobs.memory import trim_heap
from wassvar_gui.render.opengl.offscreen import Offscreen
from wassvar_gui.render.qpainter.painter import paint_geometry

if TYPE_CHECKING:
    from wassvar_gui.render.opengl.view import OpenGLCanvas

Canvas: TypeAlias = "ImageCanvas | OpenGLCanvas"

MOST_FINE_PIXELS = 2_100_000
"""A software driver does not draw a larger view at twice its resolution: that would take too long."""

_log = logging.getLogger(__name__)


@contextmanager
def magnified(painter: QPainter, page: Projection, widget: QWidget) -> Iterator[None]:
    """Meanwhile the painter takes the pixels of this page, which fills the widget."""
    factor = widget.width() / page.size[0]
    if factor != 1:
        painter.scale(factor, factor)
    yield
    if factor != 1:
        painter.resetTransform()


class ImageCanvas(QWidget):
    """Draws what `source` returns into an image, and keeps that until `redraw`."""

    failed = Signal(str)

    def __init__(self, source: Callable[[], tuple[Figure, Projection]], parent: QWidget) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.coarse = False  # whether the last picture would gain from being drawn finely
        self.moving = False  # whether a gesture is under way
        self._source = source
        self._image = QImage()
        self._stale, self._fine = True, False

    def redraw(self, *, fine: bool = False) -> None:
        """Queue one repaint, however often this is called before it happens."""
        self._stale, self._fine = True, fine
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        ratio = self.devicePixelRatioF()
        if self._image.size() != self.size() * ratio or self._image.devicePixelRatio() != ratio:
            self._stale, self._fine = True, False
        if self._stale:
            self._stale = False
            self._draw(*self._source(), self.size() * ratio, ratio)
        with QPainter(self) as painter:
            painter.drawImage(0, 0, self._image)
            self._paint_over(painter)

    def _draw(self, figure: Figure, projection: Projection, size: QSize, ratio: float) -> None:
        """Bring the image up to date."""
        raise NotImplementedError

    def _paint_over(self, painter: QPainter) -> None:
        """Paint what is not kept in the image."""


class PainterCanvas(ImageCanvas):
    """Drawn by QPainter. A flat figure's markers go over the image, which stands while only they move."""

    _ground: object = None  # what the image shows
    _markers: tuple[Figure, Projection] | None = None

    def _draw(self, figure: Figure, projection: Projection, size: QSize, ratio: float) -> None:
        if self._image.size() != size or self._image.devicePixelRatio() != ratio:
            self._image, self._ground = QImage(size, QImage.Format.Format_RGB32), None
            self._image.setDevicePixelRatio(ratio)
        flat, ground = figure.frame.flat, (figure.meshes, figure.lines, figure.background, projection)
        if not flat or ground != self._ground:
            with QPainter(self._image) as painter, magnified(painter, projection, self):
                shown = replace(figure, markers=()) if flat else figure
                paint_geometry(painter, shown, projection, "screen" if self._fine else "draft")
        self._ground = ground
        self._markers = (replace(figure, meshes=(), lines=()), projection) if flat else None
        self.coarse = not (self._fine or flat)

    def _paint_over(self, painter: QPainter) -> None:
        if self._markers is not None:
            with magnified(painter, self._markers[1], self):
                paint_geometry(painter, *self._markers, ground=False)


class SoftwareCanvas(ImageCanvas):
    """Drawn by OpenGL without a graphics card: at once while the figure moves, and finely at rest."""

    offscreen: Offscreen | None = None
    _begun: QSize | None = None  # the size of the picture that the driver is working on

    def redraw(self, *, fine: bool = False) -> None:
        """The driver starts ahead of the repaint, and so works while the panels are painted."""
        super().redraw(fine=fine)
        self._begun = None
        QCoreApplication.postEvent(self, QEvent(QEvent.Type.User))

    def hideEvent(self, event: QHideEvent) -> None:
        self._image, self._begun = QImage(), None
        if self.offscreen is not None:
            self.offscreen.release()

    def customEvent(self, event: QEvent) -> None:
        if self._stale and self._begun is None and self.isVisible():
            shot = self._source()
            with self._reporting():
                self._begin(*shot, self.size() * self.devicePixelRatioF())

    def _begin(self, figure: Figure, projection: Projection, size: QSize) -> None:
        self.offscreen = self.offscreen or Offscreen(self)
        self.offscreen.begin(
            figure, projection, size, fine=self._fine, hurried=self.moving and not self._fine
        )
        self._begun = size

    def _draw(self, figure: Figure, projection: Projection, size: QSize, ratio: float) -> None:
        with self._reporting():
            if self._begun != size:
                self._begin(figure, projection, size)
            assert self.offscreen is not None
            self._image, self._begun = self.offscreen.image(), None
        if self._fine:
            trim_heap()  # of the buffer at twice the resolution
        self._image.setDevicePixelRatio(ratio)
        self.coarse = not self._fine and size.width() * size.height() <= MOST_FINE_PIXELS

    @contextmanager
    def _reporting(self) -> Iterator[None]:
        try:
            yield
        except Exception as error:
            _log.exception("OpenGL failed")
            self.failed.emit(str(error).partition("\n")[0])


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
