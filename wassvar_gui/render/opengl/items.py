"""Meshes, lines and markers in OpenGL, by the rules of `figure.figure`: a few draw calls for each."""

from collections.abc import Iterator, Sequence
from itertools import accumulate, groupby, pairwise, starmap
from typing import Any, TypeVar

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

_Quads = TypeVar("_Quads", Lines, Markers)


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
        self.hurried = False  # whether faint glass leaves lines unfaded, which saves drawing them twice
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
        through = 1.0 if self.hurried and through > 1 - DENSE_GLASS else through
        self._draw_lines(figure.lines, ratio, None, through)
        if through < 1:
            self._draw_hiding(glass, seen=False)
            self._draw_lines(figure.lines, ratio, through, 1.0)
        self._draw_markers(figure.markers, ratio, _depth_of_a_pixel(figure, projection))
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
        if not meshes:
            return
        program, functions = self._mesh, self._functions
        program.bind()
        for mesh in meshes:
            program.feed(self.buffers.of(buffers.floats, mesh.vertices), position=3)
            program.set("opacity", mesh.opacity)
            program.set("shading", 0.0 if mesh.normals is None else mesh.shading)
            if mesh.normals is None:
                program.fill("normal", 0.0, 0.0, 1.0)
            else:
                program.feed(self.buffers.of(buffers.floats, mesh.normals), normal=3)
            if mesh.values is None or mesh.colour_map is None:
                program.set("scale", 0.0, 0.0, 0.0)
                program.fill("value", 0.0)
                self._set_colour(program, mesh.colour, buffers.floats)
            else:
                self._set_colour_map(mesh.colour_map)
                program.feed(self.buffers.of(buffers.floats, mesh.values), value=1)
                program.fill("colour", 0.0, 0.0, 0.0, 1.0)
            (functions.glEnable if mesh.closed else functions.glDisable)(gl.CULL_FACE)
            self.buffers.of(buffers.indices, mesh.triangles).bind()
            self._draw_triangles(0, len(mesh.triangles))
        functions.glDisable(gl.CULL_FACE)
        program.release()

    def _draw_lines(self, sets: Sequence[Lines], ratio: float, drawn: float | None, wanted: float) -> None:
        """Bring the parts that are seen from the strength `drawn`, if they have any, up to `wanted`."""
        program, lift = self._line, LINE_LIFT / DEPTH_REACH
        for lines, quads in self._fed(program, sets, buffers.line_quads, position=3, end=3, next=3, corner=3):
            program.set("radius", lines.width * ratio / 2)
            program.set("dash", ratio if lines.dashed else 0.0)
            if drawn is None:
                self._draw_seen_and_hidden(program, quads, lift, max(wanted, lines.xray), lines.xray)
            else:
                self._strengthen(program, quads, lift, max(drawn, lines.xray), max(wanted, lines.xray))

    def _draw_markers(self, sets: Sequence[Markers], ratio: float, pixel_depth: float) -> None:
        program = self._marker
        for markers, quads in self._fed(program, sets, buffers.marker_quads, position=3, corner=2):
            reach = markers.size / 2 + 3
            program.set("shape", _SHAPES.index(markers.shape))
            program.set("radius", markers.size / 2 * ratio)
            program.set("reach", reach * ratio)
            program.set("bands", 0.8 * ratio, (1.0 if markers.shape == "ring" else 1.5) * ratio)
            program.set("outline", *(markers.outline or (0.0, 0.0, 0.0, 0.0)))
            # The lift keeps a marker whole on a slanted mesh in which its centre lies.
            self._draw_seen_and_hidden(program, quads, 2 * reach * pixel_depth, 1.0, markers.xray)

    def _fed(
        self, program: Program, sets: Sequence[_Quads], packing: buffers.Packing, **widths: int
    ) -> Iterator[tuple[_Quads, range]]:
        """Each set in turn, with the program ready to draw it, and the places of its quads in the buffer.

        Small sets of one colour share a buffer, since an upload costs far more than its bytes.
        """
        program.bind()
        for _, group in groupby(sets, lambda each: 0 if _is_small(each) else id(each)):
            members = list(group)
            arrays = list(map(_positions, members))
            program.feed(self.buffers.of(packing, *arrays), **widths)
            ends = list(accumulate(map(len, arrays), initial=0))
            self.buffers.quads(ends[-1]).bind()
            for member, quads in zip(members, starmap(range, pairwise(ends)), strict=True):
                self._set_colour(program, member.colour, buffers.quad_colours)
                yield member, quads
        program.release()

    def _draw_seen_and_hidden(
        self, program: Program, quads: range, lift: float, seen: float, xray: float
    ) -> None:
        """Draw quads faintly everywhere, then again where they are seen.

        Reversing the depth test would be plainer, but a software driver compiles every program again for
        each state of that test.
        """
        hidden = xray if self._hiding else seen
        self._strengthen(program, quads, _IN_FRONT, 0.0, hidden)
        self._strengthen(program, quads, lift, hidden, seen)

    def _strengthen(self, program: Program, quads: range, lift: float, drawn: float, wanted: float) -> None:
        """Draw quads over themselves, so that the factor on their alpha rises from `drawn` to `wanted`.

        A shader turns its alpha a into a·fade.x / (1 − a·fade.y).
        """
        if wanted > drawn:
            program.set("fade", wanted - drawn, drawn)
            program.set("lift", lift)
            self._draw_triangles(2 * quads.start, 2 * len(quads))

    def _draw_triangles(self, first: int, count: int) -> None:
        offset: Any = VoidPtr(3 * 4 * first)  # in bytes. PySide declares an int, but takes only a pointer.
        self._functions.glDrawElements(gl.TRIANGLES, 3 * count, gl.UNSIGNED_INT, offset)

    def _set_colour(self, program: Program, colour: Colour | FloatArray, packing: buffers.Packing) -> None:
        if isinstance(colour, np.ndarray) and colour.ndim == 2:
            program.feed(self.buffers.of(packing, colour), colour=4)
        else:
            program.fill("colour", *colour)

    def _set_colour_map(self, colour_map: ColourMap) -> None:
        last = min(len(colour_map.table), TABLE_ROWS) - 1
        self._mesh.set("table", *colour_map.shades(last + 1).ravel().tolist())
        self._mesh.set("scale", colour_map.low, last / (colour_map.high - colour_map.low), last)


def _positions(quads: Lines | Markers) -> FloatArray:
    return quads.segments if isinstance(quads, Lines) else quads.positions


def _is_small(quads: Lines | Markers) -> bool:
    return isinstance(quads.colour, tuple) and len(_positions(quads)) < 1000


def _depth_of_a_pixel(figure: Figure, projection: Projection) -> float:
    """The change in depth over the distance that one pixel spans at the middle of the frame."""
    radius = max(high - low for low, high in zip(figure.frame.low, figure.frame.high, strict=True)) / 2
    return 1 / (projection.scale * radius * DEPTH_REACH)
