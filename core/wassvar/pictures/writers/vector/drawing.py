"""A figure reduced to what every vector format has: filled outlines, strokes and text, in order."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import groupby

import numpy as np

from wassvar.base.arrays import FloatArray
from wassvar.pictures.layout.inset import place_inset
from wassvar.pictures.layout.labels import PlacedText
from wassvar.pictures.layout.placement import Overlay, overlay
from wassvar.pictures.primitives.camera import Projection
from wassvar.pictures.primitives.figure import Box, Colour, ColourMap, Figure
from wassvar.pictures.primitives.text import text_width
from wassvar.pictures.writers.page import Page
from wassvar.pictures.writers.progress import Progress, unwatched
from wassvar.pictures.writers.screen.marks import Mark, Stroke, as_colour, screen_marks
from wassvar.pictures.writers.screen.triangles import screen_triangles
from wassvar.pictures.writers.vector.bands import colour_bands, veils
from wassvar.pictures.writers.vector.patches import ScreenPatch, gather_patches
from wassvar.pictures.writers.vector.regions import ScreenRegion, union
from wassvar.pictures.writers.vector.visibility import Piece, visible_pieces
from wassvar.view import Camera

OVERLAP = 0.7
"""How far in pixels a fill reaches under its neighbour. Viewers show a seam where two fills merely abut."""

TOLERANCE = 0.03
"""How far in pixels an outline may be moved to save a corner."""

COLOUR_STEP = 3 / 255
"""The finest step between neighbouring bands of smooth shading."""

GLASS_STEP = 0.08
"""Glass shows its own colours faintly, so their step may be larger, up to this."""

STRIPS = 128
"""The steps of a colour bar in TikZ and matplotlib, which cannot place a true gradient exactly."""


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
    """The visible parts of a figure. Shading is coarsened until the fills have at most `most_points`."""
    projection = Projection.of(figure, camera, page.whole)
    whole, inset = ScreenRegion.rectangle(*page.whole), place_inset(figure, projection)
    box = ScreenRegion([]) if inset is None else ScreenRegion.rectangle(*inset.box[2:], *inset.box[:2])
    panes, marks = _geometry(figure, projection, whole - box, most_points, progress)
    if inset is not None:
        more_panes, more_marks = _geometry(inset.figure, inset.projection, box, most_points // 3, unwatched)
        panes, marks = panes + more_panes, marks + more_marks
    ground = None if page.transparent else figure.background
    placed = overlay(figure, projection)
    placed = replace(placed, texts=tuple(text for text in placed.texts if _near_page(text, page)))
    drawing = Drawing(page, ground, panes, marks, placed)
    return _shifted(drawing, *page.cut.origin) if page.cut else drawing


def _shifted(drawing: Drawing, x: float, y: float) -> Drawing:
    """The drawing moved so that the point (x, y) becomes its top left corner."""

    def moved(box: Box) -> Box:
        return box[0] - x, box[1] - y, box[2], box[3]

    def moved_fill(fill: Fill) -> Fill:
        return Fill([polygon - corner for polygon in fill.polygons], fill.colour)

    corner, placed = np.array([x, y]), drawing.overlay
    panes = [replace(pane, fills=list(map(moved_fill, pane.fills))) for pane in drawing.panes]
    marks = [
        replace(mark, points=mark.points - corner)
        if isinstance(mark, Stroke)
        else replace(mark, x=mark.x - x, y=mark.y - y)
        for mark in drawing.marks
    ]
    placed = Overlay(
        tuple((moved(box), colour) for box, colour in placed.boxes),
        tuple(replace(gradient, box=moved(gradient.box)) for gradient in placed.gradients),
        tuple(replace(swatch, x=swatch.x - x, y=swatch.y - y) for swatch in placed.swatches),
        tuple(text._replace(x=text.x - x, y=text.y - y) for text in placed.texts),
    )
    return replace(drawing, panes=panes, marks=marks, overlay=placed)


def _geometry(
    figure: Figure, projection: Projection, whole: ScreenRegion, most_points: int, progress: Progress
) -> tuple[list[Pane], list[Mark]]:
    """The meshes within the region `whole`, and the lines and markers."""
    triangles = screen_triangles(figure, projection)
    patches = gather_patches(triangles)
    progress(0.15)
    layers: list[list[Piece]] = []
    if figure.frame.flat:
        for _, group in groupby(patches, key=lambda patch: patch.mesh):
            layers.append([(patch, patch.region & whole) for patch in group])
    else:
        opaque, glass = visible_pieces(patches, whole)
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
    return panes, screen_marks(figure, projection, triangles)


def _near_page(text: PlacedText, page: Page) -> bool:
    (width, height), reach = page.whole, (text_width(text.text) + 2) * text.size
    return -reach < text.x < width + reach and -reach < text.y < height + reach


def _tucked_under(pieces: list[Piece]) -> list[Piece]:
    """Let each opaque piece reach under those painted after it, which moves no visible border."""
    later, tucked = ScreenRegion([]), []
    for patch, region in reversed(pieces):
        later = union([later, region]).sealed()
        tucked.append((patch, region.grown(OVERLAP) & later))
    return tucked[::-1]


def _panes(figure: Figure, pieces: list[Piece], step: float) -> Iterator[Pane]:
    """The panes that paint these pieces, which are all transparent, or all opaque and side by side."""
    if any(patch.opacity < 1 for patch, _ in pieces):
        for patch, region in pieces:
            coarse = min(step / patch.opacity, max(step, GLASS_STEP))
            if fills := _colours(figure, patch, region, coarse):
                style = figure.meshes[patch.mesh].style
                yield Pane(style, fills + _shade([(patch, region)], coarse), patch.opacity)
        return
    for patch, region in _tucked_under(pieces):
        if fills := _colours(figure, patch, region, step):
            yield Pane(figure.meshes[patch.mesh].style, fills, 1.0)
    # One shade lies over all, for where two of their own met, a dark line would show.
    if fills := _shade(pieces, step):
        yield Pane("shade", fills, 1.0)


def _colours(figure: Figure, patch: ScreenPatch, region: ScreenRegion, step: float) -> list[Fill]:
    """A patch's bands of colour within a region. Where the light is even, they include the shading."""
    region = region.simplified(TOLERANCE)
    if not region or not len(corners := patch.corners[region.meets(patch.corners)]):
        return []
    light = float(patch.corners[..., 6].mean()) if _evenly_lit(patch, step) else 1.0
    bands = colour_bands(corners, figure.meshes[patch.mesh].colour_map, step)
    parts = [(region if len(bands) == 1 else _spread(band) & region, colour) for band, colour in bands]
    return [
        Fill(part.polygons(), as_colour(np.append(np.clip(colour * light, 0, 1), 1)))
        for part, colour in parts
        if part
    ]


