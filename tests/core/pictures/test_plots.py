"""The pictures over the parameters, the plan and the bars show true values."""

from dataclasses import replace

import numpy as np
import pytest

from tests.support.figures import area, inputs_of, shot, styled
from tests.support.transport import emd
from wassvar.pictures.build import build_figure
from wassvar.pictures.highlight import Highlight
from wassvar.pictures.layout.picking import pick
from wassvar.pictures.parameters.isosurface import isosurface, relaxed
from wassvar.pictures.parameters.slices import parameters_at
from wassvar.pictures.primitives.text import as_string, ticks


def distances(inputs, parameters):
    nus = np.maximum(inputs.scene.model.evaluate(np.asarray(parameters)), 0)
    return np.array([emd(inputs.scene.metric.array, inputs.solution.mu_array, nu / nu.sum()) for nu in nus])


@pytest.mark.parametrize("name", ["hardy-weinberg", "linkage", "many tosses"])
def test_the_plot_of_a_curve_is_the_graph_of_w(name):
    inputs = inputs_of(name)
    points = styled(build_figure("parameters", inputs), "model")[0].segments[::7, 0]
    assert points[:, 1] == pytest.approx(distances(inputs, points[:, :1]), abs=1e-3)


def test_the_plot_stops_where_the_curve_leaves_the_simplex_and_says_so():
    figure = build_figure("parameters", inputs_of("pole"))
    assert styled(figure, "model")[0].segments[..., 0].min() == pytest.approx(1 / 3, abs=1e-3)
    assert [as_string(label.text) for label in styled(figure, "note")] == ["outside the simplex"]


def test_the_map_holds_w_and_both_minimizers():
    inputs = inputs_of("independence")
    figure = build_figure("parameters", inputs)
    (mesh,), root = styled(figure, "model"), 0.4**0.5
    assert mesh.values[::31] == pytest.approx(distances(inputs, mesh.vertices[::31, :2]), abs=1e-9)
    assert area(mesh.vertices[mesh.triangles]) == pytest.approx(1)
    marked = np.array(sorted(styled(figure, "minimizer")[0].positions.tolist()))
    assert marked == pytest.approx(np.array([(1 - root, root, 0), (root, 1 - root, 0)]))


def test_the_map_shows_bare_ground_only_where_the_surface_leaves_the_simplex():
    assert styled(build_figure("parameters", inputs_of("leaving")), "domain")
    assert not styled(build_figure("parameters", inputs_of("abo")), "domain")


def test_the_height_of_the_graph_is_w_on_the_scale_of_its_axis():
    inputs = inputs_of("figure-graph")
    figure = build_figure("parameters", inputs)
    tick = max(styled(figure, "tick"), key=lambda label: label.position[2])
    rise = tick.position[2] / float(as_string(tick.text))
    points = styled(figure, "model")[0].vertices[::97]
    assert points[:, 2] / rise == pytest.approx(distances(inputs, points[:, :2]), abs=2e-3)


def test_the_cube_shows_the_preimage_of_the_chosen_ball():
    inputs = inputs_of("independence-2x3", ball_radius=0.3)
    (mesh,) = styled(build_figure("parameters", inputs), "ball")
    assert distances(inputs, mesh.vertices[::41]) == pytest.approx(0.3, abs=0.015)


def test_a_ball_below_the_distance_has_no_preimage():
    assert not styled(build_figure("parameters", inputs_of("independence-2x3", ball_radius=0.1)), "ball")


def test_the_slices_hold_w_and_pass_through_the_minimizer():
    inputs = inputs_of("independence-3x3")
    figure = build_figure("parameters", inputs)
    (mesh,) = styled(figure, "model")
    chosen = [
        (at, value)
        for position, value in zip(mesh.vertices[::211], mesh.values[::211], strict=True)
        if (at := parameters_at(inputs, position)) is not None
    ]
    assert len(chosen) > 20
    assert distances(inputs, [at for at, _ in chosen]) == pytest.approx(
        [value for _, value in chosen], abs=1e-9
    )
    for position in styled(figure, "minimizer")[0].positions:
        assert parameters_at(inputs, position) == pytest.approx(inputs.minimizer.parameters)


