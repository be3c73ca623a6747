"""All that the cell solver works out before it sees μ: first for the model alone, then with the metric."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import cached_property

import numpy as np

from wassvar.base.arrays import FloatArray, IntArray
from wassvar.base.caches import cached
from wassvar.base.errors import InputError
from wassvar.models.kinds import Implicit, Parametrised
from wassvar.polynomials.rings import factors
from wassvar.solvers.cells.candidates import CandidateFinder, Candidates
from wassvar.solvers.cells.charts import ExactChart, atlas
from wassvar.solvers.cells.details.rivals import DescentTest
from wassvar.solvers.cells.sources import cell_sources, slice_sources
from wassvar.solvers.cells.strata import ModelPoint, Stratification
from wassvar.solvers.cells.walls import CellLayout
from wassvar.transport.triangulation import Triangulation


class PreparedModel:
    """The charts of a model and their strata, which are the same under every metric."""

    def __init__(self, model: Parametrised | Implicit) -> None:
        self.size, self.atlas = model.size, atlas(model)
        self.stratifications = [Stratification(chart, self.atlas.has_holes) for chart in self.atlas.charts]
        self.convex = _is_convex(self.atlas.charts[0])
        landmarks = {tuple(point.nu) for each in self.stratifications for point in each.landmarks}
        self.landmarks = np.array(sorted(landmarks)).reshape(-1, self.size)  # singular and isolated points


@cached(8)
def prepare_model(model: Parametrised | Implicit) -> PreparedModel:
    """The same object for equal models, so that all that is cached for its strata serves every metric."""
    return PreparedModel(model)


class Prepared:
    """The fixed points and the sources of a model under a triangulation."""

    def __init__(self, model: Parametrised | Implicit, triangulation: Triangulation, scale: Fraction) -> None:
        self.size, self.triangulation, self.scale = model.size, triangulation, float(scale)
        self.model, self.layout = prepare_model(model), CellLayout(triangulation, scale)
        self.atlas, self.convex = self.model.atlas, self.model.convex
        self._strata = [each.for_directions(self.layout.directions) for each in self.model.stratifications]
        self.fixed = [point for strata in self._strata for point in strata.points]
        if not self.fixed:
            reason = (
                "no real solution of its equations lies" if isinstance(model, Implicit) else "it has no point"
            )
            raise InputError(
                f"model: it misses the simplex: {reason} where all probabilities are nonnegative"
            )
        self.sources = [source for strata in self._strata for source in cell_sources(strata, self.layout)]
        self.finder = CandidateFinder(self.layout.forms, self.fixed, self.sources)

    @cached_property
    def slicer(self) -> CandidateFinder:
        """Finds where the planes νᵢ = hᵢ cut the model, to detect a continuum. Its inputs are (μ, h)."""
        sources = [source for strata in self._strata for source in slice_sources(strata, self.layout)]
        return CandidateFinder(self.layout.forms, [], sources)

    @cached_property
    def descent_tests(self) -> list[DescentTest]:
        """A test for local minima on each component of the model."""
        return [DescentTest(component, self.layout) for component in self.model.stratifications[0].components]

    def chart(self, origin: int) -> ExactChart:
        """The chart of a candidate."""
        return self.sources[origin].system.stratum.chart if origin >= 0 else self.fixed[~origin].chart

    def parameters(self, found: Candidates, chosen: IntArray) -> Iterable[FloatArray | None]:
        """The model's parameters at each of the chosen candidates."""
        points, main = found.points.take(chosen, 0), self.atlas.charts[0]
        if self.atlas.has_holes:
            return map(ExactChart.parameters, map(self.chart, found.origins[chosen].tolist()), points)
        return points[:, : main.unknowns] if main.edges else [None] * len(points)

    def is_limit(self, origin: int) -> bool:
        """Whether a candidate is only a limit of the model, at parameters where ν reads 0/0."""
        return self.chart(origin).limit_at is not None

    def exact_points(self, origin: int, mu: Sequence[Fraction]) -> list[ModelPoint]:
        """The candidates of one origin at this μ, in exact arithmetic."""
        return self.sources[origin].solve(mu) if origin >= 0 else [self.fixed[~origin]]


def _is_convex(chart: ExactChart) -> bool:
    if chart.edges:
        return chart.denominator.is_constant() and all(p.total_degree() <= 1 for p in chart.numerators)
    return all([f.total_degree() for f in factors(equation)] in ([], [1]) for equation in chart.equations)
