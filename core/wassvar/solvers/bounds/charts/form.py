"""A chart as a `Form`, which the search and the descents work on."""

import numpy as np

from wassvar.base.arrays import FloatArray
from wassvar.models.kinds import Parametrised
from wassvar.models.terms import BarycentricTerms
from wassvar.polynomials.rings import Polynomial, ring
from wassvar.solvers.bounds.charts.cover import Chart
from wassvar.solvers.bounds.forms import ImageForm
from wassvar.solvers.minimizers.polish import Patch


class ChartForm(ImageForm):
    """The part of a model that one chart covers. Variables that do not occur in it are left out."""

    def __init__(self, model: Parametrised, chart: Chart) -> None:
        self._chart, piece = chart, chart.piece
        self._axes = piece.used_axes or [0]
        own = ring(*(f"u{k}" for k in range(len(self._axes))))
        images = [own.gen(self._axes.index(k) if k in self._axes else 0) for k in range(sum(chart.groups))]
        normalised = piece.denominator.is_constant()
        numerators = [
            each / piece.denominator if normalised else chart.sign * each for each in piece.numerators
        ]
        self._polynomials: list[Polynomial] = [
            each.compose(*images, ctx=own) for each in (*numerators, *chart.constraints)
        ]
        terms = BarycentricTerms.of(self._polynomials, [1] * len(self._axes))
        super().__init__(model, terms, 1, range(model.size, terms.size), normalised)

    def parameters(self, point: FloatArray) -> FloatArray:
        return self._chart.parameters(self._in_chart(point))

    def locate(self, parameters: FloatArray) -> FloatArray | None:
        if parameters.shape != (len(self._model.parameters),) or not np.isfinite(parameters).all():
            return None
        return np.asarray(self._chart.locate(parameters)[self._axes])

    def patch_at(self, point: FloatArray) -> tuple[Patch, FloatArray]:
        n, variables = self._model.size, self._polynomials[0].context().gens()
        limits = [*variables, *(1 - variable for variable in variables), *self._polynomials[n:]]
        return Patch(self._polynomials[:n], limits, self.parameters), point

    def _in_chart(self, point: FloatArray) -> FloatArray:
        whole = np.full(len(self._model.parameters), 0.5)
        whole[self._axes] = np.minimum(point, 1.0)
        return whole
