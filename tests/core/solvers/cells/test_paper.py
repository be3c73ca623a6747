"""The paper's two examples, cell by cell and under its own numbering."""

from math import sqrt

import numpy as np
import pytest

import wassvar
from tests.support.paper import SUPPORTS_3, SUPPORTS_4
from tests.support.paper_tables import ROWS, function


@pytest.fixture(scope="module")
def independence():
    return wassvar.load_scene("independence").problem


@pytest.mark.parametrize(("name", "supports"), [("hardy-weinberg", SUPPORTS_3), ("independence", SUPPORTS_4)])
def test_cells_have_the_papers_numbers(name, supports):
    scene = wassvar.load_scene(name)
    cells = scene.problem.solve(scene.mu).cells
    assert [(cell.label, cell.support) for cell in cells] == list(enumerate(supports, 1))


def test_hardy_weinberg_table():
    cells = wassvar.load_scene("hardy-weinberg").problem.solve(["1/2", "1/7", "5/14"]).cells
    table = [
        ((1 - sqrt(5 / 7)) / 2, 1 / 14 + sqrt(5 / 7) / 2),
        (1 - sqrt(5 / 14), 2 * sqrt(5 / 14) - 6 / 7),
        (sqrt(1 / 2), sqrt(2) - 8 / 7),
        (sqrt(1 / 2), sqrt(2) - 8 / 7),
        None,
        ((1 + sqrt(5 / 7)) / 2, -1 / 14 + sqrt(5 / 7) / 2),
    ]
    for cell, row in zip(cells, table, strict=True):
        if row is None:
            assert cell.minimum is None
        else:
            assert (cell.parameters[0], cell.minimum) == pytest.approx(row, abs=1e-13)


@pytest.mark.parametrize("label", ROWS)
def test_cell_minimum_is_the_least_feasible_candidate_of_its_row(independence, label):
    row = ROWS[label]
    objective, region = function(row.objective), function(f"[{', '.join(row.region)}]")
    candidates = list(zip(map(function, row.solutions), map(function, row.values), strict=True))
    feasible = 0
    for mu in np.random.default_rng(label).dirichlet(np.full(4, 0.6), 120):
        cell = independence.solve(mu).cells[label - 1]
        with np.errstate(invalid="ignore"):
            listed = [(point(0, 0, *mu), value(0, 0, *mu)) for point, value in candidates]
        values = [v for at, v in listed if all(x >= -1e-10 for x in [*region(*at, *mu), *at, 1 - max(at)])]
        assert (cell.minimum is not None) == bool(values)
        if values:
            feasible += 1
            assert cell.minimum == pytest.approx(min(values), abs=1e-10)
            assert objective(*cell.parameters, *mu) == pytest.approx(cell.minimum, abs=1e-11)
    assert feasible >= 3
