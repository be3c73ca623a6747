import re
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest

from wassvar import InputError, load_scene
from wassvar.files.scene_format import scene_to_json
from wassvar.models.constants import Constant, model_with, offered_constants

CURVE = {"parameters": ["p"], "coordinates": ["p^2", "2p(1-p)", "(1-p)^2"]}


def scene(model=CURVE, metric="discrete", mu=(5, 2, 3), **keys):
    return load_scene({"wassvar": 2, "model": model, "metric": metric, "mu": list(mu), **keys})


def answer(scene):
    solution = scene.problem.solve(scene.mu)
    return solution.distance, solution.continuum, [m.nu.tolist() for m in solution.minimizers]


@pytest.mark.parametrize(
    ("model", "metric", "values"),
    [
        (
            {"parameters": ["p"], "coordinates": ["p^2 + @p(1-p)", "2(1-@)p(1-p)", "(1-p)(1-p+@p)"]},
            "line",
            "1 -1/3",
        ),
        ({"parameters": ["p"], "coordinates": ["p^@", "p(1-p)", "(1-p)/@"]}, "discrete", "3"),
        ({"equations": ["x2^2 = 4@^2 x1 x3"]}, "discrete", "0 -2"),
        ({"points": [["@", "1 - @", 1], [1, 1, "@^2"]]}, "line", "0 0.3"),
        (CURVE, [[0, "@", "1+@"], ["@", 0, 1], ["@+1", 1, 0]], "0 7/3"),
        (CURVE, {"graph": [[1, 2, "@"], [2, 3], [1, 3, "2/@"]]}, "1/2 4"),
    ],
)
def test_the_answer_is_that_of_a_scene_with_the_numbers_written_out(model, metric, values):
    def filled(spec, text):
        if isinstance(spec, dict):
            return {key: filled(value, text) for key, value in spec.items()}
        if isinstance(spec, list):
            return [filled(item, text) for item in spec]
        return spec.replace("@", text) if isinstance(spec, str) else spec

    def numbers(spec):
        import sympy

        if isinstance(spec, dict):
            return {k: numbers(v) if k in ("points", "graph") else v for k, v in spec.items()}
        if isinstance(spec, list):
            return [numbers(item) for item in spec]
        return str(sympy.nsimplify(spec)) if isinstance(spec, str) and "(" in spec else spec

    moving = scene(
        filled(model, "θ"), filled(metric, "θ"), constants={"theta": {"value": 1, "range": [0, 2]}}
    )
    for value in values.split():
        written = scene(numbers(filled(model, f"({value})")), numbers(filled(metric, f"({value})")))
        assert answer(moving.with_constants(theta=value)) == answer(written)


def test_a_scene_saves_its_formulas_and_not_their_values():
    moved = load_scene("weighted-bits").with_constants(w=0.3)
    data = scene_to_json(moved)
    assert data["metric"][0] == [0, "w", 1, "1 + w"]
    assert data["constants"] == {"w": {"value": "3/10", "range": [0, 2]}}
    assert load_scene(data) == moved
    assert load_scene(scene_to_json(moved.with_constants(w=5))).constants["w"].high == 5


def test_moving_the_metric_keeps_the_model():
    start = load_scene("weighted-bits")
    assert start.with_constants(w=2).model is start.model
    assert start.with_constants(w=2).with_constants(w="1/2") == start


def test_replacing_the_model_drops_the_constants_that_only_it_used():
    replaced = replace(load_scene("inbreeding"), model=scene().model)
    assert scene_to_json(replaced)["model"] == CURVE
    assert not replaced.constants


def test_a_bad_value_is_named_with_its_cause():
    with pytest.raises(InputError, match=re.escape("at w = −1: metric: d(1, 2) = -1 is negative")):
        load_scene("weighted-bits").with_constants(w=-1)
    circle = scene({"equations": ["(x1-x2)^2 + (x2-x3)^2 = r"]}, constants={"r": "1/9"})
    with pytest.raises(InputError, match="misses the simplex"):
        circle.with_constants(r=-1).problem.solve([1, 2, 3])


