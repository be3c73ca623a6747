"""A figure's arrays in the driver's memory: each is uploaded once, for as long as it is drawn."""

from collections.abc import Callable
from itertools import accumulate

import numpy as np
from numpy.typing import NDArray
from PySide6.QtOpenGL import QOpenGLBuffer

from wassvar.base.arrays import FloatArray, IntArray
from wassvar_gui.render.opengl.support import OpenGLError

Packing = Callable[..., NDArray[np.float32] | NDArray[np.uint32]]
"""Turns arrays of a figure into what a shader reads."""

_Key = tuple[object, ...]
_Entry = tuple[object, QOpenGLBuffer]  # the arrays are held so that no others can take their ids

_LINE_CORNERS = np.pad(np.array([[0, -1], [0, 1], [1, -1], [1, 1]], np.float32), ((0, 0), (9, 1))).ravel()
_MARKER_CORNERS = np.array([[-1, -1], [-1, 1], [1, -1], [1, 1]], dtype=np.float32)
_QUAD = np.array([[0, 1, 2], [2, 1, 3]])


def floats(array: FloatArray) -> NDArray[np.float32]:
    """As it is, in single precision."""
    return np.ascontiguousarray(array, dtype=np.float32)


def indices(triangles: IntArray) -> NDArray[np.uint32]:
    """As they are, in 32 bits."""
    return np.ascontiguousarray(triangles, dtype=np.uint32)


def quad_colours(colours: FloatArray) -> NDArray[np.float32]:
    """(q, 4) to a colour for each corner of q quads."""
    return np.repeat(colours.astype(np.float32), 4, axis=0)


def line_quads(*sets: FloatArray) -> NDArray[np.float32]:
    """Sets of segments (s, 2, 3) to (all segments, 4, 12): the attributes of line.vert."""
    ends = np.concatenate(sets, dtype=np.float32).reshape(-1, 6)
    joined = np.logical_and.reduce((ends[1:, :3] == ends[:-1, 3:]).T)
    joined[[last - 1 for last in accumulate(map(len, sets[:-1]))]] = False
    rows = np.zeros((len(ends), 12), dtype=np.float32)
    rows[:, :6], rows[:, 6:9], rows[1:, 11] = ends, ends[:, 3:], joined
    np.copyto(rows[:-1, 6:9], ends[1:, 3:], where=joined[:, None])
    quads: NDArray[np.float32] = rows.repeat(4, axis=0).reshape(-1, 48) + _LINE_CORNERS
    return quads


def marker_quads(*sets: FloatArray) -> NDArray[np.float32]:
    """Sets of positions (m, 3) to (all positions, 4, 5): the attributes of marker.vert."""
    positions = np.concatenate(sets)
    quads = np.empty((len(positions), 4, 5), dtype=np.float32)
    quads[:, :, :3] = positions[:, None]
    quads[:, :, 3:] = _MARKER_CORNERS
    return quads


class Buffers:
    """Buffers by the identity of their arrays. Those that a frame does not use are filled anew later."""

    def __init__(self) -> None:
        self.uploads = 0
        self._last: dict[_Key, _Entry] = {}
        self._current: dict[_Key, _Entry] = {}
        self._spare: dict[QOpenGLBuffer.Type, list[QOpenGLBuffer]] = {}
        self._quads: IntArray = np.empty((0, 2, 3), dtype=np.int64)

    def of(self, packing: Packing, *arrays: FloatArray | IntArray) -> QOpenGLBuffer:
        """The buffer that holds `packing(*arrays)`."""
        key = (packing, *map(id, arrays))
        if key not in self._current:
            kept = self._last.pop(key, None)
            self._current[key] = kept if kept is not None else (arrays, self._upload(packing(*arrays)))
        return self._current[key][1]

    def quads(self, count: int) -> QOpenGLBuffer:
        """The triangles of at least `count` quads, whose corners follow each other in fours."""
        if count > len(self._quads):
            self._quads = 4 * np.arange(2 * count)[:, None, None] + _QUAD
        return self.of(indices, self._quads)

    def end_frame(self) -> None:
        """Let go of the arrays that were not drawn."""
        for _, buffer in self._last.values():
            self._spare[buffer.type()].append(buffer)
        self._last, self._current = self._current, {}

    def _upload(self, data: NDArray[np.float32] | NDArray[np.uint32]) -> QOpenGLBuffer:
        kind = QOpenGLBuffer.Type.IndexBuffer if data.dtype == np.uint32 else QOpenGLBuffer.Type.VertexBuffer
        spare = self._spare.setdefault(kind, [])
        buffer = spare.pop() if spare else QOpenGLBuffer(kind)
        if not (buffer.create() and buffer.bind()):
            raise OpenGLError("the driver has no room for a buffer")
        buffer.allocate(data.data, data.nbytes)  # type: ignore[call-overload]
        self.uploads += 1
        return buffer
