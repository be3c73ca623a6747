"""Arrays and marks in QPainter's terms."""

from collections.abc import Iterable
from functools import lru_cache

import numpy as np
from PySide6.QtCore import QByteArray, QDataStream, QPointF, Qt
from PySide6.QtGui import QColor, QPainter, QPainterPath, QPen, QPolygonF

from wassvar.base.arrays import BoolArray, FloatArray
from wassvar.pictures.primitives.figure import Colour
from wassvar.pictures.writers.screen.marks import DASH, GAP, Dot, Mark, Stroke

PATH_ELEMENT = np.dtype([("line", ">i4"), ("point", ">f8", 2)])
_PATH_ENDING = np.array([0, Qt.FillRule.WindingFill.value], dtype=">i4").tobytes()  # 0 is the last start


@lru_cache(maxsize=256)
def qt_colour(colour: Colour) -> QColor:
    """The same colour for Qt."""
    return QColor.fromRgbF(*colour)


def qt_path(points: FloatArray, starts: BoolArray) -> QPainterPath:
    """Polylines through (p, 2) points, filled by winding number.

    The path is read from Qt's serial form, which costs one call instead of one for each point.
    """
    elements = np.empty(len(points), dtype=PATH_ELEMENT)
    elements["line"], elements["point"] = ~starts, points
    data = QByteArray(len(points).to_bytes(4) + elements.tobytes() + _PATH_ENDING)
    path = QPainterPath()
    QDataStream(data) >> path
    return path


@lru_cache(maxsize=64)
def round_pen(colour: Colour, width: float) -> QPen:
    """A solid pen with round ends and joins."""
    return QPen(
        qt_colour(colour), width, Qt.PenStyle.SolidLine, Qt.PenCapStyle.RoundCap, Qt.PenJoinStyle.RoundJoin
    )


def paint_marks(painter: QPainter, marks: Iterable[Mark]) -> None:
    """Draw strokes and dots in their order."""
    for mark in marks:
        if isinstance(mark, Stroke):
            _paint_stroke(painter, mark)
        else:
            _paint_dot(painter, mark)


def _paint_stroke(painter: QPainter, stroke: Stroke) -> None:
    bevelled = stroke.width < 2.5 and len(stroke.points) > 20  # round joins would take long, and not show
    pen = _pen(stroke.colour, stroke.width, stroke.round_ends, bevelled, stroke.dashed)
    painter.strokePath(qt_path(stroke.points, stroke.starts), pen)


@lru_cache(maxsize=64)
def _pen(colour: Colour, width: float, round_ends: bool, bevelled: bool, dashed: bool) -> QPen:
    pen = QPen(round_pen(colour, width))
    if not round_ends:
        pen.setCapStyle(Qt.PenCapStyle.FlatCap)
    if bevelled:
        pen.setJoinStyle(Qt.PenJoinStyle.BevelJoin)
    if dashed:
        pen.setDashPattern([DASH / width, GAP / width])
    return pen


def _paint_dot(painter: QPainter, dot: Dot) -> None:
    if dot.width:
        painter.setPen(round_pen(dot.colour, dot.width))
        painter.setBrush(Qt.BrushStyle.NoBrush)
    else:
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(qt_colour(dot.colour))
    if corners := dot.corners():
        painter.drawConvexPolygon(QPolygonF([QPointF(x, y) for x, y in corners]))
    else:
        painter.drawEllipse(QPointF(dot.x, dot.y), dot.radius, dot.radius)
