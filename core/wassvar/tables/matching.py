"""Which state each record belongs to: by name where the names agree, and else in order."""

import itertools
import math
import re
from collections.abc import Sequence
from dataclasses import dataclass

from wassvar.base.checks import counted, quote
from wassvar.base.errors import InputError
from wassvar.tables import words
from wassvar.tables.layouts import Records
from wassvar.tables.names import Axis, Names, match_levels, state_axes
from wassvar.tables.tables import Column

Key = tuple[str, ...]
_CODE = re.compile(r"-?[0-9]+(?:\.[0-9]+)?")
_SPELLINGS_OF_A_LEVEL = 4  # such as Male, male and MALE: a column with more labels is no variable


@dataclass(frozen=True)
class Matching:
    """A record whose labels in `variables` are not a key of `states` has a missing value."""

    variables: tuple[Column, ...]
    states: dict[Key, int]
    method: str  # in words

    def uses(self, column: Column) -> bool:
        """Whether this very column tells the states apart."""
        return any(column is used for used in self.variables)


@dataclass(frozen=True, eq=False)
class _Variable:
    column: Column
    levels: list[str]

    @property
    def title(self) -> str:
        listed = ", ".join(map(quote, self.levels[:6])) + (", …" if len(self.levels) > 6 else "")
        name = f"column {quote(self.column.heading)}" if self.column.heading else "a variable"
        return f"{name} has {counted(len(self.levels), 'value')} ({listed})"


def match_states(records: Records, states: Sequence[str]) -> Matching:
    """Use as few of the variables as make the states. The counts are summed over the others."""
    if records.counts and len(records.numbers) == len(states) and not _labelled(records):
        return Matching((Column("", states),), {(state,): k for k, state in enumerate(states)}, "in order")
    every = [_Variable(column, _levels(column, records, states)) for column in records.variables]
    variables = [v for v in every if 0 < len(v.levels) <= _SPELLINGS_OF_A_LEVEL * len(states)]
    varying = [variable for variable in variables if len(variable.levels) > 1]
    matching = (
        _by_name(variables, states)
        or _by_axes(variables, states, records.counts is None)
        or _by_joined_name(varying, states)
        or _by_part_of_name(varying, states)
        or _in_order(varying, records, states)
    )
    if matching is None:
        raise _mismatch(every, records, states)
    if any(column.made_up and not matching.uses(column) for column in records.variables):
        raise InputError(
            f"found {records.layout}, with several numbers for a state; keep one row or column of counts, "
            "label them all to add them up, or solve each row with `wassvar batch`"
        )
    return matching


def _labelled(records: Records) -> bool:
    return any(len(set(column.cells)) > 1 for column in records.variables)


def _levels(column: Column, records: Records, states: Sequence[str]) -> list[str]:
    """Counts keep their order, unless they are numbered out of order. That of observations is chance."""
    levels = [cell for cell in dict.fromkeys(column.cells) if cell in states or cell not in words.MISSING]
    if len(levels) > _SPELLINGS_OF_A_LEVEL * len(states):
        return levels
    if records.counts is None:
        return _sorted_by_number(levels) or sorted(levels, key=lambda level: (level.casefold(), level))
    if not levels or len(records.variables) == 1:
        levels = list(dict.fromkeys(column.cells))  # a count without a label is still a count
    rising = _sorted_by_number(levels)
    return rising if rising and rising[::-1] != levels else levels


def _sorted_by_number(levels: Sequence[str]) -> list[str] | None:
    """If they are numbers, or differ only in one, as x2 and x10 do."""
    codes = levels if _are_codes(levels) else words.distinctive(levels)
    if not _are_codes(codes):
        return None
    return [level for _, level in sorted(zip(map(float, codes), levels, strict=True))]


def _by_name(variables: Sequence[_Variable], states: Sequence[str]) -> Matching | None:
    names = Names(states)
    found = [(v, dict(zip(zip(v.levels), names.find_each(v.levels), strict=True))) for v in variables]
    named = [(v, places) for v, places in found if None not in places.values()]
    # 0 and 1 alone may be the states 00 and 01, but beside another column they are one bit.
    named = [(v, p) for v, p in named if len(variables) == 1 or _convincing(v.levels, states)]
    if len(named) > 1:
        raise _ambiguous([variable for variable, _ in named])
    if not named:
        return None
    variable, places = named[0]
    return Matching((variable.column,), {key: k for key, k in places.items() if k is not None}, "by name")


