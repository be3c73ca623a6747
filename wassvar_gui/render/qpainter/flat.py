"""The meshes of a flat figure, drawn quickly enough to follow a drag.

Triangles of one colour become one path. A mesh whose colours vary becomes a small picture, stretched and cut
to the mesh's outline; which vertices each of its pixels mixes is worked out once and kept.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QBrush, QImage, QPainter, QPainterPath, QTransform

from wassvar.base.arrays import BoolArray, FloatArray, IntArray
from wassvar.pictures.primitives.camera import Projection
from wassvar.pictures.primitives.figure import Mesh
from wassvar.pictures.writers.screen.marks import as_colour
from wassvar.pictures.writers.screen.outlines import GRID, outlines
from wassvar.pictures.writers.screen.spans import expand, spans, top_first
from wassvar.pictures.writers.screen.triangles import areas, slopes
from wassvar_gui.render.qpainter.pens import qt_colour, qt_path

_FEW_TRIANGLES = 24

PICTURE_PIXELS = 16_000
"""At most. A coarse mesh needs fewer."""

BORDER = 2
"""Pixels beyond the mesh that repeat its edge, so that stretching mixes in nothing foreign."""


@dataclass(frozen=True, eq=False)
class Stencil:
    """How a mesh's vertices colour a picture, and where the picture goes."""

    mesh: Mesh
    projection: Projection
    vertices: IntArray  # (3, height, width)
    weights: FloatArray  # (3, height, width)
    placing: QTransform
    outline: QPainterPath

    def fits(self, mesh: Mesh, projection: Projection) -> bool:
        """Whether it was made for the same triangles in the same place."""
        return (
            mesh.vertices is self.mesh.vertices
            and mesh.triangles is self.mesh.triangles
            and projection.size == self.projection.size
            and np.array_equal(projection.matrix, self.projection.matrix)
        )


_stencils: list[Stencil] = []


def paint_flat_mesh(painter: QPainter, mesh: Mesh, projection: Projection) -> None:
    """Draw one mesh of a flat figure."""
    if mesh.boxes:
        corners = projection.project(mesh.vertices[::2]).reshape(-1, 6).tolist()
        for (left, bottom, _, right, top, _), colour in zip(
            corners, mesh.vertex_colours()[::4].tolist(), strict=True
        ):
            painter.fillRect(QRectF(left, top, right - left, bottom - top), qt_colour(tuple(colour)))
        return
    if mesh.values is None:
        colours = mesh.vertex_colours()
        codes = (colours[:, :3] * 255).astype(np.int64) @ (1, 1 << 8, 1 << 16)
        if not np.diff(codes[mesh.triangles]).any():
            for vertex, path in _paths(projection.project(mesh.vertices)[:, :2], mesh.triangles, codes):
                painter.fillPath(path, qt_colour(as_colour(colours[vertex])))
            return
    stencil = next((kept for kept in _stencils if kept.fits(mesh, projection)), None)
    if stencil is None:
        stencil = _stencil(mesh, projection)
        _stencils[:] = [stencil, *_stencils[:3]]
    pixels = _pixels(mesh, stencil)
    brush = QBrush(
        QImage(pixels.data, pixels.shape[1], pixels.shape[0], QImage.Format.Format_ARGB32_Premultiplied)
    )
    brush.setTransform(stencil.placing)
    painter.fillPath(stencil.outline, brush)


def _paths(pixels: FloatArray, triangles: IntArray, codes: IntArray) -> Iterator[tuple[int, QPainterPath]]:
    """For each code that the vertices have: one such vertex, and the outline of their triangles.

    Qt would cancel the inner edges itself, but takes some microseconds for each.
    """
    triangles = np.where((areas(pixels[triangles]) < 0)[:, None], triangles[:, ::-1], triangles)
    vertices, starts = triangles.ravel(), np.arange(triangles.size) % 3 == 0
    if len(triangles) > _FEW_TRIANGLES:
        if len(pixels) == triangles.size:  # triangles that share no vertex meet only in their positions
            places = np.column_stack([np.rint(pixels * GRID).astype(np.int64), codes])
            _, firsts, same = np.unique(places.view("V24").ravel(), return_index=True, return_inverse=True)
            triangles = firsts[same][triangles]
        vertices, starts = _border(triangles.astype(np.int64).tobytes())
    own_codes = codes[vertices]
    for code in sorted(set(own_codes[starts].tolist())):
        chosen = own_codes == code
        yield int(vertices[chosen.argmax()]), qt_path(pixels[vertices[chosen]], starts[chosen])


