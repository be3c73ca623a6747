"""The hyperplanes tangent to a variety given by equations, on three or four states.

Take generic coordinates (s, y, z) in which a pencil of hyperplanes is s = constant. Seen along z, a surface
has an outline and a space curve an image, and a tangent plane becomes a vertical tangent of that plane
curve. In a discriminant each simple tangency is a simple factor, and all that is singular a repeated one.
"""

from collections.abc import Sequence
from functools import reduce
from math import prod

from flint import nmod_mat, nmod_mpoly, nmod_poly

from wassvar.algebra.budget import Budget, OutOfReach
from wassvar.algebra.dual.modular import PrimeField, Tangents, squarefree
from wassvar.polynomials.rings import Polynomial, combine

MAX_STATES_OF_VARIETY = 4
"""The most states for `Variety`. On more, its projections would have to be repeated more than twice."""

MAX_PLANE_DEGREE = 36
"""The highest degree of a plane curve in a resultant, which cannot be interrupted once it has begun."""


class Variety:
    """The closure of the complex solutions on Σx = 1, modulo a prime."""

    def __init__(self, equations: tuple[Polynomial, ...], field: PrimeField) -> None:
        self._field = field
        self._size = equations[0].context().nvars()
        self._ring = field.ring(self._size - 1)
        self._equations = field.forms(equations)
        self.fills_space = not self._equations  # every distribution solves them

    def tangents(self) -> Tangents:
        """The tangent hyperplanes of a generic pencil."""
        normal, factors = self._pencil()
        modulus = nmod_poly([], self._field.prime)
        for exponents, coefficient in prod(factors, start=self._ring.constant(1)).terms():
            modulus[int(exponents[0])] = int(coefficient)
        return Tangents(normal, modulus)

    def count(self, budget: Budget) -> int:
        """How many hyperplanes of a generic pencil are tangent at a smooth point."""
        return int(self.tangents().modulus.degree())

    def has_defective_component(self) -> bool:
        """Whether the dual of some component, such as a line or a cone, is no hypersurface."""
        return any(factor.is_constant() for factor in self._pencil()[1])

    def _pencil(self) -> tuple[list[nmod_poly], list[nmod_mpoly]]:
        """A generic pencil, and for each component the polynomial in s that vanishes where it is tangent."""
        field, n, ring = self._field, self._size, self._ring
        change = [field.vector(n) for _ in range(n)]
        point = [combine(row, [ring.constant(1), *ring.gens()]) for row in change]
        equations = [equation.compose(*point, ctx=ring) for equation in self._equations]
        inverse = nmod_mat(change, field.prime).inv()
        normal = [nmod_poly([inverse[1, i], -inverse[0, i]], field.prime) for i in range(n)]
        components = self._components(equations, n - 2)
        if len(equations) > 1:
            at_infinity = self._components([*equations, combine([1] * n, point)], n - 2)
            components = _without(components, at_infinity)
        return normal, [
            _tangent_levels(factor, variable)
            for variable, component in enumerate(reversed(components))
            for factor, _ in component.factor()[1]
        ]

    def _components(self, equations: list[nmod_mpoly], variable: int) -> list[nmod_mpoly]:
        """For each dimension from `variable` down to 0, the hypersurface that those components project to."""
        common = reduce(nmod_mpoly.gcd, equations)
        top = squarefree(common)
        rest = [equation / common for equation in equations]
        if variable == 0 or any(equation.is_constant() for equation in rest):
            return [top] + [top**0] * variable
        lower = self._components(self._project(rest, variable), variable - 1)
        if not top.is_constant():
            lower = _without(lower, self._components(self._project([*rest, top], variable), variable - 1))
        return [top, *lower]

    def _project(self, equations: list[nmod_mpoly], variable: int) -> list[nmod_mpoly]:
        """Equations for the projection along a variable, of a variety with no hypersurface in it."""
        first, *others = sorted(equations, key=nmod_mpoly.total_degree)
        mix = self._field.mix
        pairs = [(first, mix(others)) for _ in range(1 if len(others) == 1 else variable + 1)]
        # Were `first` to share a factor with all the others, they would have a hypersurface in common.
        return [_checked(a, variable).resultant(_checked(b, variable), variable) for a, b in pairs]


def _without(components: Sequence[nmod_mpoly], unwanted: Sequence[nmod_mpoly]) -> list[nmod_mpoly]:
    return [kept / kept.gcd(other) for kept, other in zip(components, unwanted, strict=True)]


def _checked(polynomial: nmod_mpoly, variable: int) -> nmod_mpoly:
    degree, limit = polynomial.total_degree(), MAX_PLANE_DEGREE if variable == 1 else MAX_PLANE_DEGREE // 3
    if degree > limit:
        raise OutOfReach(f"the count needs an elimination in degree {degree}, and the limit is {limit}")
    return polynomial


def _tangent_levels(hypersurface: nmod_mpoly, last_variable: int) -> nmod_mpoly:
    """The polynomial in s whose roots are the tangent hyperplanes."""
    for variable in range(last_variable, 0, -1):
        one = hypersurface.context().constant(1)
        if hypersurface.total_degree() < 2:
            return one
        factors = _checked(hypersurface, variable).discriminant(variable).factor_squarefree()[1]
        hypersurface = prod((factor for factor, multiplicity in factors if multiplicity == 1), start=one)
    return hypersurface
