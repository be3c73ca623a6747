"""A mesh lies on its model, and misses no part of it."""

import numpy as np
import pytest
from scipy.spatial import KDTree

from tests.support.figures import area
from tests.support.models import sample
from wassvar import Problem, load_scene
from wassvar.models.mesh.build import build_meshes
from wassvar.models.mesh.implicit import settle
from wassvar.models.reading import read_model
from wassvar.polynomials.rings import PolynomialMap

X, Y = "(x1-1/3)", "(x2-1/3)"


def parametrised(parameters, *coordinates):
    return Problem(
        {"parameters": parameters, "coordinates": list(coordinates)},
        [[int(i != j) for j in range(len(coordinates))] for i in range(len(coordinates))],
    )


def implicit(n, *equations):
    return Problem({"equations": list(equations)}, 1 - np.eye(n, dtype=int))


def largest_gap(mesh, nus):
    """From these points to the mesh, which is sampled at its vertices and the middles of its edges."""
    edges = np.concatenate([mesh.segments, mesh.triangles[:, [(0, 1), (1, 2), (2, 0)]].reshape(-1, 2)])
    return KDTree(np.concatenate([mesh.nus, mesh.nus[edges].mean(axis=1)])).query(nus)[0].max()


@pytest.mark.parametrize(
    "model",
    [
        (["t"], "3t-1", "4t(1-t)-1/5+t^3", "(2t-1)^2"),
        (["t"], "1/(3t-1)", "t", "1"),
        (["t"], "t-2", "-1", "-t^12", "-t"),
        (["p", "q"], "p q", "p(1-q)", "(1-p)q", "(1-p)(1-q)"),
        (["p", "q"], "2p-1/2", "q", "1-p q", "3/2-2q+p^2"),
        ([["a", "b"]], "a^2", "b^2", "(1-a-b)^2"),
        (["p", "q"], "p q", "1-p q", "(p q)^2"),
    ],
    ids=["leaving", "pole", "negative", "surface", "cut surface", "region", "idle parameter"],
)
def test_a_parametrised_mesh_lies_on_the_model_and_covers_it(model):
    problem = parametrised(*model)
    points = sample(problem.model, np.random.default_rng(1))
    for mesh, reach in ((problem.meshes.fine, 0.03), (problem.meshes.draft, 0.06)):
        assert mesh.nus.min() >= 0 and mesh.nus.sum(axis=1) == pytest.approx(1)
        regular = mesh.nus.max(axis=1) < 1 - 1e-3  # a pole is at a vertex of the simplex
        assert problem.model.evaluate(mesh.parameters[regular]) == pytest.approx(mesh.nus[regular], abs=1e-6)
        assert largest_gap(mesh, points) < reach


@pytest.mark.parametrize(
    ("n", "equation", "reach"),
    [
        (3, "x1^3 + x2^3 + x3^3 = 4 x1 x2 x3", 0.005),
        (3, "(x1-x2)(x3-1/5)^2", 0.005),
        (4, "(x1-x2)^2 + (x3-x4)^2 = (x1+x2-x3-x4)^2/2", 0.04),
        (4, "x1 x4 = x2 x3", 0.04),
    ],
)
def test_an_implicit_mesh_solves_the_equation_and_covers_its_solutions(n, equation, reach):
    problem = implicit(n, equation)
    mesh, polynomial = problem.meshes.fine, problem.model.polynomials[0]
    assert mesh.nus.min() >= -1e-12
    values = PolynomialMap.of([polynomial / max(map(abs, polynomial.coeffs()))])(mesh.nus)
    assert np.abs(values).max() < 1e-7
    assert largest_gap(mesh, sample(problem.model, np.random.default_rng(2), 300)) < reach


def test_where_an_image_only_touches_the_simplex_the_contact_is_drawn():
    point = parametrised(["t"], "-(2t-1)^2", "1", "3").meshes.fine
    assert point.nus[point.points] == pytest.approx(np.array([(0, 0.25, 0.75)])) and not len(point.segments)
    edge = parametrised(["s", "t"], "-s", "1", "t", "1-t").meshes.fine
    assert np.abs(np.diff(edge.nus[edge.segments], axis=1)).sum(axis=(0, 1)) == pytest.approx(
        [0, 0, 0.5, 0.5]
    )
    assert not len(edge.points) and not len(edge.triangles)


