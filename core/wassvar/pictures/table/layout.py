"""Where each state stands: in the grid of a table, in a triangle of genotypes, or on the metric's graph."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np

from wassvar.base.arrays import FloatArray
from wassvar.base.caches import cached
from wassvar.base.variables import Variable, table_shape
from wassvar.pictures.primitives.figure import Frame, Label, Lines, Point
from wassvar.pictures.primitives.parts import Part
from wassvar.pictures.primitives.text import elided, plain, text_width
from wassvar.pictures.primitives.theme import Theme, mixed
from wassvar.scene import Scene
from wassvar.tables.genotypes import Genotypes, read_genotypes
from wassvar.tables.names import state_axes
from wassvar.transport.metric import Metric

WIDTH = 1.3
"""Of a table's cell, whose height is 1."""

_NAME_SIZE = 12.5


@dataclass(frozen=True, eq=False)
class Layout:
    """The cells of the states, with their headings."""

    centres: FloatArray  # (n, 2)
    frame: Frame
    parts: tuple[Part, ...]
    is_grid: bool = True  # if not, each state is a disc of diameter 1
    edges: tuple[tuple[int, int], ...] = ()  # the pairs of discs that a line joins

    def state_at(self, position: FloatArray) -> int | None:
        """The state whose cell holds this position of the figure."""
        gaps = (np.abs(self.centres - position[:2]) / (WIDTH if self.is_grid else 1.0, 1.0)).max(axis=1)
        return int(gaps.argmin()) if gaps.min() <= 0.5 else None


def variables_of(scene: Scene) -> tuple[Variable, ...]:
    """The scene's own variables, or nameless ones if its model has the shape of a table."""
    if len(scene.variables) > 1:
        return scene.variables
    shape = scene.state_labels.shape
    if len(shape) < 2:
        return ()
    own, parts = state_axes(scene.state_names)
    if tuple(map(len, own)) != shape or parts != list(product(*own)):
        own = [tuple(str(level + 1) for level in range(size)) for size in shape]
    return tuple(Variable("", levels) for levels in own)


def is_table(scene: Scene) -> bool:
    """Whether the states are drawn in a grid or a triangle."""
    return bool(variables_of(scene) or _genotypes(scene.state_names))


def layout_of(scene: Scene, theme: Theme) -> Layout:
    """The same object for as long as it can be."""
    if variables := variables_of(scene):
        return _grid(variables, theme)
    if _genotypes(scene.state_names):
        return _triangle(scene.state_names, theme)
    return _graph(scene.metric, scene.state_names, theme)


@cached(4)
def edge_lines(layout: Layout, moves: frozenset[tuple[int, int]], theme: Theme) -> tuple[Lines, ...]:
    """The edges of a graph, from rim to rim. One that mass moves along is left to its arrow."""
    idle = [(i, j) for i, j in layout.edges if (i, j) not in moves and (j, i) not in moves]
    if not idle:
        return ()
    ends = np.pad(layout.centres[np.array(idle)], ((0, 0), (0, 0), (0, 1)))
    along = ends[:, 1] - ends[:, 0]
    ends += 0.5 * np.array([[1], [-1]]) * (along / np.linalg.norm(along, axis=1, keepdims=True))[:, None]
    return (Lines("graph edge", ends, mixed(theme.grid, theme.muted, 0.3), 1.0),)


@cached(4)
def neighbours(metric: Metric) -> list[tuple[int, int]]:
    """The pairs of states that no other state lies between."""
    apart = metric.array + np.diag(np.full(metric.size, np.inf))
    direct = apart < (apart[:, :, None] + apart).min(axis=1) * (1 - 1e-12)
    return [(i, j) for i, j in np.argwhere(np.triu(direct | (apart == 0), 1)).tolist()]


def _genotypes(names: tuple[str, ...]) -> Genotypes | None:
    calls = read_genotypes(names)
    return calls if calls and sorted(calls.states.values()) == list(range(len(calls.pairs))) else None


