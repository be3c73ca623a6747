"""The image of a parametrisation, clipped to the simplex.

A point is in the simplex where all numerators have one sign, so the clipping needs no division and poles
need no care. A model with more parameters than its picture has dimensions is drawn from the faces of its
domain, and a solid one also from the folds of the map and from where it leaves the simplex.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import combinations, product

import numpy as np

from wassvar.base.arrays import BoolArray, FloatArray
from wassvar.models.kinds import Parametrised
from wassvar.models.mesh.complexes import Complex, SiteFunction, lattice
from wassvar.models.mesh.shape import Fineness, ModelMesh, joined, unit

_MOST_MESHED_PARAMETERS = 4
_ROUNDS = 14
_NUDGE = 1e-7
"""How far a site steps aside from a point where the map is undefined."""


@dataclass(frozen=True, eq=False)
class _Map:
    """The parametrisation in floating point."""

    model: Parametrised
    centre: FloatArray  # (k,): inside the domain, and on none of its planes of symmetry
    scale: float  # the size of the numerators there

    @classmethod
    def of(cls, model: Parametrised) -> "_Map":
        shares = np.array([1 / (len(group) + 1) for group in model.groups for _ in group])
        centre = shares * (1 - 0.043 * np.sqrt(np.arange(2, len(shares) + 2)))
        return cls(model, centre, float(np.abs(model.terms(centre)).sum()) or 1.0)

    def numerators(self, sites: FloatArray) -> FloatArray:
        return self.model.terms(sites) / self.scale

    def numerator(self, state: int, sign: int = 1) -> SiteFunction:
        return lambda sites: sign * self.numerators(sites)[:, state]

    def directions(self, sites: FloatArray) -> FloatArray:
        """The numerators over the sum of their sizes: bounded, and ±ν exactly on the model."""
        values = self.numerators(sites)
        undefined = np.abs(values).sum(axis=1) < 1e-14
        if undefined.any():
            values[undefined] = self.numerators(sites[undefined] + _NUDGE * (self.centre - sites[undefined]))
        return np.asarray(values / np.maximum(np.abs(values).sum(axis=1, keepdims=True), 1e-300))

    def tangents(self, sites: FloatArray) -> FloatArray:
        """(v, k, n): the derivatives of ν, times the denominator squared."""
        values = self.numerators(sites)[:, None]
        slopes = self.model.terms.derivatives(sites) / self.scale
        return np.asarray(
            slopes * values.sum(axis=2, keepdims=True) - values * slopes.sum(axis=2, keepdims=True)
        )

    def rank(self) -> int:
        """The dimension of the image."""
        sites = self.centre * np.random.default_rng(0).uniform(0.3, 1.2, (8, len(self.centre)))
        sizes = np.linalg.svd(self.tangents(sites), compute_uv=False)
        return int((sizes > 1e-9 * sizes[:, :1] + 1e-300).sum(axis=1).max())


@dataclass(frozen=True, eq=False)
class _DomainFace:
    """A face of the domain: a product of simplices, placed by `origin + coordinates @ axes`."""

    groups: tuple[int, ...]
    origin: FloatArray
    axes: FloatArray

    def grid(self, steps: int) -> Complex:
        grid = lattice(self.groups, steps)
        return Complex(self.origin + grid.sites @ self.axes, grid.simplices)


def parametrised_mesh(model: Parametrised, fineness: Fineness) -> ModelMesh:
    """The model's mesh. With one or two parameters it is also a mesh of the domain's part in the simplex."""
    count = len(model.parameters)
    if count > _MOST_MESHED_PARAMETERS:
        return _cloud(model, 2 * fineness.curve_steps)
    mapping = _Map.of(model)
    rank = mapping.rank()
    if count == 1:
        face = next(_faces(model, 1))
        return _with_contacts(mapping, face.grid(fineness.curve_steps), _curve(mapping, face, fineness))
    if count == 2:
        face = next(_faces(model, 2))
        sheet = _with_contacts(mapping, face.grid(fineness.surface_steps), _sheet(mapping, face, fineness))
        return (
            sheet if rank == 2 else joined([replace(sheet, rim=sheet.rim[:0]), *_threads(mapping, fineness)])
        )
    if rank < 2:
        return joined(_threads(mapping, fineness))
    faces = list(_faces(model, 2))
    share = len(faces) ** 0.5 / 1.5
    coarse = replace(
        fineness,
        surface_steps=max(int(fineness.surface_steps / share), 4),
        triangles=fineness.triangles // len(faces),
    )
    sheets = [_without_collapsed(_sheet(mapping, face, coarse)) for face in faces]
    if rank == 3:
        for face in _faces(model, 3):
            sheets += _inner_sheets(mapping, face, fineness.space_steps // (count - 1))
    return joined(sheets, solid=rank == 3)


def _cloud(model: Parametrised, count: int) -> ModelMesh:
    """Random points of the image, for a domain with too many faces to mesh."""
    rng = np.random.default_rng(0)
    sites = np.hstack([rng.dirichlet([0.5] * (len(group) + 1), count)[:, :-1] for group in model.groups])
    nus = model.evaluate(sites)
    inside = nus.min(axis=1) >= 0
    return ModelMesh(nus[inside], sites[inside], 0 * nus[inside], points=np.arange(inside.sum()))


def _faces(model: Parametrised, dimension: int) -> Iterator[_DomainFace]:
    axes = iter(np.eye(len(model.parameters)))
    origin = np.zeros(len(model.parameters))
    simplices = [[origin, *(next(axes) for _ in group)] for group in model.groups]
    choices = [[c for size in range(len(s)) for c in combinations(s, size + 1)] for s in simplices]
    for parts in product(*choices):
        if sum(len(part) - 1 for part in parts) == dimension:
            yield _DomainFace(
                tuple(len(part) - 1 for part in parts if len(part) > 1),
                np.sum([part[0] for part in parts], axis=0),
                np.array([corner - part[0] for part in parts for corner in part[1:]]),
            )


def _refined(mapping: _Map, grid: Complex, length: float, sag: float, budget: int) -> Complex:
    """Halve the edges whose images are long, or sag near the simplex."""
    for _ in range(_ROUNDS):
        edges = grid.edges()
        ends = mapping.directions(grid.sites)[edges]
        middles = mapping.directions(grid.sites[edges].mean(axis=1))
        lengths = np.linalg.norm(ends[:, 0] - ends[:, 1], axis=1)
        near = np.abs(middles.sum(axis=1)) + 3 * lengths > 0.98
        sags = np.linalg.norm(ends.mean(axis=1) - middles, axis=1)
        errors = np.maximum(lengths / length, np.sqrt(sags / sag)) * near
        allowance = (budget - len(grid.simplices)) // 3
        if errors.max() <= 1 or allowance < 1:
            break
        worst = np.argsort(-errors)[:allowance]
        grid = grid.bisect(edges[worst[errors[worst] > max(1.0, errors.max() / 8)]])
    return grid


def _clipped(mapping: _Map, grid: Complex) -> Iterator[Complex]:
    """The parts of a grid that map into the simplex: where all numerators are ≥ 0, and where all are ≤ 0."""
    for sign in (1, -1):
        part = grid
        for state in range(mapping.model.size):
            part = part.where_nonnegative(mapping.numerator(state, sign))
        yield part.keeping(
            (sign * mapping.directions(part.sites).sum(axis=1) > 0.9)[part.simplices].all(axis=1)
        )


def _vertices(mapping: _Map, part: Complex) -> ModelMesh:
    directions = mapping.directions(part.sites)
    masses = np.maximum(directions * np.sign(directions.sum(axis=1, keepdims=True)), 0)
    return ModelMesh(masses / masses.sum(axis=1, keepdims=True), part.sites, np.zeros_like(masses))


def _with_contacts(mapping: _Map, grid: Complex, mesh: ModelMesh) -> ModelMesh:
    """Add the grid's sites and edges where the image only touches the simplex, which clipping drops."""

    def on_model(sites: FloatArray) -> BoolArray:
        return np.asarray(np.abs(mapping.directions(sites).sum(axis=1)) > 1 - 1e-12)

    inside, meshed = on_model(grid.sites), set(map(tuple, mesh.parameters.tolist()))
    stray = inside & np.array([tuple(site) not in meshed for site in grid.sites.tolist()])
    if not stray.any():
        return mesh
    edges = grid.edges()
    edges = edges[inside[edges].all(axis=1) & stray[edges].any(axis=1)]
    edges = edges[on_model(grid.sites[edges].mean(axis=1))]
    stray[edges] = False
    sites = np.concatenate([grid.sites[stray], grid.sites[edges.ravel()]])
    points, ends = np.split(np.arange(len(sites)), [int(stray.sum())])
    contacts = _vertices(mapping, Complex(sites, edges[:0]))
    return joined([mesh, replace(contacts, points=points, segments=ends.reshape(-1, 2))])


