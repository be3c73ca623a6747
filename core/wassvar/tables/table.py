"""A contingency table as a file gives it, and the options that settle what a file leaves open."""

import itertools
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from enum import Enum, auto
from fractions import Fraction

from wassvar.base.checks import counted, quote, suggestion
from wassvar.base.errors import InputError

Key = tuple[str, ...]
"""A level of each variable. The empty string is a missing value."""


class Doubt(InputError):
    """A refusal that only the user can settle, such as of a file with two meanings.

    After any other InputError the next possible reading of the file is tried. After this one, none is.
    """


class Caution(str):
    """A note that the file may mean something else, which the user must get to see."""


@dataclass(frozen=True)
class ReadOptions:
    """The options `--variables`, `--counts`, `--order` and `--ordered`, which say how to read a file."""

    variables: tuple[str, ...] = ()  # those to keep, in this order
    counts: str | None = None  # the heading of the column of counts; empty to count the rows
    order: Mapping[str, Sequence[str]] = field(default_factory=dict)  # levels, from the lowest up
    ordered: tuple[str, ...] = ()


class Order(Enum):
    """Where the order of a variable's levels comes from."""

    STATED = auto()  # the user gave it
    NATURAL = auto()  # numbers, ranges, or the words of a known scale
    FILE = auto()  # a table of counts lists them so
    ALPHABET = auto()  # observations come in any order, so they were sorted by the alphabet


@dataclass(frozen=True)
class TableAxis:
    """One variable of a table."""

    name: str
    levels: tuple[str, ...]
    order: Order = Order.FILE
    ordered: bool = False  # whether its levels are steps on a scale
    labelled: bool = True  # False if the levels only number rows or columns that have no labels
    rows: Mapping[str, int] = field(default_factory=dict, compare=False)  # where each level first stands

    @property
    def description(self) -> str:
        """The variable and its first levels for a message, such as "'Sex' has 2 values ('F', 'M')"."""
        return f"{quote(self.name)} has {counted(len(self.levels), 'value')} ({listed(self.levels, 6)})"


@dataclass(frozen=True)
class Table:
    """Counts for the combinations of some variables. A combination that is not listed has none."""

    axes: tuple[TableAxis, ...]
    counts: Mapping[Key, Fraction]
    layout: str  # how the file had them, in words
    observed: bool = False  # whether each row of the file was one observation
    notes: tuple[str, ...] = ()

    @property
    def shape(self) -> tuple[int, ...]:
        """The number of levels of each variable."""
        return tuple(len(axis.levels) for axis in self.axes)

    def axis(self, name: str) -> TableAxis:
        """The variable with this name. Case matters only where it tells two apart."""
        exact = [axis for axis in self.axes if axis.name == name]
        found = exact or [axis for axis in self.axes if axis.name.casefold() == name.strip().casefold()]
        if len(found) != 1:
            raise Doubt(
                f"there is no variable {quote(name)}; {suggestion(name, [a.name for a in self.axes])}"
            )
        return found[0]

    def keeping(self, kept: Sequence[TableAxis]) -> "Table":
        """The marginal table of these variables. Counts with a missing value in one of them are left out."""
        places = [next(k for k, axis in enumerate(self.axes) if axis is each) for each in kept]
        counts: dict[Key, Fraction] = defaultdict(Fraction)
        missing, notes = Fraction(0), list(self.notes)
        for key, count in self.counts.items():
            if all(part := tuple(key[k] for k in places)):
                counts[part] += count
            else:
                missing += count
        if others := [a.name for k, a in enumerate(self.axes) if k not in places and len(a.levels) > 1]:
            verb = "Summed over" if len(counts) < len(self.counts) else "Made no use of"
            notes.append(f"{verb} {listed(others)}.")
        if missing:
            amount = counted(int(missing), "row") if self.observed else f"a count of {float(missing):g}"
            notes.append(f"Left out {amount} with a missing value.")
        return replace(self, axes=tuple(kept), counts=dict(counts), notes=tuple(notes))

    def flat(self) -> tuple[Fraction, ...]:
        """Every count, with the last variable varying fastest."""
        cells = itertools.product(*(axis.levels for axis in self.axes))
        return tuple(self.counts.get(cell, Fraction(0)) for cell in cells)

    def with_options(self, options: ReadOptions) -> "Table":
        """The table with the user's variables, and their levels in the user's order."""
        table = self
        for name, levels in options.order.items():
            table = table._replacing(table.axis(name), _in_order(table.axis(name), levels))
        for name in options.ordered:
            table = table._replacing(table.axis(name), replace(table.axis(name), ordered=True))
        kept = [table.axis(name) for name in options.variables]
        if len(set(map(id, kept))) < len(kept):
            raise Doubt("--variables names a variable twice")
        return table.keeping(kept) if kept else table

    def _replacing(self, old: TableAxis, new: TableAxis) -> "Table":
        return replace(self, axes=tuple(new if axis is old else axis for axis in self.axes))


def listed(names: Sequence[str], most: int = 8) -> str:
    """The first few names in quotes, for a message."""
    return ", ".join(map(quote, names[:most])) + (", …" if len(names) > most else "")


def spelled_as(text: str, names: Sequence[str]) -> str | None:
    """The name that the user means by a text: the same one, or else one that differs only in case."""
    return text if text in names else {name.casefold(): name for name in names}.get(text.casefold())


def _in_order(axis: TableAxis, wanted: Iterable[str]) -> TableAxis:
    """The variable with its levels in the order of `--order`, which may add levels but may leave none out."""
    levels = tuple(spelled_as(text, axis.levels) or text for text in map(str.strip, wanted))
    if len(set(levels)) < len(levels) or not all(levels):
        raise Doubt(f"the order of {quote(axis.name)} has a level twice, or an empty one")
    if lacking := [level for level in axis.levels if level not in levels]:
        raise Doubt(f"the order of {quote(axis.name)} lacks the level {quote(lacking[0])}")
    return replace(axis, levels=levels, order=Order.STATED, ordered=True)
