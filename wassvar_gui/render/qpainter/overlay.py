"""The labels, the colour bar and the legend, drawn by QPainter over any renderer's geometry."""

import math
from functools import lru_cache

import numpy as np
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QBrush, QImage, QLinearGradient, QPainter

from wassvar.pictures.layout.placement import Gradient, Overlay, extent, overlay_parts
from wassvar.pictures.primitives.camera import Projection
from wassvar.pictures.primitives.figure import Box, Figure
from wassvar.pictures.writers.screen.marks import as_colour, swatch_mark
from wassvar_gui.render.qpainter.lettering import blank_image, paint_screen_text, paint_text
from wassvar_gui.render.qpainter.pens import paint_marks, qt_colour


def paint_overlay(painter: QPainter, figure: Figure, projection: Projection, *, live: bool = True) -> None:
    """Draw in logical pixels. A live view keeps pictures of what seldom changes; an export has only text."""
    for part in overlay_parts(figure, projection):
        if live and part.swatches:
            painter.drawImage(*_legend_picture(part, pixel_ratio(painter)))
        else:
            paint_placed(painter, part, live=live)


@lru_cache(maxsize=8)
def _legend_picture(legend: Overlay, ratio: float) -> tuple[QPointF, QImage]:
    """The top left corner, on a whole device pixel, and the picture. It leaves room for a wide font."""
    left, top, width, height = extent(legend)
    corner = QPointF(math.floor(left * ratio), math.floor(top * ratio)) / ratio
    picture = blank_image(1.3 * width, height + 2, ratio)
    with QPainter(picture) as painter:
        painter.translate(-corner)
        paint_placed(painter, legend, live=True)
    return corner, picture


def paint_placed(painter: QPainter, parts: Overlay, *, live: bool) -> None:
    """The same for an overlay that is already laid out."""
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    for box, colour in parts.boxes:
        painter.fillRect(QRectF(*box), qt_colour(colour))
    for gradient in parts.gradients:
        _paint_gradient(painter, gradient)
    paint_marks(painter, map(swatch_mark, parts.swatches))
    if live:
        paint_screen_text(painter, parts.texts, pixel_ratio(painter))
    else:
        for text in parts.texts:
            paint_text(painter, text)
    painter.restore()


def pixel_ratio(painter: QPainter) -> float:
    """The device's pixels for each of the painter's logical ones."""
    return math.sqrt(abs(painter.deviceTransform().determinant()))


def _paint_gradient(painter: QPainter, gradient: Gradient) -> None:
    painter.fillRect(QRectF(*gradient.box), _gradient_brush(gradient.box, gradient.table.tobytes()))


@lru_cache(maxsize=8)
def _gradient_brush(box: Box, table: bytes) -> QBrush:
    gradient = QLinearGradient(QRectF(*box).bottomLeft(), QRectF(*box).topLeft())
    colours = np.frombuffer(table).reshape(-1, 4)
    for k, colour in enumerate(colours):
        gradient.setColorAt(k / (len(colours) - 1), qt_colour(as_colour(colour)))
    return QBrush(gradient)
