"""Layers of the simplex: many samples, resamples of μ, and the band that the test accepts."""

from functools import lru_cache
from typing import TYPE_CHECKING

import numpy as np

from wassvar.base.arrays import FloatArray, IntArray
from wassvar.base.caches import cached
from wassvar.pictures.figure_input import FigureInput
from wassvar.pictures.parameters.axes import round_top
from wassvar.pictures.primitives.figure import ColourBar, ColourMap, Lines, Markers, Mesh, Run
from wassvar.pictures.primitives.parts import Part
from wassvar.pictures.primitives.space import embed
from wassvar.pictures.primitives.text import W
from wassvar.pictures.primitives.theme import Theme, faded
from wassvar.pictures.slow_parts import is_tested

if TYPE_CHECKING:
    from wassvar.problem import Problem
    from wassvar.statistics.chance import Chance
    from wassvar.statistics.samples import SampleAnswers

_MOST_RESAMPLES = 500
_MOST_SPOKES = 1500
_GRAIN = 250
"""Samples that fall in one square of this many to a unit of length are drawn once: the farthest out."""

_AROUND = np.exp(2j * np.pi * np.arange(10) / 10)


def shows_samples(inputs: FigureInput) -> bool:
    """Whether samples are drawn, and so have the colour bar."""
    return inputs.sample_answers is not None and inputs.strength("samples") > 0


def samples(inputs: FigureInput) -> list[Part]:
    """Each sample, joined to its minimizer."""
    if not shows_samples(inputs):
        return []
    by_pvalue = inputs.scene.appearance.sample_colouring == "pvalue"
    return list(
        _samples(inputs.sample_answers, inputs.theme, by_pvalue, inputs.strength("samples"), inputs.draft)
    )


