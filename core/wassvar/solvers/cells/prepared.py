"""All that the cell solver works out before it sees μ."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import cached_property

import numpy as np

from wassvar.base.arrays import FloatArray, IntArray
from wassvar.base.errors import InputError
from wassvar.models.kinds import Implicit, Parametrised
from wassvar.polynomials.elimination.space import factors
from wassvar.solvers.cells.candidates import Candidates, ExactInputs, Finder
from wassvar.solvers.cells.charts import Chart, atlas
from wassvar.solvers.cells.rivals import DescentTest
from wassvar.solvers.cells.sources import Source, SourceMaker
from wassvar.solvers.cells.strata import ModelPoint, Stratification
from wassvar.solvers.cells.walls import Walls, indicator
from wassvar.solvers.result import CellMinimum
from wassvar.transport.triangulation import Triangulation


class Prepared:
    """The fixed points and the sources of a model under a triangulation."""

    def __init__(self, model: Parametrised | Implicit, triangulation: Triangulation, scale: Fraction) -> None:
        n = self.size = model.size
        self.triangulation, self.scale = triangulation, float(scale)
        self.walls = Walls(triangulation, scale)
        self.atlas = atlas(model)
        normals = list(dict.fromkeys(indicator(wall[0][0], n) for wall in self.walls.walls))
        objectives = self.walls.directions()
        self.strata = [
            Stratification(c, objectives, normals, self.atlas.has_holes) for c in self.atlas.charts
        ]
        self.fixed = [point for strata in self.strata for point in strata.points]
        if not self.fixed:
            reason = (
                "no real solution of its equations lies" if isinstance(model, Implicit) else "it has no point"
            )
            raise InputError(
                f"model: it misses the simplex: {reason} where all probabilities are nonnegative"
            )
        self._fixed = Candidates.exact([(0, ~k, point) for k, point in enumerate(self.fixed)], n)
        self._makers = [SourceMaker(strata, self.walls) for strata in self.strata]
        self.sources = [source for maker in self._makers for source in maker.for_cells()]
        self.finder = Finder(self.sources, n)
        self.probers = [DescentTest(component, self.walls) for component in self.strata[0].components]
        self.missed_cells = [CellMinimum(c.label, c.support, None, None, None) for c in triangulation.cells]
        self.convex = _is_convex(self.atlas.charts[0])

    @cached_property
    def slicer(self) -> Finder:
        """Cuts the model by planes νᵢ = hᵢ. Its inputs are (μ, h)."""
        return Finder([source for maker in self._makers for source in maker.for_slices()], self.size)

    def candidates(self, mus: FloatArray, exact_mus: ExactInputs | None) -> Candidates:
        """For each μ of (m, n), points among which lies the minimum of every cell."""
        fixed = self._fixed
        if len(mus) > 1:
            fixed = Candidates.join([fixed] * len(mus))._replace(
                owners=np.arange(len(mus)).repeat(len(self.fixed))
            )
        return Candidates.join([fixed, *self.finder.find(mus, exact_mus)])

    def source(self, origin: int) -> Source | None:
        """The source of a candidate; None for a fixed point."""
        return self.sources[origin] if origin >= 0 else None

    def chart(self, origin: int) -> Chart:
        """The chart of a candidate."""
        return self.sources[origin].system.stratum.chart if origin >= 0 else self.fixed[~origin].chart

    def parameters(self, found: Candidates, chosen: IntArray) -> Iterable[FloatArray | None]:
        """The model's parameters at each of the chosen candidates."""
        points, main = found.points.take(chosen, 0), self.atlas.charts[0]
        if self.atlas.has_holes:
            return map(Chart.parameters, map(self.chart, found.origins[chosen].tolist()), points)
        return points[:, : main.unknowns] if main.edges else [None] * len(points)

    def is_limit(self, origin: int) -> bool:
        """Whether a candidate stands where the model reads 0/0. A true preimage is preferred."""
        return self.chart(origin).limit_at is not None

    def exact_points(self, origin: int, mu: Sequence[Fraction]) -> list[ModelPoint]:
        """All the candidates of one origin."""
        return self.sources[origin].solve(mu) if origin >= 0 else [self.fixed[~origin]]


def _is_convex(chart: Chart) -> bool:
    if chart.edges:
        return chart.denominator.is_constant() and all(p.total_degree() <= 1 for p in chart.numerators)
    return all([f.total_degree() for f in factors(equation)] in ([], [1]) for equation in chart.equations)
