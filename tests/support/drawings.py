"""Small figures whose right picture is known, and ways to look at what was drawn."""

import numpy as np

from wassvar.pictures.primitives.figure import (
    ColourBar,
    ColourMap,
    Figure,
    Frame,
    Label,
    Lines,
    Markers,
    Mesh,
)
from wassvar.pictures.primitives.text import plain, symbol
from wassvar.pictures.primitives.theme import VIRIDIS
from wassvar.view import Camera

WHITE, BLACK = (1.0, 1.0, 1.0, 1.0), (0.0, 0.0, 0.0, 1.0)
RED, GREEN, BLUE = (1.0, 0.0, 0.0, 1.0), (0.0, 1.0, 0.0, 1.0), (0.0, 0.0, 1.0, 1.0)

FROM_ABOVE = Camera(azimuth=-90.0, elevation=90.0, orthographic=True)
"""x runs to the right, y up and z towards the eye."""


def figure_of(*, flat=False, **parts):
    return Figure(Frame((-1, -1, -1 + flat), (1, 1, 1 - flat), flat), WHITE, BLACK, **parts)


def grid(steps):
    """The vertices (x, y) and the triangles of a mesh on the square from −0.8 to 0.8."""
    x, y = (axis.ravel() for axis in np.meshgrid(*[np.linspace(-0.8, 0.8, steps + 1)] * 2))
    k = np.arange(len(x)).reshape(steps + 1, -1)[:-1, :-1].ravel()
    return x, y, np.concatenate([np.c_[k, k + 1, k + steps + 2], np.c_[k, k + steps + 2, k + steps + 1]])


def sheet(colour, height, opacity=1.0, steps=1):
    """The graph of `height` in one colour."""
    x, y, triangles = grid(steps)
    return Mesh("sheet", np.c_[x, y, height(x, y) + 0 * x], triangles, colour, opacity)


def saddle(opacity=1.0, steps=40):
    """A lit heat map on z = xy."""
    x, y, triangles = grid(steps)
    normals = np.c_[-y, -x, np.ones_like(x)]
    normals /= np.linalg.norm(normals, axis=1)[:, None]
    values = np.abs(x - 0.2) + np.abs(y + 0.1)
    heat = ColourMap(VIRIDIS, 0.0, 1.9)
    return Mesh("model", np.c_[x, y, x * y], triangles, BLACK, opacity, normals, 0.4, values, heat)


def octahedron(colour, radius, opacity, centre=(0.0, 0.0, 0.0)):
    signs = np.array([(x, y, z) for x in (1, -1) for y in (1, -1) for z in (1, -1)])
    corners = signs[:, :, None] * np.eye(3) * radius + centre
    corners[signs.prod(axis=1) < 0] = corners[signs.prod(axis=1) < 0, ::-1]
    normals = np.repeat(signs / np.sqrt(3), 3, axis=0)
    return Mesh("ball", corners.reshape(-1, 3), np.arange(24).reshape(8, 3), colour, opacity, normals, 0.4)


def tangle(surface_opacity=1.0, ball_opacity=0.4, words="corner"):
    """A ball that crosses a curved surface, with lines and markers before and behind both."""
    surface, ball = (
        saddle(surface_opacity),
        octahedron((0.9, 0.4, 0.2, 1.0), 0.6, ball_opacity, (0.1, 0, 0.1)),
    )
    corners = ball.vertices.reshape(8, 3, 3)
    t = np.linspace(-0.8, 0.8, 57)
    curve = np.c_[t, 0.5 * t + 0.1, t * (0.5 * t + 0.1)]
    return figure_of(
        meshes=(surface, ball),
        lines=(
            Lines("ball edge", np.stack([corners, np.roll(corners, 1, 1)], 2).reshape(-1, 2, 3), BLACK, 1.2),
            Lines("border", np.stack([curve[:-1], curve[1:]], axis=1), WHITE, 2.0),
            Lines("axis", np.array([[[-0.5, 0.5, -0.9], [-0.5, 0.5, 0.9]]]), BLUE, 1.5, True, 0.3),
        ),
        markers=(Markers("mu", np.array([[0.1, 0.0, 0.1]]), RED, 12, "diamond", WHITE),),
        labels=(
            Label("point", symbol("μ", "01"), (0.1, 0.0, 0.1), BLACK, offset=(20, 0), halo=WHITE),
            Label("state", plain(words), (0.0, 0.0, -0.9), BLACK),
        ),
        colour_bar=ColourBar(symbol("W"), surface.colour_map, 0.3),
    )


def line_of_sight(projection, x, y):
    """Through a pixel: a point before everything, and the unit direction away from the eye."""
    near, far = projection.unproject(np.array([[x, y, -1.0], [x, y, 1.0]]))
    return near, (far - near) / np.linalg.norm(far - near)
