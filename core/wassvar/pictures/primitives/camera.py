"""The one projection from a figure to the screen, shared by all renderers and by picking."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from wassvar.base.arrays import FloatArray
from wassvar.pictures.layout.legend import margins_with_legend
from wassvar.pictures.primitives.figure import Box, Figure, Frame, Point, Size
from wassvar.view import Camera

EYE_DISTANCE = 6.0
"""From the eye to the centre of the frame, in radii of the frame."""

DEPTH_REACH = 5.0
"""What lies more radii than this before or behind the centre is cut off."""

_UNTURNED = np.eye(3)


@dataclass(frozen=True, eq=False)
class Projection:
    """A camera looking at a figure in a view of some size. Pixels are logical, from the top left corner.

    Zoom and pan act on the picture, as a magnifying glass does, so the eye never enters the simplex.
    The camera's pivot is drawn `Camera.pan` right and up from the `centre`, in units of `unit` pixels.
    """

    size: Size
    view: FloatArray  # (4, 4): figure to viewer (x right, y up, z to the eye), in radii from the centre
    matrix: FloatArray  # (4, 4): figure to OpenGL's clip space, as `matrix @ (x, y, z, 1)`
    rotation: FloatArray  # (3, 3): the rows are right, up and towards the eye; `normals @ rotation.T`
    eye: FloatArray | None  # (3,) in the figure's coordinates; None if the rays are parallel
    centre: tuple[float, float]  # the pixel about which the picture zooms when the pan is zero
    unit: float  # pixels for one unit of pan
    camera: Camera

    @classmethod
    def of(cls, figure: Figure, camera: Camera, size: Size, box: Box | None = None) -> "Projection":
        """Fit the figure's frame into the view, or a box in it. A flat figure ignores the camera's angles."""
        frame = figure.frame
        width, height = max(size[0], 1.0), max(size[1], 1.0)
        x, y, wide, high = box or (0.0, 0.0, width, height)
        left, top, right, bottom = margins_with_legend(figure, (wide, high))
        room = (max(wide - left - right, wide / 4), max(high - top - bottom, high / 4))
        centre = (x + min(left + room[0] / 2, wide), y + min(top + room[1] / 2, high))
        middle = np.add(frame.low, frame.high) / 2
        halves = [(high - low) / 2 for low, high in zip(frame.low, frame.high, strict=True)]
        radius = max(halves)
        rotation = _UNTURNED if frame.flat else _rotation(camera)
        view = np.zeros((4, 4))
        view[:3, :3], view[:3, 3], view[3, 3] = rotation / radius, rotation @ middle / -radius, 1.0

        unit = min(room) / 2
        across, upward = _pixels_per_radius(frame, [half / radius for half in halves], room)
        perspective = not (frame.flat or camera.orthographic)
        taper = -1 / EYE_DISTANCE if perspective else 0.0
        right = 2 * (centre[0] + camera.pan[0] * unit) / width - 1
        up = 1 - 2 * (centre[1] - camera.pan[1] * unit) / height
        if camera.pivot is not None:
            across_pivot, up_pivot, near_pivot, _ = (view @ (*camera.pivot, 1.0)).tolist()
            enlarging = 2 * camera.zoom / max(1 + taper * near_pivot, 0.1)
            right -= enlarging * across_pivot * across / width
            up -= enlarging * up_pivot * upward / height
        lens = np.array(
            [
                [2 * camera.zoom * across / width, 0.0, taper * right, right],
                [0.0, 2 * camera.zoom * upward / height, taper * up, up],
                [0.0, 0.0, -1 / DEPTH_REACH, -taper * DEPTH_REACH],
                [0.0, 0.0, taper, 1.0],
            ]
        )
        eye = middle + rotation[2] * EYE_DISTANCE * radius if perspective else None
        return cls((width, height), view, lens @ view, rotation, eye, centre, unit, camera)

    def resized(self, size: Size) -> "Projection":
        """The same picture, margins and all, enlarged to a view of the same shape."""
        factor = size[0] / self.size[0]
        centre = (factor * self.centre[0], factor * self.centre[1])
        return replace(self, size=size, centre=centre, unit=factor * self.unit)

    @cached_property
    def scale(self) -> float:
        """The pixels that a horizontal unit of length spans at the middle of the frame."""
        return float(self.matrix[0, :3] @ self.rotation[0]) * self.size[0] / 2

    @cached_property
    def to_pixels(self) -> list[list[float]]:
        """(4, 4): as `matrix`, but with x and y in pixels."""
        across, down = self.size[0] / 2, self.size[1] / 2
        viewport = [[across, 0, 0, across], [0, -down, 0, down], [0, 0, 1, 0], [0, 0, 0, 1]]
        return list((np.array(viewport) @ self.matrix).tolist())

    @cached_property
    def _linear_and_shift(self) -> tuple[FloatArray, FloatArray]:
        columns = np.array(self.to_pixels[: 3 if self.eye is None else 4]).T.copy()
        return columns[:3], columns[3]

    def project(self, points: FloatArray) -> FloatArray:
        """(..., 3) to pixel x, pixel y and depth. Depth runs from −1 (near) to 1; planes stay planes."""
        linear, shift = self._linear_and_shift
        screen: FloatArray = points.reshape(-1, 3).dot(linear) + shift
        return (screen if self.eye is None else screen[:, :3] / screen[:, 3:]).reshape(points.shape)

    def pixel(self, point: Point) -> tuple[float, float]:
        """Where one point is on the screen. For a single point this is quicker than `project`."""
        x, y, z = point
        across, down, _, divisor = [a * x + b * y + c * z + d for a, b, c, d in self.to_pixels]
        return (across / divisor, down / divisor) if divisor else (math.inf, math.inf)

    def unproject(self, screen: FloatArray) -> FloatArray:
        """The inverse of `project`. Depth 0 is the plane of a flat figure."""
        clip = np.ones((*screen.shape[:-1], 4))
        clip[..., 0] = screen[..., 0] * (2 / self.size[0]) - 1
        clip[..., 1] = 1 - screen[..., 1] * (2 / self.size[1])
        clip[..., 2] = screen[..., 2]
        points = clip @ np.linalg.inv(self.matrix).T
        return np.asarray(points[..., :3] / points[..., 3:])


def _rotation(camera: Camera) -> FloatArray:
    """The eye is `azimuth` degrees from the x axis towards y, and `elevation` degrees above that plane."""
    azimuth, elevation = math.radians(camera.azimuth), math.radians(camera.elevation)
    cos, sin = math.cos(azimuth), math.sin(azimuth)
    level, rise = math.cos(elevation), math.sin(elevation)
    return np.array([[-sin, cos, 0.0], [-rise * cos, -rise * sin, level], [level * cos, level * sin, rise]])


def _pixels_per_radius(frame: Frame, halves: list[float], room: Size) -> tuple[float, float]:
    across, upward = room[0] / (2 * halves[0]), room[1] / (2 * halves[1 if frame.flat else 2])
    if frame.stretch:
        return across, min(upward, frame.tallest * across)
    return min(across, upward), min(across, upward)
