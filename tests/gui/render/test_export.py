"""Real scenes from request to file, turned back into pixels or text by another program."""

import re
from dataclasses import replace

import numpy as np
import pytest

from tests.support.pictures import as_pdf, mismatches, pixels_of, text_of
from wassvar import load_scene
from wassvar.pictures.build import views_for
from wassvar.pictures.figure_input import FigureInput
from wassvar.pictures.looks import with_look
from wassvar.pictures.writers.page import Page
from wassvar.view import Appearance, Camera, Layer
from wassvar_gui.render.export import Request, draw_export

pytestmark = pytest.mark.usefixtures("qapp")

PAGE = Page(640, 480)
HOSTILE = ("<b>", "50% & up_", r"\input{x}")


def export(scene, path, view=None, page=PAGE):
    draw_export(FigureInput.of(scene), Request(path, view or views_for(scene)[0], page)).write()
    return path


def faults(scene, path, view=None):
    """The pixels within smooth parts at which a vector file differs from the PNG."""
    expected = pixels_of(export(scene, path.with_suffix(".png"), view))
    return mismatches(pixels_of(export(scene, path, view), PAGE.width, PAGE.height), expected)


@pytest.mark.parametrize("ending", ["svg", "pdf"])
def test_a_ball_through_the_independence_model_is_drawn_right_in_under_two_megabytes(tmp_path, ending):
    scene = replace(load_scene("independence"), appearance=Appearance(ball_radius=0.42))
    path = tmp_path / f"a.{ending}"
    assert faults(scene, path) < 10
    assert path.stat().st_size < 2_000_000
    assert not re.search(rb"<image|/Subtype\s*/Image", path.read_bytes())


def test_the_heat_map_in_tikz_is_drawn_right_well_within_the_default_memory(tmp_path):
    scene = replace(load_scene("independence"), appearance=Appearance(points=Layer(visible=False)))
    assert faults(scene, tmp_path / "a.tex") < 40  # its letters are TeX's
    used = re.search(r"(\d+) words of memory", (tmp_path / "typeset.log").read_text("latin-1"))
    assert int(used[1]) < 3_400_000  # of 5,000,000


@pytest.mark.parametrize("name", ["figure-triangle", "figure-graph", "figure-exploded"])
def test_a_figure_of_the_paper_is_the_same_in_svg_and_in_pixels(tmp_path, name):
    assert faults(load_scene(name), tmp_path / "a.svg") < 10


def test_the_map_is_exported_like_any_other_view(tmp_path):
    scene = load_scene("hardy-weinberg")
    scene = replace(scene, appearance=with_look(scene.appearance, "map"))
    assert faults(scene, tmp_path / "a.svg") < 10
    assert "tie line" in (tmp_path / "a.svg").read_text("utf-8")


def test_a_large_model_is_exported_with_its_final_answer(tmp_path):
    scene = load_scene("independence-2x3")
    hurried = FigureInput(scene, scene.problem.quick(scene.mu))
    request = Request(tmp_path / "a.svg", "plan", PAGE)
    assert not hurried.solution.complete
    assert draw_export(hurried, request) == draw_export(FigureInput.of(scene), request)


@pytest.mark.parametrize("ending", ["png", "svg"])
def test_the_carried_scene_draws_the_same_picture_again(tmp_path, ending):
    scene = replace(load_scene("hardy-weinberg"), camera=Camera(zoom=1.3), states=HOSTILE)
    for view in ("simplex", "parameters"):
        first = export(scene, tmp_path / f"a.{ending}", view)
        assert export(load_scene(first), tmp_path / f"b.{ending}").read_bytes() == first.read_bytes()


@pytest.mark.parametrize(("view", "ending"), [("simplex", "tex"), ("plan", "pdf"), ("bars", "pdf")])
def test_a_scenes_title_and_names_stay_text(tmp_path, view, ending):
    scene = replace(load_scene("finite-set"), title="\n\\input{x} 50% <b>")
    names = ("<b>", "5%&up", r"\input", "=1+1")[: scene.size]
    text = text_of(as_pdf(export(replace(scene, states=names), tmp_path / f"a.{ending}", view)))
    assert all(name in text.replace(" ", "") for name in names)


def test_a_transparent_png_has_the_solid_ones_picture(tmp_path):
    scene = load_scene("hardy-weinberg")
    solid = pixels_of(export(scene, tmp_path / "a.png"))
    clear = pixels_of(export(scene, tmp_path / "b.png", page=replace(PAGE, transparent=True)))
    alpha = clear[..., 3:] / 255
    assert alpha[0, 0] == 0
    assert np.percentile(np.abs(clear[..., :3] * alpha + 255 * (1 - alpha) - solid[..., :3]), 99) <= 2
