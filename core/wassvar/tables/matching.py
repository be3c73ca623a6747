"""Which state each cell of a table belongs to: by name where the names agree, and else in order."""

import itertools
import math
import re
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

from wassvar.base.checks import quote
from wassvar.base.errors import InputError
from wassvar.tables import words
from wassvar.tables.genotypes import Genotypes, read_genotypes
from wassvar.tables.names import Levels, Names, match_levels, state_axes
from wassvar.tables.table import Doubt, Key, Order, Table, TableAxis, listed

_CODE = re.compile(r"-?[0-9]+(?:\.[0-9]+)?")
_SPELLINGS_OF_A_LEVEL = 4  # such as A, a and "Type A": a column with more labels is no variable

OrderMatters = Callable[[int], bool]
"""Whether the answer changes with the order of the levels of the states' variable with this number."""


class Matching(NamedTuple):
    """The state that each cell of a table belongs to."""

    axes: tuple[TableAxis, ...]  # the variables that decide the state
    states: dict[Key, int]  # by their levels; a cell that is not listed has a missing value
    method: str = ""  # such as "by name" or "in order"

    def counts(self, table: Table, n: int) -> list[Fraction]:
        """The count of each of the n states, from a table that has only these variables."""
        counts = [Fraction(0)] * n
        for key, count in table.counts.items():
            if key in self.states:
                counts[self.states[key]] += count
        return counts


def by_labels(axis: TableAxis, states: Mapping[str, int], method: str = "") -> Matching:
    """The matching in which one variable decides the state."""
    return Matching((axis,), {(label,): state for label, state in states.items()}, method)


def match_states(table: Table, states: Sequence[str], order_matters: OrderMatters) -> Matching:
    """Assign the table's cells to the states with these names, by the first rule that fits."""
    n = len(states)
    if not any(axis.labelled for axis in table.axes) and math.prod(table.shape) == n:
        return _row_by_row(table.axes)
    axes = [axis for axis in table.axes if 0 < len(axis.levels) <= _SPELLINGS_OF_A_LEVEL * n]
    labelled, varying = [a for a in axes if a.labelled], [a for a in axes if len(a.levels) > 1]
    matching = (
        _by_name(labelled, states)
        or _by_axes(axes, states, order_matters)
        or _by_joined_name(varying, states)
        or _by_part_of_name(varying, states)
        or _by_genotype(table, labelled, states)
        or _in_order(table, varying, states)
    )
    if matching is None:
        raise _mismatch(table, states)
    if any(not axis.labelled and axis not in matching.axes for axis in table.axes):
        raise InputError(
            f"found {table.layout}, with several numbers for a state; keep one row or column of counts, "
            "label them all to add them up, or solve each row with `wassvar batch`"
        )
    return matching


def _row_by_row(axes: Sequence[TableAxis]) -> Matching:
    cells = itertools.product(*(axis.levels for axis in axes))
    return Matching(tuple(axes), {cell: state for state, cell in enumerate(cells)}, "in order")


def _by_name(axes: Sequence[TableAxis], states: Sequence[str]) -> Matching | None:
    """One variable has the states' names as its levels."""
    names, named = Names(states), []
    for axis in axes:
        found = zip(axis.levels, names.find_each(axis.levels), strict=True)
        places = {label: k for label, k in found if k is not None}
        if len(places) == len(axis.levels) and (len(axes) == 1 or _convincing(axis.levels, states)):
            named.append((axis, places))
    if len(named) > 1:
        raise _ambiguous([axis for axis, _ in named])
    return by_labels(*named[0], "by name") if named else None


def _convincing(levels: Sequence[str], states: Sequence[str]) -> bool:
    """Whether levels name the states even beside other columns, where 0 and 1 are a bit, not 00 and 01."""
    if all(map(str.isdigit, levels)):
        return len(levels) == len(states) or all(len(code) > 1 for code in levels)
    return len(levels) > 1 or levels[0] in states


def _by_part_of_name(axes: Sequence[TableAxis], states: Sequence[str]) -> Matching | None:
    """One variable has the states' names within its levels, as in "Type A"."""
    for axis in axes:
        if axis.labelled and (places := Names(states).places_within(axis.levels)):
            return by_labels(axis, {axis.levels[at]: k for k, at in enumerate(places)}, "by name")
    return None


def _by_joined_name(axes: Sequence[TableAxis], states: Sequence[str]) -> Matching | None:
    """The levels of all the variables, written one after another, are the states' names."""
    if len(axes) < 2 or math.prod(len(axis.levels) for axis in axes) > len(states) ** 2:
        return None
    names, places = Names(states), dict[Key, int]()
    for key in itertools.product(*(axis.levels for axis in axes)):
        found = [k for k in (names.find(" ".join(key)), names.find(" ".join(key[::-1]))) if k is not None]
        if not found:
            return None
        places[key] = found[0]
    return Matching(tuple(axes), places, "by name")


