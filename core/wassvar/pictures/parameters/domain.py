"""The domain of a parametrisation, and W on it."""

import numpy as np

from wassvar.base.arrays import FloatArray
from wassvar.models.kinds import Parametrised
from wassvar.pictures.figure_input import FigureInput
from wassvar.pictures.primitives.figure import Text
from wassvar.pictures.primitives.text import symbol


def model_of(inputs: FigureInput) -> Parametrised:
    """The model of a picture over the parameters."""
    model = inputs.problem.model
    assert isinstance(model, Parametrised)
    return model


def parameter_names(inputs: FigureInput) -> tuple[Text, ...]:
    """For the axes."""
    return tuple(map(symbol, model_of(inputs).pretty_parameters))


def group_matrix(model: Parametrised) -> FloatArray:
    """(parameters, groups): parameters times this are the sums that may not pass 1."""
    return np.repeat(np.eye(len(model.groups)), [len(group) for group in model.groups], axis=0)


def survey(inputs: FigureInput, nus: FloatArray) -> tuple[FloatArray, FloatArray]:
    """W at points (v, n) of the image, and their least masses: negative where the image leaves the simplex.

    Outside the simplex W is that of a distribution nearby, so that it can be interpolated up to the boundary.
    """
    least = nus.T.copy().min(axis=0)
    if not least.min() >= -1e-12:
        least = np.nan_to_num(least, nan=-1.0).clip(-1.0, None)
        nus = np.nan_to_num(nus, nan=1.0).clip(1e-12, 1e12)
        nus /= nus.sum(axis=1, keepdims=True)
    return inputs.problem.transport.distance(inputs.solution.mu_array, nus), least


def affordable_points(inputs: FigureInput) -> float:
    """How many values of W a picture can take without holding up a drag, or a window at rest."""
    forms, n = inputs.problem.transport.dual_vertices, inputs.scene.size
    cost = 0.1 * n**2 if forms is None else 0.25 + len(forms) / 600  # about the microseconds for one
    return (700 if inputs.draft else 25_000) / cost
