"""Counts that come with labels or in the shape of a table, put in the order of the states.

pandas is never imported: a series or a data frame is known by its `index`.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import permutations, product
from typing import Any

import numpy as np

from wassvar.base.checks import quote, suggestion
from wassvar.base.errors import InputError
from wassvar.base.variables import Variable, table_shape

_Words = tuple[str, ...]
"""The label of one count, with a word for each axis of the user's table."""

_MOST_AXES_TRIED = 6


@dataclass(frozen=True)
class StateLabels:
    """What is known of the states' names and of the table that they form."""

    names: tuple[str, ...] = ()
    variables: tuple[Variable, ...] = ()
    shape: tuple[int, ...] = ()  # empty if it is unknown

    def in_order(self, values: object, size: int) -> object:
        """One distribution as a flat list in the order of the states. A plain list is left as it is.

        >>> StateLabels(("AA", "Aa", "aa")).in_order({"Aa": 6, "AA": 3}, 3)
        [3, 6, 0]
        """
        if isinstance(values, list | tuple):
            if not (values and isinstance(values[0], list | tuple | np.ndarray)):
                return values
            values = np.array(values, dtype=object)
        if isinstance(values, Mapping):
            labels = [_words(key) for key in values]
            if (places := self._places(labels, ())) is None:
                raise self._unknown(labels[0] if labels else ("",))
            return _placed(list(values.values()), places, size)
        if not hasattr(values, "__array__"):
            return values
        array = np.asanyarray(values)
        axes = [getattr(values, name) for name in ("index", "columns") if hasattr(values, name)]
        long_axes = [axis for axis in axes if len(axis) > 1] or axes[:1]
        if any(not is_default_axis(axis) for axis in long_axes):
            labels = [sum(parts, ()) for parts in product(*([*map(_words, axis)] for axis in long_axes))]
            titles = tuple(str(title) for axis in long_axes for title in axis.names)
            if (places := self._places(labels, titles)) is not None:
                return _placed(list(array.ravel()), places, size)
            if array.ndim > 1 and len(titles) > len(long_axes):  # more than two variables, in a flat table
                shape = tuple(len(set(words)) for words in zip(*labels, strict=True))
                array = array.reshape(shape) if math.prod(shape) == array.size else array
        return self._flat(array, size) if array.ndim > 1 else array

    def rows_in_order(self, rows: object, size: int) -> object:
        """Order many distributions: a data frame with a column for each state, or a list of tables."""
        if hasattr(rows, "columns") and not is_default_axis(columns := rows.columns):
            labels = [_words(column) for column in columns]
            named = [k for k, label in enumerate(labels) if " ".join(label) in self.names]
            kept = named if len(named) == size else list(range(len(labels)))  # others name the rows
            places = self._places([labels[k] for k in kept], tuple(map(str, columns.names)))
            if places is not None:
                counts = np.asarray(rows.iloc[:, kept])  # type: ignore[attr-defined]
                ordered = np.zeros((len(counts), size), dtype=counts.dtype)
                ordered[:, places] = counts
                return ordered
        if isinstance(rows, np.ndarray) and rows.ndim > 2 and len(rows):
            self._flat(rows[0], size)
            return rows.reshape(len(rows), size)
        if isinstance(rows, list | tuple) and not all(map(_is_flat_list, rows)):
            return [self.in_order(row, size) for row in rows]
        return rows

    def _flat(self, table: Any, size: int) -> Any:
        given = tuple(length for length in table.shape if length != 1)
        if len(given) > 1 and (table.size != size or (self.shape and given != self.shape)):
            wanted = f"a {_times(self.shape)} table" if self.shape else f"{size} numbers"
            raise InputError(f"expected {wanted}, but got a {_times(given)} table")
        return table.ravel()

    def _places(self, labels: Sequence[_Words], titles: _Words) -> list[int] | None:
        """The state that each label names, or None if the labels name no states and are to be ignored."""
        readings = [*self._by_levels(len(labels[0]) if labels else 0, titles), self._by_name()]
        for states in readings:
            if labels and all(label in states for label in labels):
                places = [states[label] for label in labels]
                if len(set(places)) < len(places):
                    twice = next(label for k, label in enumerate(labels) if places[k] in places[:k])
                    raise InputError(f"the label {quote(' '.join(twice))} stands twice")
                return places
        # Numbers that are partly the states' are a numbering from another start. Words are a mistake.
        for states in readings:
            if any(label in states and not "".join(label).isdigit() for label in labels):
                raise self._unknown(next(label for label in labels if label not in states))
        return None

    def _by_name(self) -> dict[_Words, int]:
        """The state for each spelling of a name. The state "01" is also spelled by the levels 0 and 1."""
        states: dict[_Words, int] = {}
        for state, name in enumerate(self.names):
            spellings = [(name,), tuple(name.split()), tuple(name.split(", "))]
            if self.shape and not self.variables:
                spellings.append(tuple(name))
            states |= dict.fromkeys(spellings, state)
        return states

    def _by_levels(self, count: int, titles: _Words) -> list[dict[_Words, int]]:
        """For each order in which the user's axes may hold the variables, the state of each label."""
        names = [variable.name for variable in self.variables]
        if count != len(names) or not 0 < count <= _MOST_AXES_TRIED:
            return []
        titled = sorted(titles) == sorted(set(names))
        orders = [tuple(map(names.index, titles))] if titled else permutations(range(count))
        cells = list(product(*(variable.levels for variable in self.variables)))
        return [
            {tuple(cell[k] for k in order): state for state, cell in enumerate(cells)} for order in orders
        ]

    def _unknown(self, label: _Words) -> InputError:
        word = " ".join(label)
        hint = suggestion(word, self.names) if self.names else "these states have no names, so give a list"
        return InputError(f"no state is called {quote(word)}; {hint}")


def state_labels(names: Sequence[str], variables: Sequence[Variable]) -> StateLabels:
    """The labels of a scene's states."""
    return StateLabels(tuple(names), tuple(variables), table_shape(variables) if variables else ())


def _words(key: object) -> _Words:
    parts = key if isinstance(key, tuple) else (key,)
    return tuple(str(int(part) if isinstance(part, float) and part.is_integer() else part) for part in parts)


def is_default_axis(axis: Any) -> bool:
    """Whether pandas numbered the axis itself, 0, 1, 2, …, because it was given no labels."""
    return type(axis).__name__ == "RangeIndex" and axis.name is None and (axis.start, axis.step) == (0, 1)


def _is_flat_list(row: object) -> bool:
    return isinstance(row, list | tuple) and not (row and isinstance(row[0], list | tuple | np.ndarray))


def _placed(counts: Sequence[object], places: Sequence[int], size: int) -> list[object]:
    """Put each count at its state. A state with no label gets 0, since `value_counts` leaves it out."""
    ordered: list[object] = [0] * size
    for state, count in zip(places, counts, strict=True):
        ordered[state] = count
    return ordered


def _times(shape: Sequence[int]) -> str:
    return "×".join(map(str, shape))
