"""The names of unknowns. `theta_1`, `θ1` and `θ₁` are three spellings of one."""

import re
import unicodedata
from collections.abc import Sequence

from wassvar.base.checks import quote
from wassvar.base.errors import InputError

_GREEK_NAMES = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho sigma tau "
    "upsilon phi chi psi omega"
)
GREEK = dict(zip(_GREEK_NAMES.split(), "αβγδεζηθικλμνξοπρστυφχψω", strict=True))
_GREEK_NAME_OF = {letter: name for name, letter in GREEK.items()}
SUBSCRIPT_DIGITS = "₀₁₂₃₄₅₆₇₈₉"
SUPERSCRIPT_DIGITS = "⁰¹²³⁴⁵⁶⁷⁸⁹"
_TO_SUBSCRIPT = str.maketrans("0123456789", SUBSCRIPT_DIGITS)
_MAX_NAME_LENGTH = 24


def plain_letter(character: str) -> str:
    """One character without its typography: ₁ is 1, and the micro sign and an italic 𝜇 are μ."""
    plain = unicodedata.normalize("NFKC", character)
    raised = unicodedata.decomposition(character).startswith("<super>")
    return plain if len(plain) == 1 and not raised else character


def spellings(name: str) -> set[str]:
    """The ways to write a name in plain letters."""
    stem, index = _split(name)
    stems = {stem}
    if stem in _GREEK_NAME_OF:
        stems |= {_GREEK_NAME_OF[stem], "\\" + _GREEK_NAME_OF[stem]}
    endings = [index, f"_{index}", f"_{{{index}}}"] if index else [""]
    return {stem + ending for stem in stems for ending in endings}


def pretty_name(name: str) -> str:
    """The name as it is printed.

    >>> pretty_name("theta_1"), pretty_name("x12"), pretty_name("p_A")
    ('θ₁', 'x₁₂', 'p_A')
    """
    stem, index = _split(name)
    return stem + (index.translate(_TO_SUBSCRIPT) if index.isdigit() or not index else f"_{index}")


def check_names(names: Sequence[object]) -> None:
    """Refuse anything that is no name, and two spellings of one name."""
    taken: set[str] = set()
    for name in names:
        if not isinstance(name, str) or len(name) > _MAX_NAME_LENGTH or not _is_name(name):
            raise InputError(f"{quote(name)} is not a name; use a letter or a word, such as p, a1 or theta")
        if taken & spellings(name):
            raise InputError(f"{quote(name)} is named twice")
        taken |= spellings(name)


def _is_name(name: str) -> bool:
    stem, index = _split(name)
    return stem.isalpha() and all(c.isalpha() or c in "0123456789_" for c in index)


def _split(name: str) -> tuple[str, str]:
    """The stem, with a Greek name as its letter, and the index."""
    plain = "".join(map(plain_letter, name)).lstrip("\\")
    stem = re.split("[_0-9]", plain)[0]
    return GREEK.get(stem, stem), plain[len(stem) :].strip("_{}")
