"""The slow parts of the Map look. The window calls these in a worker, and an export waits for them."""

from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from wassvar.base.arrays import FloatArray
from wassvar.maps.atlas import Atlas, VoronoiCell
from wassvar.maps.plane import Plane
from wassvar.pictures.figure_input import FigureInput
from wassvar.pictures.map.planes import is_mapped, plane_of
from wassvar.statistics.likelihood.estimate import compare_estimates

if TYPE_CHECKING:
    from wassvar.problem import Problem


def find_atlas(problem: "Problem", plane: Plane, stage: int) -> Atlas:
    """Shapely and the algebra are loaded here, so that the window's own process never loads them."""
    from wassvar.maps.charting import chart

    return chart(problem, plane, stage)


def find_voronoi(problem: "Problem", near: tuple[float, ...], minimizers: FloatArray) -> VoronoiCell:
    """The cell of the point of the model that a click stands for."""
    from wassvar.maps.voronoi import point_meant, voronoi_cell

    return voronoi_cell(problem, point_meant(problem, np.array(near), minimizers))


def minimizers_of(inputs: FigureInput) -> FloatArray:
    """(k, n): those that are sure."""
    found = inputs.solution.minimizers if inputs.solution.complete else ()
    return np.array([minimizer.nu for minimizer in found]).reshape(-1, inputs.scene.size)


def with_overlays(inputs: FigureInput) -> FigureInput:
    """With the sharp map, the Voronoi cell and the likelihood estimate, as far as they are shown."""
    estimate, atlas, near = inputs.likelihood, inputs.atlas, inputs.highlight.selected_point
    if inputs.strength("likelihood") and (estimate is None or estimate.mu != inputs.solution.mu):
        inputs = replace(inputs, likelihood=compare_estimates(inputs.solution))
    if is_mapped(inputs.scene):
        plane = plane_of(inputs.scene)
        if atlas is None or not atlas.sharp or atlas.plane != plane:
            inputs = replace(inputs, atlas=find_atlas(inputs.problem, plane, -1))
        if near is not None and inputs.voronoi is None:
            inputs = replace(inputs, voronoi=find_voronoi(inputs.problem, near, minimizers_of(inputs)))
    return inputs
