"""The systems whose solutions move with μ, and the walls at whose levels each is solved."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import chain
from weakref import WeakValueDictionary

from wassvar.base.caches import cached
from wassvar.polynomials.elimination.families import Family, families
from wassvar.polynomials.elimination.space import GENERATORS, SPACE, ZERO, A, substitute
from wassvar.polynomials.rings import Polynomial, divides, factors, to_fmpq
from wassvar.solvers.cells.strata import ModelPoint, Strata, Stratum, dependence, function_of, model_points
from wassvar.solvers.cells.walls import CellLayout, Direction, Flat, States, by_size, complement, indicator

Level = tuple[int, ...]
"""The level of a wall, as a linear form in μ; for a slice, in (μ, h), with a height for each state."""


@dataclass(frozen=True, eq=False)
class WallSystem:
    """A curve cut by ν(S) = a, or a surface cut by ν(S) = a and ν(S′) = b."""

    stratum: Stratum
    sets: tuple[States, ...]  # S, and perhaps S′
    equations: tuple[Polynomial, ...]  # in the chart's unknowns, a and b
    families: tuple[Family, ...]


@dataclass(frozen=True, eq=False)
class Source:
    """A system at the levels of particular walls: one source of candidates for the minimum."""

    system: WallSystem
    levels: tuple[Level, ...]  # a, perhaps b, and last what they leave of 1
    cells: tuple[int, ...] = ()  # the indices of the cells whose minimum it can give
    bounds: tuple[tuple[float, ...], ...] = ()  # forms f in μ with W ≥ |f| at all its solutions

    def solve(self, inputs: Sequence[Fraction]) -> list[ModelPoint]:
        """The exact solutions. There are none if a wall lies in a face of the simplex; others cover that."""
        levels = tuple(
            sum((c * x for c, x in zip(form, inputs, strict=True) if c), Fraction(0)) for form in self.levels
        )
        return _solve_at(self.system, levels[:-1]) if min(levels) > 0 else []


def cell_sources(strata: Strata, layout: CellLayout) -> Iterator[Source]:
    """The sources whose solutions, with the fixed points, include the minimum of every cell."""

    def on_flat(stratum: Stratum, flat: Flat, cells: Sequence[int]) -> Iterator[Source]:
        system = _system(stratum, tuple([states for states, _ in flat[:-1]]), strata.curves)
        if system.families:
            parts = (stratum.empty_states, ()), *flat
            bounds = tuple(filter(None, map(layout.bound, parts)))
            yield Source(system, tuple([indicator(m, layout.size) for _, m in flat]), tuple(cells), bounds)

    for wall in layout.walls:
        for curve in strata.curves:
            yield from on_flat(curve, wall, layout.cells_at[wall])
        polars: dict[Stratum, list[int]] = {}
        for surface in strata.surfaces:
            for objective, cells in layout.tangencies[wall].items():
                for name, polar in _polar_curves(surface, wall[0][0], objective):
                    if name not in strata.known:
                        polars.setdefault(polar, []).extend(cells)
        for polar, cells in polars.items():
            yield from on_flat(polar, wall, cells)
    for meeting in layout.meetings:
        for surface in strata.surfaces:
            yield from on_flat(surface, meeting, layout.cells_at[meeting])


def slice_sources(strata: Strata, layout: CellLayout) -> Iterator[Source]:
    """The sources for where a plane νᵢ = hᵢ cuts a curve of the model, or a wall on one of its surfaces."""
    n = layout.size
    for state in range(n):
        for curve in strata.curves:
            yield from curve_slices(curve, state)
        for surface in strata.surfaces:
            if layout.has_plateau:  # a closed slice may be all minimizers, and these curves meet every one
                for name, outline in _polar_curves(surface, (state,), indicator([(state + 1) % n], n)):
                    if name not in strata.known:
                        yield from curve_slices(outline, state, strata.curves)
            for wall in layout.walls:
                far, near = sorted(wall, key=lambda part: state in part[0])
                if len(near[0]) > 1:
                    yield from _slice(surface, state, near, {far[0]: indicator(far[1], 2 * n)}, ())


def curve_slices(curve: Stratum, state: int, known: tuple[Stratum, ...] = ()) -> Iterator[Source]:
    """The source for where the plane νᵢ = hᵢ cuts a curve, less what it shares with the `known` curves."""
    everything = complement((), len(curve.chart.numerators))
    return _slice(curve, state, (everything, everything), {}, known)


def _slice(
    stratum: Stratum,
    state: int,
    part: tuple[States, States],
    others: dict[States, Level],
    known: tuple[Stratum, ...],
) -> Iterator[Source]:
    """The source for the plane νᵢ = hᵢ, where i is a state of S in the `part` ν(S) = μ(T) of a flat."""
    n = len(stratum.chart.numerators)
    height = indicator([n + state], 2 * n)
    rest = tuple(mass - h for mass, h in zip(indicator(part[1], 2 * n), height, strict=True))
    levels = {(state,): height, **others, tuple(i for i in part[0] if i != state): rest}
    order = sorted(levels, key=by_size)
    system = _system(stratum, tuple(order[:-1]), known)
    if system.families:
        yield Source(system, tuple(levels[states] for states in order))


@cached(512)
def _solve_at(system: WallSystem, levels: tuple[Fraction, ...]) -> list[ModelPoint]:
    values = {A + k: SPACE.constant(to_fmpq(level)) for k, level in enumerate(levels)}
    return model_points(system.stratum.chart, [substitute(e, values) for e in system.equations])


def _system(stratum: Stratum, sets: tuple[States, ...], curves: tuple[Stratum, ...]) -> WallSystem:
    """The system of a stratum cut by ν(S) = level for each of the sets, solved with symbolic levels.

    A polar curve contains its surface's singular curves. Their solutions are left to their own systems, which
    are better conditioned.
    """
    is_polar = stratum.dimension == 1 and curves and stratum not in curves
    return _without_repeats(stratum, sets, curves) if is_polar else _eliminated(stratum, sets)


@cached(1024)
def _without_repeats(polar: Stratum, sets: tuple[States, ...], curves: tuple[Stratum, ...]) -> WallSystem:
    system = _eliminated(polar, sets)
    known = [family for curve in curves for family in _eliminated(curve, sets).families]
    return replace(system, families=tuple(f for f in system.families if not any(map(f.repeats, known))))


@cached(1024)
def _eliminated(stratum: Stratum, sets: tuple[States, ...]) -> WallSystem:
    chart = stratum.chart
    functions = [function_of(chart, indicator(states, len(chart.numerators))) for states in sets]
    cuts = [top - GENERATORS[A + k] * bottom for k, (top, bottom) in enumerate(functions)]
    equations = (*stratum.equations, *cuts)
    if any(function.value is not None for function in functions):
        return WallSystem(stratum, sets, equations, ())
    return WallSystem(stratum, sets, equations, tuple(families(equations, chart.unknowns)))


@cached(512)
def _polar_curves(surface: Stratum, states: States, objective: Direction) -> list[tuple[str, Stratum]]:
    """The polar curves of a surface: where the objective is stationary along ν(S) = a, whatever a is.

    If the objective is constant along all these planes, the first νᵢ that is not takes its place. Each curve
    comes with its name, as in `Strata.known`.
    """
    chart, n = surface.chart, len(objective)
    normal = function_of(chart, indicator(states, n))
    directions = chain([objective], (indicator([i], n) for i in range(n)))
    jacobians = (dependence(surface, normal, function_of(chart, weights)) for weights in directions)
    polars = []
    for factor in factors(next(filter(None, jacobians), ZERO)):
        if not any(divides(factor, boundary) for boundary in chart.boundaries):
            name = str(factor)
            curve = _polars_of(surface).setdefault(name, Stratum(chart, (*surface.equations, factor), 1))
            polars.append((name if chart.unknowns == 2 else "", curve))
    return polars


@cached(64)
def _polars_of(surface: Stratum) -> WeakValueDictionary[str, Stratum]:
    """A surface's polar curves by their last equation, so that objectives can share a curve's systems."""
    return WeakValueDictionary()
