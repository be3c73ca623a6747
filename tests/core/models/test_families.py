import json
import pickle
from functools import reduce
from pathlib import Path

import numpy as np
import pytest
from scipy import stats

import wassvar
from wassvar.models.families import family_states
from wassvar.models.kinds import Finite, Implicit, Parametrised, Toric
from wassvar.models.reading import read_model, read_model_and_metric
from wassvar.models.toric import margin_matrix


@pytest.mark.parametrize("shape", [(2, 2), (2, 3), (3, 2), (3, 3), (2, 4), (2, 2, 3), (2,) * 6, (8, 8)])
def test_independence_is_the_product_of_the_marginals(shape):
    rng = np.random.default_rng(0)
    marginals = [rng.dirichlet(np.ones(levels)) for levels in shape]
    nu = read_model(wassvar.independence(*shape)).evaluate(np.concatenate([m[:-1] for m in marginals]))
    assert nu == pytest.approx(reduce(np.kron, marginals))


@pytest.mark.parametrize("trials", [1, 3, 15, 63])
def test_the_binomial_has_scipys_probabilities_for_the_states_it_names(trials):
    successes = list(map(int, family_states({"family": "binomial", "trials": trials})))
    nu = read_model(wassvar.binomial(trials)).evaluate([0.3])
    assert nu == pytest.approx(stats.binom.pmf(successes, trials, 0.3), rel=1e-12, abs=0)


def test_the_multinomial_has_scipys_probabilities_for_the_states_it_names():
    names = family_states({"family": "multinomial", "trials": 3, "outcomes": 3})
    expected = stats.multinomial.pmf([list(map(int, name)) for name in names], 3, [0.2, 0.3, 0.5])
    assert len(set(names)) == 10
    assert read_model(wassvar.multinomial(3, 3)).evaluate([0.2, 0.3]) == pytest.approx(expected)


def test_a_mixture_weighs_two_binomials():
    first, second = (stats.binom.pmf(range(5, -1, -1), 5, p) for p in (0.2, 0.7))
    nu = read_model(wassvar.binomial_mixture(5)).evaluate([0.2, 0.7, 0.4])
    assert nu == pytest.approx(0.4 * first + 0.6 * second)


def log_linear(shape, *margins):
    return {"family": "log-linear", "shape": shape, "margins": list(margins)}


def random_parameters(model, rng):
    return np.concatenate([rng.dirichlet(np.ones(len(group) + 1))[:-1] for group in model.groups])


def test_a_mixture_of_many_trials_keeps_its_digits():
    parts = [w * stats.binom.pmf(range(63, -1, -1), 63, p) for w, p in [(0.2, 0.9), (0.3, 0.8), (0.5, 0.95)]]
    nu = read_model(wassvar.binomial_mixture(63, 3)).evaluate([0.9, 0.8, 0.95, 0.2, 0.3])
    assert nu == pytest.approx(sum(parts), rel=1e-12, abs=0)


@pytest.mark.parametrize("classes", [2, 3])
def test_a_latent_class_table_has_the_rank_of_its_classes_and_a_term_for_each(classes):
    model = read_model({"family": "latent-class", "shape": [4, 12], "classes": classes})
    table = model.evaluate(random_parameters(model, np.random.default_rng(0))).reshape(4, 12)
    assert np.linalg.matrix_rank(table) == classes and table.sum() == pytest.approx(1)
    assert model.terms.is_positive and len(model.terms.states) == 48 * classes


@pytest.mark.parametrize(
    "spec",
    [
        log_linear([2, 2, 16], [1, 3], [2, 3]),
        log_linear([2, 3, 10], [3, 1], [2, 3], [3]),
        log_linear([2, 3, 2, 2], [1, 2, 3], [2, 3, 4]),
        log_linear([2, 2, 2, 3], [1, 2], [3, 4], [2, 3]),
        log_linear([2] * 6, [1, 2, 3], [1, 2, 4], [2, 3, 5], [1, 3, 6]),
        log_linear([2, 3, 2], [1, 3]),
        log_linear([3, 3], [1, 2]),
    ],
)
def test_a_decomposable_model_is_its_log_linear_model_with_no_spare_parameter(spec):
    model, rng = read_model(spec), np.random.default_rng(0)
    design = np.array(margin_matrix(spec["shape"], spec["margins"]))
    logarithms = np.log([model.evaluate(random_parameters(model, rng)) for _ in range(80)])
    rank = np.linalg.matrix_rank
    assert (
        rank(logarithms) == rank(np.vstack([logarithms, design])) == rank(design) == len(model.parameters) + 1
    )
    assert model.terms.is_monomial


