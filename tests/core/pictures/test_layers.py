"""What the figure of the simplex shows is true. W is checked by a linear program of another library."""

from dataclasses import replace

import numpy as np
import pytest

from tests.support.figures import area, inputs_of, styled
from tests.support.transport import emd
from wassvar.pictures.highlight import Highlight
from wassvar.pictures.looks import with_layer, with_look
from wassvar.pictures.primitives.space import CORNERS, barycentric, embed
from wassvar.pictures.primitives.text import as_string
from wassvar.pictures.simplex.picture import simplex_figure
from wassvar.view import Layer


def distances(inputs, positions):
    nus = np.maximum(barycentric(positions.reshape(-1, 3), inputs.scene.size), 0)
    return np.array([emd(inputs.scene.metric.array, inputs.solution.mu_array, nu / nu.sum()) for nu in nus])


def volume(mesh):
    """Positive if the triangles face outwards."""
    return np.linalg.det(mesh.vertices[mesh.triangles]).sum() / 6


WHOLE_VOLUME = abs(np.linalg.det(CORNERS[4][1:] - CORNERS[4][0])) / 6


@pytest.mark.parametrize("name", ["independence", "abo", "leaving", "region"])
def test_the_heat_map_holds_w_and_starts_at_the_distance(name):
    inputs = inputs_of(name)
    figure = simplex_figure(inputs)
    (mesh,) = styled(figure, "model")
    assert mesh.values[::29] == pytest.approx(distances(inputs, mesh.vertices[::29]), abs=1e-9)
    assert figure.colour_bar.colour_map.low == inputs.solution.distance <= mesh.values.min() + 1e-12


def test_a_plane_is_meshed_finely_enough_to_show_its_least_w():
    inputs = inputs_of("plane")
    (mesh,) = styled(simplex_figure(inputs), "model")
    assert mesh.values.min() == pytest.approx(inputs.solution.distance)


@pytest.mark.parametrize("name", ["independence", "elliptic-cubic", "twisted-cubic", "squared-distance"])
def test_the_touching_face_is_at_the_distance_and_the_ball_within_it(name):
    inputs = inputs_of(name)
    figure = simplex_figure(inputs)
    faces = [lines.segments for lines in figure.lines if lines.style == "touching face"]
    assert len(faces) == len(inputs.solution.minimizers)
    assert distances(inputs, np.concatenate(faces)) == pytest.approx(inputs.solution.distance)
    assert distances(inputs, styled(figure, "ball edge")[0].segments).max() < inputs.solution.distance + 1e-9


def test_a_larger_ball_touches_nowhere_and_cuts_the_surface_at_its_radius():
    inputs = inputs_of("independence", ball_radius=0.45)
    figure = simplex_figure(inputs)
    assert not styled(figure, "touching face")
    assert distances(inputs, styled(figure, "ball cut")[0].segments[::5]) == pytest.approx(0.45, abs=0.01)


def test_a_whole_ball_leaves_the_simplex_and_faces_outwards():
    clipped, whole = (
        styled(simplex_figure(inputs_of("independence", ball_clipped=flag)), "ball")[0]
        for flag in (True, False)
    )
    assert barycentric(whole.vertices, 4).min() < -0.1 and barycentric(clipped.vertices, 4).min() > -1e-9
    assert volume(whole) > volume(clipped) > 0


def test_a_broken_tie_leaves_a_hollow_marker_near_the_loser():
    tied = simplex_figure(inputs_of("independence"))
    broken = simplex_figure(inputs_of("independence", mu=[10, 41, 39, 10]))
    (both,), (winner,), (loser,) = (
        styled(tied, "minimizer")[:1],
        styled(broken, "minimizer")[:1],
        styled(broken, "rival"),
    )
    assert (len(both.positions), len(winner.positions), loser.shape) == (2, 1, "ring")
    gaps = np.linalg.norm(both.positions[:, None] - [winner.positions[0], loser.positions[0]], axis=2)
    assert sorted(gaps.argmin(axis=0)) == [0, 1] and gaps.min(axis=0).max() < 0.05


def test_only_the_cells_of_the_minimizers_are_tinted():
    (tint,) = styled(simplex_figure(inputs_of("independence")), "winning cell")
    assert set(tint.cells.tolist()) == {9, 10, 18, 20} and tint.glass
    assert not styled(simplex_figure(inputs_of("independence", mu=[1, 1, 1, 1])), "winning cell")


