"""Every tolerance that decides an answer. Those on W are relative to the largest entry of d.

Step sizes and damping, which only steer an iteration whose result is then checked, stand beside their loops.
"""

from fractions import Fraction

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

FLOAT32_SYMMETRY_TOLERANCE = 8 * 2.0**-23
"""The same share for a matrix in single precision: eight of its roundings."""

FLOW_TOLERANCE = 4e-15
"""In the simplex method, a mass this far below zero is only the rounding of a sum, and needs no pivot."""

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

# The cell solver. Where floating point cannot be sure of a system's solutions, they are found exactly.

COEFFICIENT_ROUNDING = 5e-16
"""The error of a polynomial's value, against the sum of the sizes of its terms: about two roundings."""

SURE_SIGN, SURE_DISCRIMINANT = 32 * COEFFICIENT_ROUNDING, 1e4 * COEFFICIENT_ROUNDING
"""A coefficient or a discriminant this far from zero, against its size, owes its sign to no rounding."""

ROOT_SEPARATION = 1e-7
"""Two roots nearer than this may be one double root, which rounding splits by its square root."""

SMALL_DENOMINATOR, CANCELLED_DENOMINATOR = 1e-3, 2e-4
"""Below these, against its usual size or its largest coefficient, the denominator of a rational model
leaves ν too few digits."""

CROSSING_TOLERANCE = 1e-10
"""Equations whose unit gradients have a smaller Gram determinant touch, and Newton's method fails there."""

SINGULAR_GRADIENT = 1e-6
"""An equation with a shorter gradient is singular at the point, which the other equations must then fix."""

NEWTON_SETTLED = 1e-18
"""Newton's method stops once the square of its step, which is about its next error, is this small."""

NEWTON_TRUSTED, NEWTON_SAFETY = 1e-6, 1e3
"""Where Newton's method estimates an error below the first, the true one is at most the second times that."""

ROUGH_ERROR, ROUGH_SAFETY = 0.1, 8.0
"""A point with an error bound below the first is dropped if it misses the domain by the second times it."""

HOLE_DIGITS = 30
"""Where a model reads 0/0 at irrational parameters, points 10 to the minus this away stand for its limits."""

ORDERING_DECIMALS = 12
"""Tied minimizers are sorted by ν to this many decimals, so that rounding does not decide their order."""

FLAT_MINIMUM = 0.01
"""Two candidates nearer than this may tie in floating point only because one smooth minimum is flat, so
exact arithmetic compares them. Of candidates this near each other, only the lowest is tried as a rival."""

SHORTEST_SEGMENT = 1e-4
"""On a linear model, tied points farther apart than this show a continuum. Nearer ones get an exact check."""

SLICE_GAP = 1e-14
"""No plane is put between two tied points whose coordinate differs by less: rounding would misplace it."""

DESCENT_STEP, DESCENT_TOLERANCE = 1e-3, 2e-8
"""A trial step from a rival has this length, and must lower W by what one Newton correction leaves of it."""

TOUCHING_TOLERANCE = 1e-9
"""A minimizer is on a facet of the ball, or on a plane that slices the model, if it is this close."""

TIGHT_MOVE = 1e-15
"""A move's vertex lies on a facet of the ball if the facet's linear form gives its cost up to this."""

# The algebra. Floating point only shortens its lists, or chooses among formulas that are each exact.

EXACT_BITS = 256
"""The least precision of intervals. A point is accepted if they cannot tell any equation of it from zero."""

SIEVE_ROUNDING, SIEVE_UNDERFLOW = 1e-11, 1e-200
"""Far above the rounding of an equation's value, against the size of its terms; and above all that
underflow loses. Combinations of roots that miss by more are dropped before intervals are tried."""

SURELY_FARTHER = 1e-9
"""Of a finite set, only the points whose rounded W is within this of the least are compared exactly."""

NEIGHBOUR_STEP = 1e-5
"""The formula in force is tested this far from μ. Smoothly joined pieces differ there by its square."""

UNCHECKED_MISFIT = 1e-7
"""The error assigned to a formula that cannot be evaluated: above a right one's, below a wrong one's."""

MISFIT_STEP = 1e-6
"""The step of the difference quotient that estimates how far a value is from a formula's root."""

TRIAL_STEP = 1e-4
"""The case table's trial μ keep this far from the faces of the simplex, and some are this near the user's."""

TRIAL_MASS_TOLERANCE, TRIAL_TIE_TOLERANCE = 1e-13, 1e-13
"""At a trial μ, a candidate wins a cell if it is inside it and lowest, up to these few roundings."""

CURVE_GRID_MASS = 1e-9
"""A grid point of a one-parameter model counts for a provisional answer if no mass is further below zero."""

# Branch and bound.

SEARCH_TIE_TOLERANCE = 1e-13
"""Local minima that a search found in floating point are compared in more digits if they differ by less."""

