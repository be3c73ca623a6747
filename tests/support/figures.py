"""Scenes for the figures' tests, and the parts of a figure by their styles."""

from dataclasses import replace
from functools import cache

import numpy as np

from wassvar import load_scene
from wassvar.base.rationals import read_distribution
from wassvar.pictures.build import build_figure, camera_for
from wassvar.pictures.figure_input import FigureInput
from wassvar.pictures.looks import with_look
from wassvar.pictures.primitives.camera import Projection


def _equations(metric, mu, *equations):
    return {"model": {"equations": list(equations)}, "metric": metric, "mu": mu}


def _parametrised(metric, mu, parameters, *coordinates):
    return {"model": {"parameters": parameters, "coordinates": list(coordinates)}, "metric": metric, "mu": mu}


ODD_SCENES = {
    "plane": _equations("discrete", [1, 3, 3, 3], "x1 = 1/2"),
    "cone": _equations("line", [5, 1, 3, 2], "(x1-x2)^2 + (x3-x4)^2 = (x1+x2-x3-x4)^2/2"),
    "one point": _equations("line", [5, 2, 1, 2], "(x1-1/4)^2 + (x2-1/4)^2 + (x3-1/4)^2"),
    "everything": _equations("line", [1, 2, 3, 4], "x1 + x2 + x3 + x4 = 1"),
    "flat patch": _parametrised("discrete", [1, 3, 3, 3], [["a", "b"]], "1", "a", "b", "1-a-b"),
    "leaving": _parametrised("line", [5, 2, 1, 1], ["p", "q"], "2p-1/2", "q", "1-p q", "3/2-2q+p^2"),
    "pole": _parametrised("line", [1, 7, 3], ["t"], "1/(3t-1)", "t", "1"),
    "solid": _parametrised("line", [1, 6, 2, 1], ["p", "q", "r"], "1+p", "1+q", "1+r", "2"),
    "tiny costs": _parametrised(1e-9 * (1 - np.eye(3)), [1, 6, 2], ["p", "q", "r"], "1+p", "1+q r", "1+r"),
    "two states": _parametrised("discrete", [5, 1], ["t"], "1+t", "3-t"),
    "no cost": _parametrised([[0] * 3] * 3, [1, 1, 2], ["t"], "t", "1-t", "1"),
    "many tosses": {
        "model": {"family": "binomial", "trials": 7},
        "metric": "line",
        "mu": [3, 1, 2, 3, 1, 4, 1, 2],
    },
}


@cache
def _scene(name):
    scene = load_scene({"wassvar": 1, **ODD_SCENES[name]} if name in ODD_SCENES else name)
    return scene, scene.problem.solve(scene.mu)


def inputs_of(name, look=None, mu=None, **appearance):
    """An example or one of the odd scenes, solved."""
    scene, solution = _scene(name)
    if mu is not None:
        solution = solution.problem.solve(read_distribution(mu, scene.size))
    start = scene.appearance if look is None else with_look(scene.appearance, look)
    return FigureInput(replace(scene, mu=solution.mu, appearance=replace(start, **appearance)), solution)


def shot(view, inputs, size=(640, 480)):
    """The figure, and its projection at the scene's camera."""
    figure = build_figure(view, inputs)
    return figure, Projection.of(figure, camera_for(view, inputs.scene), size)


def styled(figure, style):
    """Every mesh, set of lines, set of markers and label of this style."""
    parts = (*figure.meshes, *figure.lines, *figure.markers, *figure.labels)
    return [part for part in parts if part.style == style]


def area(corners):
    """Of triangles (t, 3, d) in any dimension."""
    sides = corners[:, 1:] - corners[:, :1]
    return np.sqrt(np.abs(np.linalg.det(sides @ sides.transpose(0, 2, 1)))).sum() / 2
