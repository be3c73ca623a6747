"""Which picture shows W over a model."""

from typing import Literal

from wassvar.models.kinds import Parametrised
from wassvar.pictures.figure_input import FigureInput
from wassvar.pictures.parameters.cube import cube_figure
from wassvar.pictures.parameters.plot import plot_figure
from wassvar.pictures.parameters.ranking import ranking_figure
from wassvar.pictures.parameters.slices import slices_figure
from wassvar.pictures.parameters.square import graph_figure, square_figure
from wassvar.pictures.primitives.figure import Figure
from wassvar.scene import Scene

Kind = Literal["ranking", "plot", "square", "graph", "cube", "slices"]

_BUILDERS = {
    "ranking": ranking_figure,
    "plot": plot_figure,
    "square": square_figure,
    "graph": graph_figure,
    "cube": cube_figure,
    "slices": slices_figure,
}


def kind_of(scene: Scene) -> Kind:
    """By the number of parameters."""
    count = len(scene.model.parameters) if isinstance(scene.model, Parametrised) else 0
    kinds: tuple[Kind, ...] = ("ranking", "plot", "graph" if scene.appearance.graph else "square", "cube")
    return kinds[count] if count < len(kinds) else "slices"


def is_spatial(scene: Scene) -> bool:
    """Whether the picture can be turned."""
    return kind_of(scene) in ("graph", "cube")


def parameters_figure(inputs: FigureInput) -> Figure:
    """The picture that suits the model."""
    return _BUILDERS[kind_of(inputs.scene)](inputs)
