"""The pictures of a scene, by name."""

from collections.abc import Callable

from wassvar.pictures.bars import bars_figure
from wassvar.pictures.contact.picture import contact_figure
from wassvar.pictures.degrees import degrees_figure, has_face_degrees
from wassvar.pictures.figure_input import FigureInput
from wassvar.pictures.looks import is_close_up
from wassvar.pictures.map.pictures import flat_figure
from wassvar.pictures.map.planes import is_mapped
from wassvar.pictures.parameters.choice import is_spatial, parameters_figure
from wassvar.pictures.plan import plan_figure
from wassvar.pictures.primitives.figure import Figure
from wassvar.pictures.simplex.picture import simplex_figure
from wassvar.scene import Scene
from wassvar.view import Camera

_PICTURES: dict[str, tuple[str, Callable[[FigureInput], Figure]]] = {
    "simplex": (
        "Simplex",
        lambda inputs: (contact_figure if is_close_up(inputs.scene) else simplex_figure)(inputs),
    ),
    "parameters": ("W over the model", parameters_figure),
    "plan": ("Transport plan", plan_figure),
    "bars": ("Bars of μ and the minimizer", bars_figure),
    "map": ("Map, flat", lambda inputs: (flat_figure if inputs.scene.size == 4 else simplex_figure)(inputs)),
    "degrees": ("Ball, coloured by degree", degrees_figure),
}

VIEWS = {name: title for name, (title, _) in _PICTURES.items()}
"""The title of each picture."""


def views_for(scene: Scene) -> tuple[str, ...]:
    """The names of the pictures that this scene has, the main one first."""
    names = [name for name in VIEWS if name != "simplex" or scene.size in (3, 4) or is_close_up(scene)]
    if not is_mapped(scene):
        names.remove("map")
    if not has_face_degrees(scene):
        names.remove("degrees")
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
