"""Where the labels, the colour bar, the legend and the caption go on the screen, in every renderer."""

import math
import textwrap
from dataclasses import dataclass
from functools import lru_cache
from itertools import accumulate

from wassvar.base.arrays import FloatArray
from wassvar.pictures.layout.inset import place_inset
from wassvar.pictures.layout.labels import LINE_HEIGHT, SMALLEST_TEXT, PlacedText, place_labels
from wassvar.pictures.layout.legend import (
    INDENT,
    KEY_TEXT,
    NOTE_TEXT,
    ROW,
    SUBROW,
    TOP,
    entry_height,
    legend_scale,
    places_in_rows,
)
from wassvar.pictures.primitives.camera import Projection
from wassvar.pictures.primitives.figure import Box, Colour, ColourBar, Figure, LegendEntry, Run, Size, Text
from wassvar.pictures.primitives.text import W, number, plain, symbol, text_width, ticks
from wassvar.pictures.primitives.theme import faded

BAR_MARGIN = 66.0
"""The right margin that a figure leaves for its colour bar."""

CAPTION_MARGIN = 48.0
"""The bottom margin that a figure leaves for its caption."""

_CAPTION_TEXT = 14.0
_LEAST_WIDTH = 340.0
"""In a narrower view a legend in the corner would cover the picture, and is left out."""


@dataclass(frozen=True, eq=False)
class Gradient:
    """A box filled with the colours of `table` (k, 4), evenly spaced from its bottom to its top."""

    box: Box
    table: FloatArray


@dataclass(frozen=True)
class Swatch:
    """A legend's symbol about the pixel (x, y): a marker 10 across, or a line 16 long and 2 wide."""

    entry: LegendEntry
    x: float
    y: float


@dataclass(frozen=True, eq=False)
class Overlay:
    """What is painted over the geometry, in the order of these fields."""

    boxes: tuple[tuple[Box, Colour], ...]
    gradients: tuple[Gradient, ...]
    swatches: tuple[Swatch, ...]
    texts: tuple[PlacedText, ...]


def overlay(figure: Figure, projection: Projection) -> Overlay:
    """Place everything of the figure and its inset that is drawn in the plane of the screen."""
    parts = overlay_parts(figure, projection)
    return Overlay(
        tuple([box for part in parts for box in part.boxes]),
        tuple([gradient for part in parts for gradient in part.gradients]),
        tuple([swatch for part in parts for swatch in part.swatches]),
        tuple([text for part in parts for text in part.texts]),
    )


def overlay_parts(figure: Figure, projection: Projection) -> list[Overlay]:
    """The labels, and then the colour bar, the legend and the caption, as far as the figure has them."""
    labels, size = place_labels(figure, projection), projection.size
    if inset := place_inset(figure, projection):
        labels = tuple([label for label in labels if not inset.covers(label.x, label.y)])
        labels += place_labels(inset.figure, inset.projection)
    keys = []
    if figure.colour_bar is not None:
        keys.append(_colour_bar(figure, figure.colour_bar, projection))
    if figure.legend and (figure.legend_below or size[0] >= _LEAST_WIDTH):
        keys.append(_legend(figure.legend, figure.legend_below, figure.ink, figure.background, size))
    if figure.caption:
        keys.append(_caption(figure.caption, figure.ink, figure.background, size))
    grounds: tuple[tuple[Box, Colour], ...] = ()
    if projection.camera.zoom > 1 or projection.camera.pan != (0.0, 0.0):
        # A picture that is zoomed or slid may lie under its key, which then needs a ground of its own.
        grounds = tuple((extent(key), faded(figure.background, 0.9)) for key in keys if key.texts)
        labels = tuple([label for label in labels if not any(_is_in(label, box) for box, _ in grounds)])
    return [Overlay(grounds, (), (), labels), *keys]


def extent(key: Overlay) -> Box:
    """A box round all of a colour bar, a legend or a caption."""
    points = [(swatch.x - 8, swatch.y) for swatch in key.swatches]
    points += [
        (x + side * width, y + side * height) for (x, y, width, height), _ in key.boxes for side in (0, 1)
    ]
    points += [(gradient.box[0], gradient.box[1] + gradient.box[3]) for gradient in key.gradients]
    for text in key.texts:
        width, height = 0.92 * text_width(text.text) * text.size, LINE_HEIGHT * text.size
        left, top = text.x - text.anchor[0] * width, text.y - text.anchor[1] * height
        points += [(left, top), (left + width, top + height)]
    xs, ys = zip(*points, strict=True)
    return (min(xs) - 5, min(ys) - 4, max(xs) - min(xs) + 10, max(ys) - min(ys) + 8)


def _is_in(text: PlacedText, box: Box) -> bool:
    return 0 <= text.x - box[0] <= box[2] and 0 <= text.y - box[1] <= box[3]


def _lowest_foot(figure: Figure, projection: Projection) -> float:
    """How far down the colour bar may reach, so that the two rows of text beneath it clear the triangle."""
    frame, (x, y) = figure.frame, projection.centre
    if not frame.triangle:
        return math.inf
    half = (frame.high[0] - frame.low[0]) / 2 * projection.scale / projection.camera.zoom
    reach = projection.size[0] - BAR_MARGIN - 12 - x  # from the triangle's axis to that text
    if reach > half + frame.margins[2]:
        return math.inf
    return y + math.sqrt(3) * (min(reach, half) - half / 2) - 40


