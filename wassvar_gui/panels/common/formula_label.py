"""A line of mathematics in plain text, in which every root has its bar."""

import re
from collections.abc import Iterator, Sequence
from itertools import accumulate

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QFontMetrics, QFontMetricsF, QPainter, QPaintEvent

from wassvar_gui.panels.common.controls import ElidedLabel

_ROOT = re.compile(r"[√∛∜](?=(\(|[0-9]+|[^\W\d][₀-₉]*))")


def radicands(text: str) -> Iterator[tuple[int, int]]:
    """Where what stands under each root starts and ends: a number, a symbol, or a bracket."""
    for root in _ROOT.finditer(text):
        start, end = root.span(1)
        if root[1] == "(":
            depths = accumulate((letter == "(") - (letter == ")") for letter in text[start:])
            end = next((place for place, depth in enumerate(depths, start + 1) if not depth), len(text))
        yield start, end


def paint_bars(painter: QPainter, text: str, start: QPointF) -> None:
    """Add the bars to a line that was written from this point of its baseline, in the painter's font."""
    metrics = QFontMetricsF(painter.font())
    for span in radicands(text):
        top = round(start.y() + metrics.tightBoundingRect(text[span[0] - 1]).top()) - 0.5
        left, right = (start.x() + metrics.horizontalAdvance(text[:k]) - 0.5 for k in span)
        painter.fillRect(
            QRectF(left, top - 0.5, right - left, round(metrics.lineWidth())), painter.pen().color()
        )


def wrapped(parts: Sequence[str], metrics: QFontMetrics, width: int) -> list[str]:
    """The parts in as few lines as fit the width. One that is too wide by itself is cut short."""
    lines: list[str] = []
    for part in parts:
        if lines and metrics.horizontalAdvance(f"{lines[-1]} {part}") <= width:
            lines[-1] += f" {part}"
        else:
            lines.append(metrics.elidedText(part, Qt.TextElideMode.ElideRight, width))
    return lines


class FormulaLabel(ElidedLabel):
    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        room, metrics = self.contentsRect(), self.fontMetrics()
        baseline = room.top() + (room.height() - metrics.height()) // 2 + metrics.ascent()
        with QPainter(self) as painter:
            paint_bars(painter, self.text(), QPointF(room.left(), baseline))
