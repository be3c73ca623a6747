import json
from fractions import Fraction

import numpy as np
import pytest
import sympy

from tests.support.paper import HAMMING_2_BITS
from tests.support.reference import cases, problem_of
from tests.support.transport import emd, line
from wassvar import InputError, Problem, binomial, binomial_mixture, independence, load_scene, model_algebra
from wassvar.algebra.exact import exact_json
from wassvar.algebra.numbers import ExactNumber
from wassvar.algebra.patches.cover import cover

X = sympy.Symbol("x")
HARDY_WEINBERG = {"parameters": ["p"], "coordinates": ["p^2", "2p(1-p)", "(1-p)^2"]}
FREE_MOVE = [[0, 0, 1, 1], [0, 0, 1, 1], [1, 1, 0, 2], [1, 1, 2, 0]]


def floats(exact):
    return [list(map(float, minimizer.nu)) for minimizer in exact.minimizers]


def assert_agrees(solution):
    """With the numerical answer, and with POT at every exact minimizer."""
    exact, metric = solution.exact(), solution.problem.metric
    assert float(exact.distance) == pytest.approx(solution.distance, abs=1e-6 * metric.scale)
    for nu in floats(exact):
        assert sum(nu) == pytest.approx(1, abs=1e-12)
        attained = emd(metric.array, solution.mu_array, nu)
        assert attained == pytest.approx(float(exact.distance), abs=1e-11 * metric.scale)
    return exact


@pytest.mark.parametrize("case", cases("exact"), ids=lambda case: f"{case['name']}-{case['expression']}")
def test_the_reference_values_come_out_with_their_minimal_polynomials(case):
    exact = problem_of(case).solve(case["scene"]["mu"]).exact()
    assert list(exact.distance.minimal_polynomial) == case["minimal_polynomial"]
    assert sympy.expand(sympy.sympify(exact.distance.expression) - sympy.sympify(case["expression"])) == 0
    np.testing.assert_allclose(floats(exact), sorted(case["minimizers"]), atol=1e-9)


def test_the_papers_value_reads_as_in_the_paper():
    exact = Problem(HARDY_WEINBERG, "discrete").solve(["1/2", "1/7", "5/14"]).exact()
    assert (str(exact.distance), exact.distance.degree) == ("√2 − 8/7", 2)
    assert [str(number) for number in exact.minimizers[0].parameters] == ["(√2)/2"]


def test_a_tie_is_broken_by_a_difference_that_no_float_holds():
    problem, third, hair = Problem(HARDY_WEINBERG, "discrete"), Fraction(1, 3), Fraction(1, 10**40)
    assert len(problem.solve([third] * 3).exact().minimizers) == 2
    (left,) = floats(problem.solve([third + hair, third, third - hair]).exact())
    (right,) = floats(problem.solve([third - hair, third, third + hair]).exact())
    assert left == pytest.approx(right[::-1]) and left[0] > left[2]


def test_a_finite_set_has_its_ties_decided_in_rationals():
    problem, hair = Problem({"points": [[2, 1, 1, 1, 1], [1, 1, 1, 1, 2]]}, "line"), Fraction(1, 10**30)
    tie = problem.solve([1] * 5).exact()
    assert (str(tie.distance), len(tie.minimizers)) == ("1/3", 2)
    assert floats(problem.solve([1 + hair, 1, 1, 1, 1]).exact()) == [[2 / 6, *[1 / 6] * 4]]


def test_every_reference_model_on_three_or_four_states_has_an_exact_answer():
    latest = {case["name"]: case for case in cases("distances") if len(case["scene"]["mu"]) <= 4}
    assert len(latest) >= 15
    for case in latest.values():
        solution = problem_of(case).solve(case["scene"]["mu"])
        exact = assert_agrees(solution)
        assert float(exact.distance) == pytest.approx(solution.distance, abs=1e-12)
        assert exact.continuum == solution.continuum
        assert exact.continuum or len(exact.minimizers) == len(solution.minimizers)


@pytest.mark.parametrize(
    ("model", "metric", "mu"),
    [
        ({"parameters": ["t"], "coordinates": ["t/(1+t^2)", "1/(2+t)", "t^2"]}, line(3, 2), [5, 1, 3]),
        ({"parameters": ["t"], "coordinates": ["t^12+t", "(1-t)^7+t^3", "1-t^5"]}, "discrete", [5, 1, 3]),
        ({"parameters": ["t"], "coordinates": ["1+t", "3-t^2"]}, "line", [5, 1]),
        ({"equations": ["(x1-x2)(x2^2-4x1 x3)^2"]}, line(3), [5, 1, 3]),
        ({"equations": ["x1+x2+x3+x4=1"]}, FREE_MOVE, [5, 1, 3, 2]),
        (independence(2, 2), FREE_MOVE, [5, 1, 3, 2]),
        (HARDY_WEINBERG, [[0, 2**0.5, 1e-9], [2**0.5, 0, np.pi], [1e-9, np.pi, 0]], [0.123456789, np.e, 1]),
        (binomial_mixture(3, 2), "line", [1, 5, 5, 1]),
        (binomial_mixture(3, 2), "line", [3, 2, 2, 4]),
        (binomial_mixture(2, 2), "discrete", [1, 7, 2]),
    ],
)
def test_other_kinds_of_model_and_metric_agree_with_their_numerical_answers(model, metric, mu):
    assert_agrees(Problem(model, metric).solve(mu))


