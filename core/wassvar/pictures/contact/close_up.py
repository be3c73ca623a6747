"""The ball on the nearby piece of the model, on three or four states, with the face that touches marked."""

from dataclasses import replace
from itertools import combinations

import numpy as np

from wassvar.base.arrays import BoolArray, FloatArray
from wassvar.models.mesh.shape import unit
from wassvar.pictures.contact.framing import Framing
from wassvar.pictures.contact.patch import NearbyModel
from wassvar.pictures.contact.site import ContactSite
from wassvar.pictures.figure_input import FigureInput
from wassvar.pictures.primitives.cutting import level_lines, unshared
from wassvar.pictures.primitives.figure import Label, Lines, Markers, Mesh
from wassvar.pictures.primitives.parts import Part
from wassvar.pictures.primitives.space import as_point
from wassvar.pictures.primitives.text import plain, short_names
from wassvar.pictures.primitives.theme import Theme, faded, mixed
from wassvar.pictures.simplex.ball import ball, ball_of
from wassvar.pictures.simplex.points import points

_CONTOURS = np.array([1.15, 1.4, 1.7, 2.0])
"""The levels of W that are drawn on a surface, as multiples of the distance."""

_MOST_NAMED_VERTICES = 6


def close_up(inputs: FigureInput, site: ContactSite, framing: Framing, *, small: bool = False) -> list[Part]:
    """The ball, the model near it, and the points. A `small` picture, for an inset, has fewer names."""
    corners, theme = framing.corners(inputs.solution.mu_array), inputs.theme
    parts: list[Part] = []
    if strength := inputs.strength("simplex"):
        parts += _simplex(site, corners, theme, strength)
    model = (
        _model(inputs, site.patch, corners, framing, small and inputs.draft)
        if inputs.strength("model")
        else []
    )
    shown = ball(inputs, corners, 1.0 if small else 1.45)
    parts += [*shown, *model] if framing.flat else [*model, *shown]
    if not small and inputs.strength("ball"):
        parts += _vertex_names(inputs, corners)

    def in_sphere(nus: FloatArray) -> BoolArray:
        return np.asarray(np.square(nus - site.centre).sum(axis=-1) <= site.radius**2)

    return parts + points(inputs, corners, in_sphere)


def curve_parts(inputs: FigureInput, segments: FloatArray, dots: FloatArray) -> list[Part]:
    """Curves (s, 2, 3) and points (p, 3) of the model."""
    colour = faded(inputs.theme.model, inputs.strength("model"))
    return [
        Lines("model", segments, colour, 3.2, xray=0.45),
        Markers("model point", dots, colour, 9.0, xray=0.6),
    ]


def _model(
    inputs: FigureInput, patch: NearbyModel, corners: FloatArray, framing: Framing, bare: bool
) -> list[Part]:
    """The model near the contact, with its edge and, unless `bare`, some contour lines of W."""
    theme, strength, solution = inputs.theme, inputs.strength("model"), inputs.solution
    parts = curve_parts(inputs, patch.segments @ corners, patch.points @ corners)
    if not len(patch.triangles):
        return parts
    nus, triangles = patch.triangles.reshape(-1, len(corners)), unshared(len(patch.triangles))
    positions = nus @ corners
    normals = None if framing.flat else unit(patch.normals.reshape(nus.shape) @ framing.axes.T)
    opacity = strength * (0.6 if inputs.problem.meshes.fine.solid or framing.flat else 1.0)
    colour = mixed(theme.surface, theme.background, 0.25)
    parts.append(Mesh("model", positions, triangles, colour, opacity, normals, 0.3))
    parts.append(Lines("model edge", patch.rim @ corners, faded(theme.model, strength), 1.8, xray=0.3))
    if not framing.flat:
        pale = faded(theme.model, 0.55 * strength)
        parts.append(Lines("model cut", patch.cut @ corners, pale, 1.0, xray=0.25))
    if (faint := inputs.strength("boundaries")) and solution.distance > 0 and not (framing.flat or bare):
        values = inputs.problem.transport.distance(solution.mu_array, nus)
        contours = level_lines(positions, triangles, values - solution.distance * _CONTOURS[:, None])[0]
        parts.append(Lines("contour", contours, faded(theme.background, 0.85 * faint), 1.1))
    return parts


def _simplex(site: ContactSite, corners: FloatArray, theme: Theme, strength: float) -> list[Part]:
    """The parts of the simplex's edges that lie in the sphere on show."""
    states, stretches = np.eye(len(corners)), []
    # An edge can reach the sphere only if it holds every state whose mass at the centre passes the radius.
    heavy = {state for state, mass in enumerate(site.centre.tolist()) if mass > site.radius}
    for i, j in [edge for edge in combinations(range(len(corners)), 2) if heavy.issubset(edge)]:
        way = states[j] - states[i]
        share = (site.centre - states[i]) @ way / 2
        slack = (site.radius**2 - np.square(states[i] + share * way - site.centre).sum()) / 2
        if slack > 0:
            stretches.append(states[i] + np.clip(share + np.sqrt(slack) * np.array([[-1], [1]]), 0, 1) * way)
    segments = np.array(stretches).reshape(-1, 2, len(corners)) @ corners
    return [Lines("simplex side", segments, faded(theme.muted, 0.6 * strength), 1.0, xray=0.3)]


def _vertex_names(inputs: FigureInput, corners: FloatArray) -> list[Part]:
    """Label each vertex of the touching faces with the move of mass that leads to it from μ."""
    polytope, faces = ball_of(inputs, inputs.radius)
    vertices = sorted({vertex for face in faces for vertex in face})
    mu, names, theme = inputs.solution.mu_array, short_names(inputs.scene.state_names), inputs.theme
    gap, middle = 13.0 if len(vertices) == len(faces) else 7.0, as_point(mu @ corners)
    labels: list[Part] = []
    for vertex in polytope.vertices[vertices] if len(vertices) <= _MOST_NAMED_VERTICES else ():
        change = vertex - mu
        if np.count_nonzero(np.abs(change) > 1e-4 * change.max()) == 2:
            text = plain(f"{names[int(change.argmin())]} → {names[int(change.argmax())]}")
            label = Label("move", text, as_point(vertex @ corners), theme.contact, 12.5)
            labels.append(replace(label, halo=theme.background, away_from=middle, gap=gap, dodging=True))
    return labels
