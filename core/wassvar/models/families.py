"""The named families of models. The public functions return a model in the form that a scene file holds."""

import itertools
import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from wassvar.base import limits
from wassvar.base.checks import (
    place,
    quote,
    read_integer,
    read_list,
    read_mapping,
    read_one_for_each_state,
    suggestion,
)
from wassvar.base.errors import InputError
from wassvar.base.rationals import read_number
from wassvar.models.toric import Toric, margin_matrix, product_text
from wassvar.transport.metric_names import read_shape

ModelSpec = dict[str, Any]
_Variables = tuple[int, ...]  # of a table, counted from 1
_LETTERS = "pqrstu"  # a table has at most six variables


def independence(*shape: int) -> ModelSpec:
    """Independent variables with these numbers of levels. The last varies fastest along the states.

    >>> independence(2, 2)["coordinates"]
    ['p*q', 'p*(1-q)', '(1-p)*q', '(1-p)*(1-q)']
    """
    shape = read_shape(shape[0] if len(shape) == 1 and isinstance(shape[0], Sequence) else shape)
    return _conditional_product(shape, [((variable + 1,), ()) for variable in range(len(shape))])


def binomial(trials: int) -> ModelSpec:
    """The number of failures, from 0 to `trials`, in trials that each succeed with probability p."""
    return multinomial(trials, 2)


def multinomial(trials: int, outcomes: int) -> ModelSpec:
    """How often each outcome comes up. The states run from "always the first" to "always the last"."""
    tallies = _tallies(trials, outcomes)
    group = _group("p", outcomes)
    return _spec([group], [_tally_probability(tally, group) for tally in tallies])


def binomial_mixture(trials: int, components: int = 2) -> ModelSpec:
    """A binomial with probability p, drawn with weight w, or else one with probability q; and so on."""
    with place("components"):
        components = read_integer(components, 1, 10**6)
    if components == 1:
        return binomial(trials)
    _check_parameters(2 * components - 1)
    names = _LETTERS[:components] if components <= len(_LETTERS) else _group("p", components + 1)
    tallies = _tallies(trials, 2)
    return _mixture([_spec([[name]], [_tally_probability(t, [name]) for t in tallies]) for name in names])


def latent_class(shape: object, classes: object) -> ModelSpec:
    """A mixture of independence models. The first index of a parameter is its class."""
    lengths = read_shape(shape)
    with place("classes"):
        count = read_integer(classes, 1, 10**6)
    if count == 1:
        return independence(*lengths)
    _check_parameters(count * (sum(lengths) - len(lengths) + 1) - 1)
    components = []
    for index in range(count):
        groups = [_group(letter, k, index, count) for letter, k in zip(_LETTERS, lengths, strict=False)]
        components.append(_spec(groups, map("*".join, itertools.product(*map(_probabilities, groups)))))
    return _mixture(components)


def log_linear(shape: object, margins: object) -> ModelSpec | Toric:
    """A hierarchical model. If it is decomposable, it is a product of conditional probabilities."""
    lengths = read_shape(shape)
    largest = _read_margins(margins, len(lengths))
    if factors := _decompose(largest):
        return _conditional_product(lengths, factors)
    return Toric(margin_matrix(lengths, largest), (Fraction(1),) * math.prod(lengths), lengths, largest)


