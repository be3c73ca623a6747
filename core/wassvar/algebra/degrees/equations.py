"""The equations of a model's complex variety, modulo a prime."""

from itertools import combinations_with_replacement
from math import comb, prod

from flint import nmod_mat, nmod_mpoly

from wassvar.algebra.budget import Budget, OutOfReach
from wassvar.algebra.dual.groebner import Ideal
from wassvar.algebra.dual.modular import PrimeField, squarefree
from wassvar.algebra.dual.parametrised import Image
from wassvar.base.limits import MAX_INTERPOLATED_TERMS
from wassvar.models.kinds import Finite, Implicit, Model


def model_equations(model: Model, field: PrimeField, budget: Budget) -> list[nmod_mpoly]:
    """Homogeneous equations of the variety, without repeated factors; none if it is the whole space."""
    if isinstance(model, Finite):
        raise OutOfReach("a finite set has no critical points to count")
    if not isinstance(model, Implicit):
        return _implicit_form(Image(model, field), model.size, field, budget)
    return list(map(squarefree, field.forms(model.polynomials)))


def _implicit_form(image: Image, n: int, field: PrimeField, budget: Budget) -> list[nmod_mpoly]:
    """Find equations for a parametrised variety, degree by degree, from random points on it.

    The search ends when they cut out a variety of the image's dimension, and one more degree adds nothing.
    """
    ring, equations, degree = field.ring(n), list[nmod_mpoly](), 0
    ideal = Ideal([ring.constant(0)], budget)
    while True:
        degree, known = degree + 1, len(equations)
        if comb(degree + n - 1, degree) > MAX_INTERPOLATED_TERMS:
            raise OutOfReach(f"the model's equations have a degree above {degree - 2}")
        for form in _vanishing_forms(image, n, degree, field):
            if not ideal.normal_form(form).is_zero():
                equations.append(form)
                ideal.extend([form])
        excess = ideal.dimension() - 1 - image.dimension
        if excess == 0 and (len(equations) == known or len(equations) == n - 1 - image.dimension == 1):
            return equations
        budget.check("finding the model's equations")


def _vanishing_forms(image: Image, n: int, degree: int, field: PrimeField) -> list[nmod_mpoly]:
    monomials = list(combinations_with_replacement(range(n), degree))
    points = [image.random_point() for _ in range(len(monomials) + 2)]
    values = [[prod(point[k] for k in monomial) % field.prime for monomial in monomials] for point in points]
    kernel, nullity = nmod_mat(values, field.prime).nullspace()
    exponents = [tuple(map(monomial.count, range(n))) for monomial in monomials]
    return [
        field.ring(n).from_dict({powers: int(kernel[row, column]) for row, powers in enumerate(exponents)})
        for column in range(nullity)
    ]
