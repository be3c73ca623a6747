"""A figure's arrays in the driver's memory: each is uploaded once, for as long as it is drawn."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray
from PySide6.QtOpenGL import QOpenGLBuffer

from wassvar.base.arrays import FloatArray, IntArray
from wassvar_gui.render.opengl.support import OpenGLError

Packing = Callable[[Any], NDArray[np.float32] | NDArray[np.uint32]]
"""Turns an array of a figure into what a shader reads."""

_Key = tuple[int, Packing]
_Entry = tuple[object, QOpenGLBuffer]  # the array is held so that no other can take its id

_LINE_CORNERS = np.array([[0, -1], [0, 1], [1, -1], [1, 1]], dtype=np.float32)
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


def line_quads(segments: FloatArray) -> NDArray[np.float32]:
    """(s, 2, 3) to (s, 4, 12): the attributes of line.vert."""
    rows = np.zeros((len(segments), 12), dtype=np.float32)
    rows[:, :6] = segments.reshape(-1, 6)
    joined = (rows[1:, :3] == rows[:-1, 3:6]).all(axis=1)
    rows[:-1, 6:9] = np.where(joined[:, None], rows[1:, 3:6], rows[:-1, 3:6])
    rows[-1, 6:9] = rows[-1, 3:6]
    rows[1:, 11] = joined
    quads = np.repeat(rows, 4, axis=0).reshape(-1, 4, 12)
    quads[:, :, 9:11] = _LINE_CORNERS
    return quads


def marker_quads(positions: FloatArray) -> NDArray[np.float32]:
    """(m, 3) to (m, 4, 5): the attributes of marker.vert."""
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

    def of(self, array: FloatArray | IntArray, packing: Packing) -> QOpenGLBuffer:
        """The buffer that holds `packing(array)`."""
        key = (id(array), packing)
        if key not in self._current:
            kept = self._last.pop(key, None)
            self._current[key] = kept if kept is not None else (array, self._upload(packing(array)))
        return self._current[key][1]

    def quads(self, count: int) -> QOpenGLBuffer:
        """The triangles of at least `count` quads, whose corners follow each other in fours."""
        if count > len(self._quads):
            self._quads = 4 * np.arange(2 * count)[:, None, None] + _QUAD
        return self.of(self._quads, indices)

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
