"""A figure reduced to what every vector format has: filled outlines, strokes and text, in order."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby

import numpy as np

from wassvar.arrays import FloatArray
from wassvar.view import Camera
from wassvar_gui.figure.camera import Projection
from wassvar_gui.figure.figure import Colour, Figure
from wassvar_gui.figure.layout import Overlay, overlay
from wassvar_gui.render.marks import Mark, as_colour, screen_marks
from wassvar_gui.render.page import Page
from wassvar_gui.render.progress import Progress
from wassvar_gui.render.triangles import screen_triangles
from wassvar_gui.render.vector.bands import colour_bands
from wassvar_gui.render.vector.regions import Region, union
from wassvar_gui.render.vector.sheets import gather_sheets
from wassvar_gui.render.vector.visibility import Piece, visible_pieces

OVERLAP = 0.7
"""How far in pixels a fill reaches under its neighbour. Viewers show a seam where two fills merely abut."""

COLOUR_STEP = 3 / 255
"""The finest step between neighbouring patches of smooth shading."""


@dataclass(frozen=True, eq=False)
class Fill:
    """Polygons in one opaque colour, filled by winding number."""

    polygons: list[FloatArray]  # each (p, 2)
    colour: Colour


@dataclass(frozen=True, eq=False)
class Pane:
    """Fills that are painted over each other first, and then laid on the picture at one opacity."""

    style: str
    fills: list[Fill]
    opacity: float


@dataclass(frozen=True, eq=False)
class Drawing:
    """A picture in logical pixels, painted in the order of these fields."""

    page: Page
    ground: Colour | None
    panes: list[Pane]
    marks: list[Mark]
    overlay: Overlay


def vector_drawing(
    figure: Figure, camera: Camera, page: Page, most_points: int, progress: Progress
) -> Drawing:
    """Remove what is hidden. The shading is coarsened if its outlines would pass `most_points`."""
    projection = Projection.of(figure, camera, page.size)
    triangles = screen_triangles(figure, projection)
    sheets, whole = gather_sheets(triangles), Region.rectangle(*page.size)
    progress(0.15)
    pieces: list[Piece] = []
    if figure.frame.flat:
        for mesh, group in groupby(sheets, key=lambda sheet: sheet.mesh):
            parts = [(sheet, sheet.region & whole) for sheet in group]
            pieces += parts if figure.meshes[mesh].glass else _tucked_under(parts)
    else:
        opaque, glass = visible_pieces(sheets, whole)
        pieces = _tucked_under(opaque) + glass
    progress(0.4)
    step = COLOUR_STEP
    while True:
        panes = list(_panes(figure, pieces, step))
        points = sum(len(polygon) for pane in panes for fill in pane.fills for polygon in fill.polygons)
        if points <= most_points or step > 0.1:
            break
        step *= max(points / most_points, 1.2)
    progress(0.8)
    ground = None if page.transparent else figure.background
    return Drawing(
        page, ground, panes, screen_marks(figure, projection, triangles), overlay(figure, projection)
    )


def _tucked_under(pieces: list[Piece]) -> list[Piece]:
    """Let each opaque piece reach under those painted after it, which moves no visible border."""
    later, tucked = Region([]), []
    for sheet, region in reversed(pieces):
        later = union([later, region]).sealed()
        tucked.append((sheet, region.grown(OVERLAP) & later))
    return tucked[::-1]


def _panes(figure: Figure, pieces: list[Piece], step: float) -> Iterator[Pane]:
    patches: dict[object, list[tuple[Region, FloatArray]]] = {}
    for sheet, region in pieces:
        region = region.simplified(0.02)
        if np.ptp(sheet.corners[..., 3:], axis=(0, 1)).max() <= step:
            parts = [(region, sheet.colour)]
        else:
            if sheet not in patches:
                bands = colour_bands(sheet.corners, step)
                patches[sheet] = [(_spread(band), colour) for band, colour in bands]
            parts = [(band & region, colour) for band, colour in patches[sheet]]
        fills = [
            Fill(part.polygons(), as_colour(np.append(np.clip(colour, 0, 1), 1)))
            for part, colour in parts
            if part
        ]
        if fills:
            yield Pane(figure.meshes[sheet.mesh].style, fills, min(sheet.opacity, 1.0))


def _spread(band: Region) -> Region:
    """A patch that overlaps its neighbours, and so may have a rougher outline."""
    return union([band]).grown(OVERLAP).simplified(OVERLAP / 4)


def number(value: float, digits: int = 2) -> str:
    """A short decimal with no exponent."""
    return f"{round(value, digits) + 0.0:.{digits}f}".rstrip("0").rstrip(".")
