"""The results that some pictures show but that take long: a sweep, the map of metrics, and tests.

The window computes them in worker processes, and an export computes them before it draws.
"""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

from wassvar.maps.metrics.planes import metric_plane
from wassvar.models.constants import Constant
from wassvar.pictures.looks import is_close_up, is_visible
from wassvar.scene import Scene

if TYPE_CHECKING:
    from wassvar.maps.sweep import Sweep
    from wassvar.problem import Problem

Report = Callable[[Any], object]

_SECONDS_FOR_A_VALUE = 2.0


@dataclass(frozen=True)
class SlowPart:
    """How one slow field of a `FigureInput` is computed, and when it has to be computed again."""

    activity: str  # what the status bar says meanwhile
    wanted: Callable[[Scene, str], bool]  # whether the picture with this name shows it
    basis: Callable[[Scene], Hashable]  # while this stays the same, an old result is still worth showing
    details: Callable[[Scene], Hashable]  # while this stays the same too, the result is up to date
    compute: Callable[["Problem", Scene, Report], object]


def swept_constant(scene: Scene) -> Constant:
    """The constant that W is plotted against. The scene must use one."""
    used = scene.constants.used
    return next((each for each in used if each.name == scene.appearance.swept), used[0])


def is_tested(scene: Scene) -> bool:
    """Whether the user has asked for the test, and the sample size is known."""
    return is_visible(scene.appearance, "test") and scene.sample_size is not None


def _in_simplex(scene: Scene, view: str, layer: str) -> bool:
    return view == "simplex" and not is_close_up(scene) and is_visible(scene.appearance, layer)


def _but_for(scene: Scene, names: list[str], *, metric: bool = False) -> Hashable:
    """A key for the model and the metric that ignores these constants' values, and the metric if asked."""
    constants = scene.constants
    declared = tuple(replace(each, value=each.low) if each.name in names else each for each in constants)
    model = constants.model.text if constants.model else scene.model
    return declared, model, None if metric else constants.metric.text if constants.metric else scene.metric


def _plane_basis(scene: Scene) -> Hashable:
    plane = metric_plane(scene)
    assert plane is not None
    return plane, _but_for(scene, [each.name for each in plane.constants], metric=not plane.constants)


def _sweep(_: "Problem", scene: Scene, progress: Report) -> object:
    from wassvar.maps.sweep import sweep

    steps = 101 if scene.size <= 4 else 33

    def report(so_far: "Sweep") -> None:
        if len(so_far.samples) in (9, 17, 33, steps):  # each time that the spacing has been halved
            progress(so_far)

    return sweep(scene, swept_constant(scene).name, steps, _SECONDS_FOR_A_VALUE, report)


def _metric_map(_: "Problem", scene: Scene, progress: Report) -> object:
    from wassvar.maps.metrics.charting import chart_metrics

    plane = metric_plane(scene)
    assert plane is not None
    return chart_metrics(scene, plane, progress)


def _chance(problem: "Problem", scene: Scene, progress: Report) -> object:
    from wassvar.statistics.chance import assess

    assert scene.sample_size is not None
    return assess(problem, scene.mu, scene.sample_size, progress)


def _sample_answers(problem: "Problem", scene: Scene, progress: Report) -> object:
    from wassvar.statistics.samples import answer_samples

    assert scene.samples is not None
    return answer_samples(problem, scene.samples, progress)


SLOW_PARTS = {
    "sweep": SlowPart(
        "Sweeping the constant…",
        lambda scene, view: (
            bool(scene.constants.used) and (view == "sweep" or _in_simplex(scene, view, "path"))
        ),
        lambda scene: _but_for(scene, [swept_constant(scene).name]),
        lambda scene: (scene.mu, swept_constant(scene).name),
        _sweep,
    ),
    "metric_map": SlowPart(
        "Mapping the metrics…",
        lambda scene, view: view == "metrics" and metric_plane(scene) is not None,
        _plane_basis,
        lambda scene: scene.mu,
        _metric_map,
    ),
    "chance": SlowPart(
        "Resampling…",
        lambda scene, view: (
            (view == "simplex" and is_tested(scene)) or (view == "test" and scene.sample_size is not None)
        ),
        lambda scene: scene.solver_key,
        lambda scene: (scene.mu, scene.sample_size),
        _chance,
    ),
    "sample_answers": SlowPart(
        "Solving and testing the samples…",
        lambda scene, view: (
            scene.samples is not None and (view == "samples" or _in_simplex(scene, view, "samples"))
        ),
        lambda scene: (scene.solver_key, scene.samples),
        lambda scene: None,
        _sample_answers,
    ),
}
"""By the name of the field of `FigureInput` that holds the result."""