def test_a_model_by_equations_gets_a_bar_for_each_cell_that_it_meets():
    inputs = inputs_of("twisted-cubic")
    tops = styled(build_figure("parameters", inputs), "bar")[0].vertices[2::4]
    expected = {cell.label: cell.minimum for cell in inputs.solution.cells if cell.minimum is not None}
    assert {int(x) + 1: y for x, y, _ in tops} == expected


def test_the_plan_is_that_of_the_chosen_minimizer():
    inputs = inputs_of("independence")
    for index, minimizer in enumerate(inputs.solution.minimizers):
        figure = build_figure("plan", replace(inputs, highlight=Highlight(minimizer=index)))
        shown = np.zeros((5, 5))
        for label in styled(figure, "mass"):
            shown[int(-label.position[1]), int(label.position[0])] = float(as_string(label.text))
        assert shown[:4, :4] == pytest.approx(minimizer.plan, abs=5e-4)
        assert shown[:4, 4] == pytest.approx(minimizer.nu, abs=5e-4)
        assert shown[4, :4] == pytest.approx(inputs.solution.mu_array, abs=5e-4)


def test_a_tiny_mass_is_not_shown_as_zero():
    figure = build_figure("plan", inputs_of("hardy-weinberg", mu=[1, 50_000, 50_000]))
    assert "<.001" in [as_string(label.text) for label in styled(figure, "mass")]


def test_the_bars_are_mu_and_the_diamonds_the_minimizer():
    inputs = inputs_of("titanic")
    figure = build_figure("bars", inputs)
    assert styled(figure, "bar")[0].vertices[2::4, 1] == pytest.approx(inputs.solution.mu_array)
    assert styled(figure, "minimizer")[0].positions[:, 1] == pytest.approx(inputs.minimizer.nu)


def test_the_isosurface_of_a_sphere_is_closed_and_keeps_its_size_when_relaxed():
    vertices, triangles, normals = isosurface(np.linalg.norm(np.indices((21,) * 3) - 10.1, axis=0) - 7)
    edges = np.sort(triangles[:, [(0, 1), (1, 2), (2, 0)]].reshape(-1, 2), axis=1)
    assert set(np.unique(edges, axis=0, return_counts=True)[1]) == {2}
    for points in (vertices, relaxed(vertices, triangles, normals)[0]):
        assert np.linalg.norm(points - 10.1, axis=1) == pytest.approx(7, abs=0.1)


@pytest.mark.parametrize("scale", [1e-9, 1.0, 1e9])
def test_ticks_are_round_at_any_scale(scale):
    marks = ticks(0.27 * scale, scale, 5)
    assert [value / scale for value, _ in marks] == pytest.approx([0.4, 0.6, 0.8, 1.0])
    assert all(float(caption.replace("−", "-")) == pytest.approx(value) for value, caption in marks)


@pytest.mark.parametrize(
    ("name", "mu", "twin"),
    [("binomial-mixture", None, lambda p, q, w: (q, p, 1 - w)), ("region", [6, 1, 1], lambda p, q: (q, p))],
)
def test_a_model_that_covers_its_image_twice_has_both_preimages_marked_and_picked(name, mu, twin):
    inputs = inputs_of(name, mu=mu)
    (point,), (figure, projection) = inputs.solution.minimizers, shot("parameters", inputs)
    first, second = styled(figure, "minimizer")[0].positions
    count = len(point.parameters)
    assert first[:count] == pytest.approx(point.parameters)
    assert second[:count] == pytest.approx(twin(*point.parameters), abs=1e-7)
    found = pick("parameters", inputs, figure, projection, *projection.project(second)[:2])
    assert found.minimizer == 0 and found.parameters == pytest.approx(second[:count])