def _shade(pieces: list[Piece], step: float) -> list[Fill]:
    """The layers of transparent black that shade those pieces which are not evenly lit."""
    parts: dict[tuple[float, int], list[ScreenRegion]] = defaultdict(list)
    for patch, region in pieces:
        if region and region.meets(patch.corners).any() and not _evenly_lit(patch, step):
            for name, veil in veils(patch.corners[region.meets(patch.corners)], step).items():
                parts[name].append(veil & region)
    joined = {name: union(parts[name]).sealed().simplified(TOLERANCE) for name in sorted(parts)}
    return [Fill(veil.polygons(), (0.0, 0.0, 0.0, opacity)) for (opacity, _), veil in joined.items() if veil]


def _evenly_lit(patch: ScreenPatch, step: float) -> bool:
    return bool(np.ptp(patch.corners[..., 6]) <= step)


def _spread(band: ScreenRegion) -> ScreenRegion:
    """Widen a band to overlap its neighbours. Its outline is then hidden, and can be rougher."""
    return union([band.simplified(TOLERANCE)]).grown(OVERLAP).simplified(OVERLAP / 4)


def gradient_strips(placed: Overlay) -> Iterator[tuple[Box, Colour]]:
    """The colour bar as boxes of one colour, from the bottom up. Each reaches under the next two."""
    for gradient in placed.gradients:
        left, top, width, height = gradient.box
        for k, colour in enumerate(
            ColourMap(gradient.table, 0.0, STRIPS)(np.arange(0.5, STRIPS, dtype=float))
        ):
            bottom, reach = top + height * (1 - k / STRIPS), height * min(3, STRIPS - k) / STRIPS
            yield (left, bottom - reach, width, reach), as_colour(np.append(colour[:3], 1.0))


def number(value: float, digits: int = 2) -> str:
    """A short decimal with no exponent."""
    return f"{round(value, digits) + 0.0:.{digits}f}".rstrip("0").rstrip(".")
