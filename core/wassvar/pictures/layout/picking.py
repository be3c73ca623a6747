"""What lies under a pixel."""

import math
from dataclasses import dataclass, replace

import numpy as np

from wassvar.base.arrays import Edge, FloatArray
from wassvar.models.kinds import Finite, Implicit, Parametrised
from wassvar.models.mesh.implicit import settle
from wassvar.pictures.figure_input import FigureInput
from wassvar.pictures.layout.sight import hits
from wassvar.pictures.parameters import ranking, slices
from wassvar.pictures.parameters.choice import kind_of
from wassvar.pictures.parameters.domain import group_matrix, model_of
from wassvar.pictures.parameters.preimages import preimages
from wassvar.pictures.primitives.camera import Projection
from wassvar.pictures.primitives.figure import Figure
from wassvar.pictures.primitives.space import barycentric
from wassvar.pictures.relief.pieces import MOST_STATES
from wassvar.pictures.relief.sampling import Shape, relief_of
from wassvar.solution import Minimizer, Rival

REACH = 7.0
"""How many pixels from a curve or a point the mouse may be."""


@dataclass(frozen=True, eq=False)
class Pick:
    """All fields are None where there is nothing."""

    cell: int | None = None
    nu: FloatArray | None = None  # a point of the model
    parameters: FloatArray | None = None
    value: float | None = None  # W(μ, ν)
    minimizer: int | None = None  # an index into the solution's minimizers
    entry: Edge | None = None  # of the plan
    state: int | None = None  # of a bar


def pick(view: str, inputs: FigureInput, figure: Figure, projection: Projection, x: float, y: float) -> Pick:
    """What the figure of this view shows at the pixel (x, y)."""
    pixel, n = np.array([x, y]), inputs.scene.size
    if view == "simplex":
        return _marker(inputs, figure, projection, pixel) or _in_simplex(inputs, figure, projection, pixel)
    position = projection.unproject(np.array([x, y, 0.0]))
    column, row = math.floor(position[0]), math.floor(-position[1])
    if view == "parameters":
        return _over_model(inputs, figure, projection, pixel, position)
    if view == "plan" and 0 <= row < n and 0 <= column < n:
        return Pick(entry=(row, column))
    return Pick(state=column) if view == "bars" and 0 <= column < n else Pick()


def _over_model(
    inputs: FigureInput, figure: Figure, projection: Projection, pixel: FloatArray, position: FloatArray
) -> Pick:
    kind = kind_of(inputs.scene)
    if kind == "ranking":
        columns = ranking.columns(inputs)
        if not 0 <= position[0] < len(columns):
            return Pick()
        column = columns[int(position[0])]
        cell = None if isinstance(inputs.scene.model, Finite) else column.number
        return Pick(cell, column.nu, value=column.value)
    if kind == "slices":
        return _at_parameters(inputs, slices.parameters_at(inputs, position))
    if found := _marker(inputs, figure, projection, pixel, in_domain=True):
        return found
    count = len(model_of(inputs).parameters)
    if figure.frame.flat:
        return _at_parameters(inputs, position[:count] if 0 <= position[1] <= figure.frame.high[1] else None)
    for mesh in figure.meshes:  # the solid preimage comes before the glass around it
        under = hits(projection, mesh.vertices, mesh.triangles, pixel[None])
        if len(under.depths):
            return _at_parameters(inputs, projection.unproject(np.append(pixel, under.depths.min()))[:count])
    return Pick()


def _marker(
    inputs: FigureInput, figure: Figure, projection: Projection, pixel: FloatArray, *, in_domain: bool = False
) -> Pick | None:
    """A minimizer or a rival. The markers follow the solution's lists, with one for each preimage."""
    solution = inputs.solution
    for markers in reversed(figure.markers):
        if markers.style in ("minimizer", "rival"):
            gaps = np.hypot(*(projection.project(markers.positions)[:, :2] - pixel).T)
            if gaps.min() > REACH:
                continue
            points: tuple[Rival | Minimizer, ...] = (
                solution.details.rivals() if markers.style == "rival" else solution.minimizers
            )
            marked = [
                (k, point.nu, at)
                for k, point in enumerate(points)
                for at in (preimages(inputs, point.parameters) if in_domain else [point.parameters])
            ]
            k, nu, parameters = marked[int(gaps.argmin())]
            found = _at(inputs, nu, parameters)
            return found if markers.style == "rival" else replace(found, value=solution.distance, minimizer=k)
    return None


