"""Which candidates are local minima of W on the model.

W is linear between walls, so a descent shows along a wall or an edge of the domain. Each candidate takes a
short step both ways along each of these, and is a local minimum if no step lowers W.
"""

from itertools import combinations

import numpy as np

from wassvar.arrays import BoolArray, FloatArray, IntArray
from wassvar.elimination.space import ONE
from wassvar.solvers.cells.charts import CentredMap, largest_coefficient
from wassvar.solvers.cells.strata import Stratum
from wassvar.solvers.cells.walls import Walls, indicator

_STEP = 1e-3
_NOISE = 2e-8  # what one Newton correction leaves of a step's departure from the model
_NEIGHBOURHOOD = 0.01


class Prober:
    """Steps along one component of a model."""

    def __init__(self, component: Stratum, walls: Walls) -> None:
        self.chart, self.walls = component.chart, walls
        unknowns, n = self.chart.unknowns, walls.size
        # A path is cut out by functions that stay constant on it: the equations and, on a surface, one more.
        functions = [(equation / largest_coefficient(equation), ONE) for equation in component.equations]
        self.equations = count = len(functions)
        if component.dimension == 1:
            paths = list(combinations(range(count), unknowns - 1))
        else:
            normals = dict.fromkeys(wall[0][0] for wall in walls.walls)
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
        self.slopes = CentredMap([part.derivative(k) for part in parts for k in range(3)], unknowns)

    def probe(self, mu: FloatArray, points: FloatArray, values: FloatArray) -> tuple[BoolArray, BoolArray]:
        """For each point (m, 3): whether it is a smooth point of this component, and whether W descends."""
        unknowns, n = self.chart.unknowns, len(mu)
        points = points[:, :unknowns]
        parts, slopes = self.values(points), self.slopes(points).reshape(len(points), -1, 3)
        levels = parts[:, ::2] / parts[:, 1::2]
        gradients = (slopes[:, ::2] - levels[..., None] * slopes[:, 1::2]) / parts[:, 1::2, None]
        on_it = np.abs(levels[:, : self.equations]).max(axis=1, initial=0.0) < 1e-10

        rows = np.empty((2, len(points), len(self.paths), 3))
        rows[0], rows[1] = (0, 1, 0), (0, 0, 1)
        for k in range(unknowns - 1):
            rows[k] = gradients[:, self.paths[:, k]]
        tangents = _cross(rows[0], rows[1])
        squares = np.square(tangents).sum(axis=2, keepdims=True)
        usable = (squares[..., 0] > 1e-12) & on_it[:, None]
        steps = (_STEP * tangents / np.sqrt(squares))[..., :unknowns]
        probes = points[:, None] + np.array([steps, -steps])  # (2, points, paths, unknowns)

        if unknowns > 1:
            parts = self.values(probes)
            drifts = parts[..., ::2] / parts[..., 1::2] - levels[:, None]
            duals = _cross(rows[1], tangents) / squares, _cross(tangents, rows[0]) / squares
            for k in range(unknowns - 1):
                drift = drifts[:, :, np.arange(len(self.paths)), self.paths[:, k], None]
                probes -= drift * duals[k][..., :unknowns]
                usable = usable & (np.abs(drift * duals[k]).max(axis=3) < _STEP / 2)
        images = self.chart.evaluate(probes.reshape(-1, unknowns))
        images[:, :n] /= images[:, -1:]
        allowed = (images[:, :-1].T >= -_NOISE).all(axis=0).reshape(probes.shape[:3]) & usable
        lower = self.walls.values(mu, images[:, :n]).reshape(probes.shape[:3]) < values[:, None] - _NOISE
        smooth, descends = np.array([np.broadcast_to(usable, lower.shape), allowed & lower]).any(axis=(1, 3))
        return smooth, descends


def lowest_nearby(nus: FloatArray, values: FloatArray) -> IntArray:
    """The points that are lower than all others close to them, lowest first."""
    order = values.argsort(kind="stable")
    ordered = nus[order]
    squares = np.square(ordered).sum(axis=1)
    close = squares[:, None] + squares - 2 * ordered @ ordered.T < _NEIGHBOURHOOD**2
    kept: IntArray = order[close.argmax(axis=1) == np.arange(len(order))]
    return kept


def _cross(first: FloatArray, second: FloatArray) -> FloatArray:
    up, down = [1, 2, 0], [2, 0, 1]
    return first.take(up, -1) * second.take(down, -1) - first.take(down, -1) * second.take(up, -1)
