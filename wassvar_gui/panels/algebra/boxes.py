"""Boxes as in TeX: each stands on a baseline, and holds letters, a stroke, a cell's colour or more boxes."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QFont, QPainter, QPainterPath, QPen

from wassvar.pictures.primitives.theme import Theme
from wassvar_gui.panels.common.controls import qcolour
from wassvar_gui.panels.common.swatch import paint_swatch


@dataclass(frozen=True, slots=True)
class Box:
    """A rectangle that reaches `ascent` above its baseline and `descent` below it."""

    width: float
    ascent: float = 0.0
    descent: float = 0.0
    parts: tuple[tuple[float, float, "Box"], ...] = ()  # each with the offset of its baseline's left end
    letters: tuple[QFont, str] | None = None
    stroke: tuple[QPainterPath, float] | None = None  # with the pen's width
    cell: int | None = None  # the label whose swatch opens the box
    muted: bool = False  # with all that is inside

    @property
    def height(self) -> float:
        return self.ascent + self.descent


def placed(parts: Sequence[tuple[float, float, Box]]) -> Box:
    """The smallest box that holds these boxes, each at its offset."""
    return Box(
        max((x + part.width for x, _, part in parts), default=0.0),
        max((part.ascent - y for _, y, part in parts), default=0.0),
        max((part.descent + y for _, y, part in parts), default=0.0),
        tuple(parts),
    )


def beside(boxes: Iterable[Box]) -> Box:
    """The boxes in a row, on one baseline."""
    parts, x = [], 0.0
    for box in boxes:
        parts.append((x, 0.0, box))
        x += box.width
    return placed(parts)


def stacked(boxes: Iterable[Box], gap: float) -> Box:
    """The boxes in a column, flush left. The baseline is that of the first."""
    parts: list[tuple[float, float, Box]] = []
    for box in boxes:
        parts.append((0.0, parts[-1][1] + parts[-1][2].descent + gap + box.ascent if parts else 0.0, box))
    return placed(parts)


def wrapped(pieces: Iterable[Box], width: float, gap: float, indent: float = 0.0) -> Box:
    """The pieces as a paragraph, with as many on each line as fit."""
    lines: list[list[Box]] = [[]]
    used = 0.0
    for piece in pieces:
        if lines[-1] and used + piece.width > width:
            lines.append([Box(indent)])
            used = indent
        lines[-1].append(piece)
        used += piece.width
    return stacked(map(beside, lines), gap)


def cell_boxes(box: Box, x: float = 0.0, y: float = 0.0) -> Iterator[tuple[int, QRectF]]:
    """Where the cells' labels are in a box whose baseline starts at (x, y)."""
    if box.cell is not None:
        yield box.cell, QRectF(x, y - box.ascent, box.width, box.height)
    for dx, dy, part in box.parts:
        yield from cell_boxes(part, x + dx, y + dy)


def paint(painter: QPainter, box: Box, x: float, y: float, theme: Theme) -> None:
    """Draw what is in view of a box whose baseline starts at (x, y)."""
    height = painter.device().height()
    colours = {False: qcolour(theme.ink), True: qcolour(theme.muted)}
    waiting = [(box, x, y, False)]
    while waiting:
        box, x, y, muted = waiting.pop()
        muted |= box.muted
        if y + box.descent < 0 or y - box.ascent > height:
            continue
        if box.cell is not None:
            paint_swatch(painter, x, y + (box.descent - box.ascent) / 2, theme.cell(box.cell))
        if box.letters is not None:
            painter.setPen(colours[muted])
            painter.setFont(box.letters[0])
            painter.drawText(QPointF(x, round(y)), box.letters[1])
        if box.stroke is not None:
            path, width = box.stroke
            # Half a pixel down, so that a fraction bar fills one row of pixels.
            painter.strokePath(path.translated(x, round(y) + 0.5), QPen(colours[muted], width))
        waiting += [(part, x + dx, y + dy, muted) for dx, dy, part in box.parts]
