"""How a scene is looked at. A scene file holds the fields that differ from these defaults."""

from dataclasses import dataclass, field
from typing import Any

MAIN_VIEWS = ("simplex", "parameters", "map", "table", "metrics", "sweep")


def _within(default: float | None, low: float, high: float) -> Any:
    return field(default=default, metadata={"range": (low, high)})


def _one_of(default: str | None, *choices: str) -> Any:
    return field(default=default, metadata={"choices": choices})


@dataclass(frozen=True)
class Camera:
    """Where the eye is. Angles are in degrees; the pan is right and up, in halves of the view."""

    azimuth: float = 40.0  # from here no vertex is behind the others
    elevation: float = _within(14.0, -90.0, 90.0)
    zoom: float = _within(1.0, 0.05, 200.0)
    pan: tuple[float, float] = (0.0, 0.0)
    orthographic: bool = False
    pivot: tuple[float, float, float] | None = None  # what it pans by and turns about; None: the middle


@dataclass(frozen=True)
class Layer:
    """The switch and the opacity of one layer. None leaves the choice to the look."""

    visible: bool | None = None
    opacity: float | None = _within(None, 0.0, 1.0)


@dataclass(frozen=True)
class Appearance:
    """What is drawn: a look, and the user's changes to it. None leaves the choice to the look."""

    look: str = _one_of("distance", "distance", "contact", "section", "pieces", "cells", "map")
    colouring: str | None = _one_of(None, "distance", "cell", "plain")  # of the model
    explode: float | None = _within(None, 0.0, 1.0)
    truncated: bool = False  # whether the corner cells are left out
    ball_radius: float | None = _within(None, 0.0, float("inf"))  # None: the distance to the model
    ball_clipped: bool = True
    graph: bool = False  # whether W over two parameters is a graph in space instead of a map
    graph_camera: Camera = Camera(azimuth=-68.0, elevation=40.0)
    contact_camera: Camera = Camera(azimuth=-90.0, elevation=16.0, orthographic=True)  # about the contact
    main_view: str = _one_of("simplex", *MAIN_VIEWS)  # the large picture, and the one exported
    swept: str = ""  # the constant that W is plotted against; the first, if this names none
    sample_colouring: str = _one_of("distance", "distance", "pvalue")
    map_colouring: str = _one_of("piece", "piece", "distance")
    map_normal: tuple[float, float, float, float] | None = None  # of the map's plane; None: one is chosen

    simplex: Layer = Layer()
    model: Layer = Layer()
    boundaries: Layer = Layer()
    cells: Layer = Layer()
    cell_edges: Layer = Layer()
    cell_labels: Layer = Layer()
    ball: Layer = Layer()
    points: Layer = Layer()
    rivals: Layer = Layer()
    likelihood: Layer = Layer()
    path: Layer = Layer()
    samples: Layer = Layer()
    test: Layer = Layer()
    cloud: Layer = Layer()
    band: Layer = Layer()
    inset: Layer = Layer()
    key: Layer = Layer()
