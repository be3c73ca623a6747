"""Families rounded to arrays, so that their solutions at any levels are a few array operations."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from wassvar.base.arrays import BoolArray, FloatArray, IntArray
from wassvar.base.rationals import read_number
from wassvar.polynomials.elimination.families import Family
from wassvar.polynomials.elimination.space import GENERATORS, SPACE, A, B, L, T, W, X, degree, substitute
from wassvar.polynomials.rings import Monomials, Polynomial, to_fmpq
from wassvar.solvers.cells.roots import MARGIN, ROUNDING, positive_roots

_Terms = dict[tuple[int, int, int], dict[int, float]]
"""Coefficients by the exponents of the levels (a, b, 1 − a − b), then by column."""


class Located(NamedTuple):
    """Solutions in floating point. A row is an entry of the table together with one input."""

    rows: IntArray  # (solutions,)
    points: FloatArray  # (unknowns, solutions)
    errors: FloatArray  # (solutions,): a bound on the error of the point
    root_errors: FloatArray  # (solutions,): and on that of its t
    doubtful: BoolArray  # (rows,)


class Table:
    """Entries whose families have one degree, or all a degree of at most 2."""

    def __init__(self, families: Sequence[Family], walls: Sequence[int]) -> None:
        self.width = max(2, *(family.degree for family in families)) + 1
        self.point_width = 1 + max(
            1, *(degree(p, T) for f in families for p in (*f.numerators, f.denominator))
        )
        self.unknowns = len(families[0].numerators)
        rounded = {
            family: self._round(family, count)
            for family, count in dict(zip(families, walls, strict=True)).items()
        }
        exponents = {key: k for k, key in enumerate({key: 0 for terms in rounded.values() for key in terms})}
        self.monomials = Monomials(np.array(list(exponents), dtype=np.int64))
        blocks = {}
        for family, terms in rounded.items():
            block = np.zeros((len(exponents), self.width + (self.unknowns + 1) * self.point_width))
            for key, columns in terms.items():
                block[exponents[key], list(columns)] = list(columns.values())
            recipes = block[:, self.width :].reshape(len(block), -1, self.point_width)
            recipes = np.concatenate([recipes, np.abs(recipes).sum(axis=1, keepdims=True)], axis=1)
            polynomial = block[:, : self.width]
            blocks[family] = np.hstack([np.abs(polynomial), polynomial, *recipes.transpose(2, 0, 1)]).T
        # (entries, columns, terms). The columns are the polynomial's sizes and its coefficients, and then for
        # each power of the root the point's numerators, its denominator, and their size.
        self.coefficients = np.array([blocks[family] for family in families])

    def locate(self, levels: FloatArray, active: BoolArray) -> Located:
        """Solve at levels (3, rows), for the active rows. Call it with numpy's warnings off."""
        entries, height, terms = self.coefficients.shape
        monomials = self.monomials.of_columns(levels).reshape(terms, entries, -1)
        columns = (self.coefficients @ monomials.swapaxes(0, 1)).swapaxes(0, 1).reshape(height, -1)
        width, step = self.width, self.unknowns + 2
        roots = positive_roots(columns[width : 2 * width], columns[:width], active)
        recipes = columns[2 * width :].take(roots.rows, 1)
        values = recipes[-step:]
        for start in range(len(recipes) - 2 * step, -1, -step):
            values = values * roots.values + recipes[start : start + step]
        values /= values[-2].copy()
        errors = (roots.errors + ROUNDING) * np.abs(values[-1])
        return Located(roots.rows, values[:-2], errors, roots.errors, roots.doubtful)

    def _round(self, family: Family, walls: int) -> _Terms:
        terms: _Terms = {}
        groups = (
            ([family.polynomial], 0, self.width),
            ([*family.numerators, family.denominator], self.width, self.point_width),
        )
        for polynomials, start, width in groups:
            forms = _homogeneous(polynomials, family, walls, width - 1)
            size = max(abs(coefficient) for form in forms for coefficient in form.coeffs())
            for k, form in enumerate(forms):
                for monomial, coefficient in (form / size).terms():
                    key = int(monomial[A]), int(monomial[B]), int(monomial[L])
                    column = start + k * width + int(monomial[T])
                    terms.setdefault(key, {})[column] = int(coefficient.p) / int(coefficient.q)
        return terms


def _homogeneous(
    polynomials: Sequence[Polynomial], family: Family, walls: int, root_degree: int
) -> list[Polynomial]:
    """Forms in (a, b, l = 1 − a − b), where no small level cancels, with t standing for u."""
    level_degree = max(monomial[A] + monomial[B] for p in polynomials for monomial in p.monoms())
    margin, u = to_fmpq(read_number(MARGIN)), GENERATORS[T]
    images = {
        T: sum(family.root.coeffs()) * (u + margin * (u - 1)),
        W: 1 + u,
        X: sum(GENERATORS[A : A + walls], GENERATORS[L]),
    }
    return [
        substitute(
            SPACE.from_dict(
                {(level_degree - m[A] - m[B], *m[1:W], root_degree - m[T]): c for m, c in p.terms()}
            ),
            images,
        )
        for p in polynomials
    ]
