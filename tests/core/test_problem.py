"""The Python interface of a problem."""

import doctest
import importlib
import re
import tracemalloc
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest

import wassvar
import wassvar.problem
import wassvar_gui
from tests.support.models import assert_attained, assert_unbeaten, sample
from tests.support.transport import emd, hamming, line
from wassvar import InputError, Problem


@pytest.fixture(scope="module")
def problem():
    return wassvar.load_scene("independence").problem


def test_the_examples_in_every_docstring_hold():
    folders = [Path(package.__file__).parent for package in (wassvar, wassvar_gui)]
    names = [
        ".".join(path.relative_to(folder.parent).with_suffix("").parts).removesuffix(".__init__")
        for folder in folders
        for path in folder.rglob("*.py")
        if re.search(r"^ *>>> ", path.read_text(encoding="utf-8"), re.MULTILINE)
    ]
    results = {name: doctest.testmod(importlib.import_module(name)) for name in names}
    assert "wassvar.problem" in results
    assert all(each.attempted and not each.failed for each in results.values()), results


@pytest.mark.parametrize(
    "mu",
    [
        [1, 4, 4, 1],
        (0.1, 0.4, 0.4, 0.1),
        np.array([10, 40, 40, 10]),
        np.array([0.1, 0.4, 0.4, 0.1]),
        [Fraction(1, 10), "2/5", "0.4", 0.1],
    ],
)
def test_mu_may_be_counts_floats_or_fractions(problem, mu):
    solution = problem.solve(mu)
    assert solution.distance == pytest.approx(2 * 10**0.5 / 5 - 1, abs=1e-15)
    assert len(solution.minimizers) == 2


@pytest.mark.parametrize(
    "mu", [[1, 2, 3], [1, -1, 1, 1], [1, np.nan, 1, 1], [1, np.inf, 1, 1], [0, 0, 0, 0], None, [1, "x", 1, 1]]
)
def test_a_bad_mu_is_an_input_error_that_names_its_row(problem, mu):
    with pytest.raises(InputError, match="μ"):
        problem.solve(mu)
    with pytest.raises(InputError, match="row 2"):
        problem.solve_many([[1, 1, 1, 1], mu])


def test_a_bad_time_limit_is_an_input_error(problem):
    with pytest.raises(InputError, match="time_limit"):
        problem.solve([1, 1, 1, 1], time_limit=-1)


def test_distance_between_two_points(problem):
    assert problem.wasserstein([1, 2, 3, 4], [4, 0, 1, 0]) == pytest.approx(
        emd(problem.metric.array, [1, 2, 3, 4], [4, 0, 1, 0])
    )


def test_many_at_once_equal_one_at_a_time(problem):
    rng = np.random.default_rng(0)
    mus = np.vstack([rng.dirichlet(np.ones(4), 300), rng.integers(0, 4, (200, 4)) + np.eye(4)[0]])
    solutions = problem.solve_many(mus)
    for mu, distance, nu in zip(mus, solutions.distances, solutions.nus, strict=True):
        assert problem.solve(mu).distance == pytest.approx(distance, abs=1e-12)
        assert problem.wasserstein(mu, nu) == pytest.approx(distance, abs=1e-12)
    assert problem.solve_many(np.empty((0, 4))).distances.shape == (0,)


def test_many_at_once_say_where_a_bound_did_not_close():
    problem = Problem(wassvar.independence(2, 3), "hamming")
    mus = [[3, 1, 4, 1, 5, 9], [2, 7, 1, 8, 2, 8]]
    assert problem.solve_many(mus).complete.all()
    assert not problem.solve_many(mus, time_limit=0).complete.any()


@pytest.mark.parametrize("shape", [(2, 2), (2, 3)])
def test_a_tie_counts_as_at_least_the_distance(shape):
    problem = Problem(wassvar.independence(*shape), "hamming")
    mus = np.random.default_rng(0).integers(1, 9, (3, problem.size))
    distances = problem.solve_many(mus).distances
    assert problem.at_least(mus, distances[0]).tolist() == (distances >= distances[0]).tolist()


def test_a_list_of_minimizers_is_proved_or_comes_with_a_note():
    for shape in (2, 2), (2, 3):
        problem = Problem(wassvar.independence(*shape), "hamming")
        solution = problem.solve([3, 1, 4, 1, 5, 9][: problem.size])
        assert solution.minimizers_proved != any("may be others" in note for note in solution.notes)
        assert not problem.quick(solution.mu).minimizers_proved


def test_working_memory_does_not_grow_with_the_number_of_rows(problem):
    def working_memory(count):
        mus = np.random.default_rng(0).dirichlet(np.ones(4), count)
        tracemalloc.start()
        solutions = problem.solve_many(mus)
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return peak - solutions.distances.nbytes - solutions.nus.nbytes - solutions.complete.nbytes

    assert working_memory(20_000) < 1.2 * working_memory(2_000)


@pytest.mark.parametrize("model", [wassvar.binomial(4), wassvar.binomial(5), wassvar.multinomial(2, 3)])
def test_the_table_of_cells_is_complete_up_to_six_states(model):
    problem, rng = Problem(model, "line"), np.random.default_rng(0)
    solution = problem.solve(rng.integers(1, 50, problem.size))
    assert len(solution.cells) == {5: 70, 6: 252}[problem.size]
    assert solution.lower_bound <= solution.distance
    assert_attained(problem, solution)
    assert_unbeaten(problem, solution, sample(problem.model, rng))


def test_a_matrix_that_is_no_metric_is_solved_with_a_note():
    solution = Problem(wassvar.binomial(2), line(3, 2)).solve([1, 0, 1])
    assert solution.distance == pytest.approx(2**0.5 - 1)
    assert any("triangle inequality" in note for note in solution.notes)


@pytest.mark.parametrize("metric", ["hamming", {"name": "hamming"}])
def test_a_named_metric_takes_the_shape_of_an_independence_model(metric):
    assert Problem(wassvar.independence(2, 4), metric).metric.array.tolist() == hamming(2, 4)
