"""How large a legend is, and how a picture makes way for it."""

from collections.abc import Sequence

from wassvar.pictures.primitives.figure import Figure, LegendEntry, Margins, Size
from wassvar.pictures.primitives.text import text_width

KEY_TEXT = 12.0
NOTE_TEXT = 10.5
LEAST_SCALE = 0.66
TOP, INDENT = 18.0, 34.0
"""The pixel at which the first row's text begins."""
ROW, SUBROW = 19.0, 14.0

_WIDTH_SHARE = 0.3


def entry_height(entry: LegendEntry) -> float:
    """At full scale."""
    return ROW + SUBROW * (len(entry.rest) + len(entry.notes))


def legend_scale(entries: Sequence[LegendEntry], size: Size) -> float:
    """The factor by which a legend shrinks in a view of this size: a long one, or one with formulas."""
    scale = (size[1] - TOP) / sum(map(entry_height, entries))
    if widths := [_entry_width(entry) for entry in entries if entry.notes]:
        scale = min(scale, _WIDTH_SHARE * size[0] / max(widths))
    return min(max(scale, LEAST_SCALE), 1.0)


def margins_beside_legend(figure: Figure, size: Size) -> Margins:
    """The frame's margins, with the least on the left that keeps the picture clear of every row.

    A short legend fits into the corner that a triangle leaves empty.
    """
    frame, scale = figure.frame, legend_scale(figure.legend, size)
    side, top, right, bottom = frame.margins
    corners, y = [], TOP - ROW * scale / 2
    for entry in figure.legend:
        y += entry_height(entry) * scale
        corners.append((INDENT + _entry_width(entry) * scale, y))
    upright = 1 if frame.flat else 2
    aspect = (frame.high[upright] - frame.low[upright]) / (frame.high[0] - frame.low[0])
    tallest = max(size[1] - top - bottom, 1.0)

    def is_clear(left: float) -> bool:
        width = min(size[0] - left - right, tallest / aspect)
        apex_x, apex_y = (left + size[0] - right) / 2, top + (tallest - aspect * width) / 2
        slope_height = max((frame.taper or 0.0) * aspect * width, 1.0)
        return all(
            y < apex_y - top or x + side <= apex_x - width / 2 * min(max((y - apex_y) / slope_height, 0), 1)
            for x, y in corners
        )

    lefts = range(round(side), round(size[0] - right), 2)
    return next(filter(is_clear, lefts), side), top, right, bottom


def _entry_width(entry: LegendEntry) -> float:
    widths = [KEY_TEXT * text_width(row) for row in (entry.text, *entry.rest)]
    return 0.92 * max(widths + [NOTE_TEXT * text_width(row) for row in entry.notes])
