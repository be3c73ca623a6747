"""Maps that several tests look at, each made once."""

from functools import cache

import numpy as np

from wassvar import load_scene
from wassvar.maps.charting import chart
from wassvar.maps.plane import Plane


@cache
def problem_of(name):
    return load_scene(name).problem


@cache
def atlas_of(name, normal=(0, 0, 0, 1), mu=None, stage=-1):
    """The map of an example, on the plane through its own μ unless another is given."""
    return chart(problem_of(name), Plane.through(mu or load_scene(name).mu, normal), stage)


def points_of(plane, count, seed=0):
    """(count, n): random μ of a plane."""
    return np.random.default_rng(seed).dirichlet(np.ones(len(plane.corners)), count) @ plane.corners


def distances_to(segments, points):
    """(p,): from each of the points (p, n) to the nearest of the segments (s, 2, n)."""
    offsets, ways = np.atleast_2d(points)[:, None] - segments[:, 0], segments[:, 1] - segments[:, 0]
    shares = np.clip((offsets * ways).sum(axis=2) / np.maximum((ways**2).sum(axis=1), 1e-30), 0, 1)
    return np.linalg.norm(offsets - shares[..., None] * ways, axis=2).min(axis=1)


def area_of(triangles):
    """Of triangles (t, 3, n) together."""
    arms = triangles[:, 1:] - triangles[:, :1]
    return np.sqrt(np.maximum(np.linalg.det(arms @ arms.transpose(0, 2, 1)), 0)).sum() / 2
