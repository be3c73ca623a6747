"""How large a legend is, and how a picture makes way for it."""

from collections.abc import Sequence

from wassvar.pictures.primitives.figure import Figure, LegendEntry, Margins, Size
from wassvar.pictures.primitives.text import text_width

KEY_TEXT = 12.0
NOTE_TEXT = 10.5
LEAST_SCALE = 0.66
TOP, INDENT = 18.0, 34.0
"""The pixel at which the first row's text begins."""
ROW, SUBROW = 18.0, 14.0

_USUAL_WIDTH = 0.92
"""Of text, over the estimate of `text_width`."""

_WIDTH_SHARE = 0.3
_FULL_WIDTH = 640.0


def entry_height(entry: LegendEntry) -> float:
    """At full scale."""
    return ROW + SUBROW * (len(entry.rest) + len(entry.notes))


def legend_scale(entries: Sequence[LegendEntry], size: Size) -> float:
    """The factor by which a legend shrinks in a view of this size, if it is long or the view narrow."""
    scale = min((size[1] - TOP) / sum(map(entry_height, entries)), size[0] / _FULL_WIDTH)
    if widths := [_entry_width(entry) for entry in entries if entry.notes]:
        scale = min(scale, _WIDTH_SHARE * size[0] / max(widths))
    return min(max(scale, LEAST_SCALE), 1.0)


def places_in_rows(entries: Sequence[LegendEntry], width: float) -> list[tuple[float, int]]:
    """For a legend beneath the picture: the pixel at which each entry's text begins, and its row."""
    places, x, row = [], INDENT, 0
    for entry in entries:
        if x > INDENT and x + _entry_width(entry) / _USUAL_WIDTH > width:
            x, row = INDENT, row + 1
        places.append((x, row))
        x += _entry_width(entry) / _USUAL_WIDTH + INDENT - 4
    return places


def margins_with_legend(figure: Figure, size: Size) -> Margins:
    """The frame's margins in a view of this size, widened where the legend needs the room."""
    left, top, right, bottom = margins = figure.frame.cramped_margins(size[0]) or figure.frame.margins
    if figure.legend and figure.legend_below:
        return left, top, right, bottom + ROW * (places_in_rows(figure.legend, size[0])[-1][1] + 1) + 4
    return (
        _margins_beside_legend(figure, size) if figure.legend and figure.frame.taper is not None else margins
    )


def _margins_beside_legend(figure: Figure, size: Size) -> Margins:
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
    return _USUAL_WIDTH * max(widths + [NOTE_TEXT * text_width(row) for row in entry.notes])
