"""From what is typed in the editors' boxes to the lists that a scene file holds."""

import re
from dataclasses import dataclass

from wassvar.base.checks import quote
from wassvar.base.errors import InputError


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


def write_parameters(groups: tuple[tuple[str, ...], ...]) -> str:
    return ", ".join(group[0] if len(group) == 1 else f"({', '.join(group)})" for group in groups)


def read_shape(text: str) -> list[int]:
    """`2×3`, `2x3` or `2 3`."""
    words = [word for word in re.split(r"[\s,x×X*]+", text) if word]
    if not words or not all(re.fullmatch("[0-9]{1,6}", word) for word in words):
        raise InputError(f"shape: expected numbers of levels such as 2×3, not {quote(text)}")
    return list(map(int, words))


def read_edges(text: str) -> list[list[int | str]]:
    """One edge a line: two states, and a length unless it is 1."""
    edges: list[list[int | str]] = []
    for line in split_lines(text):
        words = split_numbers(re.sub(r"^(\d+)\s*[-–]+\s*(\d+):?", r"\1 \2 ", line.text))
        edges.append([int(word) if re.fullmatch("[0-9]{1,6}", word) else word for word in words])
    return edges
