"""μ as bars, with a minimizer drawn over them. Bar k spans x from k to k + 1, and y is the mass."""

from dataclasses import replace
from functools import lru_cache

import numpy as np

from wassvar.pictures.figure_input import FigureInput
from wassvar.pictures.parameters.axes import left_axis, round_top, tick_room, value_ticks
from wassvar.pictures.primitives.figure import Figure, Frame, Label, Lines, Run
from wassvar.pictures.primitives.parts import Part, assemble, boxes
from wassvar.pictures.primitives.text import MU, name_lines, plain, text_width
from wassvar.pictures.primitives.theme import Theme, mixed
from wassvar.pictures.simplex.points import minimizer_marks, minimizer_name

_NAME_SIZE = 11.5
_INSET = 0.16


def bars_figure(inputs: FigureInput) -> Figure:
    """A stroke joins each bar's top to the minimizer's mass: what the plan has to add or take away."""
    theme, mu, minimizer = inputs.theme, inputs.solution.mu_array, inputs.minimizer
    nu = mu if minimizer is None else minimizer.nu
    top = inputs.bar_top or min(round_top(1.12 * float(max(mu.max(), nu.max()))), 1.0)
    frame, axes = _axes(theme, inputs.scene.state_names, top)
    left, zero = np.arange(len(mu)) + _INSET, np.zeros(len(mu))
    right, middle = left + 1 - 2 * _INSET, left + 0.5 - _INSET
    parts = [
        *axes,
        boxes("bar", np.array([left, zero, right, mu]).T, mixed(theme.background, theme.mu, 0.3)),
        Lines("mu", np.array([[left, mu, zero], [right, mu, zero]]).transpose(2, 0, 1), theme.mu, 3.0),
    ]
    if minimizer is not None:
        gaps = np.array([[middle, mu, zero], [middle, np.minimum(nu, top), zero]]).transpose(2, 0, 1)
        parts.append(Lines("gap", gaps, theme.ink, 1.0))
        parts += minimizer_marks(inputs, [gaps[:, 1]], None)
        name = minimizer_name(inputs, min(inputs.highlight.minimizer, len(inputs.solution.minimizers) - 1))
        key = (Run("◆ " if inputs.solution.complete else "◇ "), *name)
        parts.append(Label("key", key, (len(mu), top, 0.0), theme.ink, 13.0, (1.0, 1.0), (0.0, -8.0)))
    if (pointed := inputs.highlight.hovered_point) is not None:
        levels = np.minimum(pointed, top)
        strokes = np.array([[left, levels, zero], [right, levels, zero]]).transpose(2, 0, 1)
        parts.append(Lines("pointer", strokes, theme.accent, 2.0))
    return assemble(frame, theme, parts)


@lru_cache(maxsize=8)
def _axes(theme: Theme, names: tuple[str, ...], top: float) -> tuple[Frame, tuple[Part, ...]]:
    n, marks, rows = len(names), value_ticks(top), [name_lines(name, 8) for name in names]
    parts = left_axis(theme, marks, plain("mass"), top, n)
    parts.append(Label("key", (Run("■ "), *MU), (n, top, 0.0), theme.mu, 13.0, (1.0, 1.0), (-52.0, -8.0)))
    for k, lines in enumerate(rows):
        for place, line in enumerate(lines):
            at, offset = (k + 0.5, 0.0, 0.0), (0.0, 7.0 + 1.15 * _NAME_SIZE * place)
            label = Label(
                "state", plain(line), at, theme.ink, _NAME_SIZE, (0.5, 0.0), offset, room=(0.94, top)
            )
            parts.append(replace(label, brief=plain(line[:3] + ".")) if len(line) > 4 else label)
    margins = (tick_room(marks), 28.0, 14.0, 12 + 1.15 * _NAME_SIZE * max(map(len, rows)))
    needed = (
        margins[0] + margins[2] + 10.0 * n * max(text_width(plain(line)) for lines in rows for line in lines)
    )
    frame = Frame((0.0, 0.0, 0.0), (n, top, 0.0), stretch=True, margins=margins, cramped=(needed, margins))
    return frame, tuple(parts)
