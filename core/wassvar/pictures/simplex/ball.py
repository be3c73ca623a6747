"""The Wasserstein ball about μ, with the faces on which it touches the model."""

from functools import lru_cache
from itertools import combinations

import numpy as np

from wassvar.base.arrays import FloatArray, IntArray
from wassvar.models.mesh.shape import unit
from wassvar.pictures.figure_input import FigureInput
from wassvar.pictures.primitives.cutting import area_vectors, fans, path, unshared
from wassvar.pictures.primitives.figure import Lines, Markers, Mesh
from wassvar.pictures.primitives.parts import Part
from wassvar.pictures.primitives.space import embed, outward
from wassvar.pictures.primitives.theme import faded, mixed
from wassvar.transport.ball import Ball, Balls

_MOST_FACES = 8

_balls_of = lru_cache(maxsize=4)(Balls)


def ball(inputs: FigureInput) -> list[Part]:
    """Nothing at radius 0, where the ball is μ itself."""
    strength, theme = inputs.strength("ball"), inputs.theme
    if not strength:
        return []
    whole = not inputs.scene.appearance.ball_clipped
    polytope = _balls_of(inputs.problem.triangulation).ball(inputs.solution.mu_array, inputs.radius, whole)
    if len(polytope.vertices) < 2:
        return []
    points, flat = embed(polytope.vertices), inputs.scene.size == 3
    facets, triangles = _triangles(polytope.polygons)
    corners = points.take(facets, axis=0)
    normals = None if flat else unit(area_vectors(corners)).repeat(3, axis=0)
    opacity = strength * 0.6 if theme.dark and strength < 1 else strength
    return [
        Mesh("ball", corners.reshape(-1, 3), triangles, theme.glass, opacity, normals, 0.2, closed=not flat),
        Lines("ball edge", points[polytope.edges], faded(theme.ball, min(2.5 * strength, 1)), 1.4, xray=0.3),
        *_touching(inputs, polytope, points),
    ]


@lru_cache(maxsize=8)
def _triangles(polygons: tuple[tuple[int, ...], ...]) -> tuple[IntArray, IntArray]:
    """The facets as triangles: of the ball's vertices, and of vertices that each has to itself."""
    facets = outward(fans(polygons))
    return facets, unshared(len(facets))


def _touching(inputs: FigureInput, polytope: Ball, points: FloatArray) -> list[Part]:
    nus = [minimizer.nu for minimizer in inputs.solution.minimizers[:_MOST_FACES]]
    if inputs.solution.continuum:  # its listed points are corners, and the face is that of its inside
        nus += [(one + other) / 2 for one, other in combinations(nus, 2)] + [np.mean(nus, axis=0)]
    faces = {face for nu in nus if (face := polytope.face_at(nu))}
    if inputs.solution.continuum:
        faces = {face for face in faces if not any(set(face) < set(other) for other in faces)}
    if not faces:
        return []
    colour = mixed(inputs.theme.ball, inputs.theme.mu, 0.7)
    parts: list[Part] = []
    for face in sorted(faces):
        corners = points[list(face)]
        if len(face) == 1:
            parts.append(Markers("touching face", corners, colour, 17.0, "ring"))
            continue
        parts.append(Lines("touching face", path(corners, closed=len(face) > 2), colour, 3.0, xray=0.75))
        if len(face) > 2:
            # A little inside the ball, or it would fight with a flat model that it lies in.
            inner = corners + 0.01 * (np.mean(points, axis=0) - corners)
            parts.append(Mesh("touching face", inner, fans((tuple(range(len(face))),)), colour, 0.35))
    return parts
