"""A figure's meshes as lit triangles on the screen: what the rasteriser and the vector formats start from.

The screen has x to the right, y down and depth away from the eye, all three in logical pixels.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from wassvar.base.arrays import FloatArray, IntArray
from wassvar.pictures.primitives.camera import DEPTH_REACH, Projection
from wassvar.pictures.primitives.figure import Figure, Mesh, brightness

LAYER_GAP = 2e-3
"""Each mesh counts as this much nearer than the one before, so that the later wins where they coincide."""

CURVED_SLACK, PLANAR_SLACK = 6e-3, 2e-4
"""How far behind a mesh a line may run and still lie in it, in radii of the frame."""


@dataclass(frozen=True, eq=False)
class Triangles:
    """Triangles of positive area, each clockwise on the screen."""

    corners: FloatArray  # (t, 3, 8): x, y, depth, lit red, green and blue, brightness, and the mesh's value
    opacity: FloatArray  # (t,)
    mesh: IntArray  # (t,): the index in the figure's meshes
    slack: FloatArray  # (t,): see CURVED_SLACK; in pixels
    lift: FloatArray  # (t,): how much nearer it has been put than it is, to be painted over the rest

    def __len__(self) -> int:
        return len(self.corners)

    @cached_property
    def slopes(self) -> FloatArray:
        """(t, 2, 4): the derivatives of depth, red, green and blue along x and along y."""
        return slopes(self.corners[..., :6])


def screen_triangles(figure: Figure, projection: Projection) -> Triangles:
    """Project and light every triangle that can be seen."""
    parts = [_corners(mesh, figure, projection) for mesh in figure.meshes]
    corners = np.concatenate([np.empty((0, 3, 8)), *parts])
    index = np.repeat(np.arange(len(parts)), [len(part) for part in parts])
    corners[..., 2] -= LAYER_GAP * index[:, None]
    opacity = np.array([mesh.opacity for mesh in figure.meshes], dtype=float)[index]
    closed = np.array([mesh.closed and not figure.frame.flat for mesh in figure.meshes], dtype=bool)[index]
    curved = np.array([len(mesh.triangles) > 300 and not mesh.closed for mesh in figure.meshes], dtype=bool)
    slack = np.where(curved, CURVED_SLACK, PLANAR_SLACK)[index] * _scales(projection)[0]

    lifted = np.array([mesh.xray and not figure.frame.flat for mesh in figure.meshes], dtype=bool)[index]
    lift = lifted * (np.ptp(corners[..., 2]) + 1 if lifted.any() else 0.0)
    corners[..., 2] -= lift[:, None]

    area = areas(corners)
    low, high = bounds(corners)
    keep = (area < -1e-9) | ((area > 1e-9) & ~closed)
    keep &= (opacity > 0) & (high[:, 0] > 0) & (high[:, 1] > 0)
    keep &= (low[:, 0] < projection.size[0]) & (low[:, 1] < projection.size[1])
    corners, clockwise = corners[keep], area[keep] > 0
    corners[~clockwise] = corners[~clockwise, ::-1]
    return Triangles(corners, opacity[keep], index[keep], slack[keep], lift[keep])


def to_screen(points: FloatArray, figure: Figure, projection: Projection) -> FloatArray:
    """(..., 3) points of the figure, on the screen."""
    screen = projection.project(points)
    screen[..., 2] *= 0.0 if figure.frame.flat else _scales(projection)[1]
    return screen


def clearance(points: FloatArray, projection: Projection) -> FloatArray:
    """How far (..., 3) points lie behind the plane that cuts off what is too close to the eye."""
    return np.asarray(DEPTH_REACH - (points @ projection.view[2, :3] + projection.view[2, 3]))


def areas(corners: FloatArray) -> FloatArray:
    """(t,) signed areas on the screen, positive if clockwise."""
    x, y = corners[..., 0].T, corners[..., 1].T
    return np.asarray(((x[1] - x[0]) * (y[2] - y[0]) - (x[2] - x[0]) * (y[1] - y[0])) / 2)


def bounds(corners: FloatArray) -> tuple[FloatArray, FloatArray]:
    """The least and the greatest value of each of k quantities over each triangle: (t, k) twice."""
    first, second, third = corners.transpose(1, 0, 2)
    return np.minimum(np.minimum(first, second), third), np.maximum(np.maximum(first, second), third)


def slopes(corners: FloatArray) -> FloatArray:
    """(t, 2, k − 2): the gradient on the screen of each quantity that follows x and y."""
    one, other = corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]
    along_x = one[:, 2:] * other[:, 1:2] - other[:, 2:] * one[:, 1:2]
    along_y = other[:, 2:] * one[:, :1] - one[:, 2:] * other[:, :1]
    return np.stack([along_x, along_y], axis=1) / (2 * areas(corners))[:, None, None]


def positive_part(corners: FloatArray, values: FloatArray) -> tuple[FloatArray, IntArray]:
    """The part of (t, 3, k) triangles where a function with these (t, 3) values is positive.

    Returns triangles of the same orientation, and the index of the one that each came from.
    """
    inside = values > 0
    count = inside.sum(axis=1)
    whole, cut = np.flatnonzero(count == 3), np.flatnonzero((count == 1) | (count == 2))
    tip = count[cut] == 1
    lone = np.argmax(inside[cut] == tip[:, None], axis=1)
    order = (lone[:, None] + np.arange(3)) % 3
    a, b, c = corners[cut[:, None], order].transpose(1, 0, 2)
    at_a, at_b, at_c = values[cut[:, None], order].T[..., None]
    # Written symmetrically, so that two triangles cut their common edge at the very same point.
    on_ab, on_ac = (at_a * b - at_b * a) / (at_a - at_b), (at_a * c - at_c * a) / (at_a - at_c)
    pieces = [
        corners[whole],
        np.stack([a, on_ab, on_ac], axis=1)[tip],
        np.stack([on_ab, b, c], axis=1)[~tip],
        np.stack([on_ab, c, on_ac], axis=1)[~tip],
    ]
    return np.concatenate(pieces), np.concatenate([whole, cut[tip], cut[~tip], cut[~tip]])


def coloured_corners(mesh: Mesh, light: FloatArray) -> FloatArray:
    """(t, 3, 8): position, lit colour, brightness and value at each corner, given the (v,) brightness.

    A colour map bends, so a mesh whose triangles span much of it is first cut along its levels.
    """
    if mesh.values is None or mesh.colour_map is None:
        lit = mesh.vertex_colours()[:, :3] * light[:, None]
        return np.column_stack([mesh.vertices, lit, light, np.zeros(len(light))])[mesh.triangles]
    colour_map, values = mesh.colour_map, np.nan_to_num(mesh.values)

    def coloured(rows: FloatArray) -> FloatArray:
        lit = colour_map(rows[..., 4])[..., :3] * rows[..., 3:4]
        return np.concatenate([rows[..., :3], lit, rows[..., 3:]], axis=-1)

    rows = np.column_stack([mesh.vertices, light, values])
    low, high = bounds(values[mesh.triangles, None])
    if np.mean(high - low) < (colour_map.high - colour_map.low) / 6:
        return coloured(rows)[mesh.triangles]
    rest, bands = rows[mesh.triangles], []
    for level in np.linspace(colour_map.low, colour_map.high, min(len(colour_map.table), 33)):
        above = rest[..., 4] - level
        above[above == 0] = 1e-12 * (colour_map.high - colour_map.low)
        bands.append(positive_part(rest, -above)[0])
        rest = positive_part(rest, above)[0]
    return coloured(np.concatenate([*bands, rest]))


def _corners(mesh: Mesh, figure: Figure, projection: Projection) -> FloatArray:
    light = np.ones(len(mesh.vertices))
    if mesh.normals is not None:
        light = brightness(mesh.normals @ projection.rotation.T, mesh.shading)
    corners = coloured_corners(mesh, light)
    if (clearance(mesh.vertices, projection) <= 0).any():
        corners = positive_part(corners, clearance(corners[..., :3], projection))[0]
    corners[..., :3] = to_screen(corners[..., :3].reshape(-1, 3), figure, projection).reshape(-1, 3, 3)
    return corners


def _scales(projection: Projection) -> tuple[float, float]:
    """At the centre of the frame: pixels for each radius, and for each unit of projected depth."""
    lens = projection.matrix @ np.linalg.inv(projection.view)
    per_radius = float(lens[0, 0]) * projection.size[0] / 2
    return per_radius, per_radius / abs(float(lens[2, 2] - lens[2, 3] * lens[3, 2]))
