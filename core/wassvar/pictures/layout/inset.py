"""Where a figure's inset goes. A renderer clears its box, and then draws it as it does any figure."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from wassvar.base.arrays import FloatArray
from wassvar.base.caches import cached
from wassvar.pictures.primitives.camera import Projection
from wassvar.pictures.primitives.cutting import path
from wassvar.pictures.primitives.figure import Box, Figure, Label, Lines
from wassvar.pictures.primitives.space import as_point
from wassvar.pictures.primitives.theme import mixed

_SIDES = (96.0, 300.0)
"""The least and the greatest side in pixels. A view with no room for the least has no inset."""

_GAP = 8.0
_BESIDE_BAR = 76.0
_RING = (17.0, 90.0)
"""The least radius of the circle round what is magnified, and that at which it needs no magnifying."""

_CIRCLE = np.array([(math.cos(turn), math.sin(turn)) for turn in np.linspace(0, 2 * math.pi, 33)])
_SQUARE = np.array([(0.0, 0.0), (1.0, 0.0), (1.0, 1.0), (0.0, 1.0), (0.0, 0.0)])


class PlacedInset(NamedTuple):
    """The projection gives pixels of the whole view. The figure includes the border and the title."""

    box: Box
    figure: Figure
    projection: Projection

    def covers(self, x: float, y: float) -> bool:
        """Whether this pixel of the large picture is hidden."""
        left, top, width, height = self.box
        return left <= x <= left + width and top <= y <= top + height


@cached(2)
def place_inset(figure: Figure, projection: Projection) -> PlacedInset | None:
    """None if the figure has no inset, or this view no room or no need for it."""
    inset, (width, height) = figure.inset, projection.size
    if inset is None or (side := round(min(inset.share * min(height, 0.8 * width), _SIDES[1]))) < _SIDES[0]:
        return None
    left, top = round(width - side - (_GAP if figure.colour_bar is None else _BESIDE_BAR)), _GAP
    outlines = []
    if inset.source is not None:
        spot, radius = projection.project(np.array(inset.source))[:2], inset.reach * projection.scale
        if radius > _RING[1] or not (0 <= spot[0] <= width and 0 <= spot[1] <= height):
            return None
        radius = max(radius, _RING[0])
        if spot[0] + radius > left and spot[1] - radius < top + side:
            top = round(height - side - 3 * _GAP)  # or it would hide what it magnifies
        outlines = _ring_and_leader(spot, radius, spot.clip((left, top), (left + side, top + side)))
    box = (left, top, side, side)
    own = Projection.of(inset.figure, inset.camera, projection.size, box)
    pixels = np.concatenate([path((left, top) + side * _SQUARE), *outlines])
    segments = own.unproject(np.concatenate([pixels, np.zeros((len(pixels), 2, 1))], axis=2))
    grey = mixed(figure.ink, figure.background, 0.35)
    border = Lines("inset border", segments, grey, 1.0, xray=1.0)
    title = Label("inset title", inset.title, as_point(segments[0, 0]), grey, 11.0, (0.0, 0.0), (5.0, 3.0))
    labels = (title, *inset.figure.labels) if inset.title else inset.figure.labels
    return PlacedInset(box, replace(inset.figure, lines=(*inset.figure.lines, border), labels=labels), own)


def _ring_and_leader(spot: FloatArray, radius: float, nearest: FloatArray) -> list[FloatArray]:
    """Segments (s, 2, 2): a circle about a pixel, and a line from it to the nearest pixel of the inset."""
    ring, gap = path(spot + radius * _CIRCLE), math.dist(spot, nearest)
    return [ring, np.array([[spot + (nearest - spot) * radius / gap, nearest]])] if gap > radius else [ring]
