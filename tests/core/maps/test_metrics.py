from fractions import Fraction

import numpy as np
import pytest

from wassvar import load_scene
from wassvar.maps.metrics.charting import chart_metrics
from wassvar.maps.metrics.planes import metric_plane
from wassvar.pictures.metrics.picture import binomial_text

SCENE = load_scene("hardy-weinberg")
PLANE = metric_plane(SCENE)


@pytest.fixture(scope="module")
def chart():
    return chart_metrics(SCENE, PLANE, lambda _: None)


def test_on_three_states_the_walls_are_the_triangle_inequalities(chart):
    assert len(chart.walls) == 3
    for wall in chart.walls:
        shares = np.column_stack([1 - wall.segments.sum(axis=2).ravel(), *wall.segments.reshape(-1, 2).T])
        assert shares.max(axis=1) == pytest.approx(0.5)
        assert binomial_text(wall.cycle).count("y") == 4


def test_a_place_near_a_wall_snaps_exactly_onto_it(chart):
    d = PLANE.scene_at(SCENE, chart.snap(SCENE, np.array([0.493, 0.21]), 0.01)).metric.entries
    assert d[0][2] == d[0][1] + d[1][2]


def test_the_map_agrees_with_the_solver_and_the_minimizer_jumps_where_it_says(chart):
    def solve(place):
        scene = PLANE.scene_at(SCENE, tuple(map(Fraction, place.tolist())))
        return scene.problem.solve(scene.mu)

    assert chart.distances[57] == pytest.approx(solve(chart.places[57]).distance)
    ends = chart.jumps[np.abs(chart.jumps.mean(axis=1) - (0.15, 0.15)).sum(axis=1).argmin()]
    across = (ends[1] - ends[0])[::-1] * (1, -1)
    near, far = (solve(ends.mean(axis=0) + 0.01 * sign * across / np.hypot(*across)) for sign in (1, -1))
    assert np.abs(near.minimizers[0].nu - far.minimizers[0].nu).max() > 0.05
