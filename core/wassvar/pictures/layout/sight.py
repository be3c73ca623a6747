"""What can be seen from where: the mesh under a pixel, and the labels that nothing hides."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from wassvar.base.arrays import FloatArray, IntArray
from wassvar.pictures.primitives.camera import Projection
from wassvar.pictures.primitives.figure import Figure, Label
from wassvar.pictures.primitives.space import as_point

_TOUCHING = 1e-3
"""A point this little behind a mesh lies in it, in the depths of `Projection.project`."""

_LEAST_AREA = 12.0
"""A place that is a triangle of fewer pixels than this lies on a facet too small for a label."""


class Hits(NamedTuple):
    """Pairs of a pixel and a triangle that covers it."""

    pixels: IntArray  # (h,)
    triangles: IntArray  # (h,)
    weights: FloatArray  # (h, 3): of the triangle's corners
    depths: FloatArray  # (h,)


def hits(projection: Projection, vertices: FloatArray, triangles: IntArray, pixels: FloatArray) -> Hits:
    """All triangles over each of the pixels (p, 2)."""
    x, y, depth = projection.project(vertices).T.take(triangles.T, axis=1)  # each (3, t)
    across, down = pixels[:, :1], pixels[:, 1:]
    boxed = (
        (x.min(axis=0) <= across)
        & (across <= x.max(axis=0))
        & (y.min(axis=0) <= down)
        & (down <= y.max(axis=0))
    )
    owners, chosen = np.divmod(boxed.ravel().nonzero()[0], max(len(triangles), 1))
    x, y = x[:, chosen] - pixels[owners, 0], y[:, chosen] - pixels[owners, 1]
    areas = x[[1, 2, 0]] * y[[2, 0, 1]] - x[[2, 0, 1]] * y[[1, 2, 0]]
    whole = areas.sum(axis=0)
    weights = areas / np.where(whole == 0, 1.0, whole)
    inside = (weights >= -1e-9).all(axis=0) & (np.abs(whole) > 1e-9)
    depths = (weights * depth[:, chosen]).sum(axis=0)
    return Hits(owners[inside], chosen[inside], weights.T[inside], depths[inside])


def in_plain_view(figure: Figure, projection: Projection) -> list[Label]:
    """The figure's labels. One with `places` is moved to the best of them, or left out if all are hidden."""
    places = [label.places for label in figure.labels if label.places is not None]
    if not places:
        return list(figure.labels)
    corners = np.concatenate(places)
    middles = corners.mean(axis=1)
    screen = projection.project(corners)
    probes = screen.reshape(-1, 3)
    # A place that is only a point needs one probe.
    distinct = np.append(True, (probes[1:] != probes[:-1]).any(axis=1))
    probes, hidden = probes[distinct], np.zeros(int(distinct.sum()), dtype=bool)
    for mesh in figure.meshes:
        if not mesh.glass:
            found = hits(projection, mesh.vertices, mesh.triangles, probes[:, :2])
            hidden[found.pixels[found.depths < probes[found.pixels, 2] - _TOUCHING]] = True
    (x, y, _), (across, down, _) = (screen[:, 1] - screen[:, 0]).T, (screen[:, 2] - screen[:, 0]).T
    seen = ~hidden[distinct.cumsum() - 1].reshape(-1, 3).any(axis=1)
    areas = np.abs(x * down - y * across) / 2
    scores = np.where(seen & ((areas == 0) | (areas > _LEAST_AREA)), areas, -1.0).tolist()

    labels, start = [], 0
    for label in figure.labels:
        if label.places is None:
            labels.append(label)
            continue
        best = max(range(start, start + len(label.places)), key=scores.__getitem__)
        start += len(label.places)
        if scores[best] >= 0:
            labels.append(
                label if len(label.places) == 1 else replace(label, position=as_point(middles[best]))
            )
    return labels
