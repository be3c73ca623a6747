"""A plane of metrics, with coordinates (u, v) from 0 to 1."""

from dataclasses import dataclass, replace
from fractions import Fraction

import numpy as np

from wassvar.base.arrays import FloatArray
from wassvar.base.limits import MAX_EQUATION_STATES
from wassvar.models.constants import Constant
from wassvar.scene import Scene
from wassvar.transport.metric import Metric

Place = tuple[Fraction, Fraction]

_TRIANGLE = np.array([[1.0, 0.0], [0.5, 3**0.5 / 2]])


@dataclass(frozen=True)
class MetricPlane:
    """The metrics as two constants vary; or on three states, d₁₂ : d₁₃ : d₂₃ = 1 − u − v : u : v."""

    constants: tuple[Constant, ...]  # two, or none; at their lowest values
    total: Fraction  # d₁₂ + d₁₃ + d₂₃, where there are no constants

    def scene_at(self, scene: Scene, place: Place) -> Scene:
        """The scene with the metric at this place. Raises InputError where there is none."""
        if self.constants:
            return scene.with_constants(
                **{c.name: c.along(x) for c, x in zip(self.constants, place, strict=True)}
            )
        first, second, third = (self.total * share for share in (1 - sum(place), *place))
        zero = Fraction(0)
        return replace(
            scene, metric=Metric(((zero, first, second), (first, zero, third), (second, third, zero)))
        )

    def place_of(self, scene: Scene) -> Place:
        """Where the scene's own metric is."""
        if self.constants:
            u, v = ((scene.constants[c.name].value - c.low) / (c.high - c.low) for c in self.constants)
            return u, v
        return scene.metric.entries[0][2] / self.total, scene.metric.entries[1][2] / self.total

    def embed(self, places: FloatArray) -> FloatArray:
        """The positions (..., 3) in a figure of some places (..., 2)."""
        flat = places if self.constants else places @ _TRIANGLE
        return np.concatenate([flat, np.zeros((*flat.shape[:-1], 1))], axis=-1)

    def nearest_place(self, position: FloatArray) -> FloatArray:
        """(2,): the place in the plane for a position in the figure, which may lie outside."""
        if self.constants:
            return np.asarray(np.clip(position[:2], 0.0, 1.0))
        u, v = position[:2] @ np.linalg.inv(_TRIANGLE)
        shares = np.maximum([1 - u - v, u, v], 0.0)
        return np.asarray(shares[1:] / shares.sum())


def metric_plane(scene: Scene) -> MetricPlane | None:
    """The plane on which the scene's metric can be dragged, if it has one."""
    template, d = scene.constants.metric, scene.metric.entries
    if template is not None:
        used = [each for each in scene.constants if each.name in template.names][:2]
        if len(used) == 2 and scene.size <= MAX_EQUATION_STATES:
            return MetricPlane(tuple(replace(each, value=each.low) for each in used), Fraction(0))
    if scene.size == 3 and not any(d[k][k] for k in range(3)) and any(map(any, d)):
        return MetricPlane((), d[0][1] + d[0][2] + d[1][2])
    return None
