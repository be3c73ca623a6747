"""The lines and markers of a figure as they appear on the screen, for every format but OpenGL.

They are drawn over the meshes, with the hidden parts cut away and those behind glass made fainter.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from wassvar.base.arrays import BoolArray, FloatArray, IntArray
from wassvar.pictures.layout.inset import place_inset
from wassvar.pictures.layout.placement import Swatch
from wassvar.pictures.primitives.camera import Projection
from wassvar.pictures.primitives.figure import Box, Colour, Figure, Markers, Shape
from wassvar.pictures.primitives.theme import faded
from wassvar.pictures.writers.screen.occlusion import common_interval, hidden_points, stretches
from wassvar.pictures.writers.screen.triangles import Triangles, clearance, to_screen

DASH, GAP = 5.0, 4.0

SHADES = 8
"""The number of steps in which glass fades a line."""


@dataclass(frozen=True, eq=False)
class Stroke:
    """Polylines drawn with one pen."""

    style: str
    points: FloatArray  # (p, 2)
    starts: BoolArray  # (p,): where the pen is put down afresh
    colour: Colour
    width: float
    dashed: bool = False

    @property
    def round_ends(self) -> bool:
        """Faint strokes end square, or they would show a bead wherever two of them meet."""
        return self.colour[3] > 0.97 and not self.dashed

    def polylines(self) -> list[FloatArray]:
        """Each polyline as (p, 2)."""
        return np.split(self.points, np.flatnonzero(self.starts)[1:])


@dataclass(frozen=True)
class Dot:
    """A circle or a regular polygon: filled, or outlined if it has a width."""

    style: str
    x: float
    y: float
    shape: Shape
    radius: float  # from the centre to the sides
    colour: Colour
    width: float = 0.0

    def corners(self) -> list[tuple[float, float]]:
        """The polygon's corners; none for a circle."""
        x, y, r, far = self.x, self.y, self.radius, self.radius * math.sqrt(2)
        if self.shape == "diamond":
            return [(x - far, y), (x, y - far), (x + far, y), (x, y + far)]
        return (
            [(x - r, y - r), (x + r, y - r), (x + r, y + r), (x - r, y + r)] if self.shape == "square" else []
        )


Mark = Stroke | Dot


def screen_marks(figure: Figure, projection: Projection, triangles: Triangles | None) -> list[Mark]:
    """The lines and markers in the order of drawing, less what these triangles or the inset hide."""
    if figure.frame.flat or not triangles:
        triangles = None
    marks: list[Mark] = list(_strokes(figure, projection, triangles)) if figure.lines else []
    for markers in figure.markers:
        marks.extend(_dots(markers, figure, projection, triangles))
    if inset := place_inset(figure, projection):
        return [mark for mark in marks if not (isinstance(mark, Dot) and inset.covers(mark.x, mark.y))]
    return marks


def swatch_mark(swatch: Swatch) -> Mark:
    """The symbol of a legend's row."""
    symbol, colour = swatch.entry.symbol, swatch.entry.colour
    if symbol == "line" or symbol == "dashes":
        points = np.array([[swatch.x - 7.5, swatch.y], [swatch.x + 7.5, swatch.y]])
        return Stroke("key line", points, np.array([True, False]), colour, 2.0, symbol == "dashes")
    return _symbol("key symbol", swatch.x, swatch.y, symbol, 10.0, colour, None)[0]


def _strokes(figure: Figure, projection: Projection, triangles: Triangles | None) -> Iterator[Stroke]:
    """The visible parts of all lines. They are cut together, since numpy's cost is in the number of calls."""
    counts = [len(lines.segments) for lines in figure.lines]
    segments, source = _in_view(
        np.concatenate([lines.segments for lines in figure.lines]), figure, projection
    )
    fade = None
    if triangles is not None and len(segments):
        manners = np.repeat([(lines.xray, lines.dashed) for lines in figure.lines], counts, axis=0)[source]
        segments, part_of, fade = _fade(segments, manners[:, 0], manners[:, 1], triangles)
        source = source[part_of]
    firsts = np.cumsum([0, *counts])
    ends = np.searchsorted(source, firsts).tolist()
    for lines, first, start, stop in zip(figure.lines, firsts, ends, ends[1:], strict=False):
        own = segments[start:stop, :, :2]
        if fade is None and isinstance(lines.colour, tuple):
            groups = [(lines.colour, own)]
        else:
            colours = np.broadcast_to(lines.colour, (len(lines.segments), 4))[source[start:stop] - first]
            colours[:, 3] *= 1.0 if fade is None else fade[start:stop]
            codes = (colours * 255 + 0.5).astype(np.int64) @ (1, 1 << 8, 1 << 16, 1 << 24)
            kinds = np.unique(codes, return_index=True)[1]
            groups = [(as_colour(colours[kind]), own[codes == codes[kind]]) for kind in kinds]
        for colour, chosen in groups:
            if colour[3] > 0.01 and len(chosen):
                yield Stroke(lines.style, *_joined(chosen), colour, lines.width, lines.dashed)


