"""From what is typed in the editors' boxes to the lists that a scene file holds."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from wassvar.base.checks import place, quote
from wassvar.base.errors import InputError
from wassvar.models.formulas.names import is_name
from wassvar.models.formulas.tokens import names_used, tokenize
from wassvar.models.formulas.unknowns import namings, standard_equations


@dataclass(frozen=True)
class Entry:
    """One formula or point, and where in the box's text it starts."""

    start: int
    text: str


def split_lines(text: str) -> list[Entry]:
    """The lines that are not blank."""
    return [Entry(line.start(), line[0].rstrip(" \t,;")) for line in re.finditer(r"\S.*", text)]


def split_formulas(text: str) -> list[Entry]:
    """One formula a line, or a single line such as `(p^2, 2p(1-p), (1-p)^2)`."""
    lines = split_lines(text)
    if len(lines) != 1:
        return lines
    start, line = lines[0].start, lines[0].text
    # A comma between two digits may be a decimal comma, which the formula reader will point out.
    pieces = list(re.finditer(r"[^\s,;](?:[^,;]|(?<=\d),(?=\d))*", line))
    entries = [Entry(start + piece.start(), piece[0].rstrip()) for piece in pieces]
    if len(entries) > 1 and _depth(entries[0].text) > 0 > _depth(entries[-1].text):
        first, *middle, last = entries
        if first.text[0] in "([" and last.text[-1] in ")]":
            return [Entry(first.start + 1, first.text[1:]), *middle, Entry(last.start, last.text[:-1])]
    return entries


def _depth(text: str) -> int:
    return sum(map(text.count, "([")) - sum(map(text.count, ")]"))


def split_numbers(text: str) -> list[str]:
    return [word for word in re.split(r"[\s,;()\[\]]+", re.sub(r"\s*/\s*", "/", text)) if word]


def read_numbers(text: str) -> list[int | str]:
    """Whole numbers as such; any other word is left for the reader of numbers to judge."""
    return [int(word) if re.fullmatch("-?[0-9]{1,6}", word) else word for word in split_numbers(text)]


def infer_parameters(formulas: Sequence[str], declared: str = "") -> list[list[str]]:
    """The groups of parameters: those declared and used, then any other name in the formulas.

    Names that are taken from 1 together form a group, whose sum is at most 1.

    >>> infer_parameters(["a t", "b t", "(1 - a - b) t", "1 - t"])
    [['a', 'b'], ['t']]
    """
    given = [[item] if isinstance(item, str) else item for item in read_parameters(declared)]
    known = [name for group in given for name in group]
    used = names_used(formulas, known)
    groups = {name: [name] for name in used if name not in known}
    for members in _complements(formulas, used):
        if all(groups.get(name) == [name] for name in members):
            groups = {name: group for name, group in groups.items() if name not in members[1:]}
            groups[members[0]] = members
    kept = [[name for name in group if name in used] for group in given]
    return [*filter(None, kept), *groups.values()]


def _complements(formulas: Sequence[str], names: Sequence[str]) -> list[list[str]]:
    """The names in each 1 − a − b or 1 − (a + b), the longest first."""
    pattern = r"(?:^|[(+])1-(?:([\w{}]+(?:-[\w{}]+)+)|\(([\w{}]+(?:\+[\w{}]+)+)\))(?=$|[)+])"
    texts = (re.sub(r"\s", "", formula).replace("−", "-") for formula in formulas)
    found = []
    for chain in dict.fromkeys("".join(match) for text in texts for match in re.findall(pattern, text)):
        terms = [names_used([term], names) if term[0].isalpha() else [] for term in re.split("[-+]", chain)]
        if all(len(term) == 1 for term in terms):
            found.append(list(dict.fromkeys(term[0] for term in terms)))
    return sorted(found, key=len, reverse=True)


def highest_unknown(equations: Sequence[str]) -> int:
    """The greatest i for which xᵢ stands in the equations; 0 if none does, or if they count from x₀."""
    indices = [match[1] for name in names_used(equations) if (match := re.fullmatch(r"x_?(\d{1,3})", name))]
    return 0 if any(index[0] == "0" for index in indices) else max(map(int, indices), default=0)


