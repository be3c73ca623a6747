"""Which candidates can give a cell's minimum.

The solver's list of candidates is complete but generous: most never win. Deciding which can is a problem of
quantifier elimination, so instead they compete at many μ, and a candidate is kept if it wins at one.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import product

import numpy as np

from wassvar.algebra.budget import OutOfReach, StepReport
from wassvar.algebra.formulas.branches import Branch, branches
from wassvar.algebra.formulas.formula import Formula
from wassvar.algebra.formulas.values import at_point, best_fits, on_branch
from wassvar.algebra.formulas.writing import ModelWriter
from wassvar.algebra.numbers import digits, exact_number, radicals
from wassvar.algebra.setting import Setting
from wassvar.base.arrays import Distribution, FloatArray, IntArray, LinearForm
from wassvar.base.caches import cached
from wassvar.base.limits import MAX_SURFACE_DEGREE, MAX_TABULATED_STATES
from wassvar.base.tolerances import TRIAL_MASS_TOLERANCE, TRIAL_STEP, TRIAL_TIE_TOLERANCE, UNCHECKED_MISFIT
from wassvar.models.kinds import Finite, Model
from wassvar.polynomials.elimination.space import GENERATORS, ONE
from wassvar.polynomials.expression import Listing, Phrase, Symbol, term
from wassvar.polynomials.rings import Ratio
from wassvar.solvers.cells.candidates import Candidates
from wassvar.solvers.cells.charts import ExactChart
from wassvar.solvers.cells.prepared import Prepared
from wassvar.solvers.cells.solver import CellSolver
from wassvar.solvers.cells.strata import ModelPoint
from wassvar.transport.triangulation import Triangulation

_ROUNDS = 24
_LARGEST_ROUND = 500


@dataclass(frozen=True)
class CaseCandidate:
    """A point that is a cell's minimum for some μ."""

    key: tuple[object, ...] = field(repr=False)
    solution: Phrase = field(compare=False)  # the point or, where there are no radicals for it, its equations
    value: Formula
    coordinates: tuple[Formula, ...] = field(default=(), compare=False, repr=False)  # of a point that moves


def winners(
    problem: Setting, mu: Distribution | None, progress: StepReport
) -> tuple[list[tuple[CaseCandidate, ...]], str]:
    """For each cell the candidates that won, and a sentence on how they were found."""
    if isinstance(problem.model, Finite):
        return _finite_candidates(problem.model, problem.triangulation)
    prepared = problem.elimination(MAX_TABULATED_STATES)
    if prepared is None:
        raise OutOfReach(
            "they are worked out for finite sets, equations, curves, and surfaces with two parameters, "
            f"a degree of at most {MAX_SURFACE_DEGREE} and few terms"
        )
    tallies: list[Counter[CaseCandidate]] = [Counter() for _ in problem.triangulation.cells]
    entrants, tried = defaultdict(list), 0
    for turn, mus in enumerate(_trial_distributions(prepared, mu)):
        progress("Trying the candidates", 0.5 * turn / _ROUNDS)
        tried += len(mus)
        found = prepared.finder.find(mus, None)
        for cell, rows in _cell_minima(prepared, mus, found):
            for origin in np.unique(found.origins[rows]).tolist():
                own = rows[found.origins[rows] == origin]
                entrants[cell, origin].append((mus[found.owners[own]], found.nus[own], found.points[own]))
    for done, ((cell, origin), parts) in enumerate(sorted(entrants.items())):
        progress("Writing the candidates", 0.5 + 0.5 * done / len(entrants))
        columns = map(np.concatenate, zip(*parts, strict=True))
        tallies[cell].update(_count_wins(problem.model, prepared, cell, origin, *columns))
    note = (
        f"A candidate is listed if it gave its cell's minimum at one of {tried:,} trial distributions. "
        "The solver itself tries every candidate."
    )
    return [tuple(candidate for candidate, _ in tally.most_common()) for tally in tallies], note


def _finite_candidates(
    model: Finite, triangulation: Triangulation
) -> tuple[list[tuple[CaseCandidate, ...]], str]:
    """The candidates of a finite set: every point, for every cell."""
    if len(model.points) * len(triangulation.cells) > 2000:
        raise OutOfReach("every point of the set is one, and they are too many to write out")
    listed = [
        tuple(
            CaseCandidate(p, (Listing(tuple(map(term, p))),), at_point(p, cell.objective))
            for p in model.points
        )
        for cell in triangulation.cells
    ]
    return listed, "Every point of the set is a candidate wherever it satisfies the cell's inequalities."


