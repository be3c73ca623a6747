"""The face of the ball on which a point lies."""

import numpy as np
import pytest
from scipy.optimize import linprog

from tests.support.transport import emd, generic_metric, hamming, line, tidy_distribution
from wassvar.transport.distance import Transport
from wassvar.transport.faces import face_dimension, face_sentence
from wassvar.transport.metric import read_metric

BITS = ("00", "01", "10", "11")


def plan_between(matrix, mu, nu):
    metric = read_metric(matrix)
    return metric, Transport(metric).plan(np.divide(mu, sum(mu)), np.divide(nu, sum(nu)))


def dimension_by_linear_programs(matrix, mu, nu):
    """The face is spanned by the points (eᵢ − eⱼ) / dᵢⱼ that can have weight in (ν − μ) / W."""
    n = len(mu)
    points = np.array(
        [(np.eye(n)[i] - np.eye(n)[j]) / matrix[i][j] for i in range(n) for j in range(n) if i != j]
    )
    sums, point = np.vstack([points.T[1:], np.ones(len(points))]), [*(nu - mu)[1:] / emd(matrix, mu, nu), 1]
    used = [linprog(-weight, A_eq=sums, b_eq=point).fun < -1e-6 for weight in np.eye(len(points))]
    return np.linalg.matrix_rank(points[used], tol=1e-9) - 1


@pytest.mark.parametrize("seed", range(16))
def test_the_dimension_is_that_of_the_least_face_through_the_point(seed):
    rng = np.random.default_rng(seed)
    matrix = np.array([hamming(2, 2), line(5), hamming(2, 3), generic_metric(4, rng)][seed % 4], dtype=float)
    mu = tidy_distribution(len(matrix), rng) / 2 + 0.5 / len(matrix)
    nu = mu.copy()
    for mass in (0.04, 0.02, 0.01)[: 1 + seed // 4 % 3]:
        nu[rng.choice(len(mu), 2, replace=False)] += (mass, -mass)
    found = face_dimension(*plan_between(matrix.tolist(), mu, nu))
    assert found == dimension_by_linear_programs(matrix, mu, nu)


@pytest.mark.parametrize(
    ("nu", "sentence"),
    [
        ([5, 3, 4, 4], "a vertex: mass moves from 01 to 00"),
        ([5, 2, 4, 5], "an edge: mass moves from 01 to 00 and 11"),
        ([6, 3, 3, 4], "an edge: mass moves from 01 and 10 to 00"),
        ([3, 4, 4, 5], "a facet: mass moves from 00 to 11"),
        ([4, 4, 4, 4], ""),
    ],
)
def test_the_sentence_names_the_face_and_the_moves(nu, sentence):
    assert face_sentence(*plan_between(hamming(2, 2), [4] * 4, nu), BITS) == sentence


def test_a_cost_that_is_no_metric_has_moves_but_no_face():
    metric, plan = plan_between(line(3, power=2), [2, 2, 2], [3, 1, 2])
    assert face_dimension(metric, plan) is None
    assert face_sentence(metric, plan, "abc") == "mass moves from b to a"


def test_many_moves_are_counted():
    metric, plan = plan_between(hamming(16), [2] * 16, [1] * 8 + [3] * 8)
    assert face_sentence(metric, plan, "abcdefghijklmnop") == "a facet: mass moves from 8 states to 8 states"
