from functools import cache

import numpy as np
import pytest
import sympy

from tests.support.paper_tables import ROWS, function
from tests.support.transport import line
from wassvar import InputError, Problem, binomial, binomial_mixture, load_scene
from wassvar.algebra.cases import case_table
from wassvar.algebra.reports.document import to_text
from wassvar.algebra.reports.report import case_report
from wassvar.polynomials.expression import Symbol, evaluate, indexed
from wassvar.polynomials.notation import plain, plain_line

RNG = np.random.default_rng(0)
MUS, (P, Q) = RNG.dirichlet([1] * 4, 300), RNG.random((2, 300))
PLACE = {Symbol("p"): P, Symbol("q"): Q} | dict(zip(indexed("mu", 4), MUS.T, strict=True))


@cache
def table(example):
    return case_table(load_scene(example).problem)


def slack(inequality, place):
    difference = evaluate(inequality.left, place) - evaluate(inequality.right, place)
    return difference if inequality.sign == "≥" else -difference


def printed(formula):
    with np.errstate(invalid="ignore"):
        return np.array(function(formula)(P, Q, *MUS.T))


@pytest.mark.parametrize("label", ROWS)
def test_two_bits_give_each_row_of_the_papers_tables(label):
    case, row = table("independence").cases[label - 1], ROWS[label]
    np.testing.assert_allclose(evaluate(case.objective, PLACE), printed(row.objective), atol=1e-12)
    ours, theirs = [slack(inequality, PLACE) for inequality in case.region], list(map(printed, row.region))
    np.testing.assert_array_equal(np.min(ours, axis=0) >= 0, np.min(theirs, axis=0) >= 0)

    def same(candidate, solution, value):
        found = [formula.values(MUS) for formula in (*candidate.coordinates, candidate.value)]
        return np.allclose(found, [*printed(solution), printed(value)], atol=1e-9, equal_nan=True)

    pairs = list(zip(row.solutions, row.values, strict=True))
    assert all(any(same(candidate, *pair) for pair in pairs) for candidate in case.candidates)
    # The paper lists a few more, each of which is never below the best of ours.
    for solution, value in pairs:
        if not any(same(candidate, solution, value) for candidate in case.candidates):
            assert (least_feasible(case, printed(solution), printed(value)) >= best(case) - 1e-12).all()


def least_feasible(case, point, value):
    place = PLACE | {Symbol("p"): point[0], Symbol("q"): point[1]}
    slacks = [*(slack(inequality, place) for inequality in case.region), *point, *(1 - np.array(point))]
    return np.where(np.min(slacks, axis=0) >= -1e-12, value, np.inf)


def best(case):
    points = [[formula.values(MUS) for formula in c.coordinates] for c in case.candidates]
    values = [candidate.value.values(MUS) for candidate in case.candidates]
    return np.min([least_feasible(case, *pair) for pair in zip(points, values, strict=True)], axis=0)


def test_the_best_feasible_candidate_is_the_minimum_on_each_cell():
    problem = load_scene("independence").problem
    minima = [[np.inf if c.minimum is None else c.minimum for c in problem.solve(mu).cells] for mu in MUS]
    np.testing.assert_allclose(np.transpose(list(map(best, table("independence").cases))), minima, atol=1e-9)


def test_hardy_weinberg_gives_the_papers_table_at_its_mu():
    rows = [
        ("p**2 - 2*p + 9/14", "(1 - sqrt(5/7))/2", "1/14 + sqrt(5/7)/2"),
        ("1/2 - p**2", "1 - sqrt(5/14)", "2*sqrt(5/14) - 6/7"),
        ("-2*p**2 + 2*p - 1/7", "sqrt(1/2)", "sqrt(2) - 8/7"),
        ("-p**2 + 2*p - 9/14", "sqrt(1/2)", "sqrt(2) - 8/7"),
        ("2*p**2 - 2*p + 1/7", None, None),
        ("p**2 - 1/2", "(1 + sqrt(5/7))/2", "-1/14 + sqrt(5/7)/2"),
    ]
    mu = dict(zip(sympy.symbols("mu1:4"), sympy.sympify("1/2, 1/7, 5/14"), strict=True))

    def read(formula):
        return sympy.expand(sympy.sympify(formula).xreplace(mu))

    for case, (objective, solution, value) in zip(table("hardy-weinberg").cases, rows, strict=True):
        assert read(plain(case.objective)) == read(objective)
        pairs = [(read(plain_line(c.solution)), read(plain(c.value.expression))) for c in case.candidates]
        slacks = [
            read(f"({plain(r.left)} - ({plain(r.right)})) * {1 if r.sign == '≥' else -1}")
            for r in case.region
        ]
        feasible = [pair for pair in pairs if all(sympy.expand(s.subs("p", pair[0])) >= 0 for s in slacks)]
        least = min(feasible, key=lambda pair: pair[1], default=None)
        assert least == (solution and (read(solution), read(value)))


@pytest.mark.parametrize("example", ["hardy-weinberg", "independence"])
def test_each_plan_has_the_margins_nu_and_mu(example):
    n = load_scene(example).size
    nu, mu = RNG.dirichlet([1] * n, 2)
    place = dict(zip(indexed("nu", n) + indexed("mu", n), [*nu, *mu], strict=True))
    for case in table(example).cases:
        plan = np.array([[evaluate(entry, place) for entry in row] for row in case.plan.rows])
        np.testing.assert_allclose([plan.sum(axis=1), plan.sum(axis=0)], [nu, mu], atol=1e-12)


@pytest.mark.parametrize("example", ["elliptic-cubic", "cusp", "squared-distance", "region", "finite-set"])
def test_on_other_models_some_candidate_gives_each_cells_minimum(example):
    problem = load_scene(example).problem
    for mu in np.random.default_rng(1).dirichlet([0.8] * problem.size, 25):
        for case, cell in zip(table(example).cases, problem.solve(mu).cells, strict=True):
            if cell.minimum is not None:
                misfits = [c.value.misfit(mu[None], np.array([cell.minimum])) for c in case.candidates]
                assert np.nanmin(misfits) < 1e-8


def test_a_parameter_called_like_a_mass_is_renamed():
    problem = Problem({"parameters": ["mu1"], "coordinates": ["mu1", "1 - mu1"]}, "line")
    text = to_text(case_report(case_table(problem)))
    assert "(μ₁) are written (θ₁)" in text and "θ₁ ≥ μ₁" in text


def test_a_table_without_candidates_says_why():
    found = case_table(Problem(binomial_mixture(3, 2), line(4)))
    assert len(found.cases) == 20 and found.note.startswith("No candidates are listed")


def test_more_than_six_states_are_refused_with_the_limit():
    with pytest.raises(InputError, match="limited to 6 states"):
        case_table(Problem(binomial(6), "line"))
