"""The small pictures that stand for a cell: its colour, and the support of its plan."""

import itertools
from functools import lru_cache

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QImage, QPainter

from wassvar.base.arrays import Edge
from wassvar.pictures.primitives.figure import Colour
from wassvar.pictures.primitives.theme import Theme, faded
from wassvar_gui.panels.common.controls import qcolour

SWATCH_SIZE = 10


def paint_swatch(painter: QPainter, left: float, middle: float, colour: Colour) -> None:
    swatch = _swatch(colour, painter.device().devicePixelRatioF())
    painter.drawImage(round(left), round(middle - SWATCH_SIZE / 2), swatch)


def support_pitch(states: int) -> int:
    """The distance in pixels between the entries of a support's picture."""
    return max(2, 20 // states)


@lru_cache(maxsize=128)
def support_picture(support: tuple[Edge, ...], states: int, theme: Theme, pixel_ratio: float) -> QImage:
    """The plan as a grid, with the entries that may carry mass filled in."""
    pitch = support_pitch(states)
    image, dot = _blank(states * pitch, pixel_ratio), pitch - 1 if pitch > 2 else pitch
    with QPainter(image) as painter:
        for row, column in itertools.product(range(states), repeat=2):
            colour = faded(theme.ink, 0.85 if (row, column) in support else 0.12)
            painter.fillRect(column * pitch, row * pitch, dot, dot, qcolour(colour))
    return image


@lru_cache(maxsize=64)
def _swatch(colour: Colour, pixel_ratio: float) -> QImage:
    image = _blank(SWATCH_SIZE, pixel_ratio)
    with QPainter(image) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(qcolour(colour))
        painter.drawRoundedRect(QRectF(0, 0, SWATCH_SIZE, SWATCH_SIZE), 2.5, 2.5)
    return image


def _blank(side: int, pixel_ratio: float) -> QImage:
    pixels = round(side * pixel_ratio)
    image = QImage(pixels, pixels, QImage.Format.Format_ARGB32_Premultiplied)
    image.setDevicePixelRatio(pixel_ratio)
    image.fill(Qt.GlobalColor.transparent)
    return image
