"""Making a map, coarsely at first and then sharply."""

import numpy as np

from wassvar.maps.atlas import Atlas, Contours, Ties
from wassvar.maps.borders import Resolution, Survey
from wassvar.maps.plane import Plane
from wassvar.maps.regions import Regions
from wassvar.maps.relief import draw_relief
from wassvar.maps.sampling import Sampler
from wassvar.maps.shapes import PlanePolygon
from wassvar.maps.ties import find_ties
from wassvar.problem import Problem

RESOLUTIONS = (
    Resolution(8, 0, 0, 4),
    Resolution(16, 1, 1, 5),
    Resolution(32, 2, 3, 7),
    Resolution(64, 2, 5, 7),
)

_QUICK_BLOCK = 40  # a solver that takes this many μ at a time can afford the finest resolution
_ROUGH = "Each μ takes a search for this model, so the map is rough."


def resolutions(problem: Problem) -> tuple[Resolution, ...]:
    """The resolutions of the passes from coarse to sharp: three, or two where each μ takes a search."""
    sampler = Sampler(problem)
    return RESOLUTIONS[1:] if sampler.block >= _QUICK_BLOCK else RESOLUTIONS[: 3 if sampler.precise else 2]


def chart(problem: Problem, plane: Plane, stage: int = -1) -> Atlas:
    """The map of a plane at one of the problem's `resolutions`, by default the sharpest."""
    nothing, no_ties = np.empty((0, 2, plane.size)), Ties(np.empty((0, plane.size)), np.empty(0))
    if not len(plane.corners):
        return Atlas(plane, (), nothing, nothing, {}, Contours(1.0, (), nothing), no_ties, 0, sharp=True)
    stages, sampler, polygon = resolutions(problem), Sampler(problem), PlanePolygon(plane)
    survey = Survey(sampler, plane.corners, stages[stage])
    segments, jumps = survey.segments()
    tie_lines = polygon.segments(polygon.curves(segments[jumps]))
    # Tie lines and borders are simplified together, or the point at which one ends on another might be lost.
    regions = Regions(sampler, polygon, polygon.cut([polygon.curves(segments)]))
    snaps = stage != 0 and len(tie_lines) > 0
    return Atlas(
        plane,
        regions.regions(),
        regions.borders(),
        tie_lines,
        regions.hatching(),
        draw_relief(sampler, survey, polygon),
        find_ties(sampler, plane, survey.crossings, tie_lines) if snaps else no_ties,
        stage % len(stages),
        sharp=stages[stage] == stages[-1],
        note="" if sampler.precise else _ROUGH,
    )
