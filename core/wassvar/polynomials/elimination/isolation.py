"""The real roots of an irreducible integer polynomial, by Descartes' rule of signs.

FLINT offers only all the complex roots, which for an eliminant of degree 100 takes far longer.
"""

from collections.abc import Iterator
from itertools import pairwise

from flint import arb, arb_poly, fmpq, fmpq_poly, fmpz_poly

from wassvar.polynomials.elimination.enclosures import precision

_SHIFT = fmpz_poly([1, 1])


def irrational_roots(coefficients: tuple[int, ...], bits: int) -> list[arb]:
    """Intervals around all real roots, least first. The coefficients come highest first; degree 2 or more."""
    roots = []
    for sign in (-1, 1):
        mirrored = [c * sign**power for power, c in enumerate(reversed(coefficients))]
        inner, outer = fmpz_poly(mirrored), fmpz_poly(mirrored[::-1])
        small = [_refine(inner, *interval, bits) for interval in _isolate(inner)]
        reciprocals = [_refine(outer, *interval, bits) for interval in _isolate(outer)]
        with precision(bits + 32):
            roots += [sign * root for root in small + [1 / root for root in reversed(reciprocals)]][::sign]
    return roots


def roots_between(polynomial: fmpq_poly, low: fmpq, high: fmpq, bits: int) -> list[fmpq]:
    """The distinct roots strictly between two points of [0, 1], least first; rounded if irrational."""
    if polynomial.degree() < 1 or low >= high:
        return []
    roots = []
    for factor, _ in polynomial.numer().factor()[1]:
        if factor.degree() == 1:
            roots.append(fmpq(-factor[0], factor[1]))
            continue
        for left, right in _isolate(factor):
            if left < high and right > low:
                mantissa, exponent = _refine(factor, left, right, bits).mid().man_exp()
                roots.append(mantissa * fmpq(2) ** int(exponent))
    return sorted(root for root in roots if low < root < high)


def sign_changes(polynomial: fmpz_poly) -> int:
    """Descartes' bound on the number of roots in (0, 1), which has the same parity as that number."""
    signs = [c > 0 for c in fmpz_poly(polynomial.coeffs()[::-1])(_SHIFT).coeffs() if c != 0]
    return sum(left != right for left, right in pairwise(signs))


def _isolate(polynomial: fmpz_poly) -> Iterator[tuple[fmpq, fmpq]]:
    """Intervals in (0, 1) that hold one root each, from left to right."""
    pending = [(polynomial, fmpq(0), fmpq(1))]
    while pending:
        scaled, low, high = pending.pop()
        changes = sign_changes(scaled)
        if changes == 1:
            yield low, high
        elif changes > 1:
            degree, middle = scaled.degree(), (low + high) / 2
            left = fmpz_poly([c << (degree - power) for power, c in enumerate(scaled.coeffs())])
            pending += [(left(_SHIFT), middle, high), (left, low, middle)]


def _refine(polynomial: fmpz_poly, low: fmpq, high: fmpq, bits: int) -> arb:
    """Narrow an interval with one root: bisect until Newton's method converges, as a sign change proves."""
    rising, spare, halvings = polynomial(high) > 0, 64 + 4 * polynomial.degree(), 12
    while True:
        for _ in range(halvings):
            middle = (low + high) / 2
            low, high = (low, middle) if (polynomial(middle) > 0) == rising else (middle, high)
        with precision(bits + spare):
            if (high - low) * 2 ** (bits + 1) < low:  # as happens first to roots that nearly coincide
                return arb(low).union(arb(high))
            function = arb_poly(polynomial)
            slope, root = function.derivative(), arb((low + high) / 2).mid()
            for _ in range(bits.bit_length() + 1):
                root = (root - function(root) / slope(root)).mid()
            radius = abs(root) * arb(2) ** -(bits + 4)
            left, right = root - radius, root + radius
            if left > low and right < high and function(left) * function(right) < 0:
                return left.union(right)
        spare, halvings = 2 * spare, 2 * halvings