@cached(4)
def _grid(variables: tuple[Variable, ...], theme: Theme) -> Layout:
    """The first variable runs down and the second across. The others make panels."""
    down, across, *others = variables
    height, width, *_ = table_shape(variables)
    panels = list(product(*(each.levels for each in others)))
    pitch = np.array([width * WIDTH + 0.55, -(height + 1.25)])
    columns = min(
        range(1, len(panels) + 1),
        key=lambda k: (
            max(k * pitch[0] / 1.3, -math.ceil(len(panels) / k) * pitch[1]) + 0.3 * (len(panels) % k > 0)
        ),
    )
    origins = np.array([(k % columns, k // columns) for k in range(len(panels))]) * pitch
    cells = np.array([((j + 0.5) * WIDTH, -i - 0.5) for i in range(height) for j in range(width)])
    parts: list[Part] = []
    for (x, y), levels in zip(origins.tolist(), panels, strict=True):
        parts += _headings(theme, x, y, down.levels if x == 0 else (), across.levels)
        title = ", ".join(f"{each.name} {level}".strip() for each, level in zip(others, levels, strict=True))
        if title:
            at, room = (x + width * WIDTH / 2, y + 0.45, 0.0), (width * WIDTH + 0.4, 0.45)
            text, halo = plain(elided(title, 40)), theme.background  # an arrow between panels may cross it
            parts.append(
                Label("panel", text, at, theme.ink, 13.0, (0.5, 1.0), bold=True, halo=halo, room=room)
            )
    top = 0.9 if others else 0.4
    low, high = (
        (0.0, float(origins[-1, 1]) - height, 0.0),
        (float(origins[:, 0].max()) + width * WIDTH, top, 0.0),
    )
    left = 14 + _NAME_SIZE * max(text_width(plain(elided(level, 16))) for level in down.levels)
    if down.name:
        middle = (0.0, low[1] / 2, 0.0)
        parts.append(
            Label(
                "variable",
                plain(elided(down.name, 40)),
                middle,
                theme.muted,
                13.0,
                (0.5, 1.0),
                (-left, 0.0),
                90.0,
            )
        )
        above = (high[0] / 2, top, 0.0)
        parts.append(
            Label(
                "variable", plain(elided(across.name, 40)), above, theme.muted, 13.0, (0.5, 1.0), (0.0, -2.0)
            )
        )
    frame = Frame(low, high, margins=(left + (26 if down.name else 6), 28.0, 18.0, 14.0))
    return Layout((cells[:, None] + origins).reshape(-1, 2), frame, tuple(parts))


@cached(4)
def _triangle(names: tuple[str, ...], theme: Theme) -> Layout:
    calls = _genotypes(names)
    assert calls is not None
    places = [sorted(map(calls.alleles.index, calls.pairs[calls.states[name]])) for name in names]
    centres, count = np.array([((i + 0.5) * WIDTH, -j - 0.5) for i, j in places]), len(calls.alleles)
    parts = _headings(theme, 0.0, 0.0, calls.alleles, ())
    for k, allele in enumerate(calls.alleles):
        parts += _headings(theme, k * WIDTH, -k, (), [allele])
    left = 20 + _NAME_SIZE * max(text_width(plain(elided(allele, 16))) for allele in calls.alleles)
    return Layout(
        centres,
        Frame((0.0, -count, 0.0), (count * WIDTH, 0.4, 0.0), margins=(left, 12.0, 18.0, 14.0)),
        tuple(parts),
    )


def _headings(theme: Theme, x: float, y: float, rows: Sequence[str], columns: Sequence[str]) -> list[Part]:
    def label(
        level: str, at: Point, anchor: tuple[float, float], offset: tuple[float, float], wide: float
    ) -> Label:
        return Label(
            "level", plain(elided(level, 16)), at, theme.ink, _NAME_SIZE, anchor, offset, room=(wide, 0.7)
        )

    return [
        *(label(level, (x, y - k - 0.5, 0.0), (1.0, 0.5), (-7.0, 0.0), 99.0) for k, level in enumerate(rows)),
        *(
            label(level, (x + (k + 0.5) * WIDTH, y, 0.0), (0.5, 1.0), (0.0, -3.0), 0.97 * WIDTH)
            for k, level in enumerate(columns)
        ),
    ]


@cached(4)
def _graph(metric: Metric, names: tuple[str, ...], theme: Theme) -> Layout:
    pairs = neighbours(metric)
    centres = _positions(metric, pairs)
    parts: list[Part] = [
        Label(
            "state",
            plain(elided(name, 14)),
            (x, y - 0.5, 0.0),
            theme.ink,
            _NAME_SIZE,
            (0.5, 0.0),
            (0.0, 2.0),
            room=(1.6, 0.45),
            halo=theme.background,
        )
        for name, (x, y) in zip(names, centres.tolist(), strict=True)
    ]
    edges = pairs if len(pairs) <= max(4 * len(names), 28) else []  # a complete graph would be a blot
    (left, bottom), (right, top) = centres.min(axis=0).tolist(), centres.max(axis=0).tolist()
    frame = Frame(
        (left - 0.9, bottom - 1.0, 0.0), (right + 0.9, top + 0.8, 0.0), margins=(8.0, 8.0, 8.0, 8.0)
    )
    return Layout(centres, frame, tuple(parts), is_grid=False, edges=tuple(edges))


def _positions(metric: Metric, pairs: list[tuple[int, int]]) -> FloatArray:
    """(n, 2), at least 1.8 apart. A path winds to and fro, and other graphs try to keep their distances."""
    n, d = metric.size, metric.array / metric.scale
    ring = np.exp(2j * np.pi * (0.25 - np.arange(n) / n))
    points = np.stack([ring.real, ring.imag], axis=1)
    is_path = len(pairs) == n - 1 and np.bincount(np.ravel(pairs)).max() <= 2
    if is_path or (n > 12 and len(pairs) > 6 * n):
        width = n if n <= 7 else math.ceil(math.sqrt(1.7 * n))
        rows, steps = np.divmod(np.argsort(np.argsort(d[d.max(axis=1).argmax()], kind="stable")), width)
        return np.stack([np.where(rows % 2, width - 1 - steps, steps) * 1.8, rows * -1.9], axis=1)
    if len(pairs) < n * (n - 1) // 2:
        wanted = np.maximum(np.sqrt(d), 0.15) * (1 - np.eye(n))
        points = points + np.random.default_rng(0).normal(0, 0.05, (n, 2))
        for _ in range(200):  # stress majorisation
            ratios = wanted / (np.linalg.norm(points[:, None] - points, axis=2) + 1e-9)
            points = (np.diag(ratios.sum(axis=1)) - ratios) @ points / n
    gaps = np.linalg.norm(points[:, None] - points, axis=2) + np.diag(np.full(n, np.inf))
    return np.asarray(points * 1.9 / max(gaps.min(), 0.02 * np.ptp(points)))