def _convincing(levels: Sequence[str], states: Sequence[str]) -> bool:
    if all(map(str.isdigit, codes := words.whole_numbers(levels))):
        return len(codes) == len(states) or all(len(code) > 1 for code in codes)
    return len(levels) > 1 or levels[0] in states


def _by_part_of_name(variables: Sequence[_Variable], states: Sequence[str]) -> Matching | None:
    for variable in variables:
        if places := Names(states).places_within(variable.levels):
            keys: dict[Key, int] = {(variable.levels[at],): k for k, at in enumerate(places)}
            return Matching((variable.column,), keys, "by name")
    return None


def _by_joined_name(variables: Sequence[_Variable], states: Sequence[str]) -> Matching | None:
    if len(variables) < 2 or math.prod(len(v.levels) for v in variables) > len(states) ** 2:
        return None
    names = Names(states)
    places: dict[Key, int] = {}
    for key in dict.fromkeys(zip(*(variable.column.cells for variable in variables), strict=True)):
        if all(label in variable.levels for label, variable in zip(key, variables, strict=True)):
            found = [k for k in (names.find(" ".join(key)), names.find(" ".join(key[::-1]))) if k is not None]
            if not found:
                return None
            places[key] = found[0]
    return Matching(tuple(variable.column for variable in variables), places, "by name")


def _by_axes(variables: Sequence[_Variable], states: Sequence[str], observed: bool) -> Matching | None:
    """For states that are the cells of a table: a column for each of its variables."""
    axes, parts = state_axes(states)
    chosen = _in_place(variables, axes)
    free = list(variables)
    for k, axis in enumerate(() if chosen else axes):
        fits = [(v, found) for v in free if (found := match_levels(v.column.heading, v.levels, axis))]
        fits = [fit for fit in fits if len(fit[0].levels) == len(axis)] or fits
        if len(fits) > sum(set(other) <= set(axis) or set(axis) <= set(other) for other in axes[k:]):
            raise _ambiguous([variable for variable, _ in fits])
        if fits and (len(fits[0][0].levels) > 1 or len(variables) == len(axes)):
            complete = len(set(fits[0][1].values())) == len(axis)
            if complete or not any(len(v.levels) == len(axis) for v in free):
                chosen[k] = fits[0]
                free.remove(fits[0][0])
    method = "by name" if len(chosen) == len(axes) else "partly by name" if chosen else "in order"
    for k, axis in enumerate(axes):
        if k not in chosen:
            sized = [variable for variable in free if len(variable.levels) == len(axis)]
            if len(sized) != sum(len(axes[j]) == len(axis) for j in range(len(axes)) if j not in chosen):
                return None
            if observed:
                _check_answers(sized[0], axis)
            chosen[k] = sized[0], _pair_levels(sized[0].levels, axis)
            free.remove(sized[0])
    if not axes:
        return None
    used = [chosen[k] for k in range(len(axes))]
    places = {
        key: parts.index(tuple(levels[label] for label, (_, levels) in zip(key, used, strict=True)))
        for key in itertools.product(*(levels for _, levels in used))
    }
    return Matching(tuple(variable.column for variable, _ in used), places, method)


def _check_answers(variable: _Variable, axis: Axis) -> None:
    """Sorting puts no before yes, which says nothing of Admitted and Rejected."""
    answers = {words.folded(level) for level in variable.levels}
    if answers <= words.YES | words.NO and all(len(level) > 2 and level.isalpha() for level in axis):
        raise InputError(
            f"{variable.title}, and nothing shows which is {quote(axis[0])}; "
            f"head it {quote(axis[0])} or {quote(axis[1])}, whichever yes means"
        )


def _in_place(
    variables: Sequence[_Variable], axes: Sequence[Axis]
) -> dict[int, tuple[_Variable, dict[str, str]]]:
    """Each variable with its levels, if the k-th fits the k-th axis, though it may lack some of them."""
    pairs = zip(variables, axes, strict=False)
    fits = [(v, found) for v, axis in pairs if (found := match_levels(v.column.heading, v.levels, axis))]
    return dict(enumerate(fits)) if len(fits) == len(variables) == len(axes) else {}