def _in_view(segments: FloatArray, figure: Figure, projection: Projection) -> tuple[FloatArray, IntArray]:
    """The parts of segments that are on the screen, and the index of the segment that each is from."""
    source = np.arange(len(segments))
    if not figure.frame.flat:
        segments, kept = _clip(segments, clearance(segments, projection).T[None])
        source = source[kept]
    segments = to_screen(segments.reshape(-1, 3), figure, projection).reshape(-1, 2, 3)
    (x, y, _), (width, height) = segments.T, projection.size
    segments, kept = _clip(segments, np.stack([x, y, width - x, height - y]) + 10)
    if inset := place_inset(figure, projection):
        segments, part_of = _outside(segments, inset.box)
        return segments, source[kept][part_of]
    return segments, source[kept]


def _outside(segments: FloatArray, box: Box) -> tuple[FloatArray, IntArray]:
    """The parts of segments that lie outside a box, and the index of the segment that each is from."""
    (x, y, _), (left, top, width, height) = segments.T, box
    enter, leave = common_interval(np.stack([x - left, y - top, left + width - x, top + height - y]))
    missing = enter >= leave
    enter[missing] = leave[missing] = 1.0
    spans = np.stack([np.zeros(len(segments)), enter, leave, np.ones(len(segments))], axis=1).reshape(-1, 2)
    (kept,) = (spans[:, 0] < spans[:, 1]).nonzero()
    return _between(segments[kept // 2], *spans[kept].T), kept // 2


def as_colour(channels: FloatArray) -> Colour:
    """An array of four as a colour."""
    red, green, blue, alpha = channels.tolist()
    return (red, green, blue, alpha)


def _clip(segments: FloatArray, values: FloatArray) -> tuple[FloatArray, BoolArray | slice]:
    """The parts of segments where functions with these (functions, 2, s) values are all positive."""
    if (values > 0).all():
        return segments, slice(None)
    start, stop = common_interval(values)
    kept = start < stop
    return _between(segments[kept], start[kept], stop[kept]), kept


def _between(segments: FloatArray, start: FloatArray, stop: FloatArray) -> FloatArray:
    shares = np.stack([start, stop], axis=1)[..., None]
    return np.asarray(segments[:, :1] * (1 - shares) + segments[:, 1:] * shares)


def _fade(
    segments: FloatArray, xray: FloatArray, dashed: FloatArray, triangles: Triangles
) -> tuple[FloatArray, IntArray, FloatArray]:
    """Cut the segments where their strength changes: the parts, the segment of each, and its strength."""
    parts = stretches(segments, triangles)
    steps = np.where(dashed[parts.segment], 2, SHADES)  # each cut starts the dashes again
    passing = np.where(parts.hidden, 0.0, np.round(parts.passing * steps + 1e-6) / steps)
    fade = np.maximum(passing, xray[parts.segment])
    changes = (parts.segment[1:] != parts.segment[:-1]) | (fade[1:] != fade[:-1])
    first, last = np.flatnonzero(np.append(True, changes)), np.flatnonzero(np.append(changes, True))
    source = parts.segment[first]
    return _between(segments[source], parts.start[first], parts.stop[last]), source, fade[first]


def _joined(segments: FloatArray) -> tuple[FloatArray, BoolArray]:
    """Segments as polylines, joined wherever one begins at the end of the last."""
    starts = np.zeros((len(segments), 2), dtype=bool)
    jumps = np.abs(segments[1:, 0] - segments[:-1, 1])
    starts[0, 0], starts[1:, 0] = True, jumps[:, 0] + jumps[:, 1] > 1e-3
    needed = starts | (False, True)
    return segments[needed], starts[needed]


def _dots(
    markers: Markers, figure: Figure, projection: Projection, triangles: Triangles | None
) -> Iterator[Dot]:
    ahead = clearance(markers.positions, projection) > 0
    points = to_screen(markers.positions[ahead], figure, projection)
    colours = np.broadcast_to(markers.colour, (len(ahead), 4))[ahead]
    fades = np.ones(len(points))
    if triangles is not None and markers.xray < 1 and len(points):
        # A marker is a small ball, so that one on a surface is not half sunk in it.
        fades[hidden_points(points - (0, 0, markers.size / 2), triangles)] = markers.xray
    (width, height), size = projection.size, markers.size
    for (x, y, _), colour, fade in zip(points.tolist(), colours, fades.tolist(), strict=True):
        if fade > 0 and -size < x < width + size and -size < y < height + size:
            outline = None if markers.outline is None else faded(markers.outline, fade)
            yield from _symbol(
                markers.style, x, y, markers.shape, size, faded(as_colour(colour), fade), outline
            )


def _symbol(
    style: str, x: float, y: float, shape: Shape, size: float, colour: Colour, outline: Colour | None
) -> list[Dot]:
    radius = size / (2 * math.sqrt(2) if shape == "diamond" else 2)
    if shape == "ring":
        symbol, band = Dot(style, x, y, shape, radius - 0.8, colour, 1.6), (radius - 0.8, 3.6)
    else:
        symbol, band = Dot(style, x, y, shape, radius, colour), (radius + 0.6, 1.8)
    if outline is None:
        return [symbol]
    return [Dot(f"{style} outline", x, y, shape, band[0], outline, band[1]), symbol]
