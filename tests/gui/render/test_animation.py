"""The four motions, and their frames as a GIF."""

import io
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest
from PIL import Image, ImageSequence

from tests.support.pictures import pixels_of, write_figure
from wassvar import InputError, load_scene
from wassvar.pictures.build import build_figure
from wassvar.pictures.figure_input import FigureInput
from wassvar.pictures.writers.animation.motions import Film, Motion
from wassvar.pictures.writers.animation.palette import choose_palette, indexed
from wassvar.pictures.writers.finishing import finished
from wassvar.pictures.writers.page import Page
from wassvar.pictures.writers.progress import unwatched
from wassvar_gui.render.gif import gif_bytes

pytestmark = pytest.mark.usefixtures("qapp")
PAGE = Page(200, 150)


@pytest.fixture(scope="module")
def triangle():
    return FigureInput.of(load_scene("hardy-weinberg"))


def frames_of(film, page=PAGE):
    with Image.open(io.BytesIO(gif_bytes(film, page, unwatched))) as gif:
        assert gif.info["loop"] == 0
        return [np.asarray(frame.convert("RGBA")).astype(int) for frame in ImageSequence.Iterator(gif)]


def corners(figure, style):
    return np.concatenate(
        [mesh.vertices[mesh.triangles.ravel()] for mesh in figure.meshes if mesh.style == style]
    )


@pytest.mark.parametrize("kind", ["turntable", "ball", "explode", "mu"])
def test_each_frame_shows_its_moment(tmp_path, triangle, kind):
    inputs = FigureInput.of(load_scene("figure-exploded")) if kind == "turntable" else triangle
    film = Film(inputs, "simplex", Motion(kind, 4))
    frames = frames_of(film)
    stills = [pixels_of(write_figure(tmp_path / "a.png", *film.shot(share), PAGE)) for share in film.shares]
    errors = np.array([[np.abs(frame - still).mean() for still in stills] for frame in frames])
    assert errors.diagonal().max() < 1
    assert (errors.diagonal() < np.roll(errors, 1, axis=1).diagonal()).all()


def test_a_turntable_goes_once_round_in_even_steps():
    film = Film(FigureInput.of(load_scene("figure-exploded")), "simplex", Motion("turntable", 8))
    assert np.diff([film.shot(share)[1].azimuth for share in film.shares]) == pytest.approx([45] * 7)


def test_the_ball_grows_about_mu(triangle):
    film = Film(triangle, "simplex", Motion("ball"))
    small, large = (np.ptp(corners(film.shot(share)[0], "ball"), axis=0) for share in (0.1, 0.2))
    assert large == pytest.approx(2 * small)


def test_mu_goes_to_its_end_and_comes_back(triangle):
    end = (Fraction(1, 10), Fraction(1, 10), Fraction(4, 5))
    film = Film(triangle, "simplex", Motion("mu", 6, end))
    there = Film(FigureInput.of(replace(triangle.scene, mu=end)), "simplex", Motion("mu"))
    assert film.shares == pytest.approx([0, 0.25, 0.75, 1, 0.75, 0.25])
    assert corners(film.shot(1.0)[0], "ball") == pytest.approx(corners(there.shot(0.0)[0], "ball"))


def drawn(figure):
    """Every position in a figure."""
    arrays = [mesh.vertices for mesh in figure.meshes] + [lines.segments for lines in figure.lines]
    return [number for array in arrays for number in array.ravel().tolist()]


@pytest.mark.parametrize("view", ["sweep", "degrees", "test"])
@pytest.mark.parametrize("kind", ["mu", "constant"])
def test_a_frame_shows_what_a_still_of_its_scene_shows(view, kind):
    model = {"parameters": ["p"], "coordinates": ["p^2", "k p(1-p)", "(1-p)^2"]}
    constants = {"k": {"value": 2, "range": [1, 3]}}
    spec = {"wassvar": 2, "model": model, "metric": "discrete", "mu": [12, 3, 9], "constants": constants}
    scene = load_scene(spec)
    end = scene.with_mu([8, 8, 8]) if kind == "mu" else scene.with_constants(k=3)
    film = Film(finished(FigureInput.of(scene), view), view, Motion(kind))
    still = build_figure(view, finished(FigureInput.of(end), view))
    assert drawn(film.shot(1.0)[0]) == pytest.approx(drawn(still))


def test_a_transparent_film_leaves_no_trace_of_the_frame_before(triangle):
    frames = frames_of(Film(triangle, "simplex", Motion("explode", 4)), replace(PAGE, transparent=True))
    assert frames[0][0, 0, 3] == 0
    assert frames[2][..., 3].sum() < frames[0][..., 3].sum()
    assert np.array_equal(frames[1][..., 3], frames[3][..., 3])


def test_a_flat_picture_has_no_turntable(triangle):
    with pytest.raises(InputError, match="no animation 'turntable'; it has ball, explode, mu"):
        Film(triangle, "simplex", Motion("turntable"))


def test_the_palette_keeps_a_gradient_smooth_and_a_small_marker_red():
    rows, columns = np.mgrid[:200, :200]
    picture = np.stack([rows // 4, rows, columns], axis=2).astype(np.uint8)
    picture[:4, :4] = (255, 0, 0)
    palette = choose_palette([picture], np.full(3, 255.0))
    errors = palette[indexed(picture, palette)] - picture
    assert not errors[:4, :4].any()
    assert np.abs(errors.reshape(50, 4, 50, 4, 3).mean(axis=(1, 3))).mean() < 1.5
