"""The systems whose solutions move with μ, and the walls at whose levels each is solved."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import lru_cache
from itertools import chain

import numpy as np

from wassvar.base.arrays import FloatArray
from wassvar.polynomials.elimination.families import Family, families
from wassvar.polynomials.elimination.space import GENERATORS, SPACE, ZERO, A, B, divides, factors, substitute
from wassvar.polynomials.rings import Polynomial, PolynomialMap, to_fmpq
from wassvar.solvers.cells.strata import ModelPoint, Stratification, Stratum, dependence, model_points
from wassvar.solvers.cells.walls import Flat, States, Walls, Weights, by_size, complement, indicator

Level = tuple[int, ...]
"""A linear form in the inputs: μ, followed for a slice by one height for each state."""


@dataclass(frozen=True, eq=False)
class System:
    """A curve cut by ν(S) = a, or a surface cut by ν(S) = a and ν(S′) = b."""

    stratum: Stratum
    sets: tuple[States, ...]  # S, and perhaps S′
    equations: tuple[Polynomial, ...]  # in the chart's unknowns, a and b
    families: tuple[Family, ...]

    def family_at(self, point: FloatArray, levels: Sequence[float]) -> tuple[Family, float]:
        """The family to which a solution (x, y, z) belongs, and its root t."""

        def misfit(family: Family) -> tuple[float, float]:
            place = np.zeros(SPACE.nvars())
            place[:3], place[A : A + len(self.sets)] = point, levels[: len(self.sets)]
            place[B + 1] = PolynomialMap.of([family.root])(place)[0]
            size = max(map(abs, family.polynomial.coeffs()))
            return abs(PolynomialMap.of([family.polynomial / size])(place)[0]), float(place[B + 1])

        best = min(self.families, key=misfit)
        return best, misfit(best)[1]


@dataclass(frozen=True, eq=False)
class Source:
    """A system at the levels of particular walls."""

    system: System
    levels: tuple[Level, ...]  # a, perhaps b, and last what they leave of 1
    cells: tuple[int, ...] = ()  # the indices of the cells whose minimum it can give

    def solve(self, inputs: Sequence[Fraction]) -> list[ModelPoint]:
        """The exact solutions. Where a wall falls on a face of the simplex, others stand in for them."""
        levels = tuple(
            sum((c * x for c, x in zip(form, inputs, strict=True) if c), Fraction(0)) for form in self.levels
        )
        return _solve_at(self.system, levels[:-1]) if min(levels) > 0 else []


@lru_cache(maxsize=512)
def _solve_at(system: System, levels: tuple[Fraction, ...]) -> list[ModelPoint]:
    values = {A + k: SPACE.constant(to_fmpq(level)) for k, level in enumerate(levels)}
    return model_points(system.stratum.chart, [substitute(e, values) for e in system.equations])


class SourceMaker:
    """Makes the sources of one chart, eliminating each system only once."""

    def __init__(self, strata: Stratification, walls: Walls) -> None:
        self.strata, self.walls = strata, walls
        self._systems: dict[tuple[Stratum, tuple[States, ...]], System] = {}
        self._polars: dict[tuple[Stratum, States, Weights], list[Stratum]] = {}
        self._curves: dict[tuple[Stratum, str], Stratum] = {}

    def for_cells(self) -> Iterator[Source]:
        """With the fixed points, these hold the minimum of every cell."""
        for wall in self.walls.walls:
            for curve in self.strata.curves:
                yield from self._on_flat(curve, wall, self.walls.cells_at[wall])
            polars: dict[Stratum, list[int]] = {}
            for surface in self.strata.surfaces:
                for objective, cells in self.walls.tangencies[wall].items():
                    for polar in self._polar_curves(surface, wall[0][0], objective):
                        polars.setdefault(polar, []).extend(cells)
            for polar, cells in polars.items():
                yield from self._on_flat(polar, wall, cells)
        for meeting in self.walls.meetings:
            for surface in self.strata.surfaces:
                yield from self._on_flat(surface, meeting, self.walls.cells_at[meeting])

    def for_slices(self) -> Iterator[Source]:
        """Where the plane at each state's height cuts the curves, and the walls' traces on the surfaces."""
        n = self.walls.size
        for state in range(n):
            height = indicator([n + state], 2 * n)

            def less_height(masses: Sequence[int], height: Level = height) -> Level:
                return tuple(m - h for m, h in zip(indicator(masses, 2 * n), height, strict=True))

            for curve in self.strata.curves + self._outlines(state):
                yield from self._source(
                    curve, {(state,): height, complement([state], n): less_height(range(n))}
                )
            for wall in self.walls.walls:
                (far, far_masses), (near, near_masses) = sorted(wall, key=lambda part: state in part[0])
                if rest := tuple(i for i in near if i != state):
                    parts = {
                        (state,): height,
                        far: indicator(far_masses, 2 * n),
                        rest: less_height(near_masses),
                    }
                    for surface in self.strata.surfaces:
                        yield from self._source(surface, parts)

    def _outlines(self, state: int) -> list[Stratum]:
        """Curves that meet every closed slice of a surface, which on a plateau of W may be all minimizers."""
        if not self.walls.has_plateau:
            return []
        other = tuple(map(Fraction, indicator([(state + 1) % self.walls.size], self.walls.size)))
        surfaces = self.strata.surfaces
        return [curve for surface in surfaces for curve in self._polar_curves(surface, (state,), other)]

    def _on_flat(self, stratum: Stratum, flat: Flat, cells: Sequence[int]) -> Iterator[Source]:
        return self._source(
            stratum, {states: indicator(masses, self.walls.size) for states, masses in flat}, cells
        )

    def _source(
        self, stratum: Stratum, parts: dict[States, Level], cells: Sequence[int] = ()
    ) -> Iterator[Source]:
        order = sorted(parts, key=by_size)
        system = self._system(stratum, tuple(order[:-1]))
        if system.families:
            yield Source(system, tuple(parts[states] for states in order), tuple(cells))

    def _system(self, stratum: Stratum, sets: tuple[States, ...]) -> System:
        """A polar curve holds the surface's singular curves, whose own systems are better conditioned."""
        if (stratum, sets) not in self._systems:
            system = _eliminated(stratum, sets)
            if stratum.dimension == 1 and stratum not in self.strata.curves:
                known = [f for curve in self.strata.curves for f in self._system(curve, sets).families]
                new = (family for family in system.families if not any(map(family.repeats, known)))
                system = replace(system, families=tuple(new))
            self._systems[stratum, sets] = system
        return self._systems[stratum, sets]

    def _polar_curves(self, surface: Stratum, states: States, objective: Weights) -> list[Stratum]:
        """Where the objective is stationary along the walls ν(S) = a, whatever a is.

        If it is constant along them all, the first mass that is not takes its place.
        """
        key = surface, states, objective
        if key not in self._polars:
            chart = surface.chart
            n = self.walls.size
            normal = chart.function(indicator(states, n))
            masses = (chart.function(indicator([i], n)) for i in range(n))
            functions = chain([chart.function(objective)], masses)
            jacobians = (dependence(surface, normal, function) for function in functions)
            self._polars[key] = [
                self._curves.setdefault(
                    (surface, str(factor)), Stratum(chart, (*surface.equations, factor), 1)
                )
                for factor in factors(next(filter(None, jacobians), ZERO))
                if not self.strata.has_curve(factor)
                and not any(divides(factor, boundary) for boundary in chart.boundaries)
            ]
        return self._polars[key]


def _eliminated(stratum: Stratum, sets: tuple[States, ...]) -> System:
    chart = stratum.chart
    functions = [chart.function(indicator(states, len(chart.numerators))) for states in sets]
    cuts = [top - GENERATORS[A + k] * bottom for k, (top, bottom) in enumerate(functions)]
    equations = (*stratum.equations, *cuts)
    if any(top.is_constant() and bottom.is_constant() for top, bottom in functions):
        return System(stratum, sets, equations, ())
    return System(stratum, sets, equations, tuple(families(equations, chart.unknowns)))
