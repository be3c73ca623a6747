"""Finding the states' names among a file's labels, which may spell them differently."""

import math
from collections.abc import Callable, Sequence

from wassvar.tables import words

Levels = tuple[str, ...]
"""The levels of one variable of a table of states."""


def _without_zeros(label: str) -> str:
    """A spreadsheet turns the label 01 into 1."""
    return label.lstrip("0") if label.isdigit() else label


# From strict to loose. One is used only if it tells the names apart: AB and ab may be different states.
_SPELLINGS: tuple[Callable[[str], object], ...] = (
    lambda label: label,
    lambda label: "".join(words.pieces(label)),
    lambda label: words.folded("".join(words.pieces(label))),
    lambda label: tuple(sorted(words.folded(label).replace("-", " ").replace("_", " ").split())),
    lambda label: tuple(sorted(map(words.folded, words.pieces(label)))),
    _without_zeros,
)


class Names:
    """Finds which of some names, such as the states', a label means.

    >>> Names(["Admitted Male", "Admitted Female"]).find("female.admitted")
    1
    """

    def __init__(self, names: Sequence[str]) -> None:
        tables = [(spell, {spell(name): k for k, name in enumerate(names)}) for spell in _SPELLINGS]
        self._count = len(names)
        self._tables = [(spell, table) for spell, table in tables if len(table) == len(names)]

    def find(self, label: str) -> int | None:
        """The index of the name that the label means, or None."""
        return next((table[spell(label)] for spell, table in self._tables if spell(label) in table), None)

    def find_each(self, labels: Sequence[str]) -> list[int | None]:
        """`find` for each label of one column, in which 1.0 may stand for 1."""
        return list(map(self.find, words.whole_numbers(labels)))

    def places(self, labels: Sequence[str]) -> tuple[int, ...] | None:
        """For each name the index of its label. None unless each name has exactly one."""
        found = [self.find(label) if label else None for label in labels]
        if sorted(name for name in found if name is not None) != list(range(self._count)):
            return None
        return tuple(found.index(name) for name in range(self._count))

    def places_within(self, labels: Sequence[str]) -> tuple[int, ...] | None:
        """`places` for labels with a shared part, such as "Type A" or "p01", but not a mere x1, x2, x3."""
        parts = words.distinctive(labels)
        numbering = words.is_shuffled_run(parts) and "0" not in parts
        return None if numbering or len(parts) != self._count else self.places(parts)


def state_axes(states: Sequence[str]) -> tuple[list[Levels], list[tuple[str, ...]]]:
    """The variables that names such as "Died Child Male" or "010" are made of, and each state's levels.

    Both are empty if the names are not all the combinations of two or more variables.
    """
    for cut in (words.pieces, list):
        parts = [tuple(cut(state)) for state in states]
        if len(set(map(len, parts))) == 1 and len(set(parts)) == len(states):
            levels = [tuple(dict.fromkeys(column)) for column in zip(*parts, strict=True)]
            varying = [k for k, axis in enumerate(levels) if len(axis) > 1]
            if len(varying) > 1 and math.prod(map(len, levels)) == len(states):
                return [levels[k] for k in varying], [tuple(part[k] for k in varying) for part in parts]
    return [], []


def match_levels(heading: str, labels: Sequence[str], axis: Levels) -> dict[str, str] | None:
    """For each label of a column, the level of the states' variable that it means; None if one has none.

    A label may be short, as F for Female. Yes and No under the heading Survived mean Survived and the other.
    """
    found = dict(zip(labels, Names(axis).find_each(labels), strict=True))
    if None in found.values():
        found = {label: _abbreviated(label, axis) for label in labels}
    answers = dict(zip(labels, map(words.folded, words.whole_numbers(labels)), strict=True))
    if None in found.values() and len(axis) == 2 and set(answers.values()) <= words.YES | words.NO:
        *others, last = words.words(heading) or [""]
        yes = _abbreviated(last, axis) if len(heading) > 2 else None
        yes = 1 - yes if yes is not None and words.NEGATION.intersection(others[-1:]) else yes
        found = {label: yes if yes is None or answers[label] in words.YES else 1 - yes for label in labels}
    levels = {label: axis[k] for label, k in found.items() if k is not None}
    return levels if labels and len(levels) == len(labels) else None


def _abbreviated(label: str, axis: Levels) -> int | None:
    """The index of the one level that starts with the label, or with a synonym of it."""
    short = _singular(label)
    found = [k for k, level in enumerate(axis) if short.isalpha() and _singular(level).startswith(short)]
    return found[0] if len(found) == 1 else None


def _singular(word: str) -> str:
    word = words.folded(word)
    return words.SYNONYMS.get(word, word.removesuffix("s") if len(word) > 3 else word)