def _pair_levels(labels: Sequence[str], names: Sequence[str]) -> dict[str, str]:
    """Labels that are names take these, and the rest take the other names in order.

    Numbers are paired by their order alone: of the codes 1 and 2, it is 2 that means the level 1.
    """
    finder = Names(names)
    found = {} if _are_codes(labels) else {label: finder.find(label) for label in labels}
    named = {label: names[k] for label, k in found.items() if k is not None}
    if len(set(named.values())) < len(named):
        named = {}
    others = (name for name in names if name not in named.values())
    return {label: named[label] if label in named else next(others) for label in labels}


def _are_codes(labels: Sequence[str]) -> bool:
    return all(map(_CODE.fullmatch, labels))


def _in_order(variables: Sequence[_Variable], records: Records, states: Sequence[str]) -> Matching | None:
    n = len(states)
    if records.counts is None and len(records.numbers) <= n and len(variables) == 1:
        return None  # a list of words, each once, is no sample
    small = [variable for variable in variables if len(variable.levels) <= n]
    whole = [variable for variable in small if len(variable.levels) == n]
    if math.prod(len(variable.levels) for variable in small) == n and len(small) > 1:
        keys = list(itertools.product(*(variable.levels for variable in small)))
        return Matching(tuple(v.column for v in small), {key: k for k, key in enumerate(keys)}, "in order")
    if len(whole) == 1 and (len(small) == 1 or len(records.numbers) == n):
        return _list_in_order(whole[0], records, states)
    # Where one variable is named like the states' own, the rest have a slip, and the order is no guide.
    named = any(sorted(v.levels) == sorted(axis) for v in variables for axis in state_axes(states)[0])
    if records.counts is not None and len(records.numbers) == n and not named:
        columns = tuple(variable.column for variable in variables)
        keys = list(zip(*(column.cells for column in columns), strict=True))
        if len(set(keys)) == n:
            return Matching(columns, {key: k for k, key in enumerate(keys)}, "in order")
    return None


def _list_in_order(variable: _Variable, records: Records, states: Sequence[str]) -> Matching | None:
    names = Names(states)
    found = [] if _are_codes(variable.levels) else [names.find(v) for v in variable.levels]
    named = [(k, place) for k, place in enumerate(found) if place is not None]
    in_place = all(k == place for k, place in named) and records.counts is not None
    if named and not in_place and (records.counts is None or len({p for _, p in named}) != len(states) - 1):
        return None
    pairs = _pair_levels(variable.levels, states)
    places: dict[Key, int] = {(label,): states.index(name) for label, name in pairs.items()}
    return Matching((variable.column,), places, "partly by name" if named else "in order")


def _ambiguous(variables: Sequence[_Variable]) -> InputError:
    headings = ", ".join(quote(variable.column.heading) for variable in variables[:6])
    return InputError(f"the columns {headings} all fit the states; keep only those that you mean")


def _mismatch(variables: Sequence[_Variable], records: Records, states: Sequence[str]) -> InputError:
    """Name the first stray label among good ones, or else say what was found."""
    for known in (states, *state_axes(states)[0]):
        names = Names(known)
        for variable in variables:
            strays = [level for level in variable.levels[:1000] if names.find(level) is None]
            good = min(len(variable.levels), 1000) - len(strays)
            if strays and good >= 2 and (good >= len(strays) or good == len(known)):
                row = records.numbers[variable.column.cells.index(strays[0])]
                listed = ", ".join(map(quote, known))
                return InputError(f"row {row}: {quote(strays[0])} is not one of {listed}")
    for variable in variables:
        if len(variable.levels) == len(states) and any(
            Names(states).find(v) is not None for v in variable.levels
        ):
            return InputError(f"{variable.title}, of which only some are the states' names; use all or none")
    found = "; ".join(variable.title for variable in variables[:4])
    return InputError(
        f"found {records.layout}, but there are {len(states)} states" + (f": {found}" if found else "")
    )
