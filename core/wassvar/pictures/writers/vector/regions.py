"""Regions of the screen and their Boolean operations, in integers so that they cannot fail."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pyclipper
import shapely

from wassvar.base.arrays import BoolArray, FloatArray
from wassvar.pictures.writers.screen.outlines import GRID, Loop, outlines
from wassvar.pictures.writers.screen.triangles import bounds

HAIR = 0.02
"""Anything thinner than this many pixels is an artefact of rounding."""


@dataclass(frozen=True, eq=False)
class ScreenRegion:
    """A part of the screen: the points about which the loops wind. It is false if it is empty."""

    loops: list[Loop]

    @classmethod
    def covered_by(cls, corners: FloatArray) -> "ScreenRegion":
        """The union of clockwise (t, 3, k) triangles, whose first two coordinates are x and y."""
        return union([cls(_border(corners))])

    @classmethod
    def covered_twice_by(cls, corners: FloatArray) -> "ScreenRegion":
        """Where such triangles overlap."""
        border = cls(_border(corners))
        once_back = [loop[::-1] for loop in union([border]).loops]
        return union([border, cls(once_back)])

    @classmethod
    def rectangle(cls, width: float, height: float, x: float = 0.0, y: float = 0.0) -> "ScreenRegion":
        """A rectangle with its top left corner at (x, y)."""
        left, top, right, bottom = (round(side * GRID) for side in (x, y, x + width, y + height))
        return cls([[(left, top), (right, top), (right, bottom), (left, bottom)]])

    def __bool__(self) -> bool:
        return bool(self.loops)

    def __and__(self, other: "ScreenRegion") -> "ScreenRegion":
        return _combine(pyclipper.CT_INTERSECTION, self, other) if self.near(other) else ScreenRegion([])

    def __sub__(self, other: "ScreenRegion") -> "ScreenRegion":
        return _combine(pyclipper.CT_DIFFERENCE, self, other) if self.near(other) else self

    @cached_property
    def box(self) -> tuple[int, int, int, int]:
        """Left, top, right and bottom on the grid."""
        x, y = zip(*(point for loop in self.loops for point in loop), strict=True)
        return min(x), min(y), max(x), max(y)

    @property
    def area(self) -> float:
        """The area in square pixels."""
        return float(sum(map(pyclipper.Area, self.loops))) / GRID**2

    def near(self, other: "ScreenRegion") -> bool:
        """Whether the boxes around the two overlap."""
        if not (self and other):
            return False
        (left, top, right, bottom), box = self.box, other.box
        return left < box[2] and box[0] < right and top < box[3] and box[1] < bottom

    def meets(self, corners: FloatArray) -> BoolArray:
        """Whether the box around each of (t, 3, k) triangles overlaps the region's."""
        low, high = bounds(corners[..., :2] * GRID)
        return np.asarray(((high >= self.box[:2]) & (low <= self.box[2:])).all(axis=1))

    def grown(self, pixels: float) -> "ScreenRegion":
        """The region with its border moved outwards, or inwards if `pixels` is negative."""
        offset = pyclipper.PyclipperOffset()
        offset.AddPaths(self.loops, pyclipper.JT_MITER, pyclipper.ET_CLOSEDPOLYGON)
        return ScreenRegion(offset.Execute(pixels * GRID))

    def solid(self) -> "ScreenRegion":
        """The region without the slivers that are left where two borders all but coincide."""
        return self.grown(-HAIR).grown(HAIR)

    def sealed(self) -> "ScreenRegion":
        """The region without the cracks that are left where two borders all but coincide."""
        return self.grown(HAIR).grown(-HAIR)

    def simplified(self, pixels: float) -> "ScreenRegion":
        """The region without the corners that stand out by less than so many pixels."""
        if not self:
            return self
        points = np.array([point for loop in self.loops for point in (*loop, loop[0])])
        owners = np.repeat(np.arange(len(self.loops)), [len(loop) + 1 for loop in self.loops])
        lines = shapely.simplify(
            shapely.linestrings(points, indices=owners), pixels * GRID, preserve_topology=False
        )
        loops = (shapely.get_coordinates(line)[1:].astype(np.int64).tolist() for line in lines)
        return ScreenRegion([loop for loop in loops if len(loop) > 2])

    def polygons(self) -> list[FloatArray]:
        """Each loop as (p, 2) pixels. Holes run the other way round."""
        return [np.array(loop) / GRID for loop in self.loops]


def union(regions: Iterable[ScreenRegion]) -> ScreenRegion:
    """All the regions as one."""
    loops = [loop for region in regions for loop in region.loops]
    return _combine(pyclipper.CT_UNION, ScreenRegion(loops), ScreenRegion([]))


def _border(corners: FloatArray) -> list[Loop]:
    return outlines(corners[..., :2], np.zeros(len(corners), dtype=np.int64)).get(0, [])


def _combine(operation: int, subject: ScreenRegion, other: ScreenRegion) -> ScreenRegion:
    clipper = pyclipper.Pyclipper()
    try:
        clipper.AddPaths(subject.loops, pyclipper.PT_SUBJECT)
    except pyclipper.ClipperException:  # no loop has an area
        return ScreenRegion([])
    try:
        clipper.AddPaths(other.loops, pyclipper.PT_CLIP)
    except pyclipper.ClipperException:
        if operation == pyclipper.CT_INTERSECTION:
            return ScreenRegion([])
    return ScreenRegion(clipper.Execute(operation, pyclipper.PFT_NONZERO, pyclipper.PFT_NONZERO))
