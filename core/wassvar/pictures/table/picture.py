"""Each cell with its observed and its fitted count, coloured by the difference, under the plan's arrows."""

from collections import defaultdict
from dataclasses import replace

import numpy as np

from wassvar.base.arrays import FloatArray
from wassvar.base.tolerances import SUPPORT_TOLERANCE
from wassvar.pictures.figure_input import FigureInput
from wassvar.pictures.primitives.figure import Colour, Figure, Label, LegendEntry, Mesh, Run
from wassvar.pictures.primitives.parts import Part, assemble, boxes
from wassvar.pictures.primitives.text import number, plain
from wassvar.pictures.primitives.theme import Theme, mixed
from wassvar.pictures.table.arrows import arrows
from wassvar.pictures.table.layout import WIDTH, Layout, edge_lines, layout_of
from wassvar.transport.metric import Metric

_SIDES = 32


def table_figure(inputs: FigureInput) -> Figure:
    """Counts where the sample size is known, and else probabilities."""
    theme, scene, minimizer = inputs.theme, inputs.scene, inputs.minimizer
    layout, mu, size = layout_of(scene, theme), inputs.solution.mu_array, scene.sample_size
    nu = mu if minimizer is None else minimizer.nu
    largest = max(float(np.abs(mu - nu).max()), SUPPORT_TOLERANCE)
    shades = [_shade(theme, round(each / largest, 2)) for each in (mu - nu).tolist()]
    parts = [*_cells(layout, np.array(shades)), *layout.parts]
    moves = {} if minimizer is None else steps_of(scene.metric, minimizer.plan)
    parts += edge_lines(layout, frozenset(moves), theme)
    ink = mixed(theme.ink, theme.background, 0.1 if inputs.solution.complete else 0.45)
    halos: list[Colour | None] = [None] * len(mu)
    if moves:
        parts.append(mesh := arrows(layout, moves, ink))
        gaps = np.abs(mesh.vertices[:, None, :2] - layout.centres).max(axis=2).min(axis=0)
        halos = [shade if gap < 0.3 else None for shade, gap in zip(shades, gaps.tolist(), strict=True)]
    rows = [(mu, theme.ink, 15.0), (nu, mixed(theme.muted, theme.ink, 0.35), 12.0)]
    compared = inputs.likelihood if inputs.strength("likelihood") else None
    if compared is not None and compared.mu == inputs.solution.mu:
        rows.append((compared.estimate.nu, theme.likelihood, 12.0))
    heights = (0.13, -0.16) if len(rows) == 2 else (0.22, -0.02, -0.25)
    for (masses, colour, text_size), rise in zip(rows, heights, strict=True):
        room = (0.62 * WIDTH, 0.024 * text_size * (1.0 if len(rows) == 2 else 0.85))
        for (x, y), mass, halo in zip(layout.centres.tolist(), masses.tolist(), halos, strict=True):
            text = plain(_amount(mass, size, observed=masses is mu))
            parts.append(
                Label(
                    "count",
                    text,
                    (x, y + rise, 0.0),
                    colour,
                    text_size,
                    bold=masses is mu,
                    halo=halo,
                    room=room,
                )
            )
    parts += [
        LegendEntry(plain("more than fitted"), _shade(theme, 0.7)),
        LegendEntry(plain("less"), _shade(theme, -0.7)),
    ]
    if moves:
        widest = _amount(max(moves.values()), size, observed=False)
        parts.append(LegendEntry(plain(f"mass that moves, up to {widest}"), ink, "line"))
    parts += [LegendEntry(plain("likelihood fit"), theme.likelihood, "disc")] * (len(rows) == 3)
    figure = assemble(layout.frame, theme, parts, key=inputs.strength("key") > 0)
    relation = "=" if inputs.solution.complete else "≤"
    words = f"Observed above fitted. W {relation} {number(inputs.solution.distance)}" + (
        f", N = {size:,}." if size else "."
    )
    return replace(
        figure,
        legend=(*figure.legend, LegendEntry((Run(words),), theme.background)) if figure.legend else (),
        legend_below=True,
    )


def steps_of(metric: Metric, plan: FloatArray) -> dict[tuple[int, int], float]:
    """The mass on each (source, target). A move that may as well pass through other states does so."""
    d, steps = metric.array, defaultdict[tuple[int, int], float](float)
    for target, source in np.argwhere(plan > SUPPORT_TOLERANCE).tolist():
        mass = float(plan[target, source])
        while source != target:
            on_the_way = (np.abs(d[source] + d[target] - d[source, target]) <= 1e-12 * metric.scale) & (
                d[source] > 0
            )
            step = int(np.where(on_the_way, d[source], np.inf).argmin()) if not metric.notes else target
            steps[source, step], source = steps[source, step] + mass, step
    return dict(steps)


def _amount(mass: float, size: int | None, *, observed: bool) -> str:
    if size is None:
        return f"{mass:.3f}".removeprefix("0")
    count = mass * size
    whole = count >= 1000 or (observed and abs(count - round(count)) < 1e-6)
    return f"{count:.3g}" if count >= 1e7 else f"{count:.0f}" if whole else f"{count:.1f}"


def _shade(theme: Theme, excess: float) -> Colour:
    """For an excess from −1 to 1."""
    neutral = mixed(theme.background, theme.grid, 0.45)
    return mixed(neutral, theme.ball if excess > 0 else theme.accent, 0.55 * abs(excess) ** 0.75)


def _cells(layout: Layout, colours: FloatArray) -> list[Part]:
    if layout.is_grid:
        half = np.array([WIDTH, 1.0]) / 2
        extents = np.hstack([layout.centres - half, layout.centres + half])
        return [boxes("cell", extents + np.array([1, 1, -1, -1]) * 0.015, colours)]
    turns = np.exp(2j * np.pi * np.arange(_SIDES) / _SIDES) / 2
    rims = layout.centres[:, None] + np.stack([turns.real, turns.imag], axis=1)
    fan = np.array([(0, k, k + 1) for k in range(1, _SIDES - 1)])
    triangles = (_SIDES * np.arange(len(rims))[:, None, None] + fan).reshape(-1, 3)
    return [
        Mesh("cell", np.pad(rims.reshape(-1, 2), ((0, 0), (0, 1))), triangles, colours.repeat(_SIDES, axis=0))
    ]
