import numpy as np
import pytest

from tests.support.transport import emd, generic_metric, hamming, line, rough_matrix, tidy_distribution
from wassvar.transport.distance import Transport
from wassvar.transport.metric import read_metric
from wassvar.transport.triangulation import triangulate

RNG = np.random.default_rng(0)
MATRICES = {
    "two bits": hamming(2, 2),
    "three bits": hamming(2, 2, 2),
    "4x4": hamming(4, 4),
    "squares": line(9, power=2),
    "generic 16": generic_metric(16, RNG),
    "rough 4": rough_matrix(4, RNG),
    "rough 12": rough_matrix(12, RNG),
    "zero": [[0] * 7] * 7,
}


@pytest.mark.parametrize("matrix", MATRICES.values(), ids=MATRICES)
def test_distances_and_plans_agree_with_pot(matrix):
    rng, n = np.random.default_rng(1), len(matrix)
    transport, tolerance = Transport(read_metric(matrix)), 1e-13 * np.max(matrix)
    for mu in (rng.dirichlet(np.ones(n)), tidy_distribution(n, rng), np.eye(n)[1]):
        nus = np.array([mu, *rng.dirichlet(np.ones(n), 30), *(tidy_distribution(n, rng) for _ in range(30))])
        expected = [emd(matrix, mu, nu) for nu in nus]
        assert transport.distance(mu, nus) == pytest.approx(expected, abs=tolerance, rel=0)
        for nu, distance in zip(nus[::10], expected[::10], strict=True):
            plan = transport.plan(mu, nu)
            assert plan.min() >= 0
            assert np.allclose(plan.sum(axis=1), nu) and np.allclose(plan.sum(axis=0), mu)
            assert abs((plan * matrix).sum() - distance) <= tolerance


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
