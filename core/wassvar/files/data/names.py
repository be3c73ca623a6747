"""The states' names, and the labels that mean them."""

import math
from collections.abc import Callable, Sequence

from wassvar.files.data import words

Axis = tuple[str, ...]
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
    """Finds which of some names a label spells.

    >>> Names(["Admitted Male", "Admitted Female"]).find("female.admitted")
    1
    """

    def __init__(self, names: Sequence[str]) -> None:
        tables = [(spell, {spell(name): k for k, name in enumerate(names)}) for spell in _SPELLINGS]
        self._count = len(names)
        self._tables = [(spell, table) for spell, table in tables if len(table) == len(names)]

    def find(self, label: str) -> int | None:
        """The index of the name, if any."""
        return next((table[spell(label)] for spell, table in self._tables if spell(label) in table), None)

    def places(self, labels: Sequence[str]) -> tuple[int, ...] | None:
        """Where each name is among the labels, if each is there just once."""
        found = [self.find(label) if label else None for label in labels]
        if sorted(name for name in found if name is not None) != list(range(self._count)):
            return None
        return tuple(found.index(name) for name in range(self._count))


def state_axes(states: Sequence[str]) -> tuple[list[Axis], list[tuple[str, ...]]]:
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


def match_levels(heading: str, labels: Sequence[str], axis: Axis) -> dict[str, str] | None:
    """The level of an axis that each label of a column means, if all mean one.

    A label may be short, as F for Female. Yes and No under the heading Survived mean Survived and the other.
    """
    names = Names(axis)
    found = {label: names.find(label) for label in labels}
    if None in found.values():
        found = {label: _abbreviated(label, axis) for label in labels}
    answers = {label: words.folded(label) for label in labels}
    if None in found.values() and len(axis) == 2 and set(answers.values()) <= words.YES | words.NO:
        yes = _abbreviated((words.words(heading) or [""])[-1], axis) if len(heading) > 2 else None
        found = {label: yes if yes is None or answers[label] in words.YES else 1 - yes for label in labels}
    levels = {label: axis[k] for label, k in found.items() if k is not None}
    return levels if labels and len(levels) == len(labels) else None


def _abbreviated(label: str, axis: Axis) -> int | None:
    short = words.folded(label)
    found = [k for k, level in enumerate(axis) if short.isalpha() and words.folded(level).startswith(short)]
    return found[0] if len(found) == 1 else None
