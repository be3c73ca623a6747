"""The size of an exported picture, in pixels and on paper."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from wassvar.base.errors import InputError
from wassvar.pictures.primitives.figure import Size

SMALLEST, LARGEST = 16, 8000
TEXT_SCALES = (0.25, 4.0)

LAYOUT_AREA = 640 * 480
"""A picture of any size is laid out on this many logical pixels and then enlarged."""

POINTS = 0.75
"""Printer's points in a logical pixel, unless a size on paper is asked for."""

TYPE_PIXELS = 13.0
"""The size of ordinary text, in logical pixels."""

WIDTHS_CM, TYPE_SIZES = (1.0, 200.0), (3.0, 72.0)
POINTS_IN_A_CM = 72 / 2.54


class Cut(NamedTuple):
    """How a page is cropped: the size that the figure is laid out on, and the corner of what is kept."""

    whole: Size  # in logical pixels
    origin: tuple[float, float]
    scale: float


@dataclass(frozen=True)
class Page:
    """A width and a height in pixels. Text and lines keep their proportion to the picture."""

    width: int = 1600
    height: int = 1200
    transparent: bool = False
    text_scale: float = 1.0  # a factor on text, lines and markers
    width_cm: float | None = None  # on paper
    type_pt: float | None = None  # the size of ordinary text on paper
    crop: bool = False  # whether the margins that hold nothing are cut off
    cut: Cut | None = None  # how they are, once the figure is known

    def __post_init__(self) -> None:
        if not (SMALLEST <= self.width <= LARGEST and SMALLEST <= self.height <= LARGEST):
            raise InputError(
                f"size {self.width}x{self.height}: each side must be from {SMALLEST} to {LARGEST} pixels"
            )
        if not TEXT_SCALES[0] <= self.text_scale <= TEXT_SCALES[1]:
            raise InputError(
                f"text scale {self.text_scale:g}: it must be from {TEXT_SCALES[0]} to {TEXT_SCALES[1]:g}"
            )
        for value, (low, high), name in (
            (self.width_cm, WIDTHS_CM, "width in cm"),
            (self.type_pt, TYPE_SIZES, "type size"),
        ):
            if value is not None and not low <= value <= high:
                raise InputError(f"{name} {value:g}: it must be from {low:g} to {high:g}")
        if self.width_cm and self.type_pt and not self.cut and not 100 <= self.size[0] <= 8000:
            raise InputError(f"type of {self.type_pt:g} pt does not suit a picture {self.width_cm:g} cm wide")

    @property
    def points(self) -> float:
        """Printer's points for each logical pixel."""
        if self.width_cm:
            return self.width_cm * POINTS_IN_A_CM / self.size[0]
        return self.type_pt / TYPE_PIXELS if self.type_pt else POINTS

    @property
    def whole(self) -> Size:
        """What the figure is laid out on, in logical pixels."""
        return self.cut.whole if self.cut else self.size

    @property
    def scale(self) -> float:
        """Pixels for each logical pixel."""
        if self.cut:
            return self.cut.scale
        if self.width_cm and self.type_pt:
            return self.width * self.type_pt / (TYPE_PIXELS * self.width_cm * POINTS_IN_A_CM)
        return self.text_scale * math.sqrt(self.width * self.height / LAYOUT_AREA)

    @property
    def size(self) -> Size:
        """The width and the height in logical pixels."""
        return (self.width / self.scale, self.height / self.scale)
