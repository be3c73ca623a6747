"""Meshes of the solutions of equations, from where these change sign."""

from collections.abc import Sequence

import numpy as np

from wassvar.base.arrays import FloatArray
from wassvar.base.caches import cached
from wassvar.models.kinds import Implicit
from wassvar.models.mesh.complexes import Complex, SiteFunction, lattice
from wassvar.models.mesh.shape import Fineness, ModelMesh, unit
from wassvar.polynomials.rings import (
    Polynomial,
    PolynomialMap,
    common_factor,
    factors,
    on_simplex,
    unit_scaled,
)

_NEWTON_STEPS = 20

_BESIDE = 0.08
"""Within this of a point where many branches meet, the solver's roots are too close to be told apart."""

_ROUNDS = 16
"""The most rounds of refinement. Every two or three halve the tetrahedra about a cone point."""


def shared_hypersurface(equations: Sequence[Polynomial]) -> Polynomial:
    """The common factor of the equations where Σx = 1, written without the last unknown."""
    return common_factor(list(map(on_simplex, equations)))


def surface_meshes(hypersurface: Polynomial, fineness: Fineness) -> list[ModelMesh]:
    """Mesh each irreducible factor alone, so that a repeated one changes sign and crossings stay sharp."""
    parts = factors(hypersurface)
    return [_surface(part, fineness, fineness.triangles // len(parts)) for part in parts]


def without_rungs(curve: Polynomial, segments: FloatArray) -> FloatArray:
    """Drop the segments (s, 2, 3) that lead from a branch of a plane curve to one beside it, as near a cusp.

    The gradients of neighbouring branches point opposite ways.
    """
    for factor in map(unit_scaled, factors(curve)):
        jets = PolynomialMap.of([factor, *map(factor.derivative, range(2))])(segments)
        on_factor = (np.abs(jets[..., 0]) < 1e-9 * np.abs(jets[..., 1:]).max(axis=-1)).all(axis=1)
        segments = segments[~on_factor | (np.vecdot(*unit(jets[..., 1:]).swapaxes(0, 1)) > -0.5)]
    return segments


def branches_at(curve: Polynomial, nu: FloatArray, traced: FloatArray) -> FloatArray:
    """Segments (s, 2, 3) of a plane curve beside its singular point ν, where those `traced` leave a gap."""
    square = lattice([1, 1], 64)
    free = nu[:2] + _BESIDE * (2 * square.sites - 1)
    grid = Complex(np.column_stack([free, 1 - free.sum(axis=1)]), square.simplices)
    ends = traced.reshape(-1, 3)
    ends = ends[np.abs(ends - nu).max(axis=1) < 3 * _BESIDE]
    found = [traced[:0]]
    for factor in factors(curve):
        zeros = grid.zero_set(_field(factor))
        segments = zeros.sites[zeros.simplices]
        gaps = np.abs(segments[:, :, None] - ends).max(axis=3).min(axis=2, initial=1.0).max(axis=1)
        found.append(segments[(gaps > _BESIDE / 20) & (segments.min(axis=(1, 2)) >= 0)])
    return np.concatenate(found)


def whole_simplex(size: int, fineness: Fineness) -> ModelMesh:
    """The mesh for equations that every distribution satisfies."""
    grid = _simplex_lattice(size, fineness.space_steps // 2)
    nus, nothing = grid.sites, np.empty((len(grid.sites), 0))
    if size == 3:
        return ModelMesh(nus, nothing, np.zeros_like(nus), triangles=grid.simplices)
    faces, counts = grid.faces(3)
    on_face = (nus < 1e-12).astype(np.float64)
    normals = unit(on_face - on_face.mean(axis=1, keepdims=True))
    return ModelMesh(nus, nothing, normals, triangles=faces[counts == 1], solid=True)


def settle(model: Implicit, nu: FloatArray) -> FloatArray:
    """Move a point of the mesh onto the model by Newton's method. If that strays, the point stays."""
    values, partials = _equations(model)
    point = nu
    for _ in range(_NEWTON_STEPS):
        slopes = partials(point).reshape(-1, model.size)
        step = np.linalg.lstsq(slopes - slopes.mean(axis=1, keepdims=True), values(point), rcond=1e-4)[0]
        point = point - step
        if np.abs(point - nu).max() > 0.02 or point.min() < 0:
            return nu
        if np.abs(step).max() < 1e-13:
            break
    return point


def lies_along_a_curve(model: Implicit, nu: FloatArray, segments: FloatArray) -> bool:
    """Whether ν is a smooth point of a curve that these segments (s, 2, n) draw, and so needs no mark."""
    slopes = _equations(model)[1](nu).reshape(-1, model.size)
    rank = np.linalg.matrix_rank(slopes - slopes.mean(axis=1, keepdims=True), tol=1e-6)
    return bool(rank == model.size - 2 and np.abs(segments - nu).max(axis=2).min(initial=1.0) < 1e-6)


@cached(4)
def _equations(model: Implicit) -> tuple[PolynomialMap, PolynomialMap]:
    equations = list(map(unit_scaled, model.polynomials))
    partials = [equation.derivative(k) for equation in equations for k in range(model.size)]
    return PolynomialMap.of(equations), PolynomialMap.of(partials)


def _simplex_lattice(size: int, steps: int) -> Complex:
    grid = lattice([size - 1], steps)
    return Complex(np.column_stack([grid.sites, np.maximum(1 - grid.sites.sum(axis=1), 0)]), grid.simplices)


def _field(polynomial: Polynomial) -> SiteFunction:
    values = PolynomialMap.of([unit_scaled(polynomial)])
    return lambda nus: values(nus)[:, 0]


def _surface(factor: Polynomial, fineness: Fineness, budget: int) -> ModelMesh:
    factor = unit_scaled(factor)
    field = _field(factor)
    partials = PolynomialMap.of([factor.derivative(variable) for variable in range(4)])

    def gradient(nus: FloatArray) -> FloatArray:
        slopes = partials(nus)
        return np.asarray(slopes - slopes.mean(axis=1, keepdims=True))

    grid = _simplex_lattice(4, fineness.space_steps)
    for _ in range(_ROUNDS):
        grid, bends, crossed = _near_surface(grid, field(grid.sites), gradient(grid.sites))
        # Splitting a tetrahedron adds about five triangles to the surface.
        allowance = int(budget - 1.3 * crossed) // 5
        bent = np.flatnonzero(bends > fineness.turn)
        if not len(bent) or allowance < budget // 100 or len(grid.simplices) > 8 * budget:
            break
        grid = _bisect_longest(grid, bent, bends[bent], max(allowance // 2, 40))
    surface = grid.zero_set(field)
    edges, counts = surface.faces(2)
    on_boundary = surface.sites[edges].max(axis=1).min(axis=1) < 1e-12
    return ModelMesh(
        surface.sites,
        np.empty((len(surface.sites), 0)),
        unit(gradient(surface.sites)),
        triangles=surface.simplices,
        rim=edges[(counts == 1) & on_boundary],
    )


def _near_surface(
    grid: Complex, values: FloatArray, gradients: FloatArray
) -> tuple[Complex, FloatArray, int]:
    """The tetrahedra that may meet the surface, the gradient's turn in each, and how many do meet it."""
    corners, heights, slopes = grid.sites[grid.simplices], values[grid.simplices], gradients[grid.simplices]
    radii = np.linalg.norm(corners - corners.mean(axis=1, keepdims=True), axis=2).max(axis=1)
    mean = slopes.mean(axis=1, keepdims=True)
    spread = np.linalg.norm(slopes - mean, axis=2).max(axis=1)
    crossed = (heights.min(axis=1) <= 0) & (heights.max(axis=1) >= 0)
    # The field strays from its linear interpolant by about half of spread times radius.
    near = crossed | (np.abs(heights).min(axis=1) <= spread * radii)
    bends = spread / np.maximum(np.linalg.norm(mean[:, 0], axis=1), 1e-300)
    return grid.keeping(near), bends[near], int(crossed.sum())


def _bisect_longest(grid: Complex, chosen: np.ndarray, bends: FloatArray, most: int) -> Complex:
    """Halve the longest edges of at most `most` of the chosen tetrahedra, largest visible error first."""
    edges = np.sort(grid.simplices[chosen][:, [(0, 1), (0, 2), (0, 3), (1, 2), (1, 3), (2, 3)]], axis=2)
    lengths = np.linalg.norm(grid.sites[edges[..., 0]] - grid.sites[edges[..., 1]], axis=2)
    errors = np.minimum(bends, 2.0) ** 2 * lengths.max(axis=1)
    worst = np.argsort(-errors)[:most]
    longest = edges[worst][lengths[worst] > 0.9 * lengths[worst].max(axis=1, keepdims=True)]
    return grid.bisect(np.unique(longest, axis=0))
