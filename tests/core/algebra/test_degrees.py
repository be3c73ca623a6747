from fractions import Fraction

import pytest

import wassvar
from wassvar.algebra.budget import OutOfReach
from wassvar.algebra.degrees.faces import face_degrees
from wassvar.algebra.degrees.polar import polar_degrees
from wassvar.models.reading import read_model

MINORS = ["x1 x5 = x2 x4", "x1 x6 = x3 x4", "x2 x6 = x3 x5"]


@pytest.mark.parametrize(
    ("model", "states", "degrees"),
    [
        (wassvar.binomial(2), None, (2, 2)),
        (wassvar.binomial(3), None, (4, 3)),
        (wassvar.independence(2, 2), None, (2, 2, 2)),
        (wassvar.independence(2, 3), None, (3, 4, 3)),
        (wassvar.independence(3, 3), None, (3, 6, 12, 12, 6)),
        (wassvar.independence(2, 2, 2), None, (4, 12, 12, 6)),
        (wassvar.independence(2, 2, 2, 2), None, (24, 64, 96, 72, 24)),
        (wassvar.multinomial(2, 3), None, (3, 6, 4)),
        ({"parameters": list("pqrs"), "coordinates": ["pr", "ps", "qr", "qs"]}, None, (2, 2, 2)),
        ({"points": [[1, 1, 1], [1, 2, 3]]}, None, (2,)),
    ],
)
def test_a_formula_gives_the_published_polar_degrees_of_products(model, states, degrees):
    assert polar_degrees(read_model(model, states)).note == ""
    assert polar_degrees(read_model(model, states)).listed == degrees


@pytest.mark.parametrize(
    ("model", "states", "degrees"),
    [
        ({"equations": ["x1^3 + x2^3 + x3^3 = 4 x1 x2 x3"]}, 3, (6, 3)),
        ({"equations": ["x1^3 = x2^2 x3"]}, 3, (3, 3)),
        ({"equations": ["(x1 x4 - x2 x3)^2"]}, 4, (2, 2, 2)),
        ({"equations": ["x1^3 + x2^3 + 2 x3^3 = 5 x4^3"]}, 4, (12, 6, 3)),
        ({"equations": ["x1 x2 = x3^2"]}, 4, (2, 2)),
        ({"equations": MINORS}, 6, (3, 4, 3)),
        ({"parameters": ["p"], "coordinates": ["p^2", "p^3", "1"]}, None, (3, 3)),
        ({"parameters": ["p", "q"], "coordinates": ["p^2 q", "p^2", "q", "1"]}, None, (2, 2, 2)),
        (wassvar.binomial_mixture(4), None, (4, 6, 3)),
        (wassvar.binomial_mixture(3), None, (1,)),
    ],
)
def test_counting_gives_the_polar_degrees_of_other_models_and_says_that_it_is_no_proof(
    model, states, degrees
):
    found = polar_degrees(read_model(model, states))
    assert found.listed == degrees and "very probably" in found.note


def test_the_public_polar_degrees_begin_with_the_wasserstein_degree():
    algebra = wassvar.model_algebra(wassvar.independence(2, 2, 2, 2))
    assert algebra.polar_degrees[0] == algebra.wasserstein_degree == 24


def degrees_of(model, metric, mu):
    scene = wassvar.load_scene({"wassvar": 2, "model": model, "metric": metric, "mu": mu})
    return scene, face_degrees(scene.model, scene.metric, scene.mu)


@pytest.mark.parametrize(
    ("trials", "mu", "published"),
    [
        (3, ["1/6", "1/3", "1/4", "1/4"], [(2, 2, 12), (2, 1, 2), (1, 3, 24), (0, 0, 12)]),
        (4, ["1/8", "1/7", "1/6", "1/5", "307/840"], [(3, 3, 30), (2, 4, 70), (1, 0, 60), (0, 0, 20)]),
    ],
)
def test_binomial_curves_have_the_face_degrees_of_depaul_and_others(trials, mu, published):
    assert degrees_of(wassvar.binomial(trials), "discrete", mu)[1].tally() == published


def test_equations_and_parameters_give_the_same_face_degrees():
    mu, metric = [3, 1, 4, 1, 5, 9], {"name": "hamming", "shape": [2, 3]}
    _, typed = degrees_of({"equations": MINORS}, metric, mu)
    assert typed.faces == degrees_of(wassvar.independence(2, 3), metric, mu)[1].faces
    assert max(face.degree or 0 for face in typed.faces) <= 4  # the largest polar degree


@pytest.mark.parametrize("name", ["hardy-weinberg", "independence", "elliptic-cubic", "twisted-cubic"])
def test_the_touching_face_bounds_the_degree_of_the_exact_distance(name):
    scene = wassvar.load_scene(name)
    solution, found = scene.problem.solve(scene.mu), face_degrees(scene.model, scene.metric, scene.mu)
    face = found.face_towards(solution.minimizers[0].nu)
    assert 1 <= solution.exact().distance.degree <= face.degree


def test_a_face_parallel_to_a_flat_model_has_infinitely_many_critical_points():
    _, found = degrees_of({"equations": ["x3 = 1/2"]}, "discrete", [Fraction(2, 5), Fraction(2, 5), 0.2])
    assert found.tally() == [(1, None, 2), (1, 0, 4), (0, 1, 4), (0, 0, 2)]


def test_a_cost_that_is_no_metric_has_no_face_degrees():
    with pytest.raises(OutOfReach, match="no metric"):
        degrees_of(wassvar.binomial(2), [[0, 1, 4], [1, 0, 1], [4, 1, 0]], [1, 1, 1])
