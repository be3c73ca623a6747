"""Interpolating Φ: the one homogeneous polynomial of a known degree that vanishes on tangent hyperplanes."""

from collections.abc import Callable
from itertools import combinations_with_replacement
from math import gcd, isqrt, prod

from flint import nmod_mat, nmod_poly

from wassvar.algebra.budget import Budget, OutOfReach, StepReport
from wassvar.algebra.dual.modular import PrimeField, Tangents, fields

_VariableIndices = tuple[int, ...]
"""A monomial, as the sorted indices of its variables, each as often as its exponent."""

TangentSampler = Callable[[], Tangents]


def interpolate(
    sampler: Callable[[PrimeField], TangentSampler],
    variables: int,
    degree: int,
    budget: Budget,
    progress: StepReport,
) -> dict[tuple[int, ...], int]:
    """The polynomial's coprime integer coefficients, by their exponents.

    Primes are added until the fractions lifted from the earlier ones are right modulo the next.
    """
    monomials = list(combinations_with_replacement(range(variables), degree))
    residues, modulus, lifted = [0] * len(monomials), 1, None
    for turn, field in enumerate(fields()):
        progress("Interpolating Φ", turn / (turn + 3))
        prime = field.prime
        image = _kernel(sampler(field), monomials, prime, budget)
        if lifted and all((c - lifted[0] * r) % prime == 0 for c, r in zip(lifted, image, strict=True)):
            break
        if turn == 0:
            monomials = [monomial for monomial, residue in zip(monomials, image, strict=True) if residue]
            image = [residue for residue in image if residue]
            residues = [0] * len(image)
        step = modulus * pow(modulus, -1, prime)
        modulus *= prime
        residues = [(old + (new - old) * step) % modulus for old, new in zip(residues, image, strict=True)]
        lifted = _lift(residues, modulus)
    assert lifted is not None
    return {tuple(map(m.count, range(variables))): c for m, c in zip(monomials, lifted, strict=True)}


def _kernel(
    sample: TangentSampler, monomials: list[_VariableIndices], prime: int, budget: Budget
) -> list[int]:
    """The coefficients modulo the prime, with the first nonzero one equal to 1."""
    rows: list[tuple[int, ...]] = []
    while len(rows) <= len(monomials):
        batch = _conditions(sample(), monomials, prime)
        rows += batch
        budget.check("interpolating Φ")
    while True:
        kernel, nullity = nmod_mat([list(row) for row in rows], prime).nullspace()
        if nullity <= 1:
            break
        # The conditions of different pencils can repeat each other on a small component.
        for _ in range(nullity):
            rows += _conditions(sample(), monomials, prime)
            budget.check("interpolating Φ")
    if nullity == 0:
        raise OutOfReach("no form of the counted degree vanishes on the tangent hyperplanes")
    column = [int(kernel[row, 0]) for row in range(len(monomials))]
    scale = pow(next(filter(None, column)), -1, prime)
    return [entry * scale % prime for entry in column]


def _conditions(tangents: Tangents, monomials: list[_VariableIndices], prime: int) -> list[tuple[int, ...]]:
    """The linear conditions on the coefficients that these hyperplanes impose, one for each."""
    if tangents.modulus.degree() == 1:
        normal = [int((entry % tangents.modulus)[0]) for entry in tangents.normal]
        return [tuple([prod(map(normal.__getitem__, monomial)) % prime for monomial in monomials])]
    values: dict[_VariableIndices, nmod_poly] = {(): nmod_poly([1], prime)}

    def value(monomial: _VariableIndices) -> nmod_poly:
        if monomial not in values:
            values[monomial] = value(monomial[:-1]) * tangents.normal[monomial[-1]] % tangents.modulus
        return values[monomial]

    columns = [value(monomial) for monomial in monomials]
    return [tuple(int(column[k]) for column in columns) for k in range(tangents.modulus.degree())]


def _lift(residues: list[int], modulus: int) -> list[int] | None:
    """Coprime integers proportional to the small fractions with these residues, if there are such."""
    bound, denominator = isqrt(modulus // 2), 1
    for residue in residues:
        previous, remainder, before, factor = modulus, residue * denominator % modulus, 0, 1
        while remainder > bound:
            quotient = previous // remainder
            previous, remainder = remainder, previous - quotient * remainder
            before, factor = factor, before - quotient * factor
        denominator *= abs(factor)
        if denominator > bound:
            return None
    integers = [(residue * denominator + modulus // 2) % modulus - modulus // 2 for residue in residues]
    content = gcd(*integers)
    return [integer // content for integer in integers]