def toric(matrix: object, weights: object = None) -> Toric:
    """The closure of ν ∝ wⱼ tᵃʲ. The matrix has a column aⱼ for each state."""
    with place("matrix"):
        rows = read_list(matrix, "rows")
        if not 1 <= len(rows) <= (most := 4 * limits.MAX_STATES):
            raise InputError(f"the limit is 1 to {most} rows, and there are {len(rows):,}")
        with place("row 1"):
            n = len(read_list(rows[0], "whole numbers"))
    limits.check_states(n, "matrix")
    exponents = []
    for number, row in enumerate(rows, 1):
        with place(f"matrix: row {number}"):
            exponents.append(tuple(map(_read_exponent, read_one_for_each_state(row, n))))
    with place("weights"):
        factors = tuple(map(read_number, read_one_for_each_state([1] * n if weights is None else weights, n)))
        for factor in factors:
            if factor <= 0:
                raise InputError(f"{factor} is not positive; leave out a state that cannot occur")
            if not Fraction(1, 10**limits.MAX_MAGNITUDE) <= factor <= 10**limits.MAX_MAGNITUDE:
                raise InputError(f"the limits are 1e-{limits.MAX_MAGNITUDE} to 1e{limits.MAX_MAGNITUDE}")
    return Toric(tuple(exponents), factors)


class _NamedFamily(NamedTuple):
    build: Callable[..., ModelSpec | Toric]
    required: tuple[str, ...]
    optional: tuple[str, ...] = ()


_FAMILIES = {
    "independence": _NamedFamily(lambda shape: independence(*read_shape(shape)), ("shape",)),
    "binomial": _NamedFamily(binomial, ("trials",)),
    "multinomial": _NamedFamily(multinomial, ("trials", "outcomes")),
    "binomial-mixture": _NamedFamily(binomial_mixture, ("trials",), ("components",)),
    "latent-class": _NamedFamily(latent_class, ("shape", "classes")),
    "log-linear": _NamedFamily(log_linear, ("shape", "margins")),
    "toric": _NamedFamily(toric, ("matrix",), ("weights",)),
}


def expand_family(spec: Mapping[str, Any]) -> ModelSpec | Toric:
    """The parameters and coordinates for `{"family": "binomial", "trials": 3}` and the like, or a `Toric`."""
    name = spec["family"]
    if not isinstance(name, str) or name not in _FAMILIES:
        raise InputError(f"unknown family {quote(name)}; {suggestion(name, _FAMILIES)}")
    family = _FAMILIES[name]
    with place(name):
        read_mapping(spec, ("family", *family.required), family.optional)
        return family.build(**{key: value for key, value in spec.items() if key != "family"})


def family_states(spec: Mapping[str, Any]) -> tuple[str, ...]:
    """Names for the states of a family: a table's cells as 00, 01, …, or the tally of each outcome.

    The family must have been read already, since nothing is checked here.
    """
    if "shape" in spec:
        rows = list(itertools.product(*map(range, spec["shape"])))
    elif "matrix" in spec:
        rows = [(state + 1,) for state in range(len(spec["matrix"][0]))]
    else:
        rows = [
            tally[:1] if len(tally) == 2 else tally
            for tally in _tallies(spec["trials"], spec.get("outcomes", 2))
        ]
    separator = "," if max(map(max, rows)) > 9 else ""
    return tuple(separator.join(map(str, row)) for row in rows)


def _read_margins(value: object, variables: int) -> tuple[_Variables, ...]:
    """Read the margins of a log-linear model, and keep those that lie in no other."""
    with place("margins"):
        items = read_list(value, "lists of variables")
        margins = [
            frozenset(read_integer(v, 1, variables) for v in read_list(item, "variables, counted from 1"))
            for item in items
        ]
        if not margins or not all(margins):
            raise InputError("give at least one, and at least one variable in each")
    distinct = dict.fromkeys(margins)
    return tuple(tuple(sorted(m)) for m in distinct if not any(m < other for other in distinct))


