"""The border of a set of triangles, as loops of points on a fine grid."""

from collections import defaultdict

import numpy as np

from wassvar.base.arrays import FloatArray, IntArray

GRID = 1024
"""Grid steps in a logical pixel."""

Loop = list[tuple[int, int]]

_MIXERS = np.array([0x9E3779B97F4A7C15, 0xC2B2AE3D27D4EB4F, 0x165667B19E3779F9], dtype=np.uint64)


def outlines(points: FloatArray, groups: IntArray) -> dict[int, list[Loop]]:
    """The border of each group of clockwise (t, 3, 2) triangles, as loops. Overlaps wind more than once.

    An edge that two triangles share cancels. Edges are matched by a 64-bit hash of ends and group.
    """
    grid = np.rint(points * GRID).astype(np.int64)
    x, y = grid.view(np.uint64).transpose(2, 0, 1)
    tails = x * _MIXERS[0] + y * _MIXERS[1] + groups.astype(np.uint64)[:, None] * _MIXERS[2]
    tails = (tails ^ (tails >> np.uint64(29))) * _MIXERS[0]
    tails ^= tails >> np.uint64(32)
    heads = tails[:, [1, 2, 0]]
    names, signs = (tails + heads).ravel(), ((tails < heads).astype(np.int64) - (tails > heads)).ravel()
    order = np.argsort(names)
    names = names[order]
    firsts = np.flatnonzero(np.append(True, names[1:] != names[:-1])[: len(names)])
    surplus = np.add.reduceat(signs[order], firsts)
    edges = np.repeat(order[firsts], np.abs(surplus))
    backwards = signs[edges] != np.repeat(np.sign(surplus), np.abs(surplus))
    triangle, corner = np.divmod(edges, 3)
    tail, head = grid[triangle, (corner + backwards) % 3], grid[triangle, (corner + ~backwards) % 3]

    onward: dict[int, dict[tuple[int, int], Loop]] = defaultdict(lambda: defaultdict(list))
    for group, x0, y0, x1, y1 in np.column_stack([groups[triangle], tail, head]).tolist():
        onward[group][x0, y0].append((x1, y1))
    return {group: _loops(onward[group]) for group in sorted(onward)}


def _loops(onward: dict[tuple[int, int], Loop]) -> list[Loop]:
    """Join edges into loops. `onward` holds the heads of the edges from each point, and is emptied."""
    loops = []
    for start in sorted(onward):
        loop, point = [], start
        while onward[point]:
            point = onward[point].pop()
            loop.append(point)
        if len(loop) > 2:
            loops.append(loop)
    return loops
