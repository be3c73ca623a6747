"""The polytopes in which affine subspaces cut a domain of parameters."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations

from flint import fmpq, fmpq_mat

from wassvar.polynomials.rings import Polynomial, combine, ring

Vertex = tuple[fmpq, ...]


@dataclass(frozen=True, eq=False)
class DomainSection:
    """The polytope where the affine `equations` vanish and the affine `inequalities` are nonnegative."""

    inequalities: tuple[Polynomial, ...]
    equations: tuple[Polynomial, ...] = ()

    def cut(self, equation: Polynomial) -> "DomainSection":
        """The part on which one more affine function vanishes."""
        return DomainSection(self.inequalities, (*self.equations, equation))

    @cached_property
    def vertices(self) -> tuple[Vertex, ...]:
        """The vertices, sorted; none if the section is empty."""
        count = self.inequalities[0].context().nvars()
        found = set()
        for tight in combinations(self.inequalities, count - len(self.equations)):
            rows = [_coefficients(form) for form in (*self.equations, *tight)]
            slopes = fmpq_mat([row[1:] for row in rows])
            if slopes.det() != 0:
                vertex = tuple(slopes.solve(fmpq_mat([[-row[0]] for row in rows])).entries())
                if all(form(*vertex) >= 0 for form in self.inequalities):
                    found.add(vertex)
        return tuple(sorted(found))

    @cached_property
    def frame(self) -> tuple[Polynomial, ...]:
        """Every parameter on the section, as an affine function of the `free` ones."""
        variables = self.inequalities[0].context().gens()
        origin, frame = self.vertices[0], [0 * variable for variable in variables]
        for free, direction in self._directions.items():
            step = variables[free] - origin[free]
            frame = [entry + slope * step for entry, slope in zip(frame, direction, strict=True)]
        return tuple(entry + start for entry, start in zip(frame, origin, strict=True))

    def frame_in(self, unknowns: Sequence[Polynomial]) -> list[Polynomial]:
        """The frame with the first few of these unknowns for the free parameters."""
        images = dict(zip(self.free, unknowns, strict=False))
        inputs = [images.get(k, 0 * unknowns[0]) for k in range(len(self.frame))]
        return [parameter.compose(*inputs) for parameter in self.frame]

    @property
    def free(self) -> list[int]:
        """Parameters that serve as coordinates on the section: as many as it has dimensions."""
        return list(self._directions)

    def facets(self) -> Iterator["DomainSection"]:
        """The faces of one dimension less."""
        for form in self.inequalities:
            if not form.compose(*self.frame).is_constant():
                face = self.cut(form)
                if face.vertices and len(face.free) == len(self.free) - 1:
                    yield face

    def signs(self, polynomial: Polynomial) -> set[int]:
        """The signs of a polynomial's Bernstein coefficients on the section, and of its vertex values.

        Unless both 1 and −1 occur, it has no zero inside. If 0 does not occur either, it has none at all.
        """
        weights = ring(*(f"w{k}" for k in range(len(self.vertices)))).gens()
        total = sum(weights[1:], weights[0])
        point = [combine(column, weights) for column in zip(*self.vertices, strict=True)]
        degree, space = polynomial.total_degree(), polynomial.context()
        lifted = ring(*space.names(), "h").from_dict(
            {(*e, degree - sum(e)): c for e, c in polynomial.terms()}
        )
        numbers = [
            *lifted.compose(*point, total).coeffs(),
            *(polynomial(*vertex) for vertex in self.vertices),
        ]
        return {(number > 0) - (number < 0) for number in numbers}

    @cached_property
    def _directions(self) -> dict[int, list[fmpq]]:
        origin = self.vertices[0]
        echelon, rank = fmpq_mat(
            [[a - b for a, b in zip(v, origin, strict=True)] for v in self.vertices]
        ).rref()
        return {next(k for k, entry in enumerate(row) if entry != 0): row for row in echelon.tolist()[:rank]}


def _coefficients(form: Polynomial) -> list[fmpq]:
    space = form.context()
    return [form[(0,) * space.nvars()], *(form[variable.monomial(0)] for variable in space.gens())]
