"""Set formulas as boxes. Lengths are in ems. Brackets and radicals are drawn, so they suit any font."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cache, cached_property, lru_cache
from itertools import islice

from PySide6.QtCore import QPointF
from PySide6.QtGui import QFont, QFontMetricsF, QPainterPath, QPolygonF

from wassvar.polynomials.expression import (
    Absolute,
    Expression,
    Initial,
    Listing,
    MatrixOf,
    Phrase,
    Power,
    Product,
    Quotient,
    Relation,
    Root,
    Sum,
    Symbol,
)
from wassvar.polynomials.notation import BARE_FACTORS, letter, text
from wassvar_gui.panels.algebra.boxes import Box, beside, placed

FAMILIES = ["STIX Two Text", "Cambria", "DejaVu Serif"]
ASCENT, DESCENT, AXIS = 0.8, 0.24, 0.31
"""How far a letter reaches above and below the baseline, and how high a fraction bar stands."""

DIGITS_IN_A_PIECE = 12
FEW_PIECES = 5
"""A formula of so few terms moves to a new line rather than break."""


class Typesetter:
    """Sets formulas at one size, in pixels, among words in the window's font."""

    def __init__(self, prose: QFont, em: float) -> None:
        self.em, self.prose = em, prose
        self._upright = QFont(FAMILIES)
        self._upright.setStyleHint(QFont.StyleHint.Serif)
        self._upright.setPixelSize(round(em))
        self._upright.setHintingPreference(QFont.HintingPreference.PreferVerticalHinting)
        self._italic = QFont(self._upright)
        self._italic.setItalic(True)
        self.box = lru_cache(maxsize=4096)(self._box)  # a table repeats itself, and is set for each width
        self._operator = cache(self._spaced)

    def words(self, words: str, font: QFont | None = None) -> Box:
        font = font or self.prose
        width = QFontMetricsF(font).horizontalAdvance(words)
        return Box(width, ASCENT * self.em, DESCENT * self.em, letters=(font, words))

    def line(self, line: Phrase, width: float) -> Iterator[Box]:
        """Words and formulas, in the pieces between which a line of this width may break."""
        for part in line:
            if isinstance(part, str):
                yield from map(self.words, re.findall(r"\S+ *| +", part))
                continue
            pieces = self._pieces(part, width)
            opening = list(islice(pieces, FEW_PIECES))
            whole = beside(opening)
            yield from [whole] if whole.width <= width else opening
            yield from pieces

    def _box(self, expression: Expression) -> Box:
        """The formula on one line."""
        match expression:
            case int():
                return self._glyphs(text(expression))
            case Symbol():
                return self._symbol(expression)
            case Sum() | Relation():
                return beside(self._pieces(expression, float("inf")))
            case Product(factors):
                return beside(self._product(factors))
            case Quotient(numerator, denominator):
                return self._fraction(self._compact.box(numerator), self._compact.box(denominator))
            case Power(base, exponent):
                return self._power(base, exponent)
            case Root(radicand, index):
                return self._radical(self.box(radicand), index)
            case Absolute(inner):
                return self._enclosed(self.box(inner), "||")
            case Initial(inner):
                return self._underlined(self.box(inner))
            case Listing(entries, brackets):
                return self._enclosed(beside(self._entries(entries, float("inf"))), brackets)
            case MatrixOf(rows):
                return self._matrix([[self._compact.box(entry) for entry in row] for row in rows])

    @cached_property
    def _script(self) -> "Typesetter":
        return Typesetter(self.prose, max(0.7 * self.em, 9))

    @cached_property
    def _compact(self) -> "Typesetter":
        return Typesetter(self.prose, max(0.92 * self.em, 11))

    def _pieces(self, expression: Expression, width: float) -> Iterator[Box]:
        """A formula in the pieces between which it may break: at + − =, and elsewhere if it is too wide."""
        match expression:
            case Sum(terms):
                for place, (sign, term) in enumerate(terms):
                    mark = "+" if sign > 0 else "−"
                    lead = self._operator(mark) if place else self._operator(mark, 0) if sign < 0 else None
                    yield from _between(lead, self._pieces(term, width - self.em), None)
            case Relation(left, sign, right):
                yield from self._pieces(left, width)
                yield from _between(self._operator(sign, 0.26), self._pieces(right, width), None)
            case _ if (whole := self.box(expression)).width <= width:
                yield whole
            case _:
                yield from self._broken(expression, width) or [whole]

    def _broken(self, expression: Expression, width: float) -> list[Box]:
        """The pieces of a formula that is too wide. Brackets replace the bar of a fraction or a root."""

        def enclosed(pieces: Iterable[Box], brackets: str = "()") -> list[Box]:
            left, right = (self._bracket(sign, self._glyphs("")) for sign in brackets)
            return list(_between(left, pieces, right))

        def factor(part: Expression, *bare: type) -> list[Box]:
            pieces = self._pieces(part, width)
            return list(pieces) if isinstance(part, bare) else enclosed(pieces)

        match expression:
            case int():
                return list(map(self._glyphs, re.findall(f".{{1,{DIGITS_IN_A_PIECE}}}", text(expression))))
            case Product(factors):
                return [piece for part in factors for piece in factor(part, *BARE_FACTORS)]
            case Quotient(numerator, denominator):
                return [*factor(numerator, *BARE_FACTORS), self._operator("/"), *factor(denominator, int)]
            case Power(base, exponent):
                *pieces, last = factor(base)
                return [*pieces, self._raised(last, exponent)]
            case Root(radicand, index):
                return list(_between(self._radical(self._glyphs(""), index), factor(radicand), None))
            case Absolute(inner):
                return enclosed(self._pieces(inner, width), "||")
            case Listing(entries, brackets):
                return enclosed(self._entries(entries, width), brackets)
        return []

    def _entries(self, entries: Sequence[Expression], width: float) -> Iterator[Box]:
        comma = beside([self._glyphs(","), Box(0.25 * self.em)])
        for place, entry in enumerate(entries, 1):
            whole = self.box(entry)
            pieces = [whole] if whole.width <= width else self._pieces(entry, width)
            yield from _between(None, pieces, comma if place < len(entries) else None)

    def _glyphs(self, letters: str) -> Box:
        return self.words(letters, self._upright)

    def _spaced(self, sign: str, space: float = 0.18) -> Box:
        return beside([Box(space * self.em), self._glyphs(sign), Box(space * self.em)])

    def _symbol(self, symbol: Symbol) -> Box:
        name = self.words(letter(symbol), self._upright if symbol.name == "Phi" else self._italic)
        both = placed([(0, 0, name), (name.width, 0.18 * self.em, self._script._glyphs(symbol.subscript))])
        return replace(both, width=both.width + 0.04 * self.em, descent=name.descent)

    def _product(self, factors: Sequence[Expression]) -> Iterator[Box]:
        for factor in factors:
            box, base = self.box(factor), factor.base if isinstance(factor, Power) else factor
            space = Box(0.15 * self.em * (isinstance(base, Symbol) and len(letter(base)) > 1))
            yield from (space, box if isinstance(factor, BARE_FACTORS) else self._enclosed(box, "()"), space)

    def _power(self, base: Expression, exponent: int) -> Box:
        box = self.box(base)
        if not isinstance(base, Symbol):
            return self._raised(box if isinstance(base, int) else self._enclosed(box, "()"), exponent)
        name = self.box(Symbol(base.name))
        return placed([(0, 0, box), (0, 0, self._raised(Box(name.width, name.ascent), exponent))])

    def _raised(self, base: Box, exponent: int) -> Box:
        return placed([(0, 0, base), (base.width, 0.4 * self.em - base.ascent, self._script.box(exponent))])

    def _stroke(self, path: QPainterPath, width: float, ascent: float, descent: float) -> Box:
        return Box(width, ascent, descent, stroke=(path, max(self.em / 15, 1.0)))

    def _fraction(self, top: Box, bottom: Box) -> Box:
        margin, axis = 0.1 * self.em, round(AXIS * self.em)
        width = max(top.width, bottom.width) + 4 * margin
        bar = self._stroke(_polyline((margin, -axis), (width - margin, -axis)), width, axis, 0)
        above = ((width - top.width) / 2, -axis - 1.6 * margin - top.descent, top)
        below = ((width - bottom.width) / 2, -axis + 2 * margin + bottom.ascent, bottom)
        return placed([(0, 0, bar), above, below])

    def _radical(self, inner: Box, index: int) -> Box:
        em = self.em
        top, foot, hook = -round(inner.ascent + 0.12 * em), inner.descent - 0.1 * em, 0.68 * em
        knee = foot - 0.5 * em
        corners = (0.05 * em, knee + 0.08 * em), (0.18 * em, knee), (0.37 * em, foot), (hook - 0.05 * em, top)
        path = _polyline(*corners, (hook + inner.width + 0.05 * em, top))
        sign = self._stroke(path, hook + inner.width + 0.12 * em, 1 - top, inner.descent)
        whole = placed([(0, 0, sign), (hook, 0, inner)])
        if index == 2:
            return whole
        order = self._script.box(index)
        return placed([(0, knee - 0.15 * em, order), (order.width - 0.35 * em, 0, whole)])

    def _underlined(self, inner: Box) -> Box:
        depth = round(inner.descent + 0.08 * self.em)
        rule = self._stroke(_polyline((0, depth), (inner.width, depth)), inner.width, 0, depth + 1)
        return placed([(0, 0, inner), (0, 0, rule)])

    def _matrix(self, rows: list[list[Box]]) -> Box:
        widths = [max(box.width for box in column) + 0.9 * self.em for column in zip(*rows, strict=True)]
        parts = [
            (sum(widths[:j]) + (widths[j] - box.width) / 2, 1.2 * self.em * i, box)
            for i, row in enumerate(rows)
            for j, box in enumerate(row)
        ]
        return self._enclosed(replace(placed(parts), width=sum(widths)), "[]")

    def _enclosed(self, inner: Box, brackets: str) -> Box:
        return beside([self._bracket(brackets[0], inner), inner, self._bracket(brackets[1], inner)])

    def _bracket(self, sign: str, inner: Box) -> Box:
        top, bottom, width = -round(inner.ascent), round(inner.descent), 0.42 * self.em
        middle, back, ends = (top + bottom) / 2, 0.25 * width, 0.85 * width
        if sign in ")]⟩":
            back, ends = width - back, width - ends
        if sign in "()":
            path = QPainterPath(QPointF(ends, top))
            path.quadTo(2 * back - ends, middle, ends, bottom)
        elif sign in "[]":
            path = _polyline((ends, top), (back, top), (back, bottom), (ends, bottom))
        elif sign in "⟨⟩":
            path = _polyline((ends, top), (back, middle), (ends, bottom))
        else:
            path = _polyline((width / 2, top), (width / 2, bottom))
        return self._stroke(path, width, inner.ascent, inner.descent)


def _polyline(*points: tuple[float, float]) -> QPainterPath:
    path = QPainterPath()
    path.addPolygon(QPolygonF([QPointF(x, y) for x, y in points]))
    return path


def _between(before: Box | None, pieces: Iterable[Box], after: Box | None) -> Iterator[Box]:
    """The pieces, with something joined to the first and to the last so that no line breaks there."""
    rest = iter(pieces)
    held = next(rest) if before is None else beside([before, next(rest)])
    for piece in rest:
        yield held
        held = piece
    yield held if after is None else beside([held, after])
