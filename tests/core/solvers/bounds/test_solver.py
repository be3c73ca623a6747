import json
import pickle
from fractions import Fraction
from functools import cache
from itertools import permutations, product
from math import comb, sqrt
from pathlib import Path

import numpy as np
import pytest

from tests.support.models import assert_attained, random_parametrised, random_polynomial, sample
from tests.support.transport import emd, generic_metric, hamming, line, rough_matrix, tidy_distribution
from wassvar import InputError, Problem
from wassvar.base.rationals import read_distribution
from wassvar.solvers.bounds import solver as bound_solver
from wassvar.solvers.bounds.solver import BoundSolver

pytestmark = pytest.mark.usefixtures("machine_code")

REFERENCE = json.loads((Path(__file__).parents[3] / "reference" / "distances.json").read_text("utf-8"))
LARGE = [case for case in REFERENCE if len(case["scene"]["mu"]) > 4]


def model(parameters, *coordinates):
    return {"parameters": list(parameters), "coordinates": list(coordinates)}


def independence(*shape):
    return {"family": "independence", "shape": list(shape)}


@cache
def prepared(text):
    return Problem(*json.loads(text))


def problem_of(spec, metric):
    return prepared(json.dumps([spec, metric]))


def proved(problem, mu):
    """The solution, once it has passed the checks that need no known answer."""
    solution = problem.solve(mu)
    assert solution.complete, solution.notes
    assert 0 <= solution.distance - solution.lower_bound <= 1e-6 * problem.metric.scale
    assert_attained(problem, solution)
    nus = sample(problem.model, np.random.default_rng(0), 500)
    values = problem.transport.distance(solution.mu_array, nus)
    assert (values >= solution.distance - 1e-9 * problem.metric.scale).all()
    return solution


def test_the_reference_has_28_large_cases():
    assert len(LARGE) == 28


@pytest.mark.parametrize("case", LARGE, ids=lambda case: case["name"])
def test_reference_distances_are_matched_and_bounded_from_below(case):
    scene = case["scene"]
    problem = problem_of(scene["model"], scene["metric"])
    solution, accuracy = proved(problem, scene["mu"]), 2e-7 * problem.metric.scale
    assert solution.distance == pytest.approx(case["distance"], abs=accuracy)
    assert solution.lower_bound <= case["distance"] + accuracy


@pytest.mark.parametrize("seed", range(24))
def test_branch_and_bound_agrees_with_the_cell_solver(seed):
    rng = np.random.default_rng(seed)
    n, parameters = 3 + seed % 2, 1 + seed // 2 % 2
    metric = [generic_metric(n, rng), rough_matrix(n, rng), line(n, 2)][seed % 3]
    while True:
        try:
            problem = Problem(random_parametrised(n, parameters, 5 - 2 * parameters + seed % 2, rng), metric)
            break
        except InputError:  # it misses the simplex
            continue
    solver, scale = BoundSolver(problem.model, problem.transport), problem.metric.scale
    for masses in (rng.dirichlet(np.ones(n)), np.ones(n), (27720 * tidy_distribution(n, rng)).round()):
        by_cells, by_bounds = problem.solve(masses), solver.solve(read_distribution(masses))
        assert by_bounds.complete
        assert by_bounds.distance == pytest.approx(by_cells.distance, abs=1e-9 * scale)
        assert by_bounds.lower_bound <= by_cells.distance
        assert by_bounds.continuum == by_cells.continuum
        if not by_cells.continuum:
            ours, theirs = (np.array([each.nu for each in s.minimizers]) for s in (by_bounds, by_cells))
            assert len(ours) == len(theirs)
            assert np.abs(ours[:, None] - theirs).max(axis=2).min(axis=0).max() < 1e-7


