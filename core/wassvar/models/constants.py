"""Named constants, such as F in `p^2 + F p(1-p)`, in a model's formulas and a metric's entries.

Their values are written into the description before it is read. So nothing that solves or draws knows of
constants, and the answer is that of a scene with the numbers written out, at special values too.
"""

import json
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any

import numpy as np

from wassvar.base.checks import place, quote, read_list, read_mapping
from wassvar.base.errors import InputError
from wassvar.base.limits import MAX_CONSTANTS, MAX_IMPLICIT_STATES, MAX_MAGNITUDE
from wassvar.base.rationals import number_to_json, read_number
from wassvar.models.formulas.names import check_names, is_name, pretty_name
from wassvar.models.formulas.symbolic import without_sympy
from wassvar.models.formulas.syntax import substitute, value_of
from wassvar.models.formulas.tokens import names_used, tokenize
from wassvar.models.formulas.unknowns import namings, standard_equations, standard_unknowns
from wassvar.models.kinds import Model
from wassvar.models.reading import read_model, read_model_and_metric
from wassvar.polynomials.expression import symbol
from wassvar.transport.metric import Metric, read_metric

_FORMULA_KEYS = {"coordinates": "coordinate", "equations": "equation"}
_NUMBER_KEYS = ("points", "weights", "graph")

Rewrite = Callable[[str, str], Any]
"""Called with a text and its kind ("coordinate", "equation" or "number"); gives what replaces the text."""


@dataclass(frozen=True)
class Constant:
    """A name with its value, and the range that a slider or a sweep runs through."""

    name: str
    value: Fraction
    low: Fraction = Fraction(0)
    high: Fraction = Fraction(1)

    def at(self, value: Fraction) -> "Constant":
        """The same constant at another value. The range widens if it has to."""
        return Constant(self.name, value, min(self.low, value), max(self.high, value))

    def along(self, share: Fraction) -> Fraction:
        """The value at this share of the range."""
        return self.low + share * (self.high - self.low)

    def __str__(self) -> str:
        return f"{pretty_name(self.name)} = {number_text(self.value)}"


@dataclass(frozen=True)
class Template:
    """The description of a model or a metric with its constants still in it."""

    text: str  # JSON
    names: frozenset[str]  # of the constants that it uses
    result: Model | Metric = field(repr=False)  # at their present values

    @property
    def spec(self) -> Any:
        """The description as a scene file holds it."""
        return json.loads(self.text)


@dataclass(frozen=True)
class Constants:
    """A scene's constants, with the templates of its model and its metric where these use any."""

    declared: tuple[Constant, ...] = ()
    model: Template | None = None
    metric: Template | None = None

    def __iter__(self) -> Iterator[Constant]:
        return iter(self.declared)

    def __len__(self) -> int:
        return len(self.declared)

    def __getitem__(self, name: str) -> Constant:
        """The constant that this name spells."""
        for constant in self.declared:
            if constant.name == name or (is_name(name) and symbol(constant.name) == symbol(name)):
                return constant
        known = ", ".join(constant.name for constant in self.declared) or "none"
        raise InputError(f"there is no constant {quote(name)}; this scene has {known}")

    @property
    def used(self) -> tuple[Constant, ...]:
        """The constants that occur in the model or the metric."""
        templates = [template for template in (self.model, self.metric) if template]
        return tuple(c for c in self.declared if any(c.name in template.names for template in templates))

    def describing(self, model: Model, metric: Metric) -> "Constants":
        """Drop the template of a model or a metric that was replaced, and the constants only it used."""
        same_model = self.model is None or self.model.result is model or self.model.result == model
        same_metric = self.metric is None or self.metric.result is metric or self.metric.result == metric
        if same_model and same_metric:
            return self
        rest = Constants(
            self.declared, self.model if same_model else None, self.metric if same_metric else None
        )
        return replace(rest, declared=rest.used)

    def with_values(self, values: Mapping[str, object]) -> "Constants":
        """Give some constants other values. Only a template that uses a changed one is read again."""
        changed = {}
        for name, value in values.items():
            constant = self[name]
            with place(constant.name):
                if (number := _read_value(value)) != constant.value:
                    changed[constant.name] = constant.at(number)
        declared = tuple(changed.get(constant.name, constant) for constant in self.declared)

        def renewed(template: Template | None, what: str, read: Callable[..., Any]) -> Template | None:
            if template is None or not template.names & changed.keys():
                return template
            with place(_where(declared, template.names)):
                spec, _ = _written_out(template.spec, what, declared, template.result.size)
                return replace(template, result=read(spec, template.result.size))

        model, metric = renewed(self.model, "model", read_model), renewed(self.metric, "metric", read_metric)
        return Constants(declared, model, metric)

    def with_range(self, name: str, low: object, high: object) -> "Constants":
        """Give one constant another range. Its value moves into that range if it has to."""
        old, (least, most) = self[name], _read_range([low, high])
        moved = self.with_values({name: min(max(old.value, least), most)})
        new = Constant(old.name, moved[name].value, least, most)
        return replace(moved, declared=tuple(new if c.name == old.name else c for c in self.declared))

    def applied(self, model: Model, metric: Metric) -> dict[str, Any]:
        """The scene's fields under these constants. A model or a metric with no template is kept."""
        return {
            "model": self.model.result if self.model else model,
            "metric": self.metric.result if self.metric else metric,
            "constants": self,
        }

    def to_json(self) -> dict[str, Any]:
        """The keys of a scene file that the constants add or replace."""
        data = {key: template.spec for key in ("model", "metric") if (template := getattr(self, key))}
        entries = {
            c.name: {
                "value": number_to_json(c.value),
                "range": [number_to_json(c.low), number_to_json(c.high)],
            }
            for c in self.declared
        }
        return data | {"constants": entries} if entries else data


