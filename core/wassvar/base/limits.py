"""How large a problem may be. Input past a limit is refused at once, with the limit named."""

from wassvar.base.errors import InputError

MIN_STATES = 2
MAX_STATES = 64
MAX_PARAMETERS = 64
MAX_POINTS = 10_000
MAX_CONSTANTS = 12
MAX_SWEEP_STEPS = 10_001

MAX_IMPLICIT_STATES = 16
"""For a model given by equations."""

MAX_EQUATION_STATES = 4
"""For elimination: the cell solver, and exact values."""

MAX_EQUATIONS = 12
"""On up to `MAX_EQUATION_STATES` states."""

MAX_LARGE_EQUATIONS = 120
"""On more states: enough for all the 2×2 minors of any table of 16 cells."""

MAX_TORIC_EXPONENT = 64
"""Of the entries of a toric model's matrix, in absolute value."""

MAX_RESAMPLES = 1_000_000
"""For a test or an interval."""

MAX_SAMPLE_SIZE = 10**15
"""Of one sample. Every count up to it is a float."""

MAX_CONDITIONED_SAMPLE = 10**10
"""For a conditional test, whose log factorials lose their digits. A larger sample is drawn from the fit."""

MAX_SAMPLES = 100_000
"""Named rows of counts in one scene. `wassvar batch` takes more."""

MAX_TABULATED_STATES = 6
"""For a table with a row for every cell: 252 of them."""

MAX_NUMBER_DIGITS = 400
"""Digits above or below the bar of any fraction. Every float fits."""

MAX_MAGNITUDE = 100
"""Coefficients and nonzero distances lie within 10 to the ± this, so their products are floats."""

MAX_FORMULA_LENGTH = 5_000
MAX_NESTING = 40
MAX_EXPANDED_DEGREE = 128
"""Of any part of a formula, before common factors cancel."""

MAX_DEGREE = 16
"""Of a parametrisation on up to `MAX_TABULATED_STATES` states, once its denominators are cleared."""

MAX_LARGE_DEGREE = 64
"""Likewise on more states: enough for a mixture of binomials with 63 trials."""

MAX_SURFACE_DEGREE = 6
"""Of a parametrised surface that is solved by elimination. Past it, branch and bound takes over."""

MAX_SURFACE_TERMS = 16
"""Likewise, of its distinct monomials: enough for degree 4, or for degree 3 in each parameter."""

MAX_SURFACE_WORK = 16 * 18**2
"""Likewise, of its monomials times the square of its degree in space. This is that of degree 3 in each."""

MAX_CHART_PARAMETERS, MAX_CHART_STATES = 4, 16
"""Of a model whose base points and spare parameters are removed before the search."""

MAX_CONTROL_POINTS = 2_500
"""Of a dense Bernstein form: the product, over the parameters, of one more than the degree in each."""

MAX_FACTOR_DEGREE = {3: 8, 4: 4}
"""Of each irreducible factor of an equation, by the number of states."""

MAX_EQUATION_DEGREE = 12

# The algebra

ALGEBRA_SECONDS = 20.0
"""Of processor time for each symbolic result, such as a degree or Φ."""

MAX_INTERPOLATED_TERMS = 1400
"""Coefficients of a form that is found from its zeros: degree 18 on four states, 51 on three."""

MAX_DUAL_TERMS = 30_000
"""Of Φ, multiplied out."""

MAX_COUNTED_DIMENSION = 7
"""Of a parametrised model whose critical points are counted. Past it, one determinant may fill the memory."""

MAX_FACE_DEGREE_STATES = 6
"""For the degree of every face of the ball, of which there may be 1,682."""


def check_states(count: int, what: str) -> None:
    """Refuse a number of states that is out of range. `what` is the thing that has them."""
    if not MIN_STATES <= count <= MAX_STATES:
        shown = count if count < 10**9 else "over a billion"
        raise InputError(f"{what}: the limit is {MIN_STATES} to {MAX_STATES} states, and this has {shown}")
