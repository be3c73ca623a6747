"""The mixed subdivision: solid or tinted cells, their edges and their labels."""

import numpy as np

from wassvar.base.arrays import BoolArray, FloatArray, IntArray
from wassvar.base.caches import cached
from wassvar.models.mesh.shape import unit
from wassvar.pictures import looks
from wassvar.pictures.figure_input import FigureInput
from wassvar.pictures.primitives.cutting import area_vectors, fans, unshared
from wassvar.pictures.primitives.figure import Label, Lines, Mesh
from wassvar.pictures.primitives.parts import Part
from wassvar.pictures.primitives.space import as_point, embed, outward
from wassvar.pictures.primitives.text import plain
from wassvar.pictures.primitives.theme import Theme, faded, ink_on, mixed, rgb
from wassvar.transport.subdivision import subdivide
from wassvar.transport.triangulation import Triangulation, cached_by_cells

_MOST_SHRINKING = 0.6
"""Cells explode by shrinking about their centres, so that the simplex and μ stay where they are."""

_SEAM = rgb("#20262e")


class Blocks:
    """The cells for every μ: each point is an (n, 3) matrix, and μ times it is its position."""

    def __init__(self, triangulation: Triangulation) -> None:
        subdivision, n = subdivide(triangulation), triangulation.size
        shapes = subdivision.shapes
        points = embed(subdivision.vertex_maps.transpose(0, 2, 1))
        self.centres = np.array([points[list(shape.vertices)].mean(axis=0) for shape in shapes])
        self.corner = np.array([shape.is_corner for shape in shapes])
        self.skeleton = points[subdivision.edges]
        self.edges = points[[edge for shape in shapes for edge in shape.edges]]
        self.edge_cells = np.array([k for k, shape in enumerate(shapes) for _ in shape.edges])
        facets = [outward(fans(shape.polygons)) for shape in shapes]
        self.triangles = points[np.concatenate(facets)]
        self.triangle_cells = np.repeat(np.arange(len(shapes)), list(map(len, facets)))
        self.normals = unit(area_vectors(self.triangles.sum(axis=2)))[:, None].repeat(3, axis=1)
        polygons = [
            (k, points[list(polygon)]) for k, shape in enumerate(shapes) for polygon in shape.polygons
        ]
        self.place_cells = np.array([k for k, _ in polygons])
        self.places = np.array([_inner_triangle(polygon) for _, polygon in polygons])
        # A cell's volume is proportional to the product of μⱼ to these powers.
        self.powers = np.array(
            [np.bincount([j for _, j in cell.support], minlength=n) - 1 for cell in triangulation.cells]
        )


def _inner_triangle(polygon: FloatArray) -> FloatArray:
    """A small triangle about the centre of a facet."""
    if len(polygon) == 4:
        polygon = np.array([polygon[0], polygon[1], (polygon[2] + polygon[3]) / 2]) * 1.0
        centre = (polygon[0] + polygon[1] + 2 * polygon[2]) / 4
        return np.asarray(centre + 0.4 * (polygon - polygon.mean(axis=0)))
    return np.asarray(polygon.mean(axis=0) + 0.3 * (polygon - polygon.mean(axis=0)))


blocks_of = cached_by_cells(Blocks)


@cached(8)
def _shell(
    blocks: Blocks, theme: Theme, chosen: bytes
) -> tuple[FloatArray, IntArray, IntArray, FloatArray, FloatArray]:
    """The triangles of some cells, for every μ: their corners, cells, indices, colours and normals."""
    kept = np.frombuffer(chosen, dtype=bool)[blocks.triangle_cells]
    cells, normals = blocks.triangle_cells[kept], blocks.normals[kept].reshape(-1, 3)
    return blocks.triangles[kept], cells, unshared(len(cells)), theme.cells(cells.repeat(3) + 1), normals


