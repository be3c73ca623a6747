from functools import reduce

import numpy as np
import pytest
from scipy import stats

import wassvar
from wassvar.models.families import family_states
from wassvar.models.reading import read_model, read_model_and_metric


@pytest.mark.parametrize("shape", [(2, 2), (2, 3), (3, 2), (3, 3), (2, 4), (2, 2, 3), (2, 2, 2, 2)])
def test_independence_is_the_product_of_the_marginals(shape):
    rng = np.random.default_rng(0)
    marginals = [rng.dirichlet(np.ones(levels)) for levels in shape]
    nu = read_model(wassvar.independence(*shape)).evaluate(np.concatenate([m[:-1] for m in marginals]))
    assert nu == pytest.approx(reduce(np.kron, marginals))


@pytest.mark.parametrize("trials", [1, 3, 15])
def test_the_binomial_has_scipys_probabilities_for_the_states_it_names(trials):
    successes = list(map(int, family_states({"family": "binomial", "trials": trials})))
    nu = read_model(wassvar.binomial(trials)).evaluate([0.3])
    assert nu == pytest.approx(stats.binom.pmf(successes, trials, 0.3), abs=1e-12)


def test_the_multinomial_has_scipys_probabilities_for_the_states_it_names():
    names = family_states({"family": "multinomial", "trials": 3, "outcomes": 3})
    expected = stats.multinomial.pmf([list(map(int, name)) for name in names], 3, [0.2, 0.3, 0.5])
    assert len(set(names)) == 10
    assert read_model(wassvar.multinomial(3, 3)).evaluate([0.2, 0.3]) == pytest.approx(expected)


def test_a_mixture_weighs_two_binomials():
    first, second = (stats.binom.pmf(range(5, -1, -1), 5, p) for p in (0.2, 0.7))
    nu = read_model(wassvar.binomial_mixture(5)).evaluate([0.2, 0.7, 0.4])
    assert nu == pytest.approx(0.4 * first + 0.6 * second)


def test_a_metric_by_name_takes_its_shape_from_the_family():
    _, metric = read_model_and_metric({"family": "independence", "shape": [3, 2]}, "grid")
    assert metric.to_json()[0] == [0, 1, 1, 2, 2, 3]


@pytest.mark.parametrize(
    ("spec", "cause"),
    [
        ({"family": "independence", "shape": [4, 4]}, "the limit is 4 parameters"),
        ({"family": "independence", "shape": [2] * 5}, "the limit is 2 to 16 states"),
        ({"family": "binomial", "trials": 1_000_000}, "the limit is 2 to 16 states"),
        ({"family": "binomial", "trials": 2.5}, "trials: expected a whole number"),
        ({"family": "binomial"}, "the key 'trials' is missing"),
        ({"family": "binomial-mixture", "trials": 5, "components": 3}, "the limit is 4 parameters"),
        ({"family": "binomal", "trials": 3}, "did you mean 'binomial'"),
    ],
)
def test_a_bad_family_is_refused_with_the_cause(spec, cause):
    with pytest.raises(wassvar.InputError, match=cause):
        read_model(spec)
