"""The geometry of a drag, with no widget."""

from fractions import Fraction

import numpy as np
import pytest

from tests.support.drawings import figure_of
from wassvar.pictures.primitives.camera import Projection
from wassvar.pictures.primitives.space import embed
from wassvar.view import Camera
from wassvar_gui.views.gestures.modes import zoomed
from wassvar_gui.views.gestures.reach import Grip, Reach
from wassvar_gui.views.gestures.snapping import tidy


def seen(rng, flat=False):
    camera = Camera(
        rng.uniform(-180, 180), rng.uniform(-90, 90), rng.uniform(0.5, 3), (0.1, -0.2), rng.random() < 0.5
    )
    return camera, Projection.of(figure_of(flat=flat), camera, (640, 480))


def whole(size, projection):
    return Reach(np.eye(size), embed(np.eye(size)), projection, solid=size == 4)


@pytest.mark.parametrize("size", [3, 4])
def test_taking_hold_of_mu_does_not_move_it(size):
    rng = np.random.default_rng(size)
    for _ in range(50):
        mu = rng.dirichlet(np.ones(size)) * (np.arange(size) >= rng.integers(size))
        mu /= mu.sum()
        assert Grip.on(whole(size, seen(rng, size == 3)[1]), mu).mu == pytest.approx(mu, abs=1e-7)


@pytest.mark.parametrize("size", [3, 4])
def test_no_distribution_is_nearer_to_the_mouse_than_the_one_it_holds(size):
    rng = np.random.default_rng(size)
    samples = rng.dirichlet(np.full(size, 0.2), 2000)
    for _ in range(50):
        projection = seen(rng, size == 3)[1]
        mouse = rng.uniform(-200, 900, 2)
        mu = Grip.on(whole(size, projection), rng.dirichlet(np.ones(size))).moved_to(mouse).mu
        assert mu.min() >= 0 and mu.sum() == pytest.approx(1)
        gaps = np.linalg.norm(projection.project(embed(np.vstack([mu, samples])))[:, :2] - mouse, axis=1)
        assert gaps[0] <= gaps.min() + 1e-6


def test_depth_keeps_the_pixel_and_stops_at_a_face():
    rng = np.random.default_rng(0)
    for _ in range(20):
        reach = whole(4, seen(rng)[1])
        grip = Grip.on(reach, rng.dirichlet(np.full(4, 3.0)))
        pixel, depth = reach.locate(grip.pushed(5000).mu)
        assert pixel == pytest.approx(grip.pixel) and depth > grip.depth
        assert grip.pushed(5000).mu.min() == pytest.approx(0, abs=1e-12)


def test_mu_stays_on_a_plane_however_it_is_seen():
    rng = np.random.default_rng(1)
    square = np.array([[1, 1, 0, 0], [1, 0, 1, 0], [0, 0, 1, 1], [0, 1, 0, 1]]) / 2
    for _ in range(30):
        reach = Reach(square, embed(square), seen(rng)[1])
        mu = Grip.on(reach, np.full(4, 0.25)).moved_to(rng.uniform(0, 600, 2)).mu
        assert mu[0] + mu[3] == pytest.approx(0.5) and mu.min() >= 0


def test_zoom_keeps_what_is_under_the_mouse():
    camera, projection = seen(np.random.default_rng(2))
    point = np.array([0.3, -0.2, 0.4])
    pixel = projection.project(point)[:2]
    after = Projection.of(figure_of(), zoomed(camera, 2.5, pixel, projection), projection.size)
    assert after.project(point)[:2] == pytest.approx(pixel, abs=0.05)


def test_snapping_prefers_simple_fractions_unless_it_is_off():
    near_thirds = np.array([0.335, 0.332, 0.333])
    assert tidy(near_thirds, 0.002) == (Fraction(1, 3),) * 3
    assert tidy(near_thirds, 0.002, free=True) == tuple(Fraction(k, 1000) for k in (335, 332, 333))


@pytest.mark.parametrize("pixel", [3e-3, 1e-4, 1e-5])
def test_snapping_gives_a_near_distribution_on_the_same_face(pixel):
    rng = np.random.default_rng(3)
    for mu in np.c_[rng.dirichlet(np.ones(3), 100), np.zeros(100)]:
        snapped = tidy(mu, pixel)
        assert sum(snapped) == 1 and snapped[3] == 0
        assert np.linalg.norm(np.array(snapped, dtype=float) - mu) <= 3.5 * pixel
