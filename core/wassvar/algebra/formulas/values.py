"""W at a candidate, as a function of μ."""

from collections.abc import Sequence

import numpy as np

from wassvar.algebra.formulas.branches import Branch, constant_formula, linear_formula
from wassvar.algebra.formulas.formula import Formula
from wassvar.algebra.formulas.writing import ModelWriter
from wassvar.base.arrays import Distribution, FloatArray, IntArray, LinearForm
from wassvar.base.caches import cached
from wassvar.base.tolerances import UNCHECKED_MISFIT
from wassvar.models.kinds import Model
from wassvar.solvers.cells.strata import ModelPoint


@cached(4096)
def on_branch(model: Model, branch: Branch, objective: LinearForm) -> tuple[Formula, ...]:
    """The formulas that a coarse cell's objective can have on a branch."""
    n, source = model.size, branch.source
    # On the walls, any weight that a whole set shares belongs to μ. What is left is shorter to eliminate.
    weights, offset = list(objective[:n]), list(objective[n:])
    rest = [i for i in range(n) if not any(i in states for states in source.system.sets)]
    for states, level in zip((*source.system.sets, rest), source.levels, strict=True):
        shared = objective[states[-1]]
        weights = [weight - shared * (i in states) for i, weight in enumerate(weights)]
        offset = [weight + shared * count for weight, count in zip(offset, level, strict=True)]
    formulas = branch.formulas(source.system.stratum.chart.function(weights), offset)
    if formulas is not None:
        return tuple(formulas)
    writer = ModelWriter(model)
    key = (str(branch.family.polynomial), str(source.levels), str(weights), str(offset))
    return (Formula(key, writer.objective(objective), branch.family.degree, writer.system(source)),)


@cached(4096)
def at_point(point: ModelPoint | Distribution, objective: LinearForm) -> Formula:
    """The objective at a point that does not move with μ."""
    n = len(objective) // 2
    if isinstance(point, ModelPoint):
        return constant_formula(point.exact.value(*point.chart.function(objective[:n])), objective[n:])
    value = sum(weight * mass for weight, mass in zip(objective, point, strict=False))
    return linear_formula([weight + value for weight in objective[n:]])


def best_fits(misfits: Sequence[FloatArray]) -> IntArray:
    """For each μ, the index of the formula with the least misfit."""
    indices: IntArray = np.nan_to_num(misfits, nan=UNCHECKED_MISFIT, posinf=UNCHECKED_MISFIT).argmin(axis=0)
    return indices
