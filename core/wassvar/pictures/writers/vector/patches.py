"""Triangles gathered into patches: the largest pieces of a mesh that do not overlap themselves on screen.

A patch is a plane face, or a part of a curved surface between its folds. Hidden parts are worked out between
whole patches, and a patch is painted as one, so the edges of its triangles leave no trace.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from wassvar.base.arrays import FloatArray, IntArray
from wassvar.pictures.writers.screen.triangles import Triangles, areas, slopes
from wassvar.pictures.writers.vector.layering import depth_between_layers
from wassvar.pictures.writers.vector.regions import ScreenRegion

MOST_FACES = 400
"""A mesh that falls into more pieces than this is taken as one surface, whatever its colours do."""

SPECK = 0.02
"""A patch of fewer square pixels is ignored."""

SLIVER = 0.5
"""Along a fold, triangles overlap in slivers. Those narrower than this many pixels do not count."""


@dataclass(frozen=True, eq=False)
class ScreenPatch:
    """Triangles of one mesh that do not overlap on the screen, with no sharp change of colour among them."""

    mesh: int
    opacity: float
    corners: FloatArray  # (t, 3, 8), as in `Triangles`
    region: ScreenRegion
    plane: FloatArray | None  # (3,): if it is flat, its depth is plane · (x, y, 1)
    depth: float  # on average
    darkest: FloatArray  # (3,): the least red, green and blue
    lightest: FloatArray  # (3,)


def gather_patches(triangles: Triangles) -> list[ScreenPatch]:
    """The patches of all meshes, in the order of the meshes."""
    patches: list[ScreenPatch] = []
    for mesh in np.unique(triangles.mesh).tolist():
        chosen = triangles.mesh == mesh
        corners, opacity = triangles.corners[chosen], float(triangles.opacity[chosen][0])
        for piece in _split(corners, _pieces(corners)):
            patches.extend(_unfolded(piece, mesh, opacity))
    return patches


def _pieces(corners: FloatArray) -> IntArray:
    """A number for each triangle, shared by those that belong together."""
    colours = np.rint(corners[..., 3:6] * 255)
    if (colours == colours[:, :1]).all():
        normals = np.column_stack([slopes(corners[..., :3])[..., 0], -np.ones(len(corners))])
        normals /= np.linalg.norm(normals, axis=1)[:, None]
        levels = (normals * corners[:, 0, :3]).sum(axis=1)
        faces = _numbered(np.column_stack([np.rint(normals * 1e3), np.rint(levels * 31.7), colours[:, 0]]))
        if faces.max() < MOST_FACES:
            return faces
    pieces = _connected(np.concatenate([corners[..., :3], colours], axis=2))
    return pieces if pieces.max() < MOST_FACES else _connected(corners[..., :3])


def _connected(corners: FloatArray) -> IntArray:
    """Number the sets of triangles that are linked by equal edges, but not across a fold.

    All are clockwise, so neighbours run through their edge in opposite senses unless one is folded back.
    """
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    tails = _numbered(np.rint(corners.reshape(3 * len(corners), -1) * 997)).reshape(-1, 3)
    heads, count = np.roll(tails, -1, axis=1), tails.max() + 1
    edges, reverses = (tails * count + heads).ravel(), (heads * count + tails).ravel()
    order = np.argsort(edges)
    found = order[np.minimum(np.searchsorted(edges, reverses, sorter=order), len(edges) - 1)]
    linked = np.flatnonzero(edges[found] == reverses)
    links = coo_array((np.ones(len(linked)), (linked // 3, found[linked] // 3)), shape=(len(corners),) * 2)
    return np.asarray(connected_components(links, directed=False)[1], dtype=np.int64)


def _numbered(rows: FloatArray) -> IntArray:
    """The same number for equal rows, counting from 0."""
    order = np.lexsort(rows.T)
    numbers = np.zeros(len(rows), dtype=np.int64)
    numbers[order[1:]] = np.cumsum((rows[order[1:]] != rows[order[:-1]]).any(axis=1))
    return numbers


def _split(corners: FloatArray, numbers: IntArray) -> list[FloatArray]:
    order = np.argsort(numbers, kind="stable")
    return np.split(corners[order], np.flatnonzero(np.diff(numbers[order])) + 1)


def _unfolded(corners: FloatArray, mesh: int, opacity: float) -> Iterator[ScreenPatch]:
    """The patches of a piece. One that overlaps itself, as at a cusp of its outline, is cut by depth."""
    sizes = areas(corners)
    if sizes.sum() < SPECK:
        return
    region, plane, centres = ScreenRegion.covered_by(corners), _plane(corners, sizes), corners.mean(axis=1)
    if plane is None and (doubled := ScreenRegion.covered_twice_by(corners).grown(-SLIVER / 2)):
        depth = depth_between_layers(corners[doubled.meets(corners), :, :3])
        nearer = centres[:, 2] < (-np.inf if depth is None else depth)
        if nearer.any() and not nearer.all():
            for half in (corners[nearer], corners[~nearer]):
                for piece in _split(half, _connected(half[..., :3])):
                    yield from _unfolded(piece, mesh, opacity)
            return
    if region := region.sealed():
        depth, colours = float(np.average(centres[:, 2], weights=sizes)), corners[..., 3:6].reshape(-1, 3)
        yield ScreenPatch(
            mesh, opacity, corners, region, plane, depth, colours.min(axis=0), colours.max(axis=0)
        )


def _plane(corners: FloatArray, sizes: FloatArray) -> FloatArray | None:
    largest = corners[np.argmax(sizes), :, :3]
    slope = slopes(largest[None])[0, :, 0]
    plane = np.append(slope, largest[0, 2] - slope @ largest[0, :2])
    return plane if np.abs(corners[..., :2] @ slope + plane[2] - corners[..., 2]).max() < 1e-4 else None
