"""A figure reduced to what every vector format has: filled outlines, strokes and text, in order."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import groupby

import numpy as np

from wassvar.arrays import FloatArray
from wassvar.view import Camera
from wassvar_gui.figure.camera import Projection
from wassvar_gui.figure.figure import Colour, Figure
from wassvar_gui.figure.labels import PlacedText
from wassvar_gui.figure.layout import Overlay, overlay
from wassvar_gui.figure.text import text_width
from wassvar_gui.render.marks import Mark, as_colour, screen_marks
from wassvar_gui.render.page import Page
from wassvar_gui.render.progress import Progress
from wassvar_gui.render.triangles import screen_triangles
from wassvar_gui.render.vector.bands import colour_bands, veils
from wassvar_gui.render.vector.regions import Region, union
from wassvar_gui.render.vector.sheets import Sheet, gather_sheets
from wassvar_gui.render.vector.visibility import Piece, visible_pieces

OVERLAP = 0.7
"""How far in pixels a fill reaches under its neighbour. Viewers show a seam where two fills merely abut."""

TOLERANCE = 0.03
"""How far in pixels an outline may be moved to save a corner."""

COLOUR_STEP = 3 / 255
"""The finest step between neighbouring bands of smooth shading."""

GLASS_STEP = 0.08
"""Glass shows its own colours faintly, so their step may be larger, up to this."""


@dataclass(frozen=True, eq=False)
class Fill:
    """Polygons in one colour, filled by winding number."""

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
    layers: list[list[Piece]] = []
    if figure.frame.flat:
        for _, group in groupby(sheets, key=lambda sheet: sheet.mesh):
            layers.append([(sheet, sheet.region & whole) for sheet in group])
    else:
        opaque, glass = visible_pieces(sheets, whole)
        layers = [opaque, *([piece] for piece in glass)]
    progress(0.4)
    step = COLOUR_STEP
    while True:
        panes = [pane for pieces in layers for pane in _panes(figure, pieces, step)]
        points = sum(len(polygon) for pane in panes for fill in pane.fills for polygon in fill.polygons)
        if points <= most_points or step > 0.1:
            break
        step *= max(points / most_points, 1.2)
    progress(0.8)
    ground = None if page.transparent else figure.background
    placed = overlay(figure, projection)
    placed = replace(placed, texts=tuple(text for text in placed.texts if _near_page(text, page)))
    return Drawing(page, ground, panes, screen_marks(figure, projection, triangles), placed)


def _near_page(text: PlacedText, page: Page) -> bool:
    (width, height), reach = page.size, (text_width(text.text) + 2) * text.size
    return -reach < text.x < width + reach and -reach < text.y < height + reach


def _tucked_under(pieces: list[Piece]) -> list[Piece]:
    """Let each opaque piece reach under those painted after it, which moves no visible border."""
    later, tucked = Region([]), []
    for sheet, region in reversed(pieces):
        later = union([later, region]).sealed()
        tucked.append((sheet, region.grown(OVERLAP) & later))
    return tucked[::-1]


def _panes(figure: Figure, pieces: list[Piece], step: float) -> Iterator[Pane]:
    """Of pieces that are all glass, or all opaque and side by side."""
    if any(sheet.opacity < 1 for sheet, _ in pieces):
        for sheet, region in pieces:
            coarse = min(step / sheet.opacity, max(step, GLASS_STEP))
            if fills := _colours(figure, sheet, region, coarse):
                style = figure.meshes[sheet.mesh].style
                yield Pane(style, fills + _shade([(sheet, region)], coarse), sheet.opacity)
        return
    for sheet, region in _tucked_under(pieces):
        if fills := _colours(figure, sheet, region, step):
            yield Pane(figure.meshes[sheet.mesh].style, fills, 1.0)
    # One shade lies over all, for where two of their own met, a dark line would show.
    if fills := _shade(pieces, step):
        yield Pane("shade", fills, 1.0)


def _colours(figure: Figure, sheet: Sheet, region: Region, step: float) -> list[Fill]:
    """Lit already if the light is even on the sheet."""
    region = region.simplified(TOLERANCE)
    if not region or not len(corners := sheet.corners[region.meets(sheet.corners)]):
        return []
    light = float(sheet.corners[..., 6].mean()) if _evenly_lit(sheet, step) else 1.0
    bands = colour_bands(corners, figure.meshes[sheet.mesh].colour_map, step)
    parts = [(region if len(bands) == 1 else _spread(band) & region, colour) for band, colour in bands]
    return [
        Fill(part.polygons(), as_colour(np.append(np.clip(colour * light, 0, 1), 1)))
        for part, colour in parts
        if part
    ]


def _shade(pieces: list[Piece], step: float) -> list[Fill]:
    """The veils of the pieces that are not evenly lit."""
    parts: dict[tuple[float, int], list[Region]] = defaultdict(list)
    for sheet, region in pieces:
        if region and region.meets(sheet.corners).any() and not _evenly_lit(sheet, step):
            for name, veil in veils(sheet.corners[region.meets(sheet.corners)], step).items():
                parts[name].append(veil & region)
    joined = {name: union(parts[name]).sealed().simplified(TOLERANCE) for name in sorted(parts)}
    return [Fill(veil.polygons(), (0.0, 0.0, 0.0, opacity)) for (opacity, _), veil in joined.items() if veil]


def _evenly_lit(sheet: Sheet, step: float) -> bool:
    return bool(np.ptp(sheet.corners[..., 6]) <= step)


def _spread(band: Region) -> Region:
    """A band that overlaps its neighbours, and so may have a rougher outline."""
    return union([band.simplified(TOLERANCE)]).grown(OVERLAP).simplified(OVERLAP / 4)


def number(value: float, digits: int = 2) -> str:
    """A short decimal with no exponent."""
    return f"{round(value, digits) + 0.0:.{digits}f}".rstrip("0").rstrip(".")
