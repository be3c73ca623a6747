"""A small picture of what an export will hold."""

from PySide6.QtCore import QRectF, QSize, QSizeF, Qt
from PySide6.QtGui import QBrush, QColor, QImage, QPainter, QPaintEvent, QPalette, QResizeEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from wassvar.pictures.primitives.figure import Figure
from wassvar.pictures.writers.cropping import cropped
from wassvar.pictures.writers.page import Page
from wassvar.view import Camera
from wassvar_gui.panels.common.controls import describe
from wassvar_gui.render.qpainter.painter import paint_figure

CHEQUER = 8


class Preview(QWidget):
    """The page as large as fits, over a chequerboard where it is transparent."""

    def __init__(self) -> None:
        super().__init__()
        describe(self, "What will be exported. Turn or zoom the picture in the window to change it")
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        self.setMinimumSize(200, 150)
        self._shot: tuple[Figure, Camera, Page] | None = None
        self._image: QImage | None = None

    def show_figure(self, figure: Figure, camera: Camera, page: Page) -> None:
        self._shot, self._image = (figure, camera, cropped(page, figure, camera)), None
        self.update()

    def sizeHint(self) -> QSize:
        return QSize(280, 210)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._image = None

    def paintEvent(self, event: QPaintEvent) -> None:
        if self._shot is None:
            return
        figure, camera, page = self._shot
        size = QSizeF(page.width, page.height).scaled(self.size(), Qt.AspectRatioMode.KeepAspectRatio)
        box = QRectF(0, 0, max(round(size.width()), 1), max(round(size.height()), 1))
        box.translate((self.width() - box.width()) // 2, (self.height() - box.height()) // 2)
        if self._image is None:
            self._image = _drawn(figure, camera, page, (box.size() * self.devicePixelRatioF()).toSize())
        with QPainter(self) as painter:
            painter.fillRect(box, _chequerboard(figure))
            painter.drawImage(box, self._image)
            painter.setPen(self.palette().color(QPalette.ColorRole.Mid))
            painter.drawRect(box.adjusted(0, 0, -1, -1))


def _drawn(figure: Figure, camera: Camera, page: Page, pixels: QSize) -> QImage:
    image = QImage(pixels, QImage.Format.Format_ARGB32_Premultiplied)
    image.fill(Qt.GlobalColor.transparent)
    scale = max(pixels.width() / page.size[0], pixels.height() / page.size[1])
    with QPainter(image) as painter:
        painter.scale(scale, scale)
        if page.cut:
            painter.translate(-page.cut.origin[0], -page.cut.origin[1])
        paint_figure(painter, figure, camera, page.whole, ground=not page.transparent)
    return image


def _chequerboard(figure: Figure) -> QBrush:
    """The pattern that stands for transparency, in the figure's background so that its text can be read."""
    tile = QImage(2 * CHEQUER, 2 * CHEQUER, QImage.Format.Format_RGB32)
    tile.fill(QColor.fromRgbF(*figure.background))
    with QPainter(tile) as painter:
        for corner in (0, CHEQUER):
            painter.fillRect(corner, corner, CHEQUER, CHEQUER, QColor(128, 128, 128, 40))
    return QBrush(tile)
