"""Meshes and cameras that are hard for the vector formats."""

from dataclasses import replace

import numpy as np
import pytest
from pypdf import PdfReader

from tests.support.drawings import BLACK, FROM_ABOVE, RED, WHITE, figure_of, grid, saddle, tangle
from tests.support.pictures import as_pdf, mismatches, pixels_of, write_figure
from wassvar.pictures.primitives.camera import Projection
from wassvar.pictures.primitives.figure import Markers
from wassvar.pictures.writers.page import Page
from wassvar.pictures.writers.screen.triangles import screen_triangles
from wassvar.pictures.writers.vector.patches import gather_patches
from wassvar.view import Camera

pytestmark = pytest.mark.usefixtures("qapp")

PAGE = Page(480, 360)
ASKEW = Camera(azimuth=30.0, elevation=35.0, zoom=0.8)


def faults(folder, figure, camera):
    expected = pixels_of(write_figure(folder / "a.png", figure, camera, PAGE))
    return mismatches(pixels_of(write_figure(folder / "a.svg", figure, camera, PAGE), 480, 360), expected)


def sheets_of(mesh, camera):
    figure = figure_of(meshes=(mesh,))
    return gather_patches(screen_triangles(figure, Projection.of(figure, camera, PAGE.size)))


def test_a_surface_is_one_sheet_whichever_way_round_its_triangles_run():
    mesh = saddle(steps=8)
    triangles = mesh.triangles.copy()
    triangles[::3] = triangles[::3, ::-1]
    assert len(sheets_of(replace(mesh, triangles=triangles), FROM_ABOVE)) == 1


def test_a_surface_that_is_covered_twice_falls_into_few_sheets_and_has_no_holes(tmp_path):
    one, other = saddle(steps=20), saddle(steps=23)
    both = {
        name: np.concatenate([getattr(one, name), getattr(other, name)])
        for name in ("vertices", "normals", "values")
    }
    mesh = replace(
        one, triangles=np.concatenate([one.triangles, other.triangles + len(one.vertices)]), **both
    )
    assert len(sheets_of(mesh, ASKEW)) < 20
    assert faults(tmp_path, figure_of(meshes=(mesh,)), ASKEW) < 10


@pytest.mark.parametrize("opacity", [1.0, 0.5])
def test_a_surface_that_passes_through_itself_hides_the_right_parts(tmp_path, opacity):
    s, y, triangles = grid(24)
    t = 1.7 * s
    nodal = np.c_[0.5 * (t**3 - t), y, 0.7 * (t**2 - 1)]
    mesh = replace(saddle(opacity), vertices=nodal, triangles=triangles, normals=None, values=s + 0.9)
    assert faults(tmp_path, figure_of(meshes=(mesh,)), Camera(azimuth=50.0, elevation=20.0)) < 10


def test_tikz_compiles_at_the_deepest_zoom(tmp_path):
    path = write_figure(tmp_path / "a.tex", tangle(), Camera(zoom=200.0), PAGE)
    assert len(PdfReader(as_pdf(path)).pages) == 1


def test_tikz_has_memory_for_a_crowd_of_points(tmp_path):
    places = np.random.default_rng(0).uniform(-0.5, 0.5, (5000, 3)) * (1, 1, 0)
    figure = figure_of(flat=True, markers=(Markers("model", places, RED, 12, outline=BLACK),))
    pixels = pixels_of(write_figure(tmp_path / "a.tex", figure, Camera(), PAGE), 480, 360) / 255
    assert np.median(pixels[120:240, 180:300], axis=(0, 1)) == pytest.approx(RED)
    assert pixels[20, 20] == pytest.approx(WHITE)
