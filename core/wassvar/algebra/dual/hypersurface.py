"""The model's algebra: Φ and the Wasserstein degree.

Φ(c₀, c₁, …, cₙ) vanishes when c₀ is a critical value of c₁x₁ + … + cₙxₙ on the model's variety. Since Σx = 1,
it is the equation of the dual variety in the differences cᵢ − c₀.
"""

from dataclasses import dataclass, field
from itertools import islice
from math import comb, prod
from numbers import Integral
from typing import Any

from wassvar.algebra.budget import Budget, OutOfReach, StepReport, quiet
from wassvar.algebra.degrees.polar import known_polar_degrees, polar_degrees
from wassvar.algebra.dual.implicit import MAX_STATES_OF_VARIETY, Variety
from wassvar.algebra.dual.interpolation import interpolate
from wassvar.algebra.dual.modular import PrimeField, fields
from wassvar.algebra.dual.parametrised import Image
from wassvar.algebra.formulas.masses import collected, primitive
from wassvar.base.checks import quote
from wassvar.base.errors import InputError
from wassvar.base.limits import ALGEBRA_SECONDS, MAX_DUAL_TERMS, MAX_INTERPOLATED_TERMS
from wassvar.models.kinds import Finite, Implicit, Model
from wassvar.models.reading import read_model
from wassvar.polynomials.expression import Expression, expanded, indexed
from wassvar.polynomials.notation import latex, plain
from wassvar.polynomials.rings import Polynomial, combine, ring

_NO_HYPERSURFACE = "the dual variety is no hypersurface"
_NO_CRITICAL_POINT = (
    f"{_NO_HYPERSURFACE}: a generic objective has no critical point at a smooth point of the model, "
    "as on a line, a plane or a cone"
)


@dataclass(frozen=True)
class ModelAlgebra:
    """The Wasserstein degree, Φ and the polar degrees, which depend on the model alone."""

    _model: Model = field(repr=False, compare=False)
    wasserstein_degree: int | None  # the degree of the dual hypersurface
    reason: str | None = None  # why there is no Φ
    notes: tuple[str, ...] = ()
    _phi: Polynomial | None = field(default=None, repr=False, hash=False)

    @property
    def dual_polynomial(self) -> str | None:
        """Φ in c0 … cn, as sympy reads it. Its coefficients are coprime integers, the first positive."""
        return None if self._phi is None else plain(expanded(self._phi, _unknowns(self._phi)))

    def _sympy_(self) -> Any:
        """Φ, which is what `sympy.S(algebra)` gives."""
        import sympy

        if self._phi is None:
            raise InputError(self.reason or "there is no Φ")
        terms = {
            tuple(map(int, powers)): sympy.Rational(int(c.p), int(c.q)) for powers, c in self._phi.terms()
        }
        return sympy.Poly(terms, sympy.symbols(f"c:{self._phi.context().nvars()}")).as_expr()

    def _repr_latex_(self) -> str | None:
        if self._phi is None or len(self._phi) > 60:
            return None
        return rf"$\Phi = {latex(expanded(self._phi, _unknowns(self._phi)))}$"

    @property
    def polar_degrees(self) -> tuple[int, ...] | None:
        """The polar degrees, from the dual variety's degree to the model's own; None if out of reach."""
        return polar_degrees(self._model).listed


def phi_expression(algebra: ModelAlgebra) -> Expression | None:
    """Φ for reading: by powers of c₀, unless each coefficient would fill a page."""
    phi = algebra._phi
    return None if phi is None else (collected if len(phi) <= 500 else expanded)(phi, _unknowns(phi))


def _unknowns(phi: Polynomial) -> tuple[Expression, ...]:
    return indexed("c", phi.context().nvars(), start=0)


def model_algebra(model: object, states: int | None = None) -> ModelAlgebra:
    """The Wasserstein degree and Φ of a model written as in a scene file. Equations need `states`.

    >>> model_algebra({"equations": ["x2^2 = 4 x1 x3"]}, 3).dual_polynomial
    'c0*c1 - 2*c0*c2 + c0*c3 - c1*c3 + c2**2'
    """
    if states is not None and (isinstance(states, bool) or not isinstance(states, Integral)):
        raise InputError(f"states: expected a whole number, not {quote(states)}")
    return dual_algebra(read_model(model, states))


