"""Curves as short segments, by joining the points in which close parallel planes cut them."""

from fractions import Fraction

import numpy as np

from wassvar.base.arrays import FloatArray, IntArray
from wassvar.base.tolerances import MASS_TOLERANCE, TOUCHING_TOLERANCE
from wassvar.solvers.cells.candidates import CandidateFinder, Candidates
from wassvar.solvers.cells.prepared import Prepared, PreparedModel
from wassvar.solvers.cells.sources import curve_slices
from wassvar.solvers.cells.strata import extremes
from wassvar.solvers.cells.walls import indicator
from wassvar.solvers.result import MinimizerSet

_CURVE_SLICES, _SET_SLICES = 160, 24

# Points are joined where the slicing coordinate is about the one that changes fastest.
_STEEPEST = 1.3


def trace_curves(model: PreparedModel) -> FloatArray:
    """Segments (s, 2, n) along the parts of the model that are curves, and along its singular curves."""
    n = model.size
    curves = [curve for each in model.stratifications for curve in each.own_curves]
    points = [point for each in model.stratifications for point in each.own_points]
    points += [p for curve in curves for i in range(n) for p in extremes(curve, indicator([i], n))]
    if not (curves and points):
        return np.empty((0, 2, n))
    no_cost, centre = np.zeros((1, 2 * n)), np.full(n, 1 / n)
    ends = CandidateFinder(no_cost, points, []).find(centre[None], None)
    sources = [source for i in range(n) for curve in curves for source in curve_slices(curve, i)]
    found, pairs = _trace(CandidateFinder(no_cost, [], sources), centre, ends, _CURVE_SLICES, exactly=True)
    return found.nus[pairs]


def trace_minimizers(prepared: Prepared, mu: FloatArray, ends: Candidates) -> MinimizerSet:
    """Trace the continuum of minimizers through `ends`, which are the lowest candidates."""
    straight = _straight(ends) if prepared.convex else None
    found, pairs = straight or _trace(prepared.slicer, mu, ends, _SET_SLICES)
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


def _straight(ends: Candidates) -> tuple[Candidates, IntArray] | None:
    """A convex continuum as short segments, if all its corners lie on one line."""
    along = ends.nus[:, np.ptp(ends.nus, axis=0).argmax()]
    first, last = along.argmin(), along.argmax()
    shares = (along - along[first]) / max(along[last] - along[first], MASS_TOLERANCE)
    way = ends.nus[last] - ends.nus[first]
    if np.abs(ends.nus[first] + shares[:, None] * way - ends.nus).max() > MASS_TOLERANCE:
        return None
    steps = np.arange(_SET_SLICES + 1)
    line, shares = ends.at(np.full(len(steps), first)), steps[:, None] / _SET_SLICES
    points = line.points + shares * (ends.points[last] - ends.points[first])
    return line._replace(nus=line.nus + shares * way, points=points), steps[:-1, None] + (0, 1)


def _trace(
    slicer: CandidateFinder, mu: FloatArray, ends: Candidates, count: int, *, exactly: bool = False
) -> tuple[Candidates, IntArray]:
    """Points of the curves on which W is as low as at `ends`, and the pairs to join.

    The curves' extremes in each coordinate must be among `ends`. Unless `exactly`, points that floating point
    leaves in doubt are left out, as happens near a singular point.
    """
    n = len(mu)
    low, extent = ends.nus.min(axis=0), np.ptp(ends.nus, axis=0).max()
    step = extent / count
    heights = low + step * (np.arange(count)[:, None] + 2**0.5 - 1)
    inputs = np.hstack([np.tile(mu, (count, 1)), heights])
    cut = slicer.find(inputs, (lambda row: tuple(map(Fraction, inputs[row].tolist()))) if exactly else None)
    cut = cut.at(cut.values <= ends.values.min() + MASS_TOLERANCE)
    found = Candidates.join([ends, cut])
    pairs = []
    for state in range(n):
        on_plane = np.abs(cut.nus[:, state] - heights[cut.owners, state]) < 10 * TOUCHING_TOLERANCE
        members = np.concatenate([np.arange(len(ends.nus)), len(ends.nus) + on_plane.nonzero()[0]])
        rounded = np.hstack([found.nus[members], found.points[members]]).round(9)
        members = np.array(
            list(dict(zip(map(tuple, rounded.tolist()), members.tolist(), strict=True)).values())
        )
        nus = found.nus[members]
        rises = nus[None, :, state] - nus[:, None, state]
        first, second = ((rises > TOUCHING_TOLERANCE) & (rises <= 1.001 * step)).nonzero()
        gentle = np.abs(nus[second] - nus[first]).max(axis=1) <= _STEEPEST * rises[first, second]
        pairs.append(np.column_stack([members[first[gentle]], members[second[gentle]]]))
    return found, np.concatenate(pairs)