def _by_genotype(table: Table, axes: Sequence[TableAxis], states: Sequence[str]) -> Matching | None:
    """One variable holds genotypes. A heterozygote goes to a heterozygote, whatever the alleles are."""
    dosages = table.observed and _own_genotypes(states) is not None
    read = [(axis, read_genotypes(axis.levels, not table.observed, dosages)) for axis in axes]
    found = [(axis, calls) for axis, calls in read if calls and len(calls.pairs) == len(states)]
    if len(found) > 1:
        raise _ambiguous([axis for axis, _ in found])
    if not found:
        return None
    axis, calls = found[0]
    check_complete(table, axis, calls)
    return by_labels(axis, genotype_states(calls, states), "as genotypes")


def genotype_states(calls: Genotypes, states: Sequence[str]) -> dict[str, int]:
    """The state of each label. States that are not named as genotypes are in the multinomial's order."""
    own = _own_genotypes(states)
    if own is None:
        return calls.states
    places = {k: states.index(name) for name, k in own.states.items()}
    if set(own.alleles) == set(calls.alleles):
        places = {k: places[own.places[pair]] for pair, k in calls.places.items()}
    return {label: places[k] for label, k in calls.states.items()}


def _own_genotypes(states: Sequence[str]) -> Genotypes | None:
    """The genotypes that the states are named as, if they are all those of some alleles."""
    own = read_genotypes(states)
    return own if own and sorted(own.states.values()) == list(range(len(own.pairs))) else None


def check_complete(table: Table, axis: TableAxis, calls: Genotypes) -> None:
    """Refuse a list of counts that lacks a genotype and has a count without a label, which may be its."""
    if len(set(calls.states.values())) < len(calls.pairs) and not table.observed and "" in axis.rows:
        raise Doubt(
            f"{axis.description} and a count for missing values, but none for the other genotypes; "
            f"add a row with 0 for each, or list them all with --order {axis.name}=…"
        )


def _by_axes(
    axes: Sequence[TableAxis], states: Sequence[str], order_matters: OrderMatters
) -> Matching | None:
    """The states are the cells of a table, and each of its variables is one of the file's.

    Variables are paired by their levels' names if possible, and the rest by their numbers of levels.
    """
    wanted, parts = state_axes(states)
    if not wanted:
        return None
    chosen = _in_place(axes, wanted)
    free = list(axes)
    for k, levels in enumerate(() if chosen else wanted):
        fits = [(axis, found) for axis in free if (found := _match(axis, levels))]
        fits = [fit for fit in fits if len(fit[0].levels) == len(levels)] or fits
        if len(fits) > sum(set(other) <= set(levels) or set(levels) <= set(other) for other in wanted[k:]):
            raise _ambiguous([axis for axis, _ in fits])
        if fits and (len(fits[0][0].levels) > 1 or len(axes) == len(wanted)):
            complete = len(set(fits[0][1].values())) == len(levels)
            numbered = all(map(str.isdigit, levels))  # 0 and 1 may as well be the first variable's
            if (complete or not any(len(axis.levels) == len(levels) for axis in free)) and not (
                numbered and len(axes) == len(wanted) and [len(a.levels) for a in axes] == [*map(len, wanted)]
            ):
                chosen[k] = fits[0]
                free.remove(fits[0][0])
    method = "by name" if len(chosen) == len(wanted) else "partly by name" if chosen else "in order"
    unmatched = [k for k in range(len(wanted)) if k not in chosen]
    for size in {len(wanted[k]) for k in unmatched}:
        if sum(len(axis.levels) == size for axis in free) != sum(len(wanted[k]) == size for k in unmatched):
            return None
    for k in unmatched:
        axis = next(axis for axis in free if len(axis.levels) == len(wanted[k]))
        named = _match(axis, wanted[k])
        if not named:
            _check_order(axis, wanted[k], len(axis.levels) > 2 and order_matters(k))
        chosen[k] = axis, named or _pair_levels(axis, wanted[k])
        free.remove(axis)
    used = [chosen[k] for k in range(len(wanted))]
    places = {
        key: parts.index(tuple(levels[label] for label, (_, levels) in zip(key, used, strict=True)))
        for key in itertools.product(*(levels for _, levels in used))
    }
    return Matching(tuple(axis for axis, _ in used), places, method)


def _match(axis: TableAxis, levels: Levels) -> dict[str, str] | None:
    if not axis.labelled or (axis.order is Order.STATED and all(map(str.isdigit, levels))):
        return None
    return match_levels(axis.name, axis.levels, levels)


def _in_place(
    axes: Sequence[TableAxis], wanted: Sequence[Levels]
) -> dict[int, tuple[TableAxis, dict[str, str]]]:
    """The pairing of the file's k-th variable with the states' k-th, if the levels' names allow it."""
    fits = [
        (axis, found) for axis, levels in zip(axes, wanted, strict=False) if (found := _match(axis, levels))
    ]
    return dict(enumerate(fits)) if len(fits) == len(axes) == len(wanted) else {}


