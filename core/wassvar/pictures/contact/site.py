"""The ball and the model about it, on three or four states, and the side from which to look at them."""

import math
from dataclasses import dataclass

import numpy as np

from wassvar.base.arrays import FloatArray
from wassvar.base.caches import cached
from wassvar.models.mesh.shape import unit
from wassvar.pictures.contact.framing import Framing
from wassvar.pictures.contact.patch import NearbyModel, patch_near
from wassvar.pictures.figure_input import FigureInput
from wassvar.pictures.primitives.cutting import cross
from wassvar.pictures.primitives.space import CORNERS
from wassvar.pictures.simplex.ball import ball_of

AXES = {n: unit(CORNERS[n].T) for n in (3, 4)}
"""(3, n): the x, y and z of the simplex's own figure, as unit vectors among the distributions."""

ROOM = 1.3
"""The radius of the sphere that is shown, over that of the ball."""

NO_BALL = 0.12
"""The radius that is shown about a μ on the model."""

LEAST_BALL = 1e-9
"""A smaller ball counts as a point."""

_SLANT = math.radians(38.0)
"""The angle between an edge that touches a surface and the line of sight.

Along the edge, a saddle falls away on both sides and hides nothing, but the edge would look like a point.
"""

_ASKEW = np.array([0.83, 0.47, 0.3])
"""A direction that no symmetry of the simplex singles out, to settle what the contact leaves open."""


@dataclass(frozen=True, eq=False)
class ContactSite:
    """The sphere round the ball that a close-up shows. Directions are unit vectors (3,) in the figure."""

    centre: FloatArray  # (n,)
    radius: float
    nu: FloatArray  # (n,): the point of contact
    patch: NearbyModel
    up: FloatArray  # from the model to the ball, across a plane that parts them
    along: FloatArray  # in that plane: along the model if it is a curve, or else along the face that touches
    slant: float  # the angle from `along` to the best line of sight

    def framing(self, mu: FloatArray) -> Framing:
        """The framing in which the ball stands on the model, seen side-on. A triangle is not turned."""
        axes = AXES[len(mu)]
        if len(mu) == 4:
            right = math.sin(self.slant) * self.along - math.cos(self.slant) * cross(self.up, self.along)
            axes = np.array([right, cross(self.up, right), self.up]) @ axes
        return Framing(axes, self.radius, axes @ (mu - self.centre) / self.radius)


@cached(2)
def ball_size(inputs: FigureInput) -> tuple[FloatArray, float]:
    """The middle and the radius of a sphere round μ and the ball that touches, or a larger one."""
    mu, radius = inputs.solution.mu_array, max(inputs.solution.distance, inputs.chosen_radius or 0.0)
    points = np.concatenate([ball_of(inputs, radius)[0].vertices, mu[None]])
    middle = (points.min(axis=0) + points.max(axis=0)) / 2
    middle += (1 - middle.sum()) / len(mu)
    return middle, math.sqrt(np.square(points - middle).sum(axis=1).max())


@cached(2)
def site_of(inputs: FigureInput, small: bool = False) -> ContactSite:
    """Mesh the model near the ball, and find the side to see them from. A `small` mesh is coarser."""
    solution, n = inputs.solution, inputs.scene.size
    polytope, faces = ball_of(inputs, solution.distance)
    nu = solution.mu_array if inputs.minimizer is None else inputs.minimizer.nu
    if solution.continuum:
        middle = np.mean([minimizer.nu for minimizer in solution.minimizers], axis=0)
        nu = middle if polytope.face_at(middle) else nu
    centre, size = ball_size(inputs)
    centre, radius = centre + 0.25 * (nu - centre), ROOM * size if size > LEAST_BALL else NO_BALL
    mesh, steps = (inputs.problem.meshes.draft, 6) if inputs.draft else (inputs.problem.meshes.fine, 14)
    patch = patch_near(inputs.problem.model, mesh, centre, radius, steps / 2 if small else steps)
    if n == 3:
        return ContactSite(centre, radius, nu, patch, np.eye(3)[1], np.eye(3)[0], 0.0)

    inward = AXES[n] @ (solution.mu_array - nu)
    face = polytope.vertices[list(polytope.face_at(nu) if faces else ())] @ AXES[n].T
    normal = _direction_at(nu, radius, patch.triangles[:, 0], patch.normals[:, 0])
    starts, ends = patch.segments[:, 0], patch.segments[:, 1]
    tangent = _direction_at(nu, radius, starts, unit(ends - starts)) if normal is None else None
    if normal is not None:
        up = normal * math.copysign(1.0, normal @ (inward + 1e-15 * _ASKEW))
    else:  # the ball's own facets give the plane that parts the two
        excess = polytope.excess @ nu
        up = -unit(polytope.excess[excess >= excess.max() - 1e-9] @ AXES[n].T).sum(axis=0)
        up = _across(np.zeros(3) if tangent is None else tangent, up, inward)
    if tangent is not None:
        along, slant = tangent, math.radians(62.0)
    else:
        along, slant = _across(up, face[1] - face[0] if len(face) > 1 else inward), _SLANT
    if normal is not None and len(face) < 2:  # the ball leans on its vertex, which is best seen across
        slant = math.radians(75.0)
    return ContactSite(centre, radius, nu, patch, up, along * math.copysign(1.0, along @ _ASKEW), slant)


def _direction_at(
    nu: FloatArray, radius: float, places: FloatArray, vectors: FloatArray
) -> FloatArray | None:
    """The mean direction, up to sign, of the vectors whose places are near ν; None if there are none."""
    if not len(places):
        return None
    gaps = np.square(places - nu).sum(axis=1) / radius**2
    if gaps[nearest := gaps.argmin()] > 0.16:
        return None
    weights = np.exp(60 * (gaps[nearest] - gaps)) * vectors.dot(vectors[nearest])  # which aligns the signs
    direction = unit(AXES[4].dot(weights.dot(vectors)))
    return direction if direction.any() else None


def _across(axis: FloatArray, *choices: FloatArray) -> FloatArray:
    """The first of these vectors that is not along the axis, made a unit vector at right angles to it."""
    rests = (way - axis * (axis @ way) for way in map(unit, (*choices, _ASKEW, _ASKEW[::-1])))
    return unit(next(rest for rest in rests if rest @ rest > 1e-4))
