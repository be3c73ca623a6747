"""What a view paints over its figure to guide the hand: hints, readouts and the depth of μ."""

from collections.abc import Sequence

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPen, QPolygonF

from wassvar.base.arrays import FloatArray
from wassvar.pictures.primitives.figure import Colour
from wassvar.pictures.primitives.theme import Theme, faded, ink_on, mixed, rgb
from wassvar_gui.render.qpainter.pens import qt_colour
from wassvar_gui.views.gestures.reach import Grip

_AMBER = rgb("#e0a030")
_MARGIN = 8.0
_PADDING = 6.0
_GAUGE_LENGTH = 110.0


def paint_readout(
    painter: QPainter, area: QRectF, theme: Theme, pixel: FloatArray, rows: Sequence[str]
) -> None:
    """A plate of plain text beside the mouse, on whichever side it fits."""
    plate = _plate(painter, rows)
    x, y = pixel.tolist()
    left = x + 16 if x + 16 + plate.width() <= area.right() else x - 12 - plate.width()
    top = y + 18 if y + 18 + plate.height() <= area.bottom() else y - 12 - plate.height()
    plate.moveTo(max(left, 2.0), max(top, 2.0))
    _paint_plate(painter, plate, rows, faded(theme.background, 0.94), theme.ink, faded(theme.muted, 0.5))


def paint_callout(
    painter: QPainter, area: QRectF, theme: Theme, pixel: FloatArray, words: str, *, inward: bool = False
) -> None:
    """A label on a stalk that points at a pixel from the nearer side, or if `inward` from the middle."""
    x, y = pixel.tolist()
    if not area.contains(x, y):
        return
    plate = _plate(painter, [words])
    side = -1 if (x <= area.center().x()) != inward else 1
    plate.moveCenter(QPointF(x + side * (70 + plate.width() / 2), y - 62))
    plate.moveLeft(min(max(plate.left(), _MARGIN), area.right() - _MARGIN - plate.width()))
    plate.moveTop(max(plate.top(), area.top() + _MARGIN))
    way = plate.center() - QPointF(x, y)
    painter.setPen(QPen(qt_colour(theme.mu), 1.4))
    painter.drawLine(QPointF(x, y) + way * (13 / max(abs(complex(way.x(), way.y())), 13)), plate.center())
    paint_halo(painter, theme, pixel)
    _paint_plate(painter, plate, [words], theme.mu, ink_on(theme.mu), theme.mu)


def paint_halo(painter: QPainter, theme: Theme, pixel: FloatArray) -> None:
    """A ring that says that μ can be taken hold of."""
    painter.setPen(QPen(qt_colour(faded(theme.mu, 0.8)), 1.4))
    painter.setBrush(qt_colour(faded(theme.mu, 0.14)))
    painter.drawEllipse(QPointF(*pixel.tolist()), 13, 13)


def paint_provisional(painter: QPainter, area: QRectF, theme: Theme, *, refining: bool, along: float) -> None:
    """A notice that the answer is not final, `along` the top edge from left (0) to right (1)."""
    words = "Provisional: closing the bound…" if refining else "Provisional: the best so far"
    plate = _plate(painter, [words])
    plate.moveTo(area.left() + _MARGIN + along * (area.width() - plate.width() - 2 * _MARGIN), area.top() + 1)
    ground = mixed(theme.background, _AMBER, 0.22)
    _paint_plate(painter, plate, [words], ground, theme.ink, _AMBER)


def paint_focus(painter: QPainter, area: QRectF, theme: Theme) -> None:
    painter.setPen(QPen(qt_colour(theme.accent), 2.0))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    painter.drawRect(area.adjusted(1, 1, -1, -1))


def paint_footer(painter: QPainter, area: QRectF, theme: Theme, words: str) -> None:
    """A quiet line along the bottom edge, cut short if there is no room."""
    metrics = painter.fontMetrics()
    words = metrics.elidedText(words, Qt.TextElideMode.ElideRight, int(area.width() - 2 * _MARGIN))
    plate = QRectF(0, 0, metrics.horizontalAdvance(words) + _MARGIN, metrics.height() + 2)
    plate.moveCenter(QPointF(area.center().x(), area.bottom() - 2 - plate.height() / 2))
    painter.fillRect(plate, qt_colour(faded(theme.background, 0.85)))
    painter.setPen(qt_colour(theme.muted))
    painter.drawText(plate, Qt.AlignmentFlag.AlignCenter, words)


def paint_depth(painter: QPainter, area: QRectF, theme: Theme, grip: Grip, *, section: bool) -> None:
    """A gauge of where μ is between the simplex's near and far sides; with `section`, its plane too."""
    if section:
        outline = grip.reach.section(grip.chord.clamp(grip.depth))
        painter.setPen(QPen(qt_colour(faded(theme.mu, 0.7)), 1.2, Qt.PenStyle.DashLine))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.drawPolygon(QPolygonF([QPointF(x, y) for x, y in outline.tolist()]))
    x, bottom = area.left() + 26, area.bottom() - 58
    top = bottom - _GAUGE_LENGTH
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(qt_colour(faded(theme.muted, 0.3)))
    painter.drawPolygon(
        [QPointF(x - 5, bottom), QPointF(x - 1, top), QPointF(x + 1, top), QPointF(x + 5, bottom)]
    )
    share = grip.chord.share(grip.depth)
    painter.setPen(QPen(qt_colour(theme.background), 1.5))
    painter.setBrush(qt_colour(theme.mu))
    painter.drawEllipse(QPointF(x, bottom - share * _GAUGE_LENGTH), 7 - 2.5 * share, 7 - 2.5 * share)
    painter.setPen(qt_colour(theme.muted))
    painter.drawText(QRectF(x - 26, top - 26, 52, 20), Qt.AlignmentFlag.AlignCenter, "far")
    painter.drawText(QRectF(x - 26, bottom + 7, 52, 20), Qt.AlignmentFlag.AlignCenter, "near")


def _plate(painter: QPainter, rows: Sequence[str]) -> QRectF:
    metrics = painter.fontMetrics()
    width = max(metrics.horizontalAdvance(row) for row in rows)
    return QRectF(0, 0, width + 2 * _PADDING + 2, len(rows) * metrics.height() + 1.5 * _PADDING)


def _paint_plate(
    painter: QPainter, plate: QRectF, rows: Sequence[str], ground: Colour, ink: Colour, edge: Colour
) -> None:
    painter.setPen(QPen(qt_colour(edge), 1.0))
    painter.setBrush(qt_colour(ground))
    painter.drawRoundedRect(plate, 5, 5)
    painter.setPen(qt_colour(ink))
    metrics = painter.fontMetrics()
    for k, row in enumerate(rows):
        baseline = plate.top() + 0.75 * _PADDING + metrics.ascent() + k * metrics.height()
        painter.drawText(QPointF(plate.left() + _PADDING + 1, baseline), row)
