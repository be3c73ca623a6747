"""A document laid out at one width. A table may have thousands of rows, so each is set when it is shown."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate, islice, pairwise

from PySide6.QtGui import QFont

from wassvar.algebra.reports.document import (
    Block,
    Document,
    FormulaRow,
    FormulaTable,
    Paragraph,
    Title,
    folded,
)
from wassvar.polynomials.expression import MatrixOf, Phrase
from wassvar_gui.panels.algebra.boxes import Box, beside, placed, stacked, wrapped
from wassvar_gui.panels.algebra.typesetter import Typesetter
from wassvar_gui.panels.common.swatch import SWATCH_SIZE

MOST_IN_PARAGRAPH, MOST_IN_TABLE = 600, 80
"""Terms and words of one line that are shown. A copy has them all."""

ROWS_MEASURED = 20
NARROWEST, SECTION, GUTTER = 12.0, 20.0, 1.3
"""In ems: the least width of a table's column and of a column of text, and the space between columns."""


@dataclass(eq=False)
class Strip:
    """A heading, a paragraph, the head of a table, one of its rows, or sections side by side."""

    content: Block | FormulaRow | list[list[Block]]
    columns: tuple[float, ...] = ()  # their widths, each with its gutter
    height: float = 0.0  # a guess until there is a box
    box: Box | None = None

    @property
    def cells(self) -> tuple[int, ...]:
        return self.content.cells if isinstance(self.content, FormulaRow) else ()


