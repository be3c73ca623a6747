from fractions import Fraction

import numpy as np
import pytest

from tests.support.maps import atlas_of, points_of, problem_of
from wassvar.maps.plane import Plane
from wassvar.maps.snapping import TIE_LINE_PIXELS, place_on_map

PIXEL = 0.003


@pytest.mark.parametrize("name", ["hardy-weinberg", "independence", "cusp", "finite-set", "twisted-cubic"])
def test_a_point_near_a_tie_line_snaps_to_a_tie(name):
    atlas, rng = atlas_of(name), np.random.default_rng(0)
    for tie in rng.choice(atlas.ties.mus, 12):
        near = 0.99 * tie + 0.01 * points_of(atlas.plane, 1)[0]
        mu = place_on_map(atlas.plane, atlas, near, PIXEL)
        assert np.linalg.norm(np.array(mu, dtype=float) - near) <= TIE_LINE_PIXELS * PIXEL
        assert len(problem_of(name).solve(mu).minimizers) >= 2
        assert name != "independence" or Plane.through(mu, atlas.plane.normal) == atlas.plane


def test_a_simple_point_of_a_tie_line_is_preferred():
    atlas = atlas_of("independence")
    mu = place_on_map(atlas.plane, atlas, np.array([0.102, 0.404, 0.394, 0.1]), PIXEL)
    assert mu == tuple(Fraction(count, 10) for count in (1, 4, 4, 1))


def test_a_free_point_is_not_drawn_to_the_tie_line():
    atlas, near = atlas_of("hardy-weinberg"), np.array([0.404, 0.2, 0.396])
    mu = place_on_map(atlas.plane, atlas, near, PIXEL, free=True)
    assert np.linalg.norm(np.array(mu, dtype=float) - near) < PIXEL
    assert len(problem_of("hardy-weinberg").solve(mu).minimizers) == 1


@pytest.mark.parametrize("normal", [(0, 0, 0, 1), (1, 0, 0, -1), (28, 33, 60, 0), (0.3, -1.7, 0.21, 1.0)])
@pytest.mark.parametrize(
    "counts", [(1, 4, 4, 1), (1198, 557, 1493, 1278), (10**15 + 37, 10**15, 10**15, 10**14)]
)
def test_a_drag_never_leaves_its_plane(normal, counts):
    plane = Plane.through(tuple(Fraction(count, sum(counts)) for count in counts), normal)
    for near in (*points_of(plane, 6), *plane.corners):
        mu = place_on_map(plane, None, near, PIXEL)
        assert sum(mu) == 1 and min(mu) >= 0
        assert np.linalg.norm(np.array(mu, dtype=float) - near) <= 3.5 * PIXEL
        assert Plane.through(mu, normal) == plane


def test_flattening_keeps_lengths_and_lifting_undoes_it():
    plane = Plane.through((Fraction(1, 4),) * 4, (1, 2, 0, -3))
    mus = points_of(plane, 5)
    flat = plane.flatten(mus)
    np.testing.assert_allclose(plane.lift(flat), mus, atol=1e-12)
    np.testing.assert_allclose(*(np.linalg.norm(np.diff(x, axis=0), axis=1) for x in (flat, mus)))
