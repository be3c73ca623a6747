"""Text for QPainter: at any size for an export, and quickly for the screen."""

import math
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QFont, QFontMetricsF, QImage, QPainter, QPainterPath

from wassvar.pictures.layout.labels import LINE_HEIGHT, PlacedText
from wassvar.pictures.primitives.figure import SUBSCRIPT_SCALE, Colour, Text
from wassvar.pictures.writers.typography import BASELINE, DROP, HALO_WIDTH, printable
from wassvar_gui.render.qpainter.pens import qt_colour, round_pen

EM = 100
"""An export sets text at this size in pixels and scales it, since Qt has no fractional pixel sizes."""

PADDING = 4.0


class TextLine(NamedTuple):
    """Runs set side by side, each at its offset from the start of the baseline."""

    runs: tuple[tuple[float, float, QFont, str], ...]
    width: float


def paint_text(painter: QPainter, text: PlacedText) -> None:
    """Draw text as text, so that a PDF keeps it."""
    line = _set(text.text, text.bold, EM)
    painter.save()
    painter.translate(text.x, text.y)
    painter.rotate(-text.angle)
    painter.scale(text.size / EM, text.size / EM)
    painter.translate(-text.anchor[0] * line.width, (BASELINE - text.anchor[1] * LINE_HEIGHT) * EM)
    if text.halo is not None:
        outline = QPainterPath()
        for right, down, font, words in line.runs:
            outline.addText(right, down, font, words)
        painter.strokePath(outline, round_pen(text.halo, HALO_WIDTH * EM / text.size))
    _paint_line(painter, line, text.colour)
    painter.restore()


def paint_screen_text(painter: QPainter, texts: Iterable[PlacedText], ratio: float) -> None:
    """Draw quickly, with each baseline on a whole device pixel, of which `ratio` make a logical one."""
    ink = font = None
    for text in texts:
        if text.angle:
            paint_text(painter, text)
            continue
        size = int(text.size + 0.3)  # only at whole sizes does Qt keep the pictures of its glyphs
        line = _set(text.text, text.bold, size)
        left = round((text.x - text.anchor[0] * line.width) * ratio) / ratio
        baseline = round((text.y + (BASELINE - text.anchor[1] * LINE_HEIGHT) * text.size) * ratio) / ratio
        if text.halo is not None:
            picture = _haloed(text.text, text.bold, size, text.colour, text.halo, ratio)
            painter.drawImage(QPointF(left - PADDING, baseline - _baseline(size, ratio)), picture)
            continue
        if text.colour != ink:
            painter.setPen(qt_colour(ink := text.colour))
        for right, down, run_font, words in line.runs:
            if run_font is not font:
                painter.setFont(font := run_font)
            painter.drawText(QPointF(left + right, baseline + down), words)


def blank_image(width: float, height: float, ratio: float) -> QImage:
    """A transparent image of this size in logical pixels."""
    image = QImage(
        math.ceil(width * ratio), math.ceil(height * ratio), QImage.Format.Format_ARGB32_Premultiplied
    )
    image.setDevicePixelRatio(ratio)
    image.fill(Qt.GlobalColor.transparent)
    return image


def _baseline(size: float, ratio: float) -> float:
    """How far down its picture a text's baseline lies: on the border between two pixels."""
    return round((PADDING + BASELINE * size) * ratio) / ratio


@lru_cache(maxsize=512)
def _haloed(text: Text, bold: bool, size: int, colour: Colour, halo: Colour, ratio: float) -> QImage:
    line = _set(text, bold, size)
    extent = (min(line.width, 4000) + 2 * PADDING, LINE_HEIGHT * size + 2 * PADDING)

    def letters(ink: Colour) -> QImage:
        image = blank_image(*extent, ratio)
        with QPainter(image) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.translate(PADDING, _baseline(size, ratio))
            _paint_line(painter, line, ink)
        return image

    picture, shadow = blank_image(*extent, ratio), letters((*halo[:3], 1.0))
    with QPainter(picture) as painter:  # copies all round are ten times as quick as a stroke of the outline
        for offset in _ring(ratio):
            painter.drawImage(offset, shadow)
        if halo[3] < 1:
            painter.setCompositionMode(QPainter.CompositionMode.CompositionMode_DestinationIn)
            painter.fillRect(picture.rect(), qt_colour(halo))
            painter.setCompositionMode(QPainter.CompositionMode.CompositionMode_SourceOver)
        painter.drawImage(0, 0, letters(colour))
    return picture


@lru_cache(maxsize=2)
def _ring(ratio: float) -> list[QPointF]:
    """The whole device pixels within a halo's reach."""
    reach = HALO_WIDTH / 2 * ratio
    steps = range(-int(reach), int(reach) + 1)
    return [QPointF(x / ratio, y / ratio) for x in steps for y in steps if math.hypot(x, y) <= reach]


def _paint_line(painter: QPainter, line: TextLine, colour: Colour) -> None:
    painter.setPen(qt_colour(colour))
    for right, down, font, words in line.runs:
        painter.setFont(font)
        painter.drawText(QPointF(right, down), words)


@lru_cache(maxsize=1024)
def _set(text: Text, bold: bool, size: int) -> TextLine:
    runs, width = [], 0.0
    for run in text:
        font, metrics = _font(bold, run.italic, round(size * SUBSCRIPT_SCALE) if run.level else size)
        words = printable(run.text)
        runs.append((width, size * DROP[run.level], font, words))
        width += metrics.horizontalAdvance(words)
    return TextLine(tuple(runs), width)


@lru_cache(maxsize=64)
def _font(bold: bool, italic: bool, size: int) -> tuple[QFont, QFontMetricsF]:
    font = QFont()
    font.setPixelSize(max(size, 1))
    font.setBold(bold)
    font.setItalic(italic)
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    font.setStyleStrategy(QFont.StyleStrategy.NoSubpixelAntialias)
    return font, QFontMetricsF(font)
