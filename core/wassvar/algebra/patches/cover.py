"""The surfaces and solids in a model's domain on which its minimum lies."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations
from math import prod

from wassvar.algebra.budget import STATE_LIMIT, Budget, OutOfReach
from wassvar.algebra.patches.sections import DomainSection, Vertex
from wassvar.algebra.setting import Setting
from wassvar.base.caches import cached
from wassvar.base.errors import InputError
from wassvar.base.limits import MAX_EQUATION_STATES, MAX_SURFACE_DEGREE
from wassvar.models.kinds import Parametrised
from wassvar.polynomials.elimination.space import GENERATORS
from wassvar.polynomials.rings import Polynomial, coprime, determinant, ring
from wassvar.solvers.cells.prepared import Prepared

SECONDS = 60.0

ON_A_FOLD = (
    "the minimum lies on or near a surface along which the model folds, and with three or four parameters "
    "only flat folds are solved exactly"
)


@dataclass(frozen=True, eq=False)
class DomainPatch:
    """The model on a segment, a triangle or a parallelogram of its domain."""

    model: Parametrised
    prepared: Prepared
    parameters: tuple[Polynomial, ...]  # the model's, in the unknowns of the patch's chart


@dataclass(frozen=True, eq=False)
class Fold:
    """A curved fold of the map on a section. A fibre that meets no patch meets all these hypersurfaces."""

    section: DomainSection
    equations: tuple[Polynomial, ...]  # in the model's parameters


@dataclass(frozen=True, eq=False)
class Cover:
    """Patches and folds whose images hold the model, but for the inside of the solids' images."""

    patches: tuple[DomainPatch, ...]
    solids: tuple[DomainSection, ...]
    folds: tuple[Fold, ...]


def check_size(problem: Setting) -> None:
    """Refuse a model that is no finite set and has too many states."""
    if problem.size > MAX_EQUATION_STATES:
        raise OutOfReach(f"{STATE_LIMIT}, and this model has {problem.size}")


@cached(2)
def cover(problem: Setting, model: Parametrised) -> Cover:
    """Reduce a model to patches, solids and folds. Raises `OutOfReach` at a pole or too large a patch."""
    check_size(problem)
    domain, budget = DomainSection(model.inequalities), Budget(SECONDS)
    if len(domain.free) > 2 and domain.signs(model.denominator) not in ({1}, {-1}):
        raise OutOfReach(
            "with three or four parameters, an exact answer needs coordinates whose sum stays away from zero"
        )
    waiting, seen, solids, curved = [domain], {domain.vertices}, [], []
    shapes: dict[tuple[int, str], tuple[Parametrised, Sequence[Vertex]]] = {}
    for section in waiting:
        if len(section.free) <= 2:
            for corners in _corners(section):
                part = _restricted(model, corners)
                shapes.setdefault((len(corners), str(part.numerators)), (part, corners))
            continue
        rank, (folds, *others) = _folds(model, section)
        if rank == len(section.free):
            solids.append(section)
        if bent := [fold for fold in folds if fold.total_degree() > 1]:
            curved.append(Fold(section, tuple(prod(rest, start=first) for first, *rest in (bent, *others))))
        for part_of_it in (*section.facets(), *(section.cut(f) for f in folds if f.total_degree() == 1)):
            if part_of_it.vertices not in seen:
                seen.add(part_of_it.vertices)
                waiting.append(part_of_it)
    patches = []
    scale = max(map(max, problem.metric.entries)) or Fraction(1)
    for part, corners in shapes.values():
        budget.check("preparing the boundary of the model")
        try:
            prepared = Prepared(part, problem.triangulation, scale)
        except InputError:
            continue  # this part lies outside the simplex
        patches.append(DomainPatch(part, prepared, _spanned(corners[:3], GENERATORS)))
    return Cover(tuple(patches), tuple(solids), tuple(curved))


def _folds(model: Parametrised, section: DomainSection) -> tuple[int, list[list[Polynomial]]]:
    """The map's rank on a section, and for each minor of that size its factors that may vanish inside.

    The minors with the flattest factors come first.
    """
    point = [numerator.compose(*section.frame) for numerator in model.numerators]
    slopes = [[entry.derivative(k) for entry in point] for k in section.free]
    for rank in range(min(len(slopes), model.size - 1), 0, -1):
        minors = [
            minor
            for rows in combinations(slopes, rank)
            for columns in combinations(range(model.size), rank + 1)
            if (minor := determinant([[row[k] for k in columns] for row in (point, *rows)]))
        ]
        choices = [
            [factor for factor, _ in minor.factor()[1] if {1, -1} <= section.signs(factor)]
            for minor in minors
        ]
        if choices:
            return rank, sorted(choices, key=lambda folds: sorted(f.total_degree() for f in folds)[::-1])
    return 0, [[]]


def _corners(section: DomainSection) -> Iterator[Sequence[Vertex]]:
    """The corners of a section, if it is a segment, a triangle or a parallelogram; else of its triangles."""
    first, *others = section.vertices
    sums = [
        tuple(map(sum, zip(*pair, strict=True)))
        for pair in ((first, others[-1]), others[:2])[: len(others) - 1]
    ]
    if len(others) < 3 or (len(others) == 3 and sums[0] == sums[1]):
        yield section.vertices
    else:
        yield from ((first, *side.vertices) for side in section.facets() if first not in side.vertices)


def _spanned(corners: Sequence[Vertex], unknowns: Sequence[Polynomial]) -> tuple[Polynomial, ...]:
    """The first corner plus an unknown times the step to each other one."""
    return tuple(
        sum(
            ((end - start) * unknown for end, unknown in zip(ends, unknowns, strict=False)),
            0 * unknowns[0] + start,
        )
        for start, *ends in zip(*corners, strict=True)
    )


def _restricted(model: Parametrised, corners: Sequence[Vertex]) -> Parametrised:
    """The model on a segment, a triangle or a parallelogram of its domain, with parameters of its own."""
    groups = {2: (("s",),), 3: (("s", "t"),), 4: (("s",), ("t",))}[len(corners)]
    space = ring(*("u0", "u1")[: len(corners) - 1])
    numerators = coprime([p.compose(*_spanned(corners[:3], space.gens())) for p in model.numerators])
    if len(corners) > 2 and (degree := max(p.total_degree() for p in numerators)) > MAX_SURFACE_DEGREE:
        raise OutOfReach(f"the model's boundary has degree {degree}, and the limit is {MAX_SURFACE_DEGREE}")
    return Parametrised(groups, tuple(map(str, numerators)), numerators)
