"""The dual simplex method for one spanning tree at a time, which suits many states better than a batch."""

import numpy as np

from wassvar.base.arrays import FloatArray, IntArray
from wassvar.base.compiled import compiled


@compiled
def walk_through(
    edges: IntArray,
    flows: FloatArray,
    reduced: IntArray,
    margins: FloatArray,
    costs: FloatArray,
    tolerance: float,
) -> FloatArray:
    """Pivot one tree to each point (ν, μ) of `margins` (m, 2n) in turn, and return its plan's cost at each.

    `edges`, `flows` and `reduced` (n, n) are as in `Trees`, and are changed in place. `costs` is flat.
    """
    n = len(reduced)
    potentials = np.zeros(2 * n, dtype=reduced.dtype)
    values = np.empty(len(margins))
    for point in range(len(margins)):
        masses = flows @ margins[point]
        leaving = masses.argmin()
        while masses[leaving] < -tolerance:
            wall = flows[leaving].copy()
            rows = np.nonzero(wall[:n] == wall[:n].min())[0]
            columns = np.nonzero(wall[n:] == wall[n:].min())[0]
            backwards = reduced[rows][:, columns] - potentials[n + columns] - potentials[rows].reshape(-1, 1)
            i, j = divmod(backwards.argmin(), len(columns))
            potentials -= backwards[i, j] * wall.astype(np.int64).astype(reduced.dtype)
            cycle = flows[:, rows[i]] + flows[:, n + columns[j]]
            changed = np.nonzero(cycle)[0]
            flows[changed] += cycle[changed].reshape(-1, 1) * wall
            flows[leaving], edges[leaving] = -wall, rows[i] * n + columns[j]
            masses = flows @ margins[point]
            leaving = masses.argmin()
        values[point] = costs[edges] @ masses
    reduced -= potentials[:n].reshape(-1, 1) + potentials[n:]
    return values
