"""Interval arithmetic at a chosen precision, on FLINT's real and complex intervals."""

import threading
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any, TypeVar

from flint import acb, arb, ctx

from wassvar.base.tolerances import EXACT_BITS
from wassvar.polynomials.rings import Polynomial

Enclosure = TypeVar("Enclosure", arb, acb)

# FLINT's precision is one setting for the whole process.
_LOCK = threading.RLock()


@contextmanager
def precision(bits: int) -> Iterator[None]:
    """Compute with this many bits within the block. Other threads wait for it to end."""
    with _LOCK, ctx.workprec(bits):
        yield


def bits_for(polynomials: Iterable[Polynomial]) -> int:
    """A precision that is ample for telling apart the roots of polynomials with such coefficients."""
    height = max((c.height_bits() for p in polynomials for c in p.coeffs()), default=0)
    return EXACT_BITS * (1 + (int(height) + 32) // 64)


def enclose(polynomial: Polynomial, values: Mapping[int, Enclosure]) -> Enclosure:
    """An interval around the polynomial's value. Call it inside `precision`."""
    degrees = polynomial.degrees()
    tables = []
    for variable, value in values.items():
        powers: list[Any] = [arb(1)]
        for _ in range(degrees[variable]):
            powers.append(powers[-1] * value)
        tables.append((variable, powers))
    total: Enclosure = arb(0)  # type: ignore[assignment]
    for monomial, coefficient in polynomial.terms():
        term = arb(coefficient)
        for variable, powers in tables:
            term *= powers[monomial[variable]]
        total += term
    return total
