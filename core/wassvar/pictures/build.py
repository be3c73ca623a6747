"""The pictures of a scene, by name."""

from collections.abc import Callable

from wassvar.maps.metrics.planes import metric_plane
from wassvar.pictures.bars import bars_figure
from wassvar.pictures.contact.picture import contact_figure
from wassvar.pictures.degrees import degrees_figure, has_face_degrees
from wassvar.pictures.figure_input import FigureInput
from wassvar.pictures.looks import is_close_up
from wassvar.pictures.map.pictures import flat_figure
from wassvar.pictures.map.planes import is_mapped
from wassvar.pictures.metrics import graph
from wassvar.pictures.metrics.picture import metrics_figure
from wassvar.pictures.parameters.choice import is_spatial, parameters_figure
from wassvar.pictures.plan import plan_figure
from wassvar.pictures.plots.fit_test import null_figure, quantile_figure
from wassvar.pictures.plots.sweep import sweep_figure
from wassvar.pictures.primitives.figure import Figure
from wassvar.pictures.simplex.picture import simplex_figure
from wassvar.pictures.table.picture import table_figure
from wassvar.scene import Scene
from wassvar.view import Camera

_PICTURES: dict[str, tuple[str, Callable[[FigureInput], Figure]]] = {
    "simplex": (
        "Simplex",
        lambda inputs: (contact_figure if is_close_up(inputs.scene) else simplex_figure)(inputs),
    ),
    "table": ("Table or graph, with the moves", table_figure),
    "parameters": ("W over the model", parameters_figure),
    "plan": ("Transport plan", plan_figure),
    "bars": ("Bars of μ and the minimizer", bars_figure),
    "map": ("Map, flat", lambda inputs: (flat_figure if inputs.scene.size == 4 else simplex_figure)(inputs)),
    "degrees": ("Ball, coloured by degree", degrees_figure),
    "metric": ("Graph of the metric", graph.metric_figure),
    "metrics": ("Map of all metrics", metrics_figure),
    "sweep": ("W against a constant", sweep_figure),
    "test": ("Null distribution of W", null_figure),
    "samples": ("Q–Q plot of the samples", quantile_figure),
}

VIEWS = {name: title for name, (title, _) in _PICTURES.items()}
"""The title of each picture."""


def views_for(scene: Scene) -> tuple[str, ...]:
    """The names of the pictures that this scene has, the main one first."""
    absent = {
        "simplex": scene.size not in (3, 4) and not is_close_up(scene),
        "map": not is_mapped(scene),
        "degrees": not has_face_degrees(scene),
        "metric": not 2 < scene.size <= graph.MOST_STATES,
        "metrics": metric_plane(scene) is None,
        "sweep": not scene.constants.used,
        "test": scene.sample_size is None,
        "samples": scene.samples is None,
    }
    names = [name for name in VIEWS if not absent.get(name)]
    if scene.size == 2:  # two cells and one arrow say less than the plot
        names.sort(key=lambda name: name == "table")
    return tuple(sorted(names, key=lambda name: name != scene.appearance.main_view))


def main_picture(scene: Scene) -> str:
    """The name of the window's large picture. On three states the simplex is the flat map."""
    name = views_for(scene)[0]
    return "simplex" if name == "map" and scene.size == 3 else name


def build_figure(view: str, inputs: FigureInput) -> Figure:
    """One of the pictures that `views_for` names."""
    return _PICTURES[view][1](inputs)


def camera_for(view: str, scene: Scene) -> Camera:
    """The camera that the scene holds for a picture."""
    if view == "simplex":
        return scene.appearance.contact_camera if is_close_up(scene) else scene.camera
    if view == "degrees":
        return Camera(scene.camera.azimuth, scene.camera.elevation)
    return scene.appearance.graph_camera if view == "parameters" and is_spatial(scene) else Camera()
