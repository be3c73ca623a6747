import pickle

import numpy as np
import pytest

from wassvar import InputError, Problem
from wassvar.models.reading import read_model, read_model_and_metric


def parametrised(*coordinates, parameters=("p",)):
    return {"parameters": list(parameters), "coordinates": list(coordinates)}


def test_coordinates_are_divided_by_their_sum():
    model = read_model(parametrised(1, "p", "1/(1+p)"))
    assert model.evaluate([0.5]) == pytest.approx(np.array([6, 3, 4]) / 13)


def test_a_common_factor_leaves_no_hole():
    assert read_model(parametrised("p", "p^2", "2p")).evaluate([0.0]) == pytest.approx([1 / 3, 0, 2 / 3])


def test_a_nested_list_is_a_group_whose_sum_is_at_most_one():
    model = read_model(parametrised("a", "b", "c", "1", parameters=[["a", "b"], "c"]))
    a, b, c = model.numerators[0].context().gens()
    assert model.inequalities == (a, b, 1 - a - b, c, 1 - c)


def test_points_may_be_counts_and_repeats_count_once():
    assert read_model({"points": [[1, 1, 2], [0.25, "1/4", "50%"], [1, 0, 0]]}).pretty == (
        "(1/4, 1/4, 1/2)",
        "(1, 0, 0)",
    )


@pytest.mark.parametrize(
    "spec",
    [
        parametrised("a²", "2ab", "1 − a", parameters=[["a", "b"]]),
        {"equations": ["x₂² = 4x₁x₃"]},
        {"points": [["1/3", "2/3", 0]]},
    ],
)
def test_a_model_is_saved_as_it_was_typed_and_travels_to_another_process(spec):
    model = read_model(spec, 3)
    assert model.to_json() == spec
    assert pickle.loads(pickle.dumps(model)) == model


@pytest.mark.parametrize(
    ("spec", "n"),
    [
        (parametrised("p^16", "(1-p)^16", "p^3(1-p)^9", "1/3"), 4),
        (parametrised("p^3q^3", "(1-p)^4", "(1-q)^4", "pq", parameters="pq"), 4),
        ({"equations": ["x1^8 + x2^8 = x3^8 + x1x2x3^6"]}, 3),
        ({"equations": ["x1^4 + x2^4 = x3^4 + x1x2x4^2"]}, 4),
        ({"equations": ["(x1x4 - x2x3)^3 (x1 - x2)"]}, 4),
        ({"equations": ["x2 = x1/(1 + x16^11)", "x16^12 = x1"]}, 16),
    ],
)
def test_models_at_the_limits_of_degree_are_read(spec, n):
    assert read_model(spec, n).size == n


