"""Every picture of every kind of scene keeps the rules that the renderers rely on."""

from dataclasses import replace

import numpy as np
import pytest

from tests.support.figures import ODD_SCENES, inputs_of, shot
from wassvar.files.examples import example_groups
from wassvar.pictures.build import build_figure, views_for
from wassvar.pictures.highlight import Highlight
from wassvar.pictures.layout.placement import overlay
from wassvar.pictures.looks import LAYERS
from wassvar.pictures.primitives.theme import DARK
from wassvar.view import Layer


def check_pictures(inputs):
    for view in views_for(inputs.scene):
        figure, projection = shot(view, inputs)
        for mesh in figure.meshes:
            assert len(mesh.triangles) and mesh.triangles.max() < len(mesh.vertices)
            assert np.isfinite(mesh.vertices).all()
            assert mesh.normals is None or mesh.normals.shape == mesh.vertices.shape
            assert np.abs(mesh.vertex_colours() - 0.5).max() <= 0.5 + 1e-9
        for lines in figure.lines:
            assert len(lines.segments) and lines.segments.shape[1:] == (2, 3)
            assert np.isfinite(lines.segments).all()
            assert np.shape(lines.colour) in ((4,), (len(lines.segments), 4))
        for markers in figure.markers:
            assert len(markers.positions) and np.isfinite(markers.positions).all()
        assert np.isfinite([(text.x, text.y) for text in overlay(figure, projection).texts]).all()


@pytest.mark.parametrize("name", [*example_groups(), *ODD_SCENES])
def test_every_picture_is_well_formed_in_every_look(name):
    check_pictures(inputs_of(name))
    for look in ("pieces", "cells"):
        inputs = inputs_of(name, look, graph=True, ball_radius=0.3, truncated=True)
        pointed = inputs.solution.minimizers[0]
        parameters = None if pointed.parameters is None else tuple(pointed.parameters)
        highlight = Highlight(1, 2, tuple(pointed.nu), parameters, minimizer=5)
        check_pictures(replace(inputs, theme=DARK, draft=True, highlight=highlight))


@pytest.mark.parametrize("look", ["distance", "pieces", "cells"])
@pytest.mark.parametrize(
    ("name", "mu"),
    [
        ("independence", [1, 0, 0, 0]),
        ("independence", [0, 1, 1, 0]),
        ("independence", [0, 1, 2, 3]),
        ("independence", [1, 1, 1, 1]),
        ("hardy-weinberg", [0, 1, 0]),
        ("hardy-weinberg", [1, 2, 1]),
        ("region", [3, 3, 3]),
    ],
)
def test_mu_on_the_boundary_or_the_model_is_drawn(name, mu, look):
    check_pictures(inputs_of(name, look, mu, ball_clipped=False))


def test_nothing_is_left_with_every_layer_off():
    figure = build_figure("simplex", inputs_of("independence", **dict.fromkeys(LAYERS, Layer(False))))
    assert not (figure.meshes or figure.lines or figure.markers or figure.labels or figure.colour_bar)


def test_the_main_picture_comes_first():
    assert views_for(inputs_of("independence").scene)[0] == "simplex"
    assert views_for(inputs_of("figure-graph").scene)[0] == "parameters"
    assert "simplex" not in views_for(inputs_of("titanic").scene)
