"""Cutting a complex keeps it whole."""

from math import factorial

import numpy as np
import pytest

from wassvar.models.mesh.complexes import lattice


def size(grid):
    sides = grid.sites[grid.simplices[:, 1:]] - grid.sites[grid.simplices[:, :1]]
    return np.sqrt(np.abs(np.linalg.det(sides @ sides.transpose(0, 2, 1)))).sum() / factorial(sides.shape[1])


def in_ball(sites):
    return 0.4**2 - np.square(sites - 0.5).sum(axis=1)


@pytest.mark.parametrize(
    ("groups", "volume"), [([1], 1), ([1, 1], 1), ([2], 1 / 2), ([2, 1], 1 / 2), ([3], 1 / 6)]
)
def test_a_lattice_fills_its_product_of_simplices(groups, volume):
    assert size(lattice(groups, 5)) == pytest.approx(volume)


def test_bisecting_any_edges_opens_no_crack():
    grid, rng = lattice([1, 1, 1], 3), np.random.default_rng(0)
    for _ in range(3):
        edges = grid.edges()
        grid = grid.bisect(edges[rng.random(len(edges)) < 0.3])
    faces, counts = grid.faces(3)
    on_boundary = (np.abs(grid.sites[faces] - 0.5) == 0.5).all(axis=1).any(axis=1)
    assert (counts == np.where(on_boundary, 1, 2)).all() and size(grid) == pytest.approx(1)


def test_clipping_leaves_the_area_of_a_disc():
    assert size(lattice([1, 1], 40).where_nonnegative(in_ball)) == pytest.approx(np.pi * 0.16, rel=2e-3)


def test_the_zero_set_of_a_ball_is_a_closed_sphere():
    sphere = lattice([1, 1, 1], 14).zero_set(in_ball)
    assert in_ball(sphere.sites) == pytest.approx(0, abs=1e-8)
    assert set(sphere.faces(2)[1]) == {2}
    assert size(sphere) == pytest.approx(4 * np.pi * 0.16, rel=0.02)
