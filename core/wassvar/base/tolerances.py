"""The tolerances of the floating-point solvers. Those on W are relative to the largest entry of d."""

MASS_TOLERANCE = 1e-11
"""A plan's entry this far below zero still counts as zero, so a point on a wall is in both cells."""

ROOT_TOLERANCE = 1e-12
"""A candidate is used once its error is bounded by this; until then it is refined, or found exactly."""

TIE_TOLERANCE = 2e-14
"""Separate local minima whose W differ by less are tied. `Solution.exact` decides without a tolerance."""

POINT_TOLERANCE = 1e-10
"""Two points of the simplex this close are one."""

WIDE_SPREAD = 1e5
"""Where nonzero entries of d differ by more than this factor, rounding at the size of the largest could
swamp a W made of the smallest. The distance and the minimizers are then worked out exactly."""

GAP_TOLERANCE = 1e-6
"""Branch and bound stops when its lower bound is this close to the distance."""

SYMMETRY_TOLERANCE = 1e-12
"""d(i, j) and d(j, i) that differ by less than this share of their size are one number, rounded twice."""

FLOW_TOLERANCE = 4e-15
"""What adding up the masses on one side of a spanning tree loses: a flow above minus this is not negative."""

LIKELIHOOD_TOLERANCE = 1e-14
"""The search for the likeliest point ends at a step this small, and a constraint this small is met."""

LIKELIHOOD_RANK_TOLERANCE = 1e-7
"""In that search, singular values below this share of the largest are zeros."""

FACE_TOLERANCE = 1e-7
"""A move of less than this share of all the mass that moves is taken for the error of a minimizer."""

SUPPORT_TOLERANCE = 1e-9
"""On maps and sweeps, a plan's entry or a gap to a facet of the ball counts as zero below this."""

JUMP_TOLERANCE = 3e-4
"""On maps and sweeps, a shorter jump of the minimizer is not told from a fast continuous move."""

KINK_TOLERANCE = 2e-3
"""The least change of slope that a sweep marks as a kink, in largest entries of d over the whole range."""
