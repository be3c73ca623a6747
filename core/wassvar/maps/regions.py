"""From the polygons between the borders to regions, each with its formula and its faces of the ball."""

from collections import defaultdict
from collections.abc import Hashable
from dataclasses import dataclass

import numpy as np
import shapely
from shapely import Geometry

from wassvar.algebra.budget import OutOfReach
from wassvar.algebra.formulas.formula import Formula
from wassvar.algebra.pieces import identify
from wassvar.base.arrays import Distribution, FloatArray
from wassvar.maps.atlas import MapRegion, Multiplicity, TouchingFace
from wassvar.maps.sampling import Sampler, aside
from wassvar.maps.shapes import PlanePolygon
from wassvar.problem import Problem
from wassvar.solution import Solution
from wassvar.transport.ball import Balls

_SLIVER = 4e-4  # in diameters of the plane: a polygon with no wider disc in it is left to a neighbour
_FINE = 999_983  # a denominator for the points that are solved
_HATCH_ANGLES: dict[Multiplicity, float] = {"continuum": 0.75, "several": -0.75}


@dataclass(frozen=True, eq=False)
class _Part:
    """A polygon, and the answer at its centre."""

    area: Geometry
    formula: Formula | None
    faces: tuple[TouchingFace, ...]
    multiplicity: Multiplicity


class Regions:
    """The polygons, joined wherever one formula holds in several."""

    def __init__(self, sampler: Sampler, outline: PlanePolygon, polygons: list[Geometry]) -> None:
        self._outline = outline
        self._parts = _solved(sampler, outline, polygons)
        signs: dict[Hashable, list[_Part]] = defaultdict(list)
        for part in self._parts:
            signs[part.faces if part.formula is None else part.formula.absolute].append(part)
        self._groups = [(parts, _union(parts)) for parts in signs.values()]

    def regions(self) -> tuple[MapRegion, ...]:
        """The regions, those with the shortest formulas first. f and −f make one region, that of |f|."""
        regions = [self._region(parts, area) for parts, area in self._groups]
        return tuple(sorted(regions, key=lambda r: (not r.formula, len(r.formula), r.formula, r.faces)))

    def borders(self) -> FloatArray:
        """The segments (s, 2, n) between the regions."""
        return self._outline.borders([area for _, area in self._groups])

    def hatching(self) -> dict[Multiplicity, FloatArray]:
        """Strokes (s, 2, n) over each kind of area with more than one minimizer, if there is any."""
        marked = {kind: [p for p in self._parts if p.multiplicity == kind] for kind in _HATCH_ANGLES}
        return {
            k: self._outline.hatch(_union(parts), _HATCH_ANGLES[k]) for k, parts in marked.items() if parts
        }

    def _region(self, parts: list[_Part], area: Geometry) -> MapRegion:
        formula = parts[0].formula
        identity = repr(parts[0].faces if formula is None else formula.absolute.key)
        if formula is not None and any(part.formula != formula for part in parts):
            formula = min((p.formula.absolute for p in parts if p.formula), key=lambda size: size.text)
        texts = ("", "") if formula is None else (formula.text, formula.brief)
        faces = tuple(sorted({face for part in parts for face in part.faces}))
        centres, radii = self._outline.centres(shapely.get_parts(area))
        return MapRegion(identity, *texts, faces, self._outline.triangles(area), centres, radii)


def _solved(sampler: Sampler, outline: PlanePolygon, polygons: list[Geometry]) -> list[_Part]:
    """Each polygon with the answer near its centre. A sliver is joined to the nearest wider polygon."""
    plane, problem = outline.plane, sampler.problem
    centres, radii = outline.centres(polygons)
    wide = radii >= min(_SLIVER * plane.diameter, radii.max())
    areas = np.array(polygons, dtype=object)
    hosts = shapely.STRtree(areas[wide]).nearest(shapely.point_on_surface(areas))
    # The centre of a symmetric polygon is a special point, so step off it.
    offsets = plane.lift(np.array([0.23, 0.17])) - plane.lift(np.zeros(2))
    mus = centres[wide] + radii[wide, None] * offsets
    exact = [plane.tidy(mu, [_FINE], np.inf) or plane.exact(mu) for mu in mus]
    formulas = _formulas(problem, [aside(mu) for mu in exact])
    balls, parts = Balls(problem.triangulation), []
    for index, (mu, formula) in enumerate(zip(exact, formulas, strict=True)):
        solution = problem.solve(mu)
        several: Multiplicity = "several" if len(solution.minimizers) > 1 else "one"
        faces = _faces(sampler, balls, problem.solve(aside(mu)))
        area = shapely.union_all(areas[hosts == index])
        parts.append(_Part(area, formula, faces, "continuum" if solution.continuum else several))
    return parts


def _formulas(problem: Problem, mus: list[Distribution]) -> list[Formula | None]:
    try:
        pieces = identify(problem, np.array(mus, dtype=float))
    except OutOfReach:
        return [None] * len(mus)
    return [pieces.formulas[index] for index in pieces.indices]


def _faces(sampler: Sampler, balls: Balls, solution: Solution) -> tuple[TouchingFace, ...]:
    """The faces of the ball that hold a minimizer; for a continuum, the one that holds it all, if any."""
    mu, slack = solution.mu_array, sampler.slack * sampler.problem.metric.scale
    if solution.distance <= slack:
        return ()
    nus = np.array([minimizer.nu for minimizer in solution.minimizers])
    middle = nus.mean(axis=0, keepdims=True)
    if solution.continuum and sampler.problem.transport.distance(mu, middle)[0] >= solution.distance - slack:
        nus = middle
    return tuple(sorted({TouchingFace(*balls.touching_face(mu, nu)) for nu in nus}))


def _union(parts: list[_Part]) -> Geometry:
    return shapely.union_all([part.area for part in parts])
