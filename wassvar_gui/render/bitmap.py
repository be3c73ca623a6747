"""A figure as pixels, with or without a display."""

import os
import sys

from PySide6.QtCore import QBuffer, Qt
from PySide6.QtGui import QColor, QGuiApplication, QImage, QImageWriter, QPainter

from wassvar.files.embedded import KEY
from wassvar.files.scenes import scene_to_text
from wassvar.pictures.primitives.figure import Figure
from wassvar.pictures.writers.page import Page
from wassvar.pictures.writers.progress import Progress, unwatched
from wassvar.scene import Scene
from wassvar.view import Camera
from wassvar_gui.render.qpainter.painter import Quality, paint_figure

POINTS_IN_A_METRE = 72 / 0.0254


def start_qt() -> None:
    """Make a Qt application that needs no display, unless there is one. Fonts cannot load without it."""
    if QGuiApplication.instance() is not None:
        return
    if sys.platform in ("win32", "darwin"):  # these always have a window system, and fonts only through it
        QGuiApplication(["wassvar"])
        return
    # A desktop's theme or input method would look for the display by itself.
    plugins = {
        name: os.environ.pop(name) for name in ("QT_QPA_PLATFORMTHEME", "QT_IM_MODULE") if name in os.environ
    }
    QGuiApplication(["wassvar", "-platform", "offscreen"])
    os.environ.update(plugins)


def figure_image(
    figure: Figure, camera: Camera, page: Page, quality: Quality, progress: Progress = unwatched
) -> QImage:
    """The figure on its page."""
    start_qt()
    image = QImage(page.width, page.height, QImage.Format.Format_ARGB32_Premultiplied)
    if image.isNull():
        raise MemoryError(f"no memory for {page.width}x{page.height} pixels")
    image.fill(Qt.GlobalColor.transparent if page.transparent else QColor.fromRgbF(*figure.background))
    with QPainter(image) as painter:
        painter.scale(page.scale, page.scale)
        ground = not page.transparent
        if page.cut:
            painter.translate(-page.cut.origin[0], -page.cut.origin[1])
        paint_figure(painter, figure, camera, page.whole, quality=quality, ground=ground, progress=progress)
    image.convertTo(QImage.Format.Format_ARGB32 if page.transparent else QImage.Format.Format_RGB32)
    density = round(page.scale / page.points * POINTS_IN_A_METRE)
    image.setDotsPerMeterX(density)
    image.setDotsPerMeterY(density)
    return image


def png_bytes(image: QImage, scene: Scene) -> bytes:
    """The image as a PNG file that carries the scene."""
    image.setText(KEY, scene_to_text(scene))
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    writer = QImageWriter(buffer, b"png")
    if not writer.write(image):
        raise OSError(writer.errorString())
    return bytes(buffer.data().data())
