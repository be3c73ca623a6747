"""The size and the ground of an exported picture."""

import math
from dataclasses import dataclass

from wassvar.base.errors import InputError
from wassvar.pictures.primitives.figure import Size

SMALLEST, LARGEST = 16, 8000
TEXT_SCALES = (0.25, 4.0)

LAYOUT_AREA = 640 * 480
"""A picture of any size is laid out on this many logical pixels and then enlarged."""

POINTS = 0.75
"""Printer's points in a logical pixel, for the formats that have a size on paper."""


@dataclass(frozen=True)
class Page:
    """A width and a height in pixels. Text and lines keep their proportion to the picture."""

    width: int = 1600
    height: int = 1200
    transparent: bool = False
    text_scale: float = 1.0  # a factor on text, lines and markers

    def __post_init__(self) -> None:
        if not (SMALLEST <= self.width <= LARGEST and SMALLEST <= self.height <= LARGEST):
            raise InputError(
                f"size {self.width}x{self.height}: each side must be from {SMALLEST} to {LARGEST} pixels"
            )
        if not TEXT_SCALES[0] <= self.text_scale <= TEXT_SCALES[1]:
            raise InputError(
                f"text scale {self.text_scale:g}: it must be from {TEXT_SCALES[0]} to {TEXT_SCALES[1]:g}"
            )

    @property
    def scale(self) -> float:
        """Pixels for each logical pixel."""
        return self.text_scale * math.sqrt(self.width * self.height / LAYOUT_AREA)

    @property
    def size(self) -> Size:
        """In logical pixels."""
        return (self.width / self.scale, self.height / self.scale)
