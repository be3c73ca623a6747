"""Which state each cell of a table belongs to: by name where the names agree, and else in order."""

import itertools
import math
import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

from wassvar.base.checks import quote
from wassvar.base.errors import InputError
from wassvar.tables import words
from wassvar.tables.genotypes import Genotypes, read_genotypes
from wassvar.tables.names import Levels, Names, match_levels, state_axes
from wassvar.tables.table import Axis, Doubt, Key, Order, Table

_CODE = re.compile(r"-?[0-9]+(?:\.[0-9]+)?")
_SPELLINGS_OF_A_LEVEL = 4  # such as A, a and "Type A": a column with more labels is no variable

OrderMatters = Callable[[int], bool]
"""Whether the answer changes with the order of the levels of the states' variable with this number."""


class Matching(NamedTuple):
    """A cell whose levels in `axes` are no key of `states` has a missing value."""

    axes: tuple[Axis, ...]
    states: dict[Key, int]
    method: str  # in words


def match_states(table: Table, states: Sequence[str], order_matters: OrderMatters) -> Matching:
    """Use as few of the variables as make the states. The counts are summed over the others."""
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


def _row_by_row(axes: Sequence[Axis]) -> Matching:
    cells = itertools.product(*(axis.levels for axis in axes))
    return Matching(tuple(axes), {cell: state for state, cell in enumerate(cells)}, "in order")


def _by_name(axes: Sequence[Axis], states: Sequence[str]) -> Matching | None:
    names = Names(states)
    found = [(axis, dict(zip(zip(axis.levels), names.find_each(axis.levels), strict=True))) for axis in axes]
    # 0 and 1 alone may be the states 00 and 01, but beside another column they are one bit.
    named = [
        (axis, places)
        for axis, places in found
        if None not in places.values() and (len(axes) == 1 or _convincing(axis.levels, states))
    ]
    if len(named) > 1:
        raise _ambiguous([axis for axis, _ in named])
    if not named:
        return None
    axis, places = named[0]
    return Matching((axis,), {key: k for key, k in places.items() if k is not None}, "by name")


def _convincing(levels: Sequence[str], states: Sequence[str]) -> bool:
    if all(map(str.isdigit, levels)):
        return len(levels) == len(states) or all(len(code) > 1 for code in levels)
    return len(levels) > 1 or levels[0] in states


def _by_part_of_name(axes: Sequence[Axis], states: Sequence[str]) -> Matching | None:
    for axis in axes:
        if axis.labelled and (places := Names(states).places_within(axis.levels)):
            return Matching((axis,), {(axis.levels[at],): k for k, at in enumerate(places)}, "by name")
    return None


def _by_joined_name(axes: Sequence[Axis], states: Sequence[str]) -> Matching | None:
    if len(axes) < 2 or math.prod(len(axis.levels) for axis in axes) > len(states) ** 2:
        return None
    names, places = Names(states), dict[Key, int]()
    for key in itertools.product(*(axis.levels for axis in axes)):
        found = [k for k in (names.find(" ".join(key)), names.find(" ".join(key[::-1]))) if k is not None]
        if not found:
            return None
        places[key] = found[0]
    return Matching(tuple(axes), places, "by name")


def _by_genotype(table: Table, axes: Sequence[Axis], states: Sequence[str]) -> Matching | None:
    """Homozygotes and heterozygotes go to their own kind, whatever the alleles are called."""
    own = _own_genotypes(states)
    found = [
        (axis, calls)
        for axis in axes
        if (
            calls := read_genotypes(
                axis.levels, not table.observed, dosages=table.observed and own is not None
            )
        )
        and len(calls.pairs) == len(states)
    ]
    if len(found) > 1:
        raise _ambiguous([axis for axis, _ in found])
    if not found:
        return None
    axis, calls = found[0]
    check_complete(table, axis, len(set(calls.states.values())) == len(states))
    return Matching(
        (axis,), {(label,): k for label, k in genotype_states(calls, states).items()}, "as genotypes"
    )


def genotype_states(calls: Genotypes, states: Sequence[str]) -> dict[str, int]:
    """The state of each label. States that are not named as genotypes are in the multinomial's order."""
    own = _own_genotypes(states)
    if own is None:
        return calls.states
    places = {k: states.index(name) for name, k in own.states.items()}
    if set(own.alleles) == set(calls.alleles):
        by_pair = {frozenset(pair): places[k] for k, pair in enumerate(own.pairs)}
        places = {k: by_pair[frozenset(pair)] for k, pair in enumerate(calls.pairs)}
    return {label: places[k] for label, k in calls.states.items()}


def _own_genotypes(states: Sequence[str]) -> Genotypes | None:
    own = read_genotypes(states)
    return own if own and sorted(own.states.values()) == list(range(len(own.pairs))) else None


