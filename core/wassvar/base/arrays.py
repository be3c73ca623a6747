"""Names for the array types. Comments beside each array give its shape."""

from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

FloatArray = NDArray[np.float64]
IntArray = NDArray[np.int64]
BoolArray = NDArray[np.bool_]

Distribution = tuple[Fraction, ...]
"""An exact point of the simplex."""

LinearForm = tuple[Fraction, ...]
"""The exact coefficients of a linear function of ν, or of (ν, μ)."""

Edge = tuple[int, int]
"""An entry (row, column) of a plan, from 0. Rows sum to ν and columns to μ."""


def read_only(values: object) -> FloatArray:
    """Numbers as an array of floats that cannot be changed, and so is safe to share."""
    array = np.array(values, dtype=np.float64)
    array.flags.writeable = False
    return array
