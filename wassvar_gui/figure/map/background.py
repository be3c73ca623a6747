"""The slow parts of the Map look. The window calls these in a worker, and an export waits for them."""

from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from wassvar.arrays import FloatArray
from wassvar.atlas.atlas import Atlas, VoronoiCell
from wassvar.atlas.plane import Plane
from wassvar.likelihood import compare_estimates
from wassvar_gui.figure.map.planes import is_mapped, plane_of
from wassvar_gui.figure.subject import Subject

if TYPE_CHECKING:
    from wassvar.problem import Problem


def find_atlas(problem: "Problem", plane: Plane, stage: int) -> Atlas:
    """Shapely and the algebra are loaded here, so that the window's own process never loads them."""
    from wassvar.atlas.charting import chart

    return chart(problem, plane, stage)


def find_voronoi(problem: "Problem", near: tuple[float, ...], minimizers: FloatArray) -> VoronoiCell:
    """The cell of the point of the model that a click stands for."""
    from wassvar.atlas.voronoi import point_meant, voronoi_cell

    return voronoi_cell(problem, point_meant(problem, np.array(near), minimizers))


def minimizers_of(subject: Subject) -> FloatArray:
    """(k, n): those that are sure."""
    found = subject.solution.minimizers if subject.solution.complete else ()
    return np.array([minimizer.nu for minimizer in found]).reshape(-1, subject.scene.size)


def with_overlays(subject: Subject) -> Subject:
    """With the sharp map, the Voronoi cell and the likelihood estimate, as far as they are shown."""
    estimate, atlas, near = subject.likelihood, subject.atlas, subject.highlight.selected_point
    if subject.strength("likelihood") and (estimate is None or estimate.mu != subject.solution.mu):
        subject = replace(subject, likelihood=compare_estimates(subject.solution))
    if is_mapped(subject.scene):
        plane = plane_of(subject.scene)
        if atlas is None or not atlas.sharp or atlas.plane != plane:
            subject = replace(subject, atlas=find_atlas(subject.problem, plane, -1))
        if near is not None and subject.voronoi is None:
            subject = replace(subject, voronoi=find_voronoi(subject.problem, near, minimizers_of(subject)))
    return subject
