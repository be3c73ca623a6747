"""Which candidates are local minima of W on the model.

W is linear between walls, so a descent shows along a wall or an edge of the domain. Each candidate takes a
short step both ways along each of these, and is a local minimum if no step lowers W.
"""

from itertools import combinations

import numpy as np

from wassvar.base.arrays import BoolArray, FloatArray, IntArray
from wassvar.base.tolerances import (
    DESCENT_STEP,
    DESCENT_TOLERANCE,
    FLAT_MINIMUM,
    POINT_TOLERANCE,
    SINGULAR_GRADIENT,
)
from wassvar.polynomials.elimination.space import ONE
from wassvar.solvers.cells.charts import CentredMap, largest_coefficient
from wassvar.solvers.cells.strata import Stratum
from wassvar.solvers.cells.walls import CellLayout, indicator

_BOTH_WAYS = np.array([DESCENT_STEP, -DESCENT_STEP]).reshape(2, 1, 1, 1)
_QUARTER_TURN = np.array([[0.0, 1.0], [-1.0, 0.0]])


class DescentTest:
    """Tests points of one component of a model for local minima, by short steps along it."""

    def __init__(self, component: Stratum, layout: CellLayout) -> None:
        self.chart, self.layout = component.chart, layout
        unknowns, n = self.chart.unknowns, layout.size
        # A path is cut out by functions that stay constant on it: the equations and, on a surface, one more.
        functions = [(equation / largest_coefficient(equation), ONE) for equation in component.equations]
        self.equations = count = len(functions)
        if component.dimension == 1:
            paths = list(combinations(range(count), unknowns - 1))
        else:
            normals = dict.fromkeys(wall[0][0] for wall in layout.walls)
            functions += [self.chart.function(indicator(states, n)) for states in normals]
            functions += [(edge, ONE) for edge in self.chart.edges[::2]]
            paths = [(*range(count), k) for k in range(count, len(functions))]
        self.paths = np.array(paths, dtype=np.int64).reshape(len(paths), unknowns - 1)
        parts = [
            p / largest_coefficient(bottom)
            for top, bottom in functions or [(ONE, ONE)]
            for p in (top, bottom)
        ]
        self.values = CentredMap(parts, unknowns)
        self.jets = CentredMap([q for p in parts for q in (p, *map(p.derivative, range(unknowns)))], unknowns)

    def probe(self, mu: FloatArray, points: FloatArray, values: FloatArray) -> BoolArray:
        """(2, m): whether each point (m, 3) is a smooth point of this component, and whether W descends."""
        probes, usable = self._step(points[:, : self.chart.unknowns])
        images = self.chart.evaluate(probes.reshape(-1, self.chart.unknowns)).T.copy()
        nus = images[: len(mu)]
        nus /= images[-1]
        allowed = (images[:-1].min(axis=0) >= -DESCENT_TOLERANCE).reshape(usable.shape) & usable
        lower = self.layout.values(mu, nus.T).reshape(usable.shape) < values - DESCENT_TOLERANCE
        return np.array([usable.any(axis=(0, 1)), (allowed & lower).any(axis=(0, 1))])

    def _step(self, points: FloatArray) -> tuple[FloatArray, BoolArray]:
        """The ends (2, paths, m, unknowns) of the steps, and which of them (2, paths, m) are on the model."""
        m, unknowns = points.shape
        if unknowns == 1:
            return points + _BOTH_WAYS, np.ones((2, 1, m), dtype=bool)
        jets = self.jets(points).reshape(m, -1, 2, unknowns + 1).transpose(2, 1, 0, 3)
        tops, bottoms = jets / jets[1, :, :, :1]  # (functions, m, value and gradient)
        levels = tops[..., :1]
        tangents, duals, regular = _frames((tops - levels * bottoms)[self.paths.T, :, 1:])
        if self.equations:
            regular &= np.abs(levels[: self.equations, :, 0]).max(axis=0) < POINT_TOLERANCE
        probes = points + _BOTH_WAYS * tangents
        parts, paths = self.values(probes), np.arange(len(self.paths))
        for functions, dual in zip(self.paths.T, duals, strict=True):
            reached = parts[:, paths, :, 2 * functions] / parts[:, paths, :, 2 * functions + 1]
            correction = (reached.swapaxes(0, 1)[..., None] - levels[functions]) * dual
            probes -= correction
            regular = regular & (np.square(correction) @ np.ones(unknowns) < DESCENT_STEP**2 / 4)
        return probes, regular


def _frames(gradients: FloatArray) -> tuple[FloatArray, list[FloatArray], BoolArray]:
    """Frames along paths, from the gradients (unknowns − 1, paths, m, unknowns) of what each keeps constant.

    Gives the unit tangents, the steps that change just one of those functions by 1, and where a path is
    regular.
    """
    in_plane = len(gradients) == 1
    tangents = gradients[0] @ _QUARTER_TURN if in_plane else _cross(gradients[0], gradients[1])
    squares = np.square(tangents) @ np.ones((len(gradients) + 1, 1))
    duals = [gradients[0]] if in_plane else [_cross(gradients[1], tangents), _cross(tangents, gradients[0])]
    return (
        tangents / np.sqrt(squares),
        [dual / squares for dual in duals],
        squares[..., 0] > SINGULAR_GRADIENT**2,
    )


def lowest_nearby(nus: FloatArray, values: FloatArray) -> IntArray:
    """The indices of the points that are lower than all others close to them, lowest first."""
    order = values.argsort(kind="stable")
    ordered = nus[order]
    squares = np.square(ordered).sum(axis=1)
    close = squares[:, None] + squares - 2 * ordered @ ordered.T < FLAT_MINIMUM**2
    kept: IntArray = order[close.argmax(axis=1) == np.arange(len(order))]
    return kept


def _cross(first: FloatArray, second: FloatArray) -> FloatArray:
    up, down = [1, 2, 0], [2, 0, 1]
    return first.take(up, -1) * second.take(down, -1) - first.take(down, -1) * second.take(up, -1)
