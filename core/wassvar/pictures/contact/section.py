"""A plane through μ and the minimizer, in which the ball is a polygon that touches a curve of the model.

The plane also holds a tangent of the model. In the tetrahedron a surface meets it in a curve. On more states
it is laid through a straight line of the model, if there is one. A curve that leaves it is drawn projected.
"""

from dataclasses import dataclass

import numpy as np

from wassvar.base.arrays import BoolArray, FloatArray
from wassvar.base.caches import cached
from wassvar.models.mesh.shape import unit
from wassvar.pictures.contact.close_up import curve_parts
from wassvar.pictures.contact.curves import curve_through
from wassvar.pictures.contact.framing import Framing
from wassvar.pictures.contact.polygons import ball_section, simplex_section
from wassvar.pictures.contact.site import AXES, LEAST_BALL, NO_BALL, ROOM, site_of
from wassvar.pictures.figure_input import FigureInput
from wassvar.pictures.primitives.cutting import clip_segments, fans, level_lines, path, unshared
from wassvar.pictures.primitives.figure import Lines, Mesh
from wassvar.pictures.primitives.parts import Part
from wassvar.pictures.primitives.theme import faded
from wassvar.pictures.simplex.ball import face_marks
from wassvar.pictures.simplex.points import points

_IN_PLANE = 1e-4
"""What is nearer to the plane than this share of the picture's radius lies in it."""


@dataclass(frozen=True, eq=False)
class CrossSection:
    """What the plane cuts from the simplex, the ball and the model. All points are distributions."""

    framing: Framing  # with the model's tangent level, and the ball above it
    nu: FloatArray  # (n,): the point of contact
    outline: FloatArray  # (k, n): the polygon in which the plane meets the simplex
    ball: FloatArray  # (k, n): that in which it meets the ball that touches
    segments: FloatArray  # (s, 2, n): curves of the model, in the plane or near it
    points: FloatArray  # (p, n): points of the model


@cached(2)
def section_of(inputs: FigureInput) -> CrossSection:
    """The section through the chosen minimizer."""
    solution, model, n = inputs.solution, inputs.problem.model, inputs.scene.size
    mu = solution.mu_array
    if n == 4:
        site = site_of(inputs)
        nu, along, inward = site.nu, site.along @ AXES[n], site.up @ AXES[n]
    else:
        minimizer = inputs.minimizer or solution.minimizers[0]
        curve = curve_through(model, minimizer, mu)
        nu, along, inward = minimizer.nu, curve.tangent, np.zeros(n)
    choices = [unit(way) for way in (mu - nu, inward, *(np.eye(n)[:2] - 1 / n))]
    if np.abs(mu - nu).max() < LEAST_BALL:
        del choices[0]
    up = unit(next(rest for way in choices if np.abs(rest := way - along * (along @ way)).max() > 1e-6))
    plane = np.array([along, up])

    outline = simplex_section(nu, plane)
    polygon = ball_section(inputs.problem.transport, mu, solution.distance, outline)
    larger = inputs.chosen_radius is not None and inputs.radius > solution.distance
    framed = ball_section(inputs.problem.transport, mu, inputs.radius, outline) if larger else polygon
    places = (np.concatenate([framed, [mu, nu]]) - nu) @ plane.T
    middle = (places.min(axis=0) + places.max(axis=0)) * (0.5, 0.42)
    size = float(np.hypot(*(places - middle).T).max())
    radius = 0.92 * ROOM * size if size > LEAST_BALL else NO_BALL
    axes = np.vstack([plane, np.zeros(n)])
    framing = Framing(axes, radius, axes @ (mu - nu - middle @ plane) / radius)
    if n > 4:
        return CrossSection(framing, nu, outline, polygon, curve.segments(2 * radius), curve.points)
    corners = site.patch.triangles.reshape(-1, n)
    heights = (corners - nu) @ (np.cross(AXES[n] @ along, AXES[n] @ up) @ AXES[n])
    cut = level_lines(corners, unshared(len(site.patch.triangles)), heights[None])[0]
    segments = np.concatenate([cut, site.patch.segments])
    return CrossSection(framing, nu, outline, polygon, segments, site.patch.points)


def section_parts(inputs: FigureInput, section: CrossSection, framing: Framing) -> list[Part]:
    """The polygons, the curve and the points that lie in the plane."""
    theme, solution, nu = inputs.theme, inputs.solution, section.nu
    corners = framing.corners(solution.mu_array)

    def in_plane(nus: FloatArray) -> BoolArray:
        offsets = nus - nu
        misses = np.abs(offsets - offsets @ framing.axes.T @ framing.axes).max(axis=-1)
        return np.asarray(misses < _IN_PLANE * framing.radius)

    parts: list[Part] = []
    if (strength := inputs.strength("simplex")) and len(section.outline):
        sides = _in_frame(path(section.outline @ corners, closed=True))
        parts.append(Lines("simplex side", sides, faded(theme.muted, 0.8 * strength), 1.0))
    if strength := inputs.strength("ball"):
        parts += _ball(inputs, section, corners, strength)
    if strength := inputs.strength("model"):
        held = np.asarray(in_plane(section.segments).all(axis=1))
        dots = section.points[in_plane(section.points)] @ corners
        if np.count_nonzero(held) > len(held) / 2:
            parts += curve_parts(inputs, _in_frame(section.segments[held] @ corners), dots)
        else:
            shadow = _in_frame(section.segments @ corners)
            parts += curve_parts(inputs, shadow[:0], dots)
            parts.append(Lines("model shadow", shadow, faded(theme.model, 0.55 * strength), 2.4))
    return parts + points(inputs, corners, in_plane)


def _ball(inputs: FigureInput, section: CrossSection, corners: FloatArray, strength: float) -> list[Part]:
    theme, touching = inputs.theme, inputs.radius == inputs.solution.distance
    transport, mu = inputs.problem.transport, inputs.solution.mu_array
    polygon = section.ball if touching else ball_section(transport, mu, inputs.radius, section.outline)
    if len(polygon) < 2 or np.ptp(polygon, axis=0).max() < LEAST_BALL:
        return []
    tips, contact = polygon @ corners, section.nu @ corners
    sides, opacity = path(tips, closed=True), strength * 0.6 if theme.dark and strength < 1 else strength
    parts: list[Part] = [
        Mesh("ball", tips, fans((tuple(range(len(tips))),)), theme.glass, opacity),
        Lines("ball edge", sides, faded(theme.ball, min(2.5 * strength, 1)), 1.6),
    ]
    if not touching:
        return parts
    to_ends = np.linalg.norm(sides - contact, axis=2)
    detours = to_ends.sum(axis=1) - np.linalg.norm(sides[:, 0] - sides[:, 1], axis=1)
    face = contact[None] if to_ends.min() < 1e-5 else sides[detours.argmin()]
    return parts + face_marks(theme, [face], contact, 1.45)


def _in_frame(segments: FloatArray) -> FloatArray:
    """Clip segments to a box a little wider than the frame, to keep them off the legend and the caption."""
    sites = np.concatenate([np.ones((len(segments), 2, 1)), segments], axis=2)
    box = np.array([[(1.25, 1.0, 0.0), (1.25, -1.0, 0.0), (1.0, 0.0, 1.0), (1.0, 0.0, -1.0)]])
    return clip_segments(sites, box)[0][..., 1:]
