"""The tolerances of the floating-point solvers. Those on W are relative to the largest entry of d."""

MASS_TOLERANCE = 1e-12
"""A plan's entry this far below zero still counts as zero, so a point on a wall is in both cells."""

TIE_TOLERANCE = 2e-13
"""Points whose W differ by less are all minimizers. `Solution.exact` decides without a tolerance."""

POINT_TOLERANCE = 1e-10
"""Two points of the simplex this close are one."""

GAP_TOLERANCE = 1e-6
"""Branch and bound stops when its lower bound is this close to the distance."""
