"""The metric's algebra: the initial ideal of the 2×2 minors, read off the triangulation.

By Sturmfels' correspondence the initial ideal is the Stanley–Reisner ideal of the triangulation. Its
generators are the smallest sets of edges in no cell, and each is a matching of some rows to some columns.
The binomial's other term is the one matching of those rows and columns that does lie in a cell.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from itertools import product

from wassvar.base.arrays import Edge
from wassvar.base.checks import place
from wassvar.base.errors import InputError
from wassvar.base.rationals import read_square_matrix, read_weights
from wassvar.polynomials.expression import Expression, Initial, Listing, Relation, Sum, Symbol, add, multiply
from wassvar.polynomials.notation import plain
from wassvar.transport.faces import f_vector
from wassvar.transport.triangulation import MAX_TRIANGULATED_STATES, Triangulation, triangulate

EdgeMatching = tuple[Edge, ...]
"""Edges in different rows and columns, sorted: a squarefree monomial in the yᵢⱼ."""


@dataclass(frozen=True)
class Binomial:
    """An element of the reduced Gröbner basis."""

    initial: EdgeMatching
    trailing: EdgeMatching
    margin: Fraction  # the weight of the initial term less that of the other; 0 if the tie-break chose

    def __str__(self) -> str:
        return plain(binomial_expression(self))


@dataclass(frozen=True)
class Prime:
    """A minimal prime of the initial ideal: the unknowns off the support of one cell."""

    label: int  # the cell's
    generators: tuple[Edge, ...]

    def __str__(self) -> str:
        return plain(prime_expression(self))


@dataclass(frozen=True)
class MetricAlgebra:
    """The Gröbner basis, the primes and the coarse cells, which depend on a weight matrix alone."""

    groebner_basis: tuple[Binomial, ...]  # reduced, for the weights with their ties broken
    primes: tuple[Prime, ...]  # in the order of the cells' labels
    coarse_cells: tuple[tuple[int, ...], ...]  # the labels of the cells in each
    objectives: tuple[tuple[Fraction, ...], ...]  # W on each coarse cell, as a linear form in (ν, μ)
    ball_f_vector: tuple[int, ...] | None  # vertices first; None unless the weights are a metric

    @property
    def is_monomial(self) -> bool:
        """Whether the weights give a monomial initial ideal by themselves, with no tie to break."""
        return all(binomial.margin > 0 for binomial in self.groebner_basis)

    @property
    def secondary_cone(self) -> tuple[str, ...]:
        """For each binomial, the inequality that the weights with this triangulation satisfy."""
        return tuple(plain(cone_inequality(binomial)) for binomial in self.groebner_basis)


def metric_algebra(weights: object, tie_break: object = None) -> MetricAlgebra:
    """The algebra of any real square matrix of up to 8 rows. `tie_break` is a second such matrix.

    The weights ij make the diagonal term of each minor initial, which gives the staircase triangulation:

    >>> algebra = metric_algebra([[i * j for j in range(3)] for i in range(3)])
    >>> str(algebra.groebner_basis[0]), algebra.is_monomial
    ('y11*y22 - y12*y21', True)
    """
    with place("weights"):
        matrix = read_square_matrix(weights, MAX_TRIANGULATED_STATES)
        if len(matrix) < 2:
            raise InputError("expected a square matrix with at least two rows")
    with place("tie_break"):
        second = None if tie_break is None else read_weights(tie_break, len(matrix))
    return triangulation_algebra(triangulate(matrix, second))


def triangulation_algebra(triangulation: Triangulation) -> MetricAlgebra:
    """The algebra of the weights that induced a triangulation."""
    weights = triangulation.weights
    edges = list(product(range(triangulation.size), range(triangulation.size)))
    holders = dict.fromkeys(edges, 0)  # for each edge, the set of the cells that have it, as bits
    for index, cell in enumerate(triangulation.cells):
        for edge in cell.support:
            holders[edge] |= 1 << index

    def weight(matching: EdgeMatching) -> Fraction:
        return sum((weights[row][column] for row, column in matching), Fraction(0))

    return MetricAlgebra(
        tuple(Binomial(a, b, weight(a) - weight(b)) for a, b in _minimal_nonfaces(holders)),
        tuple(
            Prime(cell.label, tuple(edge for edge in edges if edge not in cell.support))
            for cell in triangulation.cells
        ),
        tuple(tuple(index + 1 for index in indices) for indices in triangulation.coarse_cells),
        triangulation.coarse_objectives,
        f_vector(weights),
    )


def binomial_expression(binomial: Binomial) -> Expression:
    """The binomial, with its initial term first and marked."""
    first, second = (multiply(_symbols("y", edges)) for edges in (binomial.initial, binomial.trailing))
    return Sum(((1, Initial(first)), (-1, second)))


def cone_inequality(binomial: Binomial) -> Expression:
    """The inequality of the secondary cone that belongs to a binomial."""
    return Relation(add(_symbols("d", binomial.initial)), ">", add(_symbols("d", binomial.trailing)))


def prime_expression(prime: Prime) -> Expression:
    """The prime ideal, written by its generators."""
    return Listing(_symbols("y", prime.generators), "⟨⟩")


def _symbols(name: str, edges: Iterable[Edge]) -> tuple[Symbol, ...]:
    return tuple(_symbol(name, edge) for edge in edges)


@cache
def _symbol(name: str, edge: Edge) -> Symbol:
    """The symbol of an edge. It is cached, since the primes of eight states hold 168,168 of them."""
    return Symbol(name, f"{edge[0] + 1}{edge[1] + 1}")


def _minimal_nonfaces(holders: dict[Edge, int]) -> list[tuple[EdgeMatching, EdgeMatching]]:
    """Each matching that is in no cell though its parts are, with its rearrangement that is in one."""

    def margins(matching: EdgeMatching) -> tuple[frozenset[int], ...]:
        return tuple(map(frozenset, zip(*matching, strict=True)))

    pairs = []
    faces: dict[EdgeMatching, int] = {(edge,): cells for edge, cells in holders.items()}
    while faces:
        larger: dict[EdgeMatching, int] = {}
        nonfaces = []
        for face, cells in faces.items():
            columns = {column for _, column in face}
            for edge in holders:
                if edge[0] > face[-1][0] and edge[1] not in columns:
                    matching = (*face, edge)
                    if common := cells & holders[edge]:
                        larger[matching] = common
                    elif all(matching[:k] + matching[k + 1 :] in faces for k in range(len(face))):
                        nonfaces.append(matching)
        standard = {margins(matching): matching for matching in larger}
        pairs += [(matching, standard[margins(matching)]) for matching in nonfaces]
        faces = larger
    return pairs
