"""The whole simplex in small, to say where a close-up is."""

from itertools import combinations

from wassvar.base.arrays import FloatArray
from wassvar.base.caches import cached
from wassvar.models.mesh.shape import ModelMesh, unit
from wassvar.pictures.figure_input import FigureInput
from wassvar.pictures.primitives.figure import Frame, Inset, Label, Lines, Markers, Mesh
from wassvar.pictures.primitives.parts import Part, assemble
from wassvar.pictures.primitives.space import CORNERS, as_point, embed
from wassvar.pictures.primitives.text import elided, plain, short_names
from wassvar.pictures.primitives.theme import Theme, faded, mixed
from wassvar.pictures.simplex.ball import ball_of
from wassvar.view import Camera

_MARGINS = (18.0, 17.0, 18.0, 15.0)
_FRAMES = {
    3: Frame(as_point(CORNERS[3].min(axis=0)), as_point(CORNERS[3].max(axis=0)), margins=_MARGINS),
    4: Frame((-0.95, -0.95, -0.62), (0.95, 0.95, 1.0), flat=False, margins=_MARGINS),
}


def overview(inputs: FigureInput, plane: FloatArray | None = None) -> Inset:
    """The inset of a close-up, seen as the ordinary view is. `plane` (s, 2, n) outlines a section."""
    theme, scene = inputs.theme, inputs.scene
    parts = list(_simplex_and_model(inputs.problem.meshes.draft, scene.state_names, theme))
    polytope = ball_of(inputs, inputs.radius)[0]
    parts.append(Lines("ball edge", embed(polytope.vertices)[polytope.edges], theme.ball, 1.0, xray=1.0))
    if plane is not None:
        parts.append(Lines("section", embed(plane), theme.ink, 1.2, dashed=True, xray=1.0))
    mu = embed(inputs.solution.mu_array)
    parts.append(Markers("mu", mu[None], theme.mu, 7.0, outline=theme.background))
    camera = Camera(scene.camera.azimuth, max(min(scene.camera.elevation, 20.0), -5.0))  # or it would not fit
    return Inset(assemble(_FRAMES[scene.size], theme, parts), camera, share=0.29)


@cached(4)
def _simplex_and_model(mesh: ModelMesh, names: tuple[str, ...], theme: Theme) -> tuple[Part, ...]:
    corners, positions = CORNERS[len(names)], embed(mesh.nus)
    normals = unit(embed(mesh.normals)) if len(names) == 4 else None
    edges = corners[list(combinations(range(len(names)), 2))]
    colour, labels = mixed(theme.surface, theme.background, 0.35), []
    for name, at in zip(short_names(names), corners, strict=True):
        anchor = (0.5, float(max(at[1:]) > 0.9))
        labels.append(Label("state", plain(elided(name, 4)), as_point(at), theme.muted, 9.5, anchor))
    return (
        Mesh("model", positions, mesh.triangles, colour, 1.0, normals, 0.3),
        Lines("simplex", edges, theme.muted, 0.9, xray=0.35),
        Lines("model", positions[mesh.segments], theme.model, 1.5, xray=0.4),
        Markers("model point", positions[mesh.points], faded(theme.model, 0.8), 3.0),
        *labels,
    )
