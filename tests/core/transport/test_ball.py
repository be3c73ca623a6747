import numpy as np
import pytest

from tests.support.transport import emd, generic_metric, hamming, line, rough_matrix, tidy_distribution
from wassvar.transport.ball import Balls
from wassvar.transport.faces import f_vector
from wassvar.transport.triangulation import triangulate

GENERIC = generic_metric(4, np.random.default_rng(0))
KNOWN = [
    (hamming(2, 2), (8, 12, 6)),
    (line(4), (6, 12, 8)),
    (hamming(4), (12, 24, 14)),
    (GENERIC, (12, 30, 20)),
]
UNIFORM = np.full(4, 0.25)


@pytest.mark.parametrize(
    ("matrix", "counts"),
    [*KNOWN, (hamming(3), (6, 6)), (hamming(2, 3), (18, 96, 200, 174, 54)), (line(4, power=2), None)],
)
def test_known_f_vectors(matrix, counts):
    assert f_vector(matrix) == counts


@pytest.mark.parametrize(("matrix", "counts"), KNOWN)
@pytest.mark.parametrize(("radius", "whole"), [(0.01, False), (3.0, True)])
def test_a_ball_that_is_not_clipped_has_the_known_faces(matrix, counts, radius, whole):
    ball = Balls(triangulate(matrix)).ball(UNIFORM, radius * np.max(matrix), whole)
    assert (len(ball.vertices), len(ball.edges), len(ball.polygons)) == counts
    assert not any(ball.cut)


@pytest.mark.parametrize("seed", range(24))
def test_the_clipped_ball_is_the_sublevel_set(seed):
    rng, n = np.random.default_rng(seed), 3 + seed % 2
    matrix = [generic_metric(n, rng), hamming(n), line(n, power=2), *[rough_matrix(n, rng)] * 3][
        seed // 2 % 6
    ]
    balls, tolerance = Balls(triangulate(matrix)), 1e-9 * np.max(matrix)
    for mu in (rng.dirichlet(np.ones(n)), *(tidy_distribution(n, rng) for _ in range(5))):
        nus = np.array([mu, *rng.dirichlet(np.ones(n), 8), *(tidy_distribution(n, rng) for _ in range(8))])
        values = np.array([emd(matrix, mu, nu) for nu in nus])
        for radius, nu in zip(values[::4], nus[::4], strict=True):
            ball = balls.ball(mu, radius)
            assert max(emd(matrix, mu, vertex) for vertex in ball.vertices) <= radius + tolerance
            directions = rng.normal(size=(n, 50))
            reach = (nus[values <= radius] @ directions).max(axis=0)
            assert (reach <= (ball.vertices @ directions).max(axis=0) + 1e-9).all()
            assert ball.face_at(nu)
            if np.linalg.matrix_rank(ball.vertices, tol=1e-9) == 4:
                assert len(ball.vertices) - len(ball.edges) + len(ball.polygons) == 2
                centre = ball.vertices.mean(axis=0)
                for polygon in ball.polygons:
                    fan = [
                        ball.vertices[[polygon[0], *polygon[i : i + 2]]] for i in range(1, len(polygon) - 1)
                    ]
                    assert sum(np.linalg.det([centre, *triangle]) for triangle in fan) > 1e-14


def test_radius_zero_gives_a_point_a_segment_or_nothing():
    assert Balls(triangulate(hamming(2, 2))).ball(UNIFORM, 0.0, whole=True).vertices.tolist() == [[0.25] * 4]
    mu = np.array([0.25, 0.25, 0.5])
    segment = Balls(triangulate([[0, 0, 1], [0, 0, 1], [1, 1, 0]])).ball(mu, 0.0, whole=True)
    assert sorted(segment.vertices.tolist()) == [[0, 0.5, 0.5], [0.5, 0, 0.5]]
    assert segment.edges.tolist() == [[0, 1]]
    assert len(Balls(triangulate([[1, 2, 2], [2, 1, 2], [2, 2, 1]])).ball(mu, 0.5).vertices) == 0


@pytest.mark.parametrize(
    ("step", "dimension", "corners"), [((2, -2, 0, 0), 0, 1), ((2, -1, -1, 0), 1, 2), ((2, -1, -2, 1), 2, 4)]
)
def test_the_touching_face_is_the_least_that_holds_the_point(step, dimension, corners):
    balls, nu = Balls(triangulate(hamming(2, 2))), UNIFORM + np.array(step) / 50
    radius = emd(hamming(2, 2), UNIFORM, nu)
    assert len(balls.ball(UNIFORM, radius).face_at(nu)) == corners
    assert balls.ball(UNIFORM, 2 * radius).face_at(nu) == ()
    found, moves = balls.touching_face(UNIFORM, nu)
    assert (found, len(moves)) == (dimension, corners)
