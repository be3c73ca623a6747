"""Meshes, lines and markers in OpenGL, by the rules of `figure.figure`: a few draw calls for each."""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any

import numpy as np
from shiboken6 import VoidPtr

from wassvar.base.arrays import FloatArray
from wassvar.pictures.layout.inset import place_inset
from wassvar.pictures.primitives.camera import DEPTH_REACH, Projection
from wassvar.pictures.primitives.figure import LIGHT, Colour, ColourMap, Figure, Lines, Markers, Mesh
from wassvar_gui.render.opengl import buffers
from wassvar_gui.render.opengl import constants as gl
from wassvar_gui.render.opengl.program import Program
from wassvar_gui.render.opengl.support import current_functions

TABLE_ROWS = 32
"""The length of the colour table in mesh.vert."""

LINE_LIFT = 0.004
"""How far a line may lie behind a mesh and still be in it, in radii of the frame."""

DENSE_GLASS = 0.45
"""The opacity from which it shows whether other glass is before a mesh or behind it."""

_IN_FRONT = 2.0  # a lift that takes anything to the front of the depth range
_SHAPES = ("disc", "ring", "diamond", "square")
_START: Any = VoidPtr(0)  # PySide declares an int here, but takes only a pointer


class Items:
    """The programs and buffers of one context, which must be current in every call."""

    def __init__(self, *, top_down: bool = False) -> None:
        """If `top_down`, the picture's top is the framebuffer's first row, as in an image."""
        self._top_down = top_down
        self.buffers = buffers.Buffers()
        self._functions = current_functions()
        self._mesh = Program("mesh", ("position", "normal", "value", "colour"))
        self._line = Program("line", ("position", "end", "next", "corner", "colour"))
        self._marker = Program("marker", ("position", "corner", "colour"))
        self._hiding = False  # whether the figure has an opaque mesh

    def draw(self, figure: Figure, projection: Projection, pixels: tuple[int, int]) -> None:
        """Draw all but the overlay into the bound framebuffer, which is `pixels` wide and high."""
        self._clear(figure.background)
        self._draw_figure(figure, projection, pixels)
        if inset := place_inset(figure, projection):
            left, top, width, height = (round(side * pixels[0] / projection.size[0]) for side in inset.box)
            self._functions.glEnable(gl.SCISSOR_TEST)
            self._functions.glScissor(
                left, top if self._top_down else pixels[1] - top - height, width, height
            )
            self._clear(figure.background)
            self._functions.glDisable(gl.SCISSOR_TEST)
            self._draw_figure(inset.figure, inset.projection, pixels)
        self.buffers.end_frame()

    def flush(self) -> None:
        """Set the driver to work, without waiting for it."""
        self._functions.glFlush()

    def _clear(self, background: Colour) -> None:
        self._functions.glClearColor(*background[:3], 1.0)
        self._functions.glClear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT)

    def _draw_figure(self, figure: Figure, projection: Projection, pixels: tuple[int, int]) -> None:
        functions = self._functions
        ratio = pixels[0] / projection.size[0]
        solids = [] if figure.frame.flat else [mesh for mesh in figure.meshes if not mesh.glass]
        glass = [] if figure.frame.flat else [mesh for mesh in figure.meshes if mesh.glass]
        self._hiding = bool(solids)
        self._begin(projection, pixels)
        # A wide line on a slanted mesh reaches below it, the more so the steeper the slant.
        functions.glPolygonOffset(1.5 * ratio, 1.0)
        self._draw_hiding(solids, seen=True)
        functions.glEnable(gl.BLEND)
        if figure.frame.flat:
            self._draw_meshes(figure.meshes)
        elif glass:
            self._draw_glass([mesh for mesh in glass if not mesh.xray])
            functions.glDisable(gl.DEPTH_TEST)
            self._draw_meshes([mesh for mesh in glass if mesh.xray])
            functions.glEnable(gl.DEPTH_TEST)
        # Exports fade a line by the very glass before it. Here the densest glass stands for all.
        through = 1 - max((mesh.opacity for mesh in glass), default=0.0)
        self._draw_lines(figure.lines, ratio, None, through)
        if glass:
            self._draw_hiding(glass, seen=False)
            self._draw_lines(figure.lines, ratio, through, 1.0)
        self._draw_markers(figure.markers, ratio, _depth_of_a_pixel(projection))
        functions.glDisable(gl.BLEND)
        functions.glDepthMask(True)

    def _begin(self, projection: Projection, pixels: tuple[int, int]) -> None:
        functions = self._functions
        functions.glViewport(0, 0, *pixels)
        functions.glEnable(gl.DEPTH_TEST)
        functions.glDepthFunc(gl.LEQUAL)
        functions.glDisable(gl.BLEND)
        functions.glBlendFunc(gl.ONE, gl.ONE_MINUS_SRC_ALPHA)
        functions.glFrontFace(gl.CW if self._top_down else gl.CCW)
        matrix = (projection.matrix.T * (1, -1 if self._top_down else 1, 1, 1)).ravel().tolist()
        for program in (self._line, self._marker):
            program.bind()
            program.set("matrix", *matrix)
            program.set("half_size", pixels[0] / 2, pixels[1] / 2)
        self._mesh.bind()
        self._mesh.set("matrix", *matrix)
        self._mesh.set("light", *(LIGHT @ projection.rotation).tolist())
        self._mesh.set("facing", *projection.rotation[2].tolist())

    def _draw_hiding(self, meshes: Sequence[Mesh], *, seen: bool) -> None:
        """Draw meshes into the depth buffer, which is left closed, and into the picture if `seen`."""
        functions = self._functions
        functions.glColorMask(seen, seen, seen, seen)
        functions.glDepthMask(True)
        functions.glEnable(gl.POLYGON_OFFSET_FILL)
        self._draw_meshes(meshes)
        functions.glDisable(gl.POLYGON_OFFSET_FILL)
        functions.glDepthMask(False)
        functions.glColorMask(True, True, True, True)

    def _draw_glass(self, meshes: Sequence[Mesh]) -> None:
        """Faint glass is blended in any order. Dense glass parts the rest into behind it and before it."""
        functions, meshes = self._functions, list(meshes)
        densest = max(meshes, key=lambda mesh: mesh.opacity, default=None)
        if self._hiding or densest is None or densest.opacity < DENSE_GLASS:
            self._draw_meshes(meshes)
            return
        meshes.sort(key=lambda mesh: mesh is not densest)
        self._draw_hiding([densest], seen=False)
        functions.glEnable(gl.POLYGON_OFFSET_FILL)
        for test in (gl.GREATER, gl.LEQUAL):
            functions.glDepthFunc(test)
            self._draw_meshes(meshes)
        functions.glDisable(gl.POLYGON_OFFSET_FILL)

    def _draw_meshes(self, meshes: Sequence[Mesh]) -> None:
        program, functions = self._mesh, self._functions
        program.bind()
        for mesh in meshes:
            program.feed(self.buffers.of(mesh.vertices, buffers.floats), position=3)
            program.set("opacity", mesh.opacity)
            program.set("shading", 0.0 if mesh.normals is None else mesh.shading)
            if mesh.normals is None:
                program.fill("normal", 0.0, 0.0, 1.0)
            else:
                program.feed(self.buffers.of(mesh.normals, buffers.floats), normal=3)
            if mesh.values is None or mesh.colour_map is None:
                program.set("scale", 0.0, 0.0, 0.0)
                program.fill("value", 0.0)
                self._set_colour(program, mesh.colour, buffers.floats)
            else:
                self._set_colour_map(mesh.colour_map)
                program.feed(self.buffers.of(mesh.values, buffers.floats), value=1)
                program.fill("colour", 0.0, 0.0, 0.0, 1.0)
            (functions.glEnable if mesh.closed else functions.glDisable)(gl.CULL_FACE)
            self.buffers.of(mesh.triangles, buffers.indices).bind()
            functions.glDrawElements(gl.TRIANGLES, mesh.triangles.size, gl.UNSIGNED_INT, _START)
        functions.glDisable(gl.CULL_FACE)
        program.release()

    def _draw_lines(self, sets: Sequence[Lines], ratio: float, drawn: float | None, wanted: float) -> None:
        """Bring the parts that are seen from the strength `drawn`, if they have any, up to `wanted`."""
        program = self._line
        program.bind()
        for lines in sets:
            if drawn is not None and lines.xray == 1:
                continue
            quads = self.buffers.of(lines.segments, buffers.line_quads)
            program.feed(quads, position=3, end=3, next=3, corner=3)
            self._set_colour(program, lines.colour, buffers.quad_colours)
            program.set("radius", lines.width * ratio / 2)
            program.set("dash", ratio if lines.dashed else 0.0)
            count, lift, strength = len(lines.segments), LINE_LIFT / DEPTH_REACH, max(wanted, lines.xray)
            if drawn is None:
                self._draw_seen_and_hidden(program, count, lift, strength, lines.xray)
            else:
                self._strengthen(program, count, lift, max(drawn, lines.xray), strength)
        program.release()

    def _draw_markers(self, sets: Sequence[Markers], ratio: float, pixel_depth: float) -> None:
        program = self._marker
        program.bind()
        for markers in sets:
            program.feed(self.buffers.of(markers.positions, buffers.marker_quads), position=3, corner=2)
            self._set_colour(program, markers.colour, buffers.quad_colours)
            reach = markers.size / 2 + 3
            program.set("shape", _SHAPES.index(markers.shape))
            program.set("radius", markers.size / 2 * ratio)
            program.set("reach", reach * ratio)
            program.set("bands", 0.8 * ratio, (1.0 if markers.shape == "ring" else 1.5) * ratio)
            program.set("outline", *(markers.outline or (0.0, 0.0, 0.0, 0.0)))
            # The lift keeps a marker whole on a slanted mesh in which its centre lies.
            self._draw_seen_and_hidden(
                program, len(markers.positions), 2 * reach * pixel_depth, 1.0, markers.xray
            )
        program.release()

    def _draw_seen_and_hidden(
        self, program: Program, count: int, lift: float, seen: float, xray: float
    ) -> None:
        """Draw quads faintly everywhere, then again where they are seen.

        Reversing the depth test would be plainer, but a software driver compiles every program again for
        each state of that test.
        """
        hidden = xray if self._hiding else seen
        self._strengthen(program, count, _IN_FRONT, 0.0, hidden)
        self._strengthen(program, count, lift, hidden, seen)

    def _strengthen(self, program: Program, count: int, lift: float, drawn: float, wanted: float) -> None:
        """Draw quads over themselves, so that the factor on their alpha rises from `drawn` to `wanted`.

        A shader turns its alpha a into a·fade.x / (1 − a·fade.y).
        """
        if wanted > drawn:
            self.buffers.quads(count).bind()
            program.set("fade", wanted - drawn, drawn)
            program.set("lift", lift)
            self._functions.glDrawElements(gl.TRIANGLES, 6 * count, gl.UNSIGNED_INT, _START)

    def _set_colour(self, program: Program, colour: Colour | FloatArray, packing: buffers.Packing) -> None:
        if isinstance(colour, np.ndarray) and colour.ndim == 2:
            program.feed(self.buffers.of(colour, packing), colour=4)
        else:
            program.fill("colour", *colour)

    def _set_colour_map(self, colour_map: ColourMap) -> None:
        table = _table(colour_map)
        last = len(table) // 4 - 1
        self._mesh.set("table", *table)
        self._mesh.set("scale", colour_map.low, last / (colour_map.high - colour_map.low), last)


@lru_cache(maxsize=4)
def _table(colour_map: ColourMap) -> list[float]:
    table = colour_map.table
    if len(table) > TABLE_ROWS:
        table = colour_map(np.linspace(colour_map.low, colour_map.high, TABLE_ROWS))
    return list(table.ravel().tolist())


def _depth_of_a_pixel(projection: Projection) -> float:
    """The change in depth over the distance that one pixel spans at the middle of the frame."""
    lens = projection.matrix @ np.linalg.inv(projection.view)
    return float(2 / (lens[0, 0] * projection.size[0] * DEPTH_REACH))
