"""The QPainter renderer, against pictures that are known and against a plain ray caster."""

from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtGui import QImage, QPainter

from tests.support.drawings import (
    BLACK,
    BLUE,
    FROM_ABOVE,
    GREEN,
    RED,
    WHITE,
    figure_of,
    grid,
    line_of_sight,
    sheet,
    tangle,
)
from tests.support.pictures import smooth_parts
from wassvar.pictures.primitives.camera import Projection
from wassvar.pictures.primitives.figure import ColourMap, Lines, Markers, Mesh
from wassvar.view import Camera
from wassvar_gui.render.qpainter.painter import paint_figure

pytestmark = pytest.mark.usefixtures("qapp")
SIDE = 200


def painted(figure, camera=FROM_ABOVE, quality="screen"):
    image = QImage(SIDE, SIDE, QImage.Format.Format_RGBA8888_Premultiplied)
    with QPainter(image) as painter:
        paint_figure(painter, figure, camera, (SIDE, SIDE), quality=quality)
    return np.array(image.constBits()).reshape(SIDE, SIDE, 4)[..., :3].astype(int)


def at(pixels, x, y):
    """The colour, from 0 to 1, of a point of a figure seen from above."""
    return pixels[int((1 - y) * SIDE / 2), int((1 + x) * SIDE / 2)] / 255


def cast_ray(figure, origin, direction):
    hits = []
    for mesh in figure.meshes:
        for a, b, c in mesh.vertices[mesh.triangles]:
            u, v, t = np.linalg.solve(np.c_[b - a, c - a, -direction], origin - a)
            if min(u, v, 1 - u - v) >= 0:
                hits.append((t, mesh))
    colour = np.array(figure.background[:3])
    for _, mesh in sorted(hits, key=lambda hit: -hit[0]):
        colour += mesh.opacity * (np.array(mesh.colour[:3]) - colour)
    return colour


@pytest.mark.parametrize("quality", ["draft", "screen", "print"])
@pytest.mark.parametrize("orthographic", [False, True])
def test_crossing_triangles_are_blended_as_a_ray_meets_them(quality, orthographic):
    random = np.random.default_rng(3)
    meshes = tuple(
        Mesh("part", random.uniform(-1, 1, (9, 3)), np.arange(9).reshape(3, 3), (*random.random(3), 1), alpha)
        for alpha in (1.0, 0.5, 0.3, 1.0, 0.8)
    )
    figure, camera = figure_of(meshes=meshes), Camera(zoom=1.4, pan=(0.1, -0.1), orthographic=orthographic)
    pixels, projection = painted(figure, camera, quality), Projection.of(figure, camera, (SIDE, SIDE))
    probes = random.permutation(np.argwhere(smooth_parts(pixels) & (pixels.min(axis=2) < 255)))[:120]
    assert len(probes) == 120
    for row, column in probes:
        expected = cast_ray(figure, *line_of_sight(projection, column + 0.5, row + 0.5))
        assert pixels[row, column] / 255 == pytest.approx(expected, abs=0.012)


@pytest.mark.parametrize("quality", ["draft", "screen", "print"])
@pytest.mark.parametrize("flat", [False, True])
def test_glass_shows_no_edge_between_its_triangles(quality, flat):
    pixels = painted(figure_of(flat=flat, meshes=(sheet(BLUE, lambda x, y: 0, 0.5, 17),)), quality=quality)
    inside = pixels[25:175, 25:175]
    assert np.abs(inside - (127, 127, 255)).max() <= 1


def test_a_line_is_hidden_behind_a_surface_and_seen_in_it():
    lines = (
        Lines("piercing", np.array([[[-0.7, 0.3, -0.5], [0.7, 0.3, 0.5]]]), BLACK, 4),
        Lines("lying", np.array([[[-0.7, 0.0, 0.0], [0.7, 0.0, 0.0]]]), BLUE, 4),
        Lines("beneath", np.array([[[-0.7, -0.3, -0.5], [0.7, -0.3, -0.5]]]), BLACK, 4, xray=0.5),
    )
    pixels = painted(figure_of(meshes=(sheet(RED, lambda x, y: 0, steps=5),), lines=lines))
    assert at(pixels, -0.05, 0.3) == pytest.approx(RED[:3])
    assert at(pixels, 0.05, 0.3) == pytest.approx(BLACK[:3])
    assert at(pixels, 0.2, 0.0) == pytest.approx(BLUE[:3])
    assert at(pixels, 0.2, -0.3) == pytest.approx((0.5, 0, 0), abs=0.01)


@pytest.mark.parametrize(("xray", "expected"), [(1.0, GREEN), (0.0, RED)])
def test_a_marker_behind_a_surface_shows_as_it_asks(xray, expected):
    marker = Markers("mu", np.array([[0.2, 0.2, -0.5]]), GREEN, xray=xray)
    pixels = painted(figure_of(meshes=(sheet(RED, lambda x, y: 0),), markers=(marker,)))
    assert at(pixels, 0.2, 0.2) == pytest.approx(expected[:3])


@pytest.mark.parametrize("quality", ["screen", "print"])
def test_a_flat_heat_map_follows_its_values_from_one_figure_to_the_next(quality):
    x, y, triangles = grid(12)
    greys = ColourMap(np.array([BLACK, WHITE]), -1.0, 1.0)
    mesh = Mesh("heat", np.c_[x, y, 0 * x], triangles, values=x, colour_map=greys)
    for values, expected in ((x, 0.75), (y, 0.3)):
        pixels = painted(figure_of(flat=True, meshes=(replace(mesh, values=values),)), quality=quality)
        assert at(pixels, 0.5, -0.4) == pytest.approx([expected] * 3, abs=0.015)


def test_a_draft_differs_from_a_print_only_at_edges():
    draft, fine = (painted(tangle(0.7), Camera(), quality) for quality in ("draft", "print"))
    assert np.abs(draft - fine)[smooth_parts(fine) & smooth_parts(draft)].max() <= 4


@pytest.mark.parametrize("camera", [Camera(zoom=200.0), Camera(zoom=0.05), Camera(pan=(50.0, 0.0))])
def test_an_extreme_camera_still_gives_a_picture(camera):
    pixels = painted(replace(tangle(), colour_bar=None), camera)
    assert (pixels.min() < 255) == (camera.pan[0] == 0)
