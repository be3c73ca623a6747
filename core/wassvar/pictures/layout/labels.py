"""Where a figure's labels go on the screen, so that they cover neither each other nor the markers."""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from wassvar.pictures.layout.sight import in_plain_view
from wassvar.pictures.primitives.camera import Projection
from wassvar.pictures.primitives.figure import Box, Colour, Figure, Label, Point, Size, Text
from wassvar.pictures.primitives.text import text_width

__all__ = ["LINE_HEIGHT", "SMALLEST_TEXT", "Box", "PlacedText", "place_labels"]

LINE_HEIGHT = 1.2
"""The height of a text's box, in font sizes. The baseline is 0.92 font sizes below its top."""

SMALLEST_TEXT = 7.5

_TURNS = tuple(math.radians(degrees) for degrees in (0, 45, -45, 90, -90, 135, -135, 180))
_MOST_OBSTACLES = 12
"""Labels keep off each set of markers that is no larger than this."""


class PlacedText(NamedTuple):
    """Text whose box has its `anchor` at the pixel (x, y). The fields mean what they do in `Label`."""

    style: str
    text: Text
    x: float
    y: float
    colour: Colour
    size: float
    anchor: tuple[float, float]
    angle: float = 0.0
    bold: bool = False
    halo: Colour | None = None


def place_labels(figure: Figure, projection: Projection) -> tuple[PlacedText, ...]:
    """The fixed labels first, then the optional ones where there is room, then those that can dodge."""
    labels = in_plain_view(figure, projection)
    cramped = figure.frame.cramped_margins(projection.size[0]) is not None
    yielding = [label for label in labels if label.dodging or label.optional]
    fixed = [_kept(label, projection, cramped) for label in labels if not (label.dodging or label.optional)]
    placed = [row for rows, _ in fixed for row in rows]
    taken = [*_marker_boxes(figure, projection), *[box for rows, box in fixed if rows]] if yielding else []
    for label in sorted(yielding, key=lambda label: (label.dodging, label.optional)):
        rows, box = _place(label, projection, cramped, taken)
        if rows and not (label.optional and _covered(box, taken)):
            taken.append(box)
            placed += rows
    return tuple(placed)


def _place(
    label: Label, projection: Projection, cramped: bool, taken: Sequence[Box] = ()
) -> tuple[list[PlacedText], Box]:
    """The rows of one label, and the box round them. There are none if it has no room."""
    x, y = projection.pixel(label.position)
    rows = (label.brief,) if cramped and label.brief is not None else (label.text, *label.rest)
    width = max(map(text_width, rows))
    size = label.size if label.room is None else _fitted_size(label, label.room, width, projection)
    extent = (width * size, LINE_HEIGHT * size * len(rows))
    crowded = label.area is not None and _apparent_area(label.area, projection) < 1.2 * math.prod(extent)
    if size < SMALLEST_TEXT or crowded:
        return [], (x, y, 0.0, 0.0)
    bearing = -0.8
    if label.away_from is not None:
        from_x, from_y = projection.pixel(label.away_from)
        if abs(x - from_x) + abs(y - from_y) > 1:
            bearing = math.atan2(y - from_y, x - from_x)
        if label.dodging:
            bearing = _freest_bearing(label, x, y, bearing, extent, taken)
        else:
            bearing = _bearing_in_view(label, x, y, bearing, extent, projection.size)
    x, y, anchor, box = _stand(label, x, y, bearing, extent)
    y -= anchor[1] * (extent[1] - LINE_HEIGHT * size)
    look = (label.colour, size, anchor, label.angle, label.bold, label.halo)
    return [
        PlacedText(label.style, row, x, y + k * LINE_HEIGHT * size, *look) for k, row in enumerate(rows)
    ], box


_kept = lru_cache(maxsize=512)(_place)  # names and ticks are the same objects from one frame to the next


def _marker_boxes(figure: Figure, projection: Projection) -> list[Box]:
    boxes = []
    for markers in figure.markers:
        if len(markers.positions) <= _MOST_OBSTACLES and markers.size > 8:
            side = 0.7 * markers.size
            centres = map(projection.pixel, markers.positions.tolist())
            boxes += [(x - side / 2, y - side / 2, side, side) for x, y in centres]
    return boxes


def _apparent_area(area: Point, projection: Projection) -> float:
    """In pixels, perspective aside."""
    (a, b, c, _), (d, e, f, _) = projection.matrix[:2].tolist()
    facing = area[0] * (b * f - c * e) + area[1] * (c * d - a * f) + area[2] * (a * e - b * d)
    return float(abs(facing)) * projection.size[0] * projection.size[1] / 4


def _fitted_size(label: Label, room: tuple[float, float], width: float, projection: Projection) -> float:
    across, down = abs(projection.to_pixels[0][0]) * room[0], abs(projection.to_pixels[1][1]) * room[1]
    if label.angle == 90:
        across, down = down, across
    return min(label.size, across / max(width, 0.1), down / LINE_HEIGHT)


def _stand(
    label: Label, x: float, y: float, bearing: float, extent: tuple[float, float]
) -> tuple[float, float, tuple[float, float], Box]:
    """The pixel, the anchor and the box of a label whose point is at (x, y)."""
    anchor = label.anchor
    if label.away_from is not None:
        right, down = math.cos(bearing), math.sin(bearing)
        reach = 2 * max(abs(right), abs(down))
        x, y = x + label.gap * right, y + label.gap * down
        anchor = (0.5 - right / reach, 0.5 - down / reach)
    x, y = x + label.offset[0], y + label.offset[1]
    return x, y, anchor, (x - anchor[0] * extent[0], y - anchor[1] * extent[1], *extent)


def _bearing_in_view(label: Label, x: float, y: float, bearing: float, extent: Size, view: Size) -> float:
    """While its point is in view, the label goes round it until the edge of the view does not cut it."""
    for turn in _TURNS[:5] if 0 <= x <= view[0] and 0 <= y <= view[1] else ():
        left, top, width, height = _stand(label, x, y, bearing + turn, extent)[3]
        if 0 <= left <= view[0] - width and 0 <= top <= view[1] - height:
            return bearing + turn
    return bearing


def _freest_bearing(
    label: Label, x: float, y: float, bearing: float, extent: Size, taken: Sequence[Box]
) -> float:
    """The least turn that leaves the label clear, or else the one that covers least."""
    # The label's own marker is kept clear by the gap.
    others = [box for box in taken if abs(box[0] + box[2] / 2 - x) + abs(box[1] + box[3] / 2 - y) > 0.5]
    covered = []
    for turn in _TURNS:
        covered.append(_covered(_stand(label, x, y, bearing + turn, extent)[3], others))
        if not covered[-1]:
            break
    return bearing + _TURNS[covered.index(min(covered))]


def _covered(box: Box, taken: list[Box]) -> float:
    """The area that the box, a little widened, shares with the others."""
    left, top, right, bottom = box[0] - 1, box[1] + 1, box[0] + box[2] + 1, box[1] + box[3] - 1
    return sum(
        [
            (min(right, x + width) - max(left, x)) * (min(bottom, y + height) - max(top, y))
            for x, y, width, height in taken
            if x < right and left < x + width and y < bottom and top < y + height
        ]
    )
