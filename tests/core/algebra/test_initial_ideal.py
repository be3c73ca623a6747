from itertools import combinations, product
from math import comb

import numpy as np
import pytest
import sympy
from sympy.polys.orderings import MonomialOrder

from tests.support.paper import DISCRETE_3, HAMMING_2_BITS, HAMMING_TIE_BREAK, PRIMES_3, PRIMES_4
from tests.support.transport import generic_metric, hamming, line
from wassvar import InputError, load_scene, metric_algebra
from wassvar.algebra.reports.chapters import problem_metric_algebra

PAPER_BASIS = [
    "y12*y21 - y11*y22",
    "y12*y23 - y13*y22",
    "y12*y31 - y11*y32",
    "y13*y21 - y11*y23",
    "y13*y31 - y11*y33",
    "y13*y32 - y12*y33",
    "y21*y32 - y22*y31",
    "y23*y31 - y21*y33",
    "y23*y32 - y22*y33",
]


class ByWeight(MonomialOrder):
    """The degree first, so that any weights make a term order."""

    is_global = True

    def __init__(self, weights):
        self.weights = weights

    def __call__(self, monomial):
        return sum(monomial), sum(map(int.__mul__, monomial, self.weights)), monomial

    def __eq__(self, other):
        return self is other

    def __hash__(self):
        return id(self)


def basis_by_sympy(weights):
    """{(initial, trailing)}, each a tuple of entries."""
    n = len(weights)
    y = sympy.Matrix(n, n, lambda i, j: sympy.Symbol(f"y{i}{j}"))
    pairs = list(combinations(range(n), 2))
    minors = [y[i, k] * y[j, m] - y[i, m] * y[j, k] for (i, j), (k, m) in product(pairs, pairs)]
    order = ByWeight(np.ravel(weights).tolist())
    return {
        tuple(tuple(divmod(k, n) for k in np.flatnonzero(term).tolist()) for term in element.monoms(order))
        for element in sympy.groebner(minors, *y, order=order).polys
    }


def test_the_discrete_metric_has_the_papers_basis_and_cone():
    algebra = metric_algebra(DISCRETE_3)
    assert list(map(str, algebra.groebner_basis)) == PAPER_BASIS
    assert algebra.is_monomial
    assert algebra.secondary_cone[:2] == ("d12 + d21 > d11 + d22", "d12 + d23 > d13 + d22")


@pytest.mark.parametrize(("example", "primes"), [("hardy-weinberg", PRIMES_3), ("independence", PRIMES_4)])
def test_the_examples_have_the_papers_primes_in_its_order(example, primes):
    algebra = problem_metric_algebra(load_scene(example).problem)
    assert [(prime.label, prime.generators) for prime in algebra.primes] == list(enumerate(primes, 1))


def test_a_tie_break_chooses_the_papers_triangulation():
    algebra = metric_algebra(HAMMING_2_BITS, HAMMING_TIE_BREAK)
    assert {prime.generators for prime in algebra.primes} == set(PRIMES_4)
    assert not algebra.is_monomial


@pytest.mark.parametrize(("n", "seed"), [(2, 0), (3, 1), (3, 2), (4, 3), (4, 4)])
def test_the_basis_is_the_one_that_sympy_computes(n, seed):
    weights = np.random.default_rng(seed).integers(-(10**6), 10**6, (n, n))
    found = {(b.initial, b.trailing) for b in metric_algebra(weights).groebner_basis}
    assert found == basis_by_sympy(weights)


def test_the_basis_with_ties_broken_is_the_one_that_sympy_computes():
    found = {
        (b.initial, b.trailing) for b in metric_algebra(HAMMING_2_BITS, HAMMING_TIE_BREAK).groebner_basis
    }
    assert found == basis_by_sympy(100 * np.array(HAMMING_2_BITS) + HAMMING_TIE_BREAK)
    assert max(len(initial) for initial, _ in found) == 3


def test_the_primes_are_the_minimal_covers_of_the_initial_terms():
    algebra = metric_algebra(np.random.default_rng(5).normal(size=(4, 4)))
    entries = list(product(range(4), repeat=2))
    covers = {
        cover
        for cover in combinations(entries, 9)
        if all(not set(b.initial).isdisjoint(cover) for b in algebra.groebner_basis)
    }
    assert covers == {prime.generators for prime in algebra.primes}


def test_the_secondary_cone_holds_just_the_weights_with_the_same_primes():
    rng = np.random.default_rng(6)
    algebra, seen = metric_algebra(DISCRETE_3), set()
    for weights in DISCRETE_3 + 0.3 * rng.normal(size=(30, 3, 3)):
        entries = {sympy.Symbol(f"d{i + 1}{j + 1}"): weight for (i, j), weight in np.ndenumerate(weights)}
        inside = all(sympy.sympify(inequality).xreplace(entries) for inequality in algebra.secondary_cone)
        assert inside == (metric_algebra(weights).primes == algebra.primes)
        seen.add(inside)
    assert seen == {True, False}


def test_diagonal_initial_terms_give_the_staircase_triangulation():
    algebra = metric_algebra(np.outer(range(4), range(4)))
    assert len(algebra.groebner_basis) == 36 and algebra.ball_f_vector is None
    for prime in algebra.primes:
        support = sorted(
            set(product(range(4), repeat=2)) - set(prime.generators), key=lambda e: (e[0], -e[1])
        )
        assert {tuple(step) for step in np.diff(support, axis=0).tolist()} == {(1, 0), (0, -1)}


@pytest.mark.parametrize(
    ("metric", "coarse", "faces"),
    [
        (DISCRETE_3, 6, (6, 6)),
        (HAMMING_2_BITS, 6, (8, 12, 6)),
        (line(4), 8, (6, 12, 8)),
        (1 - np.eye(4), 14, (12, 24, 14)),
        (generic_metric(4, np.random.default_rng(0)), 20, (12, 30, 20)),
        (hamming(2, 3), 54, (18, 96, 200, 174, 54)),
    ],
)
def test_coarse_cells_and_faces_of_the_ball_are_the_known_ones(metric, coarse, faces):
    algebra = metric_algebra(metric)
    assert (len(algebra.coarse_cells), algebra.ball_f_vector) == (coarse, faces)
    assert algebra.is_monomial == (coarse == len(algebra.primes))


def test_eight_states_have_their_whole_algebra():
    algebra = metric_algebra(hamming(2, 2, 2))
    assert (len(algebra.primes), len(algebra.coarse_cells)) == (comb(14, 7), 38)
    assert sum(len(b.initial) == 2 for b in algebra.groebner_basis) == comb(8, 2) ** 2
    assert all(b.margin >= 0 for b in algebra.groebner_basis)
    assert sum((-1) ** k * count for k, count in enumerate(algebra.ball_f_vector)) == 2


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ([[[0, 1], [1]]], "row 2"),
        ([[[0, float("nan")], [1, 0]]], "row 1, column 2"),
        ([[[0]]], "at least two rows"),
        ([np.zeros((9, 9))], "8 states"),
        ([DISCRETE_3, [[0, 1], [1, 0]]], "tie_break"),
        (["hamming"], "weights"),
    ],
)
def test_bad_weights_are_refused_with_the_cause(arguments, cause):
    with pytest.raises(InputError, match=cause):
        metric_algebra(*arguments)


def test_weights_may_be_too_large_for_a_float():
    (binomial,) = metric_algebra([[0, "1e350"], ["1e350", 0]]).groebner_basis
    assert (str(binomial), binomial.margin) == ("y12*y21 - y11*y22", 2 * 10**350)
