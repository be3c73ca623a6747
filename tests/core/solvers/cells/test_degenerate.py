"""Singular and degenerate models, and μ in special position."""

from itertools import permutations, product

import numpy as np
import pytest

from tests.support.models import assert_attained, assert_unbeaten, sample
from tests.support.paper import DISCRETE_3
from tests.support.transport import line
from wassvar import InputError, Problem, independence

HARDY_WEINBERG = {"parameters": ["p"], "coordinates": ["p^2", "2p(1-p)", "(1-p)^2"]}
TWICE = {"parameters": ["t"], "coordinates": ["(4t(1-t))^2", "8t(1-t)(1-2t)^2", "(1-2t)^4"]}

AWKWARD = {
    "covers its image twice": (3, TWICE),
    "leaves the simplex": (3, {"parameters": ["t"], "coordinates": ["3t-1", "1-t^2", "1/2"]}),
    "has a pole": (3, {"parameters": ["t"], "coordinates": ["1/(2t-1)", "t", "1"]}),
    "a surface that is a curve": (
        4,
        {"parameters": ["s", "t"], "coordinates": ["st", "1-st", "(st)^2", "1"]},
    ),
    "a folded surface": (4, {"parameters": ["s", "t"], "coordinates": ["(2s-1)^2", "t", "t(2s-1)", "1"]}),
    "lies in a face": (4, {"parameters": ["s", "t"], "coordinates": ["s", "0", "t^2", "1"]}),
    "a repeated factor": (3, {"equations": ["(x2^2 - 4 x1 x3)^2 (x1 - 2 x2)"]}),
    "two planes": (4, {"equations": ["(x1 - x2)(x3 - 2 x4)"]}),
    "an umbrella": (4, {"equations": ["(4x1-1)^2 - (4x2-1)^2 (4x3-1)"]}),
    "the boundary": (3, {"equations": ["x1 x2 x3"]}),
}


@pytest.mark.parametrize("name", AWKWARD)
def test_awkward_models_are_solved_at_vertices_on_faces_and_inside(name):
    n, model = AWKWARD[name]
    problem, rng = Problem(model, line(n)), np.random.default_rng(0)
    nus = sample(problem.model, rng)
    for mu in [*list(product([0, 1], repeat=n))[1:], *rng.dirichlet(np.ones(n), 4)]:
        solution = problem.solve(mu)
        assert_attained(problem, solution)
        assert_unbeaten(problem, solution, nus)


def test_a_double_cover_has_each_minimizer_once():
    once, twice = (Problem(model, "discrete").solve([1, 1, 1]) for model in (HARDY_WEINBERG, TWICE))
    np.testing.assert_allclose([m.nu for m in twice.minimizers], [m.nu for m in once.minimizers], atol=1e-12)


@pytest.mark.parametrize(
    ("equation", "mu"),
    [
        ("(3x2-1)^2 = (3x1-1)^3", [7, 10, 13]),
        ("(3x2-1)^2 = (3x1-1)^2 (3x1-2)", [10, 11, 12]),
        ("(3x1-1)^2 + (3x2-1)^2", [1, 5, 2]),
    ],
    ids=["cusp", "isolated point beside a curve", "nothing but a point"],
)
def test_a_singular_point_can_be_the_minimizer(equation, mu):
    (minimizer,) = Problem({"equations": [equation]}, DISCRETE_3).solve(mu).minimizers
    np.testing.assert_allclose(minimizer.nu, 1 / 3, atol=1e-14)


def test_a_line_along_a_face_of_the_ball_is_a_continuum():
    solution = Problem({"equations": ["x3 = 1/2"]}, DISCRETE_3).solve([2, 2, 1])
    assert solution.continuum
    assert solution.distance == pytest.approx(0.3, abs=1e-15)
    firsts = solution.details.minimizer_set().segments[..., 0]
    assert (firsts.min(), firsts.max()) == pytest.approx((0.1, 0.4))


def test_a_curve_in_a_face_of_the_ball_is_a_continuum():
    model = {"parameters": ["t"], "coordinates": ["t^2/2", "t(1-t)", "(1-t)^2/2", "1/2"]}
    problem = Problem(model, "discrete")
    assert problem.solve([3, 3, 3, 1]).continuum
    assert not problem.solve([8, 0, 1, 1]).continuum


