"""Facts that hold for every model, metric and μ, on seeded random ones."""

import pickle
from fractions import Fraction

import numpy as np
import pytest

from tests.support.models import (
    assert_attained,
    assert_unbeaten,
    random_implicit,
    random_parametrised,
    sample,
)
from tests.support.transport import emd, generic_metric, line, rough_matrix, tidy_distribution
from wassvar import InputError, Problem

KINDS = {
    "plane curve": (3, lambda rng: random_parametrised(3, 1, 5, rng)),
    "space curve": (4, lambda rng: random_parametrised(4, 1, 4, rng)),
    "region": (3, lambda rng: random_parametrised(3, 2, 2, rng)),
    "surface": (4, lambda rng: random_parametrised(4, 2, 2, rng)),
    "plane quartic": (3, lambda rng: random_implicit(3, 1, 4, rng)),
    "quadric": (4, lambda rng: random_implicit(4, 1, 2, rng)),
}


def random_case(kind, seed, metrics=(generic_metric, rough_matrix)):
    """A model that meets the simplex, a matrix, their problem, and the generator."""
    n, make = KINDS[kind]
    rng = np.random.default_rng([seed, len(kind)])
    while True:
        model, metric = make(rng), metrics[seed % len(metrics)](n, rng)
        try:
            return model, metric, Problem(model, metric), rng
        except InputError:
            continue


def some_distributions(n, rng):
    return [*rng.dirichlet(np.ones(n), 4), *(tidy_distribution(n, rng) for _ in range(3))]


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("kind", KINDS)
def test_no_sampled_point_beats_the_minimum_of_its_cell(kind, seed):
    *_, problem, rng = random_case(kind, seed)
    nus = sample(problem.model, rng)
    for mu in some_distributions(problem.size, rng):
        solution = problem.solve(mu)
        assert_attained(problem, solution)
        assert_unbeaten(problem, solution, nus)


@pytest.mark.parametrize("kind", ["plane curve", "space curve", "surface"])
def test_relabelling_the_states_relabels_the_minimizers(kind):
    model, metric, problem, rng = random_case(kind, 10)
    order = np.roll(np.arange(problem.size), 1)
    moved = Problem(
        {**model, "coordinates": [model["coordinates"][i] for i in order]},
        np.array(metric)[np.ix_(order, order)].tolist(),
    )
    for mu in some_distributions(problem.size, rng):
        first, second = problem.solve(mu), moved.solve(mu[order])
        assert second.distance == pytest.approx(first.distance, abs=1e-11 * problem.metric.scale)
        assert len(first.minimizers) == len(second.minimizers)
        for minimizer in first.minimizers:
            assert min(np.abs(m.nu - minimizer.nu[order]).max() for m in second.minimizers) < 1e-9


@pytest.mark.parametrize("factor", [Fraction(1, 10**9), 10**9])
@pytest.mark.parametrize("kind", ["space curve", "plane quartic", "quadric"])
def test_scaling_the_metric_scales_the_distance(kind, factor):
    model, metric, problem, rng = random_case(kind, 21)
    scaled = Problem(model, [[entry * factor for entry in row] for row in metric])
    for mu in some_distributions(problem.size, rng):
        first, second = problem.solve(mu), scaled.solve(mu)
        assert second.distance == pytest.approx(first.distance * float(factor), rel=1e-12, abs=0)
        assert len(first.minimizers) == len(second.minimizers)


@pytest.mark.parametrize("kind", KINDS)
def test_distance_is_1_lipschitz_in_mu_and_the_same_for_many_at_once(kind):
    _, metric, problem, rng = random_case(kind, 30, [generic_metric])
    mus = np.cumsum([rng.uniform(0, 1, problem.size), *rng.normal(0, 0.05, (40, problem.size))], axis=0) ** 2
    mus /= mus.sum(axis=1, keepdims=True)
    distances, close = problem.solve_many(mus).distances, 1e-10 * problem.metric.scale
    np.testing.assert_allclose(distances, [problem.solve(mu).distance for mu in mus], atol=close, rtol=0)
    for k in range(len(mus) - 1):
        assert abs(distances[k + 1] - distances[k]) <= emd(metric, mus[k], mus[k + 1]) + close


@pytest.mark.parametrize(
    ("parameters", "coordinates", "equations"),
    [
        (["p"], ["p^2", "2p(1-p)", "(1-p)^2"], ["x2^2 = 4 x1 x3"]),
        (["p", "q"], ["pq", "p(1-q)", "(1-p)q", "(1-p)(1-q)"], ["x1 x4 = x2 x3"]),
        (
            ["p"],
            ["p^3", "3p^2(1-p)", "3p(1-p)^2", "(1-p)^3"],
            ["x2^2 = 3 x1 x3", "x3^2 = 3 x2 x4", "x2 x3 = 9 x1 x4"],
        ),
    ],
)
def test_equations_and_parameters_give_one_answer(parameters, coordinates, equations):
    n, rng = len(coordinates), np.random.default_rng(0)
    for metric in (generic_metric(n, rng), line(n, 2)):
        parametrised = Problem({"parameters": parameters, "coordinates": coordinates}, metric)
        implicit = Problem({"equations": equations}, metric)
        for mu in some_distributions(n, rng):
            first, second = parametrised.solve(mu), implicit.solve(mu)
            assert second.distance == pytest.approx(first.distance, abs=1e-12 * implicit.metric.scale)
            assert first.continuum == second.continuum
            if not first.continuum:
                nus = [[m.nu for m in solution.minimizers] for solution in (first, second)]
                np.testing.assert_allclose(*nus, atol=1e-9)


def test_a_prepared_problem_survives_the_trip_to_another_process():
    *_, problem, _ = random_case("surface", 0)
    assert (
        pickle.loads(pickle.dumps(problem)).solve([1, 2, 3, 4]).distance
        == problem.solve([1, 2, 3, 4]).distance
    )
