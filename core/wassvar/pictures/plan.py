"""The optimal plan of a minimizer as a table: its rows sum to ν and its columns to μ.

The entry (i, j) fills the unit square with its top left corner at (j, −i).
"""

import math
from functools import lru_cache

import numpy as np

from wassvar.base.arrays import FloatArray
from wassvar.base.tolerances import MASS_TOLERANCE
from wassvar.pictures.figure_input import FigureInput
from wassvar.pictures.primitives.figure import Colour, Figure, Frame, Label, Lines, Mesh, Point, Run, Text
from wassvar.pictures.primitives.parts import Part, assemble, box_edges, boxes
from wassvar.pictures.primitives.text import MU, NU, elided, plain, short_names, text_width
from wassvar.pictures.primitives.theme import Theme, ink_on, mixed
from wassvar.pictures.relief.pieces import MOST_STATES
from wassvar.pictures.simplex.points import minimizer_name

_TEXT = 11.5
_SHADES = 8
_ENTRY_ROOM = (0.88, 1.0)


def plan_figure(inputs: FigureInput) -> Figure:
    """Mass that stays is grey, and mass that moves is blue; the more, the deeper."""
    theme, n, minimizer = inputs.theme, inputs.scene.size, inputs.minimizer
    frame, table = _table(theme, inputs.scene.state_names)
    parts = list(table)
    if minimizer is None:
        return assemble(frame, theme, parts)
    parts += _entries(theme, minimizer.plan, inputs.solution.complete, numbered=n <= 9 or not inputs.draft)
    index = min(inputs.highlight.minimizer, len(inputs.solution.minimizers) - 1)
    parts.append(
        Label("axis title", minimizer_name(inputs, index), (n, 0.0, 0.0), theme.ink, 14, (0, 1), (12, -1))
    )
    if n <= 9 or not inputs.draft:
        for k, (mu, nu) in enumerate(
            zip(inputs.solution.mu_array.tolist(), minimizer.nu.tolist(), strict=True)
        ):
            parts.append(_mass(mu, n, (k + 0.5, -n, 0.0), theme.mu, (0.5, 0.0), (0.0, 3.0), _ENTRY_ROOM))
            parts.append(_mass(nu, n, (n, -k - 0.5, 0.0), theme.ink, (0.0, 0.5), (6.0, 0.0), (n, 1.0)))
    cells = inputs.problem.triangulation.cells if inputs.highlight.cells and n <= MOST_STATES else ()
    for label in inputs.highlight.cells:
        if label <= len(cells):
            rows, columns = np.array(cells[label - 1].support).T
            extents = _squares(rows, columns, 0.06)
            parts.append(
                Lines("marked cell", box_edges(extents), mixed(theme.cell(label), theme.ink, 0.2), 2.4)
            )
    return assemble(frame, theme, parts)


def _entries(theme: Theme, plan: FloatArray, complete: bool, *, numbered: bool) -> list[Part]:
    rows, columns = (plan > MASS_TOLERANCE).nonzero()
    entries = list(zip(rows.tolist(), columns.tolist(), plan[rows, columns].tolist(), strict=True))
    most = max(mass for _, _, mass in entries)
    most_moved = max((mass for i, j, mass in entries if i != j), default=0.0)
    labels: list[Part] = []
    shading = []
    for i, j, mass in entries:
        depth = math.ceil(_SHADES * math.sqrt(mass / (most if i == j else most_moved))) / _SHADES
        colour, ink = _shade(theme, i != j, depth, complete)
        shading.append((i, j, colour))
        if numbered:
            at = (j + 0.5, -i - 0.5, 0.0)
            labels.append(_mass(mass, len(plan), at, ink, (0.5, 0.5), (0.0, 0.0), _ENTRY_ROOM))
    return [_boxes(tuple(shading)), *labels]


