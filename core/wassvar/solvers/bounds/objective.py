"""W(μ, ·) for one μ as the largest of some linear forms in ν, in units of the largest entry of d."""

import numpy as np

from wassvar.base.arrays import FloatArray, IntArray
from wassvar.base.tolerances import OUTSIDE_SIMPLEX
from wassvar.transport.distance import Transport
from wassvar.transport.trees import Trees

_POOL = 1200
"""Past this many generated forms, those that have gone unused for longest are dropped."""


class Objective:
    """Holds every form, one for each vertex of the dual of the transport problem."""

    is_listed = True

    def __init__(self, vertices: FloatArray, mu: FloatArray) -> None:
        self.mu = mu
        self.forms = self._forms_of(vertices)
        """(forms, n): none is above W anywhere on the simplex."""
        self.work = 0.0
        """What has been spent on generating forms, in the units of the search's work limit."""

    def values(self, nus: FloatArray) -> FloatArray:
        """W at each ν of (m, n); infinite outside the simplex and at NaN."""
        inside = nus.min(axis=1) >= OUTSIDE_SIMPLEX
        values = np.full(len(nus), np.inf)
        if inside.any():
            values[inside] = self._values_inside(nus[inside])
        return values

    def estimates(self, nus: FloatArray) -> FloatArray:
        """The largest of the forms at hand, for each ν of (m, n)."""
        estimates: FloatArray = (self.forms @ nus.T).max(axis=0)
        return estimates

    def learn(self, nus: FloatArray) -> bool:
        """Make the forms exact at these points, or near them in the simplex. Whether any was missing."""
        return False

    def retain(self, used: IntArray) -> None:
        """Note that these forms were of use. Others may be dropped, which changes the indices."""

    def _values_inside(self, nus: FloatArray) -> FloatArray:
        return self.estimates(nus)

    def _forms_of(self, vertices: FloatArray) -> FloatArray:
        n = len(self.mu)
        return vertices[:, :n] + (vertices[:, n:] @ self.mu)[:, None]  # since Σν = 1


class GeneratedObjective(Objective):
    """Finds its forms by solving the transport problem wherever W is asked for."""

    is_listed = False

    def __init__(self, transport: Transport, mu: FloatArray) -> None:
        self._transport = transport
        self._trees = transport.optimal_trees(mu, np.full((1, len(mu)), 1 / len(mu)))
        super().__init__(self._trees.potentials(transport.costs), mu)
        self._last_used = np.zeros(1)

    def learn(self, nus: FloatArray) -> bool:
        known = len(self.forms)
        nus = np.maximum(nus[np.isfinite(nus).all(axis=1)], 0.0)
        if len(nus):
            self._values_inside(nus / nus.sum(axis=1, keepdims=True))
        return len(self.forms) > known

    def retain(self, used: IntArray) -> None:
        self._last_used[used] = self.work
        if len(self.forms) > _POOL:
            kept = np.argsort(-self._last_used, kind="stable")[: _POOL * 2 // 3]
            self.forms, self._trees, self._last_used = (
                self.forms[kept],
                self._trees[kept],
                self._last_used[kept],
            )

    def _values_inside(self, nus: FloatArray) -> FloatArray:
        if len(nus) > 64:  # a sample leaves the rest few pivots to make
            self._values_inside(nus[::8])
        known = nus @ self.forms.T
        margins = np.hstack([nus, np.broadcast_to(self.mu, nus.shape)])
        trees = self._trees[known.argmax(axis=1)].walk_to(margins)
        forms = self._forms_of(trees.potentials(self._transport.costs))
        values: FloatArray = (forms * nus).sum(axis=1)
        self.work += 300 + 2 * nus.size
        better = np.flatnonzero(values > known.max(axis=1) + 1e-14)
        if len(better):
            keys = forms[better] @ np.sqrt(np.arange(len(self.mu)) + np.pi)
            fresh = better[np.unique(keys.round(13), return_index=True)[1]]
            self.forms = np.concatenate([self.forms, forms[fresh]])
            self._trees = Trees.join([self._trees, trees[fresh]])
            self._last_used = np.concatenate([self._last_used, np.full(len(fresh), self.work)])
        return values


def objective_for(transport: Transport, mu: FloatArray) -> Objective:
    """W(μ, ·), from the list of dual vertices if there is one."""
    vertices = transport.dual_vertices
    return GeneratedObjective(transport, mu) if vertices is None else Objective(vertices, mu)
