"""The other parameters that give a point, on a model that covers its image more than once."""

import numpy as np

from wassvar.base.arrays import FloatArray
from wassvar.base.caches import cached
from wassvar.models.kinds import Parametrised
from wassvar.pictures.figure_input import FigureInput
from wassvar.pictures.parameters.domain import group_matrix, model_of

_SEEDS = 600
_STARTS = 24
_STEPS = 12
_NUDGE = 1e-6
_APART = 1e-3


def preimages(inputs: FigureInput, parameters: FloatArray | None) -> FloatArray:
    """(p, parameters): these, and at rest the other isolated preimages of their point that a search finds."""
    model = model_of(inputs)
    if parameters is None:
        return np.empty((0, len(model.parameters)))
    if inputs.draft or inputs.solution.continuum or not _covers_twice(model):
        return parameters[None]
    return _search(model, tuple(parameters.tolist()))


@cached(8)
def _covers_twice(model: Parametrised) -> bool:
    """Whether it is seen to at some points spread over the domain. Most models are then spared the search."""
    seeds = _seeds(model)[0]
    return any(len(_search(model, tuple(seed))) > 1 for seed in seeds[:: len(seeds) // 4 + 1].tolist())


@cached(8)
def _seeds(model: Parametrised) -> tuple[FloatArray, FloatArray]:
    """Evenly spread points of the domain, and their images."""
    roots = np.sqrt([2.0, 3.0, 5.0, 7.0])[: len(model.parameters)]
    seeds: FloatArray = np.arange(1.0, _SEEDS + 1)[:, None] * roots % 1
    seeds = seeds[(seeds @ group_matrix(model) <= 1).all(axis=1)]
    return seeds, model.evaluate(seeds)


@cached(64)
def _search(model: Parametrised, known: tuple[float, ...]) -> FloatArray:
    """Gauss–Newton from the seeds whose images are nearest."""
    (seeds, images), nu = _seeds(model), model.evaluate(np.array(known))
    points = seeds[np.abs(images - nu).sum(axis=1).argsort()[:_STARTS]]
    nudges = _NUDGE * np.eye(len(known) + 1, len(known), -1)
    for _ in range(_STEPS):
        misses = np.nan_to_num(model.evaluate(points[:, None] + nudges) - nu, nan=1.0).clip(-1e3, 1e3)
        slopes = (misses[:, 1:] - misses[:, :1]) / _NUDGE
        normal = slopes @ slopes.mT
        damping = 1e-12 * (1 + normal.max(axis=(1, 2), keepdims=True)) * np.eye(len(known))
        step = np.linalg.solve(normal + damping, slopes @ misses[:, 0, :, None])[..., 0]
        points = (points - step).clip(0, 1)
        if np.abs(step).max() < 1e-12:
            break
    good = (np.abs(model.evaluate(points) - nu).max(axis=1) < 1e-11) & (
        np.linalg.eigvalsh(normal)[:, 0] > 1e-7
    )
    found = [np.array(known)]
    for point in points[good & (points @ group_matrix(model) <= 1 + 1e-9).all(axis=1)]:
        if np.abs(point - found).max(axis=1).min() > _APART:
            found.append(point)
    return np.array(found)
