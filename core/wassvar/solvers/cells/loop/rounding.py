"""Charts and systems rounded to the polynomials that the compiled loop reads. None depends on the metric."""

from collections.abc import Sequence
from itertools import product
from typing import NamedTuple

import numpy as np

from wassvar.base.caches import cached
from wassvar.base.rationals import read_number
from wassvar.base.tolerances import CANCELLED_DENOMINATOR, SMALL_DENOMINATOR
from wassvar.polynomials.elimination.families import Family
from wassvar.polynomials.elimination.space import (
    GENERATORS,
    ONE,
    SPACE,
    ZERO,
    A,
    B,
    L,
    T,
    W,
    X,
    Y,
    Z,
    substitute,
)
from wassvar.polynomials.rings import Polynomial, coefficients_in, degree, divides, to_fmpq, unit_scaled
from wassvar.solvers.cells.charts import ExactChart, centred, largest_coefficient
from wassvar.solvers.cells.loop.roots import MARGIN
from wassvar.solvers.cells.loop.terms import PackedTerms
from wassvar.solvers.cells.sources import WallSystem

_IN_SPACE, _IN_LEVELS = (X, Y, Z, T, W), (A, B, L, T, W)
_CUBE = [side for unknown in GENERATORS[:3] for side in (unknown, 1 - unknown)]
_T_OF_U = GENERATORS[T] + to_fmpq(read_number(MARGIN)) * (GENERATORS[T] - 1)  # times 1 + u


class RoundedChart(NamedTuple):
    """A chart's polynomials: the numerators, the denominator, its least safe size, and oblique edges."""

    terms: PackedTerms
    columns: tuple[int, ...]  # of an entry, from UNKNOWNS on


class RoundedSystem(NamedTuple):
    """A system's polynomials: its equations, and then a run for each family.

    A run holds the coefficient of each power of u (see `roots.py`), the numerators and the denominator of the
    point, and t as a function of the point.
    """

    terms: PackedTerms
    families: list[tuple[int, tuple[int, ...]]]  # where each begins, and its columns from DEGREE to UNKNOWNS


@cached(64)
def round_chart(chart: ExactChart) -> RoundedChart:
    """Round a chart's polynomials, in centred unknowns."""
    size, least = largest_coefficient(chart.denominator), ZERO
    if not chart.denominator.is_constant():
        grid = np.array(list(product((0.0, 0.3, 0.6, 1.0), repeat=chart.unknowns)))
        usual = min(1.0, np.abs(chart.evaluate(grid)[:, -1]).max())
        least = ONE * to_fmpq(read_number(max(SMALL_DENOMINATOR * usual, CANCELLED_DENOMINATOR)))
    edges = [edge for edge in chart.edges if edge not in _CUBE]
    polynomials = [*(p / size for p in (*chart.numerators, chart.denominator)), least, *edges]
    terms = PackedTerms.of(list(map(centred, polynomials)), _IN_SPACE)
    return RoundedChart(terms, (chart.unknowns, len(edges), int(terms.exponents.max()), not chart.edges))


@cached(1024)
def round_system(system: WallSystem) -> RoundedSystem:
    """Round a system's equations and its families of solutions."""
    chart = system.stratum.chart
    parts = [PackedTerms.of([_for_newton(equation, chart) for equation in system.equations], _IN_SPACE)]
    families: list[tuple[int, tuple[int, ...]]] = []
    start = len(system.equations)
    for family in system.families:
        recipe = [*family.numerators, family.denominator]
        (polynomial,), recipe = (_homogeneous(ps, family, system) for ps in ([family.polynomial], recipe))
        coefficients = coefficients_in(polynomial, T)
        coefficients += [ZERO] * (family.degree + 1 - len(coefficients))
        root = substitute(family.root, {X: GENERATORS[A], Y: GENERATORS[B], Z: GENERATORS[L]})
        parts.append(terms := PackedTerms.of([*coefficients, *recipe, root], _IN_LEVELS))
        *level_degrees, point_degree, _ = terms.exponents.max(axis=0).tolist()
        crossed = sum(1 << state for state in chart.exits if not _stays_in_face(system, family, state))
        columns = family.degree, max(level_degrees), point_degree, len(system.equations), crossed
        families.append((start, columns))
        start += len(terms.starts) - 1
    return RoundedSystem(PackedTerms.join(parts), families)


def _for_newton(equation: Polynomial, chart: ExactChart) -> Polynomial:
    """Rewrite an equation in the unknowns in which it cancels least, with w for a and w² for b.

    Those are centred parameters, or else all the masses, with t for the last: a form in these does not cancel
    near a vertex, where many models are singular.
    """
    equation = substitute(equation, {A: GENERATORS[W], B: GENERATORS[W] ** 2})
    middle = centred(equation)
    if chart.edges:
        return unit_scaled(middle)
    top = max(sum(monomial[:3]) for monomial in equation.monoms())
    form = SPACE.from_dict({(*m[:T], top - sum(m[:3]), *m[T + 1 :]): c for m, c in equation.terms()})
    total = sum(GENERATORS[: chart.unknowns], GENERATORS[T])
    return substitute(form, {T: total}) / max(map(abs, middle.coeffs()))


def _homogeneous(polynomials: Sequence[Polynomial], family: Family, system: WallSystem) -> list[Polynomial]:
    """Rewrite polynomials in (t, a, b) so that no small level cancels, and scale them to size 1.

    The results are homogeneous in (a, b, l = 1 − a − b), and their t stands for the u of `roots.py`.
    """
    terms = [list(polynomial.terms()) for polynomial in polynomials]
    level_degree = max(monomial[A] + monomial[B] for own in terms for monomial, _ in own)
    root_degree = max(degree(polynomial, T) for polynomial in polynomials)
    images = {
        T: sum(family.root.coeffs()) * _T_OF_U,
        W: 1 + GENERATORS[T],
        X: sum(GENERATORS[A : A + len(system.sets)], GENERATORS[L]),
    }
    padded = ({(level_degree - m[A] - m[B], *m[1:W], root_degree - m[T]): c for m, c in own} for own in terms)
    forms = [substitute(SPACE.from_dict(own), images) for own in padded]
    size = max(abs(coefficient) for form in forms for coefficient in form.coeffs())
    return [form / size for form in forms]


def _stays_in_face(system: WallSystem, family: Family, state: int) -> bool:
    """Whether a state's mass vanishes along the whole family, so that it cannot change sign."""
    mass = system.stratum.chart.numerators[state]
    if mass.total_degree() > 1:
        return state in system.stratum.empty_states
    slopes = (mass.derivative(k) * top for k, top in enumerate(family.numerators))
    return divides(family.polynomial, sum(slopes, ZERO) + mass[(0,) * len(GENERATORS)] * family.denominator)
