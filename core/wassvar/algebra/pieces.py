"""The pieces of μ ↦ W(μ, model): which formula is in force where."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from wassvar.algebra.budget import OutOfReach
from wassvar.algebra.formulas.branches import branches, linear_formula
from wassvar.algebra.formulas.formula import Formula
from wassvar.algebra.formulas.values import at_point, best_fits, on_branch
from wassvar.algebra.least_cost import least_cost_form
from wassvar.algebra.patches.cover import ON_A_FOLD, cover
from wassvar.algebra.setting import Setting
from wassvar.base.arrays import Distribution, FloatArray, IntArray, LinearForm
from wassvar.base.caches import cached
from wassvar.base.tolerances import GAP_TOLERANCE, MASS_TOLERANCE, NEIGHBOUR_STEP, TIE_TOLERANCE
from wassvar.models.kinds import Finite, Model, Parametrised
from wassvar.solvers.cells.prepared import Prepared
from wassvar.solvers.cells.solver import CellSolver
from wassvar.solvers.result import Results
from wassvar.transport.triangulation import MAX_TRIANGULATED_STATES, Triangulation


class FormulaPieces(NamedTuple):
    """The answers for m distributions, each with its formula."""

    formulas: tuple[Formula, ...]  # distinct
    indices: IntArray  # (m,): into `formulas`
    distances: FloatArray  # (m,)
    nus: FloatArray  # (m, n): one minimizer for each


def formulas_in_force(problem: Setting, mu: Distribution) -> tuple[Formula, ...]:
    """W as a function of μ on the piece that holds μ; on a border, on each piece that meets there.

    A tidy μ satisfies many formulas by accident, so only those count that also hold at a generic neighbour.
    """
    centre = np.array(mu, dtype=float)
    steps = np.random.default_rng(0).normal(size=(2 * len(mu), len(mu)))
    nearby = np.abs(centre + NEIGHBOUR_STEP * np.vstack([np.zeros(len(mu)), steps, -steps]))
    pieces = identify(problem, nearby / nearby.sum(axis=1, keepdims=True))
    own = pieces.formulas[pieces.indices[0]]

    def holds(formula: Formula) -> bool:
        misfit = formula.misfit(centre[None], pieces.distances[:1], problem.metric.scale)[0]
        return formula == own or not misfit > MASS_TOLERANCE

    around = [pieces.formulas[index] for index in np.unique(pieces.indices[1:])]
    holding = sorted(filter(holds, around), key=lambda formula: (len(formula.text), formula.text))
    return tuple(holding or [own])


def identify(problem: Setting, mus: FloatArray) -> FormulaPieces:
    """Solve for each normalised row of (m, n), and name one formula that gives its distance."""
    model = problem.model
    if isinstance(model, Finite):
        return _on_finite_set(problem, model, mus)
    if prepared := problem.elimination():
        return _on_surface(model, CellSolver(prepared), mus)
    if isinstance(model, Parametrised):
        return _on_patches(problem, model, mus)
    return _at_least_cost(problem, mus, problem.solve_many(mus))


def _at_least_cost(problem: Setting, mus: FloatArray, solutions: Results) -> FormulaPieces:
    """The formula for the least W over the whole simplex. Rows where the model misses it get infinity."""
    form = least_cost_form(problem.metric.entries)
    cheapest = mus @ np.array(form, dtype=float)
    inside = solutions.distances <= cheapest + GAP_TOLERANCE * problem.metric.scale
    indices = np.zeros(len(mus), dtype=np.int64)
    return FormulaPieces((linear_formula(form),), indices, np.where(inside, cheapest, np.inf), solutions.nus)


def _on_finite_set(problem: Setting, model: Finite, mus: FloatArray) -> FormulaPieces:
    if model.size > MAX_TRIANGULATED_STATES:
        raise OutOfReach(
            f"formulas are limited to {MAX_TRIANGULATED_STATES} states, and this has {model.size}"
        )
    solutions = problem.solve_many(mus)
    points, origins = np.unique(solutions.nus, axis=0, return_inverse=True)

    def options(origin: int, objective: LinearForm) -> list[Formula]:
        return [at_point(model.points[np.abs(model.array - points[origin]).sum(axis=1).argmin()], objective)]

    found = _Found(mus, solutions.distances, solutions.nus, origins.ravel())
    return _choose_formulas(problem.triangulation, problem.metric.scale, found, options, lambda _: ())


def _on_surface(model: Model, solver: CellSolver, mus: FloatArray) -> FormulaPieces:
    blocks = [solver.best(mus[start : start + solver.block]) for start in range(0, len(mus), solver.block)]
    distances, nus, origins = (np.concatenate(column) for column in zip(*blocks, strict=True))
    prepared = solver.prepared

    def cells(origin: int) -> tuple[int, ...]:
        return prepared.sources[origin].cells if origin >= 0 else ()

    found = _Found(mus, distances, nus, origins)
    return _choose_formulas(
        prepared.triangulation, prepared.scale, found, partial(_options, model, prepared), cells
    )


def _on_patches(problem: Setting, model: Parametrised, mus: FloatArray) -> FormulaPieces:
    parts = cover(problem, model)
    each = [_on_surface(patch.model, CellSolver(patch.prepared), mus) for patch in parts.patches]
    if parts.solids or parts.folds:
        solutions = problem.solve_many(mus)
        each.append(_at_least_cost(problem, mus, solutions))
        missed = np.min([pieces.distances for pieces in each], axis=0) - solutions.distances
        if parts.folds and missed.max() > GAP_TOLERANCE * problem.metric.scale:
            raise OutOfReach(ON_A_FOLD)
    winners, rows = np.argmin([pieces.distances for pieces in each], axis=0), np.arange(len(mus))
    places: dict[Formula, int] = {}
    indices = [
        places.setdefault(each[k].formulas[each[k].indices[row]], len(places))
        for row, k in enumerate(winners)
    ]
    distances, nus = np.array([p.distances for p in each]), np.array([p.nus for p in each])
    return FormulaPieces(tuple(places), np.array(indices), distances[winners, rows], nus[winners, rows])


class _Found(NamedTuple):
    mus: FloatArray
    distances: FloatArray
    nus: FloatArray
    origins: IntArray


@cached(4096)
def _options(model: Model, prepared: Prepared, origin: int, objective: LinearForm) -> list[Formula]:
    """The formulas that an objective can have at the candidates of one origin."""
    if origin < 0:
        return [at_point(prepared.fixed[~origin], objective)]
    found = (f for branch in branches(prepared.sources[origin]) for f in on_branch(model, branch, objective))
    return list(dict.fromkeys(found))


def _choose_formulas(
    triangulation: Triangulation,
    scale: float,
    found: _Found,
    options: Callable[[int, LinearForm], list[Formula]],
    own_cells: Callable[[int], tuple[int, ...]],
) -> FormulaPieces:
    """Choose for each minimizer its coarse cell, and then the branch whose value fits."""
    cells = triangulation.cells
    forms = triangulation.coarse_forms / scale
    places: dict[Formula, int] = {}
    indices = np.empty(len(found.mus), dtype=np.int64)
    for origin in np.unique(found.origins).tolist():
        (rows,) = (found.origins == origin).nonzero()
        values = np.hstack([found.nus[rows], found.mus[rows]]) @ forms.T
        # Of cells that tie, one that has the candidate on its walls for every μ.
        values[:, list({cells[index].coarse for index in own_cells(origin)})] += TIE_TOLERANCE / 2
        coarse = values.argmax(axis=1)
        for winner in np.unique(coarse).tolist():
            chosen = rows[coarse == winner]
            formulas = options(origin, triangulation.coarse_objectives[winner])
            fits = best_fits([f.misfit(found.mus[chosen], found.distances[chosen], scale) for f in formulas])
            for fit in np.unique(fits).tolist():
                indices[chosen[fits == fit]] = places.setdefault(formulas[fit], len(places))
    return FormulaPieces(tuple(places), indices, found.distances, found.nus)
