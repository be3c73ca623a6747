"""Turning the map's plane about μ, and moving it with μ on it."""

from dataclasses import replace
from fractions import Fraction

import numpy as np

from wassvar.base.arrays import Distribution, FloatArray
from wassvar.maps.plane import Plane
from wassvar.pictures.map.planes import normal_along, plane_of
from wassvar_gui.state.session import Session

STEPS = 100
"""The places at which a plane stops, between the two vertices that lie farthest apart across it."""

_DENOMINATORS = (10, 20, 100, 200, 1000, 100_000)


def height_of(plane: Plane) -> float:
    """From 0 at the lowest vertex to 1 at the highest."""
    return float((plane.level - min(plane.normal)) / (max(plane.normal) - min(plane.normal)))


def carried(plane: Plane, mu: FloatArray, step: int) -> Distribution:
    """μ, carried straight across to the parallel plane at one of the `STEPS`."""
    low, high = min(plane.normal), max(plane.normal)
    target = replace(plane, level=low + Fraction(min(max(step, 0), STEPS), STEPS) * (high - low))
    reached = target.reached_from(mu)
    return target.tidy(reached, _DENOMINATORS, 0.002) or target.exact(reached)


def step_plane(session: Session, steps: float) -> None:
    """Move the plane by a few stops, at least one, as a key or the wheel does."""
    session.flush()
    plane = plane_of(session.scene)
    step = round(height_of(plane) * STEPS) + int(np.sign(steps) * np.ceil(abs(steps)))
    session.set_mu(carried(plane, session.solution.mu_array, step), "plane")
    session.flush()


def turn_plane(session: Session, direction: FloatArray) -> None:
    """Set the plane at right angles to a direction (3,) of the figure."""
    session.set_appearance("plane", map_normal=normal_along(direction))