class _Cells:
    """The cells at the solution's μ."""

    def __init__(self, inputs: FigureInput) -> None:
        self.inputs, self.theme, self.mu = (inputs, inputs.theme, inputs.solution.mu_array)
        self.blocks = blocks = blocks_of(inputs.problem.triangulation)
        self.appearance = appearance = inputs.scene.appearance
        self.flat = len(self.mu) == 3
        self.shrinking = _MOST_SHRINKING * looks.explode(appearance)
        self.centres = self.mu @ blocks.centres
        self.present = blocks.powers @ (self.mu == 0) == 0
        self.shown = self.present & ~blocks.corner if appearance.truncated else self.present

    def among(self, labels: tuple[int, ...]) -> BoolArray:
        chosen = np.zeros(len(self.shown), dtype=bool)
        for label in labels:
            if 0 < label <= len(chosen):
                chosen[label - 1] = True
        return chosen

    def placed(self, points: FloatArray, cells: np.ndarray) -> FloatArray:
        positions: FloatArray = self.mu @ points
        if not self.shrinking:
            return positions
        centres: FloatArray = self.centres[cells, None]
        return positions + self.shrinking * (centres - positions)

    def mesh(self, chosen: BoolArray, opacity: float, style: str = "cell") -> list[Part]:
        """A mere tint is not shaded, which would grey what lies behind it."""
        if not (opacity and np.count_nonzero(chosen)):
            return []
        corners, cells, triangles, colours, normals = _shell(self.blocks, self.theme, chosen.tobytes())
        positions, lit = self.placed(corners, cells).reshape(-1, 3), opacity > 0.25 and not self.flat
        return [
            Mesh(
                style,
                positions,
                triangles,
                colours,
                opacity,
                normals if lit else None,
                shading=0.36,
                closed=not self.flat,
                cells=cells + 1,
            )
        ]

    def edges(self, chosen: BoolArray) -> FloatArray:
        kept = chosen[self.blocks.edge_cells]
        return self.placed(self.blocks.edges[kept], self.blocks.edge_cells[kept])

    def labels(self, chosen: BoolArray, solid: BoolArray, strength: float) -> list[Part]:
        places = self.placed(self.blocks.places, self.blocks.place_cells) if solid.any() else None
        widths = np.where(self.blocks.powers > 0, self.mu, 1.0).min(axis=1) * (1 - self.shrinking)
        tinted = self.flat and self.inputs.strength("cells") > 0
        parts: list[Part] = []
        for k in np.flatnonzero(chosen & (widths > 0.025)).tolist():
            ink = ink_on(self.theme.cell(k + 1)) if solid[k] else self.theme.ink
            on_facet = places is not None and solid[k] and not self.flat
            parts.append(
                Label(
                    "cell label",
                    plain(str(k + 1)),
                    as_point(self.centres[k]),
                    faded(ink, strength),
                    14.0 if self.flat else 12.0,
                    halo=None if solid[k] or tinted else self.theme.background,
                    places=places[self.blocks.place_cells == k] if on_facet and places is not None else None,
                    optional=True,
                )
            )
        return parts


def cells(inputs: FigureInput) -> list[Part]:
    """The cells' bodies and edges. In the Distance look only those of the minimizers are tinted."""
    view, theme, look = _Cells(inputs), inputs.theme, inputs.scene.appearance.look
    fill, marked = inputs.strength("cells"), view.among(inputs.highlight.cells) & view.present
    # A minimizer at μ itself lies in nearly every cell, and to tint them all would say nothing.
    winning = inputs.winning_cells if inputs.solution.distance > 0 else ()
    filled = view.shown & view.among(winning) if look == "distance" else view.shown
    selected = view.among((inputs.highlight.selected_cell or 0,)) & view.present
    if look == "cells" and selected.any():
        # The selected cell may lie deep inside, so the others turn to glass.
        parts = view.mesh(selected, fill) + view.mesh(filled & ~selected, fill * (0.4 if view.flat else 0.1))
        solid = selected & (fill > 0.7)
    else:
        parts = view.mesh(filled, fill, "winning cell" if look == "distance" else "cell")
        parts += view.mesh(marked & ~(filled & (fill > 0.5)), 0.3, "marked cell")
        solid = filled & (fill > 0.7)

    if strength := inputs.strength("cell_edges"):
        apart = view.shrinking or view.appearance.truncated
        edges = view.edges(view.shown) if apart else view.mu @ view.blocks.skeleton
        if fill > 0.7 and look != "distance" and not selected.any():
            parts.append(Lines("cell edge", edges, faded(_SEAM, 0.8 * strength), 0.9))
        else:
            parts.append(
                Lines(
                    "cell edge",
                    edges,
                    faded(theme.ink, min(strength, 0.6) * (0.9 if view.flat else 0.55)),
                    0.8,
                )
            )
    for k in marked.nonzero()[0].tolist():
        colour = theme.accent if look == "cells" else mixed(theme.cell(k + 1), theme.ink, 0.25)
        parts.append(Lines("marked cell", view.edges(view.among((k + 1,))), colour, 2.0, xray=0.35))

    # Beside a model in space the labels stand on its pieces instead.
    on_model = not view.flat and look != "cells" and inputs.strength("model") > 0
    if (strength := inputs.strength("cell_labels")) and not on_model:
        parts += view.labels(solid if selected.any() and look == "cells" else view.shown, solid, strength)
    elif (view.flat or not on_model) and marked.any():
        parts += view.labels(marked, solid, 1.0)
    return parts
