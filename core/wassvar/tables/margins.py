"""Log-linear models as R writes them."""

import re
from collections.abc import Sequence
from itertools import combinations

from wassvar.base.checks import place, quote, suggestion
from wassvar.tables.table import Doubt, spelled_as

INDEPENDENCE, HARDY_WEINBERG = "independence", "hardy-weinberg"


def model_choices(names: Sequence[str]) -> dict[str, str]:
    """The usual models for variables with these names: from each one's description to its `--model`."""
    choices = {"Independence": INDEPENDENCE}
    quoted = {name: f"`{name}`" if re.search(r"[*+:^()~]", name) else name for name in names}
    for name in names if len(names) > 2 else ():
        others = [quoted[other] for other in names if other != name]
        choices[f"Independent given {name}"] = " + ".join(f"{other}*{quoted[name]}" for other in others)
        choices[f"{name} independent of the rest"] = f"{'*'.join(others)} + {quoted[name]}"
    if len(names) > 2:
        choices["No three-way interaction"] = " + ".join(map("*".join, combinations(quoted.values(), 2)))
    return choices


def read_margins(formula: str, names: Sequence[str]) -> list[tuple[str, ...]]:
    """The margins of a log-linear model as R writes it: `A*C + B*C`, `(A + B)*C` or `(A + B + C)^2`."""
    pieces = [
        piece.strip() for piece in re.findall(r"`[^`]*`|[*+:^()]|[^`*+:^()]+", formula.rpartition("~")[2])
    ]
    tokens = [piece for piece in reversed(pieces) if piece]

    def terms(depth: int) -> set[frozenset[str]]:
        found, factors = set[frozenset[str]](), {frozenset[str]()}
        while True:
            own = factor(depth)
            factors = _largest({a | b for a in factors for b in own})
            if tokens[-1:] not in (["*"], [":"]):
                found, factors = found | factors, {frozenset()}
            if tokens[-1:] not in (["*"], [":"], ["+"]):
                return found
            tokens.pop()

    def factor(depth: int) -> set[frozenset[str]]:
        token = tokens.pop() if tokens else ""
        if token == "(" and depth < 20:
            inner = terms(depth + 1)
            if not tokens or tokens.pop() != ")":
                raise Doubt("a bracket is never closed")
        elif token == ".":
            inner = {frozenset([name]) for name in names}
        elif (name := spelled_as(token.strip("`"), names)) is not None:
            inner = {frozenset([name])}
        else:
            known = [*names, INDEPENDENCE, HARDY_WEINBERG]
            raise Doubt(f"there is no variable {quote(token)}; {suggestion(token, known)}")
        result = inner
        if tokens[-1:] == ["^"] and tokens[-2:-1] and tokens[-2] in set("123456"):
            for _ in range(int(tokens[-2]) - 1):
                result = _largest({a | b for a in result for b in inner})
            del tokens[-2:]
        return result

    with place("model"):
        if len(names) > 12 and "." in tokens:
            raise Doubt("name the variables, since the table has many")
        margins = _largest(terms(0))
        if tokens:
            raise Doubt(f"unexpected {quote(tokens[-1])}")
    return sorted((tuple(n for n in names if n in m) for m in margins), key=lambda m: [*map(names.index, m)])


def _largest(sets: set[frozenset[str]]) -> set[frozenset[str]]:
    """The sets that no other one contains."""
    return {each for each in sets if not any(each < other for other in sets)}
