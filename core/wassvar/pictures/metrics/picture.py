"""The map of all metrics: W or the plan in force over a plane of metrics, with the secondary fan."""

from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from wassvar.base.arrays import IntArray
from wassvar.base.caches import cached
from wassvar.maps.metrics.planes import MetricPlane, metric_plane
from wassvar.models.formulas.names import pretty_name
from wassvar.pictures.figure_input import FigureInput
from wassvar.pictures.layout.placement import BAR_MARGIN
from wassvar.pictures.parameters.axes import TICK_SIZE, round_top
from wassvar.pictures.primitives.cutting import path
from wassvar.pictures.primitives.figure import (
    ColourBar,
    ColourMap,
    Figure,
    Frame,
    Label,
    LegendEntry,
    Lines,
    Markers,
    Mesh,
)
from wassvar.pictures.primitives.parts import Part, assemble
from wassvar.pictures.primitives.space import as_point
from wassvar.pictures.primitives.text import W, plain, short_names, symbol, ticks
from wassvar.pictures.primitives.theme import Theme, mixed
from wassvar.polynomials.expression import Symbol
from wassvar.polynomials.notation import text

if TYPE_CHECKING:
    from wassvar.maps.metrics.charting import MetricMap

_MOST_NAMED = 8


def metrics_figure(inputs: FigureInput) -> Figure:
    """The map of metrics with the present d marked. Until the map is computed, only d is shown."""
    theme, scene, chart, plane = inputs.theme, inputs.scene, inputs.metric_map, metric_plane(inputs.scene)
    assert plane is not None
    by_distance, parts = scene.appearance.map_colouring == "distance", list[Part]()
    if chart is not None:
        parts += _chart(chart, theme, scene.state_names, by_distance)
        parts = [replace(p, mark=inputs.solution.distance) if isinstance(p, ColourBar) else p for p in parts]
    parts += _square(theme, plane) if plane.constants else _triangle(theme, plane)
    place = np.array(plane.place_of(scene), dtype=float)
    here = plane.embed(place)
    parts.append(Markers("metric", here[None], theme.mu, 12.0, outline=theme.background))
    name = Label("metric", symbol("d"), as_point(here), theme.mu, 16.0, (0.0, 1.0), (7.0, -4.0))
    parts.append(replace(name, halo=theme.background))
    high = (1.0, 1.0 if plane.constants else 3**0.5 / 2, 0.0)
    frame = Frame((0.0, 0.0, 0.0), high, margins=(56.0, 30.0, BAR_MARGIN if by_distance else 56.0, 70.0))
    figure = assemble(frame, theme, parts, key=inputs.strength("key") > 0)
    walls = [wall for wall in chart.walls if wall.height(scene.metric) == 0] if chart else []
    flips = " and ".join(binomial_text(wall.cycle) for wall in walls if wall.distance_to(place) < 0.01)
    caption = f"d is on a wall: the initial term of {flips} flips." if flips else ""
    return replace(figure, caption=caption, legend_below=True)


def binomial_text(cycle: IntArray) -> str:
    """The binomial of a cycle in the entries of the plan.

    >>> binomial_text(np.array([[1, -1], [-1, 1]]))
    'y₁₁y₂₂ − y₁₂y₂₁'
    """
    terms = (np.argwhere(cycle == sign) + 1 for sign in (1, -1))
    return " − ".join("".join(text(Symbol("y", f"{i}{j}")) for i, j in term) for term in terms)


@cached(2)
def _chart(chart: "MetricMap", theme: Theme, states: tuple[str, ...], by_distance: bool) -> tuple[Part, ...]:
    vertices, parts, names = chart.plane.embed(chart.places), list[Part](), short_names(states)
    if by_distance:
        colours = ColourMap(theme.heat, 0.0, round_top(float(chart.distances.max()) or 1.0))
        parts += [
            Mesh("distance", vertices, chart.triangles, values=chart.distances, colour_map=colours),
            ColourBar(W, colours),
        ]
    for region, plans in enumerate(() if by_distance else chart.moves):
        colour = mixed(theme.cell(region + 1), theme.background, 0.3)
        parts.append(Mesh(f"region {region + 1}", vertices, chart.triangles[chart.regions == region], colour))
        words = " or ".join(
            ", ".join(f"{names[j]}→{names[i]}" for i, j in moves) for moves in sorted(plans)[:2]
        )
        parts += [LegendEntry(plain(words or "no move"), colour)] * (region < _MOST_NAMED)
    walls = np.concatenate([np.empty((0, 2, 2)), *(wall.segments for wall in chart.walls)])
    for style, words, segments, colour, width in (
        ("plan border", "the plan changes", chart.borders, mixed(theme.background, theme.muted, 0.25), 1.2),
        ("fan wall", "wall of the secondary fan", walls, theme.ink, 1.1),
        ("minimizer jump", "ν* jumps", chart.jumps, theme.contact, 2.6),
    ):
        if len(segments):
            parts += [
                Lines(style, chart.plane.embed(segments), colour, width),
                LegendEntry(plain(words), colour, "line"),
            ]
    return tuple(parts)


def _triangle(theme: Theme, plane: MetricPlane) -> list[Part]:
    """The outline of all 3×3 matrices d up to scale. At a corner only one distance is not zero."""
    corners = plane.embed(np.array([(0.0, 0.0), (1.0, 0.0), (0.0, 1.0)]))
    middle = as_point(corners.mean(axis=0))
    parts: list[Part] = [Lines("outline", path(corners, closed=True), theme.ink, 1.3)]
    for corner, pair in zip(corners, ("12", "13", "23"), strict=True):
        parts.append(
            Label("axis title", symbol("d", pair), as_point(corner), theme.ink, 15.0, away_from=middle)
        )
    return parts


def _square(theme: Theme, plane: MetricPlane) -> list[Part]:
    """The outline and the axes of a plane spanned by two constants."""
    corners = plane.embed(np.array([(0.0, 0.0), (1.0, 0.0), (1.0, 1.0), (0.0, 1.0)]))
    parts: list[Part] = [Lines("outline", path(corners, closed=True), theme.ink, 1.3)]
    for axis, constant in enumerate(plane.constants):
        low, high = float(constant.low), float(constant.high)
        title = symbol(pretty_name(constant.name))
        marks = [((x - low) / (high - low), plain(tick), TICK_SIZE, 5.0) for x, tick in ticks(low, high, 5)]
        for share, words, size, gap in [*marks, (0.5, title, 15.0, 32.0 if axis else 18.0)]:
            ink = theme.ink if words is title else theme.muted
            if axis:
                parts.append(Label("tick", words, (0.0, share, 0.0), ink, size, (1.0, 0.5), (-gap, 0.0)))
            else:
                parts.append(Label("tick", words, (share, 0.0, 0.0), ink, size, (0.5, 0.0), (0.0, gap)))
    return parts
