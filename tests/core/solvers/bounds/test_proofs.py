"""Each kind of bound against points sampled where it is claimed to hold."""

import numpy as np
import pytest
from scipy.optimize import linprog

from tests.support.transport import generic_metric
from wassvar import Problem
from wassvar.solvers.bounds.basins import basin_of
from wassvar.solvers.bounds.boxes import Boxes, Enclosure
from wassvar.solvers.bounds.charts import cover
from wassvar.solvers.bounds.descent import appraise, descend
from wassvar.solvers.bounds.linear import solve_linearised
from wassvar.solvers.bounds.objective import objective_for

MODELS = {
    "polynomial": {"family": "independence", "shape": [2, 3]},
    "rational": {"parameters": ["a", "b", "c"], "coordinates": ["1", "a", "b^2", "c", "abc", "a^3+c"]},
    "leaving": {"parameters": ["a", "b", "c"], "coordinates": ["a^2+b-1/2", "a", "b", "c-ab", "1", "bc"]},
}


def prepare(name, rng):
    problem = Problem(MODELS[name], generic_metric(6, rng))
    (chart,) = cover(problem.model)
    return problem, chart


@pytest.mark.parametrize("name", MODELS)
def test_no_point_of_a_box_is_below_its_bound_and_small_boxes_lose_little(name):
    rng = np.random.default_rng(0)
    problem, chart = prepare(name, rng)
    objective = objective_for(problem.transport, rng.dirichlet(np.ones(6)))
    boxes = Boxes.cube(chart)
    for _ in range(3):
        boxes = boxes[rng.permutation(len(boxes))[:8]].split(128)
        limits = boxes.lows, boxes.lows + boxes.widths
        vertices = solve_linearised(chart, objective.forms, boxes.guesses, limits, 0.2)
        bounds = Enclosure.of(chart, boxes, vertices.lagrangians()).bounds()
        shares = np.clip(rng.uniform(-0.3, 1.3, (60, 1, 3)), 0, 1)
        points = np.concatenate([boxes.lows + shares * boxes.widths, vertices.points[None]])
        least = appraise(objective, chart, points.reshape(-1, 3)).values.reshape(61, -1).min(axis=0)
        assert (bounds <= least).all()
    assert np.median((least - bounds)[np.isfinite(least)]) < 1e-3


def test_the_small_programs_agree_with_a_general_solver():
    rng = np.random.default_rng(1)
    model = {
        "parameters": ["a", "b"],
        "coordinates": ["(2a-b)/4", "b/4", "(2-2a)/4", "(b+a-1)/4", "(3-a-b)/4"],
    }
    problem = Problem(model, generic_metric(5, rng))
    (chart,) = cover(problem.model)
    objective = objective_for(problem.transport, rng.dirichlet(np.ones(5)))
    boxes = Boxes.cube(chart).split(16)
    lows, highs = boxes.lows + 0.01, boxes.lows + boxes.widths - 0.01
    vertices = solve_linearised(chart, objective.forms, boxes.guesses, (lows, highs), 0.3)
    origin, *corners = problem.model.evaluate(np.array([[0, 0], [1, 0], [0, 1]]))
    rows = np.vstack([objective.forms, -np.eye(5)])
    table = np.column_stack([rows @ (corners - origin).T, np.repeat([-1, 0], [len(objective.forms), 5])])
    results = [
        linprog([0, 0, 1], table, -rows @ origin, bounds=[*zip(low, high, strict=True), (None, None)])
        for low, high in zip(lows, highs, strict=True)
    ]
    assert {result.success for result in results} == {True, False}
    nus = chart.evaluate(vertices.points)
    for result, nu, lagrangian in zip(results, nus, vertices.lagrangians(), strict=True):
        if result.success:
            assert (objective.forms @ nu).max() == pytest.approx(result.fun, abs=1e-9)
        else:
            assert lagrangian @ nu > 2


@pytest.mark.parametrize("name", MODELS)
def test_a_basin_holds_no_point_as_good_as_its_centre(name):
    rng = np.random.default_rng(2)
    problem, chart = prepare(name, rng)
    proved = 0
    for mu in rng.dirichlet(np.ones(6), 12):
        objective = objective_for(problem.transport, mu)
        minimum = descend(objective, appraise(objective, chart, rng.random((50, 3))).lowest(1), 12)
        if basin := basin_of(minimum):
            proved += 1
            steps = rng.normal(size=(2000, 3))
            steps *= np.geomspace(2e-4, basin.radius, 2000)[:, None] / np.linalg.norm(steps, axis=1)[:, None]
            points = minimum.points + steps
            points = points[((points >= 0) & (points <= 1)).all(axis=1)]
            assert appraise(objective, chart, points).values.min() > minimum.values[0] > basin.bound
    assert proved >= 8


def test_a_basin_stops_short_of_a_second_minimizer():
    """Near (1, 2, 1)/4 the two minimizers of a symmetric μ are close together."""
    problem = Problem(
        {"parameters": ["p"], "coordinates": ["p^2", "p(1-p)", "p(1-p)", "(1-p)^2", "0"]}, "discrete"
    )
    (chart,) = cover(problem.model)
    objective = objective_for(problem.transport, np.array([0.26, 0.24, 0.24, 0.26, 0]))
    minimum = descend(objective, appraise(objective, chart, np.array([[0.52]])), 12)
    assert minimum.points[0, 0] == pytest.approx(0.26**0.5)
    assert 0 < basin_of(minimum).radius < 2 * 0.26**0.5 - 1
