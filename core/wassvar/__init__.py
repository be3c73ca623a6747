"""The Wasserstein distance from a distribution to a statistical model.

The names in `__all__` are public. Every submodule is internal.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from wassvar.algebra.dual.hypersurface import model_algebra
    from wassvar.algebra.initial_ideal import metric_algebra
    from wassvar.base.errors import InputError
    from wassvar.files.scenes import load_scene, save_scene
    from wassvar.models.families import binomial, binomial_mixture, independence, multinomial
    from wassvar.notebook import draw, show
    from wassvar.problem import Problem
    from wassvar.scene import Scene
    from wassvar.solution import Solution
    from wassvar.statistics.fit_test import goodness_of_fit
    from wassvar.statistics.interval import confidence_interval
    from wassvar.table_scenes import from_table

__all__ = [
    "InputError",
    "Problem",
    "Scene",
    "Solution",
    "binomial",
    "binomial_mixture",
    "confidence_interval",
    "draw",
    "from_table",
    "goodness_of_fit",
    "independence",
    "load_scene",
    "metric_algebra",
    "model_algebra",
    "multinomial",
    "save_scene",
    "show",
]

# Each is imported on first use, so that a command loads only what it needs.
_HOMES = {
    "InputError": "base.errors",
    "Problem": "problem",
    "Scene": "scene",
    "Solution": "solution",
    "binomial": "models.families",
    "binomial_mixture": "models.families",
    "confidence_interval": "statistics.interval",
    "draw": "notebook",
    "from_table": "table_scenes",
    "goodness_of_fit": "statistics.fit_test",
    "independence": "models.families",
    "load_scene": "files.scenes",
    "metric_algebra": "algebra.initial_ideal",
    "model_algebra": "algebra.dual.hypersurface",
    "multinomial": "models.families",
    "save_scene": "files.scenes",
    "show": "notebook",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'wassvar' has no attribute '{name}'")
    return getattr(import_module(f"wassvar.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
