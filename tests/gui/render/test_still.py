"""Each format, turned back into pixels or text by another program."""

import re
import xml.etree.ElementTree as ElementTree
from dataclasses import replace

import numpy as np
import pytest
from pypdf import PdfReader

from tests.support.drawings import BLACK, BLUE, FROM_ABOVE, RED, figure_of, sheet, tangle
from tests.support.pictures import as_pdf, mismatches, pixels_of, text_of, write_figure
from wassvar import InputError, load_scene
from wassvar.pictures.primitives.figure import Label, Lines
from wassvar.pictures.primitives.text import plain
from wassvar.pictures.writers.page import Page
from wassvar.view import Camera

pytestmark = pytest.mark.usefixtures("qapp")

PAGE = Page(640, 480)
ASKEW = Camera(azimuth=30.0, elevation=35.0, zoom=0.8)
HOSTILE = ["<b>", "50% & up_", r"\input{x}", "=1+1", "]]></svg>", "}$#^~", '"&amp;"']
ODD = ["a\x00b\nc", "é ß ≠ μ₀₁ x² √ ą ½ ™ ν̂", "漢字 😀", "^^M \ufffe", "!` ?` -- ,, €£§°", "\u0301"]


def labelled(names):
    places = np.linspace(0.9, -0.9, len(names)).tolist()
    labels = (
        Label("state", plain(name), (0.0, y, 0.0), BLACK) for name, y in zip(names, places, strict=True)
    )
    return figure_of(flat=True, labels=tuple(labels))


@pytest.mark.parametrize(("ending", "surface_opacity"), [("svg", 0.6), ("pdf", 0.6), ("tex", 0.6)])
def test_a_vector_file_shows_what_the_pixels_show_where_ball_and_surface_cross(
    tmp_path, ending, surface_opacity
):
    figure = replace(tangle(surface_opacity), labels=(), colour_bar=None)
    expected = pixels_of(write_figure(tmp_path / "a.png", figure, ASKEW, PAGE))
    found = pixels_of(write_figure(tmp_path / f"a.{ending}", figure, ASKEW, PAGE), 640, 480)
    assert mismatches(found, expected) < 10


@pytest.mark.parametrize("ending", ["png", "svg", "pdf", "tex"])
def test_a_transparent_ground_leaves_glass_its_own_colour_and_opacity(tmp_path, ending):
    figure = figure_of(meshes=(sheet(BLUE, lambda x, y: x * y, 0.5, 20),))
    path = write_figure(tmp_path / f"a.{ending}", figure, FROM_ABOVE, Page(200, 200, transparent=True))
    pixels = pixels_of(path, 200, 200)
    assert pixels[5, 5, 3] == 0
    assert np.abs(pixels[25:175, 25:175] - (0, 0, 255, 127)).max() <= 2


def test_lines_and_labels_grow_with_a_png_and_its_edges_are_smooth(tmp_path):
    figure = replace(
        labelled(["Hardy–Weinberg"]),
        lines=(Lines("edge", np.array([[[-0.5, -0.5, 0.0], [0.5, -0.4, 0.0]]]), BLACK, 2.0),),
    )
    small, large = (
        1 - pixels_of(write_figure(tmp_path / "a.png", figure, Camera(), Page(side, side)))[..., 0] / 255
        for side in (500, 2000)
    )
    assert large[:1000].sum() == pytest.approx(16 * small[:250].sum(), rel=0.05)
    assert large[1000:].sum() == pytest.approx(16 * small[250:].sum(), rel=0.02)
    assert len(np.unique(large[1000:])) > 20


def test_a_png_may_be_8000_pixels_wide_and_no_wider(tmp_path):
    figure = figure_of(meshes=(sheet(RED, lambda x, y: 0),))
    pixels = pixels_of(write_figure(tmp_path / "a.png", figure, FROM_ABOVE, Page(8000, 200)))
    assert pixels.shape == (200, 8000, 4)
    assert pixels[100, 4000].tolist() == [255, 0, 0, 255]
    with pytest.raises(InputError, match="from 16 to 8000 pixels"):
        Page(8001, 200)


@pytest.mark.parametrize("ending", ["png", "svg"])
def test_a_picture_carries_its_scene(tmp_path, ending):
    scene = replace(load_scene("independence"), title=" ".join(HOSTILE) + " μ 😀", states=tuple(HOSTILE[:4]))
    scene = replace(scene, camera=ASKEW)
    assert load_scene(write_figure(tmp_path / f"a.{ending}", labelled(["a"]), ASKEW, PAGE, scene)) == scene


def test_names_stay_text_in_svg(tmp_path):
    scene = replace(load_scene("independence"), title="<script>\x01")
    path = write_figure(tmp_path / "a.svg", labelled(HOSTILE + ODD), Camera(), PAGE, scene)
    root = ElementTree.parse(path).getroot()
    assert {node.tag.partition("}")[2] for node in root.iter()} == {
        "svg",
        "title",
        "metadata",
        "rect",
        "text",
    }
    assert [node.text for node in root.findall("{*}text")][: len(HOSTILE)] == HOSTILE


def test_names_stay_text_in_pdf_and_nothing_is_a_bitmap(tmp_path):
    figure = replace(tangle(0.6), labels=labelled(HOSTILE).labels)
    path = write_figure(tmp_path / "a.pdf", figure, FROM_ABOVE, PAGE)
    (page,) = PdfReader(path, strict=True).pages
    assert not page.images
    assert (page.mediabox.width, page.mediabox.height) == pytest.approx((480, 360))
    assert set(HOSTILE) <= set(text_of(path).splitlines())


def test_names_stay_text_in_tikz(tmp_path):
    scene = replace(load_scene("independence"), title="a\n\\stop")
    path = write_figure(tmp_path / "a.tex", labelled(HOSTILE + ODD), Camera(), PAGE, scene)
    typeset = as_pdf(path)
    assert len(PdfReader(typeset).pages) == 1
    text = text_of(typeset).replace(" ", "")
    for name in ("<b>", "50%&up", r"\input{x}", "=1+1", "]]></svg>", "[U+6F22]"):
        assert name in text


def test_tikz_names_the_styles_that_it_uses(tmp_path):
    source = write_figure(tmp_path / "a.tex", tangle(), ASKEW, PAGE).read_text()
    defined = set(re.findall(r"(wv [\w ]+)/\.style", source))
    assert {"wv model", "wv ball", "wv ball edge", "wv mu", "wv state text"} <= defined
    assert set(re.findall(r"\[(wv [\w ]+)", source)) <= defined
