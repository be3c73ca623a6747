"""What becomes of the other states when the user sets the mass of some."""

import math
from collections.abc import Mapping, Sequence
from fractions import Fraction

from wassvar.base.arrays import Distribution

TIDY_DENOMINATOR = 200
ROUNDING = 1000


def share_rest(mu: Distribution, fixed: Mapping[int, Fraction]) -> list[Fraction]:
    """The fixed masses, with what they leave of 1 shared among the other states in μ's proportions."""
    rest = 1 - sum(fixed.values())
    free = sum(mass for state, mass in enumerate(mu) if state not in fixed)
    return [
        fixed[state]
        if state in fixed
        else rest * (mass / free if free else Fraction(1, len(mu) - len(fixed)))
        for state, mass in enumerate(mu)
    ]


def slide(mu: Distribution, state: int, mass: Fraction) -> list[Fraction]:
    """Set one mass. The others keep their proportions exactly if that is tidy, and else to a thousandth."""
    masses = share_rest(mu, {state: mass})
    if all(entry.denominator <= TIDY_DENOMINATOR for entry in masses):
        return masses
    return _rounded(masses)


def _rounded(masses: Sequence[Fraction]) -> list[Fraction]:
    """The method of largest remainders."""
    counts = [math.floor(mass * ROUNDING) for mass in masses]
    neediest = sorted(range(len(masses)), key=lambda state: counts[state] - masses[state] * ROUNDING)
    for state in neediest[: ROUNDING - sum(counts)]:
        counts[state] += 1
    return [Fraction(count, ROUNDING) for count in counts]


def typed_weights(mu: Distribution, typed: Mapping[int, Fraction]) -> list[Fraction]:
    """μ, up to its sum, when some of its entries have been typed one after another.

    While they sum to at most 1 they are probabilities, and the other states share the rest. Beyond that they
    are counts. Either way, typing every entry gives exactly what was typed.
    """
    if sum(typed.values()) <= 1:
        return share_rest(mu, typed)
    return [typed.get(state, mass) for state, mass in enumerate(mu)]
