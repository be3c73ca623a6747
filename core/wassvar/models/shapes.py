"""The shape of the table that a model describes."""

import math

import numpy as np

from wassvar.base.caches import cached
from wassvar.models.kinds import Model, Parametrised, Toric


@cached(8)
def shape_of(model: Model) -> tuple[int, ...]:
    """The numbers of levels of a log-linear model or of independent variables, however typed; else empty."""
    if isinstance(model, Toric):
        return model.shape
    if not isinstance(model, Parametrised) or len(model.groups) < 2:
        return ()
    if math.prod(len(group) + 1 for group in model.groups) != model.size or not model.terms.is_monomial:
        return ()
    # Each group is a variable. The longer its level stays the same along the states, the earlier it comes.
    terms, runs = model.terms, {}
    for group, parameters in enumerate(model.groups):
        levels = terms.exponents[:, terms.group_of == group]
        runs[int(np.any(levels != levels[0], axis=1).argmax())] = len(parameters) + 1
    lengths = sorted(runs, reverse=True)
    shape = tuple(runs[length] for length in lengths)
    return shape if lengths == [math.prod(shape[k + 1 :]) for k in range(len(shape))] else ()