def dual_algebra(model: Model, progress: StepReport = quiet) -> ModelAlgebra:
    """Φ and its degree, or the reason why one or both cannot be had. The work is bounded."""
    progress("Counting critical points", 0.0)
    try:
        degree, notes = _degree(model)
    except OutOfReach as obstacle:
        return ModelAlgebra(model, None, reason=str(obstacle))
    try:
        phi = _phi(model, degree, progress)
    except OutOfReach as obstacle:
        reason = (
            f"Φ is too large to finish ({obstacle}); the degree was found by counting the complex "
            "critical points of a generic objective"
        )
        return ModelAlgebra(model, degree, reason=reason, notes=notes)
    if (in_c0 := phi.degrees()[0]) < degree:
        notes += (
            f"Φ has degree {degree}, but only {in_c0} in c₀: the variety is tangent to the hyperplane at "
            "infinity, where the other critical points lie.",
        )
    return ModelAlgebra(model, degree, None, notes, phi)


def _degree(model: Model) -> tuple[int, tuple[str, ...]]:
    """The Wasserstein degree, with notes on it. Raises `OutOfReach` if there is none or it cannot be had."""
    if isinstance(model, Finite):
        return len(set(model.points)), ("Φ is a product of linear forms, one for each point.",)
    if (known := known_polar_degrees(model)) is not None and known[0]:
        return known[0], ()
    if isinstance(model, Implicit) and model.size > MAX_STATES_OF_VARIETY:
        counts = polar_degrees(model).counts
        if not (counts and counts[0]):
            raise OutOfReach(_NO_CRITICAL_POINT if counts else "counting the critical points takes too long")
        return counts[0], ()
    source, second = (_source(model, residues) for residues in islice(fields(), 2))
    if source.fills_space:
        raise OutOfReach(f"{_NO_HYPERSURFACE}: it is empty, since the model fills a region of the simplex")
    budget = Budget(ALGEBRA_SECONDS)
    degree = 0 if known else source.count(budget)
    if not known and degree != second.count(budget):
        raise OutOfReach("two counts of the critical points disagree")
    if degree == 0:
        raise OutOfReach(_NO_CRITICAL_POINT)
    if isinstance(source, Variety) and source.has_defective_component():
        return degree, ("The dual of some component is no hypersurface, and Φ is that of the others.",)
    return degree, ()


def _source(model: Model, residues: PrimeField) -> Image | Variety:
    assert not isinstance(model, Finite)
    if not isinstance(model, Implicit):
        return Image(model, residues)
    if model.size > MAX_STATES_OF_VARIETY:
        raise OutOfReach(f"it is found from equations on up to {MAX_STATES_OF_VARIETY} states")
    return Variety(tuple(model.polynomials), residues)


def _phi(model: Model, degree: int, progress: StepReport) -> Polynomial:
    n = model.size
    coefficients = ring(*(f"c{index}" for index in range(n + 1)))
    c0, *others = coefficients.gens()
    if isinstance(model, Finite):
        _check_size(comb(degree + n, n), MAX_DUAL_TERMS)
        forms = (combine(point, others) - c0 for point in set(model.points))
        return primitive(prod(forms, start=coefficients.constant(1)))

    _check_size(comb(degree + n - 1, n - 1), MAX_INTERPOLATED_TERMS)
    terms = interpolate(
        lambda field: _source(model, field).tangents, n, degree, Budget(ALGEBRA_SECONDS), progress
    )
    dual = coefficients.from_dict({(0, *exponents): value for exponents, value in terms.items()})
    return primitive(dual.compose(c0, *(c - c0 for c in others)))


def _check_size(terms: int, limit: int) -> None:
    if terms > limit:
        raise OutOfReach(f"it may have {terms:,} coefficients or more, and the limit is {limit:,}")
