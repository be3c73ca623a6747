"""The pieces and their borders, against the triangulation's own test of where a point lies."""

import numpy as np
import pytest

from tests.support.figures import area, inputs_of
from wassvar.pictures.primitives.cutting import clip_segments, clip_triangles, level_lines
from wassvar.pictures.relief.sampling import relief_of

SURFACES = [("independence", None), ("independence", [5, 1, 2, 7]), ("abo", [1, 2, 3, 2]), ("cone", None)]


def least_flows(inputs, labels, nus):
    """The least mass in each cell's plan at its ν: negative outside the cell."""
    margins = np.hstack([nus, np.broadcast_to(inputs.solution.mu_array, nus.shape)])
    return np.einsum("pek,pk->pe", inputs.problem.triangulation.flows[labels - 1], margins).min(axis=1)


@pytest.mark.parametrize(("name", "mu"), SURFACES)
def test_patches_lie_in_their_cells_and_cover_the_surface_once(name, mu):
    inputs = inputs_of(name, mu=mu)
    relief = relief_of(inputs)
    corners, mesh = relief.patches.corners[..., :4], relief.shape.mesh
    assert least_flows(inputs, relief.patches.labels.repeat(3), corners.reshape(-1, 4)).min() > -1e-6
    assert area(corners) == pytest.approx(area(mesh.nus[mesh.triangles]), rel=1e-5)


@pytest.mark.parametrize(("name", "mu"), SURFACES)
def test_a_border_lies_in_the_cells_on_both_sides(name, mu):
    inputs = inputs_of(name, mu=mu)
    borders = relief_of(inputs).borders
    assert len(borders.ends) > 20
    for labels in borders.labels.T:
        assert least_flows(inputs, labels.repeat(2), borders.ends[..., :4].reshape(-1, 4)).min() > -1e-6


def test_a_border_is_a_crease_just_where_the_formula_for_w_changes():
    inputs = inputs_of("independence")
    borders, objectives = relief_of(inputs).borders, inputs.problem.triangulation.objectives
    one, other = objectives[borders.labels.T - 1]
    assert (borders.creases == (np.ptp((one - other)[:, :4], axis=1) > 0)).all()
    assert borders.creases.any() and not borders.creases.all()


def test_the_pieces_are_the_cells_that_the_solver_finds_feasible():
    inputs = inputs_of("independence", mu=[5, 1, 2, 7])
    feasible = {cell.label for cell in inputs.solution.cells if cell.minimum is not None}
    assert set(relief_of(inputs).patches.labels.tolist()) == feasible


def test_the_curve_of_the_first_figure_meets_five_of_the_six_cells():
    assert set(relief_of(inputs_of("figure-triangle")).arcs.labels.tolist()) == {1, 2, 3, 4, 6}


def test_clipping_leaves_the_hexagon_of_a_triangle():
    corners, owners = clip_triangles(np.eye(3)[None], (2 / 3 - np.eye(3))[None])
    assert area(corners) == pytest.approx(2 / 3 * area(np.eye(3)[None]))
    assert corners.max() == pytest.approx(2 / 3) and not owners.any()


def test_a_segment_is_cut_at_both_ends_or_dropped():
    ends = np.array([[(1, 0), (0, 1)], [(1, 0), (0.9, 0.1)]], dtype=float)
    left, kept = clip_segments(ends, np.array([0.75 - np.eye(2)] * 2))
    assert kept.tolist() == [True, False]
    assert left[0] == pytest.approx(np.array([(0.75, 0.25), (0.25, 0.75)]))


def test_level_lines_lie_on_their_levels():
    segments, rows = level_lines(
        np.eye(3), np.array([(0, 1, 2)]), np.eye(3)[0] - np.array([[0.2], [2], [0.7]])
    )
    assert rows.tolist() == [0, 2]
    assert segments[..., 0] == pytest.approx(np.array([(0.2, 0.2), (0.7, 0.7)]))