def _colour_bar(figure: Figure, bar: ColourBar, projection: Projection) -> Overlay:
    width, height = projection.size
    lowest = _lowest_foot(figure, projection)
    length = max(min(0.6 * height, 260.0, lowest - 32), 1.0)
    left, top = width - BAR_MARGIN + 12, min((height - length) / 2 + 6, lowest - length)
    low, high = bar.colour_map.low, bar.colour_map.high

    def level(value: float) -> float:
        return top + length * (high - value) / (high - low)

    title = PlacedText("key", bar.title, width - 8, top - 9, figure.ink, KEY_TEXT, (1.0, 1.0))
    if text_width(bar.title) * KEY_TEXT < BAR_MARGIN - 20:
        title = title._replace(x=left, anchor=(0.0, 1.0))
    texts, boxes = [title], []
    factor: Text = ()
    marks = ticks(low, high, max(2, int(length / 42)))
    if any(len(caption) > 5 or "e" in caption for _, caption in marks):
        power = math.floor(math.log10(high))
        marks = [(value, number(value / 10.0**power, 5)) for value, _ in marks]
        factor = (Run("×10"), Run(number(power), 1))
        texts.append(PlacedText("tick", factor, left, top + length + 7, figure.ink, 11, (0.0, 0.0)))
    for value, caption in marks:
        texts.append(PlacedText("tick", plain(caption), left + 16, level(value), figure.ink, 11, (0.0, 0.5)))
        boxes.append(((left + 10, level(value) - 0.5, 3.0, 1.0), faded(figure.ink, 0.6)))
    ink, under = figure.ink, top + length + 7 + 15 * bool(factor)
    for name, marked in ((W, bar.mark), (symbol("r"), bar.radius)):
        if marked is not None and low <= marked <= high:
            boxes.append(((left - 5, level(marked) - 1, 16.0, 2.0), ink))
            if name is W and length > 150 and level(marked) > top + length - 3:
                continue  # its name and value stand just below
            if name is W or bar.mark is None or abs(level(marked) - level(bar.mark)) > KEY_TEXT:
                texts.append(PlacedText("key", name, left - 7, level(marked), ink, KEY_TEXT, (1.0, 0.5)))
    if bar.mark is not None and length > 150:  # a small view has no room for it
        for k, row in enumerate(_value_rows(bar.mark, "≤" if bar.provisional else "=", figure, projection)):
            texts.append(PlacedText("key", row, width - 6, under + 3 + 14 * k, ink, 11, (1.0, 0.0)))
    gradient = Gradient((left, top, 10.0, length), bar.colour_map.table)
    return Overlay(tuple(boxes), (gradient,), (), tuple(texts))


def _value_rows(value: float, relation: str, figure: Figure, projection: Projection) -> list[Text]:
    """W and its value in one row, or in two where one would reach into a square picture."""
    frame, digits = figure.frame, number(value)
    row = (*W, Run(f" {relation} {digits}"))
    if frame.flat and not frame.triangle:
        room = projection.size[0] - 8 - projection.pixel(frame.high)[0]
        if text_width(row) * 11 > room:
            return [(*W, Run(f" {relation}")), plain(digits)]
    return [row]


@lru_cache(maxsize=8)
def _legend(entries: tuple[LegendEntry, ...], below: bool, ink: Colour, halo: Colour, size: Size) -> Overlay:
    """Down the top left corner, where the entries that have no room are counted in the last row; or below."""
    scale = 1.0 if below else legend_scale(entries, size)
    if below:
        rows = places_in_rows(entries, size[0])
        places = [(x, size[1] - 14 - ROW * (rows[-1][1] - row)) for x, row in rows]
    else:
        places = [(INDENT, y) for y in accumulate([entry_height(e) * scale for e in entries], initial=TOP)]
    boxes, swatches, texts = [], [], []
    for k, (entry, (x, y)) in enumerate(zip(entries, places, strict=False)):
        lines = [(text, ink, KEY_TEXT) for text in (entry.text, *entry.rest)]
        lines += [(text, faded(ink, 0.72), NOTE_TEXT) for text in entry.notes]
        left = len(entries) - k
        full = not below and y + (entry_height(entry) + ROW * (left > 1)) * scale > size[1] + 1
        for row, (text, colour, font) in enumerate(
            [(plain(f"and {left} more"), ink, KEY_TEXT)] if full else lines
        ):
            at = y + SUBROW * row * scale
            texts.append(PlacedText("key", text, x, at, colour, font * scale, (0.0, 0.5), halo=halo))
        if full:
            break
        swatches.append(Swatch(entry, x - 14, y))
        if entry.ground is not None:
            boxes.append(((x - 22, y - 6 * scale, 16.0, 12 * scale), entry.ground))
    return Overlay(tuple(boxes), (), tuple(swatches), tuple(texts))


@lru_cache(maxsize=8)
def _caption(words: str, ink: Colour, halo: Colour, size: Size) -> Overlay:
    """Centred in at most two rows, above the last row of the view, which a window uses for its hints."""
    widths = text_width(plain(words)) * 0.97 / max(size[0] - 24, 1.0)  # of the view, at a font size of 1
    font = min(_CAPTION_TEXT, 1.7 / widths)
    count = 1 if widths * font <= 1 else 2
    rows = textwrap.wrap(
        words, len(words) if count == 1 else int(0.58 * len(words)), max_lines=2, placeholder="…"
    )
    last = size[1] - CAPTION_MARGIN + (LINE_HEIGHT * font if count == 2 else 0.6 * font) + 4
    texts = [
        PlacedText(
            "caption",
            plain(row),
            size[0] / 2,
            last - LINE_HEIGHT * font * k,
            ink,
            font,
            (0.5, 0.5),
            halo=halo,
        )
        for k, row in enumerate(reversed(rows))
    ]
    return Overlay((), (), (), tuple(texts) if font >= SMALLEST_TEXT else ())