@pytest.mark.parametrize(
    ("spec", "dimension"),
    [
        (log_linear([2, 2, 2], [1, 2], [1, 3], [2, 3]), 6),
        (log_linear([4, 4, 4], [1, 2], [1, 3], [2, 3]), 36),
        (log_linear([2] * 4, [1, 2], [2, 3], [3, 4], [1, 4]), 8),
        (
            {
                "family": "toric",
                "matrix": [[0, 1, 2, 0, -1], [0, 0, 1, 2, 1]],
                "weights": [1, 2, "1/3", 1, 1],
            },
            2,
        ),
    ],
)
def test_any_other_model_is_toric_and_is_saved_as_its_family(spec, dimension):
    model = read_model(spec)
    assert isinstance(model, Toric) and model.dimension == dimension
    assert model.to_json() == spec and pickle.loads(pickle.dumps(model)) == model
    assert len(model.kernel) == model.size - 1 - dimension
    assert not (np.array(model.matrix) @ model.kernel.T).any() and not model.kernel.sum(axis=1).any()


@pytest.mark.parametrize(
    ("matrix", "weights", "kind", "same"),
    [
        ([[4, 2, 0]], [1, 2, 1], Parametrised, wassvar.binomial(2)),
        ([[0, -1, -2, -3]], [1, 3, 3, 1], Parametrised, wassvar.binomial(3)),
        ([[1, 1, 0, 0], [1, 0, 1, 0]], [3, 1, 1, "1/2"], Implicit, {"equations": ["x1 x4 = 1.5 x2 x3"]}),
        ([[2, 2, 2]], [1, 2, 1], Finite, {"points": [[1, 2, 1]]}),
        ([[1, 0, 0], [0, 1, 0]], [5, 2, 1], Parametrised, {"equations": ["0 = 0"]}),
    ],
)
def test_a_small_toric_model_has_exact_values_and_its_boundary(matrix, weights, kind, same):
    n = len(weights)
    toric = wassvar.Problem({"family": "toric", "matrix": matrix, "weights": weights}, "line")
    assert isinstance(toric.model, kind)
    for mu in ([1, 5, 1, 3][:n], [1, 0, 0, 0][:n]):
        expected = wassvar.Problem(same, toric.metric).solve(mu).distance
        assert float(toric.solve(mu).exact().distance) == pytest.approx(expected, abs=1e-12)


def test_every_large_reference_scene_loads_and_typed_products_are_recognised():
    for case in json.loads((Path(__file__).parents[2] / "reference/large.json").read_text("utf-8")):
        model = wassvar.load_scene(case["scene"]).model
        assert isinstance(model, Implicit) or model.terms.is_monomial


@pytest.mark.parametrize(
    "keys", [{"family": "independence"}, {"family": "latent-class", "classes": 2}, log_linear(None, [1, 2])]
)
def test_a_metric_by_name_takes_its_shape_from_the_family(keys):
    _, metric = read_model_and_metric({**keys, "shape": [3, 2]}, "grid")
    assert metric.to_json()[0] == [0, 1, 1, 2, 2, 3]


@pytest.mark.parametrize(
    ("spec", "cause"),
    [
        ({"family": "independence", "shape": [5, 13]}, "the limit is 2 to 64 states"),
        ({"family": "independence", "shape": [2] * 7}, "the limit is 2 to 64 states"),
        ({"family": "binomial", "trials": 1_000_000}, "the limit is 2 to 64 states"),
        ({"family": "binomial", "trials": 2.5}, "trials: expected a whole number"),
        ({"family": "binomial"}, "the key 'trials' is missing"),
        ({"family": "binomial-mixture", "trials": 5, "components": 33}, "the limit is 64 parameters"),
        ({"family": "latent-class", "shape": [8, 8], "classes": 5}, "64 parameters, and this model needs 74"),
        ({"family": "log-linear", "shape": [2, 2], "margins": [[0, 1]]}, "margins: .* from 1 to 2, not 0"),
        ({"family": "log-linear", "shape": [2, 2], "margins": []}, "margins: give at least one"),
        ({"family": "log-linear", "shape": [2, 2], "margins": [1, 2]}, "expected a list of variables"),
        ({"family": "toric", "matrix": [[0, 1, 2], [1, 1]]}, "row 2: expected 3 numbers"),
        ({"family": "toric", "matrix": [[0, 0.5, 2]]}, "row 1: expected a whole number from -64 to 64"),
        ({"family": "toric", "matrix": [[0, 1, 2]], "weights": [1, 0, 1]}, "weights: 0 is not positive"),
        ({"family": "binomal", "trials": 3}, "did you mean 'binomial'"),
    ],
)
def test_a_bad_family_is_refused_with_the_cause(spec, cause):
    with pytest.raises(wassvar.InputError, match=cause):
        read_model(spec)
