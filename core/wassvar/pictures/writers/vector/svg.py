"""A drawing as SVG 1.1, with its text as text."""

from collections.abc import Iterable, Iterator
from html import escape
from itertools import groupby

import numpy as np

from wassvar.base.arrays import FloatArray
from wassvar.files.embedded import KEY
from wassvar.pictures.layout.labels import Box, PlacedText
from wassvar.pictures.layout.placement import Gradient
from wassvar.pictures.primitives.figure import SUBSCRIPT_SCALE, Colour
from wassvar.pictures.primitives.theme import hex_code
from wassvar.pictures.writers.screen.marks import DASH, GAP, Dot, Mark, Stroke, as_colour, swatch_mark
from wassvar.pictures.writers.typography import (
    DROP,
    HALO_WIDTH,
    baseline_anchor,
    printable,
    spelled_out,
)
from wassvar.pictures.writers.vector.drawing import Drawing, Pane, number

MOST_POINTS = 110_000
"""The most corners that all fills together may have; about 1.2 MB."""

FONTS = "'DejaVu Sans', Verdana, Helvetica, Arial, sans-serif"


def svg_bytes(drawing: Drawing, title: str, scene_text: str = "") -> bytes:
    """The file, carrying the scene if one is given."""
    page, (width, height) = drawing.page, drawing.page.size
    on_paper = page.width_cm or page.type_pt
    wide, high = (
        (f"{number(side * page.points)}pt" for side in page.size) if on_paper else (page.width, page.height)
    )
    lines = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{wide}" height="{high}" '
        f'viewBox="0 0 {number(width, 4)} {number(height, 4)}" '
        f'stroke-linejoin="round" font-family="{FONTS}">',
    ]
    if title:
        lines.append(f"<title>{_escaped(title)}</title>")
    if scene_text:
        lines.append(f'<metadata id="{KEY}">{escape(spelled_out(scene_text), quote=False)}</metadata>')
    if drawing.ground is not None:
        lines.append(_rectangle((0, 0, width + 0.01, height + 0.01), _paint("fill", drawing.ground)))
    for style, panes in groupby(drawing.panes, key=lambda pane: pane.style):
        lines += _group(style, (line for pane in panes for line in _pane(pane)))
    for style, marks in groupby(drawing.marks, key=lambda mark: mark.style):
        lines += _group(style, map(_mark, marks))
    overlay = drawing.overlay
    lines += [_rectangle(box, _paint("fill", colour)) for box, colour in overlay.boxes]
    lines += [_gradient(gradient, f"gradient-{k}") for k, gradient in enumerate(overlay.gradients)]
    lines += [_mark(swatch_mark(swatch)) for swatch in overlay.swatches]
    lines += [line for text in overlay.texts for line in _text(text)]
    return "\n".join([*lines, "</svg>", ""]).encode()


def _escaped(words: str) -> str:
    return escape(printable(words))


def _group(style: str, lines: Iterable[str]) -> list[str]:
    return [f'<g class="{_escaped(style.replace(" ", "-"))}">', *lines, "</g>"]


def _paint(kind: str, colour: Colour) -> str:
    opacity = f' {kind}-opacity="{number(colour[3], 3)}"' if colour[3] < 1 else ""
    return f'{kind}="{hex_code(colour)}"{opacity}'


def _path(polylines: Iterable[FloatArray], ending: str) -> str:
    """The `d` of a path, in relative steps, which are shorter. Rounding first keeps them from drifting."""
    parts = []
    for points in polylines:
        steps = np.diff(np.rint(points * 100), axis=0, prepend=0) / 100
        x, y, *rest = (f"{step:g}" for step in (steps + 0.0).ravel().tolist())
        parts.append(f"M{x} {y}l{' '.join(rest)}{ending}")
    return "".join(parts).replace(" -", "-")


def _pane(pane: Pane) -> list[str]:
    paths = [f'<path {_paint("fill", fill.colour)} d="{_path(fill.polygons, "z")}"/>' for fill in pane.fills]
    if pane.opacity >= 1:
        return paths
    if len(paths) == 1:
        return [paths[0].replace(" d=", f' fill-opacity="{number(pane.opacity, 3)}" d=')]
    return [f'<g opacity="{number(pane.opacity, 3)}">', *paths, "</g>"]


def _mark(mark: Mark) -> str:
    pen = f'fill="none" {_paint("stroke", mark.colour)} stroke-width="{number(mark.width)}"'
    if isinstance(mark, Stroke):
        pen += ' stroke-linecap="round"' if mark.round_ends else ""
        pen += f' stroke-dasharray="{DASH:g} {GAP:g}"' if mark.dashed else ""
        return f'<path {pen} d="{_path(mark.polylines(), "")}"/>'
    return _dot(mark, pen if mark.width else _paint("fill", mark.colour))


def _dot(dot: Dot, paint: str) -> str:
    if corners := dot.corners():
        return f'<path {paint} d="{_path([np.array(corners)], "z")}"/>'
    return f'<circle {paint} cx="{number(dot.x)}" cy="{number(dot.y)}" r="{number(dot.radius)}"/>'


def _rectangle(box: Box, paint: str) -> str:
    x, y, width, height = map(number, box)
    return f'<rect x="{x}" y="{y}" width="{width}" height="{height}" {paint}/>'


def _gradient(gradient: Gradient, name: str) -> str:
    last = len(gradient.table) - 1
    stops = "".join(
        f'<stop offset="{number(k / last, 4)}" stop-color="{hex_code(as_colour(colour))}"/>'
        for k, colour in enumerate(gradient.table)
    )
    definition = (
        f'<defs><linearGradient id="{name}" x1="0" y1="1" x2="0" y2="0">{stops}</linearGradient></defs>'
    )
    return definition + _rectangle(gradient.box, f'fill="url(#{name})"')


def _text(text: PlacedText) -> Iterator[str]:
    side, right, down = baseline_anchor(text)
    x, y = text.x + right, text.y + down
    place = f'x="{number(x)}" y="{number(y)}" font-size="{number(text.size)}" xml:space="preserve"'
    place += ("", ' text-anchor="middle"', ' text-anchor="end"')[side]
    place += ' font-weight="bold"' if text.bold else ""
    if text.angle:
        place += f' transform="rotate({number(-text.angle)} {number(text.x)} {number(text.y)})"'
    content, drop = "", 0.0
    for run in text.text:
        manner = ' font-style="italic"' if run.italic else ""
        manner += f' font-size="{number(text.size * SUBSCRIPT_SCALE)}"' if run.level else ""
        if run.text and DROP[run.level] != drop:
            manner += f' dy="{number((DROP[run.level] - drop) * text.size)}"'
            drop = DROP[run.level]
        content += f"<tspan{manner}>{_escaped(run.text)}</tspan>" if manner else _escaped(run.text)
    if text.halo is not None:
        halo = f'fill="none" {_paint("stroke", text.halo)} stroke-width="{HALO_WIDTH:g}" aria-hidden="true"'
        yield f"<text {place} {halo}>{content}</text>"
    yield f"<text {place} {_paint('fill', text.colour)}>{content}</text>"
