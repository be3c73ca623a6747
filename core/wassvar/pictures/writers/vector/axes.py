"""A drawing as matplotlib's artists."""

from typing import Any

import numpy as np
from matplotlib import patheffects
from matplotlib.font_manager import FontProperties
from matplotlib.patches import Circle, PathPatch, Polygon, Rectangle
from matplotlib.path import Path
from matplotlib.textpath import text_to_path

from wassvar.base.arrays import FloatArray
from wassvar.pictures.layout.labels import LINE_HEIGHT, PlacedText
from wassvar.pictures.primitives.figure import SUBSCRIPT_SCALE, Box, Colour
from wassvar.pictures.writers.screen.marks import DASH, GAP, Mark, Stroke, swatch_mark
from wassvar.pictures.writers.typography import BASELINE, DROP, HALO_WIDTH, printable
from wassvar.pictures.writers.vector.drawing import Drawing, Fill, Pane, gradient_strips


def draw_into(ax: Any, drawing: Drawing) -> None:
    """Fill the axes. All artists have one z-order, so that they are painted in the drawing's order."""
    (width, height), points, overlay = drawing.page.size, drawing.page.points, drawing.overlay
    ax.set(xlim=(0, width), ylim=(height, 0), aspect="equal")
    ax.set_axis_off()
    patches = [_box((0.0, 0.0, width, height), drawing.ground)] if drawing.ground else []
    for fill in (fill for pane in drawing.panes for fill in _flattened(pane)):
        patches.append(PathPatch(_path(fill.polygons, closed=True), facecolor=fill.colour, linewidth=0))
    patches += [_mark(mark, points) for mark in drawing.marks]
    patches += [_box(box, colour) for box, colour in (*overlay.boxes, *gradient_strips(overlay))]
    patches += [_mark(swatch_mark(swatch), points) for swatch in overlay.swatches]
    for patch in patches:
        ax.add_artist(patch)
    for text in overlay.texts:
        _text(ax, text, points)


def _box(box: Box, colour: Colour) -> Any:
    return Rectangle(box[:2], *box[2:], facecolor=colour, linewidth=0)


def _flattened(pane: Pane) -> list[Fill]:
    """A pane's fills, each with the pane's opacity, since matplotlib cannot fade a group as one."""
    if pane.opacity >= 1:
        return pane.fills
    fills = pane.fills[:1] + [fill for fill in pane.fills[1:] if fill.colour[3] < 1]
    return [Fill(fill.polygons, (*fill.colour[:3], fill.colour[3] * pane.opacity)) for fill in fills]


def _path(lines: list[FloatArray], *, closed: bool) -> Path:
    return Path.make_compound_path(
        *(Path(np.vstack([line, line[:1]]) if closed else line, closed=closed) for line in lines)
    )


def _mark(mark: Mark, points: float) -> Any:
    pen: dict[str, Any] = {"edgecolor": mark.colour, "linewidth": mark.width * points, "joinstyle": "round"}
    if isinstance(mark, Stroke):
        pen["linestyle"] = (0, (DASH / mark.width, GAP / mark.width)) if mark.dashed else "-"
        pen["capstyle"] = "round" if mark.round_ends else "butt"
        return PathPatch(_path(mark.polylines(), closed=False), facecolor="none", **pen)
    paint = pen | {"facecolor": "none"} if mark.width else {"facecolor": mark.colour, "linewidth": 0}
    corners = mark.corners()
    return Polygon(corners, **paint) if corners else Circle((mark.x, mark.y), mark.radius, **paint)


def _text(ax: Any, text: PlacedText, points: float) -> None:
    """Add a text run by run, as plain text, so that nothing the user wrote is read as mathematics."""
    size, runs = text.size * points, [run for run in text.text if run.text]
    fonts = [
        FontProperties(
            style="italic" if run.italic else "normal",
            weight="bold" if text.bold else "normal",
            size=size * (SUBSCRIPT_SCALE if run.level else 1),
        )
        for run in runs
    ]
    widths = [_advance(printable(run.text), font) for run, font in zip(runs, fonts, strict=True)]
    along, turn = -text.anchor[0] * sum(widths), np.exp(1j * np.radians(text.angle))
    for run, font, width in zip(runs, fonts, widths, strict=True):
        offset = complex(along, (text.anchor[1] * LINE_HEIGHT - BASELINE - DROP[run.level]) * size) * turn
        artist = ax.annotate(
            printable(run.text),
            (text.x, text.y),
            (offset.real, offset.imag),
            textcoords="offset points",
            fontproperties=font,
            color=text.colour,
            rotation=text.angle,
            rotation_mode="anchor",
            annotation_clip=False,
            parse_math=False,
            usetex=False,
        )
        if text.halo:
            artist.set_path_effects(
                [patheffects.withStroke(linewidth=HALO_WIDTH * points, foreground=text.halo)]
            )
        along += width


def _advance(words: str, font: FontProperties) -> float:
    """The width of the words, counting the spaces at their ends, which matplotlib would drop."""
    between, bars = (
        text_to_path.get_text_width_height_descent(each, font, False)[0] for each in (f"|{words}|", "||")
    )
    return float(between - bars)
