"""The closure of a family ν ∝ wⱼ tᵃʲ, and its other descriptions."""

import itertools
import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np
from flint import fmpz_mat

from wassvar.base.arrays import FloatArray, IntArray
from wassvar.base.rationals import number_to_json
from wassvar.models.formulas.syntax import pretty_formula
from wassvar.models.formulas.unknowns import standard_unknowns
from wassvar.polynomials.rings import Polynomial, ring


@dataclass(frozen=True)
class Toric:
    """The closure of the distributions ν ∝ wⱼ tᵃʲ over positive t, where aⱼ is column j of the matrix."""

    matrix: tuple[tuple[int, ...], ...]
    weights: tuple[Fraction, ...]  # positive
    shape: tuple[int, ...] = field(default=(), compare=False)  # of the table, if the model is log-linear
    margins: tuple[tuple[int, ...], ...] = field(default=(), compare=False)  # likewise; variables from 1

    @property
    def size(self) -> int:
        """The number of states."""
        return len(self.weights)

    @cached_property
    def design(self) -> IntArray:
        """(dimension + 1, n): a row of ones, and the rows of the matrix that add to the rank."""
        rows = np.array([(1,) * self.size, *self.matrix], dtype=np.int64)
        echelon, _, rank = fmpz_mat(rows.T.tolist()).rref()
        return rows[[next(k for k, entry in enumerate(row) if entry) for row in echelon.tolist()[:rank]]]

    @property
    def dimension(self) -> int:
        """The dimension of the model."""
        return len(self.design) - 1

    @cached_property
    def kernel(self) -> IntArray:
        """(n − 1 − dimension, n): a short basis of the whole vectors that `design` sends to zero."""
        return np.array(integer_kernel(self.design), dtype=np.int64).reshape(-1, self.size)

    def evaluate(self, logarithms: FloatArray) -> FloatArray:
        """The points ν (..., n) at values (..., dimension) of log t, one for each later row of `design`."""
        exponents = logarithms @ self.design[1:] + np.log(np.array(self.weights, dtype=float))
        masses = np.exp(exponents - exponents.max(axis=-1, keepdims=True))
        return np.asarray(masses / masses.sum(axis=-1, keepdims=True))

    @cached_property
    def pretty(self) -> tuple[str, ...]:
        """The monomial of each state, such as 2t₁t₂²."""
        names = [f"t{row + 1}" for row in range(len(self.matrix))]
        columns = zip(self.weights, zip(*self.matrix, strict=True), strict=True)
        return tuple(pretty_formula(product_text(weight, names, column), names) for weight, column in columns)

    def to_json(self) -> dict[str, object]:
        """The model as a scene file holds it."""
        if self.margins:
            return {"family": "log-linear", "shape": list(self.shape), "margins": [*map(list, self.margins)]}
        weights = {"weights": [*map(number_to_json, self.weights)]} if set(self.weights) != {1} else {}
        return {"family": "toric", "matrix": [*map(list, self.matrix)], **weights}

    def as_curve(self) -> dict[str, Any]:
        """Parametrise a model of dimension 1 by t = p / (1 − p), so that its ends are included."""
        steps = self.design[1] - self.design[1].min()
        steps //= np.gcd.reduce(steps)
        coordinates = [
            product_text(weight, ["p", "(1-p)"], [step, steps.max() - step])
            for weight, step in zip(self.weights, steps, strict=True)
        ]
        return {"parameters": ["p"], "coordinates": coordinates}

    @cached_property
    def binomials(self) -> tuple[Polynomial, ...]:
        """An equation in x1, …, xn for each row of `kernel`. They cut out the model where ν is positive."""
        space, binomials = ring(*standard_unknowns(self.size)), []
        for relation in self.kernel:
            ratio = math.prod(map(pow, self.weights, relation.tolist()))
            above, below = (tuple(np.maximum(side, 0).tolist()) for side in (relation, -relation))
            binomials.append(space.from_dict({above: ratio.denominator, below: -ratio.numerator}))
        return tuple(binomials)


def margin_matrix(shape: Sequence[int], margins: Sequence[Sequence[int]]) -> tuple[tuple[int, ...], ...]:
    """The 0/1 matrix that takes a table to these margins, whose variables count from 1."""
    cells = list(itertools.product(*map(range, shape)))
    rows = []
    for margin in margins:
        seen = [tuple(cell[variable - 1] for variable in margin) for cell in cells]
        rows += [tuple(int(levels == entry) for levels in seen) for entry in sorted(set(seen))]
    return tuple(rows)


def integer_kernel(matrix: IntArray) -> list[list[int]]:
    """A reduced basis of the lattice of whole vectors that the matrix sends to zero."""
    rows, n = matrix.shape
    # The Hermite form of [Aᵀ | I] ends in the rows [0 | a basis of the kernel].
    hermite = fmpz_mat(np.hstack([matrix.T, np.eye(n, dtype=np.int64)]).tolist()).hnf().tolist()
    basis = [row[rows:] for row in hermite if not any(row[:rows])]
    return [[int(entry) for entry in row] for row in fmpz_mat(basis).lll().tolist()] if basis else []


def product_text(coefficient: Fraction | int, bases: Sequence[str], powers: Sequence[int]) -> str:
    """A monomial as a formula, such as `3*p^2*(1-p)`."""
    pairs = zip(bases, powers, strict=True)
    factors = [base if power == 1 else f"{base}^{power}" for base, power in pairs if power]
    return "*".join(factors if coefficient == 1 and factors else [str(coefficient), *factors])