@pytest.mark.parametrize(
    ("spec", "metric"),
    [
        (independence(2, 2, 2, 2), generic_metric(16, np.random.default_rng(0))),
        (independence(2, 2, 3), rough_matrix(12, np.random.default_rng(0))),
        ({"family": "binomial", "trials": 15}, line(16, 2)),
        ({"family": "multinomial", "trials": 2, "outcomes": 4}, "cycle"),
        ({"family": "binomial-mixture", "trials": 6}, "line"),
        (model("abcd", "ac", "ad", "bc", "bd", "ab", "cd"), "discrete"),
        (model("abc", "1/10000-(a-1/3)^2-(b-1/3)^2", "a", "b", "c", "ac"), "line"),
        (model("abc", "a-b", "b-a", "b", "c", "bc+1"), "line"),
        (model("abc", "(a-b)^2", "a+1", "b", "c", "bc"), "line"),
        (model("ab", "1/(a-1/2)", "b/(a-1/2)", "1", "a", "ab"), "line"),
        (model("ab", "(a-2/11)^2", "(b-1/7)^2", "(a-2/11)(b-1/7)", "a(b-1/7)^2", "b(a-2/11)^2"), "line"),
        (model("abc", "a^2", "2a(1-a)", "(1-a)^2", "a", "1-a"), "line"),
        (model("a", "1", "2", "3", "4", "5"), "line"),
        (model([["a", "b", "c"]], "2b^2+2ac-3ab", "3", "3+3a+bc", "5a", "a^2-a+4c^2"), "line"),
    ],
    ids=[
        *("generic", "no metric", "squared", "simplex", "mixture", "base loci", "thin", "slice"),
        *("square", "pole", "base point", "unused", "constant", "grazing"),
    ],
)
def test_the_bound_closes_inside_the_simplex_and_on_its_faces(spec, metric):
    problem, rng = problem_of(spec, metric), np.random.default_rng(1)
    n = problem.size
    for mu in (rng.dirichlet(np.ones(n)), tidy_distribution(n, rng), np.eye(n)[n // 2]):
        proved(problem, mu)


def test_a_distribution_on_the_model_is_its_own_minimizer():
    counts = np.einsum("i,j,k", [1, 2], [3, 4], [0, 5]).ravel()
    solution = proved(problem_of(independence(2, 2, 2), "hamming"), counts)
    assert solution.distance == solution.lower_bound == 0
    (minimizer,) = solution.minimizers
    np.testing.assert_allclose(minimizer.parameters, [1 / 3, 3 / 7, 0], atol=1e-12)


def test_a_third_bit_that_is_certain_leaves_the_papers_two_minimizers():
    solution = proved(problem_of(independence(2, 2, 2), "hamming"), [1, 0, 4, 0, 4, 0, 1, 0])
    assert solution.distance == pytest.approx(2 * sqrt(10) / 5 - 1, abs=1e-12)
    assert len(solution.minimizers) == 2
    assert not solution.continuum


def test_every_image_of_a_minimizer_under_the_symmetries_of_mu_is_listed():
    states = list(product((0, 1), repeat=4))
    solution = proved(problem_of(independence(2, 2, 2, 2), hamming(2, 2, 2, 2)), [sum(s) % 2 for s in states])
    assert not solution.continuum
    found = np.array([minimizer.parameters for minimizer in solution.minimizers])
    assert len(found) > 1
    for flips, order in product(states, permutations(range(4))):
        if sum(flips) % 2 == 0:
            assert np.abs(found - np.abs(flips - found[0, list(order)])).max(axis=1).min() < 1e-7


def test_forty_equal_minimizers_are_all_found():
    """W vanishes at the zeros of the Chebyshev polynomials T₈ in one parameter and T₅ in the other."""
    first, second = "(2(2(2(2a-1)^2-1)^2-1)^2-1)", "(16(2b-1)^5-20(2b-1)^3+5(2b-1))"
    spec = model("ab", f"1+{first}", f"1-{first}", f"1+{second}", f"1-{second}", "a", "b", "2-a-b")
    metric = np.ones((7, 7), int) - np.eye(7, dtype=int)
    metric[4:, 4:] = 0
    solution = proved(Problem(spec, metric.tolist()), [1, 1, 1, 1, 2, 0, 0])
    assert len(solution.minimizers) == 40


def test_a_mixture_and_its_swap_are_one_minimizer():
    counts = [comb(4, i) * (3**i * 1 + 3 ** (4 - i) * 2) for i in range(5)]
    solution = proved(problem_of({"family": "binomial-mixture", "trials": 4}, "line"), counts)
    assert solution.distance == 0
    assert (len(solution.minimizers), solution.continuum) == (1, False)


@pytest.mark.parametrize("share", ["((a+b+c)/3)", "(abc)", "(ab+c(1-a))"])
def test_redundant_parameters_change_nothing(share):
    def binomial(p, parameters):
        return model(parameters, *(f"{comb(4, i)}*{p}^{i}*(1-{p})^{4 - i}" for i in range(5)))

    mu = [3, 1, 4, 1, 5]
    plain, padded = (
        proved(problem_of(spec, "discrete"), mu) for spec in (binomial("p", "p"), binomial(share, "abc"))
    )
    assert padded.distance == pytest.approx(plain.distance, abs=1e-12)
    assert (len(padded.minimizers), padded.continuum) == (len(plain.minimizers), False)


@pytest.mark.parametrize(("first", "continuum"), [("2/5", True), ("4999/10000", True), ("1/2", False)])
def test_a_segment_of_minimizers_is_a_continuum_even_if_short(first, continuum):
    """W is the mass that the last state lacks, wherever ν₁ ≤ μ₁ and ν₂ ≤ μ₂."""
    problem = problem_of(model("t", "t/2", "(1-t)/2", "0", "0", "1/2"), "discrete")
    rest = 0.5 - float(Fraction(first))
    solution = proved(problem, [0.25 + rest, 0.25, 0.25 - rest, 0, 0.25])
    assert solution.distance == pytest.approx(0.25)
    assert solution.continuum == continuum


@pytest.mark.parametrize("first", ["-a^2", "-a^7", "a^12(a-2)"])
def test_a_coordinate_that_is_negative_by_very_little_still_counts(first):
    whole = problem_of(model("abc", first, "a+1", "b", "c", "bc+b^2"), "line")
    face = problem_of(model("bc", "0", "1", "b", "c", "bc+b^2"), "line")
    for mu in ([1, 9, 1, 1, 1], [0, 5, 0, 1, 2], [3, 1, 4, 1, 5], [1, 5, 3, 0, 0]):
        assert proved(whole, mu).distance == pytest.approx(proved(face, mu).distance, abs=1e-9)


@pytest.mark.parametrize("first", ["-(a-1/3)^2", "-(a-1/3)^6", "(1/3-a)^7"])
def test_a_model_ends_exactly_where_it_is_tangent_to_a_facet(first):
    solution = proved(problem_of(model("abc", first, "a+1", "b+1", "c+1", "bc+1"), "line"), [0, 1, 0, 0, 0])
    assert solution.minimizers[0].parameters[0] == pytest.approx(1 / 3, abs=1e-11)


def test_a_continuum_is_found_although_only_a_product_of_two_parameters_matters():
    solution = proved(
        problem_of(model("pqr", "pqr", "pq(1-r)", "(1-pq)r", "(1-pq)(1-r)"), "line"), [1, 4, 4, 1]
    )
    assert solution.continuum
    assert solution.distance == pytest.approx(
        Problem(independence(2, 2), "line").solve([1, 4, 4, 1]).distance
    )


def test_a_limit_at_the_vertex_of_a_group_is_noted():
    spec = model([["a", "b"]], "b", "1-a-b", "ab", "a(1-a-b)", "b^2")
    assert any(
        "a limit of the model" in note for note in problem_of(spec, "line").solve([1, 1, 1, 1, 0]).notes
    )


def test_a_very_flat_minimum_is_no_continuum():
    problem = problem_of(model("t", "1+40(t-1/2)^4", "t", "1-t", "1", "7-40(t-1/2)^4"), "discrete")
    solution = proved(problem, [0, 1, 1, 1, 7])
    assert solution.distance == pytest.approx(0.1, abs=1e-12)
    assert (len(solution.minimizers), solution.continuum) == (1, False)


def test_a_spike_far_narrower_than_any_sample_is_found():
    problem = problem_of(model("t", "4/(1+10^10(t-37/101)^2)", "1", "1", "t", "1-t"), "discrete")
    solution = proved(problem, [1, 0, 0, 0, 0])
    assert solution.distance == pytest.approx(3 / 7, abs=1e-12)
    assert solution.minimizers[0].parameters == pytest.approx([37 / 101])


@pytest.mark.parametrize("factor", [10**9, "1/1000000000"])
def test_scaling_the_metric_scales_the_distance(factor):
    mu, metric = [3, 1, 4, 1, 5, 9], hamming(2, 3)
    scaled = [[entry * Fraction(factor) for entry in row] for row in metric]
    expected = proved(problem_of(independence(2, 3), metric), mu).distance * float(Fraction(factor))
    assert proved(Problem(independence(2, 3), scaled), mu).distance == pytest.approx(expected, rel=1e-12)


def test_a_model_that_misses_the_simplex_is_refused():
    with pytest.raises(InputError, match="misses the simplex"):
        Problem(model("abc", "a-b-1/100", "b-a-1/100", "c", "1", "1"), "line")


def assert_interval(problem, stopped, reason):
    assert not stopped.complete
    assert any(reason in note for note in stopped.notes)
    assert_attained(problem, stopped)


def test_a_time_limit_gives_a_true_interval_that_is_marked():
    problem, mu = problem_of(independence(3, 3), "hamming"), [3, 1, 4, 1, 5, 9, 2, 6, 5]
    stopped = problem.solve(mu, time_limit=0)
    assert_interval(problem, stopped, "time limit")
    assert stopped.lower_bound <= problem.solve(mu).distance <= stopped.distance + 1e-12


def test_a_bound_that_cannot_close_is_marked(monkeypatch):
    """The coordinates vanish together at a point that is irrational."""
    monkeypatch.setattr(bound_solver, "_WORK_LIMIT", 3e6)
    x, y = "(a^2-1/2)", "(b-1/2)"
    problem = Problem(model("ab", f"{x}^2", f"{y}^2", f"{x}{y}", f"{x}^2+a{y}^2", f"b{y}^2"), "line")
    stopped = problem.solve([1, 0, 0, 0, 3])
    assert_interval(problem, stopped, "The search stopped")
    assert stopped.lower_bound < stopped.distance - 1e-6


def test_a_limit_of_points_outside_the_simplex_is_not_taken_for_a_point_of_the_model(monkeypatch):
    """Only a = 0 or b = 0 is in the simplex, though (a, b) → 0 tends to μ."""
    monkeypatch.setattr(bound_solver, "_WORK_LIMIT", 3e6)
    solution = Problem(model("ab", "a", "b", "-ab", "0", "0"), "discrete").solve([1, 1, 0, 0, 0])
    assert solution.lower_bound <= solution.distance == pytest.approx(0.5)


def test_quick_is_provisional_on_the_model_and_follows_a_drag():
    problem = problem_of(independence(2, 2, 2), "hamming")
    start = None
    for step in range(10):
        mu = read_distribution([30, 10 + step, 40, 10, 50, 90, 20, 60])
        quick, final = problem.quick(mu, start), problem.solve(mu)
        assert (quick.complete, quick.lower_bound) == (False, None)
        assert_attained(problem, quick)
        assert quick.distance == pytest.approx(final.distance, abs=1e-9)
        start = quick.minimizers[0].parameters


def test_the_cells_reported_are_those_of_the_triangulation_that_hold_the_minimizer():
    problem = problem_of(independence(2, 2, 2), "hamming")
    solution = problem.solve([3, 1, 4, 1, 5, 9, 2, 6])
    (minimizer,) = solution.minimizers
    masses = problem.triangulation.flows @ np.concatenate([minimizer.nu, solution.mu_array])
    holding = [problem.triangulation.cells[i] for i in np.flatnonzero(masses.min(axis=1) > -1e-11)]
    assert [(row.label, row.support) for row in solution.cells] == [(c.label, c.support) for c in holding]
    assert minimizer.cells == tuple(cell.label for cell in holding)


def test_the_table_of_a_curve_on_six_states_is_complete():
    problem = problem_of({"family": "binomial", "trials": 5}, "line")
    solution = problem.solve([3, 1, 4, 1, 5, 9])
    rows = [row for row in solution.cells if row.minimum is not None]
    assert len(solution.cells) == comb(10, 5)
    assert min(row.minimum for row in rows) == pytest.approx(solution.distance, abs=1e-9)
    for row in rows:
        assert emd(line(6), solution.mu_array, row.nu) == pytest.approx(row.minimum, abs=1e-9)


def test_a_prepared_problem_survives_pickling():
    problem, mu = problem_of(independence(2, 3), "hamming"), [3, 1, 4, 1, 5, 9]
    assert pickle.loads(pickle.dumps(problem)).solve(mu).distance == problem.solve(mu).distance


def test_a_whole_curve_at_distance_zero_is_a_continuum():
    """Moves among the first three states are free, so W vanishes wherever ν₄ = μ₄ and ν₅ = μ₅."""
    metric = np.ones((5, 5), int) - np.eye(5, dtype=int)
    metric[:3, :3] = 0
    spec = model("abc", "a(1-b)", "(1-a)(1-b)", "1", "bc", "b(1-c)")
    solution = proved(Problem(spec, metric.tolist()), [2, 2, 2, 1, 1])
    assert (solution.distance, solution.continuum, solution.minimizers_proved) == (0, True, False)


@pytest.mark.parametrize("scale", [10**5, 10**7])
def test_twin_minimizers_are_both_found_however_near_the_model_is(scale):
    counts = np.outer([scale + 1, scale - 1, scale - 1, scale + 1], [1, 0]).ravel()
    solution = proved(problem_of(independence(2, 2, 2), "hamming"), counts)
    assert len(solution.minimizers) == 2


def test_a_model_that_is_in_the_simplex_only_at_a_corner_of_its_domain_is_that_point():
    spec = model("abc", "1", "a-2b", "b-2a", "-c-a^2", "1+ab")
    (minimizer,) = proved(problem_of(spec, "line"), [3, 1, 4, 1, 5]).minimizers
    assert minimizer.nu == pytest.approx([0.5, 0, 0, 0, 0.5])


@pytest.mark.parametrize("seed", range(12))
def test_no_sampled_point_of_a_model_with_poles_is_below_the_bound(seed):
    rng = np.random.default_rng(seed)
    coordinates = [random_polynomial("abc", 2, rng, -2, 5) for _ in range(5)]
    problem = Problem(model("abc", *coordinates), generic_metric(5, rng))
    proved(problem, rng.dirichlet(np.ones(5)))


def test_a_coordinate_that_only_touches_zero_leaves_just_the_points_where_it_does():
    twins = model("ab", "a^2", "1-a^2", "b", "1-b", "-(a^2-1/4)^2(a^2-3/4)^2")
    solution = proved(problem_of(twins, "discrete"), [1, 1, 1, 1, 0])
    assert (solution.distance, len(solution.minimizers)) == (pytest.approx(1 / 8, abs=1e-12), 2)
    segment = model("ab", "a", "1-a", "b", "1-b", "-(a+b-1/2)^6")
    solution = proved(problem_of(segment, "discrete"), [1, 1, 1, 1, 0])
    assert (solution.distance, solution.continuum) == (pytest.approx(1 / 4, abs=1e-12), True)


@pytest.mark.parametrize("power", [5, 6, 7])
def test_minimizers_with_nearly_the_same_parameters_are_both_listed(power):
    p = f"(a/(a+(1-a)/10^{power}))"
    spec = model("ab", f"{p}^2", f"2{p}(1-{p})", f"(1-{p})^2", "b", "1-b")
    assert len(proved(problem_of(spec, "discrete"), [1, 0, 1, 1, 1]).minimizers) == 2


def test_a_model_whose_descents_leave_the_simplex_is_not_refused():
    q = "(bd/(bd+(1-b)(1-d)))"
    spec = model("abd", f"3(3{q}-1)+(2a^2-1)", f"3(2a^2-1){q}", "2a^2-1", "0", "0")
    assert Problem(spec, "line").solve([7, 3, 1, 0, 0], time_limit=1).distance < 1e-9


@pytest.mark.parametrize("parameters", ["ab", "abc"])
def test_no_solver_takes_a_limit_from_outside_the_simplex(parameters):
    """Only ab = 0 is in the simplex."""
    solution = Problem(model(parameters, "-ab", "3a", "a+2a^2", "a^2+b"), "discrete").solve([0, 3, 1, 4])
    assert solution.distance == pytest.approx(5 / 14)


def test_parameters_that_give_no_point_are_noted():
    spec = model("abc", "2ac", "b^2+(ac)^2", "b^2", "0", "0")
    solution = problem_of(spec, "discrete").solve([1, 0, 1, 0, 0])
    assert any("a limit of the model" in note for note in solution.notes)


def test_a_model_that_is_in_the_simplex_only_at_a_pole_is_solved_there():
    """At a = 1/3 it is the segment from (0, 0, 0, 1, 0) to (0, 0, 0, 1/2, 1/2)."""
    spec = model("abc", "-1-b", "2-a+c", "3c(1-c)-a", "1/(3a-1)+b", "c/(3a-1)")
    solution = problem_of(spec, "line").solve([1, 1, 2, 1, 5], time_limit=5)
    assert solution.complete
    assert solution.distance == pytest.approx(7 / 10, abs=1e-13)
