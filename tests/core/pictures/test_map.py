import gc
import weakref
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest

from tests.support.maps import atlas_of
from tests.support.pictures import as_pdf, pixels_of, text_of
from wassvar import Problem, load_scene
from wassvar.base.caches import clear_caches
from wassvar.maps.plane import Plane
from wassvar.pictures.build import build_figure, views_for
from wassvar.pictures.figure_input import FigureInput
from wassvar.pictures.layout.placement import overlay
from wassvar.pictures.looks import in_look, with_layer, with_look
from wassvar.pictures.map import words
from wassvar.pictures.map.colours import region_colours, tie_line_colour
from wassvar.pictures.map.drawing import placing
from wassvar.pictures.primitives.camera import Projection
from wassvar.pictures.primitives.space import embed
from wassvar.pictures.primitives.text import as_string, text_width
from wassvar.pictures.primitives.theme import DARK, LIGHT
from wassvar.pictures.writers.finishing import finished
from wassvar.pictures.writers.page import Page
from wassvar.view import Camera
from wassvar_gui.cli import main
from wassvar_gui.render.export import Request, draw_export


def mapped(name, **changes):
    scene = load_scene(name)
    scene = replace(scene, appearance=replace(with_look(scene.appearance, "map"), map_normal=None, **changes))
    return replace(FigureInput.of(scene), atlas=atlas_of(name))


def styles(figure):
    return {part.style for part in (*figure.meshes, *figure.lines, *figure.markers)}


def test_only_the_map_look_on_three_or_four_states_has_the_flat_picture():
    larger = load_scene("titanic")
    assert "map" in views_for(mapped("independence").scene)
    assert "map" not in views_for(load_scene("independence"))
    assert "map" not in views_for(replace(larger, appearance=with_look(larger.appearance, "map")))


@pytest.mark.parametrize("view", ["simplex", "map"])
def test_an_export_names_each_regions_formula_and_face(view):
    inputs = mapped("independence")
    legend = build_figure(view, finished(inputs)).legend
    rows = [(as_string(entry.text), "".join(map(as_string, entry.notes))) for entry in legend]
    assert ("F:  2(√μ2)(1 − √μ2) − μ1 − μ4", "edge μ3→μ1, μ3→μ4") in rows
    assert sum(bool(note) for _, note in rows) == len(inputs.atlas.regions)
    assert rows[0][0] == words.TIE_LINE


def test_the_map_by_distance_has_contours_and_a_colour_bar_that_marks_w():
    inputs = mapped("hardy-weinberg", map_colouring="distance")
    figure = build_figure("simplex", inputs)
    assert {"contour", "band 0", "tie line"} <= styles(figure) and "region a" not in styles(figure)
    assert figure.colour_bar.mark == inputs.solution.distance


def test_a_drag_along_the_plane_builds_none_of_the_map_again():
    inputs = mapped("independence")
    mu = tuple(Fraction(count, 10) for count in (3, 2, 4, 1))
    moved = replace(inputs, scene=replace(inputs.scene, mu=mu), solution=inputs.problem.solve(mu))
    before, after = (build_figure("map", s) for s in (inputs, moved))
    assert all(a is b for a, b in zip(before.meshes + before.lines, after.meshes + after.lines, strict=True))


def test_a_map_of_another_plane_has_no_letters_and_is_not_exported():
    inputs = replace(mapped("independence"), atlas=atlas_of("independence", (1, 0, 0, -1), stage=0))
    assert not [label for label in build_figure("map", inputs).labels if label.style == "region"]
    assert finished(inputs).atlas.plane == atlas_of("independence").plane


@pytest.mark.parametrize("theme", [LIGHT, DARK])
@pytest.mark.parametrize("name", ["independence", "finite-set"])
def test_each_region_has_a_colour_of_its_own(name, theme):
    colours = region_colours(atlas_of(name), theme)
    assert len(set(colours)) == len(colours)


@pytest.mark.parametrize("ending", ["png", "svg", "pdf", "tex"])
def test_each_format_shows_the_regions_and_the_tie_line(qapp, tmp_path, ending):
    inputs, page, path = mapped("independence"), Page(640, 480), tmp_path / f"map.{ending}"
    draw_export(inputs, Request(path, "map", page)).write()
    pixels, atlas = pixels_of(path, 640, 480), inputs.atlas
    projection = Projection.of(build_figure("map", finished(inputs)), Camera(), page.size)

    def colour_at(mu):
        x, y, _ = projection.project(placing(atlas.plane)(np.array(mu)))
        return pixels[int(y), int(x), :3] / 255

    inside = np.array([0.05, 0.58, 0.27, 0.1])
    expected = region_colours(atlas, LIGHT)[atlas.region_at(inside)]
    np.testing.assert_allclose(colour_at(inside), expected[:3], atol=0.02)
    np.testing.assert_allclose(colour_at([0.3, 0.3, 0.3, 0.1]), tie_line_colour(LIGHT)[:3], atol=0.1)
    if ending in ("pdf", "tex"):
        assert "tie line" in text_of(as_pdf(path))


def test_the_command_line_renders_the_map(qapp, tmp_path):
    assert main(["render", "hardy-weinberg", "--picture", "map", "-o", str(tmp_path / "map.svg")]) == 0
    assert "tie line" in (tmp_path / "map.svg").read_text(encoding="utf-8")


def test_the_likelihood_layer_marks_the_estimate_in_the_simplex_and_over_the_parameters():
    scene = load_scene("independence")
    scene = replace(scene, appearance=with_layer(scene.appearance, "likelihood", visible=True))
    inputs = finished(FigureInput.of(scene))
    for view, position in (("simplex", embed(np.full(4, 0.25))), ("parameters", (0.5, 0.5, 0.0))):
        (marker,) = [m for m in build_figure(view, inputs).markers if m.style == "likelihood"]
        np.testing.assert_allclose(marker.positions[0], position, atol=1e-9)


@pytest.mark.parametrize(
    ("normal", "text"),
    [
        ((0, 0, 0, 1), "μ₄ = 1/10"),
        ((1, 1, 1, 0), "μ₄ = 1/10"),
        ((2, 1, 1, 0), "μ₁ − μ₄ = 0"),
        ((0, 1, -11, 0), "μ₂ − 11μ₃ = −4"),
    ],
)
def test_a_plane_is_written_with_few_terms(normal, text):
    assert words.plane_text(Plane.through(load_scene("independence").mu, normal)) == text


def test_a_short_legend_fits_into_the_corner_beside_the_triangle():
    figure = build_figure("simplex", replace(mapped("hardy-weinberg"), standalone=True))
    projection = Projection.of(figure, Camera(), Page(800, 640, text_scale=1.2).size)
    left, apex, right = projection.project(embed(np.eye(3)))[:, :2]
    assert right[0] - left[0] > 0.7 * projection.size[0]
    for text in overlay(figure, projection).texts:
        if text.style == "key":
            side = np.interp(text.y, (apex[1], left[1]), (apex[0], left[0]))
            assert text.x + text.size * text_width(text.text) < side


def test_the_flat_map_of_a_triangle_is_exported_with_its_samples():
    scene = in_look(load_scene("loci"), "map")
    figure = build_figure("map", finished(FigureInput.of(scene), "map"))
    assert {"sample", "region a"} <= styles(figure)


def test_clearing_the_caches_frees_a_problem_that_was_mapped():
    scene = mapped("independence").scene
    problem = Problem(scene.model, scene.metric)
    build_figure("map", FigureInput(scene, problem.solve(scene.mu)))
    reference = weakref.ref(problem)
    del problem
    clear_caches()
    gc.collect()
    assert reference() is None
