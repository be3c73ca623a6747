"""The names of unknowns. `theta_1`, `θ1` and `θ₁` are three spellings of one."""

from collections.abc import Sequence

from wassvar.base.checks import quote
from wassvar.base.errors import InputError
from wassvar.polynomials.expression import GREEK, symbol
from wassvar.polynomials.notation import letter, text

_GREEK_NAME_OF = {greek: name for name, greek in GREEK.items()}
_MAX_NAME_LENGTH = 24


def spellings(name: str) -> set[str]:
    """The ways to write a name in plain letters, as LaTeX, Python and Macaulay2 do."""
    named = symbol(name)
    stems, index = {named.name, letter(named)}, named.subscript
    if word := _GREEK_NAME_OF.get(named.name):
        stems |= {word, f"\\{word}", f"\\var{word}"}
    endings = [index, f"_{index}", f"_{{{index}}}"] if index else [""]
    if index.isdigit():
        listed = (index, ",".join(index), ", ".join(index))
        endings += [form % digits for digits in listed for form in ("_{%s}", "_(%s)", "[%s]")]
    return {stem + ending for stem in stems for ending in endings}


def pretty_name(name: str) -> str:
    """The name as it is printed.

    >>> pretty_name("theta_1"), pretty_name("x12"), pretty_name("p_A")
    ('θ₁', 'x₁₂', 'p_A')
    """
    return text(symbol(name))


def check_names(names: Sequence[object]) -> None:
    """Refuse anything that is no name, and two spellings of one name."""
    taken: set[str] = set()
    for name in names:
        if not isinstance(name, str) or not is_name(name):
            raise InputError(f"{quote(name)} is not a name; use a letter or a word, such as p, a1 or theta")
        if taken & spellings(name):
            raise InputError(f"{quote(name)} is named twice")
        taken |= spellings(name)


def is_name(name: str) -> bool:
    """Whether this is a letter or a word, perhaps with an index."""
    named = symbol(name)
    indexed = all(c.isalpha() or c in "0123456789_" for c in named.subscript)
    return len(name) <= _MAX_NAME_LENGTH and named.name.isalpha() and indexed
