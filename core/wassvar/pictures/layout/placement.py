"""Where the labels, the colour bar and the legend go on the screen: the same in every renderer."""

import math
from dataclasses import dataclass

from wassvar.base.arrays import FloatArray
from wassvar.pictures.layout.labels import Box, PlacedText, place_labels
from wassvar.pictures.layout.legend import (
    INDENT,
    KEY_TEXT,
    NOTE_TEXT,
    ROW,
    SUBROW,
    TOP,
    entry_height,
    legend_scale,
)
from wassvar.pictures.primitives.camera import Projection
from wassvar.pictures.primitives.figure import Colour, ColourBar, Figure, LegendEntry, Run, Text
from wassvar.pictures.primitives.text import number, plain, text_width, ticks
from wassvar.pictures.primitives.theme import faded

BAR_MARGIN = 66.0
"""The right margin that a figure leaves for its colour bar."""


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
    """Place everything of the figure that is drawn in the plane of the screen."""
    parts = [Overlay((), (), (), place_labels(figure, projection))]
    if figure.colour_bar is not None:
        parts.append(_colour_bar(figure, figure.colour_bar, projection))
    if figure.legend:
        parts.append(_legend(figure, projection))
    return Overlay(
        tuple(box for part in parts for box in part.boxes),
        tuple(gradient for part in parts for gradient in part.gradients),
        tuple(swatch for part in parts for swatch in part.swatches),
        tuple(text for part in parts for text in part.texts),
    )


def _colour_bar(figure: Figure, bar: ColourBar, projection: Projection) -> Overlay:
    width, height = projection.size
    length = max(min(0.6 * height, 260.0), 1.0)
    left, top = width - BAR_MARGIN + 12, (height - length) / 2 + 6
    low, high = bar.colour_map.low, bar.colour_map.high

    def level(value: float) -> float:
        return top + length * (high - value) / (high - low)

    title = PlacedText("key", bar.title, width - 8, top - 9, figure.ink, KEY_TEXT, (1.0, 1.0))
    if text_width(bar.title) * KEY_TEXT < BAR_MARGIN - 20:
        title = title._replace(x=left, anchor=(0.0, 1.0))
    texts, boxes = [title], []
    marks = ticks(low, high, max(2, int(length / 42)))
    if any(len(caption) > 5 or "e" in caption for _, caption in marks):
        power = math.floor(math.log10(high))
        marks = [(value, number(value / 10.0**power, 5)) for value, _ in marks]
        factor = (Run("×10"), Run(number(power), 1))
        texts.append(PlacedText("tick", factor, left, top + length + 7, figure.ink, 11, (0.0, 0.0)))
    for value, caption in marks:
        texts.append(PlacedText("tick", plain(caption), left + 16, level(value), figure.ink, 11, (0.0, 0.5)))
        boxes.append(((left + 10, level(value) - 0.5, 3.0, 1.0), faded(figure.ink, 0.6)))
    if bar.mark is not None and low <= bar.mark <= high:
        boxes.append(((left - 5, level(bar.mark) - 1, 5.0, 2.0), figure.ink))
    return Overlay(
        tuple(boxes), (Gradient((left, top, 10.0, length), bar.colour_map.table),), (), tuple(texts)
    )


def _legend(figure: Figure, projection: Projection) -> Overlay:
    """Rows in the top left corner; those for which there is no room are counted in the last."""
    swatches, texts, y, scale = [], [], TOP, legend_scale(figure.legend, projection.size)

    def write(text: Text, row: int, colour: Colour = figure.ink, size: float = KEY_TEXT) -> None:
        at = y + SUBROW * row * scale
        texts.append(
            PlacedText("key", text, INDENT, at, colour, size * scale, (0.0, 0.5), halo=figure.background)
        )

    for k, entry in enumerate(figure.legend):
        left, height = len(figure.legend) - k, entry_height(entry) * scale
        if y + height + ROW * scale * (left > 1) > projection.size[1] + 1:
            write(plain(f"and {left} more"), 0)
            break
        swatches.append(Swatch(entry, 20.0, y))
        for row, text in enumerate((entry.text, *entry.rest)):
            write(text, row)
        for row, text in enumerate(entry.notes, len(entry.rest) + 1):
            write(text, row, faded(figure.ink, 0.72), NOTE_TEXT)
        y += height
    return Overlay((), (), tuple(swatches), tuple(texts))
