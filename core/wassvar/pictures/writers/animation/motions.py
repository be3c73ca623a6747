"""The ways in which a scene can move, each as a loop of figures."""

import math
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from wassvar.base.arrays import Distribution
from wassvar.base.errors import InputError
from wassvar.pictures import looks
from wassvar.pictures.build import build_figure, camera_for
from wassvar.pictures.figure_input import FigureInput
from wassvar.pictures.primitives.figure import Figure
from wassvar.pictures.slow_parts import SLOW_PARTS, swept_constant
from wassvar.pictures.writers.finishing import completed
from wassvar.pictures.writers.page import Page
from wassvar.scene import Scene
from wassvar.solution import Solution
from wassvar.view import Appearance, Camera

MOTIONS = {
    "turntable": "Turntable",
    "ball": "Growing ball",
    "explode": "Explosion",
    "mu": "μ moving",
    "constant": "Constant through its range",
}

FEWEST_FRAMES, MOST_FRAMES = 4, 600
MOST_PIXELS = 400_000_000
"""The limit on all frames together, which are held in memory until the file is written."""

WIDEST_EXPLOSION = 0.6


@dataclass(frozen=True)
class Motion:
    """What moves, in how many frames. A turntable goes once round; the others go there and back."""

    kind: str | None = None  # None: the first that the picture allows
    frames: int = 80
    end: Distribution | None = None  # where μ goes; None: see `default_end`

    def check(self, page: Page) -> None:
        """Refuse a film that is too short or too large."""
        if not FEWEST_FRAMES <= self.frames <= MOST_FRAMES:
            raise InputError(f"an animation has from {FEWEST_FRAMES} to {MOST_FRAMES} frames")
        if self.frames * page.width * page.height > MOST_PIXELS:
            raise InputError(
                f"{self.frames} frames of {page.width}x{page.height} pass the limit of "
                f"{MOST_PIXELS // 10**6} million pixels; take fewer frames or a smaller size"
            )


def motions_for(view: str, figure: Figure, scene: Scene) -> list[str]:
    """The motions that change this picture."""
    allowed = {"turntable": not figure.frame.flat, "mu": True, "constant": bool(scene.constants.used)}
    if figure.corners is not None:  # a close-up has no cells
        allowed["explode"] = False
    return [kind for kind in MOTIONS if allowed.get(kind, view == "simplex")]


def default_end(mu: Distribution) -> Distribution:
    """The uniform distribution or, if μ is that already, the first vertex."""
    uniform = (Fraction(1, len(mu)),) * len(mu)
    return uniform if mu != uniform else tuple(Fraction(k == 0) for k in range(len(mu)))


class Film:
    """The figures of an animation. `shares` says for each frame how far along the way it is."""

    def __init__(self, inputs: FigureInput, view: str, motion: Motion) -> None:
        self._inputs, self._view, self._last = inputs, view, inputs
        self._end = motion.end or default_end(inputs.solution.mu)
        allowed = motions_for(view, build_figure(view, inputs), inputs.scene)
        self._kind = motion.kind or allowed[0]
        if self._kind not in allowed:
            raise InputError(f"this picture has no animation '{self._kind}'; it has {', '.join(allowed)}")
        self.notes = dict.fromkeys(inputs.solution.notes)  # of the shots taken so far
        count = motion.frames
        if self._kind == "turntable":
            self.shares = [k / count for k in range(count)]  # of the way, for each frame
        else:
            half = count // 2
            self.shares = [(1 - math.cos(math.pi * min(k, count - k) / half)) / 2 for k in range(count)]

    def shot(self, share: float) -> tuple[Figure, Camera]:
        """The picture when this share of the way is done."""
        inputs = self._inputs
        if self._kind == "mu":
            inputs = self._moved(share)
        elif self._kind == "constant":
            inputs = self._last = self._swept(share)
        elif self._kind == "turntable":
            inputs = replace(inputs, scene=_turned(inputs.scene, 360 * share))
        else:
            appearance = self._grown(share) if self._kind == "ball" else self._exploded(share)
            inputs = replace(inputs, scene=replace(inputs.scene, appearance=appearance))
        return build_figure(self._view, inputs), camera_for(self._view, inputs.scene)

    def _grown(self, share: float) -> Appearance:
        """The ball on its way to the scene's radius or, if that is 0, to a quarter of the largest d."""
        scene, distance = self._inputs.scene, self._inputs.solution.distance
        appearance = looks.with_layer(scene.appearance, "ball", visible=True)
        largest = scene.metric.scale
        radius = appearance.ball_radius or (distance if distance > 1e-9 * largest else largest / 4)
        return replace(appearance, ball_radius=None if share * radius == distance else share * radius)

    def _exploded(self, share: float) -> Appearance:
        appearance = self._inputs.scene.appearance
        if appearance.look != "cells":
            appearance = looks.with_look(appearance, "cells")
        return replace(appearance, explode=share * (appearance.explode or WIDEST_EXPLOSION))

    def _swept(self, share: float) -> FigureInput:
        """The input with the constant on its way. A value that has no answer repeats the last frame."""
        constant = swept_constant(self._inputs.scene)
        value = constant.along(Fraction(round(share * 1000), 1000))
        try:
            scene = self._inputs.scene.with_constants(**{constant.name: value})
            bare = replace(self._inputs, atlas=None, voronoi=None, likelihood=None)
            return self._changed(bare, scene, scene.problem.quick(scene.mu))
        except InputError as error:
            self.notes[f"Some values have no answer, and are passed over: {error}"[:200]] = None
            return self._last

    def _moved(self, share: float) -> FigureInput:
        """The input with μ on its way. The minimizer's path is left out: it needs a sweep for each frame."""
        inputs, step = self._inputs, Fraction(round(share * 10**6), 10**6)
        mu = tuple(a + (b - a) * step for a, b in zip(inputs.solution.mu, self._end, strict=True))
        appearance = looks.with_layer(inputs.scene.appearance, "path", visible=False)
        scene = replace(inputs.scene, mu=mu, appearance=appearance)
        return self._changed(inputs, scene, inputs.problem.quick(mu))

    def _changed(self, inputs: FigureInput, scene: Scene, solution: Solution) -> FigureInput:
        """The input for another scene. Those of its slow parts that no longer hold are computed again."""
        outdated: dict[str, Any] = {
            name: None
            for name, recipe in SLOW_PARTS.items()
            if getattr(inputs, name) is not None
            and any(key(scene) != key(inputs.scene) for key in (recipe.basis, recipe.details))
        }
        inputs = completed(replace(inputs, scene=scene, solution=solution, **outdated), self._view)
        self.notes |= dict.fromkeys(inputs.solution.notes)
        return inputs


def _turned(scene: Scene, degrees: float) -> Scene:
    main, graph, contact = (
        replace(camera, azimuth=camera.azimuth + degrees)
        for camera in (scene.camera, scene.appearance.graph_camera, scene.appearance.contact_camera)
    )
    appearance = replace(scene.appearance, graph_camera=graph, contact_camera=contact)
    return replace(scene, camera=main, appearance=appearance)
