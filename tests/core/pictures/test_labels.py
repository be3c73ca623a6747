"""Labels stay in the view and off each other."""

from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest
import shapely

from tests.support.figures import inputs_of, shot
from wassvar.files.examples import example_groups
from wassvar.pictures.build import build_figure, views_for
from wassvar.pictures.layout.labels import LINE_HEIGHT, place_labels
from wassvar.pictures.layout.placement import overlay
from wassvar.pictures.primitives.camera import Projection
from wassvar.pictures.primitives.figure import Figure, Frame, Label, Markers, Mesh
from wassvar.pictures.primitives.space import CORNERS
from wassvar.pictures.primitives.text import as_string, plain, text_width
from wassvar.view import Camera

BLACK = (0.0, 0.0, 0.0, 1.0)
SQUARE = Figure(Frame((-1.0, -1.0, 0.0), (1.0, 1.0, 0.0)), BLACK, BLACK)


def box(text):
    """Left, top, right and bottom, less the air around the letters."""
    width, height = text_width(text.text) * text.size, LINE_HEIGHT * text.size
    left, top = text.x - text.anchor[0] * width, text.y - text.anchor[1] * height
    return left + 0.5, top + 0.15 * height, left + width - 0.5, top + 0.85 * height


def overlap(one, other):
    return one[0] < other[2] and other[0] < one[2] and one[1] < other[3] and other[1] < one[3]


def placed(figure, camera=None):
    return place_labels(figure, Projection.of(figure, camera or Camera(), (200, 200)))


@pytest.mark.parametrize("name", example_groups())
def test_the_text_of_an_example_is_whole_and_does_not_collide(name):
    for look in (None, "pieces", "cells"):
        inputs = inputs_of(name, look)
        for view in views_for(inputs.scene):
            texts = [text for text in overlay(*shot(view, inputs)).texts if not text.angle]
            for text in texts:
                left, top, right, bottom = box(text)
                assert 0 <= left < right <= 640 and 0 <= top < bottom <= 480, (look, view, text)
            for one, other in combinations(texts, 2):
                assert not overlap(box(one), box(other)), (look, view, one, other)


def test_a_dodging_label_leaves_the_side_that_a_marker_takes():
    label = Label("a", plain("a"), (0.0, 0.0, 0.0), BLACK, away_from=(-1.0, 0.0, 0.0), dodging=True)
    obstacle = Markers("b", np.array([(0.12, 0.0, 0.0)]), BLACK, 14.0)
    (free,), (turned,) = (
        placed(replace(SQUARE, labels=(label,))),
        placed(replace(SQUARE, labels=(label,), markers=(obstacle,))),
    )
    assert overlap(box(free), (107, 95, 117, 105)) and not overlap(box(turned), (107, 95, 117, 105))


def test_an_optional_label_gives_way_to_a_fixed_one():
    labels = (
        Label("a", plain("a"), (0, 0, 0), BLACK, optional=True),
        Label("b", plain("b"), (0, 0, 0), BLACK),
    )
    assert [text.style for text in placed(replace(SQUARE, labels=labels))] == ["b"]


def test_a_label_shrinks_to_its_room_and_then_goes():
    labels = tuple(
        Label("a", plain("0000"), (0, 0, 0), BLACK, 12.0, room=(room, 1.0)) for room in (1, 0.25, 0.1)
    )
    whole, shrunk = placed(replace(SQUARE, labels=labels))
    assert whole.size == 12 and text_width(shrunk.text) * shrunk.size == pytest.approx(25)


def test_a_label_goes_when_its_piece_is_hidden_or_seen_edge_on():
    label = Label("a", plain("a"), (0, 0, 0), BLACK, places=np.zeros((1, 3, 3)), area=(0.5, 0.0, 0.0))
    wall = Mesh("wall", np.array([(0.5, -1, -1), (0.5, 1, -1), (0.5, 0, 1)]), np.array([(0, 1, 2)]))
    figure = Figure(Frame((-1, -1, -1), (1, 1, 1), flat=False), BLACK, BLACK, (wall,), labels=(label,))
    assert [len(placed(figure, Camera(azimuth, 0))) for azimuth in (0, 90, 180)] == [0, 0, 1]