def test_inside_a_region_the_distance_is_zero_at_mu_itself():
    problem = Problem({"parameters": ["s", "t"], "coordinates": ["1+s", "1+t", "1"]}, "line")
    inside = problem.solve([3, 3, 2])
    assert (inside.distance, inside.continuum) == (0, False)
    np.testing.assert_allclose(inside.minimizers[0].parameters, [0.5, 0.5])
    assert problem.solve([1, 0, 0]).distance > 0


def test_a_tie_is_broken_by_the_least_nudge():
    problem = Problem(independence(2, 2), "hamming")
    assert len(problem.solve([1, 4, 4, 1]).minimizers) == 2
    assert len(problem.solve([10**12, 4 * 10**12 + 1, 4 * 10**12, 10**12]).minimizers) == 1


@pytest.mark.parametrize("tiny", [1e-15, 1e-30, 1e-200])
def test_tiny_masses_are_ordinary_input(tiny):
    problem = Problem(TWICE, "discrete")
    for mu in ([1, tiny, tiny], [tiny, 1, tiny], [1, 1, tiny]):
        solution = problem.solve(mu)
        assert solution.distance == pytest.approx(problem.solve(np.round(mu)).distance, abs=1e-12)
        assert_attained(problem, solution)


def test_the_other_side_of_a_near_tie_is_a_rival():
    problem = Problem(independence(2, 2), "hamming")
    solution = problem.solve([10, 41, 39, 10])
    (winner,), (rival,) = solution.minimizers, solution.details.rivals()
    assert rival.value == pytest.approx(problem.wasserstein(solution.mu, rival.nu))
    assert 0 < rival.value - solution.distance < 0.02 < np.abs(rival.nu - winner.nu).max()


@pytest.mark.parametrize(
    "model",
    [{"equations": ["x1^2 + x2^2 + 1"]}, {"parameters": ["t"], "coordinates": ["-1-t", "3", "t"]}],
)
def test_a_model_that_misses_the_simplex_is_refused(model):
    with pytest.raises(InputError, match="misses the simplex"):
        Problem(model, DISCRETE_3)


def test_a_closed_surface_on_which_w_is_constant_is_a_continuum():
    sphere = {"equations": ["(x1-1/5)^2 + (x2-1/7)^2 + (x3-1/3)^2 = 1/40000"]}  # no wall reaches it
    solution = Problem(sphere, np.ones((4, 4))).solve([1, 1, 1, 1])
    assert (solution.distance, solution.continuum) == (1, True)
    assert solution.exact().continuum
    assert len(solution.details.minimizer_set().segments)


def test_limits_at_irrational_parameters_belong_to_the_model():
    # Only as (p, q) nears (√½, ½) does the third mass vanish beside both of the others.
    masses = ["(2p^2-1)^2", "(2q-1)^2", "(2p^2-1)^2 (2q-1)^2"]
    solution = Problem({"parameters": ["p", "q"], "coordinates": masses}, DISCRETE_3).solve([2, 3, 0])
    assert solution.distance == 0
    assert solution.minimizers[0].parameters == pytest.approx([0.5**0.5, 0.5])
    assert any("0/0" in note for note in solution.notes)
    with pytest.raises(InputError, match="irrational"):
        solution.exact()


@pytest.mark.parametrize("far", [10**9, 10**15, 10**90])
def test_a_huge_entry_of_the_metric_does_not_swamp_the_small_ones(far):
    # The way between opposite corners is never taken, so W is that of the Hamming metric.
    problem = Problem(independence(2, 2), [[0, 1, 1, far], [1, 0, far, 1], [1, far, 0, 1], [far, 1, 1, 0]])
    solution = problem.solve([1, 4, 4, 1])
    assert solution.distance == pytest.approx(2 * 0.4**0.5 - 1, abs=1e-14)
    assert (len(solution.minimizers), solution.continuum) == (2, False)
    assert problem.solve_many([[1, 4, 4, 1], [1, 2, 2, 4]]).distances.tolist() == [solution.distance, 0]
    assert problem.wasserstein([1, 4, 4, 1], [2, 3, 4, 1]) == 0.1
    assert any("differ by a factor" in note for note in solution.notes)


def test_a_wall_beside_a_fixed_point_gives_the_lower_of_the_two():
    problem = Problem({"equations": ["x1 x2 x3"]}, DISCRETE_3)
    for mu in permutations([0, 1, 10**11]):
        assert problem.solve(mu).distance == 0


