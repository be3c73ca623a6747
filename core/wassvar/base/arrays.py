"""Names for the array types. Comments beside each array give its shape."""

from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

FloatArray = NDArray[np.float64]
IntArray = NDArray[np.int64]
BoolArray = NDArray[np.bool_]

Distribution = tuple[Fraction, ...]
"""An exact point of the simplex."""

Edge = tuple[int, int]
"""An entry (row, column) of a plan, from 0. Rows sum to ν and columns to μ."""
