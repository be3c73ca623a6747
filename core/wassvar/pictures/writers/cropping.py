"""Cutting a page down to what is drawn on it."""

import math
from dataclasses import replace

import numpy as np

from wassvar.base.arrays import FloatArray
from wassvar.pictures.layout.inset import place_inset
from wassvar.pictures.layout.placement import overlay
from wassvar.pictures.primitives.camera import Projection
from wassvar.pictures.primitives.figure import Figure, Size
from wassvar.pictures.primitives.text import text_width
from wassvar.pictures.writers.page import LARGEST, SMALLEST, Cut, Page
from wassvar.view import Camera

_MARGIN = 3.0


def cropped(page: Page, figure: Figure, camera: Camera) -> Page:
    """The page without its empty margins, if it asks for that. A picture grows to fill a width in cm."""
    if not page.crop:
        return page
    whole = np.array(page.size)
    low, high = _content(figure, camera, page.size)
    for _ in range(4 if page.width_cm else 0):
        whole = np.clip(whole * page.size[0] / (high[0] - low[0]), page.size, 3 * np.array(page.size))
        low, high = _content(figure, camera, (whole[0], whole[1]))
    width, height = np.clip(np.ceil((high - low) * page.scale), SMALLEST, LARGEST).astype(int).tolist()
    cut = Cut((float(whole[0]), float(whole[1])), (float(low[0]), float(low[1])), page.scale)
    return replace(page, width=width, height=height, cut=cut)


def _content(figure: Figure, camera: Camera, size: Size) -> tuple[FloatArray, FloatArray]:
    """The top left and the bottom right corner of all that is drawn."""
    projection = Projection.of(figure, camera, size)
    placed, inset = overlay(figure, projection), place_inset(figure, projection)
    shapes = [(mesh.vertices[mesh.triangles], 0.0) for mesh in figure.meshes]
    shapes += [(lines.segments, lines.width) for lines in figure.lines]
    shapes += [(markers.positions, markers.size) for markers in figure.markers]
    points = [
        projection.project(each.reshape(-1, 3))[:, :2] + sign * size
        for each, size in shapes
        for sign in (-1, 1)
    ]
    boxes = [gradient.box for gradient in placed.gradients] + ([inset.box] if inset else [])
    boxes += [(swatch.x - 8, swatch.y - 8, 16, 16) for swatch in placed.swatches]
    points += [np.array([(x, y), (x + wide, y + high)]) for x, y, wide, high in boxes]
    for text in placed.texts:
        corners = (
            (np.array([(0, 0), (0, 1), (1, 0), (1, 1)]) - text.anchor)
            * (text_width(text.text), 1.2)
            * text.size
        )
        cos, sin = math.cos(math.radians(text.angle)), math.sin(math.radians(text.angle))
        points.append(corners @ np.array([(cos, -sin), (sin, cos)]) + (text.x, text.y))
    every = np.concatenate(points or [np.array([(0.0, 0.0), size])])
    low, high = np.clip([every.min(axis=0) - _MARGIN, every.max(axis=0) + _MARGIN], 0.0, size)
    return low, np.maximum(high, low + 1)
