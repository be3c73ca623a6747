"""The hyperplanes tangent to the image of a polynomial map."""

from flint import nmod_mat, nmod_mpoly, nmod_poly

from wassvar.algebra.budget import Budget, OutOfReach
from wassvar.algebra.dual.groebner import Ideal
from wassvar.algebra.dual.modular import PrimeField, Tangents, determinant
from wassvar.base.limits import MAX_COUNTED_DIMENSION
from wassvar.models.kinds import Parametrised, Toric
from wassvar.polynomials.rings import Polynomial, combine, ring, to_fmpq


def coordinates_of(model: Parametrised | Toric) -> tuple[Polynomial, ...]:
    """Polynomials whose image is dense in the model's projective variety."""
    if isinstance(model, Parametrised):
        return tuple(model.numerators)
    exponents = (model.design[1:] - model.design[1:].min(axis=1, keepdims=True)).T.tolist()
    space = ring(*(f"u{k}" for k in range(model.dimension)))
    return tuple(
        space.from_dict({tuple(a): to_fmpq(w)}) for a, w in zip(exponents, model.weights, strict=True)
    )


class Image:
    """The projective variety of a parametrised or toric model, modulo a prime."""

    def __init__(self, model: Parametrised | Toric, field: PrimeField) -> None:
        self._field = field
        self._frame = _frame([field.reduce(coordinate) for coordinate in coordinates_of(model)])
        self.dimension = int(self._tangent_space().rank()) - 1
        self.fills_space = self.dimension == model.size - 1

    def tangents(self) -> Tangents:
        """A generic hyperplane tangent at a generic point."""
        prime, size = self._field.prime, len(self._frame[0])
        kernel, nullity = self._tangent_space().nullspace()
        normal = kernel * nmod_mat(size, 1, self._field.vector(nullity) + [0] * (size - nullity), prime)
        return Tangents([nmod_poly([entry], prime) for entry in normal.entries()], nmod_poly([0, 1], prime))

    def random_point(self) -> list[int]:
        """A generic point of the variety."""
        parameters = self._field.vector(len(self._frame) - 1)
        return [int(coordinate(*parameters)) for coordinate in self._frame[0]]

    def count(self, budget: Budget, sections: int = 0) -> int:
        """How many hyperplanes of a generic pencil a + sb are tangent at a smooth point.

        The variety is first cut with `sections` generic hyperplanes.
        """
        if self.dimension > MAX_COUNTED_DIMENSION:
            raise OutOfReach(
                f"critical points are counted on models of dimension up to {MAX_COUNTED_DIMENSION}"
            )
        field = self._field
        # With spare parameters the critical points would not be isolated, so keep to a generic slice.
        *others, s, inverse = field.ring(self.dimension + sections + 2).gens()
        unknowns, multipliers = others[: self.dimension], others[self.dimension :]
        spare = self._frame[0][0].context().nvars() - self.dimension
        one = s.context().constant(1)
        inputs = [*unknowns, *(field.mix([one, *unknowns]) for _ in range(spare))]
        if spare:
            inputs = [field.mix([one, *unknowns]) for _ in inputs]
        coordinates = [coordinate.compose(*inputs, ctx=s.context()) for coordinate in self._frame[0]]
        frame = _frame(coordinates)[: self.dimension + 1]

        a, b = field.vector(len(coordinates)), field.vector(len(coordinates))
        critical = [combine(a, row) + s * combine(b, row) for row in frame]
        for multiplier in multipliers:
            cut = field.vector(len(coordinates))
            critical[1 : len(frame)] = [
                equation + multiplier * combine(cut, row)
                for equation, row in zip(critical[1:], frame[1:], strict=False)
            ]
            critical.append(combine(cut, frame[0]))
        # Where the map is no immersion, a critical point is no tangency: ask that a generic minor be nonzero.
        projections = [field.vector(len(coordinates)) for _ in frame]
        minor = determinant([[combine(weights, row) for weights in projections] for row in frame], budget)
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
