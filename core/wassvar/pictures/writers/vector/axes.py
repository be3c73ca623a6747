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
from wassvar.pictures.primitives.figure import SUBSCRIPT_SCALE
from wassvar.pictures.writers.screen.marks import DASH, GAP, Mark, Stroke, swatch_mark
from wassvar.pictures.writers.typography import BASELINE, DROP, HALO_WIDTH, printable
from wassvar.pictures.writers.vector.drawing import Drawing, Fill, Pane


def draw_into(ax: Any, drawing: Drawing) -> None:
    """Fill the axes. All artists have one z-order, so that they are painted in the drawing's order."""
    (width, height), points, overlay = drawing.page.size, drawing.page.points, drawing.overlay
    ax.set(xlim=(0, width), ylim=(height, 0), aspect="equal")
    ax.set_axis_off()
    boxes = [((0.0, 0.0, width, height), drawing.ground)] if drawing.ground else []
    patches: list[Any] = [
        Rectangle(box[:2], *box[2:], facecolor=colour, linewidth=0) for box, colour in boxes
    ]
    for pane in drawing.panes:
        patches += [
            PathPatch(_path(fill.polygons, closed=True), facecolor=fill.colour, linewidth=0)
            for fill in _flattened(pane)
        ]
    patches += [_mark(mark, points) for mark in drawing.marks]
    boxes = list(overlay.boxes)
    for gradient in overlay.gradients:
        x, y, wide, high = gradient.box
        steps = np.linspace(0, 1, 64, endpoint=False)
        colours = np.array(
            [np.interp(1 - steps, np.linspace(0, 1, len(row)), row) for row in gradient.table.T]
        ).T
        boxes += [
            ((x, y + step * high, wide, high * (1 - step)), tuple(c))
            for step, c in zip(steps, colours, strict=True)
        ]
    patches += [Rectangle(box[:2], *box[2:], facecolor=colour, linewidth=0) for box, colour in boxes]
    patches += [_mark(swatch_mark(swatch), points) for swatch in overlay.swatches]
    for patch in patches:
        ax.add_artist(patch)
    for text in overlay.texts:
        _text(ax, text, points)


def _flattened(pane: Pane) -> list[Fill]:
    """matplotlib cannot fade a group as one, so glass takes the colour of its lowest fill and its shading."""
    if pane.opacity >= 1:
        return pane.fills
    fills = pane.fills[:1] + [fill for fill in pane.fills[1:] if fill.colour[3] < 1]
    return [Fill(fill.polygons, (*fill.colour[:3], fill.colour[3] * pane.opacity)) for fill in fills]


def _path(lines: list[FloatArray], *, closed: bool) -> Path:
    return Path.make_compound_path(
        *(Path(np.vstack([line, line[:1]]) if closed else line, closed=closed) for line in lines)
    )


def _mark(mark: Mark, points: float) -> Any:
    pen: dict[str, Any] = {
        "edgecolor": mark.colour,
        "facecolor": "none",
        "linewidth": mark.width * points,
        "joinstyle": "round",
    }
    if isinstance(mark, Stroke):
        dashes = (0, (DASH / mark.width, GAP / mark.width)) if mark.dashed else "-"
        return PathPatch(
            _path(mark.polylines(), closed=False),
            linestyle=dashes,
            capstyle="round" if mark.round_ends else "butt",
            **pen,
        )
    paint = pen if mark.width else {"facecolor": mark.colour, "linewidth": 0}
    return (
        Polygon(corners, **paint)
        if (corners := mark.corners())
        else Circle((mark.x, mark.y), mark.radius, **paint)
    )


def _text(ax: Any, text: PlacedText, points: float) -> None:
    """Each run is plain text of its own, so that nothing the user wrote is read as mathematics."""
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
    """The width with the spaces at its ends, which alone would not count."""
    between, bars = (
        text_to_path.get_text_width_height_descent(each, font, False)[0] for each in (f"|{words}|", "||")
    )
    return float(between - bars)