def _decompose(margins: Sequence[_Variables]) -> list[tuple[_Variables, _Variables]] | None:
    """The factors P(block | given) of a decomposable model, by Graham's reduction; None for any other.

    A block is a set of variables that lie in the same margins.
    """
    blocks: dict[tuple[bool, ...], _Variables] = {}
    for variable in sorted({variable for margin in margins for variable in margin}):
        membership = tuple(variable in margin for margin in margins)
        blocks[membership] = (*blocks.get(membership, ()), variable)
    waiting = [blocks[key] for key in sorted(blocks, key=lambda key: (sum(key), -blocks[key][0]))]
    left, factors = {frozenset(margin) for margin in margins}, []
    while waiting:
        for block in waiting:
            homes = [margin for margin in left if block[0] in margin]
            largest = max(homes, key=len)
            if all(home <= largest for home in homes):
                break
        else:
            return None
        factors.append((block, tuple(sorted(largest.difference(block)))))
        left = {margin.difference(block) for margin in left}
        waiting.remove(block)
    return sorted(factors)


def _conditional_product(shape: Sequence[int], factors: Sequence[tuple[_Variables, _Variables]]) -> ModelSpec:
    """The product of P(block | given) over the factors. A variable in no block is uniform."""

    def combinations(variables: _Variables) -> list[tuple[int, ...]]:
        return list(itertools.product(*(range(shape[v - 1]) for v in variables)))

    cells = combinations(tuple(range(1, len(shape) + 1)))
    groups, columns = [], []
    for letter, (block, given) in zip(_LETTERS, factors, strict=False):
        outcomes, conditions = combinations(block), combinations(given)
        own = [_group(letter, len(outcomes), index, len(conditions)) for index in range(len(conditions))]
        probabilities = [text for group in own for text in _probabilities(group)]
        table = dict(zip(combinations(given + block), probabilities, strict=True))
        columns.append([table[tuple(cell[v - 1] for v in given + block)] for cell in cells])
        groups += own
    return _spec(groups, map("*".join, zip(*columns, strict=True)))


def _mixture(components: Sequence[ModelSpec]) -> ModelSpec:
    weights = _group("w", len(components))
    coordinates = [
        " + ".join(map("*".join, zip(_probabilities(weights), parts, strict=True)))
        for parts in zip(*(component["coordinates"] for component in components), strict=True)
    ]
    mixture = _spec([weights], coordinates)
    mixture["parameters"][:0] = [group for component in components for group in component["parameters"]]
    return mixture


def _tallies(trials: int, outcomes: int) -> list[tuple[int, ...]]:
    with place("trials"):
        trials = read_integer(trials, 1, 10**6)
    with place("outcomes"):
        outcomes = read_integer(outcomes, 2, limits.MAX_STATES)
    limits.check_states(math.comb(trials + outcomes - 1, outcomes - 1), "the model")
    draws = itertools.combinations_with_replacement(range(outcomes), trials)
    return [tuple(map(draw.count, range(outcomes))) for draw in draws]


def _tally_probability(tally: Sequence[int], group: Sequence[str]) -> str:
    ways = math.factorial(sum(tally)) // math.prod(map(math.factorial, tally))
    return product_text(ways, _probabilities(group), tally)


def _group(letter: str, levels: int, condition: int = 0, conditions: int = 1) -> list[str]:
    """Name all but the last probability of a variable: p, or p1, p2, …; under condition 3, p31, p32, …."""
    stem = letter if conditions == 1 else f"{letter}{condition + 1}"
    return [stem] if levels == 2 else [f"{stem}{level}" for level in range(1, levels)]


def _probabilities(group: Sequence[str]) -> list[str]:
    return [*group, f"(1-{'-'.join(group)})"]


def _spec(groups: Sequence[list[str]], coordinates: Iterable[str]) -> ModelSpec:
    return {"parameters": [g[0] if len(g) == 1 else g for g in groups], "coordinates": list(coordinates)}


def _read_exponent(value: object) -> int:
    number, most = read_number(value), limits.MAX_TORIC_EXPONENT
    return read_integer(number.numerator if number.denominator == 1 else value, -most, most)


def _check_parameters(count: int) -> None:
    if count > limits.MAX_PARAMETERS:
        raise InputError(f"the limit is {limits.MAX_PARAMETERS} parameters, and this model needs {count}")
