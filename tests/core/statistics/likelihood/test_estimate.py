import math

import numpy as np
import pytest
from scipy.special import rel_entr

from tests.support.models import assert_on_model, random_implicit, random_parametrised, sample
from tests.support.transport import emd
from wassvar import InputError, Problem, load_scene
from wassvar.statistics.likelihood import proof
from wassvar.statistics.likelihood.estimate import compare_estimates


def compared(name, mu=None):
    scene = load_scene(name)
    return compare_estimates(scene.problem.solve(scene.mu if mu is None else mu))


@pytest.mark.parametrize("counts", [(1, 4, 4, 1), (7, 2, 5, 11), (0, 3, 5, 1), (0, 0, 2, 1), (1, 0, 0, 1)])
def test_the_estimate_for_independence_is_the_product_of_the_marginals(counts):
    table = np.reshape(counts, (2, 2)) / sum(counts)
    estimate = compared("independence", counts).estimate
    np.testing.assert_allclose(estimate.nu, np.outer(table.sum(axis=1), table.sum(axis=0)).ravel(), atol=1e-9)
    assert estimate.proved and not estimate.note


def test_the_same_holds_for_the_equation_and_for_a_larger_table():
    solution = Problem({"equations": ["x1*x4 - x2*x3"]}, {"name": "line", "shape": [4]}).solve([7, 2, 5, 11])
    np.testing.assert_allclose(
        compare_estimates(solution).estimate.nu, np.outer([9, 16], [12, 13]).ravel() / 625
    )
    larger = compared("independence-2x3", [1, 5, 2, 7, 1, 4]).estimate
    np.testing.assert_allclose(larger.nu, np.outer([8, 12], [8, 6, 6]).ravel() / 400, atol=1e-9)


def test_the_estimate_for_the_linkage_data_is_the_root_of_its_quadratic():
    estimate = compared("linkage").estimate
    assert estimate.parameters == pytest.approx([0.6268215], abs=5e-8)
    assert estimate.parameters == pytest.approx([(15 + math.sqrt(53809)) / 394], abs=1e-12)
    assert estimate.proved


def test_each_estimate_is_measured_both_ways():
    scene = load_scene("hardy-weinberg")
    solution = scene.problem.solve([5, 1, 3])
    comparison, mu = compare_estimates(solution), solution.mu_array
    assert comparison.distance == pytest.approx(emd(scene.metric.array, mu, comparison.estimate.nu))
    assert comparison.estimate.divergence == pytest.approx(rel_entr(mu, comparison.estimate.nu).sum())
    assert comparison.minimizer_divergence == pytest.approx(rel_entr(mu, solution.minimizers[0].nu).sum())
    assert comparison.distance > solution.distance
    assert comparison.estimate.divergence < comparison.minimizer_divergence


def test_an_estimate_within_a_continuum_is_its_likeliest_minimizer():
    comparison = compared("linkage")
    assert comparison.minimizer_divergence == comparison.estimate.divergence


def test_an_isolated_point_can_be_the_estimate():
    comparison = compared("isolated-point", [10, 11, 12])
    np.testing.assert_allclose(comparison.estimate.nu, np.full(3, 1 / 3), atol=1e-6)


def test_a_model_that_rules_the_data_out_is_said_to():
    solution = Problem({"points": [[1, 0, 0], [1, 1, 0]]}, "discrete").solve([1, 1, 1])
    estimate = compare_estimates(solution).estimate
    assert math.isinf(estimate.divergence) and "probability 0" in estimate.note


def test_a_search_that_runs_out_says_that_its_optimum_may_be_local(monkeypatch):
    monkeypatch.setattr(proof, "_MOST_IN_ALL", 1)
    estimate = compared("independence", [7, 2, 5, 11]).estimate
    assert not estimate.proved and "local optimum" in estimate.note


@pytest.mark.parametrize("seed", range(8))
def test_no_sampled_point_is_likelier_than_the_estimate(seed):
    rng = np.random.default_rng(seed)
    n = 3 + seed % 2
    for _ in range(20):
        model = random_implicit(n, 1, 2, rng) if seed >= 5 else random_parametrised(n, 1 + seed // 3, 2, rng)
        try:
            problem = Problem(model, (1 - np.eye(n, dtype=int)).tolist())
            break
        except InputError:
            continue
    nus = sample(problem.model, rng, 2000)
    for counts in rng.integers(0, 9, (3, n)) + np.eye(3, n, dtype=int):
        solution = problem.solve(counts.tolist())
        estimate = compare_estimates(solution).estimate
        assert_on_model(problem.model, estimate)
        assert estimate.divergence <= rel_entr(solution.mu_array, nus).sum(axis=1).min(initial=np.inf) + 1e-6
