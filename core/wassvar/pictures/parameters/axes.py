"""Axes with ticks and titles, in the plane and in space."""

import math
from functools import lru_cache

import numpy as np

from wassvar.pictures.primitives.figure import Label, Lines, Point, Text
from wassvar.pictures.primitives.parts import Part
from wassvar.pictures.primitives.text import plain, text_width, ticks
from wassvar.pictures.primitives.theme import Theme, faded

TICK_SIZE, TITLE_SIZE = 11.0, 14.0
UNIT_TICKS = ((0.0, "0"), (0.25, "0.25"), (0.5, "0.5"), (0.75, "0.75"), (1.0, "1"))

Ticks = tuple[tuple[float, str], ...]


def round_top(value: float) -> float:
    """A round number just above a positive value: a scale up to it seldom changes in a drag."""
    power = 10.0 ** math.floor(math.log10(value))
    return float(
        next(k * power for k in (1, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10, 15) if k * power >= value * 0.999)
    )


def value_ticks(top: float) -> Ticks:
    """From 0 to `top`."""
    return tuple(ticks(0.0, top, 5))


def tick_room(marks: Ticks) -> float:
    """The pixels that the captions of a vertical axis take."""
    return 12 + TICK_SIZE * max(3.0, *(text_width(plain(caption)) for _, caption in marks))


def left_axis(theme: Theme, marks: Ticks, title: Text, top: float, right: float) -> list[Part]:
    """Captions left of x = 0, a title above them, and rules across to `right`."""
    rules = np.array([[(0.0, y, 0.0), (right, y, 0.0)] for y, _ in marks])
    parts: list[Part] = [Lines("grid", rules[1:], faded(theme.muted, 0.22), 1.0)]
    parts.append(Lines("axis", rules[:1], theme.muted, 1.0))
    parts.append(Label("axis title", title, (0.0, top, 0.0), theme.ink, 13.0, (0.0, 1.0), (-22.0, -8.0)))
    return parts + [
        Label(
            "tick", plain(text), (0.0, y, 0.0), theme.muted, TICK_SIZE, (1.0, 0.5), (-6.0, 0.0), optional=True
        )
        for y, text in marks
    ]


def bottom_axis(theme: Theme, title: Text, marks: Ticks = UNIT_TICKS[::2], drop: float = 15.0) -> list[Part]:
    """Captions below y = 0, and a title `drop` pixels below it."""
    parts: list[Part] = [
        Label("axis title", title, (0.5, 0.0, 0.0), theme.ink, TITLE_SIZE, (0.5, 0.0), (0.0, drop))
    ]
    return parts + [
        Label(
            "tick",
            plain(text),
            (x, 0.0, 0.0),
            theme.muted,
            TICK_SIZE,
            (0.5, 0.0),
            (0.0, 4.0),
            optional=x % 0.5 > 0,
        )
        for x, text in marks
    ]


@lru_cache(maxsize=8)
def box_axes(
    theme: Theme, titles: tuple[Text, ...], rising: Ticks, height: float, *, hiding: bool
) -> tuple[Part, ...]:
    """A floor over the unit square and an upright axis, with ticks by height. Meshes may be `hiding` them."""
    floor = [[(t, 0.0, 0.0), (t, 1.0, 0.0)] for t, _ in UNIT_TICKS]
    floor += [[(0.0, t, 0.0), (1.0, t, 0.0)] for t, _ in UNIT_TICKS]
    axes = [[(0, 0, 0), (1, 0, 0)], [(1, 0, 0), (1, 1, 0)], [(0, 0, 0), (0, 0, height)]]
    dashes = [[(t, 0.0, 0.0), (t, -0.02, 0.0)] for t, _ in UNIT_TICKS]
    dashes += [[(1.0, t, 0.0), (1.02, t, 0.0)] for t, _ in UNIT_TICKS]
    dashes += [[(0.0, 0.0, z), (-0.014, -0.014, z)] for z, _ in rising]

    def label(style: str, text: Text, at: Point, inside: Point, gap: float) -> Label:
        title = style == "axis title"
        colour, size = (theme.ink, TITLE_SIZE) if title else (theme.muted, TICK_SIZE)
        places = np.array([[at] * 3]) if hiding else None
        return Label(
            style, text, at, colour, size, away_from=inside, gap=gap, places=places, optional=not title
        )

    parts: list[Part] = [
        Lines("grid", np.array(floor), faded(theme.muted, 0.28), 0.8),
        Lines("axis", np.array([*axes, *dashes]), theme.muted, 1.0),
        label("axis title", titles[0], (0.5, -0.02, 0.0), (0.5, 1.0, 0.0), 26.0),
        label("axis title", titles[1], (1.02, 0.5, 0.0), (0.0, 0.5, 0.0), 26.0),
        label("axis title", titles[2], (0.0, 0.0, height), (0.0, 0.0, 0.0), 9.0),
    ]
    for t, text in UNIT_TICKS[::2]:
        parts.append(label("tick", plain(text), (t, -0.02, 0.0), (t, 1.0, 0.0), 3.0))
        parts.append(label("tick", plain(text), (1.02, t, 0.0), (0.0, t, 0.0), 3.0))
    parts += [label("tick", plain(text), (-0.014, -0.014, z), (0.5, 0.5, z), 4.0) for z, text in rising[1:]]
    return tuple(parts)
