"""The candidates for many μ: found in floating point where that is safe, and else exactly."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from wassvar.base.arrays import BoolArray, FloatArray, IntArray
from wassvar.solvers.cells.loop.packing import pack
from wassvar.solvers.cells.loop.search import DEGREE, NU, POINT, VALUE, search
from wassvar.solvers.cells.sources import Source
from wassvar.solvers.cells.strata import ModelPoint
from wassvar.solvers.direct import ExactRows

_INTERPRETED_SECONDS = 1e-5
"""The time that a unit of `CandidateFinder.work` takes as plain Python, before the machine code is loaded."""


class Candidates(NamedTuple):
    """c points of the model at which a cell's minimum may lie, each with its W."""

    owners: IntArray  # (c,): the input that each belongs to
    origins: IntArray  # (c,): the index of its source; ~k for the k-th fixed point
    points: FloatArray  # (c, 3): in its chart
    nus: FloatArray  # (c, n)
    values: FloatArray  # (c,): W over the largest entry of d

    @classmethod
    def join(cls, parts: Sequence["Candidates"]) -> "Candidates":
        """The candidates of all the parts, in order."""
        return cls._make(map(np.concatenate, zip(*parts, strict=True)))

    def at(self, rows: IntArray | BoolArray) -> "Candidates":
        """The candidates in these rows."""
        return Candidates._make(column[rows] for column in self)


class CandidateFinder:
    """Finds the candidates for any μ. W is the largest of `objectives`, which are linear forms in (ν, μ)."""

    def __init__(
        self, objectives: FloatArray, fixed: Sequence[ModelPoint], sources: Sequence[Source]
    ) -> None:
        self.sources = sources
        self._packed = pack(objectives, fixed, sources)
        self.work = len(fixed) + int((2 + self._packed.entries[:, DEGREE] ** 2 // 2).sum())
        """A measure of the time that one input takes."""

    def find(
        self, inputs: FloatArray, exact_inputs: ExactRows | None, margin: float = math.inf
    ) -> Candidates:
        """For each row of `inputs` in turn, the candidates whose W is within `margin` of its least.

        A row begins with μ. Without exact inputs, candidates that rounding leaves in doubt are left out.
        """
        if len(inputs) > 1:
            inputs = np.array(inputs, dtype=float, order="C")
            # Waiting for the machine code is worth at most the time that doing without it would take.
            if (seconds := len(inputs) * self.work * _INTERPRETED_SECONDS) > 0.3:
                search.load(inputs[:1], margin, *self._packed, timeout=seconds)
        labels, rows, doubts = search(inputs, margin, *self._packed)
        found = Candidates(labels[:, 0], labels[:, 1], rows[:, POINT:NU], rows[:, NU:], rows[:, VALUE])
        if not doubts:
            return found
        in_doubt = np.isnan(found.points[:, 0])
        sure = found.at(~in_doubt)
        if exact_inputs is None:
            return sure
        solved = [
            (owner, origin, point)
            for owner, origin in np.unique(labels[in_doubt], axis=0).tolist()
            for point in self.sources[origin].solve(exact_inputs(owner))
        ]
        return self._with_exact(sure, solved, inputs, margin) if solved else sure

    def _with_exact(
        self, sure: Candidates, solved: list[tuple[int, int, ModelPoint]], inputs: FloatArray, margin: float
    ) -> Candidates:
        """Merge in the exact solutions. For each input they go after the fixed points, before the rest."""
        owners, origins = np.array([triple[:2] for triple in solved], dtype=np.int64).T
        points, nus = np.array([p.point for *_, p in solved]), np.array([p.nu for *_, p in solved])
        values = (np.hstack([nus, inputs[owners, : nus.shape[1]]]) @ self._packed.objectives.T).max(axis=1)
        exact = Candidates(owners, origins, points, nus, values)
        found = Candidates.join([sure.at(sure.origins < 0), exact, sure.at(sure.origins >= 0)])
        found = found.at(found.owners.argsort(kind="stable"))
        least = np.full(len(inputs), np.inf)
        np.minimum.at(least, found.owners, found.values)
        return found.at(found.values <= least[found.owners] + margin)
