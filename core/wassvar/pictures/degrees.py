"""The Wasserstein ball alone, with each face in the colour of its degree and the touching face picked out."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from wassvar.base.arrays import FloatArray
from wassvar.models.kinds import Finite
from wassvar.pictures.figure_input import FigureInput
from wassvar.pictures.primitives.cutting import fans, path
from wassvar.pictures.primitives.figure import Colour, Figure, Frame, LegendEntry, Lines, Markers, Mesh, Run
from wassvar.pictures.primitives.parts import Part, assemble
from wassvar.pictures.primitives.space import embed
from wassvar.pictures.primitives.text import plain, symbol
from wassvar.pictures.primitives.theme import WHITE, Theme, mixed, rgb
from wassvar.scene import Scene

if TYPE_CHECKING:
    from wassvar.algebra.degrees.faces import CountedFace, FaceDegrees

_COLOURS = tuple(map(rgb, ("#0072b2", "#009e73", "#e69f00", "#cc79a7", "#56b4e9", "#b8a800", "#7a5195")))
"""For the degrees 1, 2, …; the first five are Okabe and Ito's, which colour-blind readers tell apart."""

_GREY = rgb("#9aa3ad")


def has_face_degrees(scene: Scene) -> bool:
    """Whether the ball can be drawn, and its faces have degrees."""
    return scene.size in (3, 4) and not scene.metric.notes and not isinstance(scene.model, Finite)


def degrees_figure(inputs: FigureInput) -> Figure:
    """The ball coloured by degree. The figure is empty until the degrees have been counted."""
    degrees, flat = inputs.face_degrees, inputs.scene.size == 3
    frame = Frame((-1.0, -1.0, -1.0), (1.0, 1.0, 1.0), flat, margins=(130.0, 16.0, 16.0, 16.0))
    if degrees is None:
        return assemble(frame, inputs.theme, [])
    corners = {face: embed(degrees.vertices(face)) for face in degrees.faces}
    radius = float(max(np.linalg.norm(points, axis=1).max() for points in corners.values()))
    corners = {face: _in_cyclic_order(points / radius) for face, points in corners.items()}
    colours = _colours(degrees)
    parts = [_face(points, colours[face.degree], face, inputs.theme) for face, points in corners.items()]
    parts += [
        LegendEntry(plain(f"degree {'∞' if k is None else k}"), colour) for k, colour in colours.items()
    ]
    touching = list(_touching(inputs, degrees, corners, radius))
    beneath = [part for part in touching if isinstance(part, Lines)]  # a wide line round the face's own
    above = [part for part in touching if not isinstance(part, Lines)]
    return assemble(frame, inputs.theme, [*beneath, *parts, *above])


def _colours(degrees: "FaceDegrees") -> dict[int | None, Colour]:
    """A colour for each degree that occurs. Small degrees keep theirs from one model to the next."""
    found = {face.degree for face in degrees.faces}
    finite = sorted(degree for degree in found if degree)
    small = max(finite, default=0) <= len(_COLOURS)
    colours: dict[int | None, Colour] = {0: _GREY} if 0 in found else {}
    colours |= {k: _COLOURS[(k - 1 if small else rank) % len(_COLOURS)] for rank, k in enumerate(finite)}
    return colours | ({None: rgb("#4b3621")} if None in found else {})


def _face(points: FloatArray, colour: Colour, face: "CountedFace", theme: Theme) -> Part:
    style = f"degree {face.degree}"
    if face.dimension == 0:
        return Markers(style, points, colour, 11.0, outline=theme.background, xray=0.0)
    if face.dimension == 1:
        return Lines(style, path(points), colour, 3.5)
    normal = np.cross(points[1] - points[0], points[2] - points[0])
    normals = np.tile(normal / np.linalg.norm(normal), (len(points), 1))
    triangles = fans((tuple(range(len(points))),))
    return Mesh(style, points, triangles, mixed(colour, WHITE, 0.5), normals=normals, shading=0.2)


def _touching(
    inputs: FigureInput, degrees: "FaceDegrees", corners: dict["CountedFace", FloatArray], radius: float
) -> Iterator[Part]:
    """A diamond where each minimizer lies, and the outline of its face."""
    theme, solution = inputs.theme, inputs.solution
    if degrees.mu != solution.mu:
        return
    nus = [minimizer.nu for minimizer in solution.minimizers]
    touched = [(nu, face) for nu in nus if (face := degrees.face_towards(nu)) is not None]
    for nu, face in touched:
        points = corners[face]
        place = embed(nu - solution.mu_array)[None] / (radius * solution.distance)
        if face.dimension:
            yield Lines("touching face", path(points, closed=face.dimension > 1), theme.mu, 8.5, xray=0.2)
            yield Markers("minimizer", place, theme.minimizer, 13.0, "diamond", theme.background, xray=0.35)
        else:
            yield Markers("touching face", points, theme.mu, 22.0, "ring", xray=0.35)
    if any(face.dimension for _, face in touched):
        yield LegendEntry(plain("touching face"), theme.mu, "line")
        yield LegendEntry((*symbol("ν"), Run("*")), theme.minimizer, "diamond")
    if any(face.dimension == 0 for _, face in touched):
        yield LegendEntry(plain("touching vertex"), theme.mu, "ring")


def _in_cyclic_order(points: FloatArray) -> FloatArray:
    """The corners of a convex polygon, each next to its neighbours."""
    if len(points) < 4:
        return points
    offsets = points - points.mean(axis=0)
    across, up = np.linalg.svd(offsets)[2][:2]
    return points[np.argsort(np.arctan2(offsets @ up, offsets @ across))]
