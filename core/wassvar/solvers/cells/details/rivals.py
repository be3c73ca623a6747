"""Which candidates are local minima of W on the model.

W is linear between walls, so a descent shows along a wall or an edge of the domain. Each candidate takes a
short step both ways along each of these, and is a local minimum if no step lowers W.
"""

from itertools import combinations

import numpy as np

from wassvar.base.arrays import FloatArray, IntArray
from wassvar.base.tolerances import FLAT_MINIMUM
from wassvar.polynomials.elimination.space import GENERATORS, ONE, T, W, X, Y, Z
from wassvar.solvers.cells.charts import centred, largest_coefficient
from wassvar.solvers.cells.loop.probing import probe
from wassvar.solvers.cells.loop.terms import PackedTerms
from wassvar.solvers.cells.strata import Stratum
from wassvar.solvers.cells.walls import CellLayout, indicator


class DescentTest:
    """Tests points of one component of a model for local minima, by short steps along it."""

    def __init__(self, component: Stratum, layout: CellLayout) -> None:
        chart, n = component.chart, layout.size
        # A path is cut out by two functions that stay constant on it: the equations, the unknowns that the
        # chart does not use and, on a surface, one more.
        functions = [(equation / largest_coefficient(equation), ONE) for equation in component.equations]
        equations = len(functions)
        functions += [(unknown, ONE) for unknown in GENERATORS[chart.unknowns : 3]]
        always = len(functions)
        if component.dimension == 1:
            paths: list[tuple[int, ...]] = list(combinations(range(always), 2))
        else:
            normals = dict.fromkeys(wall[0][0] for wall in layout.walls)
            functions += [chart.function(indicator(states, n)) for states in normals]
            functions += [(edge, ONE) for edge in chart.edges[::2]]
            paths = [(*range(always), k) for k in range(always, len(functions))]
        parts = [p / largest_coefficient(bottom) for top, bottom in functions for p in (top, bottom)]
        polynomials = [q for p in parts for q in (p, *map(p.derivative, range(3)))]
        size = largest_coefficient(chart.denominator)
        polynomials += [*(p / size for p in (chart.denominator, *chart.numerators)), *chart.edges]
        terms = PackedTerms.of(list(map(centred, polynomials)), (X, Y, Z, T, W))
        counts = (len(functions), equations, int(terms.exponents.max()))
        self._packed = (layout.forms, np.array(paths, dtype=np.int64).reshape(-1, 2), *terms, *counts)

    def probe(self, mu: FloatArray, points: FloatArray, values: FloatArray) -> IntArray:
        """For each point (m, 3) with its W: NO_STEP, NO_DESCENT or DESCENT."""
        return probe(mu, points.copy(), values.copy(), *self._packed)


def is_lowest_nearby(nus: FloatArray, values: FloatArray, index: int) -> bool:
    """Whether a point is lower than all others close to it, or is the first of those that are as low."""
    (close,) = (np.square(nus - nus[index]).sum(axis=1) < FLAT_MINIMUM**2).nonzero()
    return bool(close[values[close].argmin()] == index)