def test_all_petals_of_a_rose_reach_its_centre():
    mesh = implicit(3, f"({X}^2+{Y}^2)^3 = {X}^2 {Y}^2/2").meshes.fine
    angles = np.linspace(0, 2 * np.pi, 2000)
    free = 1 / 3 + np.array([np.cos(angles), np.sin(angles)]) * np.sin(2 * angles) / 8**0.5
    nus = np.column_stack([*free, 1 - free.sum(axis=0)])
    assert largest_gap(mesh, nus[nus.min(axis=1) > 0]) < 0.006


def test_a_repeated_plane_is_drawn_once_with_its_rim():
    mesh = implicit(4, "(x1 - 3/7)^2").meshes.fine
    side = 2**0.5 * 4 / 7
    assert area(mesh.nus[mesh.triangles]) == pytest.approx(3**0.5 / 4 * side**2)
    assert np.linalg.norm(np.diff(mesh.nus[mesh.rim], axis=1), axis=2).sum() == pytest.approx(3 * side)


def test_the_handle_of_whitneys_umbrella_is_drawn():
    mesh = implicit(4, "(x1-1/4)^2 = 4(x2-1/4)^2 (x3-1/4)").meshes.fine
    heights = np.linspace(0, 0.24, 20)
    assert largest_gap(mesh, np.column_stack([np.full((20, 2), 0.25), heights, 0.5 - heights])) < 0.005


def test_normals_are_perpendicular_to_the_surface():
    mesh = parametrised(["p", "q"], "p q", "p(1-q)", "(1-p)q", "(1-p)(1-q)").meshes.fine
    gradients = mesh.nus[:, ::-1] * (1, -1, -1, 1)
    gradients -= gradients.mean(axis=1, keepdims=True)
    cosines = (gradients * mesh.normals).sum(axis=1) / np.linalg.norm(gradients, axis=1)
    assert np.abs(cosines) == pytest.approx(1, abs=1e-4)


def test_a_solid_is_enclosed_by_the_faces_of_its_domain():
    mesh = parametrised([["a", "b", "c"]], "1/8+a/2", "1/8+b/2", "1/8+c/2", "1/8+(1-a-b-c)/2").meshes.fine
    assert mesh.solid and area(mesh.nus[mesh.triangles]) == pytest.approx(3**0.5 / 2)


def test_settling_moves_a_point_of_a_chord_onto_the_model():
    model = implicit(3, "x2^2 = 4 x1 x3").model
    nu = settle(model, np.array([0.251, 0.497, 0.252]))
    assert nu[1] ** 2 == pytest.approx(4 * nu[0] * nu[2], abs=1e-12)
    assert nu == pytest.approx([0.25, 0.5, 0.25], abs=0.005)


@pytest.mark.parametrize("trials", [10, 15, 63])
def test_a_binomial_curve_of_many_trials_has_no_gap(trials):
    mesh = build_meshes(read_model({"family": "binomial", "trials": trials}), None).fine
    assert np.ptp(mesh.parameters[mesh.segments], axis=1).sum() == pytest.approx(1)
    assert mesh.nus @ np.arange(trials, -1, -1) == pytest.approx(trials * mesh.parameters[:, 0])


@pytest.mark.parametrize("matrix", [[[0, 1, 30]], [[5, 0, 0, 1], [0, 5, 0, 1]]])
def test_a_toric_model_of_high_degree_is_meshed(matrix):
    model = read_model({"family": "toric", "matrix": matrix})
    nus = build_meshes(model, None).draft.nus
    inner = nus[nus.min(axis=1) > 0.05]
    assert len(inner) > 10 and np.abs(np.log(inner) @ model.kernel.T).max() < 1e-3


def test_a_model_with_many_parameters_is_shown_by_some_of_its_points():
    model = read_model({"family": "latent-class", "shape": [2, 2], "classes": 3})
    mesh = build_meshes(model, None).fine
    assert len(mesh.points) > 100 and mesh.nus == pytest.approx(model.evaluate(mesh.parameters))


def test_no_segment_joins_the_two_branches_of_a_cusp():
    mesh = load_scene("cusp").problem.meshes.fine
    sides = mesh.nus[mesh.segments][..., 1] - 1 / 3
    assert sides.prod(axis=1).min() > -1e-15
    assert np.abs(np.diff(sides)).sum() >= np.ptp(sides) - 1e-9
