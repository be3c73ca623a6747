"""The degree of each face F of the Wasserstein ball about μ.

It is the number of complex critical points, on the smooth part of the model's variety cut with μ + span(F),
of a linear form that is constant on F. Where the ball touches the model with F, the minimizer is one of them.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import islice

import numpy as np
from flint import nmod_mpoly

from wassvar.algebra.budget import Budget, OutOfReach, StepReport, quiet
from wassvar.algebra.degrees.critical_points import count_critical_points
from wassvar.algebra.degrees.equations import model_equations
from wassvar.algebra.dual.modular import PrimeField, fields
from wassvar.base.arrays import Distribution, Edge, FloatArray
from wassvar.base.limits import ALGEBRA_SECONDS, MAX_FACE_DEGREE_STATES
from wassvar.base.tolerances import FACE_TOLERANCE, MASS_TOLERANCE, POINT_TOLERANCE
from wassvar.models.kinds import Model
from wassvar.transport.faces import ball_faces, spanning_forest
from wassvar.transport.metric import Metric


@dataclass(frozen=True)
class CountedFace:
    """A face of the ball, with its degree."""

    dimension: int
    moves: tuple[Edge, ...]  # its vertices: at (i, j), mass moves from state j to state i
    degree: int | None  # None: infinitely many critical points


@dataclass(frozen=True, eq=False)
class FaceDegrees:
    """Every face of the ball about μ, the vertices first."""

    metric: Metric
    mu: Distribution
    faces: tuple[CountedFace, ...]

    def tally(self) -> list[tuple[int, int | None, int]]:
        """(dimension, degree, how many faces have both), from the facets down."""
        counts = Counter((face.dimension, face.degree) for face in self.faces)
        order = sorted(counts, key=lambda key: (-key[0], -np.inf if key[1] is None else -key[1]))
        return [(*key, counts[key]) for key in order]

    def vertices(self, face: CountedFace) -> FloatArray:
        """(vertices, n): the face's vertices on the ball of radius 1 about the origin."""
        units = np.eye(self.metric.size)
        return np.array([(units[i] - units[j]) / self.metric.array[i, j] for i, j in face.moves])

    def face_towards(self, nu: FloatArray) -> CountedFace | None:
        """The smallest face that the ray from μ through ν meets; None if ν is μ."""
        step = nu - np.array(self.mu, dtype=float)
        if np.abs(step).max() <= POINT_TOLERANCE:
            return None
        facets = [face for face in self.faces if face.dimension == self.metric.size - 2]
        forms = [np.linalg.lstsq(self.vertices(f), np.ones(len(f.moves)), rcond=None)[0] for f in facets]
        values = np.array(forms) @ step
        reached = values >= values.max() * (1 - FACE_TOLERANCE) - MASS_TOLERANCE * self.metric.scale
        moves = set.intersection(*(set(f.moves) for f, hit in zip(facets, reached, strict=True) if hit))
        return next((face for face in self.faces if set(face.moves) == moves), None)


def face_degrees(model: Model, metric: Metric, mu: Distribution, progress: StepReport = quiet) -> FaceDegrees:
    """The degree of every face, counted modulo two primes that must agree. May raise `OutOfReach`."""
    if metric.size > MAX_FACE_DEGREE_STATES:
        raise OutOfReach(f"the degrees of the ball's faces are limited to {MAX_FACE_DEGREE_STATES} states")
    by_dimension = ball_faces(metric.entries)
    if by_dimension is None:
        raise OutOfReach(
            "d is no metric, so the faces of the ball change with its radius and have no degrees"
        )
    budget = Budget(2 * ALGEBRA_SECONDS)
    usable = (field for field in fields() if _can_reduce(field, metric, mu))
    varieties = [(model_equations(model, field, budget), field) for field in islice(usable, 2)]
    listed = [(dimension, moves) for dimension, faces in enumerate(by_dimension) for moves in faces]
    degrees: dict[frozenset[Edge], int | None] = {}
    for done, (_, moves) in enumerate(listed):
        progress("Counting the critical points of each face", done / len(listed))
        opposite = frozenset((j, i) for i, j in moves)  # it has the same span
        if opposite in degrees:
            degrees[frozenset(moves)] = degrees[opposite]
            continue
        first, second = (_degree(moves, metric, mu, *variety, budget) for variety in varieties)
        if first != second:
            raise OutOfReach("two counts of the critical points of a face disagree")
        degrees[frozenset(moves)] = first
    return FaceDegrees(
        metric, mu, tuple(CountedFace(k, moves, degrees[frozenset(moves)]) for k, moves in listed)
    )


def _degree(
    moves: Sequence[Edge],
    metric: Metric,
    mu: Distribution,
    equations: list[nmod_mpoly],
    field: PrimeField,
    budget: Budget,
) -> int | None:
    """The degree of one face. The first basis vector leads from μ to the face, and the others lie in it."""
    states = range(metric.size)
    first, *others = (
        [Fraction((k == i) - (k == j)) / metric.entries[i][j] for k in states]
        for i, j in spanning_forest(moves, metric.size)
    )
    basis = [first, *([a - b for a, b in zip(other, first, strict=True)] for other in others)]
    origin, *directions = ([field.residue(entry) for entry in vector] for vector in (mu, *basis))
    return count_critical_points(equations, origin, directions, field, budget)


def _can_reduce(field: PrimeField, metric: Metric, mu: Distribution) -> bool:
    numbers = [number for row in (mu, *metric.entries) for number in row if number]
    return all(number.numerator * number.denominator % field.prime for number in numbers)
