"""A finished map, as plain arrays of distributions."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

from wassvar.arrays import Edge, FloatArray
from wassvar.atlas.plane import Plane

Multiplicity = Literal["one", "several", "continuum"]


class Face(NamedTuple):
    """The face of the ball about μ that touches the model."""

    dimension: int
    moves: tuple[Edge, ...]  # (to, from): the ways in which mass goes from μ to the minimizer


@dataclass(frozen=True, eq=False)
class Region:
    """All the μ of the plane at which one formula gives W. It may have several parts."""

    formula: str  # empty where it could not be derived; the region is then that of its faces
    brief: str  # the formula if it is short, and else what kind of function it is
    faces: tuple[Face, ...]  # none where W is 0
    triangles: FloatArray  # (t, 3, n)
    centres: FloatArray  # (parts, n): the middle of the widest disc in each part
    radii: FloatArray  # (parts,)


@dataclass(frozen=True, eq=False)
class Relief:
    """W over the plane, in bands between evenly spaced contour lines."""

    step: float  # band k holds W from k · step to (k + 1) · step
    bands: tuple[FloatArray, ...]  # each (t, 3, n)
    contours: FloatArray  # (s, 2, n)


@dataclass(frozen=True, eq=False)
class Ties:
    """Points on the walls at which the solver finds a tie, a few pixels apart."""

    mus: FloatArray  # (k, n)
    denominators: FloatArray  # (k,): of the tidy ones; infinite for the rest


@dataclass(frozen=True, eq=False)
class Atlas:
    """The answer for every μ of a plane."""

    plane: Plane
    regions: tuple[Region, ...]  # those with the shortest formulas first
    borders: FloatArray  # (s, 2, n): between regions
    walls: FloatArray  # (s, 2, n): where the minimizer jumps
    hatching: dict[Multiplicity, FloatArray]  # (s, 2, n): strokes over the areas of more than one minimizer
    relief: Relief
    ties: Ties
    sharp: bool  # False while a finer map is to come


@dataclass(frozen=True, eq=False)
class VoronoiCell:
    """The μ for which ν is a minimizer. A solid part is given by the triangles that enclose it."""

    nu: FloatArray  # (n,)
    segments: FloatArray  # (s, 2, n)
    triangles: FloatArray  # (t, 3, n)