def read_constants(value: object) -> tuple[Constant, ...]:
    """The key `constants` of a scene file. A bare number stands for a value, with a range chosen for it."""
    with place("constants"):
        if not isinstance(value, Mapping):
            example = '{"F": {"value": "1/5", "range": [0, 1]}}'
            raise InputError(f"expected an object such as {example}, not {quote(value)}")
        if len(value) > MAX_CONSTANTS:
            raise InputError(f"the limit is {MAX_CONSTANTS} constants, and there are {len(value)}")
        names = without_sympy(list(value))
        check_names(names)
        return tuple(_read_constant(name, entry) for name, entry in zip(names, value.values(), strict=True))


def read_with_constants(
    model: object, metric: object, n: int, declared: Sequence[Constant] = (), states: object = None
) -> tuple[Model, Metric, Constants]:
    """Read a model and a metric that may use these constants. n is the size if neither fixes it."""
    model = _with_standard_unknowns(without_sympy(model), n, declared, states)
    if not declared:
        return (*read_model_and_metric(model, metric, n), Constants())
    specs = {"model": model, "metric": without_sympy(metric)}
    written, uses = zip(*(_written_out(spec, what, declared, n) for what, spec in specs.items()), strict=True)
    try:
        results = read_model_and_metric(written[0], written[1], n)
    except InputError as error:
        if used := uses[str(error).startswith("metric")]:
            error.args = (f"{error} ({_where(declared, used)})",)
        raise
    templates = [
        Template(json.dumps(spec, default=_jsonable), used, result) if used else None
        for spec, used, result in zip(specs.values(), uses, results, strict=True)
    ]
    return (*results, Constants(tuple(declared), *templates))


def model_with(spec: object, n: int | None, declared: Sequence[Constant]) -> Model:
    """Read a model alone, at the values of these constants."""
    if declared:
        spec, _ = _written_out(_with_standard_unknowns(spec, n or 0, declared), "model", declared, n or 0)
    return read_model(spec, n)


def metric_with(spec: object, n: int, declared: Sequence[Constant]) -> Metric:
    """Read a metric alone, at the values of these constants."""
    return read_metric(_written_out(spec, "metric", declared, n)[0] if declared else spec, n)


def offered_constants(spec: object, n: int, declared: Sequence[Constant] = ()) -> tuple[Constant, ...]:
    """Propose a constant for each name in a typed model or metric that means nothing yet.

    >>> [str(constant) for constant in offered_constants({"equations": ["x1 x4 = k x2 x3"]}, 4)]
    ['k = 1']
    """
    texts: dict[str, list[str]] = {"coordinate": [], "equation": [], "number": []}
    _rewritten(spec, lambda text, kind: texts[kind].append(text))
    taken = [constant.name for constant in declared]
    formulas = texts["coordinate"] + texts["equation"]
    choices = namings(formulas, n, None, taken) if texts["equation"] else [_unknowns(spec, n)]
    known = [[*filter(is_name, unknowns), *taken] for unknowns in choices]
    new = min(([name for name in names_used(formulas, old) if name not in old] for old in known), key=len)
    new += [
        name for name in names_used(filter(_is_formula, texts["number"]), taken) if name not in taken + new
    ]
    if texts["equation"]:  # x5 on four states is a slip, and no constant
        new = [name for name in new if symbol(name).name != "x"]
    # A coefficient among probabilities is most often a share; a factor or a length is most often near 1.
    high = Fraction(1 if texts["coordinate"] else 2)
    return tuple(Constant(name, high / 2, high=high) for name in new[: MAX_CONSTANTS - len(declared)])


def number_text(number: Fraction) -> str:
    """Write a number exactly: as a decimal if that is short, and else as a fraction."""
    short = f"{float(number):.6g}"
    return (short if Fraction(short) == number else str(number)).replace("-", "−")


def _read_constant(name: str, entry: object) -> Constant:
    with place(name):
        form = read_mapping(entry, ["value"], ["range"]) if isinstance(entry, Mapping) else {"value": entry}
        with place("value"):
            value = _read_value(form["value"])
        if form.get("range") is None:
            return Constant(name, value).at(value if 0 <= value <= 1 else 2 * value).at(value)
        low, high = _read_range(form["range"])
        if not low <= value <= high:
            ends = f"{number_text(low)} to {number_text(high)}"
            raise InputError(f"the value {number_text(value)} lies outside its range, {ends}")
        return Constant(name, value, low, high)


