"""The labels, the colour bar and the legend, drawn by QPainter over any renderer's geometry."""

import math

from PySide6.QtCore import QRectF
from PySide6.QtGui import QLinearGradient, QPainter

from wassvar.pictures.layout.placement import Gradient, Overlay, overlay
from wassvar.pictures.primitives.camera import Projection
from wassvar.pictures.primitives.figure import Figure
from wassvar.pictures.writers.screen.marks import as_colour, swatch_mark
from wassvar_gui.render.qpainter.lettering import paint_text, stamp_text
from wassvar_gui.render.qpainter.pens import paint_marks, qt_colour


def paint_overlay(painter: QPainter, figure: Figure, projection: Projection, *, live: bool = True) -> None:
    """Draw in logical pixels. A live view stamps kept pictures of its text; an export sets it afresh."""
    paint_placed(painter, overlay(figure, projection), live=live)


def paint_placed(painter: QPainter, parts: Overlay, *, live: bool) -> None:
    """The same for an overlay that is already laid out."""
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    for box, colour in parts.boxes:
        painter.fillRect(QRectF(*box), qt_colour(colour))
    for gradient in parts.gradients:
        _paint_gradient(painter, gradient)
    paint_marks(painter, map(swatch_mark, parts.swatches))
    ratio = pixel_ratio(painter)
    for text in parts.texts:
        if live:
            stamp_text(painter, text, ratio)
        else:
            paint_text(painter, text)
    painter.restore()


def pixel_ratio(painter: QPainter) -> float:
    """The device's pixels for each of the painter's logical ones."""
    return math.sqrt(abs(painter.deviceTransform().determinant()))


def _paint_gradient(painter: QPainter, gradient: Gradient) -> None:
    box = QRectF(*gradient.box)
    brush = QLinearGradient(box.bottomLeft(), box.topLeft())
    for k, colour in enumerate(gradient.table):
        brush.setColorAt(k / (len(gradient.table) - 1), qt_colour(as_colour(colour)))
    painter.fillRect(box, brush)
