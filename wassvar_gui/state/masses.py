"""Reading a typed mass, and what becomes of the other states when the user sets the mass of some."""

import math
import re
from collections.abc import Mapping, Sequence
from fractions import Fraction

from wassvar.base.arrays import Distribution
from wassvar.base.errors import InputError
from wassvar.base.rationals import read_number

TIDY_DENOMINATOR = 200
ROUNDING = 1000

_SEPARATOR = re.compile(r"[\d%.][\s,;]+[-+−.\d]|\S\s*[\t\n]\s*\S")
_DECIMAL_COMMA = re.compile(r"[-+−]?\d*,\d+([eE][-+]?\d+)?\s*%?")
_THOUSANDS = re.compile(r"[1-9]\d{0,2},\d{3}")


def is_list(text: str, states: int) -> bool:
    """Whether a field holds several numbers. One comma between digits is a decimal comma, but on two states.

    >>> is_list("1, 2, 7", 3), is_list("1,5", 3), is_list("1,5", 2), is_list("0,25", 2), is_list("1 / 3", 3)
    (True, False, True, False, False)
    """
    text = text.strip()
    if _DECIMAL_COMMA.fullmatch(text):
        return states == 2 and not text.startswith(("0,", ",")) and not text.endswith("%")
    return bool(_SEPARATOR.search(text))


def read_mass(text: str) -> Fraction:
    """One number that is not negative, with a decimal point or a decimal comma."""
    text = text.strip()
    if _THOUSANDS.fullmatch(text):
        raise InputError(
            f"{text} may mean {text.replace(',', '')} or {text.replace(',', '.')}; type one of them"
        )
    mass = read_number(text.replace(",", ".") if _DECIMAL_COMMA.fullmatch(text) else text)
    if mass < 0:
        raise InputError(f"{text} is negative")
    return mass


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