class PageLayout:
    """A document as strips, one below the other. `tops` holds where each begins, and the end of the last."""

    def __init__(self, document: Document, setter: Typesetter, room: float) -> None:
        self._setter, self._room, self._gutter = setter, room, GUTTER * setter.em
        self.padding = round(0.36 * setter.em)  # above and below each strip
        self.strips = self._side_by_side(document) or [s for block in document for s in self._strips(block)]
        self.width = max((sum(strip.columns) - self._gutter for strip in self.strips), default=0.0)
        self._measure()

    @property
    def height(self) -> float:
        return self.tops[-1]

    def visible(self, top: float, bottom: float) -> Iterator[tuple[float, Strip, Box]]:
        """The strips between two heights, each with its top. Setting one may move those below it."""
        index = max(bisect_right(self.tops, top) - 1, 0)
        while index < len(self.strips) and self.tops[index] <= bottom:
            strip = self.strips[index]
            guess, box = strip.height, self._box(strip)
            if strip.height != guess:
                self._measure()
            yield self.tops[index], strip, box
            index += 1

    def span(self, index: int, room: float) -> tuple[float, float]:
        """A strip's top and bottom. The strips within `room` above it are set first, so that it stays put."""
        for strip in reversed(self.strips[: index + 1]):
            self._box(strip)
            if (room := room - strip.height) < 0:
                break
        self._measure()
        return self.tops[index], self.tops[index + 1]

    def _measure(self) -> None:
        self.tops = list(accumulate((strip.height for strip in self.strips), initial=0.0))

    def _side_by_side(self, document: Document) -> list[Strip]:
        """The sections as columns of one strip, since the panel is wide and low. Empty if too narrow."""
        starts = [place for place, block in enumerate(document) if isinstance(block, Title)]
        room = self._room + self._gutter
        count = min(len(starts), int(room // (SECTION * self._setter.em)))
        if count < 2 or starts[0]:
            return []
        cuts = [0, *starts[1 - count :], len(document)]
        sections = [list(document[start:end]) for start, end in pairwise(cuts)]
        strip = Strip(sections, (room / count,) * count)
        self._box(strip)
        return [strip]

    def _strips(self, block: Block) -> Iterator[Strip]:
        columns: tuple[float, ...] = ()
        rows: tuple[FormulaRow, ...] = ()
        if isinstance(block, FormulaTable):
            columns = self._columns(block)
            if sum(columns) - self._gutter > self._room and len(block.rows[0].fields) > 1:
                block = folded(block)
                columns = self._columns(block)
            rows = block.rows
        strips = [Strip(content, columns) for content in (block, *rows)]
        for strip in strips[:2]:
            self._box(strip)
        for strip in strips[2:]:
            strip.height = strips[1].height
        yield from strips

    def _box(self, strip: Strip) -> Box:
        if strip.box is None:
            strip.box = self._typeset(strip.content, strip.columns or (self._room + self._gutter,))
            strip.height = round(strip.box.height) + 2 * self.padding
        return strip.box

    def _typeset(self, content: Block | FormulaRow | list[list[Block]], columns: tuple[float, ...]) -> Box:
        setter = self._setter
        widths = [width - self._gutter for width in columns]
        match content:
            case Title(words):
                bold = QFont(setter.prose)
                bold.setWeight(QFont.Weight.DemiBold)
                return replace(setter.words(words, bold), ascent=setter.em, descent=0.0)
            case Paragraph(line, aside):
                return replace(self._line(line, widths[0], MOST_IN_PARAGRAPH), muted=aside)
            case FormulaTable(names):
                return replace(_across(map(self._line, names, widths), columns), muted=True)
            case FormulaRow(fields, parts, cells):
                labels = [wrapped(map(self._label, cells), widths[0] + setter.em, self.padding)] * bool(cells)
                first = len(labels) + len(fields)
                shared = [
                    stacked((self._line(line, width) for line in field), 0.3 * setter.em)
                    for field, width in zip(fields, widths[len(labels) :], strict=False)
                ]
                rest = (_across(map(self._line, part, widths[first:]), columns[first:]) for part in parts)
                return _across([*labels, *shared, stacked(rest, 0.55 * setter.em)], columns)
            case _:
                sections = ([self._typeset(block, columns) for block in section] for section in content)
                return _across((stacked(boxes, 2 * self.padding) for boxes in sections), columns)

    def _line(self, line: Phrase, width: float, most: int = MOST_IN_TABLE) -> Box:
        setter, indent = self._setter, self._setter.em * (not isinstance(line[0], str))
        pieces = list(islice(setter.line(line, width - indent), most + 1))
        if len(pieces) > most:
            pieces[most] = replace(setter.words(" … (a copy has it all)"), muted=True)
        return wrapped(pieces, width, 0.35 * setter.em, indent)

    def _label(self, cell: int) -> Box:
        parts = [Box(SWATCH_SIZE + 6), self._setter.words(str(cell)), Box(self._setter.em)]
        return replace(beside(parts), cell=cell)

    def _columns(self, table: FormulaTable) -> tuple[float, ...]:
        """The widths of a table's columns, by a sample of its rows. The widest are cut until it fits."""
        em, count = self._setter.em, len(table.columns)
        wanted, least = [self._natural_width(name) for name in table.columns], [NARROWEST * em] * count
        for row in table.rows[:: -(-len(table.rows) // ROWS_MEASURED) or 1] + table.rows[-1:]:
            if row.cells:
                wanted[0] = max(wanted[0], sum(self._label(cell).width for cell in row.cells[:30]) - em + 1)
            for column, field in enumerate((*row.fields, *zip(*row.parts, strict=True)), bool(row.cells)):
                for line in field:
                    wanted[column] = max(wanted[column], self._natural_width(line))
                    if isinstance(line[0], MatrixOf):
                        least[column] = wanted[column]
                    least[column] = max(least[column], wanted[column] / 3.5)

        def widths(cap: float) -> tuple[float, ...]:
            return tuple(min(w, max(cap, low)) + self._gutter for w, low in zip(wanted, least, strict=True))

        cap = self._room
        while cap > NARROWEST * em and sum(widths(cap)) - self._gutter > self._room:
            cap -= em / 2
        return widths(cap)

    def _natural_width(self, line: Phrase) -> float:
        """The width of a line that is not broken, with its indent. Measuring stops past the page's width."""
        for width in accumulate(piece.width for piece in self._setter.line(line, self._room)):
            if width > self._room:
                break
        return width + (1 if isinstance(line[0], str) else self._setter.em + 1)


def _across(boxes: Iterable[Box], columns: Sequence[float]) -> Box:
    return placed([(x, 0.0, box) for x, box in zip(accumulate(columns, initial=0.0), boxes, strict=False)])
