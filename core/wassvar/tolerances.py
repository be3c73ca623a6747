"""The tolerances of the floating-point solvers. Those on W are relative to the largest entry of d."""

MASS_TOLERANCE = 1e-11
"""A plan's entry this far below zero still counts as zero, so a point on a wall is in both cells."""

ROOT_TOLERANCE = 1e-12
"""A candidate is used once its error is bounded by this; until then it is refined, or found exactly."""

TIE_TOLERANCE = 2e-14
"""Separate local minima whose W differ by less are tied. `Solution.exact` decides without a tolerance."""

POINT_TOLERANCE = 1e-10
"""Two points of the simplex this close are one."""

GAP_TOLERANCE = 1e-6
"""Branch and bound stops when its lower bound is this close to the distance."""
