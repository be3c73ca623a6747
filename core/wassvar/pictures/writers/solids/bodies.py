"""A figure as coloured bodies in space, for 3D files: lines become rods, and markers balls."""

from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from wassvar.base.arrays import FloatArray, IntArray
from wassvar.models.mesh.shape import unit
from wassvar.pictures.primitives.cutting import area_vectors
from wassvar.pictures.primitives.figure import Figure, Lines, Markers, Mesh
from wassvar.pictures.writers.screen.triangles import coloured_corners

PIXEL = 1 / 260
"""The length that stands for a pixel of a line's width, in radii of the frame."""

FLAT_GAP = 1e-3
"""The height of each mesh of a flat figure above the last."""

ROD_SIDES = 6


@dataclass(frozen=True, eq=False)
class Body:
    """Triangles about the origin, within about a unit of it, with y upwards."""

    name: str
    vertices: FloatArray  # (v, 3)
    normals: FloatArray  # (v, 3): unit, on the side from which the triangles run counter-clockwise
    colours: FloatArray  # (v, 3): sRGB
    triangles: IntArray  # (t, 3)
    opacity: float
    closed: bool


def bodies(figure: Figure) -> list[Body]:
    """Everything of the figure but its text. A flat figure stands upright."""
    frame = figure.frame
    middle, halves = (np.array(frame.high) + frame.low) / 2, (np.array(frame.high) - frame.low) / 2
    radii = np.append(halves[:2], 1.0) if frame.flat and frame.stretch else np.full(3, halves.max())
    turn = np.eye(3) if frame.flat else np.array([[0.0, 0.0, 1.0], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0]])

    def placed(points: FloatArray, layer: int) -> FloatArray:
        return np.asarray((points - middle) / radii @ turn + (0, 0, FLAT_GAP * layer * frame.flat))

    top = len(figure.meshes)
    found = [
        *(_surface(replace(mesh, vertices=placed(mesh.vertices, k))) for k, mesh in enumerate(figure.meshes)),
        *(_rods(lines, placed(lines.segments, top)) for lines in figure.lines),
        *(_balls(markers, placed(markers.positions, top)) for markers in figure.markers),
    ]
    return [body for body in found if len(body.triangles) and body.opacity > 0]


def _surface(mesh: Mesh) -> Body:
    """A mesh as a body. Triangles share a vertex unless they meet at a sharp edge or a change of colour."""
    if mesh.normals is not None:  # the triangles of a curved surface may run either way round
        across, normals = area_vectors(mesh.vertices[mesh.triangles]), mesh.normals[mesh.triangles.T]
        curved = (normals != normals[0]).any(axis=(0, 2))
        backwards = curved & ((across * normals.sum(axis=0)).sum(axis=1) < 0)
        mesh = replace(mesh, triangles=np.where(backwards[:, None], mesh.triangles[:, ::-1], mesh.triangles))
    corners = coloured_corners(mesh, np.ones(len(mesh.vertices)))[..., :6]
    across = area_vectors(corners[..., :3])
    solid = np.linalg.norm(across, axis=1) > 1e-14
    rows, across = corners[solid].reshape(-1, 6), np.repeat(across[solid], 3, axis=0)
    own = unit(across)
    shared = np.unique(rows.round(7), axis=0, return_inverse=True)[1].ravel()
    total = np.zeros_like(across)
    np.add.at(total, shared, across)
    mean = unit(total[shared])
    sharp = np.bincount(shared, (mean * own).sum(axis=1) < 0.95)[shared] > 0
    rows = np.hstack([rows, np.where(sharp[:, None] | mesh.closed, own, mean)])
    rows, triangles = np.unique(rows.round(7), axis=0, return_inverse=True)
    colours, triangles = np.clip(rows[:, 3:6], 0, 1), triangles.reshape(-1, 3)
    return Body(mesh.style, rows[:, :3], rows[:, 6:], colours, triangles, mesh.opacity, mesh.closed)


def _rods(lines: Lines, segments: FloatArray) -> Body:
    """Each segment as a thin prism."""
    colours = np.broadcast_to(lines.colour, (len(segments), 4))
    long = np.linalg.norm(segments[:, 1] - segments[:, 0], axis=1) > 1e-9
    segments, colours = segments[long], colours[long]
    along = unit(segments[:, 1] - segments[:, 0])
    side = unit(np.cross(along, np.eye(3)[np.argmin(np.abs(along), axis=1)]))
    angles = np.linspace(0, 2 * np.pi, ROD_SIDES, endpoint=False)[:, None]
    ring = np.cos(angles) * side[:, None] + np.sin(angles) * np.cross(along, side)[:, None]
    normals = np.concatenate([ring, ring], axis=1)
    vertices = np.repeat(segments, ROD_SIDES, axis=1) + normals * (lines.width * PIXEL / 2)
    k = np.arange(ROD_SIDES)
    after = (k + 1) % ROD_SIDES
    mantle = np.concatenate([np.c_[k, after, after + ROD_SIDES], np.c_[k, after + ROD_SIDES, k + ROD_SIDES]])
    return _copies(lines.style, vertices, normals, colours, mantle)


def _balls(markers: Markers, centres: FloatArray) -> Body:
    """Each marker as a ball, made by subdividing an octahedron. A diamond stays an octahedron."""
    signs = np.array(list(product((1.0, -1.0), repeat=3)))
    faces = signs[:, :, None] * np.eye(3)
    faces[signs.prod(axis=1) < 0] = faces[signs.prod(axis=1) < 0, ::-1]
    for _ in range(0 if markers.shape == "diamond" else 2):
        points = np.concatenate([faces, unit(faces + np.roll(faces, -1, axis=1))], axis=1)
        faces = points[:, [[0, 3, 5], [3, 1, 4], [5, 4, 2], [3, 4, 5]]].reshape(-1, 3, 3)
    sphere, triangles = np.unique(faces.reshape(-1, 3), axis=0, return_inverse=True)
    vertices = centres[:, None] + sphere * (markers.size * PIXEL / 2)
    alpha = 0.4 if markers.shape == "ring" else 1.0
    colours = np.broadcast_to(markers.colour, (len(centres), 4)) * (1, 1, 1, alpha)
    normals = np.broadcast_to(sphere, vertices.shape)
    return _copies(markers.style, vertices, normals, colours, triangles.reshape(-1, 3))


def _copies(
    name: str, vertices: FloatArray, normals: FloatArray, colours: FloatArray, triangles: IntArray
) -> Body:
    """One body of m shapes with the same triangles: (m, v, 3) vertices and normals, and (m, 4) colours."""
    count, each = vertices.shape[:2]
    return Body(
        name,
        vertices.reshape(-1, 3),
        normals.reshape(-1, 3),
        np.repeat(colours[:, :3], each, axis=0),
        (triangles + each * np.arange(count)[:, None, None]).reshape(-1, 3),
        float(colours[:, 3].max(initial=0)),
        True,
    )