def check_complete(table: Table, axis: Axis, complete: bool) -> None:
    """In a list of counts that lacks a genotype, the count without a label may be that one's."""
    if not (complete or table.observed) and "" in axis.rows:
        raise Doubt(
            f"{axis.title} and a count for missing values, but none for the other genotypes; add a row with 0"
            f" for each, or list them all with --order {axis.name}=…"
        )


def _by_axes(axes: Sequence[Axis], states: Sequence[str], order_matters: OrderMatters) -> Matching | None:
    """For states that are the cells of a table: a variable of the file for each of its own."""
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


def _match(axis: Axis, levels: Levels) -> dict[str, str] | None:
    if not axis.labelled or (axis.order is Order.STATED and all(map(str.isdigit, levels))):
        return None
    return match_levels(axis.name, axis.levels, levels)


def _in_place(axes: Sequence[Axis], wanted: Sequence[Levels]) -> dict[int, tuple[Axis, dict[str, str]]]:
    """Each variable with its levels, if the k-th fits the states' k-th, though it may lack some levels."""
    fits = [
        (axis, found) for axis, levels in zip(axes, wanted, strict=False) if (found := _match(axis, levels))
    ]
    return dict(enumerate(fits)) if len(fits) == len(axes) == len(wanted) else {}


def _check_order(axis: Axis, names: Sequence[str], matters: bool) -> None:
    """Labels that name nothing go in order only if that order says something."""
    if axis.order is Order.STATED or not axis.labelled:
        return
    folded = {words.folded(level) for level in axis.levels}
    advice = f"give their order with --order {axis.name}=…, or use `wassvar fit`"
    if doubtful := folded & words.NO_ANSWER:
        raise Doubt(
            f"{axis.title}, and {quote(min(doubtful))} may be a missing value; remove it, or {advice}"
        )
    worded = any(len(level) > 1 and level.isalpha() for level in axis.levels)
    if len(names) == 2 and all(len(name) > 2 and name.isalpha() for name in names):
        if worded or axis.order is Order.CHANCE:
            raise Doubt(f"{axis.title}, and nothing shows which is {quote(names[0])}; {advice}")
    elif matters and worded and axis.order is Order.CHANCE:
        raise Doubt(f"{axis.title}, whose order changes the answer; {advice}")


def _pair_levels(axis: Axis, names: Sequence[str]) -> dict[str, str]:
    """Labels that are names take these, and the rest take the other names in order.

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


def _in_order(table: Table, axes: Sequence[Axis], states: Sequence[str]) -> Matching | None:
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


def _list_in_order(table: Table, axis: Axis, states: Sequence[str]) -> Matching | None:
    names = Names(states)
    found = [] if _are_codes(axis.levels) or axis.order is Order.STATED else map(names.find, axis.levels)
    named = [(k, place) for k, place in enumerate(found) if place is not None]
    in_place = all(k == place for k, place in named) and not table.observed
    if named and not in_place and (table.observed or len({p for _, p in named}) != len(states) - 1):
        return None
    _check_order(axis, (), matters=True)
    places = {(label,): states.index(name) for label, name in _pair_levels(axis, states).items()}
    return Matching((axis,), dict[Key, int](places.items()), "partly by name" if named else "in order")


def _ambiguous(axes: Sequence[Axis]) -> InputError:
    names = ", ".join(quote(axis.name) for axis in axes[:6])
    return Doubt(f"the columns {names} all fit the states; choose with --variables")


def _mismatch(table: Table, states: Sequence[str]) -> InputError:
    """Name the first stray label among good ones, or else say what was found."""
    axes = [axis for axis in table.axes if axis.labelled]
    for known in (states, *state_axes(states)[0]):
        names = Names(known)
        for axis in axes:
            strays = [level for level in axis.levels[:1000] if names.find(level) is None]
            good = min(len(axis.levels), 1000) - len(strays)
            if (
                strays
                and good >= 2
                and (good >= len(strays) or good == len(known))
                and strays[0] in axis.rows
            ):
                listed = ", ".join(map(quote, known))
                return InputError(f"row {axis.rows[strays[0]]}: {quote(strays[0])} is not one of {listed}")
    for axis in axes:
        if len(axis.levels) == len(states) and any(Names(states).find(v) is not None for v in axis.levels):
            return InputError(f"{axis.title}, of which only some are the states' names; use all or none")
    found = f"found {table.layout}, but there are {len(states)} states"
    if axes:
        found += f": {'; '.join(axis.title for axis in axes[:4])}"
    return InputError(
        found
        + ". Choose with --variables, or start from the table with `wassvar fit`" * (len(table.axes) > 1)
    )