def test_a_surface_whose_elimination_would_take_minutes_is_solved_with_a_bound():
    masses = ["p^6 + q^2", "q^6 + p", "p^3 q^3 + p q^2", "1 + p^2 q^4 - q^5/2"]
    solution = Problem({"parameters": ["p", "q"], "coordinates": masses}, "line").solve([0, 0, 0, 1])
    assert (solution.distance, solution.lower_bound) == pytest.approx((0, 0), abs=1e-9)


def test_a_point_that_is_both_attained_and_a_limit_gets_true_parameters():
    problem = Problem({"parameters": ["p", "q"], "coordinates": ["p", "q", "pq(1-p)"]}, DISCRETE_3)
    for mu in ([2, 1, 0], [1, 0, 0], [0, 1, 0]):
        solution = problem.solve(mu)
        assert not solution.notes
        np.testing.assert_allclose(
            problem.model.evaluate(solution.minimizers[0].parameters), solution.mu_array
        )


def test_the_corner_where_two_edges_of_the_model_meet_can_be_the_minimizer():
    # Each face through the corner holds one of the edges, and so cuts out no point there.
    problem = Problem({"equations": ["x3 (2 - x1 x4)", "x3 + x1 x4"]}, line(4))
    solution = problem.solve([0, 1, 0, 0])
    assert solution.distance == float(solution.exact().distance) == 0


@pytest.mark.parametrize(
    "model",
    [
        {"equations": ["(x1-1/2)^2 + (x2-1/7)^2 + (x3-1/6)^2 = 1/900"]},
        {"parameters": ["s", "t"], "coordinates": ["47 + 8(2s-1)^2 + 8(2t-1)^2", "10+4s", "14+4t", "20"]},
    ],
    ids=["sphere", "bowl"],
)
def test_a_closed_curve_in_a_wall_along_which_w_is_constant_is_found(model):
    # W = |ν1 − μ1|, and the plane ν1 = μ1 cuts the model in an oval that meets no other wall.
    problem = Problem(model, [[0, 1, 1, 1], [1, 0, 0, 0], [1, 0, 0, 0], [1, 0, 0, 0]])
    solution = problem.solve([51, 2, 45, 2])
    assert (solution.distance, solution.continuum) == (0, True)
    assert_attained(problem, solution)
    assert float(solution.exact().distance) == 0


def test_a_line_almost_along_a_face_of_a_tiny_ball_is_no_continuum():
    problem = Problem({"equations": ["x3 + x1/100000 = 1/4 + 1/400000"]}, DISCRETE_3)
    solution = problem.solve(["0.25", "0.5000000005", "0.2499999995"])
    assert (len(solution.minimizers), solution.continuum) == (1, False)


def test_floating_point_suffices_near_the_singular_vertices_of_a_toric_surface():
    problem = Problem({"equations": ["x1 x2 x3 = x4^3"]}, line(4))
    mus = np.random.default_rng(0).dirichlet([60, 1, 1, 1], 200)
    mus = mus[mus.min(axis=1) > 2e-3][:20]
    problem.solver.prepared.finder.find(mus, lambda _: pytest.fail("exact arithmetic was asked for"))
    for mu in mus[:2]:
        solution = problem.solve(mu)
        assert solution.distance == pytest.approx(float(solution.exact().distance), abs=1e-14)


def test_a_sum_of_squares_is_the_curve_of_its_terms_and_needs_no_exact_arithmetic():
    terms = ["x1 - x2", "x1 x3 - x4^2"]
    curve = Problem({"equations": terms}, line(4))
    squares = Problem({"equations": [" + ".join(f"({term})^2" for term in terms)]}, line(4))
    mus = np.random.default_rng(0).dirichlet([4, 4, 4, 4], 20)
    distances, *_ = squares.solver.solve_block(mus, lambda _: pytest.fail("exact arithmetic was asked for"))
    np.testing.assert_allclose(distances, curve.solve_many(mus).distances, atol=1e-12)


def test_a_straight_continuum_is_drawn_from_end_to_end():
    line = {"parameters": ["p"], "coordinates": ["p", "1 - p", "1"]}
    drawn = Problem(line, "discrete").solve([2, 2, 1]).details.minimizer_set()
    assert sorted(drawn.segments[[0, -1], [0, 1], 0]) == pytest.approx([0.1, 0.4])
    assert drawn.segments[1:, 0] == pytest.approx(drawn.segments[:-1, 1])
    assert drawn.parameter_segments[..., 0] == pytest.approx(2 * drawn.segments[..., 0])