def _in_simplex(inputs: FigureInput, figure: Figure, projection: Projection, pixel: FloatArray) -> Pick:
    cell, cell_depth = _cell_under(figure, projection, pixel)
    if inputs.strength("model"):
        shape = relief_of(inputs).shape
        site, depth = _site_under(shape, projection, pixel)
        if site is not None and (figure.frame.flat or depth <= cell_depth):
            model = inputs.scene.model
            if isinstance(model, Parametrised):
                # Rounding, or the chord of a curved rim, may have left the simplex.
                exact = _at_parameters(inputs, site[shape.parameters])
                return _at(inputs, site[shape.nu], site[shape.parameters]) if exact.nu is None else exact
            return _at(
                inputs, settle(model, site[shape.nu]) if isinstance(model, Implicit) else site[shape.nu], None
            )
    if cell is None and figure.frame.flat and inputs.strength("cell_edges"):
        nu = barycentric(projection.unproject(np.append(pixel, 0.0)), 3)
        cell = _cell_of(inputs, nu) if nu.min() >= 0 and inputs.scene.appearance.look != "cells" else None
    return Pick(cell)


def _cell_under(figure: Figure, projection: Projection, pixel: FloatArray) -> tuple[int | None, float]:
    """The nearest cell, a solid one before any of glass, and the depth from which it hides the model."""
    found: list[tuple[bool, float, int]] = []
    for mesh in figure.meshes:
        if mesh.cells is not None:
            under = hits(projection, mesh.vertices, mesh.triangles, pixel[None])
            labels = mesh.cells[under.triangles].tolist()
            found += [
                (mesh.glass, depth, label) for depth, label in zip(under.depths.tolist(), labels, strict=True)
            ]
    if not found:
        return None, math.inf
    glass, depth, label = min(found)
    return label, math.inf if glass else depth


def _site_under(shape: Shape, projection: Projection, pixel: FloatArray) -> tuple[FloatArray | None, float]:
    """A point of the model within reach, or else a curve, or else the nearest surface; with its depth."""
    mesh, screen = shape.mesh, projection.project(shape.simplex_positions)
    for ends in (mesh.points[:, None].repeat(2, axis=1), mesh.segments):
        starts, ways = screen[ends[:, 0]], screen[ends[:, 1]] - screen[ends[:, 0]]
        lengths = np.maximum(np.square(ways[:, :2]).sum(axis=1), 1e-12)
        shares = np.clip(((pixel - starts[:, :2]) * ways[:, :2]).sum(axis=1) / lengths, 0, 1)
        nearest = starts + shares[:, None] * ways
        gaps = np.hypot(*(nearest[:, :2] - pixel).T)
        if len(gaps) and gaps[k := int(gaps.argmin())] <= REACH:
            return np.array([1 - shares[k], shares[k]]) @ shape.sites[ends[k]], float(nearest[k, 2])
    under = hits(projection, shape.simplex_positions, mesh.triangles, pixel[None])
    if not len(under.depths):
        return None, math.inf
    k = int(under.depths.argmin())
    return under.weights[k] @ shape.sites[mesh.triangles[under.triangles[k]]], float(under.depths[k])


def _at_parameters(inputs: FigureInput, parameters: FloatArray | None) -> Pick:
    model = model_of(inputs)
    if parameters is None or parameters.min() < -1e-9 or (parameters @ group_matrix(model)).max() > 1 + 1e-9:
        return Pick()
    nu = model.evaluate(parameters)
    return _at(inputs, np.maximum(nu, 0.0), parameters) if (nu >= -1e-12).all() else Pick()


def _at(inputs: FigureInput, nu: FloatArray, parameters: FloatArray | None) -> Pick:
    value = float(inputs.problem.transport.distance(inputs.solution.mu_array, nu))
    return Pick(_cell_of(inputs, nu), nu, parameters, value)


def _cell_of(inputs: FigureInput, nu: FloatArray) -> int | None:
    if inputs.scene.size > MOST_STATES:
        return None
    return int(inputs.problem.triangulation.locate(inputs.solution.mu_array, nu)) + 1
