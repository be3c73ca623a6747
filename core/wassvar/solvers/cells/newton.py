"""Newton's method on a source's own equations, which are far better conditioned than their resultant."""

from collections.abc import Sequence

import numpy as np

from wassvar.base.arrays import FloatArray, IntArray
from wassvar.polynomials.elimination.space import GENERATORS, SPACE, ZERO, A, B, T, substitute
from wassvar.polynomials.rings import Monomials, Polynomial, PolynomialMap
from wassvar.solvers.cells.charts import CentredMap, largest_coefficient
from wassvar.solvers.cells.roots import ROUNDING
from wassvar.solvers.cells.sources import System

_MOST_STEPS = 5


class Newton:
    """The systems of one chart, with their derivatives, in floating point."""

    def __init__(self, systems: Sequence[System]) -> None:
        chart = systems[0].stratum.chart
        self.unknowns, self.in_masses = chart.unknowns, not chart.edges
        self.height = max(len(system.equations) for system in systems)
        polynomials = []
        for system in systems:
            scaled = [equation / largest_coefficient(equation) for equation in system.equations]
            scaled += [ZERO] * (self.height - len(scaled))
            for part in (None, A, B):
                for equation in scaled:
                    term = (
                        substitute(equation, {A: ZERO, B: ZERO})
                        if part is None
                        else equation.derivative(part)
                    )
                    polynomials += [term, *(term.derivative(k) for k in range(self.unknowns))]
        if self.in_masses:
            rounded = _in_masses(polynomials, self.unknowns)
        else:
            rounded = CentredMap(polynomials, self.unknowns).map
        self.monomials = Monomials(rounded.exponents)
        # (systems, 1 | a | b, equations · (value | gradient), terms)
        self.coefficients = rounded.coefficients.T.reshape(len(systems), 3, -1, len(rounded.exponents)).copy()

    def refine(
        self, systems: IntArray, levels: FloatArray, points: FloatArray
    ) -> tuple[FloatArray, FloatArray]:
        """Better points, and estimates of their errors. Call it with numpy's warnings off."""
        parts = self.coefficients[systems]
        equations = (
            parts[:, 0] + levels[:, 0, None, None] * parts[:, 1] + levels[:, 1, None, None] * parts[:, 2]
        )
        identity = np.eye(self.unknowns)
        for _ in range(_MOST_STEPS):
            terms = self.monomials(self._variables(points))[:, :, None]
            values = (equations @ terms).reshape(len(points), self.height, -1)
            steepness = np.sqrt(np.square(values[:, :, 1:]).sum(axis=2, keepdims=True))
            # An equation that is singular here, as a surface's is on its double curve, is left to the others.
            steepness[steepness < 1e-6] = np.inf
            values = values / steepness
            jacobians = values[:, :, 1:]
            normal = jacobians.transpose(0, 2, 1) @ values
            grams = np.where(np.isfinite(normal[:, :, 1:]), normal[:, :, 1:], 0.0)
            steps = np.linalg.solve(grams + 1e-14 * identity, normal[:, :, :1])[:, :, 0]
            points, lengths = points - steps, np.abs(steps).max(axis=1)
            if not (lengths**2 > 1e-18 * steepness.min(axis=(1, 2))).any():
                break
        magnitudes = np.abs(equations[:, :: self.unknowns + 1]) / steepness
        sizes = np.maximum((magnitudes @ np.abs(terms)).max(axis=(1, 2)), 1.0)
        bends = magnitudes.sum(axis=2).max(axis=1)
        transversality = np.sqrt(np.abs(np.linalg.det(grams)))
        misfit = np.abs(values[:, :, :1] - jacobians @ steps[:, :, None]).max(axis=(1, 2))
        errors = (ROUNDING * sizes + misfit + 1e2 * lengths**2 * bends) / transversality
        return points, np.where(transversality > 1e-5, errors, np.inf)

    def _variables(self, points: FloatArray) -> FloatArray:
        return np.column_stack([points, 1 - points.sum(axis=1)]) if self.in_masses else 2 * points - 1


def _in_masses(polynomials: Sequence[Polynomial], unknowns: int) -> PolynomialMap:
    """As forms in all the masses. These do not cancel near a vertex, where many models are singular."""
    total = {T: sum(GENERATORS[:unknowns], GENERATORS[T])}
    forms = (
        SPACE.from_dict({(*m[:T], p.total_degree() - sum(m), *m[T + 1 :]): c for m, c in p.terms()})
        for p in polynomials
    )
    rounded = PolynomialMap.of([substitute(form, total) for form in forms])
    return PolynomialMap(rounded.exponents[:, [*range(unknowns), T]], rounded.coefficients)
