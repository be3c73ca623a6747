"""Curves and areas in a plane of distributions, by way of Shapely."""

from collections.abc import Iterable

import numpy as np
import shapely
from shapely import Geometry

from wassvar.base.arrays import FloatArray
from wassvar.maps.plane import Plane

# In diameters of the plane: how far a simplified curve may stray, and the distance between strokes.
_STRAY, _HATCH = 8e-5, 0.016


class PlanePolygon:
    """The polygon of a plane, to be cut along curves."""

    def __init__(self, plane: Plane) -> None:
        self.plane = plane
        corners = plane.flatten(plane.corners)
        # A curve that ends on the plane's edge up to rounding crosses this outline for certain.
        self._outline = shapely.Polygon(corners + 1e-5 * (corners.mean(axis=0) - corners))

    def curves(self, segments: FloatArray) -> Geometry:
        """Segments (s, 2, n) joined end to end, without the points that make no visible bend."""
        lines = shapely.MultiLineString(list(self.plane.flatten(segments).round(12)))
        return shapely.simplify(shapely.line_merge(lines), _STRAY * self.plane.diameter)

    def cut(self, curves: Iterable[Geometry]) -> list[Geometry]:
        """The smaller polygons into which the curves divide this one."""
        network = shapely.union_all([self._outline.exterior, *curves], grid_size=1e-9)
        polygons = shapely.get_parts(shapely.polygonize(shapely.get_parts(network)))
        return list(polygons[shapely.contains(self._outline, shapely.point_on_surface(polygons))])

    def centres(self, polygons: Iterable[Geometry]) -> tuple[FloatArray, FloatArray]:
        """The centre (p, n) and the radius (p,) of about the widest disc in each polygon."""
        radii = shapely.maximum_inscribed_circle(list(polygons))
        return self.plane.lift(shapely.get_coordinates(radii)[::2]), shapely.length(radii)

    def segments(self, lines: Geometry | list[Geometry]) -> FloatArray:
        """The segments (s, 2, n) of some lines, in order along each."""
        points, owners = shapely.get_coordinates(shapely.get_parts(lines), return_index=True)
        return self.plane.lift(np.stack([points[:-1], points[1:]], axis=1)[owners[:-1] == owners[1:]])

    def triangles(self, areas: Geometry | list[Geometry]) -> FloatArray:
        """Triangles (t, 3, n) that fill the areas."""
        rings = shapely.get_coordinates(shapely.constrained_delaunay_triangles(areas))
        return self.plane.lift(rings.reshape(-1, 4, 2)[:, :3])

    def borders(self, areas: list[Geometry]) -> FloatArray:
        """The edges (s, 2, n) of the areas, each once, without those on the outline."""
        edges = shapely.union_all(shapely.boundary(areas)).intersection(self._outline.buffer(-1e-6))
        return self.segments(shapely.simplify(shapely.line_merge(edges), _STRAY * self.plane.diameter / 4))

    def hatch(self, area: Geometry, angle: float) -> FloatArray:
        """(s, 2, n): the area's edge, and parallel strokes across it at this angle in radians."""
        along, across = np.array([[np.cos(angle), np.sin(angle)], [-np.sin(angle), np.cos(angle)]])
        middles = (
            self._outline.centroid.coords[0]
            + np.arange(-1, 1, _HATCH)[:, None] * self.plane.diameter * across
        )
        strokes = shapely.linestrings(middles[:, None] + np.array([-2 * along, 2 * along]))
        return np.concatenate(
            [self.segments(list(shapely.intersection(strokes, area))), self.borders([area])]
        )
