"""The loops of a drag give the same picture as plain Python and as machine code."""

import numpy as np
import pytest

import wassvar
from wassvar.pictures.primitives import cutting
from wassvar.solvers.cells.loop import probing


@pytest.mark.parametrize("name", ["independence", "elliptic-cubic"])
def test_rivals_are_probed_alike(machine_code, name):
    problem, random = wassvar.load_scene(name).problem, np.random.default_rng(0)
    prepared, outcomes = problem.elimination(), set()
    for mu in random.dirichlet(np.ones(problem.size), 5):
        found, test = prepared.finder.find(mu[None], None), prepared.descent_tests[0]
        with np.errstate(all="ignore"):
            plain = probing.probe.function(mu, found.points, found.values, *test._packed)
        assert test.probe(mu, found.points, found.values).tolist() == plain.tolist()
        outcomes.update(plain.tolist())
    assert {probing.NO_DESCENT, probing.DESCENT} <= outcomes


def test_triangles_are_clipped_alike_and_the_two_sides_of_a_cut_add_up(machine_code):
    heights = np.random.default_rng(0).integers(-3, 6, (300, 3, 4)).astype(float)
    weights, sources = cutting._clipped_weights(heights)
    plain = cutting._clipped_weights.function(heights)
    assert sources.tolist() == plain[1].tolist() and weights == pytest.approx(plain[0])
    assert (weights @ heights[sources]).min() > -1e-9

    first = heights[heights[..., 0].any(axis=1), :, :1].copy()
    sides = [cutting._clipped_weights(side) for side in (first, -first)]
    areas = sum(np.bincount(owners, np.linalg.det(parts), len(first)) for parts, owners in sides)
    assert areas == pytest.approx(1)


def test_level_lines_are_clipped_alike(machine_code):
    heights = np.random.default_rng(0).normal(0.4, 1, (600, 3))
    triangles = np.arange(600).reshape(-1, 3)
    triangles = triangles[(heights[triangles, 0] > 0).sum(axis=1) % 3 > 0]
    columns = np.tile(np.arange(3), (len(triangles), 1))
    weights, sources = cutting.clipped_level_lines(heights, triangles, columns)
    plain = cutting.clipped_level_lines.function(heights, triangles, columns)
    assert sources.tolist() == plain[1].tolist() and weights == pytest.approx(plain[0])
    at_ends = weights @ heights[triangles[sources]]
    assert 20 < len(sources) < len(triangles)
    assert np.abs(at_ends[..., 0]).max() < 1e-12 and at_ends[..., 1:].min() > -1e-9


def test_segments_are_shared_out_alike(machine_code):
    sites = np.random.default_rng(0).normal(size=(60, 2))
    heights, segments = np.hstack([sites, -sites]), np.arange(59)[:, None] + (0, 1)
    quadrants = np.array([(0, 1), (2, 1), (2, 3), (0, 3)])
    ends, owners = cutting.share_out_segments(sites, heights, segments, quadrants)
    plain = cutting.share_out_segments.function(sites, heights, segments, quadrants)
    assert owners.tolist() == plain[1].tolist() and ends == pytest.approx(plain[0])
    assert (ends * np.array([(1, 1), (-1, 1), (-1, -1), (1, -1)])[owners, None]).min() > -1e-9
    assert np.abs(np.diff(ends, axis=1)).sum() == pytest.approx(np.abs(np.diff(sites, axis=0)).sum())
