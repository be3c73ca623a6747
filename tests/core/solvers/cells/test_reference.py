"""The cell solver against answers that were computed elsewhere."""

import numpy as np
import pytest

from tests.support.models import assert_attained
from tests.support.reference import cases, problem_of

SMALL = [case for case in cases("distances") if len(case["scene"]["mu"]) <= 4]


def test_all_the_small_cases_are_here():
    assert len(SMALL) == 246


@pytest.mark.parametrize("name", dict.fromkeys(case["name"] for case in SMALL))
def test_distance_matches_the_global_solver(name):
    for case in (case for case in SMALL if case["name"] == name):
        problem = problem_of(case)
        solution = problem.solve(case["scene"]["mu"])
        assert solution.distance == pytest.approx(case["distance"], abs=2e-7 * problem.metric.scale)
        assert_attained(problem, solution)


@pytest.mark.parametrize("case", cases("exact"), ids=lambda case: case["name"])
def test_every_minimizer_is_found_and_no_other(case):
    solution = problem_of(case).solve(case["scene"]["mu"])
    assert solution.distance == pytest.approx(case["distance"], abs=1e-12)
    assert not solution.continuum
    found = [minimizer.nu.round(10).tolist() for minimizer in solution.minimizers]
    np.testing.assert_allclose(sorted(found), sorted(np.round(case["minimizers"], 10).tolist()), atol=1e-9)