def _read_range(value: object) -> tuple[Fraction, Fraction]:
    with place("range"):
        ends = [_read_value(end) for end in read_list(value, "two numbers")]
        if len(ends) != 2 or ends[0] >= ends[1]:
            raise InputError("expected two numbers, the lower first")
    return ends[0], ends[1]


def _read_value(value: object) -> Fraction:
    number = read_number(without_sympy(value))
    if abs(number) > 10**MAX_MAGNITUDE:
        raise InputError(f"it passes the limit of 1e{MAX_MAGNITUDE}")
    return number


def _where(declared: Sequence[Constant], names: frozenset[str]) -> str:
    return "at " + ", ".join(str(constant) for constant in declared if constant.name in names)


def _rewritten(spec: Any, rewrite: Rewrite) -> Any:
    """Rewrite each text in which a constant may stand. The rest is left for the reader to judge."""
    if not isinstance(spec, Mapping):
        return spec if isinstance(spec, str) else _numbers(spec, rewrite, ("row", "column"))
    new = dict(spec)
    for key, value in zip(spec, map(_listed, spec.values()), strict=True):
        if key in _NUMBER_KEYS:
            with place(key):
                new[key] = _numbers(value, rewrite, ("entry", "entry"))
        elif key in _FORMULA_KEYS and (
            isinstance(value, list | tuple) or (key == "equations" and isinstance(value, str))
        ):
            kind, new[key] = _FORMULA_KEYS[key], []
            for number, text in enumerate([value] if isinstance(value, str) else value, 1):
                with place(f"{kind} {number}"):
                    new[key].append(rewrite(text, kind) if isinstance(text, str) else text)
    return new


def _listed(value: Any) -> Any:
    """An array that may hold formulas, as nested lists. Anything else is left as it is."""
    if isinstance(value, str) or not hasattr(value, "__array__"):
        return value
    array = np.asanyarray(value)
    return array.tolist() if array.dtype.kind in "OTU" else value


def _numbers(value: Any, rewrite: Rewrite, nouns: tuple[str, ...]) -> Any:
    value = _listed(value)
    if isinstance(value, str):
        return rewrite(value, "number")
    if not nouns or not isinstance(value, list | tuple):
        return value
    items = []
    for number, item in enumerate(value, 1):
        with place(f"{nouns[0]} {number}"):
            items.append(_numbers(item, rewrite, nouns[1:]))
    return items


def _written_out(spec: Any, what: str, declared: Sequence[Constant], n: int) -> tuple[Any, frozenset[str]]:
    """The description with numbers in place of the constants, and the names of those that it used."""
    values, used = {constant.name: constant.value for constant in declared}, set[str]()

    def rewrite(text: str, kind: str) -> Any:
        if kind == "number" and not _is_formula(text):
            return text
        tokens = tokenize(text, list(values if kind == "number" else meanings))
        used.update(own := values.keys() & {token.text for token in tokens})
        if kind == "number":
            return value_of(text, values)
        return substitute(text, meanings, equation=kind == "equation") if own else text

    with place(what):
        unknowns = _unknowns(spec, n)
        if clash := {symbol(name) for name in unknowns} & {symbol(name) for name in values}:
            name = next(name for name in values if symbol(name) in clash)
            raise InputError(f"{quote(name)} is the name of an unknown, so it cannot be that of a constant")
        meanings: dict[str, str | Fraction] = {**{name: name for name in unknowns}, **values}
        return _rewritten(spec, rewrite), frozenset(used)


def _unknowns(spec: Any, n: int) -> Sequence[str]:
    """The names that a model's formulas may use besides the constants."""
    if not isinstance(spec, Mapping):
        return ()
    if "equations" in spec:
        return standard_unknowns(n)
    groups = _listed(spec.get("parameters"))
    items = groups if isinstance(groups, list | tuple) else ()
    names = [name for item in items for name in (item if isinstance(item, list | tuple) else [item])]
    return [name for name in names if isinstance(name, str) and is_name(name)]


def _with_standard_unknowns(model: Any, n: int, declared: Sequence[Constant], states: object = None) -> Any:
    """A model by equations with its unknowns renamed x1 … xn. Any other is left as it is."""
    given = _listed(model.get("equations")) if isinstance(model, Mapping) else None
    if not isinstance(given, str | list | tuple) or n > MAX_IMPLICIT_STATES:
        return model
    texts: Sequence[object] = [given] if isinstance(given, str) else given
    renamed, constants = texts, [constant.name for constant in declared]
    names = [str(state) for state in states] if isinstance(states, list | tuple) else None
    with place("model"):
        # Past four states, a plain numbering that fits is taken before the states' names are tried.
        for naming in (None, names) if n > 4 else (names,):
            renamed = standard_equations(renamed, n, naming, constants)
    return model if renamed is texts else {**model, "equations": renamed}


def _is_formula(text: str) -> bool:
    with suppress(InputError):
        read_number(text)
        return False
    return True


def _jsonable(value: Any) -> Any:
    return (
        np.asanyarray(value).tolist() if hasattr(value, "__array__") else number_to_json(read_number(value))
    )
