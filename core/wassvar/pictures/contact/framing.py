"""Which part of the simplex a close-up shows, from which side, and how it glides from one to another."""

import math
from dataclasses import dataclass

import numpy as np

from wassvar.base.arrays import FloatArray

_MOST_LAG = 1.8
"""However fast the ball grows, a lagging framing shows it at most this many times too large."""


@dataclass(frozen=True, eq=False)
class Framing:
    """Where a close-up draws each distribution: a shift, a turn and a scale into the unit sphere.

    It is given relative to μ, so that the ball stays in view while the framing lags behind a drag.
    """

    axes: FloatArray  # (3, n): orthonormal, each of sum 0, for x, y and z; the last is zero if flat
    radius: float  # the distance between distributions that becomes 1
    mu_at: FloatArray  # (3,): where μ is drawn

    @property
    def flat(self) -> bool:
        """Whether the figure is a plane."""
        return not self.axes[2].any()

    def corners(self, mu: FloatArray) -> FloatArray:
        """(n, 3): a distribution ν is drawn at `ν @ corners`."""
        return np.asarray((self.axes.T - self.axes @ mu) / self.radius + self.mu_at)

    def turned_like(self, other: "Framing") -> "Framing":
        """This framing, turned to be as like the other as a side-on view allows, so that it never flips."""
        if self.flat:
            axes = self.axes * np.where(np.vecdot(self.axes, other.axes) < 0, -1.0, 1.0)[:, None]
        else:
            up = other.axes @ self.axes[2]
            up *= math.copysign(1.0, up[2])
            angle, across = math.acos(min(up[2], 1.0)), math.hypot(up[0], up[1]) or 1.0
            axes = _rotation(np.array([-up[1], up[0], 0.0]) * angle / across).T @ other.axes
        return Framing(axes, self.radius, axes @ (self.mu_at @ self.axes))

    def towards(self, goal: "Framing", share: float) -> "Framing":
        """The framing this share of the way to the goal, or the goal itself once the two look alike."""
        zoom = math.log(goal.radius / self.radius)
        # A section must hold μ and the minimizer, so its plane cannot lag.
        turn = np.zeros(3) if self.flat else _turn(self.axes @ goal.axes.T)
        if max(abs(zoom), *np.abs(turn), *np.abs(goal.mu_at - self.mu_at)) < 0.004:
            return goal
        axes = goal.axes if self.flat else _rotation(share * turn).T @ self.axes
        radius = max(self.radius * math.exp(share * zoom), goal.radius / _MOST_LAG)
        return Framing(axes, radius, self.mu_at + share * (goal.mu_at - self.mu_at))


def _rotation(turn: FloatArray) -> FloatArray:
    """The matrix of a turn about this vector, by as many radians as it is long."""
    angle = math.hypot(*turn)
    x, y, z = turn / (angle or 1.0)
    cross = np.array([[0.0, -z, y], [z, 0.0, -x], [-y, x, 0.0]])
    return np.asarray(np.eye(3) + math.sin(angle) * cross + (1 - math.cos(angle)) * cross @ cross)


def _turn(rotation: FloatArray) -> FloatArray:
    """The inverse of `_rotation`."""
    skew = (rotation - rotation.T)[(2, 0, 1), (1, 2, 0)] / 2
    sine, cosine = math.hypot(*skew), (float(rotation.trace()) - 1) / 2
    if sine < 1e-6 and cosine < 0:  # a half turn, whose axis is fixed
        skew = (rotation + np.eye(3))[rotation.diagonal().argmax()]
    return np.asarray(skew * math.atan2(sine, cosine) / (math.hypot(*skew) or 1.0))
