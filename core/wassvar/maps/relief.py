"""W over a plane, as contour lines and the bands between them."""

import math

import numpy as np

from wassvar.maps.atlas import Contours
from wassvar.maps.borders import Survey
from wassvar.maps.sampling import Sampler
from wassvar.maps.shapes import PlanePolygon
from wassvar.models.mesh.complexes import Complex

_MOST_BANDS = 16


def draw_relief(sampler: Sampler, survey: Survey, polygon: PlanePolygon) -> Contours:
    """The contours of W, interpolated on the survey's mesh, which is fine just where W has its kinks."""
    heights = survey.answers.distances
    top = float(heights.max()) or sampler.problem.metric.scale
    power = 10.0 ** math.floor(math.log10(top / _MOST_BANDS))
    step = next(k * power for k in (1, 2, 2.5, 5, 10) if k * power * _MOST_BANDS >= top)
    count = math.ceil(top / step - 1e-3)
    graph = Complex(np.column_stack([survey.mesh.sites, heights / step]), survey.mesh.simplices)
    contours = []
    for level in range(1, count):
        contour = graph.zero_set(lambda sites, level=level: sites[:, -1] - level, steps=0)  # type: ignore[misc]
        contours.append(polygon.curves(contour.sites[contour.simplices, :-1]))
    polygons = polygon.cut(contours)
    levels = np.minimum(sampler.near(polygon.centres(polygons)[0]).distances // step, count - 1)
    bands = ([polygons[k] for k in np.flatnonzero(levels == band)] for band in range(count))
    return Contours(step, tuple(map(polygon.triangles, bands)), polygon.segments(contours))
