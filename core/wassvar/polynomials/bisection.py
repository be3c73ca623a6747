"""Halving the unit cube until the control points of some polynomials settle a question on every box."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from wassvar.base.arrays import BoolArray, FloatArray
from wassvar.polynomials.bernstein import BernsteinBasis


@dataclass(frozen=True, eq=False)
class Bisection:
    """The boxes that are still in question. They have one shape, since the axes are halved in turn."""

    basis: BernsteinBasis
    centres: FloatArray  # (boxes, unknowns)
    controls: FloatArray  # (boxes, polynomials, control points)
    cuts: int = 0

    @classmethod
    def of(cls, basis: BernsteinBasis, systems: Sequence[FloatArray]) -> "Bisection":
        """Start with the whole cube, once for each array from `BernsteinBasis.control_points`."""
        return cls(basis, np.full((len(systems), len(basis.degrees)), 0.5), np.stack([s.T for s in systems]))

    def __len__(self) -> int:
        return len(self.centres)

    def keeping(self, kept: BoolArray) -> "Bisection":
        """Drop all boxes but the `kept` ones."""
        return Bisection(self.basis, self.centres[kept], self.controls[kept], self.cuts)

    def halved(self) -> "Bisection":
        """Cut each box in two across the next axis."""
        rounds, axis = divmod(self.cuts, len(self.basis.degrees))
        shift = np.eye(len(self.basis.degrees))[axis] * 0.5**rounds / 4
        centres = np.concatenate([self.centres - shift, self.centres + shift])
        return Bisection(
            self.basis, centres, np.concatenate(self.basis.halves(self.controls, axis)), self.cuts + 1
        )