@pytest.mark.parametrize(
    ("spec", "n", "message"),
    [
        (parametrised("p", "z", "1"), 3, "model: coordinate 2: at character 1, unknown symbol 'z'"),
        (parametrised("p", "1", "(1-p"), 3, "coordinate 3: at character 1, the bracket '(' is never closed"),
        (parametrised("sin(p)", "1", "1"), 3, "coordinate 1: at character 1, 'sin' is a function"),
        (parametrised("p", "1-p"), 3, "it has 2 coordinates, but there are 3 states"),
        (parametrised("p", "1/(p-p)", "1"), 3, "coordinate 2: at character 4, this denominator is zero"),
        (parametrised("p", "1-p", "-1"), 3, "their sum, which is zero on the whole domain"),
        (parametrised("p", None, "1"), 3, "coordinate 2: expected a formula as text, not null"),
        (parametrised("p^17", "1", "1"), 3, "its degree is 17"),
        (parametrised("p^65", *"1" * 7), 8, "its degree is 65, with denominators cleared; the limit on 8"),
        (parametrised(*"111", parameters=[f"p{k}" for k in range(65)]), 3, "the limit is 64 parameters"),
        (parametrised(*"p" * 65), None, "the limit is 2 to 64 states"),
        (parametrised(*"111", parameters=["θ", "theta"]), 3, "'theta' is named twice"),
        (parametrised(*"111", parameters=["2p"]), 3, "'2p' is not a name"),
        (parametrised(*"111", parameters=[]), 3, "name at least one"),
        ({"equations": ["x1 = x4"]}, 3, "equation 1: at character 6, unknown symbol 'x4'"),
        ({"equations": ["x1 = x2 = x3"]}, 3, "write one '=' in each equation"),
        ({"equations": ["x1/(x1+x2+x3-1)"]}, 3, "its denominator is zero on the whole simplex"),
        ({"equations": ["x1^9 + x2^9 = x3"]}, 3, "degree 9; the limit on 3 states is 8"),
        ({"equations": ["x1^5 + x2^5 = x3x4"]}, 4, "degree 5; the limit on 4 states is 4"),
        ({"equations": ["x1 = x2"]}, 17, "the limit for equations is 3 to 16 states"),
        ({"equations": ["x1^13 = x16"]}, 16, "its degree is 13; the limit on 16 states is 12"),
        ({"equations": ["x1 = x2"] * 121}, 16, "the limit is 1 to 120 equations"),
        ({"equations": []}, 3, "the limit is 1 to 12 equations"),
        ({"points": [[1, 1, 1], [1, -1, 1]]}, 3, "point 2, entry 2: -1 is negative"),
        ({"points": [[1, 1, 1], [1, 1]]}, None, "point 2: expected 3 numbers"),
        ({"points": [[1, 1, 1]] * 10_001}, 3, "the limit is 1 to 10,000 points"),
        ({"equation": ["x1"]}, 3, "unknown key 'equation'; did you mean 'equations'?"),
        ({"equations": ["x1"], "points": []}, 3, "give one of"),
        ({"coordinates": ["1", "1", "1"]}, 3, "the key 'parameters' is missing"),
    ],
)
def test_a_bad_model_is_refused_with_the_place_and_the_cause(spec, n, message):
    with pytest.raises(InputError) as caught:
        read_model(spec, n)
    assert message in str(caught.value)


@pytest.mark.parametrize(
    ("spec", "n"),
    [
        (parametrised("2+p", "-1-p", "0"), 3),
        (parametrised("2+p", "-1-q", "1", "1", parameters="pq"), 4),
        (parametrised("2+p", "-1-q", "1", "1", "r", parameters="pqr"), 5),
        ({"equations": ["x1^2 + x2^2 = -1"]}, 3),
        ({"equations": ["x1 = 2"]}, 4),
        ({"equations": ["1 = 0"]}, 3),
    ],
)
def test_a_model_that_misses_the_simplex_is_refused(spec, n):
    with pytest.raises(InputError, match="simplex"):
        Problem(spec, 1 - np.eye(n)).solve([1] * n)


def test_a_surface_too_large_for_elimination_is_solved_with_a_bound():
    coordinates = ["p^4q^4", "p^4(1-q^4)", "(1-p^4)q^4", "(1-p^4)(1-q^4)"]  # independence, in disguise
    solution = Problem(parametrised(*coordinates, parameters="pq"), "hamming").solve([1, 4, 4, 1])
    assert solution.lower_bound <= 2 * 10**0.5 / 5 - 1 == pytest.approx(solution.distance, abs=2e-6)


def test_either_the_model_or_the_metric_may_fix_the_number_of_states():
    assert read_model_and_metric(parametrised("p", "1", "1"), "line")[1].size == 3
    assert read_model_and_metric({"equations": ["x1 = x2"]}, 1 - np.eye(4))[0].size == 4
    assert read_model_and_metric({"equations": ["x1 = x2"]}, "line", 3)[0].size == 3
    with pytest.raises(InputError, match="needs the number of states"):
        read_model_and_metric({"equations": ["x1 = x2"]}, "line")