POLISHED_TIE_TOLERANCE = 1e-40
"""Local minima that agree this well in 160 digits are tied."""

DESCENT_TIE_TOLERANCE = 5e-13
"""A descent is good to some 1e-14. Minima that differ by less are tied, unless more digits decide."""

EQUATION_RESIDUAL = 1e-12
"""A descent's point is on the model if each equation or sign holds up to this share of its size."""

PROJECTED_DIGITS = 30
"""In exact arithmetic, a point is on the model once Newton's method puts it within 10 to the minus this."""

OFF_MODEL = 1e-11
"""A descent's W stands if it is within this of W at a point nearby that is exactly on the model."""

ZERO_DISTANCE = 5e-15
"""A smaller W from a search is rounding: μ lies on the model."""

SEARCH_RESOLUTION = 1e-5
"""A search proves a list of minimizers if it rules out all but this much about each, or a thousandth of its
distance from μ if that is less. A smooth minimum is level to rounding over about a fifth of this."""

STEEPNESS = 100
"""That resolution is in the parameters. It is made finer where ν moves more than this many times as fast."""

CURVE_BITS = 256
"""Of the irrational roots on a model with one parameter. Values that agree in three quarters of them tie."""

CAPPED_MASS = 1e-12
"""Under costs wider than `WIDE_SPREAD`, a search's plan makes no use of a dear move that carries less."""

ROUNDING_STEPS = 64
"""A float in μ that is negative by at most so many roundings of the largest entry counts as zero."""

VANISHING_MASS = 1e-11
"""A likelihood fit gives a state that was not seen no mass if Newton's method leaves it less than this."""

# Bounds that count roundings. Each is larger than the error that it covers.

CONSTRAINT_ROUNDING = 1e-15
"""A box is empty for the likelihood's proof only if a constraint fails by more than this rounding."""

CUBE_ROUNDING = 1e-11
"""Far more than a hundred halvings lose of a control point, when the largest on the unit cube is 1."""

LEAST_MASS = 1e-13
"""Below this, a logarithm is only known to lie between that of this number and −`Relaxation.depth` / 2."""

# Which points of a search count as points of the model, as minima, and as different.

LEAST_DENOMINATOR = 1e-6
"""Where the denominator is less than this part of the terms that add up to it, ν has too few digits."""

LIMIT_MISFIT = 1e-7
"""A point is a limit of the model if its parameters give no ν, or one that is further off than this."""

CONTINUUM_LEVEL = 1e-12
"""A traced point belongs to a continuum of minimizers if its W is within this of theirs."""

POLISHED_CONTINUUM_STEP = 3e-3
"""How far from a minimizer, at most, a second one is looked for in 160 digits to show a continuum."""

NEAR_MINIMA = 1e-3
"""Minima this near each other or μ may tie through flatness, and get a closer look."""

MAP_TIE_TOLERANCE = 1e-10
"""On a map from the cell solver, values of W this close are tied. Otherwise ten times the gap is used."""

MAP_POINT_TOLERANCE = 1e-4
"""On a map, minimizers closer than this may tie only because a smooth minimum is flat."""

# Maps, and the points on them that μ snaps to.

PLANE_TOLERANCE = 1e-6
"""A μ this near a map's plane has a region on it. The level of a plane through μ is rounded by less."""

MASS_ROUNDING, FRACTION_ROUNDING = 1e-15, 1e-14
"""What rounding leaves of a zero mass at a point of a plane, and how far it moves one from its fraction."""

FLAT_SIMPLEX = 1e-9
"""A piece of the mixed subdivision with a smaller singular value is flat, and holds no Voronoi cell."""

SHORTEST_FAN_WALL, FAN_WALL_DIGITS = 1e-6, 7
"""A wall that crosses less of a mesh's triangle only touches it. Two that agree in these digits are one."""

# The likelihood estimate, and the printed answer.

DIVERGENCE_ROUNDING = 1e-15
"""A step of Newton's method may raise the divergence by this rounding, and still count as an improvement."""

DIVERGENCE_TIE_TOLERANCE = 1e-12
"""A minimizer of W replaces the estimate that a search found if its divergence is lower by more."""

SMALLEST_LISTED_MOVE = 1e-12
"""A plan's entry below this is rounding, and `wassvar solve` does not print it as a move."""

# Reading a table, whose shares may have been rounded for print.

TOTAL_ROUNDING = Fraction(3, 100)
"""Rounded shares may miss their total by this part of it, and a share its count by a third of that."""

PERCENTAGE_ROUNDING = Fraction(1, 20)
"""Percentages whose sum is nearer than this to 100% are shares of the whole table."""

CONDITIONAL_SHARE_ROUNDING = Fraction(1, 60)
"""If each row or each column sums this nearly to 1 or to 100, the table holds shares of rows or columns."""
