"""W against a constant, and the path of the minimizer in the simplex."""

from itertools import pairwise
from typing import TYPE_CHECKING

import numpy as np

from wassvar.base.arrays import FloatArray
from wassvar.base.caches import cached
from wassvar.models.formulas.names import pretty_name
from wassvar.pictures.figure_input import FigureInput
from wassvar.pictures.parameters.axes import round_top
from wassvar.pictures.plots.axes import Plot
from wassvar.pictures.primitives.cutting import path
from wassvar.pictures.primitives.figure import Figure, LegendEntry, Lines, Markers, Shape
from wassvar.pictures.primitives.parts import Part, boxes
from wassvar.pictures.primitives.space import embed
from wassvar.pictures.primitives.text import W, plain, symbol
from wassvar.pictures.primitives.theme import Theme, faded, mixed
from wassvar.pictures.slow_parts import swept_constant

if TYPE_CHECKING:
    from wassvar.maps.sweep import Sweep

_EVENTS: dict[str, tuple[str, Shape]] = {
    "kink": ("kink", "ring"),
    "jump": ("ν* jumps", "diamond"),
    "step": ("W jumps", "square"),
}


def sweep_figure(inputs: FigureInput) -> Figure:
    """The plot of W against a constant, with the present value marked."""
    theme, constant, sweep = inputs.theme, swept_constant(inputs.scene), inputs.sweep
    sweep = sweep if sweep and sweep.constant.name == constant.name else None
    highest = max(inputs.solution.distance, _highest(sweep) if sweep else 0.0)
    top = round_top(1.05 * highest or inputs.scene.metric.scale)
    plot = Plot(float(constant.low), float(constant.high), top)
    parts = [*_curve(theme, sweep, plot)] if sweep else []
    here = plot.at(float(constant.value), [0.0, inputs.solution.distance])
    parts += [Lines("pointer", here[None], theme.muted, dashed=True)]
    parts += [Markers("present value", here[1:], theme.mu, 9.0, outline=theme.background)]
    parts += [LegendEntry(plain(str(constant)), theme.mu, "disc")] * inputs.standalone
    return plot.figure(inputs, symbol(pretty_name(constant.name)), W, parts)


@cached(2)
def _highest(sweep: "Sweep") -> float:
    return max((sample.distance for sample in sweep.samples if not sample.cause), default=0.0)


@cached(2)
def _curve(theme: Theme, sweep: "Sweep", plot: Plot) -> list[Part]:
    runs = [plot.at([float(s.value) for s in run], [s.distance for s in run]) for run in sweep.runs()]
    parts: list[Part] = [Lines("distance", path(run), theme.model, 2.2) for run in runs if len(run) > 1]
    half = 0.5 / max(len(sweep.samples) - 1, 1)
    empty = plot.at([float(s.value) for s in sweep.samples if s.cause], 0.0)[:, 0]
    if len(empty):
        colour = mixed(theme.background, theme.muted, 0.2)
        extents = np.stack([empty - half, 0 * empty, empty + half, 0 * empty + 1], axis=1).clip(0, 1)
        parts += [boxes("no answer", extents, colour), LegendEntry(plain("no answer"), colour)]
    for kind, (words, shape) in _EVENTS.items():
        sides = [side for event in sweep.events if event.kind == kind for side in (event.before, event.after)]
        if sides:
            places = plot.at([float(side.value) for side in sides], [side.distance for side in sides])
            parts.append(Markers(kind, places, theme.ink, 9.0, shape))
            parts.append(LegendEntry(plain(words), theme.ink, shape))
    return parts


def minimizer_path(inputs: FigureInput) -> list[Part]:
    """The layer of the simplex that shows where the minimizer goes as the constant changes."""
    strength = inputs.strength("path")
    return list(_path(inputs.sweep, inputs.theme, strength)) if inputs.sweep and strength else []


@cached(2)
def _path(sweep: "Sweep", theme: Theme, strength: float) -> tuple[Part, ...]:
    """Lines from each minimizer to the nearest one at the constant's next value. Jumps are dashed."""

    def links(first: FloatArray, second: FloatArray) -> list[list[FloatArray]]:
        return [[nu, second[np.abs(second - nu).sum(axis=1).argmin()]] for nu in first]

    steps = [(a, b) for run in sweep.runs() for a, b in pairwise(run) if not (a.continuum or b.continuum)]
    leaps = [(event.before, event.after) for event in sweep.events if event.kind in ("jump", "step")]
    colour, parts = faded(theme.likelihood, strength), []
    for style, pairs, width in (("minimizer path", steps, 2.4), ("minimizer jump", leaps, 1.2)):
        if segments := [link for a, b in pairs for link in links(a.nus, b.nus)]:
            parts.append(Lines(style, embed(np.array(segments)), colour, width, pairs is leaps, xray=0.6))
    return tuple(parts)
