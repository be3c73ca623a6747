"""The named families of models. Each function returns a model in the form that a scene file holds."""

import itertools
import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from wassvar.base.checks import place, quote, read_integer, read_mapping, suggestion
from wassvar.base.errors import InputError
from wassvar.base.limits import MAX_PARAMETERS, MAX_STATES, check_states
from wassvar.transport.metric_names import read_shape

ModelSpec = dict[str, Any]


def independence(*shape: int) -> ModelSpec:
    """Independent variables with these numbers of levels. The last varies fastest along the states.

    >>> independence(2, 2)["coordinates"]
    ['p*q', 'p*(1-q)', '(1-p)*q', '(1-p)*(1-q)']
    """
    shape = read_shape(shape[0] if len(shape) == 1 and isinstance(shape[0], Sequence) else shape)
    _check_parameters(sum(shape) - len(shape))
    groups = [_group(letter, levels) for letter, levels in zip("pqrs", shape, strict=False)]
    cells = itertools.product(*map(_probabilities, groups))
    return _spec(groups, ["*".join(cell) for cell in cells])


def binomial(trials: int) -> ModelSpec:
    """The number of failures, from 0 to `trials`, in trials that each succeed with probability p."""
    return multinomial(trials, 2)


def multinomial(trials: int, outcomes: int) -> ModelSpec:
    """How often each outcome comes up. The states run from "always the first" to "always the last"."""
    tallies = _tallies(trials, outcomes)
    _check_parameters(outcomes - 1)
    group = _group("p", outcomes)
    return _spec([group], [_tally_probability(tally, group) for tally in tallies])


def binomial_mixture(trials: int, components: int = 2) -> ModelSpec:
    """A binomial with probability p, drawn with weight w, or else one with probability q."""
    with place("components"):
        components = read_integer(components, 1, 10**6)
    if components == 1:
        return binomial(trials)
    _check_parameters(2 * components - 1)
    coordinates = [
        f"w*{_tally_probability(tally, ['p'])} + (1-w)*{_tally_probability(tally, ['q'])}"
        for tally in _tallies(trials, 2)
    ]
    return _spec([["p"], ["q"], ["w"]], coordinates)


@dataclass(frozen=True)
class _Family:
    build: Callable[..., ModelSpec]
    required: tuple[str, ...]
    optional: tuple[str, ...] = ()


_FAMILIES = {
    "independence": _Family(lambda shape: independence(*read_shape(shape)), ("shape",)),
    "binomial": _Family(binomial, ("trials",)),
    "multinomial": _Family(multinomial, ("trials", "outcomes")),
    "binomial-mixture": _Family(binomial_mixture, ("trials",), ("components",)),
}


def expand_family(spec: Mapping[str, Any]) -> ModelSpec:
    """The parameters and coordinates for `{"family": "binomial", "trials": 3}` and the like."""
    name = spec["family"]
    if not isinstance(name, str) or name not in _FAMILIES:
        raise InputError(f"unknown family {quote(name)}; {suggestion(name, _FAMILIES)}")
    family = _FAMILIES[name]
    with place(name):
        read_mapping(spec, ("family", *family.required), family.optional)
        return family.build(**{key: value for key, value in spec.items() if key != "family"})


def family_states(spec: Mapping[str, Any]) -> tuple[str, ...]:
    """Names for the states of a family: a table's cells as 00, 01, …, or the tally of each outcome."""
    expand_family(spec)
    if spec["family"] == "independence":
        rows = list(itertools.product(*map(range, spec["shape"])))
    else:
        rows = _tallies(spec["trials"], spec.get("outcomes", 2))
        if len(rows[0]) == 2:
            return tuple(str(successes) for successes, _ in rows)
    return tuple("".join(map(str, row)) for row in rows)


def _tallies(trials: int, outcomes: int) -> list[tuple[int, ...]]:
    with place("trials"):
        trials = read_integer(trials, 1, 10**6)
    with place("outcomes"):
        outcomes = read_integer(outcomes, 2, MAX_STATES)
    check_states(math.comb(trials + outcomes - 1, outcomes - 1), "the model")
    draws = itertools.combinations_with_replacement(range(outcomes), trials)
    return [tuple(map(draw.count, range(outcomes))) for draw in draws]


def _tally_probability(tally: Sequence[int], group: Sequence[str]) -> str:
    ways = math.factorial(sum(tally)) // math.prod(map(math.factorial, tally))
    pairs = zip(_probabilities(group), tally, strict=True)
    factors = [base if count == 1 else f"{base}^{count}" for base, count in pairs if count]
    return "*".join(factors if ways == 1 else [str(ways), *factors])


def _group(letter: str, levels: int) -> list[str]:
    return [letter] if levels == 2 else [f"{letter}{i}" for i in range(1, levels)]


def _probabilities(group: Sequence[str]) -> list[str]:
    return [*group, f"(1-{'-'.join(group)})"]


def _spec(groups: Sequence[list[str]], coordinates: list[str]) -> ModelSpec:
    return {"parameters": [g[0] if len(g) == 1 else g for g in groups], "coordinates": coordinates}


def _check_parameters(count: int) -> None:
    if count > MAX_PARAMETERS:
        raise InputError(f"the limit is {MAX_PARAMETERS} parameters, and this model needs {count}")
