"""The looks, such as Distance or Cells: presets for the layers, which a scene's `Appearance` may override."""

from dataclasses import dataclass, replace

from wassvar.models.kinds import Finite
from wassvar.scene import Scene
from wassvar.view import Appearance, Layer

LAYERS = {
    "model": ("Model", "The curve, surface or set whose distance from μ is sought"),
    "boundaries": ("Piece boundaries", "Where the model passes from one cell into another"),
    "ball": ("Ball", "The points within a given distance of μ, and the face that touches the model"),
    "cells": ("Cells", "The cells of the mixed subdivision; beside the model, those that hold a minimizer"),
    "cell_edges": ("Cell edges", "The edges of the mixed subdivision"),
    "cell_labels": ("Cell labels", "The number of each cell, as in the table"),
    "points": ("μ and minimizers", "The distribution and its nearest points on the model"),
    "rivals": ("Rival minima", "Local minima that are not global, as hollow markers"),
    "likelihood": ("Likelihood estimate", "The point of the model at which μ is most likely"),
    "path": ("Path of the minimizer", "Where the minimizer goes as a constant runs through its range"),
    "samples": ("Samples", "Each sample, joined to its minimizer"),
    "cloud": ("Resamples", "Samples drawn from μ, and their minimizers"),
    "band": ("Band of the test", "The distributions at which the test accepts at the 5% level"),
    "simplex": ("Simplex", "The simplex's edges and the names of the states"),
    "inset": ("Inset", "A small ball magnified; in a close-up, the whole simplex"),
    "key": ("Colour bar and legend", "What the colours and the symbols mean"),
}
"""Each layer's field in `Appearance`, with its title and its tip."""


@dataclass(frozen=True)
class Look:
    """A preset: how the model is coloured, how far the cells are pulled apart, and which layers are off."""

    title: str
    tip: str
    colouring: str
    explode: float
    hidden: tuple[str, ...]


CLOSE_UPS = ("contact", "section")
"""The looks that show only the ball and its surroundings."""

_KEPT_BY_LOOKS = ("likelihood", "key", "simplex", "points", "inset", "path", "samples", "cloud", "band")
_NOT_CLOSE_UP = ("cells", "cell_edges", "cell_labels", "likelihood")

LOOKS = {
    "distance": Look(
        "Distance",
        "The model coloured by its distance from μ, and the ball that touches it",
        "distance",
        0.0,
        ("cell_labels", "likelihood"),
    ),
    "contact": Look(
        "Contact",
        "The ball close up and side-on, with the face that touches the model",
        "plain",
        0.0,
        _NOT_CLOSE_UP,
    ),
    "section": Look(
        "Section",
        "A plane through μ and the minimizer, in which the ball is a polygon and the model a curve",
        "plain",
        0.0,
        _NOT_CLOSE_UP,
    ),
    "pieces": Look(
        "Pieces",
        "The model coloured by cell: on each piece W is linear",
        "cell",
        0.0,
        ("ball", "cells", "likelihood"),
    ),
    "cells": Look(
        "Cells",
        "The mixed subdivision of the simplex, solid and exploded",
        "cell",
        0.45,
        ("model", "boundaries", "ball", "rivals", "likelihood"),
    ),
    "map": Look(
        "Map",
        "The answer for every μ",
        "plain",
        0.0,
        ("boundaries", "ball", "cells", "cell_edges", "cell_labels", "rivals", "likelihood"),
    ),
}


def has_look(scene: Scene, look: str) -> bool:
    """Whether a look can show this scene. The triangle is its own section, and a segment has none."""
    if look in ("distance", "pieces"):
        return True
    return scene.size >= 4 if look == "section" else scene.size in (3, 4)


def is_close_up(scene: Scene) -> bool:
    """Whether the simplex is shown only about the ball."""
    return scene.appearance.look in CLOSE_UPS and scene.size > 2


def layers_for(scene: Scene) -> tuple[str, ...]:
    """The layers that change some picture of this scene in its present look."""
    idle = {"cells", "cell_edges"} if is_close_up(scene) else set()
    if not (scene.size in (3, 4) or is_close_up(scene)):
        idle = {"simplex", "cells", "cell_edges"}
    if scene.size not in (3, 4):
        idle.add("inset")
    if isinstance(scene.model, Finite):
        idle.add("boundaries")
    present = {"path": bool(scene.constants.used), "samples": scene.samples is not None}
    present |= dict.fromkeys(("cloud", "band"), is_visible(scene.appearance, "test"))
    in_simplex = scene.size in (3, 4) and not is_close_up(scene)
    idle |= {layer for layer, there in present.items() if not (there and in_simplex)}
    if scene.size > 4 and scene.appearance.main_view in ("simplex", "table") and not is_close_up(scene):
        return ("likelihood", "key")
    return tuple(layer for layer in LAYERS if layer not in idle)


def is_visible(appearance: Appearance, layer: str) -> bool:
    """Whether a layer is switched on, by the user or else by the look."""
    chosen: bool | None = getattr(appearance, layer).visible
    return layer not in ("test", *LOOKS[appearance.look].hidden) if chosen is None else chosen


def opacity(appearance: Appearance, layer: str) -> float:
    """A layer's opacity when it is on, as set by the user or else by the look."""
    chosen: float | None = getattr(appearance, layer).opacity
    if chosen is not None:
        return chosen
    if layer == "cells" and appearance.look != "cells":
        return 0.16
    return {"cell_edges": 1.0 if appearance.look == "cells" else 0.3, "ball": 0.4}.get(layer, 1.0)


def strength(appearance: Appearance, layer: str) -> float:
    """A layer's opacity, or 0 if it is switched off."""
    return opacity(appearance, layer) if is_visible(appearance, layer) else 0.0


def colouring(appearance: Appearance) -> str:
    """How the model is coloured: by "distance", by "cell", or "plain"."""
    return appearance.colouring or LOOKS[appearance.look].colouring


def explode(appearance: Appearance) -> float:
    """How far the cells are pulled apart, from 0 to 1."""
    return LOOKS[appearance.look].explode if appearance.explode is None else appearance.explode


def with_layer(
    appearance: Appearance, layer: str, *, visible: bool | None = None, opacity: float | None = None
) -> Appearance:
    """Set a layer's switch, its opacity or both."""
    old: Layer = getattr(appearance, layer)
    new = Layer(old.visible if visible is None else visible, old.opacity if opacity is None else opacity)
    return replace(appearance, **{layer: new})  # type: ignore[arg-type]


def with_look(appearance: Appearance, look: str) -> Appearance:
    """Change to a look, and reset the layers to its presets. Those that no look sets stay as they are."""
    layers = {name: Layer() for name in LAYERS if name not in _KEPT_BY_LOOKS}
    if look not in ("distance", "pieces") or appearance.main_view != "parameters":  # the others lack these
        appearance = replace(appearance, main_view="simplex")
    return replace(appearance, look=look, colouring=None, explode=None, **layers)  # type: ignore[arg-type]


def in_look(scene: Scene, look: str) -> Scene:
    """The scene in this look, with a main picture that shows it. If the look is not new, the layers stay."""
    appearance = scene.appearance if look == scene.appearance.look else with_look(scene.appearance, look)
    if scene.size > 4 and look not in CLOSE_UPS:
        appearance = replace(appearance, main_view="parameters")
    elif appearance.main_view not in ("parameters", "map"):
        appearance = replace(appearance, main_view="simplex")
    return replace(scene, appearance=appearance)
