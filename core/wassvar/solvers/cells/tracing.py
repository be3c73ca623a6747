"""Curves as short segments, by joining the points in which close parallel planes cut them."""

from collections.abc import Callable

import numpy as np

from wassvar.base.arrays import BoolArray, FloatArray, IntArray
from wassvar.base.tolerances import MASS_TOLERANCE
from wassvar.solvers.cells.candidates import Candidates
from wassvar.solvers.cells.prepared import Prepared
from wassvar.solvers.result import MinimizerSet

_CURVE_SLICES, _SET_SLICES = 160, 24

# Points are joined where the slicing coordinate is about the one that changes fastest.
_STEEPEST = 1.3


def trace_curves(prepared: Prepared) -> FloatArray:
    """Segments (s, 2, n) along the parts of the model that are curves, and along its singular curves."""
    n = prepared.size
    drawn = {curve for strata in prepared.strata for curve in strata.own_curves}
    if not drawn:
        return np.empty((0, 2, n))
    wanted = np.array([source.system.stratum in drawn for source in prepared.slicer.sources], dtype=bool)
    ends = Candidates.exact([(0, -1, point) for strata in prepared.strata for point in strata.own_points], n)
    centre = np.full(n, 1 / n)
    found, pairs = _trace(prepared, centre, ends, _CURVE_SLICES, lambda found: wanted[found.origins])
    return found.nus[pairs]


def trace_minimizers(prepared: Prepared, mu: FloatArray, ends: Candidates, best: float) -> MinimizerSet:
    """The continuum through these candidates."""
    found, pairs = _trace(
        prepared,
        mu,
        ends,
        _SET_SLICES,
        lambda found: prepared.walls.values(mu, found.nus) <= best + MASS_TOLERANCE,
    )
    chart = prepared.atlas.charts[0]
    if not chart.edges or len(prepared.atlas.charts) > 1:
        return MinimizerSet(found.nus[pairs])
    # A model that covers its image twice has neighbours in the simplex that are far apart as parameters.
    parameters = found.points[pairs][:, :, : chart.unknowns]
    middles = chart.evaluate(parameters.mean(axis=1))
    with np.errstate(all="ignore"):
        detours = np.abs(middles[:, : len(mu)] / middles[:, -1:] - found.nus[pairs].mean(axis=1)).max(axis=1)
    return MinimizerSet(
        found.nus[pairs], parameters[detours <= np.ptp(found.nus[pairs], axis=1).max(axis=1) / 2]
    )


def _trace(
    prepared: Prepared, mu: FloatArray, ends: Candidates, count: int, keep: Callable[[Candidates], BoolArray]
) -> tuple[Candidates, IntArray]:
    """Points of the curves, whose extremes in each coordinate are among `ends`, and the pairs to join."""
    n = prepared.size
    low, extent = ends.nus.min(axis=0), np.ptp(ends.nus, axis=0).max()
    step = extent / count
    heights = low + step * (np.arange(count)[:, None] + 2**0.5 - 1)
    cut = Candidates.join(prepared.slicer.find(np.hstack([np.tile(mu, (count, 1)), heights]), None))
    kept = keep(cut)
    cut = Candidates._make(column[kept] for column in cut)
    found = Candidates.join([ends, cut])
    pairs = []
    for state in range(n):
        on_plane = np.abs(cut.nus[:, state] - heights[cut.owners, state]) < 1e3 * MASS_TOLERANCE
        members = np.concatenate([np.arange(len(ends.nus)), len(ends.nus) + on_plane.nonzero()[0]])
        rounded = np.hstack([found.nus[members], found.points[members]]).round(9)
        members = members[np.unique(rounded, axis=0, return_index=True)[1]]
        nus = found.nus[members]
        rises = nus[None, :, state] - nus[:, None, state]
        first, second = ((rises > 1e-9) & (rises <= 1.001 * step)).nonzero()
        gentle = np.abs(nus[second] - nus[first]).max(axis=1) <= _STEEPEST * rises[first, second]
        pairs.append(np.column_stack([members[first[gentle]], members[second[gentle]]]))
    return found, np.concatenate(pairs)