def numbered_equations(
    equations: Sequence[str], states: Sequence[str], constants: Sequence[str]
) -> list[str]:
    """Equations whose unknowns are named after the states, in x1 … xn. Any other name is left as it is.

    >>> numbered_equations(["p_{Aa}^2 = k p_{AA} p_{aa}"], ["AA", "Aa", "aa"], [])
    ['x2^2 = k*x1*x3']
    """
    n = len(states)
    others = _closest_naming(equations, n, states, constants)[1]
    if len(others) == len(_closest_naming(equations, n, None, constants)[1]) and (others or n > 4):
        return list(equations)  # as in a scene file, past four states a plain numbering comes first
    numbered = standard_equations(equations, n, states, [*constants, *others])
    return [str(equation).replace("**", "^") for equation in numbered]


def check_named_unknowns(equations: Sequence[str], states: Sequence[str], constants: Sequence[str]) -> None:
    """Refuse a stray name or sign beside unknowns named after the states, at the place where it was typed."""
    known, others = _closest_naming(equations, len(states), states, constants)
    if len(others) < len(_closest_naming(equations, len(states), None, constants)[1]):
        for number, equation in enumerate(equations, 1):
            with place(f"equation {number}"):
                tokenize(equation, known)


def _closest_naming(
    equations: Sequence[str], n: int, states: Sequence[str] | None, constants: Sequence[str]
) -> tuple[list[str], list[str]]:
    """The unknowns and constants that account for most names in the equations, and the names left over."""
    choices = ([*filter(is_name, each), *constants] for each in namings(equations, n, states, constants))
    pairs = [(own, [name for name in names_used(equations, own) if name not in own]) for own in choices]
    return min(pairs, key=lambda pair: len(pair[1]))


def read_parameters(text: str) -> list[str | list[str]]:
    """`(a, b), c` as `[["a", "b"], "c"]`."""
    items: list[str | list[str]] = []
    group: list[str] | None = None
    for token in re.finditer(r"[()\[\]]|[^\s,;()\[\]]+", text):
        if token[0] in "([" and group is None:
            items.append(group := [])
        elif token[0] in ")]" and group is not None:
            group = None
        elif token[0] in "()[]":
            raise InputError(f"parameters: at character {token.start() + 1}, the bracket is out of place")
        else:
            (items if group is None else group).append(token[0])
    if group is not None:
        raise InputError("parameters: a bracket is never closed")
    return items


def write_parameters(groups: Sequence[Sequence[str]]) -> str:
    return ", ".join(group[0] if len(group) == 1 else f"({', '.join(group)})" for group in groups)


def read_shape(text: str) -> list[int]:
    """`2×3`, `2x3` or `2 3`."""
    words = [word for word in re.split(r"[\s,x×X*]+", text) if word]
    if not words or not all(re.fullmatch("[0-9]{1,6}", word) for word in words):
        raise InputError(f"shape: expected numbers of levels such as 2×3, not {quote(text)}")
    return list(map(int, words))


def read_margins(text: str) -> list[list[int | str]]:
    """`1*3 + 2*3`, `[13][23]` or `[[1, 3], [2, 3]]`. No table has ten variables, so 13 is 1 and 3."""
    parts = re.split(r"[+;\[\]()]" if re.search(r"[+;\[(]", text) else ",", text)
    margins = [re.findall(r"[0-9]|[^\s0-9,*:×]+", part) for part in parts]
    if not any(margins):
        raise InputError("margins: give the variables that interact, such as 1*3 + 2*3")
    return [read_numbers(" ".join(margin)) for margin in margins if margin]


def read_edges(text: str) -> list[list[int | str]]:
    """One edge a line: two states, and a length unless it is 1."""
    lines = split_lines(text)
    return [read_numbers(re.sub(r"^(\d+)\s*[-–]+\s*(\d+):?", r"\1 \2 ", line.text)) for line in lines]
