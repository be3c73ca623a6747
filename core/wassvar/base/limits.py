"""How large a problem may be. Input past a limit is refused at once, with the limit named."""

from wassvar.base.errors import InputError

MIN_STATES = 2
MAX_STATES = 64
MAX_PARAMETERS = 64
MAX_POINTS = 10_000
MAX_CONSTANTS = 12
MAX_SWEEP_STEPS = 10_001

MAX_IMPLICIT_STATES = 16
"""The most states of a model given by equations."""

MAX_EQUATION_STATES = 4
"""The most states for elimination, which the cell solver and exact values need."""

MAX_EQUATIONS = 12
"""The most equations on up to `MAX_EQUATION_STATES` states."""

MAX_LARGE_EQUATIONS = 120
"""The most equations on more states: enough for all the 2×2 minors of any table of 16 cells."""

MAX_TORIC_EXPONENT = 64
"""The largest absolute value of an entry of a toric model's matrix."""

MAX_RESAMPLES = 1_000_000
"""The most resamples for a test or an interval."""

MAX_SAMPLE_SIZE = 10**15
"""The largest size of a sample. Every count up to it is exact as a float."""

MAX_CONDITIONED_SAMPLE = 10**10
"""The largest sample for a conditional test. Past it, log factorials lose their digits."""

MAX_SAMPLES = 100_000
"""The most named rows of counts in one scene. `wassvar batch` takes more."""

MAX_TABULATED_STATES = 6
"""The most states for a table with a row for every cell. Six states have 252 cells."""

MAX_NUMBER_DIGITS = 400
"""The most digits above or below the bar of any fraction. Every float fits."""

MAX_MAGNITUDE = 100
"""Coefficients and nonzero distances lie within 10 to the ± this, so their products are floats."""

MAX_FORMULA_LENGTH = 5_000
MAX_NESTING = 40
MAX_EXPANDED_DEGREE = 128
"""The highest degree of any part of a formula, before common factors cancel."""

MAX_DEGREE = 16
"""The highest degree of a parametrisation on up to `MAX_TABULATED_STATES` states, denominators cleared."""

MAX_LARGE_DEGREE = 64
"""The highest degree on more states: enough for a mixture of binomials with 63 trials."""

MAX_SURFACE_DEGREE = 6
"""The highest degree of a parametrised surface for the cell solver. Past it, branch and bound takes over."""

MAX_SURFACE_TERMS = 16
"""The most distinct monomials of such a surface: enough for degree 4, or for degree 3 in each parameter."""

MAX_SURFACE_WORK = 16 * 18**2
"""The bound on its monomials times the square of its degree in space. Degree 3 in each parameter meets it."""

MAX_CHART_PARAMETERS, MAX_CHART_STATES = 4, 16
"""The largest model whose base points and spare parameters are removed before branch and bound."""

MAX_CONTROL_POINTS = 2_500
"""The most control points of a dense Bernstein form: the product, over the parameters, of degree + 1."""

MAX_FACTOR_DEGREE = {3: 8, 4: 4}
"""The highest degree of an irreducible factor of an equation, by the number of states."""

MAX_EQUATION_DEGREE = 12

# The algebra

ALGEBRA_SECONDS = 20.0
"""The processor time allowed for each symbolic result, such as a degree or Φ."""

MAX_INTERPOLATED_TERMS = 1400
"""The most coefficients of a polynomial that is found from its zeros: degree 18 on four states."""

MAX_DUAL_TERMS = 30_000
"""The most terms of Φ, multiplied out."""

MAX_COUNTED_DIMENSION = 7
"""The highest dimension at which critical points are counted. Past it, a determinant may fill the memory."""

MAX_FACE_DEGREE_STATES = 6
"""The most states for the degree of every face of the ball, of which there may be 1,682."""


def check_states(count: int, what: str) -> None:
    """Refuse a number of states that is out of range. `what` is the thing that has them."""
    if not MIN_STATES <= count <= MAX_STATES:
        shown = count if count < 10**9 else "over a billion"
        raise InputError(f"{what}: the limit is {MIN_STATES} to {MAX_STATES} states, and this has {shown}")


def most_cells(states: int) -> int:
    """How many cells are listed for one minimizer. On 16 states a point can lie in millions."""
    return 256 if states <= 16 else 16