@lru_cache(maxsize=8 * _SHADES)
def _shade(theme: Theme, moved: bool, depth: float, complete: bool) -> tuple[Colour, Colour]:
    """The colour of an entry, and that of its number."""
    share = (0.1 + 0.8 * depth if moved else 0.06 + 0.26 * depth) * (1.0 if complete else 0.6)
    colour = mixed(theme.background, theme.accent if moved else theme.muted, share)
    return colour, ink_on(colour)


@lru_cache(maxsize=2)
def _boxes(shading: tuple[tuple[int, int, Colour], ...]) -> Mesh:
    """The same mesh until a shade changes, so that a view need not paint it again."""
    rows, columns, colours = map(np.array, zip(*shading, strict=True))
    return boxes("entry", _squares(rows, columns, 0.0), colours)


def _squares(rows: np.ndarray, columns: np.ndarray, inset: float) -> FloatArray:
    return np.array([columns + inset, -rows - 1 + inset, columns + 1 - inset, -rows - inset]).T


def _mass(
    mass: float,
    states: int,
    at: Point,
    colour: Colour,
    anchor: tuple[float, float],
    offset: tuple[float, float],
    room: tuple[float, float],
) -> Label:
    """A mass to three decimals; one that would round to nothing is not shown as zero."""
    digits = "<.001" if MASS_TOLERANCE < mass < 5e-4 else f"{max(mass, 0.0):.3f}"
    text = plain(digits.removeprefix("0") if states > 4 else digits)
    return Label("mass", text, at, colour, _TEXT, anchor, offset, room=room)


@lru_cache(maxsize=4)
def _table(theme: Theme, names: tuple[str, ...]) -> tuple[Frame, tuple[Part, ...]]:
    n = len(names)
    rows, columns = [plain(elided(name, 21)) for name in names], list(map(plain, short_names(names)))
    widest = max(map(text_width, columns))
    upright = widest * n > 20
    left, least = (12 + _TEXT * max(2.2, *map(text_width, texts)) for texts in (rows, columns))
    top = 8 + _TEXT * (widest if upright else 1.2)
    rules = [[(k, 0.0, 0.0), (k, -n, 0.0)] for k in range(n + 1)] + [
        [(0.0, -k, 0.0), (n, -k, 0.0)] for k in range(n + 1)
    ]
    to_nu: Text = (Run("to "), *NU)
    parts: list[Part] = [
        Lines("grid", np.array(rules), mixed(theme.grid, theme.muted, 0.15), 1.0),
        Label(
            "axis title", (Run("from "), *MU), (n / 2, 0.0, 0.0), theme.mu, 12.0, (0.5, 1.0), (0.0, 4 - top)
        ),
        Label("axis title", to_nu, (0.0, 0.0, 0.0), theme.ink, 12.0, (1.0, 1.0), (-6.0, -3.0)),
        Label("axis title", MU, (0.0, -n, 0.0), theme.mu, 14.0, (1.0, 0.0), (-6.0, 0.0)),
    ]
    for k, (row, column) in enumerate(zip(rows, columns, strict=True)):
        at = (0.0, -k - 0.5, 0.0)
        parts.append(
            Label(
                "state",
                row,
                at,
                theme.muted,
                _TEXT,
                (1.0, 0.5),
                (-6.0, 0.0),
                room=(9.0 * n, 1.15),
                brief=column,
            )
        )
        anchor, angle, room = (
            ((0.0, 0.5), 90.0, (1.15, 9.0 * n)) if upright else ((0.5, 1.0), 0.0, (0.94, 9.0 * n))
        )
        at = (k + 0.5, 0.0, 0.0)
        parts.append(Label("state", column, at, theme.muted, _TEXT, anchor, (0.0, -3.0), angle, room=room))
    others = (top + 14, 48.0, 22.0)
    cramped = (left + 48 + 34 * n, (least, *others))
    frame = Frame(
        (0.0, -n, 0.0), (n, 0.0, 0.0), stretch=True, tallest=1.15, margins=(left, *others), cramped=cramped
    )
    return frame, tuple(parts)
