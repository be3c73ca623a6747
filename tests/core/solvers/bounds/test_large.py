import pickle
from fractions import Fraction

import numpy as np
import pytest

from tests.support.reference import cases, problem_of
from tests.support.transport import emd, line
from wassvar import InputError, Problem, independence, multinomial
from wassvar.solvers.protocol import Comparison

pytestmark = pytest.mark.usefixtures("machine_code")

HAMMING = {"name": "hamming", "shape": [2, 2, 2]}
NO_THREE_WAY = {"family": "log-linear", "shape": [2, 2, 2], "margins": [[1, 2], [1, 3], [2, 3]]}


def check(problem, solution):
    scale = problem.metric.scale
    assert solution.complete
    assert 0 <= solution.distance - solution.lower_bound <= 1e-6 * scale
    for minimizer in solution.minimizers:
        cost = emd(problem.metric.array, solution.mu_array, minimizer.nu)
        assert cost == pytest.approx(solution.distance, abs=1e-10 * scale)
        assert minimizer.plan.sum(axis=1) == pytest.approx(minimizer.nu, abs=1e-10)
        if minimizer.parameters is not None:
            assert problem.model.evaluate(minimizer.parameters) == pytest.approx(minimizer.nu, abs=1e-10)


@pytest.mark.parametrize("case", cases("large"), ids=lambda case: case["name"])
def test_large_reference_problems_close(case):
    problem = problem_of(case)
    solution = problem.solve(case["scene"]["mu"])
    check(problem, solution)
    assert case["lower"] - 1e-8 <= solution.distance <= case["upper"] + 1e-8


@pytest.mark.parametrize("case", cases("minimizers"), ids=lambda case: case["kind"])
def test_every_known_minimizer_is_listed(case):
    solution = problem_of(case).solve(case["scene"]["mu"])
    assert solution.complete
    assert solution.distance == pytest.approx(case["distance"], abs=1e-12)
    assert solution.continuum == case.get("continuum", solution.continuum)
    if not solution.continuum:
        assert len(solution.minimizers) == len(case["minimizers"])
        for nu in case["minimizers"]:
            assert min(np.abs(each.nu - nu).max() for each in solution.minimizers) < 1e-6


@pytest.mark.parametrize(
    "counts", [[5, 1, 2, 7, 3, 9, 4, 1], [0, 4, 3, 5, 6, 2, 7, 0], [9, 0, 0, 3, 0, 4, 5, 0]]
)
def test_a_toric_model_and_its_equation_agree(counts):
    toric, equation = (
        Problem(NO_THREE_WAY, HAMMING),
        Problem({"equations": ["x1 x4 x6 x7 = x2 x3 x5 x8"]}, HAMMING),
    )
    first, second = toric.solve(counts), equation.solve(counts)
    check(toric, first)
    check(equation, second)
    assert first.distance == pytest.approx(second.distance, abs=4e-6)


def test_three_descriptions_of_independence_agree():
    metric, counts = {"name": "hamming", "shape": [2, 3]}, [3, 1, 4, 1, 5, 9]
    matrix = [[1, 1, 1, 0, 0, 0], [1, 0, 0, 1, 0, 0], [0, 1, 0, 0, 1, 0]]
    minors = ["x1 x5 = x2 x4", "x1 x6 = x3 x4", "x2 x6 = x3 x5"]
    models = [independence(2, 3), {"family": "toric", "matrix": matrix}, {"equations": minors}]
    solutions = [Problem(model, metric).solve(counts) for model in models]
    assert all(each.complete for each in solutions)
    assert [each.distance for each in solutions] == pytest.approx([solutions[0].distance] * 3, abs=1e-9)


def test_the_boundary_of_a_toric_model_belongs_to_it():
    solution = Problem(NO_THREE_WAY, HAMMING).solve([0, 4, 3, 5, 6, 2, 7, 0])
    assert solution.distance == pytest.approx(0, abs=1e-9)


@pytest.mark.parametrize("seed", range(4))
def test_relabelling_and_reparametrising_change_no_answer(seed):
    random = np.random.default_rng(seed)
    model, counts = independence(2, 4), random.integers(0, 4, 8) + (seed % 2) * 20
    costs = random.integers(1, 6, (8, 8))
    costs = (costs + costs.T) * (1 - np.eye(8, dtype=int))  # need not be a metric
    order = random.permutation(8)
    other = {
        "parameters": model["parameters"],
        "coordinates": [model["coordinates"][state].replace("p", "(1-p^2)") for state in order],
    }
    first = Problem(model, costs).solve(counts)
    second = Problem(other, costs[np.ix_(order, order)]).solve(counts[order])
    assert second.distance == pytest.approx(first.distance, abs=1e-9)
    assert second.continuum == first.continuum
    if not first.continuum:
        expected = sorted(each.nu[order].round(6).tolist() for each in first.minimizers)
        assert np.allclose(
            sorted(each.nu.round(6).tolist() for each in second.minimizers), expected, atol=3e-6
        )