def test_a_spare_parameter_changes_no_exact_answer():
    spare = {"parameters": ["a", "b", "q"], "coordinates": ["abq", "ab(1-q)", "(1-ab)q", "(1-ab)(1-q)"]}
    first, second = (
        Problem(model, HAMMING_2_BITS).solve([1, 4, 4, 1]).exact() for model in (spare, independence(2, 2))
    )
    assert first.distance == second.distance
    assert {m.nu for m in first.minimizers} == {m.nu for m in second.minimizers}


def test_an_interior_minimum_on_a_cubic_surface_has_the_full_degree():
    metric = [[0, 5, 6, 7], [5, 0, 8, 6], [6, 8, 0, 5], [7, 6, 5, 0]]
    problem = Problem(
        {"equations": ["x1^3 + 2x2^3 + x3^3 + x4^3 = 5(x1 x2 x3 + x2 x3 x4 + x1 x3 x4 + x1 x2 x4)"]}, metric
    )
    assert assert_agrees(problem.solve([30, 1, 1, 1])).distance.degree == 3 * 2**2


def test_a_curved_fold_is_proved_harmless_or_else_named():
    solid = {"parameters": ["a", "b", "c"], "coordinates": ["1 + a^2", "1 + b + ac", "1 + c^2", "2 + ab"]}
    problem = Problem(solid, "discrete")
    assert cover(problem, problem.model).folds
    assert assert_agrees(problem.solve([8, 5, 4, 2])).distance.degree == 2
    four = {"parameters": list("abcd"), "coordinates": ["1 + ab", "1 + b + cd", "2 + ac", "1 + d + a"]}
    assert_agrees(Problem(four, "line").solve([9, 3, 6, 8]))
    # Here ν₁ is least where c = ab + 1/4.
    bowl = {
        "parameters": ["a", "b", "c"],
        "coordinates": ["1 + (c - ab - 1/4)^2", "1 + a", "2 - a + b", "2 - b"],
    }
    with pytest.raises(InputError, match="folds"):
        Problem(bowl, "discrete").solve([0, 1, 1, 1]).exact()


def test_a_continuum_is_reported_with_points_of_it():
    exact = Problem({"equations": ["x3 = 1/2"]}, 1 - np.eye(3)).solve([2, 2, 1]).exact()
    assert exact.continuum and str(exact.distance) == "3/10"
    assert all(0.1 <= nu[0] <= 0.4 for nu in floats(exact))


def test_beyond_square_roots_an_interval_isolates_the_value():
    solution = Problem(binomial(3), line(4, 2)).solve([7, 1, 2, 9])
    distance = solution.exact().distance
    polynomial = sympy.Poly(distance.minimal_polynomial, X)
    low, high = distance.interval
    assert distance.degree > 2 and polynomial.is_irreducible
    assert low <= solution.distance <= high and polynomial.count_roots(low, high) == 1
    assert float(sympy.sympify(distance.expression)) == pytest.approx(solution.distance, abs=1e-12)
    assert str(distance).startswith("the root of ")
    assert json.loads(json.dumps(exact_json(solution.exact())))["degree"] == distance.degree


def test_on_the_elliptic_cubic_exact_values_agree_and_interior_minima_satisfy_phi():
    """Under a generic metric the optimal value in a cell's interior has the full degree 6."""
    model = load_scene("elliptic-cubic").model.to_json()
    problem = Problem(model, [[0, 7, 9], [7, 0, 11], [9, 11, 0]])
    phi, degrees = sympy.sympify(model_algebra(model, 3).dual_polynomial), []
    for mu in np.random.default_rng(1).dirichlet([0.4] * 3, 25):
        solution = problem.solve(np.round(100 * mu) + 1)
        distance, (minimizer, *_) = assert_agrees(solution).distance, solution.minimizers
        assert float(distance) == pytest.approx(solution.distance, abs=1e-12)
        if len(minimizer.cells) == 1:
            objective = problem.triangulation.cells[minimizer.cells[0] - 1].objective
            shift = sum(weight * mass for weight, mass in zip(objective[3:], solution.mu, strict=True))
            on_line = phi.xreplace(dict(zip(sympy.symbols("c0:4"), [X - shift, *objective[:3]], strict=True)))
            assert sympy.Poly(on_line, X).rem(sympy.Poly(distance.minimal_polynomial, X)).is_zero
            degrees.append(distance.degree)
    assert len(degrees) >= 5 and max(degrees) == 6


def test_the_two_roots_of_any_quadratic_are_written_correctly():
    for a, b, c in np.random.default_rng(0).integers(1, 400, (40, 3)).tolist():
        polynomial = sympy.Poly([a**2 * 6, b * a, -c], X).primitive()[1]
        for index in (0, 1) * polynomial.is_irreducible:
            number = ExactNumber(tuple(map(int, polynomial.all_coeffs())), index)
            written = sympy.sympify(number.expression)
            assert sympy.expand(polynomial.as_expr().xreplace({X: written})) == 0
            assert float(written) == pytest.approx(float(number))


def test_more_than_four_states_are_refused_with_the_limit():
    with pytest.raises(InputError, match="limited to 4 states"):
        Problem(binomial(4), "line").solve([1, 2, 3, 4, 5]).exact()