def _check_order(axis: TableAxis, names: Sequence[str], matters: bool) -> None:
    """Refuse to pair a variable's levels with the names in order, if that order is likely to be wrong."""
    if axis.order is Order.STATED or not axis.labelled:
        return
    folded = {words.folded(level) for level in axis.levels}
    advice = f"give their order with --order {axis.name}=…, or use `wassvar fit`"
    if doubtful := folded & words.NO_ANSWER:
        raise Doubt(
            f"{axis.description}, and {quote(min(doubtful))} may be a missing value; remove it, or {advice}"
        )
    worded = any(len(level) > 1 and level.isalpha() for level in axis.levels)
    if len(names) == 2 and all(len(name) > 2 and name.isalpha() for name in names):
        if worded or axis.order is Order.ALPHABET:
            raise Doubt(f"{axis.description}, and nothing shows which is {quote(names[0])}; {advice}")
    elif matters and worded and axis.order is Order.ALPHABET:
        raise Doubt(f"{axis.description}, whose order changes the answer; {advice}")


def _pair_levels(axis: TableAxis, names: Sequence[str]) -> dict[str, str]:
    """A name for each level: the one that it spells, or else the next that is left over.

    Numbers are paired by their order alone: of the codes 1 and 2, it is 2 that means the level 1.
    """
    finder, by_order = Names(names), _are_codes(axis.levels) or axis.order is Order.STATED
    found = {} if by_order else {label: finder.find(label) for label in axis.levels}
    named = {label: names[k] for label, k in found.items() if k is not None}
    if len(set(named.values())) < len(named):
        named = {}
    others = (name for name in names if name not in named.values())
    return {label: named[label] if label in named else next(others) for label in axis.levels}


def _are_codes(labels: Sequence[str]) -> bool:
    return all(map(_CODE.fullmatch, labels))


def _in_order(table: Table, axes: Sequence[TableAxis], states: Sequence[str]) -> Matching | None:
    """The table has as many cells as there are states, and they are taken in order."""
    n = len(states)
    if table.observed and sum(table.counts.values()) <= n and len(axes) == 1:
        return None  # a list of words, each once, is no sample
    small = [axis for axis in axes if len(axis.levels) <= n]
    whole = [axis for axis in small if len(axis.levels) == n]
    if math.prod(len(axis.levels) for axis in small) == n and len(small) > 1:
        for axis in small:
            _check_order(axis, (), len(axis.levels) > 2)
        return _row_by_row(small)
    if len(whole) == 1 and (len(small) == 1 or len(table.counts) == n):
        return _list_in_order(table, whole[0], states)
    # Where one variable is named like the states' own, the rest have a slip, and the order is no guide.
    named = any(sorted(axis.levels) == sorted(levels) for axis in axes for levels in state_axes(states)[0])
    if not table.observed and len(table.counts) == n and not named and all(map(all, table.counts)):
        return Matching(table.axes, {key: k for k, key in enumerate(table.counts)}, "in order")
    return None


def _list_in_order(table: Table, axis: TableAxis, states: Sequence[str]) -> Matching | None:
    """One variable has a level for each state, and these are taken in order."""
    names = Names(states)
    found = [] if _are_codes(axis.levels) or axis.order is Order.STATED else map(names.find, axis.levels)
    named = [(k, place) for k, place in enumerate(found) if place is not None]
    in_place = all(k == place for k, place in named) and not table.observed
    if named and not in_place and (table.observed or len({p for _, p in named}) != len(states) - 1):
        return None
    _check_order(axis, (), matters=True)
    places = {label: states.index(name) for label, name in _pair_levels(axis, states).items()}
    return by_labels(axis, places, "partly by name" if named else "in order")


def _ambiguous(axes: Sequence[TableAxis]) -> InputError:
    return Doubt(f"the columns {listed([a.name for a in axes])} all fit the states; choose with --variables")


def _mismatch(table: Table, states: Sequence[str]) -> InputError:
    """The error for a table that fits no rule. It names a stray label among good ones, if there is one."""
    axes = [axis for axis in table.axes if axis.labelled]
    for known in (states, *state_axes(states)[0]):
        names = Names(known)
        for axis in axes:
            strays = [level for level in axis.levels[:1000] if names.find(level) is None]
            good = min(len(axis.levels), 1000) - len(strays)
            mostly_good = good >= 2 and (good >= len(strays) or good == len(known))
            if strays and mostly_good and strays[0] in axis.rows:
                allowed = ", ".join(map(quote, known))
                return InputError(f"row {axis.rows[strays[0]]}: {quote(strays[0])} is not one of {allowed}")
    for axis in axes:
        if len(axis.levels) == len(states) and any(Names(states).find(v) is not None for v in axis.levels):
            return InputError(
                f"{axis.description}, of which only some are the states' names; use all or none"
            )
    found = f"found {table.layout}, but there are {len(states)} states"
    if axes:
        found += f": {'; '.join(axis.description for axis in axes[:4])}"
    if len(table.axes) > 1:
        found += ". Choose with --variables, or start from the table with `wassvar fit`"
    return InputError(found)
