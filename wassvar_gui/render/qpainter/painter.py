"""A whole figure drawn with QPainter: for flat views, for views without OpenGL, and for PNG and GIF."""

import math
from typing import Literal

from PySide6.QtCore import QRectF
from PySide6.QtGui import QImage, QPainter

from wassvar.pictures.layout.inset import place_inset
from wassvar.pictures.primitives.camera import Projection
from wassvar.pictures.primitives.figure import Figure, Size
from wassvar.pictures.primitives.theme import faded
from wassvar.pictures.writers.progress import Progress, unwatched
from wassvar.pictures.writers.screen.marks import screen_marks
from wassvar.pictures.writers.screen.raster import rasterise
from wassvar.pictures.writers.screen.triangles import Triangles, screen_triangles
from wassvar.view import Camera
from wassvar_gui.render.qpainter.flat import paint_flat_mesh
from wassvar_gui.render.qpainter.overlay import paint_overlay, pixel_ratio
from wassvar_gui.render.qpainter.pens import paint_marks, qt_colour

Quality = Literal["draft", "screen", "film", "print"]
"""The first two are for a live view. A film is a print with fewer samples in a pixel."""

_LIVE = ("draft", "screen")

DRAFT_PIXELS = 300_000
"""A draft of a larger view is drawn at this many pixels and stretched."""


def paint_figure(
    painter: QPainter,
    figure: Figure,
    camera: Camera,
    size: Size,
    *,
    quality: Quality = "screen",
    ground: bool = True,
    progress: Progress = unwatched,
) -> None:
    """Draw all of a figure in a box of `size` logical pixels at the painter's origin."""
    projection = Projection.of(figure, camera, size)
    paint_geometry(painter, figure, projection, quality, ground=ground, progress=progress)
    paint_overlay(painter, figure, projection, live=quality in _LIVE)


def paint_geometry(
    painter: QPainter,
    figure: Figure,
    projection: Projection,
    quality: Quality = "screen",
    *,
    ground: bool = True,
    progress: Progress = unwatched,
) -> None:
    """Draw the meshes, lines and markers, on the figure's background if `ground`.

    A draft has the same hidden parts as the rest, but coarser meshes' edges.
    """
    painter.save()
    if ground:
        painter.fillRect(QRectF(0, 0, *projection.size), qt_colour(figure.background))
    painter.setRenderHints(QPainter.RenderHint.Antialiasing | QPainter.RenderHint.SmoothPixmapTransform)
    triangles = None
    if figure.frame.flat and quality in _LIVE:
        for mesh in figure.meshes:
            paint_flat_mesh(painter, mesh, projection)
    elif triangles := screen_triangles(figure, projection):
        _paint_triangles(painter, triangles, projection.size, quality, progress)
    paint_marks(painter, screen_marks(figure, projection, triangles))
    if inset := place_inset(figure, projection):
        painter.setCompositionMode(QPainter.CompositionMode.CompositionMode_Source)
        painter.fillRect(QRectF(*inset.box), qt_colour(faded(figure.background, float(ground))))
        painter.setCompositionMode(QPainter.CompositionMode.CompositionMode_SourceOver)
        paint_geometry(painter, inset.figure, inset.projection, quality, ground=False)
    painter.restore()


def _paint_triangles(
    painter: QPainter,
    triangles: Triangles,
    size: Size,
    quality: Quality,
    progress: Progress,
) -> None:
    scale = pixel_ratio(painter)
    count = size[0] * size[1] * scale**2
    if quality == "draft":
        scale, samples = scale * min(math.sqrt(DRAFT_PIXELS / count), 1.0), 1
    elif quality == "screen":
        samples = 4 if count < 2e6 else 1
    else:
        samples = 8 if quality == "print" and count < 5e6 else 4
    extent = (math.ceil(size[0] * scale), math.ceil(size[1] * scale))
    pixels, left, top = rasterise(triangles, scale, extent, samples, progress)
    height, width = pixels.shape[:2]
    image = QImage(pixels.data, width, height, QImage.Format.Format_RGBA8888_Premultiplied)
    painter.drawImage(QRectF(left / scale, top / scale, width / scale, height / scale), image)
