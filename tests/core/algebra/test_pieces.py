from fractions import Fraction

import numpy as np
import pytest
import sympy

from tests.support.reference import cases, problem_of
from wassvar import Problem, binomial_mixture, load_scene
from wassvar.algebra.pieces import formulas_in_force, identify
from wassvar.polynomials.notation import plain


def texts(problem, counts):
    return [formula.text for formula in formulas_in_force(problem, problem.solve(counts).mu)]


def test_the_formula_changes_from_piece_to_piece_and_a_border_has_both():
    problem = load_scene("independence").problem
    second, third = "2(√μ₂)(1 − √μ₂) − μ₁ − μ₄", "2(√μ₃)(1 − √μ₃) − μ₁ − μ₄"
    assert texts(problem, [10, 45, 35, 10]) == [second]
    assert texts(problem, [10, 35, 45, 10]) == [third]
    assert texts(problem, [1, 4, 4, 1]) == [second, third]
    assert texts(problem, [1198, 557, 1493, 1278]) == ["(μ₁μ₄ − μ₂μ₃)/(μ₃ + μ₄)"]


def test_a_vertex_of_the_simplex_has_formulas_that_hold_there():
    problem = load_scene("hardy-weinberg").problem
    assert texts(problem, [0, 1, 0]) == ["μ₂ − 1/2"]


def test_a_model_that_fills_a_region_has_zero_inside_it():
    problem = Problem(binomial_mixture(2, 2), "discrete")
    assert texts(problem, [1, 7, 2]) == ["μ₂ − 1/2"]
    assert texts(load_scene("region").problem, [1, 1, 1]) == ["0"]


def test_on_every_reference_model_the_formula_gives_the_distance():
    first = {case["name"]: case for case in cases("distances") if len(case["scene"]["mu"]) <= 4}
    for case in first.values():
        problem = problem_of(case)
        mus = np.random.default_rng(0).dirichlet([1] * problem.size, 12)
        pieces, distances = identify(problem, mus), problem.solve_many(mus).distances
        for index, formula in enumerate(pieces.formulas):
            own = pieces.indices == index
            assert formula.misfit(mus[own], distances[own], problem.metric.scale).max() < 1e-8, case["name"]


@pytest.mark.parametrize(
    ("model", "metric", "counts"),
    [
        (load_scene("abo").model, "discrete", [186, 38, 13, 284]),
        (load_scene("elliptic-cubic").model, [[0, 7, 9], [7, 0, 11], [9, 11, 0]], [50, 7, 9]),
        ({"parameters": ["t"], "coordinates": ["t/(1+t^2)", "1/(2+t)", "t^2"]}, "line", [5, 1, 3]),
        ({"equations": ["x1 x4 = x2 x3", "x1^2 + x2^2 = x3^2 + 2x4^2"]}, 1 - np.eye(4), [5, 1, 3, 2]),
    ],
)
def test_a_defining_polynomial_has_the_exact_value_as_a_root(model, metric, counts):
    problem = Problem(model, metric)
    solution = problem.solve(counts)
    (formula,) = formulas_in_force(problem, solution.mu)
    x, equation = sympy.Symbol("x"), formula.equation
    known = {sympy.Symbol(f"mu{i}"): Fraction(mass) for i, mass in enumerate(solution.mu, 1)}

    def read(expression):
        return sympy.sympify(plain(expression)).subs(known)

    known |= {sympy.Symbol(plain(name)): read(form) for name, form in equation.levels}
    in_distance = sympy.Poly(read(equation.polynomial).subs("xi", x - read(equation.shift)), x)
    assert in_distance.degree() == formula.degree > 2
    assert in_distance.rem(sympy.Poly(solution.exact().distance.minimal_polynomial, x)).is_zero
