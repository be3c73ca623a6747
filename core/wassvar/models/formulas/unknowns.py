"""The unknowns of equations, under any naming that has one meaning: p₀₀ … p₁₁, x₀ … x₂, or by the states."""

from collections.abc import Iterator, Sequence
from contextlib import suppress

from wassvar.base.checks import place
from wassvar.base.errors import InputError
from wassvar.models.formulas.names import check_names, pretty_name
from wassvar.models.formulas.syntax import substitute
from wassvar.models.formulas.tokens import names_used, tokenize
from wassvar.polynomials.expression import symbol

_TABLE_CELLS = (("00", "01", "10", "11"), ("11", "12", "21", "22"))


def standard_equations(
    texts: Sequence[object], n: int, states: Sequence[str] | None = None, constants: Sequence[str] = ()
) -> Sequence[object]:
    """Rewrite equations in the unknowns x1 … xn. If they need no renaming, or none fits, they stay.

    >>> standard_equations(["p_{00} p_{11} = p_{01} p_{10}"], 4)
    ['x1*x4 = x2*x3']
    """
    typed = [text for text in texts if isinstance(text, str)]
    names = _unknowns_used(typed, n, states, constants)
    if names == standard_unknowns(n):
        return texts
    meanings = dict(zip([*names, *constants], [*standard_unknowns(n), *constants], strict=True))
    renamed = []
    for number, text in enumerate(texts, 1):
        with place(f"equation {number}"):
            renamed.append(substitute(text, meanings, equation=True) if isinstance(text, str) else text)
    return renamed


def _unknowns_used(
    texts: Sequence[str], n: int, states: Sequence[str] | None, constants: Sequence[str]
) -> tuple[str, ...]:
    """The names that these equations give to the n states, in order. x1 … xn wins wherever it fits."""
    if _reading(texts, standard_unknowns(n), constants) is not None:
        return standard_unknowns(n)
    readings: dict[tuple[int, ...], tuple[str, ...]] = {}
    for names in namings(texts, n, states, constants):
        if (reading := _reading(texts, names, constants)) is not None:
            readings.setdefault(reading, names)
    if len(readings) > 1:
        first, second, *_ = (", ".join(map(pretty_name, names)) for names in readings.values())
        raise InputError(f"the unknowns could be {first} or {second}, in this order; write x1 … x{n}")
    return next(iter(readings.values()), standard_unknowns(n))


def namings(
    texts: Sequence[str], n: int, states: Sequence[str] | None, constants: Sequence[str]
) -> Iterator[tuple[str, ...]]:
    """The ways in which these equations might name the states."""
    yield standard_unknowns(n)
    indices = [tuple(map(str, range(start, start + n))) for start in (1, 0)]
    if states and len(states) == n:
        yield tuple(states)
        indices.insert(0, tuple(states))
    if n == 4:
        indices += [cells for cells in _TABLE_CELLS if set(cells) != set(states or ())]
    used = [symbol(name) for name in names_used(texts, constants) if name not in constants]
    for stem in dict.fromkeys(name.name for name in used if name.subscript):
        yield from (tuple(f"{stem}_{index}" for index in row) for row in indices)


def standard_unknowns(n: int) -> tuple[str, ...]:
    """x1 … xn."""
    return tuple(f"x{i + 1}" for i in range(n))


def _reading(
    texts: Sequence[str], names: tuple[str, ...], constants: Sequence[str]
) -> tuple[int, ...] | None:
    """Which state each name in the equations stands for, or None if these names do not fit."""
    known = [*names, *constants]
    with suppress(InputError):
        check_names(known)
        tokens = [token for text in texts for token in tokenize(text, known)]
        return tuple(known.index(token.text) for token in tokens if token.kind == "name")
    return None
