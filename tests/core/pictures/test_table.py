"""The arrows of a table or a graph keep clear of each other and of the names."""

from itertools import combinations

import numpy as np
import pytest
import shapely

from tests.support.figures import inputs_of, styled
from wassvar import load_scene
from wassvar.pictures.primitives.theme import LIGHT
from wassvar.pictures.table.arrows import arrows
from wassvar.pictures.table.layout import edge_lines, layout_of
from wassvar.pictures.table.picture import table_figure


def shapes(mesh, count):
    """Each of the arrows of a mesh, as one polygon."""
    triangles = mesh.vertices[mesh.triangles][..., :2].reshape(count, -1, 3, 2)
    return [shapely.union_all(shapely.polygons(each)) for each in triangles]


@pytest.mark.parametrize(
    "moves",
    [
        [(13, 1), (13, 9), (15, 3), (11, 3), (14, 2)],
        [(0, 2), (0, 3), (1, 3), (1, 2), (7, 4), (7, 5)],
        [(12, 0), (12, 4), (8, 0), (8, 4), (13, 1), (13, 5), (9, 1), (9, 5)],
        [(4, 0), (6, 2), (7, 4)],
    ],
)
def test_arrows_that_share_a_row_or_a_column_do_not_touch(moves):
    layout = layout_of(load_scene("hair-and-eyes"), LIGHT)
    drawn = shapes(arrows(layout, dict.fromkeys(moves, 1.0), LIGHT.ink), len(moves))
    assert min(one.distance(other) for one, other in combinations(drawn, 2)) > 0
    assert min(shape.distance(shapely.multipoints(layout.centres)) for shape in drawn) > 0.19


def test_an_arrow_of_a_graph_replaces_its_edge_and_stops_short_of_a_name():
    layout = layout_of(inputs_of("many tosses").scene, LIGHT)
    assert not layout.is_grid and layout.centres[4, 0] == pytest.approx(layout.centres[3, 0])
    for move in ((3, 4), (4, 3)):
        top = arrows(layout, {move: 1.0}, LIGHT.ink).vertices[:, 1].max()
        assert top == pytest.approx(layout.centres[3, 1] - 0.9)
        assert len(edge_lines(layout, frozenset([move]), LIGHT)[0].segments) == 6
    figure = table_figure(inputs_of("many tosses"))
    (mesh,) = styled(figure, "move")
    middles = [middle for lines in styled(figure, "graph edge") for middle in lines.segments.mean(axis=1)]
    assert all(np.linalg.norm(mesh.vertices - middle, axis=1).min() > 0.3 for middle in middles)
