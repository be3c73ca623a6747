import pickle

import numpy as np
import pytest

from wassvar import Problem

pytestmark = pytest.mark.usefixtures("machine_code")


def traced(parameters, coordinates, metric, mu):
    problem = Problem({"parameters": list(parameters), "coordinates": coordinates}, metric)
    solution = pickle.loads(pickle.dumps(problem.solve(mu)))
    assert solution.continuum
    return problem, solution, solution.details.minimizer_set()


def test_a_segment_of_minimizers_is_traced_once_from_end_to_end():
    # Under the discrete metric W is 1/2 just where neither of the first two masses falls below 1/4.
    coordinates = ["a", "1-a", "0", "0", "0"]
    _, solution, found = traced("a", coordinates, "discrete", [1, 1, 2, 0, 0])
    assert solution.distance == pytest.approx(1 / 2)
    firsts = found.segments[..., 0]
    assert (firsts.min(), firsts.max()) == pytest.approx((1 / 4, 3 / 4), abs=1e-3)
    assert np.abs(np.diff(firsts)).sum() == pytest.approx(1 / 2, abs=2e-3)
    assert found.parameter_segments[..., 0] == pytest.approx(firsts)


def test_a_closed_curve_of_minimizers_is_traced_all_the_way_round():
    ring = "((a-1/2)^2+(b-1/2)^2-1/16)^2"
    coordinates = ["a/4", "b/4", "c/4", f"1/10+{ring}+c/10", f"9/10-a/4-b/4-7c/20-{ring}"]
    metric = np.zeros((5, 5), dtype=int)
    metric[3], metric[:, 3], metric[3, 3] = 1, 1, 0  # W is the mass of state 3
    problem, solution, found = traced("abc", coordinates, metric.tolist(), [1, 1, 1, 0, 1])
    values = problem.transport.distance(solution.mu_array, found.segments)
    assert values == pytest.approx(1 / 10, abs=1e-11)
    length = np.linalg.norm(np.diff(found.parameter_segments, axis=1), axis=2).sum()
    assert length == pytest.approx(np.pi / 2, rel=0.03)


def test_a_patch_of_minimizers_is_not_drawn_as_a_curve():
    assert traced([["a", "b"]], ["a", "b", "1-a-b", "0", "0"], "discrete", [1, 1, 1, 3, 0])[2] is None
