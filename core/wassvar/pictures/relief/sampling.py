"""W on the model's mesh. The simplex and the plots over the parameters all draw from one `Relief`."""

from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from wassvar.base.arrays import FloatArray, IntArray
from wassvar.base.caches import cached
from wassvar.models.kinds import Model, Parametrised
from wassvar.models.mesh.shape import ModelMesh, unit
from wassvar.pictures.figure_input import FigureInput
from wassvar.pictures.primitives.cutting import area_vectors, level_lines
from wassvar.pictures.primitives.figure import ColourBar, ColourMap
from wassvar.pictures.primitives.space import CORNERS, embed
from wassvar.pictures.primitives.text import W_MU_NU
from wassvar.pictures.relief.pieces import MOST_STATES, Borders, Pieces, inequalities_of
from wassvar.solution import Solution

if TYPE_CHECKING:
    from wassvar.problem import Problem

_PLANE = np.eye(2, 3)
_STEP = 1e-6
_LEAST_RANGE = 1e-3
"""A scale for W spans at least this much of the largest entry of d, so that it never magnifies rounding."""


class Shape:
    """What does not depend on μ. A site's columns are ν, its parameters, a normal, and ∂ν for a surface."""

    def __init__(self, model: Model, mesh: ModelMesh) -> None:
        self.mesh = mesh
        n, count = model.size, mesh.parameters.shape[1]
        self.nu, self.parameters = slice(n), slice(n, n + count)
        self.normal, self.tangents = slice(n + count, n + count + 3), slice(n + count + 3, None)
        self.normals = unit(embed(mesh.normals)) if n == 4 else np.zeros((len(mesh.nus), 3))
        columns = [mesh.nus, mesh.parameters, self.normals]
        if isinstance(model, Parametrised) and count == 2:
            self._domain_area = len(model.groups) / 2
            inner = mesh.parameters + 100 * _STEP * (0.3 - mesh.parameters)
            for step in _STEP * np.eye(2):
                rise = model.evaluate(inner + step) - model.evaluate(inner - step)
                columns.append(np.nan_to_num(rise / (2 * _STEP)))
        self.sites = np.hstack(columns)
        self.bare_sites = np.hstack(columns[:2])  # all that a line needs

    def in_simplex(self, sites: FloatArray) -> FloatArray:
        """Positions in the figure of the simplex."""
        return _mapped(sites[..., self.nu], CORNERS[self.nu.stop])

    def in_domain(self, sites: FloatArray) -> FloatArray:
        """Positions in the plane of two parameters."""
        return _mapped(sites[..., self.parameters], _PLANE)

    @cached_property
    def simplex_positions(self) -> FloatArray:
        """(v, 3)."""
        return self.in_simplex(self.sites)

    @cached_property
    def domain_positions(self) -> FloatArray:
        """(v, 3)."""
        return self.in_domain(self.sites)

    @cached_property
    def covers_domain(self) -> bool:
        """Whether the image of two parameters stays in the simplex: the area is then the whole domain's."""
        area = np.abs(area_vectors(self.domain_positions[self.mesh.triangles])).sum() / 2
        return bool(area > self._domain_area - 1e-9)

    @cached_property
    def simplex_curves(self) -> FloatArray:
        """(s, 2, 3)."""
        return self.simplex_positions[self.mesh.segments]

    @cached_property
    def simplex_rim(self) -> FloatArray:
        """(s, 2, 3)."""
        return self.simplex_positions[self.mesh.rim]


class Relief:
    """The model as one μ sees it. Each part is worked out when a picture first asks for it."""

    def __init__(self, problem: "Problem", solution: Solution, draft: bool) -> None:
        self.shape = _shape(problem.model, problem.meshes.draft if draft else problem.meshes.fine)
        self._problem, self._mu = problem, solution.mu_array
        self._cells = inequalities_of(problem.triangulation) if problem.size <= MOST_STATES else None

    @property
    def has_cells(self) -> bool:
        """Whether the pieces are told apart. If not, all have the label 0."""
        return self._cells is not None

    def distance(self, sites: FloatArray) -> FloatArray:
        """W(μ, ν) at these sites."""
        return self._problem.transport.distance(self._mu, sites[..., self.shape.nu])

    @cached_property
    def values(self) -> FloatArray:
        """(v,): W at the mesh's vertices."""
        return self.distance(self.shape.mesh.nus)

    def contours(self, levels: list[float]) -> FloatArray:
        """Segments (s, 2, d) of sites on the surface at which W has these values."""
        heights = self.values - np.array(levels)[:, None]
        return level_lines(self.shape.bare_sites, self.shape.mesh.triangles, heights)[0]

    @cached_property
    def borders(self) -> Borders:
        """Between the patches."""
        sites, triangles = self.shape.bare_sites, self.shape.mesh.triangles
        if self._cells is None or not len(triangles):
            return Borders(sites[triangles[:0, :2]], triangles[:0, :2], np.zeros(0, dtype=bool))
        return self._cells.borders(self._mu, sites, triangles)

    @cached_property
    def patches(self) -> Pieces:
        """The triangles, cut along the walls."""
        return self._cut(self.shape.mesh.triangles)

    @cached_property
    def arcs(self) -> Pieces:
        """The curves, cut at the walls."""
        return self._cut(self.shape.mesh.segments)

    @cached_property
    def rim(self) -> Pieces:
        """The surface's edge, cut at the walls."""
        return self._cut(self.shape.mesh.rim)

    def _cut(self, simplices: IntArray) -> Pieces:
        if self._cells is None or not len(simplices):
            return Pieces(self.shape.sites[simplices], np.zeros(len(simplices), dtype=np.int64))
        return self._cells.cut(self._mu, self.shape.sites, simplices)


def _mapped(points: FloatArray, matrix: FloatArray) -> FloatArray:
    """As `points @ matrix`, which on a stack of segments would be one small product for each."""
    images: FloatArray = points.reshape(-1, len(matrix)).dot(matrix).reshape(*points.shape[:-1], 3)
    return images


_shape = cached(4)(Shape)
_relief = cached(2)(Relief)


def relief_of(inputs: FigureInput) -> Relief:
    """The same object for all pictures of one answer."""
    return _relief(inputs.problem, inputs.solution, inputs.draft)


def heat_scale(inputs: FigureInput, values: FloatArray) -> ColourMap:
    """Colours from the distance to the model up to the largest of these values."""
    low = inputs.solution.distance
    high = max(float(values.max(initial=low)), low + _LEAST_RANGE * inputs.scene.metric.scale)
    return ColourMap(inputs.theme.heat, low, high)


def heat_bar(inputs: FigureInput, scale: ColourMap) -> ColourBar:
    """The key to those colours."""
    return ColourBar(
        W_MU_NU, scale, inputs.solution.distance, inputs.chosen_radius, not inputs.solution.complete
    )
