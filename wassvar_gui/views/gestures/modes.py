"""What the mouse does between a press and its release. Each mode works from the state at the press."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from PySide6.QtCore import Qt

from wassvar.base.arrays import FloatArray
from wassvar.pictures.primitives.camera import Projection
from wassvar.view import Camera

DEGREES_PER_PIXEL = 0.4
ZOOM_RANGE = (0.25, 200.0)


class Mode:
    """A press that does nothing, unless it turns out to be a click."""

    cursor = Qt.CursorShape.ArrowCursor
    slack = 4.0  # the pixels that the mouse may stray in a click

    def move(self, pixel: FloatArray, modifiers: Qt.KeyboardModifier) -> None:
        """The mouse has moved."""

    def scroll(self, notches: float) -> None:
        """The wheel has turned."""

    def cancel(self) -> None:
        """Put things back as they were at the press. `finish` follows."""

    def finish(self) -> None:
        """The gesture is over."""


class _CameraMode(Mode):
    def __init__(self, camera: Camera, pixel: FloatArray, show: Callable[[Camera], None]) -> None:
        self._camera, self._pixel, self._show = camera, pixel, show

    def cancel(self) -> None:
        self._show(self._camera)


class Orbit(_CameraMode):
    """Turn the figure with the mouse."""

    cursor = Qt.CursorShape.SizeAllCursor

    def move(self, pixel: FloatArray, modifiers: Qt.KeyboardModifier) -> None:
        self._show(turned(self._camera, pixel - self._pixel))


class Pan(_CameraMode):
    """Slide the picture with the mouse."""

    cursor = Qt.CursorShape.SizeAllCursor

    def __init__(
        self, camera: Camera, pixel: FloatArray, show: Callable[[Camera], None], unit: float
    ) -> None:
        super().__init__(camera, pixel, show)
        self._unit = unit

    def move(self, pixel: FloatArray, modifiers: Qt.KeyboardModifier) -> None:
        self._show(panned(self._camera, pixel - self._pixel, self._unit))


def turned(camera: Camera, shift: FloatArray) -> Camera:
    """The camera after the near side of the figure is pulled `shift` pixels right and down."""
    right, down = (shift * DEGREES_PER_PIXEL).tolist()
    azimuth = (camera.azimuth - right + 180) % 360 - 180
    elevation = min(max(camera.elevation + down, -90.0), 90.0)
    return replace(camera, azimuth=round(azimuth, 2), elevation=round(elevation, 2))


def panned(camera: Camera, shift: FloatArray, unit: float) -> Camera:
    """The camera after the picture is moved `shift` pixels right and down."""
    right, down = (shift / unit).tolist()
    return replace(camera, pan=(round(camera.pan[0] + right, 5), round(camera.pan[1] - down, 5)))


def zoomed(camera: Camera, factor: float, pixel: FloatArray, projection: Projection) -> Camera:
    """The camera after a zoom that leaves what is under the pixel there."""
    zoom = round(min(max(camera.zoom * factor, ZOOM_RANGE[0]), ZOOM_RANGE[1]), 5)
    middle = np.array(projection.centre) + np.array([camera.pan[0], -camera.pan[1]]) * projection.unit
    return panned(replace(camera, zoom=zoom), (middle - pixel) * (zoom / camera.zoom - 1), projection.unit)


def pivoted(camera: Camera, point: FloatArray, pixel: FloatArray, projection: Projection) -> Camera:
    """The same picture, turning from now on about this point, which is drawn at this pixel."""
    x, y, z = point.round(6).tolist()
    right, down = ((pixel - projection.centre) / projection.unit).round(6).tolist()
    return replace(camera, pivot=(x, y, z), pan=(right, -down))
