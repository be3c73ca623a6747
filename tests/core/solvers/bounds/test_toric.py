from itertools import product

import numpy as np
import pytest

from tests.support.models import assert_attained, sample
from wassvar import Problem
from wassvar.models.reading import read_model_and_metric
from wassvar.solvers.bounds.charts.cover import cover
from wassvar.solvers.bounds.charts.form import ChartForm

pytestmark = pytest.mark.usefixtures("machine_code")

BITS = list(product((0, 1), repeat=3))
DESIGNS = {
    "Ising chain": [(i, j, k, (i ^ j) + (j ^ k)) for i, j, k in BITS],
    "uniform association": [(i, j, i * j) for i in range(3) for j in range(3)],
    "redundant": [(i, j, i * j, i + j) for i in range(2) for j in range(3)],
}


def log_linear(design):
    """Each parameter's odds raised to its statistic, with the denominators cleared."""
    tops = np.max(design, axis=0).tolist()
    names = "abcd"[: len(tops)]
    coordinates = [
        "*".join(f"{x}^{power}*(1-{x})^{top - power}" for x, power, top in zip(names, row, tops, strict=True))
        for row in design
    ]
    return {"parameters": list(names), "coordinates": coordinates}


def charts_of(design):
    model = read_model_and_metric(log_linear(design), "discrete")[0]
    return [ChartForm(model, chart) for chart in cover(model)]


def member(design, parameters):
    weights = np.prod((parameters / (1 - parameters)) ** np.array(design), axis=1)
    return weights / weights.sum()


@pytest.mark.parametrize("design", DESIGNS.values(), ids=DESIGNS)
def test_the_charts_of_a_log_linear_model_cover_it_and_give_back_its_parameters(design):
    charts = charts_of(design)
    for parameters in np.random.default_rng(0).uniform(0.02, 0.98, (20, len(design[0]))):
        located = [(chart, chart.locate(parameters)) for chart in charts]
        errors = [np.abs(c.images(point) - member(design, parameters)).max() for c, point in located]
        assert min(errors) < 1e-11
        chart, point = located[np.argmin(errors)]
        assert member(design, chart.parameters(point)) == pytest.approx(member(design, parameters))


@pytest.mark.parametrize("design", DESIGNS.values(), ids=DESIGNS)
def test_the_bound_closes_on_a_log_linear_model(design):
    problem, rng = Problem(log_linear(design), "line"), np.random.default_rng(0)
    solution = problem.solve(rng.integers(1, 100, len(design)))
    assert solution.complete
    assert_attained(problem, solution)
    values = problem.transport.distance(solution.mu_array, sample(problem.model, rng, 200))
    assert values.min() >= solution.distance - 1e-12


def test_a_face_of_a_log_linear_model_is_a_limit_only_if_no_parameters_give_it():
    problem = Problem(log_linear(DESIGNS["uniform association"]), "discrete")
    for mu, is_limit in (([1, 1, 1, 1, 0, 0, 1, 0, 0], False), ([1, 0, 0, 0, 0, 0, 0, 0, 1], True)):
        solution = problem.solve(mu)
        assert solution.distance == 0
        assert any("a limit of the model" in note for note in solution.notes) == is_limit
