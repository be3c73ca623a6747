"""Finite models, against POT at every point."""

import numpy as np
import pytest

from tests.support.models import assert_attained, assert_unbeaten
from tests.support.transport import emd, generic_metric, hamming, line, rough_matrix
from wassvar import Problem


@pytest.mark.parametrize("make", [generic_metric, rough_matrix])
@pytest.mark.parametrize("n", [3, 4, 6, 9, 16])
def test_the_nearest_point_is_found(n, make):
    rng = np.random.default_rng(n)
    metric = make(n, rng)
    problem = Problem({"points": rng.integers(1, 30, (60, n)).tolist()}, metric)
    mus, close = rng.dirichlet(np.ones(n), 3), 1e-10 * problem.metric.scale
    least = [min(emd(metric, mu, nu) for nu in problem.model.array) for mu in mus]
    np.testing.assert_allclose(problem.solve_many(mus).distances, least, atol=close)
    for mu, distance in zip(mus, least, strict=True):
        solution = problem.solve(mu)
        assert solution.distance == pytest.approx(distance, abs=close)
        assert distance - close <= solution.lower_bound <= distance
        assert_attained(problem, solution)
        if n <= 6:
            assert_unbeaten(problem, solution, problem.model.array)


def test_tied_points_are_all_minimizers_and_a_repeated_one_counts_once():
    points = [*np.eye(16, dtype=int).tolist(), [2] + [0] * 15]
    solution = Problem({"points": points}, hamming(2, 2, 2, 2)).solve([1] * 16)
    assert (solution.distance, len(solution.minimizers)) == (pytest.approx(2), 16)
    assert not solution.continuum


def test_equations_that_say_nothing_give_the_whole_simplex():
    solution = Problem({"equations": ["x1 + x2 + x3 + x4 = 1"]}, line(4)).solve([1, 2, 3, 4])
    assert solution.distance == 0
    np.testing.assert_allclose([m.nu for m in solution.minimizers], [[0.1, 0.2, 0.3, 0.4]])


def test_a_huge_entry_of_the_metric_makes_no_false_ties():
    metric = [[0, 1, 10**15], [1, 0, 10**15], [10**15, 10**15, 0]]
    problem = Problem({"points": [[1, 2, 3], [2, 1, 3], [3, 0, 3]]}, metric)
    for mu, distance, count in (([0, 1, 1], 1 / 6, 1), ([5, 1, 6], 1 / 12, 2)):
        solution = problem.solve(mu)
        assert (solution.distance, len(solution.minimizers)) == (distance, count)


def test_a_minimizer_on_seven_states_lists_all_its_cells_by_the_labels_given():
    model, mu = {"points": [[2, 1, 3, 1, 1, 2, 1], [9, 1, 1, 1, 1, 1, 1]]}, [1, 2, 3, 1, 2, 1, 1]
    plain = Problem(model, line(7))
    supports = [cell.support for cell in reversed(plain.triangulation.cells)]
    for problem in (plain, Problem(model, line(7), cell_labels=supports)):
        solution, cells = problem.solve(mu), problem.triangulation.cells
        (minimizer,) = solution.minimizers
        inside = problem.triangulation.membership(solution.mu_array, minimizer.nu[None])[:, 0]
        expected = {cell.label: cell.support for cell, holds in zip(cells, inside, strict=True) if holds}
        assert len(expected) > 1
        assert minimizer.cells == tuple(expected)
        assert {cell.label: cell.support for cell in solution.cells} == expected
