"""Finding the borders on a plane, where the kind of answer changes or the minimizer jumps.

The kind of an answer is the system of equations that gives its minimizer, with the facets of the ball that
hold it.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from wassvar.base.arrays import BoolArray, FloatArray, IntArray
from wassvar.base.tolerances import JUMP_TOLERANCE
from wassvar.maps.sampling import Answers, Sampler
from wassvar.models.mesh.complexes import Complex, lattice

_SIDES = np.array([[0, 1], [1, 2], [2, 0]])
_KEY = np.array([1 << 32, 1])

# Halving a step halves a smooth minimizer's way, and cuts one that goes as a square root to 0.71 of it.
_PERSISTS = 0.75
_LAST_HALVINGS = 3


@dataclass(frozen=True)
class Resolution:
    """How closely a plane is searched."""

    steps: int  # along a side, at first
    rounds: int  # of halving the triangles that a border crosses
    junction_rounds: int  # further ones, where borders meet or end
    halvings: int  # of each edge that is still crossed


class Crossings(NamedTuple):
    """The points at which borders cross the edges of the mesh."""

    mus: FloatArray  # (c, n)
    across: FloatArray  # (c, n): the edge's direction, of length 1
    jumps: BoolArray  # (c,): whether the minimizer jumps there


class Survey:
    """A mesh of a polygon with the answer at each site, refined towards the borders."""

    def __init__(self, sampler: Sampler, corners: FloatArray, resolution: Resolution) -> None:
        self._sampler = sampler
        self._probed: dict[int, bool] = {}
        self.mesh = _polygon_mesh(corners, resolution.steps)
        self.answers = sampler.near(self.mesh.sites)
        for _ in range(resolution.rounds):
            self._refine(self._crossed_sides().sum(axis=1) > 0)
        for _ in range(resolution.junction_rounds):
            self._refine(self._crossed_sides().sum(axis=1) % 2 == 1)
        crossed = self._crossed_sides()
        edges, places = np.unique(self._sides()[crossed], axis=0, return_inverse=True)
        self.crossings, real = self._locate(edges, resolution.halvings)
        self._on_sides = np.full(crossed.shape, -1)  # (triangles, 3): indices of crossings
        self._on_sides[crossed] = np.where(real[places], places, -1)

    def segments(self) -> tuple[FloatArray, BoolArray]:
        """The borders (s, 2, n), and which of them are tie lines."""
        mus, _, jumps = self.crossings
        counts = (self._on_sides >= 0).sum(axis=1)
        pairs = np.sort(self._on_sides[counts == 2], axis=1)[:, 1:]
        triples = self._on_sides[counts == 3]
        spokes = np.stack([mus[triples.ravel()], mus[triples].mean(axis=1).repeat(3, axis=0)], axis=1)
        return np.concatenate([mus[pairs], spokes]), np.append(jumps[pairs].all(axis=1), jumps[triples])

    def _sides(self) -> IntArray:
        return np.sort(self.mesh.simplices[:, _SIDES], axis=2)

    def _refine(self, chosen: BoolArray) -> None:
        self.mesh = self.mesh.bisect(np.unique(self._sides()[chosen].reshape(-1, 2), axis=0))
        self.answers = self.answers.joined(self._sampler.near(self.mesh.sites[len(self.answers.kinds) :]))

    def _crossed_sides(self) -> BoolArray:
        """(triangles, 3): whether the kind changes along each side, or the minimizer seems to jump."""
        sides = self._sides().reshape(-1, 2)
        starts, ends = self.answers.at(sides[:, 0]), self.answers.at(sides[:, 1])
        crossed = starts.kinds != ends.kinds
        lengths = np.linalg.norm(np.subtract(*self.mesh.sites[sides.T]), axis=1)
        hasty = ~crossed & (starts.gaps(ends) > 2 * lengths)
        crossed[hasty] = self._seem_to_jump(sides[hasty])
        return np.asarray(crossed.reshape(-1, 3))

    def _seem_to_jump(self, edges: IntArray) -> list[bool]:
        """Whether most of the minimizer's way along each edge is made in one half of it."""
        keys = (edges @ _KEY).tolist()
        new = np.unique(edges[[key not in self._probed for key in keys]], axis=0)
        starts, ends = self.answers.at(new[:, 0]), self.answers.at(new[:, 1])
        middles = self._sampler.near(self.mesh.sites[new].mean(axis=1))
        uneven = np.maximum(starts.gaps(middles), ends.gaps(middles)) > _PERSISTS * starts.gaps(ends)
        self._probed.update(zip((new @ _KEY).tolist(), uneven.tolist(), strict=True))
        return [self._probed[key] for key in keys]

    def _locate(self, edges: IntArray, halvings: int) -> tuple[Crossings, BoolArray]:
        """The crossing on each edge, and whether it proves to be a border at all."""
        near, far = self.mesh.sites[edges.T]
        across = (far - near) / np.linalg.norm(far - near, axis=1, keepdims=True)
        starts, ends = self.answers.at(edges[:, 0]), self.answers.at(edges[:, 1])
        gaps = [starts.gaps(ends)]
        for _ in range(halvings):
            middle = (near + far) / 2
            middles = self._sampler.near(middle)
            first = _change(starts, middles) >= _change(middles, ends)
            near, far = np.where(first[:, None], near, middle), np.where(first[:, None], middle, far)
            starts, ends = _either(first, starts, middles), _either(first, middles, ends)
            gaps.append(starts.gaps(ends))
        jumps = gaps[-1] > np.maximum(JUMP_TOLERANCE, _PERSISTS * gaps[-1 - _LAST_HALVINGS])
        return Crossings((near + far) / 2, across, jumps), jumps | (starts.kinds != ends.kinds)


def _change(starts: Answers, ends: Answers) -> FloatArray:
    """How much two answers differ: the way that the minimizer moves, and far more for a change of kind."""
    change: FloatArray = 2 * (starts.kinds != ends.kinds) + starts.gaps(ends)
    return change


def _either(first: BoolArray, one: Answers, other: Answers) -> Answers:
    """Row by row, the answer of `one` where `first` holds, and else that of `other`."""
    return one.joined(other).at(np.arange(len(first)) + len(first) * ~first)


def _polygon_mesh(corners: FloatArray, steps: int) -> Complex:
    if len(corners) == 3:
        mesh = lattice([2], steps)
        a, b = mesh.sites.T
        weights = [1 - a - b, a, b]
    else:
        mesh = lattice([1, 1], round(0.75 * steps))
        a, b = mesh.sites.T
        weights = [(1 - a) * (1 - b), a * (1 - b), a * b, (1 - a) * b]
    return Complex(np.column_stack(weights) @ corners, mesh.simplices)
