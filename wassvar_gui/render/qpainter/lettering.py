"""Text set for QPainter: runs measured once, and small pictures of them kept for the screen."""

import math
from dataclasses import dataclass
from functools import lru_cache

from PySide6.QtCore import QPointF, QSize, Qt
from PySide6.QtGui import QFont, QFontMetricsF, QImage, QPainter, QPainterPath

from wassvar.pictures.layout.labels import LINE_HEIGHT, PlacedText
from wassvar.pictures.primitives.figure import SUBSCRIPT_SCALE, Colour, Text
from wassvar.pictures.writers.typography import BASELINE, DROP, HALO_WIDTH, printable
from wassvar_gui.render.qpainter.pens import qt_colour, round_pen

EM = 100
"""Text is set at this size in pixels and then scaled, since Qt has no fractional pixel sizes."""

PADDING = 4.0


@dataclass(frozen=True)
class Line:
    """Runs set side by side from the top left corner of their box, at the size `EM`."""

    runs: tuple[tuple[QPointF, QFont, str], ...]
    width: float


def paint_text(painter: QPainter, text: PlacedText) -> None:
    """Draw text as text, so that a PDF keeps it."""
    line = _set(text.text, text.bold)
    painter.save()
    painter.translate(text.x, text.y)
    painter.rotate(-text.angle)
    painter.translate(
        -text.anchor[0] * line.width * text.size / EM, -text.anchor[1] * LINE_HEIGHT * text.size
    )
    _paint_line(painter, line, text.size, text.colour, text.halo)
    painter.restore()


def stamp_text(painter: QPainter, text: PlacedText, ratio: float) -> None:
    """Draw text from a kept picture, on whole device pixels, of which `ratio` make a logical one."""
    if text.angle:
        paint_text(painter, text)
        return
    size = round(text.size * 4) / 4
    picture, width = _picture(text.text, size, text.bold, text.colour, text.halo, ratio)
    left = text.x - text.anchor[0] * width - PADDING
    top = text.y - text.anchor[1] * LINE_HEIGHT * size + BASELINE * size - _baseline(size, ratio)
    painter.drawImage(QPointF(round(left * ratio) / ratio, round(top * ratio) / ratio), picture)


def _baseline(size: float, ratio: float) -> float:
    """How far down its picture a text's baseline lies: on the border between two pixels."""
    return round((PADDING + BASELINE * size) * ratio) / ratio


@lru_cache(maxsize=512)
def _picture(
    text: Text, size: float, bold: bool, colour: Colour, halo: Colour | None, ratio: float
) -> tuple[QImage, float]:
    line = _set(text, bold)
    width = line.width * size / EM
    across, down = min(width, 4000) + 2 * PADDING, LINE_HEIGHT * size + 2 * PADDING
    pixels = QSize(math.ceil(across * ratio), math.ceil(down * ratio))

    def letters(ink: Colour) -> QImage:
        image = _blank(pixels, ratio)
        with QPainter(image) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.translate(PADDING, _baseline(size, ratio) - BASELINE * size)
            _paint_line(painter, line, size, ink, None)
        return image

    if halo is None:
        return letters(colour), width
    picture, shadow = _blank(pixels, ratio), letters((*halo[:3], 1.0))
    with QPainter(picture) as painter:  # copies all round are ten times as quick as a stroke of the outline
        for offset in _ring(ratio):
            painter.drawImage(offset, shadow)
        if halo[3] < 1:
            painter.setCompositionMode(QPainter.CompositionMode.CompositionMode_DestinationIn)
            painter.fillRect(picture.rect(), qt_colour(halo))
            painter.setCompositionMode(QPainter.CompositionMode.CompositionMode_SourceOver)
        painter.drawImage(0, 0, letters(colour))
    return picture, width


def _blank(pixels: QSize, ratio: float) -> QImage:
    image = QImage(pixels, QImage.Format.Format_ARGB32_Premultiplied)
    image.setDevicePixelRatio(ratio)
    image.fill(Qt.GlobalColor.transparent)
    return image


@lru_cache(maxsize=2)
def _ring(ratio: float) -> list[QPointF]:
    """The whole device pixels within a halo's reach."""
    reach = HALO_WIDTH / 2 * ratio
    steps = range(-int(reach), int(reach) + 1)
    return [QPointF(x / ratio, y / ratio) for x in steps for y in steps if math.hypot(x, y) <= reach]


def _paint_line(painter: QPainter, line: Line, size: float, colour: Colour, halo: Colour | None) -> None:
    painter.scale(size / EM, size / EM)
    if halo is not None:
        outline = QPainterPath()
        for origin, font, words in line.runs:
            outline.addText(origin, font, words)
        painter.strokePath(outline, round_pen(halo, HALO_WIDTH * EM / size))
    painter.setPen(qt_colour(colour))
    for origin, font, words in line.runs:
        painter.setFont(font)
        painter.drawText(origin, words)


@lru_cache(maxsize=1024)
def _set(text: Text, bold: bool) -> Line:
    runs, x = [], 0.0
    for run in text:
        font, words = _font(bold, run.italic, run.level != 0), printable(run.text)
        runs.append((QPointF(x, EM * (BASELINE + DROP[run.level])), font, words))
        x += QFontMetricsF(font).horizontalAdvance(words)
    return Line(tuple(runs), x)


@lru_cache(maxsize=8)
def _font(bold: bool, italic: bool, small: bool) -> QFont:
    font = QFont()
    font.setPixelSize(round(EM * SUBSCRIPT_SCALE) if small else EM)
    font.setBold(bold)
    font.setItalic(italic)
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    font.setStyleStrategy(QFont.StyleStrategy.NoSubpixelAntialias)
    return font