def _curve(mapping: _Map, face: _DomainFace, fineness: Fineness) -> ModelMesh:
    steps = fineness.curve_steps
    grid = _refined(mapping, face.grid(steps), 2.5 / steps, fineness.sag / 4, 8 * steps)
    grid = Complex(grid.sites, grid.simplices[np.argsort((grid.sites @ face.axes[0])[grid.simplices[:, 0]])])
    parts = [replace(_vertices(mapping, part), segments=part.simplices) for part in _clipped(mapping, grid)]
    curve = joined(parts)
    order = np.argsort((curve.parameters @ face.axes[0])[curve.segments[:, 0]])
    curve = replace(curve, segments=curve.segments[order])
    constant = len(curve.nus) and np.ptp(curve.nus, axis=0).max() < 1e-9
    return replace(curve, points=np.zeros(1, dtype=np.int64)) if constant else curve


def _threads(mapping: _Map, fineness: Fineness) -> list[ModelMesh]:
    """Mesh a curve with spare parameters, along lines from the domain's centre to each extreme of ν."""
    sites = lattice([len(group) for group in mapping.model.groups], 8).sites
    directions = mapping.directions(sites)
    ends = sites[np.unique([directions.argmin(axis=0), directions.argmax(axis=0)])]
    return [
        _curve(mapping, _DomainFace((1,), mapping.centre, (end - mapping.centre)[None]), fineness)
        for end in ends
    ]


