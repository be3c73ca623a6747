import numpy as np
import pytest

from tests.support.maps import area_of, distances_to, problem_of
from wassvar import Problem
from wassvar.maps.voronoi import point_meant, voronoi_cell

NO_MINIMIZERS = np.empty((0, 3))


def excess(problem, nu, mus):
    """How much farther ν is from each μ than the model is."""
    mus = np.maximum(mus, 0.0)
    return problem.transport.distance(nu, mus) - problem.solve_many(mus).distances


def test_the_top_of_the_hardy_weinberg_curve_has_a_rhombus():
    cell = voronoi_cell(problem_of("hardy-weinberg"), np.array([0.25, 0.5, 0.25]))
    assert cell.triangles[..., [0, 2]].max() == pytest.approx(1 / 4)
    assert area_of(cell.triangles) == pytest.approx(area_of(np.eye(3)[None]) / 8, rel=1e-3)


def test_an_ordinary_point_has_a_segment_from_the_edge_to_the_tie_line():
    cell = voronoi_cell(problem_of("hardy-weinberg"), np.array([0.09, 0.42, 0.49]))
    assert not len(cell.triangles) and not cell.note
    np.testing.assert_allclose(cell.segments[..., 2], 0.49, atol=1e-9)
    assert [cell.segments[..., 0].min(), cell.segments[..., 0].max()] == pytest.approx([0, 0.49], abs=2e-3)


@pytest.mark.parametrize("name", ["independence", "twisted-cubic"])
def test_a_minimizers_cell_holds_its_mu_and_only_points_that_it_is_nearest_to(name):
    problem = problem_of(name)
    solution = problem.solve([1, 4, 4, 1])
    nu = solution.minimizers[0].nu
    cell = voronoi_cell(problem, nu)
    assert excess(problem, nu, cell.triangles.mean(axis=1)).max() < 2e-3
    weights = solution.mu_array @ np.linalg.pinv(cell.triangles)
    in_plane = np.abs(np.einsum("tk,tkn->tn", weights, cell.triangles) - solution.mu_array).max(axis=1) < 1e-9
    covered = (in_plane & (weights.min(axis=1) > -1e-6)).any()
    assert covered or distances_to(cell.segments, solution.mu_array) < 5e-3


def test_a_solid_cell_is_given_by_its_surface():
    problem = Problem({"points": [[5, 1, 1, 1], [1, 1, 2, 6]]}, "line")
    nu, other = problem.model.array
    middles = voronoi_cell(problem, nu).triangles.mean(axis=1)
    inner = middles[middles.min(axis=1) > 1e-9]
    assert 0 < len(inner) < len(middles)
    assert (
        np.abs(problem.transport.distance(nu, inner) - problem.transport.distance(other, inner)).max() < 0.06
    )


def test_a_click_stands_for_a_point_of_the_model_and_is_drawn_to_special_ones():
    problem = problem_of("hardy-weinberg")
    nu = point_meant(problem, np.array([0.091, 0.418, 0.491]), NO_MINIMIZERS)
    assert nu[1] ** 2 == pytest.approx(4 * nu[0] * nu[2], abs=1e-12)
    top = point_meant(problem, np.array([0.253, 0.5, 0.247]), NO_MINIMIZERS)
    np.testing.assert_allclose(top, [0.25, 0.5, 0.25], atol=1e-12)