def _trial_distributions(prepared: Prepared, mu: Distribution | None) -> Iterator[FloatArray]:
    """Distributions all over the simplex, near its faces, near the model, and around the user's."""
    random, n = np.random.default_rng(0), prepared.size
    count = min(max(4 * CellSolver(prepared).block, 12), _LARGEST_ROUND)
    for _ in range(_ROUNDS // 4):
        for concentration in (0.2, 0.5, 2.0):
            yield _inside(mus := random.dirichlet([concentration] * n, count))
        nearest = prepared.finder.find(_inside(mus), None).nus
        spread = 10 ** random.uniform(-2.5, -0.5, (count, 1))
        yield _inside(random.choice(nearest, count) + spread * random.normal(size=(count, n)))
    if mu is not None:
        yield _inside(np.array(mu, dtype=float) + TRIAL_STEP * random.normal(size=(12, n)))


def _inside(points: FloatArray) -> FloatArray:
    """Move points into the simplex and off its faces, where unrelated candidates tie up to rounding."""
    masses = np.abs(points) + TRIAL_STEP * (1 + np.sqrt(np.arange(2, 2 + points.shape[1])))
    mus: FloatArray = masses / masses.sum(axis=1, keepdims=True)
    return mus


def _cell_minima(prepared: Prepared, mus: FloatArray, found: Candidates) -> Iterator[tuple[int, IntArray]]:
    """For each cell, the candidates that are its minimum at their μ."""
    triangulation = prepared.triangulation
    margins = np.hstack([found.nus, mus[found.owners]])
    order = found.origins.argsort(kind="stable")
    fixed, *moving = np.split(order, found.origins[order].searchsorted(np.arange(len(prepared.sources))))
    entrants = [[fixed] for _ in triangulation.cells]
    for source, rows in zip(prepared.sources, moving, strict=True):
        for index in source.cells:
            entrants[index].append(rows)
    for index, flows in enumerate(triangulation.flows.astype(float)):
        rows = np.concatenate(entrants[index])
        rows = rows[(flows @ margins[rows].T >= -TRIAL_MASS_TOLERANCE).all(axis=0)]
        values = margins[rows] @ triangulation.objectives[index] / prepared.scale
        least = np.full(len(mus), np.inf)
        np.minimum.at(least, found.owners[rows], values)
        yield index, rows[values <= least[found.owners[rows]] + TRIAL_TIE_TOLERANCE]


def _count_wins(
    model: Model,
    prepared: Prepared,
    cell: int,
    origin: int,
    mus: FloatArray,
    nus: FloatArray,
    points: FloatArray,
) -> dict[CaseCandidate, int]:
    """Match a source's winning points to their formulas in μ, and count the wins of each formula."""
    objective = prepared.triangulation.cells[cell].objective
    if origin < 0:
        return {_fixed_candidate(prepared.fixed[~origin], objective): len(mus)}
    options = [
        c
        for branch in branches(prepared.sources[origin])
        for c in _moving_candidates(model, branch, objective)
    ]
    values = np.hstack([nus, mus]) @ prepared.triangulation.objectives[cell]
    places = points if prepared.chart(origin).has_parameters else nus
    misfits = [
        option.value.misfit(mus, values, prepared.scale)
        + sum(
            (c.misfit(mus, places[:, k]) for k, c in enumerate(option.coordinates)),
            UNCHECKED_MISFIT * (not option.coordinates),
        )
        for option in options
    ]
    tally: Counter[CaseCandidate] = Counter()
    for fit, count in enumerate(np.bincount(best_fits(misfits)).tolist()):
        tally[options[fit]] += count
    return +tally


def _coordinates(chart: ExactChart) -> list[Ratio]:
    if chart.has_parameters:
        return [Ratio(unknown, ONE) for unknown in GENERATORS[: chart.unknowns]]
    return [Ratio(numerator, chart.denominator) for numerator in chart.numerators]


def _prefix(chart: ExactChart) -> Phrase:
    """The prefix "ν = " for a limit of a parametrised model, which is given by ν and not by parameters."""
    return () if chart.limit_at is None else (Symbol("nu"), " = ")


def _fixed_candidate(point: ModelPoint, objective: LinearForm) -> CaseCandidate:
    """The case table's entry for a point that does not move with μ."""
    numbers = tuple(exact_number(point.exact.value(*function)) for function in _coordinates(point.chart))
    closed = [form for number in numbers if (form := radicals(number)) is not None]
    if len(closed) < len(numbers):
        solution: Phrase = (f"≈ ({', '.join(map(digits, numbers))})",)
    else:
        solution = (Listing(tuple(closed)) if len(closed) > 1 else closed[0],)
    return CaseCandidate(numbers, (*_prefix(point.chart), *solution), at_point(point, objective))


def _moving_candidates(model: Model, branch: Branch, objective: LinearForm) -> Iterator[CaseCandidate]:
    """The case table's possible entries for a branch, one for each choice of signs."""
    chart = branch.source.system.stratum.chart
    choices = _point_formulas(branch)
    for value in on_branch(model, branch, objective):
        for place in choices:
            written = Listing(tuple(c.expression for c in place)) if len(place) > 1 else place[0].expression
            yield CaseCandidate(place, (*_prefix(chart), written), value, place)
        if not choices:
            system = ModelWriter(model).system(branch.source)
            yield CaseCandidate(system, system, value)


@cached(4096)
def _point_formulas(branch: Branch) -> list[tuple[Formula, ...]]:
    """The branch's point in radicals, if it has that form. An even root can leave a choice of signs."""
    if branch.root is None:
        return []
    chart = branch.source.system.stratum.chart
    zero = [Fraction(0)] * len(chart.numerators)
    return list(product(*(branch.formulas(function, zero) or () for function in _coordinates(chart))))
