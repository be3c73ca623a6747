from fractions import Fraction
from math import comb

import numpy as np
import pytest

from tests.support import paper
from tests.support.transport import (
    emd,
    generic_metric,
    hamming,
    line,
    plan_on,
    rough_matrix,
    tidy_distribution,
)
from wassvar.base.errors import InputError
from wassvar.transport.trees import default_label
from wassvar.transport.triangulation import triangulate


def supports(triangulation):
    return tuple(cell.support for cell in triangulation.cells)


def test_cells_are_the_primes_of_the_paper():
    assert set(supports(triangulate(paper.DISCRETE_3))) == set(paper.SUPPORTS_3)
    assert set(supports(triangulate(paper.HAMMING_2_BITS, paper.HAMMING_TIE_BREAK))) == set(paper.SUPPORTS_4)


def test_given_labels_set_the_order_unless_they_are_for_other_cells():
    labelled = triangulate(paper.HAMMING_2_BITS, paper.HAMMING_TIE_BREAK, paper.SUPPORTS_4)
    assert supports(labelled) == paper.SUPPORTS_4
    assert supports(triangulate(line(4), None, paper.SUPPORTS_4)) == supports(triangulate(line(4)))


@pytest.mark.parametrize(
    ("matrix", "coarse"),
    [
        (hamming(3), 6),
        (hamming(2, 2), 6),
        (line(4), 8),
        (hamming(4), 14),
        (hamming(2, 3), 54),
        (hamming(2, 2, 2), 38),
    ],
)
def test_known_numbers_of_cells(matrix, coarse):
    n, triangulation = len(matrix), triangulate(matrix)
    assert len(triangulation.coarse_cells) == coarse
    assert [default_label(s) for s in supports(triangulation)] == list(range(1, comb(2 * n - 2, n - 1) + 1))


def test_supermodular_weights_give_the_staircase():
    for cell in triangulate([[-i * j for j in range(4)] for i in range(4)]).cells:
        assert np.abs(np.diff(cell.support, axis=0)).sum(axis=1).tolist() == [1] * 6


def test_a_difference_far_below_rounding_outranks_the_tie_break():
    tiny = [[Fraction(entry, 10**40) for entry in row] for row in paper.HAMMING_TIE_BREAK]
    nudged = np.array(paper.HAMMING_2_BITS) + np.array(tiny)
    contrary = (-1000 * np.array(paper.HAMMING_TIE_BREAK)).tolist()
    assert set(supports(triangulate(nudged.tolist(), contrary))) == set(paper.SUPPORTS_4)


@pytest.mark.parametrize("seed", range(12))
def test_the_cell_of_a_point_gives_its_optimal_plan(seed):
    rng = np.random.default_rng(seed)
    n = 2 + seed % 4
    matrix = (generic_metric if seed % 3 == 0 else rough_matrix)(n, rng)
    triangulation = triangulate(matrix)
    for _ in range(20):
        mu, nu = tidy_distribution(n, rng), tidy_distribution(n, rng)
        index = triangulation.locate(mu, nu)
        plan, expected = plan_on(triangulation.cells[index], mu, nu), emd(matrix, mu, nu)
        assert plan.min() > -1e-15
        assert np.allclose(plan.sum(axis=1), nu) and np.allclose(plan.sum(axis=0), mu)
        assert (plan * matrix).sum() == pytest.approx(expected, abs=1e-8)
        assert triangulation.objectives[index] @ np.concatenate([nu, mu]) == pytest.approx(expected, abs=1e-8)


def test_each_flow_is_a_difference_of_two_sums():
    flows = triangulate(hamming(2, 3)).flows * np.repeat([1, -1], 6)
    assert np.abs(flows).max() == 1
    assert (flows.min(axis=2) * flows.max(axis=2) == 0).all()


@pytest.mark.parametrize(
    ("arguments", "cause"), [((line(9),), "8 states"), (([[0, 1]],), "square"), ((line(3), line(4)), "3×3")]
)
def test_bad_input_names_its_cause(arguments, cause):
    with pytest.raises(InputError, match=cause):
        triangulate(*arguments)