@lru_cache(maxsize=4)
def _samples(
    answers: "SampleAnswers", theme: Theme, by_pvalue: bool, strength: float, draft: bool
) -> tuple[Part, ...]:
    values = -np.log10(answers.pvalues) if by_pvalue else answers.distances
    known = np.nan_to_num(values)
    colours = ColourMap(theme.heat, 0.0, round_top(float(known.max()) or 1.0))
    title = (Run("−log"), Run("10", -1), Run(" p", italic=True)) if by_pvalue else W
    order = np.argsort(-known, kind="stable")
    grain = (
        _GRAIN / (8 if answers.mus.shape[1] == 3 else 16) if draft and len(order) > _MOST_SPOKES else _GRAIN
    )
    firsts = np.unique((embed(answers.mus[order]) * grain).round(), axis=0, return_index=True)[1]
    shown = order[np.sort(firsts)][::-1]
    paint = np.where(np.isnan(values[shown, None]), theme.muted, colours(known[shown])) * (1, 1, 1, strength)
    joined = shown[-(_MOST_SPOKES // 10 if draft else _MOST_SPOKES) :]
    spokes = embed(np.stack([answers.mus[joined], answers.nus[joined]], axis=1))
    return (
        Lines("sample spoke", spokes, faded(theme.muted, 0.4 * strength), 0.7, xray=0.4),
        Markers("sample", embed(answers.mus[shown]), paint, 7.0 if len(order) < 300 else 4.0, xray=0.45),
        ColourBar(title, colours),
    )


def cloud(inputs: FigureInput) -> list[Part]:
    """Resamples of μ. Until those for a new μ or N have come, the old ones are moved and scaled."""
    chance, strength, size = inputs.chance, inputs.strength("cloud"), inputs.scene.sample_size
    if not (chance and chance.interval and strength and size and is_tested(inputs.scene)):
        return []
    theme, mus, nus = inputs.theme, chance.interval._mus[:_MOST_RESAMPLES], chance.interval._minimizers
    current = (chance.mu, chance.sample_size) == (inputs.solution.mu, size)
    if not current:
        mus = inputs.solution.mu_array + (mus[:100] - mus.mean(axis=0)) * (chance.sample_size / size) ** 0.5
        mus = mus[mus.min(axis=1) >= 0]
    parts: list[Part] = [Markers("resample", embed(mus), faded(theme.mu, 0.35 * strength), 3.5, xray=0.5)]
    if current:
        parts.append(
            Markers(
                "resample minimizer",
                embed(nus[:_MOST_RESAMPLES]),
                faded(theme.minimizer, 0.5 * strength),
                3.5,
            )
        )
    return parts


def band(inputs: FigureInput) -> list[Part]:
    """The balls about the model's points, each with the critical W as its radius. That falls as 1/√N."""
    chance, strength, size = inputs.chance, inputs.strength("band"), inputs.scene.sample_size
    if not (chance and chance.critical is not None and strength and size and is_tested(inputs.scene)):
        return []
    vertices, triangles = _band(inputs.problem, chance, size)
    return [Mesh("band", vertices, triangles, inputs.theme.accent, 0.16 * strength)]


@cached(2)
def _band(problem: "Problem", chance: "Chance", size: int) -> tuple[FloatArray, IntArray]:
    assert chance.critical is not None
    mesh, n, d = problem.meshes.draft, problem.size, problem.metric.array
    ball = np.array([(np.eye(n)[i] - np.eye(n)[j]) / d[i, j] for i in range(n) for j in range(n) if i != j])
    radii = chance.critical * (chance.sample_size / size) ** 0.5
    if n == 3:
        return _flat_band(
            embed(mesh.nus[:, None] + radii[:, None, None] * ball),
            [mesh.points[:, None], mesh.segments, mesh.triangles],
        )

    def reached(points: IntArray, directions: FloatArray) -> FloatArray:
        nus = mesh.nus[points] + radii[points, None] * ball[(directions @ embed(ball).T).argmax(axis=-1)]
        return embed(np.maximum(nus, 0) / np.maximum(nus, 0).sum(axis=-1, keepdims=True))

    every = np.arange(len(mesh.nus))
    sheets = [reached(every, sign * embed(mesh.normals)) for sign in (1, -1)]
    tangents = np.diff(embed(mesh.nus[mesh.segments]), axis=1)[:, 0]
    sideways = np.cross(tangents, (0.31, 0.17, 0.93))
    frame = np.stack([sideways, np.cross(tangents, sideways)], axis=1)
    frame /= np.maximum(np.linalg.norm(frame, axis=2, keepdims=True), 1e-30)
    around = np.stack([_AROUND.real, _AROUND.imag], axis=1) @ frame  # (segments, ring, 3)
    ring, step = len(_AROUND), np.arange(len(_AROUND))
    tubes = reached(mesh.segments[:, :, None].repeat(ring, axis=2), around[:, None].repeat(2, axis=1))
    mantle = np.stack(
        [step, (step + 1) % ring, step + ring, step + ring, (step + 1) % ring, (step + 1) % ring + ring], 1
    )
    mantles = 2 * len(every) + 2 * ring * np.arange(len(tubes))[:, None, None] + mantle.reshape(-1, 3)
    triangles = np.vstack([mesh.triangles, mesh.triangles + len(every), mantles.reshape(-1, 3)])
    return np.vstack([*sheets, tubes.reshape(-1, 3)]), triangles


def _flat_band(balls: FloatArray, pieces: list[IntArray]) -> tuple[FloatArray, IntArray]:
    """`balls` is (vertices, corners, 3). A piece of the model sweeps the hull of its vertices' balls."""
    import shapely

    clouds = [balls[piece].reshape(len(piece), -1, 3)[..., :2] for piece in pieces if len(piece)]
    hulls = [
        hull for points in clouds for hull in shapely.convex_hull(shapely.multipoints(points)) if hull.area
    ]
    region = shapely.intersection(shapely.union_all(hulls), shapely.Polygon(embed(np.eye(3))[:, :2]))
    corners = shapely.get_coordinates(shapely.constrained_delaunay_triangles(region)).reshape(-1, 4, 2)[:, :3]
    vertices = np.pad(corners.reshape(-1, 2), ((0, 0), (0, 1)))
    return vertices, np.arange(len(vertices)).reshape(-1, 3)
