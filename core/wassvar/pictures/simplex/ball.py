"""The Wasserstein ball about μ, with the faces on which it touches the model."""

from itertools import combinations

import numpy as np

from wassvar.base.arrays import FloatArray, IntArray
from wassvar.base.caches import cached
from wassvar.models.mesh.shape import unit
from wassvar.pictures.figure_input import FigureInput
from wassvar.pictures.primitives.cutting import area_vectors, fans, path, unshared
from wassvar.pictures.primitives.figure import Lines, Markers, Mesh
from wassvar.pictures.primitives.parts import Part
from wassvar.pictures.primitives.space import CORNERS, outward
from wassvar.pictures.primitives.theme import Theme, faded
from wassvar.transport.ball import Ball, Balls

Face = tuple[int, ...]
"""Vertices of a ball, in order."""

_MOST_FACES = 8

_balls_of = cached(4)(Balls)


@cached(2)
def ball_of(inputs: FigureInput, radius: float) -> tuple[Ball, list[Face]]:
    """The ball about μ on three or four states, and the faces of it that hold a minimizer."""
    solution, whole = inputs.solution, not inputs.scene.appearance.ball_clipped
    polytope = _balls_of(inputs.problem.triangulation).ball(solution.mu_array, radius, whole)
    if len(polytope.vertices) < 2:
        return polytope, []
    nus = [minimizer.nu for minimizer in solution.minimizers[:_MOST_FACES]]
    if solution.continuum:  # its listed points are corners, and the face is that of its inside
        middles = [(one + other) / 2 for one, other in combinations(nus, 2)]
        nus += middles + [np.mean(nus, axis=0)] * (len(nus) > 2)
    faces = {face for nu in nus if (face := polytope.face_at(nu))}
    if solution.continuum:
        faces = {face for face in faces if not any(set(face) < set(other) for other in faces)}
    return polytope, sorted(faces)


def ball(inputs: FigureInput, corners: FloatArray | None = None, boldness: float = 1.0) -> list[Part]:
    """Nothing at radius 0, where the ball is μ itself. A distribution ν is drawn at `ν @ corners`."""
    strength, theme = inputs.strength("ball"), inputs.theme
    if not strength:
        return []
    polytope, faces = ball_of(inputs, inputs.radius)
    if len(polytope.vertices) < 2:
        return []
    flat = inputs.scene.size == 3
    points = polytope.vertices @ (CORNERS[inputs.scene.size] if corners is None else corners)
    facets, triangles = _triangles(polytope.polygons)
    tips = points.take(facets, axis=0)
    normals = None if flat else unit(area_vectors(tips)).repeat(3, axis=0)
    opacity = strength * 0.6 if theme.dark and strength < 1 else strength
    body = Mesh(
        "ball",
        tips.reshape(-1, 3),
        triangles,
        theme.glass,
        opacity,
        normals,
        0.2,
        closed=not flat,
        xray=opacity < 1,
    )
    edges = Lines(
        "ball edge", points[polytope.edges], faded(theme.ball, min(2.5 * strength, 1)), 1.4, xray=0.55
    )
    return [
        body,
        edges,
        *face_marks(
            theme, [points[list(face)] for face in faces], points.sum(axis=0) / len(points), boldness
        ),
    ]


def face_marks(theme: Theme, faces: list[FloatArray], middle: FloatArray, boldness: float) -> list[Part]:
    """Faces, each by its vertices (v, 3) in order, of a ball about `middle`. Nothing hides them."""
    parts: list[Part] = []
    for corners in faces:
        if len(corners) == 1:
            parts += [Markers("touching face", corners, theme.contact, size, "ring") for size in (20.0, 22.5)]
            continue
        sides = path(corners, closed=len(corners) > 2)
        parts.append(Lines("touching casing", sides, theme.background, 3.2 * boldness + 2, xray=1.0))
        parts.append(Lines("touching face", sides, theme.contact, 3.2 * boldness, xray=1.0))
        if len(corners) > 2:
            # A little inside the ball, or it would fight with a flat model that it lies in.
            inner, triangles = corners + 0.01 * (middle - corners), fans((tuple(range(len(corners))),))
            parts.append(Mesh("touching face", inner, triangles, theme.contact, 0.3, xray=True))
    return parts


@cached(8)
def _triangles(polygons: tuple[tuple[int, ...], ...]) -> tuple[IntArray, IntArray]:
    """The facets as triangles: of the ball's vertices, and of vertices that each has to itself."""
    facets = outward(fans(polygons))
    return facets, unshared(len(facets))
