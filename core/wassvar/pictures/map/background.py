"""The slow parts of the Map look, as jobs for a worker process."""

from typing import TYPE_CHECKING

import numpy as np

from wassvar.base.arrays import FloatArray
from wassvar.maps.atlas import Atlas, VoronoiCell
from wassvar.maps.plane import Plane
from wassvar.pictures.figure_input import FigureInput

if TYPE_CHECKING:
    from wassvar.problem import Problem


def find_atlas(problem: "Problem", plane: Plane, stage: int) -> Atlas:
    """Compute the map of a plane. The late import keeps Shapely and the algebra out of the window."""
    from wassvar.maps.charting import chart

    return chart(problem, plane, stage)


def find_voronoi(problem: "Problem", near: tuple[float, ...], minimizers: FloatArray) -> VoronoiCell:
    """The Voronoi cell of the point of the model that a click at `near` stands for."""
    from wassvar.maps.voronoi import point_meant, voronoi_cell

    return voronoi_cell(problem, point_meant(problem, np.array(near), minimizers))


def minimizers_of(inputs: FigureInput) -> FloatArray:
    """The minimizers (k, n), or none while the answer is provisional."""
    found = inputs.solution.minimizers if inputs.solution.complete else ()
    return np.array([minimizer.nu for minimizer in found]).reshape(-1, inputs.scene.size)
