import math

import numpy as np
import pytest

from tests.support.transport import emd, generic_metric, hamming, line, rough_matrix, tidy_distribution
from wassvar.base.rationals import read_distribution
from wassvar.transport.distance import Transport
from wassvar.transport.metric import read_metric
from wassvar.transport.triangulation import triangulate

RNG = np.random.default_rng(0)
POINTS = np.random.default_rng(2).random((2, 24))
MATRICES = {
    "two bits": hamming(2, 2),
    "three bits": hamming(2, 2, 2),
    "4x4": hamming(4, 4),
    "squares": line(9, power=2),
    "generic 16": generic_metric(16, RNG),
    "rough 4": rough_matrix(4, RNG),
    "rough 12": rough_matrix(12, RNG),
    "six bits": hamming(*[2] * 6),
    "squares on 64": line(64, power=2),
    "floats on 24": np.hypot(*(POINTS[:, :, None] - POINTS[:, None])).tolist(),
    "rough 20": rough_matrix(20, RNG),
    "zero": [[0] * 7] * 7,
}


@pytest.mark.parametrize("matrix", MATRICES.values(), ids=MATRICES)
def test_distances_and_plans_agree_with_pot(matrix):
    rng, n = np.random.default_rng(1), len(matrix)
    transport, tolerance = Transport(read_metric(matrix)), 1e-13 * np.max(matrix)
    count = 30 if n <= 16 else 5
    for mu in (rng.dirichlet(np.ones(n)), tidy_distribution(n, rng), np.eye(n)[1]):
        nus = np.array(
            [mu, *rng.dirichlet(np.ones(n), count), *(tidy_distribution(n, rng) for _ in range(count))]
        )
        expected = [emd(matrix, mu, nu) for nu in nus]
        assert transport.distance(mu, nus) == pytest.approx(expected, abs=tolerance, rel=0)
        forms = transport.optimal_trees(mu, nus[:4]).potentials(transport.costs) * transport.metric.scale
        heights = forms[:, :n] @ nus.T + (forms[:, n:] @ mu)[:, None]
        assert np.diag(heights) == pytest.approx(expected[:4], abs=tolerance, rel=0)
        assert (heights <= np.add(expected, tolerance)).all()
        for nu, distance in zip(nus[::10], expected[::10], strict=True):
            plan = transport.plan(mu, nu)
            assert plan.min() >= 0
            assert np.allclose(plan.sum(axis=1), nu) and np.allclose(plan.sum(axis=0), mu)
            assert abs((plan * matrix).sum() - distance) <= tolerance


def test_on_many_states_a_plan_leaves_in_place_what_can_stay_and_obeys_a_tie_break():
    mu, nu = np.random.default_rng(0).dirichlet(np.ones(40), 2)
    metric = read_metric("line", 40)
    assert np.diag(Transport(metric).plan(mu, nu)) == pytest.approx(np.minimum(mu, nu))
    squares = line(40, power=2)
    assert (Transport(metric, squares).plan(mu, nu) * squares).sum() == pytest.approx(emd(squares, mu, nu))


def test_the_exact_distance_on_a_long_line_is_the_area_between_the_distribution_functions():
    mu, nu = read_distribution(range(1, 65)), read_distribution([math.comb(63, k) for k in range(64)])
    area = np.abs(np.cumsum(np.subtract(mu, nu))).sum()
    assert Transport(read_metric("line", 64)).exact_distance(mu, nu) == area


@pytest.mark.parametrize(
    ("shape", "count"), [((2, 3), 54), ((2, 2, 2), 38), ((3, 3), 534), ((2, 2, 2, 2), 990)]
)
def test_known_numbers_of_dual_vertices(shape, count):
    assert len(Transport(read_metric(hamming(*shape))).dual_vertices) == count


@pytest.mark.parametrize("name", ["two bits", "squares"])
def test_shape_is_kept_and_a_pole_gives_nan(name):
    transport, n = Transport(read_metric(MATRICES[name])), len(MATRICES[name])
    nus = np.full((2, 3, n), 1 / n)
    nus[1, 2, 0] = np.nan
    assert np.isnan(transport.distance(nus[0, 0], nus)).tolist() == [[False] * 3, [False, False, True]]
    assert transport.distance(nus[0, 0], nus[:0]).shape == (0, 3)


@pytest.mark.parametrize("name", ["two bits", "rough 4"])
def test_the_objective_of_a_support_is_that_of_its_cell(name):
    transport = Transport(read_metric(MATRICES[name]))
    for cell in triangulate(MATRICES[name]).cells:
        assert transport.objective(cell.support) == cell.objective
