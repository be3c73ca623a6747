"""The hyperplanes tangent to the image of a polynomial map."""

from flint import nmod_mat, nmod_mpoly, nmod_poly

from wassvar.algebra.budget import Budget
from wassvar.algebra.dual.groebner import Ideal
from wassvar.algebra.dual.modular import Field, Tangents, combine
from wassvar.polynomials.rings import Polynomial


class Image:
    """The projective variety with these coordinates, modulo a prime."""

    def __init__(self, coordinates: tuple[Polynomial, ...], field: Field) -> None:
        self._field = field
        self._frame = _frame([field.reduce(coordinate) for coordinate in coordinates])
        self.dimension = int(self._tangent_space().rank()) - 1

    def tangents(self) -> Tangents:
        """A generic hyperplane tangent at a generic point."""
        prime, size = self._field.prime, len(self._frame[0])
        kernel, nullity = self._tangent_space().nullspace()
        normal = kernel * nmod_mat(size, 1, self._field.vector(nullity) + [0] * (size - nullity), prime)
        return Tangents([nmod_poly([entry], prime) for entry in normal.entries()], nmod_poly([0, 1], prime))

    def count(self, budget: Budget) -> int:
        """How many hyperplanes of a generic pencil a + sb are tangent at a smooth point."""
        field = self._field
        # With spare parameters the critical points would not be isolated, so keep to a generic slice.
        *unknowns, s, inverse = field.ring(self.dimension + 2).gens()
        spare = self._frame[0][0].context().nvars() - self.dimension
        one = s.context().constant(1)
        inputs = [*unknowns, *(field.mix([one, *unknowns]) for _ in range(spare))]
        if spare:
            inputs = [field.mix([one, *unknowns]) for _ in inputs]
        coordinates = [coordinate.compose(*inputs, ctx=s.context()) for coordinate in self._frame[0]]
        frame = _frame(coordinates)[: self.dimension + 1]

        a, b = field.vector(len(coordinates)), field.vector(len(coordinates))
        critical = [combine(a, row) + s * combine(b, row) for row in frame]
        # Where the map is no immersion, a critical point is no tangency: ask that a generic minor be nonzero.
        projections = [field.vector(len(coordinates)) for _ in frame]
        minor = _determinant([[combine(weights, row) for weights in projections] for row in frame], budget)
        ideal = Ideal(critical, budget)
        ideal.extend([inverse * ideal.normal_form(minor) - 1])
        return ideal.count_values(s)

    def _tangent_space(self) -> nmod_mat:
        point = self._field.vector(len(self._frame) - 1)
        return nmod_mat([[int(entry(*point)) for entry in row] for row in self._frame], self._field.prime)


def _frame(coordinates: list[nmod_mpoly]) -> list[list[nmod_mpoly]]:
    """The point and its derivatives, which span the tangent space."""
    variables = range(coordinates[0].context().nvars())
    return [coordinates, *([coordinate.derivative(v) for coordinate in coordinates] for v in variables)]


def _determinant(rows: list[list[nmod_mpoly]], budget: Budget) -> nmod_mpoly:
    """By Bareiss' elimination. The columns are generic, so no pivot vanishes."""
    previous = rows[0][0].context().constant(1)
    while len(rows) > 1:
        (pivot, *top), *others = rows
        rows = []
        for first, *rest in others:
            budget.check("counting the critical points")
            rows.append([(pivot * x - first * y) / previous for x, y in zip(rest, top, strict=True)])
        previous = pivot
    return rows[0][0]
