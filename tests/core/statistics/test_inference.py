from math import comb

import numpy as np
import pytest
from scipy.stats import chi2_contingency, hypergeom

from wassvar import (
    InputError,
    Problem,
    binomial,
    confidence_interval,
    goodness_of_fit,
    independence,
    load_scene,
)
from wassvar.base.samples import Samples
from wassvar.models.reading import read_model
from wassvar.statistics.fit_test import CONDITIONAL, FROM_THE_FIT
from wassvar.statistics.likelihood.estimate import compare_estimates
from wassvar.statistics.samples import answer_samples
from wassvar.statistics.structure import exponential_family

BITS = Problem(independence(2, 2), "hamming")
GENOTYPES = Problem(binomial(2), "discrete")


def exact_pvalue(problem, tables, weights, counts):
    distances = problem.solve_many(tables).distances
    return np.dot(weights, distances >= problem.solve(counts).distance - 1e-12) / np.sum(weights)


@pytest.mark.parametrize(("factor", "is_family"), [("2", True), ("2.000001", False)])
def test_binomials_have_sufficient_statistics_only_if_they_agree_exactly(factor, is_family):
    model = read_model({"equations": ["x1 x3 = 2 x2^2", "x2 x4 = x3^2", f"x1 x4 = {factor} x2 x3"]}, 4)
    assert (exponential_family(model) is not None) == is_family


def test_a_table_is_tested_against_the_hypergeometric_law():
    tables = [(a, 12 - a, 10 - a, 3 + a) for a in range(11)]
    expected = exact_pvalue(BITS, tables, hypergeom.pmf(range(11), 25, 12, 10), (7, 5, 3, 10))
    test = goodness_of_fit(BITS, [7, 5, 3, 10], resamples=19_999)
    assert (test.method, test.pvalue) == (CONDITIONAL, pytest.approx(expected, abs=4 * test.standard_error))
    assert test.chi_square.pvalue == pytest.approx(
        chi2_contingency([[7, 5], [3, 10]], correction=False).pvalue
    )


def test_genotypes_are_tested_against_levenes_law():
    tables = [((21 - h) // 2, h, (19 - h) // 2) for h in range(1, 20, 2)]
    weights = [float(comb(20, h) * comb(20 - h, a) * 2**h) for a, h, _ in tables]
    test = goodness_of_fit(GENOTYPES, [7, 7, 6], resamples=19_999)
    expected = exact_pvalue(GENOTYPES, tables, weights, (7, 7, 6))
    assert test.pvalue == pytest.approx(expected, abs=4 * test.standard_error)


def test_the_pvalue_counts_the_data_among_the_resamples_and_follows_the_seed():
    first, again, other = (goodness_of_fit(BITS, [30, 20, 22, 28], seed=seed) for seed in (1, 1, 2))
    assert first.pvalue == (1 + (first.null_distribution >= first.statistic - 1e-9).sum()) / 1000
    assert (
        first.null_distribution.tolist()
        == again.null_distribution.tolist()
        != other.null_distribution.tolist()
    )


def test_a_model_without_sufficient_statistics_is_resampled_from_its_fit():
    problem = Problem({"equations": ["x1 + 2 x2 = 1"]}, {"name": "line", "shape": [3]})
    assert goodness_of_fit(problem, [40, 30, 30], 99).pvalue == 1
    test = goodness_of_fit(problem, [10, 80, 10], 99)
    assert (test.method, test.pvalue) == (FROM_THE_FIT, 0.01)


@pytest.mark.parametrize("truth", [(0.18, 0.12, 0.42, 0.28), (0.1, 0.4, 0.4, 0.1), (0.45, 0.1, 0.15, 0.3)])
def test_the_interval_covers_on_the_model_at_a_tie_and_at_a_smooth_point(truth):
    distance = BITS.solve(list(truth)).distance
    samples = np.random.default_rng(0).multinomial(200, truth, 40)
    intervals = [confidence_interval(BITS, counts, resamples=199) for counts in samples]
    assert sum(each.low <= distance <= each.high for each in intervals) >= 36


@pytest.mark.parametrize("counts", [[0.1, 0.4, 0.4, 0.1], [1, 2, 3], [0, 0, 0, 0], None])
def test_anything_but_whole_counts_is_refused(counts):
    with pytest.raises(InputError, match="counts"):
        goodness_of_fit(BITS, counts)


def test_the_likelihood_fit_of_a_large_table_is_the_product_of_its_margins():
    scene = load_scene("berkeley-departments")
    table = np.array(scene.counts, dtype=float).reshape(2, 2, 6)
    expected = table.sum(axis=1, keepdims=True) * table.sum(axis=0) / table.sum(axis=(0, 1)) / table.sum()
    estimate = compare_estimates(scene.problem.solve(scene.mu, time_limit=0)).estimate
    assert estimate.proved and estimate.nu == pytest.approx(expected.ravel())


def test_among_many_samples_those_off_the_model_are_discovered():
    rows = ((25, 50, 25), (49, 42, 9), (45, 10, 45), (24, 53, 23))
    answers = answer_samples(GENOTYPES, Samples(tuple("abcd"), rows), lambda _: None)
    assert (answers.qvalues < 0.05).tolist() == [False, False, True, False]
