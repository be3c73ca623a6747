"""The metric as a graph on the states, with each distance written on its edge."""

from itertools import combinations

import numpy as np

from wassvar.base.arrays import FloatArray
from wassvar.models.constants import number_text
from wassvar.pictures.figure_input import FigureInput
from wassvar.pictures.primitives.figure import Figure, Frame, Label, Lines, Markers
from wassvar.pictures.primitives.parts import Part, assemble
from wassvar.pictures.primitives.space import as_point
from wassvar.pictures.primitives.text import plain, short_names
from wassvar.pictures.primitives.theme import mixed
from wassvar.pictures.table.layout import neighbours
from wassvar.scene import Scene

MOST_STATES = 6
"""With more, the distances cannot all be written legibly."""


def handles(scene: Scene) -> dict[tuple[int, int], FloatArray]:
    """For each pair of states, where its distance is written. Diagonals that cross keep theirs apart."""
    corners, places = _corners(scene), {}
    for i, j in combinations(range(scene.size), 2):
        through_centre = np.abs(corners[i] + corners[j]).max() < 1e-9
        places[i, j] = corners[i] + (0.3 if through_centre else 0.5) * (corners[j] - corners[i])
    return places


def metric_figure(inputs: FigureInput) -> Figure:
    """The graph. An edge is dashed if a detour is as short, and red if one is shorter."""
    theme, metric = inputs.theme, inputs.scene.metric
    corners, direct, d = _corners(inputs.scene), neighbours(metric), metric.array
    parts: list[Part] = []
    for (i, j), at in handles(inputs.scene).items():
        broken = d[i, j] > (d[i] + d[j]).min() * (1 + 1e-12)
        colour = theme.mu if broken else mixed(theme.background, theme.muted, 0.7)
        width, dashed = (1.6, False) if (i, j) in direct else (1.0, True)
        parts.append(Lines("graph edge", corners[None, [i, j]], colour, width, dashed))
        entry = metric.entries[i][j]
        text = plain(number_text(entry) if entry.denominator <= 100 else f"{float(entry):.3g}")
        ink = theme.mu if broken else theme.accent
        parts.append(Label("distance", text, as_point(at), ink, 13.0, bold=True, halo=theme.background))
    parts.append(Markers("state", corners, theme.ink, 7.0, outline=theme.background))
    for name, corner in zip(short_names(inputs.scene.state_names), corners, strict=True):
        parts.append(
            Label("state", plain(name), as_point(corner), theme.ink, 12.0, away_from=(0.0, 0.0, 0.0), gap=6.0)
        )
    room = np.array([0, 0.05, 0])
    low, high = as_point(corners.min(axis=0) - room), as_point(corners.max(axis=0) + room)
    return assemble(Frame(low, high, margins=(40.0, 24.0, 40.0, 24.0)), theme, parts)


def _corners(scene: Scene) -> FloatArray:
    """Where the states are drawn: clockwise round a circle, and those of a two-row table as that table."""
    n, places = scene.size, np.arange(scene.size)
    if scene.state_labels.shape == (2, n // 2):
        places[n // 2 :] = places[n // 2 :][::-1]
    turns = np.exp(1j * (-np.pi / 2 - np.pi / n - 2 * np.pi * places / n))
    return np.stack([turns.real, turns.imag, np.zeros(n)], axis=1)