def test_long_names_give_way_to_initials_in_a_narrow_plan():
    wide, narrow = (
        {as_string(text.text) for text in overlay(*shot("plan", inputs_of("titanic"), size)).texts}
        for size in ((640, 480), (330, 200))
    )
    assert "Survived Adult Female" in wide - narrow and "SAF" in narrow


def test_a_colour_bar_of_tiny_values_takes_out_a_power_of_ten():
    texts = [
        text for text in overlay(*shot("simplex", inputs_of("tiny costs"))).texts if text.style == "tick"
    ]
    assert as_string(texts[0].text) == "×10−10"
    assert all(1 <= float(as_string(text.text)) < 10 and box(text)[2] < 640 for text in texts[1:])


@pytest.mark.parametrize("elevation", [-25.0, 14.0, 25.0])
def test_names_of_several_rows_stay_whole_in_the_view(elevation):
    inputs = inputs_of("independence")
    names = ("one two three four five", "50% & up_", "Rejected female applicants", "Admitted male applicants")
    inputs = replace(inputs, scene=replace(inputs.scene, states=names))
    figure = shot("simplex", inputs)[0]
    for azimuth in range(0, 360, 30):
        projection = Projection.of(figure, Camera(azimuth, elevation), (640, 480))
        rows = [text for text in place_labels(figure, projection) if text.style == "state"]
        assert " ".join(as_string(row.text) for row in rows) == " ".join(names) and len(rows) == 10
        assert all(
            left >= 0 and top >= 0 and right <= 640 and low <= 480 for left, top, right, low in map(box, rows)
        )


def test_a_narrow_view_names_the_states_by_their_initials():
    texts = place_labels(*shot("simplex", inputs_of("berkeley"), (330, 200)))
    assert [as_string(text.text) for text in texts if text.style == "state"] == ["AM", "AF", "RM", "RF"]


@pytest.mark.parametrize("size", [(300, 300), (360, 700), (468, 450), (468, 900), (520, 420), (640, 480)])
def test_the_colour_bar_and_its_text_stay_clear_of_the_triangle(size):
    figure = build_figure("simplex", inputs_of("hardy-weinberg"))
    projection = Projection.of(figure, Camera(), size)
    placed, triangle = overlay(figure, projection), shapely.Polygon(projection.project(CORNERS[3])[:, :2])
    x, y, width, height = placed.gradients[0].box
    boxes = [box(text) for text in placed.texts if text.style in ("key", "tick") and text.x > size[0] / 2]
    assert len(boxes) > 3 and min(top for _, top, _, _ in boxes) > 0
    assert all(triangle.distance(shapely.box(*each)) > 4 for each in [*boxes, (x, y, x + width, y + height)])


def test_the_value_under_the_colour_bar_stays_out_of_the_square_of_parameters():
    figure, projection = shot("parameters", inputs_of("independence", mu=[65, 55, 62, 18]), (600, 700))
    edge = projection.pixel(figure.frame.high)[0]
    keys = [text for text in overlay(figure, projection).texts if text.style == "key"]
    assert any("0.0882" in as_string(text.text) for text in keys)
    assert min(box(text)[0] for text in keys) > edge


def test_the_colour_bar_gives_a_provisional_distance_as_a_bound():
    inputs = inputs_of("independence")
    for complete, value in ((True, "W = 0.265"), (False, "W ≤ 0.265")):
        shown = replace(inputs, solution=replace(inputs.solution, complete=complete))
        assert value in [as_string(text.text) for text in overlay(*shot("simplex", shown)).texts]