def test_the_cells_fill_the_tetrahedron_until_they_explode():
    joined, apart = (
        styled(simplex_figure(inputs_of("independence", "cells", explode=share)), "cell")[0]
        for share in (0.0, 0.5)
    )
    assert len(set(joined.cells.tolist())) == 20
    assert volume(joined) == pytest.approx(WHOLE_VOLUME)
    assert volume(apart) < 0.5 * WHOLE_VOLUME


def test_the_last_figure_is_a_tetrahedron_with_all_four_corners_cut_off():
    inputs = inputs_of("figure-exploded", explode=0.0)
    (cells,) = styled(simplex_figure(inputs), "cell")
    assert len(set(cells.cells.tolist())) == 16
    assert barycentric(cells.vertices, 4).max(axis=0) == pytest.approx(1 - inputs.solution.mu_array[::-1])
    assert volume(cells) == pytest.approx(WHOLE_VOLUME * (1 - (inputs.solution.mu_array**3).sum()))


def test_a_curve_of_minimizers_is_drawn_from_end_to_end():
    figure = simplex_figure(inputs_of("continuum"))
    nus = barycentric(styled(figure, "minimizer set")[0].segments.reshape(-1, 3), 3)
    assert nus[:, 2] == pytest.approx(0.5)
    assert (nus[:, 0].min(), nus[:, 0].max()) == pytest.approx((0.1, 0.4))
    assert [face.segments.shape for face in styled(figure, "touching face")] == [(1, 2, 3)]
    assert not styled(figure, "minimizer patch")


@pytest.mark.parametrize("name", ["plane", "flat patch"])
def test_a_patch_of_minimizers_is_hatched(name):
    inputs = inputs_of(name)
    (strokes,) = styled(simplex_figure(inputs), "minimizer patch")
    assert len(strokes.segments) > 20
    assert distances(inputs, strokes.segments[::7]) == pytest.approx(inputs.solution.distance, abs=1e-5)


@pytest.mark.parametrize("name", ["isolated-point", "cusp", "cone", "one point"])
def test_a_singular_or_isolated_point_is_marked(name):
    (points,) = styled(simplex_figure(inputs_of(name)), "model point")
    assert points.positions == pytest.approx(np.zeros((1, 3)), abs=1e-9)


def test_a_smooth_curve_has_no_marked_point():
    assert not styled(simplex_figure(inputs_of("twisted-cubic")), "model point")


def test_a_solid_model_is_glass():
    assert styled(simplex_figure(inputs_of("solid")), "model")[0].glass


def test_a_piece_has_the_colour_of_its_cell():
    inputs = inputs_of("independence", "pieces")
    (mesh,) = styled(simplex_figure(inputs), "model")
    corners = mesh.vertices[mesh.triangles]
    large = np.array([area(triangle[None]) > 1e-5 for triangle in corners])
    nus = barycentric(corners[large].mean(axis=1), 4)
    labels = inputs.problem.triangulation.locate(inputs.solution.mu_array, nus) + 1
    assert mesh.colour[mesh.triangles[large, 0]] == pytest.approx(inputs.theme.cells(labels))


def test_a_selected_cell_is_outlined_and_named_in_a_look_without_labels():
    plain = inputs_of("independence")
    figure = simplex_figure(replace(plain, highlight=Highlight(selected_cell=7)))
    assert [as_string(label.text) for label in styled(figure, "cell label")] == ["7"]
    assert styled(figure, "marked piece") and styled(figure, "marked cell")
    assert not styled(simplex_figure(plain), "cell label")


def test_a_provisional_minimizer_is_hollow_and_not_called_optimal():
    inputs = inputs_of("hardy-weinberg")
    marker, label = styled(
        simplex_figure(replace(inputs, solution=replace(inputs.solution, complete=False))), "minimizer"
    )
    assert marker.colour == inputs.theme.background and as_string(label.text) == "ν?"
    assert marker.positions[0] == pytest.approx(embed(inputs.solution.minimizers[0].nu))


def test_a_change_of_look_forgets_the_ball_but_not_the_key():
    appearance = inputs_of("independence").scene.appearance
    for layer in ("ball", "key"):
        appearance = with_layer(appearance, layer, visible=False)
    changed = with_look(appearance, "pieces")
    assert (changed.ball, changed.key) == (Layer(), Layer(visible=False))
