"""The plane that a scene's map covers, and its direction in the figure of the tetrahedron."""

from functools import lru_cache

import numpy as np

from wassvar.base.arrays import FloatArray
from wassvar.maps.plane import Plane
from wassvar.pictures.primitives.space import CORNERS
from wassvar.scene import Scene

Normal = tuple[float, ...]

FIRST_NORMAL = (0.0, 0.0, 0.0, 1.0)
"""The plane on which μ₄ is fixed, which faces the default camera."""

_STEPS = 60  # between the least and the largest entry of a normal that was turned by hand


def is_mapped(scene: Scene) -> bool:
    """Whether the scene shows a map."""
    return scene.appearance.look == "map" and scene.size in (3, 4)


def plane_of(scene: Scene) -> Plane:
    """The plane that the scene's map covers, which always passes through μ."""
    return _shared(Plane.through(scene.mu, scene.appearance.map_normal or FIRST_NORMAL))


def direction_of(plane: Plane) -> FloatArray:
    """(3,): the unit vector at right angles to the plane, along which its level rises."""
    direction: FloatArray = np.array(plane.normal, dtype=float) @ CORNERS[4]
    return direction / np.linalg.norm(direction)


def normal_along(direction: FloatArray) -> Normal:
    """Whole weights for a plane at right angles to this direction (3,), to about a degree."""
    weights = CORNERS[4] @ direction
    return tuple(np.rint((weights - weights.min()) / np.ptp(weights) * _STEPS).tolist())


@lru_cache(maxsize=8)
def _shared(plane: Plane) -> Plane:
    """One object for equal planes, so that a drag along a plane finds its corners once."""
    return plane