@lru_cache(maxsize=32)
def _border(triangles: bytes) -> tuple[IntArray, BoolArray]:
    """The vertices round some triangles, loop after loop, and where each loop starts."""
    indices = np.frombuffer(triangles, dtype=np.int64).reshape(-1, 3, 1)
    loops = outlines(indices * np.array([1 / GRID, 0.0]), np.zeros(len(indices), dtype=np.int64)).get(0, [])
    vertices = np.array([vertex for loop in loops for vertex, _ in loop], dtype=np.int64)
    return vertices, np.array([place == 0 for loop in loops for place in range(len(loop))], dtype=bool)


def _pixels(mesh: Mesh, stencil: Stencil) -> np.ndarray:
    """(height, width) of Qt's premultiplied ARGB."""
    if mesh.values is None or mesh.colour_map is None:
        colours = (mesh.vertex_colours()[stencil.vertices] * stencil.weights[..., None]).sum(axis=0)
        return _argb(colours, mesh.opacity)
    low, high = mesh.colour_map.low, mesh.colour_map.high
    levels = np.fmax((mesh.values - low) * (255 / (high - low)) + 0.5, 0.0)
    shades = np.einsum("kij,kij->ij", levels.take(stencil.vertices), stencil.weights).astype(np.int64)
    return np.asarray(_argb(mesh.colour_map.shades(256), mesh.opacity).take(shades, mode="clip"))


def _argb(colours: FloatArray, opacity: float) -> np.ndarray:
    channels = (np.clip(colours[..., :3], 0, 1) * (255 * opacity) + 0.5).astype(np.int64)
    return np.asarray(channels @ (1 << 16, 1 << 8, 1) + (int(255 * opacity + 0.5) << 24), dtype=np.uint32)


def _stencil(mesh: Mesh, projection: Projection) -> Stencil:
    pixels = projection.project(mesh.vertices)[:, :2]
    points = pixels[mesh.triangles]
    solid = np.abs(areas(points)) > 1e-9
    points, triangles = points[solid], mesh.triangles[solid]
    if not len(points):
        nothing = np.zeros((3, 1, 1), dtype=np.int64)
        return Stencil(mesh, projection, nothing, nothing.astype(float), QTransform(), QPainterPath())
    low = np.clip(points.min(axis=(0, 1)), 0, projection.size)
    extent = np.clip(points.max(axis=(0, 1)), 0, projection.size) - low
    step = max(math.sqrt(extent.prod() / min(PICTURE_PIXELS, 10 * len(points) + 2000)), 1.0)
    origin = low - BORDER * step
    width, height = (np.ceil(extent / step).astype(int) + 2 * BORDER).tolist()
    local = (points - origin) / step

    triangle, row, column, length = spans(top_first(local), range(height), width, 1)
    span, place = expand(length)
    triangle, row, column = triangle[span], row[span], column[span] + place
    gradients = slopes(np.concatenate([local, np.broadcast_to(np.eye(3), (len(local), 3, 3))], axis=2))
    x, y = column + 0.5 - local[triangle, 0, 0], row + 0.5 - local[triangle, 0, 1]
    weights = gradients[triangle, 0].T * x + gradients[triangle, 1].T * y + np.array([[1.0], [0.0], [0.0]])

    source = np.full((height, width), -1)
    source[row, column] = np.arange(len(row))
    for axis, shift in [(0, 1), (0, -1), (1, 1), (1, -1)] * BORDER:
        source = np.where(source < 0, np.roll(source, shift, axis), source)
    # A source of −1 picks the entry appended here: the mesh's first vertex.
    vertices = np.vstack([triangles[triangle], triangles[:1]]).T.take(source, axis=1)
    weights = np.hstack([weights, [[1.0], [0.0], [0.0]]]).take(source, axis=1)
    _, outline = next(
        _paths(pixels, mesh.triangles, np.zeros(len(pixels), dtype=np.int64)), (0, QPainterPath())
    )
    return Stencil(
        mesh, projection, vertices, weights, QTransform(step, 0, 0, step, *origin.tolist()), outline
    )
