"""A finished map: its regions, borders and contour lines, as plain arrays of distributions."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from wassvar.base.arrays import Edge, FloatArray, IntArray
from wassvar.base.tolerances import PLANE_TOLERANCE
from wassvar.maps.plane import Plane

Multiplicity = Literal["one", "several", "continuum"]


class TouchingFace(NamedTuple):
    """The face of the ball about μ that touches the model."""

    dimension: int
    moves: tuple[Edge, ...]  # (to, from): the ways in which mass goes from μ to the minimizer


@dataclass(frozen=True, eq=False)
class MapRegion:
    """All the μ of the plane at which one formula gives W. It may have several parts."""

    identity: str  # the same for one function on every plane, whatever its sign
    formula: str  # empty where it could not be derived; the region is then that of its faces
    brief: str  # the formula if it is short, and else what kind of function it is
    faces: tuple[TouchingFace, ...]  # none where W is 0
    triangles: FloatArray  # (t, 3, n)
    centres: FloatArray  # (parts, n): the middle of the widest disc in each part
    radii: FloatArray  # (parts,)


@dataclass(frozen=True, eq=False)
class Contours:
    """W over the plane, in bands between evenly spaced contour lines."""

    step: float  # band k holds W from k · step to (k + 1) · step
    bands: tuple[FloatArray, ...]  # each (t, 3, n)
    contours: FloatArray  # (s, 2, n)


@dataclass(frozen=True, eq=False)
class Ties:
    """Points on the tie lines at which the solver finds a tie, a few pixels apart."""

    mus: FloatArray  # (k, n)
    denominators: FloatArray  # (k,): of those that are simple fractions; infinite for the rest


@dataclass(frozen=True, eq=False)
class Atlas:
    """The map of a plane: which formula gives W at each μ, and where the minimizer is not unique."""

    plane: Plane
    regions: tuple[MapRegion, ...]  # those with the shortest formulas first
    borders: FloatArray  # (s, 2, n): between regions
    tie_lines: FloatArray  # (s, 2, n): where the minimizer jumps
    hatching: dict[Multiplicity, FloatArray]  # (s, 2, n): strokes over the areas of more than one minimizer
    relief: Contours
    ties: Ties
    stage: int  # from 0, the coarsest
    sharp: bool  # False while a finer map is to come
    note: str = ""  # what the user should know before trusting it

    def region_at(self, mu: FloatArray) -> int | None:
        """The index of the region that μ lies in, or lies nearest to; None if μ is off the plane."""
        if not self.regions or abs(self.plane.heights(mu)) > PLANE_TOLERANCE:
            return None
        owners, starts, normals = self._sides
        depths = ((self.plane.flatten(mu) - starts) * normals).sum(axis=2).min(axis=1)
        return int(owners[depths.argmax()])

    @cached_property
    def _sides(self) -> tuple[IntArray, FloatArray, FloatArray]:
        """Each triangle's region, its corners (t, 3, 2), and the inward unit normals of its sides."""
        owners = np.repeat(np.arange(len(self.regions)), [len(region.triangles) for region in self.regions])
        corners = self.plane.flatten(np.concatenate([region.triangles for region in self.regions]))
        ways = np.roll(corners, -1, axis=1) - corners
        normals = ways[..., ::-1] * (-1, 1) / np.maximum(np.linalg.norm(ways, axis=2, keepdims=True), 1e-300)
        turns = np.where((ways[:, 1] * normals[:, 0]).sum(axis=1) < 0, -1, 1)
        return owners, corners, normals * turns[:, None, None]


@dataclass(frozen=True, eq=False)
class VoronoiCell:
    """The μ for which ν is a minimizer. A solid part is given by the triangles that enclose it."""

    nu: FloatArray  # (n,)
    segments: FloatArray  # (s, 2, n): the parts that are curves, and the edges of the others
    triangles: FloatArray  # (t, 3, n)

    @property
    def note(self) -> str:
        """What to say of a cell that has nothing to draw."""
        empty = not (len(self.segments) or len(self.triangles))
        return "No other μ was found for which this ν is a minimizer." if empty else ""