def test_no_sampled_point_of_a_mixture_is_below_the_bound():
    problem = Problem({"family": "latent-class", "shape": [2, 2, 2], "classes": 2}, HAMMING)
    solution = problem.solve([9, 1, 1, 9, 1, 9, 9, 1], time_limit=1)
    points = problem.model.evaluate(np.random.default_rng(0).beta(0.3, 0.3, (3000, 7)))
    assert (
        solution.lower_bound
        <= solution.distance
        <= problem.transport.distance(solution.mu_array, points).min()
    )


def test_a_rational_model_with_many_parameters_is_solved():
    names = list("abcde")
    problem = Problem({"parameters": names, "coordinates": ["1", *names, "a b + c d - e/2"]}, "line")
    check(problem, problem.solve([1, 5, 1, 1, 4, 2, 9]))


def test_costs_of_very_different_sizes_give_the_true_distance():
    def costs(far):
        return [[abs(i % 3 - j % 3) + far * (i // 3 != j // 3) for j in range(6)] for i in range(6)]

    counts = [5, 1, 1, 1, 2, 6]
    expected = Problem(independence(2, 3), costs(50)).solve(counts).distance
    solution = Problem(independence(2, 3), costs(10**16)).solve(counts)
    assert solution.distance == pytest.approx(expected, abs=1e-9)
    assert solution.lower_bound > expected - 1e-3 > 0.1


def test_a_time_limit_gives_a_true_interval():
    case = cases("large")[10]
    problem, mu = problem_of(case), case["scene"]["mu"]
    stopped, many = problem.solve(mu, time_limit=0), problem.solve_many([mu], time_limit=0)
    assert not (stopped.complete or stopped.minimizers_proved or many.complete[0])
    assert stopped.lower_bound <= case["upper"] and case["lower"] <= stopped.distance == many.distances[0]


def test_a_comparison_agrees_with_the_full_answer():
    problem = Problem(multinomial(2, 4), "discrete")
    rows = np.random.default_rng(1).multinomial(50, np.full(10, 0.1), 12)
    distances = problem.solve_many(rows).distances
    level = float(np.sort(distances)[6])
    expected = np.where(distances >= level - 1e-6, Comparison.YES, Comparison.NO)
    assert problem.at_least(rows, level).tolist() == expected.tolist()


def test_equations_without_a_point_in_the_simplex_are_refused():
    with pytest.raises(InputError, match="misses the simplex"):
        Problem({"equations": ["x1 x2 + x5 = 2"]}, line(5))


def test_a_curve_on_many_states_has_its_exact_distance():
    # Under the line metric W is at least the difference of the means, and a point mass has no variance.
    problem = Problem({"family": "binomial", "trials": 20}, "line")
    solution = problem.solve([0] * 10 + [1] + [0] * 10)
    assert solution.minimizers_proved
    grid = problem.model.evaluate(np.linspace(0, 1, 2001)[:, None])
    assert solution.distance == pytest.approx((grid @ np.abs(np.arange(21) - 10)).min(), abs=1e-12)


def test_a_level_arc_of_a_curve_is_a_continuum():
    model = {"parameters": ["p"], "coordinates": ["p/2", "(1-p)/2", "1/6", "1/6", "1/6"]}
    solution = Problem(model, "discrete").solve([Fraction(1, 10), Fraction(1, 10), 0, 0, Fraction(4, 5)])
    assert solution.continuum and solution.minimizers_proved
    ends = sorted(each.parameters[0] for each in solution.minimizers)
    assert (ends[0], ends[-1]) == pytest.approx((0.2, 0.8))


@pytest.mark.parametrize(
    ("model", "far"),
    [
        (independence(2, 4), 1),
        (independence(2, 4), 10**9),
        (NO_THREE_WAY, 1),
        ({"family": "binomial", "trials": 7}, 1),
    ],
)
def test_problems_and_solutions_can_be_sent_to_a_worker(model, far):
    costs = [[0 if i == j else far if i + j == 7 else 1 for j in range(8)] for i in range(8)]
    solution = Problem(model, costs).solve([3, 1, 4, 1, 5, 9, 2, 6])
    copy = pickle.loads(pickle.dumps(solution))
    assert copy.problem.solve(copy.mu).distance == pytest.approx(solution.distance)


@pytest.mark.parametrize(
    "model",
    [
        {"equations": ["x1 = x5", "x2 = x4"]},
        {"family": "toric", "matrix": [[0, 1, 2, 3, 4], [0, 1, 4, 9, 16]]},
    ],
)
def test_equations_close_under_costs_that_are_no_metric(model):
    problem = Problem(model, line(5, 2))
    check(problem, problem.solve([1, 20, 4, 2, 3]))


@pytest.mark.parametrize(
    ("equation", "name", "counts"),
    [
        ("x2^2 + 3 x3^2 + x1 x4^2", "line", [1, 9, 9, 1]),
        ("x2^2 + x1 x3 + x3 x4", "line", [1, 5, 2, 3]),
        ("x3^2 + x2 x4 - x1 x4", "discrete", [1, 16, 2, 2]),
    ],
)
def test_a_part_of_a_model_that_lies_in_a_face_is_found_as_the_cell_solver_finds_it(equation, name, counts):
    expected = Problem({"equations": [equation]}, {"name": name, "shape": [4]}).solve(counts)
    solution = Problem({"equations": [equation, "x5"]}, {"name": name, "shape": [5]}).solve([*counts, 0])
    assert solution.complete
    assert solution.distance == pytest.approx(expected.distance, abs=1e-11)
    assert solution.continuum == expected.continuum
    assert solution.continuum or len(solution.minimizers) == len(expected.minimizers)


def test_a_singular_point_of_the_model_is_its_own_minimizer():
    solution = Problem({"equations": ["(x1 - x2)(x3 - x4)", "x5"]}, line(5)).solve([2, 2, 1, 1, 0])
    assert (solution.distance, solution.continuum, solution.minimizers_proved) == (0, False, True)


@pytest.mark.parametrize(
    ("equation", "counts"),
    [
        ("(5x1-1)^2 = (x2-x3)^3", [29, 2, 29]),
        ("(4x1-1)^4 + (2x2-x3)^4", [15, 5, 7]),
        ("(3x1-1)^2 + (x2-x3)^2", [0, 1, 2]),
    ],
)
def test_the_interval_holds_the_distance_to_a_singular_point(equation, counts):
    expected = Problem({"equations": [equation]}, line(3)).solve(counts).distance
    problem, mu = Problem({"equations": [equation, "x4", "x5"]}, line(5)), [*counts, 0, 0]
    solution, many = problem.solve(mu, time_limit=0.3), problem.solve_many([mu], time_limit=0.3)
    assert solution.lower_bound <= expected
    assert [solution.distance, many.distances[0]] == pytest.approx([expected] * 2, abs=1e-11)
    assert solution.complete or any("lies between" in note for note in solution.notes)


def test_a_coordinate_that_is_zero_at_one_point_and_else_negative_leaves_only_that_point():
    coordinates = ["a", "1-a", "b", "1-b", "-(a-1/2)^4 - (b-1/2)^4"]
    problem = Problem({"parameters": ["a", "b"], "coordinates": coordinates}, "discrete")
    solution = problem.solve([1, 0, 1, 0, 0], time_limit=0.3)
    assert solution.lower_bound <= 1 / 2
    assert solution.distance == pytest.approx(1 / 2, abs=1e-11)


def test_a_point_that_solves_the_equations_only_up_to_rounding_is_not_trusted():
    """The first factor has no real zero, so the distance is 1/2."""
    equations = ["((x1-1/3)^2 + (x2-1/3)^2 + 1/10^20)(x1 - 5/6)", "x4", "x5"]
    problem, mu = Problem({"equations": equations}, {"name": "discrete", "shape": [5]}), [1, 1, 1, 0, 0]
    solution = problem.solve(mu, time_limit=0.3)
    assert not solution.complete
    assert solution.distance >= 1 / 2 - 1e-11 or any("may be above" in note for note in solution.notes)
    assert not problem.solve_many([mu], time_limit=0.3).complete[0]
    assert problem.at_least([mu], 0.4)[0] != Comparison.NO


@pytest.mark.parametrize(
    ("counts", "power", "minimizers"),
    [([20, 8, 36, 8, 20], 1, 2), ([1, 7, 6, 7, 1], 1, 1), ([0, 1, 1, 1, 0], 2, 1)],
)
def test_shallow_and_flat_minima_of_equations_are_counted_as_on_the_curve(counts, power, minimizers):
    conics = ["3x2^2 = 8x1 x3", "3x4^2 = 8x3 x5", "4x3^2 = 9x2 x4"]
    binomial = {"equations": [*conics, "x2 x3 = 6x1 x4", "x3 x4 = 6x2 x5", "x2 x4 = 16x1 x5"]}
    solution = Problem(binomial, line(5, power)).solve(counts)
    assert (len(solution.minimizers), solution.continuum) == (minimizers, False)


def test_equations_that_only_touch_a_face_of_the_simplex_are_not_refused():
    equation, counts = "x1 + (x2 - x3)^2", [2, 2, 8, 17]
    expected = Problem({"equations": [equation]}, line(4)).solve(counts).distance
    solution = Problem({"equations": [equation, "x5"]}, line(5)).solve([*counts, 0], time_limit=0.3)
    assert solution.lower_bound <= expected <= solution.distance + 1e-12 <= expected + 1e-5
