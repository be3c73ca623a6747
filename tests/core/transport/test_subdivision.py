from collections import Counter

import numpy as np
import pytest

from tests.support import paper
from tests.support.transport import plan_on, rough_matrix
from wassvar.transport.subdivision import subdivide
from wassvar.transport.triangulation import triangulate

KINDS = {
    (3, 3, True): "triangle",
    (4, 4, False): "parallelogram",
    (4, 6, True): "tetrahedron",
    (6, 9, False): "prism",
    (8, 12, False): "parallelepiped",
}


def kind(shape):
    return KINDS[len(shape.vertices), len(shape.edges), shape.is_corner]


def test_the_paper_s_numbers_of_each_shape():
    shapes = subdivide(triangulate(paper.HAMMING_2_BITS, paper.HAMMING_TIE_BREAK)).shapes
    assert Counter(map(kind, shapes)) == {"tetrahedron": 4, "prism": 12, "parallelepiped": 4}
    shapes = subdivide(triangulate(paper.DISCRETE_3)).shapes
    assert Counter(map(kind, shapes)) == {"triangle": 3, "parallelogram": 3}


@pytest.mark.parametrize("seed", range(8))
def test_oriented_cells_tile_the_simplex(seed):
    rng, n = np.random.default_rng(seed), 3 + seed % 2
    triangulation, mu = triangulate(rough_matrix(n, rng)), rng.dirichlet(np.ones(n))
    subdivision = subdivide(triangulation)
    points, total = subdivision.vertices(mu), 0.0
    for cell, shape in zip(triangulation.cells, subdivision.shapes, strict=True):
        corners = points[list(shape.vertices)]
        assert min(plan_on(cell, mu, nu).min() for nu in corners) > -1e-15
        apex = [corners.mean(axis=0)] * (n - 3)
        volumes = [
            np.linalg.det([*apex, *points[[polygon[0], polygon[i], polygon[i + 1]]]])
            for polygon in shape.polygons
            for i in range(1, len(polygon) - 1)
        ]
        assert min(volumes) > 0
        assert len(shape.vertices) - len(shape.edges) + len(shape.polygons) == n - 2
        total += sum(volumes)
    assert total == pytest.approx(1)


def test_the_shapes_are_kept_within_a_cone_of_metrics_but_not_across_labels():
    def weights(far):
        return [[0, 2, far], [2, 0, 2], [far, 2, 0]]

    first = triangulate(weights(2))
    assert subdivide(triangulate(weights(3))) is subdivide(first)
    assert subdivide(triangulate(weights(9))).shapes != subdivide(first).shapes
    relabelled = triangulate(weights(2), None, [cell.support for cell in reversed(first.cells)])
    assert subdivide(relabelled).shapes[0].vertices == subdivide(first).shapes[-1].vertices
