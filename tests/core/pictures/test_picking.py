"""The projection, and what is found under a pixel."""

import numpy as np
import pytest

from tests.support.drawings import line_of_sight
from tests.support.figures import inputs_of, shot, styled
from tests.support.transport import emd
from wassvar.pictures.layout.picking import Pick, pick
from wassvar.pictures.primitives.camera import Projection
from wassvar.pictures.primitives.space import CORNERS, embed
from wassvar.view import Camera


def pick_at(view, inputs, position):
    figure, projection = shot(view, inputs)
    return pick(view, inputs, figure, projection, *projection.project(np.asarray(position, dtype=float))[:2])


@pytest.mark.parametrize("orthographic", [False, True])
def test_unprojecting_undoes_projecting_and_a_ray_meets_its_point(orthographic):
    figure, _ = shot("simplex", inputs_of("independence"))
    projection = Projection.of(figure, Camera(70, -20, 1.7, (0.3, -0.2), orthographic), (500, 300))
    screen = projection.project(CORNERS[4])
    assert projection.unproject(screen) == pytest.approx(CORNERS[4])
    origin, direction = line_of_sight(projection, *screen[2, :2])
    assert np.cross(CORNERS[4][2] - origin, direction) == pytest.approx(0, abs=1e-9)


@pytest.mark.parametrize("size", [(640, 480), (300, 700), (900, 300)])
def test_the_tetrahedron_stays_in_view_on_a_turntable(size):
    figure, _ = shot("simplex", inputs_of("independence"))
    for azimuth in range(0, 120, 10):
        pixels = Projection.of(figure, Camera(azimuth), size).project(CORNERS[4])[:, :2]
        assert (pixels > 15).all() and (pixels < np.array(size) - 15).all()


@pytest.mark.parametrize("view", ["simplex", "parameters"])
def test_pointing_at_a_surface_gives_its_point_its_cell_and_w(view):
    inputs = inputs_of("independence")
    nu = inputs.scene.model.evaluate(np.array([0.9, 0.8]))
    found = pick_at(view, inputs, embed(nu) if view == "simplex" else (0.9, 0.8, 0))
    assert found.parameters == pytest.approx([0.9, 0.8], abs=0.01) and found.cell == 7
    assert found.nu[0] * found.nu[3] == pytest.approx(found.nu[1] * found.nu[2], abs=1e-12)
    assert found.value == pytest.approx(emd(inputs.scene.metric.array, inputs.solution.mu_array, found.nu))


def test_pointing_near_an_implicit_curve_gives_a_point_on_it():
    inputs = inputs_of("elliptic-cubic")
    segments = styled(shot("simplex", inputs)[0], "model")[0].segments
    highest = segments[segments[:, 0, 1].argmax()].mean(axis=0)
    nu = pick_at("simplex", inputs, highest + np.array([0, 0.01, 0])).nu
    assert (nu**3).sum() == pytest.approx(4 * nu.prod(), abs=1e-12) and nu.sum() == pytest.approx(1)


def test_each_minimizer_can_be_picked():
    inputs = inputs_of("independence")
    for index, minimizer in enumerate(inputs.solution.minimizers):
        assert pick_at("simplex", inputs, embed(minimizer.nu)).minimizer == index


def test_an_exploded_cell_is_picked_at_its_label():
    inputs = inputs_of("hardy-weinberg", "cells")
    labels = styled(shot("simplex", inputs)[0], "cell label")
    assert [pick_at("simplex", inputs, label.position).cell for label in labels] == [1, 2, 3, 4, 5, 6]


def test_entries_and_bars_are_picked_by_their_squares():
    inputs = inputs_of("titanic")
    assert pick_at("plan", inputs, (5.5, -2.5, 0)).entry == (2, 5)
    assert pick_at("bars", inputs, (3.5, 0.1, 0)).state == 3


@pytest.mark.parametrize(
    ("name", "view", "position"),
    [
        ("hardy-weinberg", "simplex", (0.8, 0.9, 0)),
        ("leaving", "parameters", (0.1, 0.5, 0)),
        ("abo", "parameters", (0.8, 0.8, 0)),
    ],
)
def test_nothing_is_found_off_the_model(name, view, position):
    assert vars(pick_at(view, inputs_of(name), position)) == vars(Pick())