@pytest.mark.parametrize(
    ("constants", "cause"),
    [
        ([1], "expected an object"),
        ({"k": {"range": [0, 1]}}, "the key 'value' is missing"),
        ({"k": {"value": "k"}}, "'k' is not a number"),
        ({"k": {"value": 2, "range": [0, 1]}}, "outside its range"),
        ({"k": {"value": 1, "range": [1, 1]}}, "the lower first"),
        ({"k": 1, "p": 1}, "'p' is the name of an unknown"),
        ({"k": 1, "2k": 1}, "is not a name"),
        ({"c": 1}, "coordinate 1: at character 1, unknown symbol 'k'; this formula may use p, c"),
        ({"k": 0}, "zero on the whole domain (at k = 0)"),
    ],
)
def test_bad_constants_are_refused_with_the_cause(constants, cause):
    with pytest.raises(InputError, match=re.escape(cause)):
        scene({"parameters": ["p"], "coordinates": ["k p", "1/k", "1"]}, constants=constants)


def test_a_scene_has_only_its_own_constants():
    with pytest.raises(InputError, match="no constant 'G'; this scene has F"):
        load_scene("inbreeding").with_constants(G=1)


def test_equations_may_name_the_states_beside_constants():
    named = scene(
        {"equations": ["p_{Aa}^2 = k p_{AA} p_{aa}"]}, states=["AA", "Aa", "aa"], constants={"k": 4}
    )
    assert answer(named)[0] == pytest.approx(answer(scene())[0], abs=1e-12)


@pytest.mark.parametrize(
    ("spec", "names"),
    [
        ({"parameters": ["p"], "coordinates": ["p^2 + Fp(1-p)", "c p", "1"]}, ["F"]),
        ({"equations": ["p_{00} p_{11} = odds p_{01} p_{10}"]}, ["odds"]),
        ({"equations": ["x1 x5 = x2"]}, []),
        ([[0, "1e-3", "a + c"], ["2b", 0, "1/2"]], ["a", "b"]),
    ],
)
def test_a_new_name_is_offered_as_a_constant(spec, names):
    assert [c.name for c in offered_constants(spec, 4, [Constant("c", Fraction(1))])] == names


def _scene(model, n, **keys):
    return load_scene({"wassvar": 2, "model": model, "metric": "discrete", "mu": [1] * n, **keys})


def test_a_toric_weight_may_be_a_constant():
    scene = _scene({"family": "toric", "matrix": [[0, 1, 2]], "weights": [1, "k", 1]}, 3, constants={"k": 2})
    assert scene.state_names == ("1", "2", "3")
    assert scene.problem.solve([1, 2, 1]).distance == 0
    assert scene.with_constants(k=1).problem.solve([1, 1, 1]).distance == 0


@pytest.mark.parametrize("n", [4, 5])
def test_unknowns_may_count_from_zero_beside_a_constant(n):
    spec, plain = {"equations": ["x0 x3 = k x1 x2"]}, _scene({"equations": ["x1 x4 = 2 x2 x3"]}, n).model
    assert _scene(spec, n, constants={"k": 2}).model.polynomials == plain.polynomials
    assert model_with(spec, n, [Constant("k", Fraction(2))]).polynomials == plain.polynomials


def test_unknowns_may_be_named_as_the_states_are_past_four_states():
    table = _scene(
        {"equations": ["p_{00} p_{11} = p_{01} p_{10}"]}, 6, states=["00", "01", "02", "10", "11", "12"]
    )
    assert table.model.equations == ("x1*x5 = x2*x4",)
    numbered = _scene({"equations": ["x0 = 2 x4"]}, 5, states=list("43210"))
    assert numbered.model.equations == ("x1 = 2*x5",)


@pytest.mark.parametrize("dtype", [str, object])
@pytest.mark.parametrize(
    "model",
    [
        {"parameters": ["p"], "coordinates": ["p^2 + k p(1-p)", "2(1-k)p(1-p)", "(1-p)(1-p+k p)"]},
        {"equations": ["p_2^2 = 4 k p_1 p_3"]},
        {"points": [["k", "1 - k", "1"], ["1", "1", "k^2"]]},
    ],
)
def test_constants_are_put_into_arrays_of_formulas(model, dtype):
    metric, constants = [["0", "k", "1"], ["k", "0", "1"], ["1", "1", "0"]], {"k": "1/3"}
    arrays = {key: np.array(value, dtype=dtype) for key, value in model.items()}
    given = scene(arrays, np.array(metric, dtype=dtype), constants=constants)
    expected = scene(model, metric, constants=constants)
    assert scene_to_json(given) == scene_to_json(expected)
    assert answer(given.with_constants(k="1/2")) == answer(expected.with_constants(k="1/2"))