def _sheet(mapping: _Map, face: _DomainFace, fineness: Fineness) -> ModelMesh:
    steps = fineness.surface_steps
    grid = _refined(mapping, face.grid(steps), 3.2 / steps, fineness.sag, fineness.triangles)
    parts = []
    for part in _clipped(mapping, grid):
        edges, counts = part.faces(2)
        mesh = replace(_vertices(mapping, part), triangles=part.simplices, rim=edges[counts == 1])
        if mapping.model.size == 4:
            # A pinched corner has no tangent plane, but the points beside it have.
            inner = part.sites + 1e-4 * (face.origin + face.axes.sum(axis=0) / 3.1 - part.sites)
            mesh = replace(mesh, normals=_perpendicular(face.axes @ mapping.tangents(inner)))
        parts.append(mesh)
    return joined(parts)


def _inner_sheets(mapping: _Map, face: _DomainFace, steps: int) -> Iterator[ModelMesh]:
    """Mesh the folds of the map on a solid face of the domain, and where its image leaves the simplex."""
    grid = face.grid(steps)
    # Drawing the grid in a little keeps the zeros on the domain's own boundary from counting twice.
    middle = grid.sites.mean(axis=0) + 1e-2 * (np.sqrt([2, 3, 5]) - 1.6) @ face.axes
    grid = Complex(grid.sites + 1e-6 * (middle - grid.sites), grid.simplices)

    def fold(sites: FloatArray) -> FloatArray:
        return np.asarray(np.linalg.det((face.axes @ mapping.tangents(sites))[:, :, :3]))

    size = np.abs(mapping.tangents(grid.sites)).max()
    for field in (fold, *map(mapping.numerator, range(4))):
        values = field(grid.sites)
        if min(-values.min(), values.max()) <= 1e-10 * (size**3 if field is fold else 1.0):
            continue
        for part in _clipped(mapping, grid.zero_set(field, steps=36)):
            mesh = _vertices(mapping, part)
            corners = part.simplices.ravel()
            nus = mesh.nus[part.simplices]
            normals = np.repeat(_perpendicular(nus[:, 1:] - nus[:, :1]), 3, axis=0)
            triangles = np.arange(len(corners)).reshape(-1, 3)
            yield _without_collapsed(
                ModelMesh(mesh.nus[corners], mesh.parameters[corners], normals, triangles=triangles)
            )


def _perpendicular(tangents: FloatArray) -> FloatArray:
    """The unit vectors (v, 4) of sum 0 that are orthogonal to each pair of tangents (v, 2, 4)."""
    covectors = np.zeros((len(tangents), 4))
    covectors[:, :3] = np.cross(tangents[:, 0, :3], tangents[:, 1, :3])
    return unit(covectors - covectors.mean(axis=1, keepdims=True))


def _without_collapsed(mesh: ModelMesh) -> ModelMesh:
    """Leave out the triangles that the map flattens to a curve."""
    corners = mesh.nus[mesh.triangles]
    sides = corners[:, 1:] - corners[:, :1]
    areas = np.linalg.det(sides @ sides.transpose(0, 2, 1))
    shortest = np.linalg.norm(corners - np.roll(corners, 1, axis=1), axis=2).min(axis=1, initial=1.0)
    return replace(mesh, triangles=mesh.triangles[(areas > 1e-18) & (shortest > 1e-9)])
