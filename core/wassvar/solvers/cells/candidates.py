"""The solutions of many sources at many inputs: in floating point where that is safe, else exactly."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import product
from typing import NamedTuple

import numpy as np

from wassvar.base.arrays import BoolArray, FloatArray, IntArray
from wassvar.base.tolerances import MASS_TOLERANCE, ROOT_TOLERANCE
from wassvar.polynomials.elimination.families import Family
from wassvar.polynomials.elimination.space import GENERATORS, ZERO, divides
from wassvar.solvers.cells.charts import Chart
from wassvar.solvers.cells.newton import Newton
from wassvar.solvers.cells.sources import Source, System
from wassvar.solvers.cells.strata import ModelPoint
from wassvar.solvers.cells.tables import Located, Table

ExactInputs = Callable[[int], Sequence[Fraction]]

# Below these, against its usual size or its largest coefficient, a denominator leaves ν too few digits.
_SMALL_DENOMINATOR, _CANCELLED_DENOMINATOR = 1e-3, 2e-4


class Candidates(NamedTuple):
    """Points of the model."""

    owners: IntArray  # (c,): the input that each belongs to
    origins: IntArray  # (c,): the index of its source; ~k for the k-th fixed point
    points: FloatArray  # (c, 3): in its chart
    nus: FloatArray  # (c, n)

    @classmethod
    def exact(cls, found: Sequence[tuple[int, int, ModelPoint]], n: int) -> "Candidates":
        """From (owner, origin, point) triples."""
        labels = np.array([triple[:2] for triple in found], dtype=np.int64).reshape(-1, 2)
        points = np.array([point.point for *_, point in found]).reshape(-1, 3)
        return cls(
            labels[:, 0], labels[:, 1], points, np.array([point.nu for *_, point in found]).reshape(-1, n)
        )

    @classmethod
    def join(cls, parts: Sequence["Candidates"]) -> "Candidates":
        """One after the other."""
        return cls._make(map(np.concatenate, zip(*parts, strict=True)))


class Finder:
    """Solves a list of sources."""

    def __init__(self, sources: Sequence[Source], n: int) -> None:
        self.sources, self.size = sources, n
        entries: dict[Chart, list[tuple[int, Family]]] = {}
        for index, source in enumerate(sources):
            chart = source.system.stratum.chart
            entries.setdefault(chart, []).extend((index, family) for family in source.system.families)
        self._charts = [_ChartFinder(chart, sources, listed) for chart, listed in entries.items()]
        self._nothing = Candidates.exact([], n)

    @property
    def work(self) -> int:
        """Roughly the microseconds that one input takes."""
        return sum(2 + family.degree**2 // 2 for source in self.sources for family in source.system.families)

    def find(self, inputs: FloatArray, exact_inputs: ExactInputs | None) -> list[Candidates]:
        """The candidates for each row of `inputs`. Without exact inputs, doubtful ones are left out."""
        parts, doubts = [] if self._charts else [self._nothing], set()
        with np.errstate(all="ignore"):
            for finder in self._charts:
                found, doubtful = finder.find(inputs)
                parts.append(found)
                doubts |= doubtful
        if doubts and exact_inputs:
            repaired = [
                (owner, origin, point)
                for owner, origin in sorted(doubts)
                for point in self.sources[origin].solve(exact_inputs(owner))
            ]
            parts.insert(0, Candidates.exact(repaired, self.size))
        return parts


class _ChartFinder:
    """The entries, each a family of a source, that share a chart."""

    def __init__(self, chart: Chart, sources: Sequence[Source], entries: list[tuple[int, Family]]) -> None:
        self.chart = chart
        entries = sorted(entries, key=lambda entry: max(entry[1].degree, 2))
        self.origins = np.array([origin for origin, _ in entries], dtype=np.int64)
        own = [sources[origin] for origin, _ in entries]
        families = [family for _, family in entries]

        # From the inputs to (a, b, 1 − a − b), and then to what must be positive of b: a, if there is no b.
        forms = np.zeros((4, len(entries), len(own[0].levels[0])))
        for k, source in enumerate(own):
            forms[[0, 1, 2] if len(source.levels) == 3 else [0, 2], k] = source.levels
            forms[3, k] = source.levels[-2]
        self.level_forms = forms.reshape(4 * len(entries), -1)

        degrees = [max(family.degree, 2) for family in families]
        spans = [slice(degrees.index(d), degrees.index(d) + degrees.count(d)) for d in sorted(set(degrees))]
        self.tables = [
            (span, Table(families[span], [len(s.system.sets) for s in own[span]])) for span in spans
        ]

        systems = {system: k for k, system in enumerate(dict.fromkeys(source.system for source in own))}
        self.newton = Newton(list(systems))
        self.systems = np.array([systems[source.system] for source in own], dtype=np.int64)
        unknowns = [generator.monomial(0) for generator in GENERATORS[: chart.unknowns]]
        self.root_forms = np.array([[float(family.root[m]) for m in unknowns] for family in families])

        # A family that does not lie in a face but comes within rounding of it may be on either side.
        crossings = {f: _crossed_faces(s.system, f) for f, s in dict(zip(families, own, strict=True)).items()}
        self.crossings = np.array([crossings[family] for family in families]).T if chart.exits else None
        self.rational = not chart.denominator.is_constant()
        self.evaluate = chart.evaluate
        grid = np.array(list(product((0.0, 0.3, 0.6, 1.0), repeat=chart.unknowns)))
        usual = min(1.0, np.abs(self.evaluate(grid)[:, -1]).max())
        self.least_denominator = max(_SMALL_DENOMINATOR * usual, _CANCELLED_DENOMINATOR)

    def find(self, inputs: FloatArray) -> tuple[Candidates, set[tuple[int, int]]]:
        """The sure candidates, and the (owner, origin) pairs that need exact arithmetic."""
        m, n = len(inputs), len(self.chart.numerators)
        levels = self.level_forms.dot(inputs.T).reshape(4, -1)  # a row is an entry with one input
        active = np.minimum(np.minimum(levels[0], levels[2]), levels[3]) > 0.0
        located = self._locate(levels[:3], active, m)
        rows, points, doubtful = located.rows, located.points, located.doubtful
        if np.count_nonzero(located.errors <= ROOT_TOLERANCE) < len(rows):
            self._polish(located, levels, m)

        inside = np.minimum(np.maximum(points, 0.0), 1.0)
        values = self.evaluate.of_columns(inside)
        values[:n] /= values[-1]
        # The masses and the edges must be nonnegative, and so must the step back into the cube be none.
        slacks = np.concatenate([values[:-1], inside - points, points - inside])
        least = np.minimum.reduce(slacks)
        valid = least >= -ROOT_TOLERANCE
        if self.crossings is not None or self.rational:
            unsure = self._near_trouble(slacks, least, values[-1], rows // m)
            doubtful[rows[unsure]] = True
            valid &= ~unsure

        (kept,) = valid.nonzero()
        entries, owners = np.divmod(rows[kept], m)
        padded = np.zeros((3, len(kept)))
        padded[: len(inside)] = inside.take(kept, 1)
        found = Candidates(
            owners, self.origins[entries], padded.T, np.maximum(values[:n].take(kept, 1), 0.0).T
        )
        return found, {(row % m, int(self.origins[row // m])) for row in doubtful.nonzero()[0].tolist()}

    def _locate(self, levels: FloatArray, active: BoolArray, m: int) -> Located:
        if len(self.tables) == 1:
            return self.tables[0][1].locate(levels, active)
        parts = []
        for span, table in self.tables:
            rows = slice(span.start * m, span.stop * m)
            located = table.locate(levels[:, rows], active[rows])
            parts.append(located._replace(rows=located.rows + rows.start))
        return Located._make(np.concatenate(column, axis=-1) for column in zip(*parts, strict=True))

    def _polish(self, located: Located, levels: FloatArray, m: int) -> None:
        """Refine the rough points in place. One that does not converge to its own root becomes a doubt."""
        points, rough = located.points.T, ~(located.errors <= ROOT_TOLERANCE)
        lost = (np.abs(points - 0.5) > 0.5 + 8 * located.errors[:, None]).any(axis=1) & (located.errors < 0.1)
        (chosen,) = (rough & ~lost).nonzero()
        if len(chosen):
            rows = located.rows[chosen]
            refined, errors = self.newton.refine(self.systems[rows // m], levels.T[rows], points[chosen])
            drift = np.abs(((refined - points[chosen]) * self.root_forms[rows // m]).sum(axis=1))
            points[chosen] = refined
            outside = (np.abs(refined - 0.5) > 0.5 + 1e3 * errors[:, None]).any(axis=1) & (errors < 1e-6)
            own_root = drift <= 4 * located.root_errors[chosen] + ROOT_TOLERANCE
            sure = ((errors <= ROOT_TOLERANCE) | outside) & own_root
            located.doubtful[rows[~sure]] = True
            rough[chosen[sure]] = False
        points[rough] = np.nan

    def _near_trouble(
        self, slacks: FloatArray, least: FloatArray, denominators: FloatArray, entries: IntArray
    ) -> BoolArray:
        """Points within rounding of a face that they might cross, or of a place where ν reads 0/0."""
        n = len(self.chart.numerators)
        unsure = np.zeros(len(least), dtype=bool)
        if self.crossings is not None:
            on_faces = (np.abs(slacks[:n]) < MASS_TOLERANCE) & self.crossings.take(entries, 1)
            unsure |= on_faces.any(axis=0) & (least > -MASS_TOLERANCE)
        if self.rational:
            sizes = np.abs(denominators)
            clearly_outside = slacks[:n].min(axis=0) * sizes < -MASS_TOLERANCE
            in_domain = slacks[n:].min(axis=0) > -MASS_TOLERANCE
            unsure |= (sizes < self.least_denominator) & ~clearly_outside & in_domain
        return unsure


def _crossed_faces(system: System, family: Family) -> list[bool]:
    """For each state, whether its mass can change sign along the family."""
    chart = system.stratum.chart

    def vanishes(state: int) -> bool:
        mass = chart.numerators[state]
        if mass.total_degree() > 1:
            return any(divides(equation, mass) for equation in system.stratum.equations)
        slopes = (mass.derivative(k) * top for k, top in enumerate(family.numerators))
        return divides(
            family.polynomial, sum(slopes, ZERO) + mass[(0,) * len(GENERATORS)] * family.denominator
        )

    return [state in chart.exits and not vanishes(state) for state in range(len(chart.numerators))]
